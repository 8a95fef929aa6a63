// SPDX-License-Identifier: GPL-2.0-only
/* Every transfer of an operation fails in turn, in each way; the light must end right. */
#include "../../fixture/scene.h"

/* Covers the first steps of a breath that the kernel plays. */
#define OPERATION_MS	60
#define FIRST_RETRY_MS	50
#define CHIP_FRAMES	8
#define BROKEN_OUTPUT	5

FX_CHIPS_WITH(player, FX_SLOW | FX_PLAYER)
FX_CHIPS_WITH(breath, FX_SLOW | FX_BREATH)
FX_CHIPS_WITH(fault_scan, FX_SLOW | FX_FAULT_SCAN)

static unsigned int tried_in_all;

static const char * const kind_names[] = {
	[ISSI_EMU_FAULT_NAK] = "a NAK",
	[ISSI_EMU_FAULT_TIMEOUT] = "a time-out",
	[ISSI_EMU_FAULT_CUT_SHORT] = "a burst cut short",
	[ISSI_EMU_FAULT_LANDED] = "a false report of failure",
};

/**
 * struct operation - what a sweep disturbs
 * @prepare: optional; on a filled scene, with a sound bus
 * @run: meets the fault; NULL for the probe
 * @check: optional; given what @run returned and whether a transfer failed
 * @repeats: it leaves the scene as it was, which spares a fresh bind for each fault
 * @wired: the chip has a switched supply, SDB and, if it can, INTB
 */
struct operation {
	void (*prepare)(struct fx_scene *scene);
	int (*run)(struct fx_scene *scene);
	void (*check)(struct fx_scene *scene, int ret, bool failed);
	bool repeats;
	bool wired;
};

static void start_afresh(struct fx_scene *scene)
{
	fx_unbind(scene->chip);
	FX_EXPECT_DARK(scene->chip);
	issi_emu_power_dip(scene->chip->emu);
	issi_emu_reset_history(scene->chip->emu);
	fx_scene_forget(scene);
}

/* Returns whether the operation had a transfer for the fault to hit. */
static bool try_operation(struct fx_scene *scene, const struct operation *operation,
			  const struct issi_emu_fault *fault)
{
	struct fx_chip *chip = scene->chip;
	long errors;
	bool failed;
	int ret;

	if (!fx_bound(chip)) {
		KUNIT_ASSERT_EQ(chip->test, fx_bind(chip), 0);
		fx_scene_fill(scene);
	}
	if (operation->prepare)
		operation->prepare(scene);
	errors = fx_read_long(chip, "bus_errors");

	issi_emu_inject(chip->emu, fault);
	ret = operation->run(scene);
	fx_sleep_ms(OPERATION_MS);
	failed = issi_emu_inject(chip->emu, NULL);
	fx_sleep_ms(FIRST_RETRY_MS);
	fx_settle(chip);

	if (operation->check)
		operation->check(scene, ret, failed);
	else
		KUNIT_EXPECT_EQ(chip->test, ret, 0);
	FX_EXPECT_SCENE(scene);
	KUNIT_EXPECT_EQ(chip->test, fx_read_long(chip, "bus_errors") - errors, failed);
	if (!operation->repeats)
		start_afresh(scene);
	return failed;
}

static bool try_probe(struct fx_scene *scene, const struct issi_emu_fault *fault)
{
	struct fx_chip *chip = scene->chip;
	bool failed;

	issi_emu_inject(chip->emu, fault);
	KUNIT_ASSERT_EQ(chip->test, fx_bind(chip), 0);
	fx_sleep_ms(OPERATION_MS);
	failed = issi_emu_inject(chip->emu, NULL);
	fx_sleep_ms(FIRST_RETRY_MS);

	fx_settle(chip);
	KUNIT_EXPECT_EQ(chip->test, fx_first_ever_lit(chip), -1);
	fx_scene_fill(scene);
	FX_EXPECT_SCENE(scene);
	start_afresh(scene);
	return failed;
}

static void sweep(struct kunit *test, const struct operation *operation)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_scene *scene = fx_scene(chip);
	struct issi_emu_fault fault = { .count = 1 };
	unsigned int tried = 0;

	fx_dts(chip->bus->node, "issi,instant;");
	if (operation->wired) {
		fx_wire_supply(chip);
		fx_wire_sdb(chip);
		if (chip->facts->features & FX_INTB)
			fx_wire_intb(chip);
	}
	fx_up_unbound(test);

	for (fault.kind = ISSI_EMU_FAULT_NAK; fault.kind <= ISSI_EMU_FAULT_LANDED; fault.kind++) {
		bool failed = true;

		for (fault.skip = 0; failed; fault.skip++) {
			failed = operation->run ? try_operation(scene, operation, &fault) :
						  try_probe(scene, &fault);
			fx_expect_no_violation(chip);
			FX_STOP_IF_FAILED(test, "with %s after %u transfers",
					  kind_names[fault.kind], fault.skip);
			tried += failed;
		}
	}

	KUNIT_EXPECT_GT(test, tried, 0);
	tried_in_all += tried;
	kunit_info(test, "%s: %u faults tried, %u so far\n", chip->facts->name, tried,
		   tried_in_all);
}

static void faults_in_probe(struct kunit *test)
{
	sweep(test, &(struct operation){});
}

static void faults_in_probe_from_off(struct kunit *test)
{
	sweep(test, &(struct operation){ .wired = true });
}

static void faults_in_brightness(struct kunit *test)
{
	sweep(test, &(struct operation){ .run = fx_scene_change });
}

static void go_idle(struct fx_scene *scene)
{
	FX_SET(scene->chip, "blank", "1");
	fx_sleep_ms(6000);
}

static int unblank(struct fx_scene *scene)
{
	return fx_write(scene->chip, "blank", "0");
}

static void faults_in_waking(struct kunit *test)
{
	sweep(test, &(struct operation){ .prepare = go_idle, .run = unblank, .repeats = true });
}

static int draw(struct fx_scene *scene)
{
	return fx_scene_draw(scene, 21);
}

static void error_is_reported(struct fx_scene *scene, int ret, bool failed)
{
	KUNIT_EXPECT_EQ_MSG(scene->chip->test, ret < 0, failed, "it returned %d", ret);
}

static void faults_in_frame(struct kunit *test)
{
	sweep(test, &(struct operation){ .run = draw, .check = error_is_reported });
}

static void load_short_animation(struct fx_scene *scene)
{
	fx_scene_load(scene, 3);
}

static void load_full_animation(struct fx_scene *scene)
{
	fx_scene_load(scene, CHIP_FRAMES);
}

static void load_long_animation(struct fx_scene *scene)
{
	fx_scene_load(scene, CHIP_FRAMES + 1);
}

static void faults_in_starting_an_animation(struct kunit *test)
{
	sweep(test, &(struct operation){ .prepare = load_short_animation, .run = fx_scene_play });
}

static void faults_in_starting_a_full_animation(struct kunit *test)
{
	sweep(test, &(struct operation){ .prepare = load_full_animation, .run = fx_scene_play });
}

static void faults_in_starting_a_long_animation(struct kunit *test)
{
	sweep(test, &(struct operation){ .prepare = load_long_animation, .run = fx_scene_play });
}

static void faults_in_starting_a_breath(struct kunit *test)
{
	sweep(test, &(struct operation){ .run = fx_scene_breathe });
}

static void start_short_animation(struct fx_scene *scene)
{
	load_short_animation(scene);
	KUNIT_ASSERT_EQ(scene->chip->test, fx_scene_play(scene), 0);
	fx_sleep_ms(150);
}

static int stop_animation(struct fx_scene *scene)
{
	return fx_write(scene->chip, "animation/play", "0");
}

static void rests_on_the_current_frame(struct fx_scene *scene, int ret, bool failed)
{
	KUNIT_EXPECT_EQ(scene->chip->test, ret, 0);
	fx_scene_rest_on(scene, fx_read_long(scene->chip, "animation/current_frame"));
}

static void faults_in_stopping_an_animation(struct kunit *test)
{
	sweep(test, &(struct operation){
		.prepare = start_short_animation,
		.run = stop_animation,
		.check = rests_on_the_current_frame,
	});
}

/* The hardest end: the chip has no spare frame to stop on. */
static void start_finite_animation(struct fx_scene *scene)
{
	load_full_animation(scene);
	FX_SET(scene->chip, "animation/loops", "2");
	KUNIT_ASSERT_EQ(scene->chip->test, fx_scene_play(scene), 0);
}

static int wait_for_the_end(struct fx_scene *scene)
{
	fx_sleep_ms(2500);
	return 0;
}

static void animation_has_finished(struct fx_scene *scene, int ret, bool failed)
{
	FX_EXPECT_READS(scene->chip, "animation/state", "finished");
	fx_scene_rest_on(scene, CHIP_FRAMES - 1);
}

static void faults_in_ending_an_animation(struct kunit *test)
{
	sweep(test, &(struct operation){
		.prepare = start_finite_animation,
		.run = wait_for_the_end,
		.check = animation_has_finished,
	});
}

static void faults_in_ending_an_animation_by_intb(struct kunit *test)
{
	sweep(test, &(struct operation){
		.prepare = start_finite_animation,
		.run = wait_for_the_end,
		.check = animation_has_finished,
		.wired = true,
	});
}

static void start_finite_breath(struct fx_scene *scene)
{
	KUNIT_ASSERT_EQ(scene->chip->test, fx_scene_breathe(scene), 0);
	FX_SET(scene->breather, "end_state", "on");
	FX_SET(scene->breather, "loops", "1");
	FX_EXPECT_READS(scene->breather, "engine", "chip");
}

static void breath_has_finished(struct fx_scene *scene, int ret, bool failed)
{
	FX_EXPECT_READS(scene->breather, "state", "finished");
	scene->breathing = false;
	scene->duty[scene->breather->output[0]] = scene->chip->facts->duty_max;
}

static void faults_in_ending_a_breath(struct kunit *test)
{
	sweep(test, &(struct operation){
		.prepare = start_finite_breath,
		.run = wait_for_the_end,
		.check = breath_has_finished,
		.wired = true,
	});
}

static void break_an_led(struct fx_scene *scene)
{
	issi_emu_set_led(scene->chip->emu, BROKEN_OUTPUT, ISSI_EMU_LED_OPEN);
}

static int find_faults(struct fx_scene *scene)
{
	return fx_write(scene->chip, "faults/scan", "1");
}

static void no_false_result(struct fx_scene *scene, int ret, bool failed)
{
	const char *open = fx_read(scene->chip, "faults/open");

	if (!failed)
		KUNIT_EXPECT_EQ(scene->chip->test, ret, 0);
	if (!ret || strcmp(open, "<-ENODATA>")) {
		KUNIT_EXPECT_STREQ(scene->chip->test, open, __stringify(BROKEN_OUTPUT));
		FX_EXPECT_READS(scene->chip, "faults/short", "");
	}
}

static void faults_in_fault_scan(struct kunit *test)
{
	sweep(test, &(struct operation){
		.prepare = break_an_led,
		.run = find_faults,
		.check = no_false_result,
	});
}

static int dip_and_resync(struct fx_scene *scene)
{
	issi_emu_power_dip(scene->chip->emu);
	return fx_write(scene->chip, "resync", "1");
}

static void faults_in_resync(struct kunit *test)
{
	sweep(test, &(struct operation){
		.run = dip_and_resync,
		.check = error_is_reported,
		.repeats = true,
	});
}

static int suspend(struct fx_scene *scene)
{
	return fx_suspend(scene->chip->test);
}

static void resume_after_darkness(struct fx_scene *scene, int ret, bool failed)
{
	KUNIT_ASSERT_EQ(scene->chip->test, ret, 0);
	FX_EXPECT_DARK(scene->chip);
	fx_resume(scene->chip->test);
	fx_settle(scene->chip);
}

static void faults_in_suspend(struct kunit *test)
{
	sweep(test, &(struct operation){
		.run = suspend,
		.check = resume_after_darkness,
		.repeats = true,
	});
}

static void suspend_and_cut_the_supply(struct fx_scene *scene)
{
	if (!scene->frames)
		fx_scene_fill_moving(scene);
	KUNIT_ASSERT_EQ(scene->chip->test, suspend(scene), 0);
	issi_emu_power_dip(scene->chip->emu);
}

static int resume(struct fx_scene *scene)
{
	fx_resume(scene->chip->test);
	return 0;
}

static void faults_in_resume(struct kunit *test)
{
	sweep(test, &(struct operation){
		.prepare = suspend_and_cut_the_supply,
		.run = resume,
		.repeats = true,
	});
}

static void suspend_to_off(struct fx_scene *scene)
{
	KUNIT_ASSERT_EQ(scene->chip->test, suspend(scene), 0);
}

static void faults_in_resume_from_off(struct kunit *test)
{
	sweep(test, &(struct operation){
		.prepare = suspend_to_off,
		.run = resume,
		.repeats = true,
		.wired = true,
	});
}

static struct kunit_case fault_sweep_cases[] = {
	FX_SLOW_CASE(faults_in_probe),
	FX_SLOW_CASE(faults_in_probe_from_off),
	FX_SLOW_CASE(faults_in_brightness),
	FX_SLOW_CASE(faults_in_waking),
	FX_SLOW_CASE(faults_in_frame),
	FX_SLOW_CASE(faults_in_starting_an_animation),
	KUNIT_CASE_PARAM(faults_in_starting_a_long_animation, player_chips),
	KUNIT_CASE_PARAM(faults_in_starting_a_full_animation, player_chips),
	KUNIT_CASE_PARAM(faults_in_stopping_an_animation, player_chips),
	KUNIT_CASE_PARAM(faults_in_ending_an_animation, player_chips),
	KUNIT_CASE_PARAM(faults_in_ending_an_animation_by_intb, player_chips),
	FX_SLOW_CASE(faults_in_starting_a_breath),
	KUNIT_CASE_PARAM(faults_in_ending_a_breath, breath_chips),
	KUNIT_CASE_PARAM(faults_in_fault_scan, fault_scan_chips),
	FX_SLOW_CASE(faults_in_resync),
	FX_SLOW_CASE(faults_in_suspend),
	FX_SLOW_CASE(faults_in_resume),
	FX_SLOW_CASE(faults_in_resume_from_off),
	{}
};

FX_SUITE("issi-fault-sweep", fault_sweep_cases);

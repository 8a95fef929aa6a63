// SPDX-License-Identifier: GPL-2.0-only
/* A bus that keeps failing, and a chip that goes away. */
#include "../../fixture/scene.h"

static const struct issi_emu_fault outage = { .kind = ISSI_EMU_FAULT_NAK };

/* To the next @step_ms; gives up after two seconds. */
static unsigned int ms_until_next_failure(struct fx_chip *chip, unsigned int step_ms)
{
	unsigned int failures = issi_emu_injected(chip->emu);
	unsigned int ms;

	for (ms = 0; ms < 2000 && issi_emu_injected(chip->emu) == failures; ms += step_ms)
		fx_sleep_ms(step_ms);
	return ms;
}

static void retries_start_soon_and_back_off(struct kunit *test)
{
	struct fx_scene *scene = fx_lit_scene(test);
	struct fx_chip *chip = scene->chip;

	/* The second outage starts as eagerly as the first. */
	for (unsigned int round = 0; round < 2; round++) {
		unsigned int gap_ms = 0;

		issi_emu_inject(chip->emu, &outage);
		KUNIT_EXPECT_EQ(test, fx_scene_change(scene), 0);
		fx_settle(chip);
		KUNIT_EXPECT_EQ(test, issi_emu_injected(chip->emu), 1);
		KUNIT_EXPECT_LE(test, ms_until_next_failure(chip, 1), 40);

		for (unsigned int retry = 0; retry < 40; retry++) {
			gap_ms = ms_until_next_failure(chip, 100);
			KUNIT_ASSERT_LE(test, gap_ms, 900);
		}
		KUNIT_EXPECT_GE(test, gap_ms, 500);

		issi_emu_inject(chip->emu, NULL);
		fx_sleep_ms(FX_RECOVERY_MS);
		FX_EXPECT_SCENE(scene);

		fx_take_bytes(chip);
		fx_sleep_ms(3000);
		KUNIT_EXPECT_EQ(test, fx_take_bytes(chip), 0);
	}
}

static void errors_are_counted_and_hardly_logged(struct kunit *test)
{
	struct fx_scene *scene = fx_lit_scene(test);
	struct fx_chip *chip = scene->chip;
	unsigned int failures;

	FX_EXPECT_READS(chip, "bus_errors", "0");
	KUNIT_EXPECT_EQ(test, fx_mode(chip, "bus_errors"), 0444);

	/* Let any rate limit that earlier tests ran into lapse. */
	fx_sleep_ms(10000);
	issi_emu_inject(chip->emu, &outage);
	for (unsigned int i = 1; i <= 200; i++) {
		fx_scene_change(scene);
		fx_sleep_ms(100);
	}
	fx_settle(chip);
	failures = issi_emu_inject(chip->emu, NULL);
	fx_sleep_ms(FX_RECOVERY_MS);

	FX_EXPECT_SCENE(scene);
	KUNIT_EXPECT_EQ(test, fx_read_long(chip, "bus_errors"), failures);
	KUNIT_EXPECT_EQ(test, fx_complaints(chip, NULL), 1);
}

static void a_flaky_bus_does_not_flood_the_log(struct kunit *test)
{
	static const struct issi_emu_fault once = { .kind = ISSI_EMU_FAULT_NAK, .count = 1 };
	struct fx_scene *scene = fx_lit_scene(test);

	for (unsigned int i = 1; i <= 90; i++) {
		issi_emu_inject(scene->chip->emu, &once);
		fx_scene_change(scene);
		fx_sleep_ms(50);
		FX_EXPECT_LIGHT(scene->chip, scene->duty);
	}

	FX_EXPECT_READS(scene->chip, "bus_errors", "90");
	KUNIT_EXPECT_LE(test, fx_complaints(scene->chip, NULL), 20);
}

static void a_chip_that_returns_is_set_up_afresh(struct kunit *test)
{
	struct fx_scene *scene = fx_lit_scene(test);
	struct fx_chip *chip = scene->chip;

	fx_scene_fill_moving(scene);
	/* An SPI controller cannot miss a chip, so there it is the bus that fails. */
	if (!(chip->facts->features & FX_I2C))
		issi_emu_inject(chip->emu, &outage);
	issi_emu_set_absent(chip->emu, true);
	fx_scene_change(scene);
	fx_sleep_ms(3000);

	issi_emu_set_absent(chip->emu, false);
	issi_emu_inject(chip->emu, NULL);
	fx_sleep_ms(FX_RECOVERY_MS);
	FX_EXPECT_SCENE(scene);
}

/* While the chip plays, only a read can find it missing. */
static struct fx_scene *missed_by_reads(struct kunit *test, unsigned int reads)
{
	struct fx_scene *scene = fx_lit_scene(test);
	struct fx_chip *chip = scene->chip;

	fx_scene_load(scene, 3);
	KUNIT_ASSERT_EQ(test, fx_scene_play(scene), 0);
	FX_EXPECT_READS(chip, "animation/engine", "chip");

	issi_emu_set_absent(chip->emu, true);
	for (unsigned int i = 0; i < reads; i++) {
		fx_read(chip, "animation/current_frame");
		fx_sleep_ms(1);
	}
	issi_emu_set_absent(chip->emu, false);
	fx_read(chip, "animation/current_frame");
	return scene;
}

static void a_chip_missed_by_reads_is_set_up_afresh(struct kunit *test)
{
	struct fx_scene *scene = missed_by_reads(test, 5);

	fx_sleep_ms(FX_RECOVERY_MS);
	FX_EXPECT_SCENE(scene);
}

/* The retries come 70 and 150 ms after the first failure, however many reads fail meanwhile. */
static void failed_reads_put_no_retry_off(struct kunit *test)
{
	struct fx_scene *scene = missed_by_reads(test, 80);
	unsigned int output = scene->led->output[0];

	KUNIT_EXPECT_EQ(test, fx_duty(scene->chip, output), 0);
	fx_sleep_ms(200);
	FX_EXPECT_DUTY(scene->chip, output, scene->duty[output]);
}

/* Wherever the work of setting it up is cut off, it starts again from nothing. */
static void a_chip_may_go_again_while_being_set_up(struct kunit *test)
{
	struct issi_emu_fault fault = outage;
	struct fx_scene *scene = fx_lit_scene(test);
	struct fx_chip *chip = scene->chip;
	bool failed = true;

	for (; failed; fault.skip++) {
		issi_emu_inject(chip->emu, &outage);
		fx_scene_change(scene);
		fx_sleep_ms(100);
		issi_emu_power_dip(chip->emu);
		issi_emu_inject(chip->emu, &fault);
		fx_sleep_ms(3000);

		failed = issi_emu_inject(chip->emu, NULL);
		if (failed)
			issi_emu_power_dip(chip->emu);
		fx_sleep_ms(FX_RECOVERY_MS);
		FX_EXPECT_SCENE(scene);
		FX_STOP_IF_FAILED(test, "after %u transfers", fault.skip);
	}
}

static void an_animation_stopped_before_it_showed_leaves_its_frame(struct kunit *test)
{
	struct fx_scene *scene = fx_lit_scene(test);
	struct fx_chip *chip = scene->chip;

	fx_scene_load(scene, 3);
	issi_emu_inject(chip->emu, &outage);
	KUNIT_EXPECT_EQ(test, fx_scene_play(scene), 0);
	FX_SET(chip, "animation/play", "0");
	issi_emu_inject(chip->emu, NULL);
	fx_sleep_ms(FX_RECOVERY_MS);

	FX_EXPECT_READS(chip, "animation/current_frame", "0");
	fx_scene_rest_on(scene, 0);
	FX_EXPECT_SCENE(scene);
}

static void a_retry_ends_with_the_driver(struct kunit *test)
{
	struct fx_scene *scene = fx_lit_scene(test);
	struct fx_chip *chip = scene->chip;

	issi_emu_inject(chip->emu, &outage);
	fx_scene_change(scene);
	fx_sleep_ms(100);
	fx_unbind(chip);

	fx_take_bytes(chip);
	fx_sleep_ms(10000);
	KUNIT_EXPECT_EQ(test, fx_take_bytes(chip), 0);
}

static void a_retry_waits_for_the_resume(struct kunit *test)
{
	struct fx_scene *scene = fx_lit_scene(test);
	struct fx_chip *chip = scene->chip;

	issi_emu_inject(chip->emu, &outage);
	fx_scene_change(scene);
	fx_sleep_ms(100);
	KUNIT_ASSERT_EQ(test, fx_suspend(test), 0);
	fx_take_bytes(chip);
	fx_sleep_ms(10000);
	KUNIT_EXPECT_EQ(test, fx_take_bytes(chip), 0);

	fx_resume(test);
	fx_sleep_ms(3000);
	issi_emu_inject(chip->emu, NULL);
	fx_sleep_ms(FX_RECOVERY_MS);
	FX_EXPECT_SCENE(scene);
}

static void sdb_darkens_a_chip_out_of_reach(struct kunit *test)
{
	struct fx_scene *scene = fx_scene(fx_chip(test, test->param_value));

	fx_wire_sdb(scene->chip);
	fx_up(test);
	fx_scene_fill(scene);
	issi_emu_inject(scene->chip->emu, &outage);
	fx_shutdown(scene->chip);
	FX_EXPECT_DARK(scene->chip);
}

/* The driver may learn of a long absence only as it ends. */
static void one_failure_is_enough_to_set_it_up_afresh(struct kunit *test)
{
	struct fx_scene *scene = fx_lit_scene(test);
	struct fx_chip *chip = scene->chip;

	issi_emu_set_absent(chip->emu, true);
	fx_sleep_ms(60000);
	fx_scene_change(scene);
	fx_sleep_ms(5);
	issi_emu_set_absent(chip->emu, false);

	fx_sleep_ms(FX_RECOVERY_MS);
	FX_EXPECT_READS(chip, "bus_errors", "1");
	FX_EXPECT_SCENE(scene);
}

static struct kunit_case outages_cases[] = {
	FX_EVERY_CHIP(retries_start_soon_and_back_off),
	FX_EVERY_CHIP(errors_are_counted_and_hardly_logged),
	FX_EVERY_CHIP(a_flaky_bus_does_not_flood_the_log),
	FX_EVERY_CHIP(a_chip_that_returns_is_set_up_afresh),
	KUNIT_CASE_PARAM(a_chip_missed_by_reads_is_set_up_afresh, fx_player_chips),
	KUNIT_CASE_PARAM(failed_reads_put_no_retry_off, fx_player_chips),
	FX_EVERY_CHIP(a_chip_may_go_again_while_being_set_up),
	FX_EVERY_CHIP(an_animation_stopped_before_it_showed_leaves_its_frame),
	FX_EVERY_CHIP(a_retry_ends_with_the_driver),
	FX_EVERY_CHIP(a_retry_waits_for_the_resume),
	FX_EVERY_CHIP(sdb_darkens_a_chip_out_of_reach),
	KUNIT_CASE_PARAM(one_failure_is_enough_to_set_it_up_afresh, fx_i2c_chips),
	{}
};

FX_SUITE("issi-outages", outages_cases);

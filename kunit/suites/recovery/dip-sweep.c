// SPDX-License-Identifier: GPL-2.0-only
/* The supply dips after each transfer in turn: a scan never lies, and no limit is left broken. */
#include "../../fixture/scene.h"

#define IDLE_MS		6000
/* Within the shortest wait of a scan */
#define WAIT_US		500
/* Covers the first steps of a breath that the kernel plays. */
#define OPERATION_MS	60

FX_CHIPS_WITH(scanning, FX_SLOW | FX_FAULT_SCAN)

static struct fx_scene *fragile_scene(struct kunit *test)
{
	struct fx_scene *scene = fx_scene(fx_chip(test, test->param_value));

	fx_dts(scene->chip->bus->node, "issi,instant;");
	fx_up(test);
	/* The driver cannot know that a paged chip is back on its first page. */
	issi_emu_tolerate_violations(scene->chip->emu, true);
	/* The 3189 powers up in a mode that follows the sound. */
	issi_emu_set_audio(scene->chip->emu, 5 * ISSI_EMU_AUDIO_FULL_MV);
	return scene;
}

static void start_afresh(struct fx_scene *scene)
{
	struct fx_chip *chip = scene->chip;

	FX_SET(chip, "animation/play", "0");
	FX_SET(chip, "blank", "0");
	FX_SET(chip, "global_brightness", "255");
	/* A change of trigger is slow. */
	if (scene->breathing)
		FX_SET(scene->breather, "trigger", "none");
	fx_scene_forget(scene);
	FX_SET(chip, "resync", "1");
	fx_scene_fill(scene);
	issi_emu_take_violations(chip->emu, NULL);
	issi_emu_reset_traffic(chip->emu);
}

/* With @nth at 0 it dips now. */
static void dip_after(struct fx_chip *chip, unsigned int nth, unsigned int delay_us)
{
	if (!nth)
		issi_emu_power_dip(chip->emu);
	issi_emu_dip_after(chip->emu, nth, delay_us);
}

/* Calls the dip off. Returns whether it came, with transfers still to follow. */
static bool dip_fell_within(struct fx_chip *chip, unsigned int nth)
{
	return (issi_emu_dip_after(chip->emu, 0, 0) || !nth) &&
	       issi_emu_traffic(chip->emu).transfers > nth;
}

static void scan_and_judge(struct fx_chip *chip, unsigned int open, unsigned int shorted)
{
	char old_open[16], old_short[16];

	strscpy(old_open, fx_read(chip, "faults/open"));
	strscpy(old_short, fx_read(chip, "faults/short"));
	issi_emu_set_led(chip->emu, open, ISSI_EMU_LED_OPEN);
	issi_emu_set_led(chip->emu, shorted, ISSI_EMU_LED_SHORT);

	if (fx_write(chip, "faults/scan", "1")) {
		FX_EXPECT_READS(chip, "faults/open", old_open);
		FX_EXPECT_READS(chip, "faults/short", old_short);
	} else {
		KUNIT_EXPECT_EQ(chip->test, fx_read_long(chip, "faults/open"), open);
		KUNIT_EXPECT_EQ(chip->test, fx_read_long(chip, "faults/short"), shorted);
	}

	issi_emu_set_led(chip->emu, open, ISSI_EMU_LED_GOOD);
	issi_emu_set_led(chip->emu, shorted, ISSI_EMU_LED_GOOD);
}

/* With @fails, the transfer that follows the dip fails too. fault-sweep.c has errors alone. */
static void sweep_scan(struct kunit *test, unsigned int delay_us, bool fails)
{
	struct issi_emu_fault fault = { .kind = ISSI_EMU_FAULT_NAK, .count = 1 };
	struct fx_scene *scene = fragile_scene(test);
	struct fx_chip *chip = scene->chip;
	unsigned int nth;

	for (nth = 0;; nth++) {
		bool within;

		start_afresh(scene);
		dip_after(chip, nth, delay_us);
		fault.skip = nth;
		issi_emu_inject(chip->emu, fails ? &fault : NULL);

		/* Other LEDs each time, so that an old answer is a wrong one */
		scan_and_judge(chip, 5 + nth % 16, 40 - nth % 16);
		within = dip_fell_within(chip, nth);
		issi_emu_inject(chip->emu, NULL);
		fx_sleep_ms(FX_RECOVERY_MS);

		if (within)
			FX_EXPECT_SCENE(scene);
		issi_emu_take_violations(chip->emu, NULL);
		FX_STOP_IF_FAILED(test, "with a dip after %u transfers", nth);
		if (!within)
			break;
	}

	KUNIT_EXPECT_GT(test, nth, 4);
}

static void dip_in_a_scan(struct kunit *test)
{
	sweep_scan(test, 0, false);
}

/* Transfers take no time, so each of these dips falls in the next wait. */
static void dip_in_the_wait_of_a_scan(struct kunit *test)
{
	sweep_scan(test, WAIT_US, false);
}

static void dip_and_error_in_a_scan(struct kunit *test)
{
	sweep_scan(test, 0, true);
}

static int go_idle(struct fx_scene *scene)
{
	int ret = fx_write(scene->chip, "blank", "1");

	fx_sleep_ms(IDLE_MS);
	return ret;
}

static void dip_before_the_scan_of_an_idle_chip(struct kunit *test)
{
	struct fx_scene *scene = fragile_scene(test);

	KUNIT_ASSERT_EQ(test, go_idle(scene), 0);
	issi_emu_power_dip(scene->chip->emu);
	scan_and_judge(scene->chip, 5, 40);
	fx_sleep_ms(FX_RECOVERY_MS);
	FX_EXPECT_DARK(scene->chip);

	/* If that one gave an error, the next has no excuse. */
	issi_emu_set_led(scene->chip->emu, 5, ISSI_EMU_LED_OPEN);
	FX_SET(scene->chip, "faults/scan", "1");
	FX_EXPECT_READS(scene->chip, "faults/open", "5");
	issi_emu_take_violations(scene->chip->emu, NULL);
}

static int draw(struct fx_scene *scene)
{
	return fx_scene_draw(scene, 21);
}

static int dim(struct fx_scene *scene)
{
	return fx_write(scene->chip, "global_brightness", "250");
}

static int resync(struct fx_scene *scene)
{
	return fx_write(scene->chip, "resync", "1");
}

static int wake(struct fx_scene *scene)
{
	return fx_write(scene->chip, "blank", "0");
}

static int load(struct fx_scene *scene)
{
	fx_scene_load(scene, 2);
	return 0;
}

static const struct update {
	const char *name;
	int (*run)(struct fx_scene *scene);
	int (*prepare)(struct fx_scene *scene);
} updates[] = {
	{ "a brightness", fx_scene_change },
	{ "a frame", draw },
	{ "dimming", dim },
	{ "a resync", resync },
	{ "waking", wake, go_idle },
	{ "an animation", fx_scene_play, load },
	{ "a breath", fx_scene_breathe },
};

static void expect_current_left_within_the_limit(struct fx_scene *scene)
{
	struct fx_chip *chip = scene->chip;

	fx_settle(chip);
	issi_emu_reset_history(chip->emu);
	KUNIT_EXPECT_LE(chip->test, fx_highest_peak_ua(chip), scene->limit_ua);
}

/* Returns whether the update had so many transfers. */
static bool dip_in_update(struct fx_scene *scene, const struct update *update, unsigned int nth)
{
	struct fx_chip *chip = scene->chip;
	bool came;

	start_afresh(scene);
	if (update->prepare)
		KUNIT_ASSERT_EQ(chip->test, update->prepare(scene), 0);

	issi_emu_dip_after(chip->emu, nth, 0);
	update->run(scene);
	fx_sleep_ms(OPERATION_MS);
	came = issi_emu_dip_after(chip->emu, 0, 0);
	expect_current_left_within_the_limit(scene);

	/* The next update may complete what lights the chip. */
	fx_scene_light(scene, 0);
	fx_settle(chip);
	fx_scene_light(scene, 1);
	expect_current_left_within_the_limit(scene);

	issi_emu_take_violations(chip->emu, NULL);
	return came;
}

static void dip_in_an_update(struct kunit *test)
{
	struct fx_scene *scene = fragile_scene(test);
	unsigned int dips = 0;

	for (const struct update *update = updates; update < updates + ARRAY_SIZE(updates);
	     update++) {
		bool came = true;

		for (unsigned int nth = 1; came; nth++) {
			came = dip_in_update(scene, update, nth);
			dips += came;
			FX_STOP_IF_FAILED(test, "after transfer %u of %s", nth, update->name);
		}
	}

	KUNIT_EXPECT_GE(test, dips, ARRAY_SIZE(updates));
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(dip_in_a_scan, scanning_chips),
	KUNIT_CASE_PARAM(dip_in_the_wait_of_a_scan, scanning_chips),
	KUNIT_CASE_PARAM(dip_and_error_in_a_scan, scanning_chips),
	KUNIT_CASE_PARAM(dip_before_the_scan_of_an_idle_chip, fx_fault_scan_chips),
	FX_SLOW_CASE(dip_in_an_update),
	{}
};

FX_SUITE("issi-dip-sweep", cases);

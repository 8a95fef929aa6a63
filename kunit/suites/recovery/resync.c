// SPDX-License-Identifier: GPL-2.0-only
/* Mending a loss of power that nothing reported. */
#include "../../fixture/scene.h"

#define INTERVAL_MS	500

static void resync_restores_everything(struct kunit *test)
{
	struct fx_scene *scene = fx_lit_scene(test);

	issi_emu_power_dip(scene->chip->emu);
	FX_EXPECT_DARK(scene->chip);
	FX_SET(scene->chip, "resync", "1");
	FX_EXPECT_SCENE(scene);

	fx_scene_fill_moving(scene);
	issi_emu_power_dip(scene->chip->emu);
	FX_SET(scene->chip, "resync", "1");
	FX_EXPECT_SCENE(scene);
}

static void resync_mends_scrambled_registers(struct kunit *test)
{
	struct fx_scene *scene = fx_lit_scene(test);

	for (unsigned int seed = 1; seed <= 8; seed++) {
		issi_emu_warm_reboot(scene->chip->emu, seed);
		FX_SET(scene->chip, "resync", "1");
		issi_emu_reset_history(scene->chip->emu);
		FX_EXPECT_SCENE(scene);

		/* The next picture may use a frame that was hidden. */
		KUNIT_EXPECT_EQ(test, fx_scene_draw(scene, seed), 0);
		FX_EXPECT_SCENE(scene);
		FX_STOP_IF_FAILED(test, "with seed %u", seed);
	}
}

static void resync_keeps_a_blank_chip_dark(struct kunit *test)
{
	struct fx_scene *scene = fx_lit_scene(test);
	struct fx_chip *chip = scene->chip;

	FX_SET(chip, "blank", "1");
	issi_emu_power_dip(chip->emu);
	issi_emu_reset_history(chip->emu);
	FX_SET(chip, "resync", "1");
	KUNIT_EXPECT_EQ(test, fx_first_ever_lit(chip), -1);

	FX_SET(chip, "blank", "0");
	FX_EXPECT_SCENE(scene);
}

/* Until the next resync the driver cannot know that the page and the currents are lost. */
static void dip_and_wait(struct fx_chip *chip)
{
	fx_expect_no_violation(chip);
	issi_emu_tolerate_violations(chip->emu, true);
	issi_emu_power_dip(chip->emu);
	fx_sleep_ms(INTERVAL_MS * 5 / 4);
	fx_settle(chip);
	issi_emu_tolerate_violations(chip->emu, false);
	issi_emu_take_violations(chip->emu, NULL);
	issi_emu_reset_history(chip->emu);
}

static void interval_mends_each_dip(struct kunit *test)
{
	struct fx_scene *scene = fx_lit_scene(test);

	FX_SET(scene->chip, "resync_interval_ms", "%u", INTERVAL_MS);
	for (unsigned int i = 0; i < 3; i++) {
		dip_and_wait(scene->chip);
		FX_EXPECT_SCENE(scene);
	}

	fx_scene_fill_moving(scene);
	dip_and_wait(scene->chip);
	FX_EXPECT_SCENE(scene);
}

static void count_change(void *data, unsigned int output, const struct issi_emu_light *light,
			 ktime_t now)
{
	unsigned int *changes = data;

	++*changes;
}

static void interval_causes_no_flicker(struct kunit *test)
{
	struct fx_scene *scene = fx_lit_scene(test);
	struct fx_chip *chip = scene->chip;
	static unsigned int changes;

	changes = 0;
	issi_emu_watch(chip->emu, count_change, &changes);
	FX_SET(chip, "resync_interval_ms", "%u", INTERVAL_MS);
	for (unsigned int i = 0; i < 4; i++) {
		fx_take_bytes(chip);
		fx_sleep_ms(INTERVAL_MS * 5 / 4);
		KUNIT_EXPECT_GT(test, fx_take_bytes(chip), 0);
	}

	KUNIT_EXPECT_EQ(test, changes, 0);
	FX_EXPECT_SCENE(scene);
}

/* Were either to start again at each resync, it would never get through its cycle. */
static void interval_restarts_no_animation_or_breath(struct kunit *test)
{
	struct fx_scene *scene = fx_lit_scene(test);
	struct issi_emu_history history;

	fx_scene_fill_moving(scene);
	issi_emu_reset_history(scene->chip->emu);
	FX_SET(scene->chip, "resync_interval_ms", "100");
	FX_EXPECT_SCENE(scene);

	history = issi_emu_history(scene->chip->emu, scene->led->output[0]);
	KUNIT_EXPECT_EQ(test, history.min_duty, history.max_duty);
}

static void interval_is_off_at_zero(struct kunit *test)
{
	struct fx_chip *chip = fx_lit_scene(test)->chip;

	FX_EXPECT_READS(chip, "resync_interval_ms", "0");
	FX_SET(chip, "resync_interval_ms", "%u", INTERVAL_MS);
	KUNIT_EXPECT_EQ(test, fx_read_long(chip, "resync_interval_ms"), INTERVAL_MS);
	fx_sleep_ms(INTERVAL_MS * 3 / 2);

	FX_SET(chip, "resync_interval_ms", "0");
	fx_take_bytes(chip);
	fx_sleep_ms(10 * INTERVAL_MS);
	KUNIT_EXPECT_EQ(test, fx_take_bytes(chip), 0);
}

static void interval_pauses_for_a_suspend(struct kunit *test)
{
	struct fx_scene *scene = fx_lit_scene(test);
	struct fx_chip *chip = scene->chip;

	FX_SET(chip, "resync_interval_ms", "%u", INTERVAL_MS);
	KUNIT_ASSERT_EQ(test, fx_suspend(test), 0);
	fx_take_bytes(chip);
	fx_sleep_ms(4 * INTERVAL_MS);
	KUNIT_EXPECT_EQ(test, fx_take_bytes(chip), 0);

	fx_resume(test);
	fx_settle(chip);
	dip_and_wait(chip);
	FX_EXPECT_SCENE(scene);
}

static struct kunit_case resync_cases[] = {
	FX_EVERY_CHIP(resync_restores_everything),
	FX_EVERY_CHIP(resync_mends_scrambled_registers),
	FX_EVERY_CHIP(resync_keeps_a_blank_chip_dark),
	FX_EVERY_CHIP(interval_mends_each_dip),
	FX_EVERY_CHIP(interval_causes_no_flicker),
	FX_EVERY_CHIP(interval_restarts_no_animation_or_breath),
	FX_EVERY_CHIP(interval_is_off_at_zero),
	FX_EVERY_CHIP(interval_pauses_for_a_suspend),
	{}
};

FX_SUITE("issi-resync", resync_cases);

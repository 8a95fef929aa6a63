// SPDX-License-Identifier: GPL-2.0-only
/* The shutdown after five dark seconds. */
#include "../../fixture/scene.h"

#define BEFORE_IDLE_MS	4900
/* The kernel's timer wheel may add an eighth. */
#define AFTER_IDLE_MS	5700
/* Unlock, page and one write, and back again. */
#define WAKE_BYTES	15
/* One write, with seven for its limits before and after it: it may lose power at any moment. */
#define WAKE_BYTES_3189	30

static void expect_running(struct fx_chip *chip)
{
	KUNIT_EXPECT_EQ(chip->test, fx_settings(chip)->power, ISSI_EMU_RUNNING);
}

static void expect_idle(struct fx_chip *chip)
{
	bool deep = chip->facts->model == FX_3732;

	KUNIT_EXPECT_EQ(chip->test, fx_settings(chip)->power,
			deep ? ISSI_EMU_DEEP_SHUTDOWN : ISSI_EMU_SOFTWARE_SHUTDOWN);
}

static void expect_to_stay_awake(struct fx_chip *chip)
{
	ktime_t since = fx_settings(chip)->running_since;

	fx_sleep_ms(3 * AFTER_IDLE_MS);
	expect_running(chip);
	KUNIT_EXPECT_EQ(chip->test, fx_settings(chip)->running_since, since);
}

static struct fx_scene *idle_scene(struct kunit *test)
{
	struct fx_scene *scene = fx_scene(fx_chip(test, test->param_value));

	fx_up(test);
	fx_sleep_ms(AFTER_IDLE_MS);
	expect_idle(scene->chip);
	return scene;
}

static void five_dark_seconds_shut_the_chip_down(struct kunit *test)
{
	struct fx_scene *scene = idle_scene(test);
	struct fx_chip *chip = scene->chip;

	/* Each spell of light starts the five seconds again. */
	for (unsigned int i = 0; i < 2; i++) {
		fx_scene_light(scene, 1);
		fx_sleep_ms(20);
		fx_scene_light(scene, 0);
		fx_sleep_ms(BEFORE_IDLE_MS);
		expect_running(chip);
	}

	/* A write that lights nothing does not. */
	fx_scene_light(scene, 0);
	fx_sleep_ms(AFTER_IDLE_MS - BEFORE_IDLE_MS);
	expect_idle(chip);

	fx_take_bytes(chip);
	fx_scene_light(scene, 0);
	fx_sleep_ms(60000);
	KUNIT_EXPECT_EQ(test, fx_take_bytes(chip), 0);
}

static void an_led_wakes_it_cheaply(struct kunit *test)
{
	struct fx_scene *scene = idle_scene(test);
	const struct fx_facts *facts = scene->chip->facts;
	unsigned int wake_bytes = facts->model == FX_3189 ? WAKE_BYTES_3189 : WAKE_BYTES;

	fx_take_bytes(scene->chip);
	fx_scene_light(scene, 1);
	fx_sleep_ms(2);
	FX_EXPECT_SCENE(scene);
	KUNIT_EXPECT_LE(test, fx_take_bytes(scene->chip), facts->led_bytes + wake_bytes);
	expect_to_stay_awake(scene->chip);
}

static void a_frame_wakes_it(struct kunit *test)
{
	struct fx_scene *scene = idle_scene(test);

	KUNIT_EXPECT_EQ(test, fx_scene_draw(scene, 1), 0);
	FX_EXPECT_SCENE(scene);
	expect_to_stay_awake(scene->chip);
}

static void an_animation_wakes_it(struct kunit *test)
{
	struct fx_scene *scene = idle_scene(test);

	fx_scene_load(scene, 2);
	KUNIT_EXPECT_EQ(test, fx_scene_play(scene), 0);
	expect_to_stay_awake(scene->chip);
	FX_EXPECT_SCENE(scene);
}

static void a_breath_wakes_it(struct kunit *test)
{
	struct fx_scene *scene = idle_scene(test);

	KUNIT_EXPECT_EQ(test, fx_scene_breathe(scene), 0);
	fx_sleep_ms(100);
	expect_to_stay_awake(scene->chip);
	FX_EXPECT_SCENE(scene);
}

static void a_fault_scan_wakes_it_for_a_while(struct kunit *test)
{
	struct fx_chip *chip = idle_scene(test)->chip;

	issi_emu_set_led(chip->emu, 2, ISSI_EMU_LED_SHORT);
	FX_SET(chip, "faults/scan", "1");
	FX_EXPECT_READS(chip, "faults/short", "2");
	FX_EXPECT_DARK(chip);
	fx_sleep_ms(AFTER_IDLE_MS);
	expect_idle(chip);
}

static void a_heartbeat_keeps_it_awake(struct kunit *test)
{
	struct fx_scene *scene = idle_scene(test);

	FX_SET(scene->led, "trigger", "heartbeat");
	fx_settle(scene->chip);
	expect_to_stay_awake(scene->chip);
}

static void it_idles_again_after_a_resume_or_resync(struct kunit *test)
{
	struct fx_scene *scene = idle_scene(test);

	KUNIT_ASSERT_EQ(test, fx_suspend(test), 0);
	issi_emu_power_dip(scene->chip->emu);
	fx_resume(test);
	fx_sleep_ms(AFTER_IDLE_MS);
	expect_idle(scene->chip);

	FX_SET(scene->chip, "resync_interval_ms", "1000");
	fx_sleep_ms(AFTER_IDLE_MS);
	fx_settle(scene->chip);
	expect_idle(scene->chip);
	KUNIT_EXPECT_EQ(test, fx_first_ever_lit(scene->chip), -1);

	fx_scene_fill(scene);
	FX_EXPECT_SCENE(scene);
}

static void a_failed_shutdown_is_tried_again(struct kunit *test)
{
	struct issi_emu_fault fault = { .kind = ISSI_EMU_FAULT_NAK, .count = 2 };
	struct fx_scene *scene = idle_scene(test);

	fx_scene_light(scene, 1);
	fx_settle(scene->chip);
	fx_scene_light(scene, 0);
	fx_settle(scene->chip);
	issi_emu_inject(scene->chip->emu, &fault);
	fx_sleep_ms(AFTER_IDLE_MS + FX_RECOVERY_MS);
	KUNIT_EXPECT_EQ(test, issi_emu_injected(scene->chip->emu), fault.count);
	expect_idle(scene->chip);
}

static void a_sync_leader_stays_awake(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);

	fx_led(chip, 1);
	fx_dts(chip->node, "issi,sync-role = \"leader\";");
	fx_up(test);
	expect_to_stay_awake(chip);
	KUNIT_EXPECT_NE(test, fx_settings(chip)->clock_since, 0);
}

static void a_change_behind_blank_shows_on_waking(struct kunit *test)
{
	struct fx_scene *scene = fx_lit_scene(test);
	struct fx_chip *chip = scene->chip;

	FX_SET(chip, "blank", "1");
	fx_sleep_ms(AFTER_IDLE_MS);
	issi_emu_reset_history(chip->emu);
	KUNIT_EXPECT_EQ(test, fx_scene_change(scene), 0);
	FX_SET(chip, "resync", "1");
	expect_idle(chip);
	KUNIT_EXPECT_EQ(test, fx_first_ever_lit(chip), -1);

	FX_SET(chip, "blank", "0");
	FX_EXPECT_SCENE(scene);
}

static void a_global_brightness_of_zero_is_dark_enough(struct kunit *test)
{
	struct fx_scene *scene = idle_scene(test);

	fx_scene_light(scene, 55);
	FX_SET(scene->chip, "global_brightness", "0");
	fx_sleep_ms(AFTER_IDLE_MS);
	expect_idle(scene->chip);

	FX_SET(scene->chip, "global_brightness", "255");
	FX_EXPECT_SCENE(scene);
}

static struct kunit_case idle_cases[] = {
	FX_EVERY_CHIP(five_dark_seconds_shut_the_chip_down),
	FX_EVERY_CHIP(an_led_wakes_it_cheaply),
	FX_EVERY_CHIP(a_frame_wakes_it),
	FX_EVERY_CHIP(an_animation_wakes_it),
	FX_EVERY_CHIP(a_breath_wakes_it),
	KUNIT_CASE_PARAM(a_fault_scan_wakes_it_for_a_while, fx_fault_scan_chips),
	FX_EVERY_CHIP(a_heartbeat_keeps_it_awake),
	FX_EVERY_CHIP(it_idles_again_after_a_resume_or_resync),
	FX_EVERY_CHIP(a_failed_shutdown_is_tried_again),
	KUNIT_CASE_PARAM(a_sync_leader_stays_awake, fx_sync_chips),
	FX_EVERY_CHIP(a_change_behind_blank_shows_on_waking),
	FX_EVERY_CHIP(a_global_brightness_of_zero_is_dark_enough),
	{}
};

FX_SUITE("issi-idle", idle_cases);

// SPDX-License-Identifier: GPL-2.0-only
/* System suspend, reboot and power-off. */
#include <linux/device.h>
#include <linux/pm.h>

#include "../../fixture/scene.h"

#define ASLEEP_MS	20000

static void expect_stillness(struct fx_chip *chip, const u16 *duty)
{
	FX_EXPECT_LIGHT(chip, duty);
	issi_emu_reset_traffic(chip->emu);
	for (unsigned int i = 0; i < 10; i++) {
		fx_sleep_ms(ASLEEP_MS / 10);
		FX_EXPECT_LIGHT(chip, duty);
	}
	KUNIT_EXPECT_EQ(chip->test, fx_take_bytes(chip), 0);
}

/* Once with a picture, and once with an animation and a breath. */
static void expect_return_from_suspend(struct fx_scene *scene, enum issi_emu_power at_most,
				       bool lose_power)
{
	struct fx_chip *chip = scene->chip;
	struct kunit *test = chip->test;

	fx_up(test);
	for (unsigned int moving = 0; moving <= 1; moving++) {
		if (moving)
			fx_scene_fill_moving(scene);
		else
			fx_scene_fill(scene);

		KUNIT_ASSERT_EQ(test, fx_suspend(test), 0);
		KUNIT_EXPECT_LE(test, fx_settings(chip)->power, at_most);
		expect_stillness(chip, NULL);
		if (lose_power)
			issi_emu_power_dip(chip->emu);

		fx_resume(test);
		fx_settle(chip);
		FX_EXPECT_SCENE(scene);
	}
	FX_EXPECT_READS(chip, "bus_errors", "0");
}

static void resumes_with_the_supply_kept(struct kunit *test)
{
	struct fx_scene *scene = fx_scene(fx_chip(test, test->param_value));

	expect_return_from_suspend(scene, ISSI_EMU_SOFTWARE_SHUTDOWN, false);
}

static void resumes_with_the_supply_cut_by_the_platform(struct kunit *test)
{
	struct fx_scene *scene = fx_scene(fx_chip(test, test->param_value));

	expect_return_from_suspend(scene, ISSI_EMU_SOFTWARE_SHUTDOWN, true);
}

static void resumes_with_the_supply_cut_by_the_driver(struct kunit *test)
{
	struct fx_scene *scene = fx_scene(fx_chip(test, test->param_value));

	fx_wire_supply(scene->chip);
	fx_wire_sdb(scene->chip);
	expect_return_from_suspend(scene, ISSI_EMU_UNPOWERED, false);
}

static void resumes_from_sdb_low(struct kunit *test)
{
	struct fx_scene *scene = fx_scene(fx_chip(test, test->param_value));

	fx_wire_sdb(scene->chip);
	if (scene->chip->facts->features & FX_INTB)
		fx_wire_intb(scene->chip);
	expect_return_from_suspend(scene, ISSI_EMU_SDB_LOW, false);
}

static void a_change_while_suspended_shows_at_resume(struct kunit *test)
{
	struct fx_scene *scene = fx_lit_scene(test);

	KUNIT_ASSERT_EQ(test, fx_suspend(test), 0);
	fx_scene_change(scene);
	expect_stillness(scene->chip, NULL);
	fx_resume(test);
	fx_settle(scene->chip);
	FX_EXPECT_SCENE(scene);
}

static void blinking_goes_on_after_resume(struct kunit *test)
{
	struct fx_led *led = fx_led(fx_chip(test, test->param_value), 1);
	unsigned int lit = 0;

	fx_up(test);
	FX_SET(led, "trigger", "timer");
	fx_sleep_ms(100);
	KUNIT_ASSERT_EQ(test, fx_suspend(test), 0);
	expect_stillness(led->chip, NULL);
	issi_emu_power_dip(led->chip->emu);
	fx_resume(test);

	for (unsigned int i = 0; i < 32; i++) {
		fx_sleep_ms(100);
		lit += !!fx_duty(led->chip, 1);
	}
	KUNIT_EXPECT_GE(test, lit, 12);
	KUNIT_EXPECT_LE(test, lit, 20);
}

/* Everything is lit or moving, and only scene->led has the property. @duty gets its light. */
static struct fx_scene *scene_retaining(struct kunit *test, const char *property, u16 *duty)
{
	struct fx_scene *scene = fx_scene(fx_chip(test, test->param_value));
	unsigned int output = scene->led->output[0];

	fx_wire_supply(scene->chip);
	fx_wire_sdb(scene->chip);
	fx_dts(scene->led->node, "%s;", property);
	fx_up(test);
	fx_scene_fill_moving(scene);
	issi_emu_reset_history(scene->chip->emu);
	duty[output] = scene->duty[output];
	return scene;
}

static void expect_no_blink(struct fx_led *led)
{
	struct issi_emu_history history = issi_emu_history(led->chip->emu, led->output[0]);

	KUNIT_EXPECT_EQ(led->chip->test, history.min_duty, history.max_duty);
}

static void retained_led_stays_lit_in_suspend(struct kunit *test)
{
	u16 duty[ISSI_EMU_MAX_OUTPUTS] = {};
	struct fx_scene *scene = scene_retaining(test, "retain-state-suspended", duty);

	KUNIT_ASSERT_EQ(test, fx_suspend(test), 0);
	expect_stillness(scene->chip, duty);
	fx_resume(test);
	fx_settle(scene->chip);
	FX_EXPECT_SCENE(scene);
	expect_no_blink(scene->led);

	fx_shutdown(scene->chip);
	FX_EXPECT_DARK(scene->chip);
}

static void retained_led_returns_if_the_supply_is_cut(struct kunit *test)
{
	u16 duty[ISSI_EMU_MAX_OUTPUTS];
	struct fx_scene *scene = scene_retaining(test, "retain-state-suspended", duty);

	KUNIT_ASSERT_EQ(test, fx_suspend(test), 0);
	issi_emu_power_dip(scene->chip->emu);
	fx_resume(test);
	fx_settle(scene->chip);
	FX_EXPECT_SCENE(scene);
}

static void retained_led_stays_lit_at_shutdown(struct kunit *test)
{
	u16 duty[ISSI_EMU_MAX_OUTPUTS] = {};
	struct fx_scene *scene = scene_retaining(test, "retain-state-shutdown", duty);

	fx_shutdown(scene->chip);
	expect_stillness(scene->chip, duty);
	expect_no_blink(scene->led);
}

static void retention_at_shutdown_is_for_shutdown_alone(struct kunit *test)
{
	u16 duty[ISSI_EMU_MAX_OUTPUTS];
	struct fx_scene *scene = scene_retaining(test, "retain-state-shutdown", duty);

	KUNIT_ASSERT_EQ(test, fx_suspend(test), 0);
	FX_EXPECT_DARK(scene->chip);
	fx_resume(test);
	fx_unbind(scene->chip);
	FX_EXPECT_DARK(scene->chip);
}

/* This kernel cannot hibernate, so the test makes the calls that hibernation would. */
static void hibernation_ends_like_a_power_off(struct kunit *test)
{
	u16 duty[ISSI_EMU_MAX_OUTPUTS] = {};
	struct fx_scene *scene = scene_retaining(test, "retain-state-shutdown", duty);
	struct device *dev = scene->chip->dev;
	const struct dev_pm_ops *pm = dev->driver->pm;

	KUNIT_ASSERT_EQ(test, pm->freeze(dev), 0);
	KUNIT_ASSERT_EQ(test, pm->thaw(dev), 0);
	KUNIT_ASSERT_EQ(test, pm->poweroff(dev), 0);
	expect_stillness(scene->chip, duty);

	issi_emu_power_dip(scene->chip->emu);
	KUNIT_ASSERT_EQ(test, pm->restore(dev), 0);
	fx_settle(scene->chip);
	FX_EXPECT_SCENE(scene);
}

static void shutdown_is_dark_for_good(struct kunit *test)
{
	struct fx_scene *scene = fx_lit_scene(test);

	fx_scene_fill_moving(scene);
	FX_SET(scene->chip, "resync_interval_ms", "1000");
	FX_SET(scene->led, "trigger", "heartbeat");
	fx_shutdown(scene->chip);
	KUNIT_EXPECT_NE(test, fx_settings(scene->chip)->power, ISSI_EMU_RUNNING);
	expect_stillness(scene->chip, NULL);
}

static struct kunit_case system_sleep_cases[] = {
	FX_EVERY_CHIP(resumes_with_the_supply_kept),
	FX_EVERY_CHIP(resumes_with_the_supply_cut_by_the_platform),
	FX_EVERY_CHIP(resumes_with_the_supply_cut_by_the_driver),
	FX_EVERY_CHIP(resumes_from_sdb_low),
	FX_EVERY_CHIP(a_change_while_suspended_shows_at_resume),
	FX_EVERY_CHIP(blinking_goes_on_after_resume),
	FX_EVERY_CHIP(retained_led_stays_lit_in_suspend),
	FX_EVERY_CHIP(retained_led_returns_if_the_supply_is_cut),
	FX_EVERY_CHIP(retained_led_stays_lit_at_shutdown),
	FX_EVERY_CHIP(retention_at_shutdown_is_for_shutdown_alone),
	FX_EVERY_CHIP(hibernation_ends_like_a_power_off),
	FX_EVERY_CHIP(shutdown_is_dark_for_good),
	{}
};

FX_SUITE("issi-system-sleep", system_sleep_cases);

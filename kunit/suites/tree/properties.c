// SPDX-License-Identifier: GPL-2.0-only
/* The properties that every LED binding has. The retain-state ones are in system-sleep.c. */
#include "../../fixture/fixture.h"

static struct fx_led *led_with(struct fx_chip *chip, unsigned int output, const char *dts)
{
	struct fx_led *led = fx_led(chip, output);

	fx_dts(led->node, "%s", dts);
	return led;
}

static void names_come_from_the_tree(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_led *labelled = led_with(chip, 1, "label = \"front-panel\";");
	struct fx_led *plain = led_with(chip, 2, "/delete-property/ label; function = \"power\";");
	struct fx_led *lan = led_with(chip, 3, "/delete-property/ label; function = \"lan\";");
	struct fx_led *rgb = fx_rgb_led(chip, 7);

	fx_dts(lan->node, "color = <%u>; function-enumerator = <2>;", LED_COLOR_ID_GREEN);
	fx_dts(rgb->node, "/delete-property/ label; function = \"status\";");
	fx_up(test);

	KUNIT_EXPECT_STREQ(test, labelled->dir.path, "/sys/class/leds/front-panel");
	KUNIT_EXPECT_STREQ(test, plain->dir.path, "/sys/class/leds/:power");
	KUNIT_EXPECT_STREQ(test, lan->dir.path, "/sys/class/leds/green:lan-2");
	KUNIT_EXPECT_STREQ(test, rgb->dir.path, "/sys/class/leds/rgb:status");
}

static void unnamed_leds_are_named_after_their_place(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_led *plain = led_with(chip, 1, "/delete-property/ label; max-brightness = <90>;");
	struct fx_led *rgb = fx_rgb_led(chip, 7);
	char name[32];

	fx_dts(plain->node, "linux,default-trigger = \"default-on\";");
	fx_dts(rgb->node, "/delete-property/ label;");
	fx_up(test);

	snprintf(name, sizeof(name), "%s::out1", issi_emu_name(chip->emu));
	KUNIT_EXPECT_STREQ(test, kbasename(plain->dir.path), name);
	snprintf(name, sizeof(name), "%s:rgb:out7", issi_emu_name(chip->emu));
	KUNIT_EXPECT_STREQ(test, kbasename(rgb->dir.path), name);
	FX_EXPECT_BRIGHTNESS(chip, 1, 90);
}

static void default_state_sets_the_first_light(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	u16 duty[ISSI_EMU_MAX_OUTPUTS] = {};

	led_with(chip, 1, "default-state = \"on\";");
	led_with(chip, 2, "default-state = \"off\";");
	led_with(chip, 3, "default-state = \"on\";");
	led_with(chip, 7, "default-state = \"keep\";");
	fx_led(chip, 8);
	fx_up(test);

	duty[1] = chip->facts->duty_max;
	duty[3] = fx_brightness_duty(chip->facts, 3, chip->facts->max_brightness);
	FX_EXPECT_LIGHT(chip, duty);
	KUNIT_EXPECT_EQ(test, fx_read_long(chip->led[1], "brightness"),
			chip->facts->max_brightness);
	FX_EXPECT_READS(chip->led[7], "brightness", "0");
}

static void default_brightness_is_the_level_of_on(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);

	led_with(chip, 1, "default-state = \"on\"; default-brightness = <40>;");
	led_with(chip, 2, "default-state = \"off\"; default-brightness = <40>;");
	fx_up(test);

	FX_EXPECT_BRIGHTNESS(chip, 1, 40);
	FX_EXPECT_READS(chip->led[1], "brightness", "40");
	KUNIT_EXPECT_EQ(test, issi_emu_history(chip->emu, 1).max_duty, fx_duty(chip, 1));
	KUNIT_EXPECT_EQ(test, issi_emu_history(chip->emu, 2).max_duty, 0);
}

static void max_brightness_lowers_the_ceiling(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_led *led = led_with(chip, 1, "max-brightness = <90>; default-state = \"on\";");

	fx_up(test);
	FX_EXPECT_READS(led, "max_brightness", "90");
	FX_EXPECT_BRIGHTNESS(chip, 1, 90);

	FX_SET(led, "brightness", "200");
	fx_settle(chip);
	KUNIT_EXPECT_EQ(test, issi_emu_history(chip->emu, 1).max_duty,
			fx_brightness_duty(chip->facts, 1, 90));

	FX_SET(led, "brightness", "45");
	fx_settle(chip);
	FX_EXPECT_BRIGHTNESS(chip, 1, 45);
}

static void max_brightness_cannot_raise_it(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_led *led = led_with(chip, 1, "max-brightness = <70000>;");

	fx_dts(led->node, "linux,default-trigger = \"default-on\";");
	fx_up(test);
	KUNIT_EXPECT_EQ(test, fx_read_long(led, "max_brightness"), chip->facts->max_brightness);
	KUNIT_EXPECT_EQ(test, fx_read_long(led, "brightness"), chip->facts->max_brightness);
	FX_EXPECT_DUTY(chip, 1, chip->facts->duty_max);
}

static void default_trigger_runs(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_led *led = led_with(chip, 1, "linux,default-trigger = \"default-on\";");

	fx_up(test);
	KUNIT_EXPECT_NOT_NULL(test, strstr(fx_read(led, "trigger"), "[default-on]"));
	FX_EXPECT_DUTY(chip, 1, chip->facts->duty_max);
}

static void led_pattern_times_the_default_trigger(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_led *led = led_with(chip, 1, "linux,default-trigger = \"timer\";");

	fx_dts(led->node, "led-pattern = <200 700>;");
	fx_up(test);
	FX_EXPECT_READS(led, "delay_on", "200");
	FX_EXPECT_READS(led, "delay_off", "700");

	fx_sleep_ms(100);
	FX_EXPECT_DUTY(chip, 1, chip->facts->duty_max);
	fx_sleep_ms(400);
	FX_EXPECT_DUTY(chip, 1, 0);
	fx_sleep_ms(500);
	FX_EXPECT_DUTY(chip, 1, chip->facts->duty_max);
}

static void disabled_nodes_are_skipped(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);

	led_with(chip, 1, "status = \"okay\";");
	led_with(chip, 2, "status = \"disabled\"; default-state = \"on\";");
	fx_dts(chip->node, "led@3e7 { reg = <999>; status = \"disabled\"; };");
	fx_dts(fx_display(chip, 2, 1), "status = \"disabled\";");
	fx_up(test);

	KUNIT_EXPECT_EQ(test, fx_registered_leds(chip), 1);
	KUNIT_EXPECT_FALSE(test, fx_exists(chip, "display"));
	FX_EXPECT_DARK(chip);
}

static struct kunit_case properties_cases[] = {
	FX_EVERY_CHIP(names_come_from_the_tree),
	FX_EVERY_CHIP(unnamed_leds_are_named_after_their_place),
	FX_EVERY_CHIP(default_state_sets_the_first_light),
	KUNIT_CASE_PARAM(default_brightness_is_the_level_of_on, fx_dimmable_chips),
	KUNIT_CASE_PARAM(max_brightness_lowers_the_ceiling, fx_dimmable_chips),
	FX_EVERY_CHIP(max_brightness_cannot_raise_it),
	FX_EVERY_CHIP(default_trigger_runs),
	FX_EVERY_CHIP(led_pattern_times_the_default_trigger),
	FX_EVERY_CHIP(disabled_nodes_are_skipped),
	{}
};

FX_SUITE("issi-properties", properties_cases);

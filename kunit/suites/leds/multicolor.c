// SPDX-License-Identifier: GPL-2.0-only
/* Multicolor LEDs. */
#include "../../fixture/fixture.h"

FX_THESE_CHIPS(on_off, BIT(FX_3189) | BIT(FX_3730))

/* Of one kind on every chip, and neither adjacent nor in order. */
static const unsigned int scattered[] = { 9, 1, 7, 2 };

static void expect_colors(struct fx_led *led, const unsigned int *brightness)
{
	u16 duty[ISSI_EMU_MAX_OUTPUTS] = {};

	for (unsigned int i = 0; i < led->colors; i++)
		duty[led->output[i]] = fx_brightness_duty(led->chip->facts, led->output[i],
							  brightness[i]);
	fx_settle(led->chip);
	FX_EXPECT_LIGHT(led->chip, duty);
}

static void starts_dark_at_full_intensity(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_led *led = fx_multi_led(chip, scattered, 4);
	unsigned int full = chip->facts->max_brightness;
	char intensities[32];

	fx_up(test);
	FX_EXPECT_DARK(chip);
	KUNIT_EXPECT_EQ(test, fx_registered_leds(chip), 1);
	KUNIT_EXPECT_EQ(test, fx_read_long(led, "max_brightness"), full);
	FX_EXPECT_READS(led, "multi_index", "red green blue white");
	snprintf(intensities, sizeof(intensities), "%u %u %u %u", full, full, full, full);
	FX_EXPECT_READS(led, "multi_intensity", intensities);

	FX_SET(led, "trigger", "default-on");
	expect_colors(led, (unsigned int []){ full, full, full, full });
}

static void brightness_scales_each_intensity(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_led *led = fx_multi_led(chip, scattered, 3);
	unsigned int full = chip->facts->max_brightness;

	fx_up(test);
	FX_SET(led, "multi_intensity", "200 0 31");
	FX_SET(led, "brightness", "%u", full);
	expect_colors(led, (unsigned int []){ 200, 0, 31 });

	FX_SET(led, "multi_intensity", "0 %u 100", full);
	expect_colors(led, (unsigned int []){ 0, full, 100 });

	FX_SET(led, "brightness", "%u", full / 2 + 1);
	expect_colors(led, (unsigned int []){ 0, full / 2 + 1, 50 });

	FX_SET(led, "brightness", "0");
	expect_colors(led, (unsigned int []){ 0, 0, 0 });
}

/* The LED core passes these on unchecked. */
static void excess_intensity_does_not_wrap(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_led *led = fx_multi_led(chip, scattered, 4);
	unsigned int full = chip->facts->max_brightness;

	fx_up(test);
	FX_SET(led, "brightness", "%u", full);
	FX_SET(led, "multi_intensity", "%u 65536 %u -1", full + 1,
	       U32_MAX / max(full, 2U) + 1);
	expect_colors(led, (unsigned int []){ full, full, full, full });
}

static void max_brightness_caps_every_color(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_led *led = fx_multi_led(chip, scattered, 3);

	fx_dts(led->node, "max-brightness = <100>; default-state = \"on\";");
	fx_up(test);
	FX_EXPECT_READS(led, "multi_intensity", "100 100 100");
	expect_colors(led, (unsigned int []){ 100, 100, 100 });

	FX_SET(led, "multi_intensity", "255 50 0");
	expect_colors(led, (unsigned int []){ 100, 50, 0 });
}

static void colors_are_in_order_whatever_the_nodes(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_led *led = fx_multi_led(chip, scattered, 3);

	fx_dts(led->color_node[0], "color = <%u>;", LED_COLOR_ID_BLUE);
	fx_dts(led->color_node[2], "color = <%u>;", LED_COLOR_ID_RED);
	fx_up(test);
	FX_EXPECT_READS(led, "multi_index", "red green blue");
	FX_SET(led, "multi_intensity", "10 20 30");
	FX_SET(led, "brightness", "%u", chip->facts->max_brightness);
	expect_colors(led, (unsigned int []){ 30, 20, 10 });
}

static void disabled_color_is_skipped(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_led *led = fx_multi_led(chip, scattered, 4);

	fx_dts(led->color_node[1], "status = \"disabled\";");
	fx_up(test);
	FX_EXPECT_READS(led, "multi_index", "red blue white");
	FX_SET(led, "brightness", "40");
	expect_colors(led, (unsigned int []){ 40, 0, 40, 40 });
}

static void on_off_outputs_make_a_multicolor_led(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_led *led = fx_rgb_led(chip, 3);

	fx_up(test);
	FX_EXPECT_READS(led, "max_brightness", "1");
	FX_SET(led, "multi_intensity", "1 0 1");
	FX_SET(led, "brightness", "1");
	expect_colors(led, (unsigned int []){ 1, 0, 1 });
}

static struct kunit_case multicolor_cases[] = {
	FX_EVERY_CHIP(starts_dark_at_full_intensity),
	KUNIT_CASE_PARAM(brightness_scales_each_intensity, fx_dimmable_chips),
	FX_EVERY_CHIP(excess_intensity_does_not_wrap),
	KUNIT_CASE_PARAM(max_brightness_caps_every_color, fx_dimmable_chips),
	KUNIT_CASE_PARAM(colors_are_in_order_whatever_the_nodes, fx_dimmable_chips),
	FX_EVERY_CHIP(disabled_color_is_skipped),
	KUNIT_CASE_PARAM(on_off_outputs_make_a_multicolor_led, on_off_chips),
	{}
};

FX_SUITE("issi-multicolor", multicolor_cases);

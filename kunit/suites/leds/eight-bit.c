// SPDX-License-Identifier: GPL-2.0-only
/* issi,8-bit-brightness: 255 is full light on a 3738 too. */
#include "../waveform.h"

#define FULL	1020

FX_THESE_CHIPS(the_3738, BIT(FX_3738))
FX_THESE_CHIPS(other, ~BIT(FX_3738))

static struct fx_chip *flagged_chip(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);

	fx_dts(chip->node, "issi,8-bit-brightness;");
	return chip;
}

/* The chip has 511 steps, so a brightness may be off by one of them. */
static void expect_share(struct fx_chip *chip, unsigned int output, unsigned int brightness)
{
	int duty = fx_duty(chip, output), exact = brightness * FULL / U8_MAX;
	int error = abs(duty - exact);

	KUNIT_EXPECT_LE_MSG(chip->test, error, exact % FULL ? 2 : 0,
			    "brightness %u gives duty %d", brightness, duty);
}

static void every_brightness_is_its_share_of_full(struct kunit *test)
{
	struct fx_chip *chip = flagged_chip(test);
	struct fx_led *led = fx_led(chip, 0);

	fx_up(test);
	KUNIT_EXPECT_EQ(test, fx_complaints(chip, NULL), 0);
	FX_EXPECT_READS(led, "max_brightness", "255");
	for (unsigned int brightness = 0; brightness <= U8_MAX; brightness++) {
		FX_SET(led, "brightness", "%u", brightness);
		fx_settle(chip);
		expect_share(chip, 0, brightness);
	}
}

static void the_tree_counts_in_the_same_steps(struct kunit *test)
{
	struct fx_chip *chip = flagged_chip(test);
	struct fx_led *rgb = fx_rgb_led(chip, 0), *capped = fx_led(chip, 3);
	struct fx_led *uncapped = fx_led(chip, 4), *breather = fx_led(chip, 5);

	fx_dts(rgb->node, "default-state = \"on\";");
	fx_dts(rgb->color_node[1], "default-intensity = <80>;");
	fx_dts(capped->node, "default-state = \"on\"; max-brightness = <100>;");
	fx_dts(uncapped->node, "default-state = \"on\"; max-brightness = <511>;");
	fx_dts(breather->node, "linux,default-trigger = \"breath\";");
	fx_dts(breather->node, "led-pattern = <255 1680 255 210 0 210 0 210>;");
	fx_up(test);
	fx_settle(chip);

	FX_EXPECT_READS(rgb, "multi_intensity", "255 80 255");
	FX_EXPECT_READS(uncapped, "max_brightness", "255");
	FX_EXPECT_READS(breather, "engine", "chip");
	expect_share(chip, 0, 255);
	expect_share(chip, 1, 80);
	expect_share(chip, 3, 100);
	expect_share(chip, 4, 255);
	expect_share(chip, 5, 255);
}

static void breaths_reach_full_light(struct kunit *test)
{
	struct fx_led *led = fx_led(flagged_chip(test), 0);
	struct breath breath = plain_breath(led->chip->facts);
	struct breather breather;

	fx_up(test);
	breather = breathe(led, breath);
	EXPECT_ENGINE(breather, "chip");
	follow_period(&breather, 1);

	breath.ms[RISE] = 300;
	breather = breathe(led, breath);
	EXPECT_ENGINE(breather, "kernel");
	follow_period(&breather, 1);
}

static void hw_pattern_takes_255_as_full(struct kunit *test)
{
	struct fx_led *led = fx_led(flagged_chip(test), 0);
	struct breather breather;

	fx_up(test);
	FX_SET(led, "trigger", "pattern");
	KUNIT_EXPECT_EQ(test, fx_write(led, "hw_pattern", "0 420 511 210 511 840 0 420"), -EINVAL);
	FX_SET(led, "hw_pattern", "0 420 255 210 255 840 0 420");
	breather = breather_of(led, (struct breath){ .ms = { 420, 210, 840, 420 } });
	follow_period(&breather, 1);
	KUNIT_EXPECT_TRUE(test, chip_drives(led));
}

static void a_display_is_as_without_it(struct kunit *test)
{
	static const u8 frame[] = { 1, 128, 255 };
	struct fx_chip *chip = flagged_chip(test);

	fx_display(chip, ARRAY_SIZE(frame), 1);
	fx_up(test);
	KUNIT_ASSERT_EQ(test, fx_write_bin(chip, "display/frame", frame, sizeof(frame)),
			sizeof(frame));
	for (unsigned int i = 0; i < ARRAY_SIZE(frame); i++)
		FX_EXPECT_DUTY(chip, i, fx_pixel_duty(chip->facts, i, frame[i]));
}

static void other_chips_warn(struct kunit *test)
{
	struct fx_led *led = fx_led(flagged_chip(test), 1);

	fx_up(test);
	KUNIT_EXPECT_EQ(test, fx_log_count(test, "issi,8-bit-brightness is not used"), 1);
	KUNIT_EXPECT_EQ(test, fx_read_long(led, "max_brightness"),
			led->chip->facts->max_brightness);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(every_brightness_is_its_share_of_full, the_3738_chips),
	KUNIT_CASE_PARAM(the_tree_counts_in_the_same_steps, the_3738_chips),
	KUNIT_CASE_PARAM(breaths_reach_full_light, the_3738_chips),
	KUNIT_CASE_PARAM(hw_pattern_takes_255_as_full, the_3738_chips),
	KUNIT_CASE_PARAM(a_display_is_as_without_it, the_3738_chips),
	KUNIT_CASE_PARAM(other_chips_warn, other_chips),
	{}
};

FX_SUITE("issi-eight-bit", cases);

// SPDX-License-Identifier: GPL-2.0-only
/* Mono LEDs: each output, each brightness, and chips side by side. */
#include <linux/bitmap.h>

#include "../../fixture/fixture.h"

static void every_output_lights_alone(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	u16 duty[ISSI_EMU_MAX_OUTPUTS] = {};

	fx_all_leds(chip);
	fx_up(test);
	KUNIT_ASSERT_EQ(test, fx_registered_leds(chip), chip->facts->outputs);

	fx_for_each_output(output, chip->facts) {
		unsigned int brightness = fx_max_brightness(chip->facts, output);
		bool like_the_first = brightness == chip->facts->max_brightness;
		struct fx_led *led = chip->led[output];

		KUNIT_EXPECT_EQ(test, fx_read_long(led, "max_brightness"), brightness);
		FX_SET(led, "brightness", "%u", brightness);
		fx_settle(chip);
		duty[output] = issi_emu_light(chip->emu, output).duty_max;
		FX_EXPECT_LIGHT(chip, duty);
		KUNIT_EXPECT_EQ(test, fx_peak_ua(chip, output),
				like_the_first ? chip->facts->full_ua : 11000);

		FX_SET(led, "brightness", "0");
		fx_settle(chip);
		duty[output] = 0;
		FX_EXPECT_DARK(chip);
		FX_STOP_IF_FAILED(test, "at output %u", output);
	}
}

static void every_brightness_has_its_duty(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	unsigned int output = fx_last_output(chip->facts);
	struct fx_led *led = fx_led(chip, output);

	fx_up(test);
	for (unsigned int brightness = 0; brightness <= chip->facts->max_brightness; brightness++) {
		led_set_brightness(led->cdev, brightness);
		fx_settle(chip);
		FX_EXPECT_BRIGHTNESS(chip, output, brightness);
		FX_STOP_IF_FAILED(test, "at brightness %u", brightness);
	}
}

static void excess_brightness_is_full(struct kunit *test)
{
	static const unsigned int excesses[] = { 1, 2, 65536, INT_MAX };
	struct fx_chip *chip = fx_chip(test, test->param_value);
	unsigned int full = chip->facts->max_brightness;
	struct fx_led *led = fx_led(chip, 1);

	fx_up(test);
	for (unsigned int i = 0; i < ARRAY_SIZE(excesses); i++) {
		FX_SET(led, "brightness", "%u", full + excesses[i]);
		fx_settle(chip);
		FX_EXPECT_BRIGHTNESS(chip, 1, full);
		KUNIT_EXPECT_EQ(test, fx_read_long(led, "brightness"), full);
	}
}

static void outputs_without_owner_are_switched_off(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	const struct issi_emu_settings *settings;
	struct fx_led *led = fx_led(chip, 8);

	fx_up(test);
	FX_SET(led, "brightness", "7");
	fx_settle(chip);

	settings = fx_settings(chip);
	KUNIT_EXPECT_TRUE(test, test_bit(8, settings->enabled));
	KUNIT_EXPECT_EQ(test, bitmap_weight(settings->enabled, ISSI_EMU_MAX_OUTPUTS), 1);
}

static void chips_on_one_bus_are_independent(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct fx_bus *bus = fx_bus(test, facts);
	struct fx_chip *chips[4];

	for (unsigned int i = 0; i < ARRAY_SIZE(chips); i++) {
		chips[i] = fx_chip_on(bus, facts);
		fx_led(chips[i], 1);
	}
	fx_up(test);

	for (unsigned int i = 0; i < ARRAY_SIZE(chips); i++)
		FX_SET(chips[i]->led[1], "brightness", "%u", 10 + i);
	fx_settle(chips[0]);
	fx_unbind(chips[0]);

	FX_EXPECT_DARK(chips[0]);
	for (unsigned int i = 1; i < ARRAY_SIZE(chips); i++)
		FX_EXPECT_BRIGHTNESS(chips[i], 1, 10 + i);
}

static void the_3738_has_a_second_name(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, &fx_facts[FX_3738]);
	struct fx_led *led = fx_led(chip, 47);

	fx_dts(chip->node, "compatible = \"issi,is31fl3738\";");
	fx_up(test);
	FX_SET(led, "brightness", "300");
	fx_settle(chip);
	FX_EXPECT_DUTY(chip, 47, 599);
}

static struct kunit_case leds_cases[] = {
	FX_EVERY_CHIP(every_output_lights_alone),
	FX_EVERY_CHIP(every_brightness_has_its_duty),
	FX_EVERY_CHIP(excess_brightness_is_full),
	FX_EVERY_CHIP(outputs_without_owner_are_switched_off),
	FX_EVERY_CHIP(chips_on_one_bus_are_independent),
	KUNIT_CASE(the_3738_has_a_second_name),
	{}
};

FX_SUITE("issi-leds", leds_cases);

// SPDX-License-Identifier: GPL-2.0-only
/* led-sources on an LED or a colour: many outputs show one brightness. */
#include "../families.h"
#include "../keyboard.h"
#include "../waveform.h"
#include "../../fixture/scene.h"

static struct fx_led *parallel_led(struct fx_chip *chip, unsigned int reg, const char *sources)
{
	struct fx_led *led = fx_led(chip, reg);

	fx_dts(led->node, "led-sources = <%s>;", sources);
	return led;
}

static void a_plain_led_lights_all_its_outputs(struct kunit *test)
{
	struct fx_led *led = parallel_led(fx_chip(test, test->param_value), 2, "9 2 1");
	unsigned int brightness = DIV_ROUND_UP(led->chip->facts->max_brightness, 3);
	u16 duty[ISSI_EMU_MAX_OUTPUTS] = {};
	struct fx_chip *chip = led->chip;

	fx_up(test);
	KUNIT_EXPECT_EQ(test, fx_registered_leds(chip), 1);
	KUNIT_EXPECT_EQ(test, fx_complaints(chip, NULL), 0);
	KUNIT_EXPECT_FALSE(test, fx_exists(led, "multi_intensity"));

	FX_SET(led, "brightness", "%u", brightness);
	fx_settle(chip);
	duty[1] = fx_brightness_duty(chip->facts, 1, brightness);
	duty[2] = duty[1];
	duty[9] = duty[1];
	FX_EXPECT_LIGHT(chip, duty);

	FX_SET(led, "brightness", "0");
	fx_settle(chip);
	FX_EXPECT_DARK(chip);
}

static void one_backlight_lights_every_key(struct kunit *test)
{
	struct screen *keys = keyboard_new(test, test->param_value);
	unsigned int full = keys->chip->facts->max_brightness;
	const unsigned int intensity[] = { full, full / 3, 0 };
	struct fx_led *led = keyboard_as_led(keys);
	struct fx_chip *chip = keys->chip;

	fx_dts(led->node, "/delete-property/ label; function = \"kbd_backlight\";");
	fx_up(test);
	KUNIT_EXPECT_STREQ(test, led->dir.path, "/sys/class/leds/rgb:kbd_backlight");
	KUNIT_EXPECT_EQ(test, fx_registered_leds(chip), 2);
	KUNIT_EXPECT_EQ(test, fx_complaints(chip, NULL), 0);
	FX_EXPECT_READS(led, "multi_index", "red green blue");

	FX_SET(led, "multi_intensity", "%u %u %u", intensity[0], intensity[1], intensity[2]);
	FX_SET(led, "brightness", "%u", full);
	screen_set_led(keys, 1);
	fx_settle(chip);
	for (unsigned int i = 0; i < keys->size; i++)
		keys->light[keys->map[i]] = fx_brightness_duty(chip->facts, keys->map[i],
							       intensity[i % COLORS]);
	FX_EXPECT_LIGHT(chip, keys->light);
}

/* For @ms, every output has the duty of the first, which goes from dark to full. */
static void expect_in_step(struct screen *keys, unsigned int ms)
{
	static struct issi_emu_light lights[ISSI_EMU_MAX_OUTPUTS];
	unsigned int lowest = UINT_MAX, highest = 0;

	for (ktime_t end = ktime_add_ms(ktime_get(), ms); ktime_get() < end; fx_sleep_ms(50)) {
		fx_settle(keys->chip);
		issi_emu_snapshot(keys->chip->emu, lights);
		for (unsigned int i = 1; i < keys->size; i++)
			KUNIT_ASSERT_EQ_MSG(keys->test, lights[keys->map[i]].duty,
					    lights[keys->map[0]].duty, "output %u", keys->map[i]);
		lowest = min(lowest, lights[keys->map[0]].duty);
		highest = max(highest, lights[keys->map[0]].duty);
	}

	KUNIT_EXPECT_EQ(keys->test, lowest, 0);
	KUNIT_EXPECT_EQ(keys->test, highest, keys->chip->facts->duty_max);
}

static void the_keys_breathe_in_step(struct kunit *test)
{
	struct screen *keys = keyboard_new(test, test->param_value);
	const struct fx_facts *facts = keys->chip->facts;
	struct fx_led *led = keyboard_as_led(keys);
	struct breath breath = plain_breath(facts);
	struct breather breather;

	fx_up(test);
	breather = breathe(led, breath);
	EXPECT_ENGINE(breather, best_engine(facts));
	expect_in_step(keys, period_ms(&breath));

	/* A resync at intervals takes it from the chip's engine. */
	FX_SET(keys->chip, "resync_interval_ms", "100000");
	EXPECT_ENGINE(breather, "kernel");
	expect_in_step(keys, period_ms(&breath));

	FX_SET(led, "brightness", "0");
	screen_set_led(keys, 0);
	fx_sleep_ms(period_ms(&breath) / 4);
	FX_EXPECT_DARK(keys->chip);
}

static void the_keys_blink_in_step(struct kunit *test)
{
	struct screen *keys = keyboard_new(test, test->param_value);
	struct fx_led *led = keyboard_as_led(keys);

	fx_up(test);
	FX_SET(led, "trigger", "timer");
	expect_in_step(keys, 1200);
	KUNIT_EXPECT_EQ(test, chip_drives(led), !!(keys->chip->facts->features & FX_PLAYER));
}

static void a_limit_applies_to_each_output(struct kunit *test)
{
	struct fx_led *led = parallel_led(fx_chip(test, test->param_value), 1, "1 5 9");
	unsigned int limit_ua = fx_usual_limit_ua(led->chip->facts);
	struct fx_chip *chip = led->chip;

	fx_dts(led->node, "default-state = \"on\"; led-max-microamp = <%u>;", limit_ua);
	fx_up(test);
	KUNIT_EXPECT_LE(test, fx_highest_peak_ua(chip), limit_ua);
	for (unsigned int output = 1; output <= 9; output += 4)
		KUNIT_EXPECT_GE(test, fx_peak_ua(chip, output), limit_ua / 20 * 19);
}

/* Such a tree bound before led-sources was read, whichever of the nodes came first. */
static void an_output_of_another_node_is_left_to_it(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_led *earlier = fx_led(chip, 1);
	struct fx_led *led = parallel_led(chip, 2, "1 2 7 8 9");
	struct fx_led *later = fx_led(chip, 7);
	unsigned int full = chip->facts->max_brightness;
	u16 duty[ISSI_EMU_MAX_OUTPUTS] = {};
	const char *warning;

	fx_dts(fx_display(chip, 1, 1), "led-sources = <8>;");
	fx_up(test);
	KUNIT_EXPECT_GT(test, fx_complaints(chip, &warning), 0);
	KUNIT_EXPECT_NOT_NULL_MSG(test, strstr(warning, "led@2: led-sources"), "%s", warning);

	FX_SET(led, "brightness", "%u", full);
	fx_settle(chip);
	duty[2] = chip->facts->duty_max;
	duty[9] = duty[2];
	FX_EXPECT_LIGHT(chip, duty);

	FX_SET(earlier, "brightness", "%u", full);
	FX_SET(later, "brightness", "%u", full);
	FX_SET(chip, "display/frame", "\xff");
	KUNIT_EXPECT_EQ(test, issi_emu_lit_count(chip->emu), 5);
}

/* So did these. */
static void a_wrong_list_only_warns(struct kunit *test)
{
	static const char * const lists[] = { "2 400", "2 65538", "400" };

	for (unsigned int i = 0; i < ARRAY_SIZE(lists); i++) {
		struct fx_led *led = parallel_led(fx_chip(test, test->param_value), 2, lists[i]);
		const char *warning;

		fx_dts(led->node, "default-state = \"on\";");
		fx_log_clear(test);
		fx_up(test);
		KUNIT_EXPECT_GT(test, fx_complaints(led->chip, &warning), 0);
		KUNIT_EXPECT_NOT_NULL_MSG(test, strstr(warning, "led-sources"), "%s", warning);
		FX_EXPECT_DUTY(led->chip, 2, led->chip->facts->duty_max);
		KUNIT_EXPECT_EQ(test, issi_emu_lit_count(led->chip->emu), 1);
		fx_down(test);
	}
}

static void an_output_beyond_the_scan_lines_is_passed_over(struct kunit *test)
{
	struct fx_led *led = parallel_led(fx_chip(test, &fx_facts[FX_3743A]), 2, "2 20 40");

	fx_dts(led->node, "default-state = \"on\";");
	fx_dts(led->chip->node, "issi,scan-lines = <2>;");
	fx_up(test);
	KUNIT_EXPECT_EQ(test, fx_log_count(test, "output 40"), 1);
	FX_EXPECT_DUTY(led->chip, 20, U8_MAX);
	KUNIT_EXPECT_EQ(test, issi_emu_lit_count(led->chip->emu), 2);
}

static void a_fault_of_any_output_is_the_leds(struct kunit *test)
{
	struct screen *keys = keyboard_new(test, test->param_value);
	struct fx_led *led = keyboard_as_led(keys);
	struct fx_chip *chip = keys->chip;

	fx_up(test);
	issi_emu_set_led(chip->emu, keys->map[keys->size - 1], ISSI_EMU_LED_OPEN);
	FX_SET(chip, "faults/scan", "1");
	FX_EXPECT_READS(led, "fault", "open");

	issi_emu_set_led(chip->emu, keys->map[COLORS], ISSI_EMU_LED_SHORT);
	FX_SET(chip, "faults/scan", "1");
	FX_EXPECT_READS(led, "fault", "open short");
	FX_EXPECT_READS(keys->led, "fault", "none");
}

static struct kunit_case cases[] = {
	FX_EVERY_CHIP(a_plain_led_lights_all_its_outputs),
	FX_EVERY_CHIP(one_backlight_lights_every_key),
	KUNIT_CASE_PARAM(the_keys_breathe_in_step, fx_slow_dimmable_chips),
	FX_EVERY_CHIP(the_keys_blink_in_step),
	KUNIT_CASE_PARAM(a_limit_applies_to_each_output, fx_output_current_chips),
	KUNIT_CASE(an_output_beyond_the_scan_lines_is_passed_over),
	FX_EVERY_CHIP(an_output_of_another_node_is_left_to_it),
	FX_SLOW_CASE(a_wrong_list_only_warns),
	KUNIT_CASE_PARAM(a_fault_of_any_output_is_the_leds, fx_fault_scan_chips),
	{}
};

FX_SUITE("issi-many-outputs", cases);

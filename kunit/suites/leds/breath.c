// SPDX-License-Identifier: GPL-2.0-only
/* The breath trigger on one LED of any chip, whichever engine plays. */
#include <linux/module.h>

#include "../waveform.h"

static struct breath default_breath(const struct fx_facts *facts)
{
	unsigned int ms = 1000;

	if (facts->features & FX_BREATH)
		ms = facts->features & FX_SHARED_ENGINES ? 840 : 1040;

	return (struct breath){ .ms = { ms, 0, ms, ms / 2 } };
}

static void defaults(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct fx_led *led = lone_led(test, facts);
	struct breather breather;

	FX_SET(led, "trigger", "breath");
	breather = breather_of(led, default_breath(facts));

	KUNIT_EXPECT_EQ(test, fx_read_long(led, "rise_ms"), breather.breath.ms[RISE]);
	KUNIT_EXPECT_EQ(test, fx_read_long(led, "hold_ms"), breather.breath.ms[HOLD]);
	KUNIT_EXPECT_EQ(test, fx_read_long(led, "fall_ms"), breather.breath.ms[FALL]);
	KUNIT_EXPECT_EQ(test, fx_read_long(led, "off_ms"), breather.breath.ms[OFF]);
	FX_EXPECT_READS(led, "delay_ms", "0");
	FX_EXPECT_READS(led, "loops", "0");
	FX_EXPECT_READS(led, "start_phase", "rise");
	FX_EXPECT_READS(led, "end_state", "off");
	FX_EXPECT_READS(led, "state", "running");
	EXPECT_ENGINE(breather, best_engine(facts));
	follow_period(&breather, 1);
}

static void as_default_trigger(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct fx_chip *chip = fx_chip(test, facts);
	struct fx_led *leds[] = { fx_rgb_led(chip, facts->first), fx_led(chip, 8) };
	struct breather breathers[ARRAY_SIZE(leds)];

	for (unsigned int i = 0; i < ARRAY_SIZE(leds); i++)
		fx_dts(leds[i]->node, "linux,default-trigger = \"breath\";");
	fx_up(test);

	for (unsigned int i = 0; i < ARRAY_SIZE(leds); i++)
		breathers[i] = breather_of(leds[i], default_breath(facts));
	for (unsigned int i = 0; i < ARRAY_SIZE(leds); i++)
		EXPECT_ENGINE(breathers[i], best_engine(facts));
	follow_period(breathers, ARRAY_SIZE(breathers));
}

static void offered_to_every_dimmable_led(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct fx_chip *chip = fx_chip(test, facts);

	for (unsigned int i = 0; i < 10; i++)
		fx_led(chip, facts->first + i);
	fx_up(test);

	for (unsigned int output = facts->first; output < facts->first + 10; output++) {
		bool offered = strstr(fx_read(chip->led[output], "trigger"), "breath");

		KUNIT_EXPECT_EQ(test, offered, fx_dimmable(facts, output));
		KUNIT_EXPECT_EQ(test, fx_write(chip->led[output], "trigger", "breath"),
				offered ? 0 : -EINVAL);
	}
}

KUNIT_DEFINE_ACTION_WRAPPER(unregister_led, led_classdev_unregister, struct led_classdev *);

static void ignore_brightness(struct led_classdev *cdev, enum led_brightness brightness)
{
}

static void not_offered_to_other_drivers(struct kunit *test)
{
	struct led_classdev *other = kunit_kzalloc(test, sizeof(*other), GFP_KERNEL);
	struct fx_folder *folder = fx_folder(test, "/sys/class/leds/other");

	lone_led(test, &fx_facts[FX_3738]);
	KUNIT_ASSERT_NOT_NULL(test, other);
	other->name = "other";
	other->brightness_set = ignore_brightness;
	KUNIT_ASSERT_EQ(test, led_classdev_register(NULL, other), 0);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, unregister_led, other), 0);

	KUNIT_EXPECT_EQ(test, fx_write(folder, "trigger", "timer"), 0);
	KUNIT_EXPECT_EQ(test, fx_write(folder, "trigger", "breath"), -EINVAL);
}

static void follow_to_the_end(struct fx_led *led, struct breath breath)
{
	struct breather breather = breathe(led, breath);
	struct fx_file *state = fx_watch(led, "state");
	struct kunit *test = led->chip->test;

	follow(&breather, 1, length_ms(&breath) - SLACK_MS);
	FX_EXPECT_READS(led, "state", "running");
	KUNIT_EXPECT_FALSE(test, fx_woken(state));

	fx_sleep_until(breather.start, length_ms(&breath) + SLACK_MS);
	KUNIT_EXPECT_TRUE(test, fx_woken(state));
	FX_EXPECT_READS(led, "state", "finished");

	issi_emu_reset_history(led->chip->emu);
	follow(&breather, 1, SAMPLE_MS);
	KUNIT_EXPECT_EQ(test, bytes_in(led->chip, period_ms(&breath)), 0);
	KUNIT_EXPECT_EQ(test, fx_first_ever_changed(led->chip), -1);
	fx_close(state);
}

static void play_every_start_and_end(struct fx_led *led)
{
	struct breath breath = plain_breath(led->chip->facts);

	for (unsigned int i = 0; i < 2 * PHASES; i++) {
		breath.start_phase = i / 2;
		breath.ends_on = i % 2;
		breath.loops = 1 + i % 3 / 2;
		follow_to_the_end(led, breath);
	}
}

static void every_start_and_end(struct kunit *test)
{
	play_every_start_and_end(lone_led(test, test->param_value));
}

static void every_start_and_end_with_intb(struct kunit *test)
{
	struct fx_led *led = fx_led(fx_chip(test, test->param_value), 47);

	fx_wire_intb(led->chip);
	fx_up(test);
	play_every_start_and_end(led);
	KUNIT_EXPECT_FALSE(test, fx_settings(led->chip)->intb_low);
}

static void delay_comes_once(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct fx_led *led = lone_led(test, facts);
	struct breath breath = plain_breath(facts);

	breath.delay_ms = 4 * unit_ms(facts);
	breath.loops = 2;
	follow_to_the_end(led, breath);

	breath.start_phase = HOLD;
	breath.loops = 1;
	follow_to_the_end(led, breath);
}

static void phases_may_be_empty(struct kunit *test)
{
	static const struct breath breaths[] = {
		{ .ms = { 0, 200, 0, 300 }, .loops = 2 },
		{ .ms = { 400, 0, 0, 0 }, .loops = 1, .ends_on = true },
		{ .ms = { 0, 0, 400, 100 }, .loops = 2 },
	};
	struct fx_led *led = lone_led(test, test->param_value);

	for (unsigned int i = 0; i < ARRAY_SIZE(breaths); i++)
		follow_to_the_end(led, breaths[i]);
}

static void no_time_at_all_is_harmless(struct kunit *test)
{
	struct fx_led *led = lone_led(test, test->param_value);

	breathe(led, (struct breath){});
	fx_sleep_ms(SLACK_MS);
	KUNIT_EXPECT_EQ(test, bytes_in(led->chip, 1000), 0);

	breathe(led, (struct breath){ .loops = INT_MAX, .ends_on = true });
	fx_sleep_ms(SLACK_MS);
	FX_EXPECT_READS(led, "state", "finished");
	FX_EXPECT_DUTY(led->chip, led->output[0], led->chip->facts->duty_max);
}

static void longest_settings_do_not_overflow(struct kunit *test)
{
	const struct breath breath = {
		.ms = { 600000, 600000, 600000, 600000 }, .loops = INT_MAX, .start_phase = FALL,
	};
	struct breather breather = breathe(lone_led(test, test->param_value), breath);

	breather.breath.loops = 0;
	follow(&breather, 1, 500);
	FX_EXPECT_READS(breather.led, "state", "running");
}

static void write_to_any_file_restarts(struct kunit *test)
{
	static const char * const files[] = {
		"rise_ms", "hold_ms", "fall_ms", "off_ms", "delay_ms", "loops", "start_phase",
		"end_state",
	};
	const struct fx_facts *facts = test->param_value;
	struct breather breather = breathe(lone_led(test, facts), plain_breath(facts));

	for (unsigned int i = 0; i < ARRAY_SIZE(files); i++) {
		follow(&breather, 1, phases_ms(&breather.breath, FALL));
		FX_SET(breather.led, files[i], "%s", fx_read(breather.led, files[i]));
		breather.start = ktime_get();
	}

	follow_period(&breather, 1);
}

static void restart_after_the_end_wakes_poll(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct fx_led *led = lone_led(test, facts);
	struct breath breath = plain_breath(facts);
	struct breather breather;
	struct fx_file *state;

	breath.loops = 1;
	breather = breathe(led, breath);
	/* Long enough for the chip to go idle. */
	fx_sleep_ms(10000);
	KUNIT_EXPECT_NE(test, fx_settings(led->chip)->power, ISSI_EMU_RUNNING);

	state = fx_watch(led, "state");
	FX_SET(led, "loops", "1");
	breather.start = ktime_get();
	KUNIT_EXPECT_TRUE(test, fx_woken(state));
	FX_EXPECT_READS(led, "state", "running");
	follow_period(&breather, 1);
}

static void long_dark_phase_keeps_time(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct breath breath = plain_breath(facts);
	struct breather breather;

	breath.ms[OFF] = 64 * unit_ms(facts);
	breather = breathe(lone_led(test, facts), breath);
	fx_sleep_until(breather.start, period_ms(&breath) - 100);
	follow(&breather, 1, phases_ms(&breath, OFF));
}

static void breathes_up_to_the_brightness(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct fx_led *led = lone_led(test, facts);
	struct breather breather;

	FX_SET(led, "brightness", "100");
	breather = breathe(led, plain_breath(facts));
	breather.peak[0] = fx_brightness_duty(facts, led->output[0], 100);
	EXPECT_ENGINE(breather, "kernel");
	follow_period(&breather, 1);

	FX_SET(led, "brightness", "40");
	breather.peak[0] = fx_brightness_duty(facts, led->output[0], 40);
	fx_sleep_ms(SLACK_MS);
	follow_period(&breather, 1);
	FX_EXPECT_READS(led, "brightness", "40");
}

static void max_brightness_caps_the_peak(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct fx_led *led = fx_led(fx_chip(test, facts), 1);
	struct breather breather;

	fx_dts(led->node, "max-brightness = <60>;");
	fx_up(test);
	breather = breathe(led, plain_breath(facts));
	breather.peak[0] = fx_brightness_duty(facts, 1, 60);
	follow_period(&breather, 1);
	KUNIT_EXPECT_EQ(test, issi_emu_history(led->chip->emu, 1).max_duty, breather.peak[0]);
}

static void colour_keeps_its_hue(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct fx_chip *chip = fx_chip(test, facts);
	struct fx_led *led = fx_rgb_led(chip, facts->first);
	unsigned int full = facts->max_brightness;
	const unsigned int colour[] = { full, full / 2, full / 8 };
	struct breather breather;

	fx_up(test);
	FX_SET(led, "multi_intensity", "%u %u %u", colour[0], colour[1], colour[2]);
	breather = breathe(led, plain_breath(facts));
	for (unsigned int i = 0; i < ARRAY_SIZE(colour); i++)
		breather.peak[i] = fx_brightness_duty(facts, led->output[i], colour[i]);
	EXPECT_ENGINE(breather, "kernel");

	for (unsigned int ms = 0; ms < period_ms(&breather.breath); ms += SAMPLE_MS) {
		follow(&breather, 1, SAMPLE_MS);
		while (issi_emu_bus_busy(chip->emu))
			fx_sleep_ms(1);
		for (unsigned int i = 1; i < ARRAY_SIZE(colour); i++) {
			int share = fx_duty(chip, led->output[0]) * colour[i] / full;

			KUNIT_ASSERT_LE(test, abs((int)fx_duty(chip, led->output[i]) - share),
					2 * facts->duty_max / full + 1);
		}
	}
}

static void colour_changes_while_breathing(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct fx_led *led = fx_rgb_led(fx_chip(test, facts), facts->first);
	unsigned int full = facts->max_brightness;
	struct breather breather;

	fx_up(test);
	FX_SET(led, "multi_intensity", "%u 0 %u", full, full);
	breather = breathe(led, plain_breath(facts));
	breather.peak[1] = 0;
	EXPECT_ENGINE(breather, best_engine(facts));
	follow_period(&breather, 1);
	KUNIT_EXPECT_EQ(test, issi_emu_history(led->chip->emu, led->output[1]).max_duty, 0);

	FX_SET(led, "multi_intensity", "0 %u 30", full);
	breather.peak[0] = 0;
	breather.peak[1] = facts->duty_max;
	breather.peak[2] = fx_brightness_duty(facts, led->output[2], 30);
	EXPECT_ENGINE(breather, "kernel");
	follow_period(&breather, 1);
}

static void leaving_the_trigger_ends_the_breath(struct kunit *test)
{
	static const char * const ways[][2] = { { "trigger", "none" }, { "brightness", "0" } };
	const struct fx_facts *facts = test->param_value;
	struct fx_led *led = lone_led(test, facts);
	struct fx_chip *chip = led->chip;

	for (unsigned int i = 0; i < ARRAY_SIZE(ways); i++) {
		struct breather breather = breathe(led, plain_breath(facts));

		follow(&breather, 1, breather.breath.ms[RISE]);
		FX_SET(led, ways[i][0], "%s", ways[i][1]);
		fx_settle(chip);
		FX_EXPECT_DARK(chip);
		KUNIT_EXPECT_FALSE(test, chip_drives(led));
		KUNIT_EXPECT_FALSE(test, fx_exists(led, "rise_ms"));
		KUNIT_EXPECT_EQ(test, bytes_in(chip, 2000), 0);
	}

	FX_SET(led, "brightness", "77");
	fx_settle(chip);
	FX_EXPECT_BRIGHTNESS(chip, led->output[0], 77);
}

static void unbind_while_breathing(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct breath breath = plain_breath(facts);
	struct fx_led *led = lone_led(test, facts);
	struct fx_file *state;

	breath.loops = 1;
	breathe(led, breath);
	state = fx_watch(led, "state");
	fx_sleep_ms(breath.ms[RISE]);
	fx_unbind(led->chip);

	KUNIT_EXPECT_TRUE(test, fx_woken(state));
	FX_EXPECT_DARK(led->chip);
	KUNIT_EXPECT_EQ(test, bytes_in(led->chip, 10000), 0);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(defaults, fx_dimmable_chips),
	KUNIT_CASE_PARAM(as_default_trigger, fx_dimmable_chips),
	FX_EVERY_CHIP(offered_to_every_dimmable_led),
	KUNIT_CASE(not_offered_to_other_drivers),
	KUNIT_CASE_PARAM(every_start_and_end, fx_dimmable_chips),
	KUNIT_CASE_PARAM(every_start_and_end_with_intb, fx_shared_engines_chips),
	KUNIT_CASE_PARAM(delay_comes_once, fx_dimmable_chips),
	KUNIT_CASE_PARAM(phases_may_be_empty, fx_dimmable_chips),
	KUNIT_CASE_PARAM(no_time_at_all_is_harmless, fx_dimmable_chips),
	KUNIT_CASE_PARAM(longest_settings_do_not_overflow, fx_dimmable_chips),
	KUNIT_CASE_PARAM(write_to_any_file_restarts, fx_dimmable_chips),
	KUNIT_CASE_PARAM(restart_after_the_end_wakes_poll, fx_dimmable_chips),
	KUNIT_CASE_PARAM(long_dark_phase_keeps_time, fx_dimmable_chips),
	KUNIT_CASE_PARAM(breathes_up_to_the_brightness, fx_dimmable_chips),
	KUNIT_CASE_PARAM(max_brightness_caps_the_peak, fx_dimmable_chips),
	KUNIT_CASE_PARAM(colour_keeps_its_hue, fx_dimmable_chips),
	KUNIT_CASE_PARAM(colour_changes_while_breathing, fx_dimmable_chips),
	KUNIT_CASE_PARAM(leaving_the_trigger_ends_the_breath, fx_dimmable_chips),
	KUNIT_CASE_PARAM(unbind_while_breathing, fx_dimmable_chips),
	{}
};

FX_SUITE("issi-breath", cases);

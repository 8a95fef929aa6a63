// SPDX-License-Identifier: GPL-2.0-only
/* Blinking: by the 3731 and 3732 where they can, and otherwise by the LED core. */
#include <linux/module.h>

#include "../screen.h"

#define STEP_MS		135
#define STEPS		7
#define DEFAULT_MS	540
#define SAMPLES		20

enum blinker { CORE, CHIP };

static void set_times(struct fx_led *led, unsigned int on_ms, unsigned int off_ms)
{
	FX_SET(led, "trigger", "timer");
	FX_SET(led, "delay_on", "%u", on_ms);
	FX_SET(led, "delay_off", "%u", off_ms);
}

/* How long the LED stays at @duty, up to twice @ms. */
static int time_at(struct fx_led *led, unsigned int duty, unsigned int ms)
{
	ktime_t start = ktime_get();

	for (unsigned int i = 0; i < 2 * SAMPLES && fx_duty(led->chip, led->output[0]) == duty; i++)
		fx_sleep_us(ms * USEC_PER_MSEC / SAMPLES);
	return ktime_ms_delta(ktime_get(), start);
}

static void expect_blink(struct fx_led *led, enum blinker blinker, unsigned int duty, int on_ms,
			 int off_ms)
{
	struct kunit *test = led->chip->test;
	/* The core's timers may be late by an eighth. */
	int slack_ms = max(on_ms, off_ms) / (blinker == CHIP ? SAMPLES / 2 : 4);
	int lit_ms, dark_ms;

	fx_settle(led->chip);
	time_at(led, duty, on_ms);
	time_at(led, 0, off_ms);
	lit_ms = time_at(led, duty, on_ms);
	dark_ms = time_at(led, 0, off_ms);

	KUNIT_EXPECT_TRUE_MSG(test,
			      abs(lit_ms - on_ms) <= slack_ms && abs(dark_ms - off_ms) <= slack_ms,
			      "output %u is on for %d ms and off for %d, not %d and %d",
			      led->output[0], lit_ms, dark_ms, on_ms, off_ms);
	KUNIT_EXPECT_EQ_MSG(test, test_bit(led->output[0], fx_settings(led->chip)->animated),
			    blinker == CHIP, "output %u, %d ms", led->output[0], on_ms);
}

static struct fx_chip *three_leds(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);

	fx_led(chip, 0);
	fx_led(chip, 1);
	fx_led(chip, 143);
	fx_up(test);
	return chip;
}

static void default_is_540_ms_at_no_cost(struct kunit *test)
{
	struct fx_chip *chip = three_leds(test);
	struct fx_led *led = chip->led[143];

	FX_SET(led, "trigger", "timer");
	KUNIT_EXPECT_EQ(test, fx_read_long(led, "delay_on"), DEFAULT_MS);
	KUNIT_EXPECT_EQ(test, fx_read_long(led, "delay_off"), DEFAULT_MS);

	fx_take_bytes(chip);
	fx_sleep_ms(60000);
	expect_blink(led, CHIP, U8_MAX, DEFAULT_MS, DEFAULT_MS);
	KUNIT_EXPECT_EQ(test, fx_take_bytes(chip), 0);
	KUNIT_EXPECT_EQ(test, fx_first_ever_lit(chip), 143);
}

static void every_step(struct kunit *test)
{
	struct fx_led *led = three_leds(test)->led[1];

	for (unsigned int ms = STEP_MS; ms <= STEPS * STEP_MS; ms += STEP_MS) {
		set_times(led, ms, ms);
		expect_blink(led, CHIP, U8_MAX, ms, ms);
	}
}

static void near_times_read_back_as_the_step(struct kunit *test)
{
	struct fx_led *led = three_leds(test)->led[0];

	set_times(led, 250, 290);
	FX_EXPECT_READS(led, "delay_on", "270");
	FX_EXPECT_READS(led, "delay_off", "270");
	expect_blink(led, CHIP, U8_MAX, 270, 270);
}

static void other_times_go_to_the_core(struct kunit *test)
{
	static const unsigned int times[][2] = {
		{ 100, 100 }, { 200, 200 }, { 235, 235 }, { 270, 310 }, { 270, 540 },
		{ 1080, 1080 },
	};
	struct fx_led *led = three_leds(test)->led[0];

	for (unsigned int i = 0; i < ARRAY_SIZE(times); i++) {
		set_times(led, times[i][0], times[i][1]);
		expect_blink(led, CORE, U8_MAX, times[i][0], times[i][1]);
	}
}

/* On the way the times fit the chip, which must not leave its rounding behind. */
static void rounding_does_not_outlast_the_chip(struct kunit *test)
{
	struct fx_led *led = three_leds(test)->led[0];

	set_times(led, 500, 2000);
	FX_EXPECT_READS(led, "delay_on", "500");
	FX_SET(led, "delay_off", "500");
	FX_SET(led, "delay_on", "2000");
	FX_EXPECT_READS(led, "delay_off", "500");
}

static void zero_time_means_steady(struct kunit *test)
{
	struct fx_chip *chip = three_leds(test);

	set_times(chip->led[0], DEFAULT_MS, 0);
	set_times(chip->led[1], 0, DEFAULT_MS);
	fx_settle(chip);
	issi_emu_reset_history(chip->emu);
	for (unsigned int i = 0; i < 8; i++) {
		fx_sleep_ms(DEFAULT_MS / 2);
		FX_EXPECT_DUTY(chip, 0, U8_MAX);
		FX_EXPECT_DUTY(chip, 1, 0);
	}
}

static void chip_has_one_period(struct kunit *test)
{
	struct fx_chip *chip = three_leds(test);

	set_times(chip->led[0], 270, 270);
	set_times(chip->led[1], 270, 270);
	set_times(chip->led[143], 405, 405);
	expect_blink(chip->led[0], CHIP, U8_MAX, 270, 270);
	expect_blink(chip->led[1], CHIP, U8_MAX, 270, 270);
	expect_blink(chip->led[143], CORE, U8_MAX, 405, 405);

	FX_SET(chip->led[0], "trigger", "none");
	expect_blink(chip->led[1], CHIP, U8_MAX, 270, 270);

	FX_SET(chip->led[1], "trigger", "none");
	FX_SET(chip->led[143], "delay_on", "405");
	expect_blink(chip->led[143], CHIP, U8_MAX, 405, 405);
}

static void blinks_at_the_brightness(struct kunit *test)
{
	struct fx_led *led = three_leds(test)->led[0];

	FX_SET(led, "brightness", "70");
	FX_SET(led, "trigger", "timer");
	expect_blink(led, CHIP, 70, DEFAULT_MS, DEFAULT_MS);
	FX_SET(led, "brightness", "20");
	expect_blink(led, CHIP, 20, DEFAULT_MS, DEFAULT_MS);
}

static void zero_brightness_ends_the_blink(struct kunit *test)
{
	struct fx_chip *chip = three_leds(test);

	FX_SET(chip->led[0], "trigger", "timer");
	FX_SET(chip->led[1], "trigger", "timer");
	FX_SET(chip->led[0], "brightness", "0");
	fx_settle(chip);
	FX_SET(chip->led[0], "brightness", "33");
	fx_settle(chip);

	issi_emu_reset_history(chip->emu);
	expect_blink(chip->led[1], CHIP, U8_MAX, DEFAULT_MS, DEFAULT_MS);
	KUNIT_EXPECT_EQ(test, issi_emu_history(chip->emu, 0).min_duty, 33);
}

static void colours_blink_together(struct kunit *test)
{
	static const unsigned int outputs[] = { 7, 8, 100 }, colour[] = { 200, 0, 50 };
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_led *led = fx_multi_led(chip, outputs, ARRAY_SIZE(outputs));

	fx_up(test);
	FX_SET(led, "multi_intensity", "%u %u %u", colour[0], colour[1], colour[2]);
	FX_SET(led, "trigger", "timer");
	expect_blink(led, CHIP, colour[0], DEFAULT_MS, DEFAULT_MS);

	for (unsigned int half = 0; half < 2; half++) {
		fx_sleep_ms(half ? DEFAULT_MS : DEFAULT_MS / 2);
		for (unsigned int i = 0; i < ARRAY_SIZE(outputs); i++)
			FX_EXPECT_DUTY(chip, outputs[i], half ? 0 : colour[i]);
	}
}

static void goes_on_beside_pictures_and_animations(struct kunit *test)
{
	struct screen *screen = screen_beside_led(test, test->param_value);

	fx_up(test);
	screen->light[screen->led->output[0]] = FX_ANY_DUTY;
	set_times(screen->led, STEP_MS, STEP_MS);
	for (unsigned int i = 0; i < 3; i++) {
		screen_draw(screen, test_frame(screen, i));
		expect_blink(screen->led, CHIP, U8_MAX, STEP_MS, STEP_MS);
		KUNIT_EXPECT_EQ(test, screen_frame(screen), i);
	}

	for (unsigned int frames = CHIP_FRAMES; frames <= CHIP_FRAMES + 1; frames++) {
		screen_play(screen, frames, 22, 0);
		expect_blink(screen->led, CHIP, U8_MAX, STEP_MS, STEP_MS);
	}
}

static void a_brightness_survives_the_move_to_the_chip(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_led *led = fx_led(chip, 0);
	unsigned int highest = 0;

	fx_up(test);
	FX_SET(led, "trigger", "timer");
	FX_SET(led, "delay_on", "270");
	FX_SET(led, "brightness", "50");
	FX_SET(led, "delay_off", "270");

	for (unsigned int ms = 0; ms < 1000; ms += 20) {
		fx_sleep_ms(20);
		highest = max(highest, fx_duty(chip, 0));
	}
	KUNIT_EXPECT_EQ(test, highest, 50);
	FX_EXPECT_READS(led, "brightness", "50");
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(default_is_540_ms_at_no_cost, fx_player_chips),
	KUNIT_CASE_PARAM(every_step, fx_player_chips),
	KUNIT_CASE_PARAM(near_times_read_back_as_the_step, fx_player_chips),
	KUNIT_CASE_PARAM(other_times_go_to_the_core, fx_player_chips),
	KUNIT_CASE_PARAM(rounding_does_not_outlast_the_chip, fx_player_chips),
	KUNIT_CASE_PARAM(zero_time_means_steady, fx_player_chips),
	KUNIT_CASE_PARAM(chip_has_one_period, fx_player_chips),
	KUNIT_CASE_PARAM(blinks_at_the_brightness, fx_player_chips),
	KUNIT_CASE_PARAM(zero_brightness_ends_the_blink, fx_player_chips),
	KUNIT_CASE_PARAM(colours_blink_together, fx_player_chips),
	KUNIT_CASE_PARAM(goes_on_beside_pictures_and_animations, fx_player_chips),
	KUNIT_CASE_PARAM(a_brightness_survives_the_move_to_the_chip, fx_player_chips),
	{}
};

FX_SUITE("issi-blink", cases);

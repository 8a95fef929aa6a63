// SPDX-License-Identifier: GPL-2.0-only
/* While nothing changes, or the chip plays by itself, the processor is left alone. */
#include "../../bench/bench.h"

#define WATCH_MS	600000
/* A dark chip has one thing left to do, which is to fall asleep. */
#define ASLEEP_MS	6000
#define PIXELS		3
#define FRAMES		8
#define LED_OUTPUT	9

/* Both INTB and its absence have ways of their own to notice an engine's end. */
static struct fx_led *board(struct kunit *test, bool intb)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_led *led = fx_led(chip, LED_OUTPUT);

	fx_display(chip, PIXELS, 1);
	if (intb && chip->facts->features & FX_INTB)
		fx_wire_intb(chip);
	fx_up(test);
	return led;
}

static void expect_peace(struct kunit *test, void (*start)(struct fx_led *led))
{
	for (unsigned int intb = 0; intb <= 1; intb++) {
		struct fx_led *led = board(test, intb);
		struct bench_wakeups *wakeups;

		start(led);
		fx_take_bytes(led->chip);
		KUNIT_EXPECT_FALSE(test, bench_timer_pending(test));

		wakeups = bench_watch_wakeups(test);
		fx_sleep_ms(WATCH_MS);
		KUNIT_EXPECT_EQ(test, bench_count_wakeups(wakeups), 0);
		KUNIT_EXPECT_EQ(test, fx_take_bytes(led->chip), 0);
		fx_down(test);
	}
}

static void expect_engine(struct fx_chip *chip, unsigned int output)
{
	fx_settle(chip);
	KUNIT_EXPECT_TRUE(chip->test, test_bit(output, fx_settings(chip)->animated));
}

static void stay_dark(struct fx_led *led)
{
	fx_sleep_ms(ASLEEP_MS);
}

static void light(struct fx_led *led)
{
	FX_SET(led, "brightness", "9");
}

/* Each frame differs from the one before, on an on/off chip too. */
static void load_animation(struct fx_chip *chip)
{
	u8 frames[FRAMES * PIXELS];

	for (unsigned int i = 0; i < sizeof(frames); i++)
		frames[i] = i % 2 ? i : 0;
	KUNIT_ASSERT_EQ(chip->test, fx_write_bin(chip, "animation/frames", frames, sizeof(frames)),
			sizeof(frames));
}

static void play_to_the_end(struct fx_led *led)
{
	bool breathes = led->chip->facts->features & FX_DIMMABLE;

	load_animation(led->chip);
	FX_SET(led->chip, "animation/loops", "1");
	FX_SET(led->chip, "animation/play", "1");
	if (breathes) {
		FX_SET(led, "trigger", "breath");
		FX_SET(led, "loops", "1");
	}

	fx_sleep_ms(ASLEEP_MS);
	FX_EXPECT_READS(led->chip, "animation/state", "finished");
	if (breathes)
		FX_EXPECT_READS(led, "state", "finished");
}

static void play_animation(struct fx_led *led)
{
	load_animation(led->chip);
	FX_SET(led->chip, "animation/play", "1");
	expect_engine(led->chip, 0);
}

static void blink(struct fx_led *led)
{
	FX_SET(led, "trigger", "timer");
	expect_engine(led->chip, LED_OUTPUT);
}

static void breathe(struct fx_led *led)
{
	FX_SET(led, "trigger", "breath");
	expect_engine(led->chip, LED_OUTPUT);
}

static void play_pattern(struct fx_led *led)
{
	unsigned int full = led->chip->facts->max_brightness;
	unsigned int ms = 4 * led->chip->facts->breath_step_ms;

	FX_SET(led, "trigger", "pattern");
	FX_SET(led, "hw_pattern", "0 %u %u %u %u %u 0 %u", ms, full, ms, full, ms, ms);
	expect_engine(led->chip, LED_OUTPUT);
}

static void none_while_dark(struct kunit *test)
{
	expect_peace(test, stay_dark);
}

static void none_while_lit(struct kunit *test)
{
	expect_peace(test, light);
}

static void none_once_the_players_have_finished(struct kunit *test)
{
	expect_peace(test, play_to_the_end);
}

static void none_while_the_chip_plays_an_animation_or_blinks(struct kunit *test)
{
	expect_peace(test, play_animation);
	expect_peace(test, blink);
}

static void none_while_the_chip_breathes(struct kunit *test)
{
	expect_peace(test, breathe);
	expect_peace(test, play_pattern);
}

/* This also shows that the cases above could fail. */
static void the_kernel_wakes_once_a_frame(struct kunit *test)
{
	struct fx_chip *chip = board(test, false)->chip;
	struct bench_wakeups *wakeups;

	load_animation(chip);
	FX_SET(chip, "animation/delay_ms", "1000");
	FX_SET(chip, "animation/play", "1");
	FX_EXPECT_READS(chip, "animation/engine", "kernel");
	KUNIT_EXPECT_TRUE(test, bench_timer_pending(test));

	/* The timer, then the worker. */
	wakeups = bench_watch_wakeups(test);
	fx_sleep_ms(10500);
	KUNIT_EXPECT_EQ(test, bench_count_wakeups(wakeups), 2 * 10);
}

static struct kunit_case cases[] = {
	FX_EVERY_CHIP(none_while_dark),
	FX_EVERY_CHIP(none_while_lit),
	FX_EVERY_CHIP(none_once_the_players_have_finished),
	KUNIT_CASE_PARAM(none_while_the_chip_plays_an_animation_or_blinks, fx_player_chips),
	KUNIT_CASE_PARAM(none_while_the_chip_breathes, fx_breath_chips),
	FX_EVERY_CHIP(the_kernel_wakes_once_a_frame),
	{}
};

FX_SUITE("issi-wakeups", cases);

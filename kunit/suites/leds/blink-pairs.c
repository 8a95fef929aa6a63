// SPDX-License-Identifier: GPL-2.0-only
/* Two LEDs of a chip that ask for the same blink: one period, and in step if they begin so. */
#include "../../fixture/fixture.h"

#define SAMPLE_MS	2
/* A sample, and an update of the other LED that is still on the bus */
#define SLACK_MS	(SAMPLE_MS + 4)
#define CYCLES		40
/* No chip has these times. */
#define ON_MS		100
#define OFF_MS		300
#define CYCLE_MS	(ON_MS + OFF_MS)

/* The kernel plays alike on all chips. These have a latch, SPI, a blink of their own, and pages. */
FX_THESE_CHIPS(some, BIT(FX_3209) | BIT(FX_3189) | BIT(FX_3731) | BIT(FX_3738))

static struct fx_chip *pair_up(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);

	fx_led(chip, 1);
	fx_led(chip, 2);
	fx_up(test);
	return chip;
}

static void set_times(struct fx_led *led, unsigned int on_ms, unsigned int off_ms)
{
	FX_SET(led, "delay_on", "%u", on_ms);
	FX_SET(led, "delay_off", "%u", off_ms);
}

/* Returns when the blink began. */
static ktime_t blink(struct fx_led *led, unsigned int on_ms, unsigned int off_ms)
{
	FX_SET(led, "trigger", "timer");
	set_times(led, on_ms, off_ms);
	return ktime_get();
}

static void stop_both(struct fx_chip *chip)
{
	FX_SET(chip->led[1], "trigger", "none");
	FX_SET(chip->led[2], "trigger", "none");
}

/* Waits until an output comes on, and returns that time. */
static ktime_t next_flash(struct fx_chip *chip, unsigned int output)
{
	bool was_dark = false;

	for (unsigned int ms = 0; ms < 5000; ms += SAMPLE_MS) {
		bool lit = fx_duty(chip, output);

		if (lit && was_dark)
			return ktime_get();
		was_dark = !lit;
		fx_sleep_ms(SAMPLE_MS);
	}

	KUNIT_FAIL_AND_ABORT(chip->test, "output %u does not blink", output);
	return 0;
}

static int period_ms(struct fx_chip *chip, unsigned int output)
{
	ktime_t first = next_flash(chip, output);

	return ktime_ms_delta(next_flash(chip, output), first);
}

static void expect_lag(struct fx_chip *chip, int lag_ms, int cycle_ms)
{
	ktime_t first = next_flash(chip, 1);
	int seen_ms = ktime_ms_delta(next_flash(chip, 2), first);
	int error_ms = abs((seen_ms - lag_ms + cycle_ms + cycle_ms / 2) % cycle_ms - cycle_ms / 2);

	KUNIT_EXPECT_LE_MSG(chip->test, error_ms, SLACK_MS,
			    "the second LED is %d ms behind, not %d", seen_ms % cycle_ms, lag_ms);
}

static void expect_one_period(struct fx_chip *chip, int asked_ms)
{
	int first_ms, second_ms;

	fx_sleep_ms(2 * asked_ms);
	first_ms = period_ms(chip, 1);
	second_ms = period_ms(chip, 2);
	if (abs(first_ms - second_ms) > SLACK_MS ||
	    abs(first_ms - asked_ms) > asked_ms / 10 + SLACK_MS)
		KUNIT_FAIL(chip->test, "periods of %d and %d ms for %d", first_ms, second_ms,
			   asked_ms);
	stop_both(chip);
}

/* The chip has one rate, so who gets it depends on the order of the writes. */
static void the_period_does_not_depend_on_who_plays(struct kunit *test)
{
	static const unsigned int times_ms[] = { 1000, 500, 250, 200 };
	struct fx_chip *chip = pair_up(test);

	for (unsigned int i = 0; i < ARRAY_SIZE(times_ms); i++) {
		unsigned int ms = times_ms[i];

		blink(chip->led[1], ms, ms);
		blink(chip->led[2], ms, ms);
		expect_one_period(chip, 2 * ms);

		FX_SET(chip->led[2], "trigger", "timer");
		blink(chip->led[1], ms, ms);
		set_times(chip->led[2], ms, ms);
		expect_one_period(chip, 2 * ms);

		blink(chip->led[2], 135, 135);
		blink(chip->led[1], ms, ms);
		fx_sleep_ms(ms);
		set_times(chip->led[2], ms, ms);
		expect_one_period(chip, 2 * ms);
	}
}

/* The second LED has its trigger already, since setting one takes a while. */
static void begin_apart(struct fx_chip *chip, unsigned int gap_ms, unsigned int on_ms,
			unsigned int off_ms)
{
	FX_SET(chip->led[2], "trigger", "timer");
	fx_sleep_until(blink(chip->led[1], on_ms, off_ms), gap_ms);
	set_times(chip->led[2], on_ms, off_ms);
	fx_sleep_ms(on_ms + off_ms);
}

static void expect_lag_for_good(struct fx_chip *chip, int lag_ms, int cycle_ms)
{
	expect_lag(chip, lag_ms, cycle_ms);
	fx_sleep_ms(CYCLES * cycle_ms);
	expect_lag(chip, lag_ms, cycle_ms);
	stop_both(chip);
}

static void within_a_tenth_of_a_cycle_they_are_in_step(struct kunit *test)
{
	struct fx_chip *chip = pair_up(test);

	begin_apart(chip, CYCLE_MS / 10 - 4, ON_MS, OFF_MS);
	expect_lag_for_good(chip, 0, CYCLE_MS);
}

static void further_apart_they_keep_their_distance(struct kunit *test)
{
	static const unsigned int gaps_ms[] = { CYCLE_MS / 10 + 4, CYCLE_MS / 2 };
	struct fx_chip *chip = pair_up(test);

	for (unsigned int i = 0; i < ARRAY_SIZE(gaps_ms); i++) {
		begin_apart(chip, gaps_ms[i], ON_MS, OFF_MS);
		expect_lag_for_good(chip, gaps_ms[i], CYCLE_MS);
	}
}

/* As a script does it, with the trigger's default times in between */
static void one_after_the_other_they_are_in_step(struct kunit *test)
{
	struct fx_chip *chip = pair_up(test);

	blink(chip->led[1], 1000, 500);
	fx_sleep_ms(50);
	blink(chip->led[2], 1000, 500);
	expect_lag_for_good(chip, 0, 1500);
}

static void a_chips_own_clock_keeps_them_in_step(struct kunit *test)
{
	struct fx_chip *chip = pair_up(test);

	begin_apart(chip, 540, 540, 540);
	expect_lag_for_good(chip, 0, 1080);
}

static void a_new_brightness_keeps_the_step(struct kunit *test)
{
	struct fx_chip *chip = pair_up(test);

	begin_apart(chip, 10, ON_MS, OFF_MS);
	fx_sleep_ms(CYCLE_MS / 2);
	FX_SET(chip->led[2], "brightness", "1");
	expect_lag_for_good(chip, 0, CYCLE_MS);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(the_period_does_not_depend_on_who_plays, fx_player_chips),
	KUNIT_CASE_PARAM(within_a_tenth_of_a_cycle_they_are_in_step, some_chips),
	KUNIT_CASE_PARAM(further_apart_they_keep_their_distance, some_chips),
	KUNIT_CASE_PARAM(one_after_the_other_they_are_in_step, some_chips),
	KUNIT_CASE_PARAM(a_chips_own_clock_keeps_them_in_step, fx_player_chips),
	KUNIT_CASE_PARAM(a_new_brightness_keeps_the_step, some_chips),
	{}
};

FX_SUITE("issi-blink-pairs", cases);

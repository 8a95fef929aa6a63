// SPDX-License-Identifier: GPL-2.0-only
/* When the kernel stops playing the breath or blink of a retained LED, that rests at its peak. */
#include "../waveform.h"

#define PEAK	100

enum { BLINKS = 1, BREATHES, NOT_RETAINED = 7 };

/* Comes back when both retained LEDs are at their darkest. @peaks gets their light at the top. */
static struct fx_chip *start_moving(struct kunit *test, const char *retain, u16 *peaks)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	unsigned int peak = min_t(unsigned int, PEAK, chip->facts->max_brightness);

	fx_dts(fx_led(chip, BLINKS)->node, "%s;", retain);
	fx_dts(fx_led(chip, BREATHES)->node, "%s;", retain);
	fx_led(chip, NOT_RETAINED);
	fx_up(test);

	FX_SET(chip->led[NOT_RETAINED], "trigger", "timer");
	FX_SET(chip->led[BLINKS], "brightness", "%u", peak);
	FX_SET(chip->led[BLINKS], "trigger", "timer");
	FX_SET(chip->led[BLINKS], "delay_on", "100");
	FX_SET(chip->led[BLINKS], "delay_off", "900");
	peaks[BLINKS] = fx_brightness_duty(chip->facts, BLINKS, peak);
	fx_sleep_ms(300);

	/* No chip's engine has a peak below full. */
	if (chip->facts->features & FX_DIMMABLE) {
		FX_SET(chip->led[BREATHES], "brightness", "%u", peak);
		FX_SET(chip->led[BREATHES], "trigger", "breath");
		peaks[BREATHES] = peaks[BLINKS];
	}

	fx_sleep_ms(60);
	KUNIT_ASSERT_EQ(test, fx_duty(chip, BLINKS), 0);
	KUNIT_ASSERT_LT(test, fx_duty(chip, BREATHES), PEAK / 10);
	return chip;
}

static void expect_rest(struct fx_chip *chip, const u16 *peaks)
{
	FX_EXPECT_LIGHT(chip, peaks);
	KUNIT_EXPECT_EQ(chip->test, bytes_in(chip, 10700), 0);
	FX_EXPECT_LIGHT(chip, peaks);
}

static void in_suspend_and_then_goes_on(struct kunit *test)
{
	u16 peaks[ISSI_EMU_MAX_OUTPUTS] = {};
	struct fx_chip *chip = start_moving(test, "retain-state-suspended", peaks);

	KUNIT_ASSERT_EQ(test, fx_suspend(test), 0);
	expect_rest(chip, peaks);

	fx_resume(test);
	fx_sleep_ms(3000);
	issi_emu_reset_history(chip->emu);
	fx_sleep_ms(3000);
	for (unsigned int output = BLINKS; output <= BREATHES; output++) {
		struct issi_emu_history history = issi_emu_history(chip->emu, output);

		KUNIT_EXPECT_EQ(test, history.min_duty, 0);
		KUNIT_EXPECT_GE(test, history.max_duty, peaks[output] * 9 / 10);
	}
}

static void at_shutdown(struct kunit *test)
{
	u16 peaks[ISSI_EMU_MAX_OUTPUTS] = {};
	struct fx_chip *chip = start_moving(test, "retain-state-shutdown", peaks);

	fx_shutdown(chip);
	expect_rest(chip, peaks);
}

static void but_not_once_it_has_ended_dark(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_led *breather = fx_led(chip, BREATHES), *blinker = fx_led(chip, BLINKS);

	fx_dts(breather->node, "retain-state-suspended;");
	fx_dts(blinker->node, "retain-state-suspended;");
	fx_up(test);
	breathe(breather, (struct breath){ .ms = { 50, 0, 50, 50 }, .loops = 1 });
	FX_SET(blinker, "trigger", "timer");
	FX_SET(blinker, "delay_on", "0");
	fx_sleep_ms(500);

	KUNIT_ASSERT_EQ(test, fx_suspend(test), 0);
	FX_EXPECT_DARK(chip);
	fx_resume(test);
}

static struct kunit_case cases[] = {
	FX_SLOW_CASE(in_suspend_and_then_goes_on),
	FX_SLOW_CASE(at_shutdown),
	KUNIT_CASE_PARAM(but_not_once_it_has_ended_dark, fx_slow_dimmable_chips),
	{}
};

FX_SUITE("issi-resting-peak", cases);

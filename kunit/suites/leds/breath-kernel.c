// SPDX-License-Identifier: GPL-2.0-only
/* Breaths that the kernel plays: their curve, their pace and their cost. */
#include <linux/module.h>

#include "../waveform.h"

#define MANY	16

/* The 3189 has no bursts, and the 3730 no breaths. */
FX_THESE_CHIPS(burst, ~(BIT(FX_3189) | BIT(FX_3730)))

/* No chip has these steps. */
static const struct breath odd_breath = { .ms = { 700, 100, 700, 100 } };

static void ramps_follow_the_gamma_curve(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	const unsigned int step_ms = 160, ramp_ms = GAMMA_LAST_STEP * step_ms;
	struct fx_led *led = lone_led(test, facts);
	struct breather breather = breathe(led, (struct breath){ .ms = { ramp_ms, 0, ramp_ms } });
	int scale = facts->duty_max / U8_MAX;

	for (int i = 0; i <= 2 * GAMMA_LAST_STEP; i++) {
		int level = scale * gamma_step(GAMMA_LAST_STEP - abs(i - GAMMA_LAST_STEP));

		fx_sleep_until(breather.start, i * step_ms + KERNEL_STEP_MS / 2);
		KUNIT_ASSERT_LE_MSG(test, abs((int)fx_duty(led->chip, led->output[0]) - level),
				    scale, "step %d", i);
	}
}

static void fifty_steps_a_second(struct kunit *test)
{
	struct fx_led *led = lone_led(test, test->param_value);
	struct breather breather = breathe(led, (struct breath){ .ms = { 2500, 0, 2500 } });
	unsigned int steps = 0, before;

	fx_sleep_until(breather.start, 1400);
	before = fx_duty(led->chip, led->output[0]);
	for (unsigned int ms = 1405; ms <= 2400; ms += 5) {
		unsigned int duty;

		fx_sleep_until(breather.start, ms);
		duty = fx_duty(led->chip, led->output[0]);
		steps += duty != before;
		before = duty;
	}

	KUNIT_EXPECT_EQ(test, steps, 50);
}

static void flat_phases_cost_nothing(struct kunit *test)
{
	const struct breath breath = { .ms = { 100, 3000, 100, 3000 }, .delay_ms = 3000 };
	struct breather breather = breathe(lone_led(test, test->param_value), breath);

	for (unsigned int i = 0; i < 3; i++) {
		fx_sleep_until(breather.start, i * 3100 + 50);
		KUNIT_EXPECT_EQ(test, bytes_in(breather.led->chip, 2900), 0);
		follow(&breather, 1, 190);
	}
}

static void does_not_drift(struct kunit *test)
{
	const struct breath breath = { .ms = { 33, 101, 47, 90 } };
	struct breather breather = breathe(lone_led(test, test->param_value), breath);

	fx_sleep_ms(50 * period_ms(&breath));
	follow_period(&breather, 1);
}

/* They start at different moments, yet go out on one tick. */
static void many_leds_share_bursts(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	const unsigned int ticks = 1000 / KERNEL_STEP_MS + 1;
	const unsigned int bytes_an_output = (facts->rgb_bytes - facts->led_bytes) / 2;
	struct breather *breathers = kunit_kcalloc(test, MANY, sizeof(*breathers), GFP_KERNEL);
	struct fx_chip *chip = fx_chip(test, facts);
	struct issi_emu_traffic traffic;

	KUNIT_ASSERT_NOT_NULL(test, breathers);
	for (unsigned int i = 0; i < MANY; i++)
		fx_led(chip, facts->first + i);
	fx_up(test);

	for (unsigned int i = 0; i < MANY; i++) {
		breathers[i] = breathe(chip->led[facts->first + i],
				       (struct breath){ .ms = { 2500, 0, 2500 } });
		fx_sleep_ms(3);
	}

	fx_sleep_until(breathers[0].start, 1400);
	issi_emu_reset_traffic(chip->emu);
	follow(breathers, MANY, 1000);
	traffic = issi_emu_traffic(chip->emu);
	KUNIT_EXPECT_LE(test, traffic.transactions, ticks * (facts->model == FX_3209 ? 1 : 4));
	KUNIT_EXPECT_LE(test, traffic.bytes, ticks * (MANY * bytes_an_output + 2 + 9));
}

static void each_led_keeps_its_own_time(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct fx_chip *chip = fx_chip(test, facts);
	struct breather breathers[3];

	for (unsigned int i = 0; i < ARRAY_SIZE(breathers); i++)
		fx_led(chip, facts->first + i);
	fx_up(test);

	for (unsigned int i = 0; i < ARRAY_SIZE(breathers); i++) {
		struct breath breath = odd_breath;

		breath.ms[HOLD] += 450 * i;
		breath.loops = i;
		breathers[i] = breathe(chip->led[facts->first + i], breath);
		follow(breathers, i + 1, 333);
	}

	follow(breathers, ARRAY_SIZE(breathers), 5000);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(ramps_follow_the_gamma_curve, fx_dimmable_chips),
	KUNIT_CASE_PARAM(fifty_steps_a_second, fx_dimmable_chips),
	KUNIT_CASE_PARAM(flat_phases_cost_nothing, fx_dimmable_chips),
	KUNIT_CASE_PARAM(does_not_drift, fx_dimmable_chips),
	KUNIT_CASE_PARAM(many_leds_share_bursts, burst_chips),
	KUNIT_CASE_PARAM(each_led_keeps_its_own_time, fx_dimmable_chips),
	{}
};

FX_SUITE("issi-breath-kernel", cases);

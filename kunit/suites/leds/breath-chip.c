// SPDX-License-Identifier: GPL-2.0-only
/* The chips' breath engines: when they are used, and how they are shared. */
#include <linux/module.h>
#include <linux/prandom.h>

#include "../waveform.h"

#define ENGINES		3
#define LEDS		10
#define DAY_MS		86400000
#define RANDOM_STEPS	60

FX_THESE_CHIPS(the_3733b, BIT(FX_3733B))

static struct fx_chip *chip_with_leds(struct kunit *test, const struct fx_facts *facts, bool intb)
{
	struct fx_chip *chip = fx_chip(test, facts);

	for (unsigned int output = 0; output < LEDS; output++)
		fx_led(chip, output);
	if (intb)
		fx_wire_intb(chip);
	fx_up(test);
	return chip;
}

/* Each @n gives another timing that the chip can play. */
static struct breath nth_breath(struct fx_chip *chip, unsigned int n)
{
	struct breath breath = plain_breath(chip->facts);

	breath.ms[n % 2 ? HOLD : OFF] <<= (n + 1) / 2;
	return breath;
}

static void endless_breath_costs_nothing(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct breather breather = breathe(lone_led(test, facts), plain_breath(facts));

	EXPECT_ENGINE(breather, "chip");
	KUNIT_EXPECT_EQ(test, bytes_in(breather.led->chip, 60000), 0);
	follow_period(&breather, 1);
}

static void finite_breath_costs_nothing_until_its_end(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct breath breath = plain_breath(facts);
	struct breather breather;

	breath.loops = 300;
	breather = breathe(lone_led(test, facts), breath);
	EXPECT_ENGINE(breather, "chip");
	KUNIT_EXPECT_EQ(test, bytes_in(breather.led->chip, length_ms(&breath) - 1000), 0);
	FX_EXPECT_READS(breather.led, "state", "running");
	follow(&breather, 1, 2000);
	FX_EXPECT_READS(breather.led, "state", "finished");
}

static void every_output_can_use_the_chip(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct fx_chip *chip = fx_chip(test, facts);
	u16 light[ISSI_EMU_MAX_OUTPUTS] = {};

	fx_all_leds(chip);
	fx_up(test);
	fx_for_each_output(output, facts) {
		if (!fx_dimmable(facts, output))
			continue;

		FX_SET(chip->led[output], "trigger", "breath");
		FX_SET(chip->led[output], "hold_ms", "%u", 4 * unit_ms(facts));
		fx_sleep_ms(1200);
		KUNIT_EXPECT_TRUE(test, chip_drives(chip->led[output]));
		light[output] = facts->duty_max;
		FX_EXPECT_LIGHT(chip, light);
		light[output] = 0;
		FX_SET(chip->led[output], "trigger", "none");
	}
}

static void every_step_of_every_phase(struct kunit *test)
{
	static const unsigned int steps[PHASES] = { 8, 8, 8, 10 };
	const struct fx_facts *facts = test->param_value;
	struct fx_led *led = lone_led(test, facts);

	for (unsigned int step = 0; step < steps[OFF]; step++) {
		struct breather breather;
		struct breath breath = {};

		for (enum phase phase = RISE; phase < PHASES; phase++)
			breath.ms[phase] = unit_ms(facts) << (step + 3 * phase) % steps[phase];
		if (facts->model == FX_3189)
			breath.delay_ms = unit_ms(facts) << step;

		breather = breathe(led, breath);
		EXPECT_ENGINE(breather, "chip");
		for (enum phase phase = RISE; phase < 2 * PHASES; phase++) {
			fx_sleep_until(breather.start, breath.delay_ms +
				       phase / PHASES * period_ms(&breath) +
				       phases_ms(&breath, phase % PHASES) +
				       breath.ms[phase % PHASES] / 2);
			KUNIT_ASSERT_TRUE_MSG(test, breather_is_right(&breather, 0),
					      "step %u", step);
		}
	}
}

static void times_must_be_within_a_tenth_of_a_step(struct kunit *test)
{
	static const char * const files[PHASES] = { "rise_ms", "hold_ms", "fall_ms", "off_ms" };
	static const struct {
		unsigned int percent;
		const char *engine;
	} tries[] = { { 88, "kernel" }, { 92, "chip" }, { 113, "kernel" }, { 109, "chip" } };
	const struct fx_facts *facts = test->param_value;
	struct breather breather = breathe(lone_led(test, facts), plain_breath(facts));

	for (enum phase phase = RISE; phase < PHASES; phase++) {
		for (unsigned int i = 0; i < ARRAY_SIZE(tries); i++) {
			unsigned int ms = breather.breath.ms[phase] * tries[i].percent / 100;

			FX_SET(breather.led, files[phase], "%u", ms);
			breather.start = ktime_get();
			KUNIT_EXPECT_EQ(test, fx_read_long(breather.led, files[phase]), ms);
			EXPECT_ENGINE(breather, tries[i].engine);
		}
	}

	/* The chip keeps to its steps. */
	follow(&breather, 1, 2 * period_ms(&breather.breath));
}

static void what_the_chip_lacks_goes_to_the_kernel(struct kunit *test)
{
	static const struct {
		const char *file, *value, *on_rest, *on_3189;
	} tries[] = {
		{ "rise_ms", "0", "kernel", "kernel" },
		{ "fall_ms", "0", "kernel", "kernel" },
		{ "hold_ms", "0", "chip", "chip" },
		{ "off_ms", "0", "chip", "chip" },
		{ "off_ms", "1", "kernel", "kernel" },
		{ "rise_ms", "33280", "kernel", "kernel" },
		{ "hold_ms", "33280", "kernel", "kernel" },
		{ "hold_ms", "53760", "kernel", "kernel" },
		{ "fall_ms", "53760", "kernel", "kernel" },
		{ "off_ms", "133120", "kernel", "kernel" },
		{ "off_ms", "215040", "kernel", "kernel" },
		{ "delay_ms", "520", "kernel", "chip" },
		{ "delay_ms", "420", "kernel", "kernel" },
		{ "loops", "4095", "chip", "chip" },
		{ "loops", "4096", "kernel", "chip" },
		{ "start_phase", "hold", "chip", "kernel" },
		{ "start_phase", "fall", "chip", "kernel" },
		{ "start_phase", "off", "chip", "chip" },
	};
	const struct fx_facts *facts = test->param_value;
	struct fx_led *led = lone_led(test, facts);

	for (unsigned int i = 0; i < ARRAY_SIZE(tries); i++) {
		const char *engine = facts->model == FX_3189 ? tries[i].on_3189 : tries[i].on_rest;

		FX_SET(led, "trigger", "none");
		FX_SET(led, "trigger", "breath");
		FX_SET(led, tries[i].file, "%s", tries[i].value);
		KUNIT_EXPECT_STREQ_MSG(test, fx_read(led, "engine"), engine,
				       "%s is %s", tries[i].file, tries[i].value);
	}
}

/* Both are held to the same waveform. A chip that is resynchronised leaves all to the kernel. */
static void chip_and_kernel_play_alike(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct fx_led *own = fx_led(fx_chip(test, facts), 1);
	struct fx_led *helped = fx_led(fx_chip(test, facts), 1);
	struct breath breath = plain_breath(facts);
	struct breather pair[2];

	fx_up(test);
	FX_SET(helped->chip, "resync_interval_ms", "%u", DAY_MS);

	for (unsigned int i = 0; i < 4; i++) {
		breath.loops = 2;
		breath.ends_on = i % 2;
		breath.start_phase = i / 2 ? OFF : RISE;
		pair[0] = breathe(own, breath);
		pair[1] = breathe(helped, breath);
		EXPECT_ENGINE(pair[0], "chip");
		EXPECT_ENGINE(pair[1], "kernel");
		follow(pair, ARRAY_SIZE(pair), length_ms(&breath) + 200);
		FX_EXPECT_READS(own, "state", "finished");
		FX_EXPECT_READS(helped, "state", "finished");
	}
}

static void dimming_hands_over_without_a_jump(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct fx_led *led = lone_led(test, facts);
	struct breather breather = breathe(led, plain_breath(facts));

	follow(&breather, 1, phases_ms(&breather.breath, FALL) + unit_ms(facts));
	FX_SET(led, "brightness", "200");
	breather.peak[0] = fx_brightness_duty(facts, 0, 200);
	follow_period(&breather, 1);
	EXPECT_ENGINE(breather, "kernel");

	FX_SET(led, "brightness", "%u", facts->max_brightness);
	EXPECT_ENGINE(breather, "chip");
	KUNIT_EXPECT_EQ(test, bytes_in(led->chip, 10000), 0);
}

/* The 3189 can start only at a rise; the others at any phase. */
static void resync_goes_on_from_the_nearest_start(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct fx_led *led = lone_led(test, facts);
	struct breath breath = plain_breath(facts);

	breath.loops = 2;
	for (enum phase phase = RISE; phase < PHASES; phase++) {
		struct breather breather = breathe(led, breath);
		unsigned int from_ms = phases_ms(&breath, phase);

		fx_sleep_until(breather.start, from_ms + 60);
		FX_SET(led->chip, "resync", "1");
		if (facts->model == FX_3189)
			from_ms = phase == OFF ? period_ms(&breath) : 0;
		breather.start = ktime_sub_ms(ktime_get(), from_ms);
		follow_until(&breather, 1, length_ms(&breath) + 600);
		FX_EXPECT_READS(led, "state", "finished");
	}
}

static void pure_colour_changes_on_the_chip(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct fx_led *led = fx_rgb_led(fx_chip(test, facts), 0);
	struct breather breather;

	fx_up(test);
	FX_SET(led, "multi_intensity", "%u 0 0", facts->max_brightness);
	breather = breathe(led, plain_breath(facts));
	fx_sleep_ms(breather.breath.ms[RISE]);

	FX_SET(led, "multi_intensity", "0 0 %u", facts->max_brightness);
	breather.peak[0] = 0;
	breather.peak[1] = 0;
	follow_period(&breather, 1);
	FX_EXPECT_READS(led, "engine", "chip");
}

static void same_timing_shares_an_engine(struct kunit *test)
{
	struct fx_chip *chip = chip_with_leds(test, test->param_value, false);
	struct breather breathers[2 * ENGINES + 1];
	unsigned int last = ARRAY_SIZE(breathers) - 1;

	for (unsigned int i = 0; i < last; i++)
		breathers[i] = breathe(chip->led[i], nth_breath(chip, i % ENGINES));
	/* They are all still in their first rise, which the last start has rewound. */
	for (unsigned int i = 0; i < last; i++)
		breathers[i].start = ktime_get();
	for (unsigned int i = 0; i < last; i++)
		EXPECT_ENGINE(breathers[i], "chip");
	follow(breathers, last, 3000);
	KUNIT_EXPECT_EQ(test, bytes_in(chip, 10000), 0);

	breathers[last] = breathe(chip->led[last], nth_breath(chip, ENGINES));
	EXPECT_ENGINE(breathers[last], "kernel");
	follow_period(&breathers[last], 1);

	/* An engine is free once its last LED has left. */
	FX_SET(chip->led[0], "trigger", "none");
	FX_SET(chip->led[last], "loops", "0");
	EXPECT_ENGINE(breathers[last], "kernel");
	EXPECT_ENGINE(breathers[ENGINES], "chip");
	FX_SET(chip->led[ENGINES], "trigger", "none");
	FX_SET(chip->led[last], "loops", "0");
	breathers[last].start = ktime_get();
	EXPECT_ENGINE(breathers[last], "chip");
	follow_period(&breathers[last], 1);
}

static void leaving_an_engine_does_not_disturb_it(struct kunit *test)
{
	struct fx_chip *chip = chip_with_leds(test, test->param_value, false);
	struct breather stays;

	breathe(chip->led[0], nth_breath(chip, 0));
	breathe(chip->led[1], nth_breath(chip, 1));
	stays = breathe(chip->led[2], nth_breath(chip, 0));
	for (unsigned int output = 0; output < 2; output++) {
		follow(&stays, 1, 1000);
		FX_SET(chip->led[output], "trigger", "none");
	}

	FX_SET(chip->led[3], "brightness", "9");
	follow_period(&stays, 1);
	FX_EXPECT_BRIGHTNESS(chip, 3, 9);
}

static void finish_in_turn(struct kunit *test, bool intb)
{
	struct fx_chip *chip = chip_with_leds(test, test->param_value, intb);
	struct breath breath = plain_breath(chip->facts);
	struct breather breathers[ENGINES];

	for (unsigned int i = 0; i < ENGINES; i++) {
		breath.loops = i + 1;
		breath.ends_on = i == 1;
		breathers[i] = breathe(chip->led[i], breath);
	}
	for (unsigned int i = 0; i < ENGINES; i++)
		breathers[i].start = ktime_get();

	for (unsigned int done = 0; done < ENGINES; done++) {
		FX_EXPECT_READS(chip->led[done], "engine", "chip");
		follow_until(breathers, ENGINES,
			     length_ms(&breathers[done].breath) + 2 * SLACK_MS);
		for (unsigned int i = 0; i < ENGINES; i++)
			FX_EXPECT_READS(chip->led[i], "state", i <= done ? "finished" : "running");
	}

	/* Their engines are free again, and a new start does not wake them. */
	for (unsigned int i = 0; i < ENGINES; i++) {
		struct breather next = breathe(chip->led[5 + i], nth_breath(chip, i));

		EXPECT_ENGINE(next, "chip");
	}
	follow_period(breathers, ENGINES);
}

static void engines_finish_in_turn(struct kunit *test)
{
	finish_in_turn(test, false);
}

static void engines_finish_in_turn_with_intb(struct kunit *test)
{
	finish_in_turn(test, true);
}

/* Starting one engine restarts all three, so the others go back to where their phase began. */
static void newcomer_keeps_the_others_phase_and_loops(struct kunit *test)
{
	struct fx_chip *chip = chip_with_leds(test, test->param_value, true);
	struct breath breath = plain_breath(chip->facts);

	breath.loops = 2;
	for (unsigned int i = 0; i <= 2 * PHASES; i++) {
		/* What follows the last fall is left to the kernel, which needs no rewinding. */
		bool in_tail = i >= PHASES + OFF;
		unsigned int phase_ms = i / PHASES * period_ms(&breath) +
					phases_ms(&breath, i % PHASES);
		struct breather breather;

		breath.ends_on = in_tail;
		breather = breathe(chip->led[0], breath);
		fx_sleep_until(breather.start, phase_ms + 100);
		FX_SET(chip->led[1], "trigger", "breath");
		if (!in_tail)
			breather.start = ktime_sub_ms(ktime_get(), phase_ms);

		follow_until(&breather, 1, length_ms(&breath) - SLACK_MS);
		FX_EXPECT_READS(breather.led, "state", "running");
		follow_until(&breather, 1, length_ms(&breath) + SLACK_MS);
		FX_EXPECT_READS(breather.led, "state", "finished");
		follow(&breather, 1, 600);
		FX_SET(chip->led[1], "trigger", "none");
	}
}

static void late_newcomer_gets_all_its_loops(struct kunit *test)
{
	struct fx_chip *chip = chip_with_leds(test, test->param_value, false);
	struct breath breath = plain_breath(chip->facts);
	struct breather pair[2];

	breath.loops = 2;
	pair[0] = breathe(chip->led[0], breath);
	fx_sleep_until(pair[0].start, period_ms(&breath) + 100);
	pair[1] = breathe(chip->led[1], breath);
	pair[0].start = ktime_sub_ms(pair[1].start, period_ms(&breath));
	follow(pair, ARRAY_SIZE(pair), length_ms(&breath) + 100);
}

static void expect_steady(struct fx_chip *chip, unsigned int output, unsigned int duty)
{
	struct issi_emu_history history = issi_emu_history(chip->emu, output);

	KUNIT_EXPECT_EQ_MSG(chip->test, history.min_duty, duty, "output %u", output);
	KUNIT_EXPECT_EQ_MSG(chip->test, history.max_duty, duty, "output %u", output);
}

static void dark_neighbours_stay_dark(struct kunit *test)
{
	struct fx_chip *chip = chip_with_leds(test, test->param_value, false);
	struct breather breather;

	FX_SET(chip->led[8], "brightness", "50");
	fx_settle(chip);
	issi_emu_reset_history(chip->emu);

	breather = breathe(chip->led[1], plain_breath(chip->facts));
	EXPECT_ENGINE(breather, "chip");
	follow_period(&breather, 1);
	FX_SET(chip->led[1], "trigger", "none");
	fx_settle(chip);

	expect_steady(chip, 8, fx_brightness_duty(chip->facts, 8, 50));
	for (unsigned int output = 0; output < LEDS; output++)
		if (output != 1 && output != 8)
			expect_steady(chip, output, 0);
}

static void lit_neighbour_keeps_the_group_from_the_chip(struct kunit *test)
{
	struct fx_chip *chip = chip_with_leds(test, &fx_facts[FX_3189], false);
	struct breather breather;

	FX_SET(chip->led[9], "brightness", "50");
	fx_settle(chip);
	issi_emu_reset_history(chip->emu);

	breather = breathe(chip->led[7], plain_breath(chip->facts));
	EXPECT_ENGINE(breather, "kernel");
	follow_period(&breather, 1);
	expect_steady(chip, 8, 0);
	expect_steady(chip, 9, 50);
}

static void neighbour_lights_during_a_breath(struct kunit *test)
{
	struct fx_chip *chip = chip_with_leds(test, &fx_facts[FX_3189], false);
	struct breather breather = breathe(chip->led[0], plain_breath(chip->facts));

	fx_sleep_until(breather.start, breather.breath.ms[RISE] + 40);
	issi_emu_reset_history(chip->emu);
	FX_SET(chip->led[2], "brightness", "50");
	EXPECT_ENGINE(breather, "kernel");

	expect_steady(chip, 0, U8_MAX);
	expect_steady(chip, 1, 0);
	KUNIT_EXPECT_EQ(test, issi_emu_history(chip->emu, 2).max_duty, 50);
	follow_period(&breather, 1);
	FX_EXPECT_DUTY(chip, 2, 50);
}

static void pixel_lights_during_a_breath(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_led *led = fx_led(chip, 2);
	const u8 picture[] = { 10, 20 };
	struct breather breather;

	fx_display(chip, ARRAY_SIZE(picture), 1);
	fx_up(test);
	breather = breathe(led, plain_breath(chip->facts));
	follow(&breather, 1, 300);

	KUNIT_ASSERT_EQ(test, fx_write_bin(chip, "display/frame", picture, sizeof(picture)),
			sizeof(picture));
	issi_emu_reset_history(chip->emu);
	follow_period(&breather, 1);
	for (unsigned int i = 0; i < ARRAY_SIZE(picture); i++)
		expect_steady(chip, i, fx_pixel_duty(chip->facts, i, picture[i]));
}

static void six_outputs_have_times_of_their_own(struct kunit *test)
{
	struct fx_chip *chip = chip_with_leds(test, &fx_facts[FX_3189], false);
	static const unsigned int outputs[] = { 0, 1, 2, 7, 8, 9 };
	struct breather breathers[ARRAY_SIZE(outputs)];

	for (unsigned int i = 0; i < ARRAY_SIZE(outputs); i++) {
		struct breath breath = nth_breath(chip, i);

		breath.ms[RISE] = 1040;
		breath.loops = i % 3;
		breathers[i] = breathe(chip->led[outputs[i]], breath);
	}

	for (unsigned int i = 0; i < ARRAY_SIZE(outputs); i++)
		EXPECT_ENGINE(breathers[i], "chip");
	follow(breathers, ARRAY_SIZE(breathers), 6000);
}

/* The update register would restart the first, whichever group the second is in. */
static void late_newcomer_does_not_restart_the_others(struct kunit *test)
{
	struct fx_chip *chip = chip_with_leds(test, &fx_facts[FX_3189], false);
	static const unsigned int outputs[] = { 0, 7, 1 };
	struct breather breathers[ARRAY_SIZE(outputs)];

	for (unsigned int i = 0; i < ARRAY_SIZE(outputs); i++) {
		breathers[i] = breathe(chip->led[outputs[i]], nth_breath(chip, i));
		follow(breathers, i + 1, 1700);
	}
}

static void led_across_both_groups(struct kunit *test)
{
	static const unsigned int outputs[] = { 2, 7 };
	struct fx_chip *chip = fx_chip(test, &fx_facts[FX_3189]);
	struct fx_led *across = fx_multi_led(chip, outputs, ARRAY_SIZE(outputs));
	struct breather pair[2];

	fx_all_leds(chip);
	fx_up(test);
	pair[0] = breathe(across, plain_breath(chip->facts));
	pair[1] = breathe(chip->led[0], plain_breath(chip->facts));
	EXPECT_ENGINE(pair[0], "chip");
	EXPECT_ENGINE(pair[1], "chip");

	/* It loses the second group, and so stands in the way in the first. */
	FX_SET(chip->led[9], "brightness", "1");
	EXPECT_ENGINE(pair[0], "kernel");
	EXPECT_ENGINE(pair[1], "kernel");
	follow_period(pair, ARRAY_SIZE(pair));
}

/* What a breath does to its own LED is tested above. Here only the others matter, and the end. */
static void change_at_random(struct breather *breather, u32 dice)
{
	struct fx_led *led = breather->led;
	struct breath breath = nth_breath(led->chip, dice / 4 % 5);

	if (dice % 4 == 0) {
		FX_SET(led, "trigger", "none");
		FX_SET(led, "brightness", "%u", dice & BIT(10) ? 0 : dice >> 24);
		breather->start = 0;
		return;
	}

	if (!breather->start)
		FX_SET(led, "brightness", "%u", dice & GENMASK(12, 10) ? 0 : 99);
	breath.loops = dice >> 13 & 1 ? 1 + (dice >> 14 & 1) : 0;
	breath.ends_on = dice >> 15 & 1;
	breath.start_phase = dice >> 16 & 1 ? dice >> 17 & 3 : RISE;
	*breather = breathe(led, breath);
}

static void check_at_rest(struct breather *breather)
{
	struct fx_led *led = breather->led;
	unsigned int brightness = fx_read_long(led, "brightness");
	struct fx_chip *chip = led->chip;

	if (breather->start && !breather->breath.ends_on)
		brightness = 0;
	expect_steady(chip, led->output[0], fx_brightness_duty(chip->facts, led->output[0],
							       brightness));
}

static void random_breaths_leave_resting_leds_alone(struct kunit *test)
{
	static const unsigned int outputs[] = { 0, 1, 2, 7, 8, 9 };
	struct fx_chip *chip = chip_with_leds(test, test->param_value, false);
	struct breather all[ARRAY_SIZE(outputs)] = {};
	bool resting[ARRAY_SIZE(outputs)];
	struct rnd_state random;

	prandom_seed_state(&random, 4);
	for (unsigned int i = 0; i < ARRAY_SIZE(all); i++)
		all[i].led = chip->led[outputs[i]];

	for (unsigned int step = 0; step < RANDOM_STEPS; step++) {
		unsigned int chosen = prandom_u32_state(&random) % ARRAY_SIZE(all);

		for (unsigned int i = 0; i < ARRAY_SIZE(all); i++)
			resting[i] = !all[i].start ||
				     !strcmp(fx_read(all[i].led, "state"), "finished");
		fx_sleep_ms(5);
		issi_emu_reset_history(chip->emu);

		change_at_random(&all[chosen], prandom_u32_state(&random));
		fx_sleep_ms(10 << prandom_u32_state(&random) % 8);
		for (unsigned int i = 0; i < ARRAY_SIZE(all); i++)
			if (resting[i] && i != chosen)
				check_at_rest(&all[i]);
		FX_STOP_IF_FAILED(test, "step %u", step);
	}

	fx_sleep_ms(10000);
	for (unsigned int i = 0; i < ARRAY_SIZE(all); i++)
		if (all[i].start)
			FX_EXPECT_READS(all[i].led, "state",
					all[i].breath.loops ? "finished" : "running");
}

static void frequent_starts_do_not_stall_another_engine(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_led *slow = fx_led(chip, 0), *busy = fx_led(chip, 1);
	unsigned int highest = 0;

	fx_up(test);
	FX_SET(slow, "trigger", "breath");
	FX_SET(slow, "rise_ms", "3360");
	FX_SET(slow, "hold_ms", "1680");
	FX_SET(slow, "loops", "1");
	FX_SET(busy, "trigger", "breath");

	/* Its 5880 ms, and at most one rise repeated */
	for (unsigned int second = 0; second < 10; second++) {
		FX_SET(busy, "loops", "1");
		fx_sleep_ms(1000);
		highest = max(highest, fx_duty(chip, 0));
	}
	KUNIT_EXPECT_EQ(test, highest, chip->facts->duty_max);
	FX_EXPECT_READS(slow, "state", "finished");
}

/* In place of the last board. */
static struct fx_led *led_at_frequency(struct kunit *test, unsigned int hz)
{
	struct fx_led *led;

	fx_down(test);
	led = fx_led(fx_chip(test, test->param_value), 0);
	fx_dts(led->chip->node, "issi,pwm-frequency-hz = <%u>;", hz);
	fx_up(test);
	return led;
}

static void steps_follow_the_pwm_frequency(struct kunit *test)
{
	static const struct {
		unsigned int hz, step_ms;
	} paces[] = { { 26700, 70 }, { 8400, 210 }, { 4200, 420 }, { 2100, 840 }, { 1050, 1680 } };

	for (unsigned int i = 0; i < ARRAY_SIZE(paces); i++) {
		struct fx_led *led = led_at_frequency(test, paces[i].hz);
		unsigned int step = paces[i].step_ms;
		struct breath breath = { .ms = { step, 2 * step, 2 * step, step }, .loops = 2 };
		struct breather breather = breathe(led, breath);

		EXPECT_ENGINE(breather, "chip");
		follow_until(&breather, 1, length_ms(&breath) - SLACK_MS);
		FX_EXPECT_READS(led, "state", "running");
		follow_until(&breather, 1, length_ms(&breath) + 2 * SLACK_MS);
		FX_EXPECT_READS(led, "state", "finished");

		/* The longest ramp, and the first one beyond each end of the range */
		FX_SET(led, "rise_ms", "%u", 128 * step);
		EXPECT_ENGINE(breather, "chip");
		FX_SET(led, "rise_ms", "%u", 256 * step);
		EXPECT_ENGINE(breather, "kernel");
		FX_SET(led, "rise_ms", "%u", step / 2);
		EXPECT_ENGINE(breather, "kernel");
		FX_STOP_IF_FAILED(test, "at %u Hz", paces[i].hz);
	}
}

static void fastest_engine_needs_an_off_phase(struct kunit *test)
{
	struct breather breather = breathe(led_at_frequency(test, 26700),
					   (struct breath){ .ms = { 280, 0, 280, 0 } });

	EXPECT_ENGINE(breather, "kernel");
	follow_period(&breather, 1);
	FX_SET(breather.led, "off_ms", "70");
	EXPECT_ENGINE(breather, "chip");
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(endless_breath_costs_nothing, fx_breath_chips),
	KUNIT_CASE_PARAM(finite_breath_costs_nothing_until_its_end, fx_breath_chips),
	KUNIT_CASE_PARAM(every_output_can_use_the_chip, fx_breath_chips),
	KUNIT_CASE_PARAM(every_step_of_every_phase, fx_breath_chips),
	KUNIT_CASE_PARAM(times_must_be_within_a_tenth_of_a_step, fx_breath_chips),
	KUNIT_CASE_PARAM(what_the_chip_lacks_goes_to_the_kernel, fx_breath_chips),
	KUNIT_CASE_PARAM(chip_and_kernel_play_alike, fx_breath_chips),
	KUNIT_CASE_PARAM(dimming_hands_over_without_a_jump, fx_breath_chips),
	KUNIT_CASE_PARAM(resync_goes_on_from_the_nearest_start, fx_breath_chips),
	KUNIT_CASE_PARAM(pure_colour_changes_on_the_chip, fx_breath_chips),
	KUNIT_CASE_PARAM(dark_neighbours_stay_dark, fx_breath_chips),
	KUNIT_CASE_PARAM(pixel_lights_during_a_breath, fx_breath_chips),
	KUNIT_CASE_PARAM(random_breaths_leave_resting_leds_alone, fx_breath_chips),
	/* Three engines for all outputs */
	KUNIT_CASE_PARAM(same_timing_shares_an_engine, fx_shared_engines_chips),
	KUNIT_CASE_PARAM(leaving_an_engine_does_not_disturb_it, fx_shared_engines_chips),
	KUNIT_CASE_PARAM(engines_finish_in_turn, fx_shared_engines_chips),
	KUNIT_CASE_PARAM(engines_finish_in_turn_with_intb, fx_shared_engines_chips),
	KUNIT_CASE_PARAM(newcomer_keeps_the_others_phase_and_loops, fx_shared_engines_chips),
	KUNIT_CASE_PARAM(late_newcomer_gets_all_its_loops, fx_shared_engines_chips),
	KUNIT_CASE_PARAM(frequent_starts_do_not_stall_another_engine, fx_shared_engines_chips),
	KUNIT_CASE_PARAM(steps_follow_the_pwm_frequency, the_3733b_chips),
	KUNIT_CASE_PARAM(fastest_engine_needs_an_off_phase, the_3733b_chips),
	/* The 3189's two groups */
	KUNIT_CASE(lit_neighbour_keeps_the_group_from_the_chip),
	KUNIT_CASE(neighbour_lights_during_a_breath),
	KUNIT_CASE(six_outputs_have_times_of_their_own),
	KUNIT_CASE(late_newcomer_does_not_restart_the_others),
	KUNIT_CASE(led_across_both_groups),
	{}
};

FX_SUITE("issi-breath-chip", cases);

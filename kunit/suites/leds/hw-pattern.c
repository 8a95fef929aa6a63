// SPDX-License-Identifier: GPL-2.0-only
/* The pattern trigger's hw_pattern on the chips that have breath engines. */
#include <linux/module.h>

#include "../waveform.h"

/* Writes @breath as the four steps that begin at its start phase. */
static int write_pattern(struct fx_led *led, const char *file, const struct breath *breath)
{
	char text[80];
	int length = 0;

	for (unsigned int i = 0; i < PHASES; i++) {
		enum phase phase = (breath->start_phase + i) % PHASES;

		length += scnprintf(text + length, sizeof(text) - length, "%s%u %u", i ? " " : "",
				    phase == HOLD || phase == FALL ? led->cdev->max_brightness : 0,
				    breath->ms[phase]);
	}

	return fx_write(led, file, "%s\n", text);
}

static struct breather play(struct fx_led *led, struct breath breath)
{
	FX_SET(led, "trigger", "pattern");
	KUNIT_ASSERT_EQ(led->chip->test, write_pattern(led, "hw_pattern", &breath), 0);
	return breather_of(led, breath);
}

static bool can_start_at(const struct fx_facts *facts, enum phase phase)
{
	return facts->features & FX_SHARED_ENGINES || phase == RISE || phase == OFF;
}

static void exists_only_with_an_engine(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct fx_chip *chip = fx_chip(test, facts);

	for (unsigned int output = 1; output < 10; output++)
		fx_led(chip, output);
	fx_up(test);

	for (unsigned int output = 1; output < 10; output++) {
		FX_SET(chip->led[output], "trigger", "pattern");
		KUNIT_EXPECT_EQ(test, fx_exists(chip->led[output], "hw_pattern"),
				facts->features & FX_BREATH && fx_dimmable(facts, output));
	}
}

static void plays_for_ever_at_no_cost(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct fx_led *led = fx_rgb_led(fx_chip(test, facts), 0);
	struct breather breather;

	fx_up(test);
	breather = play(led, plain_breath(facts));
	follow_period(&breather, 1);
	KUNIT_EXPECT_EQ(test, bytes_in(led->chip, 60000), 0);
	follow_period(&breather, 1);

	FX_SET(led, "repeat", "-1");
	breather.start = ktime_get();
	fx_sleep_ms(60000);
	follow_period(&breather, 1);
}

static void every_rotation(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct fx_led *led = lone_led(test, facts);
	struct breath breath = plain_breath(facts);

	FX_SET(led, "trigger", "pattern");
	for (breath.start_phase = RISE; breath.start_phase < PHASES; breath.start_phase++) {
		int ret = write_pattern(led, "hw_pattern", &breath);
		struct breather breather = breather_of(led, breath);

		KUNIT_ASSERT_EQ(test, ret, can_start_at(facts, breath.start_phase) ? 0 : -EINVAL);
		if (!ret)
			follow_period(&breather, 1);
	}
}

/* The pattern trigger's own ramps are straight, and its timers coarse: compare dark with lit. */
static void means_what_pattern_means(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct fx_led *hard = fx_led(fx_chip(test, facts), 0);
	struct fx_led *soft = fx_led(fx_chip(test, facts), 0);
	unsigned int unit = unit_ms(facts), half = facts->duty_max / 2;
	struct breath breath = { .ms = { unit, 8 * unit, unit, 8 * unit } };

	fx_up(test);
	for (breath.start_phase = RISE; breath.start_phase < PHASES; breath.start_phase++) {
		unsigned int ms = 0;
		ktime_t start;

		if (!can_start_at(facts, breath.start_phase))
			continue;

		FX_SET(soft, "trigger", "pattern");
		FX_SET(soft, "repeat", "2");
		KUNIT_ASSERT_EQ(test, write_pattern(soft, "pattern", &breath), 0);
		play(hard, breath);
		FX_SET(hard, "repeat", "2");
		start = ktime_get();

		for (unsigned int i = 0; i < 4 * PHASES; i++) {
			enum phase phase = (breath.start_phase + i) % PHASES;

			fx_sleep_until(start, ms + breath.ms[phase] * 3 / 4);
			ms += breath.ms[phase];
			if (phase == HOLD || phase == OFF)
				KUNIT_EXPECT_EQ_MSG(test, fx_duty(hard->chip, 0) > half,
						    fx_duty(soft->chip, 0) > half,
						    "phase %u, step %u", breath.start_phase, i);
		}
	}
}

static void repeat_counts_whole_patterns(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct fx_led *led = lone_led(test, facts);
	struct breath breath = plain_breath(facts);
	struct breather breather;

	breath.loops = 3;
	FX_SET(led, "trigger", "pattern");
	FX_SET(led, "repeat", "%u", breath.loops);
	KUNIT_ASSERT_EQ(test, write_pattern(led, "hw_pattern", &breath), 0);
	breather = breather_of(led, breath);
	follow(&breather, 1, (breath.loops + 1) * period_ms(&breath));
}

static void refuses_what_the_chip_cannot_play(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	const unsigned int top = facts->max_brightness, u = unit_ms(facts), odd = u * 3 / 2;
	const unsigned int patterns[][8] = {
		{ 0, odd, top, u, top, u, 0, u },
		{ 0, u, top, odd, top, u, 0, u },
		{ 0, u, top, u, top, odd, 0, u },
		{ 0, u, top, u, top, u, 0, odd },
		{ 0, 0, top, u, top, u, 0, u },
		{ 0, u, top, u, top, u, 0, U32_MAX },
		{ 0, u, top - 1, u, top - 1, u, 0, u },
		{ 0, u, top, u, top - 1, u, 0, u },
		{ 1, u, top, u, top, u, 1, u },
		{ 0, u, top, u, 0, u, top, u },
		{ 0, u, top, u, top, u, top, u },
		{ 0, u, 0, u, 0, u, 0, u },
	};
	struct fx_led *led = lone_led(test, facts);

	FX_SET(led, "trigger", "pattern");
	for (unsigned int i = 0; i < ARRAY_SIZE(patterns); i++) {
		const unsigned int *p = patterns[i];

		KUNIT_EXPECT_EQ_MSG(test, fx_write(led, "hw_pattern", "%u %u %u %u %u %u %u %u",
						   p[0], p[1], p[2], p[3], p[4], p[5], p[6], p[7]),
				    -EINVAL, "pattern %u", i);
	}

	KUNIT_EXPECT_EQ(test, fx_write(led, "hw_pattern", "0 %u %u %u", u, top, u), -EINVAL);
	KUNIT_EXPECT_EQ(test, fx_write(led, "hw_pattern", "0 %u %u 0 %u %u 0 0 0 %u",
				       u, top, top, u, u), -EINVAL);
	fx_sleep_ms(1000);
	KUNIT_EXPECT_EQ(test, fx_first_ever_lit(led->chip), -1);

	FX_SET(led, "hw_pattern", "0 %u %u 0 %u %u 0 0", u * 109 / 100, top, top, u * 93 / 100);
	fx_settle(led->chip);
	KUNIT_EXPECT_TRUE(test, chip_drives(led));
}

static void refuses_a_peak_below_full_scale(struct kunit *test)
{
	struct fx_led *led = fx_led(fx_chip(test, test->param_value), 0);
	struct breath breath = plain_breath(test->param_value);

	fx_dts(led->node, "max-brightness = <100>;");
	fx_up(test);
	FX_SET(led, "trigger", "pattern");
	KUNIT_EXPECT_EQ(test, write_pattern(led, "hw_pattern", &breath), -EINVAL);
}

static void busy_when_no_engine_is_left(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct breath breath = plain_breath(chip->facts);
	struct breather breather;

	for (unsigned int output = 0; output < 5; output++)
		fx_led(chip, output);
	fx_up(test);

	FX_SET(chip->led[0], "trigger", "breath");
	play(chip->led[1], breath);
	breath.ms[HOLD] *= 2;
	play(chip->led[2], breath);
	play(chip->led[3], breath);

	breath.ms[HOLD] *= 2;
	FX_SET(chip->led[4], "trigger", "pattern");
	KUNIT_EXPECT_EQ(test, write_pattern(chip->led[4], "hw_pattern", &breath), -EBUSY);

	FX_SET(chip->led[1], "trigger", "none");
	breather = play(chip->led[4], breath);
	follow_period(&breather, 1);
}

static void busy_when_it_would_disturb_the_3189(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, &fx_facts[FX_3189]);
	struct breath breath = plain_breath(chip->facts);
	struct breather breather;

	fx_all_leds(chip);
	fx_up(test);

	FX_SET(chip->led[0], "brightness", "5");
	FX_SET(chip->led[1], "trigger", "pattern");
	KUNIT_EXPECT_EQ(test, write_pattern(chip->led[1], "hw_pattern", &breath), -EBUSY);
	FX_SET(chip->led[0], "brightness", "0");

	breather = play(chip->led[7], breath);
	follow(&breather, 1, 300);
	KUNIT_EXPECT_EQ(test, write_pattern(chip->led[1], "hw_pattern", &breath), -EBUSY);

	/* A pattern that loses its group goes on all the same. */
	FX_SET(chip->led[8], "brightness", "5");
	follow_period(&breather, 1);
	FX_EXPECT_DUTY(chip, 8, 5);
}

static void gives_way_to_whatever_comes_next(struct kunit *test)
{
	static const struct {
		const char *file, *text;
		unsigned int brightness;
	} ways[] = {
		{ "trigger", "none", 0 },
		{ "brightness", "0", 0 },
		{ "pattern", "33 5000 33 5000", 33 },
	};
	const struct fx_facts *facts = test->param_value;
	struct fx_led *led = lone_led(test, facts);

	for (unsigned int i = 0; i < ARRAY_SIZE(ways); i++) {
		struct breather breather = play(led, plain_breath(facts));

		follow(&breather, 1, breather.breath.ms[RISE]);
		FX_SET(led, ways[i].file, "%s", ways[i].text);
		fx_sleep_ms(100);
		FX_EXPECT_BRIGHTNESS(led->chip, 0, ways[i].brightness);
		KUNIT_EXPECT_FALSE(test, chip_drives(led));
	}
}

static void brightness_works_again_after_the_end(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct fx_led *led = lone_led(test, facts);
	struct breath breath = plain_breath(facts);

	FX_SET(led, "trigger", "pattern");
	FX_SET(led, "repeat", "1");
	KUNIT_ASSERT_EQ(test, write_pattern(led, "hw_pattern", &breath), 0);
	fx_sleep_ms(2 * period_ms(&breath));
	FX_EXPECT_READS(led, "brightness", "0");

	FX_SET(led, "brightness", "100");
	fx_settle(led->chip);
	FX_EXPECT_BRIGHTNESS(led->chip, led->output[0], 100);
}

static struct kunit_case cases[] = {
	FX_EVERY_CHIP(exists_only_with_an_engine),
	KUNIT_CASE_PARAM(plays_for_ever_at_no_cost, fx_breath_chips),
	KUNIT_CASE_PARAM(every_rotation, fx_breath_chips),
	KUNIT_CASE_PARAM(means_what_pattern_means, fx_breath_chips),
	KUNIT_CASE_PARAM(repeat_counts_whole_patterns, fx_breath_chips),
	KUNIT_CASE_PARAM(refuses_what_the_chip_cannot_play, fx_breath_chips),
	KUNIT_CASE_PARAM(refuses_a_peak_below_full_scale, fx_breath_chips),
	KUNIT_CASE_PARAM(busy_when_no_engine_is_left, fx_shared_engines_chips),
	KUNIT_CASE(busy_when_it_would_disturb_the_3189),
	KUNIT_CASE_PARAM(gives_way_to_whatever_comes_next, fx_breath_chips),
	KUNIT_CASE_PARAM(brightness_works_again_after_the_end, fx_breath_chips),
	{}
};

FX_SUITE("issi-hw-pattern", cases);

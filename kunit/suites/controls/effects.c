// SPDX-License-Identifier: GPL-2.0-only
/* The 3189's effects: scan, audio, and the modes of its two groups; and their limits. */
#include <linux/module.h>
#include <linux/prandom.h>

#include "../waveform.h"

#define FIRST_BAR	3
#define BAR_LENGTH	4
#define STEP_US		22000
#define BAR_UA		11000

/* The first output of each group. */
static const unsigned int groups[] = { 0, 7 };
static const char * const group_modes[] = { "effect/group1_mode", "effect/group2_mode" };
static const char * const group_gains[] = { "audio/group1_gain_db", "audio/group2_gain_db" };

/* Every output is lit: those of the groups at 100. */
static struct fx_chip *lit_3189(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, &fx_facts[FX_3189]);

	fx_all_leds(chip);
	fx_up(test);
	fx_for_each_output(output, chip->facts)
		FX_SET(chip->led[output], "brightness", "100");
	fx_settle(chip);
	return chip;
}

/* A bar over @length outputs grows and shrinks by one each step. */
static void expect_scan(struct fx_chip *chip, unsigned int first, int length, unsigned int step_us)
{
	for (unsigned int i = 0; fx_duty(chip, first) && i < 16 * length; i++)
		fx_sleep_us(step_us / 8);
	for (unsigned int i = 0; !fx_duty(chip, first) && i < 16; i++)
		fx_sleep_us(step_us / 8);
	fx_sleep_us(step_us / 2);

	for (int step = 1; step <= 4 * length; step++) {
		int lit = length - abs(step % (2 * length) - length);

		for (int i = 0; i < length; i++)
			KUNIT_ASSERT_EQ_MSG(chip->test, !!fx_duty(chip, first + i), i < lit,
					    "OUT%u, step %d of %u us", first + i, step, step_us);
		fx_sleep_us(step_us);
	}
}

static void constant_by_default(struct kunit *test)
{
	struct fx_chip *chip = lit_3189(test);

	FX_EXPECT_READS(chip, "effect/mode", "constant");
	FX_EXPECT_READS(chip, "effect/scan_step_us", "22000");
	FX_EXPECT_READS(chip, "audio/gain_db", "0");
	for (unsigned int group = 0; group < ARRAY_SIZE(groups); group++) {
		FX_EXPECT_READS(chip, group_modes[group], "pwm");
		FX_EXPECT_READS(chip, group_gains[group], "0");
	}

	issi_emu_reset_history(chip->emu);
	for (unsigned int i = 0; i < 2 * BAR_LENGTH; i++) {
		issi_emu_set_audio(chip->emu, 100 * i);
		fx_sleep_us(STEP_US);
		KUNIT_EXPECT_EQ(test, fx_peak_ua(chip, FIRST_BAR), BAR_UA);
	}
	KUNIT_EXPECT_EQ(test, fx_first_ever_changed(chip), -1);
}

static void scan_at_every_rate(struct kunit *test)
{
	struct fx_chip *chip = lit_3189(test);

	issi_emu_reset_history(chip->emu);
	FX_SET(chip, "effect/mode", "scan");
	expect_scan(chip, FIRST_BAR, BAR_LENGTH, STEP_US);
	for (unsigned int us = STEP_US / 4; us <= 4 * STEP_US; us *= 2) {
		FX_SET(chip, "effect/scan_step_us", "%u", us);
		KUNIT_EXPECT_EQ(test, fx_read_long(chip, "effect/scan_step_us"), us);
		expect_scan(chip, FIRST_BAR, BAR_LENGTH, us);
	}

	KUNIT_EXPECT_EQ(test, bytes_in(chip, 10000), 0);
	KUNIT_EXPECT_EQ(test, issi_emu_history(chip->emu, FIRST_BAR).max_peak_ua, BAR_UA);
	for (unsigned int group = 0; group < ARRAY_SIZE(groups); group++)
		KUNIT_EXPECT_EQ(test, issi_emu_history(chip->emu, groups[group]).min_duty, 100);

	FX_SET(chip, "effect/mode", "constant");
	KUNIT_EXPECT_EQ(test, issi_emu_lit_count(chip->emu), chip->facts->outputs);
}

static void dark_outputs_take_no_part(struct kunit *test)
{
	static const char * const modes[] = { "audio", "scan", "scan-audio", "constant" };
	struct fx_chip *chip = lit_3189(test);

	FX_SET(chip->led[1], "brightness", "0");
	FX_SET(chip->led[4], "brightness", "0");
	fx_settle(chip);
	issi_emu_set_audio(chip->emu, 500);
	issi_emu_reset_history(chip->emu);

	FX_SET(chip, group_modes[0], "effect");
	for (unsigned int i = 0; i < ARRAY_SIZE(modes); i++) {
		FX_SET(chip, "effect/mode", "%s", modes[i]);
		for (unsigned int step = 0; step < 14; step++) {
			fx_sleep_us(STEP_US);
			KUNIT_EXPECT_EQ(test, fx_duty(chip, 1) + fx_duty(chip, 4), 0);
		}
	}

	FX_SET(chip, group_modes[0], "pwm");
	KUNIT_EXPECT_EQ(test, issi_emu_history(chip->emu, 1).max_duty, 0);
}

static void audio_sets_the_current(struct kunit *test)
{
	static const unsigned int gains[] = { 0, 3, 6, 9, 12, 16, 20, 24 };
	struct fx_chip *chip = lit_3189(test);
	unsigned int before = 0;

	FX_SET(chip, "effect/mode", "audio");
	FX_EXPECT_DUTY(chip, FIRST_BAR, 0);

	issi_emu_set_audio(chip->emu, 200);
	for (unsigned int i = 0; i < ARRAY_SIZE(gains); i++) {
		FX_SET(chip, "audio/gain_db", "%u", gains[i]);
		KUNIT_EXPECT_EQ(test, fx_read_long(chip, "audio/gain_db"), gains[i]);
		KUNIT_EXPECT_EQ(test, fx_settings(chip)->audio_gain_db, gains[i]);
		KUNIT_EXPECT_GT(test, fx_peak_ua(chip, FIRST_BAR + i % BAR_LENGTH), before);
		before = fx_peak_ua(chip, FIRST_BAR);
	}

	FX_SET(chip, "effect/mode", "constant");
	KUNIT_EXPECT_EQ(test, fx_peak_ua(chip, FIRST_BAR), BAR_UA);
}

static void scan_audio_does_both(struct kunit *test)
{
	struct fx_chip *chip = lit_3189(test);

	FX_SET(chip, "audio/gain_db", "12");
	FX_SET(chip, "effect/mode", "scan-audio");
	issi_emu_set_audio(chip->emu, 500);
	issi_emu_reset_history(chip->emu);
	expect_scan(chip, FIRST_BAR, BAR_LENGTH, STEP_US);
	/* The datasheet's figure for this signal. */
	KUNIT_EXPECT_EQ(test, issi_emu_history(chip->emu, FIRST_BAR).max_peak_ua, 6900);
}

static void groups_join_the_effect(struct kunit *test)
{
	struct fx_chip *chip = lit_3189(test);

	FX_SET(chip, "effect/mode", "scan");
	FX_SET(chip, group_modes[0], "effect");
	expect_scan(chip, 0, 7, STEP_US);
	FX_EXPECT_DUTY(chip, 7, 100);

	FX_SET(chip, group_modes[1], "effect");
	expect_scan(chip, 0, 10, STEP_US);

	FX_SET(chip, group_modes[0], "pwm");
	expect_scan(chip, FIRST_BAR, 7, STEP_US);
	FX_EXPECT_DUTY(chip, 0, 100);
}

static void group_in_the_effect_keeps_its_current_limit(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, &fx_facts[FX_3189]);

	fx_dts(fx_led(chip, 0)->node, "led-max-microamp = <17500>;");
	for (unsigned int output = FIRST_BAR; output < FIRST_BAR + BAR_LENGTH; output++)
		fx_dts(fx_led(chip, output)->node, "led-max-microamp = <40000>;");
	fx_up(test);
	FX_SET(chip->led[0], "brightness", "255");
	FX_SET(chip->led[FIRST_BAR], "brightness", "1");

	FX_SET(chip, group_modes[0], "effect");
	KUNIT_EXPECT_EQ(test, fx_peak_ua(chip, 0), 17000);
	FX_SET(chip, group_modes[0], "pwm");
	KUNIT_EXPECT_EQ(test, fx_peak_ua(chip, FIRST_BAR), 40000);
	KUNIT_EXPECT_LE(test, issi_emu_history(chip->emu, 0).max_peak_ua, 17500);
}

static void group_follows_audio_with_its_own_gain(struct kunit *test)
{
	static const struct {
		int db;
		unsigned int duty;
	} gains[] = { { -3, 28 }, { 3, 56 }, { 6, 79 }, { 0, 40 } };
	struct fx_chip *chip = lit_3189(test);

	issi_emu_set_audio(chip->emu, ISSI_EMU_AUDIO_FULL_MV * 2 / 5);
	for (unsigned int group = 0; group < ARRAY_SIZE(groups); group++) {
		FX_SET(chip, group_modes[group], "pwm-audio");
		for (unsigned int i = 0; i < ARRAY_SIZE(gains); i++) {
			FX_SET(chip, group_gains[group], "%d", gains[i].db);
			KUNIT_EXPECT_EQ(test, fx_read_long(chip, group_gains[group]), gains[i].db);
			FX_EXPECT_DUTY(chip, groups[group] + 2, gains[i].duty);
			FX_EXPECT_DUTY(chip, groups[!group], 100);
			KUNIT_EXPECT_EQ(test, fx_settings(chip)->group_gain_db[!group], 0);
		}
		FX_SET(chip, group_modes[group], "pwm");
	}

	KUNIT_EXPECT_EQ(test, fx_highest_peak_ua(chip), chip->facts->full_ua);
}

static void group_mode_takes_a_breath_from_the_chip(struct kunit *test)
{
	struct fx_led *led = lone_led(test, &fx_facts[FX_3189]);
	struct breather breather = breathe(led, plain_breath(led->chip->facts));

	issi_emu_set_audio(led->chip->emu, ISSI_EMU_AUDIO_FULL_MV);
	follow(&breather, 1, 300);
	FX_SET(led->chip, group_modes[1], "effect");
	EXPECT_ENGINE(breather, "chip");

	FX_SET(led->chip, group_modes[0], "pwm-audio");
	EXPECT_ENGINE(breather, "kernel");
	follow_period(&breather, 1);
}

/* At or above what the chip is given with no limit, so that only a mode can break them. */
static const struct limit {
	const char *name;
	int output;		/* -1 for the chip's own node */
	unsigned int microamp;
	unsigned int max_brightness;
	bool refuses;
} limits[] = {
	{ "current of OUT0", 0, 17500, 0, true },
	{ "current of OUT5", 5, 40000, 0, true },
	{ "current of OUT9", 9, 66500, 0, true },
	{ "current of the chip", -1, 30000, 0, true },
	{ "brightness of OUT1", 1, 0, 16, true },
	{ "brightness of OUT7", 7, 0, 254, true },
	{ "full brightness of OUT1", 1, 0, 255, false },
	{ "full brightness of OUT4", 4, 0, 1, false },
};

KUNIT_ARRAY_PARAM_DESC(limit, limits, name);

/* With a resistor so small that a loud sound drives more than any limit above. */
static struct fx_chip *describe_loud_3189(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, &fx_facts[FX_3189]);

	fx_dts(chip->node, "issi,rext-ohms = <200>;");
	fx_all_leds(chip);
	return chip;
}

static void light_up_loudly(struct fx_chip *chip, const struct limit *limit)
{
	fx_for_each_output(output, chip->facts)
		FX_SET(chip->led[output], "brightness", "%u", limit->max_brightness ?: U8_MAX);
	FX_SET(chip, "audio/gain_db", "24");
	FX_SET(chip, group_gains[0], "6");
	FX_SET(chip, group_gains[1], "6");
	issi_emu_set_audio(chip->emu, 2 * ISSI_EMU_AUDIO_FULL_MV);
}

/* Since the last call, and for the whole of a scan from now on. */
static bool breaks(struct fx_chip *chip, const struct limit *limit)
{
	bool broken = false;

	for (unsigned int step = 0; step < 2 * chip->facts->outputs; step++) {
		fx_sleep_us(STEP_US);
		issi_emu_lit_count(chip->emu);
	}

	fx_for_each_output(output, chip->facts) {
		struct issi_emu_history history = issi_emu_history(chip->emu, output);

		if (limit->output < 0 || output == limit->output)
			broken |= history.max_peak_ua > (limit->microamp ?: U32_MAX) ||
				  history.max_duty > (limit->max_brightness ?: U8_MAX);
	}

	issi_emu_reset_history(chip->emu);
	return broken;
}

/* A twin with no limit shows what each change would do. */
static void mode_is_refused_exactly_if_it_would_break_a_limit(struct kunit *test)
{
	static const char * const changes[][2] = {
		{ "effect/mode", "constant" }, { "effect/mode", "audio" },
		{ "effect/mode", "scan" }, { "effect/mode", "scan-audio" },
		{ "effect/group1_mode", "pwm" }, { "effect/group2_mode", "pwm" },
		{ "effect/group1_mode", "pwm-audio" }, { "effect/group2_mode", "pwm-audio" },
		{ "effect/group1_mode", "effect" }, { "effect/group2_mode", "effect" },
	};
	struct fx_chip *chip = describe_loud_3189(test), *twin = describe_loud_3189(test);
	const struct limit *limit = test->param_value;
	struct fx_node *node = limit->output < 0 ? chip->node : chip->led[limit->output]->node;
	struct rnd_state random;
	bool refused = false;

	if (limit->microamp)
		fx_dts(node, "led-max-microamp = <%u>;", limit->microamp);
	else
		fx_dts(node, "max-brightness = <%u>;", limit->max_brightness);
	fx_up(test);
	light_up_loudly(chip, limit);
	light_up_loudly(twin, limit);

	prandom_seed_state(&random, 1);
	for (unsigned int i = 0; i < 100; i++) {
		const char * const *change = changes[prandom_u32_state(&random) %
						     ARRAY_SIZE(changes)];
		char before[16];
		bool would_break;

		strscpy(before, fx_read(twin, change[0]));
		FX_SET(twin, change[0], "%s", change[1]);
		issi_emu_reset_history(twin->emu);
		would_break = breaks(twin, limit);

		fx_take_bytes(chip);
		KUNIT_EXPECT_EQ(test, fx_write(chip, change[0], "%s", change[1]),
				would_break ? -EPERM : 0);
		if (would_break) {
			KUNIT_EXPECT_EQ(test, fx_take_bytes(chip), 0);
			FX_EXPECT_READS(chip, change[0], before);
			FX_SET(twin, change[0], "%s", before);
			refused = true;
		}

		KUNIT_EXPECT_FALSE(test, breaks(chip, limit));
		FX_STOP_IF_FAILED(test, "at step %u, %s to %s", i, change[0], change[1]);
	}

	KUNIT_EXPECT_EQ(test, refused, limit->refuses);
}

/* They could be lit a moment later. */
static void limits_of_dark_leds_and_pixels_count_too(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, &fx_facts[FX_3189]);

	fx_dts(fx_rgb_led(chip, 0)->node, "max-brightness = <16>;");
	fx_dts(fx_display(chip, 1, 1), "led-sources = <4>; led-max-microamp = <5000>;");
	fx_up(test);

	KUNIT_EXPECT_EQ(test, fx_write(chip, group_modes[0], "effect"), -EPERM);
	KUNIT_EXPECT_EQ(test, fx_write(chip, "effect/mode", "audio"), -EPERM);
	KUNIT_EXPECT_EQ(test, fx_write(chip, group_modes[1], "effect"), 0);
}

/* There too, the sound sets the current. */
static void the_3730_refuses_audio_under_a_limit(struct kunit *test)
{
	struct fx_chip *limited = fx_chip(test, &fx_facts[FX_3730]);
	struct fx_chip *twin = fx_chip(test, &fx_facts[FX_3730]);

	fx_dts(fx_led(limited, 0)->node, "led-max-microamp = <70000>;");
	fx_dts(fx_led(twin, 0)->node, "default-state = \"on\";");
	fx_up(test);

	issi_emu_set_audio(twin->emu, 5 * ISSI_EMU_AUDIO_FULL_MV);
	FX_SET(twin, "audio/mode", "intensity");
	KUNIT_EXPECT_GT(test, fx_peak_ua(twin, 0), 70000);

	KUNIT_EXPECT_EQ(test, fx_write(limited, "audio/mode", "intensity"), -EPERM);
	FX_EXPECT_READS(limited, "audio/mode", "off");
	KUNIT_EXPECT_FALSE(test, fx_settings(limited)->audio_intensity);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(constant_by_default),
	KUNIT_CASE(scan_at_every_rate),
	KUNIT_CASE(dark_outputs_take_no_part),
	KUNIT_CASE(audio_sets_the_current),
	KUNIT_CASE(scan_audio_does_both),
	KUNIT_CASE(groups_join_the_effect),
	KUNIT_CASE(group_in_the_effect_keeps_its_current_limit),
	KUNIT_CASE(group_follows_audio_with_its_own_gain),
	KUNIT_CASE(group_mode_takes_a_breath_from_the_chip),
	KUNIT_CASE_PARAM(mode_is_refused_exactly_if_it_would_break_a_limit, limit_gen_params),
	KUNIT_CASE(limits_of_dark_leds_and_pixels_count_too),
	KUNIT_CASE(the_3730_refuses_audio_under_a_limit),
	{}
};

FX_SUITE("issi-effects", cases);

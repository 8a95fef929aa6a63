// SPDX-License-Identifier: GPL-2.0-only
/* Device-tree properties that only the 3209, 3738 or 3743A has. */
#include <linux/module.h>

#include "../fixture/fixture.h"

#define CS_LINES	18
#define SW_LINES	11

/* In place of the last board, a chip with these properties and one LED at full brightness. */
static __printf(4, 5) struct fx_chip *lit_chip(struct kunit *test, enum fx_model model,
					       unsigned int output, const char *fmt, ...)
{
	struct va_format properties = { .fmt = fmt };
	struct fx_chip *chip;
	va_list args;

	fx_down(test);
	chip = fx_chip(test, &fx_facts[model]);
	va_start(args, fmt);
	properties.va = &args;
	fx_dts(chip->node, "%pV", &properties);
	va_end(args);

	fx_dts(fx_led(chip, output)->node, "default-state = \"on\";");
	fx_up(test);
	FX_EXPECT_DUTY(chip, output, chip->facts->duty_max);
	return chip;
}

static const struct issi_emu_settings *default_settings(struct kunit *test, enum fx_model model)
{
	return fx_settings(lit_chip(test, model, 1, "status = \"okay\";"));
}

static void pwm_frequency_of_the_3209(struct kunit *test)
{
	static const unsigned int frequencies[] = { 3450, 23000 };

	KUNIT_EXPECT_EQ(test, default_settings(test, FX_3209)->pwm_frequency_hz, 23000);
	for (unsigned int i = 0; i < ARRAY_SIZE(frequencies); i++) {
		struct fx_chip *chip = lit_chip(test, FX_3209, 1, "issi,pwm-frequency-hz = <%u>;",
						frequencies[i]);

		KUNIT_EXPECT_EQ(test, fx_settings(chip)->pwm_frequency_hz, frequencies[i]);
	}
}

static void de_ghost_of_the_3738(struct kunit *test)
{
	static const unsigned int ohms[] = { 0, 500, 1000, 2000, 4000, 8000, 16000, 32000 };
	const struct issi_emu_settings *settings = default_settings(test, FX_3738);

	KUNIT_EXPECT_EQ(test, settings->sw_pull_ohms, 32000);
	KUNIT_EXPECT_EQ(test, settings->cs_pull_ohms, 32000);

	for (unsigned int i = 0; i < ARRAY_SIZE(ohms); i++) {
		unsigned int sw = ohms[i], cs = ohms[ARRAY_SIZE(ohms) - 1 - i];

		settings = fx_settings(lit_chip(test, FX_3738, 0,
						"issi,sw-pull-ohms = <%u>; issi,cs-pull-ohms = <%u>;",
						sw, cs));
		KUNIT_EXPECT_EQ(test, settings->sw_pull_ohms, sw);
		KUNIT_EXPECT_EQ(test, settings->cs_pull_ohms, cs);
	}
}

static void defaults_of_the_3743a(struct kunit *test)
{
	const struct issi_emu_settings *settings = default_settings(test, FX_3743A);

	KUNIT_EXPECT_EQ(test, settings->sw_pull_ohms, 2000);
	KUNIT_EXPECT_EQ(test, settings->cs_pull_ohms, 2000);
	KUNIT_EXPECT_FALSE(test, settings->sw_pull_always_on);
	KUNIT_EXPECT_FALSE(test, settings->cs_pull_always_on);
	KUNIT_EXPECT_FALSE(test, settings->phase_delay);
	KUNIT_EXPECT_FALSE(test, settings->high_logic_levels);
	KUNIT_EXPECT_EQ(test, settings->spread_percent, 0);
	KUNIT_EXPECT_EQ(test, settings->rolloff_percent, 100);
	KUNIT_EXPECT_EQ(test, settings->sync_role, ISSI_EMU_SYNC_NONE);
}

static void de_ghost_of_the_3743a(struct kunit *test)
{
	static const struct pull {
		unsigned int ohms;
		bool always;
	} pulls[] = {
		{ 0 }, { 500 }, { 1000 }, { 2000 },
		{ 1000, true }, { 2000, true }, { 4000, true }, { 8000, true },
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(pulls); i++) {
		const struct pull *sw = &pulls[i], *cs = &pulls[ARRAY_SIZE(pulls) - 1 - i];
		const struct issi_emu_settings *settings;

		settings = fx_settings(lit_chip(test, FX_3743A, 0,
						"issi,sw-pull-ohms = <%u>; issi,cs-pull-ohms = <%u>; %s %s",
						sw->ohms, cs->ohms,
						sw->always ? "issi,sw-pull-always-on;" : "",
						cs->always ? "issi,cs-pull-always-on;" : ""));
		KUNIT_EXPECT_EQ(test, settings->sw_pull_ohms, sw->ohms);
		KUNIT_EXPECT_EQ(test, settings->cs_pull_ohms, cs->ohms);
		KUNIT_EXPECT_EQ(test, settings->sw_pull_always_on, sw->always);
		KUNIT_EXPECT_EQ(test, settings->cs_pull_always_on, cs->always);
	}
}

static void fewer_scan_lines_give_more_light(struct kunit *test)
{
	unsigned int before = 0;

	for (unsigned int i = SW_LINES; i > 0; i--) {
		unsigned int lines = i > 1 ? i : 0, output = i * CS_LINES - 1;
		struct fx_chip *chip = lit_chip(test, FX_3743A, output, "issi,scan-lines = <%u>;",
						lines);
		unsigned int average_ua = issi_emu_light(chip->emu, output).average_ua;

		KUNIT_EXPECT_EQ(test, fx_settings(chip)->scan_lines, lines);
		KUNIT_EXPECT_GT(test, average_ua, before);
		before = average_ua;
	}
}

static void scan_reaches_the_highest_output_in_use(struct kunit *test)
{
	static const unsigned int lines[][2] = {
		{ 0, 2 }, { 35, 2 }, { 36, 3 }, { 179, 10 }, { 180, 11 }, { 197, 11 },
	};
	struct fx_chip *chip;

	for (unsigned int i = 0; i < ARRAY_SIZE(lines); i++) {
		chip = lit_chip(test, FX_3743A, lines[i][0], "status = \"okay\";");
		KUNIT_EXPECT_EQ(test, fx_settings(chip)->scan_lines, lines[i][1]);
	}

	chip = lit_chip(test, FX_3743A, 0,
			"display { issi,columns = <2>; issi,rows = <1>; led-sources = <90 %u>; };",
			FX_NO_LED);
	KUNIT_EXPECT_EQ(test, fx_settings(chip)->scan_lines, 6);

	chip = lit_chip(test, FX_3743A, 0, "issi,scan-lines = <9>;");
	KUNIT_EXPECT_EQ(test, fx_settings(chip)->scan_lines, 9);
}

static void phase_delay_and_logic_levels(struct kunit *test)
{
	const struct issi_emu_settings *settings;

	settings = fx_settings(lit_chip(test, FX_3743A, 0, "issi,phase-delay;"));
	KUNIT_EXPECT_TRUE(test, settings->phase_delay);
	KUNIT_EXPECT_FALSE(test, settings->high_logic_levels);

	settings = fx_settings(lit_chip(test, FX_3743A, 0, "issi,high-logic-levels;"));
	KUNIT_EXPECT_FALSE(test, settings->phase_delay);
	KUNIT_EXPECT_TRUE(test, settings->high_logic_levels);
}

static void spread_spectrum(struct kunit *test)
{
	static const unsigned int steps[][2] = {
		{ 5, 660 }, { 15, 820 }, { 24, 1200 }, { 34, 1980 },
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(steps); i++) {
		struct fx_chip *chip;

		chip = lit_chip(test, FX_3743A, 0,
				"issi,spread-spectrum-percent = <%u>; issi,spread-spectrum-period-us = <%u>;",
				steps[i][0], steps[i][1]);
		KUNIT_EXPECT_EQ(test, fx_settings(chip)->spread_percent, steps[i][0]);
		KUNIT_EXPECT_EQ(test, fx_settings(chip)->spread_period_us, steps[i][1]);
	}
}

static void thermal_rolloff_lowers_the_current(struct kunit *test)
{
	static const unsigned int steps[][2] = {
		{ 140, 30 }, { 120, 55 }, { 100, 100 }, { 90, 75 },
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(steps); i++) {
		struct fx_chip *chip;
		int hot_ua;

		chip = lit_chip(test, FX_3743A, 0,
				"issi,thermal-rolloff-celsius = <%u>; issi,thermal-rolloff-percent = <%u>;",
				steps[i][0], steps[i][1]);
		issi_emu_set_temperature(chip->emu, steps[i][0] - 1);
		KUNIT_EXPECT_EQ(test, fx_peak_ua(chip, 0), chip->facts->full_ua);

		issi_emu_set_temperature(chip->emu, steps[i][0] + 1);
		hot_ua = chip->facts->full_ua * steps[i][1] / 100;
		KUNIT_EXPECT_LE(test, abs((int)fx_peak_ua(chip, 0) - hot_ua), 1);
	}
}

/* They share registers with the shutdown bit, the sync role and the fault scan's set-up. */
static void settings_of_the_3743a_outlast_other_work(struct kunit *test)
{
	const struct issi_emu_settings *settings;
	struct fx_chip *chip;

	chip = lit_chip(test, FX_3743A, 0, "%s %s %s",
			"issi,phase-delay; issi,high-logic-levels; issi,scan-lines = <5>;",
			"issi,cs-pull-ohms = <8000>; issi,cs-pull-always-on;",
			"issi,spread-spectrum-percent = <24>; issi,sync-role = \"leader\";");
	FX_SET(chip, "faults/scan", "1");
	FX_SET(chip, "blank", "1");
	FX_SET(chip, "blank", "0");

	settings = fx_settings(chip);
	KUNIT_EXPECT_TRUE(test, settings->phase_delay && settings->high_logic_levels);
	KUNIT_EXPECT_EQ(test, settings->scan_lines, 5);
	KUNIT_EXPECT_EQ(test, settings->cs_pull_ohms, 8000);
	KUNIT_EXPECT_EQ(test, settings->spread_percent, 24);
	KUNIT_EXPECT_EQ(test, settings->sync_role, ISSI_EMU_SYNC_LEADER);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(pwm_frequency_of_the_3209),
	KUNIT_CASE(de_ghost_of_the_3738),
	KUNIT_CASE(defaults_of_the_3743a),
	KUNIT_CASE(de_ghost_of_the_3743a),
	KUNIT_CASE(fewer_scan_lines_give_more_light),
	KUNIT_CASE(scan_reaches_the_highest_output_in_use),
	KUNIT_CASE(phase_delay_and_logic_levels),
	KUNIT_CASE(spread_spectrum),
	KUNIT_CASE(thermal_rolloff_lowers_the_current),
	KUNIT_CASE(settings_of_the_3743a_outlast_other_work),
	{}
};

FX_SUITE("issi-chip-properties", cases);

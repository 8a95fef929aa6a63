// SPDX-License-Identifier: GPL-2.0-only
/* Device-tree properties that only some chips have. The 3730's is in on-off-matrix.c. */
#include <linux/module.h>

#include "../../fixture/fixture.h"

FX_CHIPS_WITH(scan_line, FX_SCAN_LINES)
FX_THESE_CHIPS(frequency, BIT(FX_3209) | BIT(FX_3741A) | BIT(FX_3733B))
FX_THESE_CHIPS(the_3733b, BIT(FX_3733B))
FX_THESE_CHIPS(the_3743, BIT(FX_3743A) | BIT(FX_3743B))
FX_THESE_CHIPS(logic_level, BIT(FX_3743A) | BIT(FX_3741) | BIT(FX_3741A))

/* In place of the last board, a chip with these properties and one LED at full brightness. */
static __printf(3, 4) struct fx_chip *lit_chip(struct kunit *test, unsigned int output,
					       const char *fmt, ...)
{
	struct va_format properties = { .fmt = fmt };
	struct fx_chip *chip;
	va_list args;

	fx_down(test);
	chip = fx_chip(test, test->param_value);
	va_start(args, fmt);
	properties.va = &args;
	fx_dts(chip->node, "%pV", &properties);
	va_end(args);

	fx_dts(fx_led(chip, output)->node, "default-state = \"on\";");
	fx_up(test);
	FX_EXPECT_DUTY(chip, output, chip->facts->duty_max);
	return chip;
}

static const struct issi_emu_settings *default_settings(struct kunit *test)
{
	return fx_settings(lit_chip(test, 1, "status = \"okay\";"));
}

/* How long a fault scan takes depends on the frequency and on the lines scanned. */
static void expect_scan_to_work(struct fx_chip *chip, unsigned int output)
{
	issi_emu_set_led(chip->emu, output, ISSI_EMU_LED_OPEN);
	FX_SET(chip, "faults/scan", "1");
	KUNIT_EXPECT_EQ(chip->test, fx_read_long(chip, "faults/open"), output);
}

static void pwm_frequency(struct kunit *test)
{
	/* The default comes first. */
	static const unsigned int frequencies[FX_MODELS][6] = {
		[FX_3209] = { 23000, 3450 },
		[FX_3741A] = { 29000, 3600, 1800, 900 },
		[FX_3733B] = { 8400, 4200, 26700, 2100, 1050 },
	};
	const struct fx_facts *facts = test->param_value;
	const unsigned int *hz = frequencies[facts->model];

	KUNIT_EXPECT_EQ(test, default_settings(test)->pwm_frequency_hz, *hz);
	for (; *hz; hz++) {
		struct fx_chip *chip = lit_chip(test, fx_last_output(facts),
						"issi,pwm-frequency-hz = <%u>;", *hz);

		if (facts->features & FX_FAULT_SCAN)
			expect_scan_to_work(chip, fx_last_output(facts));
		KUNIT_EXPECT_EQ(test, fx_settings(chip)->pwm_frequency_hz, *hz);

		issi_emu_power_dip(chip->emu);
		FX_SET(chip, "resync", "1");
		KUNIT_EXPECT_EQ(test, fx_settings(chip)->pwm_frequency_hz, *hz);
	}
}

/* The de-ghost resistors that a chip offers; the first @blanking act only between lines. */
struct pulls {
	unsigned int default_ohms;
	unsigned int blanking;
	unsigned int count;
	unsigned int ohms[8];
};

static struct pulls pulls_of(const struct fx_facts *facts)
{
	switch (facts->model) {
	case FX_3743A:
	case FX_3743B:
		return (struct pulls){ 2000, 4, 8, { 0, 500, 1000, 2000, 1000, 2000, 4000, 8000 } };
	case FX_3733B:
		return (struct pulls){ 32000, 3, 7, { 0, 500, 32000, 3000, 4000, 8000, 16000 } };
	default:
		return (struct pulls){
			facts->features & FX_SCAN_LINES ? 8000 : 32000, 8, 8,
			{ 0, 500, 1000, 2000, 4000, 8000, 16000, 32000 },
		};
	}
}

static void de_ghost_resistors(struct kunit *test)
{
	const struct issi_emu_settings *settings = default_settings(test);
	const struct pulls pulls = pulls_of(test->param_value);

	KUNIT_EXPECT_EQ(test, settings->sw_pull_ohms, pulls.default_ohms);
	KUNIT_EXPECT_EQ(test, settings->cs_pull_ohms, pulls.default_ohms);
	KUNIT_EXPECT_FALSE(test, settings->sw_pull_always_on || settings->cs_pull_always_on);

	for (unsigned int sw = 0, cs = pulls.count - 1; sw < pulls.count; sw++, cs--) {
		bool sw_always = sw >= pulls.blanking, cs_always = cs >= pulls.blanking;

		settings = fx_settings(lit_chip(test, 0,
						"issi,sw-pull-ohms = <%u>; issi,cs-pull-ohms = <%u>; %s %s",
						pulls.ohms[sw], pulls.ohms[cs],
						sw_always ? "issi,sw-pull-always-on;" : "",
						cs_always ? "issi,cs-pull-always-on;" : ""));
		KUNIT_EXPECT_EQ(test, settings->sw_pull_ohms, pulls.ohms[sw]);
		KUNIT_EXPECT_EQ(test, settings->cs_pull_ohms, pulls.ohms[cs]);
		KUNIT_EXPECT_EQ(test, settings->sw_pull_always_on, sw_always);
		KUNIT_EXPECT_EQ(test, settings->cs_pull_always_on, cs_always);
	}
}

static void always_on_has_a_default_of_its_own(struct kunit *test)
{
	const struct issi_emu_settings *settings;

	settings = fx_settings(lit_chip(test, 0, "issi,sw-pull-always-on;"));
	KUNIT_EXPECT_EQ(test, settings->sw_pull_ohms, 16000);
	KUNIT_EXPECT_EQ(test, settings->cs_pull_ohms, 32000);
}

static void fewer_scan_lines_give_more_light(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	unsigned int before = 0;

	for (unsigned int i = facts->outputs / facts->cs_lines; i > 0; i--) {
		unsigned int lines = i > 1 ? i : 0, output = i * facts->cs_lines - 1;
		struct fx_chip *chip = lit_chip(test, output, "issi,scan-lines = <%u>;", lines);
		unsigned int average_ua = issi_emu_light(chip->emu, output).average_ua;

		KUNIT_EXPECT_GT(test, average_ua, before);
		before = average_ua;
		expect_scan_to_work(chip, output);
		KUNIT_EXPECT_EQ(test, fx_settings(chip)->scan_lines, lines);
	}
}

static void scan_reaches_the_highest_output_in_use(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	const unsigned int cs = facts->cs_lines, sw = facts->outputs / cs;
	const unsigned int lines[][2] = {
		{ 0, 2 }, { 2 * cs - 1, 2 }, { 2 * cs, 3 },
		{ (sw - 1) * cs - 1, sw - 1 }, { (sw - 1) * cs, sw }, { sw * cs - 1, sw },
	};
	struct fx_chip *chip;

	for (unsigned int i = 0; i < ARRAY_SIZE(lines); i++) {
		chip = lit_chip(test, lines[i][0], "status = \"okay\";");
		KUNIT_EXPECT_EQ(test, fx_settings(chip)->scan_lines, lines[i][1]);
	}

	chip = lit_chip(test, 0,
			"display { issi,columns = <2>; issi,rows = <1>; led-sources = <%u %u>; };",
			5 * cs, FX_NO_LED);
	KUNIT_EXPECT_EQ(test, fx_settings(chip)->scan_lines, 6);

	chip = lit_chip(test, 0, "issi,scan-lines = <7>;");
	KUNIT_EXPECT_EQ(test, fx_settings(chip)->scan_lines, 7);
}

static void logic_levels(struct kunit *test)
{
	struct fx_chip *chip;

	KUNIT_EXPECT_FALSE(test, default_settings(test)->high_logic_levels);

	/* The bit shares its register with the fault scan's. */
	chip = lit_chip(test, 0, "issi,high-logic-levels;");
	expect_scan_to_work(chip, 0);
	KUNIT_EXPECT_TRUE(test, fx_settings(chip)->high_logic_levels);
	KUNIT_EXPECT_FALSE(test, fx_settings(chip)->phase_delay);
}

static void defaults_of_the_3743(struct kunit *test)
{
	const struct issi_emu_settings *settings = default_settings(test);

	KUNIT_EXPECT_FALSE(test, settings->phase_delay);
	KUNIT_EXPECT_EQ(test, settings->spread_percent, 0);
	KUNIT_EXPECT_EQ(test, settings->rolloff_percent, 100);
	KUNIT_EXPECT_EQ(test, settings->sync_role, ISSI_EMU_SYNC_NONE);
}

static void spread_spectrum(struct kunit *test)
{
	static const unsigned int steps[][2] = {
		{ 5, 660 }, { 15, 820 }, { 24, 1200 }, { 34, 1980 },
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(steps); i++) {
		struct fx_chip *chip;

		chip = lit_chip(test, 0,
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

		chip = lit_chip(test, 0,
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
static void settings_of_the_3743_outlast_other_work(struct kunit *test)
{
	const struct issi_emu_settings *settings;
	struct fx_chip *chip;

	chip = lit_chip(test, 0, "%s %s %s",
			"issi,phase-delay; issi,scan-lines = <5>;",
			"issi,cs-pull-ohms = <8000>; issi,cs-pull-always-on;",
			"issi,spread-spectrum-percent = <24>; issi,sync-role = \"leader\";");
	FX_SET(chip, "faults/scan", "1");
	FX_SET(chip, "blank", "1");
	FX_SET(chip, "blank", "0");

	settings = fx_settings(chip);
	KUNIT_EXPECT_TRUE(test, settings->phase_delay);
	KUNIT_EXPECT_EQ(test, settings->scan_lines, 5);
	KUNIT_EXPECT_EQ(test, settings->cs_pull_ohms, 8000);
	KUNIT_EXPECT_EQ(test, settings->spread_percent, 24);
	KUNIT_EXPECT_EQ(test, settings->sync_role, ISSI_EMU_SYNC_LEADER);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(pwm_frequency, frequency_chips),
	KUNIT_CASE_PARAM(de_ghost_resistors, fx_fault_scan_chips),
	KUNIT_CASE_PARAM(always_on_has_a_default_of_its_own, the_3733b_chips),
	KUNIT_CASE_PARAM(fewer_scan_lines_give_more_light, scan_line_chips),
	KUNIT_CASE_PARAM(scan_reaches_the_highest_output_in_use, scan_line_chips),
	KUNIT_CASE_PARAM(logic_levels, logic_level_chips),
	KUNIT_CASE_PARAM(defaults_of_the_3743, the_3743_chips),
	KUNIT_CASE_PARAM(spread_spectrum, the_3743_chips),
	KUNIT_CASE_PARAM(thermal_rolloff_lowers_the_current, the_3743_chips),
	KUNIT_CASE_PARAM(settings_of_the_3743_outlast_other_work, the_3743_chips),
	{}
};

FX_SUITE("issi-chip-properties", cases);

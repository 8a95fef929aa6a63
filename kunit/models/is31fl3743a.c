// SPDX-License-Identifier: GPL-2.0-only

#include "rig.h"

/* Everything at 255, on the function page. */
static struct rig *lit_3743a(struct kunit *test)
{
	struct rig *rig = rig_open(test, RIG_3743A);

	for (u8 page = 0; page < 2; page++) {
		rig_page(rig, page);
		rig_fill(rig, 0x01, 255, 198);
	}
	rig_page(rig, 2);
	RIG_WRITE(rig, 0x00, 1, 255);
	return rig;
}

static void current_scaling_and_id(struct kunit *test)
{
	struct rig *rig = lit_3743a(test);

	rig_page(rig, 1);
	RIG_WRITE(rig, 0xc5, 0, 127);
	EXPECT_NEAR(test, rig_peak(rig, 197), 16800);
	EXPECT_NEAR(test, rig_peak(rig, 0), 34000);
	EXPECT_NEAR(test, issi_emu_light(rig->chip, 0).average_ua, 34000000 / 11377);
	KUNIT_EXPECT_EQ(test, rig_duty(rig, 196), 0);
	KUNIT_EXPECT_EQ(test, rig_read(rig, 0xc6), 127);
	KUNIT_EXPECT_EQ(test, rig_read(rig, 0xfc), 0x40);
}

static void fewer_lines_are_brighter(struct kunit *test)
{
	struct rig *rig = lit_3743a(test);

	for (unsigned int lines = 11; lines >= 2; lines--) {
		RIG_WRITE(rig, 0x00, (11 - lines) << 4 | 1);
		KUNIT_EXPECT_EQ(test, rig_settings(rig)->scan_lines, lines);
		KUNIT_EXPECT_EQ(test, issi_emu_lit_count(rig->chip), 18 * lines);
		EXPECT_NEAR(test, issi_emu_light(rig->chip, 0).duty_ppm, 966900 / lines);
	}
	RIG_WRITE(rig, 0x00, 0xa1);
	KUNIT_EXPECT_EQ(test, rig_settings(rig)->scan_lines, 0);
	EXPECT_NEAR(test, issi_emu_light(rig->chip, 17).average_ua, 34000);
}

static void thermal_rolloff(struct kunit *test)
{
	static const u8 celsius[] = { 140, 120, 100, 90 }, percent[] = { 100, 75, 55, 30 };
	struct rig *rig = lit_3743a(test);

	for (u8 code = 0; code < 16; code++) {
		RIG_WRITE(rig, 0x24, code);
		issi_emu_set_temperature(rig->chip, celsius[code / 4] - 1);
		EXPECT_NEAR(test, rig_peak(rig, 0), 34000);
		issi_emu_set_temperature(rig->chip, celsius[code / 4]);
		EXPECT_NEAR(test, rig_peak(rig, 0), 340 * percent[code % 4]);
	}
}

static void settings_and_reset(struct kunit *test)
{
	struct rig *rig = lit_3743a(test);
	const struct issi_emu_settings *settings;

	RIG_WRITE(rig, 0x00, 0x09, 255, 0xe1);
	RIG_WRITE(rig, 0x25, 0xd9);
	settings = rig_settings(rig);
	KUNIT_EXPECT_TRUE(test, settings->high_logic_levels && settings->phase_delay);
	KUNIT_EXPECT_TRUE(test, settings->sw_pull_always_on && !settings->cs_pull_always_on);
	KUNIT_EXPECT_EQ(test, settings->sw_pull_ohms, 4000);
	KUNIT_EXPECT_EQ(test, settings->cs_pull_ohms, 500);
	KUNIT_EXPECT_EQ(test, settings->spread_percent, 24);
	KUNIT_EXPECT_EQ(test, settings->spread_period_us, 1200);
	KUNIT_EXPECT_EQ(test, settings->sync_role, ISSI_EMU_SYNC_LEADER);

	RIG_WRITE(rig, 0x2f, 0xae);
	KUNIT_EXPECT_EQ(test, issi_emu_lit_count(rig->chip), 0);
	KUNIT_EXPECT_EQ(test, rig_settings(rig)->sw_pull_ohms, 2000);
}

static void start_detection_3743a(struct rig *rig, u8 gcc, u8 pull, u8 mode)
{
	RIG_WRITE(rig, 0x00, 1, gcc, pull);
	RIG_WRITE(rig, 0x00, mode << 1 | 1);
	rig_mark(rig);
}

static void one_test_after_the_other(struct kunit *test)
{
	struct rig *rig = lit_3743a(test);

	for (unsigned int output = 0; output < 198; output++) {
		u8 reg = 3 + 3 * (output / 18) + output % 18 / 6;
		u8 broken = 1 + output % 2;

		issi_emu_set_led(rig->chip, output,
				 broken == 1 ? ISSI_EMU_LED_OPEN : ISSI_EMU_LED_SHORT);
		for (u8 mode = 1; mode <= 2; mode++) {
			start_detection_3743a(rig, 0x0f, 0, mode);
			rig_at(rig, 1);
			KUNIT_EXPECT_EQ(test, rig_read(rig, reg), (mode == broken) << output % 6);
		}
		issi_emu_set_led(rig->chip, output, ISSI_EMU_LED_GOOD);
	}
}

static void detection_set_ups(struct kunit *test)
{
	static const struct { u8 gcc, pull; bool good; } set_ups[] = {
		{ 0x0e, 0x00 }, { 0x40, 0x00, true }, { 0x41, 0x00 }, { 0x00, 0x30 },
		{ 0x0f, 0x33 }, { 0x01, 0x30, true },
	};
	struct rig *rig = lit_3743a(test);

	for (int i = 0; i < ARRAY_SIZE(set_ups); i++) {
		start_detection_3743a(rig, set_ups[i].gcc, set_ups[i].pull, 1);
		KUNIT_EXPECT_EQ(test, !rig_violations(rig), set_ups[i].good);
	}

	rig_at_us(rig, 700);
	rig_read(rig, 0x03);
	EXPECT_VIOLATION(rig, DETECTION);
	RIG_WRITE(rig, 0x00, 2 << 1 | 1);
	EXPECT_VIOLATION(rig, DETECTION);
}

static void violations_3743a(struct kunit *test)
{
	static const struct rig_bad_write writes[] = {
		{ 0x00, 0xb0, ISSI_EMU_FORBIDDEN_VALUE }, { 0x02, 0x08, ISSI_EMU_RESERVED_BIT },
		{ 0x23, 0x00, ISSI_EMU_READ_ONLY }, { 0x25, 0x20, ISSI_EMU_RESERVED_BIT },
		{ 0x26, 0x00, ISSI_EMU_RESERVED_REGISTER },
		{ 0x2f, 0xad, ISSI_EMU_FORBIDDEN_VALUE },
		{ 0xfc, 0x00, ISSI_EMU_READ_ONLY }, { 0xfd, 0x00, ISSI_EMU_LOCKED },
	};
	struct rig *rig = lit_3743a(test);

	rig_expect_refused(rig, writes, ARRAY_SIZE(writes));
	rig_page(rig, 0);
	RIG_WRITE(rig, 0x00, 1);
	EXPECT_VIOLATION(rig, RESERVED_REGISTER);
	rig_sdb(rig, false);
	RIG_WRITE(rig, 0x01, 1);
	EXPECT_VIOLATION(rig, NO_ACCESS);
}

static struct kunit_case fl3743a_cases[] = {
	KUNIT_CASE(current_scaling_and_id),
	KUNIT_CASE(fewer_lines_are_brighter),
	KUNIT_CASE(thermal_rolloff),
	KUNIT_CASE(settings_and_reset),
	KUNIT_CASE(one_test_after_the_other),
	KUNIT_CASE(detection_set_ups),
	KUNIT_CASE(violations_3743a),
	{ }
};

RIG_SUITE("issi-model-3743a", fl3743a_cases);

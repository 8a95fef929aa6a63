// SPDX-License-Identifier: GPL-2.0-only

#include "rig.h"

/* Every bit of both matrices set and latched, as the reset left the rest. */
static struct rig *full_3730(struct kunit *test)
{
	struct rig *rig = rig_open(test, RIG_3730);

	rig_fill(rig, 0x0e, 0xff, 11);
	rig_fill(rig, 0x01, 0xff, 12);
	return rig;
}

static void data_waits_for_the_update(struct kunit *test)
{
	struct rig *rig = rig_open(test, RIG_3730);

	RIG_WRITE(rig, 0x00, 0x18);
	RIG_WRITE(rig, 0x03, 0x02);
	RIG_WRITE(rig, 0x15, 0x40);
	KUNIT_EXPECT_EQ(test, issi_emu_lit_count(rig->chip), 0);
	RIG_WRITE(rig, 0x0c, 0);
	KUNIT_EXPECT_EQ(test, rig_duty(rig, 8 * 2 + 1), 128);
	KUNIT_EXPECT_EQ(test, rig_duty(rig, 88 + 8 * 7 + 6), 128);
	KUNIT_EXPECT_EQ(test, issi_emu_lit_count(rig->chip), 2);
}

static void update_needs_a_running_3730(struct kunit *test)
{
	struct rig *rig = rig_open(test, RIG_3730);

	RIG_WRITE(rig, 0x00, 0x80, 0x01);
	RIG_WRITE(rig, 0x0c, 0);
	RIG_WRITE(rig, 0x00, 0x00);
	KUNIT_EXPECT_EQ(test, issi_emu_lit_count(rig->chip), 0);
	RIG_WRITE(rig, 0x0c, 0);
	KUNIT_EXPECT_EQ(test, issi_emu_lit_count(rig->chip), 1);
}

static void shapes_and_matrices(struct kunit *test)
{
	static const u8 leds[] = { 8 * 8, 7 * 9, 6 * 10, 5 * 11 };
	struct rig *rig = full_3730(test);

	KUNIT_EXPECT_EQ(test, issi_emu_light(rig->chip, 0).average_ua, 40000 / 8);
	for (u8 shape = 0; shape < 4; shape++) {
		unsigned int last = 8 * (7 + shape) + 7 - shape;

		RIG_WRITE(rig, 0x00, shape);
		KUNIT_EXPECT_EQ(test, rig_settings(rig)->matrix_columns, 8 + shape);
		KUNIT_EXPECT_EQ(test, issi_emu_lit_count(rig->chip), leds[shape]);
		KUNIT_EXPECT_TRUE(test, rig_duty(rig, last) && !rig_duty(rig, 88 + last));

		RIG_WRITE(rig, 0x00, 0x08 | shape);
		KUNIT_EXPECT_TRUE(test, !rig_duty(rig, last) && rig_duty(rig, 88 + last));

		RIG_WRITE(rig, 0x00, 0x18 | shape);
		KUNIT_EXPECT_EQ(test, issi_emu_lit_count(rig->chip), 2 * leds[shape]);
		KUNIT_EXPECT_EQ(test, issi_emu_light(rig->chip, 0).average_ua, 40000 / 16);
	}
}

static void one_current_and_one_pwm(struct kunit *test)
{
	static const u8 ma[] = { 40, 45, 50, 55, 60, 65, 70, 75, 5, 10, 15, 20, 25, 30, 35 };
	struct rig *rig = full_3730(test);

	for (u8 code = 0; code < ARRAY_SIZE(ma); code++) {
		RIG_WRITE(rig, 0x0d, code);
		KUNIT_EXPECT_EQ(test, rig_peak(rig, 0), 1000 * ma[code]);
	}
	RIG_WRITE(rig, 0x19, 0x7f);
	KUNIT_EXPECT_EQ(test, rig_duty(rig, 0), 127);
	RIG_WRITE(rig, 0x19, 0x81);
	KUNIT_EXPECT_EQ(test, rig_duty(rig, 0), 128);
}

static void audio_takes_the_place_of_the_current(struct kunit *test)
{
	struct rig *rig = full_3730(test);

	RIG_WRITE(rig, 0x0d, 0x08);
	RIG_WRITE(rig, 0x00, 0x04);
	KUNIT_EXPECT_EQ(test, issi_emu_lit_count(rig->chip), 0);
	issi_emu_set_audio(rig->chip, 2500);
	KUNIT_EXPECT_EQ(test, rig_peak(rig, 0), 40000);
	RIG_WRITE(rig, 0x0d, 0x78);
	KUNIT_EXPECT_EQ(test, rig_settings(rig)->audio_gain_db, -6);
	EXPECT_NEAR(test, rig_peak(rig, 0), 20000);
	RIG_WRITE(rig, 0x0d, 0x68);
	KUNIT_EXPECT_EQ(test, rig_peak(rig, 0), 75000);
}

static void it_runs_after_a_reset(struct kunit *test)
{
	struct rig *rig = full_3730(test);

	RIG_WRITE(rig, 0x0d, 0x08);
	RIG_WRITE(rig, 0x00, 0x80);
	KUNIT_EXPECT_EQ(test, issi_emu_lit_count(rig->chip), 0);
	RIG_WRITE(rig, 0xff, 0);
	RIG_WRITE(rig, 0x01, 1);
	RIG_WRITE(rig, 0x0c, 0);
	KUNIT_EXPECT_EQ(test, issi_emu_lit_count(rig->chip), 1);
	KUNIT_EXPECT_EQ(test, rig_peak(rig, 0), 40000);
}

static void violations_3730(struct kunit *test)
{
	static const struct rig_bad_write writes[] = {
		{ 0x00, 0x10, ISSI_EMU_FORBIDDEN_VALUE }, { 0x00, 0x20, ISSI_EMU_RESERVED_BIT },
		{ 0x0d, 0x0f, ISSI_EMU_FORBIDDEN_VALUE }, { 0x0d, 0x80, ISSI_EMU_RESERVED_BIT },
		{ 0x1a, 0x00, ISSI_EMU_RESERVED_REGISTER },
	};
	struct rig *rig = rig_open(test, RIG_3730);

	rig_expect_refused(rig, writes, ARRAY_SIZE(writes));
	KUNIT_EXPECT_EQ(test, rig_read(rig, 0x00), -ENXIO);
	EXPECT_VIOLATION(rig, WRITE_ONLY);
}

static struct kunit_case fl3730_cases[] = {
	KUNIT_CASE(data_waits_for_the_update),
	KUNIT_CASE(update_needs_a_running_3730),
	KUNIT_CASE(shapes_and_matrices),
	KUNIT_CASE(one_current_and_one_pwm),
	KUNIT_CASE(audio_takes_the_place_of_the_current),
	KUNIT_CASE(it_runs_after_a_reset),
	KUNIT_CASE(violations_3730),
	{ }
};

RIG_SUITE("issi-model-3730", fl3730_cases);

// SPDX-License-Identifier: GPL-2.0-only

#include "rig.h"

static struct rig *lit_3209(struct kunit *test, const char *path)
{
	struct rig *rig = rig_open(test, path);

	rig_fill(rig, 0x14, 0x30, 18);
	RIG_WRITE(rig, 0x00, 1, 181);
	RIG_WRITE(rig, 0x13, 0);
	return rig;
}

static void datasheet_currents(struct kunit *test)
{
	struct rig *rig = lit_3209(test, RIG_3209);

	EXPECT_NEAR(test, rig_peak(rig, 1), 46000);
	EXPECT_NEAR(test, issi_emu_light(rig->chip, 1).average_ua, 46000 * 181 / 256);
	EXPECT_NEAR(test, rig_peak(lit_3209(test, "/slow/led-controller@6d"), 1), 76000);
}

static void every_current_level(struct kunit *test)
{
	static const u8 levels[][2] = {
		{ 0x31, 23 }, { 0x35, 22 }, { 0x32, 21 }, { 0x36, 20 }, { 0x33, 19 },
		{ 0x3a, 18 }, { 0x3e, 16 }, { 0x3b, 16 }, { 0x3f, 14 }, { 0x10, 12 },
		{ 0x11, 11 }, { 0x12, 9 }, { 0x13, 7 }, { 0x0f, 0 },
	};
	struct rig *rig = lit_3209(test, RIG_3209);

	for (int i = 0; i < ARRAY_SIZE(levels); i++) {
		RIG_WRITE(rig, 0x14, levels[i][0]);
		RIG_WRITE(rig, 0x13, 0);
		EXPECT_NEAR(test, rig_peak(rig, 1), 46000 * levels[i][1] / 24);
	}
}

static void nothing_shows_before_the_update(struct kunit *test)
{
	struct rig *rig = lit_3209(test, RIG_3209);

	RIG_WRITE(rig, 0x12, 7);
	RIG_WRITE(rig, 0x14, 0);
	KUNIT_EXPECT_EQ(test, rig_duty(rig, 1), 181);
	KUNIT_EXPECT_EQ(test, rig_duty(rig, 18), 0);
	RIG_WRITE(rig, 0x12, 9, 0);
	KUNIT_EXPECT_EQ(test, rig_duty(rig, 1), 0);
	KUNIT_EXPECT_EQ(test, rig_duty(rig, 18), 9);
}

static void update_needs_a_running_3209(struct kunit *test)
{
	struct rig *rig = lit_3209(test, RIG_3209);

	RIG_WRITE(rig, 0x00, 0, 7);
	RIG_WRITE(rig, 0x13, 0);
	RIG_WRITE(rig, 0x00, 1);
	KUNIT_EXPECT_EQ(test, rig_duty(rig, 1), 181);
	RIG_WRITE(rig, 0x13, 0);
	KUNIT_EXPECT_EQ(test, rig_duty(rig, 1), 7);
}

static void switches_keep_state_and_reset_does_not(struct kunit *test)
{
	struct rig *rig = lit_3209(test, RIG_3209);

	RIG_WRITE(rig, 0x26, 1, 1);
	KUNIT_EXPECT_EQ(test, rig_duty(rig, 1), 0);
	KUNIT_EXPECT_EQ(test, rig_settings(rig)->pwm_frequency_hz, 3450);
	RIG_WRITE(rig, 0x26, 0);
	RIG_WRITE(rig, 0x00, 0);
	KUNIT_EXPECT_EQ(test, rig_duty(rig, 1), 0);
	RIG_WRITE(rig, 0x00, 1);
	KUNIT_EXPECT_EQ(test, rig_duty(rig, 1), 181);

	RIG_WRITE(rig, 0x2f, 0);
	RIG_WRITE(rig, 0x00, 1);
	KUNIT_EXPECT_EQ(test, rig_duty(rig, 1), 0);
	KUNIT_EXPECT_EQ(test, rig_settings(rig)->pwm_frequency_hz, 23000);
}

static void violations_3209(struct kunit *test)
{
	static const struct rig_bad_write writes[] = {
		{ 0x00, 0x02, ISSI_EMU_RESERVED_BIT }, { 0x13, 0x01, ISSI_EMU_FORBIDDEN_VALUE },
		{ 0x14, 0x70, ISSI_EMU_RESERVED_BIT }, { 0x25, 0x20, ISSI_EMU_FORBIDDEN_VALUE },
		{ 0x28, 0x00, ISSI_EMU_RESERVED_REGISTER },
		{ 0x2f, 0xff, ISSI_EMU_FORBIDDEN_VALUE },
	};
	struct rig *rig = rig_open(test, RIG_3209);

	rig_expect_refused(rig, writes, ARRAY_SIZE(writes));
	KUNIT_EXPECT_EQ(test, rig_read(rig, 0), -ENXIO);
	EXPECT_VIOLATION(rig, WRITE_ONLY);
	issi_emu_bus_set_clock(rig->chip, 1000000);
	RIG_WRITE(rig, 0x00, 1);
	EXPECT_VIOLATION(rig, CLOCK);
}

static struct kunit_case fl3209_cases[] = {
	KUNIT_CASE(datasheet_currents),
	KUNIT_CASE(every_current_level),
	KUNIT_CASE(nothing_shows_before_the_update),
	KUNIT_CASE(update_needs_a_running_3209),
	KUNIT_CASE(switches_keep_state_and_reset_does_not),
	KUNIT_CASE(violations_3209),
	{ }
};

RIG_SUITE("issi-model-3209", fl3209_cases);

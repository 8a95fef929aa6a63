// SPDX-License-Identifier: GPL-2.0-only

#include "rig.h"

/* Running, on the function page. Frame n shows 100 + n on output 0 alone. */
static struct rig *eight_frames(struct kunit *test)
{
	struct rig *rig = rig_open(test, RIG_3732);

	for (u8 frame = 0; frame < 8; frame++) {
		RIG_WRITE(rig, 0xfd, frame);
		rig_fill(rig, 0x00, 0xff, 18);
		rig_fill(rig, 0x12, 0, 18 + 144);
		RIG_WRITE(rig, 0x24, 100 + frame);
	}
	RIG_WRITE(rig, 0xfd, 0x0b);
	RIG_WRITE(rig, 0x04, 255);
	RIG_WRITE(rig, 0x0a, 1);
	return rig;
}

static void current_and_every_output(struct kunit *test)
{
	struct rig *rig = eight_frames(test);

	RIG_WRITE(rig, 0xfd, 0);
	rig_fill(rig, 0x24, 255, 144);
	EXPECT_NEAR(test, issi_emu_light(rig->chip, 0).average_ua, 3240);
	KUNIT_EXPECT_EQ(test, rig_peak(rig, 0), 34000);

	for (unsigned int output = 0; output < 144; output++) {
		rig_fill(rig, 0x00, 0, 18);
		RIG_WRITE(rig, output / 8, BIT(output % 8));
		RIG_WRITE(rig, 0x24 + output, output + 1);
		KUNIT_EXPECT_EQ(test, rig_duty(rig, output), output + 1);
		KUNIT_EXPECT_EQ(test, issi_emu_lit_count(rig->chip), 1);
	}

	RIG_WRITE(rig, 0xfd, 0x0b);
	RIG_WRITE(rig, 0x04, 51);
	KUNIT_EXPECT_EQ(test, rig_peak(rig, 143), 6800);
}

static void frames_start_random(struct kunit *test)
{
	struct rig *rig = rig_open(test, RIG_3731);

	RIG_WRITE(rig, 0xfd, 0x0b);
	RIG_WRITE(rig, 0x0a, 1);
	KUNIT_EXPECT_GT(test, issi_emu_lit_count(rig->chip), 36);
	KUNIT_EXPECT_LT(test, issi_emu_lit_count(rig->chip), 108);
}

static void only_the_frame_on_show_tears(struct kunit *test)
{
	struct rig *rig = eight_frames(test);

	RIG_WRITE(rig, 0xfd, 1);
	rig_fill(rig, 0x24, 9, 144);
	KUNIT_EXPECT_EQ(test, issi_emu_tearing(rig->chip).total, 0);
	RIG_WRITE(rig, 0xfd, 0);
	RIG_WRITE(rig, 0x24, 100, 1, 2, 0, 3);
	RIG_WRITE(rig, 0x30, 1);
	KUNIT_EXPECT_EQ(test, issi_emu_tearing(rig->chip).max_in_transfer, 3);
	KUNIT_EXPECT_EQ(test, issi_emu_tearing(rig->chip).total, 4);
}

static void first_frame_can_set_all_intensities(struct kunit *test)
{
	struct rig *rig = eight_frames(test);

	RIG_WRITE(rig, 0x01, 5);
	KUNIT_EXPECT_EQ(test, rig_duty(rig, 0), 105);
	RIG_WRITE(rig, 0x05, 0x20);
	KUNIT_EXPECT_EQ(test, rig_duty(rig, 0), 100);
}

static void blink(struct kunit *test)
{
	struct rig *rig = eight_frames(test);

	RIG_WRITE(rig, 0x05, 0x08 | 5);
	rig_mark(rig);
	RIG_WRITE(rig, 0xfd, 0);
	RIG_WRITE(rig, 0x12, 1);
	RIG_WRITE(rig, 0x25, 50);
	EXPECT_WAVE(rig, 0, { 670, 100 }, { 680, 0 }, { 1345, 0 }, { 1355, 100 });
	EXPECT_WAVE(rig, 1, { 2100, 50 });
}

/* The datasheet's example: three loops of frames 4 to 6 stop on frame 7. */
static void animation_stops_one_frame_on(struct kunit *test)
{
	struct rig *rig = eight_frames(test);

	rig_count_interrupts(rig, 0);
	RIG_WRITE(rig, 0x02, 0x33, 23);
	RIG_WRITE(rig, 0x00, 0x08 | 3);
	rig_mark(rig);
	EXPECT_WAVE(rig, 0, { 250, 103 }, { 256, 104 }, { 700, 105 }, { 770, 103 });
	KUNIT_EXPECT_EQ(test, rig_read(rig, 0x07), 3);

	rig_at(rig, 9 * 253 - 2);
	KUNIT_EXPECT_EQ(test, rig->interrupts, 0);
	rig_at(rig, 9 * 253 + 2);
	KUNIT_EXPECT_EQ(test, rig->interrupts, 1);
	KUNIT_EXPECT_TRUE(test, rig_settings(rig)->intb_low);
	rig_at(rig, 9 * 253 + 11);
	KUNIT_EXPECT_FALSE(test, rig_settings(rig)->intb_low);

	EXPECT_WAVE(rig, 0, { 9000, 106 });
	KUNIT_EXPECT_EQ(test, rig_read(rig, 0x07), 0x16);
	KUNIT_EXPECT_EQ(test, rig_read(rig, 0x07), 0x06);
	KUNIT_EXPECT_EQ(test, rig->interrupts, 1);
}

static void endless_animation_waits_in_shutdown(struct kunit *test)
{
	struct rig *rig = eight_frames(test);

	RIG_WRITE(rig, 0x0a, 0);
	RIG_WRITE(rig, 0x00, 0x08 | 7);
	rig_at(rig, 1000);
	RIG_WRITE(rig, 0x0a, 1);
	rig_mark(rig);
	EXPECT_WAVE(rig, 0, { 700, 107 }, { 710, 100 }, { 704 * 83 + 5, 102 });
}

static void rewriting_the_mode_restarts_an_animation(struct kunit *test)
{
	struct rig *rig = eight_frames(test);

	RIG_WRITE(rig, 0x02, 0x13, 10);
	for (int round = 0; round < 2; round++) {
		RIG_WRITE(rig, 0x00, 0x08);
		rig_mark(rig);
		EXPECT_WAVE(rig, 0, { 100, 100 }, { 250, 102 });
	}

	RIG_WRITE(rig, 0x02, 0x13, 10);
	EXPECT_WAVE(rig, 0, { 300, 102 }, { 1000, 103 });
	RIG_WRITE(rig, 0x00, 0x08);
	KUNIT_EXPECT_EQ(test, rig_duty(rig, 0), 100);
}

static void fades(struct kunit *test)
{
	struct rig *rig = eight_frames(test);

	/* In 832, hold 110, out 416, gap 56. A picture fades out, waits and fades in. */
	RIG_WRITE(rig, 0x08, 4 << 4 | 5, 0x10 | 4);
	RIG_WRITE(rig, 0x01, 4);
	rig_mark(rig);
	EXPECT_WAVE(rig, 0, { 206, 50 }, { 440, 0 }, { 472 + 420, 52 }, { 1310, 104 });

	RIG_WRITE(rig, 0x02, 0x02, 10);
	RIG_WRITE(rig, 0x00, 0x08);
	rig_mark(rig);
	EXPECT_WAVE(rig, 0, { 420, 50 }, { 900, 100 }, { 942 + 206, 50 }, { 1400, 0 },
		    { 1414 + 900, 101 });
}

static void audio_intensity_gain_and_agc(struct kunit *test)
{
	struct rig *rig = eight_frames(test);

	RIG_WRITE(rig, 0x06, 1);
	KUNIT_EXPECT_EQ(test, rig_duty(rig, 0), 0);
	issi_emu_set_audio(rig->chip, 250);
	KUNIT_EXPECT_EQ(test, rig_duty(rig, 0), 25);
	RIG_WRITE(rig, 0x0b, 2);
	KUNIT_EXPECT_EQ(test, rig_duty(rig, 0), 49);

	RIG_WRITE(rig, 0x0b, 0x08);
	rig_mark(rig);
	EXPECT_WAVE(rig, 0, { 205, 40 });
	RIG_WRITE(rig, 0x0b, 0x18);
	KUNIT_EXPECT_EQ(test, rig_duty(rig, 0), 100);
	KUNIT_EXPECT_EQ(test, rig_settings(rig)->agc, ISSI_EMU_AGC_FAST);
}

static void audio_picks_a_frame_each_sample(struct kunit *test)
{
	struct rig *rig = eight_frames(test);

	RIG_WRITE(rig, 0x00, 0x10);
	rig_mark(rig);
	issi_emu_set_audio(rig->chip, 5000);
	EXPECT_WAVE(rig, 0, { 11, 100 }, { 12, 107 });
	issi_emu_set_audio(rig->chip, 550);
	EXPECT_WAVE(rig, 0, { 23, 107 }, { 24, 104 });
	RIG_WRITE(rig, 0x0c, 14);
	KUNIT_EXPECT_EQ(test, rig_settings(rig)->sample_period_us, 644);
}

static void frame_access_by_power_state(struct kunit *test)
{
	struct rig *rig = eight_frames(test);

	for (u8 run = 0; run < 4; run++) {
		RIG_WRITE(rig, 0xfd, 0x0b);
		RIG_WRITE(rig, 0x0a, run);
		RIG_WRITE(rig, 0xfd, 0);
		RIG_WRITE(rig, 0x24, 1 + run);
		KUNIT_EXPECT_EQ(test, rig_violations(rig), run > 1 ? BIT(ISSI_EMU_NO_ACCESS) : 0);
		KUNIT_EXPECT_EQ(test, rig_read(rig, 0x24), !run);
		KUNIT_EXPECT_EQ(test, rig_violations(rig), run ? BIT(ISSI_EMU_NO_ACCESS) : 0);
	}
	KUNIT_EXPECT_EQ(test, rig_settings(rig)->power, ISSI_EMU_DEEP_SHUTDOWN);

	rig_sdb(rig, false);
	RIG_WRITE(rig, 0xfd, 0x0b);
	RIG_WRITE(rig, 0x0a, 1);
	KUNIT_EXPECT_EQ(test, rig_violations(rig), 0);
	RIG_WRITE(rig, 0xfd, 0);
	RIG_WRITE(rig, 0x24, 9);
	EXPECT_VIOLATION(rig, NO_ACCESS);
	rig_sdb(rig, true);
	KUNIT_EXPECT_EQ(test, rig_duty(rig, 0), 2);
}

/* Each round leaves one register out. 07h is read-only, so that round leaves out nothing. */
static void a_sag_with_sdb_low_calls_for_every_function_register(struct kunit *test)
{
	struct rig *rig = rig_open(test, RIG_3732);

	for (u8 left_out = 0x00; left_out <= 0x0c; left_out++) {
		rig_sdb(rig, false);
		issi_emu_power_dip(rig->chip);
		RIG_WRITE(rig, 0xfd, 0x0b);
		for (u8 reg = 0x00; reg <= 0x0c; reg++)
			if (reg != left_out && reg != 0x07)
				RIG_WRITE(rig, reg, 0);
		rig_sdb(rig, true);
		KUNIT_EXPECT_EQ(test, rig_violations(rig),
				left_out == 0x07 ? 0 : BIT(ISSI_EMU_SAG));
	}

	/* With SDB high the chip resets itself. */
	issi_emu_power_dip(rig->chip);
	rig_sdb(rig, false);
	rig_sdb(rig, true);
}

static void violations_3732(struct kunit *test)
{
	static const struct rig_bad_write writes[] = {
		{ 0x00, 0x20, ISSI_EMU_RESERVED_BIT }, { 0x02, 0x08, ISSI_EMU_RESERVED_BIT },
		{ 0x07, 0x00, ISSI_EMU_READ_ONLY }, { 0x0d, 0x00, ISSI_EMU_RESERVED_REGISTER },
		{ 0xfd, 0x08, ISSI_EMU_FORBIDDEN_VALUE },
		{ 0xc2, 0x10, ISSI_EMU_RESERVED_REGISTER },
	};
	struct rig *rig = rig_open(test, RIG_3732);

	RIG_WRITE(rig, 0xb3, 0, 0);
	EXPECT_VIOLATION(rig, RESERVED_REGISTER);
	rig_read(rig, 0xfd);
	EXPECT_VIOLATION(rig, WRITE_ONLY);
	RIG_WRITE(rig, 0xfd, 0x0b);
	rig_expect_refused(rig, writes, ARRAY_SIZE(writes));
}

static void what_the_3731_lacks(struct kunit *test)
{
	static const struct rig_bad_write writes[] = {
		{ 0x00, 0x40, ISSI_EMU_RESERVED_BIT }, { 0x04, 0xff, ISSI_EMU_RESERVED_REGISTER },
		{ 0x0a, 0x02, ISSI_EMU_RESERVED_BIT },
	};
	struct rig *rig = rig_open(test, RIG_3731);

	RIG_WRITE(rig, 0xfd, 0x0b);
	rig_expect_refused(rig, writes, ARRAY_SIZE(writes));
	rig_sdb(rig, false);
	KUNIT_EXPECT_EQ(test, RIG_TRY(rig, 0x0a, 1), -ENXIO);
	EXPECT_VIOLATION(rig, NO_ACCESS);
}

static void what_only_the_3731_has(struct kunit *test)
{
	struct rig *rig = rig_open(test, RIG_3731);

	RIG_WRITE(rig, 0xfd, 0x0b);
	KUNIT_EXPECT_FALSE(test, rig_settings(rig)->deghost);
	RIG_WRITE(rig, 0xc2, 0x10);
	KUNIT_EXPECT_TRUE(test, rig_settings(rig)->deghost);

	/* One frame of 11 ms, once; then 7 ms of INTB that no read cuts short. */
	RIG_WRITE(rig, 0x02, 0x11, 1);
	RIG_WRITE(rig, 0x00, 0x08);
	RIG_WRITE(rig, 0x0a, 1);
	rig_mark(rig);
	rig_at(rig, 17);
	KUNIT_EXPECT_EQ(test, rig_read(rig, 0x07), 0x11);
	KUNIT_EXPECT_TRUE(test, rig_settings(rig)->intb_low);
	rig_at(rig, 19);
	KUNIT_EXPECT_FALSE(test, rig_settings(rig)->intb_low);
}

static struct kunit_case fl3732_cases[] = {
	KUNIT_CASE(current_and_every_output),
	KUNIT_CASE(frames_start_random),
	KUNIT_CASE(only_the_frame_on_show_tears),
	KUNIT_CASE(first_frame_can_set_all_intensities),
	KUNIT_CASE(blink),
	KUNIT_CASE(animation_stops_one_frame_on),
	KUNIT_CASE(endless_animation_waits_in_shutdown),
	KUNIT_CASE(rewriting_the_mode_restarts_an_animation),
	KUNIT_CASE(fades),
	KUNIT_CASE(audio_intensity_gain_and_agc),
	KUNIT_CASE(audio_picks_a_frame_each_sample),
	KUNIT_CASE(frame_access_by_power_state),
	KUNIT_CASE(a_sag_with_sdb_low_calls_for_every_function_register),
	KUNIT_CASE(violations_3732),
	KUNIT_CASE(what_the_3731_lacks),
	KUNIT_CASE(what_only_the_3731_has),
	{ }
};

RIG_SUITE("issi-model-3732", fl3732_cases);

// SPDX-License-Identifier: GPL-2.0-only
/* The breathing family, on the 3738. is31fl3733.c has what sets the others apart. */

#include "rig.h"

/* Running at full current with every LED switched on, on the function page. */
static struct rig *running_3738(struct kunit *test)
{
	struct rig *rig = rig_open(test, RIG_3738);

	rig_page(rig, 0);
	rig_fill(rig, 0x00, 0xff, 24);
	rig_page(rig, 3);
	RIG_WRITE(rig, 0x00, 1, 255);
	return rig;
}

/* Output 0 on engine 2: rise 840, hold 210, fall 420, pause 420. */
static struct rig *breathing(struct kunit *test, u8 loop_control, u8 loops)
{
	struct rig *rig = running_3738(test);

	rig_page(rig, 2);
	RIG_WRITE(rig, 0x00, 2, 2);
	RIG_WRITE(rig, 0x10, 2, 2);
	rig_page(rig, 3);
	RIG_WRITE(rig, 0x06, 2 << 5 | 1 << 1, 1 << 5 | 2 << 1, loop_control, loops);
	RIG_WRITE(rig, 0xf0, 0x04);
	RIG_WRITE(rig, 0x00, 3);
	RIG_WRITE(rig, 0x0e, 0);
	rig_mark(rig);
	return rig;
}

static void datasheet_examples(struct kunit *test)
{
	struct rig *rig = running_3738(test);

	rig_page(rig, 1);
	RIG_WRITE(rig, 0x00, 0xff, 0xff, 0x80, 0x80);
	RIG_WRITE(rig, 0x10, 0xff, 0xff, 0x80, 0x00);
	EXPECT_NEAR(test, rig_peak(rig, 0), 84000);
	EXPECT_NEAR(test, issi_emu_light(rig->chip, 0).average_ua, 13130);
	EXPECT_NEAR(test, issi_emu_light(rig->chip, 1).average_ua, 4940);
}

static void every_output_has_four_dots(struct kunit *test)
{
	struct rig *rig = running_3738(test);

	for (unsigned int output = 0; output < 48; output++) {
		unsigned int s = output / 8, c = output % 8;

		rig_page(rig, 1);
		RIG_WRITE(rig, 0x20 * s + 2 * c, 1, 2);
		RIG_WRITE(rig, 0x20 * s + 2 * c + 0x10, 4, 8);
		rig_page(rig, 0);
		rig_fill(rig, 0x00, 0, 24);
		RIG_WRITE(rig, 4 * s + c / 4, 3 << 2 * (c % 4));
		KUNIT_EXPECT_EQ(test, rig_duty(rig, output), 3);
		RIG_WRITE(rig, 4 * s + c / 4 + 2, 3 << 2 * (c % 4));
		KUNIT_EXPECT_EQ(test, rig_duty(rig, output), 15);
		KUNIT_EXPECT_EQ(test, issi_emu_lit_count(rig->chip), 1);
	}
}

static void endless_breath(struct kunit *test)
{
	struct rig *rig = breathing(test, 0, 0);

	RIG_WRITE(rig, 0x06, 0, 0);
	EXPECT_WAVE(rig, 0, { 3, 0 }, { 423, 4 * 75 }, { 900, 1020 }, { 1050 + 208, 4 * 75 },
		    { 1600, 0 }, { 50 * 1890 + 900, 1020 });
	KUNIT_EXPECT_EQ(test, rig_read(rig, 0xf1), 0);
	RIG_WRITE(rig, 0x00, 1);
	KUNIT_EXPECT_EQ(test, rig_duty(rig, 0), 0);
}

struct loop_example {
	const char *name;
	u8 control, loops;
	u32 end_ms;
	u16 first_duty, last_duty;
};

static const struct loop_example loop_examples[] = {
	{ "from the rise", 0x00, 2, 1890 + 1470, 0, 0 },
	{ "from the hold", 0x10, 1, 630, 1020, 0 },
	{ "from the fall", 0x20, 1, 420, 1020, 0 },
	{ "from the pause", 0x30, 1, 1890, 0, 0 },
	{ "ending lit", 0x40, 1, 1890 + 840, 0, 1020 },
	{ "257 loops", 0x01, 1, 256 * 1890 + 1470, 0, 0 },
};

KUNIT_ARRAY_PARAM_DESC(loop, loop_examples, name);

static void loops_end_with_an_interrupt(struct kunit *test)
{
	const struct loop_example *example = test->param_value;
	struct rig *rig = breathing(test, example->control, example->loops);

	KUNIT_EXPECT_EQ(test, rig_duty(rig, 0), example->first_duty);
	rig_count_interrupts(rig, 0xf1);
	rig_at(rig, example->end_ms - 3);
	KUNIT_EXPECT_EQ(test, rig->interrupts, 0);
	rig_at(rig, example->end_ms + 2);
	KUNIT_EXPECT_EQ(test, rig->interrupts, 1);
	KUNIT_EXPECT_FALSE(test, rig_settings(rig)->intb_low);
	EXPECT_WAVE(rig, 0, { example->end_ms + 1300, example->last_duty });
}

static void status_waits_unless_it_clears_itself(struct kunit *test)
{
	struct rig *rig = breathing(test, 0x20, 1);

	rig_at(rig, 2000);
	KUNIT_EXPECT_TRUE(test, rig_settings(rig)->intb_low);
	KUNIT_EXPECT_EQ(test, rig_read(rig, 0xf1), 0x08);
	KUNIT_EXPECT_EQ(test, rig_read(rig, 0xf1), 0);

	RIG_WRITE(rig, 0xf0, 0x0c);
	RIG_WRITE(rig, 0x0e, 0);
	rig_mark(rig);
	rig_at(rig, 425);
	KUNIT_EXPECT_TRUE(test, rig_settings(rig)->intb_low);
	rig_at(rig, 430);
	KUNIT_EXPECT_EQ(test, rig_read(rig, 0xf1), 0);
}

static struct rig *lit_3738(struct kunit *test)
{
	struct rig *rig = running_3738(test);

	rig_page(rig, 1);
	rig_fill(rig, 0x00, 255, 192);
	return rig;
}

static void start_detection_3738(struct rig *rig, u8 gcc)
{
	rig_page(rig, 3);
	RIG_WRITE(rig, 0x00, 1, gcc);
	RIG_WRITE(rig, 0x00, 5);
	rig_mark(rig);
	rig_page(rig, 0);
}

static void detects_at_every_position(struct kunit *test)
{
	struct rig *rig = lit_3738(test);

	for (unsigned int n = 0; n < 2 * 48; n++) {
		unsigned int output = n / 2, offset = 4 * (output / 8) + output % 8 / 4;
		u8 bit = BIT(2 * (output % 4) + 1);
		bool open = n % 2;

		issi_emu_set_led(rig->chip, output, open ? ISSI_EMU_LED_OPEN : ISSI_EMU_LED_SHORT);
		start_detection_3738(rig, 1);
		rig_at_us(rig, 3264);
		KUNIT_EXPECT_EQ(test, rig_read(rig, 0x18 + offset) & 0xaa, open ? bit : 0);
		KUNIT_EXPECT_EQ(test, rig_read(rig, 0x30 + offset) & 0xaa, open ? 0 : bit);
		issi_emu_set_led(rig->chip, output, ISSI_EMU_LED_GOOD);
	}
}

static void detection_has_conditions(struct kunit *test)
{
	struct rig *rig = lit_3738(test);

	start_detection_3738(rig, 2);
	EXPECT_VIOLATION(rig, DETECTION);

	start_detection_3738(rig, 1);
	rig_at_us(rig, 3100);
	rig_read(rig, 0x18);
	EXPECT_VIOLATION(rig, DETECTION);

	start_detection_3738(rig, 1);
	rig_sdb(rig, false);
	rig_sdb(rig, true);
	rig_at(rig, 10);
	KUNIT_EXPECT_EQ(test, rig_violations(rig), 0);
	rig_read(rig, 0x18);
	EXPECT_VIOLATION(rig, DETECTION);

	start_detection_3738(rig, 1);
	RIG_WRITE(rig, 0x00, 0xfc);
	rig_at(rig, 10);
	rig_read(rig, 0x18);
	EXPECT_VIOLATION(rig, DETECTION);
}

/* Of four open LEDs, the first is switched off, the second dark and the third on an engine. */
static void detects_only_leds_at_full_pwm(struct kunit *test)
{
	struct rig *rig = lit_3738(test);

	for (unsigned int output = 0; output < 4; output++)
		issi_emu_set_led(rig->chip, output, ISSI_EMU_LED_OPEN);
	RIG_WRITE(rig, 0x02, 0, 0);
	RIG_WRITE(rig, 0x12, 0, 0);
	rig_page(rig, 2);
	RIG_WRITE(rig, 0x04, 1, 1);
	RIG_WRITE(rig, 0x14, 1, 1);
	rig_page(rig, 0);
	RIG_WRITE(rig, 0x00, 0xfc, 0xff, 0xfc);

	rig_page(rig, 3);
	RIG_WRITE(rig, 0x01, 1);
	RIG_WRITE(rig, 0x00, 7);
	rig_at(rig, 10);
	rig_page(rig, 0);
	KUNIT_EXPECT_EQ(test, rig_read(rig, 0x18) & 0xaa, 0x80);
}

static void a_read_resets(struct kunit *test)
{
	struct rig *rig = breathing(test, 0x10, 0);

	RIG_WRITE(rig, 0x0f, 7, 1);
	KUNIT_EXPECT_EQ(test, rig_settings(rig)->sw_pull_ohms, 32000);
	KUNIT_EXPECT_EQ(test, rig_settings(rig)->cs_pull_ohms, 500);
	KUNIT_EXPECT_EQ(test, rig_duty(rig, 0), 1020);
	rig_read(rig, 0x11);
	KUNIT_EXPECT_EQ(test, rig_duty(rig, 0), 0);
	KUNIT_EXPECT_EQ(test, rig_settings(rig)->sw_pull_ohms, 0);
}

static void violations_3738(struct kunit *test)
{
	static const struct rig_bad_write writes[] = {
		{ 0x00, 0x08, ISSI_EMU_RESERVED_BIT }, { 0x02, 0x12, ISSI_EMU_FORBIDDEN_VALUE },
		{ 0x07, 0x16, ISSI_EMU_FORBIDDEN_VALUE }, { 0x0c, 0x80, ISSI_EMU_FORBIDDEN_VALUE },
		{ 0x0e, 0x01, ISSI_EMU_FORBIDDEN_VALUE }, { 0x11, 0x00, ISSI_EMU_READ_ONLY },
		{ 0x12, 0x00, ISSI_EMU_RESERVED_REGISTER }, { 0xf0, 0x10, ISSI_EMU_RESERVED_BIT },
		{ 0xf1, 0x00, ISSI_EMU_READ_ONLY }, { 0xfd, 0x00, ISSI_EMU_LOCKED },
		{ 0xfe, 0xc4, ISSI_EMU_FORBIDDEN_VALUE },
	};
	struct rig *rig = running_3738(test);

	rig_expect_refused(rig, writes, ARRAY_SIZE(writes));
	rig_read(rig, 0x01);
	EXPECT_VIOLATION(rig, WRITE_ONLY);
	rig_page(rig, 4);
	EXPECT_VIOLATION(rig, FORBIDDEN_VALUE);
	rig_page(rig, 0);
	rig_read(rig, 0x2e);
	EXPECT_VIOLATION(rig, RESERVED_REGISTER);
}

static struct kunit_case fl3738_cases[] = {
	KUNIT_CASE(datasheet_examples),
	KUNIT_CASE(every_output_has_four_dots),
	KUNIT_CASE(endless_breath),
	KUNIT_CASE_PARAM(loops_end_with_an_interrupt, loop_gen_params),
	KUNIT_CASE(status_waits_unless_it_clears_itself),
	KUNIT_CASE(detects_at_every_position),
	KUNIT_CASE(detection_has_conditions),
	KUNIT_CASE(detects_only_leds_at_full_pwm),
	KUNIT_CASE(a_read_resets),
	KUNIT_CASE(violations_3738),
	{ }
};

RIG_SUITE("issi-model-3738", fl3738_cases);

// SPDX-License-Identifier: GPL-2.0-only
/* The scaling family, on the 3743A and 3743B. is31fl3741.c has what sets the others apart. */

#include "rig.h"

static const struct rig_chip chips[] = { RIG_CHIP(3743A), RIG_CHIP(3743B) };

KUNIT_ARRAY_PARAM_DESC(chip, chips, name);

/* Bit 3 is the 3743A's logic levels, and must be 1 on the 3743B. */
#define RUN	0x09

/* Everything at 255, on the function page. */
static struct rig *light_3743(struct rig *rig)
{
	for (u8 page = 0; page < 2; page++) {
		rig_page(rig, page);
		rig_fill(rig, 0x01, 255, 198);
	}
	rig_page(rig, 2);
	RIG_WRITE(rig, 0x00, RUN, 255);
	return rig;
}

static void current_scaling_and_id(struct kunit *test)
{
	struct rig *rig = light_3743(rig_open(test, RIG_3743A));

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
	struct rig *rig = light_3743(rig_open_param(test));

	for (unsigned int lines = 11; lines >= 2; lines--) {
		RIG_WRITE(rig, 0x00, (11 - lines) << 4 | RUN);
		KUNIT_EXPECT_EQ(test, rig_settings(rig)->scan_lines, lines);
		KUNIT_EXPECT_EQ(test, issi_emu_lit_count(rig->chip), 18 * lines);
		EXPECT_NEAR(test, issi_emu_light(rig->chip, 0).duty_ppm, 966900 / lines);
	}
	RIG_WRITE(rig, 0x00, 0xa0 | RUN);
	KUNIT_EXPECT_EQ(test, rig_settings(rig)->scan_lines, 0);
	EXPECT_NEAR(test, issi_emu_light(rig->chip, 17).average_ua, 34000);
}

static void thermal_rolloff(struct kunit *test)
{
	static const u8 celsius[] = { 140, 120, 100, 90 }, percent[] = { 100, 75, 55, 30 };
	struct rig *rig = light_3743(rig_open_param(test));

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
	struct rig *rig = light_3743(rig_open_param(test));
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

static void start_detection_3743(struct rig *rig, u8 gcc, u8 pull, u8 mode)
{
	RIG_WRITE(rig, 0x00, RUN, gcc, pull);
	RIG_WRITE(rig, 0x00, mode << 1 | RUN);
	rig_mark(rig);
}

static void one_test_after_the_other(struct kunit *test)
{
	struct rig *rig = light_3743(rig_open_param(test));

	for (unsigned int output = 0; output < 198; output++) {
		u8 reg = 3 + 3 * (output / 18) + output % 18 / 6;
		u8 broken = 1 + output % 2;

		issi_emu_set_led(rig->chip, output,
				 broken == 1 ? ISSI_EMU_LED_OPEN : ISSI_EMU_LED_SHORT);
		for (u8 mode = 1; mode <= 2; mode++) {
			start_detection_3743(rig, 0x0f, 0, mode);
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
	struct rig *rig = light_3743(rig_open_param(test));

	for (int i = 0; i < ARRAY_SIZE(set_ups); i++) {
		start_detection_3743(rig, set_ups[i].gcc, set_ups[i].pull, 1);
		KUNIT_EXPECT_EQ(test, !rig_violations(rig), set_ups[i].good);
	}

	rig_at_us(rig, 700);
	rig_read(rig, 0x03);
	EXPECT_VIOLATION(rig, DETECTION);
	RIG_WRITE(rig, 0x00, 2 << 1 | RUN);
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
	struct rig *rig = light_3743(rig_open(test, RIG_3743A));

	rig_expect_refused(rig, writes, ARRAY_SIZE(writes));
	rig_page(rig, 0);
	RIG_WRITE(rig, 0x00, 1);
	EXPECT_VIOLATION(rig, RESERVED_REGISTER);
	rig_sdb(rig, false);
	RIG_WRITE(rig, 0x01, 1);
	EXPECT_VIOLATION(rig, NO_ACCESS);
}

static void several_pulses_in_one_message(struct kunit *test)
{
	static const u8 pwm[] = { 0x50, 0xc5, 7, 8 }, scaling[] = { 0x51, 0xc6, 127 };
	struct spi_transfer pulses[] = {
		{ .tx_buf = pwm, .len = 4, .speed_hz = 12000000, .cs_change = true,
		  .cs_change_delay = { 167, SPI_DELAY_UNIT_NSECS } },
		{ .tx_buf = scaling, .len = 3, .speed_hz = 12000000 },
	};
	struct rig *rig = light_3743(rig_open(test, RIG_3743B));

	rig_must(rig, spi_sync_transfer(rig->spi, pulses, 2));
	KUNIT_EXPECT_EQ(test, rig_duty(rig, 196), 7);
	KUNIT_EXPECT_EQ(test, rig_duty(rig, 197), 8);
	EXPECT_NEAR(test, rig_peak(rig, 197), 16800);
	KUNIT_EXPECT_EQ(test, rig_violations(rig), 0);

	pulses[0].cs_change_delay.value--;
	rig_must(rig, spi_sync_transfer(rig->spi, pulses, 2));
	EXPECT_VIOLATION(rig, SPI_FORMAT);

	/* With no pulse between them, the first burst runs on past the last LED. */
	pulses[0].cs_change = false;
	rig_must(rig, spi_sync_transfer(rig->spi, pulses, 2));
	EXPECT_VIOLATION(rig, RESERVED_REGISTER);

	pulses[1].speed_hz++;
	rig_must(rig, spi_sync_transfer(rig->spi, &pulses[1], 1));
	EXPECT_VIOLATION(rig, CLOCK);
}

static void controller_that_deselects_after_each_transfer(struct kunit *test)
{
	static const u8 run[] = { 0x52, 0x00, RUN };
	struct spi_transfer halves[] = {
		{ .tx_buf = run, .len = 2 }, { .tx_buf = run + 2, .len = 1 },
	};
	struct rig *rig = rig_open(test, "/cs-per-transfer/led-controller@0");

	/* The chip takes the value for a command. */
	rig_must(rig, spi_sync_transfer(rig->spi, halves, 2));
	EXPECT_VIOLATION(rig, SPI_FORMAT);
	KUNIT_EXPECT_NE(test, rig_settings(rig)->power, ISSI_EMU_RUNNING);

	rig_must(rig, spi_write(rig->spi, run, sizeof(run)));
	KUNIT_EXPECT_EQ(test, rig_settings(rig)->power, ISSI_EMU_RUNNING);
}

static void results_come_in_a_burst(struct kunit *test)
{
	static const u8 header[] = { 0xd2, 0x03 }, expected[33] = { 0x02, [32] = 0x20 };
	struct rig *rig = light_3743(rig_open(test, RIG_3743B));
	u8 results[33];

	issi_emu_set_led(rig->chip, 1, ISSI_EMU_LED_OPEN);
	issi_emu_set_led(rig->chip, 197, ISSI_EMU_LED_OPEN);
	start_detection_3743(rig, 0x0f, 0, 1);
	rig_at(rig, 1);
	issi_emu_bus_set_clock(rig->chip, 12000000);
	rig_must(rig, spi_write_then_read(rig->spi, header, 2, results, 33));
	KUNIT_EXPECT_MEMEQ(test, results, expected, 33);
}

static void violations_3743b(struct kunit *test)
{
	static const struct rig_bad_write writes[] = {
		{ 0x00, 0x01, ISSI_EMU_FORBIDDEN_VALUE },
		{ 0xfc, 0x00, ISSI_EMU_RESERVED_REGISTER },
		{ 0xfe, 0xc5, ISSI_EMU_RESERVED_REGISTER },
	};
	static const u8 no_commands[] = { 0x53, 0x42, 0x72 };
	struct rig *rig = light_3743(rig_open(test, RIG_3743B));

	rig_expect_refused(rig, writes, ARRAY_SIZE(writes));
	rig_read(rig, 0x01);
	EXPECT_VIOLATION(rig, WRITE_ONLY);

	for (int i = 0; i < ARRAY_SIZE(no_commands); i++) {
		rig->command = no_commands[i];
		RIG_WRITE(rig, 0x01, 0);
		EXPECT_VIOLATION(rig, SPI_FORMAT);
	}
	KUNIT_EXPECT_EQ(test, issi_emu_lit_count(rig->chip), 198);
}

static struct kunit_case fl3743a_cases[] = {
	KUNIT_CASE(current_scaling_and_id),
	KUNIT_CASE_PARAM(fewer_lines_are_brighter, chip_gen_params),
	KUNIT_CASE_PARAM(thermal_rolloff, chip_gen_params),
	KUNIT_CASE_PARAM(settings_and_reset, chip_gen_params),
	KUNIT_CASE_PARAM(one_test_after_the_other, chip_gen_params),
	KUNIT_CASE_PARAM(detection_set_ups, chip_gen_params),
	KUNIT_CASE(violations_3743a),
	KUNIT_CASE(several_pulses_in_one_message),
	KUNIT_CASE(controller_that_deselects_after_each_transfer),
	KUNIT_CASE(results_come_in_a_burst),
	KUNIT_CASE(violations_3743b),
	{ }
};

RIG_SUITE("issi-model-3743a", fl3743a_cases);

// SPDX-License-Identifier: GPL-2.0-only
/* Adapters that cannot do everything. */
#include "../../fixture/scene.h"

FX_THESE_CHIPS(spi, BIT(FX_3189) | BIT(FX_3743B))

static void exercise(struct kunit *test, const char *bus_dts, bool can_read)
{
	const struct fx_facts *facts = test->param_value;
	struct issi_emu_fault fault = { .kind = ISSI_EMU_FAULT_CUT_SHORT, .count = 1 };
	struct fx_chip *chip = fx_chip(test, facts);
	struct fx_scene *scene = fx_scene(chip);

	fx_dts(chip->bus->node, "issi,instant; %s", bus_dts);
	fx_up(test);
	KUNIT_EXPECT_EQ(test, fx_first_ever_lit(chip), -1);
	fx_scene_fill(scene);
	FX_EXPECT_SCENE(scene);

	if (can_read && facts->features & FX_FAULT_SCAN) {
		issi_emu_set_led(chip->emu, 3, ISSI_EMU_LED_OPEN);
		issi_emu_set_led(chip->emu, fx_last_output(facts), ISSI_EMU_LED_SHORT);
		FX_SET(chip, "faults/scan", "1");
		FX_EXPECT_READS(chip, "faults/open", "3");
		KUNIT_EXPECT_EQ(test, fx_read_long(chip, "faults/short"), fx_last_output(facts));
		FX_EXPECT_SCENE(scene);
	}
	FX_EXPECT_READS(chip, "bus_errors", "0");

	/* A burst that the adapter needs in pieces may fail in any of them. */
	for (fault.skip = 0; fault.skip < 6; fault.skip++) {
		issi_emu_inject(chip->emu, &fault);
		fx_scene_draw(scene, fault.skip);
		issi_emu_inject(chip->emu, NULL);
		fx_sleep_ms(50);
		FX_EXPECT_SCENE(scene);
	}

	fx_scene_fill_moving(scene);
	KUNIT_EXPECT_LT(test, fx_read_long(chip, "animation/current_frame"), scene->frames);
	FX_EXPECT_SCENE(scene);
}

#define I2C_ADAPTER(name, bus_dts)			\
static void name(struct kunit *test)			\
{							\
	exercise(test, bus_dts, true);			\
}

I2C_ADAPTER(smbus_blocks, "issi,adapter = \"smbus-block\";")
I2C_ADAPTER(smbus_bytes, "issi,adapter = \"smbus-byte\";")
I2C_ADAPTER(short_messages, "issi,max-write-length = <9>; issi,max-read-length = <4>;")
I2C_ADAPTER(shortest_messages, "issi,max-write-length = <2>; issi,max-read-length = <1>;")
I2C_ADAPTER(raspberry_pi_4, "issi,adapter = \"pi4\";")
I2C_ADAPTER(raspberry_pi_5, "issi,adapter = \"pi5\";")

static void spi_with_8_bit_words(struct kunit *test)
{
	exercise(test, "issi,8-bit-words;", true);
}

/* A read is two transfers, so it needs a GPIO as its chip select. */
static void spi_that_deselects_after_each_transfer(struct kunit *test)
{
	exercise(test, "issi,cs-per-transfer;", false);
}

/* The model records a clock that is too fast as a violation. */
static void spi_faster_than_the_chip(struct kunit *test)
{
	struct fx_scene *scene = fx_scene(fx_chip(test, test->param_value));

	fx_dts(scene->chip->node, "spi-max-frequency = <20000000>;");
	fx_up(test);
	fx_scene_fill(scene);
	FX_EXPECT_SCENE(scene);
}

static struct kunit_case adapters_cases[] = {
	KUNIT_CASE_PARAM(smbus_blocks, fx_i2c_chips),
	KUNIT_CASE_PARAM(smbus_bytes, fx_i2c_chips),
	KUNIT_CASE_PARAM(short_messages, fx_i2c_chips),
	KUNIT_CASE_PARAM(shortest_messages, fx_i2c_chips),
	KUNIT_CASE_PARAM(raspberry_pi_4, fx_i2c_chips),
	KUNIT_CASE_PARAM(raspberry_pi_5, fx_i2c_chips),
	KUNIT_CASE_PARAM(spi_with_8_bit_words, spi_chips),
	KUNIT_CASE_PARAM(spi_that_deselects_after_each_transfer, spi_chips),
	KUNIT_CASE_PARAM(spi_faster_than_the_chip, spi_chips),
	{}
};

FX_SUITE("issi-adapters", adapters_cases);

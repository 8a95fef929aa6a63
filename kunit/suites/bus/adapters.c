// SPDX-License-Identifier: GPL-2.0-only
/* Bus controllers that cannot do everything, or do it in a way of their own. */
#include "../../fixture/scene.h"

FX_THESE_CHIPS(spi, BIT(FX_3189) | BIT(FX_3743B))
FX_CHIPS_WITH(long_reading, FX_I2C | FX_FAULT_SCAN)

#define PL022	"compatible = \"issi,emulated-spi\", \"arm,pl022\"; issi,controller = \"pl022\";"

static struct fx_scene *scene_behind(struct kunit *test, const char *bus_dts)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);

	fx_dts(chip->bus->node, "issi,instant; %s", bus_dts);
	return fx_scene(chip);
}

static void exercise(struct fx_scene *scene, bool can_read)
{
	struct issi_emu_fault fault = { .kind = ISSI_EMU_FAULT_CUT_SHORT, .count = 1 };
	const struct fx_facts *facts = scene->chip->facts;
	struct fx_chip *chip = scene->chip;
	struct kunit *test = chip->test;
	const char *line;

	fx_up(test);
	KUNIT_EXPECT_EQ_MSG(test, fx_complaints(chip, &line), 0, "%s", line);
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

#define CONTROLLER(name, bus_dts)			\
static void name(struct kunit *test)			\
{							\
	exercise(scene_behind(test, bus_dts), true);	\
}

CONTROLLER(smbus_blocks, "issi,adapter = \"smbus-block\";")
CONTROLLER(smbus_bytes, "issi,adapter = \"smbus-byte\";")
CONTROLLER(short_messages, "issi,max-write-length = <9>; issi,max-read-length = <4>;")
CONTROLLER(shortest_messages, "issi,max-write-length = <2>; issi,max-read-length = <1>;")
CONTROLLER(raspberry_pi_4, "issi,adapter = \"pi4\";")
CONTROLLER(raspberry_pi_5, "issi,adapter = \"pi5\";")
CONTROLLER(dma_from_any_buffer, "issi,adapter = \"stm32f7\";")
CONTROLLER(short_combined_reads, "issi,adapter = \"mt6577\";")
CONTROLLER(spi_with_8_bit_words, "issi,8-bit-words;")
CONTROLLER(spi_with_delays_in_cycles, "issi,controller = \"tegra114\";")
CONTROLLER(spi_with_delays_in_time, "issi,controller = \"mt65xx\";")
CONTROLLER(spi_that_ignores_cs_change, "issi,controller = \"fsl-espi\";")

/* The ID register holds the address that the chip has, and the driver uses another. */
CONTROLLER(address_translator, "issi,address-xor = <0x3>;")

/* A read is two transfers, so it needs a GPIO as its chip select. */
static void spi_that_deselects_after_each_transfer(struct kunit *test)
{
	exercise(scene_behind(test, "issi,cs-per-transfer;"), false);
}

static void spi_that_deselects_after_each_byte_asks_for_a_gpio(struct kunit *test)
{
	struct fx_scene *scene = scene_behind(test, PL022);
	struct fx_chip *chip = scene->chip;

	fx_up_unbound(test);
	issi_emu_tolerate_violations(chip->emu, true);
	KUNIT_ASSERT_EQ(test, fx_bind(chip), 0);
	fx_scene_fill(scene);
	FX_EXPECT_DARK(chip);
	KUNIT_EXPECT_EQ(test, fx_log_count(test, "after every byte; use cs-gpios"), 1);
	fx_unbind(chip);
	issi_emu_take_violations(chip->emu, NULL);
	fx_down(test);

	fx_log_clear(test);
	scene = scene_behind(test, PL022);
	fx_dts(scene->chip->bus->node, "cs-gpios = <%u 9 1>;",
	       fx_phandle(fx_wire_sdb(scene->chip)));
	exercise(scene, true);
}

static void spi_with_settings_in_the_node_of_the_chip(struct kunit *test)
{
	struct fx_scene *scene = scene_behind(test, "");

	fx_dts(scene->chip->node, "controller-data { samsung,spi-feedback-delay = <2>; };");
	fx_dts(scene->chip->node, "rx-sample-delay-ns = <7>; pl022,com-mode = <1>;");
	fx_dts(scene->chip->node, "nvidia,rx-clk-tap-delay = <3>;");
	exercise(scene, true);
}

/* Its slowest clock suits the 3743B. The 3189's is 1 MHz, whatever the tree says. */
static void spi_too_fast_for_the_chip_is_refused(struct kunit *test)
{
	struct fx_scene *scene = scene_behind(test, "issi,controller = \"ar934x\";");

	fx_dts(scene->chip->node, "spi-max-frequency = <2000000>;");
	if (scene->chip->facts->model == FX_3743B) {
		exercise(scene, true);
		return;
	}

	fx_up_unbound(test);
	KUNIT_EXPECT_EQ(test, fx_bind(scene->chip), -EINVAL);
	KUNIT_EXPECT_EQ(test, fx_log_count(test, "at 1000000 Hz; use spi-gpio"), 1);
	KUNIT_EXPECT_EQ(test, fx_take_bytes(scene->chip), 0);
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
	KUNIT_CASE_PARAM(dma_from_any_buffer, fx_i2c_chips),
	KUNIT_CASE_PARAM(short_combined_reads, long_reading_chips),
	KUNIT_CASE_PARAM(address_translator, fx_id_chips),
	KUNIT_CASE_PARAM(spi_with_8_bit_words, spi_chips),
	KUNIT_CASE_PARAM(spi_with_delays_in_cycles, spi_chips),
	KUNIT_CASE_PARAM(spi_with_delays_in_time, spi_chips),
	KUNIT_CASE_PARAM(spi_that_ignores_cs_change, spi_chips),
	KUNIT_CASE_PARAM(spi_that_deselects_after_each_byte_asks_for_a_gpio, spi_chips),
	KUNIT_CASE_PARAM(spi_with_settings_in_the_node_of_the_chip, spi_chips),
	KUNIT_CASE_PARAM(spi_too_fast_for_the_chip_is_refused, spi_chips),
	KUNIT_CASE_PARAM(spi_that_deselects_after_each_transfer, spi_chips),
	KUNIT_CASE_PARAM(spi_faster_than_the_chip, spi_chips),
	{}
};

FX_SUITE("issi-adapters", adapters_cases);

// SPDX-License-Identifier: GPL-2.0-only
/* An LED that is lit when the driver comes, and that the tree wants lit, is never dark. */
#include <linux/device.h>
#include <linux/module.h>
#include <linux/of.h>

#include "../leftovers.h"
#include "../witness.h"

/* Places among a chip's outputs. The first three are an RGB LED, and 5 and 6 are unused. */
enum { RED, GREEN, BLUE, LIT, DARK, DIMMED = 7, PIXEL };

static unsigned int seeds = 12;
module_param(seeds, uint, 0);
MODULE_PARM_DESC(seeds, "How many random states a chip is taken over from");

FX_CHIPS_WITH(slow_i2c, FX_SLOW | FX_I2C)
/* The 3731 alone cannot be written while SDB is low. */
FX_THESE_CHIPS(listening, ~ON(3731))

static struct fx_led *wanted_led(struct witness *witness, unsigned int output, const char *how)
{
	const struct fx_facts *facts = witness->chip->facts;
	struct fx_led *led = fx_led(witness->chip, output);

	fx_dts(led->node, "%s", how);
	witness->wanted[output] = fx_pixel_duty(facts, output, U8_MAX);
	return led;
}

static struct fx_led *on_led(struct witness *witness, unsigned int output)
{
	return wanted_led(witness, output, "default-state = \"on\";");
}

static struct witness *mixed_board(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	unsigned int first = facts->first, half = DIV_ROUND_UP(facts->max_brightness, 2);
	struct fx_chip *chip = fx_chip(test, facts);
	struct witness *witness = witness_new(chip);
	struct fx_led *yellow = fx_rgb_led(chip, first + RED);

	fx_dts(yellow->node, "default-state = \"on\";");
	fx_dts(yellow->color_node[BLUE], "default-intensity = <0>;");
	witness->wanted[first + RED] = facts->duty_max;
	witness->wanted[first + GREEN] = facts->duty_max;

	on_led(witness, first + LIT);
	fx_dts(on_led(witness, first + DIMMED)->node, "default-brightness = <%u>;", half);
	witness->wanted[first + DIMMED] = fx_brightness_duty(facts, first + DIMMED, half);

	fx_led(chip, first + DARK);
	fx_dts(fx_display(chip, 1, 1), "led-sources = <%u>;", first + PIXEL);
	return witness;
}

/* All that the chip has been set to, less what differs from one start to the next */
static void get_settings(struct fx_chip *chip, struct issi_emu_settings *settings)
{
	/* Nothing ends a 3731's pulse on INTB early. */
	fx_sleep_ms(10);
	issi_emu_settings(chip->emu, settings);
	settings->sync_role_since = 0;
	settings->running_since = 0;
	settings->frame_on_show = 0;
	/* The datasheet does not have this register, so it is written only if the tree asks. */
	settings->deghost = false;
}

/* A leftover may hide behind a dark LED, or in a frame that is not on show yet. */
static void expect_nothing_hidden(struct witness *witness)
{
	struct fx_chip *chip = witness->chip;
	unsigned int dark = chip->facts->first + DARK, pixel = chip->facts->first + PIXEL;

	FX_SET(chip->led[dark], "brightness", "1");
	witness->wanted[dark] = fx_brightness_duty(chip->facts, dark, 1);
	for (int frame = 2; frame >= 0; frame--) {
		u8 byte = 100 * frame;

		KUNIT_ASSERT_EQ(chip->test, fx_write_bin(chip, "display/frame", &byte, 1), 1);
		witness->wanted[pixel] = fx_pixel_duty(chip->facts, pixel, byte);
		fx_sleep_ms(700);
		FX_EXPECT_LIGHT(chip, witness->wanted);
	}
	witness->wanted[dark] = 0;
}

static void take_over_from_anything(struct witness *witness, u32 first_seed)
{
	static struct issi_emu_settings cold, taken_over;
	struct fx_chip *chip = witness->chip;
	struct kunit *test = chip->test;
	/* Most of the 3189's random modes give no steady light. */
	unsigned int count = chip->facts->model == FX_3189 ? 5 * seeds : seeds;
	unsigned int found_lit = 0;

	fx_dts(chip->bus->node, "issi,instant;");
	wire_as_left_on(chip);
	if (chip->facts->features & FX_INTB)
		fx_wire_intb(chip);
	fx_up(test);
	get_settings(chip, &cold);

	for (u32 seed = first_seed; seed < first_seed + count; seed++) {
		fx_unbind(chip);
		leave_anything(chip, seed);
		fx_for_each_output(output, chip->facts)
			found_lit += witness->wanted[output] && fx_duty(chip, output);

		witness_takeover(witness);
		get_settings(chip, &taken_over);
		KUNIT_EXPECT_MEMEQ(test, &taken_over, &cold, sizeof(cold));
		expect_nothing_hidden(witness);
		FX_STOP_IF_FAILED(test, "with seed %u", seed);
	}

	KUNIT_EXPECT_GT(test, found_lit, 0);
	KUNIT_EXPECT_EQ(test, fx_complaints(chip, NULL), 0);
}

static void from_anything(struct kunit *test)
{
	struct witness *witness = mixed_board(test);

	on_led(witness, fx_last_output(witness->chip->facts));
	take_over_from_anything(witness, 1);
}

/* This board also leaves most of a matrix unused, where a draw has no other reason to write. */
static void from_a_current_above_the_limit(struct kunit *test)
{
	/* The 3189 has nothing below its default, and the 3731 only one current. */
	static const unsigned int limits_ua[FX_MODELS] = { [FX_3189] = 30000, [FX_3731] = 34000 };
	struct witness *witness = mixed_board(test);
	const struct fx_facts *facts = witness->chip->facts;

	witness->limit_ua = limits_ua[facts->model] ?: facts->full_ua / 3;
	fx_dts(witness->chip->node, "led-max-microamp = <%u>;", witness->limit_ua);
	if (facts->features & FX_SCAN_LINES)
		fx_dts(witness->chip->node, "issi,scan-lines = <2>;");
	take_over_from_anything(witness, 1001);
}

static void through_a_failed_transfer(struct kunit *test)
{
	struct witness *witness = mixed_board(test);
	struct fx_chip *chip = witness->chip;
	struct issi_emu_fault fault = { .kind = ISSI_EMU_FAULT_ANY, .count = 1 };

	fx_up_unbound(test);
	do {
		leave_lit(chip, chip->facts->first + LIT);
		issi_emu_inject(chip->emu, &fault);
		witness_takeover(witness);
		FX_STOP_IF_FAILED(test, "when transfer %u fails", fault.skip + 1);
		fault.seed = ++fault.skip;
		fault.count = issi_emu_inject(chip->emu, NULL);
		fx_unbind(chip);
	} while (fault.count);
}

/* With fades on, a change of frame leads through darkness, for as long as a retry takes. */
static void from_a_frame_that_would_fade(struct kunit *test)
{
	struct witness *witness = mixed_board(test);
	struct fx_chip *chip = witness->chip;
	struct issi_emu_fault fault = { .kind = ISSI_EMU_FAULT_NAK, .count = 1 };

	fx_dts(chip->bus->node, "clock-frequency = <100000>;");
	fx_up_unbound(test);
	do {
		leave_lit(chip, LIT);
		FX_BOOT_WRITE(chip, 1, 0x00, BIT(LIT));
		FX_BOOT_WRITE(chip, 1, 0x12, 0x00);
		FX_BOOT_WRITE(chip, 1, 0x24 + LIT, 0xff);
		FX_BOOT_WRITE(chip, 0x0b, 0x00, 0x00, 0x01);
		/* The shortest fade and the longest gap */
		FX_BOOT_WRITE(chip, 0x0b, 0x08, 0x00, 0x17);
		fx_sleep_ms(1000);

		issi_emu_reset_history(chip->emu);
		issi_emu_inject(chip->emu, &fault);
		KUNIT_ASSERT_EQ(test, fx_bind(chip), 0);
		KUNIT_ASSERT_GT_MSG(test, issi_emu_history(chip->emu, LIT).min_duty, 0,
				    "when transfer %u fails", fault.skip + 1);
		fault.skip++;
		fault.count = issi_emu_inject(chip->emu, NULL);
		fx_unbind(chip);
	} while (fault.count);
}

static void from_cold(struct kunit *test)
{
	struct witness *witness = mixed_board(test);
	struct fx_chip *chip = witness->chip;

	fx_wire_sdb(chip);
	fx_wire_supply(chip);
	fx_up_unbound(test);
	witness_bind(witness);
	expect_nothing_hidden(witness);

	/* Again, with the supply and SDB up before the driver comes. */
	fx_unbind(chip);
	issi_emu_switch_on(chip->emu);
	witness_takeover(witness);
}

/* As after a crash, when a pull-down holds SDB low and the registers still hold a picture */
static void from_behind_a_low_sdb(struct kunit *test)
{
	static const struct issi_emu_fault outage = { .kind = ISSI_EMU_FAULT_NAK };
	struct witness *witness = mixed_board(test);
	struct fx_chip *chip = witness->chip;

	fx_wire_sdb(chip);
	fx_up(test);
	FX_SET(chip->led[chip->facts->first + DARK], "brightness", "1");
	fx_settle(chip);
	issi_emu_inject(chip->emu, &outage);
	fx_unbind(chip);
	issi_emu_inject(chip->emu, NULL);

	witness_bind(witness);
}

static void the_trigger_default_on_counts_as_on(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct witness *witness = witness_new(chip);
	struct fx_led *led = wanted_led(witness, 1, "linux,default-trigger = \"default-on\";");

	fx_up_unbound(test);
	leave_lit(chip, 1);
	issi_emu_reset_history(chip->emu);
	KUNIT_ASSERT_EQ(test, fx_bind(chip), 0);
	fx_settle(chip);

	KUNIT_EXPECT_GT(test, issi_emu_history(chip->emu, 1).min_duty, 0);
	FX_EXPECT_LIGHT(chip, witness->wanted);
	KUNIT_EXPECT_NOT_NULL(test, strstr(fx_read(led, "trigger"), "[default-on]"));
}

static void a_follower_is_dark_until_its_leader_is_bound(struct kunit *test)
{
	struct fx_chip *follower = fx_chip(test, test->param_value);
	struct fx_chip *leader = fx_chip_on(follower->bus, follower->facts);
	struct witness *of_follower = witness_new(follower), *of_leader = witness_new(leader);

	fx_dts(leader->bus->node, "issi,instant;");
	fx_dts(follower->node, "issi,sync-role = \"follower\";");
	fx_dts(leader->node, "issi,sync-role = \"leader\"; issi,sync-followers = <%u>;",
	       fx_phandle(follower->node));
	fx_dts(fx_led(follower, 1)->node, "default-state = \"on\";");
	on_led(of_leader, 1);
	fx_up_unbound(test);
	leave_lit(follower, 1);
	leave_lit(leader, 1);

	witness_bind(of_follower);
	witness_takeover(of_leader);
	of_follower->wanted[1] = follower->facts->duty_max;
	FX_EXPECT_LIGHT(follower, of_follower->wanted);
	KUNIT_EXPECT_NE(test, fx_settings(leader)->clock_since, 0);
}

static void resume_brings_back_the_users_light(struct kunit *test)
{
	struct witness *witness = mixed_board(test);
	struct fx_chip *chip = witness->chip;
	unsigned int lit = chip->facts->first + LIT;

	wire_as_left_on(chip);
	fx_up_unbound(test);
	leave_lit(chip, lit);
	KUNIT_ASSERT_EQ(test, fx_bind(chip), 0);
	FX_SET(chip->led[lit], "brightness", "0");
	witness->wanted[lit] = 0;

	KUNIT_ASSERT_EQ(test, fx_suspend(test), 0);
	issi_emu_reset_history(chip->emu);
	fx_resume(test);
	fx_settle(chip);
	FX_EXPECT_LIGHT(chip, witness->wanted);
	fx_for_each_output(output, chip->facts)
		KUNIT_EXPECT_EQ_MSG(test, issi_emu_history(chip->emu, output).max_duty,
				    witness->wanted[output], "output %u", output);
}

/* The history sees every byte, and so a flash within one transfer. */
static void what_linux_showed_last_does_not_flash(struct kunit *test)
{
	struct witness *witness = mixed_board(test);
	struct fx_chip *chip = witness->chip;
	unsigned int dark = chip->facts->first + DARK;

	fx_up(test);
	FX_SET(chip->led[dark], "brightness", "1");
	fx_settle(chip);
	fx_shutdown(chip);
	fx_unbind(chip);

	issi_emu_reset_history(chip->emu);
	witness_bind(witness);
	KUNIT_EXPECT_EQ(test, issi_emu_history(chip->emu, dark).max_duty, 0);
}

static void an_absent_chip_is_still_noticed(struct kunit *test)
{
	struct fx_chip *chip = mixed_board(test)->chip;

	fx_up_unbound(test);
	issi_emu_set_absent(chip->emu, true);
	KUNIT_EXPECT_LT(test, fx_bind(chip), 0);
	KUNIT_EXPECT_EQ(test, fx_complaints(chip, NULL), 1);
	KUNIT_EXPECT_EQ(test, fx_registered_leds(chip), 0);
}

static void another_chip_is_still_told_by_its_id(struct kunit *test)
{
	struct fx_chip *chip = mixed_board(test)->chip;
	struct property *compatible;

	/* The emulator makes its model by the first name, and the driver goes by the second. */
	fx_dts(chip->node, "compatible = \"a-chip-with-another-id\";");
	fx_up_unbound(test);
	compatible = of_find_property(chip->dev->of_node, "compatible", NULL);
	strscpy_pad(compatible->value, chip->facts->compatible, compatible->length);

	KUNIT_EXPECT_EQ(test, fx_bind(chip), -ENODEV);
}

static struct kunit_case cases[] = {
	FX_SLOW_CASE(from_anything),
	FX_SLOW_CASE(from_a_current_above_the_limit),
	FX_SLOW_CASE(through_a_failed_transfer),
	KUNIT_CASE_PARAM(from_a_frame_that_would_fade, fx_player_chips),
	FX_EVERY_CHIP(from_cold),
	KUNIT_CASE_PARAM(from_behind_a_low_sdb, listening_chips),
	FX_SLOW_CASE(the_trigger_default_on_counts_as_on),
	KUNIT_CASE_PARAM(a_follower_is_dark_until_its_leader_is_bound, fx_sync_chips),
	FX_SLOW_CASE(resume_brings_back_the_users_light),
	FX_EVERY_CHIP(what_linux_showed_last_does_not_flash),
	KUNIT_CASE_PARAM(an_absent_chip_is_still_noticed, slow_i2c_chips),
	KUNIT_CASE_PARAM(another_chip_is_still_told_by_its_id, fx_id_chips),
	{}
};

FX_SUITE("issi-takeover", cases);

// SPDX-License-Identifier: GPL-2.0-only
/* default-state = "keep": the light stays if the chip can be read; else there is a warning. */
#include "../leftovers.h"
#include "../witness.h"

#define SEEDS		12
#define READABLE	(ON(3743A) | ANY_3741)

FX_THESE_CHIPS(readable, READABLE)
FX_THESE_CHIPS(unreadable, ~READABLE)

static struct fx_led *kept(struct fx_led *led)
{
	fx_dts(led->node, "default-state = \"keep\";");
	return led;
}

/* Output 0 at @duty, and the highest current */
static void light_first_output(struct fx_chip *chip, u8 duty)
{
	u8 reg = is_one_of(chip, ANY_3743);

	FX_BOOT_WRITE(chip, 0, reg, duty);
	FX_BOOT_WRITE(chip, pages_in_bank(chip), reg, 0xff);
	FX_BOOT_WRITE(chip, 2 * pages_in_bank(chip), 0x00, 0x01, 0xff);
}

static void starts_at_what_the_chip_shows(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	/* On the 3741 these are on both pages, and both sides of the turn in its numbering. */
	const unsigned int outputs[] = { 0, 1, 2, 29, 30, 39, 197, fx_last_output(facts) - 1 };
	struct fx_chip *chip = fx_chip(test, facts);
	struct witness *witness = witness_new(chip);

	for (unsigned int i = 0; i < ARRAY_SIZE(outputs); i++)
		kept(fx_led(chip, outputs[i]));
	fx_led(chip, 3);
	witness->limit_ua = facts->full_ua / 2;
	fx_dts(chip->node, "led-max-microamp = <%u>;", witness->limit_ua);
	wire_as_left_on(chip);
	fx_up_unbound(test);

	for (u32 seed = 1; seed <= SEEDS; seed++) {
		leave_anything(chip, seed);
		for (unsigned int i = 0; i < ARRAY_SIZE(outputs); i++)
			witness->wanted[outputs[i]] = fx_duty(chip, outputs[i]);

		witness_bind(witness);
		for (unsigned int i = 0; i < ARRAY_SIZE(outputs); i++)
			KUNIT_EXPECT_EQ(test, fx_read_long(chip->led[outputs[i]], "brightness"),
					witness->wanted[outputs[i]]);
		KUNIT_EXPECT_EQ(test, fx_complaints(chip, NULL), 0);
		FX_STOP_IF_FAILED(test, "with seed %u", seed);
		fx_unbind(chip);
	}
}

static void a_chip_without_current_shows_nothing(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_led *led = kept(fx_led(chip, 0));

	fx_up_unbound(test);
	light_first_output(chip, 77);
	FX_BOOT_WRITE(chip, 2 * pages_in_bank(chip), 0x01, 0);
	witness_bind(witness_new(chip));
	FX_EXPECT_READS(led, "brightness", "0");
}

static void a_cold_chip_shows_nothing(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_led *led = kept(fx_led(chip, 0));

	fx_wire_sdb(chip);
	fx_wire_supply(chip);
	fx_up_unbound(test);
	witness_bind(witness_new(chip));
	FX_EXPECT_READS(led, "brightness", "0");
}

static void a_colour_is_kept(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct witness *witness = witness_new(chip);

	kept(fx_rgb_led(chip, 0));
	fx_up_unbound(test);
	for (u32 seed = 1; seed <= SEEDS; seed++) {
		leave_anything(chip, seed);
		for (unsigned int output = 0; output < 3; output++)
			witness->wanted[output] = fx_duty(chip, output);
		witness_bind(witness);
		FX_STOP_IF_FAILED(test, "with seed %u", seed);
		fx_unbind(chip);
	}
}

static void max_brightness_still_holds(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct witness *witness = witness_new(chip);
	struct fx_led *led = kept(fx_led(chip, 0));

	fx_dts(led->node, "max-brightness = <50>;");
	witness->wanted[0] = 50;
	fx_up_unbound(test);
	light_first_output(chip, 77);
	witness_takeover(witness);
	FX_EXPECT_READS(led, "brightness", "50");
}

static void resume_does_not_read_the_chip_again(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_led *led = kept(fx_led(chip, 0));

	wire_as_left_on(chip);
	fx_up_unbound(test);
	light_first_output(chip, 77);
	KUNIT_ASSERT_EQ(test, fx_bind(chip), 0);

	KUNIT_ASSERT_EQ(test, fx_suspend(test), 0);
	light_first_output(chip, 200);
	fx_resume(test);
	fx_settle(chip);
	FX_EXPECT_READS(led, "brightness", "77");
	FX_EXPECT_DUTY(chip, 0, 77);
}

static void a_failed_transfer_loses_nothing(struct kunit *test)
{
	struct issi_emu_fault fault = { .kind = ISSI_EMU_FAULT_NAK, .count = 1 };
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct witness *witness = witness_new(chip);
	struct fx_led *led = kept(fx_led(chip, 0));

	witness->wanted[0] = 77;
	fx_up_unbound(test);
	do {
		fx_unbind(chip);
		light_first_output(chip, 77);
		issi_emu_inject(chip->emu, &fault);
		witness_takeover(witness);
		FX_EXPECT_READS(led, "brightness", "77");
		FX_STOP_IF_FAILED(test, "after %u transfers", fault.skip);
		fault.skip++;
	} while (issi_emu_inject(chip->emu, NULL));
}

static void elsewhere_it_is_off_with_a_warning(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_led *led = kept(fx_led(chip, 1));
	const char *line;

	fx_up_unbound(test);
	leave_lit(chip, 1);
	KUNIT_ASSERT_EQ(test, fx_bind(chip), 0);
	fx_settle(chip);

	FX_EXPECT_DARK(chip);
	FX_EXPECT_READS(led, "brightness", "0");
	KUNIT_EXPECT_EQ(test, fx_complaints(chip, &line), 1);
	KUNIT_EXPECT_TRUE_MSG(test, strstr(line, "/led@1") && strstr(line, "\"on\""), "%s", line);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(starts_at_what_the_chip_shows, readable_chips),
	KUNIT_CASE_PARAM(a_chip_without_current_shows_nothing, readable_chips),
	KUNIT_CASE_PARAM(a_cold_chip_shows_nothing, readable_chips),
	KUNIT_CASE_PARAM(a_colour_is_kept, readable_chips),
	KUNIT_CASE_PARAM(max_brightness_still_holds, readable_chips),
	KUNIT_CASE_PARAM(resume_does_not_read_the_chip_again, readable_chips),
	KUNIT_CASE_PARAM(a_failed_transfer_loses_nothing, readable_chips),
	KUNIT_CASE_PARAM(elsewhere_it_is_off_with_a_warning, unreadable_chips),
	{}
};

FX_SUITE("issi-keep", cases);

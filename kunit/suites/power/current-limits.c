// SPDX-License-Identifier: GPL-2.0-only
/* led-max-microamp: rounded down, and never exceeded. */
#include <linux/prandom.h>

#include "../../fixture/fixture.h"

#define RANDOM_BOARDS	8

FX_THESE_CHIPS(one_current, BIT(FX_3732) | BIT(FX_3738) | BIT(FX_3733) | BIT(FX_3733B) |
	       BIT(FX_3736) | BIT(FX_3730))
/* Those whose current a resistor sets and a register lowers */
FX_THESE_CHIPS(scaled, ~(BIT(FX_3189) | BIT(FX_3731) | BIT(FX_3730)))

/* A limit of 0 is none. */
static struct fx_led *lit_led(struct fx_chip *chip, unsigned int output, unsigned int limit_ua)
{
	struct fx_led *led = fx_led(chip, output);

	fx_dts(led->node, "default-state = \"on\";");
	if (limit_ua)
		fx_dts(led->node, "led-max-microamp = <%u>;", limit_ua);
	return led;
}

/* At most @limit_ua, now and ever, and less than @step_ua below it. */
static void expect_just_under(struct fx_chip *chip, unsigned int output, unsigned int limit_ua,
			      unsigned int step_ua)
{
	KUNIT_EXPECT_LE_MSG(chip->test, issi_emu_history(chip->emu, output).max_peak_ua, limit_ua,
			    "output %u", output);
	KUNIT_EXPECT_GE_MSG(chip->test, fx_peak_ua(chip, output) + step_ua, limit_ua,
			    "output %u", output);
}

/* The widest gap between two settings: 1/255 of the range, 2/24 on the 3209, 5 mA on the 3730. */
static unsigned int step_ua(const struct fx_facts *facts)
{
	if (facts->model == FX_3730)
		return 5000;

	return facts->full_ua / (facts->model == FX_3209 ? 12 : 255) + 1;
}

static void limit_above_the_range_gives_full_current(struct kunit *test)
{
	static const unsigned int above_default[FX_MODELS] = {
		[FX_3189] = 66500, [FX_3730] = 75000,
	};
	struct fx_chip *chip = fx_chip(test, test->param_value);

	lit_led(chip, 1, U32_MAX);
	fx_up(test);
	KUNIT_EXPECT_EQ(test, fx_peak_ua(chip, 1),
			above_default[chip->facts->model] ?: chip->facts->full_ua);
}

static void without_a_resistor_the_current_is_full(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);

	fx_dts(chip->node, "/delete-property/ issi,rext-ohms;");
	lit_led(chip, 1, 0);
	fx_up(test);
	KUNIT_EXPECT_EQ(test, fx_peak_ua(chip, 1), chip->facts->full_ua);
}

static void lowest_limit_rules_the_chip(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);

	lit_led(chip, 1, 25000);
	lit_led(chip, 2, 9000);
	lit_led(chip, 3, 0);
	fx_up(test);
	for (unsigned int output = 1; output <= 3; output++)
		expect_just_under(chip, output, 9000, step_ua(chip->facts));
}

static void each_output_has_its_own_limit(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_led *rgb = fx_rgb_led(chip, 7);
	unsigned int step = step_ua(chip->facts);
	struct fx_node *display = fx_display(chip, 1, 1);
	static const u8 white = 255;

	lit_led(chip, 1, 15000);
	lit_led(chip, 2, 0);
	fx_dts(rgb->node, "default-state = \"on\"; led-max-microamp = <24000>;");
	fx_dts(rgb->color_node[1], "led-max-microamp = <18000>;");
	fx_dts(rgb->color_node[2], "led-max-microamp = <31000>;");
	fx_dts(display, "led-sources = <12>; led-max-microamp = <28000>;");
	fx_up(test);
	KUNIT_ASSERT_EQ(test, fx_write_bin(chip, "display/frame", &white, 1), 1);

	expect_just_under(chip, 1, 15000, step);
	KUNIT_EXPECT_EQ(test, fx_peak_ua(chip, 2), chip->facts->full_ua);
	expect_just_under(chip, 7, 24000, step);
	expect_just_under(chip, 8, 18000, step);
	expect_just_under(chip, 9, 31000, step);
	expect_just_under(chip, 12, 28000, step);
}

/* The scaling registers are laid out as the duties are, which on the 3741 is not in order. */
static void limits_reach_outputs_all_over_the_chip(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	const unsigned int count = 17, least_ua = facts->full_ua / 2, rise_ua = least_ua / count;
	struct fx_chip *chip = fx_chip(test, facts);

	for (unsigned int i = 0; i < count; i++)
		lit_led(chip, fx_output(facts, (facts->outputs - 1) * i / (count - 1)),
			least_ua + i * rise_ua);
	fx_up(test);

	for (unsigned int i = 0; i < count; i++)
		expect_just_under(chip, fx_output(facts, (facts->outputs - 1) * i / (count - 1)),
				  least_ua + i * rise_ua, step_ua(facts));
}

static void the_3209_has_thirteen_levels(struct kunit *test)
{
	static const unsigned int levels[] = { 7, 9, 11, 12, 14, 16, 18, 19, 20, 21, 22, 23, 24 };
	const struct fx_facts *facts = &fx_facts[FX_3209];
	struct fx_chip *above = fx_chip(test, facts);
	struct fx_chip *below = fx_chip(test, facts);

	for (unsigned int i = 0; i < ARRAY_SIZE(levels); i++) {
		lit_led(above, 1 + i, facts->full_ua * levels[i] / 24 + 2);
		if (i)
			lit_led(below, i, facts->full_ua * levels[i] / 24 - 2);
	}
	fx_up(test);

	for (unsigned int i = 0; i < ARRAY_SIZE(levels); i++) {
		unsigned int level_ua = facts->full_ua * levels[i] / 24;

		expect_just_under(above, 1 + i, level_ua + 2, 3);
		if (i + 1 < ARRAY_SIZE(levels))
			expect_just_under(below, 1 + i, level_ua + 2, 3);
	}
}

/* Each level is taken at its exact value and up to just under the next. */
static void expect_3189_levels(struct kunit *test, unsigned int output, const unsigned int *levels)
{
	const struct fx_facts *facts = &fx_facts[FX_3189];
	struct fx_bus *bus = fx_bus(test, facts);
	struct fx_chip *chips[16];
	unsigned int count;

	for (count = 0; levels[count / 2] != U32_MAX; count++) {
		chips[count] = fx_chip_on(bus, facts);
		lit_led(chips[count], output, levels[(count + 1) / 2] - count % 2);
	}
	fx_up(test);

	for (unsigned int i = 0; i < count; i++)
		expect_just_under(chips[i], output, levels[i / 2], 0);
	fx_down(test);
}

static void the_3189_has_levels_for_each_group(struct kunit *test)
{
	static const unsigned int dimmable[] = { 17500, 28900, 38900, 46700, 66500, U32_MAX };
	static const unsigned int on_off[] = {
		5000, 7000, 9000, 11000, 17000, 24000, 30000, 40000, U32_MAX
	};

	expect_3189_levels(test, 0, dimmable);
	expect_3189_levels(test, 9, dimmable);
	expect_3189_levels(test, 4, on_off);
}

static void lowest_limit_rules_a_3189_group(struct kunit *test)
{
	static const struct {
		unsigned int output, limit_ua, peak_ua;
	} leds[] = {
		{ 0, 70000, 28900 }, { 1, 30000, 28900 },
		{ 3, 8000, 7000 }, { 4, 40000, 7000 }, { 5, 0, 7000 },
		{ 7, 50000, 46700 }, { 9, 70000, 46700 },
	};
	struct fx_chip *chip = fx_chip(test, &fx_facts[FX_3189]);

	for (unsigned int i = 0; i < ARRAY_SIZE(leds); i++)
		lit_led(chip, leds[i].output, leds[i].limit_ua);
	fx_up(test);

	for (unsigned int i = 0; i < ARRAY_SIZE(leds); i++)
		expect_just_under(chip, leds[i].output, leds[i].peak_ua, 0);
}

/* Returns whether the change had as many transfers. OUT0's limit is below the effect's. */
static bool change_mode_with_fault(struct fx_chip *chip, const char *mode,
				   const struct issi_emu_fault *fault)
{
	bool failed;

	issi_emu_inject(chip->emu, fault);
	FX_SET(chip, "effect/group1_mode", "%s", mode);
	failed = issi_emu_inject(chip->emu, NULL);
	fx_sleep_ms(50);
	expect_just_under(chip, 0, 17500, 500);
	return failed;
}

static void a_3189_group_keeps_its_limit_in_the_effect(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, &fx_facts[FX_3189]);
	struct issi_emu_fault fault = { .count = 1 };

	lit_led(chip, 0, 17500);
	lit_led(chip, 3, 40000);
	fx_up(test);

	for (fault.kind = ISSI_EMU_FAULT_NAK; fault.kind <= ISSI_EMU_FAULT_LANDED; fault.kind++) {
		bool failed = true;

		for (fault.skip = 0; failed; fault.skip++) {
			failed = change_mode_with_fault(chip, "effect", &fault);
			failed |= change_mode_with_fault(chip, "pwm", &fault);
			expect_just_under(chip, 3, 40000, 0);
			FX_STOP_IF_FAILED(test, "with fault %d after %u", fault.kind, fault.skip);
		}
	}
}

static void any_resistor_and_limit_round_down(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct rnd_state random;

	prandom_seed_state(&random, facts->model);
	for (unsigned int i = 0; i < RANDOM_BOARDS; i++) {
		struct fx_chip *chip = fx_chip(test, facts);
		unsigned int ohms = facts->rext_ohms + prandom_u32_state(&random) % 30000;
		unsigned int full_ua = facts->full_ua * facts->rext_ohms / ohms;
		unsigned int least_ua = facts->model == FX_3209 ? full_ua / 3 : full_ua / 100;
		unsigned int limit_ua = full_ua - prandom_u32_state(&random) % (full_ua - least_ua);

		fx_dts(chip->node, "issi,rext-ohms = <%u>;", ohms);
		lit_led(chip, 1, limit_ua);
		fx_up(test);
		expect_just_under(chip, 1, limit_ua, step_ua(facts) * facts->rext_ohms / ohms + 2);
		fx_down(test);
		FX_STOP_IF_FAILED(test, "with %u ohms", ohms);
	}
}

/* The register that wakes the 3189 also makes a group join the effect. */
static void the_3189_wakes_into_an_effect_unseen(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, &fx_facts[FX_3189]);
	struct fx_led *dark = fx_led(chip, 0), *lit = fx_led(chip, 3);

	fx_dts(dark->node, "led-max-microamp = <17500>;");
	fx_dts(lit->node, "led-max-microamp = <40000>;");
	fx_up(test);
	fx_sleep_ms(7000);

	/* A trigger's change waits a little, so that one update has both. */
	FX_SET(lit, "trigger", "default-on");
	FX_SET(chip, "effect/group1_mode", "effect");
	fx_settle(chip);
	KUNIT_EXPECT_EQ(test, fx_first_ever_lit(chip), 3);
	KUNIT_EXPECT_EQ(test, fx_highest_peak_ua(chip), 17000);
}

static struct kunit_case current_limits_cases[] = {
	FX_EVERY_CHIP(limit_above_the_range_gives_full_current),
	FX_EVERY_CHIP(without_a_resistor_the_current_is_full),
	KUNIT_CASE_PARAM(lowest_limit_rules_the_chip, one_current_chips),
	KUNIT_CASE_PARAM(each_output_has_its_own_limit, fx_output_current_chips),
	KUNIT_CASE_PARAM(limits_reach_outputs_all_over_the_chip, fx_output_current_chips),
	KUNIT_CASE(the_3209_has_thirteen_levels),
	KUNIT_CASE(the_3189_has_levels_for_each_group),
	KUNIT_CASE(lowest_limit_rules_a_3189_group),
	KUNIT_CASE(a_3189_group_keeps_its_limit_in_the_effect),
	KUNIT_CASE_PARAM(any_resistor_and_limit_round_down, scaled_chips),
	KUNIT_CASE(the_3189_wakes_into_an_effect_unseen),
	{}
};

FX_SUITE("issi-current-limits", current_limits_cases);

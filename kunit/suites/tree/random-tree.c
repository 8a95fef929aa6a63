// SPDX-License-Identifier: GPL-2.0-only
/* Random descriptions: each binds and keeps its limits, or is refused in one line. */
#include <linux/module.h>
#include <linux/prandom.h>

#include "../../fixture/fixture.h"

#define MOST_CHILDREN	3
#define MOST_PIXELS	4

static unsigned int seed = 1;
module_param(seed, uint, 0444);
static unsigned int trees = 30;
module_param(trees, uint, 0444);

/**
 * struct tree - a description, and what it promises
 * @chip: what it describes
 * @random: its source of choices
 * @flawed: it must be refused
 * @limited: it may be refused, if no setting keeps a limit
 * @pixels: of its display
 * @owned: the outputs that should light
 * @limit_ua: of each output, or 0
 * @max_brightness: of each output, or 0
 */
struct tree {
	struct fx_chip *chip;
	struct rnd_state *random;
	bool flawed;
	bool limited;
	unsigned int pixels;
	DECLARE_BITMAP(owned, ISSI_EMU_MAX_OUTPUTS);
	u32 limit_ua[ISSI_EMU_MAX_OUTPUTS];
	u32 max_brightness[ISSI_EMU_MAX_OUTPUTS];
};

static u32 below(struct tree *tree, u32 bound)
{
	return prandom_u32_state(tree->random) % bound;
}

static bool one_in(struct tree *tree, u32 times)
{
	return !below(tree, times);
}

/* Now and then it is not written as one cell. */
static void add_number(struct tree *tree, struct fx_node *node, const char *name, u32 value)
{
	static const char * const wrong[] = { "", "= \"5\"", "= <20000 20000>" };

	fx_dts(node, "%s = <%u>;", name, value);
	if (one_in(tree, 25)) {
		fx_dts(node, "%s %s;", name, wrong[below(tree, ARRAY_SIZE(wrong))]);
		tree->flawed = true;
	}
}

static u32 add_limit(struct tree *tree, struct fx_node *node, u32 inherited_ua)
{
	u32 limit_ua = 1 + below(tree, 2 * tree->chip->facts->full_ua);

	if (!one_in(tree, 4))
		return inherited_ua;

	add_number(tree, node, "led-max-microamp", limit_ua);
	tree->limited = true;
	return limit_ua;
}

static u32 add_max_brightness(struct tree *tree, struct fx_node *node)
{
	u32 max = 1 + below(tree, 2 * tree->chip->facts->max_brightness);

	if (!one_in(tree, 3))
		return 0;

	add_number(tree, node, "max-brightness", max);
	return max;
}

/* Mostly one that is free; seldom one that is taken, or that no chip has. */
static u32 take_output(struct tree *tree, u32 limit_ua, u32 max_brightness)
{
	bool careless = one_in(tree, 20);
	u32 output = 0, choices = 0;

	fx_for_each_output(candidate, tree->chip->facts)
		if ((careless || !test_bit(candidate, tree->owned)) && one_in(tree, ++choices))
			output = candidate;

	if (!choices || one_in(tree, 25)) {
		tree->flawed = true;
		return ISSI_EMU_MAX_OUTPUTS + below(tree, 1000);
	}

	tree->flawed |= __test_and_set_bit(output, tree->owned);
	tree->limit_ua[output] = limit_ua;
	tree->max_brightness[output] = max_brightness;
	return output;
}

static void add_led(struct tree *tree, unsigned int index, u32 limit_ua)
{
	static const char * const names[] = { "led", "display-light", "status" };
	struct fx_node *node = fx_child(tree->chip->node, "%s@%x",
					names[below(tree, ARRAY_SIZE(names))], index);
	unsigned int colours = one_in(tree, 3) ? 1 + below(tree, 3) : 0;
	u32 max = add_max_brightness(tree, node);

	limit_ua = add_limit(tree, node, limit_ua);
	fx_dts(node, "label = \"random-%u\"; linux,default-trigger = \"default-on\";", index);
	if (one_in(tree, 4))
		fx_dts(node, "panic-indicator;");
	if (!colours)
		add_number(tree, node, "reg", take_output(tree, limit_ua, max));

	for (unsigned int i = 0; i < colours; i++) {
		struct fx_node *colour = fx_child(node, "led@%x", i);

		add_number(tree, colour, "color", LED_COLOR_ID_RED + i);
		add_number(tree, colour, "reg",
			   take_output(tree, add_limit(tree, colour, limit_ua), max));
	}
}

static void add_display(struct tree *tree, u32 limit_ua)
{
	struct fx_node *node = fx_child(tree->chip->node, "display");
	unsigned int columns = 1 + below(tree, 2), rows = 1 + below(tree, 2);
	u32 sources[MOST_PIXELS];

	add_number(tree, node, "issi,columns", columns);
	add_number(tree, node, "issi,rows", rows);
	if (one_in(tree, 2))
		add_number(tree, node, "rotation", 90 * below(tree, 4));

	limit_ua = add_limit(tree, node, limit_ua);
	tree->pixels = columns * rows;
	for (unsigned int i = 0; i < tree->pixels; i++)
		sources[i] = i && one_in(tree, 5) ? FX_NO_LED : take_output(tree, limit_ua, 0);
	fx_cells(node, "led-sources", sources, tree->pixels);
}

static void describe(struct tree *tree)
{
	const struct fx_facts *facts = tree->chip->facts;
	struct fx_node *node = tree->chip->node;
	u32 limit_ua = add_limit(tree, node, 0);

	fx_dts(tree->chip->bus->node, "issi,instant;");
	if (facts->rext_ohms && one_in(tree, 10))
		fx_dts(node, "/delete-property/ issi,rext-ohms;");
	else if (facts->rext_ohms)
		add_number(tree, node, "issi,rext-ohms",
			   facts->rext_ohms / 2 + below(tree, 2 * facts->rext_ohms));

	for (unsigned int i = 1 + below(tree, MOST_CHILDREN); i; i--) {
		if (!tree->pixels && one_in(tree, 3))
			add_display(tree, limit_ua);
		else
			add_led(tree, i, limit_ua);
	}
}

static void expect_limits_kept(struct tree *tree)
{
	static const u8 white[MOST_PIXELS] = { U8_MAX, U8_MAX, U8_MAX, U8_MAX };
	struct fx_chip *chip = tree->chip;
	struct kunit *test = chip->test;

	KUNIT_EXPECT_FALSE_MSG(test, tree->flawed, "a flawed description binds");
	if (tree->pixels)
		KUNIT_EXPECT_EQ(test, fx_write_bin(chip, "display/frame", white, tree->pixels),
				tree->pixels);
	fx_settle(chip);

	fx_for_each_output(output, chip->facts) {
		struct issi_emu_history history = issi_emu_history(chip->emu, output);
		u32 max = tree->max_brightness[output] ?: U16_MAX;

		KUNIT_EXPECT_EQ_MSG(test, !!history.max_duty, test_bit(output, tree->owned),
				    "output %u", output);
		KUNIT_EXPECT_LE_MSG(test, history.max_peak_ua, tree->limit_ua[output] ?: U32_MAX,
				    "output %u", output);
		KUNIT_EXPECT_LE_MSG(test, history.max_duty,
				    fx_brightness_duty(chip->facts, output, max),
				    "output %u", output);
	}
}

static void expect_refusal(struct tree *tree, int error)
{
	struct fx_chip *chip = tree->chip;
	struct kunit *test = chip->test;
	const char *line;

	KUNIT_EXPECT_EQ(test, error, -EINVAL);
	KUNIT_EXPECT_EQ_MSG(test, fx_complaints(chip, &line), 1, "%s", line);
	KUNIT_EXPECT_TRUE_MSG(test, strstr(line, "led-controller@") && strstr(line, "allowed"),
			      "%s", line);
	KUNIT_EXPECT_TRUE_MSG(test, tree->flawed || (tree->limited && strstr(line, "microamp")),
			      "a sound description is refused: %s", line);
	KUNIT_EXPECT_EQ(test, fx_registered_leds(chip), 0);
	KUNIT_EXPECT_EQ(test, fx_first_ever_lit(chip), -1);
}

static void binds_within_its_limits_or_is_refused(struct kunit *test)
{
	struct tree *tree = kunit_kmalloc(test, sizeof(*tree), GFP_KERNEL);
	const struct fx_facts *facts = test->param_value;
	struct rnd_state random;
	unsigned int bound = 0;

	KUNIT_ASSERT_NOT_NULL(test, tree);
	prandom_seed_state(&random, (u64)seed * FX_MODELS + facts->model);

	for (unsigned int i = 0; i < trees; i++) {
		int ret;

		*tree = (struct tree){ .chip = fx_chip(test, facts), .random = &random };
		describe(tree);
		fx_up_unbound(test);
		fx_log_clear(test);

		ret = fx_bind(tree->chip);
		if (ret)
			expect_refusal(tree, ret);
		else
			expect_limits_kept(tree);
		bound += !ret;

		fx_down(test);
		FX_STOP_IF_FAILED(test, "in description %u of seed %u", i, seed);
	}

	/* Lest a change to the chances leave one side untested. */
	KUNIT_EXPECT_GT(test, bound, 0);
	KUNIT_EXPECT_LT(test, bound, trees);
}

static struct kunit_case cases[] = {
	FX_SLOW_CASE(binds_within_its_limits_or_is_refused),
	{}
};

FX_SUITE("issi-random-tree", cases);

// SPDX-License-Identifier: GPL-2.0-only
/* The register shadow and the paging under it, on plain memory in place of a chip. */
#include <kunit/device.h>
#include <linux/export.h>
#include <linux/prandom.h>

/* This module has its own copy, beside the one that the core exports. */
#undef EXPORT_SYMBOL_NS_GPL
#define EXPORT_SYMBOL_NS_GPL(...)

#include "../../../drivers/bus/paging.c"
#include "../../../drivers/bus/shadow.c"
#include "../../fixture/fixture.h"

#define PAGES		2
#define REGS		70
#define ROUNDS		1000
#define WRITE_BYTES	3

/**
 * struct layout - a test's parameter
 * @name: for the log
 * @map: what the shadow is told
 * @select_bytes: what it takes to select a page
 * @no_bursts: the bus takes one register at a time
 */
struct layout {
	const char *name;
	struct issi_register_map map;
	unsigned int select_bytes;
	bool no_bursts;
};

static const struct layout layouts[] = {
	{ "one page", { ISSI_PAGING_NONE, { REGS } } },
	{ "no bursts", { ISSI_PAGING_NONE, { REGS } }, .no_bursts = true },
	{ "plain pages", { ISSI_PAGING_PLAIN, { REGS, REGS } }, WRITE_BYTES },
	{ "locked pages", { ISSI_PAGING_LOCKED, { REGS, REGS } }, 2 * WRITE_BYTES },
};

KUNIT_ARRAY_PARAM_DESC(layouts, layouts, name);

/**
 * struct memory - what stands in for the chip
 * @shadow: its shadow
 * @layout: its kind
 * @regs: its registers
 * @page: the selected one
 * @unlocked: the next write may select another
 * @bytes: on the bus, with an address byte for each transfer
 * @random: for the test, and for how much of a failed transfer lands
 * @fail_percent: of the writes
 */
struct memory {
	struct issi_shadow shadow;
	const struct layout *layout;
	u8 regs[PAGES][REGS];
	unsigned int page;
	bool unlocked;
	unsigned int bytes;
	struct rnd_state random;
	unsigned int fail_percent;
};

static u32 roll(struct memory *memory, u32 sides)
{
	return prandom_u32_state(&memory->random) % sides;
}

static int memory_write(void *context, const void *data, size_t count)
{
	struct memory *memory = context;
	bool fails = roll(memory, 100) < memory->fail_percent;
	size_t landing = fails ? roll(memory, count + 1) : count;
	bool locked = memory->layout->map.paging == ISSI_PAGING_LOCKED && !memory->unlocked;
	const u8 *bytes = data;

	memory->bytes += memory->layout->no_bursts ? WRITE_BYTES : 1 + count;
	memory->unlocked = landing > 1 && bytes[0] == 0xfe && bytes[1] == 0xc5;
	if (landing > 1 && bytes[0] == 0xfd && !locked)
		memory->page = bytes[1];
	if (landing > 1 && bytes[0] < REGS)
		memcpy(&memory->regs[memory->page][bytes[0]], bytes + 1, landing - 1);
	return fails ? -EIO : 0;
}

static int memory_read(void *context, const void *reg, size_t reg_size, void *values, size_t count)
{
	struct memory *memory = context;

	memcpy(values, &memory->regs[memory->page][*(const u8 *)reg], count);
	return 0;
}

/* Its registers are random, and the shadow knows nothing of them. */
static struct memory *new_memory(struct kunit *test)
{
	static const struct regmap_bus buses[] = {
		{ .write = memory_write, .read = memory_read },
		{ .write = memory_write, .read = memory_read, .max_raw_write = 1 },
	};
	const struct layout *layout = test->param_value;
	static const struct regmap_config config = { .reg_bits = 8, .val_bits = 8 };
	struct memory *memory = kunit_kzalloc(test, sizeof(*memory), GFP_KERNEL);
	struct device *dev = kunit_device_register(test, "issi-shadow");
	struct regmap *regmap;

	KUNIT_ASSERT_NOT_NULL(test, memory);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, dev);
	regmap = devm_regmap_init(dev, &buses[layout->no_bursts], memory, &config);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, regmap);

	memory->layout = layout;
	prandom_seed_state(&memory->random, 1);
	prandom_bytes_state(&memory->random, memory->regs, sizeof(memory->regs));
	KUNIT_ASSERT_EQ(test, issi_shadow_init(&memory->shadow, dev, regmap, &memory->layout->map),
			0);
	return memory;
}

static unsigned int any_page(struct memory *memory)
{
	return memory->layout->select_bytes ? roll(memory, PAGES) : 0;
}

/* Tries every way of cutting the registers that differ into transfers. */
static unsigned int fewest_bytes(const u8 *from, const u8 *to, bool no_bursts)
{
	unsigned int best[REGS + 1] = {};

	for (unsigned int end = 1; end <= REGS; end++) {
		best[end] = best[end - 1] + (from[end - 1] == to[end - 1] ? 0 : WRITE_BYTES);
		for (unsigned int start = 0; start < end && !no_bursts; start++)
			best[end] = min(best[end], best[start] + 2 + end - start);
	}
	return best[REGS];
}

static void change_some(struct memory *memory, u8 *values)
{
	for (unsigned int n = (1 << roll(memory, 7)) - 1; n; n--)
		values[roll(memory, REGS)] = roll(memory, 4);
}

static void any_change_takes_the_fewest_bytes(struct kunit *test)
{
	struct memory *memory = new_memory(test);
	const struct layout *layout = memory->layout;
	struct issi_shadow *shadow = &memory->shadow;
	u8 wanted[PAGES][REGS] = {};

	memset(memory->regs, 0, sizeof(memory->regs));
	issi_shadow_assume_zero(shadow);
	KUNIT_ASSERT_EQ(test, issi_shadow_force(shadow, 0, 0), 0);

	for (unsigned int round = 0; round < ROUNDS; round++) {
		unsigned int page = any_page(memory), reg = ISSI_REG(page, 0), bytes, cut;

		change_some(memory, wanted[page]);
		bytes = fewest_bytes(memory->regs[page], wanted[page], layout->no_bursts);
		if (!layout->no_bursts)
			KUNIT_EXPECT_EQ(test, issi_shadow_cost(shadow, reg, wanted[page], REGS),
					bytes);
		if (bytes && page != memory->page)
			bytes += layout->select_bytes;

		memory->bytes = 0;
		/* Staged in two runs, cut anywhere */
		cut = roll(memory, REGS);
		issi_shadow_stage_run(shadow, reg, wanted[page], cut);
		issi_shadow_stage_run(shadow, reg + cut, wanted[page] + cut, REGS - cut);
		KUNIT_EXPECT_EQ(test, issi_shadow_flush(shadow, reg, REGS), 0);
		KUNIT_EXPECT_MEMEQ(test, memory->regs, wanted, sizeof(wanted));
		KUNIT_EXPECT_EQ(test, memory->bytes, bytes);
		FX_STOP_IF_FAILED(test, "in round %u", round);
	}
}

static void success_means_right_whatever_failed_before(struct kunit *test)
{
	struct memory *memory = new_memory(test);
	u8 wanted[PAGES][REGS] = {};
	unsigned int failures = 0;

	memory->fail_percent = 20;
	for (unsigned int round = 0; round < ROUNDS; round++) {
		unsigned int page = any_page(memory);

		change_some(memory, wanted[page]);
		if (issi_shadow_update(&memory->shadow, ISSI_REG(page, 0), wanted[page], REGS))
			failures++;
		else
			KUNIT_EXPECT_MEMEQ(test, memory->regs[page], wanted[page], REGS);
		FX_STOP_IF_FAILED(test, "in round %u", round);
	}

	KUNIT_EXPECT_GT(test, failures, ROUNDS / 10);
	KUNIT_EXPECT_EQ(test, memory->shadow.errors, failures);
}

static void three_failures_in_a_row_mean_a_lost_chip(struct kunit *test)
{
	static const bool fails[] = { true, true, false, true, true, true };
	struct memory *memory = new_memory(test);

	for (unsigned int i = 0; i < ARRAY_SIZE(fails); i++) {
		KUNIT_EXPECT_FALSE(test, memory->shadow.lost);
		memory->fail_percent = 100 * fails[i];
		issi_shadow_force(&memory->shadow, 0, 1);
	}
	KUNIT_EXPECT_TRUE(test, memory->shadow.lost);
}

static void what_was_read_is_known_until_forgotten(struct kunit *test)
{
	struct memory *memory = new_memory(test);
	struct issi_shadow *shadow = &memory->shadow;
	u8 value;

	KUNIT_ASSERT_EQ(test, issi_shadow_read(shadow, 5, 1), 0);
	value = issi_shadow_value(shadow, 5);
	KUNIT_EXPECT_EQ(test, value, memory->regs[0][5]);

	memory->bytes = 0;
	issi_shadow_set(shadow, 5, value);
	KUNIT_EXPECT_EQ(test, memory->bytes, 0);

	issi_shadow_forget_all(shadow);
	issi_shadow_set(shadow, 5, value);
	KUNIT_EXPECT_EQ(test, memory->bytes, memory->layout->select_bytes + WRITE_BYTES);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(any_change_takes_the_fewest_bytes, layouts_gen_params),
	KUNIT_CASE_PARAM(success_means_right_whatever_failed_before, layouts_gen_params),
	KUNIT_CASE_PARAM(three_failures_in_a_row_mean_a_lost_chip, layouts_gen_params),
	KUNIT_CASE_PARAM(what_was_read_is_known_until_forgotten, layouts_gen_params),
	{}
};

FX_SUITE("issi-shadow", cases);

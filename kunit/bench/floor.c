// SPDX-License-Identifier: GPL-2.0-only
/* The fewest bytes that change one picture into another, from the datasheets' register maps. */
#include <linux/bitmap.h>
#include <linux/export.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "bench.h"

#define REGISTERS	256
#define BURST_OVERHEAD	2
#define WORD_BYTES	2
#define UPDATE_3209	0x13
/* The function page, then the frame's number. */
#define FLIP_BYTES	(BENCH_SELECT_BYTES + BURST_OVERHEAD + 1)

/* Tries every way of cutting the registers into bursts. */
static unsigned int cheapest_bursts(const unsigned long *changed)
{
	u16 cost[REGISTERS + 1] = {};

	for (unsigned int end = 1; end <= REGISTERS; end++) {
		unsigned int begin;

		cost[end] = cost[end - 1];
		if (!test_bit(end - 1, changed))
			continue;

		cost[end] = U16_MAX;
		for_each_set_bit(begin, changed, end)
			cost[end] = min_t(u16, cost[end],
					  cost[begin] + BURST_OVERHEAD + end - begin);
	}

	return cost[REGISTERS];
}

/* Only the distances between registers matter, so most chips need no offset. */
static void mark_registers(const struct fx_facts *facts, unsigned int output,
			   unsigned long *changed)
{
	if (facts->model == FX_3738) {
		bitmap_set(changed, output / 8 * 0x20 + output % 8 * 2, 2);
		bitmap_set(changed, output / 8 * 0x20 + output % 8 * 2 + 0x10, 2);
	} else {
		__set_bit(output, changed);
	}

	if (facts->model == FX_3209)
		__set_bit(UPDATE_3209, changed);
}

static unsigned int cheapest_writes(const struct fx_facts *facts, const unsigned long *changed)
{
	if (facts->model == FX_3189)
		return WORD_BYTES * bitmap_weight(changed, REGISTERS);

	return cheapest_bursts(changed);
}

unsigned int bench_burst_bytes(const struct fx_facts *facts, const u8 *from, const u8 *to)
{
	DECLARE_BITMAP(changed, REGISTERS) = {};

	fx_for_each_output(output, facts)
		if (from[output] != to[output])
			mark_registers(facts, output, changed);

	return cheapest_writes(facts, changed);
}
EXPORT_SYMBOL_GPL(bench_burst_bytes);

unsigned int bench_whole_frame_bytes(const struct fx_facts *facts)
{
	DECLARE_BITMAP(changed, REGISTERS) = {};

	fx_for_each_output(output, facts)
		if (fx_dimmable(facts, output))
			mark_registers(facts, output, changed);

	return cheapest_writes(facts, changed);
}

/* A change that would be seen half done is drawn in the hidden frame, which is then shown. */
static unsigned int flip(struct bench_floor *floor, const struct fx_facts *facts, const u8 *picture)
{
	unsigned int bytes = bench_burst_bytes(facts, floor->hidden, picture);

	if (bytes)
		bytes += BENCH_SELECT_BYTES + FLIP_BYTES;
	else
		bytes = FLIP_BYTES - (floor->flipped ? BENCH_SELECT_BYTES : 0);

	memcpy(floor->hidden, floor->shown, sizeof(floor->hidden));
	floor->flipped = true;
	return bytes;
}

unsigned int bench_floor_step(struct bench_floor *floor, const struct fx_facts *facts,
			      const u8 *picture)
{
	unsigned int bytes = bench_burst_bytes(facts, floor->shown, picture);

	if (facts->features & FX_MOVIE && bytes > BENCH_IN_PLACE_BYTES) {
		bytes = flip(floor, facts, picture);
	} else if (bytes && floor->flipped) {
		bytes += BENCH_SELECT_BYTES;
		floor->flipped = false;
	}

	memcpy(floor->shown, picture, sizeof(floor->shown));
	return bytes;
}

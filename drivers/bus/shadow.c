// SPDX-License-Identifier: GPL-2.0-only
/*
 * The register shadow: sends what differs, in the fewest bytes.
 *
 * regmap's cache is no substitute. It is written before the bus, so it is
 * wrong after a failure, and it cannot tell which registers of a run differ,
 * or what sending them would cost.
 */

#include <linux/bitmap.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/regmap.h>
#include <linux/string.h>

#include "../compat.h"
#include "shadow.h"

/* A burst spends two bytes on the chip's address and the first register. */
#define ISSI_BURST_OVERHEAD	2

/* After so many in a row, even what has been rewritten since the first may be lost. */
#define ISSI_LOST_AFTER_ERRORS	3

int issi_shadow_init(struct issi_shadow *shadow, struct device *dev, struct regmap *regmap,
		     const struct issi_register_map *map)
{
	unsigned int i;

	for (i = 0; i < ISSI_PAGES; i++) {
		size_t size = struct_size(shadow->pages[i], values, map->page_sizes[i]);

		if (!map->page_sizes[i])
			continue;

		shadow->pages[i] = devm_kzalloc(dev, size, GFP_KERNEL);
		if (!shadow->pages[i])
			return -ENOMEM;
	}

	if (regmap_can_raw_write(regmap) && regmap_get_raw_write_max(regmap) != 1)
		shadow->max_gap = ISSI_BURST_OVERHEAD;

	shadow->map = map;
	shadow->pager.regmap = regmap;
	shadow->pager.scheme = map->paging;
	issi_shadow_forget_all(shadow);

	return 0;
}

void issi_shadow_forget_all(struct issi_shadow *shadow)
{
	unsigned int i;

	for (i = 0; i < ISSI_PAGES; i++) {
		if (shadow->pages[i])
			bitmap_fill(shadow->pages[i]->stale, ISSI_PAGE_SIZE);
	}

	issi_pager_forget(&shadow->pager);
}

/* For after a reset, which saves sending the zeros. */
void issi_shadow_assume_zero(struct issi_shadow *shadow)
{
	unsigned int i;

	for (i = 0; i < ISSI_PAGES; i++) {
		struct issi_page *page = shadow->pages[i];

		if (page)
			memset(page, 0, struct_size(page, values, shadow->map->page_sizes[i]));
	}

	issi_pager_forget(&shadow->pager);
}
EXPORT_SYMBOL_NS_GPL(issi_shadow_assume_zero, ISSI_NS);

/* Adds to @stale the registers from @start to @end in which @page differs from @wanted. */
static void issi_page_compare(const struct issi_page *page, unsigned int start, unsigned int end,
			      const u8 *wanted, unsigned long *stale)
{
	for (; start < end; start++) {
		if (page->values[start] != *wanted++)
			__set_bit(start, stale);
	}
}

/*
 * Moves *@start to the next stale register before @end, and returns the length
 * of the burst that begins there, or 0 if none is left.
 */
static unsigned int issi_shadow_next_burst(const struct issi_shadow *shadow,
					   const unsigned long *stale, unsigned int *start,
					   unsigned int end)
{
	unsigned int stop, next = find_next_bit(stale, end, *start);

	*start = next;
	for (stop = next; next < end && next <= stop + shadow->max_gap;) {
		stop = find_next_zero_bit(stale, end, next);
		next = find_next_bit(stale, end, stop);
	}

	return stop - *start;
}

/* Returns the bytes that issi_shadow_update() would send, page select aside. */
unsigned int issi_shadow_cost(const struct issi_shadow *shadow, unsigned int reg,
			      const u8 *wanted, unsigned int count)
{
	const struct issi_page *page = shadow->pages[reg / ISSI_PAGE_SIZE];
	unsigned int start = reg % ISSI_PAGE_SIZE, end = start + count;
	DECLARE_BITMAP(stale, ISSI_PAGE_SIZE);
	unsigned int cost = 0, length;

	if (find_next_zero_bit(page->stale, end, start) == end)
		return ISSI_BURST_OVERHEAD + count;

	bitmap_copy(stale, page->stale, ISSI_PAGE_SIZE);
	issi_page_compare(page, start, end, wanted, stale);

	for (; (length = issi_shadow_next_burst(shadow, stale, &start, end)); start += length)
		cost += ISSI_BURST_OVERHEAD + length;

	return cost;
}
EXPORT_SYMBOL_NS_GPL(issi_shadow_cost, ISSI_NS);

/* As issi_shadow_stage(). Returns whether a flush of the run would send anything. */
bool issi_shadow_stage_run(struct issi_shadow *shadow, unsigned int reg, const u8 *wanted,
			   unsigned int count)
{
	struct issi_page *page = shadow->pages[reg / ISSI_PAGE_SIZE];
	unsigned int start = reg % ISSI_PAGE_SIZE, end = start + count;

	issi_page_compare(page, start, end, wanted, page->stale);
	if (find_next_bit(page->stale, end, start) == end)
		return false;

	memcpy(&page->values[start], wanted, count);

	return true;
}
EXPORT_SYMBOL_NS_GPL(issi_shadow_stage_run, ISSI_NS);

static int issi_shadow_count(struct issi_shadow *shadow, int result)
{
	if (result) {
		WRITE_ONCE(shadow->errors, shadow->errors + 1);
		shadow->lost |= ++shadow->errors_in_a_row >= ISSI_LOST_AFTER_ERRORS;
	} else {
		shadow->errors_in_a_row = 0;
	}

	return result;
}

/**
 * issi_shadow_flush() - send what is stale in a run of registers
 * @shadow: the chip's shadow
 * @reg: the first register
 * @count: their number
 *
 * Registers are written in rising order, and none after the first failure.
 *
 * Return: 0, or the bus's error.
 */
int issi_shadow_flush(struct issi_shadow *shadow, unsigned int reg, unsigned int count)
{
	unsigned int number = reg / ISSI_PAGE_SIZE, start = reg % ISSI_PAGE_SIZE;
	struct issi_page *page = shadow->pages[number];
	unsigned int length, end = start + count;
	int ret;

	for (; (length = issi_shadow_next_burst(shadow, page->stale, &start, end));
	     start += length) {
		ret = issi_pager_write(&shadow->pager, ISSI_REG(number, start),
				       &page->values[start], length);
		if (issi_shadow_count(shadow, ret)) {
			/* All, some or none of it may have landed. */
			bitmap_set(page->stale, start, length);
			return ret;
		}

		bitmap_clear(page->stale, start, length);
	}

	return 0;
}
EXPORT_SYMBOL_NS_GPL(issi_shadow_flush, ISSI_NS);

/* Makes a run of registers hold @wanted. */
int issi_shadow_update(struct issi_shadow *shadow, unsigned int reg, const u8 *wanted,
		       unsigned int count)
{
	if (!issi_shadow_stage_run(shadow, reg, wanted, count))
		return 0;

	return issi_shadow_flush(shadow, reg, count);
}
EXPORT_SYMBOL_NS_GPL(issi_shadow_update, ISSI_NS);

int issi_shadow_set(struct issi_shadow *shadow, unsigned int reg, u8 value)
{
	if (issi_shadow_holds(shadow, reg, value))
		return 0;

	return issi_shadow_update(shadow, reg, &value, 1);
}
EXPORT_SYMBOL_NS_GPL(issi_shadow_set, ISSI_NS);

/* Makes the shadow hold what the chip does. It is the buffer, since DMA cannot use the stack. */
int issi_shadow_read(struct issi_shadow *shadow, unsigned int reg, unsigned int count)
{
	struct issi_page *page = shadow->pages[reg / ISSI_PAGE_SIZE];
	unsigned int start = reg % ISSI_PAGE_SIZE;
	int ret;

	bitmap_set(page->stale, start, count);
	ret = issi_pager_read(&shadow->pager, reg, &page->values[start], count);
	if (!ret)
		bitmap_clear(page->stale, start, count);

	return issi_shadow_count(shadow, ret);
}
EXPORT_SYMBOL_NS_GPL(issi_shadow_read, ISSI_NS);

// SPDX-License-Identifier: GPL-2.0-only
/*
 * The register shadow: sends what differs, in the fewest bytes.
 *
 * regmap's cache is no substitute. It is written before the bus, so it is
 * wrong after a failure, and it has no notion of a register being unknown.
 */

#include <linux/bitmap.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/regmap.h>
#include <linux/string.h>

#include "shadow.h"

/* A burst spends two bytes on the chip's address and the first register. */
#define ISSI_BURST_OVERHEAD	2

/* After so many, even what has been rewritten since the outage began is in doubt. */
#define ISSI_LOST_AFTER_ERRORS	3

int issi_shadow_init(struct issi_shadow *shadow, struct device *dev, struct regmap *regmap,
		     enum issi_paging paging, unsigned int size)
{
	shadow->values = devm_kzalloc(dev, size, GFP_KERNEL);
	shadow->known = devm_bitmap_zalloc(dev, size, GFP_KERNEL);
	if (!shadow->values || !shadow->known)
		return -ENOMEM;

	shadow->size = size;
	shadow->bursts = regmap_can_raw_write(regmap) && regmap_get_raw_write_max(regmap) != 1;
	shadow->pager.regmap = regmap;
	shadow->pager.scheme = paging;
	issi_pager_forget(&shadow->pager);

	return 0;
}

void issi_shadow_forget_all(struct issi_shadow *shadow)
{
	bitmap_zero(shadow->known, shadow->size);
	issi_pager_forget(&shadow->pager);
}

/* For after a reset, which saves sending the zeros. */
void issi_shadow_assume_zero(struct issi_shadow *shadow)
{
	memset(shadow->values, 0, shadow->size);
	bitmap_fill(shadow->known, shadow->size);
	issi_pager_forget(&shadow->pager);
}
EXPORT_SYMBOL_GPL(issi_shadow_assume_zero);

/*
 * Moves *@start to the next byte of @wanted that must be sent, and returns the
 * length of the burst that begins there, or 0 if none is left. A burst runs on
 * through bytes that are already right if that is no dearer than a new one.
 */
static unsigned int issi_shadow_next_burst(const struct issi_shadow *shadow, unsigned int reg,
					   const u8 *wanted, unsigned int count,
					   unsigned int *start)
{
	unsigned int end, i;

	while (*start < count && issi_shadow_holds(shadow, reg + *start, wanted[*start]))
		++*start;
	if (*start == count)
		return 0;
	if (!shadow->bursts)
		return 1;

	end = *start + 1;
	for (i = end; i < count && i <= end + ISSI_BURST_OVERHEAD; i++) {
		if (!issi_shadow_holds(shadow, reg + i, wanted[i]))
			end = i + 1;
	}

	return end - *start;
}

/* Returns the bytes that issi_shadow_update() would send, page select aside. */
unsigned int issi_shadow_cost(const struct issi_shadow *shadow, unsigned int reg,
			      const u8 *wanted, unsigned int count)
{
	unsigned int start = 0, cost = 0, length;

	while ((length = issi_shadow_next_burst(shadow, reg, wanted, count, &start))) {
		cost += ISSI_BURST_OVERHEAD + length;
		start += length;
	}

	return cost;
}
EXPORT_SYMBOL_GPL(issi_shadow_cost);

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
 * issi_shadow_update() - make a run of registers hold the wanted values
 * @shadow: the chip's shadow
 * @reg: the first register; the run must stay within its page
 * @wanted: the values
 * @count: their number
 *
 * Registers are written in rising order, and none after the first failure.
 *
 * Return: 0, or the bus's error.
 */
int issi_shadow_update(struct issi_shadow *shadow, unsigned int reg, const u8 *wanted,
		       unsigned int count)
{
	unsigned int start = 0, length;
	int ret;

	while ((length = issi_shadow_next_burst(shadow, reg, wanted, count, &start))) {
		unsigned int first = reg + start;

		/* Sent from the shadow, since @wanted may be on the stack and SPI may use DMA */
		memcpy(&shadow->values[first], &wanted[start], length);
		ret = issi_pager_write(&shadow->pager, first, &shadow->values[first], length);
		if (issi_shadow_count(shadow, ret)) {
			/* All, some or none of it may have landed. */
			bitmap_clear(shadow->known, first, length);
			return ret;
		}

		bitmap_set(shadow->known, first, length);
		start += length;
	}

	return 0;
}
EXPORT_SYMBOL_GPL(issi_shadow_update);

/* Reads from the chip, never from the shadow, and remembers the answer. */
int issi_shadow_read(struct issi_shadow *shadow, unsigned int reg, u8 *values,
		     unsigned int count)
{
	int ret;

	ret = issi_pager_read(&shadow->pager, reg, values, count);
	if (issi_shadow_count(shadow, ret))
		return ret;

	memcpy(&shadow->values[reg], values, count);
	bitmap_set(shadow->known, reg, count);

	return 0;
}
EXPORT_SYMBOL_GPL(issi_shadow_read);

/* SPDX-License-Identifier: GPL-2.0-only */
/* What the chip's registers are known to hold, and the bursts that change it */

#ifndef ISSI_SHADOW_H
#define ISSI_SHADOW_H

#include <linux/bitops.h>
#include <linux/types.h>

#include "paging.h"

struct device;

/**
 * struct issi_shadow - a copy of the chip's registers
 * @pager: the way to the chip
 * @values: one byte a register, in the pager's flat address space
 * @known: the registers whose byte in @values is certainly the chip's
 * @size: the number of registers
 * @bursts: one transfer can write several registers
 * @errors: failed transfers since probe
 * @errors_in_a_row: failed transfers since the last good one
 * @lost: so many failed in a row that the chip may have been without power
 */
struct issi_shadow {
	struct issi_pager pager;
	u8 *values;
	unsigned long *known;
	unsigned int size;
	bool bursts;
	unsigned long errors;
	unsigned int errors_in_a_row;
	bool lost;
};

static inline bool issi_shadow_knows(const struct issi_shadow *shadow, unsigned int reg)
{
	return test_bit(reg, shadow->known);
}

static inline bool issi_shadow_holds(const struct issi_shadow *shadow, unsigned int reg, u8 value)
{
	return issi_shadow_knows(shadow, reg) && shadow->values[reg] == value;
}

/* Makes the next update send @reg, which is how a latch or a trigger is pulled. */
static inline void issi_shadow_forget(struct issi_shadow *shadow, unsigned int reg)
{
	__clear_bit(reg, shadow->known);
}

int issi_shadow_init(struct issi_shadow *shadow, struct device *dev, struct regmap *regmap,
		     enum issi_paging paging, unsigned int size);
void issi_shadow_forget_all(struct issi_shadow *shadow);
void issi_shadow_assume_zero(struct issi_shadow *shadow);

unsigned int issi_shadow_cost(const struct issi_shadow *shadow, unsigned int reg,
			      const u8 *wanted, unsigned int count);
int issi_shadow_update(struct issi_shadow *shadow, unsigned int reg, const u8 *wanted,
		       unsigned int count);
int issi_shadow_read(struct issi_shadow *shadow, unsigned int reg, u8 *values,
		     unsigned int count);

static inline int issi_shadow_set(struct issi_shadow *shadow, unsigned int reg, u8 value)
{
	return issi_shadow_update(shadow, reg, &value, 1);
}

/* Writes @reg whatever it holds. */
static inline int issi_shadow_force(struct issi_shadow *shadow, unsigned int reg, u8 value)
{
	issi_shadow_forget(shadow, reg);

	return issi_shadow_set(shadow, reg, value);
}

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/* What the chip's registers should hold, and the bursts that make it so */

#ifndef ISSI_SHADOW_H
#define ISSI_SHADOW_H

#include <linux/bitops.h>
#include <linux/types.h>

#include "paging.h"

/* One more than the highest page number */
#define ISSI_PAGES		12

struct device;

/**
 * struct issi_register_map - how a chip's registers are laid out
 * @paging: how it selects a page
 * @page_sizes: for each page, one more than its highest register; those that
 *	are outside all pages count as page 0's
 */
struct issi_register_map {
	enum issi_paging paging;
	u16 page_sizes[ISSI_PAGES];
};

/* One page of the shadow */
struct issi_page {
	DECLARE_BITMAP(stale, ISSI_PAGE_SIZE);	/* where the chip may hold something else */
	u8 values[];	/* what it should hold */
};

/* A copy of the chip's registers */
struct issi_shadow {
	const struct issi_register_map *map;	/* their layout */
	struct issi_pager pager;	/* the way to the chip */
	struct issi_page *pages[ISSI_PAGES];	/* NULL for a page that the chip lacks */
	unsigned int max_gap;		/* so many right bytes cost no more than a new burst */
	unsigned long errors;		/* failed transfers since probe */
	unsigned int errors_in_a_row;	/* failed transfers since the last good one */
	bool lost;			/* so many of those that the power may have been off */
};

int issi_shadow_init(struct issi_shadow *shadow, struct device *dev, struct regmap *regmap,
		     const struct issi_register_map *map);
void issi_shadow_forget_all(struct issi_shadow *shadow);
void issi_shadow_assume_zero(struct issi_shadow *shadow);

/* A run of registers, from @reg on, must stay within its page. */
unsigned int issi_shadow_cost(const struct issi_shadow *shadow, unsigned int reg,
			      const u8 *wanted, unsigned int count);
bool issi_shadow_stage_run(struct issi_shadow *shadow, unsigned int reg, const u8 *wanted,
			   unsigned int count);
int issi_shadow_flush(struct issi_shadow *shadow, unsigned int reg, unsigned int count);
int issi_shadow_update(struct issi_shadow *shadow, unsigned int reg, const u8 *wanted,
		       unsigned int count);
int issi_shadow_set(struct issi_shadow *shadow, unsigned int reg, u8 value);
int issi_shadow_read(struct issi_shadow *shadow, unsigned int reg, unsigned int count);

static inline bool issi_shadow_knows(const struct issi_shadow *shadow, unsigned int reg)
{
	return !test_bit(reg % ISSI_PAGE_SIZE, shadow->pages[reg / ISSI_PAGE_SIZE]->stale);
}

static inline u8 issi_shadow_value(const struct issi_shadow *shadow, unsigned int reg)
{
	return shadow->pages[reg / ISSI_PAGE_SIZE]->values[reg % ISSI_PAGE_SIZE];
}

static inline bool issi_shadow_holds(const struct issi_shadow *shadow, unsigned int reg, u8 value)
{
	return issi_shadow_knows(shadow, reg) && issi_shadow_value(shadow, reg) == value;
}

static inline bool issi_shadow_is_on_page(const struct issi_shadow *shadow, unsigned int page)
{
	return shadow->pager.page == page;
}

/* Has the next flush send @reg, which is also how a latch or a trigger is pulled. */
static inline void issi_shadow_forget(struct issi_shadow *shadow, unsigned int reg)
{
	__set_bit(reg % ISSI_PAGE_SIZE, shadow->pages[reg / ISSI_PAGE_SIZE]->stale);
}

/* Has the next flush send @value, unless the chip already holds it. */
static inline void issi_shadow_stage(struct issi_shadow *shadow, unsigned int reg, u8 value)
{
	struct issi_page *page = shadow->pages[reg / ISSI_PAGE_SIZE];

	if (page->values[reg % ISSI_PAGE_SIZE] != value) {
		page->values[reg % ISSI_PAGE_SIZE] = value;
		__set_bit(reg % ISSI_PAGE_SIZE, page->stale);
	}
}

/* Reads @reg, unless what it holds is known. */
static inline int issi_shadow_learn(struct issi_shadow *shadow, unsigned int reg)
{
	return issi_shadow_knows(shadow, reg) ? 0 : issi_shadow_read(shadow, reg, 1);
}

/* Writes @reg whatever it holds. */
static inline int issi_shadow_force(struct issi_shadow *shadow, unsigned int reg, u8 value)
{
	issi_shadow_forget(shadow, reg);

	return issi_shadow_set(shadow, reg, value);
}

#endif

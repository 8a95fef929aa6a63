/* SPDX-License-Identifier: GPL-2.0-only */
/* A chip's register pages as one flat address space above a regmap */

#ifndef ISSI_PAGING_H
#define ISSI_PAGING_H

#include <linux/types.h>

struct regmap;

#define ISSI_PAGE_SIZE		0x100
#define ISSI_REG(page, reg)	((page) * ISSI_PAGE_SIZE + (reg))

/**
 * enum issi_paging - how a chip selects a page
 * @ISSI_PAGING_NONE: it has only one, or the page is part of every address
 * @ISSI_PAGING_PLAIN: by a write to FDh
 * @ISSI_PAGING_LOCKED: by a write to FDh, which FEh must unlock every time
 */
enum issi_paging {
	ISSI_PAGING_NONE,
	ISSI_PAGING_PLAIN,
	ISSI_PAGING_LOCKED,
};

/* The state of the page selection */
struct issi_pager {
	struct regmap *regmap;		/* the registers as the bus sees them, uncached */
	enum issi_paging scheme;	/* how a page is selected */
	int page;			/* the selected page, or negative if that is not certain */
};

static inline void issi_pager_forget(struct issi_pager *pager)
{
	pager->page = -1;
}

int issi_pager_write(struct issi_pager *pager, unsigned int reg, const u8 *values, size_t count);
int issi_pager_read(struct issi_pager *pager, unsigned int reg, u8 *values, size_t count);

#endif

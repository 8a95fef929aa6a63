// SPDX-License-Identifier: GPL-2.0-only
/* The gamma curve that the datasheets recommend */

#include <linux/kernel.h>
#include <linux/math64.h>

#include "core.h"

static const u8 issi_gamma_steps[] = {
	  0,   1,   2,   3,   4,   5,   6,   7,   8,  10,  12,  14,  16,  18,  20,  22,
	 24,  26,  29,  32,  35,  38,  41,  44,  47,  50,  53,  57,  61,  65,  69,  73,
	 77,  81,  85,  89,  94,  99, 104, 109, 114, 119, 124, 129, 134, 140, 146, 152,
	158, 164, 170, 176, 182, 188, 195, 202, 209, 216, 223, 230, 237, 244, 251, 255,
};

/* Returns the curve's height at @position of @range, on a scale of 0 to @peak. */
unsigned int issi_gamma(u32 position, u32 range, unsigned int peak)
{
	u32 scaled = position * (ARRAY_SIZE(issi_gamma_steps) - 1);
	const u8 *step;
	u64 height;

	if (position >= range)
		return peak;

	step = &issi_gamma_steps[scaled / range];
	height = step[0] * range + (step[1] - step[0]) * (scaled % range);

	return DIV_ROUND_CLOSEST_ULL(height * peak, range * U8_MAX);
}

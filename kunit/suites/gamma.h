/* SPDX-License-Identifier: GPL-2.0-only */
/* The datasheets' 64-step gamma curve, told by how much each step adds. */
#ifndef ISSI_GAMMA_H
#define ISSI_GAMMA_H

#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/types.h>

#define GAMMA_LAST_STEP	63

static inline unsigned int gamma_step(unsigned int step)
{
	static const struct {
		unsigned int steps, rise;
	} runs[] = {
		{ 8, 1 }, { 9, 2 }, { 9, 3 }, { 9, 4 }, { 9, 5 }, { 9, 6 }, { 9, 7 }, { 1, 4 },
	};
	unsigned int level = 0;

	for (unsigned int i = 0; step; i++) {
		unsigned int steps = min(step, runs[i].steps);

		level += steps * runs[i].rise;
		step -= steps;
	}

	return level;
}

/* The curve at @part / @whole of its length, interpolated, on a scale up to @peak. */
static inline unsigned int gamma_at(unsigned int part, unsigned int whole, unsigned int peak)
{
	unsigned int step = part * GAMMA_LAST_STEP / whole, rest = part * GAMMA_LAST_STEP % whole;
	u64 low = gamma_step(step), high = gamma_step(min(step + 1, GAMMA_LAST_STEP));

	return DIV_ROUND_CLOSEST((low * (whole - rest) + high * rest) * peak, 255ULL * whole);
}

#endif

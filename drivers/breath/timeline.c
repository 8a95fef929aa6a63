// SPDX-License-Identifier: GPL-2.0-only
/*
 * The arithmetic of a breath. A position is the milliseconds since the pause
 * of the first cycle began, whichever phase the breath started with:
 *
 *           hold              hold
 *           ____              ____              ______ end_on
 *     rise /    \ fall       /    \            /
 *   ______/      \__________/      \__________/
 *   0 off         cycle             loops * cycle
 */

#include <linux/math64.h>

#include "breath.h"

/* Some 139 years: later than that, a time in nanoseconds might overflow. */
#define ISSI_BREATH_NEVER_MS	BIT_ULL(42)

static u32 issi_breath_ms_before(const struct issi_breath_shape *shape, enum issi_phase phase)
{
	u32 ms = 0;

	while (phase--)
		ms += shape->ms[phase];

	return ms;
}

/* Puts the timeline at the beginning of the played shape. */
void issi_breath_begin(struct issi_breath *breath, ktime_t now)
{
	breath->start = now;
	breath->set_back_ms = 0;
	breath->origin_ms = issi_breath_ms_before(&breath->played, breath->played.start);
}

bool issi_breath_waits(const struct issi_breath *breath, ktime_t now)
{
	return now < issi_breath_time_at(breath, breath->origin_ms);
}

u64 issi_breath_position(const struct issi_breath *breath, ktime_t now)
{
	s64 elapsed_ms = ktime_ms_delta(now, breath->start) - breath->played.delay_ms;

	return breath->origin_ms + max_t(s64, elapsed_ms, 0);
}

ktime_t issi_breath_time_at(const struct issi_breath *breath, u64 position_ms)
{
	u64 ms = min_t(u64, position_ms - breath->origin_ms, ISSI_BREATH_NEVER_MS);

	return ktime_add_ms(breath->start, breath->played.delay_ms + ms);
}

/* Returns the position at which the breath finishes, or U64_MAX. */
u64 issi_breath_end(const struct issi_breath *breath)
{
	const struct issi_breath_shape *shape = &breath->played;

	if (!shape->loops)
		return U64_MAX;

	return (u64)shape->loops * issi_breath_ms_before(shape, ISSI_PHASES) +
	       (shape->end_on ? issi_breath_ms_before(shape, ISSI_PHASE_HOLD) : 0);
}

/* A shape whose times are all 0 stays in a pause of length 0. */
struct issi_breath_place issi_breath_locate(const struct issi_breath *breath, u64 position_ms)
{
	u32 cycle_ms = issi_breath_ms_before(&breath->played, ISSI_PHASES);
	struct issi_breath_place place = { .phase = ISSI_PHASE_OFF };

	if (!cycle_ms)
		return place;

	place.loop = div_u64_rem(position_ms, cycle_ms, &place.into_ms);
	while (place.into_ms >= breath->played.ms[place.phase])
		place.into_ms -= breath->played.ms[place.phase++];

	return place;
}

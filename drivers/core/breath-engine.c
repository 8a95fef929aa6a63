// SPDX-License-Identifier: GPL-2.0-only
/* Handing breaths to a chip's engines. The 3189 and the 3738 code their times alike. */

#include <linux/bitfield.h>
#include <linux/export.h>
#include <linux/log2.h>
#include <linux/string.h>

#include "core.h"
#include "led.h"

#define ISSI_BREATH_RAMP	GENMASK(7, 5)	/* T1, T3: step << code */
#define ISSI_BREATH_PAUSE	GENMASK(4, 1)	/* T2, T4: 0, then step << (code - 1) */

#define ISSI_BREATH_MAX_SHIFT		7
#define ISSI_BREATH_MAX_DARK_SHIFT	9

/* Rounds *@ms to a doubling of @step_ms, if one is close enough. */
static bool issi_breath_round(u32 *ms, unsigned int step_ms, unsigned int max_shift)
{
	unsigned int shift;

	for (shift = 0; shift <= max_shift; shift++) {
		if (issi_close_enough(*ms, step_ms << shift)) {
			*ms = step_ms << shift;
			return true;
		}
	}

	return false;
}

/* Returns whether the chip can play @led's shape, and if so, as what. */
static bool issi_breath_fit(const struct issi_led *led, struct issi_breath_shape *shape)
{
	const struct issi_breath_engines *engines = led->chip->info->breath;
	unsigned int step_ms = engines->step_ms;
	u32 *ms = shape->ms;

	*shape = led->breath.asked;

	/* A pause at the beginning is just a longer delay. */
	if (!engines->starts_anywhere && shape->start == ISSI_PHASE_OFF) {
		shape->delay_ms += ms[ISSI_PHASE_OFF];
		shape->start = ISSI_PHASE_RISE;
	}

	if (shape->loops > engines->max_loops || (shape->delay_ms && !engines->has_delay) ||
	    (shape->start != ISSI_PHASE_RISE && !engines->starts_anywhere))
		return false;

	return issi_breath_round(&ms[ISSI_PHASE_RISE], step_ms, ISSI_BREATH_MAX_SHIFT) &&
	       issi_breath_round(&ms[ISSI_PHASE_FALL], step_ms, ISSI_BREATH_MAX_SHIFT) &&
	       (!ms[ISSI_PHASE_HOLD] ||
		issi_breath_round(&ms[ISSI_PHASE_HOLD], step_ms, ISSI_BREATH_MAX_SHIFT)) &&
	       (!ms[ISSI_PHASE_OFF] ||
		issi_breath_round(&ms[ISSI_PHASE_OFF], step_ms, ISSI_BREATH_MAX_DARK_SHIFT)) &&
	       (!shape->delay_ms ||
		issi_breath_round(&shape->delay_ms, step_ms, ISSI_BREATH_MAX_DARK_SHIFT));
}

/* An engine always breathes up to full scale. */
static bool issi_breath_peak_fits(const struct issi_led *led)
{
	unsigned int i;

	for (i = 0; i < led->mc.num_colors; i++) {
		unsigned int peak = led->chip->scene.level[issi_led_output(led, i)];

		if (peak && peak != led->chip->info->max_level)
			return false;
	}

	return true;
}

static void issi_breath_qualify(struct issi_led *led)
{
	struct issi_breath *breath = &led->breath;
	bool was_eligible = breath->eligible;
	struct issi_breath_shape shape;

	breath->fits = breath->state == ISSI_BREATH_RUNNING && issi_breath_peak_fits(led) &&
		       issi_breath_fit(led, &shape);

	/*
	 * These chips cannot report a loss of power, so a periodic resync would
	 * have to restart their engines every time, and that shows.
	 */
	breath->eligible = breath->fits && !led->chip->resync_interval_ms;

	if (!breath->eligible)
		breath->on_chip = false;
	else if (!was_eligible && !breath->asked.loops)
		breath->offered = true;
}

/* Gives an eligible breath an engine, on which it starts from its beginning. */
void issi_breath_seat(struct issi_led *led, unsigned int engine)
{
	struct issi_breath *breath = &led->breath;

	issi_breath_fit(led, &breath->played);
	issi_breath_begin(breath, led->chip->now);
	breath->on_chip = true;
	breath->engine = engine;
	led->chip->scene.restart_breaths = true;
}
EXPORT_SYMBOL_GPL(issi_breath_seat);

/* Returns whether @seated plays what @newcomer wants, and can start over with no loop added. */
bool issi_breath_can_share(const struct issi_led *newcomer, const struct issi_led *seated)
{
	const struct issi_breath *breath = &seated->breath;
	const struct issi_breath_shape *played = &breath->played;
	struct issi_breath_shape shape;

	issi_breath_fit(newcomer, &shape);
	if (memcmp(shape.ms, played->ms, sizeof(shape.ms)) || shape.start != played->start ||
	    shape.loops != played->loops)
		return false;

	return !shape.loops ||
	       (shape.end_on == played->end_on &&
		!issi_breath_locate(breath, issi_breath_position(breath, seated->chip->now)).loop);
}
EXPORT_SYMBOL_GPL(issi_breath_can_share);

/* Moves a breath to the nearest place in its cycle from which an engine can start. */
static void issi_breath_rewind(struct issi_led *led, bool for_another)
{
	struct issi_breath *breath = &led->breath;
	struct issi_breath_shape *shape = &breath->played;
	struct issi_chip *chip = led->chip;
	u64 position = issi_breath_position(breath, chip->now);
	struct issi_breath_place place = issi_breath_locate(breath, position);

	/* No engine can start with no fall left to count; the kernel plays the rest. */
	if (shape->loops && place.loop >= shape->loops) {
		breath->on_chip = false;
		return;
	}

	position -= place.into_ms;
	if (chip->info->breath->starts_anywhere) {
		if (position != breath->origin_ms)
			breath->set_back_ms = 0;
		if (for_another)
			breath->set_back_ms += place.into_ms;

		/* Frequent starts would keep it in this phase for ever. */
		if (breath->set_back_ms > shape->ms[place.phase]) {
			breath->on_chip = false;
			return;
		}
	} else {
		if (place.phase == ISSI_PHASE_OFF)
			position += shape->ms[ISSI_PHASE_OFF];
		while (place.phase > ISSI_PHASE_RISE)
			position -= shape->ms[--place.phase];
	}

	if (!issi_breath_waits(breath, chip->now))
		shape->delay_ms = 0;

	breath->origin_ms = position;
	breath->start = chip->now;
}

/* Settles which breaths the chip plays in this scene. */
void issi_breath_assign(struct issi_chip *chip)
{
	bool recovering = chip->scene.restart_breaths;
	struct issi_led *led;

	issi_for_each_led(led, chip)
		issi_breath_qualify(led);

	chip->info->breath->assign(chip);

	issi_for_each_led(led, chip) {
		led->breath.offered = false;
		if (led->breath.on_chip && chip->scene.restart_breaths)
			issi_breath_rewind(led, !recovering);
	}
}

static u8 issi_breath_pause_code(u32 ms, unsigned int step_ms)
{
	return fls(ms / step_ms);
}

static u8 issi_breath_pair(u32 ramp_ms, u32 pause_ms, unsigned int step_ms)
{
	return FIELD_PREP(ISSI_BREATH_RAMP, ilog2(ramp_ms / step_ms)) |
	       FIELD_PREP(ISSI_BREATH_PAUSE, issi_breath_pause_code(pause_ms, step_ms));
}

/* Returns what the engine of a seated breath must be loaded with at a restart. */
struct issi_breath_program issi_breath_program(const struct issi_led *led)
{
	struct issi_breath_place place = issi_breath_locate(&led->breath, led->breath.origin_ms);
	const struct issi_breath_shape *shape = &led->breath.played;
	unsigned int step_ms = led->chip->info->breath->step_ms;
	const u32 *ms = shape->ms;

	return (struct issi_breath_program) {
		.rise_hold = issi_breath_pair(ms[ISSI_PHASE_RISE], ms[ISSI_PHASE_HOLD], step_ms),
		.fall_off = issi_breath_pair(ms[ISSI_PHASE_FALL], ms[ISSI_PHASE_OFF], step_ms),
		.delay = issi_breath_pause_code(shape->delay_ms, step_ms),
		.start = place.phase,
		.loops = shape->loops ? shape->loops - place.loop : 0,
	};
}
EXPORT_SYMBOL_GPL(issi_breath_program);

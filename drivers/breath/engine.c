// SPDX-License-Identifier: GPL-2.0-only
/* Handing breaths to a chip's engines */

#include <linux/export.h>
#include <linux/string.h>

#include "breath.h"

unsigned int issi_breath_output(const struct issi_breath *breath, unsigned int index)
{
	return issi_led_output(breath->led, index);
}
EXPORT_SYMBOL_NS_GPL(issi_breath_output, ISSI_NS);

/* Returns whether the chip can play what was asked, and if so, as what. */
static bool issi_breath_fit(const struct issi_breath *breath, struct issi_breath_shape *shape)
{
	const struct issi_chip *chip = breath->led->chip;

	*shape = breath->asked;

	return chip->info->breath->fit(chip, shape);
}

/* An engine always breathes up to full scale. */
static bool issi_breath_peak_fits(const struct issi_breath *breath)
{
	const struct issi_chip *chip = breath->led->chip;
	unsigned int i, peak;

	for (i = 0; i < breath->outputs; i++) {
		peak = chip->scene.peak[issi_led_output(breath->led, i)];
		if (peak && peak != chip->info->max_level)
			return false;
	}

	return true;
}

static bool issi_breath_engines_usable(const struct issi_chip *chip)
{
	/*
	 * These chips cannot report a loss of power, so a periodic resync would
	 * have to restart their engines every time, and that shows.
	 */
	if (chip->settings[ISSI_RESYNC_INTERVAL_MS])
		return false;

	return chip->info->has_global_dimming ||
	       issi_budget_ceiling(chip, chip->settings[ISSI_GLOBAL_BRIGHTNESS], false) == U8_MAX;
}

static void issi_breath_qualify(struct issi_breath *breath)
{
	bool was_eligible = breath->eligible;
	struct issi_breath_shape shape;

	breath->fits = breath->state == ISSI_BREATH_RUNNING && issi_breath_peak_fits(breath) &&
		       issi_breath_fit(breath, &shape);
	breath->eligible = breath->fits && issi_breath_engines_usable(breath->led->chip);

	if (!breath->eligible)
		breath->on_chip = false;
	else if (!was_eligible && !breath->asked.loops)
		breath->offered = true;
}

/* Gives an eligible breath an engine, on which it starts from its beginning. */
void issi_breath_seat(struct issi_breath *breath, unsigned int engine)
{
	struct issi_chip *chip = breath->led->chip;

	issi_breath_fit(breath, &breath->played);
	issi_breath_begin(breath, chip->scene.now);
	breath->on_chip = true;
	breath->engine = engine;
	chip->breaths->restart = true;
}
EXPORT_SYMBOL_NS_GPL(issi_breath_seat, ISSI_NS);

static struct issi_breath_place issi_breath_now(const struct issi_breath *breath)
{
	return issi_breath_locate(breath,
				  issi_breath_position(breath, breath->led->chip->scene.now));
}

/* Returns whether @seated plays what @newcomer wants, and can start over with no loop added. */
bool issi_breath_can_share(const struct issi_breath *newcomer, const struct issi_breath *seated)
{
	const struct issi_breath_shape *played = &seated->played;
	struct issi_breath_shape shape;

	issi_breath_fit(newcomer, &shape);
	if (memcmp(shape.ms, played->ms, sizeof(shape.ms)) || shape.start != played->start ||
	    shape.loops != played->loops)
		return false;

	return !shape.loops || (shape.end_on == played->end_on && !issi_breath_now(seated).loop);
}
EXPORT_SYMBOL_NS_GPL(issi_breath_can_share, ISSI_NS);

/* Moves a breath to the nearest place in its cycle from which an engine can start. */
static void issi_breath_rewind(struct issi_breath *breath)
{
	struct issi_breath_place place = issi_breath_now(breath);
	struct issi_breath_shape *shape = &breath->played;
	struct issi_chip *chip = breath->led->chip;
	u64 reached = issi_breath_position(breath, chip->scene.now);
	u64 position = reached - place.into_ms;
	bool again;

	/* No engine can start with no fall left to count; the kernel plays the rest. */
	if (shape->loops && place.loop >= shape->loops) {
		breath->on_chip = false;
		return;
	}

	if (!chip->info->breath->starts_anywhere) {
		if (place.phase == ISSI_PHASE_OFF)
			position += shape->ms[ISSI_PHASE_OFF];
		while (place.phase > ISSI_PHASE_RISE)
			position -= shape->ms[--place.phase];
	}

	if (position != breath->origin_ms)
		breath->set_back_ms = 0;
	again = breath->set_back_ms;

	/* An endless breath would otherwise lose its engine to any long outage. */
	if (position < reached && (shape->loops || chip->updates.failures <= 1))
		breath->set_back_ms += reached - position;

	/* Frequent starts would keep it in this phase for ever. */
	if (again && breath->set_back_ms > shape->ms[place.phase]) {
		breath->on_chip = false;
		return;
	}

	if (!issi_breath_waits(breath, chip->scene.now))
		shape->delay_ms = 0;

	breath->origin_ms = position;
	breath->start = chip->scene.now;
}

/* Settles which breaths the chip plays in this scene. */
void issi_breath_assign(struct issi_chip *chip)
{
	struct issi_breaths *breaths = chip->breaths;
	struct issi_breath *breath;

	issi_for_each_breath(breath, &breaths->list)
		issi_breath_qualify(breath);

	chip->info->breath->assign(chip, &breaths->list);

	issi_for_each_breath(breath, &breaths->list) {
		if (breath->on_chip && breaths->restart)
			issi_breath_rewind(breath);
	}
}

/* Returns what the engine of a breath must play at a restart. */
struct issi_breath_shape issi_breath_remainder(const struct issi_breath *breath)
{
	struct issi_breath_place place = issi_breath_locate(breath, breath->origin_ms);
	struct issi_breath_shape shape = breath->played;

	shape.start = place.phase;
	if (shape.loops)
		shape.loops -= place.loop;

	return shape;
}
EXPORT_SYMBOL_NS_GPL(issi_breath_remainder, ISSI_NS);

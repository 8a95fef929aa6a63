// SPDX-License-Identifier: GPL-2.0-only
/* The player of breaths, for the breath trigger and for hw_pattern */

#include <linux/math64.h>
#include <linux/sysfs.h>

#include "breath.h"

/* 50 steps a second, at the same moments for all LEDs, so that they share bursts */
#define ISSI_BREATH_TICK_NS	(20 * NSEC_PER_MSEC)

static void issi_breath_set_state(struct issi_breath *breath, enum issi_breath_state state)
{
	breath->state = state;
	breath->ended_on_chip = state == ISSI_BREATH_FINISHED && breath->on_chip;
	breath->on_chip = false;
	if (breath->state_file)
		sysfs_notify_dirent(breath->state_file);
}

/* Plays the asked shape from its beginning, as of the next update. */
void issi_breath_start(struct issi_breath *breath)
{
	lockdep_assert_held(issi_breath_lock(breath));

	if (list_empty(&breath->link))
		list_add_tail(&breath->link, &breath->led->chip->breaths->list);

	issi_breath_set_state(breath, ISSI_BREATH_RUNNING);
	breath->played = breath->asked;
	breath->offered = true;
	issi_breath_begin(breath, ktime_get());
}

/* Ends the breath, if there is one, and leaves the LED dark. */
void issi_breath_stop(struct issi_breath *breath)
{
	struct kernfs_node *state_file = NULL;

	spin_lock(issi_breath_lock(breath));
	if (breath->state != ISSI_BREATH_NONE) {
		breath->needs_engine = false;
		issi_breath_set_state(breath, ISSI_BREATH_NONE);
		swap(state_file, breath->state_file);
		led_set_brightness(&breath->led->mc.led_cdev, LED_OFF);
		issi_request_now(breath->led->chip);
	}
	spin_unlock(issi_breath_lock(breath));

	sysfs_put(state_file);
}

/* Puts the LED's own brightness in the scene, or darkness after a breath that ends so. */
static void issi_breath_take_peak(struct issi_breath *breath)
{
	bool ended_dark = breath->state == ISSI_BREATH_FINISHED && !breath->played.end_on;

	spin_lock_irq(&breath->led->chip->leds.lock);
	issi_scene_set_led(breath->led, breath->led->lit && !ended_dark);
	spin_unlock_irq(&breath->led->chip->leds.lock);
}

/* Shows the light at @position of a rise of length @range to that peak, keeping the hue. */
static void issi_breath_scale(struct issi_breath *breath, u32 position, u32 range)
{
	struct issi_scene *scene = &breath->led->chip->scene;
	unsigned int i, output;

	for (i = 0; i < breath->outputs; i++) {
		output = issi_led_output(breath->led, i);
		issi_scene_show(scene, output, issi_gamma(position, range, scene->peak[output]));
	}
}

static void issi_breath_show(struct issi_breath *breath, struct issi_breath_place place)
{
	u32 length = breath->played.ms[place.phase];

	if (place.phase == ISSI_PHASE_RISE)
		issi_breath_scale(breath, place.into_ms, length);
	else if (place.phase == ISSI_PHASE_FALL)
		issi_breath_scale(breath, length - place.into_ms, length);
	else
		issi_breath_scale(breath, place.phase == ISSI_PHASE_HOLD, 1);
}

/* If it is not, an update is arranged for when it should be. */
static bool issi_breath_is_over(struct issi_breath *breath)
{
	struct issi_chip *chip = breath->led->chip;
	ktime_t end;

	if (!breath->played.loops || (breath->on_chip && chip->breaths->restart))
		return false;

	end = issi_breath_time_at(breath, issi_breath_end(breath));
	if (breath->on_chip && chip->info->ops->read_status)
		return issi_engine_finished(chip, breath->engine, breath->start, end);

	return issi_time_has_come(chip, end);
}

static void issi_breath_finish(struct issi_breath *breath)
{
	issi_breath_set_state(breath, ISSI_BREATH_FINISHED);
	if (!breath->is_pattern)
		return;

	/* As after a software pattern, the brightness file is right and works again. */
	breath->state = ISSI_BREATH_NONE;
	if (!breath->played.end_on)
		led_set_brightness(&breath->led->mc.led_cdev, LED_OFF);
}

/* Drops a new hw_pattern that the chip cannot play, before any of it has shown. */
static void issi_breath_judge_pattern(struct issi_breath *breath)
{
	breath->needs_engine = false;

	if (!breath->fits)
		breath->refusal = -EINVAL;
	else if (breath->eligible && !breath->on_chip)
		breath->refusal = -EBUSY;
	else
		return;

	breath->state = ISSI_BREATH_NONE;
	led_set_brightness(&breath->led->mc.led_cdev, breath->brightness_before);
	issi_breath_take_peak(breath);
}

static void issi_breath_wake_on_tick(struct issi_chip *chip, ktime_t earliest)
{
	issi_wake_at(chip, DIV_ROUND_UP_ULL(earliest, ISSI_BREATH_TICK_NS) * ISSI_BREATH_TICK_NS);
}

static void issi_breath_play_in_kernel(struct issi_breath *breath)
{
	struct issi_chip *chip = breath->led->chip;
	ktime_t now = chip->scene.now;
	struct issi_breath_place place;
	u64 position;
	u32 left_ms;

	if (breath->played.loops)
		issi_wake_at(chip, issi_breath_time_at(breath, issi_breath_end(breath)));

	if (breath->played.delay_ms && issi_breath_waits(breath, now)) {
		issi_breath_scale(breath, 0, 1);
		issi_breath_wake_on_tick(chip, issi_breath_time_at(breath, breath->origin_ms));
		return;
	}

	position = min(issi_breath_position(breath, now), issi_breath_end(breath));
	place = issi_breath_locate(breath, position);
	issi_breath_show(breath, place);

	left_ms = breath->played.ms[place.phase] - place.into_ms;
	if (place.phase == ISSI_PHASE_RISE || place.phase == ISSI_PHASE_FALL)
		issi_breath_wake_on_tick(chip, now + 1);
	else if (left_ms)
		issi_breath_wake_on_tick(chip, issi_breath_time_at(breath, position + left_ms));
}

static void issi_breath_play(struct issi_breath *breath)
{
	struct issi_chip *chip = breath->led->chip;

	if (breath->needs_engine && chip->mode == ISSI_ACTIVE)
		issi_breath_judge_pattern(breath);

	breath->shows = false;
	if (breath->state != ISSI_BREATH_RUNNING || !issi_led_shows(breath->led))
		return;

	chip->scene.playing = true;
	breath->shows = breath->on_chip;

	/*
	 * The plain level shows while the engines are being restarted. While the
	 * kernel cannot play a breath, that rests at its peak.
	 */
	if (breath->on_chip)
		issi_breath_show(breath, issi_breath_locate(breath, breath->origin_ms));
	else if (chip->mode == ISSI_ACTIVE)
		issi_breath_play_in_kernel(breath);
}

void issi_breaths_compose(struct issi_chip *chip)
{
	const struct issi_breath_engines *engines = chip->info->breath;
	struct issi_breaths *breaths = chip->breaths;
	bool active = chip->mode == ISSI_ACTIVE;
	struct issi_breath *breath, *next;

	/* A breath is listed before its peak is asked for, so no lock is needed to miss none. */
	if (!breaths || list_empty(&breaths->list))
		return;

	spin_lock(&breaths->lock);

	issi_for_each_breath(breath, &breaths->list) {
		if (active && breath->state == ISSI_BREATH_RUNNING && issi_breath_is_over(breath))
			issi_breath_finish(breath);

		issi_breath_take_peak(breath);
	}

	if (engines && active)
		issi_breath_assign(chip);

	issi_for_each_breath(breath, &breaths->list) {
		breath->offered &= !active;
		issi_breath_play(breath);
	}

	if (engines)
		engines->prepare(chip, &breaths->list, breaths->restart);

	list_for_each_entry_safe(breath, next, &breaths->list, link) {
		if (breath->state == ISSI_BREATH_NONE)
			list_del_init(&breath->link);
	}

	spin_unlock(&breaths->lock);
}

/* The engines' time runs from when they got their programs, not from when those were made. */
void issi_breaths_sent(struct issi_chip *chip)
{
	struct issi_breaths *breaths = chip->breaths;
	struct issi_breath *breath;

	if (!breaths || !breaths->restart)
		return;

	breaths->restart = false;
	issi_engines_restarted(chip);

	spin_lock(&breaths->lock);
	issi_for_each_breath(breath, &breaths->list) {
		if (breath->on_chip) {
			breath->start = ktime_get();
			issi_breath_is_over(breath);
		}
	}
	spin_unlock(&breaths->lock);
}

/* A breathing engine cannot be asked whether it runs, so it is restarted in either case. */
void issi_breaths_lost(struct issi_chip *chip, bool surely)
{
	if (chip->breaths && chip->info->breath)
		chip->breaths->restart = true;
}

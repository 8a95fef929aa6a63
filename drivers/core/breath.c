// SPDX-License-Identifier: GPL-2.0-only
/* The player of breaths, for the breath trigger and for hw_pattern */

#include <linux/math64.h>
#include <linux/sysfs.h>

#include "core.h"
#include "led.h"

/* 50 steps a second, at the same moments for all LEDs, so that they share bursts */
#define ISSI_BREATH_TICK_NS	(20 * NSEC_PER_MSEC)

static void issi_breath_set_state(struct issi_led *led, enum issi_breath_state state)
{
	led->breath.state = state;
	led->breath.ended_on_chip = state == ISSI_BREATH_FINISHED && led->breath.on_chip;
	led->breath.on_chip = false;
	sysfs_notify(&led->mc.led_cdev.dev->kobj, NULL, "state");
}

/* Plays the asked shape from its beginning, as of the next update. */
void issi_breath_start(struct issi_led *led)
{
	struct issi_breath *breath = &led->breath;

	lockdep_assert_held(&led->chip->lock);

	issi_breath_set_state(led, ISSI_BREATH_RUNNING);
	breath->played = breath->asked;
	breath->offered = true;
	issi_breath_begin(breath, ktime_get());
}

/* Ends the breath, if there is one, and leaves the LED dark. */
void issi_breath_stop(struct issi_led *led)
{
	guard(mutex)(&led->chip->lock);

	if (led->breath.state == ISSI_BREATH_NONE)
		return;

	issi_breath_set_state(led, ISSI_BREATH_NONE);
	led_set_brightness(&led->mc.led_cdev, LED_OFF);
	issi_update_soon(led->chip);
}

static bool issi_breath_is_over(struct issi_led *led)
{
	const struct issi_breath *breath = &led->breath;
	struct issi_chip *chip = led->chip;
	ktime_t end;

	if (!breath->played.loops || (breath->on_chip && chip->scene.restart_breaths))
		return false;

	end = issi_breath_time_at(breath, issi_breath_end(breath));
	if (breath->on_chip && chip->info->ops->read_status)
		return issi_engine_finished(chip, breath->engine, breath->start, end);

	return chip->now >= end;
}

/* Scales every colour alike, which keeps the hue. */
static void issi_breath_scale(struct issi_led *led, u32 position, u32 range)
{
	unsigned int i;

	for (i = 0; i < led->mc.num_colors; i++) {
		u16 *level = &led->chip->scene.level[issi_led_output(led, i)];

		*level = issi_gamma(position, range, *level);
	}
}

static void issi_breath_rest(struct issi_led *led)
{
	issi_breath_scale(led, led->breath.played.end_on, 1);
	if (!led->breath.is_pattern)
		return;

	/* As after a software pattern, the brightness file is right and works again. */
	led->breath.state = ISSI_BREATH_NONE;
	if (!led->breath.played.end_on)
		led_set_brightness(&led->mc.led_cdev, LED_OFF);
}

static void issi_breath_show(struct issi_led *led, struct issi_breath_place place)
{
	u32 length = led->breath.played.ms[place.phase];

	if (place.phase == ISSI_PHASE_RISE)
		issi_breath_scale(led, place.into_ms, length);
	else if (place.phase == ISSI_PHASE_FALL)
		issi_breath_scale(led, length - place.into_ms, length);
	else
		issi_breath_scale(led, place.phase == ISSI_PHASE_HOLD, 1);
}

static void issi_breath_wake_on_tick(struct issi_chip *chip, ktime_t earliest)
{
	issi_wake_at(chip, DIV_ROUND_UP_ULL(earliest, ISSI_BREATH_TICK_NS) * ISSI_BREATH_TICK_NS);
}

static void issi_breath_play_in_kernel(struct issi_led *led)
{
	const struct issi_breath *breath = &led->breath;
	struct issi_chip *chip = led->chip;
	struct issi_breath_place place;
	u64 position;
	u32 left_ms;

	if (breath->played.loops)
		issi_wake_at(chip, issi_breath_time_at(breath, issi_breath_end(breath)));

	if (issi_breath_waits(breath, chip->now)) {
		issi_breath_scale(led, 0, 1);
		issi_breath_wake_on_tick(chip, issi_breath_time_at(breath, breath->origin_ms));
		return;
	}

	position = min(issi_breath_position(breath, chip->now), issi_breath_end(breath));
	place = issi_breath_locate(breath, position);
	issi_breath_show(led, place);

	left_ms = breath->played.ms[place.phase] - place.into_ms;
	if (place.phase == ISSI_PHASE_RISE || place.phase == ISSI_PHASE_FALL)
		issi_breath_wake_on_tick(chip, chip->now + 1);
	else if (left_ms)
		issi_breath_wake_on_tick(chip, issi_breath_time_at(breath, position + left_ms));
}

static void issi_breath_play_on_chip(struct issi_led *led)
{
	struct issi_scene *scene = &led->chip->scene;
	unsigned int i;

	for (i = 0; i < led->mc.num_colors; i++) {
		if (scene->level[issi_led_output(led, i)])
			__set_bit(issi_led_output(led, i), scene->breathing);
	}

	/* The plain level shows while the engines are being restarted. */
	issi_breath_show(led, issi_breath_locate(&led->breath, led->breath.origin_ms));
}

/* Turns the scene's levels for breathing LEDs from their peaks into their present values. */
void issi_breath_compose(struct issi_chip *chip)
{
	bool active = chip->mode == ISSI_ACTIVE;
	struct issi_led *led;

	bitmap_zero(chip->scene.breathing, ISSI_MAX_OUTPUTS);

	issi_for_each_led(led, chip) {
		if (active && led->breath.state == ISSI_BREATH_RUNNING && issi_breath_is_over(led))
			issi_breath_set_state(led, ISSI_BREATH_FINISHED);
		if (led->breath.state == ISSI_BREATH_FINISHED)
			issi_breath_rest(led);
	}

	if (active && chip->info->breath)
		issi_breath_assign(chip);

	issi_for_each_led(led, chip) {
		if (led->breath.state != ISSI_BREATH_RUNNING || !issi_led_shows(led))
			continue;

		chip->scene.playing = true;
		if (led->breath.on_chip)
			issi_breath_play_on_chip(led);
		else
			issi_breath_play_in_kernel(led);
	}
}

/* The engines' time runs from when they got their programs, not from when those were made. */
void issi_breath_sent(struct issi_chip *chip)
{
	bool restarted = chip->scene.restart_breaths;
	ktime_t now = ktime_get();
	struct issi_led *led;

	if (!chip->info->breath)
		return;

	chip->scene.restart_breaths = false;
	if (restarted)
		chip->finished = 0;

	issi_for_each_led(led, chip) {
		struct issi_breath *breath = &led->breath;

		if (!breath->on_chip)
			continue;

		if (restarted)
			breath->start = now;

		/* Where the chip can report the end, issi_engine_finished() goes on from there. */
		if (breath->played.loops && (restarted || !chip->info->ops->read_status))
			issi_wake_at(chip, issi_breath_time_at(breath, issi_breath_end(breath)));
	}
}

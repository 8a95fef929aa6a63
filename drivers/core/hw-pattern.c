// SPDX-License-Identifier: GPL-2.0-only
/* The pattern trigger's hw_pattern: "0 RISE MAX HOLD MAX FALL 0 OFF", or a rotation of it */

#include <linux/minmax.h>

#include "core.h"
#include "led.h"
#include "sysfs.h"

/* As in a software pattern, a tuple's time leads from its brightness to the next one's. */
static enum issi_phase issi_pattern_phase(bool lit, bool next_lit)
{
	if (lit)
		return next_lit ? ISSI_PHASE_HOLD : ISSI_PHASE_FALL;

	return next_lit ? ISSI_PHASE_RISE : ISSI_PHASE_OFF;
}

static int issi_pattern_parse(const struct led_pattern *pattern, u32 length, unsigned int peak,
			      struct issi_breath_shape *shape)
{
	unsigned int i;

	if (length != ISSI_PHASES)
		return -EINVAL;

	shape->start = issi_pattern_phase(pattern[0].brightness, pattern[1].brightness);

	for (i = 0; i < ISSI_PHASES; i++) {
		enum issi_phase phase = (shape->start + i) % ISSI_PHASES;
		bool lit = phase == ISSI_PHASE_HOLD || phase == ISSI_PHASE_FALL;

		if (pattern[i].brightness != (lit ? peak : 0) || pattern[i].delta_t > ISSI_MAX_MS)
			return -EINVAL;

		shape->ms[phase] = pattern[i].delta_t;
	}

	/* Whole repetitions end where they began. */
	shape->end_on = pattern[0].brightness;

	return 0;
}

int issi_pattern_set(struct led_classdev *cdev, struct led_pattern *pattern, u32 length,
		     int repeat)
{
	/* -1 is endless, and so is the 0 that comes until the user writes repeat. */
	struct issi_breath_shape shape = { .loops = max(repeat, 0) };
	struct issi_led *led = to_issi_led(cdev);
	struct issi_breath *breath = &led->breath;
	unsigned int before = cdev->brightness;
	struct issi_chip *chip = led->chip;
	int ret;

	ret = issi_pattern_parse(pattern, length, chip->info->max_level, &shape);
	if (ret)
		return ret;

	guard(mutex)(&chip->lock);

	/* Tried on a scene that is not sent, so that a refusal never shows */
	breath->asked = shape;
	breath->is_pattern = true;
	issi_breath_start(led);
	led_set_brightness(cdev, chip->info->max_level);
	breath->needs_engine = true;
	issi_scene_compose(chip);
	breath->needs_engine = false;

	if (!breath->fits)
		ret = -EINVAL;
	else if (breath->eligible && !breath->on_chip)
		ret = -EBUSY;

	if (ret) {
		breath->state = ISSI_BREATH_NONE;
		led_set_brightness(cdev, before);
	}

	issi_update(chip);

	return ret;
}

int issi_pattern_clear(struct led_classdev *cdev)
{
	issi_breath_stop(to_issi_led(cdev));

	return 0;
}

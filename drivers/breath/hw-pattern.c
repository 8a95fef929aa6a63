// SPDX-License-Identifier: GPL-2.0-only
/* The pattern trigger's hw_pattern: "0 RISE MAX HOLD MAX FALL 0 OFF", or a rotation of it */

#include "../core/sysfs.h"
#include "breath.h"

/* As in a software pattern, a tuple's time leads from its brightness to the next one's. */
static enum issi_phase issi_pattern_phase(bool lit, bool next_lit)
{
	if (lit)
		return next_lit ? ISSI_PHASE_HOLD : ISSI_PHASE_FALL;

	return next_lit ? ISSI_PHASE_RISE : ISSI_PHASE_OFF;
}

int issi_pattern_parse(const struct led_pattern *pattern, u32 length, unsigned int peak,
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
	shape->end_on = !!pattern[0].brightness;

	return 0;
}

static void issi_pattern_offer(struct issi_breath *breath, const struct issi_breath_shape *shape)
{
	struct led_classdev *cdev = &breath->led->mc.led_cdev;

	spin_lock(issi_breath_lock(breath));
	breath->asked = *shape;
	breath->is_pattern = true;
	breath->needs_engine = true;
	breath->refusal = 0;
	breath->brightness_before = cdev->brightness;
	issi_breath_start(breath);
	led_set_brightness(cdev, breath->led->max_brightness);
	spin_unlock(issi_breath_lock(breath));
}

int issi_pattern_set(struct led_classdev *cdev, struct led_pattern *pattern, u32 length,
		     int repeat)
{
	/* -1 is endless, and so is the 0 that comes until the user writes repeat. */
	struct issi_breath_shape rounded, shape = { .loops = max(repeat, 0) };
	struct issi_breath *breath = to_issi_led(cdev)->breath;
	struct issi_chip *chip = breath->led->chip;
	int ret;

	ret = issi_pattern_parse(pattern, length, chip->full_brightness, &shape);
	if (ret)
		return ret;

	rounded = shape;
	if (!chip->info->breath->fit(chip, &rounded))
		return -EINVAL;

	/* The worker finds out whether an engine is free. */
	issi_pattern_offer(breath, &shape);
	issi_request_await(chip);

	/* If it is held up by the bus, the pattern stands, and the kernel plays it if need be. */
	spin_lock(issi_breath_lock(breath));
	breath->needs_engine = false;
	ret = breath->refusal;
	spin_unlock(issi_breath_lock(breath));

	return ret;
}

int issi_pattern_clear(struct led_classdev *cdev)
{
	issi_breath_stop(to_issi_led(cdev)->breath);

	return 0;
}

// SPDX-License-Identifier: GPL-2.0-only
/* What each output should show: the LEDs and the layers, put together */

#include <linux/export.h>
#include <linux/minmax.h>

#include "core.h"

void issi_change_mode(struct issi_chip *chip, enum issi_mode mode)
{
	chip->mode = mode;
	chip->scene.outdated = true;
}

/* @setting is an enum issi_setting. Returns 0, so that it can serve as a file's setter. */
int issi_change_setting(struct issi_chip *chip, size_t setting, int value)
{
	chip->settings[setting] = value;
	chip->scene.outdated = true;

	return 0;
}

/* Applies gamma_correction, under which a lit output stays lit. */
unsigned int issi_scene_correct(const struct issi_chip *chip, unsigned int level)
{
	unsigned int max_level = chip->info->max_level;

	if (!chip->settings[ISSI_GAMMA_CORRECTION] || !level)
		return level;

	return max(issi_gamma(level, max_level, max_level), 1U);
}

static unsigned int issi_scale_by_brightness(const struct issi_chip *chip, unsigned int value)
{
	unsigned int product = value * chip->settings[ISSI_GLOBAL_BRIGHTNESS];

	return product ? max(DIV_ROUND_CLOSEST(product, U8_MAX), 1U) : 0;
}

/* Applies global_brightness to a level, unless the chip has a register for it. */
unsigned int issi_scene_dim(const struct issi_chip *chip, unsigned int level)
{
	return chip->info->has_global_dimming ? level : issi_scale_by_brightness(chip, level);
}

/* Returns what such a register should hold, given its @value at full brightness. */
unsigned int issi_dimmed(const struct issi_chip *chip, unsigned int value)
{
	return chip->scene.blank ? 0 : issi_scale_by_brightness(chip, value);
}
EXPORT_SYMBOL_NS_GPL(issi_dimmed, ISSI_NS);

/* Sets @led's outputs to what was last asked of them. Without @dim, that is left to the caller. */
void issi_scene_set_led(const struct issi_led *led, bool dim)
{
	struct issi_chip *chip = led->chip;
	bool shows = issi_led_shows(led);
	unsigned int i, level;

	lockdep_assert_held(&chip->leds.lock);

	for (i = 0; i < led->mc.num_colors; i++) {
		const struct mc_subled *color = &led->mc.subled_info[i];

		level = shows ? issi_scene_correct(chip, color->brightness) : 0;
		issi_scene_set(&chip->scene, color->channel,
			       dim ? issi_scene_dim(chip, level) : level);
	}
}

static void issi_scene_take_led(struct issi_led *led)
{
	struct issi_scene *scene = &led->chip->scene;
	bool blinks = led->blinks && issi_led_shows(led);
	unsigned int i;

	issi_scene_set_led(led, true);

	for (i = 0; i < led->mc.num_colors; i++) {
		__assign_bit(issi_led_output(led, i), scene->blinking, blinks);
		__set_bit(issi_led_output(led, i), scene->changed);
	}

	list_del_init(&led->changed_link);
}

/* One snapshot, so that a colour or a trigger's event is never seen in part */
static void issi_scene_take_leds(struct issi_chip *chip)
{
	struct issi_led *led, *next;

	spin_lock_irq(&chip->leds.lock);

	if (chip->scene.outdated) {
		issi_for_each_led(led, chip)
			issi_scene_take_led(led);
	}

	list_for_each_entry_safe(led, next, &chip->leds.changed, changed_link)
		issi_scene_take_led(led);

	chip->scene.blink_step = chip->leds.blinking ? chip->leds.blink_rate : 0;

	spin_unlock_irq(&chip->leds.lock);
}

bool issi_scene_is_idle(const struct issi_chip *chip)
{
	const struct issi_scene *scene = &chip->scene;

	if (scene->playing)
		return false;

	return scene->blank || !memchr_inv(scene->level, 0, chip->outputs * sizeof(*scene->level));
}

/* Brings the scene to its present moment, touching only what has changed. */
void issi_scene_compose(struct issi_chip *chip)
{
	struct issi_scene *scene = &chip->scene;
	const struct issi_layer *layer;

	scene->wake_at = KTIME_MAX;
	scene->blank = chip->settings[ISSI_BLANK] || !chip->settings[ISSI_GLOBAL_BRIGHTNESS] ||
		       scene->unclocked;
	scene->playing = false;
	if (scene->outdated)
		issi_scene_restage(chip);

	issi_scene_take_leds(chip);

	issi_for_each_layer(layer) {
		if (layer->compose)
			layer->compose(chip);
	}

	scene->outdated = false;
}

// SPDX-License-Identifier: GPL-2.0-only
/* What each output should show: the LEDs and the layers, put together */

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

/* Sets @led's outputs to what they were last lit with, or to nothing. */
void issi_scene_set_led(struct issi_led *led, bool lit)
{
	struct issi_chip *chip = led->chip;
	unsigned int i, level;

	lockdep_assert_held(&chip->leds.lock);

	/* While the kernel cannot play a blink, that rests at its peak. */
	led->dark = led->blink.dark && !led->blink.step && chip->mode == ISSI_ACTIVE;
	lit &= issi_led_shows(led);
	led->peak = lit ? led->colors[0].brightness : 0;

	for (i = 0; i < led->outputs; i++) {
		const struct issi_source *source = &led->sources[i];

		level = lit ? led->colors[source->color].brightness : 0;
		level = issi_scale(chip->info->max_level, level, chip->full_brightness);
		level = issi_scene_correct(chip, level);
		chip->scene.peak[source->output] = level;
		issi_scene_show(&chip->scene, source->output, led->dark ? 0 : level);
	}
}

static void issi_scene_take_led(struct issi_led *led)
{
	struct issi_chip *chip = led->chip;
	/* A pulse that is already over shows for one update. */
	bool flashes = led->pulsed && !led->lit && chip->mode == ISSI_ACTIVE;
	unsigned int i;

	issi_scene_set_led(led, led->lit || flashes);
	led->chip_blinks = led->blink.step && issi_led_shows(led);

	for (i = 0; i < led->outputs; i++) {
		__assign_bit(issi_led_output(led, i), chip->scene.blinking, led->chip_blinks);
		__set_bit(issi_led_output(led, i), chip->scene.changed);
	}

	led->pulsed = false;
	if (flashes)
		issi_wake_at(chip, chip->scene.now);
	else
		list_del_init(&led->changed_link);
}

/* One snapshot, so that a colour or a trigger's event is never seen in part */
static void issi_scene_take_leds(struct issi_chip *chip)
{
	struct issi_led *led, *next;

	spin_lock_irq(&chip->leds.lock);

	if (chip->scene.outdated) {
		issi_for_each_led(led, chip)
			list_move_tail(&led->changed_link, &chip->leds.changed);
	}

	issi_blinks_advance(chip);
	list_for_each_entry_safe(led, next, &chip->leds.changed, changed_link)
		issi_scene_take_led(led);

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

	issi_budget_dim(chip);
	scene->outdated = false;
}

// SPDX-License-Identifier: GPL-2.0-only
/* What each output should show: the LEDs, the display and the players, put together */

#include <linux/minmax.h>
#include <linux/string.h>

#include "core.h"
#include "display.h"
#include "led.h"

/* Applies gamma_correction, under which a lit output stays lit. */
unsigned int issi_scene_correct(const struct issi_chip *chip, unsigned int level)
{
	unsigned int max_level = chip->info->max_level;

	if (!chip->gamma_correction || !level)
		return level;

	return max(issi_gamma(level, max_level, max_level), 1U);
}

/* One snapshot, so that a colour or a trigger event is never seen in part */
static void issi_scene_take_requests(struct issi_chip *chip)
{
	struct issi_scene *scene = &chip->scene;
	struct issi_led *led;
	unsigned int i;

	bitmap_zero(scene->blinking, ISSI_MAX_OUTPUTS);
	scene->blink_step = 0;

	spin_lock_irq(&chip->request_lock);

	memcpy(scene->level, chip->requested, sizeof(scene->level));

	issi_for_each_led(led, chip) {
		if (!led->blink_step || !issi_led_shows(led))
			continue;

		scene->blink_step = led->blink_step;
		for (i = 0; i < led->mc.num_colors; i++)
			__set_bit(issi_led_output(led, i), scene->blinking);
	}

	spin_unlock_irq(&chip->request_lock);
}

/* Works out the scene for the present moment. */
void issi_scene_compose(struct issi_chip *chip)
{
	struct issi_scene *scene = &chip->scene;
	struct issi_led *led;
	unsigned int i;

	chip->now = ktime_get();
	scene->playing = false;
	issi_scene_take_requests(chip);

	issi_for_each_led(led, chip) {
		for (i = 0; i < led->mc.num_colors; i++) {
			u16 *level = &scene->level[issi_led_output(led, i)];

			*level = issi_led_shows(led) ? issi_scene_correct(chip, *level) : 0;
		}
	}

	issi_display_compose(chip);

	/* Last, because whether an engine can be used may depend on the neighbours */
	issi_breath_compose(chip);
}

/* Tells the players that the chip now shows the scene. */
void issi_scene_sent(struct issi_chip *chip)
{
	issi_breath_sent(chip);
	issi_animation_sent(chip);
}

bool issi_scene_is_dark(const struct issi_chip *chip)
{
	return chip->blank || !chip->global_brightness ||
	       !memchr_inv(chip->scene.level, 0, sizeof(chip->scene.level));
}

// SPDX-License-Identifier: GPL-2.0-only
/* From a picture's bytes to light: gamma, the white balance, and the display's own LED */

#include <linux/export.h>

#include "display.h"

/* Applies the balance and the display's LED to a level or a current, for a byte of the frame. */
static unsigned int issi_balanced(const struct issi_display *display, unsigned int index,
				  unsigned int value)
{
	return issi_scale(value, display->balance[index % ISSI_COLORS] * display->brightness,
			  U8_MAX * U8_MAX);
}

static unsigned int issi_pixel_level(const struct issi_chip *chip, unsigned int index, u8 value)
{
	unsigned int level = issi_scale(chip->info->max_level, value, U8_MAX);

	if (!level || chip->mode != ISSI_ACTIVE || !chip->display->brightness)
		return 0;

	level = issi_scene_correct(chip, level);

	return chip->info->has_output_dimming ? level : issi_balanced(chip->display, index, level);
}

/* Takes in the settings and the display's LED. Returns whether the picture's light has changed. */
bool issi_light_settle(struct issi_chip *chip)
{
	struct issi_display *display = chip->display;
	const struct issi_led *led = display->led;
	unsigned int i, output;

	if (!chip->scene.outdated && (!led || (led->peak == display->brightness &&
					       led->dark == display->dark &&
					       led->chip_blinks == display->chip_blinks)))
		return false;

	issi_scene_restage(chip);
	display->brightness = led ? led->peak : U8_MAX;
	display->dark = led && led->dark;
	display->chip_blinks = led && led->chip_blinks;

	for (i = 0; i < display->frame_size; i++) {
		output = display->outputs[i];
		if (output == ISSI_NO_LED)
			continue;

		__assign_bit(output, chip->scene.blinking, display->chip_blinks);

		/* A lower current loses no shade. */
		if (chip->info->has_output_dimming && display->brightness)
			chip->scene.current_setting[output] =
				issi_balanced(display, i, chip->current_setting[output]);
	}

	return true;
}

/* Puts a picture in the scene; unless it @shows, only in the peaks that the budget counts. */
void issi_light_take(struct issi_chip *chip, const u8 *picture, bool shows)
{
	const struct issi_display *display = chip->display;
	unsigned int i, output, level;

	for (i = 0; i < display->frame_size; i++) {
		output = display->outputs[i];
		if (output == ISSI_NO_LED)
			continue;

		level = issi_pixel_level(chip, i, picture[i]);
		chip->scene.peak[output] = level;
		if (shows)
			issi_scene_show(&chip->scene, output, display->dark ? 0 : level);
	}
}

void issi_animation_render(const struct issi_chip *chip, unsigned int frame, u8 *levels)
{
	const struct issi_display *display = chip->display;
	const u8 *picture = issi_frame(display, frame);
	unsigned int i, level;

	for (i = 0; i < display->frame_size; i++) {
		level = display->dark ? 0 : issi_pixel_level(chip, i, picture[i]);
		if (display->outputs[i] != ISSI_NO_LED)
			levels[display->outputs[i]] = issi_dimmed_level(chip, level);
	}
}
EXPORT_SYMBOL_NS_GPL(issi_animation_render, ISSI_NS);

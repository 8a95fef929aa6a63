// SPDX-License-Identifier: GPL-2.0-only
/* From a picture's bytes to light: gamma, the white balance, and the display's own LED */

#include <linux/export.h>

#include "display.h"

#define ISSI_FULL_SHARE		(U8_MAX * U8_MAX)

static unsigned int issi_pixel_level(const struct issi_chip *chip, unsigned int index, u8 value)
{
	const struct issi_display *display = chip->display;
	unsigned int level = display->levels[value];

	if (display->scales_levels)
		return issi_scale(level, display->shares[index % ISSI_COLORS], ISSI_FULL_SHARE);

	return level;
}

/* Takes in the settings and the display's LED. Returns whether the picture's light has changed. */
bool issi_light_settle(struct issi_chip *chip)
{
	struct issi_display *display = chip->display;
	unsigned int i, level, brightness = display->led ? display->led->peak : U8_MAX;
	bool dark = display->led && display->led->dark;
	bool changed = dark != display->dark;

	display->dark = dark;
	if (!chip->scene.outdated && brightness == display->brightness)
		return changed;

	display->brightness = brightness;
	display->scales_levels = false;
	for (i = 0; i < ISSI_COLORS; i++) {
		display->shares[i] = display->balance[i] * brightness;
		display->scales_levels |= display->shares[i] != ISSI_FULL_SHARE;
	}

	/* Worked out once for each value, and not for each pixel of each frame */
	for (i = 1; i <= U8_MAX; i++) {
		level = issi_scene_correct(chip, issi_scale(chip->info->max_level, i, U8_MAX));
		display->levels[i] = chip->mode == ISSI_ACTIVE && brightness ? level : 0;
	}

	if (!chip->info->has_output_dimming)
		return true;

	/* A lower current loses no shade. */
	display->scales_levels = false;
	for (i = 0; brightness && i < display->frame_size; i++) {
		unsigned int output = display->outputs[i];

		if (output == ISSI_NO_LED)
			continue;

		chip->scene.current_setting[output] = issi_scale(chip->current_setting[output],
								 display->shares[i % ISSI_COLORS],
								 ISSI_FULL_SHARE);
		__set_bit(output, chip->scene.changed);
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

// SPDX-License-Identifier: GPL-2.0-only
/* The display's part of the scene */

#include <linux/export.h>
#include <linux/minmax.h>

#include "display.h"

/* Worked out once for each value, and not for each pixel of each frame */
static void issi_display_settle_levels(struct issi_chip *chip)
{
	unsigned int value, level;

	for (value = 1; value <= U8_MAX; value++) {
		/* Any value but 0 is lit, also where a pixel is only on or off. */
		level = max(DIV_ROUND_CLOSEST(value * chip->info->max_level, U8_MAX), 1U);
		level = issi_scene_dim(chip, issi_scene_correct(chip, level));
		chip->display->levels[value] = chip->mode == ISSI_ACTIVE ? level : 0;
	}
}

void issi_animation_render(const struct issi_chip *chip, unsigned int frame, u8 *levels)
{
	const struct issi_display *display = chip->display;
	const u8 *picture = issi_frame(display, frame);
	unsigned int i;

	for (i = 0; i < display->frame_size; i++) {
		if (display->outputs[i] != ISSI_NO_LED)
			levels[display->outputs[i]] = display->levels[picture[i]];
	}
}
EXPORT_SYMBOL_NS_GPL(issi_animation_render, ISSI_NS);

static void issi_display_take_picture(struct issi_chip *chip)
{
	const struct issi_display *display = chip->display;
	const u8 *pixel = display->picture, *end = pixel + display->frame_size;
	const u16 *output = display->outputs;

	for (; pixel < end; pixel++, output++) {
		if (*output != ISSI_NO_LED)
			issi_scene_set(&chip->scene, *output, display->levels[*pixel]);
	}
}

static void issi_display_compose(struct issi_chip *chip)
{
	struct issi_display *display = chip->display;

	if (!display)
		return;

	issi_animation_compose(chip);

	if (chip->scene.outdated)
		issi_display_settle_levels(chip);
	else if (!display->changed)
		return;

	display->changed = false;
	issi_display_take_picture(chip);
}

/* Not dev_groups: before Linux 6.9 a hidden group leaves an empty directory. */
static int issi_display_add_files(struct issi_chip *chip)
{
	if (!chip->display)
		return 0;

	return devm_device_add_group(chip->dev, &issi_display_group) ?:
	       devm_device_add_group(chip->dev, &issi_animation_group);
}

const struct issi_layer issi_display_layer = {
	.owns = issi_display_owns,
	.properties = issi_display_properties,
	.parse = issi_display_parse,
	.add_files = issi_display_add_files,
	.compose = issi_display_compose,
	.sent = issi_animation_sent,
	.lost = issi_animation_lost,
};

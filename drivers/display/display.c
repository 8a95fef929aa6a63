// SPDX-License-Identifier: GPL-2.0-only
/* The display's part of the scene */

#include "display.h"

static void issi_display_compose(struct issi_chip *chip)
{
	struct issi_display *display = chip->display;

	if (!display)
		return;

	issi_animation_compose(chip);
	if (issi_light_settle(chip) || display->changed)
		issi_light_take(chip, display->picture, true);

	display->changed = false;
}

/* The chip may show any frame that it plays, and a picture that it is fading out. */
static bool issi_display_next_picture(struct issi_chip *chip, unsigned int nth)
{
	const struct issi_playback *playback = issi_playback(chip);
	const struct issi_display *display = chip->display;
	const u8 *picture = NULL;

	if (playback->by_chip && nth < issi_frame_count(display))
		picture = issi_frame(display, nth);
	else if (playback->fading && !nth && chip->info->has_global_dimming)
		picture = display->outgoing;

	if (picture || nth)
		issi_light_take(chip, picture ?: display->picture, false);

	return picture;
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
	.next_picture = issi_display_next_picture,
	.sent = issi_animation_sent,
	.lost = issi_animation_lost,
};

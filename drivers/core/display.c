// SPDX-License-Identifier: GPL-2.0-only
/* The display node, and how a picture maps to outputs */

#include <linux/export.h>
#include <linux/leds.h>
#include <linux/sizes.h>
#include <linux/slab.h>

#include "core.h"
#include "display.h"

/* A hole in led-sources, as in the binding's header */
#define ISSI_NO_LED		0xffff

/* What sysfs passes in one write on any architecture */
#define ISSI_MAX_FRAME_SIZE	SZ_4K

#define ISSI_DEFAULT_DELAY_MS	100

static int issi_display_parse_size(struct issi_chip *chip, const struct fwnode_handle *node,
				   struct issi_display *display)
{
	u32 color = LED_COLOR_ID_WHITE;
	int ret;

	ret = issi_require_u32(chip, node, "issi,columns", 1, ISSI_MAX_FRAME_SIZE,
			       &display->columns);
	if (ret)
		return ret;

	ret = issi_require_u32(chip, node, "issi,rows", 1, ISSI_MAX_FRAME_SIZE, &display->rows);
	if (ret)
		return ret;

	ret = issi_read_u32(chip, node, "color", 0, LED_COLOR_ID_MAX - 1, &color);
	if (ret)
		return ret;
	if (color == LED_COLOR_ID_MULTI)
		return issi_refuse(chip, node, "color is %u, allowed: one colour, or RGB", color);

	display->rgb = color == LED_COLOR_ID_RGB;
	display->frame_size = display->columns * display->rows * (display->rgb ? 3 : 1);
	if (display->frame_size > ISSI_MAX_FRAME_SIZE)
		return issi_refuse(chip, node, "a frame has %u bytes, allowed: at most %u",
				   display->frame_size, ISSI_MAX_FRAME_SIZE);

	return 0;
}

static int issi_display_read_map(struct issi_chip *chip, const struct fwnode_handle *node,
				 u32 *map, unsigned int size)
{
	unsigned int i;
	int count;

	if (!fwnode_property_present(node, "led-sources")) {
		for (i = 0; i < size; i++)
			map[i] = chip->info->first_output + i;

		return 0;
	}

	count = fwnode_property_count_u32(node, "led-sources");
	if (count != size)
		return issi_refuse(chip, node, "led-sources has %d entries, allowed: %u",
				   max(count, 0), size);

	return fwnode_property_read_u32_array(node, "led-sources", map, size);
}

static int issi_display_parse_outputs(struct issi_chip *chip, const struct fwnode_handle *node,
				      struct issi_display *display)
{
	u32 *map, limit_microamp = 0;
	unsigned int i;
	int ret;

	ret = issi_read_limit(chip, node, &limit_microamp);
	if (ret)
		return ret;

	map = kcalloc(display->frame_size, sizeof(*map), GFP_KERNEL);
	if (!map)
		return -ENOMEM;

	ret = issi_display_read_map(chip, node, map, display->frame_size);

	for (i = 0; !ret && i < display->frame_size; i++) {
		display->outputs[i] = map[i];
		if (map[i] != ISSI_NO_LED)
			ret = issi_claim_output(chip, node, "led-sources", map[i], limit_microamp);
	}

	kfree(map);

	return ret;
}

static void issi_display_free_film(void *data)
{
	struct issi_film *film = data;

	kvfree(film->data);
}

int issi_display_parse(struct issi_chip *chip, const struct fwnode_handle *node)
{
	struct device *dev = chip->dev;
	struct issi_display *display;
	int ret;

	if (chip->display)
		return issi_refuse(chip, node, "is a second display, allowed: one a chip");

	display = devm_kzalloc(dev, sizeof(*display), GFP_KERNEL);
	if (!display)
		return -ENOMEM;

	ret = issi_display_parse_size(chip, node, display);
	if (ret)
		return ret;

	display->outputs = devm_kcalloc(dev, display->frame_size, sizeof(*display->outputs),
					GFP_KERNEL);
	display->picture = devm_kzalloc(dev, display->frame_size, GFP_KERNEL);
	if (!display->outputs || !display->picture)
		return -ENOMEM;

	ret = issi_display_parse_outputs(chip, node, display);
	if (ret)
		return ret;

	display->animation.delay_ms = ISSI_DEFAULT_DELAY_MS;
	chip->display = display;

	return devm_add_action_or_reset(dev, issi_display_free_film, &display->animation.film);
}

/* Not dev_groups: before Linux 6.9 a hidden group leaves an empty directory. */
int issi_display_register(struct issi_chip *chip)
{
	if (!chip->display)
		return 0;

	return devm_device_add_group(chip->dev, &issi_display_group) ?:
	       devm_device_add_group(chip->dev, &issi_animation_group);
}

/* Sets the entries of @levels that belong to the display. */
void issi_display_render(const struct issi_chip *chip, const u8 *picture, u16 *levels)
{
	const struct issi_display *display = chip->display;
	unsigned int i, level;

	for (i = 0; i < display->frame_size; i++) {
		if (display->outputs[i] == ISSI_NO_LED)
			continue;

		level = DIV_ROUND_CLOSEST(picture[i] * chip->info->max_level, U8_MAX);
		levels[display->outputs[i]] = issi_scene_correct(chip, level);
	}
}
EXPORT_SYMBOL_GPL(issi_display_render);

void issi_display_compose(struct issi_chip *chip)
{
	chip->scene.movie.count = 0;
	chip->scene.movie.fading = false;

	if (!chip->display || chip->mode != ISSI_ACTIVE)
		return;

	issi_animation_compose(chip);
	issi_display_render(chip, chip->display->picture, chip->scene.level);
}

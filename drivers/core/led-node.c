// SPDX-License-Identifier: GPL-2.0-only
/* Reading the node of an LED, which has one output or several colours */

#include <linux/minmax.h>
#include <linux/sort.h>

#include "core.h"

/* Most of these chips cannot be read, so "keep" can only mean off. */
static const char *const issi_default_states[] = { "off", "on", "keep" };
#define ISSI_DEFAULT_STATE_ON	1

/* @claim is a copy of the whole LED's, so a colour's own limit stays its own. */
static int issi_led_parse_color(struct issi_led *led, const struct fwnode_handle *node,
				struct mc_subled *color, struct issi_claim claim)
{
	struct issi_chip *chip = led->chip;
	int ret;

	ret = issi_require_u32(chip, node, "reg", chip->info->first_output,
			       chip->info->last_output, &color->channel) ?:
	      issi_read_limit(chip, node, &claim.limit);
	if (ret)
		return ret;

	claim.node = node;
	claim.output = color->channel;
	ret = issi_claim_output(chip, &claim);
	if (ret < 0)
		return ret;

	led->max_brightness = max_t(u16, led->max_brightness, ret);
	if (ret == 1)
		led->dimmable = false;

	return 0;
}

/* Red, green and blue, then the others by their number */
static int issi_color_rank(const struct mc_subled *color)
{
	bool primary = color->color_index >= LED_COLOR_ID_RED &&
		       color->color_index <= LED_COLOR_ID_BLUE;

	return (primary ? 0 : LED_COLOR_ID_MAX) + color->color_index;
}

static int issi_color_compare(const void *first, const void *second)
{
	const struct mc_subled *a = first, *b = second;

	return issi_color_rank(a) - issi_color_rank(b) ?: (int)a->channel - (int)b->channel;
}

static int issi_led_parse_colors(struct issi_led *led, u32 max_brightness)
{
	struct mc_subled *color = led->mc.subled_info;
	struct issi_chip *chip = led->chip;
	struct issi_claim claim = {
		.property = "reg",
		.limit = chip->limit,
		.max_brightness = max_brightness,
	};
	struct fwnode_handle *child;
	int ret;

	led->dimmable = true;
	if (!led->multicolor)
		return issi_led_parse_color(led, led->node, color, claim);

	ret = issi_read_limit(chip, led->node, &claim.limit);
	if (ret)
		return ret;

	fwnode_for_each_available_child_node(led->node, child) {
		ret = issi_require_u32(chip, child, "color", 0, LED_COLOR_ID_MAX - 1,
				       &color->color_index) ?:
		      issi_led_parse_color(led, child, color, claim);
		if (ret) {
			fwnode_handle_put(child);
			return ret;
		}

		color++;
	}

	/* The order of nodes means nothing: each merge of an overlay reverses it. */
	sort(led->mc.subled_info, led->mc.num_colors, sizeof(*color), issi_color_compare, NULL);

	return 0;
}

static int issi_led_parse_light(struct issi_led *led)
{
	struct issi_chip *chip = led->chip;
	u32 color, initial, max = U32_MAX;
	unsigned int i;
	int ret;

	ret = issi_read_u32(chip, led->node, "color", 0, LED_COLOR_ID_MAX - 1, &color) ?:
	      issi_read_u32(chip, led->node, "max-brightness", 1, U32_MAX, &max);
	if (ret)
		return ret;

	ret = issi_led_parse_colors(led, max);
	if (ret)
		return ret;

	initial = led->max_brightness;
	ret = issi_read_u32(chip, led->node, "default-brightness", 0, initial, &initial);
	if (ret)
		return ret;

	ret = issi_read_word(chip, led->node, "default-state", issi_default_states,
			     ARRAY_SIZE(issi_default_states));
	if (ret < 0)
		return ret;

	max = min_t(u32, max, led->max_brightness);
	led->max_brightness = max;
	if (ret == ISSI_DEFAULT_STATE_ON)
		led->mc.led_cdev.brightness = min(initial, max);

	/* At 0, a trigger would show nothing. */
	for (i = 0; i < led->mc.num_colors; i++)
		led->mc.subled_info[i].intensity = max;

	return 0;
}

static void issi_led_put_node(void *node)
{
	fwnode_handle_put(node);
}

int issi_led_parse(struct issi_chip *chip, struct fwnode_handle *node)
{
	const struct issi_layer *layer;
	struct fwnode_handle *child;
	unsigned int colors = 0;
	struct issi_led *led;
	int ret;

	led = devm_kzalloc(chip->dev, sizeof(*led), GFP_KERNEL);
	if (!led)
		return -ENOMEM;

	list_add_tail(&led->link, &chip->leds.all);
	INIT_LIST_HEAD(&led->changed_link);
	led->chip = chip;
	led->node = fwnode_handle_get(node);
	ret = devm_add_action_or_reset(chip->dev, issi_led_put_node, node);
	if (ret)
		return ret;

	fwnode_for_each_available_child_node(node, child)
		colors++;

	led->multicolor = colors || issi_node_is_named(node, "multi-led");
	if (led->multicolor && (!colors || colors > LED_COLOR_ID_MAX))
		return issi_refuse(chip, node, "has %u colours, allowed: 1 to %u",
				   colors, LED_COLOR_ID_MAX);

	led->mc.num_colors = colors ?: 1;
	led->mc.subled_info = devm_kcalloc(chip->dev, led->mc.num_colors,
					   sizeof(*led->mc.subled_info), GFP_KERNEL);
	if (!led->mc.subled_info)
		return -ENOMEM;

	led->modes = BIT(ISSI_ACTIVE);
	if (fwnode_property_present(node, "retain-state-suspended"))
		led->modes |= BIT(ISSI_SUSPENDED);
	if (fwnode_property_present(node, "retain-state-shutdown"))
		led->modes |= BIT(ISSI_HALTED);

	ret = issi_led_parse_light(led);

	issi_for_each_layer(layer) {
		if (!ret && layer->extend_led)
			ret = layer->extend_led(led);
	}

	return ret;
}

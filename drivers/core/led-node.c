// SPDX-License-Identifier: GPL-2.0-only
/* Reading the node of an LED: its colours, their outputs, and its first light */

#include <linux/slab.h>
#include <linux/sort.h>

#include "core.h"

enum { ISSI_DEFAULT_OFF, ISSI_DEFAULT_ON, ISSI_DEFAULT_KEEP };

/* A mono LED's node is that of its one colour. */
static int issi_led_visit_colors(struct issi_led *led,
				 int (*visit)(struct issi_led *, const struct fwnode_handle *))
{
	struct fwnode_handle *child;
	int ret;

	if (!led->multicolor)
		return visit(led, led->node);

	fwnode_for_each_available_child_node(led->node, child) {
		ret = visit(led, child);
		if (ret) {
			fwnode_handle_put(child);
			return ret;
		}
	}

	return 0;
}

static int issi_led_claim(struct issi_led *led, const struct fwnode_handle *node,
			  const char *property, u32 output)
{
	struct issi_chip *chip = led->chip;
	struct issi_claim claim = { node, property, output, chip->limit, U32_MAX };
	int ret;

	ret = issi_read_u32(chip, led->node, "max-brightness", 1, U32_MAX, &claim.max_brightness) ?:
	      issi_read_limit(chip, led->node, &claim.limit);
	if (!ret)
		ret = issi_read_limit(chip, node, &claim.limit) ?: issi_claim_output(chip, &claim);
	if (ret < 0)
		return ret;

	led->max_brightness = clamp_t(u16, ret, led->max_brightness, chip->full_brightness);
	if (ret == 1)
		led->dimmable = false;

	return 0;
}

static int issi_led_parse_color(struct issi_led *led, const struct fwnode_handle *node)
{
	struct mc_subled *color = &led->mc.subled_info[led->mc.num_colors++];
	struct issi_chip *chip = led->chip;
	int ret;

	if (led->multicolor)
		fwnode_property_read_u32(node, "default-intensity", &color->intensity);

	if (led->multicolor || fwnode_property_present(node, "color")) {
		ret = issi_require_u32(chip, node, "color", 0, LED_COLOR_ID_MAX - 1,
				       &color->color_index);
		if (ret)
			return ret;
	}

	return issi_require_u32(chip, node, "reg", chip->info->first_output,
				chip->info->last_output, &color->channel) ?:
	       issi_led_claim(led, node, "reg", color->channel);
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

static void issi_led_put_node(void *node)
{
	fwnode_handle_put(node);
}

/* Makes an LED that has no outputs yet, with room for so many @colors. */
struct issi_led *issi_led_create(struct issi_chip *chip, struct fwnode_handle *node,
				 unsigned int colors)
{
	struct issi_led *led;

	led = devm_kzalloc(chip->dev, struct_size(led, colors, colors), GFP_KERNEL);
	if (!led || devm_add_action_or_reset(chip->dev, issi_led_put_node, fwnode_handle_get(node)))
		return NULL;

	list_add_tail(&led->link, &chip->leds.all);
	INIT_LIST_HEAD(&led->changed_link);
	led->chip = chip;
	led->node = node;
	led->mc.subled_info = led->colors;
	while (colors--)
		led->colors[colors].intensity = U32_MAX;

	led->modes = BIT(ISSI_STARTING) | BIT(ISSI_ACTIVE);

	return led;
}

/* Reads an LED's colours, and claims the output that each has as its reg. */
int issi_led_parse(struct issi_chip *chip, struct fwnode_handle *node)
{
	struct fwnode_handle *child;
	unsigned int colors = 0;
	struct issi_led *led;
	u32 color;
	int ret;

	fwnode_for_each_available_child_node(node, child)
		colors++;

	if (colors > LED_COLOR_ID_MAX || (!colors && issi_node_is_named(node, "multi-led")))
		return issi_refuse(chip, node, "has %u colours, allowed: 1 to %u",
				   colors, LED_COLOR_ID_MAX);

	led = issi_led_create(chip, node, colors ?: 1);
	if (!led)
		return -ENOMEM;

	led->multicolor = colors;
	led->dimmable = true;
	if (fwnode_property_present(node, "retain-state-suspended"))
		led->modes |= BIT(ISSI_SUSPENDED);
	if (fwnode_property_present(node, "retain-state-shutdown"))
		led->modes |= BIT(ISSI_HALTED);

	ret = issi_read_u32(chip, node, "color", 0, LED_COLOR_ID_MAX - 1, &color) ?:
	      issi_led_visit_colors(led, issi_led_parse_color);

	/* The order of nodes means nothing: each merge of an overlay reverses it. */
	sort(led->colors, led->mc.num_colors, sizeof(*led->colors), issi_color_compare, NULL);

	return ret;
}

/* An entry that cannot be had is logged and passed over, since the LED works without it. */
static int issi_led_parse_sources(struct issi_led *led, const struct fwnode_handle *node)
{
	int i, count = max(fwnode_property_count_u32(node, "led-sources"), 0);
	size_t size = (led->outputs + count + 1) * sizeof(*led->sources);
	struct device *dev = led->chip->dev;
	u32 reg, *outputs, color = 0;

	led->sources = devm_krealloc(dev, led->sources, size, GFP_KERNEL);
	outputs = kcalloc(count, sizeof(*outputs), GFP_KERNEL);
	if (!led->sources || !outputs) {
		kfree(outputs);
		return -ENOMEM;
	}

	fwnode_property_read_u32(node, "reg", &reg);
	while (led->colors[color].channel != reg)
		color++;

	led->sources[led->outputs++] = (struct issi_source){ reg, color };
	if (count)
		fwnode_property_read_u32_array(node, "led-sources", outputs, count);

	for (i = 0; i < count; i++) {
		if (outputs[i] == reg)
			continue;

		if (outputs[i] < led->chip->outputs && test_bit(outputs[i], led->chip->owned))
			dev_warn(dev, "%pfw: led-sources names output %u, which is left to its owner\n",
				 node, outputs[i]);
		else if (!issi_led_claim(led, node, "led-sources", outputs[i]))
			led->sources[led->outputs++] = (struct issi_source){ outputs[i], color };
	}

	kfree(outputs);

	return 0;
}

static int issi_led_parse_light(struct issi_led *led)
{
	static const char *const states[] = { "off", "on", "keep" };
	struct led_classdev *cdev = &led->mc.led_cdev;
	u32 initial = led->max_brightness, max = U32_MAX;
	struct issi_chip *chip = led->chip;
	unsigned int i;
	int state;

	if (led->outputs) {
		fwnode_property_read_u32(led->node, "max-brightness", &max);
		state = issi_read_u32(chip, led->node, "default-brightness", 0, initial, &initial);
		state = state ?: issi_read_word(chip, led->node, "default-state", states,
						ARRAY_SIZE(states));
		if (state < 0)
			return state;
	} else {
		/* A display's LED is on unless it is said to be off. */
		fwnode_property_read_u32(led->node, "default-brightness", &initial);
		state = fwnode_property_match_string(led->node, "default-state", "off") ?
			ISSI_DEFAULT_ON : ISSI_DEFAULT_OFF;
	}

	max = min_t(u32, max, led->max_brightness);
	initial = min(initial, max);
	led->max_brightness = max;
	led->keeps = state == ISSI_DEFAULT_KEEP && issi_led_can_be_read(led);

	/* That trigger may be a module that comes much later. */
	if (issi_has_default_trigger(led->node, "default-on"))
		cdev->brightness = max;
	else if (state == ISSI_DEFAULT_ON)
		cdev->brightness = initial;

	if (issi_has_default_trigger(led->node, "timer"))
		cdev->blink_brightness = initial;

	for (i = 0; i < led->mc.num_colors; i++)
		led->colors[i].intensity = min(led->colors[i].intensity, max);

	return 0;
}

/* Reads the rest. Call when all other claims are in, since led-sources gets only what is left. */
int issi_led_complete(struct issi_led *led)
{
	const struct issi_layer *layer;
	int ret = 0;

	if (!issi_layer_of(led->node))
		ret = issi_led_visit_colors(led, issi_led_parse_sources);

	ret = ret ?: issi_led_parse_light(led);

	issi_for_each_layer(layer) {
		if (!ret && layer->extend_led)
			ret = layer->extend_led(led);
	}

	return ret;
}

// SPDX-License-Identifier: GPL-2.0-only
/* The LED class devices */

#include <linux/minmax.h>
#include <linux/sort.h>
#include <linux/string.h>
#include <uapi/linux/uleds.h>

#include "core.h"
#include "led.h"

/* Most of these chips cannot be read, so "keep" can only mean off. */
static const char *const issi_default_states[] = { "off", "on", "keep" };
#define ISSI_DEFAULT_STATE_ON	1

/* Records what @led should show and wakes the worker if that is news. */
void issi_led_request(struct issi_led *led, unsigned int brightness, unsigned int blink_step)
{
	unsigned int i, max = led->max_brightness;
	struct issi_chip *chip = led->chip;
	bool changed = led->blink_step != blink_step;

	lockdep_assert_held(&chip->request_lock);

	led->blink_step = blink_step;
	brightness = min(brightness, max);

	for (i = 0; i < led->mc.num_colors; i++) {
		/* Before Linux 7.2, multi_intensity takes any number. */
		unsigned int intensity = min(READ_ONCE(led->mc.subled_info[i].intensity), max);
		unsigned int level = DIV_ROUND_CLOSEST(brightness * intensity, max);
		u16 *requested = &chip->requested[issi_led_output(led, i)];

		changed |= *requested != level;
		*requested = level;
	}

	if (changed) {
		WRITE_ONCE(chip->requests, chip->requests + 1);
		issi_update_soon(chip);
	}
}

static void issi_brightness_set(struct led_classdev *cdev, enum led_brightness brightness)
{
	struct issi_led *led = to_issi_led(cdev);
	unsigned long flags;

	/* Only 0 ends blinking; any other value changes how bright it is. */
	spin_lock_irqsave(&led->chip->request_lock, flags);
	issi_led_request(led, brightness, brightness ? led->blink_step : 0);
	spin_unlock_irqrestore(&led->chip->request_lock, flags);
}

static int issi_led_parse_color(struct issi_chip *chip, struct fwnode_handle *node,
				struct mc_subled *color, u32 limit_microamp)
{
	const struct issi_chip_info *info = chip->info;
	int ret;

	ret = issi_require_u32(chip, node, "reg", info->first_output, info->last_output,
			       &color->channel);
	if (ret)
		return ret;

	ret = issi_read_limit(chip, node, &limit_microamp);
	if (ret)
		return ret;

	return issi_claim_output(chip, node, "reg", color->channel, limit_microamp);
}

/* Red, green and blue, then the others by their number, then by their output */
static unsigned int issi_color_rank(const struct mc_subled *color)
{
	bool primary = color->color_index >= LED_COLOR_ID_RED &&
		       color->color_index <= LED_COLOR_ID_BLUE;

	return ((primary ? 0 : LED_COLOR_ID_MAX) + color->color_index) * ISSI_MAX_OUTPUTS +
	       color->channel;
}

static int issi_color_compare(const void *a, const void *b)
{
	return issi_color_rank(a) - issi_color_rank(b);
}

static int issi_led_parse_colors(struct issi_led *led)
{
	struct mc_subled *color = led->mc.subled_info;
	struct issi_chip *chip = led->chip;
	struct fwnode_handle *child;
	u32 limit_microamp = 0;
	int ret;

	if (!led->multicolor)
		return issi_led_parse_color(chip, led->node, color, 0);

	ret = issi_read_limit(chip, led->node, &limit_microamp);
	if (ret)
		return ret;

	fwnode_for_each_available_child_node(led->node, child) {
		ret = issi_require_u32(chip, child, "color", 0, LED_COLOR_ID_MAX - 1,
				       &color->color_index) ?:
		      issi_led_parse_color(chip, child, color, limit_microamp);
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

static int issi_led_parse_brightness(struct issi_led *led)
{
	struct issi_chip *chip = led->chip;
	unsigned int i, dimmable = 0;
	u32 full, max, initial;
	int ret;

	for (i = 0; i < led->mc.num_colors; i++)
		dimmable += issi_output_dims(chip, issi_led_output(led, i));

	led->dimmable = dimmable == led->mc.num_colors;
	full = dimmable ? chip->info->max_level : 1;

	max = full;
	ret = issi_read_u32(chip, led->node, "max-brightness", 1, U32_MAX, &max);
	if (ret)
		return ret;

	initial = full;
	ret = issi_read_u32(chip, led->node, "default-brightness", 0, full, &initial);
	if (ret)
		return ret;

	ret = issi_read_word(chip, led->node, "default-state", issi_default_states,
			     ARRAY_SIZE(issi_default_states));
	if (ret < 0)
		return ret;

	max = min(max, full);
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
	struct fwnode_handle *child;
	unsigned int colors = 0;
	struct issi_led *led;
	u32 color;
	int ret;

	led = devm_kzalloc(chip->dev, sizeof(*led), GFP_KERNEL);
	if (!led)
		return -ENOMEM;

	list_add_tail(&led->link, &chip->leds);
	led->chip = chip;
	led->node = fwnode_handle_get(node);
	ret = devm_add_action_or_reset(chip->dev, issi_led_put_node, node);
	if (ret)
		return ret;

	fwnode_for_each_available_child_node(node, child)
		colors++;

	led->multicolor = colors || strstarts(fwnode_get_name(node), "multi-led");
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

	ret = issi_read_u32(chip, node, "color", 0, LED_COLOR_ID_MAX - 1, &color);
	if (ret)
		return ret;

	return issi_led_parse_colors(led) ?: issi_led_parse_brightness(led);
}

static int issi_led_add(struct issi_led *led, struct led_init_data *init)
{
	struct device *dev = led->chip->dev;

	if (led->multicolor)
		return devm_led_classdev_multicolor_register_ext(dev, &led->mc, init);

	return devm_led_classdev_register_ext(dev, &led->mc.led_cdev, init);
}

/*
 * With neither label nor function, the LED core would call every RGB LED
 * "rgb:". It takes another name only if it is not shown the node, so the node
 * and its default trigger are attached afterwards.
 */
static int issi_led_add_unnamed(struct issi_led *led)
{
	struct led_init_data init = { .fwnode = led->node };
	struct led_classdev *cdev = &led->mc.led_cdev;
	char color[LED_MAX_NAME_SIZE] = ":";
	struct device *dev = led->chip->dev;
	u32 number = issi_led_output(led, 0);
	int ret;

	fwnode_property_read_u32(led->node, "reg", &number);

	if (fwnode_property_present(led->node, "color")) {
		ret = led_compose_name(dev, &init, color);
		if (ret)
			return ret;
	}

	cdev->name = devm_kasprintf(dev, GFP_KERNEL, "%s:%sout%u", dev_name(dev), color, number);
	if (!cdev->name)
		return -ENOMEM;

	ret = issi_led_add(led, NULL);
	if (ret)
		return ret;

	guard(mutex)(&cdev->led_access);
	device_set_node(cdev->dev, led->node);
	fwnode_property_read_string(led->node, "linux,default-trigger", &cdev->default_trigger);
	led_trigger_set_default(cdev);

	return 0;
}

/*
 * The LED core removes an LED's trigger first and its files last. A write in
 * between would attach a new trigger to an LED that is about to be freed.
 */
static void issi_led_refuse_writes(void *data)
{
	struct led_classdev *cdev = data;

	guard(mutex)(&cdev->led_access);
	led_sysfs_disable(cdev);
}

int issi_led_register(struct issi_led *led)
{
	struct led_init_data init = { .fwnode = led->node };
	const struct issi_chip_info *info = led->chip->info;
	struct led_classdev *cdev = &led->mc.led_cdev;
	int ret;

	cdev->max_brightness = led->max_brightness;
	cdev->brightness_set = issi_brightness_set;
	if (info->blink_steps)
		cdev->blink_set = issi_blink_set;
	if (led->dimmable)
		issi_breath_trigger_offer(cdev);
	if (led->dimmable && info->breath) {
		cdev->pattern_set = issi_pattern_set;
		cdev->pattern_clear = issi_pattern_clear;
	}

	issi_brightness_set(cdev, cdev->brightness);

	if (fwnode_property_present(led->node, "label") ||
	    fwnode_property_present(led->node, "function"))
		ret = issi_led_add(led, &init);
	else
		ret = issi_led_add_unnamed(led);
	if (ret)
		return dev_err_probe(led->chip->dev, ret, "%pfw: cannot register\n", led->node);

	/* The LED core has taken max-brightness as it stands, even above the chip's. */
	cdev->max_brightness = led->max_brightness;
	if (cdev->brightness > led->max_brightness)
		cdev->brightness = led->max_brightness;

	return devm_add_action_or_reset(led->chip->dev, issi_led_refuse_writes, cdev);
}

// SPDX-License-Identifier: GPL-2.0-only
/* The LED class devices */

#include <uapi/linux/uleds.h>

#include "core.h"

void issi_brightness_set(struct led_classdev *cdev, enum led_brightness brightness)
{
	struct issi_led *led = to_issi_led(cdev);
	unsigned long flags;

	spin_lock_irqsave(&led->chip->leds.lock, flags);

	/* Only 0 ends blinking; any other value is how bright it and later blinks are. */
	issi_led_request(led, brightness);
	if (!brightness)
		issi_blink_end(led);
	else if (led->blink.on_ms)
		cdev->blink_brightness = brightness;

	spin_unlock_irqrestore(&led->chip->leds.lock, flags);
}

static int issi_led_add(struct issi_led *led, struct led_init_data *init)
{
	struct device *dev = led->chip->dev;

	if (led->multicolor)
		return devm_led_classdev_multicolor_register_ext(dev, &led->mc, init);

	return devm_led_classdev_register_ext(dev, &led->mc.led_cdev, init);
}

/* With neither label nor function, the LED core would call every RGB LED "rgb:". */
static int issi_led_make_name(struct issi_led *led)
{
	struct led_init_data init = { .fwnode = led->node };
	struct led_classdev *cdev = &led->mc.led_cdev;
	char color[LED_MAX_NAME_SIZE] = ":";
	struct device *dev = led->chip->dev;
	u32 color_id, number = led->colors[0].channel;
	int ret;

	fwnode_property_read_u32(led->node, "reg", &number);

	if (!fwnode_property_read_u32(led->node, "color", &color_id)) {
		issi_led_set_color(cdev, color_id);
		ret = led_compose_name(dev, &init, color);
		if (ret)
			return ret;
	}

	cdev->name = devm_kasprintf(dev, GFP_KERNEL, "%s:%sout%u", dev_name(dev), color, number);

	return cdev->name ? 0 : -ENOMEM;
}

/* The LED core takes a name only if it is not shown the node, so the rest is filled in here. */
static int issi_led_add_as_named(struct issi_led *led)
{
	struct led_classdev *cdev = &led->mc.led_cdev;
	int ret;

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
	struct led_classdev *cdev = &led->mc.led_cdev;
	int ret;

	cdev->max_brightness = led->max_brightness;
	cdev->brightness_set = issi_brightness_set;
	cdev->blink_set = issi_blink_set;

	issi_brightness_set(cdev, cdev->brightness);

	if (cdev->name)
		ret = issi_led_add_as_named(led);
	else if (fwnode_property_present(led->node, "label") ||
		 fwnode_property_present(led->node, "function"))
		ret = issi_led_add(led, &init);
	else
		ret = issi_led_make_name(led) ?: issi_led_add_as_named(led);
	if (ret)
		return dev_err_probe(led->chip->dev, ret, "%pfw: cannot register\n", led->node);

	/* The LED core has taken max-brightness as it stands, even above the chip's. */
	cdev->max_brightness = led->max_brightness;
	if (cdev->brightness > led->max_brightness)
		cdev->brightness = led->max_brightness;

	return devm_add_action_or_reset(led->chip->dev, issi_led_refuse_writes, cdev);
}

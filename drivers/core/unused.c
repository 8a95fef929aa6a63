// SPDX-License-Identifier: GPL-2.0-only
/* Warning of the properties that nothing reads, since their author expects an effect */

#include <linux/of.h>

#include "core.h"

/* These lists include what other parts of the kernel read. */
static const char *const issi_any_node[] = {
	"name", "reg", "status", "phandle", "linux,phandle", "#address-cells", "#size-cells",
	NULL
};

static const char *const issi_chip_node[] = {
	"compatible", "led-max-microamp", "powerdown-gpios", "powerdown-gpio", "vcc-supply",
	"pinctrl-*", "power-domain*", "assigned-clock*", "wakeup-source", "interrupt-parent",
	"issi,max-total-microamp",
	NULL
};

/* What the SPI core and the controllers' drivers read from a peripheral's node */
static const char *const issi_spi_node[] = {
	"spi-*", "rx-sample-delay-ns", "cdns,*", "fsl,*", "nvidia,*", "pl022,*", "st,*", NULL
};

static const char *const issi_led_node[] = {
	"label", "color", "max-brightness", "led-max-microamp", "retain-state-suspended",
	"retain-state-shutdown",
	NULL
};

/* Those of any node that has an LED class device, as far as issi_led_objection() has none */
static const char *const issi_class_node[] = {
	"function", "function-enumerator", "linux,default-trigger", "trigger-sources",
	"led-pattern", "default-state", "default-brightness",
	NULL
};

static const char *const issi_color_node[] = { "color", "led-max-microamp", NULL };

static const char *const issi_read_a_pattern[] = { "timer", "oneshot", "pattern", "breath", NULL };
static const char *const issi_read_a_brightness[] = { "timer", "breath", NULL };
static const char *const issi_read_sources[] = { "usbport", "gpio", NULL };

static const char *const issi_meant_for_sdb[] = {
	"shutdown-gpio*", "sdb-gpio*", "enable-gpio*", NULL
};

static const char *const issi_meant_for_vcc[] = { "vled-supply", "vdd-supply", NULL };

static bool issi_chip_uses(const struct issi_chip *chip, const char *name)
{
	const struct issi_chip_info *info = chip->info;

	return issi_is_listed(info->properties, name) ||
	       (info->spi && issi_is_listed(issi_spi_node, name)) ||
	       (info->ops->read_status && strstarts(name, "interrupt")) ||
	       (info->current_scale.steps && !strcmp(name, "issi,rext-ohms")) ||
	       (!strcmp(name, "issi,sync-followers") &&
		device_property_count_u32(chip->dev, name) > 0) ||
	       !strcmp(name, "issi,sync-role");
}

static bool issi_color_uses(const struct fwnode_handle *node, const char *name, bool of_many)
{
	if (!strcmp(name, "default-intensity"))
		return of_many && fwnode_property_count_u32(node, name) == 1;

	return !strcmp(name, "led-sources") && fwnode_property_count_u32(node, name) > 0;
}

/* Returns why one of issi_class_node[] has no effect on @led, or NULL. */
static const char *issi_led_objection(const struct issi_led *led, const char *name)
{
	const char *trigger = "", *state = led->outputs ? "off" : "on";

	fwnode_property_read_string(led->node, "linux,default-trigger", &trigger);
	fwnode_property_read_string(led->node, "default-state", &state);

	if (!strcmp(name, "linux,default-trigger") && !strcmp(trigger, "panic"))
		return "; this bus cannot be used in a panic, so choose another trigger";
	if (!strcmp(name, "linux,default-trigger") && !strcmp(trigger, "breath") && !led->breath)
		return "; this LED cannot breathe, so use \"timer\"";
	if (!strcmp(name, "default-state") && !strcmp(state, "keep") && !issi_led_can_be_read(led))
		return "; the light cannot be read, so it cannot be kept: use \"on\"";
	if (!strcmp(name, "default-brightness") && strcmp(state, "on") &&
	    !issi_is_listed(issi_read_a_brightness, trigger))
		return "; it needs default-state \"on\", or the default trigger timer or breath";
	if (!strcmp(name, "led-pattern") && !issi_is_listed(issi_read_a_pattern, trigger))
		return "; it needs the default trigger timer, oneshot, pattern or breath";
	if (!strcmp(name, "trigger-sources") && !issi_is_listed(issi_read_sources, trigger))
		return "; it needs the default trigger usbport or gpio";
	if (!strcmp(name, "function-enumerator") &&
	    (!fwnode_property_present(led->node, "function") ||
	     (led->outputs && fwnode_property_present(led->node, "label"))))
		return "; it needs function, and no label";

	return NULL;
}

static const struct issi_led *issi_led_of(struct issi_chip *chip, const struct fwnode_handle *node)
{
	const struct issi_led *led;

	issi_for_each_led(led, chip) {
		if (led->node == node)
			return led;
	}

	return NULL;
}

/* Returns NULL if a property is used, and otherwise what to add to the warning. */
static const char *issi_objection(struct issi_chip *chip, const struct fwnode_handle *node,
				  const char *const *used, const char *name)
{
	const struct issi_led *led = issi_led_of(chip, node);

	if (led && issi_is_listed(issi_class_node, name))
		return issi_led_objection(led, name);
	if (led && led->multicolor && !strcmp(name, "reg") &&
	    fwnode_property_count_u32(node, name) > 1)
		return " beyond its first cell; give each colour its reg, or led-sources";

	if (issi_is_listed(issi_any_node, name) || issi_is_listed(used, name) ||
	    (used == issi_chip_node && issi_chip_uses(chip, name)) ||
	    (used == issi_color_node && issi_color_uses(node, name, true)) ||
	    (used == issi_led_node && !led->multicolor && issi_color_uses(node, name, false)))
		return NULL;

	if (issi_is_listed(issi_meant_for_sdb, name))
		return "; use powerdown-gpios, with GPIO_ACTIVE_LOW";
	if (issi_is_listed(issi_meant_for_vcc, name))
		return "; use vcc-supply";

	return strcmp(name, "current-limit") ? "" : "; use led-max-microamp";
}

static void issi_warn_of_node(struct issi_chip *chip, struct fwnode_handle *node,
			      const char *const *used)
{
	const struct device_node *of_node = to_of_node(node);
	const struct issi_layer *layer;
	struct fwnode_handle *child;
	const struct property *p;

	for (p = of_node ? of_node->properties : NULL; p; p = p->next) {
		const char *objection = issi_objection(chip, node, used, p->name);

		if (objection)
			dev_warn(chip->dev, "%pfw: %s is not used%s\n", node, p->name, objection);
	}

	/* This node is itself out of place; that has been said clearly enough. */
	if (!used)
		return;

	fwnode_for_each_available_child_node(node, child) {
		const char *const *below = used == issi_led_node ? issi_color_node : NULL;

		if (used == issi_chip_node) {
			if (issi_node_is_named(child, "controller-data"))
				continue;

			layer = issi_layer_of(child);
			below = layer ? layer->properties : issi_led_node;
		}

		issi_warn_of_node(chip, child, below);
	}
}

void issi_warn_of_unused(struct issi_chip *chip)
{
	issi_warn_of_node(chip, dev_fwnode(chip->dev), issi_chip_node);
}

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
	NULL
};

/* What the SPI core and the controllers' drivers read from a peripheral's node */
static const char *const issi_spi_node[] = {
	"spi-*", "rx-sample-delay-ns", "cdns,*", "fsl,*", "nvidia,*", "pl022,*", "st,*", NULL
};

static const char *const issi_led_node[] = {
	"label", "color", "function", "function-enumerator", "linux,default-trigger",
	"trigger-sources", "led-pattern", "default-state", "max-brightness", "led-max-microamp",
	"retain-state-suspended", "retain-state-shutdown",
	NULL
};

static const char *const issi_color_node[] = { "color", "led-max-microamp", NULL };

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

static bool issi_led_uses(const struct fwnode_handle *node, const char *name)
{
	return !strcmp(name, "default-brightness") &&
	       fwnode_property_match_string(node, "default-state", "on") >= 0;
}

static void issi_warn_of_node(struct issi_chip *chip, struct fwnode_handle *node,
			      const char *const *used)
{
	const struct device_node *of_node = to_of_node(node);
	const struct issi_layer *layer;
	struct fwnode_handle *child;
	const struct property *p;

	for (p = of_node ? of_node->properties : NULL; p; p = p->next) {
		const char *advice = "";

		if (issi_is_listed(issi_any_node, p->name) || issi_is_listed(used, p->name) ||
		    (used == issi_chip_node && issi_chip_uses(chip, p->name)) ||
		    (used == issi_led_node && issi_led_uses(node, p->name)))
			continue;

		if (issi_is_listed(issi_meant_for_sdb, p->name))
			advice = "; use powerdown-gpios, with GPIO_ACTIVE_LOW";
		else if (issi_is_listed(issi_meant_for_vcc, p->name))
			advice = "; use vcc-supply";
		else if (!strcmp(p->name, "current-limit"))
			advice = "; use led-max-microamp";

		dev_warn(chip->dev, "%pfw: %s is not used%s\n", node, p->name, advice);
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

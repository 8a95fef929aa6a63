// SPDX-License-Identifier: GPL-2.0-only
/* From a device tree node to a working chip */

#include <linux/export.h>
#include <linux/string.h>

#include "core.h"
#include "display.h"
#include "led.h"

static int issi_parse_children(struct issi_chip *chip)
{
	struct fwnode_handle *child;
	int ret;

	if (!device_get_child_node_count(chip->dev))
		return issi_refuse(chip, dev_fwnode(chip->dev),
				   "no child node, allowed: led, multi-led and display nodes");

	device_for_each_child_node(chip->dev, child) {
		if (strstarts(fwnode_get_name(child), "display"))
			ret = issi_display_parse(chip, child);
		else
			ret = issi_led_parse(chip, child);
		if (ret) {
			fwnode_handle_put(child);
			return ret;
		}
	}

	return 0;
}

/* The whole description is checked before the chip is touched. */
static int issi_parse(struct issi_chip *chip)
{
	int ret;

	ret = issi_read_u32(chip, dev_fwnode(chip->dev), "issi,rext-ohms", 1, U32_MAX,
			    &chip->rext_ohms);
	if (ret)
		return ret;

	ret = issi_parse_children(chip);
	if (ret)
		return ret;

	ret = issi_clock_parse(chip);
	if (ret)
		return ret;

	return chip->info->ops->configure ? chip->info->ops->configure(chip) : 0;
}

static int issi_register(struct issi_chip *chip)
{
	struct issi_led *led;
	int ret;

	issi_for_each_led(led, chip) {
		ret = issi_led_register(led);
		if (ret)
			return ret;
	}

	ret = issi_display_register(chip);
	if (ret)
		return ret;

	return issi_clock_publish(chip);
}

/**
 * issi_probe() - bind a chip
 * @dev: its device, whose driver data the core takes over
 * @info: its kind
 * @regmap: its registers, 8 bits of address and value, uncached
 * @irq: its INTB interrupt, or 0 or less if there is none
 *
 * Everything is device-managed, so the driver needs no remove callback.
 *
 * Return: 0 or an error, which has been logged.
 */
int issi_probe(struct device *dev, const struct issi_chip_info *info, struct regmap *regmap,
	       int irq)
{
	struct issi_chip *chip;
	int ret;

	chip = devm_kzalloc(dev, sizeof(*chip), GFP_KERNEL);
	if (!chip)
		return -ENOMEM;

	chip->priv = devm_kzalloc(dev, info->priv_size, GFP_KERNEL);
	if (!chip->priv)
		return -ENOMEM;

	chip->dev = dev;
	chip->info = info;
	chip->irq = info->ops->read_status ? max(irq, 0) : 0;
	chip->global_brightness = U8_MAX;
	INIT_LIST_HEAD(&chip->leds);
	spin_lock_init(&chip->request_lock);
	mutex_init(&chip->lock);
	issi_update_init(chip);
	dev_set_drvdata(dev, chip);

	ret = issi_shadow_init(&chip->shadow, dev, regmap, info->paging, info->num_regs);
	if (ret)
		return ret;

	if (info->single_writes)
		chip->shadow.bursts = false;

	ret = issi_parse(chip);
	if (ret)
		return ret;

	ret = issi_power_init(chip);
	if (ret)
		return ret;

	ret = issi_status_init(chip);
	if (ret)
		return ret;

	ret = issi_register(chip);
	if (ret)
		return ret;

	/* Nothing can fail from here on, so only now may anything light. */
	guard(mutex)(&chip->lock);
	chip->mode = ISSI_ACTIVE;
	issi_update(chip);

	return 0;
}
EXPORT_SYMBOL_GPL(issi_probe);

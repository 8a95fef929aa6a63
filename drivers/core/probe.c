// SPDX-License-Identifier: GPL-2.0-only
/* From a device tree node to a working chip */

#include "../bus/pace.h"
#include "core.h"

static struct issi_chip *issi_alloc(struct device *dev, const struct issi_chip_info *info)
{
	unsigned int outputs = info->last_output + 1;
	struct issi_chip *chip;

	chip = devm_kzalloc(dev, sizeof(*chip), GFP_KERNEL);
	if (!chip)
		return NULL;

	chip->priv = devm_kzalloc(dev, info->priv_size, GFP_KERNEL);
	chip->scene.level = devm_kcalloc(dev, 2 * outputs, sizeof(*chip->scene.level), GFP_KERNEL);
	chip->scene.current_setting = chip->current_setting;
	if (info->has_output_dimming)
		chip->scene.current_setting = devm_kzalloc(dev, outputs, GFP_KERNEL);
	if (!chip->priv || !chip->scene.level || !chip->scene.current_setting)
		return NULL;

	chip->scene.peak = chip->scene.level + outputs;
	chip->dev = dev;
	chip->info = info;
	chip->outputs = outputs;
	chip->duty_ppm = info->current_scale.duty_ppm;
	chip->full_brightness = issi_has_property(chip, "issi,8-bit-brightness") ? U8_MAX :
										   info->max_level;
	chip->settings[ISSI_GLOBAL_BRIGHTNESS] = U8_MAX;
	chip->scene.idle_at = KTIME_MAX;
	INIT_LIST_HEAD(&chip->leds.all);
	INIT_LIST_HEAD(&chip->leds.changed);
	INIT_LIST_HEAD(&chip->leds.blinking);
	spin_lock_init(&chip->leds.lock);
	mutex_init(&chip->lock);
	issi_calls_init(&chip->calls);
	issi_update_init(chip);

	return chip;
}

static int issi_parse_children(struct issi_chip *chip)
{
	const struct issi_layer *layer;
	struct fwnode_handle *child;
	struct issi_led *led;
	int ret;

	if (!device_get_child_node_count(chip->dev))
		return issi_refuse(chip, dev_fwnode(chip->dev),
				   "no child node, allowed: led, multi-led and display nodes");

	device_for_each_child_node(chip->dev, child) {
		/* Some SPI controllers keep their settings for the chip there. */
		if (issi_node_is_named(child, "controller-data"))
			continue;

		layer = issi_layer_of(child);
		ret = layer ? layer->parse(chip, child) : issi_led_parse(chip, child);
		if (ret) {
			fwnode_handle_put(child);
			return ret;
		}
	}

	issi_for_each_led(led, chip) {
		ret = issi_led_complete(led);
		if (ret)
			return ret;
	}

	return 0;
}

/* The whole description is checked before the chip is touched. */
static int issi_parse(struct issi_chip *chip)
{
	const struct fwnode_handle *node = dev_fwnode(chip->dev);
	int ret;

	if (chip->info->current_scale.steps) {
		ret = issi_read_u32(chip, node, "issi,rext-ohms", 1, U32_MAX, &chip->rext_ohms);
		if (ret)
			return ret;
	}

	ret = issi_read_limit(chip, node, &chip->limit);
	if (ret)
		return ret;

	ret = issi_parse_children(chip) ?: issi_sync_parse(chip);
	if (!ret && chip->info->ops->configure)
		ret = chip->info->ops->configure(chip);
	if (ret)
		return ret;

	if (chip->info->has_output_dimming)
		memcpy(chip->scene.current_setting, chip->current_setting, chip->outputs);

	return issi_budget_parse(chip);
}

static int issi_register(struct issi_chip *chip)
{
	const struct issi_layer *layer;
	struct issi_led *led;
	int ret;

	ret = issi_status_listen(chip) ?:
	      devm_add_action_or_reset(chip->dev, issi_status_ignore, chip);
	if (ret)
		return ret;

	issi_for_each_led(led, chip) {
		ret = issi_led_register(led);
		if (ret)
			return ret;
	}

	issi_for_each_layer(layer) {
		ret = layer->add_files ? layer->add_files(chip) : 0;
		if (ret)
			return ret;
	}

	return issi_sync_publish(chip);
}

/**
 * issi_probe() - bind a chip
 * @dev: its device, whose driver data the core takes over
 * @info: its kind
 * @bus: stands for the wires that it may share with other chips
 * @regmap: its registers, or the error from trying to get them
 * @irq: its INTB interrupt, or 0 or less if there is none
 *
 * Everything is device-managed, so the driver needs no remove callback.
 *
 * Return: 0 or an error, which has been logged.
 */
int issi_probe(struct device *dev, const struct issi_chip_info *info, const struct device *bus,
	       struct regmap *regmap, int irq)
{
	struct issi_chip *chip;
	int ret;

	if (IS_ERR(regmap))
		return dev_err_probe(dev, PTR_ERR(regmap), "cannot use this bus\n");

	chip = issi_alloc(dev, info);
	if (!chip)
		return -ENOMEM;

	chip->pace = devm_issi_pace_get(dev, bus);
	if (!chip->pace)
		return -ENOMEM;

	chip->status.irq = info->ops->read_status ? max(irq, 0) : 0;
	dev_set_drvdata(dev, chip);

	ret = issi_shadow_init(&chip->shadow, dev, regmap, &info->registers) ?: issi_parse(chip);
	if (ret)
		return ret;

	ret = issi_set_up(chip) ?: issi_register(chip);
	if (ret)
		return ret;

	/* Nothing can fail from here on: warnings come once, and only now may more light. */
	issi_warn_of_unused(chip);
	issi_activate(chip);

	return 0;
}

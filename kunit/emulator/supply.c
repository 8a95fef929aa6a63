// SPDX-License-Identifier: GPL-2.0-only
/* The switchable supply. */

#include <linux/module.h>
#include <linux/of.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/of_regulator.h>

#include "board.h"

static int emu_supply_enable(struct regulator_dev *rdev)
{
	emu_port_drive(rdev_get_drvdata(rdev), 0, true);
	return 0;
}

static int emu_supply_disable(struct regulator_dev *rdev)
{
	emu_port_drive(rdev_get_drvdata(rdev), 0, false);
	return 0;
}

static int emu_supply_is_enabled(struct regulator_dev *rdev)
{
	return emu_pin_high((struct emu_pin){ .port = rdev_get_drvdata(rdev) });
}

static const struct regulator_ops emu_supply_ops = {
	.enable = emu_supply_enable,
	.disable = emu_supply_disable,
	.is_enabled = emu_supply_is_enabled,
};

static const struct regulator_desc emu_supply_desc = {
	.name = "issi-emulated-supply",
	.type = REGULATOR_VOLTAGE,
	.owner = THIS_MODULE,
	.ops = &emu_supply_ops,
	.n_voltages = 1,
	.fixed_uV = 5000000,
};

static int emu_supply_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct regulator_config config = {
		.dev = dev,
		.of_node = dev->of_node,
		.init_data = of_get_regulator_init_data(dev, dev->of_node, &emu_supply_desc),
		.driver_data = emu_port_devm_get(dev),
	};

	if (!config.init_data || !config.driver_data)
		return -ENOMEM;

	return PTR_ERR_OR_ZERO(devm_regulator_register(dev, &emu_supply_desc, &config));
}

static const struct of_device_id emu_supply_ids[] = {
	{ .compatible = EMU_SUPPLY_COMPATIBLE },
	{ }
};
MODULE_DEVICE_TABLE(of, emu_supply_ids);

struct platform_driver emu_supply_driver = {
	.driver = { .name = "issi-emulated-supply", .of_match_table = emu_supply_ids },
	.probe = emu_supply_probe,
};

// SPDX-License-Identifier: GPL-2.0-only
/* The callbacks of a chip's I2C or SPI driver */

#include <linux/export.h>
#include <linux/i2c.h>
#include <linux/spi/spi.h>

#include "core.h"

#ifdef CONFIG_LEDS_ISSI_I2C
/* Here and not with the drivers, since that of the chip which is really there is not loaded */
static const struct issi_addresses {
	const char *compatible;
	u8 first;
	u8 last;
	u8 step;
} issi_addresses[] = {
	{ "issi,is31fl3209", 0x6c, 0x6f, 1 },
	{ "issi,is31fl3730", 0x60, 0x63, 1 },
	{ "issi,is31fl3731", 0x74, 0x77, 1 },
	{ "issi,is31fl3732", 0x50, 0x5f, 1 },
	{ "issi,is31fl3733", 0x50, 0x5f, 1 },
	{ "issi,is31fl3733b", 0x50, 0x5f, 1 },
	{ "issi,is31fl3736", 0x50, 0x5f, 1 },
	{ "issi,is31fl3738", 0x50, 0x5f, 5 },
	{ "issi,is32fl3738", 0x50, 0x5f, 5 },
	{ "issi,is31fl3741", 0x30, 0x33, 1 },
	{ "issi,is31fl3741a", 0x30, 0x33, 1 },
	{ "issi,is31fl3743a", 0x20, 0x2f, 1 },
};

/* Most likely the overlay is another board's. But there may be an address translator. */
static void issi_warn_of_address(struct i2c_client *client)
{
	unsigned int address = client->addr, length = 0;
	const struct issi_addresses *row;
	char others[128] = "";

	for (row = issi_addresses; row < issi_addresses + ARRAY_SIZE(issi_addresses); row++) {
		if (address < row->first || address > row->last ||
		    (address - row->first) % row->step)
			continue;
		if (device_property_match_string(&client->dev, "compatible", row->compatible) >= 0)
			return;

		length += scnprintf(others + length, sizeof(others) - length, " %s",
				    strchr(row->compatible, ',') + 1);
	}

	dev_warn(&client->dev, "an %s cannot have address 0x%02x; chips that can:%s\n",
		 client->name, address, length ? others : " none");
}

int issi_i2c_probe(struct i2c_client *client)
{
	const struct issi_chip_info *info = device_get_match_data(&client->dev);
	struct i2c_adapter *root = client->adapter;
	int ret;

	if (!info)
		return dev_err_probe(&client->dev, -ENODEV, "needs a device tree node\n");

	/* The channels of a multiplexer share its wires. */
	while (i2c_parent_is_i2c_adapter(root))
		root = i2c_parent_is_i2c_adapter(root);

	ret = issi_probe(&client->dev, info, &root->dev, issi_i2c_regmap(client), client->irq);
	if (ret != -EPROBE_DEFER)
		issi_warn_of_address(client);

	return ret;
}
EXPORT_SYMBOL_NS_GPL(issi_i2c_probe, ISSI_NS);
#endif

#ifdef CONFIG_LEDS_ISSI_SPI
int issi_spi_probe(struct spi_device *spi)
{
	/* An SPI driver serves one kind of chip, and may have been matched by its name. */
	const struct issi_chip_info *info = spi->dev.driver->of_match_table->data;

	return issi_probe(&spi->dev, info, &spi->controller->dev, issi_spi_regmap(spi, info->spi),
			  spi->irq);
}
EXPORT_SYMBOL_NS_GPL(issi_spi_probe, ISSI_NS);
#endif

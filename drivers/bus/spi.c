// SPDX-License-Identifier: GPL-2.0-only
/*
 * A regmap for a chip on SPI.
 *
 * A write is one message of one transfer, which is all that controllers agree
 * on: some release CS between transfers, and others ignore cs_change. That
 * rules out regmap-spi, which sends header and data apart. Between two messages
 * CS is high for far longer than the 300 ns that a chip needs at most.
 */

#include <linux/minmax.h>
#include <linux/of.h>
#include <linux/regmap.h>
#include <linux/spi/spi.h>

#include "regmap.h"

/* The command and the first register */
#define ISSI_SPI_HEADER_SIZE	2

static int issi_spi_write(void *spi, const void *data, size_t size)
{
	return spi_write(spi, data, size);
}

static int issi_spi_read(void *spi, const void *header, size_t header_size, void *values,
			 size_t count)
{
	return spi_write_then_read(spi, header, header_size, values, count);
}

static int issi_spi_setup(struct spi_device *spi, const struct issi_spi_format *format)
{
	struct spi_controller *controller = spi->controller;
	int ret;

	/* Many controllers lack 16-bit words, and two bytes look the same to the chip. */
	spi->bits_per_word = 8;
	spi->max_speed_hz = min_not_zero(spi->max_speed_hz, format->max_speed_hz);

	/* Those that time CS themselves agree on no unit. Their half cycle of SCK is enough. */
	if (!controller->set_cs_timing &&
	    spi_delay_to_ns(&spi->cs_setup, NULL) < format->cs_setup_ns)
		spi->cs_setup = (struct spi_delay){ format->cs_setup_ns, SPI_DELAY_UNIT_NSECS };

	ret = spi->max_speed_hz < controller->min_speed_hz ? -EINVAL : spi_setup(spi);
	if (ret)
		return dev_err_probe(&spi->dev, ret,
				     "the controller refuses 8-bit words at %u Hz; use spi-gpio\n",
				     spi->max_speed_hz);

	if (of_device_is_compatible(controller->dev.of_node, "arm,pl022") && !controller->cs_gpiods)
		dev_warn(&spi->dev, "a PL022 releases its own CS after every byte; use cs-gpios\n");

	return 0;
}

struct regmap *issi_spi_regmap(struct spi_device *spi, const struct issi_spi_format *format)
{
	size_t max_run = spi_max_transfer_size(spi) - ISSI_SPI_HEADER_SIZE;
	const struct regmap_bus *bus, template = {
		.write = issi_spi_write,
		.read = issi_spi_read,
		.max_raw_write = format->write_command ? max_run : 1,
		.max_raw_read = max_run,
	};
	const struct regmap_config config = {
		.reg_bits = format->write_command ? 16 : 8,
		.val_bits = 8,
		.write_flag_mask = format->write_command,
		.read_flag_mask = format->read_command,
		/* The chip's lock covers the bus, and debugfs must not try to read it. */
		.disable_locking = true,
		.can_sleep = true,
	};
	int ret;

	ret = issi_spi_setup(spi, format);
	if (ret)
		return ERR_PTR(ret);

	bus = devm_kmemdup(&spi->dev, &template, sizeof(template), GFP_KERNEL);
	if (!bus)
		return ERR_PTR(-ENOMEM);

	return devm_regmap_init(&spi->dev, bus, spi, &config);
}

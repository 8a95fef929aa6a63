/* SPDX-License-Identifier: GPL-2.0-only */
/* The way from a bus's device to its chip's registers */

#ifndef ISSI_REGMAP_H
#define ISSI_REGMAP_H

#include <linux/types.h>

struct i2c_client;
struct regmap;
struct spi_device;

/**
 * struct issi_spi_format - what a chip expects on SPI
 * @max_speed_hz: its fastest clock
 * @cs_setup_ns: from the fall of CS to the first clock
 * @write_command: with the page added, the byte that begins a write
 * @read_command: the same for a read
 *
 * A chip without commands is write-only, and takes one register and its value
 * in each pulse of CS.
 */
struct issi_spi_format {
	u32 max_speed_hz;
	u16 cs_setup_ns;
	u8 write_command;
	u8 read_command;
};

struct regmap *issi_i2c_regmap(struct i2c_client *client);
struct regmap *issi_spi_regmap(struct spi_device *spi, const struct issi_spi_format *format);

#endif

// SPDX-License-Identifier: GPL-2.0-only
/* IS31FL3743B: an 18 x 11 matrix on SPI */

#include <linux/spi/spi.h>

#include "is31fl3743.h"

static const struct scaling_matrix_variant is31fl3743b_variant = {
	.layout = &is31fl3743_layout,
	.always_high_logic = true,
};

static const struct issi_spi_format is31fl3743b_spi = {
	.max_speed_hz = 12000000,
	.cs_setup_ns = 34,
	.write_command = 0x50,
	.read_command = 0xd0,
};

static const struct issi_chip_info is31fl3743b_info = {
	SCALING_MATRIX_INFO(scaling_matrix_spi_ops),
	IS31FL3743_INFO,
	.variant = &is31fl3743b_variant,
	.properties = ISSI_PROPERTIES(IS31FL3743_PROPERTIES),
	.spi = &is31fl3743b_spi,
};

static const struct of_device_id is31fl3743b_of_match[] = {
	{ .compatible = "issi,is31fl3743b", .data = &is31fl3743b_info },
	{ }
};
MODULE_DEVICE_TABLE(of, is31fl3743b_of_match);

static const struct spi_device_id is31fl3743b_ids[] = {
	{ .name = "is31fl3743b" },
	{ }
};
MODULE_DEVICE_TABLE(spi, is31fl3743b_ids);

module_issi_spi_driver("is31fl3743b", is31fl3743b_of_match, is31fl3743b_ids, scaling_matrix_groups);

MODULE_DESCRIPTION("ISSI IS31FL3743B LED matrix driver");
MODULE_IMPORT_NS(ISSI_NS);
MODULE_LICENSE("GPL");

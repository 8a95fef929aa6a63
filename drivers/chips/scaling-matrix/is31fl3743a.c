// SPDX-License-Identifier: GPL-2.0-only
/* IS31FL3743A: an 18 x 11 matrix on I2C */

#include <linux/i2c.h>

#include "is31fl3743.h"

static const struct issi_chip_info is31fl3743a_info = {
	SCALING_MATRIX_INFO(scaling_matrix_i2c_ops),
	IS31FL3743_INFO,
	.variant = &(const struct scaling_matrix_variant){ .layout = &is31fl3743_layout },
	.properties = ISSI_PROPERTIES(IS31FL3743_PROPERTIES, "issi,high-logic-levels"),
	.registers.paging = ISSI_PAGING_LOCKED,
};

static const struct of_device_id is31fl3743a_of_match[] = {
	{ .compatible = "issi,is31fl3743a", .data = &is31fl3743a_info },
	{ }
};
MODULE_DEVICE_TABLE(of, is31fl3743a_of_match);

module_issi_i2c_driver("is31fl3743a", is31fl3743a_of_match, scaling_matrix_groups);

MODULE_DESCRIPTION("ISSI IS31FL3743A LED matrix driver");
MODULE_IMPORT_NS(ISSI_NS);
MODULE_LICENSE("GPL");

// SPDX-License-Identifier: GPL-2.0-only
/* IS31FL3736: a 12 x 8 matrix */

#include <linux/i2c.h>

#include "family.h"

static const struct breathing_matrix_variant is31fl3736_variant = {
	.sources = 8,
	.line_step = BREATHING_MATRIX_ROW,
	.source_step = 2,
	.dots = 1,
};

static const struct issi_chip_info is31fl3736_info = {
	BREATHING_MATRIX_INFO,
	.variant = &is31fl3736_variant,
	.properties = ISSI_PROPERTIES(BREATHING_MATRIX_PROPERTIES),
	.last_output = 95,
	.max_level = 255,
	.current_scale = BREATHING_MATRIX_CURRENT(840, 255),
};

static const struct of_device_id is31fl3736_of_match[] = {
	{ .compatible = "issi,is31fl3736", .data = &is31fl3736_info },
	{ }
};
MODULE_DEVICE_TABLE(of, is31fl3736_of_match);

module_issi_i2c_driver("is31fl3736", is31fl3736_of_match, breathing_matrix_groups);

MODULE_DESCRIPTION("ISSI IS31FL3736 LED matrix driver");
MODULE_IMPORT_NS(ISSI_NS);
MODULE_LICENSE("GPL");

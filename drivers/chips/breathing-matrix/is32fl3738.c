// SPDX-License-Identifier: GPL-2.0-only
/* IS32FL3738 and IS31FL3738: a 6 x 8 matrix with 512 steps of brightness */

#include <linux/i2c.h>

#include "family.h"

static const struct breathing_matrix_variant is32fl3738_variant = {
	.sources = 8,
	.line_step = 2 * BREATHING_MATRIX_ROW,
	.source_step = 2,
	.dots = 4,
	.fault_dot = 1,
};

static const struct issi_chip_info is32fl3738_info = {
	BREATHING_MATRIX_INFO,
	.variant = &is32fl3738_variant,
	.properties = ISSI_PROPERTIES(BREATHING_MATRIX_PROPERTIES, "issi,8-bit-brightness"),
	.last_output = 47,
	.max_level = 511,
	/* One of the datasheet's formulas omits the 2. A level is at most one 256th of a line. */
	.current_scale = BREATHING_MATRIX_CURRENT(2 * 840, 511),
};

static const struct of_device_id is32fl3738_of_match[] = {
	{ .compatible = "issi,is32fl3738", .data = &is32fl3738_info },
	{ .compatible = "issi,is31fl3738", .data = &is32fl3738_info },
	{ }
};
MODULE_DEVICE_TABLE(of, is32fl3738_of_match);

module_issi_i2c_driver("is32fl3738", is32fl3738_of_match, breathing_matrix_groups);

MODULE_DESCRIPTION("ISSI IS32FL3738 and IS31FL3738 LED matrix driver");
MODULE_IMPORT_NS(ISSI_NS);
MODULE_LICENSE("GPL");

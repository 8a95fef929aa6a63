// SPDX-License-Identifier: GPL-2.0-only
/* IS31FL3733 and IS31FL3733B: a 12 x 16 matrix */

#include <linux/i2c.h>

#include "family.h"

#define IS31FL3733_LAYOUT \
	.sources = 16, .line_step = BREATHING_MATRIX_ROW, .source_step = 1, .dots = 1

#define IS31FL3733_INFO								\
	.last_output = 191,							\
	.max_level = 255,							\
	.current_scale = BREATHING_MATRIX_CURRENT(840, 255)

static const struct issi_chip_info is31fl3733_info = {
	BREATHING_MATRIX_INFO,
	IS31FL3733_INFO,
	.variant = &(const struct breathing_matrix_variant){ IS31FL3733_LAYOUT },
	.properties = ISSI_PROPERTIES(BREATHING_MATRIX_PROPERTIES),
};

static const struct issi_choices is31fl3733b_pulls_ohms[] = {
	ISSI_CHOICES(32000, 0, 500, [2 ... 6] = ISSI_NO_CHOICE, 32000),
	ISSI_CHOICES(16000, [0 ... 2] = ISSI_NO_CHOICE, 3000, 4000, 8000, 16000),
};

static const struct issi_choices is31fl3733b_frequencies_hz =
	ISSI_CHOICES(8400, 8400, 4200, 26700, 2100, 1050);

static const struct breathing_matrix_clock is31fl3733b_clocks[] = {
	{ .step_ms = 210 },
	{ .step_ms = 420 },
	{ .step_ms = 70, .needs_pause = true },
	{ .step_ms = 840 },
	{ .step_ms = 1680 },
};

static const struct breathing_matrix_variant is31fl3733b_variant = {
	IS31FL3733_LAYOUT,
	.pulls_ohms = is31fl3733b_pulls_ohms,
	.frequencies_hz = &is31fl3733b_frequencies_hz,
	.clocks = is31fl3733b_clocks,
};

static const struct issi_chip_info is31fl3733b_info = {
	BREATHING_MATRIX_INFO,
	IS31FL3733_INFO,
	.variant = &is31fl3733b_variant,
	.properties = ISSI_PROPERTIES(BREATHING_MATRIX_PROPERTIES, "issi,sw-pull-always-on",
				      "issi,cs-pull-always-on", "issi,pwm-frequency-hz"),
};

static const struct of_device_id is31fl3733_of_match[] = {
	{ .compatible = "issi,is31fl3733", .data = &is31fl3733_info },
	{ .compatible = "issi,is31fl3733b", .data = &is31fl3733b_info },
	{ }
};
MODULE_DEVICE_TABLE(of, is31fl3733_of_match);

module_issi_i2c_driver("is31fl3733", is31fl3733_of_match, breathing_matrix_groups);

MODULE_DESCRIPTION("ISSI IS31FL3733 and IS31FL3733B LED matrix driver");
MODULE_IMPORT_NS(ISSI_NS);
MODULE_LICENSE("GPL");

// SPDX-License-Identifier: GPL-2.0-only
/* IS31FL3741 and IS31FL3741A: a 39 x 9 matrix */

#include <linux/i2c.h>

#include "family.h"

static const struct scaling_matrix_layout is31fl3741_layout = {
	.sinks = 39,
	.lines = 9,
	.early_sinks = 30,
	.page_regs = 180,
	.pwm_pages = 2,
	.reset_reg = 0x3f,
	.scan_lines = ISSI_CHOICES(0, 9, 8, 7, 6, 5, 4, 3, 2, 0),
	.pulls_ohms = { ISSI_CHOICES(8000, 0, 500, 1000, 2000, 4000, 8000, 16000, 32000) },
	.lit_ppm = ISSI_PPM(32, 36),
	.faults_per_reg = 8,
	.detect_gcc = 1,
	.detect_us = 1000,
	.first_address = 0x30,
	.addresses = 4,
	.has_intb = true,
};

/* INTB may be described, but tells only of a fault scan's result, which is read anyway. */
#define IS31FL3741_PROPERTIES	SCALING_MATRIX_PROPERTIES, "issi,high-logic-levels", "interrupt*"

#define IS31FL3741_INFO								\
	.last_output = 350,							\
	.registers.paging = ISSI_PAGING_LOCKED,					\
	.registers.page_sizes = { 0xfd, 0xab, 0xb4, 0xab, 0x40 },		\
	.current_scale = SCALING_MATRIX_CURRENT(383)

static const struct issi_chip_info is31fl3741_info = {
	SCALING_MATRIX_INFO(scaling_matrix_i2c_ops),
	IS31FL3741_INFO,
	.variant = &(const struct scaling_matrix_variant){ .layout = &is31fl3741_layout },
	.properties = ISSI_PROPERTIES(IS31FL3741_PROPERTIES),
};

static const struct issi_choices is31fl3741a_frequencies_hz =
	ISSI_CHOICES(29000, 29000, [1 ... 2] = ISSI_NO_CHOICE, 3600, [4 ... 6] = ISSI_NO_CHOICE,
		     1800, [8 ... 10] = ISSI_NO_CHOICE, 900);

static const struct scaling_matrix_variant is31fl3741a_variant = {
	.layout = &is31fl3741_layout,
	.frequencies_hz = &is31fl3741a_frequencies_hz,
};

static const struct issi_chip_info is31fl3741a_info = {
	SCALING_MATRIX_INFO(scaling_matrix_i2c_ops),
	IS31FL3741_INFO,
	.variant = &is31fl3741a_variant,
	.properties = ISSI_PROPERTIES(IS31FL3741_PROPERTIES, "issi,pwm-frequency-hz"),
};

static const struct of_device_id is31fl3741_of_match[] = {
	{ .compatible = "issi,is31fl3741", .data = &is31fl3741_info },
	{ .compatible = "issi,is31fl3741a", .data = &is31fl3741a_info },
	{ }
};
MODULE_DEVICE_TABLE(of, is31fl3741_of_match);

module_issi_i2c_driver("is31fl3741", is31fl3741_of_match, scaling_matrix_groups);

MODULE_DESCRIPTION("ISSI IS31FL3741 and IS31FL3741A LED matrix driver");
MODULE_IMPORT_NS(ISSI_NS);
MODULE_LICENSE("GPL");

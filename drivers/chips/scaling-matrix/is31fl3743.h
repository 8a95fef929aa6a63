/* SPDX-License-Identifier: GPL-2.0-only */
/* What the IS31FL3743A and IS31FL3743B, one chip with two buses, have in common */

#ifndef IS31FL3743_H
#define IS31FL3743_H

#include "family.h"

static const struct scaling_matrix_layout is31fl3743_layout = {
	.sinks = 18,
	.lines = 11,
	.early_sinks = 18,
	.first_reg = 0x01,
	.page_regs = 198,
	.pwm_pages = 1,
	.reset_reg = 0x2f,
	.scan_lines = ISSI_CHOICES(0, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 0),
	.pulls_ohms = {
		ISSI_CHOICES(2000, 0, 500, 1000, 2000),
		ISSI_CHOICES(2000, [0 ... 3] = ISSI_NO_CHOICE, 1000, 2000, 4000, 8000),
	},
	.lit_ppm = ISSI_PPM(3300, 3413),
	.faults_per_reg = 6,
	.detect_gcc = 0x0f,
	.detect_pull = 0x30,
	.detect_us = 1000,
	.first_address = 0x20,
	.addresses = 16,
	.has_extras = true,
};

#define IS31FL3743_PROPERTIES								\
	SCALING_MATRIX_PROPERTIES, "issi,sw-pull-always-on", "issi,cs-pull-always-on",	\
	"issi,phase-delay", "issi,spread-spectrum-percent",				\
	"issi,spread-spectrum-period-us", "issi,thermal-rolloff-celsius",		\
	"issi,thermal-rolloff-percent"

#define IS31FL3743_INFO									\
	.last_output = 197,								\
	.registers.page_sizes = { 0xfd, 0xc7, 0x30 },					\
	.current_scale = SCALING_MATRIX_CURRENT(343),					\
	.has_sync = true

#endif

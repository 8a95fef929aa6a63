/* SPDX-License-Identifier: GPL-2.0-only */
/* The matrices in which each LED has its own current: what a member says */

#ifndef SCALING_MATRIX_FAMILY_H
#define SCALING_MATRIX_FAMILY_H

#include "../../controls/controls.h"
#include "../../core/chip.h"

#define SCALING_MATRIX_MAX_PWM_PAGES	2

/**
 * struct scaling_matrix_layout - where things are, and how faults are looked for
 * @sinks: the CS lines; outputs count along them, one SW line after another
 * @lines: the SW lines
 * @early_sinks: the registers of so many sinks come first, for all lines
 * @first_reg: of each PWM or scaling page
 * @page_regs: the registers of the first such page
 * @pwm_pages: as many scaling pages follow them, and then the function page
 * @reset_reg: on the function page
 * @scan_lines: the choices of issi,scan-lines, whose fallback is not used
 * @pulls_ohms: the de-ghost resistors, and perhaps those that are always on
 * @lit_ppm: the share of a multiplexed line's time that is not blanking
 * @faults_per_reg: the bits that are used in a register of results
 * @detect_gcc: the global current that the datasheet asks for in a fault scan
 * @detect_pull: the same for the de-ghost register; 0 leaves it alone
 * @detect_us: what a fault scan takes at the first PWM frequency
 * @first_address: the lowest on I2C
 * @addresses: how many there are
 * @has_extras: the registers for thermal roll-off, sync and spread spectrum
 * @has_intb: the interrupt pin, and its mask register
 */
struct scaling_matrix_layout {
	u8 sinks;
	u8 lines;
	u8 early_sinks;
	u8 first_reg;
	u8 page_regs;
	u8 pwm_pages;
	u8 reset_reg;
	struct issi_choices scan_lines;
	struct issi_choices pulls_ohms[2];
	u32 lit_ppm;
	u8 faults_per_reg;
	u8 detect_gcc;
	u8 detect_pull;
	u16 detect_us;
	u8 first_address;
	u8 addresses;
	bool has_extras;
	bool has_intb;
};

/* A member of the family */
struct scaling_matrix_variant {
	const struct scaling_matrix_layout *layout;	/* which it may share with another */
	const struct issi_choices *frequencies_hz;	/* if it has a register for the PWM's */
	bool always_high_logic;	/* that bit of its configuration register must be set */
};

/* The driver's data */
struct scaling_matrix {
	unsigned int lines;	/* how many SW lines are multiplexed */
	u16 *pwm_regs;		/* for each output on those */
	unsigned int used_regs[SCALING_MATRIX_MAX_PWM_PAGES];	/* their reach on each page */
	bool foreign;		/* the chip at this address is of another kind */
	u8 config;		/* the configuration register, less its run and detect bits */
	u8 pull;		/* the de-ghost resistors and the phase delay */
	u8 extras[2];		/* the thermal roll-off; synchronisation and spread spectrum */
	u8 frequency;		/* the code for the PWM frequency */
};

extern const struct issi_chip_ops scaling_matrix_i2c_ops, scaling_matrix_spi_ops;
extern const struct attribute_group *scaling_matrix_groups[];

#define SCALING_MATRIX_PROPERTIES	"issi,scan-lines", "issi,sw-pull-ohms", "issi,cs-pull-ohms"

/* The current is volts / RISET x GCC / 256 x SL / 256. SL sets it, with GCC at its highest. */
#define SCALING_MATRIX_CURRENT(volts) {					\
	.microvolts = DIV_ROUND_UP((volts) * 1000000ULL * 255, 256),	\
	.steps = 256, .min = 1, .max = 255,				\
	.duty_ppm = ISSI_PPM(255, 256),					\
}

/* The part of a struct issi_chip_info that all members share */
#define SCALING_MATRIX_INFO(bus_ops)			\
	.ops = &(bus_ops),				\
	.priv_size = sizeof(struct scaling_matrix),	\
	.max_level = 255,				\
	.has_global_dimming = true,			\
	.has_output_dimming = true

#endif

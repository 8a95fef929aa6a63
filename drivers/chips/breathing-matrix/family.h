/* SPDX-License-Identifier: GPL-2.0-only */
/* The matrices with one current for all LEDs and three breathing engines: what a member says */

#ifndef BREATHING_MATRIX_FAMILY_H
#define BREATHING_MATRIX_FAMILY_H

#include "../../breath/engine.h"
#include "../../controls/controls.h"
#include "../../core/chip.h"

/* What follows from a PWM frequency */
struct breathing_matrix_clock {
	u16 step_ms;		/* the shortest time of a breath */
	bool needs_pause;	/* a breath may not go from its fall straight to its rise */
};

/**
 * struct breathing_matrix_variant - a member of the family
 * @sources: its CS lines; outputs count along them, one SW line after another
 * @line_step: from the first dot of an SW line to that of the next
 * @source_step: the same for a CS line
 * @dots: how many drive one LED: 1, or a square of 4
 * @fault_dot: the one whose open and short bits are the LED's
 * @pulls_ohms: the de-ghost resistors, and those that are always on; optional
 * @frequencies_hz: its PWM frequencies; optional
 * @clocks: for each of those
 *
 * A dot is a position among 12 rows of 16, with a byte on the PWM and engine
 * pages and a bit in the on/off, open and short registers.
 */
struct breathing_matrix_variant {
	u8 sources;
	u8 line_step;
	u8 source_step;
	u8 dots;
	u8 fault_dot;
	const struct issi_choices *pulls_ohms;
	const struct issi_choices *frequencies_hz;
	const struct breathing_matrix_clock *clocks;
};

#define BREATHING_MATRIX_ROW		16
#define BREATHING_MATRIX_DOTS		(12 * BREATHING_MATRIX_ROW)
#define BREATHING_MATRIX_ENGINES	3
#define BREATHING_MATRIX_PROGRAM_SIZE	4

/* The driver's data */
struct breathing_matrix {
	const struct breathing_matrix_clock *clock;	/* as the device tree chose */
	unsigned int dots;	/* one more than the last dot of the last output */
	u8 config;		/* the sync role and the frequency, as in its register */
	u8 pulls[2];		/* the de-ghost resistors of the SW and of the CS lines */
	u8 programs[BREATHING_MATRIX_ENGINES][BREATHING_MATRIX_PROGRAM_SIZE];	/* last started */
	bool in_use;		/* some breath has an engine */
	bool finite;		/* some such breath has an end */
	bool restart;		/* the engines must be started again */
	bool enabled;		/* the configuration register is to enable them */
};

extern const struct issi_chip_ops breathing_matrix_ops;
extern const struct issi_breath_engines breathing_matrix_engines;
extern const struct attribute_group *breathing_matrix_groups[];

#define BREATHING_MATRIX_PROPERTIES	"issi,sw-pull-ohms", "issi,cs-pull-ohms"

/* The current is volts / REXT x GCC / 256, for so many 256ths of one line in 12.75. */
#define BREATHING_MATRIX_CURRENT(volts, duty) {					\
	.microvolts = (volts) * 1000000, .steps = 256, .min = 1, .max = 255,	\
	.duty_ppm = ISSI_PPM((duty) * 100, 256 * 1275),				\
}

/* The part of a struct issi_chip_info that all members share */
#define BREATHING_MATRIX_INFO								\
	.ops = &breathing_matrix_ops,							\
	.priv_size = sizeof(struct breathing_matrix),					\
	.registers.paging = ISSI_PAGING_LOCKED,						\
	.registers.page_sizes = { 0xf2, BREATHING_MATRIX_DOTS, BREATHING_MATRIX_DOTS, 0x12 }, \
	.breath = &breathing_matrix_engines,						\
	.has_global_dimming = true,							\
	.has_sync = true

#endif

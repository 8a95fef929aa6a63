/* SPDX-License-Identifier: GPL-2.0-only */
/* The scaling matrices: their registers, and what the family's own files share */

#ifndef SCALING_MATRIX_H
#define SCALING_MATRIX_H

#include "family.h"

#define SCALING_REG_IRQ_MASK		0xf0
#define SCALING_REG_ID			0xfc

/* These are on the function page: see scaling_function(). */
#define SCALING_REG_CONFIG		0x00
#define  SCALING_SWS			GENMASK(7, 4)
#define  SCALING_HIGH_LOGIC		BIT(3)
#define  SCALING_DETECT_SHORT		BIT(2)
#define  SCALING_DETECT_OPEN		BIT(1)
#define  SCALING_RUN			BIT(0)
#define SCALING_REG_GCC			0x01
#define SCALING_REG_PULL		0x02
#define  SCALING_PHASE_DELAY		BIT(7)
#define  SCALING_SW_PULL		GENMASK(6, 4)
#define  SCALING_CS_PULL		GENMASK(2, 0)
#define SCALING_REG_FAULTS		0x03
#define SCALING_REG_EXTRAS		0x24
#define  SCALING_ROLLOFF_START		GENMASK(3, 2)
#define  SCALING_ROLLOFF_CURRENT	GENMASK(1, 0)
#define  SCALING_SYNC			GENMASK(7, 6)	/* from here on, in the next register */
#define  SCALING_SPREAD			BIT(4)
#define  SCALING_SPREAD_RANGE		GENMASK(3, 2)
#define  SCALING_SPREAD_PERIOD		GENMASK(1, 0)
#define SCALING_REG_FREQUENCY		0x36

static inline const struct scaling_matrix_variant *scaling_variant(const struct issi_chip *chip)
{
	return chip->info->variant;
}

static inline const struct scaling_matrix_layout *scaling_layout(const struct issi_chip *chip)
{
	return scaling_variant(chip)->layout;
}

static inline unsigned int scaling_function(const struct issi_chip *chip, unsigned int reg)
{
	return ISSI_REG(2 * scaling_layout(chip)->pwm_pages, reg);
}

/* Returns the register that scales the current of an output. */
static inline unsigned int scaling_reg(const struct issi_chip *chip, unsigned int output)
{
	const struct scaling_matrix *priv = chip->priv;

	return priv->pwm_regs[output] + ISSI_REG(scaling_layout(chip)->pwm_pages, 0);
}

enum scaling_bank { SCALING_PWM, SCALING_CURRENTS };

/* registers.c */
int scaling_flush(struct issi_chip *chip, enum scaling_bank bank);
int scaling_set_running(struct issi_chip *chip, bool running);

/* properties.c */
int scaling_claim(struct issi_chip *chip, const struct issi_claim *claim);
int scaling_configure(struct issi_chip *chip);

/* faults.c */
int scaling_scan_faults(struct issi_chip *chip, unsigned long *open, unsigned long *shorted);

#endif

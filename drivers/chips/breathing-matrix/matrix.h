/* SPDX-License-Identifier: GPL-2.0-only */
/* The breathing matrices: their registers, and what the family's own files share */

#ifndef BREATHING_MATRIX_H
#define BREATHING_MATRIX_H

#include "family.h"

#define BREATHING_REG_IRQ_MASK		0xf0
#define  BREATHING_IRQ_BREATH		BIT(2)
#define BREATHING_REG_STATUS		0xf1
#define  BREATHING_FINISHED		GENMASK(4, 2)
#define BREATHING_REG_ON		ISSI_REG(0, 0x00)
#define BREATHING_REG_OPEN		ISSI_REG(0, 0x18)
#define BREATHING_REG_SHORT		ISSI_REG(0, 0x30)
#define BREATHING_REG_PWM		ISSI_REG(1, 0x00)
#define BREATHING_REG_ENGINE_SELECT	ISSI_REG(2, 0x00)
#define BREATHING_REG_CONFIG		ISSI_REG(3, 0x00)
#define  BREATHING_SYNC			GENMASK(7, 6)
#define  BREATHING_FREQUENCY		GENMASK(5, 3)
#define  BREATHING_DETECT		BIT(2)
#define  BREATHING_ENABLE		BIT(1)
#define  BREATHING_RUN			BIT(0)
#define BREATHING_REG_GCC		ISSI_REG(3, 0x01)
#define BREATHING_REG_PROGRAMS		ISSI_REG(3, 0x02)
#define  BREATHING_END_ON		BIT(6)
#define  BREATHING_START		GENMASK(5, 4)
#define BREATHING_REG_UPDATE		ISSI_REG(3, 0x0e)
#define BREATHING_REG_PULLS		ISSI_REG(3, 0x0f)
#define BREATHING_REG_RESET		ISSI_REG(3, 0x11)

/* The step of a breath at the PWM frequency that every member has */
#define BREATHING_USUAL_STEP_MS		210

static inline const struct breathing_matrix_variant *breathing_variant(const struct issi_chip *chip)
{
	return chip->info->variant;
}

/* Returns the position of one of the dots of an output. */
static inline unsigned int breathing_dot(const struct issi_chip *chip, unsigned int output,
					 unsigned int dot)
{
	const struct breathing_matrix_variant *variant = breathing_variant(chip);

	return output / variant->sources * variant->line_step +
	       output % variant->sources * variant->source_step +
	       dot / 2 * BREATHING_MATRIX_ROW + dot % 2;
}

static inline int breathing_set_running(struct issi_chip *chip, bool running)
{
	const struct breathing_matrix *priv = chip->priv;

	return issi_shadow_set(&chip->shadow, BREATHING_REG_CONFIG,
			       priv->config | (priv->enabled ? BREATHING_ENABLE : 0) |
			       (running ? BREATHING_RUN : 0));
}

/* Gives all the dots of an output one value, on the page that begins at @reg. */
static inline void breathing_stage_dots(struct issi_chip *chip, unsigned int reg,
					unsigned int output, u8 value)
{
	unsigned int dot;

	for (dot = 0; dot < breathing_variant(chip)->dots; dot++)
		issi_shadow_stage(&chip->shadow, reg + breathing_dot(chip, output, dot), value);
}

/* breath.c */
int breathing_draw_breaths(struct issi_chip *chip);

/* faults.c */
int breathing_scan_faults(struct issi_chip *chip, unsigned long *open, unsigned long *shorted);

#endif

// SPDX-License-Identifier: GPL-2.0-only
/* The scaling matrices: the writes that a picture and a fault scan both need */

#include "matrix.h"

int scaling_set_running(struct issi_chip *chip, bool running)
{
	const struct scaling_matrix *priv = chip->priv;

	if (priv->foreign)
		return 0;

	return issi_shadow_set(&chip->shadow, scaling_function(chip, SCALING_REG_CONFIG),
			       priv->config | (running ? SCALING_RUN : 0));
}

/* Sends the pages of the PWM, or those of the scaling. */
int scaling_flush(struct issi_chip *chip, enum scaling_bank bank)
{
	const struct scaling_matrix_layout *layout = scaling_layout(chip);
	unsigned int i, page, count, first = bank * layout->pwm_pages;
	const struct scaling_matrix *priv = chip->priv;
	/* Of two pages, beginning with the one that is selected saves a select. */
	bool backwards = issi_shadow_is_on_page(&chip->shadow, first + 1);
	int ret = 0;

	for (i = 0; !ret && i < layout->pwm_pages; i++) {
		page = backwards ? layout->pwm_pages - 1 - i : i;
		count = priv->used_regs[page];

		/* A bootloader may have lit lines that the tree leaves out. */
		if (chip->scene.inherited)
			count = min_t(unsigned int, layout->page_regs,
				      layout->lines * layout->sinks - page * layout->page_regs);

		ret = issi_shadow_flush(&chip->shadow, ISSI_REG(first + page, layout->first_reg),
					count);
	}

	return ret;
}

// SPDX-License-Identifier: GPL-2.0-only
/* The scaling matrices: open and short detection */

#include <linux/delay.h>

#include "matrix.h"

static unsigned int scaling_detect_us(const struct issi_chip *chip)
{
	const struct issi_choices *hz = scaling_variant(chip)->frequencies_hz;
	const struct scaling_matrix *priv = chip->priv;
	unsigned int us = scaling_layout(chip)->detect_us;

	return hz ? DIV_ROUND_UP(us * hz->values[0], hz->values[priv->frequency]) : us;
}

/* Opens and shorts share their result registers, so each has its own run. */
static int scaling_detect(struct issi_chip *chip, u8 test, unsigned long *found)
{
	const struct scaling_matrix_layout *layout = scaling_layout(chip);
	unsigned int line_regs = DIV_ROUND_UP(layout->sinks, layout->faults_per_reg);
	const struct scaling_matrix *priv = chip->priv;
	unsigned int output, sink, reg, first = scaling_function(chip, SCALING_REG_FAULTS);
	int ret;

	ret = scaling_set_running(chip, true) ?:
	      issi_shadow_set(&chip->shadow, scaling_function(chip, SCALING_REG_CONFIG),
			      priv->config | SCALING_RUN | test);
	if (ret)
		return ret;

	fsleep(scaling_detect_us(chip));

	ret = issi_shadow_read(&chip->shadow, first, priv->lines * line_regs);
	if (ret)
		return ret;

	for_each_set_bit(output, chip->owned, chip->outputs) {
		sink = output % layout->sinks;
		reg = first + output / layout->sinks * line_regs + sink / layout->faults_per_reg;
		__assign_bit(output, found, issi_shadow_value(&chip->shadow, reg) &
					    BIT(sink % layout->faults_per_reg));
	}

	return 0;
}

int scaling_scan_faults(struct issi_chip *chip, unsigned long *open, unsigned long *shorted)
{
	const struct scaling_matrix_layout *layout = scaling_layout(chip);
	const struct scaling_matrix *priv = chip->priv;
	u8 ceiling = issi_budget_ceiling(chip, U8_MAX, true);
	u8 drive[] = { min(layout->detect_gcc, ceiling), layout->detect_pull ?: priv->pull };
	unsigned int output, faults, boost = ceiling / drive[0];
	int ret;

	ret = issi_shadow_update(&chip->shadow, scaling_function(chip, SCALING_REG_GCC), drive,
				 sizeof(drive));
	if (ret)
		return ret;

	/* With the global current down, the scaling can go up and still keep the limits. */
	for_each_set_bit(output, chip->owned, chip->outputs) {
		issi_shadow_stage(&chip->shadow, priv->pwm_regs[output], U8_MAX);
		issi_shadow_stage(&chip->shadow, scaling_reg(chip, output),
				  min_t(u32, chip->current_setting[output] * boost, U8_MAX));
	}

	ret = scaling_flush(chip, SCALING_PWM) ?: scaling_flush(chip, SCALING_CURRENTS);
	if (ret)
		return ret;

	ret = scaling_detect(chip, SCALING_DETECT_OPEN, open) ?:
	      scaling_detect(chip, SCALING_DETECT_SHORT, shorted);
	if (ret)
		return ret;

	/* More faults than LEDs: nothing has answered, which SPI does not notice. */
	faults = bitmap_weight(open, chip->outputs) + bitmap_weight(shorted, chip->outputs);

	return faults > bitmap_weight(chip->owned, chip->outputs) ? -ENXIO : 0;
}

// SPDX-License-Identifier: GPL-2.0-only
/* The breathing matrices: open and short detection */

#include <linux/delay.h>

#include "matrix.h"

/* The least current, for as long as a slow chip needs to multiplex every line twice */
#define BREATHING_DETECT_GCC	1
#define BREATHING_DETECT_US	4000

static int breathing_read_faults(struct issi_chip *chip, unsigned int reg, unsigned long *found)
{
	unsigned int output, position, dot = breathing_variant(chip)->fault_dot;
	int ret;

	position = breathing_dot(chip, chip->info->last_output, dot);
	ret = issi_shadow_read(&chip->shadow, reg, position / BITS_PER_BYTE + 1);
	if (ret)
		return ret;

	for_each_set_bit(output, chip->owned, chip->outputs) {
		position = breathing_dot(chip, output, dot);
		__assign_bit(output, found,
			     issi_shadow_value(&chip->shadow, reg + position / BITS_PER_BYTE) &
			     BIT(position % BITS_PER_BYTE));
	}

	return 0;
}

int breathing_scan_faults(struct issi_chip *chip, unsigned long *open, unsigned long *shorted)
{
	const struct breathing_matrix *priv = chip->priv;
	struct issi_shadow *shadow = &chip->shadow;
	unsigned int output;
	int ret;

	ret = issi_shadow_set(shadow, BREATHING_REG_GCC, BREATHING_DETECT_GCC);
	if (ret)
		return ret;

	/* An LED that is dark at that moment shows no fault. */
	for_each_set_bit(output, chip->owned, chip->outputs) {
		breathing_stage_dots(chip, BREATHING_REG_PWM, output, U8_MAX);
		breathing_stage_dots(chip, BREATHING_REG_ENGINE_SELECT, output, 0);
	}

	ret = issi_shadow_flush(shadow, BREATHING_REG_PWM, priv->dots) ?:
	      issi_shadow_flush(shadow, BREATHING_REG_ENGINE_SELECT, priv->dots);
	if (ret)
		return ret;

	/* The test starts as its bit rises. */
	ret = issi_shadow_flush(shadow, BREATHING_REG_ON, BREATHING_MATRIX_DOTS / BITS_PER_BYTE) ?:
	      breathing_set_running(chip, true);
	if (ret)
		return ret;

	ret = issi_shadow_set(shadow, BREATHING_REG_CONFIG,
			      issi_shadow_value(shadow, BREATHING_REG_CONFIG) | BREATHING_DETECT);
	if (ret)
		return ret;

	fsleep(BREATHING_DETECT_US * DIV_ROUND_UP(priv->clock->step_ms, BREATHING_USUAL_STEP_MS));

	return breathing_read_faults(chip, BREATHING_REG_OPEN, open) ?:
	       breathing_read_faults(chip, BREATHING_REG_SHORT, shorted);
}

// SPDX-License-Identifier: GPL-2.0-only
/* IS31FL3743A: open and short detection */

#include <linux/delay.h>
#include <linux/minmax.h>

#include "is31fl3743a.h"

/* What the datasheet asks for during open and short detection */
#define IS31FL3743A_DETECT_GCC		0x0f
#define IS31FL3743A_DETECT_PULL		0x30
#define IS31FL3743A_DETECT_US		1000

/* Opens and shorts share their result registers, so each has its own run. */
static int is31fl3743a_detect(struct issi_chip *chip, u8 test, unsigned long *found)
{
	u8 flags[IS31FL3743A_OUTPUTS / IS31FL3743A_FAULTS_PER_REG];
	struct is31fl3743a *priv = chip->priv;
	unsigned int i;
	int ret;

	ret = is31fl3743a_set_running(chip, true);
	if (ret)
		return ret;

	ret = issi_shadow_set(&chip->shadow, IS31FL3743A_REG_CONFIG,
			      priv->config | IS31FL3743A_RUN | test);
	if (ret)
		return ret;

	fsleep(IS31FL3743A_DETECT_US);

	ret = issi_shadow_read(&chip->shadow, IS31FL3743A_REG_FAULTS, flags,
			       priv->scanned / IS31FL3743A_FAULTS_PER_REG);
	if (ret)
		return ret;

	for (i = 0; i < priv->scanned; i++)
		__assign_bit(i, found, flags[i / IS31FL3743A_FAULTS_PER_REG] &
				       BIT(i % IS31FL3743A_FAULTS_PER_REG));

	return 0;
}

int is31fl3743a_scan_faults(struct issi_chip *chip, struct issi_faults *faults)
{
	static const u8 drive[] = { IS31FL3743A_DETECT_GCC, IS31FL3743A_DETECT_PULL };
	struct issi_shadow *shadow = &chip->shadow;
	struct is31fl3743a *priv = chip->priv;
	u8 values[IS31FL3743A_OUTPUTS] = { };
	unsigned int output;
	int ret;

	ret = issi_shadow_update(shadow, IS31FL3743A_REG_GCC, drive, sizeof(drive));
	if (ret)
		return ret;

	/* With the global current down, the scaling can go up and still keep the limit. */
	issi_for_each_owned(output, chip)
		values[output] = min(chip->current_setting[output] * (U8_MAX / drive[0]), U8_MAX);

	ret = issi_shadow_update(shadow, IS31FL3743A_REG_SCALING, values, priv->scanned);
	if (ret)
		return ret;

	issi_for_each_owned(output, chip)
		values[output] = U8_MAX;

	ret = issi_shadow_update(shadow, IS31FL3743A_REG_PWM, values, priv->scanned);
	if (ret)
		return ret;

	return is31fl3743a_detect(chip, IS31FL3743A_DETECT_OPEN, faults->open) ?:
	       is31fl3743a_detect(chip, IS31FL3743A_DETECT_SHORT, faults->shorted);
}

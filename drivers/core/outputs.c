// SPDX-License-Identifier: GPL-2.0-only
/* Who owns each output, and how much current it may carry */

#include <linux/export.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "core.h"

bool issi_output_dims(const struct issi_chip *chip, unsigned int output)
{
	u32 on_off = chip->info->on_off_outputs;

	return output >= BITS_PER_TYPE(on_off) || !(on_off & BIT(output));
}

/* Leaves *@microamp alone if @node has no limit. */
int issi_read_limit(struct issi_chip *chip, const struct fwnode_handle *node, u32 *microamp)
{
	int ret;

	ret = issi_read_u32(chip, node, "led-max-microamp", 1, U32_MAX, microamp);
	if (ret)
		return ret;

	if (*microamp && chip->info->current_scale.steps && !chip->rext_ohms)
		return issi_refuse(chip, node,
				   "led-max-microamp is %u, allowed: only with issi,rext-ohms",
				   *microamp);

	return 0;
}

static u32 issi_min_microamp(const struct issi_chip *chip, unsigned int output)
{
	const struct issi_current_scale *scale = &chip->info->current_scale;

	if (!scale->steps)
		return chip->info->ops->min_microamp(output);

	return DIV64_U64_ROUND_UP((u64)scale->microvolts * scale->min,
				  (u64)chip->rext_ohms * scale->steps);
}

/* Returns the highest setting of the chip's current scale that keeps a limit. */
static u8 issi_current_setting(const struct issi_chip *chip, u32 limit_microamp)
{
	const struct issi_current_scale *scale = &chip->info->current_scale;
	u64 microvolts = (u64)limit_microamp * chip->rext_ohms;

	if (!microvolts || microvolts >= scale->microvolts)
		return scale->max;

	return min_t(u64, div_u64(microvolts * scale->steps, scale->microvolts), scale->max);
}

/* Gives @output, which @property of @node names, its one owner. */
int issi_claim_output(struct issi_chip *chip, const struct fwnode_handle *node,
		      const char *property, u32 output, u32 limit_microamp)
{
	const struct issi_chip_info *info = chip->info;

	if (output < info->first_output || output > info->last_output)
		return issi_refuse(chip, node, "%s names output %u, allowed: %u to %u",
				   property, output, info->first_output, info->last_output);

	if (__test_and_set_bit(output, chip->owned))
		return issi_refuse(chip, node,
				   "%s names output %u, which is already used, allowed: one owner",
				   property, output);

	if (limit_microamp && limit_microamp < issi_min_microamp(chip, output))
		return issi_refuse(chip, node, "led-max-microamp is %u, allowed: at least %u",
				   limit_microamp, issi_min_microamp(chip, output));

	if (info->current_scale.steps)
		chip->current_setting[output] = issi_current_setting(chip, limit_microamp);
	else
		info->ops->set_limit(chip, output, limit_microamp);

	return 0;
}

/* Returns the highest setting that keeps every output's limit. */
unsigned int issi_common_current(const struct issi_chip *chip)
{
	unsigned int output, setting = chip->info->current_scale.max;

	issi_for_each_owned(output, chip)
		setting = min_t(unsigned int, setting, chip->current_setting[output]);

	return setting;
}
EXPORT_SYMBOL_GPL(issi_common_current);

/* Applies blanking and the global brightness to a setting of the global current. */
unsigned int issi_dimmed_current(const struct issi_chip *chip, unsigned int setting)
{
	if (chip->blank || !chip->global_brightness)
		return 0;

	return max(DIV_ROUND_CLOSEST(setting * chip->global_brightness, U8_MAX), 1U);
}
EXPORT_SYMBOL_GPL(issi_dimmed_current);

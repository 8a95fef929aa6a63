// SPDX-License-Identifier: GPL-2.0-only
/* What uses each output, and how much current it may carry */

#include <linux/export.h>
#include <linux/math64.h>

#include "core.h"

/* Leaves *@limit alone if @node has none. */
int issi_read_limit(struct issi_chip *chip, const struct fwnode_handle *node,
		    struct issi_limit *limit)
{
	u32 microamp = 0;
	int ret;

	ret = issi_read_u32(chip, node, "led-max-microamp", 1, U32_MAX, &microamp);
	if (ret || !microamp)
		return ret;

	if (chip->info->current_scale.steps && !chip->rext_ohms)
		return issi_refuse(chip, node,
				   "led-max-microamp is %u, allowed: only with issi,rext-ohms",
				   microamp);

	*limit = (struct issi_limit){ microamp, node };

	return 0;
}

/* Refuses a limit that is below the lowest current of an output. */
int issi_check_limit(struct issi_chip *chip, const struct issi_limit *limit, u32 min_microamp)
{
	if (!limit->microamp || limit->microamp >= min_microamp)
		return 0;

	return issi_refuse(chip, limit->node, "led-max-microamp is %u, allowed: at least %u",
			   limit->microamp, min_microamp);
}
EXPORT_SYMBOL_NS_GPL(issi_check_limit, ISSI_NS);

/* Finds the highest setting of the chip's current scale that keeps the limit. */
static int issi_claim_on_scale(struct issi_chip *chip, const struct issi_claim *claim)
{
	const struct issi_current_scale *scale = &chip->info->current_scale;
	u64 microvolts = (u64)claim->limit.microamp * chip->rext_ohms;
	u64 setting = scale->max;
	int ret;

	if (microvolts && microvolts < scale->microvolts) {
		ret = issi_check_limit(chip, &claim->limit,
				       DIV64_U64_ROUND_UP((u64)scale->microvolts * scale->min,
							  (u64)chip->rext_ohms * scale->steps));
		if (ret)
			return ret;

		setting = min(setting, div_u64(microvolts * scale->steps, scale->microvolts));
	}

	chip->current_setting[claim->output] = setting;

	return chip->info->max_level;
}

/* Gives an output to an LED or a pixel. Returns the highest level that it has, or an error. */
int issi_claim_output(struct issi_chip *chip, const struct issi_claim *claim)
{
	const struct issi_chip_info *info = chip->info;
	int ret;

	if (claim->output < info->first_output || claim->output > info->last_output)
		return issi_refuse(chip, claim->node, "%s names output %u, allowed: %u to %u",
				   claim->property, claim->output, info->first_output,
				   info->last_output);

	if (test_bit(claim->output, chip->owned))
		return issi_refuse(chip, claim->node,
				   "%s names output %u, which is already used, allowed: one use",
				   claim->property, claim->output);

	ret = info->ops->claim ? info->ops->claim(chip, claim) : 0;
	ret = ret ?: issi_claim_on_scale(chip, claim);
	__assign_bit(claim->output, chip->owned, ret > 0);

	return ret;
}

/* For a chip with one current, which also dims it: takes the highest that keeps every limit. */
void issi_use_common_current(struct issi_chip *chip)
{
	unsigned int output;

	chip->full_dimmer = chip->info->current_scale.max;
	for_each_set_bit(output, chip->owned, chip->outputs)
		chip->full_dimmer = min(chip->full_dimmer, chip->current_setting[output]);

	memset(chip->current_setting, chip->full_dimmer, chip->outputs);
}
EXPORT_SYMBOL_NS_GPL(issi_use_common_current, ISSI_NS);

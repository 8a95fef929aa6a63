// SPDX-License-Identifier: GPL-2.0-only
/* What uses each output, and how much current it may carry */

#include <linux/export.h>
#include <linux/math64.h>
#include <linux/minmax.h>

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

	if (claim->output < info->first_output || claim->output > info->last_output)
		return issi_refuse(chip, claim->node, "%s names output %u, allowed: %u to %u",
				   claim->property, claim->output, info->first_output,
				   info->last_output);

	if (__test_and_set_bit(claim->output, chip->owned))
		return issi_refuse(chip, claim->node,
				   "%s names output %u, which is already used, allowed: one use",
				   claim->property, claim->output);

	return info->ops->claim ? info->ops->claim(chip, claim) : issi_claim_on_scale(chip, claim);
}

/* Returns the highest setting that keeps every output's limit. */
unsigned int issi_common_current(const struct issi_chip *chip)
{
	unsigned int output, setting = chip->info->current_scale.max;

	for_each_set_bit(output, chip->owned, chip->outputs)
		setting = min_t(unsigned int, setting, chip->current_setting[output]);

	return setting;
}
EXPORT_SYMBOL_NS_GPL(issi_common_current, ISSI_NS);

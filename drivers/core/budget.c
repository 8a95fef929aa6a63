// SPDX-License-Identifier: GPL-2.0-only
/* A budget for the supply: an automatic ceiling on global_brightness */

#include <linux/export.h>
#include <linux/math64.h>

#include "core.h"

#define ISSI_BUDGET		"issi,max-total-microamp"
#define PICOAMP_PER_MICROAMP	1000000

/* Returns the average current at a @brightness: of the scene's peaks, or else of full white. */
static u32 issi_microamp(const struct issi_chip *chip, unsigned int brightness, bool white)
{
	const struct issi_chip_info *info = chip->info;
	const u8 *currents = white ? chip->current_setting : chip->scene.current_setting;
	unsigned int output, level, load = 0;
	u64 picoamp;

	for_each_set_bit(output, chip->owned, chip->outputs) {
		level = white ? info->max_level : chip->scene.peak[output];
		if (!info->has_global_dimming)
			level = issi_scale(level, brightness, U8_MAX);

		load += info->ops->load ? info->ops->load(chip, output, level) :
					  level * currents[output];
	}

	picoamp = load * chip->budget.load_picoamp;
	if (info->has_global_dimming)
		picoamp = div_u64(picoamp * issi_scale(chip->full_dimmer, brightness, U8_MAX),
				  chip->full_dimmer);

	return min_t(u64, DIV_ROUND_UP_ULL(picoamp, PICOAMP_PER_MICROAMP), INT_MAX);
}

/* Returns the highest brightness up to @highest that keeps the budget; 1 always does. */
unsigned int issi_budget_ceiling(const struct issi_chip *chip, unsigned int highest, bool white)
{
	unsigned int middle, lowest = 1;

	if (!chip->budget.microamp || issi_microamp(chip, highest, white) <= chip->budget.microamp)
		return highest;

	while (highest - lowest > 1) {
		middle = (lowest + highest) / 2;
		if (issi_microamp(chip, middle, white) <= chip->budget.microamp)
			lowest = middle;
		else
			highest = middle;
	}

	return lowest;
}
EXPORT_SYMBOL_NS_GPL(issi_budget_ceiling, ISSI_NS);

static bool issi_next_picture(struct issi_chip *chip, unsigned int nth)
{
	const struct issi_layer *layer;

	issi_for_each_layer(layer) {
		if (layer->next_picture && layer->next_picture(chip, nth))
			return true;
	}

	return false;
}

/* Settles the brightness of a scene that is otherwise composed. */
void issi_budget_dim(struct issi_chip *chip)
{
	unsigned int nth = 0, brightness = chip->settings[ISSI_GLOBAL_BRIGHTNESS];
	struct issi_scene *scene = &chip->scene;

	do
		brightness = issi_budget_ceiling(chip, brightness, false);
	while (chip->budget.microamp && issi_next_picture(chip, nth++));

	if (brightness != scene->brightness && !chip->info->has_global_dimming)
		issi_scene_restage(chip);

	scene->brightness = brightness;
	scene->brightness_meanwhile = brightness;

	/* A bootloader may have left any picture, and so may updates that were cut short. */
	if ((scene->inherited || chip->updates.failures) &&
	    !bitmap_empty(scene->changed, chip->outputs))
		scene->brightness_meanwhile = issi_budget_ceiling(chip, brightness, true);
}

/* Returns what the last scene draws. */
int issi_budget_total(struct issi_chip *chip)
{
	unsigned int nth = 0;
	u32 total = 0;

	do
		total = max(total, issi_microamp(chip, chip->scene.brightness, false));
	while (issi_next_picture(chip, nth++));

	return chip->scene.blank ? 0 : total;
}

static u32 issi_least_budget(const struct issi_chip *chip)
{
	return max(issi_microamp(chip, 1, true), 1U);
}

int issi_budget_set(struct issi_chip *chip, size_t which, int microamp)
{
	u32 least = issi_least_budget(chip), most = chip->budget.most ?: INT_MAX;

	if (microamp ? microamp < least || microamp > most : chip->budget.most) {
		dev_warn_ratelimited(chip->dev, "max_total_microamp is %d, allowed: %s%u to %u\n",
				     microamp, chip->budget.most ? "" : "0, or ", least, most);
		return -EINVAL;
	}

	if (microamp && chip->budget.by_sound)
		return -EBUSY;

	chip->budget.microamp = microamp;

	return 0;
}

/* For a change of mode that the chip's load() already knows of. @by_sound: that sets a current. */
int issi_budget_admit(struct issi_chip *chip, bool by_sound)
{
	if (chip->budget.microamp && (by_sound || issi_least_budget(chip) > chip->budget.microamp))
		return -EPERM;

	chip->budget.by_sound = by_sound;

	return 0;
}
EXPORT_SYMBOL_NS_GPL(issi_budget_admit, ISSI_NS);

/* Call once the chip has settled its currents. */
int issi_budget_parse(struct issi_chip *chip)
{
	const struct issi_current_scale *scale = &chip->info->current_scale;
	const struct fwnode_handle *node = dev_fwnode(chip->dev);
	u64 dividend = scale->microvolts ?: scale->step_microamp;
	u64 divisor = chip->info->max_level;
	struct issi_budget *budget = &chip->budget;
	int ret;

	if (scale->steps)
		divisor *= (u64)chip->rext_ohms * scale->steps;
	if (divisor)
		budget->load_picoamp = DIV64_U64_ROUND_UP(dividend * chip->duty_ppm, divisor);

	ret = issi_read_u32(chip, node, ISSI_BUDGET, 1, INT_MAX, &budget->most);
	if (ret || !budget->most)
		return ret;

	if (!budget->load_picoamp)
		return issi_refuse(chip, node, "%s is %u, allowed: only with issi,rext-ohms",
				   ISSI_BUDGET, budget->most);
	if (budget->most < issi_least_budget(chip))
		return issi_refuse(chip, node, "%s is %u, allowed: at least %u", ISSI_BUDGET,
				   budget->most, issi_least_budget(chip));

	budget->microamp = budget->most;

	return 0;
}

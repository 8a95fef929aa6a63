// SPDX-License-Identifier: GPL-2.0-only
/* The scaling matrices: reset and light */

#include <linux/delay.h>
#include <linux/export.h>

#include "matrix.h"

#define SCALING_RESET_KEY	0xae

/* The datasheets give no time for a reset. */
#define SCALING_RESET_US	10000

static int scaling_check_id(struct issi_chip *chip)
{
	const struct scaling_matrix_layout *layout = scaling_layout(chip);
	struct scaling_matrix *priv = chip->priv;
	unsigned int id;
	int ret;

	ret = issi_shadow_read(&chip->shadow, SCALING_REG_ID, 1);
	if (ret)
		return ret;

	/*
	 * The ID is "the address", which behind a translator is not the device's.
	 * Not every datasheet says whether it comes with its R/W bit.
	 */
	id = issi_shadow_value(&chip->shadow, SCALING_REG_ID);
	if (id >= 2 * layout->first_address && !(id & 1))
		id /= 2;
	priv->foreign = id < layout->first_address || id >= layout->first_address + layout->addresses;

	return priv->foreign ? -ENODEV : 0;
}

static int scaling_reset(struct issi_chip *chip)
{
	unsigned int reset = scaling_function(chip, scaling_layout(chip)->reset_reg);
	struct scaling_matrix *priv = chip->priv;
	int ret;

	ret = chip->info->spi ? 0 : scaling_check_id(chip);
	if (!ret)
		ret = issi_shadow_force(&chip->shadow, reset, SCALING_RESET_KEY);
	if (ret)
		return ret;

	fsleep(SCALING_RESET_US);
	priv->scaled = false;
	issi_shadow_assume_zero(&chip->shadow);
	issi_shadow_forget(&chip->shadow, scaling_function(chip, SCALING_REG_PULL));

	return 0;
}

int scaling_set_running(struct issi_chip *chip, bool running)
{
	const struct scaling_matrix *priv = chip->priv;

	if (priv->foreign)
		return 0;

	return issi_shadow_set(&chip->shadow, scaling_function(chip, SCALING_REG_CONFIG),
			       priv->config | (running ? SCALING_RUN : 0));
}

static int scaling_flush_page(struct issi_chip *chip, unsigned int page)
{
	const struct scaling_matrix_layout *layout = scaling_layout(chip);
	const struct scaling_matrix *priv = chip->priv;

	return issi_shadow_flush(&chip->shadow, ISSI_REG(page, layout->first_reg),
				 priv->used_regs[page % layout->pwm_pages]);
}

/* Sends the PWM pages, and then the scaling pages. */
int scaling_flush_outputs(struct issi_chip *chip)
{
	unsigned int page, pwm_pages = scaling_layout(chip)->pwm_pages;
	int ret = 0;

	/* Of two PWM pages, beginning with the one that is selected saves a select. */
	if (pwm_pages > 1 && issi_shadow_is_on_page(&chip->shadow, 1))
		ret = scaling_flush_page(chip, 1);

	for (page = 0; !ret && page < 2 * pwm_pages; page++)
		ret = scaling_flush_page(chip, page);

	return ret;
}

static int scaling_draw(struct issi_chip *chip)
{
	struct scaling_matrix *priv = chip->priv;
	u8 drive[] = { issi_dimmed(chip, U8_MAX), priv->pull };
	struct issi_shadow *shadow = &chip->shadow;
	unsigned int output;
	int ret;

	for_each_set_bit(output, chip->scene.changed, chip->outputs)
		issi_shadow_stage(shadow, priv->pwm_regs[output], chip->scene.level[output]);

	if (!priv->scaled) {
		for_each_set_bit(output, chip->owned, chip->outputs)
			issi_shadow_stage(shadow, scaling_reg(chip, output),
					  chip->current_setting[output]);
		priv->scaled = true;
	}

	/* The scaling before the global current: a fault scan leaves that high and this low. */
	ret = scaling_flush_outputs(chip) ?:
	      issi_shadow_update(shadow, scaling_function(chip, SCALING_REG_GCC), drive,
				 sizeof(drive));
	if (!ret && scaling_layout(chip)->has_extras)
		ret = issi_shadow_update(shadow, scaling_function(chip, SCALING_REG_EXTRAS),
					 priv->extras, sizeof(priv->extras));
	if (!ret && scaling_variant(chip)->frequencies_hz)
		ret = issi_shadow_set(shadow, scaling_function(chip, SCALING_REG_FREQUENCY),
				      priv->frequency);

	return ret;
}

const struct issi_chip_ops scaling_matrix_ops = {
	.configure = scaling_configure,
	.reset = scaling_reset,
	.draw = scaling_draw,
	.set_running = scaling_set_running,
	.scan_faults = issi_controls_ptr(scaling_scan_faults),
};
EXPORT_SYMBOL_NS_GPL(scaling_matrix_ops, ISSI_NS);

const struct attribute_group *scaling_matrix_groups[] = {
	issi_controls_ptr(&issi_control_group),
	issi_controls_ptr(&issi_faults_group),
	NULL
};
EXPORT_SYMBOL_NS_GPL(scaling_matrix_groups, ISSI_NS);

MODULE_DESCRIPTION("Code shared by the ISSI LED matrix drivers with a current for each LED");
MODULE_IMPORT_NS(ISSI_NS);
MODULE_LICENSE("GPL");

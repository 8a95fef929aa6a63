// SPDX-License-Identifier: GPL-2.0-only
/* The scaling matrices: reset and light */

#include <linux/bitfield.h>
#include <linux/delay.h>
#include <linux/export.h>

#include "matrix.h"

#define SCALING_RESET_KEY	0xae

/* The datasheets give no time for a reset. */
#define SCALING_RESET_US	10000

static int scaling_identify(struct issi_chip *chip)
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
	priv->foreign = id - layout->first_address >= layout->addresses;

	return priv->foreign ? -ENODEV : 0;
}

static int scaling_reset(struct issi_chip *chip)
{
	unsigned int reset = scaling_function(chip, scaling_layout(chip)->reset_reg);
	int ret;

	ret = issi_shadow_force(&chip->shadow, reset, SCALING_RESET_KEY);
	if (ret)
		return ret;

	fsleep(SCALING_RESET_US);
	issi_shadow_assume_zero(&chip->shadow);
	issi_shadow_forget(&chip->shadow, scaling_function(chip, SCALING_REG_PULL));

	return 0;
}

static int scaling_read_level(struct issi_chip *chip, unsigned int output)
{
	const struct scaling_matrix_layout *layout = scaling_layout(chip);
	const struct scaling_matrix *priv = chip->priv;
	const unsigned int regs[] = {
		scaling_function(chip, SCALING_REG_CONFIG), scaling_function(chip, SCALING_REG_GCC),
		scaling_reg(chip, output), priv->pwm_regs[output],
	};
	unsigned int i, left_out;
	u8 values[ARRAY_SIZE(regs)];
	int ret;

	for (i = 0; i < ARRAY_SIZE(regs); i++) {
		ret = issi_shadow_learn(&chip->shadow, regs[i]);
		values[i] = issi_shadow_value(&chip->shadow, regs[i]);
		if (ret || !values[i])
			return ret;
	}

	left_out = FIELD_GET(SCALING_SWS, values[0]);
	if (left_out < layout->lines && output / layout->sinks >= layout->lines - left_out)
		return 0;

	return values[0] & SCALING_RUN ? values[ARRAY_SIZE(regs) - 1] : 0;
}

/* Sends the scaling; @meanwhile, only as far as that lowers it. */
static int scaling_draw_currents(struct issi_chip *chip, bool meanwhile)
{
	const struct issi_scene *scene = &chip->scene;
	unsigned int output;

	for_each_set_bit(output, chip->owned, scene->rescaled ? chip->outputs : 0) {
		u8 setting = scene->current_setting[output];
		unsigned int reg = scaling_reg(chip, output);

		/* A bootloader may have darkened an output by its scaling alone. */
		if (meanwhile && scene->inherited && !scene->level[output])
			setting = 0;

		issi_shadow_stage(&chip->shadow, reg,
				  meanwhile ? issi_lower_current(chip, reg, setting) : setting);
	}

	return scaling_flush(chip, SCALING_CURRENTS);
}

static int scaling_draw(struct issi_chip *chip)
{
	unsigned int output, gcc = scaling_function(chip, SCALING_REG_GCC);
	const struct scaling_matrix *priv = chip->priv;
	u8 drive[] = { issi_dimmer_meanwhile(chip, gcc), priv->pull };
	struct issi_shadow *shadow = &chip->shadow;
	int ret;

	for_each_set_bit(output, chip->scene.changed, chip->outputs)
		issi_shadow_stage(shadow, priv->pwm_regs[output], chip->scene.level[output]);

	/* The scaling first, since that alone keeps the limits */
	ret = scaling_draw_currents(chip, true) ?:
	      issi_shadow_update(shadow, gcc, drive, sizeof(drive));
	if (!ret)
		ret = scaling_flush(chip, SCALING_PWM) ?: scaling_draw_currents(chip, false);
	if (!ret)
		ret = issi_shadow_set(shadow, gcc, issi_dimmer(chip));
	if (!ret && scaling_layout(chip)->has_extras)
		ret = issi_shadow_update(shadow, scaling_function(chip, SCALING_REG_EXTRAS),
					 priv->extras, sizeof(priv->extras));
	if (!ret && scaling_variant(chip)->frequencies_hz)
		ret = issi_shadow_set(shadow, scaling_function(chip, SCALING_REG_FREQUENCY),
				      priv->frequency);

	/* Nothing here reads the status, so an interrupt from before would hold INTB low. */
	if (!ret && chip->scene.inherited && scaling_layout(chip)->has_intb)
		ret = issi_shadow_set(shadow, SCALING_REG_IRQ_MASK, 0);

	return ret;
}

#define SCALING_OPS							\
	.claim = scaling_claim,						\
	.configure = scaling_configure,					\
	.reset = scaling_reset,						\
	.draw = scaling_draw,						\
	.set_running = scaling_set_running,				\
	.scan_faults = issi_controls_ptr(scaling_scan_faults)

const struct issi_chip_ops scaling_matrix_i2c_ops = {
	SCALING_OPS,
	.identify = scaling_identify,
	.read_level = scaling_read_level,
};
EXPORT_SYMBOL_NS_GPL(scaling_matrix_i2c_ops, ISSI_NS);

/* MISO need not be wired, so only a fault scan reads. */
const struct issi_chip_ops scaling_matrix_spi_ops = { SCALING_OPS };
EXPORT_SYMBOL_NS_GPL(scaling_matrix_spi_ops, ISSI_NS);

const struct attribute_group *scaling_matrix_groups[] = {
	issi_controls_ptr(&issi_control_group),
	issi_controls_ptr(&issi_faults_group),
	NULL
};
EXPORT_SYMBOL_NS_GPL(scaling_matrix_groups, ISSI_NS);

MODULE_DESCRIPTION("Code shared by the ISSI LED matrix drivers with a current for each LED");
MODULE_IMPORT_NS(ISSI_NS);
MODULE_LICENSE("GPL");

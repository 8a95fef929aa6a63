// SPDX-License-Identifier: GPL-2.0-only
/* The breathing matrices: set-up and steady light */

#include <linux/bitfield.h>
#include <linux/export.h>

#include "../breath-codes.h"
#include "matrix.h"

/* The chip's own default, no resistor, makes dark LEDs glow. */
static const struct issi_choices breathing_usual_pulls_ohms =
	ISSI_CHOICES(32000, 0, 500, 1000, 2000, 4000, 8000, 16000, 32000);

static const struct breathing_matrix_clock breathing_usual_clock = {
	.step_ms = BREATHING_USUAL_STEP_MS,
};

static const u8 breathing_sync_codes[] = { [ISSI_SYNC_LEADER] = 1, [ISSI_SYNC_FOLLOWER] = 2 };

static const struct issi_choices *breathing_pulls(struct issi_chip *chip, const char *always_on)
{
	const struct issi_choices *pulls = breathing_variant(chip)->pulls_ohms;

	return pulls ? &pulls[issi_has_property(chip, always_on)] : &breathing_usual_pulls_ohms;
}

static int breathing_configure(struct issi_chip *chip)
{
	const struct breathing_matrix_variant *variant = breathing_variant(chip);
	struct breathing_matrix *priv = chip->priv;
	const struct issi_field fields[] = {
		{ "issi,pwm-frequency-hz", variant->frequencies_hz,
		  &priv->config, BREATHING_FREQUENCY },
		{ "issi,sw-pull-ohms", breathing_pulls(chip, "issi,sw-pull-always-on"),
		  &priv->pulls[0], U8_MAX },
		{ "issi,cs-pull-ohms", breathing_pulls(chip, "issi,cs-pull-always-on"),
		  &priv->pulls[1], U8_MAX },
	};
	int i, ret = issi_read_fields(chip, fields, ARRAY_SIZE(fields));

	priv->clock = variant->clocks ?: &breathing_usual_clock;
	priv->clock += FIELD_GET(BREATHING_FREQUENCY, priv->config);
	priv->dots = breathing_dot(chip, chip->info->last_output, variant->dots - 1) + 1;
	priv->config |= FIELD_PREP(BREATHING_SYNC, breathing_sync_codes[chip->sync_role]);
	issi_use_common_current(chip);

	/* Engines that no LED follows run too. */
	for (i = 0; priv->clock->needs_pause && i < BREATHING_MATRIX_ENGINES; i++)
		priv->programs[i][1] = FIELD_PREP(ISSI_BREATH_PAUSE, 1);

	return ret;
}

static int breathing_reset(struct issi_chip *chip)
{
	int ret;

	/* It is reading this register that resets the chip. */
	ret = issi_shadow_read(&chip->shadow, BREATHING_REG_RESET, 1);
	if (ret)
		return ret;

	issi_shadow_assume_zero(&chip->shadow);

	return 0;
}

/* Several dots share the level, which gives finer steps than one has. */
static void breathing_stage_output(struct issi_chip *chip, unsigned int output)
{
	unsigned int dot, dots = breathing_variant(chip)->dots;
	struct issi_shadow *shadow = &chip->shadow;
	unsigned int sum = DIV_ROUND_CLOSEST(chip->scene.level[output] * dots * U8_MAX,
					     chip->info->max_level);

	for (dot = 0; dot < dots; dot++) {
		unsigned int position = breathing_dot(chip, output, dot);
		unsigned int on = BREATHING_REG_ON + position / BITS_PER_BYTE;

		issi_shadow_stage(shadow, on,
				  issi_shadow_value(shadow, on) | BIT(position % BITS_PER_BYTE));
		issi_shadow_stage(shadow, BREATHING_REG_PWM + position,
				  (sum + dots - 1 - dot) / dots);
	}
}

static int breathing_draw(struct issi_chip *chip)
{
	const struct breathing_matrix *priv = chip->priv;
	struct issi_shadow *shadow = &chip->shadow;
	unsigned int output;
	int ret;

	for_each_set_bit(output, chip->scene.changed, chip->outputs)
		breathing_stage_output(chip, output);

	ret = issi_shadow_set(shadow, BREATHING_REG_GCC,
			      issi_dimmer_meanwhile(chip, BREATHING_REG_GCC)) ?:
	      issi_shadow_flush(shadow, BREATHING_REG_PWM, priv->dots);
	if (ret)
		return ret;

	ret = issi_shadow_update(shadow, BREATHING_REG_PULLS, priv->pulls, sizeof(priv->pulls)) ?:
	      breathing_draw_breaths(chip);
	if (ret)
		return ret;

	/* An output is switched on only once it has its level and its engine. */
	return issi_shadow_flush(shadow, BREATHING_REG_ON, BREATHING_MATRIX_DOTS / BITS_PER_BYTE) ?:
	       issi_shadow_set(shadow, BREATHING_REG_GCC, issi_dimmer(chip));
}

static int breathing_read_status(struct issi_chip *chip)
{
	struct issi_shadow *shadow = &chip->shadow;

	return issi_shadow_read(shadow, BREATHING_REG_STATUS, 1) ?:
	       (int)FIELD_GET(BREATHING_FINISHED, issi_shadow_value(shadow, BREATHING_REG_STATUS));
}

const struct issi_chip_ops breathing_matrix_ops = {
	.configure = breathing_configure,
	.reset = breathing_reset,
	.draw = breathing_draw,
	.set_running = breathing_set_running,
	.read_status = breathing_read_status,
	.scan_faults = issi_controls_ptr(breathing_scan_faults),
};
EXPORT_SYMBOL_NS_GPL(breathing_matrix_ops, ISSI_NS);

const struct attribute_group *breathing_matrix_groups[] = {
	issi_controls_ptr(&issi_control_group),
	issi_controls_ptr(&issi_faults_group),
	NULL
};
EXPORT_SYMBOL_NS_GPL(breathing_matrix_groups, ISSI_NS);

MODULE_DESCRIPTION("Code shared by the ISSI LED matrix drivers with breathing engines");
MODULE_IMPORT_NS(ISSI_NS);
MODULE_LICENSE("GPL");

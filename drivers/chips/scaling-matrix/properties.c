// SPDX-License-Identifier: GPL-2.0-only
/*
 * The scaling matrices: from device tree properties to register values. A
 * property that a member does not list reads as absent.
 */

#include <linux/bitfield.h>
#include <linux/property.h>

#include "matrix.h"

static const struct issi_choices scaling_rolloffs_celsius = ISSI_CHOICES(140, 140, 120, 100, 90);
static const struct issi_choices scaling_rolloffs_percent = ISSI_CHOICES(100, 100, 75, 55, 30);
static const struct issi_choices scaling_spreads_percent = ISSI_CHOICES(5, 5, 15, 24, 34);
static const struct issi_choices scaling_spreads_us = ISSI_CHOICES(1980, 1980, 1200, 820, 660);

static const u8 scaling_sync_codes[] = { [ISSI_SYNC_LEADER] = 3, [ISSI_SYNC_FOLLOWER] = 2 };

int scaling_claim(struct issi_chip *chip, const struct issi_claim *claim)
{
	const struct scaling_matrix_layout *layout = scaling_layout(chip);
	u32 lines = layout->lines, needed = claim->output / layout->sinks + 1;

	device_property_read_u32(chip->dev, "issi,scan-lines", &lines);
	if (max(lines, 1U) >= needed)
		return 0;

	return issi_refuse(chip, dev_fwnode(chip->dev),
			   "issi,scan-lines is %u, allowed: %u to %u, as output %u is used",
			   lines, needed, layout->lines, claim->output);
}

static int scaling_configure_scan(struct issi_chip *chip)
{
	const struct scaling_matrix_layout *layout = scaling_layout(chip);
	unsigned int last = find_last_bit(chip->owned, chip->outputs);
	unsigned int needed = last < chip->outputs ? last / layout->sinks + 1 : 1;
	struct issi_choices lines = layout->scan_lines;
	struct scaling_matrix *priv = chip->priv;
	int code;

	/* Multiplexing lines that are not connected makes boards hum. */
	lines.fallback = max(needed, 2U);
	code = issi_read_choice(chip, "issi,scan-lines", &lines);
	if (code < 0)
		return code;

	/* Without multiplexing, the first line's registers drive the sinks. */
	priv->lines = max(lines.values[code], 1U);
	if (priv->lines > 1)
		chip->duty_ppm = DIV_ROUND_UP_ULL((u64)chip->duty_ppm * layout->lit_ppm,
						  priv->lines * 1000000);

	chip->full_dimmer = U8_MAX;
	priv->config = FIELD_PREP(SCALING_SWS, code);
	if (scaling_variant(chip)->always_high_logic ||
	    issi_has_property(chip, "issi,high-logic-levels"))
		priv->config |= SCALING_HIGH_LOGIC;

	return 0;
}

static int scaling_map_outputs(struct issi_chip *chip)
{
	const struct scaling_matrix_layout *layout = scaling_layout(chip);
	unsigned int early = layout->early_sinks, late = layout->sinks - early;
	struct scaling_matrix *priv = chip->priv;
	unsigned int output;

	priv->pwm_regs = devm_kcalloc(chip->dev, chip->outputs, sizeof(*priv->pwm_regs),
				      GFP_KERNEL);
	if (!priv->pwm_regs)
		return -ENOMEM;

	for (output = 0; output < priv->lines * layout->sinks; output++) {
		unsigned int line = output / layout->sinks, sink = output % layout->sinks;
		unsigned int index = sink < early ? line * early + sink :
				     layout->lines * early + line * late + sink - early;
		unsigned int page = index / layout->page_regs, place = index % layout->page_regs;

		priv->pwm_regs[output] = ISSI_REG(page, layout->first_reg + place);
		priv->used_regs[page] = max(priv->used_regs[page], place + 1);
	}

	return 0;
}

int scaling_configure(struct issi_chip *chip)
{
	static const char percent[] = "issi,spread-spectrum-percent";
	static const char period[] = "issi,spread-spectrum-period-us";
	const struct issi_choices *pulls = scaling_layout(chip)->pulls_ohms;
	struct scaling_matrix *priv = chip->priv;
	const struct issi_field fields[] = {
		{ "issi,sw-pull-ohms", &pulls[issi_has_property(chip, "issi,sw-pull-always-on")],
		  &priv->pull, SCALING_SW_PULL },
		{ "issi,cs-pull-ohms", &pulls[issi_has_property(chip, "issi,cs-pull-always-on")],
		  &priv->pull, SCALING_CS_PULL },
		{ "issi,thermal-rolloff-celsius", &scaling_rolloffs_celsius,
		  &priv->extras[0], SCALING_ROLLOFF_START },
		{ "issi,thermal-rolloff-percent", &scaling_rolloffs_percent,
		  &priv->extras[0], SCALING_ROLLOFF_CURRENT },
		{ percent, &scaling_spreads_percent, &priv->extras[1], SCALING_SPREAD_RANGE },
		{ period, &scaling_spreads_us, &priv->extras[1], SCALING_SPREAD_PERIOD },
		{ "issi,pwm-frequency-hz", scaling_variant(chip)->frequencies_hz,
		  &priv->frequency, U8_MAX },
	};
	int period_code, ret;

	ret = scaling_configure_scan(chip) ?: scaling_map_outputs(chip);
	ret = ret ?: issi_read_fields(chip, fields, ARRAY_SIZE(fields));
	if (ret)
		return ret;

	if (issi_has_property(chip, "issi,phase-delay"))
		priv->pull |= SCALING_PHASE_DELAY;

	priv->extras[1] |= FIELD_PREP(SCALING_SYNC, scaling_sync_codes[chip->sync_role]);
	period_code = FIELD_GET(SCALING_SPREAD_PERIOD, priv->extras[1]);
	if (issi_has_property(chip, percent))
		priv->extras[1] |= SCALING_SPREAD;
	else if (issi_has_property(chip, period))
		return issi_refuse(chip, dev_fwnode(chip->dev), "%s is %u, allowed: only with %s",
				   period, scaling_spreads_us.values[period_code], percent);

	return 0;
}

// SPDX-License-Identifier: GPL-2.0-only
/* IS31FL3743A: from its device tree properties to register values */

#include <linux/bitfield.h>
#include <linux/minmax.h>
#include <linux/property.h>

#include "is31fl3743a.h"

/* Each in the order of the chip's codes */
static const u32 is31fl3743a_pulls_ohms[] = { 0, 500, 1000, 2000 };
static const u32 is31fl3743a_always_pulls_ohms[] = { 1000, 2000, 4000, 8000 };
static const u32 is31fl3743a_rolloffs_celsius[] = { 140, 120, 100, 90 };
static const u32 is31fl3743a_rolloffs_percent[] = { 100, 75, 55, 30 };
static const u32 is31fl3743a_spreads_percent[] = { 5, 15, 24, 34 };
static const u32 is31fl3743a_spreads_us[] = { 1980, 1200, 820, 660 };

static const u8 is31fl3743a_sync_codes[] = { [ISSI_SYNC_LEADER] = 3, [ISSI_SYNC_FOLLOWER] = 2 };

/* Reads one of the four choices of a two-bit field; the first is the default. */
static int is31fl3743a_read_field(struct issi_chip *chip, const char *property, const u32 *choices)
{
	return issi_read_choice(chip, property, choices, 4, choices[0]);
}

static int is31fl3743a_read_pull(struct issi_chip *chip, const char *ohms, const char *always_on)
{
	bool always = device_property_read_bool(chip->dev, always_on);
	int code;

	code = issi_read_choice(chip, ohms,
				always ? is31fl3743a_always_pulls_ohms : is31fl3743a_pulls_ohms,
				ARRAY_SIZE(is31fl3743a_pulls_ohms), 2000);

	return code >= 0 && always ? code | IS31FL3743A_PULL_ALWAYS : code;
}

static int is31fl3743a_configure_pulls(struct issi_chip *chip)
{
	struct is31fl3743a *priv = chip->priv;
	int sw, cs;

	sw = is31fl3743a_read_pull(chip, "issi,sw-pull-ohms", "issi,sw-pull-always-on");
	if (sw < 0)
		return sw;

	cs = is31fl3743a_read_pull(chip, "issi,cs-pull-ohms", "issi,cs-pull-always-on");
	if (cs < 0)
		return cs;

	priv->pull = FIELD_PREP(IS31FL3743A_SW_PULL, sw) | FIELD_PREP(IS31FL3743A_CS_PULL, cs);
	if (device_property_read_bool(chip->dev, "issi,phase-delay"))
		priv->pull |= IS31FL3743A_PHASE_DELAY;

	return 0;
}

static int is31fl3743a_configure_scan(struct issi_chip *chip)
{
	static const u32 choices[] = { 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 0 };
	unsigned int used = find_last_bit(chip->owned, IS31FL3743A_OUTPUTS) + 1;
	struct is31fl3743a *priv = chip->priv;
	unsigned int needed;
	int code;

	/* Scanning lines that are not connected makes boards hum. */
	needed = used > IS31FL3743A_OUTPUTS ? 1 : DIV_ROUND_UP(used, IS31FL3743A_SINKS);
	code = issi_read_choice(chip, "issi,scan-lines", choices, ARRAY_SIZE(choices),
				max(needed, 2U));
	if (code < 0)
		return code;

	if (max(choices[code], 1U) < needed)
		return issi_refuse(chip, dev_fwnode(chip->dev),
				   "issi,scan-lines is %u, allowed: %u to %u, as output %u is used",
				   choices[code], needed, IS31FL3743A_LINES, used - 1);

	priv->scanned = max(choices[code], 1U) * IS31FL3743A_SINKS;
	priv->config = FIELD_PREP(IS31FL3743A_SWS, code);
	if (device_property_read_bool(chip->dev, "issi,high-logic-levels"))
		priv->config |= IS31FL3743A_HIGH_LOGIC;

	return 0;
}

static int is31fl3743a_configure_thermal(struct issi_chip *chip)
{
	struct is31fl3743a *priv = chip->priv;
	int start, percent;

	start = is31fl3743a_read_field(chip, "issi,thermal-rolloff-celsius",
				       is31fl3743a_rolloffs_celsius);
	if (start < 0)
		return start;

	percent = is31fl3743a_read_field(chip, "issi,thermal-rolloff-percent",
					 is31fl3743a_rolloffs_percent);
	if (percent < 0)
		return percent;

	priv->thermal = FIELD_PREP(IS31FL3743A_ROLLOFF_START, start) |
			FIELD_PREP(IS31FL3743A_ROLLOFF_CURRENT, percent);

	return 0;
}

static int is31fl3743a_configure_clock(struct issi_chip *chip)
{
	static const char percent_name[] = "issi,spread-spectrum-percent";
	static const char period_name[] = "issi,spread-spectrum-period-us";
	struct is31fl3743a *priv = chip->priv;
	int range, period;

	range = is31fl3743a_read_field(chip, percent_name, is31fl3743a_spreads_percent);
	if (range < 0)
		return range;

	period = is31fl3743a_read_field(chip, period_name, is31fl3743a_spreads_us);
	if (period < 0)
		return period;

	priv->clock = FIELD_PREP(IS31FL3743A_SYNC, is31fl3743a_sync_codes[chip->sync_role]) |
		      FIELD_PREP(IS31FL3743A_SPREAD_RANGE, range) |
		      FIELD_PREP(IS31FL3743A_SPREAD_PERIOD, period);

	if (device_property_present(chip->dev, percent_name))
		priv->clock |= IS31FL3743A_SPREAD;
	else if (device_property_present(chip->dev, period_name))
		return issi_refuse(chip, dev_fwnode(chip->dev), "%s is %u, allowed: only with %s",
				   period_name, is31fl3743a_spreads_us[period], percent_name);

	return 0;
}

int is31fl3743a_configure(struct issi_chip *chip)
{
	return is31fl3743a_configure_scan(chip) ?: is31fl3743a_configure_pulls(chip) ?:
	       is31fl3743a_configure_thermal(chip) ?: is31fl3743a_configure_clock(chip);
}

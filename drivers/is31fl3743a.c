// SPDX-License-Identifier: GPL-2.0-only
/* IS31FL3743A: an 18 x 11 matrix, each LED with its own current */

#include <linux/bitfield.h>
#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/minmax.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>

#include "core/chip.h"
#include "core/sysfs.h"

#define IS31FL3743A_SINKS		18
#define IS31FL3743A_LINES		11
#define IS31FL3743A_OUTPUTS		(IS31FL3743A_SINKS * IS31FL3743A_LINES)

#define IS31FL3743A_REG_ID		0xfc
#define IS31FL3743A_REG_PWM		ISSI_REG(0, 0x01)
#define IS31FL3743A_REG_SCALING		ISSI_REG(1, 0x01)
#define IS31FL3743A_REG_CONFIG		ISSI_REG(2, 0x00)
#define  IS31FL3743A_SWS		GENMASK(7, 4)
#define  IS31FL3743A_HIGH_LOGIC		BIT(3)
#define  IS31FL3743A_DETECT_SHORT	BIT(2)
#define  IS31FL3743A_DETECT_OPEN	BIT(1)
#define  IS31FL3743A_RUN		BIT(0)
#define IS31FL3743A_REG_GCC		ISSI_REG(2, 0x01)
#define IS31FL3743A_REG_PULL		ISSI_REG(2, 0x02)
#define  IS31FL3743A_PHASE_DELAY	BIT(7)
#define  IS31FL3743A_SW_PULL		GENMASK(6, 4)
#define  IS31FL3743A_CS_PULL		GENMASK(2, 0)
#define  IS31FL3743A_PULL_ALWAYS	BIT(2)
#define IS31FL3743A_REG_FAULTS		ISSI_REG(2, 0x03)
#define  IS31FL3743A_FAULTS_PER_REG	6
#define IS31FL3743A_REG_THERMAL		ISSI_REG(2, 0x24)
#define  IS31FL3743A_ROLLOFF_START	GENMASK(3, 2)
#define  IS31FL3743A_ROLLOFF_CURRENT	GENMASK(1, 0)
#define IS31FL3743A_REG_CLOCK		ISSI_REG(2, 0x25)
#define  IS31FL3743A_SYNC		GENMASK(7, 6)
#define  IS31FL3743A_SPREAD		BIT(4)
#define  IS31FL3743A_SPREAD_RANGE	GENMASK(3, 2)
#define  IS31FL3743A_SPREAD_PERIOD	GENMASK(1, 0)
#define IS31FL3743A_REG_RESET		ISSI_REG(2, 0x2f)
#define  IS31FL3743A_RESET_KEY		0xae

/* The datasheet gives no time for a reset. */
#define IS31FL3743A_RESET_US		10000

/* What the datasheet asks for during open and short detection */
#define IS31FL3743A_DETECT_GCC		0x0f
#define IS31FL3743A_DETECT_PULL		0x30
#define IS31FL3743A_DETECT_US		1000

/**
 * struct is31fl3743a - the registers that the device tree settles
 * @scanned: the outputs on the lines that are scanned
 * @foreign: the chip at this address is of another kind
 * @config: the configuration register, less its run and detect bits
 * @pull: the de-ghost resistors and the phase delay
 * @thermal: the thermal roll-off
 * @clock: synchronisation and spread spectrum
 */
struct is31fl3743a {
	unsigned int scanned;
	bool foreign;
	u8 config;
	u8 pull;
	u8 thermal;
	u8 clock;
};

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

static int is31fl3743a_configure(struct issi_chip *chip)
{
	return is31fl3743a_configure_scan(chip) ?: is31fl3743a_configure_pulls(chip) ?:
	       is31fl3743a_configure_thermal(chip) ?: is31fl3743a_configure_clock(chip);
}

static int is31fl3743a_reset(struct issi_chip *chip)
{
	unsigned int address = to_i2c_client(chip->dev)->addr;
	struct is31fl3743a *priv = chip->priv;
	u8 id;
	int ret;

	ret = issi_shadow_read(&chip->shadow, IS31FL3743A_REG_ID, &id, 1);
	if (ret)
		return ret;

	/* The ID is "the address"; whether with its R/W bit is not documented. */
	priv->foreign = id != address << 1 && id != address;
	if (priv->foreign)
		return -ENODEV;

	ret = issi_shadow_force(&chip->shadow, IS31FL3743A_REG_RESET, IS31FL3743A_RESET_KEY);
	if (ret)
		return ret;

	fsleep(IS31FL3743A_RESET_US);
	issi_shadow_assume_zero(&chip->shadow);
	issi_shadow_forget(&chip->shadow, IS31FL3743A_REG_PULL);

	return 0;
}

static int is31fl3743a_set_running(struct issi_chip *chip, bool running)
{
	struct is31fl3743a *priv = chip->priv;

	if (priv->foreign)
		return 0;

	return issi_shadow_set(&chip->shadow, IS31FL3743A_REG_CONFIG,
			       priv->config | (running ? IS31FL3743A_RUN : 0));
}

static int is31fl3743a_draw(struct issi_chip *chip)
{
	struct issi_shadow *shadow = &chip->shadow;
	struct is31fl3743a *priv = chip->priv;
	u8 drive[] = { issi_dimmed_current(chip, U8_MAX), priv->pull };
	u8 pwm[IS31FL3743A_OUTPUTS];
	unsigned int i;
	int ret;

	for (i = 0; i < priv->scanned; i++)
		pwm[i] = chip->scene.level[i];

	ret = issi_shadow_update(shadow, IS31FL3743A_REG_PWM, pwm, priv->scanned);
	if (ret)
		return ret;

	/* Before the global current: a fault scan leaves this high and that low. */
	ret = issi_shadow_update(shadow, IS31FL3743A_REG_SCALING, chip->current_setting,
				 priv->scanned);
	if (ret)
		return ret;

	ret = issi_shadow_update(shadow, IS31FL3743A_REG_GCC, drive, sizeof(drive));
	if (ret)
		return ret;

	return issi_shadow_set(shadow, IS31FL3743A_REG_THERMAL, priv->thermal) ?:
	       issi_shadow_set(shadow, IS31FL3743A_REG_CLOCK, priv->clock);
}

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

static int is31fl3743a_scan_faults(struct issi_chip *chip, struct issi_faults *faults)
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

static const struct issi_chip_ops is31fl3743a_ops = {
	.configure = is31fl3743a_configure,
	.reset = is31fl3743a_reset,
	.draw = is31fl3743a_draw,
	.set_running = is31fl3743a_set_running,
	.scan_faults = issi_controls_ptr(is31fl3743a_scan_faults),
};

static const struct issi_chip_info is31fl3743a_info = {
	.ops = &is31fl3743a_ops,
	.priv_size = sizeof(struct is31fl3743a),
	.paging = ISSI_PAGING_LOCKED,
	.num_regs = IS31FL3743A_REG_RESET + 1,
	.last_output = IS31FL3743A_OUTPUTS - 1,
	.max_level = 255,
	/* 343 V / RISET x GCC / 256 x SL / 256, with GCC at its highest, 255 */
	.current_scale = { .microvolts = 341660157, .steps = 256, .min = 1, .max = 255 },
	.has_global_current = true,
	.has_sync = true,
};

static const struct attribute_group *is31fl3743a_groups[] = {
	&issi_control_group,
	&issi_faults_group,
	NULL
};

static const struct of_device_id is31fl3743a_of_match[] = {
	{ .compatible = "issi,is31fl3743a", .data = &is31fl3743a_info },
	{ }
};
MODULE_DEVICE_TABLE(of, is31fl3743a_of_match);

static struct i2c_driver is31fl3743a_driver = {
	.driver = {
		.name = "is31fl3743a",
		.of_match_table = is31fl3743a_of_match,
		.dev_groups = issi_controls_ptr(is31fl3743a_groups),
		.pm = pm_sleep_ptr(&issi_pm_ops),
	},
	.ISSI_I2C_PROBE = issi_i2c_probe,
	.shutdown = issi_i2c_shutdown,
};
module_i2c_driver(is31fl3743a_driver);

MODULE_DESCRIPTION("ISSI IS31FL3743A LED matrix driver");
MODULE_LICENSE("GPL");

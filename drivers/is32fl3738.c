// SPDX-License-Identifier: GPL-2.0-only
/* IS32FL3738: a 6 x 8 matrix with 512 steps of brightness */

#include <linux/bitfield.h>
#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>

#include "core/sysfs.h"
#include "is32fl3738.h"

#define IS32FL3738_MAX_LEVEL	511

/* What open and short detection needs: the least current, for two whole scans */
#define IS32FL3738_DETECT_GCC	1
#define IS32FL3738_DETECT_US	3264

static const u32 is32fl3738_pulls_ohms[] = { 0, 500, 1000, 2000, 4000, 8000, 16000, 32000 };

static const u8 is32fl3738_sync_codes[] = { [ISSI_SYNC_LEADER] = 1, [ISSI_SYNC_FOLLOWER] = 2 };

/* Page 0 has two bits an output, in this register and, for on/off, again two further on. */
static unsigned int is32fl3738_flag_reg(unsigned int output)
{
	return output / IS32FL3738_SOURCES * 4 + output % IS32FL3738_SOURCES / 4;
}

static unsigned int is32fl3738_flag_shift(unsigned int output)
{
	return output % 4 * 2;
}

static int is32fl3738_configure(struct issi_chip *chip)
{
	static const char *const properties[] = { "issi,sw-pull-ohms", "issi,cs-pull-ohms" };
	struct is32fl3738 *priv = chip->priv;
	int i, code;

	/* The chip's own default, no resistor, makes dark LEDs glow. */
	for (i = 0; i < ARRAY_SIZE(properties); i++) {
		code = issi_read_choice(chip, properties[i], is32fl3738_pulls_ohms,
					ARRAY_SIZE(is32fl3738_pulls_ohms), 32000);
		if (code < 0)
			return code;

		priv->pulls[i] = code;
	}

	priv->gcc = issi_common_current(chip);

	return 0;
}

static int is32fl3738_reset(struct issi_chip *chip)
{
	u8 ignored;
	int ret;

	/* It is reading this register that resets the chip. */
	ret = issi_shadow_read(&chip->shadow, IS32FL3738_REG_RESET, &ignored, 1);
	if (ret)
		return ret;

	issi_shadow_assume_zero(&chip->shadow);

	return 0;
}

static u8 is32fl3738_config(const struct issi_chip *chip, bool running)
{
	const struct is32fl3738 *priv = chip->priv;

	return FIELD_PREP(IS32FL3738_SYNC, is32fl3738_sync_codes[chip->sync_role]) |
	       (priv->breathing ? IS32FL3738_BREATHE : 0) | (running ? IS32FL3738_RUN : 0);
}

int is32fl3738_set_running(struct issi_chip *chip, bool running)
{
	return issi_shadow_set(&chip->shadow, IS32FL3738_REG_CONFIG,
			       is32fl3738_config(chip, running));
}

static int is32fl3738_draw_switches(struct issi_chip *chip)
{
	u8 on[IS32FL3738_ON_SIZE] = { };
	unsigned int output;

	issi_for_each_owned(output, chip) {
		on[is32fl3738_flag_reg(output)] |= 3 << is32fl3738_flag_shift(output);
		on[is32fl3738_flag_reg(output) + 2] |= 3 << is32fl3738_flag_shift(output);
	}

	return issi_shadow_update(&chip->shadow, IS32FL3738_REG_ON, on, sizeof(on));
}

static int is32fl3738_draw_levels(struct issi_chip *chip)
{
	u8 pwm[IS32FL3738_DOT_PAGE_SIZE];
	unsigned int output, dot, sum;

	for (output = 0; output < IS32FL3738_OUTPUTS; output++) {
		sum = DIV_ROUND_CLOSEST(chip->scene.level[output] * IS32FL3738_DOTS * U8_MAX,
					IS32FL3738_MAX_LEVEL);

		for (dot = 0; dot < IS32FL3738_DOTS; dot++)
			pwm[is32fl3738_dot(output, dot)] =
				(sum + IS32FL3738_DOTS - 1 - dot) / IS32FL3738_DOTS;
	}

	return issi_shadow_update(&chip->shadow, IS32FL3738_REG_PWM, pwm, sizeof(pwm));
}

static int is32fl3738_draw(struct issi_chip *chip)
{
	struct issi_shadow *shadow = &chip->shadow;
	struct is32fl3738 *priv = chip->priv;
	int ret;

	ret = is32fl3738_draw_switches(chip);
	if (ret)
		return ret;

	ret = is32fl3738_draw_levels(chip);
	if (ret)
		return ret;

	ret = issi_shadow_set(shadow, IS32FL3738_REG_GCC, issi_dimmed_current(chip, priv->gcc));
	if (ret)
		return ret;

	ret = issi_shadow_update(shadow, IS32FL3738_REG_PULLS, priv->pulls, sizeof(priv->pulls));
	if (ret)
		return ret;

	return is32fl3738_draw_breaths(chip);
}

static int is32fl3738_read_faults(struct issi_chip *chip, unsigned int reg, unsigned long *found)
{
	u8 flags[IS32FL3738_FAULTS_SIZE];
	unsigned int output;
	int ret;

	ret = issi_shadow_read(&chip->shadow, reg, flags, sizeof(flags));
	if (ret)
		return ret;

	for (output = 0; output < IS32FL3738_OUTPUTS; output++)
		__assign_bit(output, found, flags[is32fl3738_flag_reg(output)] &
					    BIT(is32fl3738_flag_shift(output) + 1));

	return 0;
}

static int is32fl3738_scan_faults(struct issi_chip *chip, struct issi_faults *faults)
{
	int ret;

	ret = issi_shadow_set(&chip->shadow, IS32FL3738_REG_GCC, IS32FL3738_DETECT_GCC);
	if (ret)
		return ret;

	ret = issi_shadow_set(&chip->shadow, IS32FL3738_REG_CONFIG,
			      is32fl3738_config(chip, true) | IS32FL3738_DETECT);
	if (ret)
		return ret;

	fsleep(IS32FL3738_DETECT_US);

	return is32fl3738_read_faults(chip, IS32FL3738_REG_OPEN, faults->open) ?:
	       is32fl3738_read_faults(chip, IS32FL3738_REG_SHORT, faults->shorted);
}

static const struct issi_chip_ops is32fl3738_ops = {
	.configure = is32fl3738_configure,
	.reset = is32fl3738_reset,
	.draw = is32fl3738_draw,
	.set_running = is32fl3738_set_running,
	.read_status = is32fl3738_read_status,
	.scan_faults = issi_controls_ptr(is32fl3738_scan_faults),
};

static const struct issi_chip_info is32fl3738_info = {
	.ops = &is32fl3738_ops,
	.priv_size = sizeof(struct is32fl3738),
	.paging = ISSI_PAGING_LOCKED,
	.num_regs = IS32FL3738_REG_RESET + 1,
	.last_output = IS32FL3738_OUTPUTS - 1,
	.max_level = IS32FL3738_MAX_LEVEL,
	/* 2 x 840 V / REXT x GCC / 256; one of the datasheet's formulas omits the 2 */
	.current_scale = { .microvolts = 1680000000, .steps = 256, .min = 1, .max = 255 },
	.breath = &is32fl3738_engines,
	.has_global_current = true,
	.has_sync = true,
};

static const struct attribute_group *is32fl3738_groups[] = {
	&issi_control_group,
	&issi_faults_group,
	NULL
};

static const struct of_device_id is32fl3738_of_match[] = {
	{ .compatible = "issi,is32fl3738", .data = &is32fl3738_info },
	{ .compatible = "issi,is31fl3738", .data = &is32fl3738_info },
	{ }
};
MODULE_DEVICE_TABLE(of, is32fl3738_of_match);

static struct i2c_driver is32fl3738_driver = {
	.driver = {
		.name = "is32fl3738",
		.of_match_table = is32fl3738_of_match,
		.dev_groups = issi_controls_ptr(is32fl3738_groups),
		.pm = pm_sleep_ptr(&issi_pm_ops),
	},
	.ISSI_I2C_PROBE = issi_i2c_probe,
	.shutdown = issi_i2c_shutdown,
};
module_i2c_driver(is32fl3738_driver);

MODULE_DESCRIPTION("ISSI IS32FL3738 and IS31FL3738 LED matrix driver");
MODULE_LICENSE("GPL");

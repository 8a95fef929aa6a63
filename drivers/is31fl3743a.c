// SPDX-License-Identifier: GPL-2.0-only
/* IS31FL3743A: an 18 x 11 matrix, each LED with its own current */

#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>

#include "core/sysfs.h"
#include "is31fl3743a.h"

/* The datasheet gives no time for a reset. */
#define IS31FL3743A_RESET_US		10000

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

int is31fl3743a_set_running(struct issi_chip *chip, bool running)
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

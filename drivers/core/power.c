// SPDX-License-Identifier: GPL-2.0-only
/* A chip's supply, its shutdown pin SDB, and its reset */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/regulator/consumer.h>

#include "core.h"

/* The datasheets give no time for the supply or for SDB to settle. */
#define ISSI_SETTLE_US		1000

int issi_reset(struct issi_chip *chip)
{
	const struct issi_chip_ops *ops = chip->info->ops;
	int ret;

	issi_shadow_forget_all(&chip->shadow);
	issi_scene_restage(chip);

	ret = ops->identify ? ops->identify(chip) : 0;
	if (ret || chip->scene.inherited)
		return ret;

	return ops->reset ? ops->reset(chip) : ops->set_running(chip, false);
}

static int issi_release_sdb(struct issi_chip *chip)
{
	int ret;

	if (!chip->power.powerdown)
		return 0;

	/*
	 * A picture from before a reboot would show as soon as SDB rises. Not
	 * every datasheet says that the chip listens yet, so this may fail.
	 */
	ret = chip->info->sdb_low == ISSI_DEAF ? 0 : issi_reset(chip);
	if (ret && chip->info->sdb_low == ISSI_NEEDS_RESET)
		return ret;

	ret = gpiod_direction_output(chip->power.powerdown, 0);
	fsleep(ISSI_SETTLE_US);

	return ret;
}

/* Returns whether the chip's supply or SDB is found off, so that it cannot be lit. */
bool issi_power_is_off(const struct issi_chip *chip)
{
	const struct issi_power *power = &chip->power;

	return (power->supply && !regulator_is_enabled(power->supply)) ||
	       gpiod_get_value_cansleep(power->powerdown);
}

/* Takes the chip from whatever state it is in to a known, dark one, once; or else inherits it. */
int issi_power_up(struct issi_chip *chip)
{
	int ret;

	if (!chip->power.on) {
		if (chip->power.supply) {
			ret = regulator_enable(chip->power.supply);
			if (ret)
				return ret;

			fsleep(ISSI_SETTLE_US);
		}

		chip->power.on = true;
		chip->power.needs_reset = true;
	}

	if (!chip->power.needs_reset)
		return 0;

	ret = issi_release_sdb(chip) ?: issi_reset(chip);
	chip->power.needs_reset = ret;

	return ret;
}

void issi_power_down(struct issi_chip *chip)
{
	if (!chip->power.on)
		return;

	if (chip->power.powerdown)
		gpiod_direction_output(chip->power.powerdown, 1);
	if (chip->power.supply)
		regulator_disable(chip->power.supply);

	chip->power.on = false;
}

int issi_power_get(struct issi_chip *chip)
{
	struct issi_power *power = &chip->power;
	struct device *dev = chip->dev;

	power->supply = devm_regulator_get_optional(dev, "vcc");
	if (PTR_ERR_OR_ZERO(power->supply) == -ENODEV)
		power->supply = NULL;
	if (IS_ERR(power->supply))
		return dev_err_probe(dev, PTR_ERR(power->supply), "cannot get vcc-supply\n");

	/* As it is: a pulse would make a chip that is still lit from before blink. */
	power->powerdown = devm_gpiod_get_optional(dev, "powerdown", GPIOD_ASIS);
	if (IS_ERR(power->powerdown))
		return dev_err_probe(dev, PTR_ERR(power->powerdown),
				     "cannot get powerdown-gpios\n");

	return 0;
}

// SPDX-License-Identifier: GPL-2.0-only
/* Starting and stopping a chip: at probe, unbind, suspend, resume and system shutdown */

#include <linux/delay.h>
#include <linux/export.h>

#include "core.h"

#define ISSI_TRIES		5
#define ISSI_TRY_AGAIN_US	10000

/* A poor contact gives passing errors, and in these modes no worker will try again later. */
static int issi_insist(struct issi_chip *chip, int (*attempt)(struct issi_chip *chip))
{
	int tries, ret = attempt(chip);

	for (tries = 1; ret && tries < ISSI_TRIES; tries++) {
		fsleep(ISSI_TRY_AGAIN_US);
		ret = attempt(chip);
	}

	return ret;
}

static int issi_send_afresh(struct issi_chip *chip)
{
	int ret = chip->scene.inherited ? issi_take_over(chip) : issi_send(chip);

	if (ret)
		issi_presume_lost(chip);

	return ret;
}

static int issi_darken(struct issi_chip *chip)
{
	/* A take-over would have to wake it, with this picture, before it could change that. */
	int ret = chip->info->latches_awake ? issi_reset(chip) : 0;

	return ret ?: chip->info->ops->set_running(chip, false);
}

/* Shows only what @mode retains; if that is nothing, turns the chip off. */
static void issi_park_locked(struct issi_chip *chip, enum issi_mode mode)
{
	bool stays_on;

	issi_change_mode(chip, mode);
	if (!chip->power.on)
		return;

	chip->scene.now = ktime_get();
	issi_scene_compose(chip);
	stays_on = !issi_scene_is_idle(chip) || (chip->sync.clock_modes & BIT(mode));
	if (!stays_on)
		issi_sync_tell_followers(chip, false);

	/* Of a chip that has never answered, the probe has said enough. */
	if (issi_insist(chip, stays_on ? issi_send : issi_darken) &&
	    !chip->power.needs_reset && !chip->scene.inherited)
		dev_warn(chip->dev, "no answer; LEDs may stay lit\n");

	if (!stays_on)
		issi_power_down(chip);
}

static void issi_park(struct issi_chip *chip, enum issi_mode mode)
{
	mutex_lock(&chip->lock);
	issi_park_locked(chip, mode);
	mutex_unlock(&chip->lock);

	issi_update_cancel(chip);
}

static void issi_stop(void *data)
{
	struct issi_chip *chip = data;

	cancel_work_sync(&chip->calls.work);
	issi_park(chip, ISSI_STOPPED);
}

/* Powers the chip and writes all its registers. Unless it is taken over, it stays dark for now. */
int issi_set_up(struct issi_chip *chip)
{
	struct device *dev = chip->dev;
	int ret;

	/* Before the LEDs are registered, so that it runs after they have had their last word */
	ret = issi_power_get(chip) ?: devm_add_action_or_reset(dev, issi_stop, chip);
	if (ret)
		return ret;

	guard(mutex)(&chip->lock);

	issi_takeover_plan(chip);
	ret = issi_insist(chip, issi_send_afresh);
	if (ret && !chip->power.on)
		return dev_err_probe(dev, ret, "cannot enable vcc-supply\n");
	if (ret == -ENODEV)
		return dev_err_probe(dev, ret, "a different chip answers at this address\n");
	if (ret)
		return dev_err_probe(dev, ret, "no answer; check the address, supply and SDB\n");

	return 0;
}

/* Lets the chip show what is asked of it, and waits for the first attempt at that. */
void issi_activate(struct issi_chip *chip)
{
	mutex_lock(&chip->lock);
	issi_change_mode(chip, ISSI_ACTIVE);
	mutex_unlock(&chip->lock);

	issi_request_now(chip);
	flush_work(&chip->requests.work);
}

static void issi_quiesce(struct issi_chip *chip, enum issi_mode mode)
{
	/* The bus is about to go, and an unpowered chip may pull INTB low. */
	issi_status_ignore(chip);
	issi_park(chip, mode);
}

/* The LED core leaves LEDs on at reboot and power-off. */
void issi_shutdown(struct device *dev)
{
	issi_quiesce(dev_get_drvdata(dev), ISSI_HALTED);
}
EXPORT_SYMBOL_NS_GPL(issi_shutdown, ISSI_NS);

/* LED_CORE_SUSPENDRESUME would set brightness 0, which ends hardware blinking. */
static int issi_suspend(struct device *dev)
{
	issi_quiesce(dev_get_drvdata(dev), ISSI_SUSPENDED);

	return 0;
}

/* The last step of hibernation is a power-off like any other. */
static int issi_poweroff(struct device *dev)
{
	issi_shutdown(dev);

	return 0;
}

static int issi_resume(struct device *dev)
{
	struct issi_chip *chip = dev_get_drvdata(dev);

	/* Even a chip that was left on may have had its supply cut. */
	mutex_lock(&chip->lock);
	issi_presume_lost(chip);
	mutex_unlock(&chip->lock);
	issi_activate(chip);

	/* If this fails, the status is still polled. */
	issi_status_listen(chip);

	return 0;
}

const struct dev_pm_ops issi_pm_ops = {
	.suspend = pm_sleep_ptr(issi_suspend),
	.resume = pm_sleep_ptr(issi_resume),
	.freeze = pm_sleep_ptr(issi_suspend),
	.thaw = pm_sleep_ptr(issi_resume),
	.poweroff = pm_sleep_ptr(issi_poweroff),
	.restore = pm_sleep_ptr(issi_resume),
};
EXPORT_SYMBOL_NS_GPL(issi_pm_ops, ISSI_NS);

// SPDX-License-Identifier: GPL-2.0-only
/*
 * The one path to the chip. A change, a retry, a resume and a resync are the
 * same operation: compose the scene and send what differs from the shadow.
 */

#include <linux/delay.h>
#include <linux/export.h>
#include <linux/minmax.h>

#include "breath.h"
#include "core.h"
#include "display.h"

/* A trigger sets its LEDs one by one; waiting for a pause puts them in one burst. */
#define ISSI_GATHER_US		250
#define ISSI_GATHER_ROUNDS	8

/* Retries come after 10, 20, 40 ... 640, 640 ms. */
#define ISSI_RETRY_MS		10
#define ISSI_RETRY_DOUBLINGS	6U

#define ISSI_IDLE_MS		5000

/* Makes the next update write every register. That never shows on a chip that was right. */
static void issi_doubt_registers(struct issi_chip *chip)
{
	issi_shadow_forget_all(&chip->shadow);
	chip->asleep = false;
}

/* Has the next update start the engines again, too. */
void issi_presume_lost(struct issi_chip *chip)
{
	issi_doubt_registers(chip);
	chip->shadow.lost = false;
	chip->scene.restart_breaths = true;
	issi_animation_reload(chip);
}

/* Decides whether the chip should be out of software shutdown. */
static bool issi_should_run(struct issi_chip *chip)
{
	if (!issi_scene_is_dark(chip) || chip->scene.playing ||
	    chip->sync_role == ISSI_SYNC_LEADER) {
		chip->idle_at = KTIME_MAX;
		return true;
	}

	if (chip->idle_at == KTIME_MAX)
		chip->idle_at = ktime_add_ms(chip->now, ISSI_IDLE_MS);
	if (chip->now >= chip->idle_at)
		return false;

	issi_wake_at(chip, chip->idle_at);

	return true;
}

static int issi_set_running(struct issi_chip *chip, bool running)
{
	chip->running = running;

	return chip->info->ops->set_running(chip, running);
}

/* Makes one attempt to bring the chip up to date. */
int issi_send(struct issi_chip *chip)
{
	bool run, was_asleep;
	int ret;

	lockdep_assert_held(&chip->lock);

	if (chip->shadow.lost)
		issi_presume_lost(chip);

	was_asleep = chip->asleep;
	chip->asleep = false;
	chip->wake_at = KTIME_MAX;

	ret = issi_power_up(chip);
	if (ret)
		return ret;

	issi_scene_compose(chip);
	run = issi_should_run(chip);

	/* A paged chip fell asleep dark and on its function page: waking first saves a select. */
	if (run && was_asleep && chip->info->paging != ISSI_PAGING_NONE) {
		ret = issi_set_running(chip, true);
		if (ret)
			return ret;
	}

	ret = chip->info->ops->draw(chip);
	if (ret)
		return ret;

	ret = issi_set_running(chip, run);
	if (ret)
		return ret;

	chip->asleep = !run;
	issi_scene_sent(chip);

	return 0;
}

static ktime_t issi_resync_due(const struct issi_chip *chip)
{
	return ktime_add_ms(chip->resynced_at, chip->resync_interval_ms);
}

static void issi_retry_later(struct issi_chip *chip, int error)
{
	unsigned int doublings = min(chip->failed_updates, ISSI_RETRY_DOUBLINGS);

	/*
	 * One failure may be all that is seen of a long absence. Only the first
	 * of an outage costs a rewrite, or on a noisy bus none might ever finish.
	 * A movie needs no restart: rewriting its registers revives it.
	 */
	if (!chip->failed_updates) {
		dev_warn_ratelimited(chip->dev, "update failed (%pe), retrying\n", ERR_PTR(error));
		issi_doubt_registers(chip);
		chip->scene.restart_breaths = true;
	}

	chip->failed_updates = doublings + 1;
	chip->wake_at = ktime_add_ms(ktime_get(), ISSI_RETRY_MS << doublings);
}

/**
 * issi_update() - bring the chip up to date, now and from now on
 * @chip: the chip, locked
 *
 * Return: 0, or the bus's error. A failed update is repeated until it works,
 * so callers need the result only to tell the user.
 */
int issi_update(struct issi_chip *chip)
{
	bool resync;
	int ret;

	if (chip->mode != ISSI_ACTIVE)
		return -ESHUTDOWN;

	/* Only the shadow is doubted: restarting an engine would show. */
	resync = chip->resync_interval_ms && ktime_get() >= issi_resync_due(chip);
	if (resync)
		issi_doubt_registers(chip);

	ret = issi_send(chip);

	if (resync)
		chip->resynced_at = ktime_get();

	if (ret) {
		issi_retry_later(chip, ret);
	} else {
		chip->failed_updates = 0;
		if (chip->resync_interval_ms)
			issi_wake_at(chip, issi_resync_due(chip));
	}

	if (chip->wake_at == KTIME_MAX)
		hrtimer_cancel(&chip->timer);
	else
		hrtimer_start(&chip->timer, chip->wake_at, HRTIMER_MODE_ABS);

	return ret;
}
EXPORT_SYMBOL_GPL(issi_update);

/* Has the worker run issi_update(). Safe in any context. */
void issi_update_soon(struct issi_chip *chip)
{
	queue_work(issi_workqueue, &chip->work);
}

static void issi_gather_requests(struct issi_chip *chip)
{
	unsigned int round;

	for (round = 0; round < ISSI_GATHER_ROUNDS; round++) {
		unsigned int requests = READ_ONCE(chip->requests);

		if (requests == chip->requests_seen)
			break;

		chip->requests_seen = requests;
		usleep_range(ISSI_GATHER_US, ISSI_GATHER_US + 10);
	}
}

static void issi_worker(struct work_struct *work)
{
	struct issi_chip *chip = container_of(work, struct issi_chip, work);

	issi_gather_requests(chip);

	guard(mutex)(&chip->lock);
	issi_update(chip);
}

static enum hrtimer_restart issi_timer_expired(struct hrtimer *timer)
{
	issi_update_soon(container_of(timer, struct issi_chip, timer));

	return HRTIMER_NORESTART;
}

void issi_update_init(struct issi_chip *chip)
{
	chip->idle_at = KTIME_MAX;
	chip->resynced_at = ktime_get();
	INIT_WORK(&chip->work, issi_worker);
	hrtimer_setup(&chip->timer, issi_timer_expired, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
}

/* The chip must have left ISSI_ACTIVE, or the worker would set the timer again. */
void issi_update_cancel(struct issi_chip *chip)
{
	hrtimer_cancel(&chip->timer);
	cancel_work_sync(&chip->work);
}

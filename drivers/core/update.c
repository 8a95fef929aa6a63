// SPDX-License-Identifier: GPL-2.0-only
/*
 * When a chip is updated. What a process asks for goes now, and no rest follows.
 * What repeats by itself waits until the chip's last rest is over, and is
 * followed by a new one; see bus/pace.c. Only the worker comes here.
 */

#include "../bus/pace.h"
#include "core.h"

/* Retries come after 10, 20, 40 ... 640, 640 ms. */
#define ISSI_RETRY_MS		10
#define ISSI_RETRY_DOUBLINGS	6U

static ktime_t issi_resync_due(const struct issi_chip *chip)
{
	u32 interval_ms = chip->settings[ISSI_RESYNC_INTERVAL_MS];

	return interval_ms ? ktime_add_ms(chip->updates.resynced_at, interval_ms) : KTIME_MAX;
}

/* Has the worker make an update at @time, or after the rest; KTIME_MAX is never. */
static void issi_repeat_at(struct issi_updates *updates, ktime_t time)
{
	if (time == KTIME_MAX)
		hrtimer_try_to_cancel(&updates->timer);
	else
		hrtimer_start(&updates->timer, max(time, updates->rested_at), HRTIMER_MODE_ABS);
}

static void issi_retry_later(struct issi_updates *updates)
{
	unsigned int doublings = min(updates->failures, ISSI_RETRY_DOUBLINGS);

	updates->failures = doublings + 1;
	issi_repeat_at(updates, ktime_add_ms(ktime_get(), ISSI_RETRY_MS << doublings));
}

static int issi_send_and_resync(struct issi_chip *chip, void *unused)
{
	bool resync = issi_resync_due(chip) != KTIME_MAX && ktime_get() >= issi_resync_due(chip);
	int ret;

	/* Only the registers: restarting an engine would show. */
	if (resync)
		issi_doubt_registers(chip);

	ret = issi_send(chip);
	if (resync)
		chip->updates.resynced_at = ktime_get();

	return ret;
}

/**
 * issi_use_bus() - the one way to an active chip
 * @chip: the chip, locked
 * @use: makes the transfers
 * @data: for @use
 * @rested_at: if a rest is to follow, gets the time at which that ends; or NULL
 *
 * Return: what @use returns. After an error the chip is rewritten until that works.
 */
int issi_use_bus(struct issi_chip *chip, int (*use)(struct issi_chip *chip, void *data), void *data,
		 ktime_t *rested_at)
{
	int ret;

	if (chip->mode != ISSI_ACTIVE)
		return -ESHUTDOWN;

	issi_pace_begin(chip->pace, rested_at);
	ret = use(chip, data);
	issi_pace_end(chip->pace, rested_at);

	/*
	 * One failure may be all that is seen of a long absence. Only the first
	 * in a row costs a rewrite, or on a noisy bus none might ever finish.
	 */
	if (ret < 0 && !chip->updates.failures) {
		dev_warn_ratelimited(chip->dev, "update failed (%pe), retrying\n", ERR_PTR(ret));
		issi_doubt_registers(chip);
		issi_doubt_engines(chip, false);
		issi_retry_later(&chip->updates);
	}

	/* Its clock has probably stopped. */
	if (ret < 0 && chip->shadow.lost)
		issi_sync_tell_followers(chip, false);

	return ret;
}

static int issi_take_turn(struct issi_chip *chip, ktime_t *rested_at)
{
	bool is_retry = chip->updates.failures && chip->mode == ISSI_ACTIVE;
	int ret = issi_use_bus(chip, issi_send_and_resync, NULL, rested_at);

	/* Only an update may put a retry off, or a busy reader would do so for ever. */
	if (ret && is_retry)
		issi_retry_later(&chip->updates);
	if (ret)
		return ret;

	chip->updates.failures = 0;
	issi_repeat_at(&chip->updates, min(chip->scene.wake_at, issi_resync_due(chip)));
	issi_sync_tell_followers(chip, true);

	return 0;
}

/**
 * issi_update() - bring the chip up to date, for a process
 * @chip: the chip, locked
 *
 * Return: 0, or the bus's error. A failed update is repeated until it works,
 * so callers need the result only to tell the user.
 */
int issi_update(struct issi_chip *chip)
{
	return issi_take_turn(chip, NULL);
}

/* Has the next update set the chip up afresh, and come as soon as a retry would. */
void issi_resync_soon(struct issi_chip *chip)
{
	issi_presume_lost(chip);
	issi_repeat_at(&chip->updates,
		       min(chip->scene.wake_at, ktime_add_ms(ktime_get(), ISSI_RETRY_MS)));
}

static void issi_worker(struct work_struct *work)
{
	struct issi_chip *chip = container_of(work, struct issi_chip, requests.work);

	issi_requests_gather(chip);

	guard(mutex)(&chip->lock);

	if (issi_requests_serve(chip, issi_update) || chip->mode != ISSI_ACTIVE)
		return;

	if (ktime_get() >= chip->updates.rested_at)
		issi_take_turn(chip, &chip->updates.rested_at);
	else
		issi_repeat_at(&chip->updates, chip->updates.rested_at);
}

static enum hrtimer_restart issi_timer_expired(struct hrtimer *timer)
{
	struct issi_chip *chip = container_of(timer, struct issi_chip, updates.timer);

	queue_work(issi_workqueue, &chip->requests.work);

	return HRTIMER_NORESTART;
}

void issi_update_init(struct issi_chip *chip)
{
	chip->updates.resynced_at = ktime_get();
	init_waitqueue_head(&chip->requests.waiters);
	INIT_WORK(&chip->requests.work, issi_worker);
	hrtimer_setup(&chip->updates.timer, issi_timer_expired, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
}

/* The chip must have left ISSI_ACTIVE, or the worker would set the timer again. */
void issi_update_cancel(struct issi_chip *chip)
{
	hrtimer_cancel(&chip->updates.timer);
	cancel_work_sync(&chip->requests.work);
}

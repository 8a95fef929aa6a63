// SPDX-License-Identifier: GPL-2.0-only
/*
 * When a chip is updated. What a process asks for goes now, and no rest follows.
 * What repeats by itself waits until the chip's last rest is over, and is
 * followed by a new one; see bus/pace.c.
 */

#include <linux/minmax.h>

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

static void issi_retry_later(struct issi_chip *chip, int error)
{
	unsigned int doublings = min(chip->updates.failures, ISSI_RETRY_DOUBLINGS);

	/*
	 * One failure may be all that is seen of a long absence. Only the first
	 * in a row costs a rewrite, or on a noisy bus none might ever finish.
	 */
	if (!chip->updates.failures) {
		dev_warn_ratelimited(chip->dev, "update failed (%pe), retrying\n", ERR_PTR(error));
		issi_doubt_registers(chip);
		issi_doubt_engines(chip, false);
	}

	chip->updates.failures = doublings + 1;
	issi_repeat_at(&chip->updates, ktime_add_ms(ktime_get(), ISSI_RETRY_MS << doublings));
}

static int issi_take_turn(struct issi_chip *chip, bool repeats)
{
	struct issi_updates *updates = &chip->updates;
	bool resync;
	int ret;

	if (chip->mode != ISSI_ACTIVE)
		return -ESHUTDOWN;

	/* The change of a process that is killed meanwhile must still show. */
	if (issi_pace_begin(chip->pace, repeats)) {
		issi_request_now(chip);
		return -EINTR;
	}

	/* Only the registers: restarting an engine would show. */
	resync = issi_resync_due(chip) != KTIME_MAX && ktime_get() >= issi_resync_due(chip);
	if (resync)
		issi_doubt_registers(chip);

	ret = issi_send(chip);
	issi_pace_end(chip->pace, &updates->rested_at);
	if (resync)
		updates->resynced_at = ktime_get();

	if (ret) {
		issi_retry_later(chip, ret);
		return ret;
	}

	updates->failures = 0;
	issi_repeat_at(updates, min(chip->scene.wake_at, issi_resync_due(chip)));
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
	return issi_take_turn(chip, false);
}

static void issi_worker(struct work_struct *work)
{
	struct issi_chip *chip = container_of(work, struct issi_chip, requests.work);

	issi_requests_gather(chip);

	guard(mutex)(&chip->lock);

	if (issi_requests_serve(chip, issi_update) || chip->mode != ISSI_ACTIVE)
		return;

	if (ktime_get() >= chip->updates.rested_at)
		issi_take_turn(chip, true);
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

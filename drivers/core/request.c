// SPDX-License-Identifier: GPL-2.0-only
/* Asking a chip's worker for an update, for those who cannot take the chip's lock */

#include <linux/delay.h>

#include "core.h"

/* A trigger sets its LEDs one by one; waiting for a pause puts them in one transfer. */
#define ISSI_GATHER_US		250
#define ISSI_GATHER_ROUNDS	8

/* Enough for all but the longest updates on a bus that works */
#define ISSI_AWAIT_MS		200

/* For a change that a process has made. Safe in any context. Returns the request's number. */
int issi_request_now(struct issi_chip *chip)
{
	int number = atomic_inc_return(&chip->requests.asked);

	queue_work(issi_workqueue, &chip->requests.work);

	return number;
}

/* The same, and returns the update's result; or -ETIMEDOUT, so that a hung bus holds up nobody. */
int issi_request_await(struct issi_chip *chip)
{
	struct issi_requests *requests = &chip->requests;
	int number = issi_request_now(chip);

	if (!wait_event_timeout(requests->waiters,
				smp_load_acquire(&requests->served) - number >= 0, /* then result */
				msecs_to_jiffies(ISSI_AWAIT_MS)))
		return -ETIMEDOUT;

	return READ_ONCE(requests->result);
}

/* For a change that may repeat by itself, such as a trigger's. Safe in any context. */
void issi_request_repeat(struct issi_chip *chip)
{
	atomic_inc(&chip->requests.repeats);
	queue_work(issi_workqueue, &chip->requests.work);
}

static bool issi_has_trigger(struct led_classdev *cdev)
{
#ifdef CONFIG_LEDS_TRIGGERS
	return READ_ONCE(cdev->trigger);
#else
	return false;
#endif
}

/* Has the worker take @led into the scene. */
void issi_led_changed(struct issi_led *led)
{
	struct led_classdev *cdev = &led->mc.led_cdev;
	struct issi_chip *chip = led->chip;

	lockdep_assert_held(&chip->leds.lock);

	list_move_tail(&led->changed_link, &chip->leds.changed);

	/* Without its files the LED is another driver's, such as leds-group-multicolor. */
	if (issi_has_trigger(cdev) || led_sysfs_is_disabled(cdev)) {
		led->pulsed |= led->lit;
		issi_request_repeat(chip);
	} else {
		issi_request_now(chip);
	}
}

/* Records what @led should show and wakes the worker if that is news. */
void issi_led_request(struct issi_led *led, unsigned int brightness)
{
	unsigned int i, max = led->max_brightness;
	bool changed = led->lit != !!brightness;

	led->lit = brightness;
	brightness = min(brightness, max);

	for (i = 0; led->lit && i < led->mc.num_colors; i++) {
		struct mc_subled *color = &led->colors[i];
		/* Before Linux 7.2, multi_intensity takes any number. */
		unsigned int intensity = min(READ_ONCE(color->intensity), max);
		unsigned int level = DIV_ROUND_CLOSEST(brightness * intensity, max);

		changed |= color->brightness != level;
		color->brightness = level;
	}

	if (changed)
		issi_led_changed(led);
}

/* For the worker: sleeps until the changes that triggers make pause. */
void issi_requests_gather(struct issi_chip *chip)
{
	struct issi_requests *requests = &chip->requests;
	int round, repeats;

	for (round = 0; round < ISSI_GATHER_ROUNDS; round++) {
		repeats = atomic_read(&requests->repeats);
		if (repeats == requests->repeats_seen)
			return;

		requests->repeats_seen = repeats;
		usleep_range(ISSI_GATHER_US, ISSI_GATHER_US + 10);
	}
}

/* For the worker: calls @update and returns true, if a process has asked for one. */
bool issi_requests_serve(struct issi_chip *chip, int (*update)(struct issi_chip *chip))
{
	struct issi_requests *requests = &chip->requests;
	int asked = atomic_read_acquire(&requests->asked);

	if (asked == requests->served)
		return false;

	WRITE_ONCE(requests->result, update(chip));
	/* Whoever sees that the request was served also sees its result. */
	smp_store_release(&requests->served, asked);
	wake_up_all(&requests->waiters);

	return true;
}

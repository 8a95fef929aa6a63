// SPDX-License-Identifier: GPL-2.0-only
/*
 * The chips on one bus take turns, a whole update each. Traffic that repeats by
 * itself must not fill the bus, since there is no process to stop. So each such
 * turn is followed by a rest, in which that chip repeats nothing, and the rests
 * of all the chips add up.
 */

#include <linux/device.h>
#include <linux/list.h>
#include <linux/minmax.h>
#include <linux/semaphore.h>
#include <linux/slab.h>

#include "../compat.h"
#include "pace.h"

/* A bus that has hung for a minute should not stand still for long afterwards. */
#define ISSI_LONGEST_REST_NS	NSEC_PER_SEC

/* The use of one bus */
struct issi_pace {
	struct list_head link;		/* its place in issi_paces */
	const struct device *bus;	/* the adapter or controller */
	unsigned int chips;		/* how many chips use it */
	/* Unlike a mutex, it serves its waiters strictly in order. It protects all that follows. */
	struct semaphore turn;
	ktime_t began_at;		/* of the present turn, or 0 if no rest is to follow it */
	ktime_t rested_at;		/* when every rest so far will be over */
};

static LIST_HEAD(issi_paces);
static DEFINE_MUTEX(issi_paces_lock);

static struct issi_pace *issi_pace_get(const struct device *bus)
{
	struct issi_pace *pace;

	guard(mutex)(&issi_paces_lock);

	list_for_each_entry(pace, &issi_paces, link) {
		if (pace->bus == bus) {
			pace->chips++;
			return pace;
		}
	}

	pace = kzalloc(sizeof(*pace), GFP_KERNEL);
	if (!pace)
		return NULL;

	pace->bus = bus;
	pace->chips = 1;
	sema_init(&pace->turn, 1);
	list_add(&pace->link, &issi_paces);

	return pace;
}

static void issi_pace_put(void *data)
{
	struct issi_pace *pace = data;

	guard(mutex)(&issi_paces_lock);

	if (!--pace->chips) {
		list_del(&pace->link);
		kfree(pace);
	}
}

/* Returns what the chips on @bus share, for as long as @dev is bound; NULL without memory. */
struct issi_pace *devm_issi_pace_get(struct device *dev, const struct device *bus)
{
	struct issi_pace *pace = issi_pace_get(bus);

	return pace && !devm_add_action_or_reset(dev, issi_pace_put, pace) ? pace : NULL;
}

void issi_pace_begin(struct issi_pace *pace, bool repeats)
{
	down(&pace->turn);
	pace->began_at = repeats ? ktime_get() : 0;
}

/* Ends the turn. If it repeats, sets *@rested_at to when the caller may do that. */
void issi_pace_end(struct issi_pace *pace, ktime_t *rested_at)
{
	if (pace->began_at) {
		ktime_t used = ktime_get() - pace->began_at;
		/* 3/8 of the time used is a little over a quarter of the whole. */
		ktime_t rest = min_t(ktime_t, 3 * used >> 3, ISSI_LONGEST_REST_NS);

		pace->rested_at = max(pace->rested_at, pace->began_at) + used + rest;
		*rested_at = pace->rested_at;
	}

	up(&pace->turn);
}

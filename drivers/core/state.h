/* SPDX-License-Identifier: GPL-2.0-only */
/* What each file of the core keeps for a chip */

#ifndef ISSI_STATE_H
#define ISSI_STATE_H

#include <linux/hrtimer.h>
#include <linux/spinlock.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

/**
 * enum issi_mode - where a chip is in its life
 * @ISSI_STOPPED: before the end of probe, or unbound; nothing shows
 * @ISSI_STARTING: before the end of probe, if it was taken over; only LEDs show
 * @ISSI_ACTIVE: in use; the only mode in which the worker touches the bus
 * @ISSI_SUSPENDED: only LEDs with retain-state-suspended show
 * @ISSI_HALTED: only LEDs with retain-state-shutdown show
 */
enum issi_mode {
	ISSI_STOPPED,
	ISSI_STARTING,
	ISSI_ACTIVE,
	ISSI_SUSPENDED,
	ISSI_HALTED,
};

enum issi_setting {
	ISSI_BLANK,
	ISSI_GAMMA_CORRECTION,
	ISSI_GLOBAL_BRIGHTNESS,
	ISSI_RESYNC_INTERVAL_MS,
	ISSI_SETTINGS
};

struct issi_budget {
	u64 load_picoamp;		/* of one level at one step of current; 0 if unknown */
	u32 microamp;			/* or 0 for none */
	u32 most;			/* the device tree's, or 0 */
	bool by_sound;			/* a mode is on in which sound sets a current */
};

struct issi_calls {
	struct work_struct work;
	spinlock_t lock;		/* for the list */
	struct list_head waiting;
};

struct issi_leds {
	struct list_head all;
	spinlock_t lock;		/* for the rest, and for what is asked of each LED */
	struct list_head changed;	/* those that the scene has yet to take in */
	struct list_head blinking;
};

struct issi_power {
	struct gpio_desc *powerdown;
	struct regulator *supply;
	bool on;
	bool needs_reset;
};

struct issi_requests {
	struct work_struct work;
	atomic_t asked;			/* counts the updates that processes have asked for */
	int served;			/* the count up to which they have been tried */
	int result;			/* of the last of those */
	wait_queue_head_t waiters;
	atomic_t repeats;		/* counts what triggers have asked for */
	int repeats_seen;
};

struct issi_status {
	int irq;
	bool listening;
	unsigned long flags;		/* by which the handler and the worker talk */
	unsigned long finished;		/* the engines that have reported their end */
	ktime_t due_at;			/* the next update from then on reads it; or 0 */
};

struct issi_sync {
	struct list_head link;
	unsigned int clock_modes;	/* in which a leader's followers need its clock */
	bool gives_clock;		/* as a leader has last told its followers */
	const struct fwnode_handle *leader_node;
	bool lacks_clock;		/* as a follower has last been told */
};

struct issi_updates {
	struct hrtimer timer;
	ktime_t rested_at;		/* the chip repeats nothing before this */
	ktime_t resynced_at;
	unsigned int failures;		/* in a row */
};

#endif

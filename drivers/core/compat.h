/* SPDX-License-Identifier: GPL-2.0-only */
/* What differs between the kernels that these drivers build on, from 6.1 up */

#ifndef ISSI_COMPAT_H
#define ISSI_COMPAT_H

#include <linux/hrtimer.h>
#include <linux/mutex.h>
#include <linux/spinlock.h>
#include <linux/version.h>

/* guard() came in 6.5, and later to the stable branch of 6.1. */
#ifndef guard
#pragma GCC diagnostic ignored "-Wdeclaration-after-statement"

struct issi_mutex_guard {
	struct mutex *lock;	/* held until the guard goes out of scope */
};

static inline struct issi_mutex_guard issi_mutex_enter(struct mutex *lock)
{
	mutex_lock(lock);
	return (struct issi_mutex_guard){ lock };
}

static inline void issi_mutex_leave(struct issi_mutex_guard *guard)
{
	mutex_unlock(guard->lock);
}

struct issi_spinlock_irqsave_guard {
	spinlock_t *lock;	/* held until the guard goes out of scope */
	unsigned long flags;
};

static inline struct issi_spinlock_irqsave_guard issi_spinlock_irqsave_enter(spinlock_t *lock)
{
	struct issi_spinlock_irqsave_guard guard = { lock };

	spin_lock_irqsave(lock, guard.flags);
	return guard;
}

static inline void issi_spinlock_irqsave_leave(struct issi_spinlock_irqsave_guard *guard)
{
	spin_unlock_irqrestore(guard->lock, guard->flags);
}

#define guard(type)							\
	struct issi_##type##_guard __UNIQUE_ID(guard)			\
	__attribute__((__cleanup__(issi_##type##_leave))) = issi_##type##_enter
#endif

/* The member of struct i2c_driver that takes a probe with one argument */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 3, 0)
#define ISSI_I2C_PROBE probe_new
#else
#define ISSI_I2C_PROBE probe
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 13, 0)
static inline void issi_hrtimer_setup(struct hrtimer *timer,
				      enum hrtimer_restart (*function)(struct hrtimer *),
				      clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}

/* A macro, so that a stable kernel's backport does not clash with it */
#define hrtimer_setup issi_hrtimer_setup
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 16, 0)
#define ISSI_BIN_CONST
#else
#define ISSI_BIN_CONST const
#endif

#endif

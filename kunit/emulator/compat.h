/* SPDX-License-Identifier: GPL-2.0-only */
/* Differences between the kernels that the emulator runs on. */
#ifndef EMU_COMPAT_H
#define EMU_COMPAT_H

#include <linux/hrtimer.h>
#include <linux/irq.h>

static inline void emu_timer_setup(struct hrtimer *timer,
				   enum hrtimer_restart (*function)(struct hrtimer *))
{
#ifdef EMU_HAS_HRTIMER_SETUP
	hrtimer_setup(timer, function, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
#else
	hrtimer_init(timer, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	timer->function = function;
#endif
}

/* gpio_chip.set returns int from 6.17. */
#define emu_gpio_setter(member, with_result, without) \
	__builtin_choose_expr(__same_type((member)(NULL, 0, 0), int), with_result, without)

/*
 * User-mode Linux has 64 interrupt numbers and reserves them all, although it
 * hands out only the first few. Take the upper ones back for INTB lines.
 */
static inline void emu_make_room_for_irqs(void)
{
#if defined(CONFIG_UML) && !defined(CONFIG_PCI_MSI) && !defined(CONFIG_SPARSE_IRQ)
	irq_free_descs(NR_IRQS / 2, NR_IRQS / 2);
#endif
}

#endif

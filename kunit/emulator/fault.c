// SPDX-License-Identifier: GPL-2.0-only
/* Decides which transfers fail, and how, and after which the supply dips. */

#include <linux/module.h>

#include "board.h"

static u32 emu_roll(struct emu_injector *injector, u32 limit)
{
	return prandom_u32_state(&injector->random) % limit;
}

static bool emu_strikes(struct emu_injector *injector)
{
	struct issi_emu_fault *plan = &injector->plan;

	if (plan->kind == ISSI_EMU_FAULT_NONE || (plan->count && injector->caused >= plan->count))
		return false;

	if (plan->skip) {
		plan->skip--;
		return false;
	}
	return !plan->per_mille || emu_roll(injector, 1000) < plan->per_mille;
}

static unsigned int emu_prefix(struct emu_injector *injector, unsigned int length)
{
	if (!length)
		return 0;
	if (injector->plan.prefix)
		return min(injector->plan.prefix, length - 1);
	return injector->plan.per_mille ? emu_roll(injector, length) : length / 2;
}

struct emu_fate emu_fate(struct issi_emu_chip *chip, unsigned int length)
{
	struct emu_injector *injector = &chip->injector;
	struct emu_fate fate = { .landing = length };

	if (!emu_strikes(injector))
		return fate;

	injector->caused++;
	fate.kind = injector->plan.kind;
	if (fate.kind == ISSI_EMU_FAULT_ANY)
		fate.kind = ISSI_EMU_FAULT_NAK + emu_roll(injector, 4);

	if (fate.kind == ISSI_EMU_FAULT_CUT_SHORT)
		fate.landing = emu_prefix(injector, length);
	else if (fate.kind != ISSI_EMU_FAULT_LANDED)
		fate.landing = 0;
	return fate;
}

unsigned int issi_emu_inject(struct issi_emu_chip *chip, const struct issi_emu_fault *fault)
{
	unsigned long flags = emu_enter(chip);
	unsigned int caused = chip->injector.caused;

	chip->injector = (struct emu_injector){ };
	if (fault) {
		chip->injector.plan = *fault;
		prandom_seed_state(&chip->injector.random, fault->seed);
	}
	emu_leave(chip, flags);
	return caused;
}
EXPORT_SYMBOL_GPL(issi_emu_inject);

unsigned int issi_emu_injected(struct issi_emu_chip *chip)
{
	return READ_ONCE(chip->injector.caused);
}
EXPORT_SYMBOL_GPL(issi_emu_injected);

static void emu_dip_now(struct issi_emu_chip *chip)
{
	issi_emu_power_dip(chip);
	WRITE_ONCE(chip->dip.done, true);
}

enum hrtimer_restart emu_dip_timer(struct hrtimer *timer)
{
	emu_dip_now(container_of(timer, struct issi_emu_chip, dip.timer));
	return HRTIMER_NORESTART;
}

void emu_dip_count_transfer(struct issi_emu_chip *chip)
{
	struct emu_dip *dip = &chip->dip;

	if (!READ_ONCE(dip->transfers_left) || --dip->transfers_left)
		return;

	if (dip->delay_us)
		hrtimer_start(&dip->timer, dip->delay_us * NSEC_PER_USEC, HRTIMER_MODE_REL);
	else
		emu_dip_now(chip);
}

bool issi_emu_dip_after(struct issi_emu_chip *chip, unsigned int nth, unsigned int delay_us)
{
	struct emu_dip *dip = &chip->dip;
	bool done;

	hrtimer_cancel(&dip->timer);
	done = dip->done;
	dip->done = false;
	dip->delay_us = delay_us;
	WRITE_ONCE(dip->transfers_left, nth);
	return done;
}
EXPORT_SYMBOL_GPL(issi_emu_dip_after);

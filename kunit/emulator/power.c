// SPDX-License-Identifier: GPL-2.0-only
/* Runs a model: its clock, its power state, its INTB pin and its inputs. */

#include <linux/module.h>

#include "board.h"

/* No two stamps are equal, so that tests can order events on an instant bus. */
static ktime_t emu_stamp(ktime_t now)
{
	static ktime_t last;

	last = max(now, last + 1);
	return last;
}

static bool emu_run_engines(struct issi_emu_chip *chip)
{
	return chip->powered && chip->model->advance && chip->model->advance(&chip->env);
}

static void emu_catch_up(struct issi_emu_chip *chip)
{
	struct emu_env *env = &chip->env;
	ktime_t now = ktime_get();

	if (env->power == ISSI_EMU_RUNNING) {
		env->run_ns += now - env->now;
		env->run_ms = div_u64(env->run_ns, NSEC_PER_MSEC);
	}
	env->now = now;

	if (emu_run_engines(chip))
		emu_light_update_all(chip);
}

static enum issi_emu_power emu_power_state(struct issi_emu_chip *chip)
{
	if (!chip->powered)
		return ISSI_EMU_UNPOWERED;
	if (!emu_pin_high(chip->sdb))
		return ISSI_EMU_SDB_LOW;
	return chip->model->shutdown_state(&chip->env);
}

/* Follows a change that may affect the whole chip. */
static void emu_settle(struct issi_emu_chip *chip)
{
	enum issi_emu_sync role = ISSI_EMU_SYNC_NONE;
	struct emu_env *env = &chip->env;

	if (chip->powered && chip->model->sync_role)
		role = chip->model->sync_role(env);
	if (role != chip->sync_role)
		chip->sync_role_since = role == ISSI_EMU_SYNC_NONE ? 0 : emu_stamp(env->now);
	chip->sync_role = role;

	env->power = emu_power_state(chip);
	if (env->unwritten && env->power > ISSI_EMU_SDB_LOW)
		emu_violation(env, ISSI_EMU_SAG, "SDB rises after a sag, and %02Xh is not written",
			      ffs(env->unwritten) - 1);
	if (env->power != ISSI_EMU_SDB_LOW)
		env->unwritten = 0;

	if (env->power != ISSI_EMU_RUNNING)
		chip->running_since = 0;
	else if (!chip->running_since)
		chip->running_since = emu_stamp(env->now);

	emu_run_engines(chip);
	emu_light_update_all(chip);
}

void emu_update_intb(struct issi_emu_chip *chip)
{
	u64 next_ns = 0;
	bool low = chip->powered && chip->model->intb && chip->model->intb(&chip->env, &next_ns);

	if (low != chip->intb_low)
		emu_pin_pull_low(chip->intb, low);
	chip->intb_low = low;

	if (!chip->intb.port)
		return;
	if (next_ns)
		hrtimer_start(&chip->intb_timer, chip->env.now + next_ns, HRTIMER_MODE_ABS);
	else
		hrtimer_try_to_cancel(&chip->intb_timer);
}

unsigned long emu_enter(struct issi_emu_chip *chip)
	__acquires(&emu_lock)
{
	unsigned long flags;

	spin_lock_irqsave(&emu_lock, flags);
	emu_catch_up(chip);
	return flags;
}

void emu_leave(struct issi_emu_chip *chip, unsigned long flags)
	__releases(&emu_lock)
{
	emu_update_intb(chip);
	emu_sync_check();
	spin_unlock_irqrestore(&emu_lock, flags);
}

enum hrtimer_restart emu_intb_timer(struct hrtimer *timer)
{
	struct issi_emu_chip *chip = container_of(timer, struct issi_emu_chip, intb_timer);

	emu_leave(chip, emu_enter(chip));
	return HRTIMER_NORESTART;
}

/* A dip during a transfer counts as a full reset: no driver could see the need to start again. */
static bool emu_may_have_sagged(struct issi_emu_chip *chip)
{
	return chip->was_powered && !emu_pin_high(chip->sdb) && chip->bus &&
	       !READ_ONCE(chip->bus->busy);
}

static void emu_power_up(struct issi_emu_chip *chip)
{
	chip->pointer = 0;
	chip->spi_bytes = 0;
	chip->env.unwritten = emu_may_have_sagged(chip) ? chip->model->unsure_after_sag : 0;
	chip->was_powered = true;
	memset(chip->env.state, 0, chip->model->state_size);
	if (chip->model->power_up)
		chip->model->power_up(&chip->env);
}

static void emu_set_powered(struct issi_emu_chip *chip, bool powered)
{
	/* A sink's only state is its canned answers. */
	if (powered && !chip->powered && chip->model != &emu_sink)
		emu_power_up(chip);
	chip->powered = powered;
	emu_settle(chip);
}

void emu_pins_changed(struct issi_emu_chip *chip)
{
	emu_catch_up(chip);
	emu_set_powered(chip, !chip->absent && emu_pin_high(chip->vcc));
	emu_update_intb(chip);
}

void emu_chip_write(struct issi_emu_chip *chip, u8 reg, u8 value)
{
	int changed = chip->model->write(&chip->env, reg, value);

	if (changed == EMU_EVERYTHING)
		emu_settle(chip);
	else if (changed != EMU_NOTHING)
		emu_light_update(chip, changed);
}

u8 emu_chip_read(struct issi_emu_chip *chip, u8 reg)
{
	u8 value = chip->model->read(&chip->env, reg);

	/* A read can reset a chip. */
	if (emu_power_state(chip) != ISSI_EMU_RUNNING)
		emu_settle(chip);
	return value;
}

void issi_emu_set_absent(struct issi_emu_chip *chip, bool absent)
{
	unsigned long flags = emu_enter(chip);

	chip->absent = absent;
	emu_pins_changed(chip);
	emu_sync_excuse();
	emu_leave(chip, flags);
}
EXPORT_SYMBOL_GPL(issi_emu_set_absent);

void issi_emu_power_dip(struct issi_emu_chip *chip)
{
	unsigned long flags = emu_enter(chip);

	emu_set_powered(chip, false);
	emu_pins_changed(chip);
	emu_sync_excuse();
	emu_leave(chip, flags);
}
EXPORT_SYMBOL_GPL(issi_emu_power_dip);

void issi_emu_switch_on(struct issi_emu_chip *chip)
{
	unsigned long flags = emu_enter(chip);

	chip->env.unwritten = 0;
	emu_pin_drive(chip->sdb, true);
	emu_pin_drive(chip->vcc, true);
	emu_leave(chip, flags);
}
EXPORT_SYMBOL_GPL(issi_emu_switch_on);

void issi_emu_warm_reboot(struct issi_emu_chip *chip, u32 seed)
{
	unsigned long flags = emu_enter(chip);

	chip->absent = false;
	emu_set_powered(chip, false);
	emu_pin_drive(chip->sdb, true);
	emu_pin_drive(chip->vcc, true);
	prandom_seed_state(&chip->env.random, seed);
	if (chip->model->scramble) {
		emu_power_up(chip);
		chip->model->scramble(&chip->env);
	}
	chip->powered = true;
	emu_settle(chip);
	emu_sync_excuse();
	emu_leave(chip, flags);
}
EXPORT_SYMBOL_GPL(issi_emu_warm_reboot);

void issi_emu_set_led(struct issi_emu_chip *chip, unsigned int output, enum issi_emu_led state)
{
	unsigned long flags;

	if (WARN_ON(output >= ISSI_EMU_MAX_OUTPUTS))
		return;

	flags = emu_enter(chip);
	__assign_bit(output, chip->env.open, state == ISSI_EMU_LED_OPEN);
	__assign_bit(output, chip->env.shorted, state == ISSI_EMU_LED_SHORT);
	emu_leave(chip, flags);
}
EXPORT_SYMBOL_GPL(issi_emu_set_led);

void issi_emu_set_audio(struct issi_emu_chip *chip, unsigned int millivolts)
{
	unsigned long flags = emu_enter(chip);

	if (millivolts != chip->env.audio_mv)
		chip->env.audio_since_ns = chip->env.run_ns;
	chip->env.audio_mv = millivolts;
	emu_settle(chip);
	emu_leave(chip, flags);
}
EXPORT_SYMBOL_GPL(issi_emu_set_audio);

void issi_emu_set_temperature(struct issi_emu_chip *chip, int celsius)
{
	unsigned long flags = emu_enter(chip);

	chip->env.celsius = celsius;
	emu_settle(chip);
	emu_leave(chip, flags);
}
EXPORT_SYMBOL_GPL(issi_emu_set_temperature);

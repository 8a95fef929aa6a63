// SPDX-License-Identifier: GPL-2.0-only
/* Turns what a model drives into light, and keeps the history of that light. */

#include <linux/module.h>

#include "board.h"

static struct emu_drive emu_drive(struct issi_emu_chip *chip, unsigned int output)
{
	struct emu_drive drive = chip->model->drive(&chip->env, output);

	drive.enabled &= chip->powered;
	if (!drive.peak_ua || chip->env.power != ISSI_EMU_RUNNING) {
		drive.duty = 0;
		drive.animated = false;
	}
	if (!drive.enabled)
		drive.duty = 0;
	return drive;
}

void emu_light_update(struct issi_emu_chip *chip, unsigned int output)
{
	struct issi_emu_history *history = &chip->history[output];
	struct emu_drive drive = emu_drive(chip, output);
	struct issi_emu_light light = { .duty_max = drive.duty_max };

	if (drive.duty) {
		light.duty = drive.duty;
		light.peak_ua = drive.peak_ua;
		light.duty_ppm = drive.full_ppm * drive.duty / drive.duty_max;
		light.average_ua = DIV_ROUND_CLOSEST_ULL((u64)light.peak_ua * light.duty_ppm,
							 EMU_PPM);
	}

	if (drive.duty || drive.animated)
		history->max_peak_ua = max(history->max_peak_ua, drive.peak_ua);
	history->min_duty = min(history->min_duty, light.duty);
	history->max_duty = max(history->max_duty, light.duty);

	if (chip->watcher && memcmp(&light, &chip->light[output], sizeof(light)))
		chip->watcher(chip->watcher_data, output, &light, chip->env.now);
	chip->light[output] = light;
}

void emu_light_update_all(struct issi_emu_chip *chip)
{
	for (unsigned int i = chip->model->first_output; i < emu_output_end(chip); i++)
		emu_light_update(chip, i);
}

bool emu_gives_light(struct issi_emu_chip *chip)
{
	for (unsigned int i = chip->model->first_output; i < emu_output_end(chip); i++) {
		struct emu_drive drive = emu_drive(chip, i);

		if (drive.duty || drive.animated)
			return true;
	}
	return false;
}

void emu_count_tear(struct emu_env *env)
{
	struct issi_emu_chip *chip = emu_chip_of(env);

	chip->tearing.total++;
	chip->torn_in_transfer++;
	chip->tearing.max_in_transfer = max(chip->tearing.max_in_transfer, chip->torn_in_transfer);
}

struct issi_emu_light issi_emu_light(struct issi_emu_chip *chip, unsigned int output)
{
	struct issi_emu_light light = { };
	unsigned long flags = emu_enter(chip);

	if (!WARN_ON(output >= ISSI_EMU_MAX_OUTPUTS))
		light = chip->light[output];
	emu_leave(chip, flags);
	return light;
}
EXPORT_SYMBOL_GPL(issi_emu_light);

void issi_emu_snapshot(struct issi_emu_chip *chip, struct issi_emu_light *lights)
{
	unsigned long flags = emu_enter(chip);

	memcpy(lights, chip->light, sizeof(chip->light));
	emu_leave(chip, flags);
}
EXPORT_SYMBOL_GPL(issi_emu_snapshot);

void emu_lit_outputs(struct issi_emu_chip *chip, unsigned long *lit)
{
	unsigned long flags = emu_enter(chip);

	bitmap_zero(lit, ISSI_EMU_MAX_OUTPUTS);
	for (unsigned int i = 0; i < emu_output_end(chip); i++)
		__assign_bit(i, lit, chip->light[i].duty);
	emu_leave(chip, flags);
}

unsigned int issi_emu_lit_count(struct issi_emu_chip *chip)
{
	DECLARE_BITMAP(lit, ISSI_EMU_MAX_OUTPUTS);

	emu_lit_outputs(chip, lit);
	return bitmap_weight(lit, ISSI_EMU_MAX_OUTPUTS);
}
EXPORT_SYMBOL_GPL(issi_emu_lit_count);

u32 issi_emu_total_ua(struct issi_emu_chip *chip)
{
	unsigned long flags = emu_enter(chip);
	u64 total = 0;

	for (unsigned int i = 0; i < emu_output_end(chip); i++)
		total += (u64)chip->light[i].peak_ua * chip->light[i].duty_ppm;
	emu_leave(chip, flags);
	return DIV_ROUND_CLOSEST_ULL(total, EMU_PPM);
}
EXPORT_SYMBOL_GPL(issi_emu_total_ua);

void issi_emu_watch(struct issi_emu_chip *chip, issi_emu_watcher watcher, void *data)
{
	unsigned long flags = emu_enter(chip);

	chip->watcher = watcher;
	chip->watcher_data = data;
	emu_leave(chip, flags);
}
EXPORT_SYMBOL_GPL(issi_emu_watch);

void issi_emu_reset_history(struct issi_emu_chip *chip)
{
	unsigned long flags = emu_enter(chip);

	for (unsigned int i = chip->model->first_output; i < emu_output_end(chip); i++)
		chip->history[i] = (struct issi_emu_history){ .min_duty = U16_MAX };
	emu_light_update_all(chip);
	chip->tearing = (struct issi_emu_tearing){ };
	emu_leave(chip, flags);
}
EXPORT_SYMBOL_GPL(issi_emu_reset_history);

struct issi_emu_history issi_emu_history(struct issi_emu_chip *chip, unsigned int output)
{
	struct issi_emu_history history = { };
	unsigned long flags = emu_enter(chip);

	if (!WARN_ON(output >= ISSI_EMU_MAX_OUTPUTS))
		history = chip->history[output];
	emu_leave(chip, flags);
	return history;
}
EXPORT_SYMBOL_GPL(issi_emu_history);

struct issi_emu_tearing issi_emu_tearing(struct issi_emu_chip *chip)
{
	unsigned long flags = emu_enter(chip);
	struct issi_emu_tearing tearing = chip->tearing;

	emu_leave(chip, flags);
	return tearing;
}
EXPORT_SYMBOL_GPL(issi_emu_tearing);

void issi_emu_settings(struct issi_emu_chip *chip, struct issi_emu_settings *settings)
{
	unsigned long flags = emu_enter(chip);

	emu_update_intb(chip);
	*settings = (struct issi_emu_settings){
		.power = chip->env.power,
		.intb_low = chip->intb_low,
		.sync_role = chip->sync_role,
		.sync_role_since = chip->sync_role_since,
		.running_since = chip->running_since,
	};
	if (chip->sync_role == ISSI_EMU_SYNC_LEADER && chip->running_since)
		settings->clock_since = max(chip->sync_role_since, chip->running_since);

	for (unsigned int i = chip->model->first_output; i < emu_output_end(chip); i++) {
		struct emu_drive drive = emu_drive(chip, i);

		__assign_bit(i, settings->enabled, drive.enabled);
		__assign_bit(i, settings->animated, drive.animated);
	}
	if (chip->powered && chip->model->settings)
		chip->model->settings(&chip->env, settings);
	emu_leave(chip, flags);
}
EXPORT_SYMBOL_GPL(issi_emu_settings);

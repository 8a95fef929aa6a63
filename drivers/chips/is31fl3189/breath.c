// SPDX-License-Identifier: GPL-2.0-only
/*
 * IS31FL3189: one-shot mode.
 *
 * Each PWM output has its own times, but the mode is chosen for a whole group,
 * and loading any output's times restarts them all. So that one LED's breath
 * never changes another's light, the chip gets a breath only if the rest of
 * the group is dark or breathes with it, and no other is visibly under way.
 */

#include "../breath-codes.h"
#include "is31fl3189.h"

#define IS31FL3189_STEP_MS	130

static unsigned int is31fl3189_default_ramp_ms(const struct issi_chip *chip)
{
	return 8 * IS31FL3189_STEP_MS;
}

/* Any number of loops will do: the chip never stops by itself, so the kernel ends the mode. */
static bool is31fl3189_fit(const struct issi_chip *chip, struct issi_breath_shape *shape)
{
	/* A pause at the beginning is just a longer delay. */
	if (shape->start == ISSI_PHASE_OFF) {
		shape->delay_ms += shape->ms[ISSI_PHASE_OFF];
		shape->start = ISSI_PHASE_RISE;
	}

	return shape->start == ISSI_PHASE_RISE && issi_breath_round_all(shape, IS31FL3189_STEP_MS);
}

static unsigned int is31fl3189_outputs(const struct issi_breath *breath)
{
	unsigned int i, outputs = 0;

	for (i = 0; i < breath->outputs; i++)
		outputs |= BIT(issi_breath_output(breath, i));

	return outputs;
}

/* An eighth of the way up, the gamma curve is at 3%: starting over goes unseen. */
static bool is31fl3189_is_young(const struct issi_breath *breath, ktime_t now)
{
	return ktime_ms_delta(now, breath->start) < breath->played.ms[ISSI_PHASE_RISE] / 8;
}

/* Returns the outputs of the breaths that the chip might play, neighbours aside. */
static unsigned int is31fl3189_candidates(struct list_head *breaths, ktime_t now)
{
	unsigned int seated = 0, waiting = 0;
	bool offer = false, under_way = false;
	const struct issi_breath *breath;

	issi_for_each_breath(breath, breaths) {
		bool young = is31fl3189_is_young(breath, now);

		if (breath->on_chip) {
			seated |= is31fl3189_outputs(breath);
			under_way |= !young;
		} else if (breath->eligible && (breath->offered || young)) {
			waiting |= is31fl3189_outputs(breath);
			offer |= breath->offered;
		}
	}

	return offer && !under_way ? seated | waiting : seated;
}

/* Drops the candidates whose group is needed for anything else. */
static unsigned int is31fl3189_prune(const struct issi_chip *chip, struct list_head *breaths,
				     unsigned int candidates)
{
	const struct is31fl3189 *priv = chip->priv;
	unsigned int group, blocked = 0, lit = is31fl3189_lit(chip->scene.peak);
	const struct issi_breath *breath;

	/* A pattern that gets no engine is refused, and so is in nobody's way. */
	issi_for_each_breath(breath, breaths) {
		if (breath->needs_engine)
			lit &= ~is31fl3189_outputs(breath);
	}

	for (group = 0; group < IS31FL3189_GROUPS; group++) {
		if (priv->group_mode[group] != IS31FL3189_PWM ||
		    (is31fl3189_group(group) & lit & ~candidates))
			blocked |= is31fl3189_group(group);
	}

	issi_for_each_breath(breath, breaths) {
		if (is31fl3189_outputs(breath) & blocked)
			candidates &= ~is31fl3189_outputs(breath);
	}

	return candidates;
}

static void is31fl3189_assign(struct issi_chip *chip, struct list_head *breaths)
{
	unsigned int chosen = is31fl3189_candidates(breaths, chip->scene.now);
	struct issi_breath *breath;

	if (!chosen)
		return;

	/* Twice, since an LED that is dropped from one group may have a colour in the other */
	chosen = is31fl3189_prune(chip, breaths, is31fl3189_prune(chip, breaths, chosen));

	issi_for_each_breath(breath, breaths) {
		if (!(is31fl3189_outputs(breath) & chosen))
			breath->on_chip = false;
		else if (!breath->on_chip)
			issi_breath_seat(breath, 0);
	}
}

static void is31fl3189_stage_times(struct issi_shadow *shadow, unsigned int output,
				   const struct issi_breath *breath)
{
	struct issi_breath_shape shape = issi_breath_remainder(breath);
	unsigned int i = is31fl3189_pwm_index(output);

	issi_shadow_stage(shadow, IS31FL3189_REG_DELAY + i,
			  issi_breath_pause_code(shape.delay_ms, IS31FL3189_STEP_MS) << 4);
	issi_shadow_stage(shadow, IS31FL3189_REG_RISE_HOLD + i,
			  issi_breath_ramp_code(&shape, ISSI_PHASE_RISE, IS31FL3189_STEP_MS));
	issi_shadow_stage(shadow, IS31FL3189_REG_FALL_OFF + i,
			  issi_breath_ramp_code(&shape, ISSI_PHASE_FALL, IS31FL3189_STEP_MS));
}

static void is31fl3189_prepare(struct issi_chip *chip, struct list_head *breaths, bool restart)
{
	struct is31fl3189 *priv = chip->priv;
	const struct issi_breath *breath;
	unsigned int i, output;

	priv->one_shot = 0;
	priv->breathing = 0;

	issi_for_each_breath(breath, breaths) {
		for (i = 0; breath->shows && i < breath->outputs; i++) {
			output = issi_breath_output(breath, i);
			priv->one_shot |= is31fl3189_group(BIT(output) & IS31FL3189_GROUP2);
			if (chip->scene.peak[output])
				priv->breathing |= BIT(output);

			/* Dark colours too, so that a change of colour needs no restart */
			if (restart)
				is31fl3189_stage_times(&chip->shadow, output, breath);
		}
	}

	priv->restart = restart && priv->one_shot;
}

const struct issi_breath_engines is31fl3189_engines = {
	.default_ramp_ms = is31fl3189_default_ramp_ms,
	.fit = is31fl3189_fit,
	.assign = is31fl3189_assign,
	.prepare = is31fl3189_prepare,
};

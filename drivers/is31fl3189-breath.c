// SPDX-License-Identifier: GPL-2.0-only
/*
 * IS31FL3189: one-shot mode.
 *
 * Each PWM output has its own times, but the mode is chosen for a whole group,
 * and loading any output's times restarts them all. So that one LED's breath
 * never changes another's light, the chip gets a breath only if the rest of
 * the group is dark or breathes with it, and no other is visibly under way.
 */

#include "core/led.h"
#include "is31fl3189.h"

static unsigned int is31fl3189_led_outputs(const struct issi_led *led)
{
	unsigned int i, outputs = 0;

	for (i = 0; i < led->mc.num_colors; i++)
		outputs |= BIT(issi_led_output(led, i));

	return outputs;
}

/* An eighth of the way up, the gamma curve is at 3%: starting over goes unseen. */
static bool is31fl3189_is_young(const struct issi_led *led)
{
	s64 age_ms = ktime_ms_delta(led->chip->now, led->breath.start);

	return age_ms < led->breath.played.ms[ISSI_PHASE_RISE] / 8;
}

/* Returns the outputs of the breaths that the chip might play, neighbours aside. */
static unsigned int is31fl3189_candidates(const struct issi_chip *chip)
{
	unsigned int seated = 0, waiting = 0;
	bool offer = false, under_way = false;
	const struct issi_led *led;

	issi_for_each_led(led, chip) {
		const struct issi_breath *breath = &led->breath;

		if (breath->on_chip) {
			seated |= is31fl3189_led_outputs(led);
			under_way |= !is31fl3189_is_young(led);
		} else if (breath->eligible && (breath->offered || is31fl3189_is_young(led))) {
			waiting |= is31fl3189_led_outputs(led);
			offer |= breath->offered;
		}
	}

	return offer && !under_way ? seated | waiting : seated;
}

/* Drops the candidates whose group is needed for anything else. */
static unsigned int is31fl3189_prune(const struct issi_chip *chip, unsigned int candidates)
{
	const struct is31fl3189 *priv = chip->priv;
	unsigned int group, blocked = 0, lit = is31fl3189_lit(chip);
	const struct issi_led *led;

	/* A pattern that gets no engine is refused, and so is in nobody's way. */
	issi_for_each_led(led, chip) {
		if (led->breath.needs_engine)
			lit &= ~is31fl3189_led_outputs(led);
	}

	for (group = 0; group < IS31FL3189_GROUPS; group++) {
		if (priv->group_mode[group] != IS31FL3189_PWM ||
		    (is31fl3189_group(group) & lit & ~candidates))
			blocked |= is31fl3189_group(group);
	}

	issi_for_each_led(led, chip) {
		if (is31fl3189_led_outputs(led) & blocked)
			candidates &= ~is31fl3189_led_outputs(led);
	}

	return candidates;
}

static void is31fl3189_assign(struct issi_chip *chip)
{
	unsigned int chosen = is31fl3189_candidates(chip);
	struct issi_led *led;

	/* Twice, since an LED that is dropped from one group may have a colour in the other */
	chosen = is31fl3189_prune(chip, is31fl3189_prune(chip, chosen));

	issi_for_each_led(led, chip) {
		if (!(is31fl3189_led_outputs(led) & chosen))
			led->breath.on_chip = false;
		else if (!led->breath.on_chip)
			issi_breath_seat(led, 0);
	}
}

const struct issi_breath_engines is31fl3189_engines = {
	.step_ms = 130,
	.default_ramp_ms = 1040,
	/* The chip never stops by itself; the kernel ends the mode in time. */
	.max_loops = UINT_MAX,
	.has_delay = true,
	.assign = is31fl3189_assign,
};

/* Makes the times for a restart, and returns the groups that must be in one-shot mode. */
unsigned int is31fl3189_plan_breaths(struct issi_chip *chip)
{
	struct is31fl3189_timing *timing = &((struct is31fl3189 *)chip->priv)->timing;
	struct issi_breath_program program;
	unsigned int i, index, outputs = 0;
	struct issi_led *led;

	issi_for_each_led(led, chip) {
		if (!led->breath.on_chip || !issi_led_shows(led))
			continue;

		outputs |= is31fl3189_led_outputs(led);
		if (!chip->scene.restart_breaths)
			continue;

		/* Dark colours too, so that a change of colour needs no restart */
		program = issi_breath_program(led);
		for (i = 0; i < led->mc.num_colors; i++) {
			index = is31fl3189_pwm_index(issi_led_output(led, i));
			timing->delay[index] = program.delay << 4;
			timing->rise_hold[index] = program.rise_hold;
			timing->fall_off[index] = program.fall_off;
		}
	}

	return (outputs & IS31FL3189_GROUP1 ? IS31FL3189_GROUP1 : 0) |
	       (outputs & IS31FL3189_GROUP2 ? IS31FL3189_GROUP2 : 0);
}

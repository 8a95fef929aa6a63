/* SPDX-License-Identifier: GPL-2.0-only */
/* Breathing: one timeline an LED, played by a chip's engine or by the kernel */

#ifndef ISSI_BREATH_H
#define ISSI_BREATH_H

#include <linux/ktime.h>
#include <linux/types.h>

struct issi_chip;
struct issi_led;

/* The chips count a loop at the end of a fall, so a cycle starts with the pause. */
enum issi_phase {
	ISSI_PHASE_OFF,
	ISSI_PHASE_RISE,
	ISSI_PHASE_HOLD,
	ISSI_PHASE_FALL,
	ISSI_PHASES
};

/**
 * struct issi_breath_shape - a waveform
 * @ms: the length of each phase
 * @delay_ms: the darkness before the first one
 * @loops: the number of falls; 0 is endless
 * @start: the first phase
 * @end_on: after the last fall it pauses, rises once more and stays lit
 */
struct issi_breath_shape {
	u32 ms[ISSI_PHASES];
	u32 delay_ms;
	u32 loops;
	enum issi_phase start;
	bool end_on;
};

enum issi_breath_state {
	ISSI_BREATH_NONE,
	ISSI_BREATH_RUNNING,
	ISSI_BREATH_FINISHED,
};

/**
 * struct issi_breath - an LED's breath; its peak is the LED's brightness
 * @state: whether there is one, and whether it is over
 * @is_pattern: it comes from hw_pattern, and leaves a plain brightness behind
 * @asked: the waveform as the user gave it
 * @played: the waveform in effect, which a chip may have rounded
 * @start: when @played.delay_ms began
 * @origin_ms: the position on the timeline at which the delay ends
 * @set_back_ms: how much of its present phase other breaths' starts have made it repeat
 * @fits: the chip can make this waveform and this peak
 * @eligible: it fits, and the chip's engines may be used at present
 * @offered: it is looking for an engine
 * @needs_engine: it will be dropped if that offer is declined
 * @on_chip: an engine plays it
 * @engine: which, on a chip whose LEDs share them
 * @ended_on_chip: it has finished, and an engine played it to the end
 */
struct issi_breath {
	enum issi_breath_state state;
	bool is_pattern;
	struct issi_breath_shape asked;
	struct issi_breath_shape played;
	ktime_t start;
	u64 origin_ms;
	u32 set_back_ms;
	bool fits;
	bool eligible;
	bool offered;
	bool needs_engine;
	bool on_chip;
	u8 engine;
	bool ended_on_chip;
};

/**
 * struct issi_breath_engines - a chip's breathing engines
 * @step_ms: their shortest time; the others are its doublings
 * @default_ramp_ms: the breath trigger's default rise and fall
 * @max_loops: the most loops that one can play
 * @has_delay: they can wait before the first cycle
 * @starts_anywhere: they can start with any phase, not only with the rise
 * @assign: called for every scene, while its levels are still the peaks. It
 *	gives engines to eligible breaths with issi_breath_seat(), and may take
 *	them away by clearing @on_chip
 *
 * Starting one engine starts them all.
 */
struct issi_breath_engines {
	unsigned int step_ms;
	unsigned int default_ramp_ms;
	unsigned int max_loops;
	bool has_delay;
	bool starts_anywhere;
	void (*assign)(struct issi_chip *chip);
};

/**
 * struct issi_breath_program - what is left of a breath, in the chips' terms
 * @rise_hold: the register with T1 and T2
 * @fall_off: the register with T3 and T4
 * @delay: the code for T0
 * @start: the first phase
 * @loops: the loops; 0 is endless
 */
struct issi_breath_program {
	u8 rise_hold;
	u8 fall_off;
	u8 delay;
	enum issi_phase start;
	unsigned int loops;
};

/**
 * struct issi_breath_place - a position on the timeline, taken apart
 * @loop: the cycles completed
 * @phase: the phase under way
 * @into_ms: the time spent in it
 */
struct issi_breath_place {
	u64 loop;
	enum issi_phase phase;
	u32 into_ms;
};

/* breath.c */
void issi_breath_start(struct issi_led *led);
void issi_breath_stop(struct issi_led *led);
void issi_breath_compose(struct issi_chip *chip);
void issi_breath_sent(struct issi_chip *chip);

/* breath-timeline.c */
void issi_breath_begin(struct issi_breath *breath, ktime_t now);
bool issi_breath_waits(const struct issi_breath *breath, ktime_t now);
u64 issi_breath_position(const struct issi_breath *breath, ktime_t now);
ktime_t issi_breath_time_at(const struct issi_breath *breath, u64 position_ms);
u64 issi_breath_end(const struct issi_breath *breath);
struct issi_breath_place issi_breath_locate(const struct issi_breath *breath, u64 position_ms);

/* breath-engine.c */
void issi_breath_assign(struct issi_chip *chip);
void issi_breath_seat(struct issi_led *led, unsigned int engine);
bool issi_breath_can_share(const struct issi_led *newcomer, const struct issi_led *seated);
struct issi_breath_program issi_breath_program(const struct issi_led *led);

#endif

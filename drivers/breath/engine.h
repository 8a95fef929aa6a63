/* SPDX-License-Identifier: GPL-2.0-only */
/* What a chip with breathing engines tells the breath layer, and what it gets from it */

#ifndef ISSI_BREATH_ENGINE_H
#define ISSI_BREATH_ENGINE_H

#include <linux/ktime.h>
#include <linux/list.h>
#include <linux/types.h>

struct issi_chip;

/* The chips count a loop at the end of a fall, so a cycle starts with the pause. */
enum issi_phase {
	ISSI_PHASE_OFF,
	ISSI_PHASE_RISE,
	ISSI_PHASE_HOLD,
	ISSI_PHASE_FALL,
	ISSI_PHASES
};

/* A waveform */
struct issi_breath_shape {
	u32 ms[ISSI_PHASES];	/* the length of each phase */
	u32 delay_ms;		/* the darkness before the first one */
	u32 loops;		/* the number of falls; 0 is endless */
	u32 start;		/* the first phase, an enum issi_phase */
	u32 end_on;		/* after the last fall it pauses, rises once more and stays lit */
};

enum issi_breath_state {
	ISSI_BREATH_NONE,
	ISSI_BREATH_RUNNING,
	ISSI_BREATH_FINISHED,
};

/* An LED's breath; its peak is the LED's brightness */
struct issi_breath {
	struct list_head link;		/* its place among the chip's breaths */
	unsigned int outputs;		/* the number of the LED's outputs */
	struct issi_breath_shape played;	/* in effect; a chip may have rounded it */
	ktime_t start;			/* when @played.delay_ms began */
	bool eligible;			/* the chip could play it */
	bool offered;			/* it is looking for an engine */
	bool needs_engine;		/* it will be dropped if that offer is declined */
	bool on_chip;			/* an engine plays it */
	u8 engine;			/* which, on a chip whose LEDs share them */
	bool shows;			/* an engine should drive its outputs that have a peak */

	/* private: the layer's */
	struct issi_led *led;
	enum issi_breath_state state;
	struct issi_breath_shape asked;	/* as the user gave it */
	u64 origin_ms;			/* the position at which the delay ends */
	u32 set_back_ms;		/* of its phase, repeated because of restarts */
	bool fits;			/* the chip can make this waveform and this peak */
	bool ended_on_chip;
	bool is_pattern;		/* from hw_pattern; it leaves a plain brightness behind */
	u16 brightness_before;		/* a pattern, for if that is refused */
	int refusal;
	struct kernfs_node *state_file;	/* once it has been read, and so may be polled */
};

/**
 * struct issi_breath_engines - a chip's breathing engines; starting one starts them all
 * @default_ramp_ms: returns the breath trigger's default rise and fall, which
 *	the chip can play with a pause of half as much
 * @fit: tells whether the chip can play a waveform, and rounds it to how it would
 * @assign: gives engines to eligible breaths with issi_breath_seat(), and may
 *	take them away by clearing their @on_chip
 * @prepare: notes all that the chip's next draw needs to know of the breaths,
 *	and whether it must start the engines again
 * @starts_anywhere: they can start with any phase, not only with the rise
 *
 * The last two calls come for every scene, and get the breaths that have begun
 * and those that have just ended. These may change at any other time. No call
 * may touch the bus, and the first two come without the chip's lock.
 */
struct issi_breath_engines {
	unsigned int (*default_ramp_ms)(const struct issi_chip *chip);
	bool (*fit)(const struct issi_chip *chip, struct issi_breath_shape *shape);
	void (*assign)(struct issi_chip *chip, struct list_head *breaths);
	void (*prepare)(struct issi_chip *chip, struct list_head *breaths, bool restart);
	bool starts_anywhere;
};

#define issi_for_each_breath(breath, breaths)	list_for_each_entry(breath, breaths, link)

unsigned int issi_breath_output(const struct issi_breath *breath, unsigned int index);
void issi_breath_seat(struct issi_breath *breath, unsigned int engine);
bool issi_breath_can_share(const struct issi_breath *newcomer, const struct issi_breath *seated);
struct issi_breath_shape issi_breath_remainder(const struct issi_breath *breath);

#endif

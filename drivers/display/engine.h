/* SPDX-License-Identifier: GPL-2.0-only */
/* What a chip that plays animations tells the display layer, and what it gets from it */

#ifndef ISSI_DISPLAY_ENGINE_H
#define ISSI_DISPLAY_ENGINE_H

#include <linux/errno.h>
#include <linux/ktime.h>
#include <linux/math64.h>
#include <linux/types.h>

struct issi_chip;

enum issi_fade {
	ISSI_FADE_IN,
	ISSI_FADE_OUT,
	ISSI_FADE_GAP,
	ISSI_FADES
};

/* How an animation is being played */
struct issi_playback {
	bool by_chip;			/* the chip should hold the frames and change them */
	bool lent;			/* it chooses among them by its audio input */
	bool restart;			/* the chip should start from the first frame */
	bool new_frame;			/* the kernel plays, and the picture is its next frame */
	bool fading;			/* it should fade between frames, whoever changes them */
	u32 fade_us[ISSI_FADES];	/* the times of that */
	unsigned int count;		/* the frames in play */
	u32 loops;			/* the rounds to play; 0 is endless */
	u32 delay_ms;			/* the time a frame, as the engine in use has it */
	u64 period_ns;			/* the time from one frame to the next, fades included */
	u64 first;			/* a step, counting frames through all rounds from 0 */
	ktime_t start;			/* when step @first began */
};

/**
 * struct issi_animation_engine - a chip's own frame player
 * @fit: returns the time a frame with which the chip can play this, or 0
 * @round_fade: returns the microseconds of the chip's nearest fade, or -EINVAL
 * @advance: called for every scene in which the chip plays a timeline, and once
 *	it has started. It arranges its next update, may move @first, @start and
 *	@restart on, and returns whether the animation is over
 * @read_frame: asks the chip for the frame on show; or returns the bus's error
 */
struct issi_animation_engine {
	unsigned int (*fit)(unsigned int frames, u32 loops, u32 delay_ms);
	int (*round_fade)(enum issi_fade fade, u32 ms);
	bool (*advance)(struct issi_chip *chip, struct issi_playback *playback);
	int (*read_frame)(struct issi_chip *chip);
};

/* Returns the number of steps in all rounds together, or U64_MAX. */
static inline u64 issi_playback_steps(const struct issi_playback *playback)
{
	return playback->loops ? (u64)playback->loops * playback->count : U64_MAX;
}

static inline ktime_t issi_playback_time_of(const struct issi_playback *playback, u64 step)
{
	return playback->start + (step - playback->first) * playback->period_ns;
}

static inline unsigned int issi_playback_frame_of(const struct issi_playback *playback, u64 step)
{
	return do_div(step, playback->count);
}

/* Sets the display's outputs among @levels to a frame of the animation. */
void issi_animation_render(const struct issi_chip *chip, unsigned int frame, u8 *levels);

#ifdef CONFIG_LEDS_ISSI_DISPLAY
const struct issi_playback *issi_playback(const struct issi_chip *chip);
int issi_animation_lend(struct issi_chip *chip, unsigned int frames);
#else
static inline const struct issi_playback *issi_playback(const struct issi_chip *chip)
{
	static const struct issi_playback still;

	return &still;
}

static inline int issi_animation_lend(struct issi_chip *chip, unsigned int frames)
{
	return frames ? -EINVAL : 0;
}
#endif

#endif

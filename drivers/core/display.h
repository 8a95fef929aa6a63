/* SPDX-License-Identifier: GPL-2.0-only */
/* The display: outputs that take a picture in one write, and its animation */

#ifndef ISSI_DISPLAY_H
#define ISSI_DISPLAY_H

#include <linux/sysfs.h>

#include "chip.h"

/**
 * struct issi_movie_engine - a chip's own frame player
 * @slots: the frames that it stores
 * @max_loops: the most rounds that it counts
 * @delay_step_ms: the time a frame is a multiple of this
 * @delay_steps: the highest such multiple
 * @fade_step_us: a fade is a doubling of this
 * @gap_step_us: the gap between fades is a doubling of this
 * @max_shift: the most doublings of either
 *
 * After its last round it moves on by one more frame, and stays there.
 */
struct issi_movie_engine {
	unsigned int slots;
	unsigned int max_loops;
	unsigned int delay_step_ms;
	unsigned int delay_steps;
	unsigned int fade_step_us;
	unsigned int gap_step_us;
	unsigned int max_shift;
};

enum issi_animation_state {
	ISSI_ANIMATION_STOPPED,
	ISSI_ANIMATION_PLAYING,
	ISSI_ANIMATION_FINISHED,
};

/**
 * struct issi_writer - who uploads a film; sysfs does not tell when a file is closed
 * @file: the open file, whose address may since have been reused; only compared
 * @pid: the process, which tells most such files apart
 */
struct issi_writer {
	const struct file *file;
	pid_t pid;
};

/**
 * struct issi_film - the bytes written to animation/frames
 * @data: the frames, the last perhaps in part
 * @size: their bytes
 * @capacity: the bytes allocated
 * @writer: who wrote last
 * @displaced: whose upload @writer replaced
 * @displaced_size: the offset at which that one would go on
 */
struct issi_film {
	u8 *data;
	size_t size;
	size_t capacity;
	struct issi_writer writer;
	struct issi_writer displaced;
	size_t displaced_size;
};

/**
 * struct issi_animation - a film, and how it is played
 * @film: its frames
 * @delay_ms: the time a frame, as the user gave it
 * @loops: the rounds to play; 0 is endless
 * @fade_in_us: a step of the chip's, or 0
 * @fade_out_us: likewise
 * @gap_us: likewise
 * @state: whether it plays
 * @by_audio: the audio input chooses the frame; it does not play meanwhile
 * @current_frame: the frame that was last known to be on show
 * @on_chip: the chip plays it
 * @count: the frames in play
 * @period_ns: the time from one frame to the next, fades included
 * @start: when step @first began
 * @first: a step, counting frames through all rounds from 0
 * @step: the step that the kernel last showed
 */
struct issi_animation {
	struct issi_film film;

	u32 delay_ms;
	u32 loops;
	u32 fade_in_us;
	u32 fade_out_us;
	u32 gap_us;

	enum issi_animation_state state;
	bool by_audio;
	unsigned int current_frame;
	bool on_chip;
	unsigned int count;
	u64 period_ns;
	ktime_t start;
	u64 first;
	u64 step;
};

/**
 * struct issi_display - a display
 * @columns: its width
 * @rows: its height
 * @rgb: a pixel has three bytes
 * @frame_size: the bytes of a picture
 * @outputs: the output for each of them, or ISSI_NO_LED
 * @picture: the picture on show, unless the chip is playing
 * @animation: its animation
 */
struct issi_display {
	u32 columns;
	u32 rows;
	bool rgb;
	unsigned int frame_size;
	u16 *outputs;
	u8 *picture;
	struct issi_animation animation;
};

static inline unsigned int issi_frame_count(const struct issi_display *display)
{
	return display->animation.film.size / display->frame_size;
}

static inline const u8 *issi_frame(const struct issi_display *display, unsigned int index)
{
	return display->animation.film.data + index * display->frame_size;
}

/* While this is so, the picture is not the user's to set. */
static inline bool issi_animation_is_busy(const struct issi_animation *animation)
{
	return animation->state == ISSI_ANIMATION_PLAYING || animation->by_audio;
}

static inline bool issi_animation_fades(const struct issi_animation *animation)
{
	return animation->fade_in_us || animation->fade_out_us;
}

/* display.c */
void issi_display_render(const struct issi_chip *chip, const u8 *picture, u16 *levels);

/* display-sysfs.c, animation-sysfs.c, animation-frames.c */
extern const struct attribute_group issi_display_group;
extern const struct attribute_group issi_animation_group;
extern ISSI_BIN_CONST struct bin_attribute issi_frames_attr;

/* animation.c; all with the chip's lock held */
bool issi_animation_fits_chip(const struct issi_chip *chip);
void issi_animation_show(struct issi_display *display, unsigned int index);
void issi_animation_catch_up(struct issi_chip *chip);
int issi_animation_play(struct issi_chip *chip);
void issi_animation_replan(struct issi_chip *chip, bool recount);
void issi_animation_stop(struct issi_chip *chip);
void issi_animation_compose(struct issi_chip *chip);

#ifdef CONFIG_LEDS_ISSI_DISPLAY
int issi_display_parse(struct issi_chip *chip, const struct fwnode_handle *node);
int issi_display_register(struct issi_chip *chip);
void issi_display_compose(struct issi_chip *chip);
int issi_animation_follow_audio(struct issi_chip *chip, bool follow);
void issi_animation_reload(struct issi_chip *chip);
void issi_animation_sent(struct issi_chip *chip);
#else
static inline int issi_display_parse(struct issi_chip *chip, const struct fwnode_handle *node)
{
	return issi_refuse(chip, node, "is a display, allowed: only with CONFIG_LEDS_ISSI_DISPLAY");
}

static inline int issi_animation_follow_audio(struct issi_chip *chip, bool follow)
{
	return follow ? -EINVAL : 0;
}

static inline int issi_display_register(struct issi_chip *chip) { return 0; }
static inline void issi_display_compose(struct issi_chip *chip) { }
static inline void issi_animation_reload(struct issi_chip *chip) { }
static inline void issi_animation_sent(struct issi_chip *chip) { }
#endif

#endif

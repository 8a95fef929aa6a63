/* SPDX-License-Identifier: GPL-2.0-only */
/* The display layer: outputs that take a picture in one write, and their animation */

#ifndef ISSI_DISPLAY_H
#define ISSI_DISPLAY_H

#include <linux/sizes.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "../core/core.h"
#include "engine.h"

enum issi_animation_state {
	ISSI_ANIMATION_STOPPED,
	ISSI_ANIMATION_PLAYING,
	ISSI_ANIMATION_FINISHED,
};

/**
 * struct issi_writer - an open file that may go on from where it is
 * @link: its place among the file's writers, the latest first
 * @file: only compared
 * @offset: where it goes on
 * @serial: of the animation that it last wrote to
 * @end: the size of that after its write
 * @data: the frame that it is putting together, if it streams
 */
struct issi_writer {
	struct list_head link;
	const void *file;
	loff_t offset;
	unsigned long serial;
	size_t end;
	u8 data[];
};

/**
 * struct issi_frames - the bytes written to animation/frames
 * @data: the frames, the last perhaps in part
 * @size: their bytes
 * @capacity: the bytes allocated
 * @serial: counts the animations, to tell this one from those that it replaced
 */
struct issi_frames {
	u8 *data;
	size_t size;
	size_t capacity;
	unsigned long serial;
};

/**
 * struct issi_animation - frames, and how they are played
 * @frames: the frames
 * @delay_ms: the time a frame, as the user gave it
 * @loops: the rounds to play; 0 is endless
 * @fade_us: each a step of the chip's, or 0
 * @state: whether it plays; it does not while the frames are lent to the chip
 * @current_frame: the frame that was last known to be on show
 * @rested_at: readers do not ask the chip for that frame before this
 * @restarts: how often the chip has had to begin a round of it again
 * @on_chip: while it plays, the chip does that
 * @step: the step that the kernel last showed
 * @playback: what follows from all this
 */
struct issi_animation {
	struct issi_frames frames;

	u32 delay_ms;
	u32 loops;
	u32 fade_us[ISSI_FADES];

	enum issi_animation_state state;
	unsigned int current_frame;
	ktime_t rested_at;
	unsigned int restarts;
	bool on_chip;
	u64 step;
	struct issi_playback playback;
};

#define ISSI_COLORS	3

/**
 * struct issi_display - a display, as its viewer sees it
 * @label: its name
 * @columns: its width
 * @rows: its height
 * @digit_columns: the width of its digits if the device tree gives it, or else 0
 * @rgb: a pixel has three bytes
 * @dimmable: not all its outputs are only on or off
 * @frame_size: the bytes of a picture
 * @outputs: the output for each of them, or ISSI_NO_LED
 * @levels: the level for each value of such a byte, with the present settings
 * @led: its own LED, which dims it; or NULL
 * @balance: the white balance
 * @brightness: that of @led in the scene
 * @dark: @led is in the gap of a blink
 * @shares: for each colour, @balance times @brightness
 * @scales_levels: those are to be applied to @levels
 * @outgoing: on a chip that fades, the picture before the frame on show
 * @picture: the picture on show, unless the chip is playing
 * @changed: the scene has yet to take @picture in
 * @streamers: the writers of display/stream that have begun a frame
 * @uploaders: the writers of animation/frames
 * @animation: its animation
 */
struct issi_display {
	const char *label;
	u32 columns;
	u32 rows;
	u32 digit_columns;
	bool rgb;
	bool dimmable;
	unsigned int frame_size;
	u16 *outputs;
	u16 levels[U8_MAX + 1];
	struct issi_led *led;
	u8 balance[ISSI_COLORS];
	u8 brightness;
	bool dark;
	u16 shares[ISSI_COLORS];
	bool scales_levels;
	u8 *outgoing;
	u8 *picture;
	bool changed;
	struct list_head streamers;
	struct list_head uploaders;
	struct issi_animation animation;
};

/* What sysfs passes in one write on any architecture */
#define ISSI_MAX_FRAME_SIZE	SZ_4K

/* A position with no LED in led-sources, as in the binding's header */
#define ISSI_NO_LED		0xffff

static inline unsigned int issi_frame_count(const struct issi_display *display)
{
	return display->animation.frames.size / display->frame_size;
}

static inline const u8 *issi_frame(const struct issi_display *display, unsigned int index)
{
	return display->animation.frames.data + index * display->frame_size;
}

static inline void issi_display_show(struct issi_display *display, const u8 *picture)
{
	memcpy(display->picture, picture, display->frame_size);
	display->changed = true;
}

/* While this is so, the picture is not the user's to set. */
static inline bool issi_animation_is_busy(const struct issi_animation *animation)
{
	return animation->state == ISSI_ANIMATION_PLAYING || animation->playback.lent;
}

/* "display-0" is one, but "display-backlight@0" may well be an LED. */
static inline bool issi_display_owns(const struct fwnode_handle *node)
{
	return issi_node_is_named(node, "display") ||
	       (strstarts(fwnode_get_name(node), "display") &&
		(fwnode_property_present(node, "issi,columns") ||
		 fwnode_property_present(node, "issi,rows")));
}

/* display.c */
extern const struct issi_layer issi_display_layer;

/* display-node.c */
extern const char *const issi_display_properties[];
int issi_display_parse(struct issi_chip *chip, struct fwnode_handle *node);

/* light.c */
bool issi_light_settle(struct issi_chip *chip);
void issi_light_take(struct issi_chip *chip, const u8 *picture, bool shows);

/* display-sysfs.c */
extern const struct attribute_group issi_display_group;
int issi_display_present(struct issi_chip *chip, const u8 *picture);

/* stream.c */
extern ISSI_BIN_CONST struct bin_attribute issi_stream_attr;

/* writers.c */
struct issi_writer *issi_writer_find(struct list_head *writers, const struct issi_io *io);
struct issi_writer *issi_writer_get(struct list_head *writers, const struct issi_io *io,
				    size_t size);
void issi_writer_advance(struct list_head *writers, struct issi_writer *writer,
			 const struct issi_io *io);
void issi_writer_forget(struct issi_writer *writer);
void issi_writers_forget(struct list_head *writers);

/* animation-sysfs.c, animation-frames.c */
extern const struct attribute_group issi_animation_group;
extern ISSI_BIN_CONST struct bin_attribute issi_frames_attr;
int issi_frames_cut(struct issi_chip *chip, size_t which, int count);

/* animation.c; all with the chip's lock held */
unsigned int issi_animation_fit(const struct issi_chip *chip);
u32 issi_animation_fade_us(const struct issi_chip *chip, enum issi_fade fade);
void issi_animation_show(struct issi_display *display, unsigned int index);
void issi_animation_look(struct issi_chip *chip);
int issi_animation_play(struct issi_chip *chip);
void issi_animation_replan(struct issi_chip *chip, bool recount);
void issi_animation_stop(struct issi_chip *chip);
void issi_animation_compose(struct issi_chip *chip);
void issi_animation_sent(struct issi_chip *chip);
void issi_animation_lost(struct issi_chip *chip, bool surely);

#endif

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

/* An open file that may go on from where it is */
struct issi_writer {
	struct list_head link;	/* its place among the file's writers, the latest first */
	const void *file;	/* only compared */
	loff_t offset;		/* where it goes on */
	unsigned long serial;	/* of the animation that it last wrote to */
	size_t end;		/* the size of that after its write */
	u8 data[];		/* the frame that it is putting together, if it streams */
};

/* The bytes written to animation/frames */
struct issi_frames {
	u8 *data;		/* the frames, the last perhaps in part */
	size_t size;		/* their bytes */
	size_t capacity;	/* the bytes allocated */
	unsigned long serial;	/* tells this animation from those that it replaced */
};

/* Frames, and how they are played */
struct issi_animation {
	struct issi_frames frames;

	u32 delay_ms;			/* the time a frame, as the user gave it */
	u32 loops;			/* the rounds to play; 0 is endless */
	u32 fade_us[ISSI_FADES];	/* each a step of the chip's, or 0 */

	enum issi_animation_state state;	/* never playing while the frames are lent */
	unsigned int current_frame;	/* the frame that was last known to be on show */
	ktime_t rested_at;		/* readers do not ask the chip for that frame before this */
	unsigned int restarts;		/* how often the chip has had to begin a round again */
	bool on_chip;			/* while it plays, the chip does that */
	u64 step;			/* the step that the kernel last showed */
	struct issi_playback playback;	/* what follows from all this */
};

#define ISSI_COLORS	3

/* A display, as its viewer sees it */
struct issi_display {
	const char *label;
	u32 columns;
	u32 rows;
	u32 digit_columns;		/* as the device tree gives them, or else 0 */
	bool rgb;			/* a pixel has three bytes */
	bool dimmable;			/* not all its outputs are only on or off */
	unsigned int frame_size;	/* the bytes of a picture */
	struct issi_led *led;		/* its own LED, which dims it; or NULL */
	u8 balance[ISSI_COLORS];
	u8 brightness;			/* that of @led in the scene */
	bool dark;			/* @led is in the gap of a blink */
	bool chip_blinks;		/* the chip blinks @led */
	u8 *outgoing;			/* the picture before, which may be fading out */
	u8 *picture;			/* the picture on show, unless the chip is playing */
	bool changed;			/* the scene has yet to take @picture in */
	struct list_head streamers;	/* the writers of display/stream that have begun a frame */
	struct list_head uploaders;	/* the writers of animation/frames */
	struct issi_animation animation;
	u16 outputs[];			/* for each byte of a picture, or ISSI_NO_LED */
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

static inline ssize_t issi_bin_read(struct file *file, struct kobject *kobj,
				    ISSI_BIN_CONST struct bin_attribute *attr, char *buf,
				    loff_t offset, size_t count)
{
	struct issi_io io = { .offset = offset, .buf = buf, .count = count, .reads = true };

	return issi_call(dev_get_drvdata(kobj_to_dev(kobj)), attr->private, &io);
}

/* A binary file that NAME_write() writes, and that @get reads in the worker */
#define ISSI_BIN_FILE(file, get) { .attr = { .name = #file, .mode = 0644 }, \
	.private = (get), .read = issi_bin_read, .write = file##_write }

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

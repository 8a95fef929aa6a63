// SPDX-License-Identifier: GPL-2.0-only
/* animation/frames: loading an animation in pieces */

#include <linux/fs.h>
#include <linux/log2.h>
#include <linux/slab.h>

#include "display.h"

#define ISSI_MAX_FRAMES_SIZE	SZ_1M

/* Allocates first, so that a failure loses nothing. */
static int issi_frames_replace(struct issi_chip *chip, size_t count)
{
	struct issi_animation *animation = &chip->display->animation;
	struct issi_frames *frames = &animation->frames;
	u8 *data = kvmalloc(count, GFP_KERNEL);

	if (!data)
		return -ENOMEM;

	issi_animation_lend(chip, 0);
	issi_animation_stop(chip);
	animation->current_frame = 0;

	kvfree(frames->data);
	frames->data = data;
	frames->capacity = count;
	frames->size = 0;

	return 0;
}

/* Doubling keeps a long upload linear. */
static int issi_frames_grow(struct issi_frames *frames, size_t size)
{
	size_t capacity = roundup_pow_of_two(size);
	u8 *data;

	if (size > ISSI_MAX_FRAMES_SIZE)
		return -EFBIG;
	if (size <= frames->capacity)
		return 0;

	data = kvmalloc(capacity, GFP_KERNEL);
	if (!data)
		return -ENOMEM;

	if (frames->size)
		memcpy(data, frames->data, frames->size);
	kvfree(frames->data);
	frames->data = data;
	frames->capacity = capacity;

	return 0;
}

/* Returns whether the write would put the rest of one animation's bytes into another. */
static bool issi_frames_would_mix(struct issi_display *display, const struct issi_io *io)
{
	const struct issi_writer *writer = issi_writer_find(&display->uploaders, io);
	const struct issi_frames *frames = &display->animation.frames;

	if (!writer || !io->offset)
		return false;
	if (!(io->value & O_APPEND))
		return writer->serial != frames->serial;

	/* Whole frames fit any animation. */
	return writer->end % display->frame_size &&
	       (writer->serial != frames->serial || writer->end > frames->size);
}

/* The value of @io is the flags of its file. */
static ssize_t issi_frames_add(struct issi_chip *chip, struct issi_io *io)
{
	struct issi_display *display = chip->display;
	struct issi_animation *animation = &display->animation;
	bool was_busy = issi_animation_is_busy(animation);
	struct issi_frames *frames = &animation->frames;
	bool appends = io->value & O_APPEND;
	struct issi_writer *writer;
	int ret;

	if (issi_frames_would_mix(display, io))
		return -EBUSY;
	if (!appends && io->offset && io->offset != frames->size)
		return -EINVAL;

	writer = issi_writer_get(&display->uploaders, io, 0);
	if (!writer)
		return -ENOMEM;

	if (appends || io->offset)
		ret = issi_frames_grow(frames, frames->size + io->count);
	else
		ret = issi_frames_replace(chip, io->count);
	if (ret)
		return ret;

	if (!frames->size)
		frames->serial++;
	memcpy(frames->data + frames->size, io->buf, io->count);
	frames->size += io->count;
	writer->serial = frames->serial;
	writer->end = frames->size;
	issi_writer_advance(&display->uploaders, writer, io);

	if (was_busy) {
		if (issi_frame_count(chip->display) != animation->playback.count)
			issi_animation_replan(chip, false);
		issi_update(chip);
	}

	return 0;
}

/* What a write to frame_count does */
int issi_frames_cut(struct issi_chip *chip, size_t which, int count)
{
	struct issi_display *display = chip->display;
	struct issi_animation *animation = &display->animation;
	struct issi_frames *frames = &animation->frames;
	unsigned int before = issi_frame_count(display);

	if (count > before)
		return -EINVAL;

	if (!count)
		issi_animation_stop(chip);
	if (count < animation->playback.count)
		issi_animation_lend(chip, 0);

	frames->size = count * display->frame_size;
	if (count < before)
		issi_animation_replan(chip, false);
	if (animation->current_frame >= count)
		animation->current_frame = 0;

	if (!count) {
		kvfree(frames->data);
		frames->data = NULL;
		frames->capacity = 0;
	}

	return 0;
}

static ssize_t frames_write(struct file *file, struct kobject *kobj,
			    ISSI_BIN_CONST struct bin_attribute *attr, char *buf, loff_t offset,
			    size_t count)
{
	struct issi_io io = {
		.file = file, .value = file->f_flags, .offset = offset, .buf = buf, .count = count,
	};

	return issi_call(dev_get_drvdata(kobj_to_dev(kobj)), issi_frames_add, &io) ?: count;
}

static ssize_t issi_frames_get(struct issi_chip *chip, struct issi_io *io)
{
	const struct issi_frames *frames = &chip->display->animation.frames;

	return memory_read_from_buffer(io->buf, io->count, &io->offset, frames->data, frames->size);
}

ISSI_BIN_CONST struct bin_attribute issi_frames_attr = ISSI_BIN_FILE(frames, issi_frames_get);

// SPDX-License-Identifier: GPL-2.0-only
/*
 * animation/frames: loading an animation in pieces.
 *
 * The offset alone cannot tell two uploads in equal pieces apart, and sysfs has
 * no private data for an open file. So each file notes which animation it last
 * wrote to, and how far, in its readahead state, which sysfs never uses.
 */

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
	u8 *data = kvmalloc(count, GFP_KERNEL_ACCOUNT);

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

	data = kvmalloc(capacity, GFP_KERNEL_ACCOUNT);
	if (!data)
		return -ENOMEM;

	if (frames->size)
		memcpy(data, frames->data, frames->size);
	kvfree(frames->data);
	frames->data = data;
	frames->capacity = capacity;

	return 0;
}

static int issi_frames_add(struct issi_chip *chip, struct file *file, const char *bytes,
			   loff_t offset, size_t count)
{
	struct issi_animation *animation = &chip->display->animation;
	bool was_busy = issi_animation_is_busy(animation);
	struct issi_frames *frames = &animation->frames;
	bool appends = file->f_flags & O_APPEND;
	int ret;

	if (!appends && offset) {
		if (offset == file->f_ra.prev_pos && file->f_ra.start != frames->serial)
			return -EBUSY;
		if (offset != frames->size)
			return -EINVAL;
	}

	if (appends || offset)
		ret = issi_frames_grow(frames, frames->size + count);
	else
		ret = issi_frames_replace(chip, count);
	if (ret)
		return ret;

	if (!frames->size)
		frames->serial++;
	memcpy(frames->data + frames->size, bytes, count);
	frames->size += count;
	file->f_ra.start = frames->serial;
	file->f_ra.prev_pos = frames->size;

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
	struct issi_chip *chip = dev_get_drvdata(kobj_to_dev(kobj));
	int ret;

	if (mutex_lock_killable(&chip->lock))
		return -EINTR;

	ret = issi_frames_add(chip, file, buf, offset, count);
	mutex_unlock(&chip->lock);

	return ret ?: count;
}

static ssize_t frames_read(struct file *file, struct kobject *kobj,
			   ISSI_BIN_CONST struct bin_attribute *attr, char *buf, loff_t offset,
			   size_t count)
{
	struct issi_chip *chip = dev_get_drvdata(kobj_to_dev(kobj));
	struct issi_frames *frames = &chip->display->animation.frames;
	ssize_t ret;

	if (mutex_lock_killable(&chip->lock))
		return -EINTR;

	ret = memory_read_from_buffer(buf, count, &offset, frames->data, frames->size);
	mutex_unlock(&chip->lock);

	return ret;
}

ISSI_BIN_CONST struct bin_attribute issi_frames_attr = __BIN_ATTR_RW(frames, 0);

// SPDX-License-Identifier: GPL-2.0-only
/* animation/frames: loading a film in writes of any size */

#include <linux/fs.h>
#include <linux/log2.h>
#include <linux/sched.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "core.h"
#include "display.h"

#define ISSI_MAX_FILM_SIZE	SZ_1M

static bool issi_is_writer(const struct issi_writer *writer, const struct file *file)
{
	return writer->file == file && writer->pid == task_tgid_nr(current);
}

/* Moves the first @keep bytes to a buffer for @size. Doubling keeps a long upload linear. */
static int issi_film_resize(struct issi_film *film, size_t keep, size_t size)
{
	size_t capacity = roundup_pow_of_two(size);
	u8 *data = kvmalloc(capacity, GFP_KERNEL_ACCOUNT);

	if (!data)
		return -ENOMEM;

	if (keep)
		memcpy(data, film->data, keep);
	kvfree(film->data);
	film->data = data;
	film->capacity = capacity;
	film->size = keep;

	return 0;
}

static int issi_film_replace(struct issi_chip *chip, const struct file *file, size_t count)
{
	struct issi_animation *animation = &chip->display->animation;
	struct issi_film *film = &animation->film;
	struct issi_film fresh = { };
	int ret;

	/* First, so that a failure loses nothing */
	ret = issi_film_resize(&fresh, 0, count);
	if (ret)
		return ret;

	issi_animation_follow_audio(chip, false);
	issi_animation_stop(chip);
	animation->current_frame = 0;

	if (issi_is_writer(&film->writer, file)) {
		fresh.displaced = film->displaced;
		fresh.displaced_size = film->displaced_size;
	} else {
		fresh.displaced = film->writer;
		fresh.displaced_size = film->size;
	}

	kvfree(film->data);
	*film = fresh;

	return 0;
}

static int issi_film_extend(struct issi_film *film, const struct file *file, loff_t offset,
			    size_t count)
{
	if (!(file->f_flags & O_APPEND)) {
		/* Two uploads in equal pieces would otherwise be spliced. */
		if (issi_is_writer(&film->displaced, file) && offset == film->displaced_size)
			return -EBUSY;
		if (offset != film->size)
			return -EINVAL;
	}

	if (film->size + count > ISSI_MAX_FILM_SIZE)
		return -EFBIG;
	if (film->size + count > film->capacity)
		return issi_film_resize(film, film->size, film->size + count);

	return 0;
}

static ssize_t frames_write(struct file *file, struct kobject *kobj,
			    ISSI_BIN_CONST struct bin_attribute *attr, char *buf, loff_t offset,
			    size_t count)
{
	struct issi_chip *chip = dev_get_drvdata(kobj_to_dev(kobj));
	struct issi_animation *animation = &chip->display->animation;
	struct issi_film *film = &animation->film;
	bool was_busy;
	int ret;

	guard(mutex)(&chip->lock);

	was_busy = issi_animation_is_busy(animation);

	if (!offset && !(file->f_flags & O_APPEND))
		ret = issi_film_replace(chip, file, count);
	else
		ret = issi_film_extend(film, file, offset, count);
	if (ret)
		return ret;

	memcpy(film->data + film->size, buf, count);
	film->size += count;
	film->writer = (struct issi_writer){ file, task_tgid_nr(current) };

	if (was_busy) {
		if (issi_frame_count(chip->display) != animation->count)
			issi_animation_replan(chip, false);
		issi_update(chip);
	}

	return count;
}

static ssize_t frames_read(struct file *file, struct kobject *kobj,
			   ISSI_BIN_CONST struct bin_attribute *attr, char *buf, loff_t offset,
			   size_t count)
{
	struct issi_chip *chip = dev_get_drvdata(kobj_to_dev(kobj));
	struct issi_film *film = &chip->display->animation.film;

	guard(mutex)(&chip->lock);

	return memory_read_from_buffer(buf, count, &offset, film->data, film->size);
}

ISSI_BIN_CONST struct bin_attribute issi_frames_attr = __BIN_ATTR_RW(frames, 0);

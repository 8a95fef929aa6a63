// SPDX-License-Identifier: GPL-2.0-only
/*
 * display/stream: frames in writes that may begin and end anywhere.
 *
 * sysfs tells neither when a file is opened nor when it is closed. But a new
 * file starts at offset 0, so the offset says where in a frame a write begins,
 * and the file's address says whose frame that is.
 */

#include <linux/fs.h>
#include <linux/minmax.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>

#include "display.h"

/* With more, the piece that has waited longest is dropped: its file is probably closed. */
#define ISSI_MAX_PIECES		16

/**
 * struct issi_piece - the frame that one writer is putting together
 * @link: its place among the display's
 * @file: the writer's; only compared
 * @offset: where in that file it goes on
 * @data: the frame
 */
struct issi_piece {
	struct list_head link;
	const struct file *file;
	loff_t offset;
	u8 data[];
};

static void issi_stream_drop(struct issi_piece *piece)
{
	list_del(&piece->link);
	kfree(piece);
}

static struct issi_piece *issi_stream_find(struct issi_display *display, const struct file *file,
					   loff_t offset)
{
	struct issi_piece *piece;

	list_for_each_entry(piece, &display->pieces, link) {
		if (piece->file == file && piece->offset == offset)
			return piece;
	}

	return ERR_PTR(-EINVAL);
}

static struct issi_piece *issi_stream_begin(struct issi_display *display, const struct file *file)
{
	struct issi_piece *piece, *other, *next;
	unsigned int count = 1;

	piece = kzalloc(struct_size(piece, data, display->frame_size), GFP_KERNEL_ACCOUNT);
	if (!piece)
		return ERR_PTR(-ENOMEM);

	list_for_each_entry_safe(other, next, &display->pieces, link) {
		if (other->file == file || ++count > ISSI_MAX_PIECES)
			issi_stream_drop(other);
	}

	piece->file = file;
	list_add(&piece->link, &display->pieces);

	return piece;
}

/* Takes bytes up to the end of a frame, and shows that if it is whole. Returns their number. */
static ssize_t issi_stream_take(struct issi_chip *chip, const struct file *file, const u8 *bytes,
				loff_t offset, size_t count)
{
	struct issi_display *display = chip->display;
	struct issi_piece *piece;
	u32 position;
	int ret;

	if (issi_animation_is_busy(&display->animation))
		return -EBUSY;

	div_u64_rem(offset, display->frame_size, &position);
	count = min_t(size_t, count, display->frame_size - position);
	if (count == display->frame_size)
		return issi_display_present(chip, bytes) ?: count;

	if (position)
		piece = issi_stream_find(display, file, offset);
	else
		piece = issi_stream_begin(display, file);
	if (IS_ERR(piece))
		return PTR_ERR(piece);

	memcpy(piece->data + position, bytes, count);
	if (position + count < display->frame_size) {
		piece->offset = offset + count;
		list_move(&piece->link, &display->pieces);
		return count;
	}

	/* After a failure the piece stays as it was, so that the write can be repeated. */
	ret = issi_display_present(chip, piece->data);
	if (ret)
		return ret;

	issi_stream_drop(piece);

	return count;
}

static ssize_t stream_write(struct file *file, struct kobject *kobj,
			    ISSI_BIN_CONST struct bin_attribute *attr, char *buf, loff_t offset,
			    size_t count)
{
	struct issi_chip *chip = dev_get_drvdata(kobj_to_dev(kobj));
	size_t done;
	ssize_t ret;

	/* Frame by frame, so that the chip's LEDs need not wait for a long write */
	for (done = 0; done < count; done += ret) {
		/* A free lock is taken even by a process that has been killed. */
		if (fatal_signal_pending(current) || mutex_lock_killable(&chip->lock))
			return done ?: -EINTR;

		ret = issi_stream_take(chip, file, buf + done, offset + done, count - done);
		mutex_unlock(&chip->lock);
		if (ret < 0)
			return done ?: ret;
	}

	return done;
}

ISSI_BIN_CONST struct bin_attribute issi_stream_attr = __BIN_ATTR_WO(stream, 0);

void issi_stream_release(struct issi_display *display)
{
	struct issi_piece *piece, *next;

	list_for_each_entry_safe(piece, next, &display->pieces, link)
		issi_stream_drop(piece);
}

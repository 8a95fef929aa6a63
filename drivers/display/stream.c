// SPDX-License-Identifier: GPL-2.0-only
/* display/stream: frames in writes that may begin and end anywhere */

#include "display.h"

/* Takes bytes that stay within one frame, at the place in it that @io's value gives. */
static ssize_t issi_stream_take(struct issi_chip *chip, struct issi_io *io)
{
	struct issi_display *display = chip->display;
	struct issi_writer *writer;
	int ret;

	if (issi_animation_is_busy(&display->animation))
		return -EBUSY;
	if (io->count == display->frame_size)
		return issi_display_present(chip, io->buf);
	if (io->value && !issi_writer_find(&display->streamers, io))
		return -EINVAL;

	writer = issi_writer_get(&display->streamers, io, display->frame_size);
	if (!writer)
		return -ENOMEM;

	memcpy(writer->data + io->value, io->buf, io->count);
	if (io->value + io->count < display->frame_size) {
		issi_writer_advance(&display->streamers, writer, io);
		return 0;
	}

	/* After a failure the piece stays as it was, so that the write can be repeated. */
	ret = issi_display_present(chip, writer->data);
	if (!ret)
		issi_writer_forget(writer);

	return ret;
}

static ssize_t stream_write(struct file *file, struct kobject *kobj,
			    ISSI_BIN_CONST struct bin_attribute *attr, char *buf, loff_t offset,
			    size_t count)
{
	struct issi_chip *chip = dev_get_drvdata(kobj_to_dev(kobj));
	unsigned int frame_size = chip->display->frame_size;
	struct issi_io io = { .file = file };
	size_t done;
	ssize_t ret;

	/* Frame by frame, so that the chip's LEDs need not wait for a long write */
	for (done = 0; done < count; done += io.count) {
		io.buf = buf + done;
		io.offset = offset + done;
		div_u64_rem(io.offset, frame_size, &io.value);
		io.count = min_t(size_t, count - done, frame_size - io.value);

		ret = issi_call(chip, issi_stream_take, &io);
		if (ret)
			return done ?: ret;
	}

	return done;
}

ISSI_BIN_CONST struct bin_attribute issi_stream_attr = __BIN_ATTR_WO(stream, 0);

// SPDX-License-Identifier: GPL-2.0-only
/* display/: a picture in one write */

#include <linux/bitmap.h>
#include <linux/fs.h>

#include "display.h"

static struct issi_display *issi_dev_display(struct device *dev)
{
	struct issi_chip *chip = dev_get_drvdata(dev);

	return chip->display;
}

/* These never change, so they take no lock and answer while the bus hangs. */
#define ISSI_DISPLAY_FACT(name, specifier, value)					\
static ssize_t name##_show(struct device *dev, struct device_attribute *attr, char *buf) \
{											\
	const struct issi_display *display = issi_dev_display(dev);			\
											\
	return sysfs_emit(buf, specifier "\n", (value));					\
}											\
static DEVICE_ATTR_RO(name)

ISSI_DISPLAY_FACT(width, "%u", display->columns);
ISSI_DISPLAY_FACT(height, "%u", display->rows);
ISSI_DISPLAY_FACT(format, "%s", display->rgb ? "rgb888" : "gray8");
ISSI_DISPLAY_FACT(levels, "%u", display->dimmable ? U8_MAX + 1 : 2);
ISSI_DISPLAY_FACT(label, "%s", display->label);
ISSI_DISPLAY_FACT(frame_size, "%u", display->frame_size);

static ssize_t digits_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct issi_display *display = issi_dev_display(dev);
	unsigned int i, x, width, previous = 0, count = 0, depth = display->rgb ? 3 : 1;
	DECLARE_BITMAP(has_led, ISSI_MAX_FRAME_SIZE) = { };
	int length = 0;

	for (i = 0; i < display->frame_size; i++) {
		if (display->outputs[i] != ISSI_NO_LED)
			__set_bit(i / depth % display->columns, has_led);
	}

	for (x = 0; x < display->columns; x += max(width, 1U)) {
		width = display->digit_columns ?:
			find_next_zero_bit(has_led, display->columns, x) - x;
		if (!width)
			continue;
		if (count++ && width != previous)
			return sysfs_emit(buf, "\n");

		previous = width;
		length += sysfs_emit_at(buf, length, "%s%u-%u", length ? "," : "", x,
					x + width - 1);
	}

	if (count < 2 && !display->digit_columns)
		return sysfs_emit(buf, "\n");

	return length + sysfs_emit_at(buf, length, "\n");
}
static DEVICE_ATTR_RO(digits);

static ssize_t issi_balance_use(struct issi_chip *chip, struct issi_io *io)
{
	if (io->reads) {
		memcpy(io->buf, chip->display->balance, io->count);
		return io->count;
	}

	memcpy(chip->display->balance, io->buf, io->count);
	chip->scene.outdated = true;
	issi_update(chip);

	return 0;
}

static ssize_t white_balance_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	u8 shares[ISSI_COLORS];
	struct issi_io io = { .buf = shares, .count = sizeof(shares), .reads = true };
	ssize_t ret = issi_call(dev_get_drvdata(dev), issi_balance_use, &io);

	return ret < 0 ? ret : sysfs_emit(buf, "%u %u %u\n", shares[0], shares[1], shares[2]);
}

static ssize_t white_balance_store(struct device *dev, struct device_attribute *attr,
				   const char *buf, size_t count)
{
	u8 shares[ISSI_COLORS];
	struct issi_io io = { .buf = shares, .count = sizeof(shares) };
	char **words;
	int i, found;
	bool valid;

	words = argv_split(GFP_KERNEL, buf, &found);
	if (!words)
		return -ENOMEM;

	valid = found == ISSI_COLORS && strlen(buf) == count;
	for (i = 0; valid && i < ISSI_COLORS; i++)
		valid = !kstrtou8(words[i], 10, &shares[i]) && shares[i];
	argv_free(words);

	if (!valid) {
		dev_warn_ratelimited(dev, "white_balance is wrong, allowed: R G B, each 1 to 255\n");
		return -EINVAL;
	}

	return issi_call(dev_get_drvdata(dev), issi_balance_use, &io) ?: count;
}
static DEVICE_ATTR_RW(white_balance);

/* Returns once @picture is on the chip, or with the bus's error; it then shows later. */
int issi_display_present(struct issi_chip *chip, const u8 *picture)
{
	if (issi_animation_is_busy(&chip->display->animation))
		return -EBUSY;

	issi_display_show(chip->display, picture);

	return issi_update(chip);
}

static ssize_t issi_frame_get(struct issi_chip *chip, struct issi_io *io)
{
	if (!io->offset)
		issi_animation_look(chip);

	return memory_read_from_buffer(io->buf, io->count, &io->offset, chip->display->picture,
				       chip->display->frame_size);
}

static ssize_t issi_frame_set(struct issi_chip *chip, struct issi_io *io)
{
	return issi_display_present(chip, io->buf);
}

/* The offset is ignored, so that one open file takes frame after frame. */
static ssize_t frame_write(struct file *file, struct kobject *kobj,
			   ISSI_BIN_CONST struct bin_attribute *attr, char *buf, loff_t offset,
			   size_t count)
{
	struct issi_chip *chip = dev_get_drvdata(kobj_to_dev(kobj));
	struct issi_io io = { .buf = buf, .count = count };

	if (count != chip->display->frame_size)
		return -EINVAL;

	return issi_call(chip, issi_frame_set, &io) ?: count;
}

/* If the file had a size, sysfs would cut a longer write short and hide the mistake. */
static ISSI_BIN_CONST struct bin_attribute bin_attr_frame = ISSI_BIN_FILE(frame, issi_frame_get);

static struct attribute *issi_display_attrs[] = {
	&dev_attr_width.attr,
	&dev_attr_height.attr,
	&dev_attr_format.attr,
	&dev_attr_levels.attr,
	&dev_attr_label.attr,
	&dev_attr_frame_size.attr,
	&dev_attr_digits.attr,
	&dev_attr_white_balance.attr,
	NULL
};

static ISSI_BIN_CONST struct bin_attribute *issi_display_bin_attrs[] = {
	&bin_attr_frame,
	&issi_stream_attr,
	NULL
};

static umode_t issi_display_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	bool rgb = issi_dev_display(kobj_to_dev(kobj))->rgb;

	return attr == &dev_attr_white_balance.attr && !rgb ? 0 : attr->mode;
}

const struct attribute_group issi_display_group = {
	.name = "display",
	.attrs = issi_display_attrs,
	.bin_attrs = issi_display_bin_attrs,
	.is_visible = issi_display_is_visible,
};

// SPDX-License-Identifier: GPL-2.0-only
/* display/: a picture in one write */

#include <linux/fs.h>
#include <linux/string.h>

#include "core.h"
#include "display.h"

static struct issi_display *issi_dev_display(struct device *dev)
{
	struct issi_chip *chip = dev_get_drvdata(dev);

	return chip->display;
}

static ssize_t width_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", issi_dev_display(dev)->columns);
}
static DEVICE_ATTR_RO(width);

static ssize_t height_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", issi_dev_display(dev)->rows);
}
static DEVICE_ATTR_RO(height);

static ssize_t format_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", issi_dev_display(dev)->rgb ? "rgb888" : "gray8");
}
static DEVICE_ATTR_RO(format);

static ssize_t frame_size_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", issi_dev_display(dev)->frame_size);
}
static DEVICE_ATTR_RO(frame_size);

static ssize_t frame_read(struct file *file, struct kobject *kobj,
			  ISSI_BIN_CONST struct bin_attribute *attr, char *buf, loff_t offset,
			  size_t count)
{
	struct issi_chip *chip = dev_get_drvdata(kobj_to_dev(kobj));
	struct issi_display *display = chip->display;

	guard(mutex)(&chip->lock);

	if (!offset)
		issi_animation_catch_up(chip);

	return memory_read_from_buffer(buf, count, &offset, display->picture, display->frame_size);
}

/* The offset is ignored, so that one open file takes frame after frame. */
static ssize_t frame_write(struct file *file, struct kobject *kobj,
			   ISSI_BIN_CONST struct bin_attribute *attr, char *buf, loff_t offset,
			   size_t count)
{
	struct issi_chip *chip = dev_get_drvdata(kobj_to_dev(kobj));
	struct issi_display *display = chip->display;

	if (count != display->frame_size)
		return -EINVAL;

	guard(mutex)(&chip->lock);

	if (issi_animation_is_busy(&display->animation))
		return -EBUSY;

	memcpy(display->picture, buf, count);

	return issi_update(chip) ?: count;
}

/* With a size, sysfs would cut a longer write short and hide the mistake. */
static ISSI_BIN_CONST BIN_ATTR_RW(frame, 0);

static struct attribute *issi_display_attrs[] = {
	&dev_attr_width.attr,
	&dev_attr_height.attr,
	&dev_attr_format.attr,
	&dev_attr_frame_size.attr,
	NULL
};

static ISSI_BIN_CONST struct bin_attribute *issi_display_bin_attrs[] = {
	&bin_attr_frame,
	NULL
};

const struct attribute_group issi_display_group = {
	.name = "display",
	.attrs = issi_display_attrs,
	.bin_attrs = issi_display_bin_attrs,
};

// SPDX-License-Identifier: GPL-2.0-only
/* The files on every chip's device */

#include <linux/export.h>

#include "core.h"
#include "sysfs.h"

#define ISSI_MAX_RESYNC_INTERVAL_MS	(24 * 60 * 60 * MSEC_PER_SEC)

static ssize_t issi_control_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct issi_chip *chip = dev_get_drvdata(dev);

	guard(mutex)(&chip->lock);

	return sysfs_emit(buf, "%u\n", *issi_number_in(chip, attr));
}

static ssize_t issi_control_store(struct device *dev, struct device_attribute *attr,
				  const char *buf, size_t count)
{
	struct issi_chip *chip = dev_get_drvdata(dev);
	int value, ret;

	ret = issi_number_parse(attr, buf, count, &value);
	if (ret)
		return ret;

	guard(mutex)(&chip->lock);
	*issi_number_in(chip, attr) = value;
	issi_update(chip);

	return count;
}

#define ISSI_CONTROL(name, member, highest)					\
	struct issi_number issi_control_##name = {				\
		.attr = __ATTR(name, 0644, issi_control_show, issi_control_store), \
		.offset = offsetof(struct issi_chip, member),			\
		.max = (highest),						\
	}

static ISSI_CONTROL(blank, blank, 1);
static ISSI_CONTROL(gamma_correction, gamma_correction, 1);
static ISSI_CONTROL(global_brightness, global_brightness, U8_MAX);
static ISSI_CONTROL(resync_interval_ms, resync_interval_ms, ISSI_MAX_RESYNC_INTERVAL_MS);

static ssize_t resync_store(struct device *dev, struct device_attribute *attr, const char *buf,
			    size_t count)
{
	struct issi_chip *chip = dev_get_drvdata(dev);
	int value, ret;

	ret = issi_sysfs_number(buf, count, 1, 1, &value);
	if (ret)
		return ret;

	guard(mutex)(&chip->lock);
	issi_presume_lost(chip);

	return issi_update(chip) ?: count;
}
static DEVICE_ATTR_WO(resync);

/* Takes no lock, so that it answers while the bus hangs. */
static ssize_t bus_errors_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct issi_chip *chip = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%lu\n", READ_ONCE(chip->shadow.errors));
}
static DEVICE_ATTR_RO(bus_errors);

static struct attribute *issi_control_attrs[] = {
	&issi_control_blank.attr.attr,
	&issi_control_gamma_correction.attr.attr,
	&issi_control_global_brightness.attr.attr,
	&issi_control_resync_interval_ms.attr.attr,
	&dev_attr_resync.attr,
	&dev_attr_bus_errors.attr,
	NULL
};

static umode_t issi_control_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	struct issi_chip *chip = dev_get_drvdata(kobj_to_dev(kobj));

	if (attr == &issi_control_global_brightness.attr.attr && !chip->info->has_global_current)
		return 0;

	return attr->mode;
}

const struct attribute_group issi_control_group = {
	.attrs = issi_control_attrs,
	.is_visible = issi_control_is_visible,
};
EXPORT_SYMBOL_GPL(issi_control_group);

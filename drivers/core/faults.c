// SPDX-License-Identifier: GPL-2.0-only
/* faults/: finding open and shorted LEDs */

#include <linux/bitmap.h>
#include <linux/export.h>

#include "core.h"
#include "sysfs.h"

static int issi_faults_scan(struct issi_chip *chip)
{
	struct issi_faults found = { .valid = true };
	int ret;

	guard(mutex)(&chip->lock);

	/* The test needs the chip set up and running. */
	chip->idle_at = KTIME_MAX;
	ret = issi_update(chip);
	if (ret)
		return ret;

	ret = chip->info->ops->scan_faults(chip, &found);
	if (!ret) {
		bitmap_and(found.open, found.open, chip->owned, ISSI_MAX_OUTPUTS);
		bitmap_and(found.shorted, found.shorted, chip->owned, ISSI_MAX_OUTPUTS);
		chip->faults = found;
	}

	/* Puts back what was showing, also after a failure. */
	return issi_update(chip) ?: ret;
}

static ssize_t scan_store(struct device *dev, struct device_attribute *attr, const char *buf,
			  size_t count)
{
	int value, ret;

	ret = issi_sysfs_number(buf, count, 1, 1, &value);
	if (ret)
		return ret;

	return issi_faults_scan(dev_get_drvdata(dev)) ?: count;
}
static DEVICE_ATTR_WO(scan);

static ssize_t issi_faults_emit(struct issi_chip *chip, const unsigned long *outputs, char *buf)
{
	guard(mutex)(&chip->lock);

	if (!chip->faults.valid)
		return -ENODATA;

	return sysfs_emit(buf, "%*pbl\n", ISSI_MAX_OUTPUTS, outputs);
}

static ssize_t open_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct issi_chip *chip = dev_get_drvdata(dev);

	return issi_faults_emit(chip, chip->faults.open, buf);
}
static DEVICE_ATTR_RO(open);

static ssize_t short_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct issi_chip *chip = dev_get_drvdata(dev);

	return issi_faults_emit(chip, chip->faults.shorted, buf);
}
static DEVICE_ATTR_RO(short);

static struct attribute *issi_faults_attrs[] = {
	&dev_attr_scan.attr,
	&dev_attr_open.attr,
	&dev_attr_short.attr,
	NULL
};

const struct attribute_group issi_faults_group = {
	.name = "faults",
	.attrs = issi_faults_attrs,
};
EXPORT_SYMBOL_GPL(issi_faults_group);

// SPDX-License-Identifier: GPL-2.0-only
/* faults/: finding open and shorted LEDs */

#include <linux/bitmap.h>
#include <linux/export.h>

#include "../core/core.h"
#include "controls.h"

/**
 * struct issi_faults - the result of a fault scan
 * @shorted: the outputs whose LED is bridged; it follows @open in memory
 * @open: the outputs with no LED in their circuit
 */
struct issi_faults {
	unsigned long *shorted;
	unsigned long open[];
};

static int issi_faults_measure(struct issi_chip *chip, struct issi_faults *found)
{
	int ret;

	/* The test needs the chip set up and running. */
	issi_scene_keep_awake(chip);
	ret = issi_update(chip);
	if (ret)
		return ret;

	/* It lights every LED, which a follower must not do without its clock. */
	if (chip->scene.unclocked)
		return -EBUSY;

	ret = chip->info->ops->scan_faults(chip, found->open, found->shorted);
	bitmap_and(found->open, found->open, chip->owned, chip->outputs);
	bitmap_and(found->shorted, found->shorted, chip->owned, chip->outputs);

	/* Puts back what was showing, also after a failure. */
	issi_scene_restage(chip);

	return issi_update(chip) ?: ret;
}

static int issi_faults_scan(struct issi_chip *chip, size_t which, int value)
{
	unsigned int longs = BITS_TO_LONGS(chip->outputs);
	struct issi_faults *found;
	int ret;

	found = devm_kzalloc(chip->dev, struct_size(found, open, 2 * longs), GFP_KERNEL);
	if (!found)
		return -ENOMEM;

	found->shorted = found->open + longs;
	ret = issi_faults_measure(chip, found);
	if (!ret)
		swap(chip->faults, found);

	devm_kfree(chip->dev, found);

	return ret;
}

static ssize_t issi_faults_emit(struct issi_chip *chip, bool shorted, char *buf)
{
	ssize_t ret = -ENODATA;

	if (mutex_lock_killable(&chip->lock))
		return -EINTR;

	if (chip->faults)
		ret = sysfs_emit(buf, "%*pbl\n", chip->outputs,
				 shorted ? chip->faults->shorted : chip->faults->open);

	mutex_unlock(&chip->lock);

	return ret;
}

static ssize_t open_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return issi_faults_emit(dev_get_drvdata(dev), false, buf);
}
static DEVICE_ATTR_RO(open);

static ssize_t short_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return issi_faults_emit(dev_get_drvdata(dev), true, buf);
}
static DEVICE_ATTR_RO(short);

static struct attribute *issi_faults_attrs[] = {
	ISSI_FILE(scan, 0200, NULL, issi_faults_scan, .min = 1, .max = 1),
	&dev_attr_open.attr,
	&dev_attr_short.attr,
	NULL
};

const struct attribute_group issi_faults_group = {
	.name = "faults",
	.attrs = issi_faults_attrs,
};
EXPORT_SYMBOL_NS_GPL(issi_faults_group, ISSI_NS);

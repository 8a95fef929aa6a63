// SPDX-License-Identifier: GPL-2.0-only
/* faults/ and each LED's fault: finding open and shorted LEDs */

#include <linux/bitmap.h>
#include <linux/export.h>

#include "../core/core.h"
#include "controls.h"

enum { ISSI_OPEN, ISSI_SHORT, ISSI_FAULT_KINDS };

/* An LED's fault is 0 before the first scan, and then one more than a mask of the kinds. */
static const char *const issi_fault_words[] = { "unknown", "none", "open", "short", "open short" };

/* The result of the last fault scan */
struct issi_faults {
	struct mutex lock;	/* only for processes, which hold it throughout a scan */
	bool known;		/* there has been one */
	unsigned long outputs[ISSI_FAULT_KINDS][BITS_TO_LONGS(ISSI_MAX_OUTPUTS)];
};

static int issi_faults_measure(struct issi_chip *chip, void *data)
{
	unsigned long (*found)[BITS_TO_LONGS(ISSI_MAX_OUTPUTS)] = data;

	memset(found, 0, sizeof_field(struct issi_faults, outputs));
	issi_doubt_registers(chip);

	return chip->info->ops->scan_faults(chip, found[ISSI_OPEN], found[ISSI_SHORT]);
}

/*
 * A chip that has lost power finds no fault, and cannot say so. So it is tested
 * twice, each time from nothing: a dip spoils only one of the results.
 */
static ssize_t issi_faults_scan(struct issi_chip *chip, struct issi_io *io)
{
	typeof(chip->faults->outputs) again;
	int ret;

	ret = issi_update(chip);
	if (ret)
		return ret;

	/* It lights every LED, which a follower must not do without its clock. */
	if (chip->scene.unclocked)
		return -EBUSY;

	ret = issi_use_bus(chip, issi_faults_measure, io->buf, NULL) ?:
	      issi_use_bus(chip, issi_faults_measure, again, NULL);
	if (!ret && memcmp(io->buf, again, sizeof(again)))
		ret = -EIO;

	/* Puts the light back, and then once more: a weak supply dips as its load returns. */
	issi_scene_restage(chip);
	issi_presume_lost(chip);
	ret = issi_update(chip) ?: ret;
	issi_resync_soon(chip);

	return ret ?: sizeof(again);
}

static void issi_faults_tell_led(const struct issi_faults *faults, struct issi_led *led)
{
	unsigned int i, kind, mask = 0;

	for (i = 0; i < led->outputs; i++) {
		for (kind = 0; kind < ISSI_FAULT_KINDS; kind++)
			mask |= test_bit(issi_led_output(led, i), faults->outputs[kind]) << kind;
	}

	if (led->outputs && led->fault != mask + 1) {
		WRITE_ONCE(led->fault, mask + 1);
		sysfs_notify(&led->mc.led_cdev.dev->kobj, NULL, "fault");
	}
}

static ssize_t scan_store(struct device *dev, struct device_attribute *attr, const char *buf,
			  size_t count)
{
	static const struct issi_file only_one = { .min = 1, .max = 1 };
	struct issi_chip *chip = dev_get_drvdata(dev);
	struct issi_faults *faults = chip->faults;
	typeof(faults->outputs) found;
	struct issi_io io = { .buf = found, .count = sizeof(found), .reads = true };
	ssize_t ret = issi_file_parse(&only_one, buf, count);
	struct issi_led *led;
	unsigned int kind;

	if (ret < 0)
		return ret;
	if (mutex_lock_killable(&faults->lock))
		return -EINTR;

	ret = issi_call(chip, issi_faults_scan, &io);
	if (ret > 0) {
		for (kind = 0; kind < ISSI_FAULT_KINDS; kind++) {
			if (!faults->known ||
			    memcmp(faults->outputs[kind], found[kind], sizeof(*found)))
				sysfs_notify(&dev->kobj, issi_faults_group.name,
					     issi_fault_words[BIT(kind) + 1]);
		}

		memcpy(faults->outputs, found, sizeof(found));
		faults->known = true;
		issi_for_each_led(led, chip)
			issi_faults_tell_led(faults, led);
	}

	mutex_unlock(&faults->lock);

	return ret < 0 ? ret : count;
}
static DEVICE_ATTR_WO(scan);

static ssize_t issi_faults_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct issi_chip *chip = dev_get_drvdata(dev);
	struct issi_faults *faults = chip->faults;
	ssize_t ret = -ENODATA;

	if (mutex_lock_killable(&faults->lock))
		return -EINTR;

	if (faults->known)
		ret = sysfs_emit(buf, "%*pbl\n", chip->outputs,
				 faults->outputs[to_issi_file(attr)->which]);

	mutex_unlock(&faults->lock);

	return ret;
}

static struct attribute *issi_faults_attrs[] = {
	&dev_attr_scan.attr,
	ISSI_ATTR(open, 0444, issi_faults_show, NULL, .which = ISSI_OPEN),
	ISSI_ATTR(short, 0444, issi_faults_show, NULL, .which = ISSI_SHORT),
	NULL
};

const struct attribute_group issi_faults_group = {
	.name = "faults",
	.attrs = issi_faults_attrs,
};
EXPORT_SYMBOL_NS_GPL(issi_faults_group, ISSI_NS);

static ssize_t fault_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct issi_led *led = to_issi_led(dev_get_drvdata(dev));

	return sysfs_emit(buf, "%s\n", issi_fault_words[READ_ONCE(led->fault)]);
}
static DEVICE_ATTR_RO(fault);

/* Not through the class device's groups, which the multicolor class overwrites */
static int issi_faults_add_files(struct issi_chip *chip)
{
	struct issi_led *led;
	int ret = 0;

	if (!chip->info->ops->scan_faults)
		return 0;

	chip->faults = devm_kzalloc(chip->dev, sizeof(*chip->faults), GFP_KERNEL);
	if (!chip->faults)
		return -ENOMEM;

	mutex_init(&chip->faults->lock);
	issi_for_each_led(led, chip) {
		if (!ret && led->outputs)
			ret = device_create_file(led->mc.led_cdev.dev, &dev_attr_fault);
	}

	return ret;
}

const struct issi_layer issi_faults_layer = {
	.add_files = issi_faults_add_files,
};

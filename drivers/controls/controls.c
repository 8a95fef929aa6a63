// SPDX-License-Identifier: GPL-2.0-only
/* The files on every chip's device */

#include <linux/export.h>

#include "../core/core.h"
#include "controls.h"

#define ISSI_MAX_RESYNC_INTERVAL_MS	(24 * 60 * 60 * MSEC_PER_SEC)

int issi_setting_get(struct issi_chip *chip, size_t offset)
{
	return *(u8 *)(chip->priv + offset);
}
EXPORT_SYMBOL_NS_GPL(issi_setting_get, ISSI_NS);

int issi_setting_set(struct issi_chip *chip, size_t offset, int value)
{
	*(u8 *)(chip->priv + offset) = value;

	return 0;
}
EXPORT_SYMBOL_NS_GPL(issi_setting_set, ISSI_NS);

static int issi_control_get(struct issi_chip *chip, size_t setting)
{
	return chip->settings[setting];
}

static int issi_resync(struct issi_chip *chip, size_t which, int value)
{
	issi_presume_lost(chip);

	return issi_update(chip);
}

static int issi_budget_get(struct issi_chip *chip, size_t which)
{
	return chip->budget.microamp;
}

static int issi_total_get(struct issi_chip *chip, size_t which)
{
	/* A brightness that was written just before must count. */
	issi_requests_serve(chip, issi_update);

	return issi_budget_total(chip);
}

/* Takes no lock, so that it answers while the bus hangs. */
static ssize_t bus_errors_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct issi_chip *chip = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%lu\n", READ_ONCE(chip->shadow.errors));
}

#define ISSI_CONTROL(name, setting, highest)				\
	ISSI_FILE(name, 0644, issi_control_get, issi_change_setting,	\
		  .which = (setting), .max = (highest))

static struct attribute *issi_control_attrs[] = {
	ISSI_CONTROL(blank, ISSI_BLANK, 1),
	ISSI_CONTROL(gamma_correction, ISSI_GAMMA_CORRECTION, 1),
	ISSI_CONTROL(global_brightness, ISSI_GLOBAL_BRIGHTNESS, U8_MAX),
	ISSI_CONTROL(resync_interval_ms, ISSI_RESYNC_INTERVAL_MS, ISSI_MAX_RESYNC_INTERVAL_MS),
	ISSI_FILE(resync, 0200, NULL, issi_resync, .min = 1, .max = 1),
	ISSI_FILE(max_total_microamp, 0644, issi_budget_get, issi_budget_set, .max = INT_MAX),
	ISSI_FILE(total_microamp, 0444, issi_total_get, NULL),
	ISSI_ATTR(bus_errors, 0444, bus_errors_show, NULL),
	NULL
};

static umode_t issi_control_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	const struct issi_chip *chip = dev_get_drvdata(kobj_to_dev(kobj));
	const struct issi_file *file = container_of(attr, struct issi_file, attr.attr);
	bool needs_current = file->get == issi_budget_get || file->get == issi_total_get;

	return needs_current && !chip->budget.load_picoamp ? 0 : attr->mode;
}

const struct attribute_group issi_control_group = {
	.attrs = issi_control_attrs,
	.is_visible = issi_control_is_visible,
};
EXPORT_SYMBOL_NS_GPL(issi_control_group, ISSI_NS);

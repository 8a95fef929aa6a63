/* SPDX-License-Identifier: GPL-2.0-only */
/* The rules that every sysfs file of these drivers follows */

#ifndef ISSI_SYSFS_H
#define ISSI_SYSFS_H

#include <linux/device.h>
#include <linux/kernel.h>
#include <linux/sysfs.h>

/* The longest time that any file takes: ten minutes */
#define ISSI_MAX_MS	600000

int issi_sysfs_number(const char *buf, size_t count, int min, int max, int *value);
int issi_sysfs_word(const char *buf, size_t count, const char *const *words, unsigned int n);

/**
 * struct issi_number - a file for a u32 in some structure
 * @attr: the file
 * @offset: of the number in that structure
 * @max: its highest value
 */
struct issi_number {
	struct device_attribute attr;
	size_t offset;
	int max;
};

static inline u32 *issi_number_in(void *structure, struct device_attribute *attr)
{
	return structure + container_of(attr, struct issi_number, attr)->offset;
}

static inline int issi_number_parse(struct device_attribute *attr, const char *buf, size_t count,
				    int *value)
{
	return issi_sysfs_number(buf, count, 0, container_of(attr, struct issi_number, attr)->max,
				 value);
}

/**
 * struct issi_setting - a file that chooses a byte in a chip driver's data
 * @attr: the file
 * @offset: of the byte, which is an index into @words or @numbers
 * @words: the choices, if they are words
 * @numbers: the choices, if they are numbers
 * @count: how many there are
 */
struct issi_setting {
	struct device_attribute attr;
	size_t offset;
	const char *const *words;
	const int *numbers;
	unsigned int count;
};

ssize_t issi_setting_show(struct device *dev, struct device_attribute *attr, char *buf);
ssize_t issi_setting_store(struct device *dev, struct device_attribute *attr, const char *buf,
			   size_t count);
ssize_t issi_setting_available_show(struct device *dev, struct device_attribute *attr, char *buf);

/* These fill in part of a struct issi_setting. */
#define ISSI_SETTING(name, type, member)					\
	.attr = __ATTR(name, 0644, issi_setting_show, issi_setting_store),	\
	.offset = offsetof(type, member)

/* NAME_available goes beside every file that takes a word. */
#define ISSI_AVAILABLE(name) \
	.attr = __ATTR(name##_available, 0444, issi_setting_available_show, NULL)

extern const struct attribute_group issi_control_group;
extern const struct attribute_group issi_faults_group;

/* NULL if the controls are configured out, so that what it points to is dropped */
#define issi_controls_ptr(ptr)	PTR_IF(IS_ENABLED(CONFIG_LEDS_ISSI_CONTROLS), (ptr))

#endif

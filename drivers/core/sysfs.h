/* SPDX-License-Identifier: GPL-2.0-only */
/* The rules that every sysfs file of the layers and the chips follows */

#ifndef ISSI_SYSFS_H
#define ISSI_SYSFS_H

#include <linux/device.h>
#include <linux/kernel.h>
#include <linux/sysfs.h>

/* The longest time that any file takes: ten minutes */
#define ISSI_MAX_MS	600000

struct issi_chip;

/**
 * struct issi_file - a file for one number or word
 * @attr: the file
 * @get: returns the value, or an error
 * @set: takes a value from @min to @max, or refuses it; an update follows
 * @which: for a @get and @set that serve several files
 * @min: the lowest value
 * @max: the highest
 * @words: optional; what users see of each value
 * @numbers: optional; the same, if that is another number
 *
 * @get and @set are called in the worker, with the chip's lock held.
 */
struct issi_file {
	struct device_attribute attr;
	int (*get)(struct issi_chip *chip, size_t which);
	int (*set)(struct issi_chip *chip, size_t which, int value);
	size_t which;
	int min;
	int max;
	const char *const *words;
	const int *numbers;
};

#define to_issi_file(attribute)	container_of(attribute, struct issi_file, attr)

/* These make an entry of a group's list. The last arguments fill in more of its issi_file. */
#define ISSI_ATTR(name, mode, show, store, ...) \
	(&((struct issi_file){ .attr = __ATTR(name, mode, show, store), __VA_ARGS__ }).attr.attr)

#define ISSI_FILE(name, mode, getter, setter, ...)		\
	ISSI_ATTR(name, mode, issi_file_show, issi_file_store,	\
		  .get = (getter), .set = (setter), __VA_ARGS__)

/* NAME_available goes beside every file that takes a word. */
#define ISSI_AVAILABLE(name, list) \
	ISSI_ATTR(name##_available, 0444, issi_file_available_show, NULL, ISSI_WORDS(list))

#define ISSI_WORDS(list)	.words = (list), .max = sizeof(list) / sizeof(char *) - 1
#define ISSI_NUMBERS(list)	.numbers = (list), .max = sizeof(list) / sizeof(int) - 1

int issi_file_parse(const struct issi_file *file, const char *buf, size_t count);
ssize_t issi_file_emit(const struct issi_file *file, int value, char *buf);

ssize_t issi_file_show(struct device *dev, struct device_attribute *attr, char *buf);
ssize_t issi_file_store(struct device *dev, struct device_attribute *attr, const char *buf,
			size_t count);
ssize_t issi_file_available_show(struct device *dev, struct device_attribute *attr, char *buf);

#endif

// SPDX-License-Identifier: GPL-2.0-only
/* Numbers and words in sysfs files: blanks, line ends and letter case make no difference */

#include <linux/export.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "core.h"
#include "sysfs.h"

static int issi_file_match(const struct issi_file *file, const char *text)
{
	int value, number = 0;

	if (!file->words && kstrtoint(text, 10, &number))
		return -EINVAL;

	if (!file->words && !file->numbers)
		return number < file->min || number > file->max ? -EINVAL : number;

	for (value = 0; value <= file->max; value++) {
		if (file->words ? !strcasecmp(text, file->words[value]) :
				  number == file->numbers[value])
			return value;
	}

	return -EINVAL;
}

/* Returns the value that @buf stands for, or an error. */
int issi_file_parse(const struct issi_file *file, const char *buf, size_t count)
{
	char *text;
	int value;

	/* A NUL inside would hide the rest. */
	if (strlen(buf) != count)
		return -EINVAL;

	text = kstrdup(buf, GFP_KERNEL);
	if (!text)
		return -ENOMEM;

	value = issi_file_match(file, strim(text));
	kfree(text);

	return value;
}

/* A negative @value is an error, and is passed on. */
ssize_t issi_file_emit(const struct issi_file *file, int value, char *buf)
{
	if (value < 0)
		return value;
	if (file->words)
		return sysfs_emit(buf, "%s\n", file->words[value]);

	return sysfs_emit(buf, "%d\n", file->numbers ? file->numbers[value] : value);
}

static ssize_t issi_file_get(struct issi_chip *chip, struct issi_io *io)
{
	const struct issi_file *file = io->file;

	return file->get(chip, file->which);
}

ssize_t issi_file_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct issi_io io = { .file = to_issi_file(attr) };

	return issi_file_emit(io.file, issi_call(dev_get_drvdata(dev), issi_file_get, &io), buf);
}
EXPORT_SYMBOL_NS_GPL(issi_file_show, ISSI_NS);

static ssize_t issi_file_set(struct issi_chip *chip, struct issi_io *io)
{
	const struct issi_file *file = io->file;
	int ret = file->set(chip, file->which, io->value);

	if (!ret)
		issi_update(chip);

	return ret;
}

ssize_t issi_file_store(struct device *dev, struct device_attribute *attr, const char *buf,
			size_t count)
{
	int value = issi_file_parse(to_issi_file(attr), buf, count);
	struct issi_io io = { .file = to_issi_file(attr), .value = value };

	if (value < 0)
		return value;

	return issi_call(dev_get_drvdata(dev), issi_file_set, &io) ?: count;
}
EXPORT_SYMBOL_NS_GPL(issi_file_store, ISSI_NS);

ssize_t issi_file_available_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct issi_file *file = to_issi_file(attr);
	int i, length = 0;

	for (i = 0; i <= file->max; i++)
		length += sysfs_emit_at(buf, length, "%s%c", file->words[i],
					i < file->max ? ' ' : '\n');

	return length;
}
EXPORT_SYMBOL_NS_GPL(issi_file_available_show, ISSI_NS);

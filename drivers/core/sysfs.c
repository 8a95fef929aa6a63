// SPDX-License-Identifier: GPL-2.0-only
/* Numbers and words in sysfs files: blanks, line ends and letter case make no difference */

#include <linux/export.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "core.h"
#include "sysfs.h"

/* Returns a copy without the blanks around it. A NUL inside would hide the rest. */
static char *issi_sysfs_trim(const char *buf, size_t count)
{
	char *text;

	if (memchr(buf, '\0', count))
		return ERR_PTR(-EINVAL);

	text = kstrdup(skip_spaces(buf), GFP_KERNEL);
	if (!text)
		return ERR_PTR(-ENOMEM);

	strim(text);

	return text;
}

/* Parses a decimal number from @min to @max. */
int issi_sysfs_number(const char *buf, size_t count, int min, int max, int *value)
{
	char *text = issi_sysfs_trim(buf, count);
	int ret;

	if (IS_ERR(text))
		return PTR_ERR(text);

	ret = kstrtoint(text, 10, value);
	kfree(text);

	return ret || *value < min || *value > max ? -EINVAL : 0;
}
EXPORT_SYMBOL_GPL(issi_sysfs_number);

/* Returns the index of the word in @buf, or an error. */
int issi_sysfs_word(const char *buf, size_t count, const char *const *words, unsigned int n)
{
	char *text = issi_sysfs_trim(buf, count);
	int i;

	if (IS_ERR(text))
		return PTR_ERR(text);

	for (i = 0; i < n && strcasecmp(text, words[i]); i++)
		;
	kfree(text);

	return i < n ? i : -EINVAL;
}
EXPORT_SYMBOL_GPL(issi_sysfs_word);

ssize_t issi_setting_available_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct issi_setting *setting = container_of(attr, struct issi_setting, attr);
	int i, length = 0;

	for (i = 0; i < setting->count; i++)
		length += sysfs_emit_at(buf, length, "%s%c", setting->words[i],
					i + 1 < setting->count ? ' ' : '\n');

	return length;
}
EXPORT_SYMBOL_GPL(issi_setting_available_show);

ssize_t issi_setting_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct issi_setting *setting = container_of(attr, struct issi_setting, attr);
	struct issi_chip *chip = dev_get_drvdata(dev);
	const u8 *choice = chip->priv + setting->offset;

	guard(mutex)(&chip->lock);

	if (setting->words)
		return sysfs_emit(buf, "%s\n", setting->words[*choice]);

	return sysfs_emit(buf, "%d\n", setting->numbers[*choice]);
}
EXPORT_SYMBOL_GPL(issi_setting_show);

static int issi_setting_parse(const struct issi_setting *setting, const char *buf, size_t count)
{
	int i, number, ret;

	if (setting->words)
		return issi_sysfs_word(buf, count, setting->words, setting->count);

	ret = issi_sysfs_number(buf, count, INT_MIN, INT_MAX, &number);
	if (ret)
		return ret;

	for (i = 0; i < setting->count; i++) {
		if (setting->numbers[i] == number)
			return i;
	}

	return -EINVAL;
}

ssize_t issi_setting_store(struct device *dev, struct device_attribute *attr, const char *buf,
			   size_t count)
{
	const struct issi_setting *setting = container_of(attr, struct issi_setting, attr);
	struct issi_chip *chip = dev_get_drvdata(dev);
	u8 *choice = chip->priv + setting->offset;
	int index;

	index = issi_setting_parse(setting, buf, count);
	if (index < 0)
		return index;

	guard(mutex)(&chip->lock);
	*choice = index;
	issi_update(chip);

	return count;
}
EXPORT_SYMBOL_GPL(issi_setting_store);

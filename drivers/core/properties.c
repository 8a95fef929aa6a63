// SPDX-License-Identifier: GPL-2.0-only
/* Reading device tree properties, and refusing wrong ones in one line */

#include <linux/export.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "core.h"

#define ISSI_CHOICES_TEXT_SIZE	80

/* Logs what is wrong with @node and returns -EINVAL. */
int issi_refuse(struct issi_chip *chip, const struct fwnode_handle *node, const char *format, ...)
{
	va_list args;
	struct va_format reason = { .fmt = format, .va = &args };

	va_start(args, format);
	dev_err(chip->dev, "%pfw: %pV\n", node, &reason);
	va_end(args);

	return -EINVAL;
}
EXPORT_SYMBOL_NS_GPL(issi_refuse, ISSI_NS);

/* @list may be NULL, and an entry of it may end with a * that stands for anything. */
bool issi_is_listed(const char *const *list, const char *name)
{
	for (; list && *list; list++) {
		size_t length = strchrnul(*list, '*') - *list;

		if (!strncmp(*list, name, length) && ((*list)[length] || !name[length]))
			return true;
	}

	return false;
}

/* The unit address aside */
bool issi_node_is_named(const struct fwnode_handle *node, const char *name)
{
	const char *full_name = fwnode_get_name(node);
	size_t length = str_has_prefix(full_name, name);

	return length && (!full_name[length] || full_name[length] == '@');
}

bool issi_has_default_trigger(const struct fwnode_handle *node, const char *name)
{
	return !fwnode_property_match_string(node, "linux,default-trigger", name);
}

/* Returns the layer that owns a child of the chip's node, or NULL for an LED. */
const struct issi_layer *issi_layer_of(const struct fwnode_handle *node)
{
	const struct issi_layer *layer;

	issi_for_each_layer(layer) {
		if (layer->owns && layer->owns(node))
			break;
	}

	return layer;
}

/* Returns whether the chip's node has a property that this kind of chip takes. */
bool issi_has_property(const struct issi_chip *chip, const char *property)
{
	return issi_is_listed(chip->info->properties, property) &&
	       device_property_present(chip->dev, property);
}
EXPORT_SYMBOL_NS_GPL(issi_has_property, ISSI_NS);

int issi_require_u32(struct issi_chip *chip, const struct fwnode_handle *node,
		     const char *property, u32 min, u32 max, u32 *value)
{
	if (fwnode_property_count_u32(node, property) != 1 ||
	    fwnode_property_read_u32(node, property, value))
		return issi_refuse(chip, node, "%s is missing or not one cell, allowed: %u to %u",
				   property, min, max);

	if (*value < min || *value > max)
		return issi_refuse(chip, node, "%s is %u, allowed: %u to %u",
				   property, *value, min, max);

	return 0;
}

/* Leaves *@value alone if the property is absent. */
int issi_read_u32(struct issi_chip *chip, const struct fwnode_handle *node, const char *property,
		  u32 min, u32 max, u32 *value)
{
	if (!fwnode_property_present(node, property))
		return 0;

	return issi_require_u32(chip, node, property, min, max, value);
}

/* Returns the chip's code for one of its own properties, or -EINVAL after logging why. */
int issi_read_choice(struct issi_chip *chip, const char *property,
		     const struct issi_choices *choices)
{
	const struct fwnode_handle *node = dev_fwnode(chip->dev);
	char allowed[ISSI_CHOICES_TEXT_SIZE];
	unsigned int code, length = 0;
	u32 value = choices->fallback;
	int ret;

	if (issi_has_property(chip, property)) {
		ret = issi_require_u32(chip, node, property, 0, U32_MAX, &value);
		if (ret)
			return ret;
	}

	for (code = 0; code < choices->count; code++) {
		if (choices->values[code] == ISSI_NO_CHOICE)
			continue;
		if (choices->values[code] == value)
			return code;

		length += scnprintf(allowed + length, sizeof(allowed) - length, "%s%u",
				    length ? ", " : "", choices->values[code]);
	}

	return issi_refuse(chip, node, "%s is %u, allowed: %s", property, value, allowed);
}
EXPORT_SYMBOL_NS_GPL(issi_read_choice, ISSI_NS);

int issi_read_fields(struct issi_chip *chip, const struct issi_field *field, unsigned int count)
{
	int code;

	for (; count--; field++) {
		code = field->choices ? issi_read_choice(chip, field->property, field->choices) : 0;
		if (code < 0)
			return code;

		*field->reg |= code << __ffs(field->mask);
	}

	return 0;
}
EXPORT_SYMBOL_NS_GPL(issi_read_fields, ISSI_NS);

/* Returns the index in @words, 0 if the property is absent. The first word may be NULL. */
int issi_read_word(struct issi_chip *chip, const struct fwnode_handle *node, const char *property,
		   const char *const *words, unsigned int count)
{
	char allowed[ISSI_CHOICES_TEXT_SIZE];
	unsigned int i, length = 0;
	const char *word;

	if (!fwnode_property_present(node, property))
		return 0;

	if (fwnode_property_read_string(node, property, &word))
		word = "";

	for (i = words[0] ? 0 : 1; i < count; i++) {
		if (!strcmp(word, words[i]))
			return i;

		length += scnprintf(allowed + length, sizeof(allowed) - length, "%s%s",
				    length ? ", " : "", words[i]);
	}

	return issi_refuse(chip, node, "%s is \"%s\", allowed: %s", property, word, allowed);
}

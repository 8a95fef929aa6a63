/* SPDX-License-Identifier: GPL-2.0-only */
/* The files on a chip's device: what a chip driver gets from the controls layer */

#ifndef ISSI_CONTROLS_H
#define ISSI_CONTROLS_H

#include "../core/sysfs.h"

/* Every chip has the first, and those with a fault scan both. */
extern const struct attribute_group issi_control_group;
extern const struct attribute_group issi_faults_group;
extern const struct issi_layer issi_faults_layer;

/* NULL if the controls are configured out, so that what it points to is dropped */
#define issi_controls_ptr(ptr)	PTR_IF(IS_ENABLED(CONFIG_LEDS_ISSI_CONTROLS), (ptr))

/* @offset is that of a byte in the chip driver's data. */
int issi_setting_get(struct issi_chip *chip, size_t offset);
int issi_setting_set(struct issi_chip *chip, size_t offset, int value);

/* A file for such a byte, as ISSI_FILE() */
#define ISSI_SETTING(name, setter, type, member, ...)		\
	ISSI_FILE(name, 0644, issi_setting_get, setter,		\
		  .which = offsetof(type, member), __VA_ARGS__)

#endif

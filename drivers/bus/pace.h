/* SPDX-License-Identifier: GPL-2.0-only */
/* Taking turns on a bus, and leaving a share of it to its other users */

#ifndef ISSI_PACE_H
#define ISSI_PACE_H

#include <linux/ktime.h>

struct device;
struct issi_pace;

struct issi_pace *devm_issi_pace_get(struct device *dev, const struct device *bus);
void issi_pace_begin(struct issi_pace *pace, bool repeats);
void issi_pace_end(struct issi_pace *pace, ktime_t *rested_at);

#endif

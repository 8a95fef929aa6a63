/* SPDX-License-Identifier: GPL-2.0-only */
/* What the files of the core share, and chip drivers do not need */

#ifndef ISSI_CORE_H
#define ISSI_CORE_H

#include <linux/property.h>

#include "chip.h"

/* module.c */
extern struct workqueue_struct *issi_workqueue;

/* clock.c */
int issi_clock_parse(struct issi_chip *chip);
int issi_clock_publish(struct issi_chip *chip);

/* gamma.c */
unsigned int issi_gamma(u32 position, u32 range, unsigned int peak);

/* outputs.c */
int issi_read_limit(struct issi_chip *chip, const struct fwnode_handle *node, u32 *microamp);
int issi_claim_output(struct issi_chip *chip, const struct fwnode_handle *node,
		      const char *property, u32 output, u32 limit_microamp);
bool issi_output_dims(const struct issi_chip *chip, unsigned int output);

/* power.c */
int issi_power_init(struct issi_chip *chip);
int issi_power_up(struct issi_chip *chip);

/* properties.c */
int issi_read_u32(struct issi_chip *chip, const struct fwnode_handle *node, const char *property,
		  u32 min, u32 max, u32 *value);
int issi_require_u32(struct issi_chip *chip, const struct fwnode_handle *node,
		     const char *property, u32 min, u32 max, u32 *value);
int issi_read_word(struct issi_chip *chip, const struct fwnode_handle *node, const char *property,
		   const char *const *words, unsigned int count);

/* scene.c */
void issi_scene_compose(struct issi_chip *chip);
void issi_scene_sent(struct issi_chip *chip);
bool issi_scene_is_dark(const struct issi_chip *chip);
unsigned int issi_scene_correct(const struct issi_chip *chip, unsigned int level);

/* status.c */
int issi_status_init(struct issi_chip *chip);
bool issi_engine_finished(struct issi_chip *chip, unsigned int engine, ktime_t start, ktime_t end);

/* update.c */
void issi_update_init(struct issi_chip *chip);
void issi_update_cancel(struct issi_chip *chip);
void issi_update_soon(struct issi_chip *chip);
int issi_send(struct issi_chip *chip);
void issi_presume_lost(struct issi_chip *chip);

/* Asks, while the scene is composed, for another update at @time. */
static inline void issi_wake_at(struct issi_chip *chip, ktime_t time)
{
	chip->wake_at = min(chip->wake_at, time);
}

/* A chip's engine is used if its step is within a tenth of the time asked for. */
static inline bool issi_close_enough(unsigned long asked, unsigned long step)
{
	return max(asked, step) - min(asked, step) <= step / 10;
}

#endif

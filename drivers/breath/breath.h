/* SPDX-License-Identifier: GPL-2.0-only */
/* The breath layer: one timeline an LED, played by a chip's engine or by the kernel */

#ifndef ISSI_BREATH_H
#define ISSI_BREATH_H

#include "../core/core.h"
#include "engine.h"

/* A chip's breaths */
struct issi_breaths {
	spinlock_t lock;	/* an update waits for it, so its holder must not be preempted */
	struct list_head list;	/* those that have begun, until the scene has shown their end */
	bool restart;		/* the engines must be loaded and started; under the chip's lock */
};

/* A position on the timeline, taken apart */
struct issi_breath_place {
	u64 loop;		/* the cycles completed */
	enum issi_phase phase;	/* the phase under way */
	u32 into_ms;		/* the time spent in it */
};

static inline spinlock_t *issi_breath_lock(const struct issi_breath *breath)
{
	return &breath->led->chip->breaths->lock;
}

/* layer.c */
extern const struct issi_layer issi_breath_layer;

/* player.c */
void issi_breaths_compose(struct issi_chip *chip);
void issi_breaths_sent(struct issi_chip *chip);
void issi_breaths_lost(struct issi_chip *chip, bool surely);
void issi_breath_start(struct issi_breath *breath);
void issi_breath_stop(struct issi_breath *breath);

/* timeline.c */
void issi_breath_begin(struct issi_breath *breath, ktime_t now);
bool issi_breath_waits(const struct issi_breath *breath, ktime_t now);
u64 issi_breath_position(const struct issi_breath *breath, ktime_t now);
ktime_t issi_breath_time_at(const struct issi_breath *breath, u64 position_ms);
u64 issi_breath_end(const struct issi_breath *breath);
struct issi_breath_place issi_breath_locate(const struct issi_breath *breath, u64 position_ms);

/* engine.c */
void issi_breath_assign(struct issi_chip *chip);

/* hw-pattern.c */
int issi_pattern_parse(const struct led_pattern *pattern, u32 length, unsigned int peak,
		       struct issi_breath_shape *shape);
int issi_pattern_set(struct led_classdev *cdev, struct led_pattern *pattern, u32 length,
		     int repeat);
int issi_pattern_clear(struct led_classdev *cdev);

/* trigger.c */
#ifdef CONFIG_LEDS_ISSI_BREATH
int issi_breath_trigger_register(void);
void issi_breath_trigger_unregister(void);
void issi_breath_trigger_offer(struct led_classdev *cdev);
#else
static inline int issi_breath_trigger_register(void) { return 0; }
static inline void issi_breath_trigger_unregister(void) { }
static inline void issi_breath_trigger_offer(struct led_classdev *cdev) { }
#endif

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/* The breath layer: one timeline an LED, played by a chip's engine or by the kernel */

#ifndef ISSI_BREATH_H
#define ISSI_BREATH_H

#include "../core/core.h"
#include "engine.h"

/**
 * struct issi_breaths - a chip's breaths
 * @lock: protects them. An update waits for it, so its holder must not be preempted
 * @list: those that have begun, and those whose end the scene has yet to show
 * @restart: the engines must be loaded and started; under the chip's lock
 */
struct issi_breaths {
	spinlock_t lock;	/* inside the chip's */
	struct list_head list;
	bool restart;
};

/**
 * struct issi_breath_place - a position on the timeline, taken apart
 * @loop: the cycles completed
 * @phase: the phase under way
 * @into_ms: the time spent in it
 */
struct issi_breath_place {
	u64 loop;
	enum issi_phase phase;
	u32 into_ms;
};

static inline spinlock_t *issi_breath_lock(const struct issi_breath *breath)
{
	return &breath->led->chip->breaths->lock;
}

/* player.c */
extern const struct issi_layer issi_breath_layer;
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

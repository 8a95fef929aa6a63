/* SPDX-License-Identifier: GPL-2.0-only */
/* What the core shares with the layers above it, and chip drivers do not need */

#ifndef ISSI_CORE_H
#define ISSI_CORE_H

#include <linux/led-class-multicolor.h>
#include <linux/property.h>

#include "chip.h"

/**
 * struct issi_led - one LED class device
 * @mc: the class device; a mono LED is treated as having one colour. Each
 *	colour's brightness is the level that was last asked of its output
 * @chip: its chip
 * @link: its place among the chip's LEDs
 * @changed_link: its place among those that the scene has yet to take in
 * @node: its description
 * @breath: the breath layer's data
 * @multicolor: it is registered with the multicolor class
 * @dimmable: all its outputs are
 * @max_brightness: the class device's, which the LED core may set too high
 * @modes: a mask of the chip's modes in which it shows
 * @fault: the controls' data
 * @blinks: the chip blinks it
 * @blink_asked_on: the time on that the chip's rate stands in for
 * @blink_asked_off: the time off that the chip's rate stands in for
 */
struct issi_led {
	struct led_classdev_mc mc;
	struct issi_chip *chip;
	struct list_head link;
	struct list_head changed_link;
	struct fwnode_handle *node;
	struct issi_breath *breath;
	bool multicolor;
	bool dimmable;
	u16 max_brightness;
	u8 modes;
	u8 fault;
	bool blinks;
	u16 blink_asked_on;
	u16 blink_asked_off;
};

/**
 * struct issi_io - a process's read or write
 * @file: which file; an open one is only compared, since it may be gone
 * @value: whatever else the caller has to say
 * @offset: where in the file
 * @buf: the bytes
 * @count: their number
 * @reads: they come from the driver
 */
struct issi_io {
	const void *file;
	u32 value;
	loff_t offset;
	void *buf;
	size_t count;
	bool reads;
};

/**
 * struct issi_layer - a feature on top of the plain LED driver; every hook is optional
 * @owns: tells whether a child of the chip's node is the layer's, and so no LED
 * @properties: what such a node may have, ending with NULL
 * @parse: reads such a node
 * @extend_led: adds to an LED that has been parsed and is not yet registered
 * @add_files: creates the layer's files, after the LEDs
 * @compose: brings the layer's part of the scene to the present, after the LEDs'
 * @sent: the chip now shows the scene
 * @lost: the chip's engines may have stopped, or, if @surely, must start again
 *
 * The last three are called with the chip's lock held.
 */
struct issi_layer {
	bool (*owns)(const struct fwnode_handle *node);
	const char *const *properties;
	int (*parse)(struct issi_chip *chip, const struct fwnode_handle *node);
	int (*extend_led)(struct issi_led *led);
	int (*add_files)(struct issi_chip *chip);
	void (*compose)(struct issi_chip *chip);
	void (*sent)(struct issi_chip *chip);
	void (*lost)(struct issi_chip *chip, bool surely);
};

/* The module provides both; the list ends with NULL. */
extern const struct issi_layer *const issi_layers[];
extern struct workqueue_struct *issi_workqueue;

#define issi_for_each_layer(layer) \
	for (const struct issi_layer *const *__next = issi_layers; ((layer) = *__next); __next++)

#define issi_for_each_led(led, chip)	list_for_each_entry(led, &(chip)->leds.all, link)

static inline struct issi_led *to_issi_led(struct led_classdev *cdev)
{
	return container_of(cdev, struct issi_led, mc.led_cdev);
}

static inline unsigned int issi_led_output(const struct issi_led *led, unsigned int color)
{
	return led->mc.subled_info[color].channel;
}

static inline bool issi_led_shows(const struct issi_led *led)
{
	return led->modes & BIT(led->chip->mode);
}

/* From here on, each file calls only those before it. */

/* gamma.c */
unsigned int issi_gamma(u32 position, u32 range, unsigned int peak);

/* properties.c */
bool issi_is_listed(const char *const *list, const char *name);
bool issi_node_is_named(const struct fwnode_handle *node, const char *name);
const struct issi_layer *issi_layer_of(const struct fwnode_handle *node);
int issi_read_u32(struct issi_chip *chip, const struct fwnode_handle *node, const char *property,
		  u32 min, u32 max, u32 *value);
int issi_require_u32(struct issi_chip *chip, const struct fwnode_handle *node,
		     const char *property, u32 min, u32 max, u32 *value);
int issi_read_word(struct issi_chip *chip, const struct fwnode_handle *node, const char *property,
		   const char *const *words, unsigned int count);

/* outputs.c */
int issi_read_limit(struct issi_chip *chip, const struct fwnode_handle *node,
		    struct issi_limit *limit);
int issi_claim_output(struct issi_chip *chip, const struct issi_claim *claim);

/* led-node.c */
int issi_led_parse(struct issi_chip *chip, struct fwnode_handle *node);

/* unused.c */
void issi_warn_of_unused(struct issi_chip *chip);

/* call.c */
void issi_calls_init(struct issi_calls *calls);
ssize_t issi_call(struct issi_chip *chip, ssize_t (*run)(struct issi_chip *, struct issi_io *),
		  const struct issi_io *io);

/* request.c */
int issi_request_now(struct issi_chip *chip);
int issi_request_await(struct issi_chip *chip);
void issi_request_repeat(struct issi_chip *chip);
void issi_led_request(struct issi_led *led, unsigned int brightness, bool blinks);
void issi_requests_gather(struct issi_chip *chip);
bool issi_requests_serve(struct issi_chip *chip, int (*update)(struct issi_chip *chip));

/* blink.c */
int issi_blink_set(struct led_classdev *cdev, unsigned long *delay_on, unsigned long *delay_off);

/* led.c */
int issi_led_register(struct issi_led *led);

/* scene.c */
void issi_change_mode(struct issi_chip *chip, enum issi_mode mode);
int issi_change_setting(struct issi_chip *chip, size_t setting, int value);
unsigned int issi_scene_correct(const struct issi_chip *chip, unsigned int level);
unsigned int issi_scene_dim(const struct issi_chip *chip, unsigned int level);
void issi_scene_set_led(const struct issi_led *led, bool dim);
bool issi_scene_is_idle(const struct issi_chip *chip);
void issi_scene_compose(struct issi_chip *chip);

static inline void issi_scene_set(struct issi_scene *scene, unsigned int output,
				  unsigned int level)
{
	if (scene->level[output] != level) {
		scene->level[output] = level;
		__set_bit(output, scene->changed);
	}
}

/* Has the next draw stage every output. */
static inline void issi_scene_restage(struct issi_chip *chip)
{
	bitmap_copy(chip->scene.changed, chip->owned, chip->outputs);
}

/* Has the chip run from the next update on, for as long as if it had just gone dark. */
static inline void issi_scene_keep_awake(struct issi_chip *chip)
{
	chip->scene.idle_at = KTIME_MAX;
}

/* power.c */
int issi_power_get(struct issi_chip *chip);
int issi_power_up(struct issi_chip *chip);
void issi_power_down(struct issi_chip *chip);

/* status.c */
int issi_status_listen(struct issi_chip *chip);
void issi_status_ignore(void *chip);
int issi_status_refresh(struct issi_chip *chip);

/* What the engines have reported so far was about their old programs. */
static inline void issi_engines_restarted(struct issi_chip *chip)
{
	chip->status.finished = 0;
}

/* sync.c */
int issi_sync_parse(struct issi_chip *chip);
int issi_sync_publish(struct issi_chip *chip);
void issi_sync_tell_followers(struct issi_chip *leader, bool gives_clock);

/* send.c */
void issi_doubt_registers(struct issi_chip *chip);
void issi_doubt_engines(struct issi_chip *chip, bool surely);
void issi_presume_lost(struct issi_chip *chip);
int issi_send(struct issi_chip *chip);

/* update.c */
void issi_update_init(struct issi_chip *chip);
void issi_update_cancel(struct issi_chip *chip);
int issi_update(struct issi_chip *chip);
int issi_use_bus(struct issi_chip *chip, int (*use)(struct issi_chip *chip, void *data), void *data,
		 ktime_t *rested_at);
void issi_resync_soon(struct issi_chip *chip);

/* pm.c */
int issi_set_up(struct issi_chip *chip);
void issi_activate(struct issi_chip *chip);
void issi_shutdown(struct device *dev);

/* probe.c */
int issi_probe(struct device *dev, const struct issi_chip_info *info, const struct device *bus,
	       struct regmap *regmap, int irq);

#endif

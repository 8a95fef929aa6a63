/* SPDX-License-Identifier: GPL-2.0-only */
/* What the core shares with the layers above it, and chip drivers do not need */

#ifndef ISSI_CORE_H
#define ISSI_CORE_H

#include <linux/led-class-multicolor.h>
#include <linux/property.h>

#include "chip.h"

/* An output of an LED */
struct issi_source {
	u16 output;
	u16 color;	/* the index of the colour that it shows */
};

/* How an LED blinks */
struct issi_blink {
	u32 on_ms;	/* as it was asked for; 0 if the LED is steady */
	u32 off_ms;	/* likewise */
	ktime_t start;	/* when its first cycle began */
	u32 edges;	/* counts its changes up to the last scene */
	u8 step;	/* the chip blinks it, for so many of its steps; 0 if the kernel does */
	bool dark;	/* the kernel has it in a gap */
};

/* One LED class device */
struct issi_led {
	struct led_classdev_mc mc;
	struct issi_chip *chip;
	struct list_head link;		/* its place among the chip's LEDs */
	struct list_head changed_link;	/* among those that the scene has yet to take in */
	struct list_head blinking_link;	/* its place among those that blink */
	struct fwnode_handle *node;
	struct issi_source *sources;	/* its outputs; the LED of a display has none */
	unsigned int outputs;
	struct issi_breath *breath;	/* the breath layer's data */
	bool multicolor;		/* it is registered with the multicolor class */
	bool dimmable;			/* all its outputs are */
	bool keeps;			/* it is to start with what the chip shows */
	u16 max_brightness;		/* the LED core may set the class device's too high */
	u8 modes;			/* a mask of the chip's modes in which it shows */
	u8 fault;			/* the controls' data */
	bool lit;			/* its brightness is not 0 */
	bool pulsed;			/* a trigger has lit it since the last scene */
	struct issi_blink blink;
	u16 peak;			/* the brightness of its first colour in the scene */
	bool dark;			/* the scene has it in the gap of a blink */
	bool chip_blinks;		/* the scene has the chip blink it */
	struct mc_subled colors[];	/* a mono LED has one; each as it was last lit */
};

/* A process's read or write */
struct issi_io {
	const void *file;	/* which file; an open one is only compared, since it may be gone */
	u32 value;		/* whatever else the caller has to say */
	loff_t offset;
	void *buf;
	size_t count;
	bool reads;		/* they come from the driver */
};

/**
 * struct issi_layer - a feature on top of the plain LED driver; every hook is optional
 * @owns: tells whether a child of the chip's node is the layer's, and so no LED
 * @properties: what such a node may have, ending with NULL
 * @parse: reads such a node
 * @extend_led: adds to an LED that has been parsed and is not yet registered
 * @add_files: creates the layer's files, after the LEDs
 * @compose: brings the layer's part of the scene to the present, after the LEDs'
 * @next_picture: for the budget; puts the @nth further picture that the chip may
 *	show in the scene's peaks. With none left, it restores them and returns false
 * @sent: the chip now shows the scene
 * @lost: the chip's engines may have stopped, or, if @surely, must start again
 *
 * The last four are called with the chip's lock held.
 */
struct issi_layer {
	bool (*owns)(const struct fwnode_handle *node);
	const char *const *properties;
	int (*parse)(struct issi_chip *chip, struct fwnode_handle *node);
	int (*extend_led)(struct issi_led *led);
	int (*add_files)(struct issi_chip *chip);
	void (*compose)(struct issi_chip *chip);
	bool (*next_picture)(struct issi_chip *chip, unsigned int nth);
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

static inline unsigned int issi_led_output(const struct issi_led *led, unsigned int index)
{
	return led->sources[index].output;
}

static inline bool issi_led_shows(const struct issi_led *led)
{
	return led->modes & BIT(led->chip->mode);
}

static inline bool issi_led_can_be_read(const struct issi_led *led)
{
	return led->outputs && led->chip->info->ops->read_level;
}

/* From here on, each file calls only those before it. */

/* gamma.c */
unsigned int issi_gamma(u32 position, u32 range, unsigned int peak);

/* properties.c */
bool issi_is_listed(const char *const *list, const char *name);
bool issi_node_is_named(const struct fwnode_handle *node, const char *name);
bool issi_has_default_trigger(const struct fwnode_handle *node, const char *name);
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
struct issi_led *issi_led_create(struct issi_chip *chip, struct fwnode_handle *node,
				 unsigned int colors);
int issi_led_parse(struct issi_chip *chip, struct fwnode_handle *node);
int issi_led_complete(struct issi_led *led);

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
void issi_led_changed(struct issi_led *led);
void issi_led_request(struct issi_led *led, unsigned int brightness);
void issi_requests_gather(struct issi_chip *chip);
bool issi_requests_serve(struct issi_chip *chip, int (*update)(struct issi_chip *chip));

/* blink.c */
int issi_blink_set(struct led_classdev *cdev, unsigned long *delay_on, unsigned long *delay_off);
void issi_blink_end(struct issi_led *led);
void issi_blinks_advance(struct issi_chip *chip);

/* led.c */
void issi_brightness_set(struct led_classdev *cdev, enum led_brightness brightness);
int issi_led_register(struct issi_led *led);

/* budget.c */
int issi_budget_parse(struct issi_chip *chip);
int issi_budget_set(struct issi_chip *chip, size_t which, int microamp);
int issi_budget_total(struct issi_chip *chip);
void issi_budget_dim(struct issi_chip *chip);

/* scene.c */
void issi_change_mode(struct issi_chip *chip, enum issi_mode mode);
int issi_change_setting(struct issi_chip *chip, size_t setting, int value);
unsigned int issi_scene_correct(const struct issi_chip *chip, unsigned int level);
void issi_scene_set_led(struct issi_led *led, bool lit);
bool issi_scene_is_idle(const struct issi_chip *chip);
void issi_scene_compose(struct issi_chip *chip);

/* Leaves the output's peak as it is. */
static inline void issi_scene_show(struct issi_scene *scene, unsigned int output,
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
	chip->scene.rescaled = true;
}

/* power.c */
int issi_power_get(struct issi_chip *chip);
bool issi_power_is_off(const struct issi_chip *chip);
int issi_reset(struct issi_chip *chip);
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

/* takeover.c */
void issi_takeover_plan(struct issi_chip *chip);
int issi_take_over(struct issi_chip *chip);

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

/* probe.c */
int issi_probe(struct device *dev, const struct issi_chip_info *info, const struct device *bus,
	       struct regmap *regmap, int irq);

#endif

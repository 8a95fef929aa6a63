/* SPDX-License-Identifier: GPL-2.0-only */
/* An LED: one output, or several colours */

#ifndef ISSI_LED_H
#define ISSI_LED_H

#include <linux/led-class-multicolor.h>
#include <linux/leds.h>

#include "breath.h"
#include "chip.h"

/**
 * struct issi_led - one LED class device
 * @mc: the class device; a mono LED is treated as having one colour
 * @chip: its chip
 * @link: its place among the chip's LEDs
 * @node: its description
 * @multicolor: it is registered with the multicolor class
 * @dimmable: all its outputs are
 * @max_brightness: the class device's, which the LED core may set too high
 * @modes: a mask of the chip's modes in which it shows
 * @blink_step: the chip blinks it with this step, if not 0
 * @blink_asked_on: the time on that @blink_step stands in for
 * @blink_asked_off: the time off that @blink_step stands in for
 * @breath: its breath or hardware pattern
 */
struct issi_led {
	struct led_classdev_mc mc;
	struct issi_chip *chip;
	struct list_head link;
	struct fwnode_handle *node;
	bool multicolor;
	bool dimmable;
	u16 max_brightness;
	u8 modes;
	u8 blink_step;
	u16 blink_asked_on;
	u16 blink_asked_off;
	struct issi_breath breath;
};

#define issi_for_each_led(led, chip)	list_for_each_entry(led, &(chip)->leds, link)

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

/* led.c */
int issi_led_parse(struct issi_chip *chip, struct fwnode_handle *node);
int issi_led_register(struct issi_led *led);
void issi_led_request(struct issi_led *led, unsigned int brightness, unsigned int blink_step);

/* blink.c */
int issi_blink_set(struct led_classdev *cdev, unsigned long *delay_on, unsigned long *delay_off);

/* hw-pattern.c */
int issi_pattern_set(struct led_classdev *cdev, struct led_pattern *pattern, u32 length,
		     int repeat);
int issi_pattern_clear(struct led_classdev *cdev);

/* breath-trigger.c */
extern struct led_hw_trigger_type issi_breath_trigger_type;

#ifdef CONFIG_LEDS_ISSI_BREATH
int issi_breath_trigger_register(void);
void issi_breath_trigger_unregister(void);

static inline void issi_breath_trigger_offer(struct led_classdev *cdev)
{
	cdev->trigger_type = &issi_breath_trigger_type;
}
#else
static inline int issi_breath_trigger_register(void) { return 0; }
static inline void issi_breath_trigger_unregister(void) { }
static inline void issi_breath_trigger_offer(struct led_classdev *cdev) { }
#endif

#endif

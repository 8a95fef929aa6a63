// SPDX-License-Identifier: GPL-2.0-only
/* Hardware blinking, on chips with one blink rate for all their LEDs */

#include <linux/minmax.h>

#include "core.h"

/* The LED core's default, of which the chip's nearest step is taken */
#define ISSI_BLINK_DEFAULT_MS	500

/* Returns the step with which the chip can blink @led, or 0. */
static unsigned int issi_blink_step(const struct issi_led *led, unsigned long on,
				    unsigned long off)
{
	const struct issi_chip *chip = led->chip;
	unsigned int step_ms = chip->info->blink_step_ms;
	unsigned long step = chip->leds.blink_rate;

	/* The rate is free unless another LED uses it. */
	if (chip->leds.blinking == (led->blinks ? 1 : 0))
		step = min_t(unsigned long, DIV_ROUND_CLOSEST(on + off, 2 * step_ms),
			     chip->info->blink_steps);

	if (!issi_close_enough(on, step * step_ms) || !issi_close_enough(off, step * step_ms))
		return 0;

	return step;
}

/* Chooses a brightness as the LED core's own blink would, and leaves it for the next trigger. */
static unsigned int issi_blink_brightness(struct issi_led *led)
{
	struct led_classdev *cdev = &led->mc.led_cdev;

	/* The LED core holds a new value back for a cycle. */
	if (test_and_clear_bit(LED_BLINK_BRIGHTNESS_CHANGE, &cdev->work_flags))
		cdev->brightness = min_t(unsigned int, cdev->new_blink_brightness,
					 led->max_brightness);
	if (!cdev->brightness)
		cdev->brightness = cdev->blink_brightness ?: led->max_brightness;

	cdev->blink_brightness = cdev->brightness;

	return cdev->brightness;
}

static int issi_blink_request(struct issi_led *led, unsigned long *delay_on,
			      unsigned long *delay_off)
{
	struct led_classdev *cdev = &led->mc.led_cdev;
	struct issi_chip *chip = led->chip;
	unsigned int step, step_ms = chip->info->blink_step_ms;

	if (!*delay_on && !*delay_off) {
		*delay_on = DIV_ROUND_CLOSEST(ISSI_BLINK_DEFAULT_MS, step_ms) * step_ms;
		*delay_off = *delay_on;
	}

	/*
	 * The timer trigger changes one time and passes the other as it was
	 * rounded here. Undo that, so that the rounding does not outlive the blink.
	 */
	if (led->blinks) {
		unsigned long rounded = chip->leds.blink_rate * step_ms;

		if (delay_on == &cdev->blink_delay_on && *delay_on == rounded)
			*delay_on = led->blink_asked_on;
		if (delay_off == &cdev->blink_delay_off && *delay_off == rounded)
			*delay_off = led->blink_asked_off;
	}

	step = issi_blink_step(led, *delay_on, *delay_off);
	if (!step) {
		/* The LED core takes over. */
		issi_led_request(led, cdev->brightness, false);
		return -EINVAL;
	}

	led->blink_asked_on = *delay_on;
	led->blink_asked_off = *delay_off;
	*delay_on = step * step_ms;
	*delay_off = step * step_ms;

	if (step != chip->leds.blink_rate) {
		chip->leds.blink_rate = step;
		issi_request_repeat(chip);
	}

	issi_led_request(led, issi_blink_brightness(led), true);

	return 0;
}

int issi_blink_set(struct led_classdev *cdev, unsigned long *delay_on, unsigned long *delay_off)
{
	struct issi_led *led = to_issi_led(cdev);
	unsigned long flags;
	int ret;

	spin_lock_irqsave(&led->chip->leds.lock, flags);
	ret = issi_blink_request(led, delay_on, delay_off);
	spin_unlock_irqrestore(&led->chip->leds.lock, flags);

	return ret;
}

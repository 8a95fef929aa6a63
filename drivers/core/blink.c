// SPDX-License-Identifier: GPL-2.0-only
/* Hardware blinking, on chips with one blink rate for all their LEDs */

#include <linux/minmax.h>

#include "core.h"
#include "led.h"

/* The step nearest to the LED core's default of 500 ms */
#define ISSI_BLINK_DEFAULT_MS	540

/* Returns the step with which the chip can blink @led, or 0. */
static unsigned int issi_blink_step(const struct issi_led *led, unsigned long on,
				    unsigned long off)
{
	const struct issi_chip *chip = led->chip;
	unsigned int step_ms = chip->info->blink_step_ms;
	const struct issi_led *other;
	unsigned long step;

	step = min_t(unsigned long, DIV_ROUND_CLOSEST(on + off, 2 * step_ms),
		     chip->info->blink_steps);

	issi_for_each_led(other, chip) {
		if (other != led && other->blink_step) {
			step = other->blink_step;
			break;
		}
	}

	if (!issi_close_enough(on, step * step_ms) || !issi_close_enough(off, step * step_ms))
		return 0;

	return step;
}

static int issi_blink_request(struct issi_led *led, unsigned long *delay_on,
			      unsigned long *delay_off)
{
	unsigned int step, step_ms = led->chip->info->blink_step_ms;
	struct led_classdev *cdev = &led->mc.led_cdev;

	if (!*delay_on && !*delay_off) {
		*delay_on = ISSI_BLINK_DEFAULT_MS;
		*delay_off = ISSI_BLINK_DEFAULT_MS;
	}

	/*
	 * The timer trigger changes one time and passes the other as it was
	 * rounded here. Undo that, or 500 and then 2000 would end as 540 and 2000.
	 */
	if (led->blink_step) {
		if (delay_on == &cdev->blink_delay_on && *delay_on == led->blink_step * step_ms)
			*delay_on = led->blink_asked_on;
		if (delay_off == &cdev->blink_delay_off && *delay_off == led->blink_step * step_ms)
			*delay_off = led->blink_asked_off;
	}

	step = issi_blink_step(led, *delay_on, *delay_off);
	if (!step) {
		/* The LED core takes over. */
		issi_led_request(led, cdev->brightness, 0);
		return -EINVAL;
	}

	led->blink_asked_on = *delay_on;
	led->blink_asked_off = *delay_off;
	*delay_on = step * step_ms;
	*delay_off = step * step_ms;

	/* As bright as the LED core would blink it, which holds a new value back for a cycle */
	if (test_and_clear_bit(LED_BLINK_BRIGHTNESS_CHANGE, &cdev->work_flags))
		cdev->brightness = min_t(unsigned int, cdev->new_blink_brightness,
					 led->max_brightness);
	if (!cdev->brightness)
		cdev->brightness = cdev->blink_brightness ?: led->max_brightness;

	issi_led_request(led, cdev->brightness, step);

	return 0;
}

int issi_blink_set(struct led_classdev *cdev, unsigned long *delay_on, unsigned long *delay_off)
{
	struct issi_led *led = to_issi_led(cdev);
	unsigned long flags;
	int ret;

	spin_lock_irqsave(&led->chip->request_lock, flags);
	ret = issi_blink_request(led, delay_on, delay_off);
	spin_unlock_irqrestore(&led->chip->request_lock, flags);

	return ret;
}

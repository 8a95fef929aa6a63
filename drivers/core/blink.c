// SPDX-License-Identifier: GPL-2.0-only
/*
 * Blinking. What the chip cannot blink is played from the clock, and not left
 * to the LED core: its blinks drift apart, have no peak that a budget or a
 * suspend could use, and lose a brightness that follows "off" at once.
 */

#include <linux/math64.h>

#include "core.h"

/* The LED core's default, of which a chip's nearest step is taken */
#define ISSI_BLINK_DEFAULT_MS	500

#define issi_for_each_blinking(led, chip) \
	list_for_each_entry(led, &(chip)->leds.blinking, blinking_link)

/* Returns the time since the blink's first cycle began. */
static u64 issi_blink_elapsed_ms(const struct issi_blink *blink, ktime_t now)
{
	return max_t(s64, ktime_ms_delta(now, blink->start), 0);
}

static bool issi_blink_near_start(const struct issi_blink *blink, ktime_t now)
{
	u32 into_ms, cycle_ms = blink->on_ms + blink->off_ms;

	div_u64_rem(issi_blink_elapsed_ms(blink, now), cycle_ms, &into_ms);

	return min(into_ms, cycle_ms - into_ms) <= cycle_ms / 10;
}

/* Decides who plays a new blink, and in which phase. */
static struct issi_blink issi_blink_plan(const struct issi_chip *chip, u32 on_ms, u32 off_ms)
{
	struct issi_blink blink = { on_ms, off_ms, ktime_get(), .edges = U32_MAX, .dark = true };
	unsigned int step, step_ms = chip->info->blink_step_ms;
	const struct issi_led *other;
	bool may_use_chip = step_ms;

	step = step_ms ? min((on_ms / 2 + off_ms / 2 + step_ms / 2) / step_ms,
			     chip->info->blink_steps) : 0;

	issi_for_each_blinking(other, chip) {
		if (other->blink.on_ms == on_ms && other->blink.off_ms == off_ms) {
			if (other->blink.step || issi_blink_near_start(&other->blink, blink.start))
				return other->blink;

			/* The chip would round the period of one of them only. */
			may_use_chip = false;
		}

		/* The chip has one rate for all. */
		step = other->blink.step ?: step;
	}

	if (may_use_chip && issi_close_enough(on_ms, step * step_ms) &&
	    issi_close_enough(off_ms, step * step_ms))
		blink.step = step;

	return blink;
}

/* Leaves the LED steady. */
void issi_blink_end(struct issi_led *led)
{
	if (!led->blink.on_ms)
		return;

	led->blink = (struct issi_blink){ };
	list_del(&led->blinking_link);
	issi_led_changed(led);
}

static int issi_blink_request(struct issi_led *led, unsigned long *delay_on,
			      unsigned long *delay_off)
{
	struct led_classdev *cdev = &led->mc.led_cdev;
	struct issi_chip *chip = led->chip;
	unsigned int step_ms = chip->info->blink_step_ms ?: 1;

	if (!*delay_on && !*delay_off) {
		*delay_on = DIV_ROUND_CLOSEST(ISSI_BLINK_DEFAULT_MS, step_ms) * step_ms;
		*delay_off = *delay_on;
	}

	/*
	 * The timer trigger changes one time and passes the other as it was
	 * rounded here. Undo that, so that the rounding does not outlive the blink.
	 */
	if (led->blink.step) {
		if (delay_on == &cdev->blink_delay_on && *delay_on == led->blink.step * step_ms)
			*delay_on = led->blink.on_ms;
		if (delay_off == &cdev->blink_delay_off && *delay_off == led->blink.step * step_ms)
			*delay_off = led->blink.off_ms;
	}

	issi_blink_end(led);

	/* That is steady light or darkness, which the LED core sets. */
	if (!*delay_on || !*delay_off)
		return -EINVAL;

	led->blink = issi_blink_plan(chip, min_t(unsigned long, *delay_on, INT_MAX),
				     min_t(unsigned long, *delay_off, INT_MAX));
	list_add(&led->blinking_link, &chip->leds.blinking);
	if (led->blink.step) {
		*delay_on = led->blink.step * step_ms;
		*delay_off = *delay_on;
	}

	/* As the LED core would choose it, and leave it for the next trigger */
	if (!cdev->brightness)
		cdev->brightness = cdev->blink_brightness ?: led->max_brightness;
	cdev->blink_brightness = cdev->brightness;

	issi_led_request(led, cdev->brightness);
	issi_led_changed(led);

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

static void issi_blink_advance(struct issi_led *led)
{
	struct issi_blink *blink = &led->blink;
	struct issi_chip *chip = led->chip;
	u32 into_ms, edges, cycle_ms = blink->on_ms + blink->off_ms;
	u64 cycles = div_u64_rem(issi_blink_elapsed_ms(blink, chip->scene.now), cycle_ms, &into_ms);
	bool dark = into_ms >= blink->on_ms;

	issi_wake_at(chip, ktime_add_ms(blink->start,
					cycles * cycle_ms + (dark ? cycle_ms : blink->on_ms)));

	/* A flash or a gap that fell between two updates shows for one. */
	edges = 2 * cycles + dark;
	if (dark == blink->dark && edges - blink->edges >= 2) {
		dark = !dark;
		issi_wake_at(chip, chip->scene.now);
	}

	if (dark != blink->dark)
		list_move_tail(&led->changed_link, &chip->leds.changed);

	blink->edges = edges;
	blink->dark = dark;
}

/* Brings the blinks to the scene's moment. */
void issi_blinks_advance(struct issi_chip *chip)
{
	struct issi_led *led;

	lockdep_assert_held(&chip->leds.lock);

	chip->scene.blink_step = 0;
	issi_for_each_blinking(led, chip) {
		if (led->blink.step)
			chip->scene.blink_step = led->blink.step;
		else
			issi_blink_advance(led);
	}
}

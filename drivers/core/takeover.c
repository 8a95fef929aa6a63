// SPDX-License-Identifier: GPL-2.0-only
/*
 * Taking over a chip that a bootloader has lit. It is not reset: the first
 * update overwrites every register, and already has the LEDs' defaults.
 */

#include "core.h"

/* Decides whether to, and if so lets the first update light the LEDs. */
void issi_takeover_plan(struct issi_chip *chip)
{
	struct issi_led *led;
	bool wanted = false;

	issi_for_each_led(led, chip)
		wanted |= led->outputs && (led->keeps || led->mc.led_cdev.brightness);

	if (!wanted || chip->sync.lacks_clock || issi_power_is_off(chip))
		return;

	chip->scene.inherited = true;
	issi_change_mode(chip, ISSI_STARTING);
}

/* Makes an LED's brightness, and its colour, what the chip shows. */
static int issi_takeover_keep(struct issi_led *led)
{
	unsigned int i, levels[LED_COLOR_ID_MAX], brightest = 0;
	struct issi_chip *chip = led->chip;
	int ret;

	for (i = 0; i < led->mc.num_colors; i++) {
		ret = chip->info->ops->read_level(chip, led->mc.subled_info[i].channel);
		if (ret < 0)
			return ret;

		levels[i] = ret;
		brightest = max(brightest, levels[i]);
	}

	for (i = 0; brightest && i < led->mc.num_colors; i++)
		led->mc.subled_info[i].intensity =
			DIV_ROUND_CLOSEST(levels[i] * led->max_brightness, brightest);

	led->mc.led_cdev.brightness = min_t(unsigned int, brightest, led->max_brightness);
	led->keeps = false;

	return 0;
}

/* Makes one attempt. */
int issi_take_over(struct issi_chip *chip)
{
	struct issi_led *led;
	int ret;

	ret = issi_power_up(chip);
	if (ret)
		return ret;

	issi_for_each_led(led, chip) {
		ret = led->keeps ? issi_takeover_keep(led) : 0;
		if (ret)
			return ret;

		issi_brightness_set(&led->mc.led_cdev, led->mc.led_cdev.brightness);
	}

	/* An engine of the bootloader's may have left its end to be reported. */
	ret = issi_send(chip);
	if (!ret && chip->info->ops->read_status)
		ret = issi_read_status(chip);

	chip->scene.inherited = ret;

	return ret;
}

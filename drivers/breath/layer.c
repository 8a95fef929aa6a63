// SPDX-License-Identifier: GPL-2.0-only
/* Giving each dimmable LED a breath, and the two ways to start it */

#include "breath.h"

static int issi_breath_extend_led(struct issi_led *led)
{
	struct led_classdev *cdev = &led->mc.led_cdev;
	struct issi_chip *chip = led->chip;

	if (!led->dimmable)
		return 0;

	if (!chip->breaths) {
		chip->breaths = devm_kzalloc(chip->dev, sizeof(*chip->breaths), GFP_KERNEL);
		if (!chip->breaths)
			return -ENOMEM;

		spin_lock_init(&chip->breaths->lock);
		INIT_LIST_HEAD(&chip->breaths->list);
	}

	led->breath = devm_kzalloc(chip->dev, sizeof(*led->breath), GFP_KERNEL);
	if (!led->breath)
		return -ENOMEM;

	led->breath->led = led;
	led->breath->outputs = led->outputs;
	INIT_LIST_HEAD(&led->breath->link);

	issi_breath_trigger_offer(cdev);
	if (chip->info->breath) {
		cdev->pattern_set = issi_pattern_set;
		cdev->pattern_clear = issi_pattern_clear;
	}

	return 0;
}

const struct issi_layer issi_breath_layer = {
	.extend_led = issi_breath_extend_led,
	.compose = issi_breaths_compose,
	.sent = issi_breaths_sent,
	.lost = issi_breaths_lost,
};

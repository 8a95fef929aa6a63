/* SPDX-License-Identifier: GPL-2.0-only */
/* A keyboard under test: as many RGB keys as the chip has room for, up to 65, and caps lock. */
#ifndef ISSI_KEYBOARD_H
#define ISSI_KEYBOARD_H

#include "screen.h"

#define MAX_KEYS	65U
#define COLORS		3

/* Its map has red, green and blue of each key, and its LED is caps lock, which is lit. */
static inline struct screen *keyboard_new(struct kunit *test, const struct fx_facts *facts)
{
	unsigned int caps_lock = facts->model == FX_3189 ? 3 : fx_last_output(facts);
	struct screen *keys = screen_new(test, facts);

	fx_for_each_output(output, facts)
		if (output != caps_lock &&
		    fx_max_brightness(facts, output) == facts->max_brightness)
			keys->map[keys->size++] = output;
	keys->size = min(keys->size / COLORS, MAX_KEYS) * COLORS;

	keys->led = fx_led(keys->chip, caps_lock);
	fx_dts(keys->led->node, "default-state = \"on\";");
	return keys;
}

/* The keys are one multicolor LED. */
static inline struct fx_led *keyboard_as_led(struct screen *keys)
{
	struct fx_led *led = fx_multi_led(keys->chip, keys->map, COLORS);
	u32 sources[MAX_KEYS];

	for (unsigned int color = 0; color < COLORS; color++) {
		for (unsigned int key = 0; key < keys->size / COLORS; key++)
			sources[key] = keys->map[key * COLORS + color];
		fx_cells(led->color_node[color], "led-sources", sources, keys->size / COLORS);
	}

	return led;
}

/* The keys are an RGB display, with a backlight. */
static inline struct screen *keyboard_as_display(struct kunit *test, const struct fx_facts *facts)
{
	struct screen *keys = keyboard_new(test, facts);

	screen_describe(keys, keys->size / COLORS, 1);
	fx_dts(keys->node, "color = <%u>; function = \"kbd_backlight\";", LED_COLOR_ID_RGB);
	return keys;
}

/* Once the board is up */
static inline struct fx_folder *backlight_of(struct screen *keys)
{
	return fx_folder(keys->test, "%s/leds/:kbd_backlight", keys->chip->dir.path);
}

/* Every byte from @first to just before @end is @value, and the others are 0. */
static inline const u8 *stripe(unsigned int first, unsigned int end, u8 value)
{
	static u8 frame[SCREEN_MAX_SIZE];

	memset(frame, 0, sizeof(frame));
	memset(frame + first, value, end - first);
	return frame;
}

static inline const u8 *all_at(u8 value)
{
	return stripe(0, SCREEN_MAX_SIZE, value);
}

static inline unsigned int average_ua(struct fx_chip *chip, unsigned int output)
{
	return issi_emu_light(chip->emu, output).average_ua;
}

#endif

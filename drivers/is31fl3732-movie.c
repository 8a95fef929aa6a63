// SPDX-License-Identifier: GPL-2.0-only
/* IS31FL3731 and IS31FL3732: playing up to eight frames with no help from the kernel */

#include <linux/bitfield.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "core/display.h"
#include "is31fl3732.h"

const struct issi_movie_engine is31fl3732_movie_engine = {
	.slots = IS31FL3732_SLOTS,
	.max_loops = 7,
	.delay_step_ms = 11,
	.delay_steps = 64,
	.fade_step_us = 26000,
	.gap_step_us = 3500,
	.max_shift = 7,
};

/* A movie that ends needs a slot to stop on, which repeats its last frame. */
static unsigned int is31fl3732_slots_needed(const struct issi_movie *movie)
{
	return min_t(unsigned int, movie->count + !!movie->loops, IS31FL3732_SLOTS);
}

/* Every slot also carries the LEDs that are not part of the display. */
static void is31fl3732_make_movie_frame(const struct issi_chip *chip, unsigned int slot,
					struct is31fl3732_frame *frame)
{
	unsigned int index = min(slot, chip->scene.movie.count - 1);
	u16 levels[IS31FL3732_OUTPUTS];

	memcpy(levels, chip->scene.level, sizeof(levels));
	issi_display_render(chip, issi_frame(chip->display, index), levels);
	is31fl3732_make_frame(chip, levels, frame);
}

static int is31fl3732_draw_slots(struct issi_chip *chip, int except)
{
	struct is31fl3732_frame frame;
	int slot, ret;

	for (slot = 0; slot < is31fl3732_slots_needed(&chip->scene.movie); slot++) {
		if (slot == except)
			continue;

		is31fl3732_make_movie_frame(chip, slot, &frame);
		ret = is31fl3732_draw_slot(chip, slot, &frame);
		if (ret)
			return ret;
	}

	return 0;
}

/* Returns whether the movie needs the slot on show for something else. */
static bool is31fl3732_picture_is_in_the_way(const struct issi_chip *chip)
{
	const struct is31fl3732 *priv = chip->priv;
	struct is31fl3732_frame frame;

	if (priv->shown >= is31fl3732_slots_needed(&chip->scene.movie))
		return false;

	is31fl3732_make_movie_frame(chip, priv->shown, &frame);

	return is31fl3732_would_tear(chip, priv->shown, &frame);
}

/* Loads the movie while a whole picture stays on show. */
static int is31fl3732_load(struct issi_chip *chip)
{
	bool spare = is31fl3732_slots_needed(&chip->scene.movie) < IS31FL3732_SLOTS;
	struct is31fl3732 *priv = chip->priv;
	struct is31fl3732_frame picture;
	int ret;

	is31fl3732_make_frame(chip, chip->scene.level, &picture);

	ret = is31fl3732_set_fades(chip, false) ?: is31fl3732_hold(chip, &picture);
	if (ret)
		return ret;

	if ((spare || !priv->shown) && is31fl3732_picture_is_in_the_way(chip)) {
		ret = is31fl3732_draw_slot(chip, IS31FL3732_SLOTS - 1, &picture) ?:
		      is31fl3732_show_slot(chip, IS31FL3732_SLOTS - 1);
		if (ret)
			return ret;
	}

	ret = is31fl3732_draw_slots(chip, priv->shown);
	if (ret)
		return ret;

	/* With no slot to spare, the first frame covers for the last one to be drawn. */
	if (is31fl3732_picture_is_in_the_way(chip))
		return is31fl3732_show_slot(chip, 0);

	return 0;
}

int is31fl3732_draw_movie(struct issi_chip *chip)
{
	struct issi_movie *movie = &chip->scene.movie;
	struct is31fl3732 *priv = chip->priv;
	u8 timing[] = {
		/* The highest frame count and the longest delay wrap round to code 0. */
		FIELD_PREP(IS31FL3732_LOOPS, movie->loops) | (movie->played & IS31FL3732_FRAMES),
		movie->delay_steps & IS31FL3732_DELAY,
	};
	int ret;

	/* A movie starts when the chip comes to it from picture mode. */
	if (movie->restart) {
		ret = is31fl3732_load(chip);
		if (ret)
			return ret;
	}

	ret = is31fl3732_draw_slots(chip, -1);
	if (ret)
		return ret;

	/* The end of an old movie must not be taken for that of this one. */
	if (movie->restart && movie->loops) {
		ret = is31fl3732_read_status(chip);
		if (ret)
			return ret;
	}

	ret = issi_shadow_update(&chip->shadow, IS31FL3732_REG_MOVIE, timing, sizeof(timing)) ?:
	      is31fl3732_set_fades(chip, movie->fading);
	if (ret)
		return ret;

	if (movie->restart)
		movie->on_show = 0;
	priv->fresh = false;
	priv->playing = BIT(is31fl3732_slots_needed(movie)) - 1;

	return is31fl3732_set_mode(chip, movie->by_audio ? IS31FL3732_MODE_AUDIO :
							   IS31FL3732_MODE_MOVIE);
}

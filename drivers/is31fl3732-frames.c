// SPDX-License-Identifier: GPL-2.0-only
/* IS31FL3731 and IS31FL3732: frame memory, and pictures that never tear */

#include <linux/bitfield.h>

#include "is31fl3732.h"

/* A change of this many bytes is over too soon to be seen half done. */
#define IS31FL3732_MAX_IN_PLACE		16

static const u8 is31fl3732_sync_codes[] = { [ISSI_SYNC_LEADER] = 1, [ISSI_SYNC_FOLLOWER] = 2 };

void is31fl3732_make_frame(const struct issi_chip *chip, const u16 *levels,
			   struct is31fl3732_frame *frame)
{
	/* Shutdown would blank the 3731 too, but might stop its movie. */
	bool off = chip->blank && is31fl3732_is_3731(chip);
	unsigned int i;

	/* A position with no LED must be switched off, or it disturbs the others. */
	for (i = 0; i < sizeof(frame->on); i++) {
		frame->on[i] = off ? 0 : bitmap_get_value8(chip->owned, i * BITS_PER_BYTE);
		frame->blink[i] = bitmap_get_value8(chip->scene.blinking, i * BITS_PER_BYTE);
	}

	for (i = 0; i < IS31FL3732_OUTPUTS; i++)
		frame->pwm[i] = levels[i];
}

static unsigned int is31fl3732_cost(const struct issi_chip *chip, unsigned int slot,
				    const struct is31fl3732_frame *frame)
{
	return issi_shadow_cost(&chip->shadow, ISSI_REG(slot, 0), (const u8 *)frame,
				sizeof(*frame));
}

/* Returns whether drawing @frame in @slot takes long enough to be seen. */
bool is31fl3732_would_tear(const struct issi_chip *chip, unsigned int slot,
			   const struct is31fl3732_frame *frame)
{
	return is31fl3732_cost(chip, slot, frame) > IS31FL3732_MAX_IN_PLACE;
}

/* In the 3732's deep shutdown, frame memory cannot be written. */
static int is31fl3732_open_slots(struct issi_chip *chip)
{
	struct issi_shadow *shadow = &chip->shadow;
	u8 state = shadow->values[IS31FL3732_REG_SHUTDOWN];
	int ret;

	if (is31fl3732_is_3731(chip))
		return 0;

	/* Asked rather than overwritten, which would make a running chip flicker */
	if (!issi_shadow_knows(shadow, IS31FL3732_REG_SHUTDOWN)) {
		ret = issi_shadow_read(shadow, IS31FL3732_REG_SHUTDOWN, &state, 1);
		if (ret)
			return ret;
	}

	if (!(state & IS31FL3732_SHUTDOWN_DEEP))
		return 0;

	return issi_shadow_set(shadow, IS31FL3732_REG_SHUTDOWN, IS31FL3732_SHUTDOWN);
}

int is31fl3732_draw_slot(struct issi_chip *chip, unsigned int slot,
			 const struct is31fl3732_frame *frame)
{
	if (!is31fl3732_cost(chip, slot, frame))
		return 0;

	return is31fl3732_open_slots(chip) ?:
	       issi_shadow_update(&chip->shadow, ISSI_REG(slot, 0), (const u8 *)frame,
				  sizeof(*frame));
}

int is31fl3732_set_mode(struct issi_chip *chip, u8 mode)
{
	return issi_shadow_set(&chip->shadow, IS31FL3732_REG_CONFIG,
			       FIELD_PREP(IS31FL3732_SYNC, is31fl3732_sync_codes[chip->sync_role]) |
			       mode);
}

/* Shows @slot as a still picture. If this fails, the next update completes it first. */
int is31fl3732_show_slot(struct issi_chip *chip, unsigned int slot)
{
	struct is31fl3732 *priv = chip->priv;
	int ret;

	priv->shown = slot;

	ret = issi_shadow_set(&chip->shadow, IS31FL3732_REG_PICTURE, slot);
	if (ret)
		return ret;

	ret = is31fl3732_set_mode(chip, IS31FL3732_MODE_PICTURE);
	if (ret)
		return ret;

	priv->playing = 0;

	return 0;
}

int is31fl3732_set_fades(struct issi_chip *chip, bool fading)
{
	const struct issi_movie *movie = &chip->scene.movie;
	u8 fades[] = {
		FIELD_PREP(IS31FL3732_FADE_OUT, movie->fade_out) |
		FIELD_PREP(IS31FL3732_FADE_IN, movie->fade_in),
		FIELD_PREP(IS31FL3732_GAP, movie->gap) | (fading ? IS31FL3732_FADE_ON : 0),
	};

	return issi_shadow_update(&chip->shadow, IS31FL3732_REG_FADE, fades, sizeof(fades));
}

int is31fl3732_read_status(struct issi_chip *chip)
{
	u8 status;
	int ret;

	ret = issi_shadow_read(&chip->shadow, IS31FL3732_REG_STATUS, &status, 1);
	if (ret)
		return ret;

	chip->finished |= FIELD_GET(IS31FL3732_FINISHED, status);
	chip->scene.movie.on_show = FIELD_GET(IS31FL3732_ON_SHOW, status);

	return 0;
}

/* Chooses from the mask @slots; among equals the highest, which leaves the first to movies. */
static unsigned int is31fl3732_cheapest_slot(const struct issi_chip *chip, unsigned long slots,
					     const struct is31fl3732_frame *frame)
{
	unsigned int best = 0, best_cost = UINT_MAX, cost;
	int slot;

	for (slot = IS31FL3732_SLOTS - 1; slot >= 0; slot--) {
		cost = slots & BIT(slot) ? is31fl3732_cost(chip, slot, frame) : UINT_MAX;
		if (cost < best_cost) {
			best = slot;
			best_cost = cost;
		}
	}

	return best;
}

/* Makes certain which slot is on show. A movie stops on the slot that is most like @frame. */
int is31fl3732_hold(struct issi_chip *chip, const struct is31fl3732_frame *frame)
{
	struct is31fl3732 *priv = chip->priv;
	unsigned int slot = priv->shown;

	if (priv->playing) {
		slot = is31fl3732_cheapest_slot(chip, priv->playing, frame);
		if (is31fl3732_would_tear(chip, slot, frame))
			slot = chip->scene.movie.on_show;
	}

	return is31fl3732_show_slot(chip, slot);
}

/* Draws the scene in a slot and shows it, stopping a movie if one plays. */
int is31fl3732_draw_picture(struct issi_chip *chip)
{
	const struct issi_movie *movie = &chip->scene.movie;
	struct is31fl3732 *priv = chip->priv;
	struct is31fl3732_frame frame;
	unsigned int slot;
	bool flip;
	int ret;

	is31fl3732_make_frame(chip, chip->scene.level, &frame);

	ret = is31fl3732_set_fades(chip, movie->fading);
	if (ret)
		return ret;

	ret = is31fl3732_hold(chip, &frame);
	if (ret)
		return ret;

	/* Two slots are made ready, so that the first flip is as cheap as any other. */
	if (priv->fresh) {
		slot = is31fl3732_cheapest_slot(chip, ~BIT(priv->shown), &frame);
		ret = is31fl3732_draw_slot(chip, slot, &frame) ?:
		      is31fl3732_draw_slot(chip, priv->shown, &frame);
		priv->fresh = ret;
		return ret;
	}

	/* The chip fades at every flip, so then a flip must mean a new frame. */
	flip = movie->fading ? movie->new_frame : is31fl3732_would_tear(chip, priv->shown, &frame);
	slot = flip ? is31fl3732_cheapest_slot(chip, ~BIT(priv->shown), &frame) : priv->shown;

	return is31fl3732_draw_slot(chip, slot, &frame) ?: is31fl3732_show_slot(chip, slot);
}

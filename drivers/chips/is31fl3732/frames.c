// SPDX-License-Identifier: GPL-2.0-only
/* IS31FL3731 and IS31FL3732: using the frame buffers (slots) so that nothing shows half drawn */

#include <linux/bitfield.h>

#include "is31fl3732.h"

/* A change of this many bytes is over too soon to be seen half done. */
#define IS31FL3732_MAX_IN_PLACE		16

static const u8 is31fl3732_sync_codes[] = { [ISSI_SYNC_LEADER] = 1, [ISSI_SYNC_FOLLOWER] = 2 };

void is31fl3732_stage_picture(struct issi_chip *chip)
{
	struct is31fl3732_frame *picture = &((struct is31fl3732 *)chip->priv)->picture;
	const struct issi_scene *scene = &chip->scene;
	/* Shutdown would blank the 3731 too, but might stop its animation. */
	bool off = scene->blank && !chip->info->has_global_dimming;
	const u16 *level = scene->level;
	unsigned int first, i;

	/* Eight outputs at a time, since they share their on/off and blink registers */
	for (first = 0; first < IS31FL3732_OUTPUTS; first += 8) {
		if (!bitmap_get_value8(scene->changed, first))
			continue;

		/* A position with no LED must be switched off, or it disturbs the others. */
		picture->on[first / 8] = off ? 0 : bitmap_get_value8(chip->owned, first);
		picture->blink[first / 8] = bitmap_get_value8(scene->blinking, first);
		for (i = first; i < first + 8; i++)
			picture->pwm[i] = issi_dimmed_level(chip, level[i]);
	}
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

/* In deep shutdown, frame memory cannot be written. */
static int is31fl3732_open_slots(struct issi_chip *chip)
{
	struct issi_shadow *shadow = &chip->shadow;
	int ret;

	if (!is31fl3732_has_deep_shutdown(chip))
		return 0;

	ret = issi_shadow_learn(shadow, IS31FL3732_REG_SHUTDOWN);
	if (ret || !(issi_shadow_value(shadow, IS31FL3732_REG_SHUTDOWN) & IS31FL3732_SHUTDOWN_DEEP))
		return ret;

	return issi_shadow_set(shadow, IS31FL3732_REG_SHUTDOWN, IS31FL3732_SHUTDOWN);
}

int is31fl3732_draw_slot(struct issi_chip *chip, unsigned int slot,
			 const struct is31fl3732_frame *frame)
{
	struct issi_shadow *shadow = &chip->shadow;

	if (!issi_shadow_stage_run(shadow, ISSI_REG(slot, 0), (const u8 *)frame, sizeof(*frame)))
		return 0;

	return is31fl3732_open_slots(chip) ?:
	       issi_shadow_flush(shadow, ISSI_REG(slot, 0), sizeof(*frame));
}

int is31fl3732_set_mode(struct issi_chip *chip, u8 mode)
{
	u8 config = FIELD_PREP(IS31FL3732_SYNC, is31fl3732_sync_codes[chip->sync_role]) | mode;
	int ret = 0;

	/* Whether the same value would start an animation again is not documented. */
	if (mode != IS31FL3732_MODE_PICTURE)
		ret = issi_shadow_learn(&chip->shadow, IS31FL3732_REG_CONFIG);

	return ret ?: issi_shadow_set(&chip->shadow, IS31FL3732_REG_CONFIG, config);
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
	const struct is31fl3732 *priv = chip->priv;
	u8 fades[] = { priv->fades[0], priv->fades[1] | (fading ? IS31FL3732_FADE_ON : 0) };

	return issi_shadow_update(&chip->shadow, IS31FL3732_REG_FADE, fades, sizeof(fades));
}

/* Chooses from the mask @slots; among equals the highest, since animations use the lowest. */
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

/* Makes certain which slot is on show. An animation stops on the one most like the picture. */
int is31fl3732_hold(struct issi_chip *chip)
{
	struct is31fl3732 *priv = chip->priv;
	unsigned int slot = priv->shown;

	if (priv->playing) {
		slot = is31fl3732_cheapest_slot(chip, priv->playing, &priv->picture);
		if (is31fl3732_would_tear(chip, slot, &priv->picture))
			slot = priv->reported;
	}

	return is31fl3732_show_slot(chip, slot);
}

/*
 * Shows the picture, with no dark moment, on a chip that may be showing any
 * slot. It goes in slot 0, whose PWM a chip can be told to use for all.
 */
int is31fl3732_take_over(struct issi_chip *chip)
{
	struct issi_shadow *shadow = &chip->shadow;
	struct is31fl3732 *priv = chip->priv;
	int ret = 0;

	priv->fresh = true;

	if (chip->info->has_global_dimming)
		ret = issi_shadow_learn(shadow, IS31FL3732_REG_GCC) ?:
		      issi_shadow_set(shadow, IS31FL3732_REG_GCC,
				      issi_dimmer_meanwhile(chip, IS31FL3732_REG_GCC));
	ret = ret ?: is31fl3732_open_slots(chip);
	if (ret)
		return ret;

	/* The PWM before the bits that switch outputs on, and no fade through darkness */
	ret = issi_shadow_update(shadow, ISSI_REG(0, offsetof(struct is31fl3732_frame, pwm)),
				 priv->picture.pwm, IS31FL3732_OUTPUTS) ?:
	      is31fl3732_draw_slot(chip, 0, &priv->picture);
	ret = ret ?: is31fl3732_set_fades(chip, false);

	return ret ?: is31fl3732_show_slot(chip, 0);
}

/* Draws the picture in a slot and shows it, stopping an animation if one plays. */
int is31fl3732_draw_picture(struct issi_chip *chip)
{
	const struct issi_playback *playback = issi_playback(chip);
	struct is31fl3732 *priv = chip->priv;
	const struct is31fl3732_frame *picture = &priv->picture;
	unsigned int slot;
	bool flip;
	int ret;

	ret = is31fl3732_set_fades(chip, playback->fading) ?: is31fl3732_hold(chip);
	if (ret)
		return ret;

	/* Two slots are made ready, so that the first switch is as cheap as any other. */
	if (priv->fresh) {
		slot = is31fl3732_cheapest_slot(chip, ~BIT(priv->shown), picture);
		ret = is31fl3732_draw_slot(chip, slot, picture) ?:
		      is31fl3732_draw_slot(chip, priv->shown, picture);
		priv->fresh = ret;
		return ret;
	}

	/* The chip fades at every switch of slot, so then that must mean a new frame. */
	flip = playback->fading ? playback->new_frame :
				  is31fl3732_would_tear(chip, priv->shown, picture);
	slot = flip ? is31fl3732_cheapest_slot(chip, ~BIT(priv->shown), picture) : priv->shown;

	return is31fl3732_draw_slot(chip, slot, picture) ?: is31fl3732_show_slot(chip, slot);
}

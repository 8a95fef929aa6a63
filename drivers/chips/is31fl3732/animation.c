// SPDX-License-Identifier: GPL-2.0-only
/* IS31FL3731 and IS31FL3732: playing up to eight frames with no help from the kernel */

#include <linux/bitfield.h>
#include <linux/log2.h>

#include "is31fl3732.h"

#define IS31FL3732_MAX_LOOPS		7
#define IS31FL3732_DELAY_STEP_MS	11
#define IS31FL3732_DELAY_STEPS		64U
#define IS31FL3732_MAX_FADE_SHIFT	7

/* Each time is a doubling of these. */
static const u32 is31fl3732_fade_steps_us[] = {
	[ISSI_FADE_IN] = 26000, [ISSI_FADE_OUT] = 26000, [ISSI_FADE_GAP] = 3500,
};

static unsigned int is31fl3732_fit(unsigned int frames, u32 loops, u32 delay_ms)
{
	unsigned int ms = clamp(DIV_ROUND_CLOSEST(delay_ms, IS31FL3732_DELAY_STEP_MS), 1U,
				IS31FL3732_DELAY_STEPS) * IS31FL3732_DELAY_STEP_MS;

	if (frames > IS31FL3732_SLOTS || loops > IS31FL3732_MAX_LOOPS)
		return 0;

	return issi_close_enough(delay_ms, ms) ? ms : 0;
}

static int is31fl3732_round_fade(enum issi_fade fade, u32 ms)
{
	u32 us = is31fl3732_fade_steps_us[fade];

	/* Half way to the next doubling is where that one becomes the nearest. */
	while (ms * USEC_PER_MSEC >= us + us / 2)
		us *= 2;

	return us > is31fl3732_fade_steps_us[fade] << IS31FL3732_MAX_FADE_SHIFT ? -EINVAL : us;
}

static u8 is31fl3732_fade_code(const struct issi_chip *chip, enum issi_fade fade)
{
	return ilog2(issi_playback(chip)->fade_us[fade] / is31fl3732_fade_steps_us[fade]);
}

void is31fl3732_stage_fades(struct issi_chip *chip)
{
	struct is31fl3732 *priv = chip->priv;

	priv->fades[0] = FIELD_PREP(IS31FL3732_FADE_IN, is31fl3732_fade_code(chip, ISSI_FADE_IN)) |
			 FIELD_PREP(IS31FL3732_FADE_OUT, is31fl3732_fade_code(chip, ISSI_FADE_OUT));
	priv->fades[1] = FIELD_PREP(IS31FL3732_GAP, is31fl3732_fade_code(chip, ISSI_FADE_GAP));
}

/*
 * The chip stops one frame after its last. With a slot to spare, that one holds
 * a copy of the last frame. An animation that fills every slot is played in
 * three parts, called legs:
 *
 *  1. all rounds but the last, after which the chip is on the first frame;
 *  2. one round less its last frame, after which the chip is on that frame;
 *  3. a wait there, timed by the kernel.
 *
 * However late the kernel is, the chip never shows a frame out of turn.
 *
 * Sets @timing for the leg that begins at step @first, and returns the step at
 * which that ends.
 */
static u64 is31fl3732_plan_leg(const struct issi_playback *playback, u8 *timing)
{
	unsigned int frames = playback->count, loops = 0;
	u64 end = issi_playback_steps(playback);

	if (playback->loops)
		loops = playback->loops - div_u64(playback->first, frames);

	if (frames == IS31FL3732_SLOTS && loops > 1) {
		loops--;
		end -= frames;
	} else if (frames == IS31FL3732_SLOTS && loops) {
		frames--;
		if (playback->first < end - 1)
			end--;
	}

	/* The highest frame count and the longest delay wrap round to code 0. */
	timing[0] = FIELD_PREP(IS31FL3732_LOOPS, loops) | (frames & IS31FL3732_FRAMES);
	timing[1] = playback->delay_ms / IS31FL3732_DELAY_STEP_MS & IS31FL3732_DELAY;

	return end;
}

static bool is31fl3732_leg_is_over(struct issi_chip *chip, const struct issi_playback *playback,
				   u64 end_step)
{
	ktime_t end = issi_playback_time_of(playback, end_step);

	/* Only the wait does not begin with the first frame. */
	if (!issi_playback_frame_of(playback, playback->first))
		return issi_engine_finished(chip, 0, playback->start, end);

	return issi_time_has_come(chip, end);
}

static bool is31fl3732_advance(struct issi_chip *chip, struct issi_playback *playback)
{
	struct is31fl3732 *priv = chip->priv;
	u64 end = is31fl3732_plan_leg(playback, priv->timing);

	while (playback->loops && !playback->restart &&
	       is31fl3732_leg_is_over(chip, playback, end)) {
		if (end == issi_playback_steps(playback))
			return true;

		playback->first = end;
		playback->start = chip->scene.now;
		playback->restart = !issi_playback_frame_of(playback, end);
		end = is31fl3732_plan_leg(playback, priv->timing);
	}

	return false;
}

static int is31fl3732_read_frame(struct issi_chip *chip)
{
	const struct is31fl3732 *priv = chip->priv;

	return issi_read_status(chip) ?: priv->reported;
}

const struct issi_animation_engine is31fl3732_engine = {
	.fit = is31fl3732_fit,
	.round_fade = is31fl3732_round_fade,
	.advance = is31fl3732_advance,
	.read_frame = is31fl3732_read_frame,
};

/* An animation that ends needs a slot to stop on, which repeats its last frame. */
static unsigned int is31fl3732_slots_needed(const struct issi_chip *chip)
{
	const struct issi_playback *playback = issi_playback(chip);

	return min_t(unsigned int, playback->count + !!playback->loops, IS31FL3732_SLOTS);
}

/* Every slot also carries the LEDs that are not part of the display. */
static void is31fl3732_make_frame(const struct issi_chip *chip, unsigned int slot,
				  struct is31fl3732_frame *frame)
{
	*frame = ((const struct is31fl3732 *)chip->priv)->picture;
	issi_animation_render(chip, min(slot, issi_playback(chip)->count - 1), frame->pwm);
}

static int is31fl3732_draw_slots(struct issi_chip *chip, int except)
{
	struct is31fl3732_frame frame;
	int slot, ret;

	for (slot = 0; slot < is31fl3732_slots_needed(chip); slot++) {
		if (slot == except)
			continue;

		is31fl3732_make_frame(chip, slot, &frame);
		ret = is31fl3732_draw_slot(chip, slot, &frame);
		if (ret)
			return ret;
	}

	return 0;
}

/* Returns whether the animation needs the slot on show for something else. */
static bool is31fl3732_picture_is_in_the_way(const struct issi_chip *chip)
{
	const struct is31fl3732 *priv = chip->priv;
	struct is31fl3732_frame frame;

	if (priv->shown >= is31fl3732_slots_needed(chip))
		return false;

	is31fl3732_make_frame(chip, priv->shown, &frame);

	return is31fl3732_would_tear(chip, priv->shown, &frame);
}

/* Loads the frames while a whole picture stays on show. */
static int is31fl3732_load(struct issi_chip *chip)
{
	bool spare = is31fl3732_slots_needed(chip) < IS31FL3732_SLOTS;
	struct is31fl3732 *priv = chip->priv;
	int ret;

	ret = is31fl3732_set_fades(chip, false) ?: is31fl3732_hold(chip);
	if (ret)
		return ret;

	if ((spare || !priv->shown) && is31fl3732_picture_is_in_the_way(chip)) {
		ret = is31fl3732_draw_slot(chip, IS31FL3732_SLOTS - 1, &priv->picture) ?:
		      is31fl3732_show_slot(chip, IS31FL3732_SLOTS - 1);
		if (ret)
			return ret;
	}

	ret = is31fl3732_draw_slots(chip, priv->shown);
	if (ret)
		return ret;

	/* With no slot to spare, the first frame shows while the last slot is drawn. */
	if (is31fl3732_picture_is_in_the_way(chip))
		return is31fl3732_show_slot(chip, 0);

	return 0;
}

int is31fl3732_draw_animation(struct issi_chip *chip)
{
	const struct issi_playback *playback = issi_playback(chip);
	struct is31fl3732 *priv = chip->priv;
	int ret;

	/* An animation starts when the chip comes to it from picture mode. */
	if (playback->restart) {
		ret = is31fl3732_load(chip);
		if (ret)
			return ret;
	}

	ret = is31fl3732_draw_slots(chip, -1);
	if (ret)
		return ret;

	/* The end of an old animation must not be taken for that of this one. */
	if (playback->restart && playback->loops) {
		ret = issi_read_status(chip);
		if (ret)
			return ret;
	}

	ret = issi_shadow_update(&chip->shadow, IS31FL3732_REG_ANIMATION, priv->timing,
				 sizeof(priv->timing)) ?:
	      is31fl3732_set_fades(chip, playback->fading);
	if (ret)
		return ret;

	if (playback->restart)
		priv->reported = 0;
	priv->fresh = false;
	priv->playing = BIT(is31fl3732_slots_needed(chip)) - 1;

	return is31fl3732_set_mode(chip, playback->lent ? IS31FL3732_MODE_AUDIO :
							  IS31FL3732_MODE_ANIMATION);
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * The player of animations. The frame on show follows from the clock, so an
 * animation does not drift, and a slow bus drops frames instead of lagging.
 */

#include <linux/export.h>
#include <linux/math64.h>

#include "display.h"

/* After more, the kernel plays the rest of a finite animation, or it might never end. */
#define ISSI_MAX_RESTARTS	2

const struct issi_playback *issi_playback(const struct issi_chip *chip)
{
	static const struct issi_playback still;

	return chip->display ? &chip->display->animation.playback : &still;
}
EXPORT_SYMBOL_NS_GPL(issi_playback, ISSI_NS);

static void issi_animation_set_state(struct issi_chip *chip, enum issi_animation_state state)
{
	chip->display->animation.restarts = 0;
	if (chip->display->animation.state == state)
		return;

	chip->display->animation.state = state;
	sysfs_notify(&chip->dev->kobj, "animation", "state");
}

/* Returns the time a frame with which the chip would play the animation, or 0 if it cannot. */
unsigned int issi_animation_fit(const struct issi_chip *chip)
{
	const struct issi_animation *animation = &chip->display->animation;

	if (!chip->info->animation || animation->restarts > ISSI_MAX_RESTARTS)
		return 0;

	return chip->info->animation->fit(issi_frame_count(chip->display), animation->loops,
					  animation->delay_ms);
}

static bool issi_animation_fades(const struct issi_animation *animation)
{
	return animation->fade_us[ISSI_FADE_IN] || animation->fade_us[ISSI_FADE_OUT];
}

/* While the chip fades, a time of 0 stands for its shortest. */
u32 issi_animation_fade_us(const struct issi_chip *chip, enum issi_fade fade)
{
	const struct issi_animation *animation = &chip->display->animation;

	if (animation->fade_us[fade] || !issi_animation_fades(animation))
		return animation->fade_us[fade];

	return chip->info->animation->round_fade(fade, 0);
}

static u64 issi_playback_step_at(const struct issi_playback *playback, ktime_t time)
{
	return playback->first + div64_u64(time - playback->start, playback->period_ns);
}

/* Returns the step that the clock says the chip has reached, which is never past the end. */
static u64 issi_playback_step_now(const struct issi_playback *playback)
{
	if (playback->restart)
		return playback->first;

	return min(issi_playback_step_at(playback, ktime_get()), issi_playback_steps(playback) - 1);
}

/* Makes a frame the picture. */
void issi_animation_show(struct issi_display *display, unsigned int index)
{
	display->animation.current_frame = index;
	issi_display_show(display, issi_frame(display, index));
}

static void issi_animation_show_step(struct issi_display *display, u64 step)
{
	struct issi_animation *animation = &display->animation;

	if (!animation->playback.new_frame)
		memcpy(display->outgoing, display->picture, display->frame_size);

	animation->step = step;
	animation->playback.new_frame = true;
	issi_animation_show(display, issi_playback_frame_of(&animation->playback, step));
}

static int issi_animation_ask(struct issi_chip *chip, void *unused)
{
	return chip->info->animation->read_frame(chip);
}

/* Makes the picture the frame that a playing chip has reached. */
static void issi_animation_catch_up(struct issi_chip *chip, ktime_t *rested_at)
{
	const struct issi_playback *playback = &chip->display->animation.playback;
	int frame = 0;

	if (!issi_animation_is_busy(&chip->display->animation) ||
	    !(playback->restart || playback->by_chip))
		return;

	/* Unless the bus has kept it from starting so far */
	if (!playback->restart)
		frame = issi_use_bus(chip, issi_animation_ask, NULL, rested_at);

	if (frame < 0) {
		if (playback->lent)
			return;

		frame = issi_playback_frame_of(playback, issi_playback_step_now(playback));
	}

	issi_animation_show(chip->display, min_t(unsigned int, frame, playback->count - 1));
}

/*
 * The same for a reader. Any user may read again and again, so asking the chip
 * is followed by a rest, during which its last answer stands.
 */
void issi_animation_look(struct issi_chip *chip)
{
	struct issi_animation *animation = &chip->display->animation;

	if (animation->playback.by_chip && ktime_get() >= animation->rested_at)
		issi_animation_catch_up(chip, &animation->rested_at);
}

/* Chooses the engine, and goes on from a frame of a round. A chip starts the round again. */
static void issi_animation_plan(struct issi_chip *chip, u64 round, unsigned int frame)
{
	struct issi_animation *animation = &chip->display->animation;
	struct issi_playback *playback = &animation->playback;
	unsigned int fade, chip_delay_ms = issi_animation_fit(chip);

	animation->on_chip = chip_delay_ms;
	playback->restart = animation->on_chip;
	playback->count = issi_frame_count(chip->display);
	playback->loops = animation->loops;
	playback->delay_ms = chip_delay_ms ?: animation->delay_ms;
	playback->first = round * playback->count + (animation->on_chip ? 0 : frame);
	playback->start = ktime_get();
	playback->period_ns = (u64)playback->delay_ms * NSEC_PER_MSEC;

	for (fade = 0; issi_animation_fades(animation) && fade < ISSI_FADES; fade++) {
		playback->fade_us[fade] = issi_animation_fade_us(chip, fade);
		playback->period_ns += (u64)playback->fade_us[fade] * NSEC_PER_USEC;
	}
}

int issi_animation_play(struct issi_chip *chip)
{
	struct issi_display *display = chip->display;
	struct issi_animation *animation = &display->animation;

	if (animation->playback.lent)
		return -EBUSY;
	if (!animation->frames.size || animation->frames.size % display->frame_size)
		return -EINVAL;

	issi_animation_catch_up(chip, NULL);
	issi_animation_set_state(chip, ISSI_ANIMATION_PLAYING);
	issi_animation_plan(chip, 0, 0);
	if (!animation->on_chip)
		issi_animation_show_step(display, 0);

	return 0;
}

/**
 * issi_animation_replan() - take in a change to an animation that may be playing
 * @chip: the chip
 * @recount: the round under way counts as the first
 *
 * The frames of the old plan must still be in memory.
 */
void issi_animation_replan(struct issi_chip *chip, bool recount)
{
	struct issi_animation *animation = &chip->display->animation;
	struct issi_playback *playback = &animation->playback;
	unsigned int frame, count = issi_frame_count(chip->display);
	bool was_on_chip = animation->on_chip;
	struct issi_playback before;
	u64 step;

	if (animation->state != ISSI_ANIMATION_PLAYING)
		return;

	issi_animation_catch_up(chip, NULL);
	before = *playback;
	step = was_on_chip ? issi_playback_step_now(playback) : animation->step;
	frame = min(animation->current_frame, count - 1);

	issi_animation_plan(chip, recount ? 0 : div_u64(step, before.count), frame);
	animation->step = playback->first;
	if (frame != animation->current_frame)
		issi_animation_show_step(chip->display, playback->first);

	/* Frames that are appended one by one must not hold up the one on show. */
	if (!was_on_chip && !animation->on_chip && before.period_ns == playback->period_ns)
		playback->start = issi_playback_time_of(&before, step);
}

/* The frame on show becomes the picture. */
void issi_animation_stop(struct issi_chip *chip)
{
	issi_animation_catch_up(chip, NULL);
	issi_animation_set_state(chip, ISSI_ANIMATION_STOPPED);
}

/* Leaves the choice of frame to the chip, if there are exactly @frames. 0 takes it back. */
int issi_animation_lend(struct issi_chip *chip, unsigned int frames)
{
	struct issi_display *display = chip->display;
	struct issi_playback *playback;

	if (issi_playback(chip)->lent == !!frames)
		return 0;

	if (frames && (!display || display->animation.frames.size != frames * display->frame_size))
		return -EINVAL;

	issi_animation_stop(chip);
	playback = &display->animation.playback;
	playback->lent = frames;
	playback->restart = frames;
	playback->count = frames;
	playback->loops = 0;

	return 0;
}
EXPORT_SYMBOL_NS_GPL(issi_animation_lend, ISSI_NS);

/*
 * Has a chip that has lost its frames start the round again. If it only may
 * have, rewriting its registers is enough: that revives it, or does not show.
 */
void issi_animation_lost(struct issi_chip *chip, bool surely)
{
	struct issi_animation *animation;
	struct issi_playback *playback;
	u64 round;
	u32 frame;

	if (!chip->display || !surely)
		return;

	animation = &chip->display->animation;
	playback = &animation->playback;
	if (playback->lent) {
		playback->restart = true;
	} else if (animation->state == ISSI_ANIMATION_PLAYING && animation->on_chip) {
		round = div_u64_rem(issi_playback_step_now(playback), playback->count, &frame);
		animation->restarts += !!animation->loops;
		issi_animation_plan(chip, round, frame);
		animation->step = playback->first;
		issi_animation_show(chip->display, animation->on_chip ? 0 : frame);
	}
}

/* These two return whether the animation is over. */
static bool issi_animation_advance_in_kernel(struct issi_chip *chip)
{
	const struct issi_animation *animation = &chip->display->animation;
	u64 step = issi_playback_step_at(&animation->playback, chip->scene.now);

	if (step >= issi_playback_steps(&animation->playback))
		return true;

	if (step != animation->step)
		issi_animation_show_step(chip->display, step);

	issi_wake_at(chip, issi_playback_time_of(&animation->playback, step + 1));

	return false;
}

static bool issi_animation_advance_on_chip(struct issi_chip *chip)
{
	struct issi_playback *playback = &chip->display->animation.playback;
	u64 first = playback->first;

	if (chip->info->animation->advance(chip, playback))
		return true;

	if (playback->first != first)
		issi_animation_show(chip->display,
				    issi_playback_frame_of(playback, playback->first));

	return false;
}

/* Brings the picture and the playback to the present. */
void issi_animation_compose(struct issi_chip *chip)
{
	struct issi_animation *animation = &chip->display->animation;
	struct issi_playback *playback = &animation->playback;
	bool active = chip->mode == ISSI_ACTIVE;
	bool plays = active && animation->state == ISSI_ANIMATION_PLAYING;

	if (plays && (animation->on_chip ? issi_animation_advance_on_chip(chip) :
					   issi_animation_advance_in_kernel(chip))) {
		issi_animation_show(chip->display, playback->count - 1);
		issi_animation_set_state(chip, ISSI_ANIMATION_FINISHED);
		plays = false;
	}

	playback->by_chip = (plays && animation->on_chip) || (active && playback->lent);
	playback->fading = plays && issi_animation_fades(animation);
	chip->scene.playing |= plays || playback->by_chip;
}

/* The chip's time runs from when it was started, not from when the upload began. */
void issi_animation_sent(struct issi_chip *chip)
{
	struct issi_playback *playback;

	if (!chip->display)
		return;

	playback = &chip->display->animation.playback;
	playback->new_frame = false;
	if (!playback->by_chip || !playback->restart)
		return;

	playback->restart = false;
	playback->start = ktime_get();
	issi_engines_restarted(chip);
	issi_animation_show(chip->display, 0);
	if (!playback->lent)
		issi_animation_advance_on_chip(chip);

	/* The picture that showed while it was loaded counts no more, and may have dimmed it. */
	issi_light_take(chip, chip->display->picture, false);
	if (chip->scene.brightness < chip->settings[ISSI_GLOBAL_BRIGHTNESS])
		issi_wake_at(chip, playback->start);
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * The player of animations. The frame on show follows from the clock, so an
 * animation does not drift, and a slow bus drops frames instead of lagging.
 */

#include <linux/export.h>
#include <linux/log2.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "core.h"
#include "display.h"

/* The chip's one frame player, among its engines */
#define ISSI_MOVIE_ENGINE	0

static void issi_animation_set_state(struct issi_chip *chip, enum issi_animation_state state)
{
	if (chip->display->animation.state == state)
		return;

	chip->display->animation.state = state;
	sysfs_notify(&chip->dev->kobj, issi_animation_group.name, "state");
}

static unsigned int issi_animation_delay_steps(const struct issi_chip *chip)
{
	const struct issi_movie_engine *engine = chip->info->movie;

	return clamp(DIV_ROUND_CLOSEST(chip->display->animation.delay_ms, engine->delay_step_ms),
		     1U, engine->delay_steps);
}

bool issi_animation_fits_chip(const struct issi_chip *chip)
{
	const struct issi_animation *animation = &chip->display->animation;
	const struct issi_movie_engine *engine = chip->info->movie;

	return engine && issi_frame_count(chip->display) <= engine->slots &&
	       animation->loops <= engine->max_loops &&
	       issi_close_enough(animation->delay_ms,
				 issi_animation_delay_steps(chip) * engine->delay_step_ms);
}

static u64 issi_animation_period_ns(const struct issi_chip *chip)
{
	const struct issi_animation *animation = &chip->display->animation;
	const struct issi_movie_engine *engine = chip->info->movie;
	u64 ms = animation->delay_ms, us = 0;

	if (animation->on_chip)
		ms = issi_animation_delay_steps(chip) * engine->delay_step_ms;

	if (issi_animation_fades(animation))
		us = max(animation->fade_in_us, engine->fade_step_us) +
		     max(animation->fade_out_us, engine->fade_step_us) +
		     max(animation->gap_us, engine->gap_step_us);

	return ms * NSEC_PER_MSEC + us * NSEC_PER_USEC;
}

/* Returns the number of steps in all rounds together, or U64_MAX. */
static u64 issi_animation_steps(const struct issi_animation *animation)
{
	return animation->loops ? (u64)animation->loops * animation->count : U64_MAX;
}

static u64 issi_animation_step_at(const struct issi_animation *animation, ktime_t time)
{
	return animation->first + div64_u64(time - animation->start, animation->period_ns);
}

static ktime_t issi_animation_time_of(const struct issi_animation *animation, u64 step)
{
	return animation->start + (step - animation->first) * animation->period_ns;
}

static unsigned int issi_animation_frame_of(const struct issi_animation *animation, u64 step)
{
	return do_div(step, animation->count);
}

/* Returns the step that the clock says is on show, which is never past the end. */
static u64 issi_animation_step_now(const struct issi_chip *chip)
{
	const struct issi_animation *animation = &chip->display->animation;

	if (animation->on_chip && chip->scene.movie.restart)
		return animation->first;

	return min(issi_animation_step_at(animation, ktime_get()),
		   issi_animation_steps(animation) - 1);
}

/* Makes a frame the picture. */
void issi_animation_show(struct issi_display *display, unsigned int index)
{
	display->animation.current_frame = index;
	memcpy(display->picture, issi_frame(display, index), display->frame_size);
}

static void issi_animation_show_step(struct issi_chip *chip, u64 step)
{
	struct issi_animation *animation = &chip->display->animation;

	animation->step = step;
	chip->scene.movie.new_frame = true;
	issi_animation_show(chip->display, issi_animation_frame_of(animation, step));
}

/* Makes the picture the frame that a playing chip has reached. */
void issi_animation_catch_up(struct issi_chip *chip)
{
	const struct issi_animation *animation = &chip->display->animation;
	const struct issi_movie *movie = &chip->scene.movie;
	unsigned int frame;

	if (!issi_animation_is_busy(animation))
		return;

	/* The bus has kept it from starting so far. */
	if (movie->restart)
		issi_animation_show(chip->display, 0);
	if (movie->restart || !movie->count)
		return;

	if (!chip->info->ops->read_status(chip)) {
		issi_animation_show(chip->display, min(movie->on_show, movie->count - 1));
		return;
	}

	/* The chip may be gone, and no other transfer would notice. */
	issi_update_soon(chip);
	if (!animation->by_audio) {
		frame = issi_animation_frame_of(animation, issi_animation_step_now(chip));
		issi_animation_show(chip->display, frame);
	}
}

/* Chooses the engine, and goes on from a frame of a round. A chip starts the round again. */
static void issi_animation_plan(struct issi_chip *chip, u64 round, unsigned int frame)
{
	struct issi_animation *animation = &chip->display->animation;

	animation->count = issi_frame_count(chip->display);
	animation->on_chip = issi_animation_fits_chip(chip);
	animation->period_ns = issi_animation_period_ns(chip);
	animation->first = round * animation->count + (animation->on_chip ? 0 : frame);
	animation->start = ktime_get();
	chip->scene.movie.restart = animation->on_chip;
}

int issi_animation_play(struct issi_chip *chip)
{
	struct issi_display *display = chip->display;
	struct issi_animation *animation = &display->animation;

	if (animation->by_audio)
		return -EBUSY;
	if (!animation->film.size || animation->film.size % display->frame_size)
		return -EINVAL;

	issi_animation_catch_up(chip);
	issi_animation_plan(chip, 0, 0);
	if (!animation->on_chip)
		issi_animation_show_step(chip, 0);
	issi_animation_set_state(chip, ISSI_ANIMATION_PLAYING);

	return 0;
}

/**
 * issi_animation_replan() - take in a change to an animation that may be playing
 * @chip: the chip
 * @recount: the round under way counts as the first
 */
void issi_animation_replan(struct issi_chip *chip, bool recount)
{
	struct issi_animation *animation = &chip->display->animation;
	struct issi_animation before;
	unsigned int frame;
	u64 step, round;

	if (animation->state != ISSI_ANIMATION_PLAYING)
		return;

	issi_animation_catch_up(chip);
	before = *animation;
	step = animation->on_chip ? issi_animation_step_now(chip) : animation->step;
	round = div_u64(step, animation->count);
	frame = animation->current_frame;

	issi_animation_plan(chip, recount ? 0 : round, frame);
	animation->step = animation->first;

	/* Frames that are appended one by one must not hold up the one on show. */
	if (!before.on_chip && !animation->on_chip && before.period_ns == animation->period_ns)
		animation->start = issi_animation_time_of(&before, step);
}

/* The frame on show becomes the picture. */
void issi_animation_stop(struct issi_chip *chip)
{
	issi_animation_catch_up(chip);
	issi_animation_set_state(chip, ISSI_ANIMATION_STOPPED);
}

/* Hands the choice of frame to the audio input, or takes it back. */
int issi_animation_follow_audio(struct issi_chip *chip, bool follow)
{
	struct issi_display *display = chip->display;

	if (follow == (display && display->animation.by_audio))
		return 0;

	if (follow && (!display || display->animation.film.size !=
				   chip->info->movie->slots * display->frame_size))
		return -EINVAL;

	issi_animation_stop(chip);
	display->animation.by_audio = follow;
	chip->scene.movie.restart = follow;

	return 0;
}
EXPORT_SYMBOL_GPL(issi_animation_follow_audio);

/* Has a chip that may have lost its frames start the round again. */
void issi_animation_reload(struct issi_chip *chip)
{
	struct issi_animation *animation;
	u64 round;

	if (!chip->display)
		return;

	animation = &chip->display->animation;
	if (animation->by_audio) {
		chip->scene.movie.restart = true;
	} else if (animation->state == ISSI_ANIMATION_PLAYING && animation->on_chip) {
		round = div_u64(issi_animation_step_now(chip), animation->count);
		issi_animation_plan(chip, round, 0);
		issi_animation_show(chip->display, 0);
	}
}

static void issi_animation_finish(struct issi_chip *chip)
{
	issi_animation_show(chip->display, chip->display->animation.count - 1);
	issi_animation_set_state(chip, ISSI_ANIMATION_FINISHED);
}

static void issi_animation_advance_in_kernel(struct issi_chip *chip)
{
	struct issi_animation *animation = &chip->display->animation;
	u64 step = issi_animation_step_at(animation, chip->now);

	if (step >= issi_animation_steps(animation)) {
		issi_animation_finish(chip);
		return;
	}

	if (step != animation->step)
		issi_animation_show_step(chip, step);

	issi_wake_at(chip, issi_animation_time_of(animation, step + 1));
}

/*
 * The chip stops one frame after its last. With a slot to spare, that one holds
 * a copy of the last frame. A film that fills every slot is played in legs:
 *
 *  1. all rounds but the last, after which the chip is on the first frame;
 *  2. one round less its last frame, after which the chip is on that frame;
 *  3. a rest there, timed by the kernel.
 *
 * However late the kernel is, the chip never shows a frame out of turn.
 *
 * Sets up the scene for the leg that begins at step @first, and returns the
 * step at which it ends.
 */
static u64 issi_animation_leg(struct issi_chip *chip)
{
	const struct issi_animation *animation = &chip->display->animation;
	struct issi_movie *movie = &chip->scene.movie;
	u64 end = issi_animation_steps(animation);

	movie->played = animation->count;
	movie->loops = 0;
	if (!animation->loops)
		return end;

	movie->loops = animation->loops - div_u64(animation->first, animation->count);
	if (animation->count < chip->info->movie->slots)
		return end;

	if (movie->loops > 1) {
		movie->loops--;
		return end - animation->count;
	}

	movie->played--;

	return animation->first == end - 1 ? end : end - 1;
}

static bool issi_animation_leg_is_over(struct issi_chip *chip, u64 end_step)
{
	const struct issi_animation *animation = &chip->display->animation;
	ktime_t end = issi_animation_time_of(animation, end_step);

	if (!issi_animation_frame_of(animation, animation->first))
		return issi_engine_finished(chip, ISSI_MOVIE_ENGINE, animation->start, end);

	if (chip->now < end)
		issi_wake_at(chip, end);

	return chip->now >= end;
}

static void issi_animation_advance_on_chip(struct issi_chip *chip)
{
	struct issi_animation *animation = &chip->display->animation;
	struct issi_movie *movie = &chip->scene.movie;
	u64 end_step = issi_animation_leg(chip);

	while (animation->loops && !movie->restart && issi_animation_leg_is_over(chip, end_step)) {
		if (end_step == issi_animation_steps(animation)) {
			issi_animation_finish(chip);
			return;
		}

		animation->first = end_step;
		animation->start = chip->now;
		movie->restart = !issi_animation_frame_of(animation, end_step);
		issi_animation_show(chip->display, issi_animation_frame_of(animation, end_step));
		end_step = issi_animation_leg(chip);
	}

	movie->count = animation->count;
	movie->delay_steps = issi_animation_delay_steps(chip);
}

static u8 issi_animation_fade_code(u32 us, u32 step_us)
{
	return us ? ilog2(us / step_us) : 0;
}

/* Brings the picture and the scene's movie to the present. */
void issi_animation_compose(struct issi_chip *chip)
{
	const struct issi_animation *animation = &chip->display->animation;
	const struct issi_movie_engine *engine = chip->info->movie;
	struct issi_movie *movie = &chip->scene.movie;

	movie->by_audio = animation->by_audio;
	if (animation->by_audio) {
		movie->count = engine->slots;
		movie->loops = 0;
	} else if (animation->state == ISSI_ANIMATION_PLAYING) {
		if (animation->on_chip)
			issi_animation_advance_on_chip(chip);
		else
			issi_animation_advance_in_kernel(chip);
	}

	if (issi_animation_is_busy(animation))
		chip->scene.playing = true;

	if (animation->state == ISSI_ANIMATION_PLAYING && issi_animation_fades(animation)) {
		movie->fading = true;
		movie->fade_in = issi_animation_fade_code(animation->fade_in_us,
							  engine->fade_step_us);
		movie->fade_out = issi_animation_fade_code(animation->fade_out_us,
							   engine->fade_step_us);
		movie->gap = issi_animation_fade_code(animation->gap_us, engine->gap_step_us);
	}
}

/* The chip's time runs from when it was started, not from when the upload began. */
void issi_animation_sent(struct issi_chip *chip)
{
	struct issi_movie *movie = &chip->scene.movie;
	struct issi_animation *animation;

	movie->new_frame = false;
	if (!movie->count || !movie->restart)
		return;

	movie->restart = false;
	chip->finished = 0;
	issi_animation_show(chip->display, 0);

	animation = &chip->display->animation;
	animation->start = ktime_get();
	if (animation->loops && !animation->by_audio)
		issi_wake_at(chip, issi_animation_time_of(animation, issi_animation_leg(chip)));
}

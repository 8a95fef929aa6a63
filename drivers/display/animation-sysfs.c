// SPDX-License-Identifier: GPL-2.0-only
/* animation/: the files that control the player */

#include <linux/math.h>

#include "../core/sysfs.h"
#include "display.h"

static const char *const issi_animation_engines[] = { "kernel", "chip" };

static const char *const issi_animation_states[] = {
	[ISSI_ANIMATION_STOPPED] = "stopped",
	[ISSI_ANIMATION_PLAYING] = "playing",
	[ISSI_ANIMATION_FINISHED] = "finished",
};

static int issi_timing_change(struct issi_chip *chip, u32 *setting, u32 value)
{
	if (*setting != value) {
		*setting = value;
		issi_animation_replan(chip, setting == &chip->display->animation.loops);
	}

	return 0;
}

static int issi_delay_get(struct issi_chip *chip, size_t which)
{
	return chip->display->animation.delay_ms;
}

static int issi_delay_set(struct issi_chip *chip, size_t which, int ms)
{
	return issi_timing_change(chip, &chip->display->animation.delay_ms, ms);
}

static int issi_loops_get(struct issi_chip *chip, size_t which)
{
	return chip->display->animation.loops;
}

static int issi_loops_set(struct issi_chip *chip, size_t which, int loops)
{
	return issi_timing_change(chip, &chip->display->animation.loops, loops);
}

static int issi_fade_get(struct issi_chip *chip, size_t fade)
{
	return DIV_ROUND_CLOSEST(issi_animation_fade_us(chip, fade), (u32)USEC_PER_MSEC);
}

static int issi_fade_set(struct issi_chip *chip, size_t fade, int ms)
{
	int us = ms ? chip->info->animation->round_fade(fade, ms) : 0;

	if (us < 0)
		return us;

	return issi_timing_change(chip, &chip->display->animation.fade_us[fade], us);
}

static int issi_frame_count_get(struct issi_chip *chip, size_t which)
{
	return issi_frame_count(chip->display);
}

static int issi_state_get(struct issi_chip *chip, size_t which)
{
	return chip->display->animation.state;
}

static int issi_play_get(struct issi_chip *chip, size_t which)
{
	return chip->display->animation.state == ISSI_ANIMATION_PLAYING;
}

static int issi_play_set(struct issi_chip *chip, size_t which, int play)
{
	if (play)
		return issi_animation_play(chip);

	issi_animation_stop(chip);

	return 0;
}

static int issi_current_frame_get(struct issi_chip *chip, size_t which)
{
	issi_animation_look(chip);

	return chip->display->animation.current_frame;
}

static int issi_current_frame_set(struct issi_chip *chip, size_t which, int index)
{
	if (issi_animation_is_busy(&chip->display->animation))
		return -EBUSY;
	if (index >= issi_frame_count(chip->display))
		return -EINVAL;

	issi_animation_show(chip->display, index);

	return 0;
}

static int issi_engine_get(struct issi_chip *chip, size_t which)
{
	return !!issi_animation_fit(chip);
}

#define ISSI_FADE_FILE(name, fade) \
	ISSI_FILE(name, 0644, issi_fade_get, issi_fade_set, .which = (fade), .max = ISSI_MAX_MS)

static struct attribute *issi_animation_attrs[] = {
	ISSI_FILE(frame_count, 0644, issi_frame_count_get, issi_frames_cut, .max = INT_MAX),
	ISSI_FILE(delay_ms, 0644, issi_delay_get, issi_delay_set, .min = 1, .max = ISSI_MAX_MS),
	ISSI_FILE(loops, 0644, issi_loops_get, issi_loops_set, .max = INT_MAX),
	ISSI_FILE(play, 0644, issi_play_get, issi_play_set, .max = 1),
	ISSI_FILE(state, 0444, issi_state_get, NULL, ISSI_WORDS(issi_animation_states)),
	ISSI_FILE(current_frame, 0644, issi_current_frame_get, issi_current_frame_set,
		  .max = INT_MAX),
	ISSI_FILE(engine, 0444, issi_engine_get, NULL, ISSI_WORDS(issi_animation_engines)),
	ISSI_FADE_FILE(fade_in_ms, ISSI_FADE_IN),
	ISSI_FADE_FILE(fade_out_ms, ISSI_FADE_OUT),
	ISSI_FADE_FILE(gap_ms, ISSI_FADE_GAP),
	NULL
};

static ISSI_BIN_CONST struct bin_attribute *issi_animation_bin_attrs[] = {
	&issi_frames_attr,
	NULL
};

static umode_t issi_animation_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	const struct issi_file *file = container_of(attr, struct issi_file, attr.attr);
	struct issi_chip *chip = dev_get_drvdata(kobj_to_dev(kobj));

	return file->set == issi_fade_set && !chip->info->animation ? 0 : attr->mode;
}

const struct attribute_group issi_animation_group = {
	.name = "animation",
	.attrs = issi_animation_attrs,
	.bin_attrs = issi_animation_bin_attrs,
	.is_visible = issi_animation_is_visible,
};

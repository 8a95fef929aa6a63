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

#define ISSI_TIMING(u32_member)	offsetof(struct issi_animation, u32_member)

static int issi_timing_get(struct issi_chip *chip, size_t offset)
{
	return *(u32 *)((void *)&chip->display->animation + offset);
}

static int issi_timing_set(struct issi_chip *chip, size_t offset, int value)
{
	if (issi_timing_get(chip, offset) != value) {
		*(u32 *)((void *)&chip->display->animation + offset) = value;
		issi_animation_replan(chip, offset == ISSI_TIMING(loops));
	}

	return 0;
}

static int issi_fade_get(struct issi_chip *chip, size_t fade)
{
	return DIV_ROUND_CLOSEST(issi_animation_fade_us(chip, fade), (u32)USEC_PER_MSEC);
}

static int issi_fade_set(struct issi_chip *chip, size_t fade, int ms)
{
	int us = ms ? chip->info->animation->round_fade(fade, ms) : 0;

	return us < 0 ? us : issi_timing_set(chip, ISSI_TIMING(fade_us[fade]), us);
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
	ISSI_FILE(delay_ms, 0644, issi_timing_get, issi_timing_set, .which = ISSI_TIMING(delay_ms),
		  .min = 1, .max = ISSI_MAX_MS),
	ISSI_FILE(loops, 0644, issi_timing_get, issi_timing_set, .which = ISSI_TIMING(loops),
		  .max = INT_MAX),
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

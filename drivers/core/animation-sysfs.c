// SPDX-License-Identifier: GPL-2.0-only
/* animation/: the files that control the player */

#include <linux/math.h>

#include "core.h"
#include "display.h"
#include "sysfs.h"

static const char *const issi_animation_states[] = {
	[ISSI_ANIMATION_STOPPED] = "stopped",
	[ISSI_ANIMATION_PLAYING] = "playing",
	[ISSI_ANIMATION_FINISHED] = "finished",
};

static ssize_t issi_animation_emit(struct issi_chip *chip, const u32 *setting, char *buf)
{
	guard(mutex)(&chip->lock);

	return sysfs_emit(buf, "%u\n", *setting);
}

static void issi_animation_change(struct issi_chip *chip, u32 *setting, u32 value)
{
	guard(mutex)(&chip->lock);

	if (*setting == value)
		return;

	*setting = value;
	issi_animation_replan(chip, setting == &chip->display->animation.loops);
	issi_update(chip);
}

static ssize_t issi_animation_store(struct issi_chip *chip, u32 *setting, int min, int max,
				    const char *buf, size_t count)
{
	int value, ret;

	ret = issi_sysfs_number(buf, count, min, max, &value);
	if (ret)
		return ret;

	issi_animation_change(chip, setting, value);

	return count;
}

static ssize_t delay_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct issi_chip *chip = dev_get_drvdata(dev);

	return issi_animation_emit(chip, &chip->display->animation.delay_ms, buf);
}

static ssize_t delay_ms_store(struct device *dev, struct device_attribute *attr, const char *buf,
			      size_t count)
{
	struct issi_chip *chip = dev_get_drvdata(dev);

	return issi_animation_store(chip, &chip->display->animation.delay_ms, 1, ISSI_MAX_MS,
				    buf, count);
}
static DEVICE_ATTR_RW(delay_ms);

static ssize_t loops_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct issi_chip *chip = dev_get_drvdata(dev);

	return issi_animation_emit(chip, &chip->display->animation.loops, buf);
}

static ssize_t loops_store(struct device *dev, struct device_attribute *attr, const char *buf,
			   size_t count)
{
	struct issi_chip *chip = dev_get_drvdata(dev);

	return issi_animation_store(chip, &chip->display->animation.loops, 0, INT_MAX, buf, count);
}
static DEVICE_ATTR_RW(loops);

static ssize_t issi_fade_show(struct issi_chip *chip, const u32 *setting, u32 step_us, char *buf)
{
	u32 us;

	guard(mutex)(&chip->lock);

	/* While the chip fades, none of its three times can be 0. */
	us = issi_animation_fades(&chip->display->animation) ? max(*setting, step_us) : *setting;

	return sysfs_emit(buf, "%u\n", DIV_ROUND_CLOSEST(us, (u32)USEC_PER_MSEC));
}

static ssize_t issi_fade_store(struct issi_chip *chip, u32 *setting, u32 step_us, const char *buf,
			       size_t count)
{
	u32 us = step_us;
	int ms, ret;

	ret = issi_sysfs_number(buf, count, 0, ISSI_MAX_MS, &ms);
	if (ret)
		return ret;

	/* Half way to the next doubling is where that one becomes the nearest. */
	while (ms * USEC_PER_MSEC >= us + us / 2)
		us *= 2;
	if (us > step_us << chip->info->movie->max_shift)
		return -EINVAL;

	issi_animation_change(chip, setting, ms ? us : 0);

	return count;
}

static ssize_t fade_in_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct issi_chip *chip = dev_get_drvdata(dev);

	return issi_fade_show(chip, &chip->display->animation.fade_in_us,
			      chip->info->movie->fade_step_us, buf);
}

static ssize_t fade_in_ms_store(struct device *dev, struct device_attribute *attr,
				const char *buf, size_t count)
{
	struct issi_chip *chip = dev_get_drvdata(dev);

	return issi_fade_store(chip, &chip->display->animation.fade_in_us,
			       chip->info->movie->fade_step_us, buf, count);
}
static DEVICE_ATTR_RW(fade_in_ms);

static ssize_t fade_out_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct issi_chip *chip = dev_get_drvdata(dev);

	return issi_fade_show(chip, &chip->display->animation.fade_out_us,
			      chip->info->movie->fade_step_us, buf);
}

static ssize_t fade_out_ms_store(struct device *dev, struct device_attribute *attr,
				 const char *buf, size_t count)
{
	struct issi_chip *chip = dev_get_drvdata(dev);

	return issi_fade_store(chip, &chip->display->animation.fade_out_us,
			       chip->info->movie->fade_step_us, buf, count);
}
static DEVICE_ATTR_RW(fade_out_ms);

static ssize_t gap_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct issi_chip *chip = dev_get_drvdata(dev);

	return issi_fade_show(chip, &chip->display->animation.gap_us,
			      chip->info->movie->gap_step_us, buf);
}

static ssize_t gap_ms_store(struct device *dev, struct device_attribute *attr,
			    const char *buf, size_t count)
{
	struct issi_chip *chip = dev_get_drvdata(dev);

	return issi_fade_store(chip, &chip->display->animation.gap_us,
			       chip->info->movie->gap_step_us, buf, count);
}
static DEVICE_ATTR_RW(gap_ms);

static ssize_t frame_count_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct issi_chip *chip = dev_get_drvdata(dev);

	guard(mutex)(&chip->lock);

	return sysfs_emit(buf, "%u\n", issi_frame_count(chip->display));
}
static DEVICE_ATTR_RO(frame_count);

static ssize_t play_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct issi_chip *chip = dev_get_drvdata(dev);

	guard(mutex)(&chip->lock);

	return sysfs_emit(buf, "%d\n", chip->display->animation.state == ISSI_ANIMATION_PLAYING);
}

static ssize_t play_store(struct device *dev, struct device_attribute *attr, const char *buf,
			  size_t count)
{
	struct issi_chip *chip = dev_get_drvdata(dev);
	int play, ret;

	ret = issi_sysfs_number(buf, count, 0, 1, &play);
	if (ret)
		return ret;

	guard(mutex)(&chip->lock);

	if (play)
		ret = issi_animation_play(chip);
	else
		issi_animation_stop(chip);
	if (ret)
		return ret;

	issi_update(chip);

	return count;
}
static DEVICE_ATTR_RW(play);

static ssize_t state_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct issi_chip *chip = dev_get_drvdata(dev);

	guard(mutex)(&chip->lock);

	return sysfs_emit(buf, "%s\n", issi_animation_states[chip->display->animation.state]);
}
static DEVICE_ATTR_RO(state);

static ssize_t current_frame_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct issi_chip *chip = dev_get_drvdata(dev);

	guard(mutex)(&chip->lock);
	issi_animation_catch_up(chip);

	return sysfs_emit(buf, "%u\n", chip->display->animation.current_frame);
}

static ssize_t current_frame_store(struct device *dev, struct device_attribute *attr,
				   const char *buf, size_t count)
{
	struct issi_chip *chip = dev_get_drvdata(dev);
	int index, ret;

	ret = issi_sysfs_number(buf, count, 0, INT_MAX, &index);
	if (ret)
		return ret;

	guard(mutex)(&chip->lock);

	if (issi_animation_is_busy(&chip->display->animation))
		return -EBUSY;
	if (index >= issi_frame_count(chip->display))
		return -EINVAL;

	issi_animation_show(chip->display, index);
	issi_update(chip);

	return count;
}
static DEVICE_ATTR_RW(current_frame);

static ssize_t engine_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct issi_chip *chip = dev_get_drvdata(dev);

	guard(mutex)(&chip->lock);

	return sysfs_emit(buf, "%s\n", issi_animation_fits_chip(chip) ? "chip" : "kernel");
}
static DEVICE_ATTR_RO(engine);

static struct attribute *issi_animation_attrs[] = {
	&dev_attr_frame_count.attr,
	&dev_attr_delay_ms.attr,
	&dev_attr_loops.attr,
	&dev_attr_play.attr,
	&dev_attr_state.attr,
	&dev_attr_current_frame.attr,
	&dev_attr_engine.attr,
	&dev_attr_fade_in_ms.attr,
	&dev_attr_fade_out_ms.attr,
	&dev_attr_gap_ms.attr,
	NULL
};

static ISSI_BIN_CONST struct bin_attribute *issi_animation_bin_attrs[] = {
	&issi_frames_attr,
	NULL
};

static umode_t issi_animation_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	struct issi_chip *chip = dev_get_drvdata(kobj_to_dev(kobj));
	bool is_fade = attr == &dev_attr_fade_in_ms.attr || attr == &dev_attr_fade_out_ms.attr ||
		       attr == &dev_attr_gap_ms.attr;

	return is_fade && !chip->info->movie ? 0 : attr->mode;
}

const struct attribute_group issi_animation_group = {
	.name = "animation",
	.attrs = issi_animation_attrs,
	.bin_attrs = issi_animation_bin_attrs,
	.is_visible = issi_animation_is_visible,
};

// SPDX-License-Identifier: GPL-2.0-only
/* IS31FL3731 and IS31FL3732: audio/, light that follows the audio input */

#include <linux/minmax.h>

#include "core/display.h"
#include "core/sysfs.h"
#include "is31fl3732.h"

/* The sample period is 46 us times 1 to 256; the last has code 0. */
#define IS31FL3732_SAMPLE_STEP_US	46
#define IS31FL3732_SAMPLE_STEPS		256

enum is31fl3732_audio_mode {
	IS31FL3732_AUDIO_OFF,
	IS31FL3732_AUDIO_INTENSITY,
	IS31FL3732_AUDIO_FRAMES,
};

static const char *const is31fl3732_audio_modes[] = {
	[IS31FL3732_AUDIO_OFF] = "off",
	[IS31FL3732_AUDIO_INTENSITY] = "intensity",
	[IS31FL3732_AUDIO_FRAMES] = "frames",
};

static const char *const is31fl3732_agcs[] = {
	[IS31FL3732_AGC_NONE] = "off",
	[IS31FL3732_AGC_SLOWLY] = "slow",
	[IS31FL3732_AGC_QUICKLY] = "fast",
};

static const int is31fl3732_gains_db[] = { 0, 3, 6, 9, 12, 15, 18, 21 };

static ssize_t mode_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	enum is31fl3732_audio_mode mode = IS31FL3732_AUDIO_OFF;
	struct issi_chip *chip = dev_get_drvdata(dev);
	struct is31fl3732 *priv = chip->priv;

	guard(mutex)(&chip->lock);

	if (priv->audio_intensity)
		mode = IS31FL3732_AUDIO_INTENSITY;
	else if (chip->display && chip->display->animation.by_audio)
		mode = IS31FL3732_AUDIO_FRAMES;

	return sysfs_emit(buf, "%s\n", is31fl3732_audio_modes[mode]);
}

static ssize_t mode_store(struct device *dev, struct device_attribute *attr, const char *buf,
			  size_t count)
{
	struct issi_chip *chip = dev_get_drvdata(dev);
	struct is31fl3732 *priv = chip->priv;
	int mode, ret;

	mode = issi_sysfs_word(buf, count, is31fl3732_audio_modes,
			       ARRAY_SIZE(is31fl3732_audio_modes));
	if (mode < 0)
		return mode;

	guard(mutex)(&chip->lock);

	ret = issi_animation_follow_audio(chip, mode == IS31FL3732_AUDIO_FRAMES);
	if (ret)
		return ret;

	priv->audio_intensity = mode == IS31FL3732_AUDIO_INTENSITY;
	issi_update(chip);

	return count;
}
static DEVICE_ATTR_RW(mode);

static ssize_t sample_period_us_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct issi_chip *chip = dev_get_drvdata(dev);
	struct is31fl3732 *priv = chip->priv;

	guard(mutex)(&chip->lock);

	return sysfs_emit(buf, "%u\n",
			  (priv->sample ?: IS31FL3732_SAMPLE_STEPS) * IS31FL3732_SAMPLE_STEP_US);
}

static ssize_t sample_period_us_store(struct device *dev, struct device_attribute *attr,
				      const char *buf, size_t count)
{
	struct issi_chip *chip = dev_get_drvdata(dev);
	struct is31fl3732 *priv = chip->priv;
	int us, steps, ret;

	ret = issi_sysfs_number(buf, count, 1, USEC_PER_SEC, &us);
	if (ret)
		return ret;

	steps = max(DIV_ROUND_CLOSEST(us, IS31FL3732_SAMPLE_STEP_US), 1);
	if (steps > IS31FL3732_SAMPLE_STEPS)
		return -EINVAL;

	guard(mutex)(&chip->lock);
	priv->sample = steps % IS31FL3732_SAMPLE_STEPS;
	issi_update(chip);

	return count;
}
static DEVICE_ATTR_RW(sample_period_us);

static struct issi_setting is31fl3732_mode_available = {
	ISSI_AVAILABLE(mode),
	.words = is31fl3732_audio_modes,
	.count = ARRAY_SIZE(is31fl3732_audio_modes),
};

static struct issi_setting is31fl3732_agc = {
	ISSI_SETTING(agc, struct is31fl3732, agc),
	.words = is31fl3732_agcs,
	.count = ARRAY_SIZE(is31fl3732_agcs),
};

static struct issi_setting is31fl3732_agc_available = {
	ISSI_AVAILABLE(agc),
	.words = is31fl3732_agcs,
	.count = ARRAY_SIZE(is31fl3732_agcs),
};

static struct issi_setting is31fl3732_gain = {
	ISSI_SETTING(gain_db, struct is31fl3732, gain),
	.numbers = is31fl3732_gains_db,
	.count = ARRAY_SIZE(is31fl3732_gains_db),
};

static struct attribute *is31fl3732_audio_attrs[] = {
	&dev_attr_mode.attr,
	&is31fl3732_mode_available.attr.attr,
	&is31fl3732_agc.attr.attr,
	&is31fl3732_agc_available.attr.attr,
	&is31fl3732_gain.attr.attr,
	&dev_attr_sample_period_us.attr,
	NULL
};

const struct attribute_group is31fl3732_audio_group = {
	.name = "audio",
	.attrs = is31fl3732_audio_attrs,
};

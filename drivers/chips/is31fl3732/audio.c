// SPDX-License-Identifier: GPL-2.0-only
/* IS31FL3731 and IS31FL3732: audio/, light that follows the audio input */

#include "../../controls/controls.h"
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

static int is31fl3732_mode_get(struct issi_chip *chip, size_t which)
{
	const struct is31fl3732 *priv = chip->priv;

	if (priv->audio_intensity)
		return IS31FL3732_AUDIO_INTENSITY;

	return issi_playback(chip)->lent ? IS31FL3732_AUDIO_FRAMES : IS31FL3732_AUDIO_OFF;
}

static int is31fl3732_mode_set(struct issi_chip *chip, size_t which, int mode)
{
	struct is31fl3732 *priv = chip->priv;
	int ret;

	ret = issi_animation_lend(chip, mode == IS31FL3732_AUDIO_FRAMES ? IS31FL3732_SLOTS : 0);
	if (ret)
		return ret;

	priv->audio_intensity = mode == IS31FL3732_AUDIO_INTENSITY;

	return 0;
}

static int is31fl3732_sample_period_get(struct issi_chip *chip, size_t which)
{
	const struct is31fl3732 *priv = chip->priv;

	return (priv->sample ?: IS31FL3732_SAMPLE_STEPS) * IS31FL3732_SAMPLE_STEP_US;
}

static int is31fl3732_sample_period_set(struct issi_chip *chip, size_t which, int us)
{
	int steps = max(DIV_ROUND_CLOSEST(us, IS31FL3732_SAMPLE_STEP_US), 1);
	struct is31fl3732 *priv = chip->priv;

	if (steps > IS31FL3732_SAMPLE_STEPS)
		return -EINVAL;

	priv->sample = steps % IS31FL3732_SAMPLE_STEPS;

	return 0;
}

static struct attribute *is31fl3732_audio_attrs[] = {
	ISSI_FILE(mode, 0644, is31fl3732_mode_get, is31fl3732_mode_set,
		  ISSI_WORDS(is31fl3732_audio_modes)),
	ISSI_AVAILABLE(mode, is31fl3732_audio_modes),
	ISSI_SETTING(agc, issi_setting_set, struct is31fl3732, agc, ISSI_WORDS(is31fl3732_agcs)),
	ISSI_AVAILABLE(agc, is31fl3732_agcs),
	ISSI_SETTING(gain_db, issi_setting_set, struct is31fl3732, gain,
		     ISSI_NUMBERS(is31fl3732_gains_db)),
	ISSI_FILE(sample_period_us, 0644, is31fl3732_sample_period_get,
		  is31fl3732_sample_period_set, .min = 1, .max = USEC_PER_SEC),
	NULL
};

const struct attribute_group is31fl3732_audio_group = {
	.name = "audio",
	.attrs = is31fl3732_audio_attrs,
};

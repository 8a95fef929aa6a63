// SPDX-License-Identifier: GPL-2.0-only
/* IS31FL3189: effect/ and audio/ */

#include "../../controls/controls.h"
#include "is31fl3189.h"

static const char *const is31fl3189_effects[] = {
	[IS31FL3189_CONSTANT] = "constant",
	[IS31FL3189_AUDIO] = "audio",
	[IS31FL3189_SCAN] = "scan",
	[IS31FL3189_SCAN_AUDIO] = "scan-audio",
};

static const char *const is31fl3189_group_modes[] = {
	[IS31FL3189_PWM] = "pwm",
	[IS31FL3189_PWM_AUDIO] = "pwm-audio",
	[IS31FL3189_EFFECT] = "effect",
};

/* Each in the order of the chip's codes */
static const int is31fl3189_scan_steps_us[] = { 22000, 11000, 5500, 44000, 88000 };
static const int is31fl3189_gains_db[] = { 0, 3, 6, 9, 24, 12, 16, 20 };
static const int is31fl3189_group_gains_db[] = { 0, 3, 6, -3 };

/* Audio leaves the current to REXT, the gain and the signal; an effect ignores the PWM. */
static int is31fl3189_admit(struct issi_chip *chip)
{
	const struct is31fl3189 *priv = chip->priv;
	unsigned int by_audio = is31fl3189_in_mode(priv, IS31FL3189_PWM_AUDIO);

	if (priv->effect == IS31FL3189_AUDIO || priv->effect == IS31FL3189_SCAN_AUDIO)
		by_audio |= is31fl3189_joined(priv);

	if ((by_audio & priv->limited) || (is31fl3189_joined(priv) & priv->capped))
		return -EPERM;

	return issi_budget_admit(chip, by_audio & chip->owned[0]);
}

static int is31fl3189_set_mode(struct issi_chip *chip, size_t offset, int mode)
{
	int ret, before = issi_setting_get(chip, offset);

	issi_setting_set(chip, offset, mode);
	ret = is31fl3189_admit(chip);
	if (ret)
		issi_setting_set(chip, offset, before);

	return ret;
}

#define IS31FL3189_MODE_FILE(name, member, list) \
	ISSI_SETTING(name, is31fl3189_set_mode, struct is31fl3189, member, ISSI_WORDS(list))
#define IS31FL3189_NUMBER_FILE(name, member, list) \
	ISSI_SETTING(name, issi_setting_set, struct is31fl3189, member, ISSI_NUMBERS(list))

static struct attribute *is31fl3189_effect_attrs[] = {
	IS31FL3189_MODE_FILE(mode, effect, is31fl3189_effects),
	ISSI_AVAILABLE(mode, is31fl3189_effects),
	IS31FL3189_NUMBER_FILE(scan_step_us, scan_step, is31fl3189_scan_steps_us),
	IS31FL3189_MODE_FILE(group1_mode, group_mode[0], is31fl3189_group_modes),
	ISSI_AVAILABLE(group1_mode, is31fl3189_group_modes),
	IS31FL3189_MODE_FILE(group2_mode, group_mode[1], is31fl3189_group_modes),
	ISSI_AVAILABLE(group2_mode, is31fl3189_group_modes),
	NULL
};

const struct attribute_group is31fl3189_effect_group = {
	.name = "effect",
	.attrs = is31fl3189_effect_attrs,
};

static struct attribute *is31fl3189_audio_attrs[] = {
	IS31FL3189_NUMBER_FILE(gain_db, gain, is31fl3189_gains_db),
	IS31FL3189_NUMBER_FILE(group1_gain_db, group_gain[0], is31fl3189_group_gains_db),
	IS31FL3189_NUMBER_FILE(group2_gain_db, group_gain[1], is31fl3189_group_gains_db),
	NULL
};

const struct attribute_group is31fl3189_audio_group = {
	.name = "audio",
	.attrs = is31fl3189_audio_attrs,
};

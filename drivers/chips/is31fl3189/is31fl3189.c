// SPDX-License-Identifier: GPL-2.0-only
/*
 * IS31FL3189: two groups of three PWM outputs, and four on/off outputs that can
 * show a moving bar and follow audio. Write-only, over SPI, with no reset register.
 */

#include <linux/bitfield.h>
#include <linux/spi/spi.h>

#include "../../controls/controls.h"
#include "is31fl3189.h"

/* Where a register has a field for each group, the macro takes the group's index. */
#define IS31FL3189_REG_CONFIG		0x00
#define  IS31FL3189_MOD			GENMASK(7, 6)
#define  IS31FL3189_GROUP_PWM(group)	BIT(5 - (group))
#define  IS31FL3189_SCAN_STEP		GENMASK(3, 1)
#define  IS31FL3189_SHUTDOWN		BIT(0)
#define IS31FL3189_REG_GAIN		0x01
#define  IS31FL3189_GAIN		GENMASK(7, 5)
#define  IS31FL3189_EFFECT_CURRENT	GENMASK(4, 2)
#define IS31FL3189_REG_GROUP_MODE	0x02
#define  IS31FL3189_GROUP_AUDIO(group)	BIT(7 - (group))
#define  IS31FL3189_ONE_SHOT(group)	BIT(5 - (group))
#define IS31FL3189_REG_GROUP_GAIN	0x03
#define  IS31FL3189_GAIN_SHIFT(group)	(6 - 2 * (group))
#define  IS31FL3189_CURRENT_SHIFT(group) (2 - 2 * (group))
#define IS31FL3189_REG_PWM		0x04
#define IS31FL3189_REG_UPDATE		0x1c	/* latches the times, and restarts every output */
#define IS31FL3189_REG_ENABLE		0x1d
#define  IS31FL3189_ENABLE_HIGH		GENMASK(7, 6)	/* OUT9 and OUT8, in the next one */
#define IS31FL3189_REG_SCAN		0x1f
#define  IS31FL3189_SCAN_OFF		BIT(4)
#define IS31FL3189_REG_LOW_CURRENT	0x20
#define  IS31FL3189_LOW_CURRENT(group)	BIT(1 - (group))

/* The currents of outputs that have no limit; the first is also a group's lowest. */
#define IS31FL3189_PWM_MICROAMP		17500
#define IS31FL3189_ON_OFF_MICROAMP	11000

#define IS31FL3189_ON_OFF_MIN_MICROAMP	5000

/* Every current is a multiple of this. */
#define IS31FL3189_STEP_MICROAMP	100

/* Each in the order of the chip's codes */
static const u32 is31fl3189_group_currents[] = { 38900, 46700, 66500, 28900 };
static const u32 is31fl3189_effect_currents[] = {
	11000, 17000, 24000, 30000, 40000, 9000, 7000, IS31FL3189_ON_OFF_MIN_MICROAMP,
};

/* Constant light is the bar effect ("scan") with its movement switched off. */
static const u8 is31fl3189_effect_codes[] = {
	[IS31FL3189_SCAN_AUDIO] = 0, [IS31FL3189_AUDIO] = 1,
	[IS31FL3189_SCAN] = 2, [IS31FL3189_CONSTANT] = 2,
};

static int is31fl3189_claim(struct issi_chip *chip, const struct issi_claim *claim)
{
	unsigned int output = BIT(claim->output);
	bool dims = !(output & IS31FL3189_ON_OFF);
	u32 microamp = claim->limit.microamp;
	struct is31fl3189 *priv = chip->priv;
	u32 *limit = dims ? &priv->group_limit[!(output & IS31FL3189_GROUP1)] : &priv->on_off_limit;
	int ret;

	ret = issi_check_limit(chip, &claim->limit,
			       dims ? IS31FL3189_PWM_MICROAMP : IS31FL3189_ON_OFF_MIN_MICROAMP);
	if (ret)
		return ret;

	if (microamp)
		priv->limited |= output;
	else
		microamp = dims ? IS31FL3189_PWM_MICROAMP : IS31FL3189_ON_OFF_MICROAMP;

	*limit = min_not_zero(*limit, microamp);
	if (dims && claim->max_brightness < U8_MAX)
		priv->capped |= output;

	return dims ? U8_MAX : 1;
}

/* Returns the code of the highest current within @limit, or -1 if there is none. */
static int is31fl3189_current_code(const u32 *currents, unsigned int count, u32 limit)
{
	int i, best = -1;

	for (i = 0; i < count; i++) {
		if (currents[i] <= limit && (best < 0 || currents[i] > currents[best]))
			best = i;
	}

	return best;
}

/* Returns -1 for the low current, which has a register of its own. */
static int is31fl3189_group_code(const struct is31fl3189 *priv, unsigned int group)
{
	return is31fl3189_current_code(is31fl3189_group_currents,
				       ARRAY_SIZE(is31fl3189_group_currents),
				       priv->group_limit[group]);
}

static int is31fl3189_effect_code(const struct is31fl3189 *priv)
{
	u32 group, limit = priv->on_off_limit ?: IS31FL3189_ON_OFF_MICROAMP;

	/* A group that joins the effect shares its current. */
	for (group = 0; group < IS31FL3189_GROUPS; group++) {
		if (priv->group_mode[group] == IS31FL3189_EFFECT)
			limit = min_not_zero(limit, priv->group_limit[group]);
	}

	return is31fl3189_current_code(is31fl3189_effect_currents,
				       ARRAY_SIZE(is31fl3189_effect_currents), limit);
}

static unsigned int is31fl3189_load(const struct issi_chip *chip, unsigned int output,
				    unsigned int level)
{
	int code = is31fl3189_group_code(chip->priv, !(BIT(output) & IS31FL3189_GROUP1));
	u32 microamp = code < 0 ? IS31FL3189_PWM_MICROAMP : is31fl3189_group_currents[code];

	/* The effect has no PWM. */
	if (level && is31fl3189_joined(chip->priv) & BIT(output)) {
		microamp = is31fl3189_effect_currents[is31fl3189_effect_code(chip->priv)];
		level = U8_MAX + 1;
	}

	return level * microamp / IS31FL3189_STEP_MICROAMP;
}

static u8 is31fl3189_config(const struct is31fl3189 *priv, bool running)
{
	unsigned int group;
	u8 config;

	config = FIELD_PREP(IS31FL3189_MOD, is31fl3189_effect_codes[priv->effect]) |
		 FIELD_PREP(IS31FL3189_SCAN_STEP, priv->scan_step) |
		 (running ? 0 : IS31FL3189_SHUTDOWN);

	for (group = 0; group < IS31FL3189_GROUPS; group++) {
		if (priv->group_mode[group] != IS31FL3189_EFFECT)
			config |= IS31FL3189_GROUP_PWM(group);
	}

	return config;
}

static int is31fl3189_set_running(struct issi_chip *chip, bool running)
{
	return issi_shadow_set(&chip->shadow, IS31FL3189_REG_CONFIG,
			       is31fl3189_config(chip->priv, running));
}

static int is31fl3189_enable(struct issi_chip *chip, unsigned int outputs)
{
	u8 enable[] = { outputs & 0xff, FIELD_PREP(IS31FL3189_ENABLE_HIGH, outputs >> 8) };
	struct is31fl3189 *priv = chip->priv;
	int ret;

	ret = issi_shadow_update(&chip->shadow, IS31FL3189_REG_ENABLE, enable, sizeof(enable));
	priv->enabled = ret ? priv->enabled | outputs : outputs;

	return ret;
}

static int is31fl3189_draw_levels(struct issi_chip *chip)
{
	const struct is31fl3189 *priv = chip->priv;
	u8 pwm[IS31FL3189_PWM_OUTPUTS];
	unsigned int output;

	/* Whether one-shot mode heeds the PWM register is not documented. */
	for (output = 0; output < IS31FL3189_OUTPUTS; output++) {
		u8 level = issi_dimmed_level(chip, chip->scene.level[output]);

		if (priv->breathing & BIT(output))
			level = U8_MAX;
		if (!(BIT(output) & IS31FL3189_ON_OFF))
			pwm[is31fl3189_pwm_index(output)] = level;
	}

	return issi_shadow_update(&chip->shadow, IS31FL3189_REG_PWM, pwm, sizeof(pwm));
}

static int is31fl3189_draw_currents(struct issi_chip *chip)
{
	struct issi_shadow *shadow = &chip->shadow;
	struct is31fl3189 *priv = chip->priv;
	u8 gains = 0, low = 0;
	unsigned int group;
	int code, ret;

	/* With the lowest code under the low current, no current rises between the two writes. */
	for (group = 0; group < IS31FL3189_GROUPS; group++) {
		code = is31fl3189_group_code(priv, group);
		if (code < 0) {
			low |= IS31FL3189_LOW_CURRENT(group);
			code = ARRAY_SIZE(is31fl3189_group_currents) - 1;
		}

		gains |= code << IS31FL3189_CURRENT_SHIFT(group) |
			 priv->group_gain[group] << IS31FL3189_GAIN_SHIFT(group);
	}

	ret = issi_shadow_set(shadow, IS31FL3189_REG_GROUP_GAIN, gains) ?:
	      issi_shadow_set(shadow, IS31FL3189_REG_LOW_CURRENT, low);
	if (ret)
		return ret;

	return issi_shadow_set(shadow, IS31FL3189_REG_GAIN,
			       FIELD_PREP(IS31FL3189_GAIN, priv->gain) |
			       FIELD_PREP(IS31FL3189_EFFECT_CURRENT, is31fl3189_effect_code(priv)));
}

static int is31fl3189_draw_modes(struct issi_chip *chip)
{
	struct issi_shadow *shadow = &chip->shadow;
	struct is31fl3189 *priv = chip->priv;
	unsigned int group;
	u8 modes = 0;
	int ret;

	for (group = 0; group < IS31FL3189_GROUPS; group++) {
		if (priv->group_mode[group] == IS31FL3189_PWM_AUDIO)
			modes |= IS31FL3189_GROUP_AUDIO(group);
		if (priv->one_shot & is31fl3189_group(group))
			modes |= IS31FL3189_ONE_SHOT(group);
	}

	ret = issi_shadow_set(shadow, IS31FL3189_REG_GROUP_MODE, modes);
	if (ret)
		return ret;

	return issi_shadow_set(shadow, IS31FL3189_REG_SCAN,
			       priv->effect == IS31FL3189_CONSTANT ? IS31FL3189_SCAN_OFF : 0) ?:
	       issi_shadow_flush(shadow, IS31FL3189_REG_DELAY,
				 IS31FL3189_REG_UPDATE + 1 - IS31FL3189_REG_DELAY);
}

/*
 * A chip that has lost power is in shutdown, with every output enabled and the
 * groups at 38.9 mA. Any write that might end that comes after these, and
 * before them again, since the power may go at any moment.
 */
static void is31fl3189_doubt_limits(struct issi_chip *chip)
{
	static const u8 regs[] = {
		IS31FL3189_REG_GAIN, IS31FL3189_REG_GROUP_MODE, IS31FL3189_REG_GROUP_GAIN,
		IS31FL3189_REG_ENABLE, IS31FL3189_REG_ENABLE + 1, IS31FL3189_REG_SCAN,
		IS31FL3189_REG_LOW_CURRENT,
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(regs); i++)
		issi_shadow_forget(&chip->shadow, regs[i]);
}

static int is31fl3189_draw(struct issi_chip *chip)
{
	bool running = chip->scene.running;
	struct is31fl3189 *priv = chip->priv;
	unsigned int joined = is31fl3189_joined(priv);
	unsigned int enable, changing, lit = is31fl3189_lit(chip->scene.level);
	bool wakes;
	int ret;

	/* Only where the PWM register does not count must a dark output be disabled. */
	enable = (chip->owned[0] & ~joined & ~priv->one_shot) | (lit & joined) | priv->breathing;
	if (chip->scene.blank)
		enable = 0;

	/* What is lit stays enabled, at its own current and level. */
	if (chip->scene.inherited) {
		ret = is31fl3189_draw_currents(chip) ?: is31fl3189_draw_levels(chip);
		if (ret)
			return ret;

		priv->enabled = lit;
		priv->joined = joined;
	}

	/* An output is off while its mode and its current do not yet agree. */
	changing = joined ^ priv->joined;
	if (priv->restart) {
		changing |= priv->one_shot;
		issi_shadow_forget(&chip->shadow, IS31FL3189_REG_UPDATE);
	}

	wakes = running && !issi_shadow_holds(&chip->shadow, IS31FL3189_REG_CONFIG,
					      is31fl3189_config(priv, true));
	if (wakes)
		is31fl3189_doubt_limits(chip);

	if (changing || !issi_shadow_knows(&chip->shadow, IS31FL3189_REG_ENABLE)) {
		ret = is31fl3189_enable(chip, priv->enabled & enable & ~changing);
		if (ret)
			return ret;
	}

	ret = is31fl3189_draw_levels(chip) ?: is31fl3189_draw_currents(chip);
	if (ret)
		return ret;

	/* The configuration register also says which groups have joined. */
	ret = is31fl3189_draw_modes(chip) ?: is31fl3189_set_running(chip, running);
	if (ret)
		return ret;

	priv->joined = joined;

	if (wakes) {
		is31fl3189_doubt_limits(chip);
		ret = is31fl3189_draw_currents(chip) ?: is31fl3189_draw_modes(chip);
		if (ret)
			return ret;
	}

	return is31fl3189_enable(chip, enable);
}

static const struct issi_chip_ops is31fl3189_ops = {
	.claim = is31fl3189_claim,
	.load = is31fl3189_load,
	.draw = is31fl3189_draw,
	.set_running = is31fl3189_set_running,
};

static const struct issi_spi_format is31fl3189_spi = {
	.max_speed_hz = 1000000,
	.cs_setup_ns = 250,
};

static const struct issi_chip_info is31fl3189_info = {
	.ops = &is31fl3189_ops,
	.priv_size = sizeof(struct is31fl3189),
	.spi = &is31fl3189_spi,
	.properties = ISSI_PROPERTIES("issi,rext-ohms"),
	.registers.page_sizes = { IS31FL3189_REG_LOW_CURRENT + 1 },
	.last_output = IS31FL3189_OUTPUTS - 1,
	.max_level = 255,
	.current_scale = {
		.step_microamp = IS31FL3189_STEP_MICROAMP, .duty_ppm = ISSI_PPM(255, 256),
	},
	.breath = &is31fl3189_engines,
};

static const struct attribute_group *is31fl3189_groups[] = {
	&issi_control_group,
	&is31fl3189_audio_group,
	&is31fl3189_effect_group,
	NULL
};

static const struct of_device_id is31fl3189_of_match[] = {
	{ .compatible = "issi,is31fl3189", .data = &is31fl3189_info },
	{ }
};
MODULE_DEVICE_TABLE(of, is31fl3189_of_match);

static const struct spi_device_id is31fl3189_ids[] = {
	{ .name = "is31fl3189" },
	{ }
};
MODULE_DEVICE_TABLE(spi, is31fl3189_ids);

module_issi_spi_driver("is31fl3189", is31fl3189_of_match, is31fl3189_ids,
		       issi_controls_ptr(is31fl3189_groups));

MODULE_DESCRIPTION("ISSI IS31FL3189 LED driver");
MODULE_IMPORT_NS(ISSI_NS);
MODULE_LICENSE("GPL");

// SPDX-License-Identifier: GPL-2.0-only
/* IS31FL3730: two matrices of LEDs that are on or off, with one PWM for all. Write-only. */

#include <linux/bitfield.h>
#include <linux/i2c.h>

#include "../controls/controls.h"
#include "../core/chip.h"

/* An output's number is that of its bit in the data registers, first matrix first. */
#define IS31FL3730_MATRICES		2
#define IS31FL3730_COLUMNS		11
#define IS31FL3730_MATRIX_OUTPUTS	(IS31FL3730_COLUMNS * BITS_PER_BYTE)

/* Each pin is a column or a row. */
#define IS31FL3730_PINS			16

#define IS31FL3730_REG_CONFIG		0x00
#define  IS31FL3730_SHUTDOWN		BIT(7)
#define  IS31FL3730_SECOND_MATRIX	BIT(3)
#define  IS31FL3730_BOTH_MATRICES	GENMASK(4, 3)
#define  IS31FL3730_AUDIO		BIT(2)
#define IS31FL3730_REG_DATA(matrix)	((matrix) ? 0x0e : 0x01)
#define IS31FL3730_REG_UPDATE		0x0c
#define IS31FL3730_REG_EFFECT		0x0d
#define  IS31FL3730_GAIN		GENMASK(6, 4)
#define  IS31FL3730_CURRENT		GENMASK(3, 0)
#define IS31FL3730_REG_PWM		0x19
#define  IS31FL3730_PWM_FULL		128
#define IS31FL3730_REG_RESET		0xff

/* The current is 1 to 15 steps; code 0, which the chip starts with, is the eighth. */
#define IS31FL3730_STEP_MICROAMP	5000
#define IS31FL3730_RESET_STEPS		8
#define IS31FL3730_MAX_STEPS		15U

/* The driver's data */
struct is31fl3730 {
	unsigned int steps;	/* the current that keeps every limit; 0 before the first claim */
	bool limited;		/* some output has a limit */
	u8 config;		/* the shape and the matrices in use, as in its register */
	u8 audio;		/* the audio input modulates the current */
	u8 gain;		/* the code for the audio gain */
};

static const struct issi_choices is31fl3730_shapes = ISSI_CHOICES(8, 8, 9, 10, 11);

static int is31fl3730_claim(struct issi_chip *chip, const struct issi_claim *claim)
{
	unsigned int column = claim->output % IS31FL3730_MATRIX_OUTPUTS / BITS_PER_BYTE;
	unsigned int steps = claim->limit.microamp / IS31FL3730_STEP_MICROAMP;
	unsigned int row = claim->output % BITS_PER_BYTE;
	struct is31fl3730 *priv = chip->priv;
	unsigned int columns;
	int shape, ret;

	shape = issi_read_choice(chip, "issi,matrix-columns", &is31fl3730_shapes);
	if (shape < 0)
		return shape;

	columns = is31fl3730_shapes.values[shape];
	if (column >= columns || row >= IS31FL3730_PINS - columns)
		return issi_refuse(chip, claim->node,
				   "%s names output %u at C%u R%u, allowed: C1 to C%u, R1 to R%u, by issi,matrix-columns",
				   claim->property, claim->output, column + 1, row + 1,
				   columns, IS31FL3730_PINS - columns);

	ret = issi_check_limit(chip, &claim->limit, IS31FL3730_STEP_MICROAMP);
	if (ret)
		return ret;

	steps = min(steps ?: IS31FL3730_RESET_STEPS, IS31FL3730_MAX_STEPS);
	priv->steps = min_not_zero(priv->steps, steps);
	priv->limited |= claim->limit.microamp != 0;

	return 1;
}

static int is31fl3730_configure(struct issi_chip *chip)
{
	unsigned int first = find_first_bit(chip->owned, chip->outputs);
	unsigned int last = find_last_bit(chip->owned, chip->outputs);
	struct is31fl3730 *priv = chip->priv;
	unsigned int lines;
	int shape;

	shape = issi_read_choice(chip, "issi,matrix-columns", &is31fl3730_shapes);
	if (shape < 0)
		return shape;

	/* Multiplexing a matrix that is not used would halve the other's light. */
	priv->config = shape;
	lines = is31fl3730_shapes.values[shape];
	if (first >= IS31FL3730_MATRIX_OUTPUTS) {
		priv->config |= IS31FL3730_SECOND_MATRIX;
		lines = IS31FL3730_PINS - lines;
	} else if (last >= IS31FL3730_MATRIX_OUTPUTS) {
		priv->config |= IS31FL3730_BOTH_MATRICES;
		lines = IS31FL3730_PINS;
	}

	chip->duty_ppm = DIV_ROUND_UP(chip->duty_ppm, lines);
	chip->full_dimmer = IS31FL3730_PWM_FULL;
	memset(chip->current_setting, priv->steps, chip->outputs);

	return 0;
}

static int is31fl3730_reset(struct issi_chip *chip)
{
	return issi_shadow_force(&chip->shadow, IS31FL3730_REG_RESET, 0);
}

static u8 is31fl3730_config(const struct is31fl3730 *priv, bool running)
{
	return priv->config | (priv->audio ? IS31FL3730_AUDIO : 0) |
	       (running ? 0 : IS31FL3730_SHUTDOWN);
}

static int is31fl3730_set_running(struct issi_chip *chip, bool running)
{
	return issi_shadow_set(&chip->shadow, IS31FL3730_REG_CONFIG,
			       is31fl3730_config(chip->priv, running));
}

static void is31fl3730_stage_output(struct issi_chip *chip, unsigned int output)
{
	unsigned int reg = IS31FL3730_REG_DATA(output / IS31FL3730_MATRIX_OUTPUTS) +
			   output % IS31FL3730_MATRIX_OUTPUTS / BITS_PER_BYTE;
	u8 bit = BIT(output % BITS_PER_BYTE), rows = issi_shadow_value(&chip->shadow, reg);

	issi_shadow_stage(&chip->shadow, reg, chip->scene.level[output] ? rows | bit : rows & ~bit);
	if (!issi_shadow_knows(&chip->shadow, reg))
		issi_shadow_forget(&chip->shadow, IS31FL3730_REG_UPDATE);
}

/*
 * A chip that has lost power runs at its reset current and full PWM, and the latch
 * would light it. That may happen at any moment, so the limits go before and after.
 */
static void is31fl3730_doubt_limits(struct issi_chip *chip)
{
	const struct is31fl3730 *priv = chip->priv;

	if (issi_shadow_knows(&chip->shadow, IS31FL3730_REG_UPDATE))
		return;

	if (priv->steps < IS31FL3730_RESET_STEPS)
		issi_shadow_forget(&chip->shadow, IS31FL3730_REG_EFFECT);
	if (issi_budget_ceiling(chip, U8_MAX, false) < U8_MAX)
		issi_shadow_forget(&chip->shadow, IS31FL3730_REG_PWM);
}

static int is31fl3730_draw(struct issi_chip *chip)
{
	const struct is31fl3730 *priv = chip->priv;
	struct issi_shadow *shadow = &chip->shadow;
	unsigned int output, code;
	bool dims;
	int ret;

	for_each_set_bit(output, chip->scene.changed, chip->outputs)
		is31fl3730_stage_output(chip, output);

	is31fl3730_doubt_limits(chip);

	code = (priv->steps + IS31FL3730_MAX_STEPS - IS31FL3730_RESET_STEPS) % IS31FL3730_MAX_STEPS;
	issi_shadow_stage(shadow, IS31FL3730_REG_EFFECT,
			  FIELD_PREP(IS31FL3730_GAIN, priv->gain) |
			  FIELD_PREP(IS31FL3730_CURRENT, code));
	issi_shadow_stage(shadow, IS31FL3730_REG_PWM,
			  issi_dimmer_meanwhile(chip, IS31FL3730_REG_PWM));

	/* The PWM might uncover a bootloader's picture, so it waits, unless the budget needs it. */
	dims = !chip->scene.inherited || chip->scene.brightness_meanwhile < U8_MAX;

	/* The current, the second matrix, and perhaps the PWM */
	ret = issi_shadow_flush(shadow, IS31FL3730_REG_EFFECT, 1 + IS31FL3730_COLUMNS + dims);
	if (ret)
		return ret;

	is31fl3730_doubt_limits(chip);

	/* The update register is not known to latch in shutdown, so one burst wakes and latches. */
	if (!issi_shadow_knows(shadow, IS31FL3730_REG_UPDATE))
		issi_shadow_stage(shadow, IS31FL3730_REG_CONFIG, is31fl3730_config(priv, true));

	return issi_shadow_flush(shadow, IS31FL3730_REG_CONFIG, IS31FL3730_REG_EFFECT + 1) ?:
	       issi_shadow_set(shadow, IS31FL3730_REG_PWM, issi_dimmer(chip));
}

static const struct issi_chip_ops is31fl3730_ops = {
	.claim = is31fl3730_claim,
	.configure = is31fl3730_configure,
	.reset = is31fl3730_reset,
	.draw = is31fl3730_draw,
	.set_running = is31fl3730_set_running,
};

static const struct issi_chip_info is31fl3730_info = {
	.ops = &is31fl3730_ops,
	.priv_size = sizeof(struct is31fl3730),
	.properties = ISSI_PROPERTIES("issi,matrix-columns"),
	.registers.page_sizes = { IS31FL3730_REG_RESET + 1 },
	.last_output = IS31FL3730_MATRICES * IS31FL3730_MATRIX_OUTPUTS - 1,
	.max_level = 1,
	.current_scale = { .step_microamp = IS31FL3730_STEP_MICROAMP, .duty_ppm = ISSI_PPM(1, 1) },
	.has_global_dimming = true,
	.latches_awake = true,
};

static const char *const is31fl3730_audio_modes[] = { "off", "intensity" };
static const int is31fl3730_gains_db[] = { 0, 3, 6, 9, 12, 15, 18, -6 };

/* With audio, the signal sets the current in place of the register. */
static int is31fl3730_set_audio(struct issi_chip *chip, size_t offset, int audio)
{
	const struct is31fl3730 *priv = chip->priv;

	if (audio && priv->limited)
		return -EPERM;

	return issi_budget_admit(chip, audio) ?: issi_setting_set(chip, offset, audio);
}

static struct attribute *is31fl3730_audio_attrs[] = {
	ISSI_SETTING(mode, is31fl3730_set_audio, struct is31fl3730, audio,
		     ISSI_WORDS(is31fl3730_audio_modes)),
	ISSI_AVAILABLE(mode, is31fl3730_audio_modes),
	ISSI_SETTING(gain_db, issi_setting_set, struct is31fl3730, gain,
		     ISSI_NUMBERS(is31fl3730_gains_db)),
	NULL
};

static const struct attribute_group is31fl3730_audio_group = {
	.name = "audio",
	.attrs = is31fl3730_audio_attrs,
};

static const struct attribute_group *is31fl3730_groups[] = {
	&issi_control_group,
	&is31fl3730_audio_group,
	NULL
};

static const struct of_device_id is31fl3730_of_match[] = {
	{ .compatible = "issi,is31fl3730", .data = &is31fl3730_info },
	{ }
};
MODULE_DEVICE_TABLE(of, is31fl3730_of_match);

module_issi_i2c_driver("is31fl3730", is31fl3730_of_match, issi_controls_ptr(is31fl3730_groups));

MODULE_DESCRIPTION("ISSI IS31FL3730 LED matrix driver");
MODULE_IMPORT_NS(ISSI_NS);
MODULE_LICENSE("GPL");

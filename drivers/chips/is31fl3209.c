// SPDX-License-Identifier: GPL-2.0-only
/* IS31FL3209: 18 channels, each with its own current. Write-only. */

#include <linux/i2c.h>

#include "../controls/controls.h"
#include "../core/chip.h"

#define IS31FL3209_OUTPUTS		18

#define IS31FL3209_REG_SHUTDOWN		0x00
#define  IS31FL3209_RUN			BIT(0)
#define IS31FL3209_REG_PWM		0x01
#define IS31FL3209_REG_UPDATE		0x13
#define IS31FL3209_REG_CONTROL		0x14
#define IS31FL3209_REG_GLOBAL		0x26
#define  IS31FL3209_ALL_OFF		BIT(0)
#define IS31FL3209_REG_FREQUENCY	0x27
#define IS31FL3209_REG_RESET		0x2f

struct is31fl3209 {
	u8 control[IS31FL3209_OUTPUTS];
	u8 frequency;
};

static const struct issi_choices is31fl3209_frequencies_hz = ISSI_CHOICES(23000, 23000, 3450);

/* The control code for so many 24ths of the full current, where there is one */
static const u8 is31fl3209_current_codes[] = {
	[7] = 0x13, [9] = 0x12, [11] = 0x11, [12] = 0x10, [14] = 0x3f, [16] = 0x3e, [18] = 0x3a,
	[19] = 0x33, [20] = 0x36, [21] = 0x32, [22] = 0x35, [23] = 0x31, [24] = 0x30,
};

static int is31fl3209_configure(struct issi_chip *chip)
{
	struct is31fl3209 *priv = chip->priv;
	unsigned int output;
	int ret;

	ret = issi_read_choice(chip, "issi,pwm-frequency-hz", &is31fl3209_frequencies_hz);
	if (ret < 0)
		return ret;

	priv->frequency = ret;

	for_each_set_bit(output, chip->owned, chip->outputs) {
		u8 *setting = &chip->current_setting[output];

		while (!is31fl3209_current_codes[*setting])
			--*setting;

		priv->control[output - 1] = is31fl3209_current_codes[*setting];
	}

	return 0;
}

static int is31fl3209_reset(struct issi_chip *chip)
{
	return issi_shadow_force(&chip->shadow, IS31FL3209_REG_RESET, 0);
}

static int is31fl3209_set_running(struct issi_chip *chip, bool running)
{
	return issi_shadow_set(&chip->shadow, IS31FL3209_REG_SHUTDOWN,
			       running ? IS31FL3209_RUN : 0);
}

static int is31fl3209_draw(struct issi_chip *chip)
{
	struct issi_shadow *shadow = &chip->shadow;
	struct is31fl3209 *priv = chip->priv;
	u8 global[] = { chip->scene.blank ? IS31FL3209_ALL_OFF : 0, priv->frequency };
	unsigned int output, reg;
	int ret;

	for_each_set_bit(output, chip->scene.changed, chip->outputs) {
		reg = IS31FL3209_REG_PWM + output - 1;
		issi_shadow_stage(shadow, reg, issi_dimmed_level(chip, chip->scene.level[output]));
		if (!issi_shadow_knows(shadow, reg))
			issi_shadow_forget(shadow, IS31FL3209_REG_UPDATE);
	}

	/* The update register is not known to latch in shutdown, so one burst wakes and latches. */
	if (!issi_shadow_knows(shadow, IS31FL3209_REG_UPDATE))
		issi_shadow_stage(shadow, IS31FL3209_REG_SHUTDOWN, IS31FL3209_RUN);

	ret = issi_shadow_update(shadow, IS31FL3209_REG_CONTROL, priv->control, IS31FL3209_OUTPUTS);
	if (!ret && chip->scene.blank)
		ret = issi_shadow_update(shadow, IS31FL3209_REG_GLOBAL, global, sizeof(global));
	if (ret)
		return ret;

	return issi_shadow_flush(shadow, IS31FL3209_REG_SHUTDOWN, IS31FL3209_REG_UPDATE + 1) ?:
	       issi_shadow_update(shadow, IS31FL3209_REG_GLOBAL, global, sizeof(global));
}

static const struct issi_chip_ops is31fl3209_ops = {
	.configure = is31fl3209_configure,
	.reset = is31fl3209_reset,
	.draw = is31fl3209_draw,
	.set_running = is31fl3209_set_running,
};

static const struct issi_chip_info is31fl3209_info = {
	.ops = &is31fl3209_ops,
	.priv_size = sizeof(struct is31fl3209),
	.properties = ISSI_PROPERTIES("issi,pwm-frequency-hz"),
	.registers.page_sizes = { IS31FL3209_REG_RESET + 1 },
	.first_output = 1,
	.last_output = IS31FL3209_OUTPUTS,
	.max_level = 255,
	.latches_awake = true,
	/* 117 x 1.3 V / REXT, in 24ths */
	.current_scale = {
		.microvolts = 117 * 1300000, .steps = 24, .min = 7, .max = 24,
		.duty_ppm = ISSI_PPM(255, 256),
	},
};

static const struct attribute_group *is31fl3209_groups[] = { &issi_control_group, NULL };

static const struct of_device_id is31fl3209_of_match[] = {
	{ .compatible = "issi,is31fl3209", .data = &is31fl3209_info },
	{ }
};
MODULE_DEVICE_TABLE(of, is31fl3209_of_match);

module_issi_i2c_driver("is31fl3209", is31fl3209_of_match, issi_controls_ptr(is31fl3209_groups));

MODULE_DESCRIPTION("ISSI IS31FL3209 LED driver");
MODULE_IMPORT_NS(ISSI_NS);
MODULE_LICENSE("GPL");

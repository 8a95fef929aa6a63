// SPDX-License-Identifier: GPL-2.0-only
/* IS31FL3731 and IS31FL3732: 144 charlieplexed LEDs, with memory for eight frames */

#include <linux/bitfield.h>
#include <linux/i2c.h>

#include "../../controls/controls.h"
#include "is31fl3732.h"

/* A blink period is 270 ms times 1 to 7, half of it lit. */
#define IS31FL3732_BLINK_STEP_MS	135
#define IS31FL3732_BLINK_STEPS		7

/* The peak current is 680 V / REXT, on the 3732 times GCC / 255. */
#define IS31FL3732_CURRENT	.microvolts = 680000000, .duty_ppm = ISSI_PPM(10, 105), .min = 1

static int is31fl3732_configure(struct issi_chip *chip)
{
	struct is31fl3732 *priv = chip->priv;

	issi_use_common_current(chip);
	priv->deghost = issi_has_property(chip, "issi,deghost");

	return 0;
}

static int is31fl3732_read_status(struct issi_chip *chip)
{
	struct is31fl3732 *priv = chip->priv;
	u8 status;
	int ret;

	ret = issi_shadow_read(&chip->shadow, IS31FL3732_REG_STATUS, 1);
	if (ret)
		return ret;

	status = issi_shadow_value(&chip->shadow, IS31FL3732_REG_STATUS);
	priv->reported = FIELD_GET(IS31FL3732_ON_SHOW, status);

	return FIELD_GET(IS31FL3732_FINISHED, status);
}

/* There is no reset register, and frame memory is random: the first draw writes it all. */
static int is31fl3732_reset(struct issi_chip *chip)
{
	static const u8 zeros[IS31FL3732_REG_STATUS - IS31FL3732_REG_CONFIG];
	struct is31fl3732 *priv = chip->priv;
	int ret;

	priv->fresh = true;
	priv->playing = 0;
	priv->shown = IS31FL3732_SLOTS - 1;

	ret = issi_shadow_set(&chip->shadow, IS31FL3732_REG_SHUTDOWN, IS31FL3732_SHUTDOWN);

	/* After a sag of its supply, the 3732 wants every function register before SDB rises. */
	if (!ret && chip->info->sdb_low == ISSI_NEEDS_RESET)
		ret = issi_shadow_update(&chip->shadow, IS31FL3732_REG_CONFIG, zeros,
					 IS31FL3732_REG_STATUS - IS31FL3732_REG_CONFIG) ?:
		      issi_shadow_update(&chip->shadow, IS31FL3732_REG_FADE, zeros,
					 IS31FL3732_REG_SAMPLE - IS31FL3732_REG_STATUS);
	if (ret)
		return ret;

	/* An animation from before a reboot may have left its end to be reported. */
	return issi_read_status(chip);
}

static int is31fl3732_set_running(struct issi_chip *chip, bool running)
{
	u8 lowest = is31fl3732_has_deep_shutdown(chip) ? IS31FL3732_SHUTDOWN_DEEP :
							 IS31FL3732_SHUTDOWN;

	return issi_shadow_set(&chip->shadow, IS31FL3732_REG_SHUTDOWN,
			       running ? IS31FL3732_RUN : lowest);
}

static int is31fl3732_draw_options(struct issi_chip *chip, u8 gcc)
{
	struct is31fl3732 *priv = chip->priv;
	unsigned int skip = !chip->info->has_global_dimming;
	u8 options[] = { gcc, priv->blink, priv->audio_intensity };
	u8 audio[] = { priv->gain, priv->sample };
	int ret;

	if (priv->agc != IS31FL3732_AGC_NONE)
		audio[0] |= IS31FL3732_AGC_ON;
	if (priv->agc == IS31FL3732_AGC_QUICKLY)
		audio[0] |= IS31FL3732_AGC_FAST;

	ret = issi_shadow_update(&chip->shadow, IS31FL3732_REG_AGC, audio, sizeof(audio));

	/* This register is not in the datasheet, so it is left alone unless asked for. */
	if (!ret && priv->deghost)
		ret = issi_shadow_set(&chip->shadow, IS31FL3732_REG_DEGHOST, IS31FL3732_DEGHOST);
	if (ret)
		return ret;

	return issi_shadow_update(&chip->shadow, IS31FL3732_REG_GCC + skip, options + skip,
				  sizeof(options) - skip);
}

/* An animation with fades begins in darkness, so the pictures of its loading must not show. */
static int is31fl3732_start_unseen(struct issi_chip *chip, u8 gcc)
{
	int ret;

	/* Shutdown only where there is no other way, since it might stop sync followers */
	ret = is31fl3732_draw_options(chip, 0);
	if (!ret && !chip->info->has_global_dimming)
		ret = is31fl3732_set_running(chip, false);
	if (ret)
		return ret;

	return is31fl3732_draw_animation(chip) ?: is31fl3732_draw_options(chip, gcc);
}

static int is31fl3732_draw(struct issi_chip *chip)
{
	const struct issi_playback *playback = issi_playback(chip);
	bool plays = IS_ENABLED(CONFIG_LEDS_ISSI_DISPLAY) && playback->by_chip;
	struct is31fl3732 *priv = chip->priv;
	u8 gcc = issi_dimmer(chip);
	int ret;

	is31fl3732_stage_picture(chip);
	if (IS_ENABLED(CONFIG_LEDS_ISSI_DISPLAY) && playback->fading)
		is31fl3732_stage_fades(chip);
	if (chip->scene.blink_step)
		priv->blink = IS31FL3732_BLINK_ON | chip->scene.blink_step;

	if (plays && playback->restart && playback->fading)
		return is31fl3732_start_unseen(chip, gcc);

	/* The options first, so that as little as can be is sent once an animation has started */
	ret = chip->scene.inherited ? is31fl3732_take_over(chip) : 0;
	ret = ret ?: is31fl3732_draw_options(chip, issi_dimmer_meanwhile(chip, IS31FL3732_REG_GCC));
	if (ret)
		return ret;

	ret = plays ? is31fl3732_draw_animation(chip) : is31fl3732_draw_picture(chip);

	return ret ?: is31fl3732_draw_options(chip, gcc);
}

static const struct issi_chip_ops is31fl3732_ops = {
	.configure = is31fl3732_configure,
	.reset = is31fl3732_reset,
	.draw = is31fl3732_draw,
	.set_running = is31fl3732_set_running,
	.read_status = is31fl3732_read_status,
};

#define IS31FL3732_FAMILY_INFO								\
	.ops = &is31fl3732_ops,								\
	.priv_size = sizeof(struct is31fl3732),						\
	.registers.paging = ISSI_PAGING_PLAIN,						\
	.registers.page_sizes = {							\
		[0 ... IS31FL3732_SLOTS - 1] = sizeof(struct is31fl3732_frame),		\
		[IS31FL3732_FUNCTION_PAGE] = IS31FL3732_REG_DEGHOST % ISSI_PAGE_SIZE + 1, \
	},										\
	.last_output = IS31FL3732_OUTPUTS - 1,						\
	.max_level = 255,								\
	.blink_step_ms = IS31FL3732_BLINK_STEP_MS,					\
	.blink_steps = IS31FL3732_BLINK_STEPS,						\
	.animation = PTR_IF(IS_ENABLED(CONFIG_LEDS_ISSI_DISPLAY), &is31fl3732_engine)

static const struct issi_chip_info is31fl3731_info = {
	IS31FL3732_FAMILY_INFO,
	.properties = ISSI_PROPERTIES("issi,deghost"),
	.current_scale = { IS31FL3732_CURRENT, .steps = 1, .max = 1 },
	.sdb_low = ISSI_DEAF,
};

static const struct issi_chip_info is31fl3732_info = {
	IS31FL3732_FAMILY_INFO,
	.current_scale = { IS31FL3732_CURRENT, .steps = 255, .max = 255 },
	.has_global_dimming = true,
	.has_sync = true,
	.sdb_low = ISSI_NEEDS_RESET,
};

static const struct attribute_group *is31fl3732_groups[] = {
	&issi_control_group,
	&is31fl3732_audio_group,
	NULL
};

static const struct of_device_id is31fl3732_of_match[] = {
	{ .compatible = "issi,is31fl3731", .data = &is31fl3731_info },
	{ .compatible = "issi,is31fl3732", .data = &is31fl3732_info },
	{ }
};
MODULE_DEVICE_TABLE(of, is31fl3732_of_match);

module_issi_i2c_driver("is31fl3732", is31fl3732_of_match, issi_controls_ptr(is31fl3732_groups));

MODULE_DESCRIPTION("ISSI IS31FL3731 and IS31FL3732 LED matrix driver");
MODULE_IMPORT_NS(ISSI_NS);
MODULE_LICENSE("GPL");

// SPDX-License-Identifier: GPL-2.0-only
/* IS32FL3738: three breathing engines, each of which any number of LEDs can follow */

#include <linux/bitfield.h>

#include "core/led.h"
#include "is32fl3738.h"

static const u8 is32fl3738_start_codes[] = {
	[ISSI_PHASE_RISE] = 0, [ISSI_PHASE_HOLD] = 1, [ISSI_PHASE_FALL] = 2, [ISSI_PHASE_OFF] = 3,
};

/* Returns the engine that already plays @newcomer's breath, else a free one, else none. */
static unsigned int is32fl3738_find_engine(const struct issi_led *newcomer)
{
	const struct issi_led *led;
	unsigned long busy = 0;

	issi_for_each_led(led, newcomer->chip) {
		if (!led->breath.on_chip)
			continue;
		if (issi_breath_can_share(newcomer, led))
			return led->breath.engine;

		__set_bit(led->breath.engine, &busy);
	}

	return ffz(busy);
}

static void is32fl3738_assign(struct issi_chip *chip)
{
	struct issi_led *newcomer, *led;
	unsigned int engine;

	issi_for_each_led(newcomer, chip) {
		if (!newcomer->breath.offered || !newcomer->breath.eligible)
			continue;

		engine = is32fl3738_find_engine(newcomer);
		if (engine >= IS32FL3738_ENGINES)
			continue;

		/* Those who share it start over too. */
		issi_for_each_led(led, chip) {
			if (led == newcomer ||
			    (led->breath.on_chip && led->breath.engine == engine))
				issi_breath_seat(led, engine);
		}
	}
}

const struct issi_breath_engines is32fl3738_engines = {
	.step_ms = 210,
	.default_ramp_ms = 840,
	.max_loops = 4095,
	.starts_anywhere = true,
	.assign = is32fl3738_assign,
};

int is32fl3738_read_status(struct issi_chip *chip)
{
	u8 status;
	int ret;

	ret = issi_shadow_read(&chip->shadow, IS32FL3738_REG_STATUS, &status, 1);
	if (ret)
		return ret;

	chip->finished |= FIELD_GET(IS32FL3738_FINISHED, status);

	return 0;
}

static void is32fl3738_make_program(const struct issi_led *led, u8 *regs)
{
	struct issi_breath_program program = issi_breath_program(led);

	regs[0] = program.rise_hold;
	regs[1] = program.fall_off;
	regs[2] = (led->breath.played.end_on ? IS32FL3738_END_ON : 0) |
		  FIELD_PREP(IS32FL3738_START, is32fl3738_start_codes[program.start]) |
		  program.loops >> 8;
	regs[3] = program.loops & 0xff;
}

static int is32fl3738_select_engines(struct issi_chip *chip)
{
	u8 select[IS32FL3738_DOT_PAGE_SIZE] = { };
	unsigned int i, dot, output;
	struct issi_led *led;

	issi_for_each_led(led, chip) {
		for (i = 0; i < led->mc.num_colors; i++) {
			output = issi_led_output(led, i);
			if (!test_bit(output, chip->scene.breathing))
				continue;

			for (dot = 0; dot < IS32FL3738_DOTS; dot++)
				select[is32fl3738_dot(output, dot)] = led->breath.engine + 1;
		}
	}

	return issi_shadow_update(&chip->shadow, IS32FL3738_REG_ENGINE_SELECT, select,
				  sizeof(select));
}

/* The order is the vendor's: programs, engines off, engines on, update. */
static int is32fl3738_restart_engines(struct issi_chip *chip, bool finite)
{
	struct is32fl3738 *priv = chip->priv;
	int ret;

	priv->breathing = false;
	ret = is32fl3738_set_running(chip, chip->running);
	if (ret)
		return ret;

	/* While they are off, so that a newcomer shows nothing of an old program */
	ret = is32fl3738_select_engines(chip);
	if (ret)
		return ret;

	/* The end of an old program must not be taken for that of a new one. */
	if (finite) {
		ret = is32fl3738_read_status(chip);
		if (ret)
			return ret;
	}

	priv->breathing = true;
	ret = is32fl3738_set_running(chip, true);
	if (ret)
		return ret;

	return issi_shadow_force(&chip->shadow, IS32FL3738_REG_UPDATE, 0);
}

int is32fl3738_draw_breaths(struct issi_chip *chip)
{
	bool restart = chip->scene.restart_breaths, any = false, finite = false;
	struct is32fl3738 *priv = chip->priv;
	struct issi_led *led;
	int ret;

	issi_for_each_led(led, chip) {
		if (!led->breath.on_chip)
			continue;

		any = true;
		finite |= led->breath.played.loops != 0;
		if (restart)
			is32fl3738_make_program(led, priv->programs[led->breath.engine]);
	}

	/* Also without INTB: whether a masked event reaches the status is not documented. */
	ret = issi_shadow_set(&chip->shadow, IS32FL3738_REG_IRQ_MASK, IS32FL3738_IRQ_BREATH);
	if (ret)
		return ret;

	ret = issi_shadow_update(&chip->shadow, IS32FL3738_REG_PROGRAMS, priv->programs[0],
				 sizeof(priv->programs));
	if (ret)
		return ret;

	if (any && restart)
		return is32fl3738_restart_engines(chip, finite);

	priv->breathing = any;

	return is32fl3738_select_engines(chip);
}

// SPDX-License-Identifier: GPL-2.0-only
/* The breathing matrices: three engines, each of which any number of LEDs can follow */

#include <linux/export.h>

#include "../breath-codes.h"
#include "matrix.h"

#define BREATHING_MAX_LOOPS		4095
#define BREATHING_DEFAULT_RAMP_MS	840

static const u8 breathing_start_codes[] = {
	[ISSI_PHASE_RISE] = 0, [ISSI_PHASE_HOLD] = 1, [ISSI_PHASE_FALL] = 2, [ISSI_PHASE_OFF] = 3,
};

static unsigned int breathing_default_ramp_ms(const struct issi_chip *chip)
{
	const struct breathing_matrix *priv = chip->priv;
	unsigned int ms = 2 * priv->clock->step_ms;

	while (ms < BREATHING_DEFAULT_RAMP_MS)
		ms *= 2;

	return ms;
}

static bool breathing_fit(const struct issi_chip *chip, struct issi_breath_shape *shape)
{
	const struct breathing_matrix *priv = chip->priv;

	return shape->loops <= BREATHING_MAX_LOOPS && !shape->delay_ms &&
	       (shape->ms[ISSI_PHASE_OFF] || !priv->clock->needs_pause) &&
	       issi_breath_round_all(shape, priv->clock->step_ms);
}

/* Returns the engine that already plays @newcomer's breath, else a free one, else none. */
static unsigned int breathing_find_engine(const struct issi_breath *newcomer,
					  struct list_head *breaths)
{
	const struct issi_breath *breath;
	unsigned long busy = 0;

	issi_for_each_breath(breath, breaths) {
		if (!breath->on_chip)
			continue;
		if (issi_breath_can_share(newcomer, breath))
			return breath->engine;

		__set_bit(breath->engine, &busy);
	}

	return ffz(busy);
}

static void breathing_assign(struct issi_chip *chip, struct list_head *breaths)
{
	struct issi_breath *newcomer, *breath;
	unsigned int engine;

	issi_for_each_breath(newcomer, breaths) {
		if (!newcomer->offered || !newcomer->eligible)
			continue;

		engine = breathing_find_engine(newcomer, breaths);
		if (engine >= BREATHING_MATRIX_ENGINES)
			continue;

		/* Those who share it start over too. */
		issi_for_each_breath(breath, breaths) {
			if (breath == newcomer || (breath->on_chip && breath->engine == engine))
				issi_breath_seat(breath, engine);
		}
	}
}

static void breathing_make_program(struct breathing_matrix *priv, const struct issi_breath *breath)
{
	struct issi_breath_shape shape = issi_breath_remainder(breath);
	u8 *regs = priv->programs[breath->engine];

	regs[0] = issi_breath_ramp_code(&shape, ISSI_PHASE_RISE, priv->clock->step_ms);
	regs[1] = issi_breath_ramp_code(&shape, ISSI_PHASE_FALL, priv->clock->step_ms);
	regs[2] = (shape.end_on ? BREATHING_END_ON : 0) |
		  FIELD_PREP(BREATHING_START, breathing_start_codes[shape.start]) |
		  shape.loops >> 8;
	regs[3] = shape.loops & 0xff;
}

static void breathing_prepare(struct issi_chip *chip, struct list_head *breaths, bool restart)
{
	struct breathing_matrix *priv = chip->priv;
	const struct issi_breath *breath;
	unsigned int i;

	priv->in_use = false;
	priv->finite = false;
	priv->restart = restart;

	issi_for_each_breath(breath, breaths) {
		for (i = 0; i < breath->outputs; i++) {
			unsigned int output = issi_breath_output(breath, i);
			bool driven = breath->shows && chip->scene.peak[output];

			breathing_stage_dots(chip, BREATHING_REG_ENGINE_SELECT, output,
					     driven ? breath->engine + 1 : 0);
		}

		if (!breath->on_chip)
			continue;

		priv->in_use = true;
		priv->finite |= breath->played.loops != 0;
		if (restart)
			breathing_make_program(priv, breath);
	}
}

const struct issi_breath_engines breathing_matrix_engines = {
	.default_ramp_ms = breathing_default_ramp_ms,
	.fit = breathing_fit,
	.assign = breathing_assign,
	.prepare = breathing_prepare,
	.starts_anywhere = true,
};
EXPORT_SYMBOL_NS_GPL(breathing_matrix_engines, ISSI_NS);

/* The order is the vendor's: programs, engines off, engines on, update. */
static int breathing_restart_engines(struct issi_chip *chip)
{
	struct breathing_matrix *priv = chip->priv;
	int ret;

	/* LEDs join while the engines are off, so that they show nothing of an old program. */
	priv->enabled = false;
	ret = breathing_set_running(chip, true) ?:
	      issi_shadow_flush(&chip->shadow, BREATHING_REG_ENGINE_SELECT, priv->dots);

	/* The end of an old program must not be taken for that of a new one. */
	if (!ret && priv->finite)
		ret = issi_read_status(chip);
	if (ret)
		return ret;

	priv->enabled = true;

	return breathing_set_running(chip, true) ?:
	       issi_shadow_force(&chip->shadow, BREATHING_REG_UPDATE, 0);
}

int breathing_draw_breaths(struct issi_chip *chip)
{
	struct breathing_matrix *priv = chip->priv;
	int ret;

	/* Also without INTB: whether a masked event reaches the status is not documented. */
	ret = issi_shadow_set(&chip->shadow, BREATHING_REG_IRQ_MASK, BREATHING_IRQ_BREATH) ?:
	      issi_shadow_update(&chip->shadow, BREATHING_REG_PROGRAMS, priv->programs[0],
				 sizeof(priv->programs));
	if (ret)
		return ret;

	if (priv->in_use && priv->restart)
		return breathing_restart_engines(chip);

	priv->enabled = priv->in_use;

	return issi_shadow_flush(&chip->shadow, BREATHING_REG_ENGINE_SELECT, priv->dots);
}

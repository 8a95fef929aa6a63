/* SPDX-License-Identifier: GPL-2.0-only */
/* IS31FL3189: what its files share */

#ifndef IS31FL3189_H
#define IS31FL3189_H

#include "../../breath/engine.h"
#include "../../core/chip.h"

#define IS31FL3189_OUTPUTS	10
#define IS31FL3189_GROUPS	2
#define IS31FL3189_PWM_OUTPUTS	6

/* Sets of outputs are masks, with bit n for OUTn. */
#define IS31FL3189_GROUP1	GENMASK(2, 0)
#define IS31FL3189_ON_OFF	GENMASK(6, 3)
#define IS31FL3189_GROUP2	GENMASK(9, 7)

/* The times of one-shot mode: a register of each kind for every PWM output */
#define IS31FL3189_REG_DELAY		0x0a
#define IS31FL3189_REG_RISE_HOLD	0x10
#define IS31FL3189_REG_FALL_OFF		0x16

enum is31fl3189_effect {
	IS31FL3189_CONSTANT,
	IS31FL3189_AUDIO,
	IS31FL3189_SCAN,
	IS31FL3189_SCAN_AUDIO,
};

enum is31fl3189_group_mode {
	IS31FL3189_PWM,
	IS31FL3189_PWM_AUDIO,
	IS31FL3189_EFFECT,
};

/* The driver's data */
struct is31fl3189 {
	u32 group_limit[IS31FL3189_GROUPS];	/* microamps that suit all its LEDs, or 0 */
	u32 on_off_limit;	/* the same for OUT3 to OUT6 */
	unsigned int limited;	/* the outputs that have a led-max-microamp */
	unsigned int capped;	/* the PWM outputs that have a max-brightness below full */
	u8 effect;		/* an enum is31fl3189_effect */
	u8 scan_step;		/* the code for the speed of the bar effect */
	u8 gain;		/* the code for the audio gain */
	u8 group_mode[IS31FL3189_GROUPS];	/* an enum is31fl3189_group_mode for each group */
	u8 group_gain[IS31FL3189_GROUPS];	/* the code for each group's audio gain */
	bool restart;		/* one-shot mode must be started again */
	unsigned int one_shot;	/* the outputs of the groups that must be in that mode */
	unsigned int breathing;	/* those of them that should give light */
	unsigned int enabled;	/* the outputs that may be enabled in the chip */
	unsigned int joined;	/* the outputs that the chip was last known to have in the effect */
};

static inline unsigned int is31fl3189_group(unsigned int index)
{
	return index ? IS31FL3189_GROUP2 : IS31FL3189_GROUP1;
}

static inline unsigned int is31fl3189_in_mode(const struct is31fl3189 *priv,
					      enum is31fl3189_group_mode mode)
{
	return (priv->group_mode[0] == mode ? IS31FL3189_GROUP1 : 0) |
	       (priv->group_mode[1] == mode ? IS31FL3189_GROUP2 : 0);
}

/* Returns the outputs that follow effect/mode. */
static inline unsigned int is31fl3189_joined(const struct is31fl3189 *priv)
{
	return IS31FL3189_ON_OFF | is31fl3189_in_mode(priv, IS31FL3189_EFFECT);
}

/* The registers of the PWM outputs are in one run: OUT0 to OUT2, OUT7 to OUT9. */
static inline unsigned int is31fl3189_pwm_index(unsigned int output)
{
	return BIT(output) & IS31FL3189_GROUP1 ? output : output - hweight32(IS31FL3189_ON_OFF);
}

static inline unsigned int is31fl3189_lit(const u16 *levels)
{
	unsigned int output, lit = 0;

	for (output = 0; output < IS31FL3189_OUTPUTS; output++)
		lit |= levels[output] ? BIT(output) : 0;

	return lit;
}

/* breath.c */
extern const struct issi_breath_engines is31fl3189_engines;

/* effects.c */
extern const struct attribute_group is31fl3189_audio_group;
extern const struct attribute_group is31fl3189_effect_group;

#endif

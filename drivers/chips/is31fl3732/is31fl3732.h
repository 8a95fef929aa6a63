/* SPDX-License-Identifier: GPL-2.0-only */
/* IS31FL3731 and IS31FL3732: what their files share */

#ifndef IS31FL3732_H
#define IS31FL3732_H

#include "../../core/chip.h"
#include "../../display/engine.h"

#define IS31FL3732_OUTPUTS		144

/* Pages 0 to 7 are the slots, each of which holds a frame. */
#define IS31FL3732_SLOTS		8

#define IS31FL3732_FUNCTION_PAGE	0x0b
#define IS31FL3732_FUNCTION(reg)	ISSI_REG(IS31FL3732_FUNCTION_PAGE, reg)
#define IS31FL3732_REG_CONFIG		IS31FL3732_FUNCTION(0x00)
#define  IS31FL3732_SYNC		GENMASK(7, 6)
#define  IS31FL3732_MODE_AUDIO		BIT(4)
#define  IS31FL3732_MODE_ANIMATION	BIT(3)
#define  IS31FL3732_MODE_PICTURE	0
#define IS31FL3732_REG_PICTURE		IS31FL3732_FUNCTION(0x01)
#define IS31FL3732_REG_ANIMATION	IS31FL3732_FUNCTION(0x02)
#define  IS31FL3732_LOOPS		GENMASK(6, 4)
#define  IS31FL3732_FRAMES		GENMASK(2, 0)
#define  IS31FL3732_DELAY		GENMASK(5, 0)	/* in the next register */
#define IS31FL3732_REG_GCC		IS31FL3732_FUNCTION(0x04)
#define  IS31FL3732_BLINK_ON		BIT(3)		/* in the next register */
#define IS31FL3732_REG_STATUS		IS31FL3732_FUNCTION(0x07)
#define  IS31FL3732_FINISHED		BIT(4)
#define  IS31FL3732_ON_SHOW		GENMASK(2, 0)
#define IS31FL3732_REG_FADE		IS31FL3732_FUNCTION(0x08)
#define  IS31FL3732_FADE_OUT		GENMASK(6, 4)
#define  IS31FL3732_FADE_IN		GENMASK(2, 0)
#define  IS31FL3732_FADE_ON		BIT(4)		/* in the next register */
#define  IS31FL3732_GAP			GENMASK(2, 0)	/* likewise */
#define IS31FL3732_REG_SHUTDOWN		IS31FL3732_FUNCTION(0x0a)
#define  IS31FL3732_SHUTDOWN_DEEP	BIT(1)
#define  IS31FL3732_RUN			BIT(0)
#define  IS31FL3732_SHUTDOWN		0
#define IS31FL3732_REG_AGC		IS31FL3732_FUNCTION(0x0b)
#define  IS31FL3732_AGC_FAST		BIT(4)
#define  IS31FL3732_AGC_ON		BIT(3)
#define IS31FL3732_REG_SAMPLE		IS31FL3732_FUNCTION(0x0c)
#define IS31FL3732_REG_DEGHOST		IS31FL3732_FUNCTION(0xc2)
#define  IS31FL3732_DEGHOST		BIT(4)

/* The registers of a slot */
struct is31fl3732_frame {
	u8 on[IS31FL3732_OUTPUTS / BITS_PER_BYTE];
	u8 blink[IS31FL3732_OUTPUTS / BITS_PER_BYTE];
	u8 pwm[IS31FL3732_OUTPUTS];
};

enum is31fl3732_agc {
	IS31FL3732_AGC_NONE,
	IS31FL3732_AGC_SLOWLY,
	IS31FL3732_AGC_QUICKLY,
};

/* The driver's data */
struct is31fl3732 {
	struct is31fl3732_frame picture;	/* the scene, as the registers of a slot */
	bool deghost;		/* the device tree asks for it */
	u8 shown;		/* the slot on show, unless the chip is playing */
	bool fresh;		/* no slot has been drawn since the reset */
	u8 playing;		/* a mask of the slots that the chip may be playing by itself */
	u8 reported;		/* the slot that it last said was on show */
	u8 timing[2];		/* the registers for the frames, the loops and the delay */
	u8 fades[2];		/* those for the fades, less the bit that enables them */
	u8 blink;		/* its register, which stays as it is when the last LED stops */
	bool audio_intensity;	/* the audio input modulates the brightness */
	u8 gain;		/* the code for the audio gain */
	u8 agc;			/* an enum is31fl3732_agc */
	u8 sample;		/* the code for the audio sample period */
};

/* The 3732, which is the one with a register for its current */
static inline bool is31fl3732_has_deep_shutdown(const struct issi_chip *chip)
{
	return chip->info->has_global_dimming;
}

/* frames.c */
void is31fl3732_stage_picture(struct issi_chip *chip);
bool is31fl3732_would_tear(const struct issi_chip *chip, unsigned int slot,
			   const struct is31fl3732_frame *frame);
int is31fl3732_draw_slot(struct issi_chip *chip, unsigned int slot,
			 const struct is31fl3732_frame *frame);
int is31fl3732_show_slot(struct issi_chip *chip, unsigned int slot);
int is31fl3732_hold(struct issi_chip *chip);
int is31fl3732_set_mode(struct issi_chip *chip, u8 mode);
int is31fl3732_set_fades(struct issi_chip *chip, bool fading);
int is31fl3732_take_over(struct issi_chip *chip);
int is31fl3732_draw_picture(struct issi_chip *chip);

/* animation.c */
extern const struct issi_animation_engine is31fl3732_engine;
void is31fl3732_stage_fades(struct issi_chip *chip);
int is31fl3732_draw_animation(struct issi_chip *chip);

/* audio.c */
extern const struct attribute_group is31fl3732_audio_group;

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/* IS32FL3738: what its two files share */

#ifndef IS32FL3738_H
#define IS32FL3738_H

#include "core/breath.h"
#include "core/chip.h"

#define IS32FL3738_SOURCES		8
#define IS32FL3738_OUTPUTS		48
#define IS32FL3738_ENGINES		3

/* The chip drives each LED as four dots, each with a byte on pages 1 and 2. */
#define IS32FL3738_DOTS			4
#define IS32FL3738_DOT_PAGE_SIZE	(IS32FL3738_OUTPUTS * IS32FL3738_DOTS)

#define IS32FL3738_REG_IRQ_MASK		0xf0
#define  IS32FL3738_IRQ_BREATH		BIT(2)
#define IS32FL3738_REG_STATUS		0xf1
#define  IS32FL3738_FINISHED		GENMASK(4, 2)
#define IS32FL3738_REG_ON		ISSI_REG(0, 0x00)
#define  IS32FL3738_ON_SIZE		0x18
#define IS32FL3738_REG_OPEN		ISSI_REG(0, 0x18)
#define IS32FL3738_REG_SHORT		ISSI_REG(0, 0x30)
#define  IS32FL3738_FAULTS_SIZE		0x16
#define IS32FL3738_REG_PWM		ISSI_REG(1, 0x00)
#define IS32FL3738_REG_ENGINE_SELECT	ISSI_REG(2, 0x00)
#define IS32FL3738_REG_CONFIG		ISSI_REG(3, 0x00)
#define  IS32FL3738_SYNC		GENMASK(7, 6)
#define  IS32FL3738_DETECT		BIT(2)
#define  IS32FL3738_BREATHE		BIT(1)
#define  IS32FL3738_RUN			BIT(0)
#define IS32FL3738_REG_GCC		ISSI_REG(3, 0x01)
#define IS32FL3738_REG_PROGRAMS		ISSI_REG(3, 0x02)
#define  IS32FL3738_PROGRAM_SIZE	4
#define  IS32FL3738_END_ON		BIT(6)
#define  IS32FL3738_START		GENMASK(5, 4)
#define IS32FL3738_REG_UPDATE		ISSI_REG(3, 0x0e)
#define IS32FL3738_REG_PULLS		ISSI_REG(3, 0x0f)
#define IS32FL3738_REG_RESET		ISSI_REG(3, 0x11)

/**
 * struct is32fl3738 - the driver's data
 * @gcc: the global current that keeps every limit
 * @pulls: the de-ghost resistors of the SW and of the CS lines
 * @breathing: the engines are to be enabled
 * @programs: what the engines were last started with
 */
struct is32fl3738 {
	u8 gcc;
	u8 pulls[2];
	bool breathing;
	u8 programs[IS32FL3738_ENGINES][IS32FL3738_PROGRAM_SIZE];
};

/* Returns where one of the dots of an output is on page 1 or 2. */
static inline unsigned int is32fl3738_dot(unsigned int output, unsigned int dot)
{
	return output / IS32FL3738_SOURCES * 0x20 + output % IS32FL3738_SOURCES * 2 +
	       dot / 2 * 0x10 + dot % 2;
}

/* is32fl3738.c */
int is32fl3738_set_running(struct issi_chip *chip, bool running);

/* is32fl3738-breath.c */
extern const struct issi_breath_engines is32fl3738_engines;
int is32fl3738_draw_breaths(struct issi_chip *chip);
int is32fl3738_read_status(struct issi_chip *chip);

#endif

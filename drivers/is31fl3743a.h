/* SPDX-License-Identifier: GPL-2.0-only */
/* IS31FL3743A: what its files share */

#ifndef IS31FL3743A_H
#define IS31FL3743A_H

#include "core/chip.h"

#define IS31FL3743A_SINKS		18
#define IS31FL3743A_LINES		11
#define IS31FL3743A_OUTPUTS		(IS31FL3743A_SINKS * IS31FL3743A_LINES)

#define IS31FL3743A_REG_ID		0xfc
#define IS31FL3743A_REG_PWM		ISSI_REG(0, 0x01)
#define IS31FL3743A_REG_SCALING		ISSI_REG(1, 0x01)
#define IS31FL3743A_REG_CONFIG		ISSI_REG(2, 0x00)
#define  IS31FL3743A_SWS		GENMASK(7, 4)
#define  IS31FL3743A_HIGH_LOGIC		BIT(3)
#define  IS31FL3743A_DETECT_SHORT	BIT(2)
#define  IS31FL3743A_DETECT_OPEN	BIT(1)
#define  IS31FL3743A_RUN		BIT(0)
#define IS31FL3743A_REG_GCC		ISSI_REG(2, 0x01)
#define IS31FL3743A_REG_PULL		ISSI_REG(2, 0x02)
#define  IS31FL3743A_PHASE_DELAY	BIT(7)
#define  IS31FL3743A_SW_PULL		GENMASK(6, 4)
#define  IS31FL3743A_CS_PULL		GENMASK(2, 0)
#define  IS31FL3743A_PULL_ALWAYS	BIT(2)
#define IS31FL3743A_REG_FAULTS		ISSI_REG(2, 0x03)
#define  IS31FL3743A_FAULTS_PER_REG	6
#define IS31FL3743A_REG_THERMAL		ISSI_REG(2, 0x24)
#define  IS31FL3743A_ROLLOFF_START	GENMASK(3, 2)
#define  IS31FL3743A_ROLLOFF_CURRENT	GENMASK(1, 0)
#define IS31FL3743A_REG_CLOCK		ISSI_REG(2, 0x25)
#define  IS31FL3743A_SYNC		GENMASK(7, 6)
#define  IS31FL3743A_SPREAD		BIT(4)
#define  IS31FL3743A_SPREAD_RANGE	GENMASK(3, 2)
#define  IS31FL3743A_SPREAD_PERIOD	GENMASK(1, 0)
#define IS31FL3743A_REG_RESET		ISSI_REG(2, 0x2f)
#define  IS31FL3743A_RESET_KEY		0xae

/**
 * struct is31fl3743a - the registers that the device tree settles
 * @scanned: the outputs on the lines that are scanned
 * @foreign: the chip at this address is of another kind
 * @config: the configuration register, less its run and detect bits
 * @pull: the de-ghost resistors and the phase delay
 * @thermal: the thermal roll-off
 * @clock: synchronisation and spread spectrum
 */
struct is31fl3743a {
	unsigned int scanned;
	bool foreign;
	u8 config;
	u8 pull;
	u8 thermal;
	u8 clock;
};

/* is31fl3743a.c */
int is31fl3743a_set_running(struct issi_chip *chip, bool running);

/* is31fl3743a-properties.c */
int is31fl3743a_configure(struct issi_chip *chip);

/* is31fl3743a-faults.c */
int is31fl3743a_scan_faults(struct issi_chip *chip, struct issi_faults *faults);

#endif

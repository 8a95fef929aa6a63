// SPDX-License-Identifier: GPL-2.0-only
/* IS31FL3730: two on/off matrices on the same 16 pins, with one current and one PWM for all. */

#include "model.h"

#define PINS		16
#define MIN_COLUMNS	8
#define MAX_COLUMNS	11
#define MATRIX_OUTPUTS	(MAX_COLUMNS * 8)
#define FULL_PWM	128

#define REG_CONFIG	0x00
#define  CFG_SHUTDOWN	BIT(7)
#define  CFG_MATRICES	GENMASK(4, 3)
#define  CFG_AUDIO	BIT(2)
#define  CFG_SHAPE	GENMASK(1, 0)
#define REG_MATRIX_1	0x01
#define REG_UPDATE	0x0c
#define REG_EFFECT	0x0d
#define  EFFECT_GAIN	GENMASK(6, 4)
#define  EFFECT_CURRENT	GENMASK(3, 0)
#define REG_MATRIX_2	0x0e
#define REG_PWM		0x19
#define REG_RESET	0xff

#define MAX_UA		75000
#define AUDIO_UA_PER_MV	16	/* 40 mA at 2.5 V */

enum { SCAN_FIRST, SCAN_SECOND, SCAN_UNDEFINED, SCAN_BOTH };

struct fl3730 {
	u8 regs[REG_PWM + 1];
	u8 latched[2][MAX_COLUMNS];
};

static const struct emu_regs fl3730_regs[] = {
	{ REG_CONFIG, REG_CONFIG, EMU_W, 0x9f },
	{ REG_MATRIX_1, REG_UPDATE, EMU_W, 0xff },
	{ REG_EFFECT, REG_EFFECT, EMU_W, 0x7f, EFFECT_CURRENT, 14 },
	{ REG_MATRIX_2, REG_PWM, EMU_W, 0xff },
	{ }
};

static const struct emu_gain fl3730_gains[] = {
	{ 0, 1000 }, { 3, 1413 }, { 6, 1995 }, { 9, 2818 },
	{ 12, 3981 }, { 15, 5623 }, { 18, 7943 }, { -6, 501 },
};

static void fl3730_power_up(struct emu_env *env)
{
	struct fl3730 *chip = env->state;

	*chip = (struct fl3730){ .regs[REG_PWM] = FULL_PWM };
}

static void fl3730_update(struct fl3730 *chip)
{
	memcpy(chip->latched[0], &chip->regs[REG_MATRIX_1], MAX_COLUMNS);
	memcpy(chip->latched[1], &chip->regs[REG_MATRIX_2], MAX_COLUMNS);
}

static int fl3730_write(struct emu_env *env, u8 reg, u8 value)
{
	struct fl3730 *chip = env->state;

	if (reg == REG_RESET) {
		fl3730_power_up(env);
		return EMU_EVERYTHING;
	}
	if (!emu_may_write(env, fl3730_regs, 0, reg, value))
		return EMU_NOTHING;
	if (reg == REG_CONFIG && FIELD_GET(CFG_MATRICES, value) == SCAN_UNDEFINED) {
		emu_violation(env, ISSI_EMU_FORBIDDEN_VALUE, "DM = 10 is not defined");
		return EMU_NOTHING;
	}

	/* The datasheet does not say that the latch works in shutdown. */
	chip->regs[reg] = value;
	if (reg == REG_UPDATE && !(chip->regs[REG_CONFIG] & CFG_SHUTDOWN))
		fl3730_update(chip);
	else if (reg != REG_CONFIG && reg != REG_EFFECT && reg != REG_PWM)
		return EMU_NOTHING;
	return EMU_EVERYTHING;
}

static void fl3730_scramble(struct emu_env *env)
{
	struct fl3730 *chip = env->state;

	/* Twice, so that other data waits behind the latch. */
	emu_scramble_regs(env, fl3730_regs, chip->regs);
	fl3730_update(chip);
	emu_scramble_regs(env, fl3730_regs, chip->regs);

	chip->regs[REG_CONFIG] &= ~CFG_SHUTDOWN;
	if (FIELD_GET(CFG_MATRICES, chip->regs[REG_CONFIG]) == SCAN_UNDEFINED)
		chip->regs[REG_CONFIG] |= FIELD_PREP(CFG_MATRICES, SCAN_BOTH);
	chip->regs[REG_PWM] |= 1;
}

static enum issi_emu_power fl3730_shutdown_state(struct emu_env *env)
{
	struct fl3730 *chip = env->state;

	return chip->regs[REG_CONFIG] & CFG_SHUTDOWN ? ISSI_EMU_SOFTWARE_SHUTDOWN :
						       ISSI_EMU_RUNNING;
}

static unsigned int fl3730_columns(struct fl3730 *chip)
{
	return MIN_COLUMNS + FIELD_GET(CFG_SHAPE, chip->regs[REG_CONFIG]);
}

/* A bit for each matrix that is scanned. */
static u8 fl3730_matrices(struct fl3730 *chip)
{
	static const u8 matrices[] = { [SCAN_FIRST] = 1, [SCAN_SECOND] = 2, [SCAN_BOTH] = 3 };

	return matrices[FIELD_GET(CFG_MATRICES, chip->regs[REG_CONFIG])];
}

static const struct emu_gain *fl3730_gain(struct fl3730 *chip)
{
	return &fl3730_gains[FIELD_GET(EFFECT_GAIN, chip->regs[REG_EFFECT])];
}

static u32 fl3730_peak_ua(struct emu_env *env)
{
	struct fl3730 *chip = env->state;
	u8 code = FIELD_GET(EFFECT_CURRENT, chip->regs[REG_EFFECT]);
	u64 audio_na = (u64)env->audio_mv * fl3730_gain(chip)->thousandths * AUDIO_UA_PER_MV;

	/* The signal takes the place of the setting; nothing says that it stops at 40 mA. */
	if (chip->regs[REG_CONFIG] & CFG_AUDIO)
		return min_t(u64, div_u64(audio_na, 1000), MAX_UA);
	return 5000 * (code < 8 ? code + 8 : code - 7);
}

static struct emu_drive fl3730_drive(struct emu_env *env, unsigned int output)
{
	struct fl3730 *chip = env->state;
	unsigned int matrix = output / MATRIX_OUTPUTS;
	unsigned int column = output % MATRIX_OUTPUTS / 8, row = output % 8;
	unsigned int columns = fl3730_columns(chip), rows = PINS - columns;
	u8 matrices = fl3730_matrices(chip);
	/* The first matrix is scanned by its columns, the second by its rows. */
	unsigned int lines = (matrices & 1 ? columns : 0) + (matrices & 2 ? rows : 0);
	bool scanned = matrices & BIT(matrix) && column < columns && row < rows;

	return (struct emu_drive){
		.peak_ua = fl3730_peak_ua(env),
		.full_ppm = EMU_PPM / lines,
		.duty = scanned ? min_t(u8, chip->regs[REG_PWM], FULL_PWM) : 0,
		.duty_max = FULL_PWM,
		.enabled = chip->latched[matrix][column] & BIT(row),
	};
}

static void fl3730_settings(struct emu_env *env, struct issi_emu_settings *settings)
{
	struct fl3730 *chip = env->state;

	settings->matrix_columns = fl3730_columns(chip);
	settings->matrices = fl3730_matrices(chip);
	settings->audio_intensity = chip->regs[REG_CONFIG] & CFG_AUDIO;
	settings->audio_gain_db = fl3730_gain(chip)->db;
}

const struct emu_model emu_3730_family[] = {
	{
		.name = "is31fl3730",
		.state_size = sizeof(struct fl3730),
		.output_count = 2 * MATRIX_OUTPUTS,
		.max_bus_hz = 400000,
		.first_address = 0x60,
		.addresses = 0x000f,
		.write_only = true,
		.power_up = fl3730_power_up,
		.scramble = fl3730_scramble,
		.write = fl3730_write,
		.shutdown_state = fl3730_shutdown_state,
		.drive = fl3730_drive,
		.settings = fl3730_settings,
	},
	{ }
};

// SPDX-License-Identifier: GPL-2.0-only
/* IS31FL3209: 18 outputs behind a latch, write-only. */

#include "model.h"

#define OUTPUTS		18

#define REG_RUN		0x00
#define REG_PWM		0x01
#define REG_UPDATE	0x13
#define REG_SCALE	0x14
#define REG_ALL_OFF	0x26
#define REG_FREQUENCY	0x27
#define REG_RESET	0x2f

struct fl3209 {
	u8 regs[REG_RESET + 1];
	u8 pwm[OUTPUTS];
	u8 scale[OUTPUTS];
};

static const struct emu_regs fl3209_regs[] = {
	{ REG_RUN, REG_RUN, EMU_W, 0x01 },
	{ REG_PWM, REG_PWM + OUTPUTS - 1, EMU_W, 0xff },
	{ REG_UPDATE, REG_UPDATE, EMU_W, 0xff, 0xff, 0 },
	{ REG_SCALE, REG_SCALE + OUTPUTS - 1, EMU_W, 0x3f },
	{ REG_ALL_OFF, REG_FREQUENCY, EMU_W, 0x01 },
	{ REG_RESET, REG_RESET, EMU_W, 0xff, 0xff, 0 },
	{ }
};

/* Table 5, in 24ths of the full current. Codes below 0x10 are off; other gaps are undefined. */
static const u8 fl3209_24ths[0x40] = {
	[0x30] = 24, [0x31] = 23, [0x35] = 22, [0x32] = 21, [0x36] = 20, [0x33] = 19, [0x3a] = 18,
	[0x3b] = 16, [0x3e] = 16, [0x3f] = 14, [0x10] = 12, [0x11] = 11, [0x12] = 9, [0x13] = 7,
};

static void fl3209_latch(struct fl3209 *chip)
{
	memcpy(chip->pwm, &chip->regs[REG_PWM], OUTPUTS);
	memcpy(chip->scale, &chip->regs[REG_SCALE], OUTPUTS);
}

static int fl3209_write(struct emu_env *env, u8 reg, u8 value)
{
	bool scale = reg >= REG_SCALE && reg < REG_SCALE + OUTPUTS;
	struct fl3209 *chip = env->state;

	if (!emu_may_write(env, fl3209_regs, 0, reg, value))
		return EMU_NOTHING;

	if (scale && value >= 0x10 && !fl3209_24ths[value]) {
		emu_violation(env, ISSI_EMU_FORBIDDEN_VALUE, "%02Xh = 0x%02x is no current level",
			      reg, value);
		return EMU_NOTHING;
	}

	/* The datasheet does not say that the latch works in shutdown. */
	chip->regs[reg] = value;
	if (reg == REG_UPDATE && chip->regs[REG_RUN])
		fl3209_latch(chip);
	else if (reg == REG_RESET)
		memset(chip, 0, sizeof(*chip));
	else if (reg != REG_RUN && reg != REG_ALL_OFF)
		return EMU_NOTHING;
	return EMU_EVERYTHING;
}

static void fl3209_scramble(struct emu_env *env)
{
	struct fl3209 *chip = env->state;

	emu_scramble_regs(env, fl3209_regs, chip->regs);
	for (int i = 0; i < OUTPUTS; i++)
		if (!fl3209_24ths[chip->regs[REG_SCALE + i]])
			chip->regs[REG_SCALE + i] = 0x30;
	chip->regs[REG_RUN] = 1;
	chip->regs[REG_ALL_OFF] = 0;
	fl3209_latch(chip);
}

static enum issi_emu_power fl3209_shutdown_state(struct emu_env *env)
{
	struct fl3209 *chip = env->state;

	return chip->regs[REG_RUN] ? ISSI_EMU_RUNNING : ISSI_EMU_SOFTWARE_SHUTDOWN;
}

static struct emu_drive fl3209_drive(struct emu_env *env, unsigned int output)
{
	struct fl3209 *chip = env->state;
	u32 share = fl3209_24ths[chip->scale[output - 1]];

	return (struct emu_drive){
		/* 117 x 1.3 V / REXT */
		.peak_ua = 117 * 1300000 / 24 * share / env->rext_ohms,
		.full_ppm = EMU_PPM * 255 / 256,
		.duty = chip->regs[REG_ALL_OFF] ? 0 : chip->pwm[output - 1],
		.duty_max = 255,
		.enabled = share,
	};
}

static void fl3209_settings(struct emu_env *env, struct issi_emu_settings *settings)
{
	struct fl3209 *chip = env->state;

	settings->pwm_frequency_hz = chip->regs[REG_FREQUENCY] ? 3450 : 23000;
}

const struct emu_model emu_3209_family[] = {
	{
		.name = "is31fl3209",
		.state_size = sizeof(struct fl3209),
		.first_output = 1,
		.output_count = OUTPUTS,
		.default_rext_ohms = 3300,
		.max_bus_hz = 400000,
		.first_address = 0x6c,
		.addresses = 0x000f,
		.write_only = true,
		.scramble = fl3209_scramble,
		.write = fl3209_write,
		.shutdown_state = fl3209_shutdown_state,
		.drive = fl3209_drive,
		.settings = fl3209_settings,
	},
	{ }
};

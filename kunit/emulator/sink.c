// SPDX-License-Identifier: GPL-2.0-only
/* Stands in for any other chip, so that its driver's traffic can be counted. */

#include "model.h"

void emu_sink_preload(struct emu_env *env, u8 reg, u8 value)
{
	u8 *answers = env->state;

	answers[reg] = value;
}

static int sink_write(struct emu_env *env, u8 reg, u8 value)
{
	return EMU_NOTHING;
}

static u8 sink_read(struct emu_env *env, u8 reg)
{
	const u8 *answers = env->state;

	return answers[reg];
}

static enum issi_emu_power sink_shutdown_state(struct emu_env *env)
{
	return ISSI_EMU_RUNNING;
}

const struct emu_model emu_sink = {
	.name = "sink",
	.state_size = 256,
	.max_bus_hz = U32_MAX,
	.write = sink_write,
	.read = sink_read,
	.shutdown_state = sink_shutdown_state,
};

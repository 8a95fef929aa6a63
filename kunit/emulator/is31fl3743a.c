// SPDX-License-Identifier: GPL-2.0-only
/* IS31FL3743A: 11 x 18 LEDs, each with a PWM byte and a current scaling. */

#include "model.h"

#define COLUMNS		18
#define ROWS		11
#define OUTPUTS		(ROWS * COLUMNS)

enum { PAGE_PWM, PAGE_SCALING, PAGE_FUNCTION, PAGES };

#define REG_ID		0xfc

#define REG_CONFIG	0x00
#define  CFG_LINES	GENMASK(7, 4)
#define  CFG_LOGIC	BIT(3)
#define  CFG_DETECT	GENMASK(2, 1)
#define  CFG_RUN	BIT(0)
#define REG_CURRENT	0x01
#define REG_PULL	0x02
#define  PULL_PHASE	BIT(7)
#define  PULL_SW	GENMASK(6, 4)
#define  PULL_CS	GENMASK(2, 0)
#define REG_RESULTS	0x03
#define REG_THERMAL	0x24
#define  THERMAL_POINT	GENMASK(3, 2)
#define  THERMAL_SHARE	GENMASK(1, 0)
#define REG_SPREAD	0x25
#define  SPREAD_SYNC	GENMASK(7, 6)
#define  SPREAD_ENABLE	BIT(4)
#define  SPREAD_RANGE	GENMASK(3, 2)
#define  SPREAD_PERIOD	GENMASK(1, 0)
#define REG_RESET	0x2f
#define  RESET_KEY	0xae

#define LINE_LIT_NS	33000
#define LINE_NS		34130

enum { DETECT_NOTHING, DETECT_OPEN, DETECT_SHORT };

struct fl3743 {
	struct emu_pages pages;
	u8 regs[PAGES][1 + OUTPUTS];
	struct emu_detection detection;
	u8 detecting;
};

static const struct emu_regs fl3743_led_regs[] = { { 1, OUTPUTS, EMU_RW, 0xff }, { } };

static const struct emu_regs fl3743_function_regs[] = {
	{ REG_CONFIG, REG_CONFIG, EMU_RW, 0xff, CFG_LINES, 10 },
	{ REG_CURRENT, REG_CURRENT, EMU_RW, 0xff },
	{ REG_PULL, REG_PULL, EMU_RW, 0xf7 },
	{ REG_RESULTS, REG_THERMAL - 1, EMU_R },
	{ REG_THERMAL, REG_THERMAL, EMU_RW, 0x0f },
	{ REG_SPREAD, REG_SPREAD, EMU_RW, 0xdf },
	{ REG_RESET, REG_RESET, EMU_W, 0xff },
	{ }
};

static const struct emu_regs *const fl3743_regs[PAGES] = {
	fl3743_led_regs, fl3743_led_regs, fl3743_function_regs,
};

static const u8 fl3743_rolloff_celsius[] = { 140, 120, 100, 90 };
static const u8 fl3743_rolloff_percent[] = { 100, 75, 55, 30 };

static u8 *fl3743_function(struct emu_env *env)
{
	struct fl3743 *chip = env->state;

	return chip->regs[PAGE_FUNCTION];
}

static void fl3743_power_up(struct emu_env *env)
{
	fl3743_function(env)[REG_PULL] = 0x33;
}

/* 1 means no scan: the CS pins are plain sinks, with the first row's registers. */
static unsigned int fl3743_rows(struct emu_env *env)
{
	return ROWS - FIELD_GET(CFG_LINES, fl3743_function(env)[REG_CONFIG]);
}

static u8 fl3743_detect_mode(struct emu_env *env)
{
	return FIELD_GET(CFG_DETECT, fl3743_function(env)[REG_CONFIG]) % 3;
}

static bool fl3743_set_up_to_detect(struct emu_env *env)
{
	const u8 *regs = fl3743_function(env);
	struct fl3743 *chip = env->state;
	u8 gcc = regs[REG_CURRENT];

	if (env->power == ISSI_EMU_SDB_LOW || !(regs[REG_CONFIG] & CFG_RUN) ||
	    fl3743_detect_mode(env) != chip->detecting || gcc > 0x40)
		return false;
	return (regs[REG_PULL] == 0x00 && gcc >= 0x0f) || (regs[REG_PULL] == 0x30 && gcc >= 0x01);
}

static void fl3743_change_detection(struct emu_env *env, u8 before)
{
	struct fl3743 *chip = env->state;
	u8 mode = fl3743_detect_mode(env);

	if (mode == before || mode == DETECT_NOTHING)
		return;

	/* A test starts only from "disabled", and takes two scans. */
	chip->detecting = mode;
	emu_detection_start(env, &chip->detection, 2 * fl3743_rows(env) * LINE_NS,
			    before == DETECT_NOTHING && fl3743_set_up_to_detect(env));
}

static bool fl3743_advance(struct emu_env *env)
{
	struct fl3743 *chip = env->state;
	const unsigned long *broken = chip->detecting == DETECT_OPEN ? env->open : env->shorted;

	if (!emu_detection_due(env, &chip->detection, fl3743_set_up_to_detect(env)))
		return false;

	for (unsigned int output = 0; output < fl3743_rows(env) * COLUMNS; output++) {
		u8 *result = &fl3743_function(env)[REG_RESULTS + output / 6];

		/* A dark LED keeps its old result. */
		if (!chip->regs[PAGE_PWM][1 + output] || !chip->regs[PAGE_SCALING][1 + output])
			continue;

		*result &= ~BIT(output % 6);
		if (test_bit(output, broken))
			*result |= BIT(output % 6);
	}
	return false;
}

static bool fl3743_page_awake(struct emu_env *env, u8 page)
{
	if (page == PAGE_FUNCTION || env->power != ISSI_EMU_SDB_LOW)
		return true;

	emu_violation(env, ISSI_EMU_NO_ACCESS, "page %u used while SDB is low", page);
	return false;
}

static int fl3743_write(struct emu_env *env, u8 reg, u8 value)
{
	u8 detect_mode = fl3743_detect_mode(env);
	struct fl3743 *chip = env->state;
	u8 page = chip->pages.page;

	if (reg == REG_ID) {
		emu_violation(env, ISSI_EMU_READ_ONLY, "FCh is read-only");
		return EMU_NOTHING;
	}
	if (emu_pages_write(env, &chip->pages, PAGES, reg, value) ||
	    !fl3743_page_awake(env, page) ||
	    !emu_may_write(env, fl3743_regs[page], page, reg, value))
		return EMU_NOTHING;

	chip->regs[page][reg] = value;
	if (page != PAGE_FUNCTION)
		return reg - 1;

	fl3743_change_detection(env, detect_mode);
	if (reg == REG_RESET && value == RESET_KEY) {
		memset(chip, 0, sizeof(*chip));
		fl3743_power_up(env);
	} else if (reg == REG_RESET && value) {
		emu_violation(env, ISSI_EMU_FORBIDDEN_VALUE, "2Fh = 0x%02x is not defined", value);
	}
	return EMU_EVERYTHING;
}

static u8 fl3743_read(struct emu_env *env, u8 reg)
{
	struct fl3743 *chip = env->state;
	u8 page = chip->pages.page;
	u8 value = 0;

	if (reg == REG_ID)
		return env->address << 1;
	if (emu_pages_read(env, &chip->pages, reg, &value) || !fl3743_page_awake(env, page) ||
	    !emu_may_read(env, fl3743_regs[page], page, reg))
		return value;

	if (page == PAGE_FUNCTION && reg >= REG_RESULTS && reg < REG_THERMAL)
		emu_detection_check_read(env, &chip->detection);
	return chip->regs[page][reg];
}

static void fl3743_scramble(struct emu_env *env)
{
	struct fl3743 *chip = env->state;
	u8 *regs = fl3743_function(env);

	for (int page = 0; page < PAGES; page++)
		emu_scramble_regs(env, fl3743_regs[page], chip->regs[page]);
	for (int reg = REG_RESULTS; reg < REG_THERMAL; reg++)
		regs[reg] = emu_random_below(env, 0x40);
	regs[REG_CONFIG] |= CFG_RUN;
	regs[REG_CURRENT] |= 0x80;
	emu_pages_scramble(env, &chip->pages, PAGES);
}

static enum issi_emu_power fl3743_shutdown_state(struct emu_env *env)
{
	return fl3743_function(env)[REG_CONFIG] & CFG_RUN ? ISSI_EMU_RUNNING :
							    ISSI_EMU_SOFTWARE_SHUTDOWN;
}

static enum issi_emu_sync fl3743_sync_role(struct emu_env *env)
{
	static const enum issi_emu_sync roles[] = {
		[2] = ISSI_EMU_SYNC_FOLLOWER, [3] = ISSI_EMU_SYNC_LEADER,
	};

	return roles[FIELD_GET(SPREAD_SYNC, fl3743_function(env)[REG_SPREAD])];
}

static u32 fl3743_peak_ua(struct emu_env *env, u8 scaling)
{
	const u8 *regs = fl3743_function(env);
	u32 percent = 100;

	if (env->celsius >= fl3743_rolloff_celsius[FIELD_GET(THERMAL_POINT, regs[REG_THERMAL])])
		percent = fl3743_rolloff_percent[FIELD_GET(THERMAL_SHARE, regs[REG_THERMAL])];

	/* 343 V / RISET x GCC / 256 x SL / 256; rounded to 1 uA, never to darkness */
	return max_t(u32, div_u64(3430000ULL * percent * regs[REG_CURRENT] * scaling >> 16,
				  env->rext_ohms), regs[REG_CURRENT] && scaling);
}

static struct emu_drive fl3743_drive(struct emu_env *env, unsigned int output)
{
	struct fl3743 *chip = env->state;
	u8 scaling = chip->regs[PAGE_SCALING][1 + output];
	unsigned int rows = fl3743_rows(env);
	u32 row_ppm = rows == 1 ? EMU_PPM : (u32)(1ULL * EMU_PPM * LINE_LIT_NS / LINE_NS) / rows;

	return (struct emu_drive){
		.peak_ua = fl3743_peak_ua(env, scaling),
		.full_ppm = row_ppm * 255 / 256,
		.duty = output < rows * COLUMNS ? chip->regs[PAGE_PWM][1 + output] : 0,
		.duty_max = 255,
		.enabled = scaling,
	};
}

static void fl3743_settings(struct emu_env *env, struct issi_emu_settings *settings)
{
	static const u32 ohms[] = { 0, 500, 1000, 2000, 1000, 2000, 4000, 8000 };
	static const u32 spread_period_us[] = { 1980, 1200, 820, 660 };
	static const u32 spread_percent[] = { 5, 15, 24, 34 };
	const u8 *regs = fl3743_function(env);
	u8 sw = FIELD_GET(PULL_SW, regs[REG_PULL]), cs = FIELD_GET(PULL_CS, regs[REG_PULL]);
	u8 spread = regs[REG_SPREAD], thermal = regs[REG_THERMAL];

	settings->sw_pull_ohms = ohms[sw];
	settings->cs_pull_ohms = ohms[cs];
	settings->sw_pull_always_on = sw >= 4;
	settings->cs_pull_always_on = cs >= 4;
	settings->phase_delay = regs[REG_PULL] & PULL_PHASE;
	settings->high_logic_levels = regs[REG_CONFIG] & CFG_LOGIC;
	settings->scan_lines = fl3743_rows(env) > 1 ? fl3743_rows(env) : 0;
	settings->rolloff_celsius = fl3743_rolloff_celsius[FIELD_GET(THERMAL_POINT, thermal)];
	settings->rolloff_percent = fl3743_rolloff_percent[FIELD_GET(THERMAL_SHARE, thermal)];
	settings->spread_period_us = spread_period_us[FIELD_GET(SPREAD_PERIOD, spread)];
	if (spread & SPREAD_ENABLE)
		settings->spread_percent = spread_percent[FIELD_GET(SPREAD_RANGE, spread)];
}

const struct emu_model emu_is31fl3743a = {
	.name = "is31fl3743a",
	.state_size = sizeof(struct fl3743),
	.output_count = OUTPUTS,
	.default_rext_ohms = 10000,
	.max_bus_hz = 1000000,
	.first_address = 0x20,
	.addresses = 0xffff,
	.power_up = fl3743_power_up,
	.scramble = fl3743_scramble,
	.write = fl3743_write,
	.read = fl3743_read,
	.advance = fl3743_advance,
	.shutdown_state = fl3743_shutdown_state,
	.sync_role = fl3743_sync_role,
	.drive = fl3743_drive,
	.settings = fl3743_settings,
};

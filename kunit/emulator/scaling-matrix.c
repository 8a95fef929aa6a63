// SPDX-License-Identifier: GPL-2.0-only
/* IS31FL3743A, 3743B, 3741 and 3741A: matrices with a PWM byte and a current scaling an LED. */

#include "model.h"

#define REG_ID		0xfc

/* On the function page, which follows those of PWM and of scaling */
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
#define RESET_KEY	0xae

/* 3743A and 3743B */
#define REG_THERMAL	0x24
#define  THERMAL_POINT	GENMASK(3, 2)
#define  THERMAL_SHARE	GENMASK(1, 0)
#define REG_SPREAD	0x25
#define  SPREAD_SYNC	GENMASK(7, 6)
#define  SPREAD_ENABLE	BIT(4)
#define  SPREAD_RANGE	GENMASK(3, 2)
#define  SPREAD_PERIOD	GENMASK(1, 0)
#define REG_3743_RESET	0x2f

/* 3743B */
#define COMMAND_READ	BIT(7)
#define COMMAND_ID	GENMASK(6, 4)
#define COMMAND_PAGE	GENMASK(3, 0)

/* 3741 and 3741A */
#define REG_FREQUENCY	0x36
#define REG_3741_RESET	0x3f
#define MASK_AUTO_CLEAR	BIT(4)

enum { PWM, SCALING, BANKS };
enum { DETECT_NOTHING, DETECT_OPEN, DETECT_SHORT };

/**
 * struct fl3743_matrix - what the 3743A and 3743B have in common, or the 3741 and 3741A
 * @columns: CS pins
 * @rows: SW pins
 * @bank_pages: pages that the PWM bytes take, and the scalings again
 * @output_at: the LED at a register of a bank's page
 * @volts: peak current x RISET, at a global current and a scaling of 256
 * @line_lit_ns: time for which a line can conduct
 * @line_ns: the same with its blanking
 * @results_in_byte: LEDs in one open/short register
 * @detect_modes: by the code of OSDE
 * @may_detect: whether the current and the pulls are those for a test
 * @pulls: by the resistors' code
 * @pull_reset: the pull register's value at power-up
 * @reset_reg: address of the reset register
 * @rolls_off: it has the thermal register
 */
struct fl3743_matrix {
	u8 columns;
	u8 rows;
	u8 bank_pages;
	unsigned int (*output_at)(u8 page, u8 reg);
	u32 volts;
	u32 line_lit_ns;
	u32 line_ns;
	u8 results_in_byte;
	u8 detect_modes[4];
	bool (*may_detect)(u8 gcc, u8 pull);
	struct emu_pull pulls[8];
	u8 pull_reset;
	u8 reset_reg;
	bool rolls_off;
};

struct fl3743_variant {
	const struct fl3743_matrix *matrix;
	const struct emu_regs *bank_regs[2];
	const struct emu_regs *function_regs;
	u8 config_ones;		/* bits of 00h that must be 1 */
};

struct fl3743 {
	struct emu_pages pages;
	u8 banks[BANKS][ISSI_EMU_MAX_OUTPUTS];
	u8 regs[REG_3741_RESET + 1];
	struct emu_interrupt interrupt;
	struct emu_detection detection;
	u8 detecting;
};

static const struct emu_regs fl3743a_bank_regs[] = { { 0x01, 0xc6, EMU_RW, 0xff }, { } };

static const struct emu_regs fl3743a_function_regs[] = {
	{ REG_CONFIG, REG_CONFIG, EMU_RW, 0xff, CFG_LINES, 10 },
	{ REG_CURRENT, REG_CURRENT, EMU_RW, 0xff },
	{ REG_PULL, REG_PULL, EMU_RW, 0xf7 },
	{ REG_RESULTS, 0x23, EMU_R },
	{ REG_THERMAL, REG_THERMAL, EMU_RW, 0x0f },
	{ REG_SPREAD, REG_SPREAD, EMU_RW, 0xdf },
	{ REG_3743_RESET, REG_3743_RESET, EMU_W, 0xff },
	{ }
};

/* The 3743B's prose lets every page be read; its tables allow only the results. */
static const struct emu_regs fl3743b_bank_regs[] = { { 0x01, 0xc6, EMU_W, 0xff }, { } };

static const struct emu_regs fl3743b_function_regs[] = {
	{ REG_CONFIG, REG_CONFIG, EMU_W, 0xff, CFG_LINES, 10 },
	{ REG_CURRENT, REG_CURRENT, EMU_W, 0xff },
	{ REG_PULL, REG_PULL, EMU_W, 0xf7 },
	{ REG_RESULTS, 0x23, EMU_R },
	{ REG_THERMAL, REG_THERMAL, EMU_W, 0x0f },
	{ REG_SPREAD, REG_SPREAD, EMU_W, 0xdf },
	{ REG_3743_RESET, REG_3743_RESET, EMU_W, 0xff },
	{ }
};

static const struct emu_regs fl3741_first_regs[] = { { 0x00, 0xb3, EMU_RW, 0xff }, { } };
static const struct emu_regs fl3741_second_regs[] = { { 0x00, 0xaa, EMU_RW, 0xff }, { } };

static const struct emu_regs fl3741_function_regs[] = {
	{ REG_CONFIG, REG_CURRENT, EMU_RW, 0xff },
	{ REG_PULL, REG_PULL, EMU_RW, 0x77 },
	{ REG_RESULTS, 0x2f, EMU_R },
	{ REG_3741_RESET, REG_3741_RESET, EMU_W, 0xff },
	{ }
};

static const struct emu_regs fl3741a_function_regs[] = {
	{ REG_FREQUENCY, REG_FREQUENCY, EMU_RW, 0x0f },
	{ .more = fl3741_function_regs }
};

static const struct emu_regs fl3741_interrupt_regs[] = {
	{ EMU_REG_MASK, EMU_REG_MASK, EMU_W, 0x13 },
	{ EMU_REG_STATUS, EMU_REG_STATUS, EMU_R },
	{ }
};

/* By the code in 36h, which is 0 on chips without it. Undefined codes have no entry. */
static const struct {
	u32 hz;
	u8 times_slower;
} fl3741_frequencies[16] = {
	[0x0] = { 29000, 1 }, [0x3] = { 3600, 8 }, [0x7] = { 1800, 16 }, [0xb] = { 900, 32 },
};

static const u8 fl3743_rolloff_celsius[] = { 140, 120, 100, 90 };
static const u8 fl3743_rolloff_percent[] = { 100, 75, 55, 30 };

static unsigned int fl3743_output_at(u8 page, u8 reg)
{
	return reg - 1;
}

/* CS1 to CS30 of every row come first, then CS31 to CS39 of every row. */
static unsigned int fl3741_output_at(u8 page, u8 reg)
{
	unsigned int index = 180 * page + reg;

	if (index < 270)
		return index / 30 * 39 + index % 30;
	return (index - 270) / 9 * 39 + 30 + (index - 270) % 9;
}

static bool fl3743_may_detect(u8 gcc, u8 pull)
{
	return gcc <= 0x40 && ((pull == 0x00 && gcc >= 0x0f) || (pull == 0x30 && gcc >= 0x01));
}

static bool fl3741_may_detect(u8 gcc, u8 pull)
{
	return gcc == 1;
}

static const struct fl3743_variant *fl3743_variant(struct emu_env *env)
{
	return env->variant;
}

static const struct fl3743_matrix *fl3743_matrix(struct emu_env *env)
{
	return fl3743_variant(env)->matrix;
}

static u8 *fl3743_function(struct emu_env *env)
{
	struct fl3743 *chip = env->state;

	return chip->regs;
}

static u8 fl3743_function_page(struct emu_env *env)
{
	return BANKS * fl3743_matrix(env)->bank_pages;
}

static const struct emu_regs *fl3743_page_regs(struct emu_env *env, u8 page)
{
	if (page == fl3743_function_page(env))
		return fl3743_variant(env)->function_regs;
	return fl3743_variant(env)->bank_regs[page % fl3743_matrix(env)->bank_pages];
}

static unsigned int fl3743_output(struct emu_env *env, u8 page, u8 reg)
{
	return fl3743_matrix(env)->output_at(page % fl3743_matrix(env)->bank_pages, reg);
}

/* Where a register that exists is kept. */
static u8 *fl3743_register(struct emu_env *env, u8 page, u8 reg)
{
	struct fl3743 *chip = env->state;

	if (page == fl3743_function_page(env))
		return &chip->regs[reg];
	return &chip->banks[page / fl3743_matrix(env)->bank_pages][fl3743_output(env, page, reg)];
}

static void fl3743_power_up(struct emu_env *env)
{
	struct fl3743 *chip = env->state;

	chip->regs[REG_CONFIG] = fl3743_variant(env)->config_ones;
	chip->regs[REG_PULL] = fl3743_matrix(env)->pull_reset;
	emu_interrupt_power_up(env, &chip->interrupt);
}

/* 1 means no scan: the CS pins are plain sinks, with the first row's registers. */
static unsigned int fl3743_rows(struct emu_env *env)
{
	unsigned int fewer = FIELD_GET(CFG_LINES, fl3743_function(env)[REG_CONFIG]);
	unsigned int rows = fl3743_matrix(env)->rows;

	return fewer < rows ? rows - fewer : rows;
}

static u8 fl3743_detect_mode(struct emu_env *env)
{
	u8 code = FIELD_GET(CFG_DETECT, fl3743_function(env)[REG_CONFIG]);

	return fl3743_matrix(env)->detect_modes[code];
}

static bool fl3743_set_up_to_detect(struct emu_env *env)
{
	struct fl3743 *chip = env->state;

	return env->power != ISSI_EMU_SDB_LOW && chip->regs[REG_CONFIG] & CFG_RUN &&
	       fl3743_detect_mode(env) == chip->detecting &&
	       fl3743_matrix(env)->may_detect(chip->regs[REG_CURRENT], chip->regs[REG_PULL]);
}

static void fl3743_change_detection(struct emu_env *env, u8 before)
{
	struct fl3743 *chip = env->state;
	u32 scan_ns = fl3743_rows(env) * fl3743_matrix(env)->line_ns *
		      fl3741_frequencies[chip->regs[REG_FREQUENCY]].times_slower;
	u8 mode = fl3743_detect_mode(env);

	if (mode == before || mode == DETECT_NOTHING)
		return;

	/* A test starts only from "disabled", and takes two scans. */
	chip->detecting = mode;
	emu_detection_start(env, &chip->detection, 2 * scan_ns,
			    before == DETECT_NOTHING && fl3743_set_up_to_detect(env));
}

static void fl3743_record(struct emu_env *env, const unsigned long *broken, u8 event)
{
	const struct fl3743_matrix *matrix = fl3743_matrix(env);
	unsigned int bytes_in_row = DIV_ROUND_UP(matrix->columns, matrix->results_in_byte);
	struct fl3743 *chip = env->state;

	for (unsigned int output = 0; output < fl3743_rows(env) * matrix->columns; output++) {
		unsigned int row = output / matrix->columns, column = output % matrix->columns;
		unsigned int offset = row * bytes_in_row + column / matrix->results_in_byte;
		u8 bit = BIT(column % matrix->results_in_byte);

		/* A dark LED keeps its old result. */
		if (!chip->banks[PWM][output] || !chip->banks[SCALING][output])
			continue;

		chip->regs[REG_RESULTS + offset] &= ~bit;
		if (test_bit(output, broken)) {
			chip->regs[REG_RESULTS + offset] |= bit;
			emu_interrupt_raise(env, &chip->interrupt, event);
		}
	}
}

static bool fl3743_advance(struct emu_env *env)
{
	struct fl3743 *chip = env->state;

	emu_interrupt_advance(env, &chip->interrupt);
	if (!emu_detection_due(env, &chip->detection, fl3743_set_up_to_detect(env)))
		return false;

	if (chip->detecting == DETECT_OPEN)
		fl3743_record(env, env->open, EMU_EVENT_OPEN);
	else
		fl3743_record(env, env->shorted, EMU_EVENT_SHORT);
	return false;
}

static bool fl3741_intb(struct emu_env *env, u64 *next_ns)
{
	struct fl3743 *chip = env->state;

	if (emu_interrupt_low(env, &chip->interrupt, next_ns))
		return true;
	if (env->power == ISSI_EMU_RUNNING && chip->detection.measuring)
		*next_ns = chip->detection.done_ns - env->run_ns;
	return false;
}

/* What a table of registers cannot say. */
static bool fl3743_value_defined(struct emu_env *env, u8 reg, u8 value)
{
	if (reg == REG_CONFIG)
		return !(~value & fl3743_variant(env)->config_ones);
	if (reg == REG_FREQUENCY)
		return fl3741_frequencies[value].hz;
	return reg != fl3743_matrix(env)->reset_reg || !value || value == RESET_KEY;
}

static int fl3743_write_function(struct emu_env *env, u8 reg, u8 value)
{
	u8 detect_mode = fl3743_detect_mode(env);
	struct fl3743 *chip = env->state;

	if (!fl3743_value_defined(env, reg, value)) {
		emu_violation(env, ISSI_EMU_FORBIDDEN_VALUE, "%02Xh = 0x%02x is not defined", reg,
			      value);
		return EMU_NOTHING;
	}

	chip->regs[reg] = value;
	fl3743_change_detection(env, detect_mode);
	if (reg == fl3743_matrix(env)->reset_reg && value) {
		memset(chip, 0, sizeof(*chip));
		fl3743_power_up(env);
	}
	return EMU_EVERYTHING;
}

/* This and fl3743_read_page() are all that the 3743B has: no ID, and no page register. */
static int fl3743_write_page(struct emu_env *env, u8 reg, u8 value)
{
	struct fl3743 *chip = env->state;
	u8 page = chip->pages.page;
	u8 *stored;

	if (!emu_page_awake(env, page, fl3743_function_page(env)) ||
	    !emu_may_write(env, fl3743_page_regs(env, page), page, reg, value))
		return EMU_NOTHING;
	if (page == fl3743_function_page(env))
		return fl3743_write_function(env, reg, value);

	stored = fl3743_register(env, page, reg);
	if (*stored != value)
		emu_detection_disturb(&chip->detection);
	*stored = value;
	return fl3743_output(env, page, reg);
}

static bool fl3743_is_result(struct emu_env *env, u8 reg)
{
	const struct fl3743_matrix *matrix = fl3743_matrix(env);

	return reg >= REG_RESULTS &&
	       reg < REG_RESULTS + matrix->rows * DIV_ROUND_UP(matrix->columns,
							       matrix->results_in_byte);
}

static u8 fl3743_read_page(struct emu_env *env, u8 reg)
{
	struct fl3743 *chip = env->state;
	u8 page = chip->pages.page;

	if (!emu_page_awake(env, page, fl3743_function_page(env)) ||
	    !emu_may_read(env, fl3743_page_regs(env, page), page, reg))
		return 0;

	if (page == fl3743_function_page(env) && fl3743_is_result(env, reg))
		emu_detection_check_read(env, &chip->detection);
	return *fl3743_register(env, page, reg);
}

static enum emu_spi_command fl3743b_command(struct emu_env *env, u8 byte)
{
	u8 page = FIELD_GET(COMMAND_PAGE, byte);
	struct fl3743 *chip = env->state;

	if (FIELD_GET(COMMAND_ID, byte) != 5 || page > fl3743_function_page(env)) {
		emu_violation(env, ISSI_EMU_SPI_FORMAT, "0x%02x is no command", byte);
		return EMU_SPI_IGNORE;
	}

	chip->pages.page = page;
	return byte & COMMAND_READ ? EMU_SPI_READ : EMU_SPI_WRITE;
}

static int fl3743a_write(struct emu_env *env, u8 reg, u8 value)
{
	struct fl3743 *chip = env->state;

	if (reg == REG_ID)
		emu_violation(env, ISSI_EMU_READ_ONLY, "FCh is read-only");
	else if (!emu_pages_write(env, &chip->pages, fl3743_function_page(env) + 1, reg, value))
		return fl3743_write_page(env, reg, value);
	return EMU_NOTHING;
}

static u8 fl3743a_read(struct emu_env *env, u8 reg)
{
	struct fl3743 *chip = env->state;
	u8 value;

	if (reg == REG_ID)
		return env->address << 1;
	return emu_pages_read(env, &chip->pages, reg, &value) ? value : fl3743_read_page(env, reg);
}

static void fl3741_set_mask(struct fl3743 *chip, u8 mask)
{
	chip->interrupt.auto_clear = mask & MASK_AUTO_CLEAR;
	chip->interrupt.unmasked = mask & (EMU_EVENT_OPEN | EMU_EVENT_SHORT);
}

static int fl3741_write(struct emu_env *env, u8 reg, u8 value)
{
	struct fl3743 *chip = env->state;

	if (reg != EMU_REG_MASK && reg != EMU_REG_STATUS)
		return fl3743a_write(env, reg, value);

	if (emu_may_write(env, fl3741_interrupt_regs, chip->pages.page, reg, value))
		fl3741_set_mask(chip, value);
	return EMU_NOTHING;
}

static u8 fl3741_read(struct emu_env *env, u8 reg)
{
	struct fl3743 *chip = env->state;
	u8 value = 0;

	if (reg != EMU_REG_MASK && reg != EMU_REG_STATUS)
		return fl3743a_read(env, reg);

	if (emu_may_read(env, fl3741_interrupt_regs, chip->pages.page, reg))
		swap(value, chip->interrupt.status);
	return value;
}

static void fl3743_scramble(struct emu_env *env)
{
	struct fl3743 *chip = env->state;

	prandom_bytes_state(&env->random, chip->banks, sizeof(chip->banks));
	do
		emu_scramble_regs(env, fl3743_variant(env)->function_regs, chip->regs);
	while (!fl3743_value_defined(env, REG_FREQUENCY, chip->regs[REG_FREQUENCY]));

	for (u8 reg = REG_RESULTS; fl3743_is_result(env, reg); reg++)
		chip->regs[reg] = emu_random_below(env, 0x40);
	chip->regs[REG_CONFIG] |= CFG_RUN | fl3743_variant(env)->config_ones;
	chip->regs[REG_CURRENT] |= 0x80;
	fl3741_set_mask(chip, emu_random_below(env, 0x20));
	chip->interrupt.status = emu_random_below(env, 4);
	chip->interrupt.low_since = env->now;
	emu_pages_scramble(env, &chip->pages, fl3743_function_page(env) + 1);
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
	const struct fl3743_matrix *matrix = fl3743_matrix(env);
	const u8 *regs = fl3743_function(env);
	u32 percent = 100;
	u64 microvolts;

	if (matrix->rolls_off &&
	    env->celsius >= fl3743_rolloff_celsius[FIELD_GET(THERMAL_POINT, regs[REG_THERMAL])])
		percent = fl3743_rolloff_percent[FIELD_GET(THERMAL_SHARE, regs[REG_THERMAL])];

	/* V / RISET x GCC / 256 x SL / 256; rounded to 1 uA, never to darkness */
	microvolts = 10000ULL * matrix->volts * percent * regs[REG_CURRENT] * scaling >> 16;
	return max_t(u32, div_u64(microvolts, env->rext_ohms), regs[REG_CURRENT] && scaling);
}

static struct emu_drive fl3743_drive(struct emu_env *env, unsigned int output)
{
	const struct fl3743_matrix *matrix = fl3743_matrix(env);
	struct fl3743 *chip = env->state;
	u8 scaling = chip->banks[SCALING][output];
	unsigned int rows = fl3743_rows(env);
	u32 row_ppm = EMU_PPM;

	if (rows > 1)
		row_ppm = div_u64((u64)EMU_PPM * matrix->line_lit_ns, matrix->line_ns * rows);

	return (struct emu_drive){
		.peak_ua = fl3743_peak_ua(env, scaling),
		.full_ppm = row_ppm * 255 / 256,
		.duty = output < rows * matrix->columns ? chip->banks[PWM][output] : 0,
		.duty_max = 255,
		.enabled = scaling,
	};
}

static void fl3743_shared_settings(struct emu_env *env, struct issi_emu_settings *settings)
{
	const struct emu_pull *pulls = fl3743_matrix(env)->pulls;
	const u8 *regs = fl3743_function(env);

	emu_set_pulls(settings, pulls[FIELD_GET(PULL_SW, regs[REG_PULL])],
		      pulls[FIELD_GET(PULL_CS, regs[REG_PULL])]);
	settings->high_logic_levels = regs[REG_CONFIG] & CFG_LOGIC;
	settings->scan_lines = fl3743_rows(env) > 1 ? fl3743_rows(env) : 0;
}

static void fl3741_settings(struct emu_env *env, struct issi_emu_settings *settings)
{
	fl3743_shared_settings(env, settings);
	settings->pwm_frequency_hz = fl3741_frequencies[fl3743_function(env)[REG_FREQUENCY]].hz;
}

static void fl3743_settings(struct emu_env *env, struct issi_emu_settings *settings)
{
	static const u32 spread_period_us[] = { 1980, 1200, 820, 660 };
	static const u32 spread_percent[] = { 5, 15, 24, 34 };
	const u8 *regs = fl3743_function(env);
	u8 spread = regs[REG_SPREAD], thermal = regs[REG_THERMAL];

	fl3743_shared_settings(env, settings);
	settings->phase_delay = regs[REG_PULL] & PULL_PHASE;
	settings->rolloff_celsius = fl3743_rolloff_celsius[FIELD_GET(THERMAL_POINT, thermal)];
	settings->rolloff_percent = fl3743_rolloff_percent[FIELD_GET(THERMAL_SHARE, thermal)];
	settings->spread_period_us = spread_period_us[FIELD_GET(SPREAD_PERIOD, spread)];
	if (spread & SPREAD_ENABLE)
		settings->spread_percent = spread_percent[FIELD_GET(SPREAD_RANGE, spread)];
}

static const struct fl3743_matrix fl3741_39x9 = {
	.columns = 39,
	.rows = 9,
	.bank_pages = 2,
	.output_at = fl3741_output_at,
	.volts = 383,
	.line_lit_ns = 32000,
	.line_ns = 36000,
	.results_in_byte = 8,
	.detect_modes = { DETECT_NOTHING, DETECT_OPEN, DETECT_SHORT, DETECT_OPEN },
	.may_detect = fl3741_may_detect,
	.pulls = { { 0 }, { 500 }, { 1000 }, { 2000 }, { 4000 }, { 8000 }, { 16000 }, { 32000 } },
	.pull_reset = 0x55,
	.reset_reg = REG_3741_RESET,
};

static const struct fl3743_matrix fl3743_18x11 = {
	.columns = 18,
	.rows = 11,
	.bank_pages = 1,
	.output_at = fl3743_output_at,
	.volts = 343,
	.line_lit_ns = 33000,
	.line_ns = 34130,
	.results_in_byte = 6,
	.detect_modes = { DETECT_NOTHING, DETECT_OPEN, DETECT_SHORT, DETECT_NOTHING },
	.may_detect = fl3743_may_detect,
	.pulls = {
		{ 0 }, { 500 }, { 1000 }, { 2000 },
		{ 1000, true }, { 2000, true }, { 4000, true }, { 8000, true },
	},
	.pull_reset = 0x33,
	.reset_reg = REG_3743_RESET,
	.rolls_off = true,
};

static const struct fl3743_variant fl3741 = {
	&fl3741_39x9, { fl3741_first_regs, fl3741_second_regs }, fl3741_function_regs,
};

static const struct fl3743_variant fl3741a = {
	&fl3741_39x9, { fl3741_first_regs, fl3741_second_regs }, fl3741a_function_regs,
};

static const struct fl3743_variant fl3743a = {
	&fl3743_18x11, { fl3743a_bank_regs }, fl3743a_function_regs,
};

static const struct fl3743_variant fl3743b = {
	&fl3743_18x11, { fl3743b_bank_regs }, fl3743b_function_regs, .config_ones = CFG_LOGIC,
};

#define FL3743_SHARED_MODEL \
	.state_size = sizeof(struct fl3743), \
	.default_rext_ohms = 10000, \
	.power_up = fl3743_power_up, \
	.scramble = fl3743_scramble, \
	.advance = fl3743_advance, \
	.shutdown_state = fl3743_shutdown_state, \
	.drive = fl3743_drive

#define FL3741_MODEL \
	FL3743_SHARED_MODEL, \
	.output_count = 39 * 9, \
	.max_bus_hz = 1000000, \
	.first_address = 0x30, \
	.addresses = 0x000f, \
	.write = fl3741_write, \
	.read = fl3741_read, \
	.intb = fl3741_intb, \
	.settings = fl3741_settings

const struct emu_model emu_scaling_family[] = {
	{ .name = "is31fl3741", .variant = &fl3741, FL3741_MODEL },
	{ .name = "is31fl3741a", .variant = &fl3741a, FL3741_MODEL },
	{
		.name = "is31fl3743a",
		.variant = &fl3743a,
		.output_count = 18 * 11,
		.max_bus_hz = 1000000,
		.first_address = 0x20,
		.addresses = 0xffff,
		.write = fl3743a_write,
		.read = fl3743a_read,
		.sync_role = fl3743_sync_role,
		.settings = fl3743_settings,
		FL3743_SHARED_MODEL,
	}, {
		.name = "is31fl3743b",
		.variant = &fl3743b,
		.output_count = 18 * 11,
		.max_bus_hz = 12000000,
		.spi = true,
		.min_cs_high_ns = 167,
		.command = fl3743b_command,
		.write = fl3743_write_page,
		.read = fl3743_read_page,
		.sync_role = fl3743_sync_role,
		.settings = fl3743_settings,
		FL3743_SHARED_MODEL,
	},
	{ }
};

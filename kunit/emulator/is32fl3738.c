// SPDX-License-Identifier: GPL-2.0-only
/* IS32FL3738: 6 x 8 LEDs, each made of four dots of a 12 x 16 matrix; three breath engines. */

#include "model.h"

#define OUTPUTS		48
#define DOTS		0xc0
#define ENGINES		3

enum { PAGE_CONTROL, PAGE_PWM, PAGE_SELECT, PAGE_FUNCTION, PAGES };

#define REG_MASK	0xf0
#define  MASK_AUTO_CLEAR	BIT(3)
#define  MASK_BREATH	BIT(2)
#define REG_STATUS	0xf1
#define  STATUS_BREATH	GENMASK(4, 2)
#define  STATUS_SHORT	BIT(1)	/* these two are the same bits in the mask */
#define  STATUS_OPEN	BIT(0)

#define REG_OPEN	0x18
#define REG_SHORT	0x30
#define RESULT_SPAN	0x16

#define REG_CONFIG	0x00
#define  CFG_SYNC	GENMASK(7, 6)
#define  CFG_DETECT	BIT(2)
#define  CFG_BREATH	BIT(1)
#define  CFG_RUN	BIT(0)
#define REG_CURRENT	0x01
#define REG_ENGINES	0x02	/* four registers each */
#define  TIME_RAMP	GENMASK(7, 5)
#define  TIME_PAUSE	GENMASK(4, 1)
#define  LOOP_END	GENMASK(7, 6)
#define  LOOP_BEGIN	GENMASK(5, 4)
#define  LOOP_HIGH	GENMASK(3, 0)
#define REG_UPDATE	0x0e
#define REG_SW_PULL	0x0f
#define REG_CS_PULL	0x10
#define REG_RESET	0x11

#define TIME_UNIT_MS	210
#define DETECTION_NS	3264000
#define AUTO_CLEAR_NS	(8 * NSEC_PER_MSEC)

/* An engine's latched settings. Positions count from the start of a rise. */
struct fl3738_engine {
	u32 rise_ms, hold_ms, fall_ms, off_ms;
	u32 begin_ms;
	u64 end_ms;		/* 0: never */
	bool finished;
	u8 level;
};

struct fl3738 {
	struct emu_pages pages;
	u8 regs[PAGES][DOTS];
	u8 mask;
	u8 status;
	bool latches_masked_events;
	ktime_t intb_since;
	struct fl3738_engine engines[ENGINES];
	u64 started_ms;
	struct emu_detection detection;
};

static const struct emu_regs fl3738_interrupt_regs[] = {
	{ REG_MASK, REG_MASK, EMU_W, 0x0f },
	{ REG_STATUS, REG_STATUS, EMU_R },
	{ }
};

static const struct emu_regs fl3738_control_regs[] = {
	{ 0, REG_OPEN - 1, EMU_W, 0xff },
	{ REG_OPEN, REG_OPEN + RESULT_SPAN - 1, EMU_R },
	{ REG_SHORT, REG_SHORT + RESULT_SPAN - 1, EMU_R },
	{ }
};

static const struct emu_regs fl3738_pwm_regs[] = { { 0, DOTS - 1, EMU_W, 0xff }, { } };
static const struct emu_regs fl3738_select_regs[] = { { 0, DOTS - 1, EMU_W, 0x03 }, { } };

static const struct emu_regs fl3738_function_regs[] = {
	{ REG_CONFIG, REG_CONFIG, EMU_W, 0xc7 },
	{ REG_CURRENT, REG_CURRENT, EMU_W, 0xff },
	{ 0x02, 0x02, EMU_W, 0xfe, TIME_PAUSE, 8 },
	{ 0x03, 0x03, EMU_W, 0xfe, TIME_PAUSE, 10 },
	{ 0x04, 0x04, EMU_W, 0xff, LOOP_END, 1 },
	{ 0x05, 0x05, EMU_W, 0xff },
	{ 0x06, 0x06, EMU_W, 0xfe, TIME_PAUSE, 8 },
	{ 0x07, 0x07, EMU_W, 0xfe, TIME_PAUSE, 10 },
	{ 0x08, 0x08, EMU_W, 0xff, LOOP_END, 1 },
	{ 0x09, 0x09, EMU_W, 0xff },
	{ 0x0a, 0x0a, EMU_W, 0xfe, TIME_PAUSE, 8 },
	{ 0x0b, 0x0b, EMU_W, 0xfe, TIME_PAUSE, 10 },
	{ 0x0c, 0x0c, EMU_W, 0xff, LOOP_END, 1 },
	{ 0x0d, 0x0d, EMU_W, 0xff },
	{ REG_UPDATE, REG_UPDATE, EMU_W, 0xff, 0xff, 0 },
	{ REG_SW_PULL, REG_CS_PULL, EMU_W, 0x07 },
	{ REG_RESET, REG_RESET, EMU_R },
	{ }
};

static const struct emu_regs *const fl3738_regs[PAGES] = {
	fl3738_control_regs, fl3738_pwm_regs, fl3738_select_regs, fl3738_function_regs,
};

/* The 64-step curve of the family's datasheets; the engines take 128 steps along it. */
static const u8 fl3738_gamma[64] = {
	0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 18, 20, 22,
	24, 26, 29, 32, 35, 38, 41, 44, 47, 50, 53, 57, 61, 65, 69, 73,
	77, 81, 85, 89, 94, 99, 104, 109, 114, 119, 124, 129, 134, 140, 146, 152,
	158, 164, 170, 176, 182, 188, 195, 202, 209, 216, 223, 230, 237, 244, 251, 255,
};

static u8 fl3738_ramp(unsigned int step)
{
	unsigned int index = step * 63 / 127, rest = step * 63 % 127;

	if (!rest)
		return fl3738_gamma[index];
	return fl3738_gamma[index] + (fl3738_gamma[index + 1] - fl3738_gamma[index]) * rest / 127;
}

static u8 fl3738_config(struct fl3738 *chip)
{
	return chip->regs[PAGE_FUNCTION][REG_CONFIG];
}

static void fl3738_latch_engine(struct fl3738_engine *engine, const u8 *regs)
{
	u32 rise = TIME_UNIT_MS << FIELD_GET(TIME_RAMP, regs[0]);
	u32 hold = emu_pause_ms(TIME_UNIT_MS, FIELD_GET(TIME_PAUSE, regs[0]));
	u32 fall = TIME_UNIT_MS << FIELD_GET(TIME_RAMP, regs[1]);
	u32 off = emu_pause_ms(TIME_UNIT_MS, FIELD_GET(TIME_PAUSE, regs[1]));
	u32 begins[] = { 0, rise, rise + hold, rise + hold + fall };
	u32 loops = FIELD_GET(LOOP_HIGH, regs[2]) << 8 | regs[3];
	u8 begin = FIELD_GET(LOOP_BEGIN, regs[2]);

	*engine = (struct fl3738_engine){ rise, hold, fall, off, begins[begin] };
	if (!loops)
		return;

	/* A loop counts at the end of a fall, so one that begins with the pause adds a cycle. */
	engine->end_ms = (u64)(loops + (begin == 3)) * (rise + hold + fall + off) - off;
	if (FIELD_GET(LOOP_END, regs[2]))
		engine->end_ms += off + rise;
}

static void fl3738_restart(struct emu_env *env)
{
	struct fl3738 *chip = env->state;

	chip->started_ms = env->run_ms;
	for (int i = 0; i < ENGINES; i++)
		chip->engines[i].finished = false;
}

static void fl3738_latch(struct emu_env *env)
{
	struct fl3738 *chip = env->state;

	for (int i = 0; i < ENGINES; i++)
		fl3738_latch_engine(&chip->engines[i],
				    &chip->regs[PAGE_FUNCTION][REG_ENGINES + 4 * i]);
	fl3738_restart(env);
}

static void fl3738_power_up(struct emu_env *env)
{
	struct fl3738 *chip = env->state;

	/* Nothing says which it is, so a driver must be right either way. */
	chip->latches_masked_events = emu_random_below(env, 2);
	fl3738_latch(env);
}

static u8 fl3738_unmasked(struct fl3738 *chip)
{
	return (chip->mask & (STATUS_OPEN | STATUS_SHORT)) |
	       (chip->mask & MASK_BREATH ? STATUS_BREATH : 0);
}

static void fl3738_raise(struct emu_env *env, u8 event)
{
	struct fl3738 *chip = env->state;

	if (!(chip->status & fl3738_unmasked(chip)))
		chip->intb_since = env->now;
	chip->status |= chip->latches_masked_events ? event : event & fl3738_unmasked(chip);
}

static u8 fl3738_level_at(const struct fl3738_engine *engine, u64 position_ms)
{
	u32 lit_ms = engine->rise_ms + engine->hold_ms;
	u32 t = emu_rem(position_ms, lit_ms + engine->fall_ms + engine->off_ms);

	if (t < engine->rise_ms)
		return fl3738_ramp(t * 128 / engine->rise_ms);
	if (t < lit_ms)
		return 255;
	t -= lit_ms;
	return t < engine->fall_ms ? fl3738_ramp(127 - t * 128 / engine->fall_ms) : 0;
}

static u64 fl3738_position_ms(struct emu_env *env, const struct fl3738_engine *engine)
{
	struct fl3738 *chip = env->state;

	return engine->begin_ms + env->run_ms - chip->started_ms;
}

static bool fl3738_run_engine(struct emu_env *env, int index)
{
	struct fl3738 *chip = env->state;
	struct fl3738_engine *engine = &chip->engines[index];
	u64 position_ms = fl3738_position_ms(env, engine);
	u8 before = engine->level;

	if (engine->finished)
		return false;

	engine->finished = engine->end_ms && position_ms >= engine->end_ms;
	if (engine->finished) {
		position_ms = engine->end_ms - 1;
		fl3738_raise(env, FIELD_PREP(STATUS_BREATH, 1) << index);
	}
	engine->level = fl3738_level_at(engine, position_ms);
	return engine->level != before;
}

/* The address of one of an LED's four dots, on the PWM and select pages. */
static unsigned int fl3738_dot(unsigned int output, unsigned int quarter)
{
	return output / 8 * 0x20 + output % 8 * 2 + quarter / 2 * 0x10 + quarter % 2;
}

static bool fl3738_dot_on(struct fl3738 *chip, unsigned int dot)
{
	return chip->regs[PAGE_CONTROL][dot / 8] & BIT(dot % 8);
}

static bool fl3738_set_up_to_detect(struct emu_env *env)
{
	struct fl3738 *chip = env->state;

	return env->power != ISSI_EMU_SDB_LOW && chip->regs[PAGE_FUNCTION][REG_CURRENT] == 1 &&
	       !(~fl3738_config(chip) & (CFG_RUN | CFG_DETECT));
}

static void fl3738_record(struct emu_env *env, u8 base, const unsigned long *broken, u8 event)
{
	struct fl3738 *chip = env->state;

	for (unsigned int output = 0; output < OUTPUTS; output++) {
		unsigned int dot = fl3738_dot(output, 1);
		u8 *result = &chip->regs[PAGE_CONTROL][base + dot / 8];

		if (!fl3738_dot_on(chip, dot))
			continue;

		*result &= ~BIT(dot % 8);
		if (test_bit(output, broken)) {
			*result |= BIT(dot % 8);
			fl3738_raise(env, event);
		}
	}
}

static bool fl3738_advance(struct emu_env *env)
{
	struct fl3738 *chip = env->state;
	bool moved = false;

	if (chip->mask & MASK_AUTO_CLEAR && chip->status & fl3738_unmasked(chip) &&
	    env->now >= chip->intb_since + AUTO_CLEAR_NS)
		chip->status = 0;

	if (emu_detection_due(env, &chip->detection, fl3738_set_up_to_detect(env))) {
		fl3738_record(env, REG_OPEN, env->open, STATUS_OPEN);
		fl3738_record(env, REG_SHORT, env->shorted, STATUS_SHORT);
	}

	for (int i = 0; fl3738_config(chip) & CFG_BREATH && i < ENGINES; i++)
		moved |= fl3738_run_engine(env, i);
	return moved;
}

static bool fl3738_intb(struct emu_env *env, u64 *next_ns)
{
	struct fl3738 *chip = env->state;

	if (chip->status & fl3738_unmasked(chip)) {
		if (chip->mask & MASK_AUTO_CLEAR)
			*next_ns = max_t(s64, chip->intb_since + AUTO_CLEAR_NS - env->now, 1);
		return true;
	}

	if (env->power != ISSI_EMU_RUNNING)
		return false;

	if (chip->detection.measuring)
		*next_ns = chip->detection.done_ns - env->run_ns;
	for (int i = 0; fl3738_config(chip) & CFG_BREATH && i < ENGINES; i++) {
		struct fl3738_engine *engine = &chip->engines[i];
		u64 end_ns = (chip->started_ms + engine->end_ms - engine->begin_ms) * NSEC_PER_MSEC;

		if (engine->end_ms && !engine->finished)
			*next_ns = min_not_zero(*next_ns, end_ns - env->run_ns);
	}
	return false;
}

static void fl3738_write_function(struct emu_env *env, u8 reg, u8 rising)
{
	struct fl3738 *chip = env->state;

	if (reg == REG_UPDATE)
		fl3738_latch(env);
	if (reg == REG_CONFIG && rising & CFG_BREATH)
		fl3738_restart(env);
	if (reg == REG_CONFIG && rising & CFG_DETECT)
		emu_detection_start(env, &chip->detection, DETECTION_NS,
				    fl3738_set_up_to_detect(env));
}

static int fl3738_write(struct emu_env *env, u8 reg, u8 value)
{
	struct fl3738 *chip = env->state;
	u8 page = chip->pages.page;
	u8 rising;

	if (emu_pages_write(env, &chip->pages, PAGES, reg, value))
		return EMU_NOTHING;

	if (reg >= REG_MASK) {
		if (emu_may_write(env, fl3738_interrupt_regs, page, reg, value))
			chip->mask = value;
		return EMU_NOTHING;
	}

	if (!emu_may_write(env, fl3738_regs[page], page, reg, value))
		return EMU_NOTHING;

	rising = value & ~chip->regs[page][reg];
	chip->regs[page][reg] = value;
	if (page == PAGE_PWM || page == PAGE_SELECT)
		return reg / 0x20 * 8 + reg % 0x10 / 2;
	if (page == PAGE_FUNCTION)
		fl3738_write_function(env, reg, rising);
	return EMU_EVERYTHING;
}

/* Only the odd bits of every other pair of registers mean anything. */
static u8 fl3738_read_result(struct emu_env *env, u8 reg)
{
	struct fl3738 *chip = env->state;
	u8 defined = reg % 4 < 2 ? 0xaa : 0;

	emu_detection_check_read(env, &chip->detection);
	return (chip->regs[PAGE_CONTROL][reg] & defined) | (emu_random_below(env, 256) & ~defined);
}

static u8 fl3738_read(struct emu_env *env, u8 reg)
{
	struct fl3738 *chip = env->state;
	u8 page = chip->pages.page;
	const struct emu_regs *table = reg >= REG_MASK ? fl3738_interrupt_regs : fl3738_regs[page];
	u8 value = 0;

	if (emu_pages_read(env, &chip->pages, reg, &value) || !emu_may_read(env, table, page, reg))
		return value;

	if (reg == REG_STATUS) {
		swap(value, chip->status);
	} else if (page == PAGE_CONTROL) {
		value = fl3738_read_result(env, reg);
	} else {
		memset(chip, 0, sizeof(*chip));
		fl3738_power_up(env);
	}
	return value;
}

static void fl3738_scramble(struct emu_env *env)
{
	struct fl3738 *chip = env->state;

	prandom_bytes_state(&env->random, chip->regs[PAGE_CONTROL], DOTS);
	for (int page = 0; page < PAGES; page++)
		emu_scramble_regs(env, fl3738_regs[page], chip->regs[page]);
	chip->regs[PAGE_FUNCTION][REG_CONFIG] |= CFG_RUN | CFG_BREATH;
	chip->regs[PAGE_FUNCTION][REG_CURRENT] |= 0x80;
	chip->mask = emu_random_below(env, 0x10);
	chip->status = emu_random_below(env, 0x20);
	chip->intb_since = env->now;
	emu_pages_scramble(env, &chip->pages, PAGES);
	fl3738_latch(env);
}

static enum issi_emu_power fl3738_shutdown_state(struct emu_env *env)
{
	return fl3738_config(env->state) & CFG_RUN ? ISSI_EMU_RUNNING : ISSI_EMU_SOFTWARE_SHUTDOWN;
}

static enum issi_emu_sync fl3738_sync_role(struct emu_env *env)
{
	return emu_sync_from_field(FIELD_GET(CFG_SYNC, fl3738_config(env->state)));
}

static struct emu_drive fl3738_drive(struct emu_env *env, unsigned int output)
{
	struct fl3738 *chip = env->state;
	struct emu_drive drive = {
		/* 2 x 840 V / REXT x GCC / 256 */
		.peak_ua = 2 * 840000000 / 256 * chip->regs[PAGE_FUNCTION][REG_CURRENT] /
			   env->rext_ohms,
		/* 1020 / 512 / 12.75 */
		.full_ppm = 156250,
		.duty_max = 1020,
	};

	for (unsigned int quarter = 0; quarter < 4; quarter++) {
		unsigned int dot = fl3738_dot(output, quarter);
		u8 select = chip->regs[PAGE_SELECT][dot];

		if (!fl3738_dot_on(chip, dot))
			continue;

		drive.enabled = true;
		if (select && fl3738_config(chip) & CFG_BREATH) {
			drive.duty += chip->engines[select - 1].level;
			drive.animated |= !chip->engines[select - 1].finished;
		} else {
			drive.duty += chip->regs[PAGE_PWM][dot];
		}
	}
	return drive;
}

static void fl3738_settings(struct emu_env *env, struct issi_emu_settings *settings)
{
	static const u32 ohms[] = { 0, 500, 1000, 2000, 4000, 8000, 16000, 32000 };
	struct fl3738 *chip = env->state;

	settings->sw_pull_ohms = ohms[chip->regs[PAGE_FUNCTION][REG_SW_PULL]];
	settings->cs_pull_ohms = ohms[chip->regs[PAGE_FUNCTION][REG_CS_PULL]];
}

const struct emu_model emu_is32fl3738 = {
	.name = "is32fl3738",
	.state_size = sizeof(struct fl3738),
	.output_count = OUTPUTS,
	.default_rext_ohms = 20000,
	.max_bus_hz = 1000000,
	.first_address = 0x50,
	.addresses = BIT(0x0) | BIT(0x5) | BIT(0xa) | BIT(0xf),
	.power_up = fl3738_power_up,
	.scramble = fl3738_scramble,
	.write = fl3738_write,
	.read = fl3738_read,
	.advance = fl3738_advance,
	.intb = fl3738_intb,
	.shutdown_state = fl3738_shutdown_state,
	.sync_role = fl3738_sync_role,
	.drive = fl3738_drive,
	.settings = fl3738_settings,
};

// SPDX-License-Identifier: GPL-2.0-only
/*
 * IS32FL3738, IS31FL3733, 3733B and 3736. Their registers describe a matrix of
 * 12 x 16 dots, each with a switch, a PWM byte and a choice of three breath
 * engines. An LED has a cell of it, and uses one dot, or all four on the 3738.
 */

#include "model.h"

#define DOT_COLUMNS	16
#define DOTS		(12 * DOT_COLUMNS)
#define ENGINES		3

enum { PAGE_CONTROL, PAGE_PWM, PAGE_SELECT, PAGE_FUNCTION, PAGES };

#define MASK_AUTO_CLEAR	BIT(3)
#define MASK_BREATH	BIT(2)
#define EVENT_BREATH	GENMASK(4, 2)

#define REG_OPEN	0x18
#define REG_SHORT	0x30

#define REG_CONFIG	0x00
#define  CFG_SYNC	GENMASK(7, 6)
#define  CFG_FREQUENCY	GENMASK(5, 3)
#define  CFG_DETECT	BIT(2)
#define  CFG_BREATH	BIT(1)
#define  CFG_RUN	BIT(0)
#define REG_CURRENT	0x01
#define REG_ENGINES	0x02
#define REG_UPDATE	0x0e
#define REG_SW_PULL	0x0f
#define REG_CS_PULL	0x10
#define REG_RESET	0x11

/* What a code of the PWM frequency means. A test takes two scans, and never under 3264 us. */
struct fl3738_pace {
	u32 pwm_hz;
	u32 breath_unit_ms;
	u32 detection_us;
	bool needs_off_time;
};

/**
 * struct fl3738_variant - a member of the family
 * @cell_width: dots from one LED to the next in its row
 * @cell_height: rows of dots from one row of LEDs to the next
 * @dots: those of its cell that an LED uses
 * @flag_dot: which of them has the LED's open and short bits
 * @volts: peak current x REXT, at a global current of 256
 * @full_ppm: share of the time that an LED conducts at full PWM
 * @leds_sleep_with_sdb: only the function page can be used while SDB is low
 * @control_regs: page 0
 * @function_regs: page 3
 * @paces: by the frequency's code
 * @pulls: by the resistors' code
 */
struct fl3738_variant {
	u8 cell_width;
	u8 cell_height;
	u8 dots;
	u8 flag_dot;
	u32 volts;
	u32 full_ppm;
	bool leds_sleep_with_sdb;
	const struct emu_regs *control_regs;
	const struct emu_regs *function_regs;
	const struct fl3738_pace *paces;
	const struct emu_pull *pulls;
};

struct fl3738_engine {
	struct emu_breath breath;
	bool has_fallen;
	bool finished;
	u8 duty;
};

struct fl3738 {
	struct emu_pages pages;
	u8 regs[PAGES][DOTS];
	u8 latched[ENGINES][EMU_BREATH_REGS];
	struct fl3738_engine engines[ENGINES];
	u64 started_ms;
	struct emu_interrupt interrupt;
	struct emu_detection detection;
};

static const struct emu_regs fl3738_interrupt_regs[] = {
	{ EMU_REG_MASK, EMU_REG_MASK, EMU_W, 0x0f },
	{ EMU_REG_STATUS, EMU_REG_STATUS, EMU_R },
	{ }
};

static const struct emu_regs fl3733_control_regs[] = {
	{ 0, REG_OPEN - 1, EMU_W, 0xff },
	{ REG_OPEN, 0x47, EMU_R },
	{ }
};

static const struct emu_regs fl3736_control_regs[] = {
	{ 0, REG_OPEN - 1, EMU_W, 0x55 },
	{ REG_OPEN, 0x47, EMU_R },
	{ }
};

static const struct emu_regs fl3738_control_regs[] = {
	{ 0, REG_OPEN - 1, EMU_W, 0xff },
	{ REG_OPEN, 0x2d, EMU_R },
	{ REG_SHORT, 0x45, EMU_R },
	{ }
};

static const struct emu_regs fl3738_pwm_regs[] = { { 0, DOTS - 1, EMU_W, 0xff }, { } };
static const struct emu_regs fl3738_select_regs[] = { { 0, DOTS - 1, EMU_W, 0x03 }, { } };

static const struct emu_regs fl3738_shared_regs[] = {
	{ REG_CURRENT, REG_CURRENT, EMU_W, 0xff },
	{ 0x02, 0x02, EMU_W, 0xfe, EMU_BREATH_PAUSE, 8 },
	{ 0x03, 0x03, EMU_W, 0xfe, EMU_BREATH_PAUSE, 10 },
	{ 0x04, 0x04, EMU_W, 0xff, EMU_BREATH_END, 1 },
	{ 0x05, 0x05, EMU_W, 0xff },
	{ 0x06, 0x06, EMU_W, 0xfe, EMU_BREATH_PAUSE, 8 },
	{ 0x07, 0x07, EMU_W, 0xfe, EMU_BREATH_PAUSE, 10 },
	{ 0x08, 0x08, EMU_W, 0xff, EMU_BREATH_END, 1 },
	{ 0x09, 0x09, EMU_W, 0xff },
	{ 0x0a, 0x0a, EMU_W, 0xfe, EMU_BREATH_PAUSE, 8 },
	{ 0x0b, 0x0b, EMU_W, 0xfe, EMU_BREATH_PAUSE, 10 },
	{ 0x0c, 0x0c, EMU_W, 0xff, EMU_BREATH_END, 1 },
	{ 0x0d, 0x0d, EMU_W, 0xff },
	{ REG_UPDATE, REG_UPDATE, EMU_W, 0xff, 0xff, 0 },
	{ REG_SW_PULL, REG_CS_PULL, EMU_W, 0x07 },
	{ REG_RESET, REG_RESET, EMU_R },
	{ }
};

static const struct emu_regs fl3738_function_regs[] = {
	{ REG_CONFIG, REG_CONFIG, EMU_W, 0xc7 },
	{ .more = fl3738_shared_regs }
};

static const struct emu_regs fl3733b_function_regs[] = {
	{ REG_CONFIG, REG_CONFIG, EMU_W, 0xff, CFG_FREQUENCY, 4 },
	{ .more = fl3738_shared_regs }
};

static const struct fl3738_pace fl3738_paces[] = { { 0, 210, 3264 } };

static const struct fl3738_pace fl3733b_paces[] = {
	{ 8400, 210, 3264 },
	{ 4200, 420, 5610 },
	{ 26700, 70, 3264, .needs_off_time = true },
	{ 2100, 840, 11220 },
	{ 1050, 1680, 22440 },
};

static const struct emu_pull fl3738_pulls[] = {
	{ 0 }, { 500 }, { 1000 }, { 2000 }, { 4000 }, { 8000 }, { 16000 }, { 32000 },
};

/* The datasheet's 68k for code 4 on the CS side is taken for a misprint. */
static const struct emu_pull fl3733b_pulls[] = {
	{ 0 }, { 500 }, { 500 }, { 3000, true }, { 4000, true }, { 8000, true }, { 16000, true },
	{ 32000 },
};

static const struct fl3738_variant *fl3738_variant(struct emu_env *env)
{
	return env->variant;
}

static const struct emu_regs *fl3738_page_regs(struct emu_env *env, u8 page)
{
	const struct emu_regs *const tables[PAGES] = {
		fl3738_variant(env)->control_regs, fl3738_pwm_regs, fl3738_select_regs,
		fl3738_variant(env)->function_regs,
	};

	return tables[page];
}

static u8 fl3738_config(struct fl3738 *chip)
{
	return chip->regs[PAGE_FUNCTION][REG_CONFIG];
}

static const struct fl3738_pace *fl3738_pace(struct emu_env *env)
{
	return &fl3738_variant(env)->paces[FIELD_GET(CFG_FREQUENCY, fl3738_config(env->state))];
}

/* The address, on the PWM and select pages, of the dot @nth of an LED. */
static unsigned int fl3738_dot(const struct fl3738_variant *variant, unsigned int output,
			       unsigned int nth)
{
	unsigned int columns = DOT_COLUMNS / variant->cell_width;

	return (output / columns * variant->cell_height + nth / 2) * DOT_COLUMNS +
	       output % columns * variant->cell_width + nth % 2;
}

/* The LED in whose cell @dot lies. */
static unsigned int fl3738_output(const struct fl3738_variant *variant, unsigned int dot)
{
	return dot / DOT_COLUMNS / variant->cell_height * (DOT_COLUMNS / variant->cell_width) +
	       dot % DOT_COLUMNS / variant->cell_width;
}

/* The 3736 has no LED at odd addresses. */
static bool fl3738_is_hole(const struct fl3738_variant *variant, unsigned int dot)
{
	return variant->dots == 1 && dot % variant->cell_width;
}

static bool fl3738_is_flag(const struct fl3738_variant *variant, unsigned int dot)
{
	return dot == fl3738_dot(variant, fl3738_output(variant, dot), variant->flag_dot);
}

static bool fl3738_dot_on(struct fl3738 *chip, unsigned int dot)
{
	return chip->regs[PAGE_CONTROL][dot / 8] & BIT(dot % 8);
}

/* The engine that drives @dot, or NULL if its PWM byte does. */
static struct fl3738_engine *fl3738_engine_of(struct fl3738 *chip, unsigned int dot)
{
	u8 select = chip->regs[PAGE_SELECT][dot];

	return select && fl3738_config(chip) & CFG_BREATH ? &chip->engines[select - 1] : NULL;
}

static void fl3738_restart(struct emu_env *env)
{
	u32 unit_ms = fl3738_pace(env)->breath_unit_ms;
	struct fl3738 *chip = env->state;

	chip->started_ms = env->run_ms;
	for (int i = 0; i < ENGINES; i++)
		chip->engines[i] = (struct fl3738_engine){
			.breath = emu_breath_decode(chip->latched[i], unit_ms),
		};
}

static void fl3738_latch(struct emu_env *env)
{
	struct fl3738 *chip = env->state;

	memcpy(chip->latched, &chip->regs[PAGE_FUNCTION][REG_ENGINES], sizeof(chip->latched));
	fl3738_restart(env);
}

static void fl3738_power_up(struct emu_env *env)
{
	struct fl3738 *chip = env->state;

	emu_interrupt_power_up(env, &chip->interrupt);
	fl3738_restart(env);
}

/* Judged when the off time is due: while an engine is being set up, it may hold anything. */
static void fl3738_check_off_time(struct emu_env *env, struct fl3738_engine *engine)
{
	struct fl3738 *chip = env->state;

	if (engine->breath.off_ms || !fl3738_pace(env)->needs_off_time)
		return;

	for (unsigned int dot = 0; dot < DOTS; dot++) {
		if (fl3738_dot_on(chip, dot) && fl3738_engine_of(chip, dot) == engine) {
			emu_violation(env, ISSI_EMU_FORBIDDEN_VALUE, "T4 = 0 at 26.7 kHz");
			return;
		}
	}
}

static bool fl3738_run_engine(struct emu_env *env, int index)
{
	struct fl3738 *chip = env->state;
	struct fl3738_engine *engine = &chip->engines[index];
	const struct emu_breath *breath = &engine->breath;
	u64 position_ms = breath->begin_ms + env->run_ms - chip->started_ms;
	u8 before = engine->duty;

	if (engine->finished)
		return false;

	if (!engine->has_fallen &&
	    position_ms >= breath->rise_ms + breath->hold_ms + breath->fall_ms) {
		engine->has_fallen = true;
		fl3738_check_off_time(env, engine);
	}

	engine->finished = breath->end_ms && position_ms >= breath->end_ms;
	if (engine->finished) {
		position_ms = breath->end_ms - 1;
		emu_interrupt_raise(env, &chip->interrupt, FIELD_PREP(EVENT_BREATH, 1) << index);
	}
	engine->duty = emu_breath_duty(breath, position_ms) * env->engine_peak_percent / 100;
	return engine->duty != before || engine->finished;
}

static bool fl3738_set_up_to_detect(struct emu_env *env)
{
	struct fl3738 *chip = env->state;

	return env->power != ISSI_EMU_SDB_LOW && chip->regs[PAGE_FUNCTION][REG_CURRENT] == 1 &&
	       !(~fl3738_config(chip) & (CFG_RUN | CFG_DETECT));
}

/* A real 3733 finds nothing at PWM 0, and no datasheet says how much is enough. */
static bool fl3738_fully_lit(struct emu_env *env, unsigned int output)
{
	struct fl3738 *chip = env->state;

	for (unsigned int nth = 0; nth < fl3738_variant(env)->dots; nth++) {
		unsigned int dot = fl3738_dot(fl3738_variant(env), output, nth);

		if (chip->regs[PAGE_PWM][dot] < 255 || fl3738_engine_of(chip, dot))
			return false;
	}
	return true;
}

static void fl3738_record(struct emu_env *env, u8 base, const unsigned long *broken, u8 event)
{
	const struct fl3738_variant *variant = fl3738_variant(env);
	struct fl3738 *chip = env->state;

	for (unsigned int dot = 0; dot < DOTS; dot++) {
		u8 *result = &chip->regs[PAGE_CONTROL][base + dot / 8];
		unsigned int output = fl3738_output(variant, dot);

		/* An LED that is switched off keeps its old result. */
		if (!fl3738_is_flag(variant, dot) || !fl3738_dot_on(chip, dot))
			continue;

		*result &= ~BIT(dot % 8);
		if (test_bit(output, broken) && fl3738_fully_lit(env, output)) {
			*result |= BIT(dot % 8);
			emu_interrupt_raise(env, &chip->interrupt, event);
		}
	}
}

static bool fl3738_advance(struct emu_env *env)
{
	struct fl3738 *chip = env->state;
	bool moved = false;

	emu_interrupt_advance(env, &chip->interrupt);
	if (emu_detection_due(env, &chip->detection, fl3738_set_up_to_detect(env))) {
		fl3738_record(env, REG_OPEN, env->open, EMU_EVENT_OPEN);
		fl3738_record(env, REG_SHORT, env->shorted, EMU_EVENT_SHORT);
	}

	for (int i = 0; fl3738_config(chip) & CFG_BREATH && i < ENGINES; i++)
		moved |= fl3738_run_engine(env, i);
	return moved;
}

static bool fl3738_intb(struct emu_env *env, u64 *next_ns)
{
	struct fl3738 *chip = env->state;

	if (emu_interrupt_low(env, &chip->interrupt, next_ns))
		return true;
	if (env->power != ISSI_EMU_RUNNING)
		return false;

	if (chip->detection.measuring)
		*next_ns = chip->detection.done_ns - env->run_ns;
	for (int i = 0; fl3738_config(chip) & CFG_BREATH && i < ENGINES; i++) {
		const struct emu_breath *breath = &chip->engines[i].breath;
		u64 end_ns = (chip->started_ms + breath->end_ms - breath->begin_ms) * NSEC_PER_MSEC;

		if (breath->end_ms && !chip->engines[i].finished)
			*next_ns = min_not_zero(*next_ns, end_ns - env->run_ns);
	}
	return false;
}

static void fl3738_set_mask(struct fl3738 *chip, u8 mask)
{
	chip->interrupt.auto_clear = mask & MASK_AUTO_CLEAR;
	chip->interrupt.unmasked = (mask & (EMU_EVENT_OPEN | EMU_EVENT_SHORT)) |
				   (mask & MASK_BREATH ? EVENT_BREATH : 0);
}

static void fl3738_write_function(struct emu_env *env, u8 reg, u8 value, u8 changed)
{
	struct fl3738 *chip = env->state;

	if (reg == REG_UPDATE)
		fl3738_latch(env);
	if (reg == REG_CONFIG && changed & ((value & CFG_BREATH) | CFG_FREQUENCY))
		fl3738_restart(env);
	if (reg == REG_CONFIG && changed & value & CFG_DETECT)
		emu_detection_start(env, &chip->detection,
				    fl3738_pace(env)->detection_us * NSEC_PER_USEC,
				    fl3738_set_up_to_detect(env));
}

static bool fl3738_page_awake(struct emu_env *env, u8 page)
{
	return !fl3738_variant(env)->leds_sleep_with_sdb ||
	       emu_page_awake(env, page, PAGE_FUNCTION);
}

static int fl3738_write(struct emu_env *env, u8 reg, u8 value)
{
	struct fl3738 *chip = env->state;
	u8 page = chip->pages.page;
	bool by_dot = page == PAGE_PWM || page == PAGE_SELECT;
	u8 changed;

	if (emu_pages_write(env, &chip->pages, PAGES, reg, value))
		return EMU_NOTHING;

	if (reg >= EMU_REG_MASK) {
		if (emu_may_write(env, fl3738_interrupt_regs, page, reg, value))
			fl3738_set_mask(chip, value);
		return EMU_NOTHING;
	}

	if (!fl3738_page_awake(env, page) ||
	    !emu_may_write(env, fl3738_page_regs(env, page), page, reg, value))
		return EMU_NOTHING;

	/* A burst has to cross the holes, and may leave them as they are. */
	if (by_dot && value && fl3738_is_hole(fl3738_variant(env), reg)) {
		emu_violation(env, ISSI_EMU_RESERVED_REGISTER, "page %u has no LED at %02Xh", page,
			      reg);
		return EMU_NOTHING;
	}

	changed = value ^ chip->regs[page][reg];
	chip->regs[page][reg] = value;
	if (page == PAGE_FUNCTION)
		fl3738_write_function(env, reg, value, changed);
	else if (changed)
		emu_detection_disturb(&chip->detection);
	return by_dot ? fl3738_output(fl3738_variant(env), reg) : EMU_EVERYTHING;
}

/* Bits that are no LED's flag read at random. */
static u8 fl3738_read_result(struct emu_env *env, u8 reg)
{
	struct fl3738 *chip = env->state;
	u8 defined = 0;

	for (unsigned int bit = 0; bit < 8; bit++)
		if (fl3738_is_flag(fl3738_variant(env), (reg * 8 + bit) % DOTS))
			defined |= BIT(bit);

	emu_detection_check_read(env, &chip->detection);
	return (chip->regs[PAGE_CONTROL][reg] & defined) | (emu_random_below(env, 256) & ~defined);
}

static u8 fl3738_read(struct emu_env *env, u8 reg)
{
	struct fl3738 *chip = env->state;
	u8 page = chip->pages.page;
	u8 value = 0;

	if (emu_pages_read(env, &chip->pages, reg, &value))
		return value;

	if (reg >= EMU_REG_MASK) {
		if (emu_may_read(env, fl3738_interrupt_regs, page, reg))
			swap(value, chip->interrupt.status);
		return value;
	}

	if (!fl3738_page_awake(env, page) ||
	    !emu_may_read(env, fl3738_page_regs(env, page), page, reg))
		return 0;
	if (page == PAGE_CONTROL)
		return fl3738_read_result(env, reg);

	/* Only the reset register is left. */
	memset(chip, 0, sizeof(*chip));
	fl3738_power_up(env);
	return 0;
}

static void fl3738_scramble(struct emu_env *env)
{
	struct fl3738 *chip = env->state;

	prandom_bytes_state(&env->random, chip->regs[PAGE_CONTROL], DOTS);
	for (int page = 0; page < PAGES; page++)
		emu_scramble_regs(env, fl3738_page_regs(env, page), chip->regs[page]);
	chip->regs[PAGE_FUNCTION][REG_CONFIG] |= CFG_RUN | CFG_BREATH;
	chip->regs[PAGE_FUNCTION][REG_CURRENT] |= 0x80;
	fl3738_set_mask(chip, emu_random_below(env, 0x10));
	chip->interrupt.status = emu_random_below(env, 0x20);
	chip->interrupt.low_since = env->now;
	emu_pages_scramble(env, &chip->pages, PAGES);
	fl3738_latch(env);

	/* Whatever they hold is the earlier software's fault. */
	for (int i = 0; i < ENGINES; i++)
		chip->engines[i].has_fallen = true;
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
	const struct fl3738_variant *variant = fl3738_variant(env);
	struct fl3738 *chip = env->state;
	struct emu_drive drive = {
		.peak_ua = variant->volts * 1000000 / 256 * chip->regs[PAGE_FUNCTION][REG_CURRENT] /
			   env->rext_ohms,
		.full_ppm = variant->full_ppm,
		.duty_max = 255 * variant->dots,
	};

	for (unsigned int nth = 0; nth < variant->dots; nth++) {
		unsigned int dot = fl3738_dot(variant, output, nth);
		const struct fl3738_engine *engine = fl3738_engine_of(chip, dot);

		if (!fl3738_dot_on(chip, dot))
			continue;

		drive.enabled = true;
		drive.duty += engine ? engine->duty : chip->regs[PAGE_PWM][dot];
		drive.animated |= engine && !engine->finished;
	}
	return drive;
}

static void fl3738_settings(struct emu_env *env, struct issi_emu_settings *settings)
{
	const struct emu_pull *pulls = fl3738_variant(env)->pulls;
	struct fl3738 *chip = env->state;
	const u8 *regs = chip->regs[PAGE_FUNCTION];

	emu_set_pulls(settings, pulls[regs[REG_SW_PULL]], pulls[regs[REG_CS_PULL]]);
	settings->pwm_frequency_hz = fl3738_pace(env)->pwm_hz;
}

/* The duty is 255 / 256 / 12.75. */
#define FL373X_ONE_DOT_AN_LED \
	.cell_height = 1, .dots = 1, .volts = 840, .full_ppm = 78125, .leds_sleep_with_sdb = true

static const struct fl3738_variant fl3733 = {
	FL373X_ONE_DOT_AN_LED,
	.cell_width = 1,
	.control_regs = fl3733_control_regs,
	.function_regs = fl3738_function_regs,
	.paces = fl3738_paces,
	.pulls = fl3738_pulls,
};

static const struct fl3738_variant fl3733b = {
	FL373X_ONE_DOT_AN_LED,
	.cell_width = 1,
	.control_regs = fl3733_control_regs,
	.function_regs = fl3733b_function_regs,
	.paces = fl3733b_paces,
	.pulls = fl3733b_pulls,
};

static const struct fl3738_variant fl3736 = {
	FL373X_ONE_DOT_AN_LED,
	.cell_width = 2,
	.control_regs = fl3736_control_regs,
	.function_regs = fl3738_function_regs,
	.paces = fl3738_paces,
	.pulls = fl3738_pulls,
};

static const struct fl3738_variant fl3738 = {
	.cell_width = 2,
	.cell_height = 2,
	.dots = 4,
	.flag_dot = 1,
	.volts = 2 * 840,
	.full_ppm = 156250,	/* 1020 / 512 / 12.75 */
	.control_regs = fl3738_control_regs,
	.function_regs = fl3738_function_regs,
	.paces = fl3738_paces,
	.pulls = fl3738_pulls,
};

#define FL3738_SHARED_MODEL \
	.state_size = sizeof(struct fl3738), \
	.default_rext_ohms = 20000, \
	.max_bus_hz = 1000000, \
	.first_address = 0x50, \
	.power_up = fl3738_power_up, \
	.scramble = fl3738_scramble, \
	.write = fl3738_write, \
	.read = fl3738_read, \
	.advance = fl3738_advance, \
	.intb = fl3738_intb, \
	.shutdown_state = fl3738_shutdown_state, \
	.sync_role = fl3738_sync_role, \
	.drive = fl3738_drive, \
	.settings = fl3738_settings

const struct emu_model emu_breathing_family[] = {
	{
		.name = "is31fl3733",
		.variant = &fl3733,
		.output_count = 12 * 16,
		.addresses = 0xffff,
		FL3738_SHARED_MODEL,
	}, {
		.name = "is31fl3733b",
		.variant = &fl3733b,
		.output_count = 12 * 16,
		.addresses = 0xffff,
		FL3738_SHARED_MODEL,
	}, {
		.name = "is31fl3736",
		.variant = &fl3736,
		.output_count = 12 * 8,
		.addresses = 0xffff,
		FL3738_SHARED_MODEL,
	}, {
		.name = "is32fl3738",
		.other_name = "is31fl3738",
		.variant = &fl3738,
		.output_count = 6 * 8,
		.addresses = BIT(0x0) | BIT(0x5) | BIT(0xa) | BIT(0xf),
		FL3738_SHARED_MODEL,
	},
	{ }
};

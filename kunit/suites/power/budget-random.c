// SPDX-License-Identifier: GPL-2.0-only
/*
 * Seeded random operations under a budget for the supply. The model's current is judged after
 * each transfer. At rest the light is judged too, against a twin chip with no budget: that one
 * holds every LED still at its peak, and its global_brightness is turned down until it fits.
 */
#include <linux/moduleparam.h>
#include <linux/prandom.h>

#include "../keyboard.h"
#include "../meter.h"
#include "../../fixture/scene.h"

static unsigned int budget_seed = 1;
module_param(budget_seed, uint, 0444);
MODULE_PARM_DESC(budget_seed, "Seed of the random runs under a budget");

static unsigned int budget_spells = 60;
module_param(budget_spells, uint, 0444);
MODULE_PARM_DESC(budget_spells, "Spells of operations a chip in each of those runs");

#define LEDS		4
#define MAX_FRAMES	(CHIP_FRAMES + 2)
/* What a trigger asks for waits while the driver leaves the bus to others. */
#define LONGEST_REST_MS	12

/* A trigger such as heartbeat sets the brightness itself, so each moment counts as it is. */
enum motion { STEADY, BLINKS, BREATHES, BEATS };

static const char * const triggers[] = { "none", "timer", "breath", "heartbeat" };

/**
 * struct board - a chip with an RGB display on half of its outputs, and four LEDs on the rest
 * @screen: the display
 * @backlight: its LED
 * @leds: the others
 * @owner: by output, the index in @leds, or LEDS for the display
 */
struct board {
	struct screen *screen;
	struct fx_folder *backlight;
	struct fx_led *leds[LEDS];
	u8 owner[ISSI_EMU_MAX_OUTPUTS];
};

/**
 * struct still - what counts at one moment
 * @peak: of each LED
 * @frame: on the display
 */
struct still {
	unsigned int peak[LEDS];
	u8 frame[SCREEN_MAX_SIZE];
};

struct run {
	struct kunit *test;
	struct rnd_state random;
	struct board board, twin;
	struct fx_chip *chip;
	struct meter *meter;
	bool faulty;
	unsigned int least_ua, white_ua;
	unsigned int budget_ua;
	unsigned int loosest_ua;	/* the highest budget since the chip was last at rest */
	enum motion motion[LEDS];
	unsigned int peak[LEDS];
	u8 frames[MAX_FRAMES * SCREEN_MAX_SIZE];
	u8 *brightest;			/* of @frames */
	struct issi_emu_light light[ISSI_EMU_MAX_OUTPUTS], twin_light[ISSI_EMU_MAX_OUTPUTS];
};

static unsigned int below(struct run *run, unsigned int limit)
{
	return prandom_u32_state(&run->random) % limit;
}

/* Often full, which engines need, and which is where the budget bites. */
static unsigned int lit_level(struct run *run, unsigned int full)
{
	return below(run, 2) ? full : 1 + below(run, full);
}

static void describe(struct kunit *test, struct board *board, const char *function)
{
	const struct fx_facts *facts = test->param_value;
	struct screen *screen = screen_new(test, facts);
	unsigned int count[LEDS] = {}, size = facts->outputs / (2 * COLORS) * COLORS;
	static u32 sources[LEDS][ISSI_EMU_MAX_OUTPUTS];

	for (unsigned int i = 0; i < facts->outputs; i++) {
		unsigned int output = fx_output(facts, i), owner = LEDS;

		if (i < size) {
			screen->map[screen->size++] = output;
		} else {
			owner = (i - size) * LEDS / (facts->outputs - size);
			sources[owner][count[owner]++] = output;
		}
		board->owner[output] = owner;
	}

	for (unsigned int i = 0; i < LEDS; i++) {
		board->leds[i] = fx_led(screen->chip, sources[i][0]);
		fx_cells(board->leds[i]->node, "led-sources", sources[i], count[i]);
	}
	fx_dts(board->leds[LEDS - 1]->node, "retain-state-suspended;");

	screen_describe(screen, size / COLORS, 1);
	fx_dts(screen->node, "color = <%u>; function = \"%s\";", LED_COLOR_ID_RGB, function);
	if (facts->model & 1)
		fx_dts(screen->chip->node, "led-max-microamp = <%u>;", fx_usual_limit_ua(facts));
	board->screen = screen;
	board->backlight = fx_folder(test, "/sys/class/leds/:%s", function);
}

static unsigned int twin_total_at(struct run *run, unsigned int level)
{
	FX_SET(run->twin.screen->chip, "global_brightness", "%u", level);
	return total_ua(run->twin.screen->chip);
}

static void twin_shows(struct run *run, const struct still *still)
{
	static const char * const files[] = {
		"blank", "gamma_correction", "display/white_balance",
	};
	struct board *twin = &run->twin;

	for (unsigned int i = 0; i < LEDS; i++)
		led_set_brightness(twin->leds[i]->cdev, still->peak[i]);
	FX_SET(twin->backlight, "brightness", "%s", fx_read(run->board.backlight, "brightness"));
	screen_write(twin->screen, still->frame);
	for (unsigned int i = 0; i < ARRAY_SIZE(files); i++)
		FX_SET(twin->screen->chip, files[i], "%s", fx_read(run->chip, files[i]));
}

/* Leaves the twin at the highest level, up to @wish, that fits; or at 1. */
static void twin_dims(struct run *run, unsigned int wish, unsigned int room_ua)
{
	unsigned int fits = 1, too_high = wish;

	if (twin_total_at(run, wish) <= room_ua)
		return;

	while (too_high - fits > 1) {
		unsigned int level = (fits + too_high) / 2;

		if (twin_total_at(run, level) <= room_ua)
			fits = level;
		else
			too_high = level;
	}
	twin_total_at(run, fits);
}

static bool chip_plays(struct run *run)
{
	return fx_read_long(run->chip, "animation/play") &&
	       !strcmp(fx_read(run->chip, "animation/engine"), "chip");
}

static void read_still(struct run *run, struct still *still)
{
	unsigned int size = run->board.screen->size;

	memset(still, 0, sizeof(*still));
	for (unsigned int i = 0; i < LEDS; i++)
		still->peak[i] = run->motion[i] == BEATS ? run->board.leds[i]->cdev->brightness :
							   run->peak[i];
	if (chip_plays(run))
		memcpy(still->frame, run->brightest, size);
	else
		KUNIT_ASSERT_EQ(run->test,
				fx_read_bin(run->chip, "display/frame", still->frame, size), size);
}

/* Returns once the chip shows @still. */
static void come_to_rest(struct run *run, struct still *still)
{
	struct still before;

	do {
		read_still(run, &before);
		fx_sleep_ms(LONGEST_REST_MS);
		fx_settle(run->chip);
		read_still(run, still);
	} while (memcmp(&before, still, sizeof(before)));
}

/* Every output that stands still is as bright as the twin's, or on this side of it. */
static void compare_with_twin(struct run *run, bool display_moves, bool brighter)
{
	issi_emu_snapshot(run->twin.screen->chip->emu, run->twin_light);
	fx_for_each_output(output, run->chip->facts) {
		unsigned int ua = run->light[output].average_ua, owner = run->board.owner[output];
		unsigned int twin_ua = run->twin_light[output].average_ua;

		if (owner == LEDS ? display_moves :
				    run->motion[owner] == BLINKS || run->motion[owner] == BREATHES)
			continue;

		if (brighter ? ua < twin_ua : ua > twin_ua) {
			KUNIT_FAIL(run->test, "output %u has %u uA, but should have at %s %u",
				   output, ua, brighter ? "least" : "most", twin_ua);
			return;
		}
	}
}

static void judge(struct run *run)
{
	unsigned int wish = fx_read_long(run->chip, "global_brightness"), counted_ua;
	unsigned int budget_ua = run->budget_ua, slack = slack_ua(run->chip, budget_ua);
	struct fx_chip *twin = run->twin.screen->chip;
	struct kunit *test = run->test;
	bool display_moves;
	struct still still;

	come_to_rest(run, &still);
	issi_emu_snapshot(run->chip->emu, run->light);
	counted_ua = fx_read_long(run->chip, "total_microamp");
	display_moves = chip_plays(run);

	KUNIT_EXPECT_LE(test, meter_take(run->meter), 2 * run->loosest_ua);
	KUNIT_EXPECT_LE(test, total_ua(run->chip), budget_ua);
	KUNIT_EXPECT_LE(test, total_ua(run->chip), counted_ua + slack);
	KUNIT_EXPECT_LE(test, counted_ua, budget_ua);
	run->loosest_ua = budget_ua;

	twin_shows(run, &still);
	twin_dims(run, wish, budget_ua);
	compare_with_twin(run, display_moves, false);
	KUNIT_EXPECT_LE(test, counted_ua, total_ua(twin) + slack);

	if (total_ua(twin) + slack > budget_ua)
		twin_dims(run, wish, budget_ua - slack);
	compare_with_twin(run, display_moves, true);
	KUNIT_EXPECT_GE(test, counted_ua + slack, total_ua(twin));
}

/* For the writes that pass on an error from the bus */
static void expect_done(struct run *run, ssize_t ret)
{
	KUNIT_EXPECT_TRUE_MSG(run->test, ret >= 0 || run->faulty, "a write returned %zd", ret);
}

static void set_led(struct run *run)
{
	unsigned int i = below(run, LEDS);
	struct fx_led *led = run->board.leds[i];
	unsigned int full = led->cdev->max_brightness;
	enum motion motion = below(run, 2) ? STEADY : below(run, ARRAY_SIZE(triggers));

	run->motion[i] = motion == BREATHES && full == 1 ? BLINKS : motion;
	run->peak[i] = motion == STEADY && below(run, 2) ? 0 : lit_level(run, full);
	FX_SET(led, "trigger", "%s", triggers[run->motion[i]]);
	FX_SET(led, "brightness", "%u", run->peak[i]);
}

/* Any stretch of the display, so that one picture often lights what the last left dark */
static void paint(struct run *run, u8 *frame)
{
	unsigned int size = run->board.screen->size;
	unsigned int first = below(run, size), count = below(run, size - first + 1);

	memset(frame, below(run, 4) ? 0 : lit_level(run, U8_MAX), size);
	if (below(run, 2))
		memset(frame + first, lit_level(run, U8_MAX), count);
	else
		prandom_bytes_state(&run->random, frame + first, count);
}

static void draw(struct run *run)
{
	u8 frame[SCREEN_MAX_SIZE];

	paint(run, frame);
	FX_SET(run->chip, "animation/play", "0");
	expect_done(run, screen_try(run->board.screen, frame));
}

/* Each frame is a part of one of them, which is thus the brightest under any gamma or balance. */
static void play(struct run *run)
{
	unsigned int count = 2 + below(run, MAX_FRAMES - 1), size = run->board.screen->size;

	run->brightest = run->frames + below(run, count) * size;
	paint(run, run->brightest);
	for (u8 *frame = run->frames; frame < run->frames + count * size; frame += size) {
		if (frame == run->brightest)
			continue;
		paint(run, frame);
		for (unsigned int i = 0; i < size; i++)
			frame[i] = min(frame[i], run->brightest[i]);
	}

	screen_upload(run->board.screen, run->frames, count * size);
	screen_start(run->board.screen, 110, 0);
}

static void set_budget(struct run *run)
{
	unsigned int range_ua = (run->white_ua - run->least_ua) >> (1 + below(run, 4));

	run->budget_ua = run->least_ua + below(run, range_ua);
	run->loosest_ua = max(run->loosest_ua, run->budget_ua);
	FX_SET(run->chip, "max_total_microamp", "%u", run->budget_ua);
}

static void set_backlight(struct run *run)
{
	unsigned int brightness = below(run, 8) ? lit_level(run, U8_MAX) : 0;

	FX_SET(run->board.backlight, "brightness", "%u", brightness);
}

static void set_balance(struct run *run)
{
	unsigned int red = lit_level(run, U8_MAX), green = lit_level(run, U8_MAX);

	FX_SET(run->chip, "display/white_balance", "%u %u %u", red, green, lit_level(run, U8_MAX));
}

static void set_controls(struct run *run)
{
	FX_SET(run->chip, "gamma_correction", "%u", below(run, 2));
	FX_SET(run->chip, "global_brightness", "%u", lit_level(run, U8_MAX));
	FX_SET(run->chip, "blank", "%d", !below(run, 8));
}

static void find_faults(struct run *run)
{
	if (run->chip->facts->features & FX_FAULT_SCAN)
		expect_done(run, fx_write(run->chip, "faults/scan", "1"));
}

static void rewrite(struct run *run)
{
	if (below(run, 2)) {
		fx_settle(run->chip);
		issi_emu_power_dip(run->chip->emu);
	}
	expect_done(run, fx_write(run->chip, "resync", "1"));
}

static void sleep_and_wake(struct run *run)
{
	KUNIT_ASSERT_EQ(run->test, fx_suspend(run->test), 0);
	KUNIT_EXPECT_TRUE(run->test, run->faulty || total_ua(run->chip) <= run->budget_ua);
	if (below(run, 2))
		issi_emu_power_dip(run->chip->emu);
	fx_resume(run->test);
}

/* Engines move the light with no transfer, so the meter is read at the end. */
static void wait(struct run *run)
{
	fx_sleep_us(below(run, 150000));
	meter_note(run->chip->emu, run->meter);
}

static void operate(struct run *run)
{
	static void (*const operations[])(struct run *run) = {
		set_led, set_led, set_led, set_led, draw, draw, draw, draw, wait, wait, wait,
		play, set_budget, set_backlight, set_balance, set_controls, find_faults, rewrite,
	};

	if (below(run, 60))
		operations[below(run, ARRAY_SIZE(operations))](run);
	else
		sleep_and_wake(run);
}

static struct run *start_run(struct kunit *test, bool faulty)
{
	struct run *run = kunit_kzalloc(test, sizeof(*run), GFP_KERNEL);
	struct still white;

	KUNIT_ASSERT_NOT_NULL(test, run);
	run->test = test;
	run->faulty = faulty;
	describe(test, &run->board, "kbd_backlight");
	describe(test, &run->twin, "backlight");
	run->chip = run->board.screen->chip;
	prandom_seed_state(&run->random,
			   ((u64)budget_seed * FX_MODELS + run->chip->facts->model) * 2 + faulty);
	fx_up(test);
	issi_emu_bus_set_clock(run->twin.screen->chip->emu, 0);

	memset32(white.peak, U16_MAX, LEDS);
	memset(white.frame, U8_MAX, sizeof(white.frame));
	twin_shows(run, &white);
	run->white_ua = twin_total_at(run, U8_MAX);
	run->least_ua = twin_total_at(run, 1);
	run->least_ua += slack_ua(run->chip, run->least_ua);

	set_budget(run);
	run->meter = meter_on(run->chip);
	return run;
}

static void on_a_sound_bus(struct kunit *test)
{
	struct run *run = start_run(test, false);

	for (unsigned int spell = 1; spell <= budget_spells; spell++) {
		for (unsigned int left = 1 + below(run, 4); left; left--)
			operate(run);
		judge(run);
		FX_STOP_IF_FAILED(test, "in spell %u of seed %u", spell, budget_seed);
	}
}

static void on_a_failing_bus(struct kunit *test)
{
	static const unsigned int per_mille[] = { 20, 100, 400 };
	struct run *run = start_run(test, true);
	unsigned int faults = 0;

	for (unsigned int spell = 1; spell <= budget_spells / 2; spell++) {
		struct issi_emu_fault fault = { .kind = ISSI_EMU_FAULT_ANY };

		fault.per_mille = per_mille[below(run, ARRAY_SIZE(per_mille))];
		fault.seed = below(run, U32_MAX);
		issi_emu_inject(run->chip->emu, &fault);
		for (unsigned int left = 1 + below(run, 16); left; left--)
			operate(run);
		faults += issi_emu_inject(run->chip->emu, NULL);

		fx_sleep_ms(FX_RECOVERY_MS);
		judge(run);
		FX_STOP_IF_FAILED(test, "in spell %u of seed %u", spell, budget_seed);
	}

	KUNIT_EXPECT_GT(test, faults, 0);
}

static struct kunit_case cases[] = {
	FX_SLOW_CASE(on_a_sound_bus),
	FX_SLOW_CASE(on_a_failing_bus),
	{}
};

FX_SUITE("issi-budget-random", cases);

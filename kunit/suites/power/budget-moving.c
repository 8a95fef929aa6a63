// SPDX-License-Identifier: GPL-2.0-only
/* The budget for the supply, under blinks, breaths, animations and sound. */
#include "../families.h"
#include "../keyboard.h"
#include "../meter.h"
#include "../waveform.h"

#define BUDGET_FILE	"max_total_microamp"
#define CYCLE_MS	2600
#define LOOK_MS		50
#define FRAME_MS	110

/* A fifth of white, and room for the 3189's caps lock, which cannot be dimmed */
static unsigned int tight_budget_ua(const struct screen *keys)
{
	const struct fx_facts *facts = keys->chip->facts;

	return keys->size * full_average_ua(facts) / 5 + (facts->model == FX_3189) * 11000;
}

static void up_with_budget(struct screen *keys)
{
	fx_dts(keys->chip->node, "issi,max-total-microamp = <%u>;", tight_budget_ua(keys));
	fx_up(keys->test);
}

/* The keys move, and use the whole budget at their peak. Caps lock does not move with them. */
static void expect_counted_at_the_peak(struct screen *keys)
{
	unsigned int budget_ua = tight_budget_ua(keys), lowest_ua = UINT_MAX, highest_ua = 0;
	unsigned int caps_lock = keys->led->output[0], steady_ua;
	struct fx_chip *chip = keys->chip;
	struct kunit *test = keys->test;
	long counted_ua;

	fx_settle(chip);
	steady_ua = average_ua(chip, caps_lock);
	counted_ua = fx_read_long(chip, "total_microamp");
	for (unsigned int ms = 0; ms < CYCLE_MS; ms += LOOK_MS) {
		fx_sleep_ms(LOOK_MS);
		fx_settle(chip);
		lowest_ua = min(lowest_ua, total_ua(chip));
		highest_ua = max(highest_ua, total_ua(chip));
		KUNIT_ASSERT_EQ(test, average_ua(chip, caps_lock), steady_ua);
		KUNIT_ASSERT_EQ(test, fx_read_long(chip, "total_microamp"), counted_ua);
	}

	KUNIT_EXPECT_LE(test, highest_ua, budget_ua);
	KUNIT_EXPECT_GE(test, highest_ua, budget_ua / 100 * 95);
	KUNIT_EXPECT_LT(test, lowest_ua, budget_ua / 2);
	EXPECT_ABOUT(chip, counted_ua, highest_ua);
}

/* The 3731 and 3732 play the first of these themselves. */
static void a_blink_counts_at_its_peak(struct kunit *test)
{
	struct screen *keys = keyboard_new(test, test->param_value);
	struct fx_led *led = keyboard_as_led(keys);

	up_with_budget(keys);
	FX_SET(led, "trigger", "timer");
	expect_counted_at_the_peak(keys);
	FX_SET(led, "delay_off", "200");
	expect_counted_at_the_peak(keys);
}

static void a_blink_of_the_backlight_counts_at_its_peak(struct kunit *test)
{
	struct screen *keys = keyboard_as_display(test, test->param_value);

	up_with_budget(keys);
	screen_write(keys, all_at(U8_MAX));
	FX_SET(backlight_of(keys), "trigger", "timer");
	expect_counted_at_the_peak(keys);
}

/* A chip with an engine can play the first of these. */
static void a_breath_counts_at_its_peak(struct kunit *test)
{
	struct screen *keys = keyboard_new(test, test->param_value);
	struct fx_led *led = keyboard_as_led(keys);
	const struct fx_facts *facts = keys->chip->facts;
	struct breather breather;

	up_with_budget(keys);
	breather = breathe(led, plain_breath(facts));
	expect_counted_at_the_peak(keys);
	EXPECT_ENGINE(breather, facts->features & FX_SHARED_ENGINES ? "chip" : "kernel");

	FX_SET(led, "brightness", "%u", facts->max_brightness * 3 / 4);
	expect_counted_at_the_peak(keys);
}

static void a_breath_that_has_ended_dark_counts_no_more(struct kunit *test)
{
	struct screen *keys = keyboard_new(test, test->param_value);
	struct breath breath = plain_breath(keys->chip->facts);
	struct fx_led *led = keyboard_as_led(keys);
	unsigned int alone_ua;

	up_with_budget(keys);
	alone_ua = total_ua(keys->chip);
	breath.loops = 1;
	breathe(led, breath);
	fx_sleep_ms(2 * length_ms(&breath));

	FX_EXPECT_READS(led, "state", "finished");
	KUNIT_EXPECT_EQ(test, total_ua(keys->chip), alone_ua);
	EXPECT_ABOUT(keys->chip, fx_read_long(keys->chip, "total_microamp"), alone_ua);
}

/* Its engine always peaks at full duty. */
static void the_3189_gives_up_a_breath_that_must_be_dimmed(struct kunit *test)
{
	const unsigned int budget_ua = 20000;
	struct screen *screen = screen_row(test, &fx_facts[FX_3189], 3);
	struct fx_chip *chip = screen->chip;
	struct fx_led *led = fx_led(chip, 9);
	struct breather breather;
	struct meter *meter;

	fx_dts(chip->node, "issi,max-total-microamp = <%u>;", budget_ua);
	fx_up(test);
	meter = meter_on(chip);
	breather = breathe(led, plain_breath(chip->facts));
	EXPECT_ENGINE(breather, "chip");

	screen_write(screen, all_at(U8_MAX));
	EXPECT_ENGINE(breather, "kernel");
	meter_take(meter);
	fx_sleep_ms(CYCLE_MS);
	KUNIT_EXPECT_LE(test, meter_take(meter), budget_ua);

	screen_write(screen, all_at(0));
	EXPECT_ENGINE(breather, "chip");
}

/* One pixel, then each half of the keys in turn. No frame has both halves. */
static void load_halves(struct screen *keys, unsigned int count)
{
	u8 *frames = kunit_kcalloc(keys->test, count, keys->size, GFP_KERNEL);
	unsigned int half = keys->size / 2;

	KUNIT_ASSERT_NOT_NULL(keys->test, frames);
	frames[0] = U8_MAX;
	for (unsigned int i = 1; i < count; i++)
		memset(frames + i * keys->size + i % 2 * half, U8_MAX, half);
	screen_upload(keys, frames, count * keys->size);
}

static void the_chips_animation_counts_at_its_brightest_frame(struct kunit *test)
{
	struct screen *keys = keyboard_as_display(test, test->param_value);

	up_with_budget(keys);
	load_halves(keys, 3);
	screen_start(keys, FRAME_MS, 0);
	FX_EXPECT_READS(keys->chip, "animation/engine", "chip");
	expect_counted_at_the_peak(keys);
}

static void the_picture_before_it_counts_no_more(struct kunit *test)
{
	struct screen *keys = keyboard_as_display(test, test->param_value);

	fx_up(test);
	screen_write(keys, all_at(U8_MAX));
	load_halves(keys, 3);
	screen_start(keys, FRAME_MS, 0);
	fx_sleep_ms(FRAME_MS + FRAME_MS / 2);
	EXPECT_ABOUT(keys->chip, fx_read_long(keys->chip, "total_microamp"), total_ua(keys->chip));
}

static void the_kernels_frames_count_one_by_one(struct kunit *test)
{
	struct screen *keys = keyboard_as_display(test, test->param_value);
	unsigned int budget_ua = tight_budget_ua(keys);
	struct fx_chip *chip = keys->chip;
	struct meter *meter;

	up_with_budget(keys);
	meter = meter_on(chip);
	load_halves(keys, CHIP_FRAMES + 1);
	screen_start(keys, FRAME_MS, 0);
	FX_EXPECT_READS(chip, "animation/engine", "kernel");

	for (unsigned int frame = 1; frame <= CHIP_FRAMES; frame++) {
		fx_sleep_until(keys->start, frame * FRAME_MS + FRAME_MS / 2);
		KUNIT_EXPECT_LE(test, total_ua(chip), budget_ua);
		KUNIT_EXPECT_GE(test, total_ua(chip), budget_ua / 100 * 95);
	}

	fx_sleep_ms(FRAME_MS);
	FX_EXPECT_DUTY(chip, keys->map[0], chip->facts->duty_max);
	KUNIT_EXPECT_EQ(test, fx_peak_ua(chip, keys->map[0]), chip->facts->full_ua);
	KUNIT_EXPECT_LE(test, meter_take(meter), 2 * budget_ua);
}

/* The chip still shows a bright frame, fading out, when the driver has sent a dark one. */
static void a_frame_counts_until_it_has_faded(struct kunit *test)
{
	struct screen *keys = keyboard_as_display(test, test->param_value);
	unsigned int highest_ua = 0;

	up_with_budget(keys);
	FX_SET(keys->chip, "animation/fade_out_ms", "104");
	for (unsigned int count = CHIP_FRAMES; count <= CHIP_FRAMES + 1; count++) {
		load_halves(keys, count);
		screen_start(keys, FRAME_MS, 0);
		for (unsigned int ms = 0; ms < CYCLE_MS; ms += 10) {
			fx_settle(keys->chip);
			highest_ua = max(highest_ua, total_ua(keys->chip));
			fx_sleep_ms(10);
		}
	}

	KUNIT_EXPECT_LE(test, highest_ua, tight_budget_ua(keys));
	KUNIT_EXPECT_GE(test, highest_ua, tight_budget_ua(keys) / 100 * 95);
}

/* On these chips sound only dims, or chooses a frame. */
static void sound_stays_within_the_budget(struct kunit *test)
{
	struct screen *keys = keyboard_as_display(test, test->param_value);
	static const char * const modes[] = { "intensity", "frames" };
	struct fx_chip *chip = keys->chip;

	up_with_budget(keys);
	screen_write(keys, all_at(U8_MAX));
	load_halves(keys, CHIP_FRAMES);
	FX_SET(chip, "audio/gain_db", "21");
	for (unsigned int i = 0; i < ARRAY_SIZE(modes); i++) {
		issi_emu_set_audio(chip->emu, 0);
		FX_SET(chip, "audio/mode", "%s", modes[i]);
		issi_emu_set_audio(chip->emu, ISSI_EMU_AUDIO_FULL_MV);
		fx_sleep_ms(LOOK_MS);
		KUNIT_EXPECT_LE(test, total_ua(chip), tight_budget_ua(keys));
		KUNIT_EXPECT_GE(test, total_ua(chip), tight_budget_ua(keys) / 100 * 95);
	}
}

static const struct sound_mode {
	enum fx_model model;
	const char *file, *loud, *quiet;
} sound_modes[] = {
	{ FX_3730, "audio/mode", "intensity", "off" },
	{ FX_3189, "effect/mode", "audio", "constant" },
	{ FX_3189, "effect/mode", "scan-audio", "constant" },
	{ FX_3189, "effect/group1_mode", "pwm-audio", "pwm" },
	{ FX_3189, "effect/group2_mode", "pwm-audio", "pwm" },
};

static void describe_sound_mode(const struct sound_mode *mode, char *desc)
{
	snprintf(desc, KUNIT_PARAM_DESC_SIZE, "%s, %s", mode->file, mode->loud);
}

KUNIT_ARRAY_PARAM(sound_modes, sound_modes, describe_sound_mode);

static void sound_that_sets_the_current_excludes_a_budget(struct kunit *test)
{
	const struct sound_mode *mode = test->param_value;
	struct screen *keys = keyboard_as_display(test, &fx_facts[mode->model]);
	struct fx_chip *chip = keys->chip;

	fx_up(test);
	FX_SET(chip, mode->file, "%s", mode->loud);
	KUNIT_EXPECT_EQ(test, fx_write(chip, BUDGET_FILE, "%u", tight_budget_ua(keys)), -EBUSY);
	FX_EXPECT_READS(chip, BUDGET_FILE, "0");
	FX_SET(chip, BUDGET_FILE, "0");

	FX_SET(chip, mode->file, "%s", mode->quiet);
	FX_SET(chip, BUDGET_FILE, "%u", tight_budget_ua(keys));
	KUNIT_EXPECT_EQ(test, fx_write(chip, mode->file, "%s", mode->loud), -EPERM);
	FX_EXPECT_READS(chip, mode->file, mode->quiet);

	FX_SET(chip, BUDGET_FILE, "0");
	FX_SET(chip, mode->file, "%s", mode->loud);
}

/* In that mode a group's three outputs are on or off, at 11 mA, as caps lock is. */
static void a_3189_group_in_the_effect_counts_in_full(struct kunit *test)
{
	struct screen *keys = keyboard_as_display(test, &fx_facts[FX_3189]);
	const unsigned int on_off_ua = 4 * 11000, budget_ua = on_off_ua + 10000;
	struct fx_chip *chip = keys->chip;
	struct meter *meter;

	fx_up(test);
	FX_SET(chip, BUDGET_FILE, "%u", on_off_ua);
	KUNIT_EXPECT_EQ(test, fx_write(chip, "effect/group1_mode", "effect"), -EPERM);

	FX_SET(chip, BUDGET_FILE, "%u", budget_ua);
	meter = meter_on(chip);
	screen_write(keys, all_at(100));
	FX_SET(chip, "effect/group1_mode", "effect");
	KUNIT_EXPECT_LE(test, total_ua(chip), budget_ua);
	KUNIT_EXPECT_GE(test, total_ua(chip), budget_ua / 100 * 95);
	EXPECT_ABOUT(chip, fx_read_long(chip, "total_microamp"), total_ua(chip));
	KUNIT_EXPECT_EQ(test, fx_write(chip, BUDGET_FILE, "%u", on_off_ua), -EINVAL);

	FX_SET(chip, "effect/group1_mode", "pwm");
	KUNIT_EXPECT_LE(test, total_ua(chip), budget_ua);
	KUNIT_EXPECT_LE(test, meter_take(meter), 2 * budget_ua);
}

static struct kunit_case cases[] = {
	FX_EVERY_CHIP(a_blink_counts_at_its_peak),
	FX_SLOW_CASE(a_blink_of_the_backlight_counts_at_its_peak),
	KUNIT_CASE_PARAM(a_breath_counts_at_its_peak, fx_slow_dimmable_chips),
	KUNIT_CASE_PARAM(a_breath_that_has_ended_dark_counts_no_more, fx_slow_dimmable_chips),
	KUNIT_CASE(the_3189_gives_up_a_breath_that_must_be_dimmed),
	KUNIT_CASE_PARAM(the_chips_animation_counts_at_its_brightest_frame, fx_player_chips),
	KUNIT_CASE_PARAM(the_picture_before_it_counts_no_more, fx_player_chips),
	FX_EVERY_CHIP(the_kernels_frames_count_one_by_one),
	KUNIT_CASE_PARAM(a_frame_counts_until_it_has_faded, fx_player_chips),
	KUNIT_CASE_PARAM(sound_stays_within_the_budget, fx_player_chips),
	KUNIT_CASE_PARAM(sound_that_sets_the_current_excludes_a_budget, sound_modes_gen_params),
	KUNIT_CASE(a_3189_group_in_the_effect_counts_in_full),
	{}
};

FX_SUITE("issi-budget-moving", cases);

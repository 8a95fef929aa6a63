// SPDX-License-Identifier: GPL-2.0-only
/* global_brightness dims whatever shows, on chips with no current register for it too. */
#include "../families.h"
#include "../players.h"
#include "../waveform.h"

#define FIFTH		51
#define CYCLE_MS	2600
#define LOOK_MS		50

struct swing {
	unsigned int lowest_ua;
	unsigned int highest_ua;
};

/* Has an LED on the first output and a pixel on the second. */
static struct fx_led *led_beside_pixel(struct kunit *test, const struct fx_facts *facts)
{
	struct fx_led *led = fx_led(fx_chip(test, facts), facts->first);

	fx_dts(fx_display(led->chip, 1, 1), "led-sources = <%u>;", facts->first + 1);
	fx_up(test);
	return led;
}

static struct swing swing_of(struct fx_chip *chip, unsigned int output)
{
	struct swing swing = { .lowest_ua = UINT_MAX };

	for (unsigned int ms = 0; ms < CYCLE_MS; ms += LOOK_MS) {
		unsigned int average_ua;

		fx_sleep_ms(LOOK_MS);
		average_ua = issi_emu_light(chip->emu, output).average_ua;
		swing.lowest_ua = min(swing.lowest_ua, average_ua);
		swing.highest_ua = max(swing.highest_ua, average_ua);
	}

	return swing;
}

static void expect_swing(struct fx_chip *chip, unsigned int output, struct swing full,
			 unsigned int level)
{
	struct swing swing = swing_of(chip, output);
	int error_ua = swing.highest_ua - full.highest_ua * level / U8_MAX;

	KUNIT_EXPECT_LE_MSG(chip->test, abs(error_ua), full.highest_ua / 100,
			    "%u of %u uA at %u", swing.highest_ua, full.highest_ua, level);
	KUNIT_EXPECT_EQ_MSG(chip->test, !swing.lowest_ua, !level || !full.lowest_ua,
			    "at %u", level);
}

/* What is showing on @output goes on, a fifth as bright, then dark, then as before. */
static void expect_dimming(struct fx_chip *chip, unsigned int output)
{
	static const unsigned int levels[] = { FIFTH, 0, U8_MAX };
	struct swing full = swing_of(chip, output);

	KUNIT_ASSERT_GT(chip->test, full.highest_ua, 0);
	for (unsigned int i = 0; i < ARRAY_SIZE(levels); i++) {
		FX_SET(chip, "global_brightness", "%u", levels[i]);
		expect_swing(chip, output, full, levels[i]);
	}
}

static void dims_leds_and_pictures(struct kunit *test)
{
	struct fx_led *led = led_beside_pixel(test, test->param_value);
	struct fx_chip *chip = led->chip;

	FX_EXPECT_READS(chip, "global_brightness", "255");
	FX_SET(led, "trigger", "default-on");
	FX_SET(chip, "display/frame", "\xff");
	expect_dimming(chip, led->output[0]);
	expect_dimming(chip, led->output[0] + 1);

	FX_SET(chip, "global_brightness", "1");
	KUNIT_EXPECT_EQ(test, issi_emu_lit_count(chip->emu), 2);
	KUNIT_EXPECT_EQ(test, fx_read_long(led, "brightness"), chip->facts->max_brightness);
	FX_EXPECT_READS(chip, "display/frame", "\xff");
}

static void dims_a_blink(struct kunit *test)
{
	struct fx_led *led = led_beside_pixel(test, test->param_value);

	FX_SET(led, "trigger", "timer");
	expect_dimming(led->chip, led->output[0]);

	FX_SET(led->chip, "global_brightness", "%u", FIFTH);
	KUNIT_EXPECT_EQ(test, chip_drives(led), !!(led->chip->facts->features & FX_PLAYER));
}

static void dims_a_breath(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct fx_led *led = led_beside_pixel(test, facts);
	struct breather breather = breathe(led, plain_breath(facts));

	expect_dimming(led->chip, led->output[0]);
	EXPECT_ENGINE(breather, best_engine(facts));
}

static void dims_a_hw_pattern(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	unsigned int ms = unit_ms(facts), max = facts->max_brightness;
	struct fx_led *led = led_beside_pixel(test, facts);
	struct swing full;

	FX_SET(led, "trigger", "pattern");
	FX_SET(led, "hw_pattern", "0 %u %u %u %u %u 0 %u", ms, max, ms, max, ms, ms);
	full = swing_of(led->chip, led->output[0]);
	expect_dimming(led->chip, led->output[0]);

	/* One that begins on a dim chip is taken too. */
	FX_SET(led->chip, "global_brightness", "%u", FIFTH);
	FX_SET(led, "hw_pattern", "0 %u %u %u %u %u 0 %u", ms, max, 2 * ms, max, ms, ms);
	expect_swing(led->chip, led->output[0], full, FIFTH);
}

/* Its engine always peaks at full duty. */
static void the_3189_hands_a_dim_breath_to_the_kernel(struct kunit *test)
{
	struct fx_led *led = lone_led(test, &fx_facts[FX_3189]);
	struct breather breather = breathe(led, plain_breath(led->chip->facts));

	follow(&breather, 1, 300);
	FX_SET(led->chip, "global_brightness", "254");
	EXPECT_ENGINE(breather, "kernel");
	FX_SET(led->chip, "global_brightness", "%u", FIFTH);
	breather.peak[0] = FIFTH;
	follow_period(&breather, 1);
}

static void dims_an_animation(struct kunit *test)
{
	static const u8 frames[] = { U8_MAX, 0, U8_MAX };
	struct fx_chip *chip = led_beside_pixel(test, test->param_value)->chip;

	KUNIT_ASSERT_EQ(test, fx_write_bin(chip, "animation/frames", frames, sizeof(frames)),
			sizeof(frames));
	FX_SET(chip, "animation/delay_ms", "%u", DELAY_MS);
	FX_SET(chip, "animation/play", "1");
	expect_dimming(chip, chip->facts->first + 1);
}

static void animation_keeps_its_place_and_engine(struct kunit *test)
{
	const struct player *player = test->param_value;
	struct screen *screen = player_playing(test, 0);

	nth_frame(screen, 1);
	FX_SET(screen->chip, "global_brightness", "%u", FIFTH);
	FX_EXPECT_READS(screen->chip, "animation/engine", player->engine);
	nth_frame(screen, 2);
	FX_SET(screen->chip, "global_brightness", "255");
	for (unsigned int step = 3; step < 3 + player->frames; step++)
		KUNIT_EXPECT_EQ(test, nth_frame(screen, step), step % player->frames);
}

static void dims_frames_that_follow_the_sound(struct kunit *test)
{
	struct fx_chip *chip = led_beside_pixel(test, test->param_value)->chip;

	FX_SET(chip, "animation/frames", "1234567\xff");
	FX_SET(chip, "audio/mode", "frames");
	issi_emu_set_audio(chip->emu, ISSI_EMU_AUDIO_FULL_MV);
	expect_dimming(chip, 1);
}

static void outlasts_suspend_and_resync(struct kunit *test)
{
	struct fx_led *led = led_beside_pixel(test, test->param_value);
	struct fx_chip *chip = led->chip;
	struct swing full;

	FX_SET(led, "trigger", "default-on");
	full = swing_of(chip, led->output[0]);
	FX_SET(chip, "global_brightness", "%u", FIFTH);

	KUNIT_ASSERT_EQ(test, fx_suspend(test), 0);
	issi_emu_power_dip(chip->emu);
	fx_resume(test);
	expect_swing(chip, led->output[0], full, FIFTH);

	issi_emu_power_dip(chip->emu);
	FX_SET(chip, "resync", "1");
	expect_swing(chip, led->output[0], full, FIFTH);
}

static void expect_scaled_duties(struct screen *screen, const u8 *picture)
{
	struct fx_chip *chip = screen->chip;
	unsigned int full[SCREEN_MAX_SIZE], peak_ua;

	FX_SET(chip, "global_brightness", "255");
	screen_write(screen, picture);
	for (unsigned int i = 0; i < screen->size; i++)
		full[i] = fx_duty(chip, screen->map[i]);
	peak_ua = fx_highest_peak_ua(chip);

	for (unsigned int level = 1; level <= U8_MAX; level++) {
		FX_SET(chip, "global_brightness", "%u", level);
		for (unsigned int i = 0; i < screen->size; i++)
			FX_EXPECT_DUTY(chip, screen->map[i],
				       DIV_ROUND_CLOSEST(full[i] * level, U8_MAX) ?: !!full[i]);
		KUNIT_EXPECT_EQ(screen->test, fx_peak_ua(chip, screen->map[1]), peak_ua);
		FX_STOP_IF_FAILED(screen->test, "at %u", level);
	}
}

/* On the 3730 every lit pixel has the same duty, of 128 steps. */
static void without_a_current_register_duties_scale_after_gamma(struct kunit *test)
{
	static const u8 picture[] = { 0, 1, 3, 100, 201, 255 };
	struct screen *screen = screen_row(test, test->param_value, sizeof(picture));

	fx_up(test);
	expect_scaled_duties(screen, picture);
	FX_SET(screen->chip, "gamma_correction", "1");
	expect_scaled_duties(screen, picture);
}

static void on_off_outputs_of_the_3189_stay_lit(struct kunit *test)
{
	struct fx_led *led = fx_led(fx_chip(test, &fx_facts[FX_3189]), 3);

	fx_dts(led->node, "default-state = \"on\";");
	fx_up(test);
	FX_SET(led->chip, "global_brightness", "1");
	FX_EXPECT_DUTY(led->chip, 3, 1);
	FX_SET(led->chip, "global_brightness", "0");
	FX_EXPECT_DARK(led->chip);
}

FX_THESE_CHIPS(duty_scaling, ON(3209) | ON(3189) | ON(3731) | ON(3730))

static struct kunit_case cases[] = {
	FX_EVERY_CHIP(dims_leds_and_pictures),
	FX_EVERY_CHIP(dims_a_blink),
	KUNIT_CASE_PARAM(dims_a_breath, fx_dimmable_chips),
	KUNIT_CASE_PARAM(dims_a_hw_pattern, fx_breath_chips),
	KUNIT_CASE(the_3189_hands_a_dim_breath_to_the_kernel),
	FX_EVERY_CHIP(dims_an_animation),
	KUNIT_CASE_PARAM(animation_keeps_its_place_and_engine, fading_players),
	KUNIT_CASE_PARAM(dims_frames_that_follow_the_sound, fx_player_chips),
	FX_EVERY_CHIP(outlasts_suspend_and_resync),
	KUNIT_CASE_PARAM(without_a_current_register_duties_scale_after_gamma, duty_scaling_chips),
	KUNIT_CASE(on_off_outputs_of_the_3189_stay_lit),
	{}
};

FX_SUITE("issi-dimming", cases);

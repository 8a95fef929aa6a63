// SPDX-License-Identifier: GPL-2.0-only
/* What acts on a whole chip's light: blank, global_brightness and gamma_correction. */
#include <linux/module.h>

#include "../players.h"
#include "../waveform.h"

static void blank_keeps_all_state(struct kunit *test)
{
	struct screen *screen = screen_beside_led(test, test->param_value);
	struct fx_chip *chip = screen->chip;

	fx_up(test);
	FX_EXPECT_READS(chip, "blank", "0");
	screen_set_led(screen, 80);
	screen_draw(screen, test_frame(screen, 0));

	/* The longer wait lets the chip go idle. */
	for (unsigned int ms = 10; ms <= 10000; ms *= 1000) {
		FX_SET(chip, "blank", "1");
		FX_EXPECT_DARK(chip);
		KUNIT_EXPECT_EQ(test, fx_read_long(screen->led, "brightness"),
				min(80U, chip->facts->max_brightness));
		KUNIT_EXPECT_TRUE(test, screen_reads(screen, test_frame(screen, 0)));
		fx_sleep_ms(ms);
		FX_SET(chip, "blank", "0");
		KUNIT_EXPECT_EQ(test, screen_frame(screen), 0);
	}
}

static void changes_wait_behind_blank(struct kunit *test)
{
	struct screen *screen = screen_beside_led(test, test->param_value);
	struct fx_chip *chip = screen->chip;

	fx_up(test);
	screen_draw(screen, test_frame(screen, 0));
	FX_SET(chip, "blank", "1");
	issi_emu_reset_history(chip->emu);

	screen_set_led(screen, 7);
	screen_write(screen, test_frame(screen, 1));
	FX_SET(chip, "resync", "1");
	fx_sleep_ms(6000);
	screen_write(screen, test_frame(screen, 2));
	KUNIT_EXPECT_EQ(test, fx_first_ever_lit(chip), -1);

	FX_SET(chip, "blank", "0");
	KUNIT_EXPECT_EQ(test, screen_frame(screen), 2);
}

static void blank_covers_every_output(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct screen *screen = screen_new(test, facts);
	struct fx_chip *chip = screen->chip;
	u8 white[SCREEN_MAX_SIZE];

	fx_for_each_output(output, facts)
		screen->map[screen->size++] = output;
	screen_describe(screen, screen->size, 1);
	fx_up(test);
	memset(white, U8_MAX, sizeof(white));
	screen_write(screen, white);

	FX_SET(chip, "blank", "1");
	FX_EXPECT_DARK(chip);
	FX_SET(chip, "blank", "0");
	KUNIT_EXPECT_EQ(test, issi_emu_lit_count(chip->emu), facts->outputs);
}

static void animation_goes_on_behind_blank(struct kunit *test)
{
	const struct player *player = test->param_value;
	struct screen *screen = player_playing(test, 3);
	struct fx_chip *chip = screen->chip;

	FX_SET(chip, "blank", "1");
	issi_emu_reset_history(chip->emu);
	nth_frame(screen, 2);
	KUNIT_EXPECT_EQ(test, fx_first_ever_lit(chip), -1);

	FX_SET(chip, "blank", "0");
	KUNIT_EXPECT_EQ(test, nth_frame(screen, 3), 3);

	FX_SET(chip, "blank", "1");
	nth_frame(screen, 3 * player->frames);
	FX_EXPECT_READS(chip, "animation/state", "finished");
	FX_SET(chip, "blank", "0");
	KUNIT_EXPECT_EQ(test, screen_frame(screen), player->frames - 1);
}

static void breath_goes_on_behind_blank(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct breather breather = breathe(lone_led(test, facts), plain_breath(facts));
	struct fx_chip *chip = breather.led->chip;

	FX_SET(chip, "blank", "1");
	issi_emu_reset_history(chip->emu);
	for (unsigned int i = 0; i < 70; i++) {
		fx_sleep_ms(100);
		KUNIT_ASSERT_EQ(test, fx_first_ever_lit(chip), -1);
	}

	FX_SET(chip, "blank", "0");
	follow_period(&breather, 1);
}

/* Each LED's current follows in proportion, to within one step of the chip, and never exceeds. */
static void sweep_global_brightness(struct fx_chip *chip, unsigned int outputs)
{
	unsigned int step_ua = chip->facts->full_ua / U8_MAX + 1, full_ua[2];
	struct kunit *test = chip->test;

	for (unsigned int output = 0; output < outputs; output++) {
		FX_SET(chip->led[output], "brightness", "100");
		fx_settle(chip);
		full_ua[output] = fx_peak_ua(chip, output);
	}

	FX_EXPECT_READS(chip, "global_brightness", "255");
	for (int level = 0; level <= U8_MAX; level += 5) {
		FX_SET(chip, "global_brightness", "%d", level);
		for (unsigned int output = 0; output < outputs; output++) {
			int error_ua = fx_peak_ua(chip, output) - full_ua[output] * level / U8_MAX;

			KUNIT_ASSERT_LE_MSG(test, abs(error_ua), level % U8_MAX ? step_ua : 0,
					    "level %d", level);
			FX_EXPECT_BRIGHTNESS(chip, output, level ? 100 : 0);
		}
	}

	for (unsigned int output = 0; output < outputs; output++)
		KUNIT_EXPECT_EQ(test, issi_emu_history(chip->emu, output).max_peak_ua,
				full_ua[output]);
}

static void global_brightness_scales_the_current(struct kunit *test)
{
	sweep_global_brightness(lone_led(test, test->param_value)->chip, 1);
}

static void global_brightness_ends_at_the_limit(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);

	fx_dts(fx_led(chip, 0)->node, "led-max-microamp = <10000>;");
	fx_dts(fx_led(chip, 1)->node, "led-max-microamp = <20000>;");
	fx_up(test);
	sweep_global_brightness(chip, 2);
	KUNIT_EXPECT_LE(test, fx_peak_ua(chip, 0), 10000);
}

static void global_brightness_leaves_a_breath_alone(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct breather breather = breathe(lone_led(test, facts), plain_breath(facts));
	struct fx_chip *chip = breather.led->chip;

	follow(&breather, 1, 300);
	FX_SET(chip, "global_brightness", "51");
	issi_emu_reset_history(chip->emu);
	follow_period(&breather, 1);
	KUNIT_EXPECT_LE(test, fx_highest_peak_ua(chip), facts->full_ua / 5 + 1);
	EXPECT_ENGINE(breather, best_engine(facts));
}

static void expect_on_the_curve(struct fx_chip *chip, unsigned int output, unsigned int value,
				unsigned int most, unsigned int *before)
{
	unsigned int duty = fx_duty(chip, output), duty_max = chip->facts->duty_max;
	int error = duty - gamma_at(value, most, duty_max);

	KUNIT_ASSERT_LE_MSG(chip->test, abs(error), value % most ? 1 + (duty_max > U8_MAX) : 0,
			    "%u gives %u", value, duty);
	KUNIT_ASSERT_EQ_MSG(chip->test, !!duty, !!value, "%u gives %u", value, duty);
	KUNIT_ASSERT_GE(chip->test, duty, *before);
	*before = duty;
}

static void gamma_bends_every_level(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct screen *screen = screen_row(test, facts, 1);
	struct fx_led *led = fx_led(screen->chip, 2);
	unsigned int pixel_before = 0, led_before = 0;

	fx_up(test);
	FX_SET(screen->chip, "gamma_correction", "1");
	for (unsigned int value = 0; value <= U8_MAX; value++) {
		unsigned int brightness = value * facts->max_brightness / U8_MAX;

		/* The frame's write carries the LED's change too. */
		FX_SET(led, "brightness", "%u", brightness);
		screen_write(screen, (u8 []){ value });
		expect_on_the_curve(screen->chip, screen->map[0], value, U8_MAX, &pixel_before);
		expect_on_the_curve(screen->chip, 2, brightness, facts->max_brightness,
				    &led_before);
	}
}

static void gamma_keeps_the_faintest_light(struct kunit *test)
{
	struct fx_led *led = lone_led(test, test->param_value);

	FX_SET(led, "brightness", "1");
	FX_SET(led->chip, "gamma_correction", "1");
	KUNIT_EXPECT_GT(test, fx_duty(led->chip, led->output[0]), 0);
}

static void gamma_acts_on_what_is_showing(struct kunit *test)
{
	/* A third of the way: step 21 exactly. */
	static const u8 picture[] = { 85, 255, 0 };
	struct screen *screen = screen_row(test, test->param_value, sizeof(picture));
	struct fx_chip *chip = screen->chip;

	fx_up(test);
	FX_EXPECT_READS(chip, "gamma_correction", "0");
	screen_draw(screen, picture);

	FX_SET(chip, "gamma_correction", "1");
	FX_EXPECT_LIGHT(chip, screen_light(screen, (u8 []){ gamma_step(21), 255, 0 }));
	KUNIT_EXPECT_TRUE(test, screen_reads(screen, picture));

	FX_SET(chip, "gamma_correction", "0");
	FX_EXPECT_LIGHT(chip, screen_light(screen, picture));
}

static void gamma_acts_on_a_playing_animation(struct kunit *test)
{
	const struct player *player = test->param_value;
	struct screen *screen = player_playing(test, 0);

	FX_SET(screen->chip, "gamma_correction", "1");
	for (unsigned int i = 0; i < player->frames; i++) {
		int expected = gamma_at(test_frame(screen, i)[4], U8_MAX, U8_MAX);

		nth_frame(screen, i);
		KUNIT_EXPECT_LE(test, abs((int)screen_pixel(screen, 4) - expected), 1);
	}

	FX_SET(screen->chip, "gamma_correction", "0");
	KUNIT_EXPECT_EQ(test, nth_frame(screen, player->frames + 1), 1);
}

/* A breath is on the curve already: only its peak moves. */
static void gamma_does_not_bend_a_breath_twice(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct fx_led *led = lone_led(test, facts);
	unsigned int brightness = facts->max_brightness * 3 / 4;
	struct breather breather;

	FX_SET(led->chip, "gamma_correction", "1");
	breather = breathe(led, plain_breath(facts));
	follow_period(&breather, 1);

	FX_SET(led, "trigger", "none");
	FX_SET(led, "brightness", "%u", brightness);
	fx_settle(led->chip);
	breather.peak[0] = fx_duty(led->chip, led->output[0]);
	breather.start = breathe(led, breather.breath).start;
	follow_period(&breather, 1);
}

static struct kunit_case cases[] = {
	FX_EVERY_CHIP(blank_keeps_all_state),
	FX_EVERY_CHIP(changes_wait_behind_blank),
	FX_EVERY_CHIP(blank_covers_every_output),
	KUNIT_CASE_PARAM(animation_goes_on_behind_blank, all_players),
	KUNIT_CASE_PARAM(breath_goes_on_behind_blank, fx_dimmable_chips),
	KUNIT_CASE_PARAM(global_brightness_scales_the_current, fx_global_current_chips),
	KUNIT_CASE_PARAM(global_brightness_ends_at_the_limit, fx_global_current_chips),
	KUNIT_CASE_PARAM(global_brightness_leaves_a_breath_alone, fx_global_current_chips),
	KUNIT_CASE_PARAM(gamma_bends_every_level, fx_dimmable_chips),
	FX_EVERY_CHIP(gamma_keeps_the_faintest_light),
	FX_EVERY_CHIP(gamma_acts_on_what_is_showing),
	KUNIT_CASE_PARAM(gamma_acts_on_a_playing_animation, grey_players),
	KUNIT_CASE_PARAM(gamma_does_not_bend_a_breath_twice, fx_dimmable_chips),
	{}
};

FX_SUITE("issi-controls", cases);

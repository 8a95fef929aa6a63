// SPDX-License-Identifier: GPL-2.0-only
/* The fade between frames on the 3731 and 3732. */
#include <linux/module.h>

#include "../players.h"

#define FADE_IN_MS	208
#define FADE_OUT_MS	416
#define GAP_MS		56
#define PERIOD_MS	(FADE_IN_MS + DELAY_MS + FADE_OUT_MS + GAP_MS)
/* The animation's brightest pixel in its first frames. */
#define PIXEL		6
#define FAINT		40

static void set_fades(struct fx_chip *chip)
{
	FX_SET(chip, "animation/fade_in_ms", "%u", FADE_IN_MS);
	FX_SET(chip, "animation/fade_out_ms", "%u", FADE_OUT_MS);
	FX_SET(chip, "animation/gap_ms", "%u", GAP_MS);
}

/* Between the kernel's frames the chip fades as between pictures: the old one goes first. */
static struct screen *play_with_fades(struct kunit *test, unsigned int loops)
{
	const struct player *player = test->param_value;
	struct screen *screen = player_up(test);

	set_fades(screen->chip);
	screen_play(screen, player->frames, DELAY_MS, loops);
	FX_EXPECT_READS(screen->chip, "animation/engine", player->engine);
	if (!on_chip(player))
		screen->start = ktime_add_ms(screen->start, FADE_OUT_MS + GAP_MS);
	return screen;
}

static unsigned int pixel_at(struct screen *screen, unsigned int ms)
{
	fx_sleep_until(screen->start, ms);
	return screen_pixel(screen, PIXEL);
}

static void expect_ramp(struct screen *screen, unsigned int begin_ms, unsigned int ms,
			unsigned int from, unsigned int to)
{
	for (unsigned int quarter = 1; quarter < 4; quarter++) {
		unsigned int now = pixel_at(screen, begin_ms + quarter * ms / 4);

		KUNIT_EXPECT_TRUE_MSG(screen->test, min(from, to) < now && now < max(from, to),
				      "%u is not between %u and %u, %u/4 into the fade at %u ms",
				      now, from, to, quarter, begin_ms);
		from = now;
	}
}

static void expect_period(struct screen *screen, unsigned int nth, unsigned int frame)
{
	unsigned int ms = nth * PERIOD_MS, full = test_frame(screen, frame)[PIXEL];

	expect_ramp(screen, ms, FADE_IN_MS, 0, full);
	ms += FADE_IN_MS;
	KUNIT_EXPECT_EQ(screen->test, screen_frame_at(screen, ms + 25), frame);
	KUNIT_EXPECT_EQ(screen->test, screen_frame_at(screen, ms + DELAY_MS - 10), frame);
	ms += DELAY_MS;
	expect_ramp(screen, ms, FADE_OUT_MS, full, 0);
	KUNIT_EXPECT_EQ(screen->test, pixel_at(screen, ms + FADE_OUT_MS + GAP_MS / 2), 0);
}

static void each_frame_fades_in_and_out(struct kunit *test)
{
	const struct player *player = test->param_value;
	struct screen *screen = play_with_fades(test, 0);

	fx_take_bytes(screen->chip);
	for (unsigned int i = 0; i < player->frames + 2; i++)
		expect_period(screen, i, i % player->frames);
	if (on_chip(player))
		KUNIT_EXPECT_EQ(test, fx_take_bytes(screen->chip), 0);
}

static void finite_animation_ends_lit(struct kunit *test)
{
	const struct player *player = test->param_value;
	struct screen *screen = play_with_fades(test, 2);
	unsigned int periods = 2 * player->frames;

	for (unsigned int i = 0; i < periods; i++)
		KUNIT_EXPECT_EQ(test, screen_frame_at(screen, i * PERIOD_MS + FADE_IN_MS + 50),
				i % player->frames);
	FX_EXPECT_READS(screen->chip, "animation/state", "playing");

	KUNIT_EXPECT_EQ(test, screen_frame_at(screen, periods * PERIOD_MS + FADE_IN_MS + 50),
			player->frames - 1);
	FX_EXPECT_READS(screen->chip, "animation/state", "finished");
}

static void start_from_dark_does_not_flash(struct kunit *test)
{
	struct screen *screen = play_with_fades(test, 0);

	KUNIT_EXPECT_LE(test, issi_emu_history(screen->chip->emu, PIXEL).max_duty, FAINT);
}

static void no_flash_between_loops(struct kunit *test)
{
	const struct player *player = test->param_value;
	struct screen *screen = play_with_fades(test, 2);

	fx_sleep_until(screen->start, player->frames * PERIOD_MS - GAP_MS / 2);
	issi_emu_reset_history(screen->chip->emu);
	fx_sleep_until(screen->start, player->frames * PERIOD_MS + FADE_IN_MS / 10);
	KUNIT_EXPECT_LE(test, issi_emu_history(screen->chip->emu, PIXEL).max_duty, FAINT);
}

static void one_frame_breathes(struct kunit *test)
{
	struct screen *screen = screen_beside_led(test, test->param_value);

	fx_up(test);
	set_fades(screen->chip);
	screen_play(screen, 1, DELAY_MS, 0);
	fx_take_bytes(screen->chip);
	expect_period(screen, 0, 0);
	expect_period(screen, 1, 0);
	expect_period(screen, 50, 0);
	KUNIT_EXPECT_EQ(test, fx_take_bytes(screen->chip), 0);
}

static void pictures_do_not_fade(struct kunit *test)
{
	struct screen *screen = play_with_fades(test, 0);

	fx_sleep_until(screen->start, PERIOD_MS + FADE_IN_MS / 2);
	FX_SET(screen->chip, "animation/play", "0");
	KUNIT_EXPECT_EQ(test, screen_frame(screen), 1);
	screen_draw(screen, test_frame(screen, 31));
}

static void fades_begin_while_playing(struct kunit *test)
{
	struct screen *screen = player_playing(test, 0);
	unsigned int dark = 0;

	KUNIT_ASSERT_EQ(test, nth_frame(screen, 1), 1);
	set_fades(screen->chip);
	fx_sleep_ms(PERIOD_MS);
	for (unsigned int ms = 0; ms < 2 * PERIOD_MS; ms += 10) {
		fx_sleep_ms(10);
		dark += !screen_pixel(screen, PIXEL);
	}

	KUNIT_EXPECT_LE(test, abs((int)dark * 10 - 2 * GAP_MS), 20);
}

static void gap_alone_does_nothing(struct kunit *test)
{
	const struct player *player = test->param_value;
	struct screen *screen = player_up(test);

	set_fades(screen->chip);
	FX_SET(screen->chip, "animation/fade_in_ms", "0");
	FX_SET(screen->chip, "animation/fade_out_ms", "0");
	screen_play(screen, player->frames, DELAY_MS, 0);
	for (unsigned int i = 0; i < player->frames; i++)
		KUNIT_EXPECT_EQ(test, screen_frame_at(screen, i * DELAY_MS + 5), i);
}

static void every_step_sets_the_period(struct kunit *test)
{
	struct screen *screen = screen_beside_led(test, test->param_value);
	struct fx_chip *chip = screen->chip;

	fx_up(test);
	screen_load(screen, 4);
	for (unsigned int step = 0; step < 8; step++) {
		unsigned int in = 26 << step, out = 26 << (7 - step);
		unsigned int two_gaps = 7 << (step + 3) % 8, gap = DIV_ROUND_UP(two_gaps, 2);

		FX_SET(chip, "animation/fade_in_ms", "%u", in);
		FX_SET(chip, "animation/fade_out_ms", "%u", out);
		FX_SET(chip, "animation/gap_ms", "%u", gap);
		KUNIT_EXPECT_EQ(test, fx_read_long(chip, "animation/fade_in_ms"), in);
		KUNIT_EXPECT_EQ(test, fx_read_long(chip, "animation/fade_out_ms"), out);
		KUNIT_EXPECT_EQ(test, fx_read_long(chip, "animation/gap_ms"), gap);

		screen_start(screen, 11, 0);
		fx_sleep_until(screen->start, 2 * (in + 11 + out) + two_gaps + in + 5);
		KUNIT_EXPECT_EQ_MSG(test, screen_frame(screen), 2, "step %u", step);
	}
}

static void times_are_rounded_to_the_nearest_step(struct kunit *test)
{
	static const unsigned int fades[][2] = {
		{ 20, 26 }, { 38, 26 }, { 40, 52 }, { 300, 208 }, { 320, 416 }, { 4991, 3328 },
	};
	static const unsigned int gaps[][2] = { { 0, 4 }, { 6, 7 }, { 100, 112 }, { 671, 448 } };
	struct fx_chip *chip = screen_row(test, test->param_value, 1)->chip;

	fx_up(test);
	FX_EXPECT_READS(chip, "animation/fade_in_ms", "0");
	FX_EXPECT_READS(chip, "animation/fade_out_ms", "0");

	for (unsigned int i = 0; i < ARRAY_SIZE(fades); i++) {
		FX_SET(chip, "animation/fade_in_ms", "%u", fades[i][0]);
		KUNIT_EXPECT_EQ(test, fx_read_long(chip, "animation/fade_in_ms"), fades[i][1]);
	}

	/* The chip cannot fade one way only. */
	FX_EXPECT_READS(chip, "animation/fade_out_ms", "26");

	for (unsigned int i = 0; i < ARRAY_SIZE(gaps); i++) {
		FX_SET(chip, "animation/gap_ms", "%u", gaps[i][0]);
		KUNIT_EXPECT_EQ(test, fx_read_long(chip, "animation/gap_ms"), gaps[i][1]);
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(each_frame_fades_in_and_out, fading_players),
	KUNIT_CASE_PARAM(finite_animation_ends_lit, fading_players),
	KUNIT_CASE_PARAM(start_from_dark_does_not_flash, fading_players),
	KUNIT_CASE_PARAM(no_flash_between_loops, fading_players),
	KUNIT_CASE_PARAM(one_frame_breathes, fx_player_chips),
	KUNIT_CASE_PARAM(pictures_do_not_fade, fading_players),
	KUNIT_CASE_PARAM(fades_begin_while_playing, fading_players),
	KUNIT_CASE_PARAM(gap_alone_does_nothing, fading_players),
	KUNIT_CASE_PARAM(every_step_sets_the_period, fx_player_chips),
	KUNIT_CASE_PARAM(times_are_rounded_to_the_nearest_step, fx_player_chips),
	{}
};

FX_SUITE("issi-fades", cases);

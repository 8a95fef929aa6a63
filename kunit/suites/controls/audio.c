// SPDX-License-Identifier: GPL-2.0-only
/* audio/ on the 3731 and 3732: light that follows the level at the audio pin. */
#include <linux/module.h>

#include "../screen.h"

#define FULL_MV		ISSI_EMU_AUDIO_FULL_MV
#define SAMPLE_STEP_US	46
#define SLOWEST_SAMPLE_MS 12

static struct fx_chip *modulated_led(struct kunit *test)
{
	struct fx_led *led = fx_led(fx_chip(test, test->param_value), 0);

	fx_up(test);
	FX_SET(led, "brightness", "200");
	FX_SET(led->chip, "audio/mode", "intensity");
	fx_settle(led->chip);
	return led->chip;
}

static struct screen *audio_frames(struct kunit *test)
{
	struct screen *screen = screen_beside_led(test, test->param_value);

	fx_up(test);
	screen_load(screen, CHIP_FRAMES);
	FX_SET(screen->chip, "audio/mode", "frames");
	return screen;
}

/* Feed the level in the middle of @frame's band; return what then shows. */
static int call_for_frame(struct screen *screen, unsigned int frame)
{
	issi_emu_set_audio(screen->chip->emu, (2 * frame + 1) * FULL_MV / (2 * CHIP_FRAMES));
	fx_sleep_ms(SLOWEST_SAMPLE_MS);
	return screen_frame(screen);
}

static void off_by_default(struct kunit *test)
{
	struct screen *screen = screen_beside_led(test, test->param_value);

	fx_up(test);
	FX_EXPECT_READS(screen->chip, "audio/mode", "off");
	FX_EXPECT_READS(screen->chip, "audio/agc", "off");
	FX_EXPECT_READS(screen->chip, "audio/gain_db", "0");
	KUNIT_EXPECT_EQ(test, fx_read_long(screen->chip, "audio/sample_period_us"),
			fx_settings(screen->chip)->sample_period_us);
	screen_draw(screen, test_frame(screen, 3));
	KUNIT_EXPECT_EQ(test, call_for_frame(screen, 5), 3);
}

static void intensity_follows_the_level(struct kunit *test)
{
	struct fx_chip *chip = modulated_led(test);

	fx_take_bytes(chip);
	for (unsigned int mv = 0; mv <= FULL_MV; mv += FULL_MV / 4) {
		issi_emu_set_audio(chip->emu, mv);
		fx_sleep_ms(6000);
		FX_EXPECT_DUTY(chip, 0, 200 * mv / FULL_MV);
	}
	KUNIT_EXPECT_EQ(test, fx_take_bytes(chip), 0);

	issi_emu_set_audio(chip->emu, 0);
	FX_SET(chip, "audio/mode", "off");
	FX_EXPECT_DUTY(chip, 0, 200);
}

static void each_gain_step_adds_3_db(struct kunit *test)
{
	struct fx_chip *chip = modulated_led(test);
	int expected = 16 * 1000;

	issi_emu_set_audio(chip->emu, FULL_MV * 16 / 200);
	for (unsigned int db = 0; db <= 21; db += 3, expected = expected * 1413 / 1000) {
		FX_SET(chip, "audio/gain_db", "%u", db);
		KUNIT_EXPECT_EQ(test, fx_read_long(chip, "audio/gain_db"), db);
		KUNIT_EXPECT_LE_MSG(test, abs((int)fx_duty(chip, 0) - expected / 1000), 1,
				    "%u dB", db);
	}
}

static void agc_lifts_a_weak_signal(struct kunit *test)
{
	static const char * const modes[] = { "fast", "slow", "off" };
	struct fx_chip *chip = modulated_led(test);
	unsigned int before = UINT_MAX;

	FX_SET(chip, "audio/gain_db", "6");
	for (unsigned int i = 0; i < ARRAY_SIZE(modes); i++) {
		FX_SET(chip, "audio/agc", "%s", modes[i]);
		issi_emu_set_audio(chip->emu, 0);
		issi_emu_set_audio(chip->emu, FULL_MV / 10);
		fx_sleep_ms(200);
		KUNIT_EXPECT_LT_MSG(test, fx_duty(chip, 0), before, "%s", modes[i]);
		KUNIT_EXPECT_EQ(test, fx_settings(chip)->audio_gain_db, 6);
		before = fx_duty(chip, 0);
	}
}

static void sample_period_is_rounded_to_a_step(struct kunit *test)
{
	static const unsigned int periods[][2] = {
		{ 1, 1 }, { 68, 1 }, { 70, 2 }, { 644, 14 }, { 11730, 255 }, { 11776, 256 },
		{ 11798, 256 },
	};
	struct fx_chip *chip = modulated_led(test);

	for (unsigned int i = 0; i < ARRAY_SIZE(periods); i++) {
		unsigned int us = periods[i][1] * SAMPLE_STEP_US;

		FX_SET(chip, "audio/sample_period_us", "%u", periods[i][0]);
		KUNIT_EXPECT_EQ(test, fx_read_long(chip, "audio/sample_period_us"), us);
		KUNIT_EXPECT_EQ(test, fx_settings(chip)->sample_period_us, us);
	}
}

static void level_picks_the_frame(struct kunit *test)
{
	struct screen *screen = audio_frames(test);

	screen_set_led(screen, 123);
	fx_take_bytes(screen->chip);
	for (unsigned int frame = 0; frame < CHIP_FRAMES; frame++)
		KUNIT_EXPECT_EQ(test, call_for_frame(screen, frame), frame);
	fx_sleep_ms(10000);
	KUNIT_EXPECT_EQ(test, call_for_frame(screen, 2), 2);
	KUNIT_EXPECT_EQ(test, fx_take_bytes(screen->chip), 0);
	KUNIT_EXPECT_TRUE(test, screen_reads(screen, test_frame(screen, 2)));
}

static void settings_come_back_after_a_power_dip(struct kunit *test)
{
	struct screen *screen = audio_frames(test);
	struct fx_chip *chip = screen->chip;

	FX_SET(chip, "audio/sample_period_us", "460");
	issi_emu_power_dip(chip->emu);
	FX_SET(chip, "resync", "1");
	for (unsigned int frame = 0; frame < CHIP_FRAMES; frame++)
		KUNIT_EXPECT_EQ(test, call_for_frame(screen, frame), frame);
	KUNIT_EXPECT_EQ(test, fx_settings(chip)->sample_period_us, 460);
}

static void frames_mode_needs_eight_frames(struct kunit *test)
{
	struct fx_chip *bare = fx_led(fx_chip(test, test->param_value), 0)->chip;
	struct screen *screen = screen_beside_led(test, test->param_value);
	const size_t eight = CHIP_FRAMES * screen->size;
	const size_t sizes[] = { eight - screen->size, eight - 1, eight + 1, eight + screen->size };
	struct fx_chip *chip = screen->chip;

	fx_up(test);
	KUNIT_EXPECT_EQ(test, fx_write(bare, "audio/mode", "frames"), -EINVAL);

	FX_SET(chip, "audio/mode", "intensity");
	KUNIT_EXPECT_EQ(test, fx_write(chip, "audio/mode", "frames"), -EINVAL);
	for (unsigned int i = 0; i < ARRAY_SIZE(sizes); i++) {
		screen_upload(screen, test_frames(screen, 0, CHIP_FRAMES + 1), sizes[i]);
		KUNIT_EXPECT_EQ_MSG(test, fx_write(chip, "audio/mode", "frames"), -EINVAL,
				    "%zu bytes", sizes[i]);
	}

	FX_EXPECT_READS(chip, "audio/mode", "intensity");
	KUNIT_EXPECT_TRUE(test, fx_settings(chip)->audio_intensity);
}

static void frames_mode_owns_the_display(struct kunit *test)
{
	struct screen *screen = audio_frames(test);
	struct fx_chip *chip = screen->chip;

	KUNIT_EXPECT_EQ(test, screen_try(screen, test_frame(screen, 50)), -EBUSY);
	KUNIT_EXPECT_EQ(test, fx_write(chip, "animation/play", "1"), -EBUSY);
	KUNIT_EXPECT_EQ(test, fx_write(chip, "animation/current_frame", "1"), -EBUSY);
	FX_SET(chip, "animation/play", "0");
	FX_SET(chip, "animation/delay_ms", "50");
	KUNIT_EXPECT_EQ(test, call_for_frame(screen, 6), 6);

	FX_SET(chip, "audio/mode", "off");
	KUNIT_EXPECT_EQ(test, call_for_frame(screen, 1), 6);
	screen_draw(screen, test_frame(screen, 50));
}

static void frames_mode_stops_an_animation(struct kunit *test)
{
	struct screen *screen = screen_beside_led(test, test->param_value);
	/* One for each engine. */
	static const unsigned int delays[] = { 11, 15 };

	fx_up(test);
	for (unsigned int i = 0; i < ARRAY_SIZE(delays); i++) {
		screen_play(screen, CHIP_FRAMES, delays[i], 0);
		fx_sleep_ms(40);
		FX_SET(screen->chip, "audio/mode", "frames");
		FX_EXPECT_READS(screen->chip, "animation/state", "stopped");
		for (unsigned int frame = 0; frame < CHIP_FRAMES; frame++)
			KUNIT_EXPECT_EQ(test, call_for_frame(screen, frame), frame);
	}
}

static void new_animation_ends_frames_mode(struct kunit *test)
{
	struct screen *screen = audio_frames(test);

	KUNIT_EXPECT_EQ(test, call_for_frame(screen, 4), 4);
	screen_upload(screen, test_frames(screen, 30, 2), 2 * screen->size);
	FX_EXPECT_READS(screen->chip, "audio/mode", "off");
	KUNIT_EXPECT_EQ(test, call_for_frame(screen, 7), 4);

	screen_start(screen, 110, 0);
	KUNIT_EXPECT_EQ(test, screen_frame_at(screen, 150), 31);
}

static void modes_replace_each_other(struct kunit *test)
{
	struct screen *screen = audio_frames(test);
	struct fx_chip *chip = screen->chip;

	FX_SET(chip, "audio/mode", "intensity");
	KUNIT_EXPECT_EQ(test, fx_settings(chip)->play, ISSI_EMU_PLAY_PICTURE);
	issi_emu_set_audio(chip->emu, 0);
	FX_EXPECT_DARK(chip);

	FX_SET(chip, "audio/mode", "frames");
	KUNIT_EXPECT_EQ(test, call_for_frame(screen, 1), 1);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(off_by_default, fx_player_chips),
	KUNIT_CASE_PARAM(intensity_follows_the_level, fx_player_chips),
	KUNIT_CASE_PARAM(each_gain_step_adds_3_db, fx_player_chips),
	KUNIT_CASE_PARAM(agc_lifts_a_weak_signal, fx_player_chips),
	KUNIT_CASE_PARAM(sample_period_is_rounded_to_a_step, fx_player_chips),
	KUNIT_CASE_PARAM(level_picks_the_frame, fx_player_chips),
	KUNIT_CASE_PARAM(settings_come_back_after_a_power_dip, fx_player_chips),
	KUNIT_CASE_PARAM(frames_mode_needs_eight_frames, fx_player_chips),
	KUNIT_CASE_PARAM(frames_mode_owns_the_display, fx_player_chips),
	KUNIT_CASE_PARAM(frames_mode_stops_an_animation, fx_player_chips),
	KUNIT_CASE_PARAM(new_animation_ends_frames_mode, fx_player_chips),
	KUNIT_CASE_PARAM(modes_replace_each_other, fx_player_chips),
	{}
};

FX_SUITE("issi-audio", cases);

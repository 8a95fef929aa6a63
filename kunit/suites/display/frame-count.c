// SPDX-License-Identifier: GPL-2.0-only
/* Cutting an animation short, or emptying it, through frame_count. */
#include "../players.h"

#define COUNT_FILE	"animation/frame_count"
#define FRAMES_FILE	"animation/frames"

static struct fx_chip *three_pixels(struct kunit *test)
{
	struct fx_chip *chip = screen_row(test, test->param_value, 3)->chip;

	fx_up(test);
	return chip;
}

static void append(struct fx_chip *chip, const char *bytes)
{
	struct fx_file *file = fx_open(chip, FRAMES_FILE, O_WRONLY | O_APPEND);

	KUNIT_ASSERT_EQ(chip->test, fx_file_write(file, bytes, strlen(bytes)), strlen(bytes));
	fx_close(file);
}

/* sysfs does not tell a driver that a file was truncated. */
static void zero_empties_it_where_truncating_does_not(struct kunit *test)
{
	struct fx_chip *chip = three_pixels(test);

	FX_SET(chip, COUNT_FILE, "0");
	FX_SET(chip, FRAMES_FILE, "AAA");
	fx_close(fx_open(chip, FRAMES_FILE, O_WRONLY | O_TRUNC));
	FX_EXPECT_READS(chip, FRAMES_FILE, "AAA");

	FX_SET(chip, COUNT_FILE, "0");
	FX_EXPECT_READS(chip, COUNT_FILE, "0");
	FX_EXPECT_READS(chip, FRAMES_FILE, "");
	KUNIT_EXPECT_EQ(test, fx_write(chip, "animation/play", "1"), -EINVAL);

	append(chip, "BBB");
	FX_EXPECT_READS(chip, FRAMES_FILE, "BBB");
}

static void keeps_the_first_frames_and_drops_a_partial_one(struct kunit *test)
{
	struct fx_chip *chip = three_pixels(test);

	FX_SET(chip, FRAMES_FILE, "AAABBBCCCD");
	KUNIT_EXPECT_EQ(test, fx_write(chip, COUNT_FILE, "4"), -EINVAL);
	FX_EXPECT_READS(chip, FRAMES_FILE, "AAABBBCCCD");

	FX_SET(chip, COUNT_FILE, "3");
	FX_EXPECT_READS(chip, FRAMES_FILE, "AAABBBCCC");
	FX_SET(chip, "animation/current_frame", "2");

	FX_SET(chip, COUNT_FILE, "1");
	FX_EXPECT_READS(chip, "display/frame", "CCC");
	FX_EXPECT_READS(chip, "animation/current_frame", "0");
	KUNIT_EXPECT_EQ(test, fx_write(chip, COUNT_FILE, "2"), -EINVAL);
	append(chip, "EEE");
	FX_EXPECT_READS(chip, FRAMES_FILE, "AAAEEE");
}

static void upload_that_was_cut_cannot_go_on(struct kunit *test)
{
	struct fx_chip *chip = three_pixels(test);
	struct fx_file *file = fx_open(chip, FRAMES_FILE, O_WRONLY);

	KUNIT_ASSERT_EQ(test, fx_file_write(file, "AAABB", 5), 5);
	FX_SET(chip, COUNT_FILE, "1");
	KUNIT_EXPECT_EQ(test, fx_file_write(file, "B", 1), -EINVAL);
	FX_EXPECT_READS(chip, FRAMES_FILE, "AAA");
}

static void zero_stops_it_on_the_frame_on_show(struct kunit *test)
{
	struct screen *screen = player_playing(test, 0);
	struct fx_file *state = fx_watch(screen->chip, "animation/state");

	KUNIT_ASSERT_EQ(test, nth_frame(screen, 2), 2);
	FX_SET(screen->chip, COUNT_FILE, "0");
	KUNIT_EXPECT_TRUE(test, fx_woken(state));
	FX_EXPECT_READS(screen->chip, "animation/state", "stopped");
	KUNIT_EXPECT_EQ(test, nth_frame(screen, 4), 2);
	KUNIT_EXPECT_TRUE(test, screen_reads(screen, test_frame(screen, 2)));
	screen_draw(screen, test_frame(screen, 20));
}

/* Cut before the frame on show, and after it. */
static void what_is_left_plays_on(struct kunit *test)
{
	const struct player *player = test->param_value;
	struct screen *screen = player_up(test);

	for (unsigned int at = 1; at <= 4; at += 3) {
		unsigned long seen = 0;

		screen_play(screen, player->frames, DELAY_MS, 0);
		KUNIT_ASSERT_EQ(test, nth_frame(screen, at), at);
		FX_SET(screen->chip, COUNT_FILE, "3");

		for (unsigned int i = 0; i < 20; i++) {
			int frame = screen_frame(screen);

			if (frame != SCREEN_NO_FRAME)
				seen |= BIT(frame);
			KUNIT_EXPECT_LT(test, fx_read_long(screen->chip, "animation/current_frame"),
					3);
			fx_sleep_ms(DELAY_MS / 3);
		}
		KUNIT_EXPECT_EQ_MSG(test, seen, GENMASK(2, 0), "cut at frame %u", at);
	}
}

static void finite_one_ends_on_its_new_last_frame(struct kunit *test)
{
	struct screen *screen = player_playing(test, 1);

	KUNIT_ASSERT_EQ(test, nth_frame(screen, 4), 4);
	FX_SET(screen->chip, COUNT_FILE, "3");
	KUNIT_EXPECT_EQ(test, nth_frame(screen, 9), 2);
	FX_EXPECT_READS(screen->chip, "animation/state", "finished");
}

static void same_count_does_not_disturb_it(struct kunit *test)
{
	const struct player *player = test->param_value;
	struct screen *screen = player_playing(test, 0);

	nth_frame(screen, 2);
	FX_SET(screen->chip, COUNT_FILE, "%u", player->frames);
	KUNIT_EXPECT_EQ(test, nth_frame(screen, 3), 3);
}

/* That mode needs all eight frames. */
static void cutting_ends_the_audio_mode(struct kunit *test)
{
	struct screen *screen = screen_beside_led(test, test->param_value);

	fx_up(test);
	screen_load(screen, CHIP_FRAMES);
	FX_SET(screen->chip, "audio/mode", "frames");
	FX_SET(screen->chip, COUNT_FILE, "%u", CHIP_FRAMES);
	FX_EXPECT_READS(screen->chip, "audio/mode", "frames");

	FX_SET(screen->chip, COUNT_FILE, "%u", CHIP_FRAMES - 1);
	FX_EXPECT_READS(screen->chip, "audio/mode", "off");
	screen_draw(screen, test_frame(screen, 20));
}

static struct kunit_case cases[] = {
	FX_SLOW_CASE(zero_empties_it_where_truncating_does_not),
	FX_SLOW_CASE(keeps_the_first_frames_and_drops_a_partial_one),
	FX_SLOW_CASE(upload_that_was_cut_cannot_go_on),
	KUNIT_CASE_PARAM(zero_stops_it_on_the_frame_on_show, all_players),
	KUNIT_CASE_PARAM(what_is_left_plays_on, all_players),
	KUNIT_CASE_PARAM(finite_one_ends_on_its_new_last_frame, all_players),
	KUNIT_CASE_PARAM(same_count_does_not_disturb_it, all_players),
	KUNIT_CASE_PARAM(cutting_ends_the_audio_mode, fx_player_chips),
	{}
};

FX_SUITE("issi-frame-count", cases);

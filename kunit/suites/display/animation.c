// SPDX-License-Identifier: GPL-2.0-only
/* animation/: what holds whichever engine plays. */
#include <linux/module.h>
#include <linux/prandom.h>

#include "../players.h"

#define EDGE_MS		5
#define RANDOM_STEPS	120

static void defaults(struct kunit *test)
{
	struct screen *screen = screen_beside_led(test, test->param_value);
	struct fx_chip *chip = screen->chip;

	fx_up(test);
	FX_EXPECT_READS(chip, "animation/frame_count", "0");
	FX_EXPECT_READS(chip, "animation/delay_ms", "100");
	FX_EXPECT_READS(chip, "animation/loops", "0");
	FX_EXPECT_READS(chip, "animation/play", "0");
	FX_EXPECT_READS(chip, "animation/state", "stopped");
	FX_EXPECT_READS(chip, "animation/current_frame", "0");
	FX_SET(chip, "animation/play", "0");

	screen_load(screen, 3);
	FX_EXPECT_READS(chip, "animation/frame_count", "3");
	KUNIT_EXPECT_EQ(test, fx_first_ever_lit(chip), -1);

	FX_SET(chip, "animation/play", "1");
	screen->start = ktime_get();
	for (unsigned int i = 0; i < 8; i++)
		KUNIT_EXPECT_EQ(test, screen_frame_at(screen, 100 * i + 50), i % 3);
}

static void frames_change_on_time(struct kunit *test)
{
	const struct player *player = test->param_value;
	struct screen *screen = player_playing(test, 0);

	KUNIT_EXPECT_EQ(test, screen_frame(screen), 0);
	for (unsigned int i = 0; i <= 2 * player->frames; i++) {
		int frame = i % player->frames;

		KUNIT_EXPECT_EQ(test, screen_frame_at(screen, i * DELAY_MS + EDGE_MS), frame);
		KUNIT_EXPECT_EQ(test, fx_read_long(screen->chip, "animation/current_frame"), frame);
		KUNIT_EXPECT_TRUE(test, screen_reads(screen, test_frame(screen, frame)));
		KUNIT_EXPECT_EQ(test, screen_frame_at(screen, (i + 1) * DELAY_MS - EDGE_MS), frame);
	}

	FX_EXPECT_READS(screen->chip, "animation/state", "playing");
	FX_EXPECT_READS(screen->chip, "animation/play", "1");
}

static void ends_on_its_last_frame(struct kunit *test)
{
	const struct player *player = test->param_value;
	struct screen *screen = player_playing(test, 3);
	unsigned int last = player->frames - 1, end_ms = 3 * player->frames * DELAY_MS;
	struct fx_chip *chip = screen->chip;
	struct fx_file *state = fx_watch(chip, "animation/state");

	for (unsigned int i = 0; i < 3 * player->frames; i++)
		KUNIT_EXPECT_EQ(test, nth_frame(screen, i), i % player->frames);

	fx_sleep_until(screen->start, end_ms - EDGE_MS);
	FX_EXPECT_READS(chip, "animation/state", "playing");
	KUNIT_EXPECT_FALSE(test, fx_woken(state));

	KUNIT_EXPECT_EQ(test, screen_frame_at(screen, end_ms + 2 * EDGE_MS), last);
	KUNIT_EXPECT_TRUE(test, fx_woken(state));
	FX_EXPECT_READS(chip, "animation/state", "finished");
	FX_EXPECT_READS(chip, "animation/play", "0");
	KUNIT_EXPECT_EQ(test, fx_read_long(chip, "animation/current_frame"), last);
	KUNIT_EXPECT_TRUE(test, screen_reads(screen, test_frame(screen, last)));

	fx_take_bytes(chip);
	KUNIT_EXPECT_EQ(test, screen_frame_at(screen, end_ms + 10000), last);
	KUNIT_EXPECT_EQ(test, fx_take_bytes(chip), 0);
	screen_draw(screen, test_frame(screen, 77));
}

static void plays_again_after_the_end(struct kunit *test)
{
	const struct player *player = test->param_value;
	struct screen *screen = player_playing(test, 2);

	for (unsigned int run = 0; run < 2; run++) {
		KUNIT_EXPECT_EQ(test, nth_frame(screen, 0), 0);
		KUNIT_EXPECT_EQ(test, nth_frame(screen, player->frames + 1), 1);
		FX_EXPECT_READS(screen->chip, "animation/state", "playing");
		KUNIT_EXPECT_EQ(test, nth_frame(screen, 2 * player->frames), player->frames - 1);
		FX_EXPECT_READS(screen->chip, "animation/state", "finished");
		screen_start(screen, DELAY_MS, 2);
	}
}

static void stop_keeps_the_frame_on_show(struct kunit *test)
{
	struct screen *screen = player_playing(test, 1);
	struct fx_chip *chip = screen->chip;
	struct fx_file *state = fx_watch(chip, "animation/state");

	KUNIT_ASSERT_EQ(test, nth_frame(screen, 2), 2);
	issi_emu_reset_history(chip->emu);
	FX_SET(chip, "animation/play", "0");
	KUNIT_EXPECT_TRUE(test, fx_woken(state));

	KUNIT_EXPECT_EQ(test, nth_frame(screen, 20), 2);
	KUNIT_EXPECT_EQ(test, fx_first_ever_changed(chip), -1);
	FX_EXPECT_READS(chip, "animation/state", "stopped");
	FX_EXPECT_READS(chip, "animation/current_frame", "2");
	KUNIT_EXPECT_TRUE(test, screen_reads(screen, test_frame(screen, 2)));

	FX_SET(chip, "animation/play", "1");
	KUNIT_EXPECT_TRUE(test, fx_woken(state));
	KUNIT_EXPECT_EQ(test, screen_frame(screen), 0);
}

static void play_starts_from_the_first_frame_again(struct kunit *test)
{
	const struct player *player = test->param_value;
	struct screen *screen = player_playing(test, 1);

	KUNIT_ASSERT_EQ(test, nth_frame(screen, 3), 3);
	FX_SET(screen->chip, "animation/play", "1");
	screen->start = ktime_get();
	for (unsigned int i = 0; i < player->frames; i++)
		KUNIT_EXPECT_EQ(test, nth_frame(screen, i), i);
	FX_EXPECT_READS(screen->chip, "animation/state", "playing");
}

static void picture_is_busy_while_playing(struct kunit *test)
{
	struct screen *screen = player_playing(test, 0);
	struct fx_chip *chip = screen->chip;

	KUNIT_EXPECT_EQ(test, screen_try(screen, test_frame(screen, 50)), -EBUSY);
	KUNIT_EXPECT_EQ(test, fx_write(chip, "animation/current_frame", "3"), -EBUSY);
	KUNIT_EXPECT_EQ(test, nth_frame(screen, 0), 0);
	KUNIT_EXPECT_EQ(test, nth_frame(screen, 1), 1);
}

static void current_frame_shows_a_frame(struct kunit *test)
{
	const struct player *player = test->param_value;
	struct screen *screen = player_up(test);
	struct fx_chip *chip = screen->chip;

	KUNIT_EXPECT_EQ(test, fx_write(chip, "animation/current_frame", "0"), -EINVAL);
	screen_load(screen, player->frames);
	for (int frame = player->frames - 1; frame >= 0; frame--) {
		FX_SET(chip, "animation/current_frame", "%d", frame);
		KUNIT_EXPECT_EQ(test, screen_frame(screen), frame);
		KUNIT_EXPECT_EQ(test, fx_read_long(chip, "animation/current_frame"), frame);
		KUNIT_EXPECT_TRUE(test, screen_reads(screen, test_frame(screen, frame)));
	}

	KUNIT_EXPECT_EQ(test, fx_write(chip, "animation/current_frame", "%u", player->frames),
			-EINVAL);
	FX_EXPECT_READS(chip, "animation/state", "stopped");
}

static void pictures_leave_the_animation_intact(struct kunit *test)
{
	const struct player *player = test->param_value;
	struct screen *screen = player_playing(test, 0);

	FX_SET(screen->chip, "animation/play", "0");
	for (unsigned int i = 0; i < CHIP_FRAMES; i++)
		screen_draw(screen, test_frame(screen, 100 + i));

	screen_start(screen, DELAY_MS, 0);
	for (unsigned int i = 0; i < player->frames; i++)
		KUNIT_EXPECT_EQ(test, nth_frame(screen, i), i);
}

static void start_never_tears(struct kunit *test)
{
	const struct player *player = test->param_value;
	struct screen *screen = player_up(test);

	for (unsigned int frames = 2; frames <= player->frames; frames++) {
		screen_draw(screen, test_frame(screen, 100 + frames));
		issi_emu_reset_history(screen->chip->emu);
		screen_play(screen, on_chip(player) ? frames : player->frames, DELAY_MS, 0);
		KUNIT_EXPECT_EQ(test, nth_frame(screen, 1), 1);
		FX_SET(screen->chip, "animation/play", "0");
		KUNIT_EXPECT_EQ_MSG(test, issi_emu_tearing(screen->chip->emu).total, 0,
				    "%u frames", frames);
	}
}

static void led_keeps_working(struct kunit *test)
{
	const struct player *player = test->param_value;
	struct screen *screen = player_playing(test, 0);
	struct issi_emu_history history;

	for (unsigned int i = 0; i < player->frames; i++) {
		screen_set_led(screen, 40 * (i % 3) + 10);
		KUNIT_EXPECT_EQ(test, nth_frame(screen, i), i);
	}

	issi_emu_reset_history(screen->chip->emu);
	for (unsigned int i = 0; i < player->frames; i++)
		KUNIT_EXPECT_EQ(test, nth_frame(screen, player->frames + i), i);
	FX_SET(screen->chip, "animation/play", "0");
	history = issi_emu_history(screen->chip->emu, screen->led->output[0]);
	KUNIT_EXPECT_EQ(test, history.min_duty, history.max_duty);
}

static void new_animation_stops_the_old_one(struct kunit *test)
{
	struct screen *screen = player_playing(test, 0);
	struct fx_chip *chip = screen->chip;
	struct fx_file *state = fx_watch(chip, "animation/state");

	KUNIT_ASSERT_EQ(test, nth_frame(screen, 3), 3);
	screen_upload(screen, test_frames(screen, 40, 2), 2 * screen->size);
	KUNIT_EXPECT_TRUE(test, fx_woken(state));
	FX_EXPECT_READS(chip, "animation/state", "stopped");
	FX_EXPECT_READS(chip, "animation/frame_count", "2");
	KUNIT_EXPECT_EQ(test, nth_frame(screen, 6), 3);
	KUNIT_EXPECT_TRUE(test, screen_reads(screen, test_frame(screen, 3)));

	screen_start(screen, DELAY_MS, 0);
	for (unsigned int i = 0; i < 4; i++)
		KUNIT_EXPECT_EQ(test, nth_frame(screen, i), 40 + i % 2);
}

/* Wherever a change has left the animation, it goes on from there in order and at this pace. */
static void expect_pace(struct screen *screen, unsigned int frames, unsigned int delay_ms)
{
	int before = screen_frame(screen), frame = before;

	for (unsigned int ms = 0; frame == before || frame == SCREEN_NO_FRAME; ms += EDGE_MS) {
		KUNIT_ASSERT_LE(screen->test, ms, delay_ms + 2 * EDGE_MS);
		fx_sleep_ms(EDGE_MS);
		frame = screen_frame(screen);
	}

	screen->start = ktime_get();
	for (unsigned int i = 0; i <= frames; i++)
		KUNIT_EXPECT_EQ(screen->test, screen_frame_at(screen, i * delay_ms + delay_ms / 2),
				(frame + i) % frames);
}

static void delay_changes_while_playing(struct kunit *test)
{
	const struct player *player = test->param_value;
	struct screen *screen = player_playing(test, 0);
	/* 900 ms is beyond the chips, so their animation goes to the kernel and comes back. */
	static const unsigned int delays[] = { 44, 900, 55 };

	KUNIT_ASSERT_EQ(test, nth_frame(screen, 2), 2);
	for (unsigned int i = 0; i < ARRAY_SIZE(delays); i++) {
		FX_SET(screen->chip, "animation/delay_ms", "%u", delays[i]);
		expect_pace(screen, player->frames, delays[i]);
	}
}

static void loops_change_while_playing(struct kunit *test)
{
	const struct player *player = test->param_value;
	struct screen *screen = player_playing(test, 1);

	KUNIT_ASSERT_EQ(test, nth_frame(screen, 1), 1);
	FX_SET(screen->chip, "animation/loops", "0");
	fx_sleep_ms(3 * player->frames * DELAY_MS);
	FX_EXPECT_READS(screen->chip, "animation/state", "playing");

	FX_SET(screen->chip, "animation/loops", "1");
	fx_sleep_ms((player->frames + 1) * DELAY_MS);
	FX_EXPECT_READS(screen->chip, "animation/state", "finished");
	KUNIT_EXPECT_EQ(test, screen_frame(screen), player->frames - 1);
}

static void frames_are_appended_while_playing(struct kunit *test)
{
	const struct player *player = test->param_value;
	struct screen *screen = player_playing(test, 0);
	struct fx_file *file = fx_open(screen->chip, "animation/frames", O_WRONLY | O_APPEND);
	const u8 *more = test_frames(screen, player->frames, 2);

	/* Half a frame is not played. */
	KUNIT_ASSERT_EQ(test, fx_file_write(file, more, 2), 2);
	expect_pace(screen, player->frames, DELAY_MS);

	KUNIT_ASSERT_EQ(test, fx_file_write(file, more + 2, 2 * screen->size - 2),
			2 * screen->size - 2);
	FX_EXPECT_READS(screen->chip, "animation/state", "playing");
	expect_pace(screen, player->frames + 2, DELAY_MS);
}

static void dark_stretch_keeps_its_place(struct kunit *test)
{
	const struct player *player = test->param_value;
	struct screen *screen = player_up(test);
	unsigned int last = player->frames - 1;
	u8 *frames = test_frames(screen, 0, player->frames);

	memset(frames, 0, last * screen->size);
	screen_upload(screen, frames, player->frames * screen->size);
	screen_start(screen, 704, 0);
	KUNIT_EXPECT_EQ(test, screen_frame_at(screen, (2 * player->frames + last) * 704 + 300),
			last);
}

/**
 * struct viewer - a user who does things at random
 * @screen: the display
 * @random: the dice
 * @first: the number, in the one animation, of the first frame loaded
 * @count: frames loaded
 * @still: what should show while nothing plays, if that is known
 */
struct viewer {
	struct screen *screen;
	struct rnd_state random;
	unsigned int first;
	unsigned int count;
	int still;
};

static bool is_playing(struct fx_chip *chip)
{
	return !strcmp(fx_read(chip, "animation/state"), "playing");
}

static void act_at_random(struct viewer *viewer)
{
	static const unsigned int delays[] = { 44, 55, 38, 110 }, loops[] = { 0, 1, 2, 8 };
	u32 dice = prandom_u32_state(&viewer->random), n = dice >> 8;
	struct screen *screen = viewer->screen;
	struct fx_chip *chip = screen->chip;
	struct fx_file *file;

	switch (dice % 12) {
	case 0:
		viewer->first = n % 100;
		viewer->count = 1 + n / 100 % (CHIP_FRAMES + 1);
		screen_upload(screen, test_frames(screen, viewer->first, viewer->count),
			      viewer->count * screen->size);
		break;
	case 1:
		file = fx_open(chip, "animation/frames", O_WRONLY | O_APPEND);
		fx_file_write(file, test_frame(screen, viewer->first + viewer->count++),
			      screen->size);
		fx_close(file);
		break;
	case 2 ... 4:
		FX_SET(chip, "animation/play", "%d", n % 4 > 0);
		break;
	case 5:
		FX_SET(chip, "animation/delay_ms", "%u", delays[n % ARRAY_SIZE(delays)]);
		break;
	case 6:
		FX_SET(chip, "animation/loops", "%u", loops[n % ARRAY_SIZE(loops)]);
		break;
	case 7:
		if (screen_try(screen, test_frame(screen, 200 + n % 9)) > 0)
			viewer->still = 200 + n % 9;
		break;
	case 8:
		if (!fx_write(chip, "animation/current_frame", "%u", n % viewer->count))
			viewer->still = viewer->first + n % viewer->count;
		break;
	case 9:
		screen_set_led(screen, n % 256);
		break;
	default:
		fx_sleep_ms(n % 500);
	}
}

/* A frame may change at any moment, so a playing animation gets a few looks. */
static bool files_agree_with_the_light(struct viewer *viewer)
{
	struct screen *screen = viewer->screen;
	int frame = screen_frame(screen);

	if (is_playing(screen->chip)) {
		viewer->still = SCREEN_NO_FRAME;
		frame -= viewer->first;
		return frame == fx_read_long(screen->chip, "animation/current_frame");
	}

	if (frame == SCREEN_NO_FRAME || !screen_reads(screen, test_frame(screen, frame)))
		return false;
	if (viewer->still == SCREEN_NO_FRAME)
		viewer->still = frame;
	return frame == viewer->still;
}

static void random_use_keeps_files_and_light_in_step(struct kunit *test)
{
	const struct player *player = test->param_value;
	struct viewer viewer = {
		.screen = player_playing(test, 0), .count = player->frames,
		.still = SCREEN_NO_FRAME,
	};

	prandom_seed_state(&viewer.random, player->model * 16 + player->frames);
	for (unsigned int i = 0; i < RANDOM_STEPS; i++) {
		act_at_random(&viewer);
		for (unsigned int looks = 0; !files_agree_with_the_light(&viewer); looks++) {
			KUNIT_ASSERT_LT_MSG(test, looks, 3, "step %u", i);
			fx_sleep_ms(3);
		}
	}
}

static struct kunit_case cases[] = {
	FX_EVERY_CHIP(defaults),
	KUNIT_CASE_PARAM(frames_change_on_time, all_players),
	KUNIT_CASE_PARAM(ends_on_its_last_frame, all_players),
	KUNIT_CASE_PARAM(plays_again_after_the_end, all_players),
	KUNIT_CASE_PARAM(stop_keeps_the_frame_on_show, all_players),
	KUNIT_CASE_PARAM(play_starts_from_the_first_frame_again, all_players),
	KUNIT_CASE_PARAM(picture_is_busy_while_playing, all_players),
	KUNIT_CASE_PARAM(current_frame_shows_a_frame, all_players),
	KUNIT_CASE_PARAM(pictures_leave_the_animation_intact, all_players),
	KUNIT_CASE_PARAM(start_never_tears, fading_players),
	KUNIT_CASE_PARAM(led_keeps_working, all_players),
	KUNIT_CASE_PARAM(new_animation_stops_the_old_one, all_players),
	KUNIT_CASE_PARAM(delay_changes_while_playing, all_players),
	KUNIT_CASE_PARAM(loops_change_while_playing, all_players),
	KUNIT_CASE_PARAM(frames_are_appended_while_playing, all_players),
	KUNIT_CASE_PARAM(dark_stretch_keeps_its_place, all_players),
	KUNIT_CASE_PARAM(random_use_keeps_files_and_light_in_step, fading_players),
	{}
};

FX_SUITE("issi-animation", cases);

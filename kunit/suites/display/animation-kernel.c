// SPDX-License-Identifier: GPL-2.0-only
/* Animations that the kernel plays: they keep time whatever the bus does. */
#include <linux/module.h>

#include "../players.h"

/* Just wide enough to tell the frames apart. */
static struct screen *narrow_screen(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;

	return screen_row(test, facts, facts->features & FX_DIMMABLE ? 3 : NUMBER_BITS);
}

static void thousand_frames_do_not_drift(struct kunit *test)
{
	const unsigned int frames = 1000, delay_ms = 7;
	struct screen *screen = narrow_screen(test);

	fx_up(test);
	screen_play(screen, frames, delay_ms, 1);
	FX_EXPECT_READS(screen->chip, "animation/engine", "kernel");
	for (unsigned int i = 9; i < frames; i += 10) {
		KUNIT_ASSERT_EQ(test, screen_frame_at(screen, i * delay_ms - 2), i - 1);
		KUNIT_ASSERT_EQ(test, screen_frame_at(screen, i * delay_ms + 2), i);
	}

	FX_EXPECT_READS(screen->chip, "animation/state", "playing");
	fx_sleep_until(screen->start, frames * delay_ms + 2);
	FX_EXPECT_READS(screen->chip, "animation/state", "finished");
}

static void slow_bus_drops_frames(struct kunit *test)
{
	const unsigned int frames = 200, delay_ms = 10, send_ms = 45;
	const struct fx_facts *facts = test->param_value;
	struct screen *screen = screen_row(test, facts, SCREEN_MAX_SIZE);
	struct fx_chip *chip = screen->chip;
	ktime_t start;

	fx_up(test);
	screen_draw(screen, test_frame(screen, 240));
	screen_load(screen, frames);
	issi_emu_bus_set_clock(chip->emu, facts->frame_bytes * 9 * MSEC_PER_SEC / send_ms);
	issi_emu_reset_history(chip->emu);
	fx_take_bytes(chip);
	start = ktime_get();
	screen_start(screen, delay_ms, 1);

	for (unsigned int due = 20; due < frames; due += 10) {
		fx_sleep_until(start, due * delay_ms);
		KUNIT_ASSERT_LE(test, screen_number(screen), due);
		KUNIT_ASSERT_GE(test, screen_number(screen), due - 3 * send_ms / delay_ms);
	}

	fx_sleep_until(start, frames * delay_ms + 3 * send_ms);
	KUNIT_EXPECT_EQ(test, screen_frame(screen), frames - 1);
	FX_EXPECT_READS(chip, "animation/state", "finished");
	KUNIT_EXPECT_EQ(test, issi_emu_tearing(chip->emu).total, 0);
	/* It drops no more than it must to leave a quarter of the bus idle. */
	KUNIT_EXPECT_GE(test, fx_take_bytes(chip),
			facts->frame_bytes * frames * delay_ms / send_ms * 3 / 4 * 9 / 10);
}

static void stalled_bus_does_not_delay_the_animation(struct kunit *test)
{
	const struct player *player = test->param_value;
	struct screen *screen = player_playing(test, 0);

	KUNIT_ASSERT_EQ(test, nth_frame(screen, 1), 1);
	issi_emu_bus_stall(screen->chip->emu, true);
	KUNIT_EXPECT_EQ(test, nth_frame(screen, 13), 1);
	issi_emu_bus_stall(screen->chip->emu, false);

	/* Frame 2 was under way for 11.5 periods, and the bus rests for 3/8 of that. */
	KUNIT_EXPECT_EQ(test, nth_frame(screen, 17), 2);
	KUNIT_EXPECT_EQ(test, screen_frame_at(screen, 18 * DELAY_MS - 10), 17 % player->frames);
	KUNIT_EXPECT_EQ(test, nth_frame(screen, 18), 18 % player->frames);
}

static void many_loops_are_counted(struct kunit *test)
{
	const unsigned int loops = 40, delay_ms = 22;
	struct screen *screen = narrow_screen(test);

	fx_up(test);
	screen_play(screen, 2, delay_ms, loops);
	KUNIT_EXPECT_EQ(test, screen_frame_at(screen, (2 * loops - 1) * delay_ms - 5), 0);
	FX_EXPECT_READS(screen->chip, "animation/state", "playing");
	KUNIT_EXPECT_EQ(test, screen_frame_at(screen, 2 * loops * delay_ms + 5), 1);
	FX_EXPECT_READS(screen->chip, "animation/state", "finished");
}

static void longest_settings_do_not_overflow(struct kunit *test)
{
	struct screen *screen = narrow_screen(test);

	fx_up(test);
	screen_play(screen, 1024, 600000, INT_MAX);
	KUNIT_EXPECT_EQ(test, screen_frame_at(screen, 599990), 0);
	KUNIT_EXPECT_EQ(test, screen_frame_at(screen, 600010), 1);
	FX_EXPECT_READS(screen->chip, "animation/state", "playing");
}

static void equal_frames_cost_nothing(struct kunit *test)
{
	const struct player *player = test->param_value;
	struct screen *screen = player_up(test);
	u8 *frames = test_frames(screen, 0, player->frames);

	memset(frames, 50, player->frames * screen->size);
	screen_upload(screen, frames, player->frames * screen->size);
	screen_start(screen, DELAY_MS, 0);
	fx_take_bytes(screen->chip);
	fx_sleep_ms(20 * DELAY_MS);
	KUNIT_EXPECT_EQ(test, fx_take_bytes(screen->chip), 0);
	FX_EXPECT_LIGHT(screen->chip, screen_light(screen, frames));
}

static struct kunit_case cases[] = {
	FX_EVERY_CHIP(thousand_frames_do_not_drift),
	FX_EVERY_CHIP(slow_bus_drops_frames),
	KUNIT_CASE_PARAM(stalled_bus_does_not_delay_the_animation, kernel_players),
	FX_EVERY_CHIP(many_loops_are_counted),
	FX_EVERY_CHIP(longest_settings_do_not_overflow),
	KUNIT_CASE_PARAM(equal_frames_cost_nothing, kernel_players),
	{}
};

FX_SUITE("issi-animation-kernel", cases);

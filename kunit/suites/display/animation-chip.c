// SPDX-License-Identifier: GPL-2.0-only
/* Animations that the 3731 and 3732 play by themselves. */
#include <linux/module.h>

#include "../players.h"

#define STEP_MS		11
#define MAX_STEPS	64
#define MAX_LOOPS	7

static void engine_is_chosen_by_the_animation(struct kunit *test)
{
	static const struct {
		unsigned int frames, delay_ms, loops;
		const char *engine;
	} tries[] = {
		{ 1, 100, 0, "chip" }, { 8, 100, 0, "chip" }, { 9, 100, 0, "kernel" },
		{ 4, 100, 7, "chip" }, { 8, 100, 7, "chip" }, { 4, 100, 8, "kernel" },
		{ 4, 9, 0, "kernel" }, { 4, 11, 0, "chip" }, { 4, 12, 0, "chip" },
		{ 4, 13, 0, "kernel" }, { 4, 19, 0, "kernel" }, { 4, 21, 0, "chip" },
		{ 4, 38, 0, "kernel" }, { 4, 770, 0, "chip" }, { 4, 790, 0, "kernel" },
	};
	struct screen *screen = screen_beside_led(test, test->param_value);

	fx_up(test);
	for (unsigned int i = 0; i < ARRAY_SIZE(tries); i++) {
		screen_play(screen, tries[i].frames, tries[i].delay_ms, tries[i].loops);
		KUNIT_EXPECT_STREQ_MSG(test, fx_read(screen->chip, "animation/engine"),
				       tries[i].engine, "animation %u", i);
		KUNIT_EXPECT_EQ_MSG(test,
				    fx_settings(screen->chip)->play == ISSI_EMU_PLAY_ANIMATION,
				    !strcmp(tries[i].engine, "chip"), "animation %u", i);
	}
}

static void every_delay_step(struct kunit *test)
{
	struct screen *screen = screen_beside_led(test, test->param_value);

	fx_up(test);
	screen_load(screen, 5);
	for (unsigned int ms = STEP_MS; ms <= MAX_STEPS * STEP_MS; ms += STEP_MS) {
		screen_start(screen, ms, 0);
		KUNIT_EXPECT_EQ_MSG(test, screen_frame_at(screen, 3 * ms - 2), 2, "%u ms", ms);
		KUNIT_EXPECT_EQ_MSG(test, screen_frame_at(screen, 3 * ms + 2), 3, "%u ms", ms);
		FX_EXPECT_READS(screen->chip, "animation/engine", "chip");
	}
}

static void endless_animation_costs_nothing(struct kunit *test)
{
	const struct player *player = test->param_value;
	struct screen *screen = player_playing(test, 0);

	fx_take_bytes(screen->chip);
	KUNIT_EXPECT_EQ(test, nth_frame(screen, 601), 601 % player->frames);
	FX_EXPECT_READS(screen->chip, "animation/state", "playing");
	KUNIT_EXPECT_EQ(test, fx_take_bytes(screen->chip), 0);
}

static void finite_animation_costs_nothing_until_its_end(struct kunit *test)
{
	struct screen *screen = player_up(test);

	screen_play(screen, CHIP_FRAMES - 1, DELAY_MS, MAX_LOOPS);
	fx_take_bytes(screen->chip);
	KUNIT_EXPECT_EQ(test, nth_frame(screen, (CHIP_FRAMES - 1) * MAX_LOOPS - 1),
			CHIP_FRAMES - 2);
	KUNIT_EXPECT_EQ(test, fx_take_bytes(screen->chip), 0);
}

static void watch_to_the_end(struct screen *screen, unsigned int frames, unsigned int loops)
{
	const unsigned int delay_ms = 3 * STEP_MS, periods = frames * loops;
	struct kunit *test = screen->test;
	struct fx_chip *chip = screen->chip;

	screen_play(screen, frames, delay_ms, loops);
	FX_EXPECT_READS(chip, "animation/engine", "chip");
	for (unsigned int i = 0; i < periods; i++)
		KUNIT_ASSERT_EQ_MSG(test, screen_frame_at(screen, i * delay_ms + delay_ms / 2),
				    i % frames, "%u frames, %u loops", frames, loops);
	FX_EXPECT_READS(chip, "animation/state", "playing");

	issi_emu_reset_history(chip->emu);
	for (unsigned int ms = periods * delay_ms - 2; ms < periods * delay_ms + 10; ms++)
		KUNIT_ASSERT_EQ_MSG(test, screen_frame_at(screen, ms), frames - 1,
				    "%u frames, %u loops, at %u ms", frames, loops, ms);
	KUNIT_EXPECT_STREQ_MSG(test, fx_read(chip, "animation/state"), "finished",
			       "%u frames, %u loops", frames, loops);

	fx_sleep_ms(2 * delay_ms);
	KUNIT_EXPECT_EQ_MSG(test, fx_first_ever_changed(chip), -1, "%u frames, %u loops",
			    frames, loops);
	KUNIT_EXPECT_FALSE(test, fx_settings(chip)->intb_low);
}

/* By itself the chip would stop one frame later. */
static void last_frame_is_held_without_a_glitch(struct kunit *test)
{
	struct screen *screen = player_up(test);

	screen_set_led(screen, 99);
	for (unsigned int frames = 1; frames <= CHIP_FRAMES; frames++) {
		watch_to_the_end(screen, frames, 1);
		watch_to_the_end(screen, frames, 2);
		watch_to_the_end(screen, frames, MAX_LOOPS);
	}
}

struct turns {
	struct screen *screen;
	unsigned int frames;
	unsigned int shown;
	unsigned int out_of_turn;
};

static void note_turn(void *data, unsigned int output, const struct issi_emu_light *light,
		      ktime_t now)
{
	struct turns *turns = data;

	if (output == 0)
		turns->out_of_turn += light->duty !=
				      *test_frame(turns->screen, ++turns->shown % turns->frames);
}

/* Not even for the few bytes in which the driver restarts the chip, or stops it. */
static void no_frame_shows_out_of_turn(struct kunit *test)
{
	const struct player *player = test->param_value;
	struct turns *turns = kunit_kzalloc(test, sizeof(*turns), GFP_KERNEL);
	struct screen *screen = player_playing(test, 3);
	unsigned int periods = 3 * player->frames;

	KUNIT_ASSERT_NOT_NULL(test, turns);
	turns->screen = screen;
	turns->frames = player->frames;
	issi_emu_watch(screen->chip->emu, note_turn, turns);
	for (unsigned int i = 0; i < periods + 2; i++) {
		nth_frame(screen, i);
		if (i % player->frames == 3)
			FX_EXPECT_READS(screen->chip, "animation/current_frame", "3");
	}

	KUNIT_EXPECT_EQ(test, turns->out_of_turn, 0);
	KUNIT_EXPECT_EQ(test, turns->shown, periods - 1);
}

static void stop_goes_by_the_clock_if_the_chip_does_not_answer(struct kunit *test)
{
	const struct issi_emu_fault fault = { .kind = ISSI_EMU_FAULT_NAK, .count = 2 };
	struct screen *screen = player_playing(test, 0);

	KUNIT_ASSERT_EQ(test, nth_frame(screen, 3), 3);
	issi_emu_inject(screen->chip->emu, &fault);
	FX_SET(screen->chip, "animation/play", "0");
	FX_EXPECT_READS(screen->chip, "animation/current_frame", "3");

	/* The chip is still playing, and no frame in it is like this one. */
	issi_emu_reset_history(screen->chip->emu);
	screen_draw(screen, test_frame(screen, 60));
	KUNIT_EXPECT_EQ(test, nth_frame(screen, 5), 60);
	KUNIT_EXPECT_EQ(test, issi_emu_tearing(screen->chip->emu).total, 0);
}

static void last_frame_is_held_while_the_bus_is_stalled(struct kunit *test)
{
	struct screen *screen = player_up(test);

	for (unsigned int frames = 2; frames <= CHIP_FRAMES; frames++) {
		screen_play(screen, frames, DELAY_MS, 1);
		issi_emu_bus_stall(screen->chip->emu, true);
		KUNIT_EXPECT_EQ(test, nth_frame(screen, frames), frames - 1);
		KUNIT_EXPECT_EQ(test, nth_frame(screen, frames + 1), frames - 1);
		issi_emu_bus_stall(screen->chip->emu, false);
		KUNIT_EXPECT_EQ(test, nth_frame(screen, frames + 3), frames - 1);
		FX_EXPECT_READS(screen->chip, "animation/state", "finished");
	}
}

/* Reading the position clears the chip's own note of the end. */
static void end_is_noticed_while_the_position_is_polled(struct kunit *test)
{
	const struct player *player = test->param_value;
	struct screen *screen = player_playing(test, 2);
	unsigned int end_ms = 2 * player->frames * DELAY_MS;

	fx_sleep_until(screen->start, end_ms - 3);
	while (ktime_ms_delta(ktime_get(), screen->start) < end_ms + 10) {
		KUNIT_ASSERT_EQ(test, fx_read_long(screen->chip, "animation/current_frame"),
				player->frames - 1);
		fx_sleep_us(100);
	}

	FX_EXPECT_READS(screen->chip, "animation/state", "finished");
}

/* The chip's clock gives 11 ms where 12 were asked for, and 22 for 21. */
static void end_follows_the_step_in_effect(struct kunit *test)
{
	struct screen *screen = player_up(test);

	for (unsigned int steps = 1; steps <= 2; steps++) {
		unsigned int end_ms = 6 * MAX_LOOPS * steps * STEP_MS;

		screen_play(screen, 6, steps == 1 ? 12 : 21, MAX_LOOPS);
		KUNIT_EXPECT_EQ(test, screen_frame_at(screen, end_ms - steps * STEP_MS - 5), 4);
		FX_EXPECT_READS(screen->chip, "animation/state", "playing");
		KUNIT_EXPECT_EQ(test, screen_frame_at(screen, end_ms + 10), 5);
		FX_EXPECT_READS(screen->chip, "animation/state", "finished");
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(engine_is_chosen_by_the_animation, fx_player_chips),
	KUNIT_CASE_PARAM(every_delay_step, fx_player_chips),
	KUNIT_CASE_PARAM(endless_animation_costs_nothing, chip_players),
	KUNIT_CASE_PARAM(finite_animation_costs_nothing_until_its_end, chip_players),
	KUNIT_CASE_PARAM(last_frame_is_held_without_a_glitch, chip_players),
	KUNIT_CASE_PARAM(no_frame_shows_out_of_turn, chip_players),
	KUNIT_CASE_PARAM(stop_goes_by_the_clock_if_the_chip_does_not_answer, chip_players),
	KUNIT_CASE_PARAM(last_frame_is_held_while_the_bus_is_stalled, chip_players),
	KUNIT_CASE_PARAM(end_is_noticed_while_the_position_is_polled, chip_players),
	KUNIT_CASE_PARAM(end_follows_the_step_in_effect, chip_players),
	{}
};

FX_SUITE("issi-animation-chip", cases);

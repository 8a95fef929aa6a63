// SPDX-License-Identifier: GPL-2.0-only
/* display/: a picture in one write, on any wiring. */
#include <linux/module.h>
#include <linux/prandom.h>

#include "../screen.h"

#define RANDOM_BOARDS	3
#define RANDOM_FRAMES	25

static const u8 black[SCREEN_MAX_SIZE];

static void default_map_counts_up(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct screen *screen = screen_new(test, facts);
	unsigned int size = facts->gap_at ?: facts->outputs, rows = size % 2 ? 3 : 2;
	struct fx_chip *chip = screen->chip;

	fx_display(chip, size / rows, rows);
	for (; screen->size < size; screen->size++)
		screen->map[screen->size] = facts->first + screen->size;
	fx_up(test);

	KUNIT_EXPECT_EQ(test, fx_read_long(chip, "display/width"), size / rows);
	KUNIT_EXPECT_EQ(test, fx_read_long(chip, "display/height"), rows);
	KUNIT_EXPECT_EQ(test, fx_read_long(chip, "display/frame_size"), size);
	FX_EXPECT_READS(chip, "display/format", "gray8");
	KUNIT_EXPECT_EQ(test, fx_registered_leds(chip), 0);
	KUNIT_EXPECT_EQ(test, fx_first_ever_lit(chip), -1);
	KUNIT_EXPECT_TRUE(test, screen_reads(screen, black));

	screen_draw(screen, test_frame(screen, 0));
	KUNIT_EXPECT_TRUE(test, screen_reads(screen, test_frame(screen, 0)));
	KUNIT_EXPECT_EQ(test, fx_peak_ua(chip, facts->first), facts->full_ua);
}

static void every_grey_level(struct kunit *test)
{
	struct screen *screen = screen_row(test, test->param_value, 2);

	fx_up(test);
	for (unsigned int level = 0; level <= U8_MAX; level++)
		if (!screen_draw(screen, (u8 []){ level, U8_MAX - level }))
			return;
}

static void rgb_pixels_are_red_green_blue(struct kunit *test)
{
	static const u8 picture[] = { 10, 20, 30, 40, 0, 255 };
	const struct fx_facts *facts = test->param_value;
	struct screen *screen = screen_new(test, facts);
	static const u32 wiring[] = { 2, 0, 1, 9, 8, 7 };

	for (; screen->size < ARRAY_SIZE(wiring); screen->size++)
		screen->map[screen->size] = facts->first + wiring[screen->size];
	screen_describe(screen, 1, 2);
	fx_dts(screen->node, "color = <%u>;", LED_COLOR_ID_RGB);
	fx_up(test);

	FX_EXPECT_READS(screen->chip, "display/format", "rgb888");
	FX_EXPECT_READS(screen->chip, "display/width", "1");
	FX_EXPECT_READS(screen->chip, "display/height", "2");
	FX_EXPECT_READS(screen->chip, "display/frame_size", "6");
	screen_draw(screen, picture);
	KUNIT_EXPECT_TRUE(test, screen_reads(screen, picture));
}

static void rgb_default_map_counts_up(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct screen *screen = screen_new(test, facts);

	fx_dts(fx_display(screen->chip, 3, 1), "color = <%u>;", LED_COLOR_ID_RGB);
	for (; screen->size < 9; screen->size++)
		screen->map[screen->size] = facts->first + screen->size;
	fx_up(test);

	screen_draw(screen, test_frame(screen, 3));
}

static void holes_light_nothing(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct screen *screen = screen_new(test, facts);

	screen->map[0] = FX_NO_LED;
	screen->map[1] = facts->first + 2;
	screen->map[2] = facts->first;
	screen->map[3] = FX_NO_LED;
	screen->size = 4;
	screen_describe(screen, 2, 2);
	fx_up(test);

	FX_EXPECT_READS(screen->chip, "display/frame_size", "4");
	screen_draw(screen, (u8 []){ 255, 7, 9, 255 });
	KUNIT_EXPECT_EQ(test, bitmap_weight(fx_settings(screen->chip)->enabled,
					    ISSI_EMU_MAX_OUTPUTS), 2);

	fx_take_bytes(screen->chip);
	screen_draw(screen, (u8 []){ 1, 7, 9, 2 });
	KUNIT_EXPECT_EQ(test, fx_take_bytes(screen->chip), 0);
}

static void one_open_file_takes_frame_after_frame(struct kunit *test)
{
	struct screen *screen = screen_beside_led(test, test->param_value);
	struct fx_file *file;

	fx_up(test);
	file = fx_open(screen->chip, "display/frame", O_WRONLY);
	for (int i = 0; i < 6; i++) {
		if (i == 3)
			fx_file_seek(file, 1);
		if (i == 4)
			fx_file_seek(file, 1 << 24);
		KUNIT_ASSERT_EQ(test, fx_file_write(file, test_frame(screen, i), screen->size),
				screen->size);
		KUNIT_EXPECT_EQ(test, screen_frame(screen), i);
	}
}

static void picture_can_be_read_in_pieces(struct kunit *test)
{
	struct screen *screen = screen_row(test, test->param_value, 5);
	struct fx_file *file;
	u8 read[8];

	fx_up(test);
	screen_draw(screen, test_frame(screen, 1));

	file = fx_open(screen->chip, "display/frame", O_RDONLY);
	KUNIT_EXPECT_EQ(test, fx_file_read(file, read, 2), 2);
	KUNIT_EXPECT_EQ(test, fx_file_read(file, read + 2, 6), 3);
	KUNIT_EXPECT_MEMEQ(test, read, test_frame(screen, 1), 5);
	KUNIT_EXPECT_EQ(test, fx_file_read(file, read, 1), 0);
	fx_file_seek(file, 1000);
	KUNIT_EXPECT_EQ(test, fx_file_read(file, read, 1), 0);
}

static void led_beside_never_flickers(struct kunit *test)
{
	struct screen *screen = screen_beside_led(test, test->param_value);
	struct fx_chip *chip = screen->chip;
	struct issi_emu_history history;

	fx_up(test);
	for (unsigned int i = 0; i < 2 * CHIP_FRAMES; i += 2) {
		screen_set_led(screen, 100 + i);
		fx_settle(chip);
		issi_emu_reset_history(chip->emu);
		screen_draw(screen, test_frame(screen, i));
		screen_draw(screen, test_frame(screen, i + 1));

		history = issi_emu_history(chip->emu, screen->led->output[0]);
		KUNIT_EXPECT_EQ(test, history.min_duty, history.max_duty);
	}
}

static void large_change_never_tears(struct kunit *test)
{
	struct screen *screen = screen_row(test, test->param_value, SCREEN_MAX_SIZE);
	u8 picture[SCREEN_MAX_SIZE];

	fx_up(test);
	issi_emu_reset_history(screen->chip->emu);
	for (unsigned int i = 0; i < 2 * CHIP_FRAMES; i++)
		screen_draw(screen, test_frame(screen, i));

	/* The smallest large changes: 17 bytes in one burst, and 18 in six. */
	memcpy(picture, test_frame(screen, 2 * CHIP_FRAMES - 1), screen->size);
	memset(picture + 40, 255, 15);
	screen_draw(screen, picture);
	for (unsigned int i = 0; i < 6; i++)
		picture[20 * i + 1] = 0;
	screen_draw(screen, picture);

	KUNIT_EXPECT_EQ(test, issi_emu_tearing(screen->chip->emu).total, 0);
}

static void frame_wakes_an_idle_chip_without_tearing(struct kunit *test)
{
	struct screen *screen = screen_row(test, test->param_value, SCREEN_MAX_SIZE);
	struct fx_chip *chip = screen->chip;

	fx_up(test);
	screen_draw(screen, test_frame(screen, 0));
	screen_draw(screen, black);
	fx_sleep_ms(6000);
	KUNIT_ASSERT_NE(test, fx_settings(chip)->power, ISSI_EMU_RUNNING);

	issi_emu_reset_history(chip->emu);
	screen_draw(screen, test_frame(screen, 1));
	KUNIT_EXPECT_EQ(test, issi_emu_tearing(chip->emu).total, 0);

	fx_sleep_ms(6000);
	KUNIT_EXPECT_EQ(test, screen_frame(screen), 1);
}

static void write_returns_the_bus_error(struct kunit *test)
{
	const struct issi_emu_fault fault = { .kind = ISSI_EMU_FAULT_TIMEOUT, .count = 1 };
	struct screen *screen = screen_beside_led(test, test->param_value);

	fx_up(test);
	screen_draw(screen, test_frame(screen, 0));
	issi_emu_inject(screen->chip->emu, &fault);
	KUNIT_EXPECT_EQ(test, screen_try(screen, test_frame(screen, 1)), -ETIMEDOUT);
	screen_draw(screen, test_frame(screen, 2));
}

/* Outputs in any order; some are holes, some belong to LEDs and some to nobody. */
static struct screen *random_board(struct kunit *test, struct rnd_state *random)
{
	const struct fx_facts *facts = test->param_value;
	struct screen *screen = screen_new(test, facts);

	screen->map[screen->size++] = facts->first;
	fx_for_each_output(output, facts) {
		unsigned int use = prandom_u32_state(random) % 16;
		unsigned int place = prandom_u32_state(random) % (screen->size + 1);

		if (output == facts->first || use == 0)
			continue;
		if (use == 1) {
			fx_led(screen->chip, output);
			continue;
		}

		screen->map[screen->size] = screen->map[place];
		screen->map[place] = use == 2 ? FX_NO_LED : output;
		screen->size++;
	}

	screen_describe(screen, 1, screen->size);
	return screen;
}

static void change_some_led(struct screen *screen, struct rnd_state *random)
{
	const struct fx_facts *facts = screen->chip->facts;

	fx_for_each_output(output, facts) {
		u32 dice = prandom_u32_state(random);

		screen->led = screen->chip->led[output];
		if (screen->led && dice % 8 == 0)
			screen_set_led(screen, dice / 8 % (fx_max_brightness(facts, output) + 1));
	}
}

static void random_frames_on_random_wiring(struct kunit *test)
{
	struct rnd_state random;

	for (unsigned int seed = 1; seed <= RANDOM_BOARDS; seed++) {
		u8 picture[SCREEN_MAX_SIZE] = {};
		struct screen *screen;

		prandom_seed_state(&random, seed);
		screen = random_board(test, &random);
		fx_up(test);

		for (unsigned int i = 0; i < RANDOM_FRAMES; i++) {
			unsigned int changes = 1 << prandom_u32_state(&random) % 9;

			while (changes--) {
				u32 dice = prandom_u32_state(&random);

				picture[dice % screen->size] = dice >> 30 ? dice >> 16 : 0;
			}

			change_some_led(screen, &random);
			screen_write(screen, picture);
			fx_settle(screen->chip);
			KUNIT_ASSERT_TRUE_MSG(test,
					      FX_EXPECT_LIGHT(screen->chip,
							      screen_light(screen, picture)),
					      "seed %u, frame %u", seed, i);
		}

		fx_down(test);
	}
}

static struct kunit_case cases[] = {
	FX_EVERY_CHIP(default_map_counts_up),
	FX_EVERY_CHIP(every_grey_level),
	FX_EVERY_CHIP(rgb_pixels_are_red_green_blue),
	FX_EVERY_CHIP(rgb_default_map_counts_up),
	FX_EVERY_CHIP(holes_light_nothing),
	FX_EVERY_CHIP(one_open_file_takes_frame_after_frame),
	FX_EVERY_CHIP(picture_can_be_read_in_pieces),
	FX_EVERY_CHIP(led_beside_never_flickers),
	KUNIT_CASE_PARAM(large_change_never_tears, fx_player_chips),
	FX_EVERY_CHIP(frame_wakes_an_idle_chip_without_tearing),
	FX_EVERY_CHIP(write_returns_the_bus_error),
	FX_EVERY_CHIP(random_frames_on_random_wiring),
	{}
};

FX_SUITE("issi-frames", cases);

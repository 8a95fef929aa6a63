// SPDX-License-Identifier: GPL-2.0-only
/* Bytes on the bus for a frame, against a floor worked out from the register maps. */
#include <linux/module.h>
#include <linux/prandom.h>

#include "../../bench/bench.h"
#include "../screen.h"

#define WRITE_BYTES	3

/**
 * struct meter - what the chip holds, as far as its light has told
 * @screen: a row of every output like the first
 * @held: the picture in each of the chip's frames; only the 3731 and 3732 have several
 * @known: which of them have been on show
 * @flipped: the last change left the function page selected
 * @floor: knows which of its two pages a 3741 was left on
 */
struct meter {
	struct screen *screen;
	u8 held[CHIP_FRAMES][SCREEN_MAX_SIZE];
	bool known[CHIP_FRAMES];
	bool flipped;
	struct bench_floor floor;
};

static unsigned int floor_bytes(struct meter *meter, const u8 *from, const u8 *to)
{
	struct screen *screen = meter->screen;
	u8 after[ISSI_EMU_MAX_OUTPUTS] = {};

	for (unsigned int i = 0; i < screen->size; i++) {
		meter->floor.shown[screen->map[i]] = from[i];
		after[screen->map[i]] = to[i];
	}

	return bench_floor_step(&meter->floor, screen->chip->facts, after);
}

/*
 * At these levels a 3738's four bytes are equal, so that the light tells which of them change.
 * Without grey, odd values are lit.
 */
static const u8 *dimmed(struct screen *screen, const u8 *picture)
{
	static u8 dim[SCREEN_MAX_SIZE];

	for (unsigned int i = 0; i < screen->size; i++)
		dim[i] = picture[i] % (screen_is_grey(screen) ? 64 : 2);
	return dim;
}

static unsigned int draw(struct meter *meter, const u8 *bright)
{
	struct fx_chip *chip = meter->screen->chip;
	const u8 *picture = dimmed(meter->screen, bright);
	unsigned int shown;

	screen_draw(meter->screen, picture);
	shown = fx_settings(chip)->frame_on_show;
	memcpy(meter->held[shown], picture, meter->screen->size);
	meter->known[shown] = true;
	return fx_take_bytes(chip);
}

static const u8 *plain(u8 level)
{
	static u8 picture[SCREEN_MAX_SIZE];

	return memset(picture, level, sizeof(picture));
}

/* Every frame of the chip is known, and the page of the first pixel is selected. */
static struct meter *warm_meter(struct kunit *test)
{
	struct meter *meter = kunit_kzalloc(test, sizeof(*meter), GFP_KERNEL);
	u8 picture[SCREEN_MAX_SIZE];

	KUNIT_ASSERT_NOT_NULL(test, meter);
	meter->screen = screen_row(test, test->param_value, SCREEN_MAX_SIZE);
	fx_up(test);
	for (unsigned int i = 1; i <= CHIP_FRAMES; i++)
		draw(meter, plain(i));

	memset(picture, CHIP_FRAMES, sizeof(picture));
	picture[0]--;
	draw(meter, picture);
	return meter;
}

static void draw_at_the_floor(struct meter *meter, const u8 *bright)
{
	struct screen *screen = meter->screen;
	const u8 *picture = dimmed(screen, bright);
	unsigned int before = fx_settings(screen->chip)->frame_on_show, after;
	unsigned int in_place = floor_bytes(meter, meter->held[before], picture);
	bool large = screen->chip->facts->features & FX_PLAYER && in_place > BENCH_IN_PLACE_BYTES;
	unsigned int floor, bytes;

	screen_write(screen, picture);
	after = fx_settings(screen->chip)->frame_on_show;
	KUNIT_ASSERT_EQ_MSG(screen->test, after != before, large, "a change of %u bytes", in_place);
	KUNIT_ASSERT_TRUE(screen->test, meter->known[after]);

	floor = large ? floor_bytes(meter, meter->held[after], picture) : in_place;
	if (floor && (large || meter->flipped))
		floor += WRITE_BYTES;
	if (large)
		floor += floor || !meter->flipped ? 2 * WRITE_BYTES : WRITE_BYTES;
	if (floor)
		meter->flipped = large;

	/* The same picture again adds nothing. */
	bytes = draw(meter, picture);
	KUNIT_ASSERT_EQ(screen->test, bytes, floor);
}

static void every_output_changes(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct meter *meter = warm_meter(test);

	draw(meter, plain(20));
	for (unsigned int level = 21; level < 24; level++)
		KUNIT_EXPECT_EQ(test, draw(meter, plain(level)), facts->frame_bytes);
}

static void one_pixel_costs_what_an_led_does(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct meter *meter = warm_meter(test);
	u8 picture[SCREEN_MAX_SIZE] = {};

	draw(meter, picture);
	picture[0] = 1;
	draw(meter, picture);

	picture[1] = 201;
	KUNIT_EXPECT_EQ(test, draw(meter, picture), facts->led_bytes);
	KUNIT_EXPECT_EQ(test, draw(meter, picture), 0);
	memset(picture, 77, 3);
	KUNIT_EXPECT_EQ(test, draw(meter, picture), facts->rgb_bytes);
}

/* Across the length from which a change goes to a hidden frame buffer */
static void runs_of_every_length(struct kunit *test)
{
	struct meter *meter = warm_meter(test);
	unsigned int size = meter->screen->size;
	u8 picture[SCREEN_MAX_SIZE] = {};

	for (unsigned int length = 1; length <= min(size, 20U); length++) {
		memset(picture + size - length, length, length);
		draw_at_the_floor(meter, picture);
	}
}

static void two_pictures_in_turn(struct kunit *test)
{
	struct meter *meter = warm_meter(test);

	for (unsigned int i = 0; i < 6; i++)
		draw_at_the_floor(meter, test_frame(meter->screen, 100 + i % 2));
}

static void random_frames(struct kunit *test)
{
	struct meter *meter = warm_meter(test);
	u8 picture[SCREEN_MAX_SIZE] = {};
	struct rnd_state random;

	prandom_seed_state(&random, 3);
	for (unsigned int i = 0; i < 100; i++) {
		for (unsigned int n = 1 << prandom_u32_state(&random) % 8; n; n--) {
			u32 dice = prandom_u32_state(&random);

			picture[dice % meter->screen->size] = dice >> 24;
		}

		draw_at_the_floor(meter, picture);
	}
}

static struct kunit_case cases[] = {
	FX_EVERY_CHIP(every_output_changes),
	FX_EVERY_CHIP(one_pixel_costs_what_an_led_does),
	KUNIT_CASE_PARAM(runs_of_every_length, fx_player_chips),
	FX_EVERY_CHIP(two_pictures_in_turn),
	FX_EVERY_CHIP(random_frames),
	{}
};

FX_SUITE("issi-frame-cost", cases);

// SPDX-License-Identifier: GPL-2.0-only
/* What a display tells its users, and the rotation that turns its frames. */
#include <linux/device.h>

#include "../screen.h"

#define COLUMNS		3
#define ROWS		2
#define PIXELS		(COLUMNS * ROWS)

/*
 * The board, and what the viewer sees when it is turned counter-clockwise:
 *
 *	0 1 2      2 5      5 4 3      3 0
 *	3 4 5      1 4      2 1 0      4 1
 *	           0 3                 5 2
 */
static const struct turn {
	unsigned int degrees;
	unsigned int width;
	u8 seen[PIXELS];
} turns[] = {
	{ 0, 3, { 0, 1, 2, 3, 4, 5 } },
	{ 90, 2, { 2, 5, 1, 4, 0, 3 } },
	{ 180, 3, { 5, 4, 3, 2, 1, 0 } },
	{ 270, 2, { 3, 0, 4, 1, 5, 2 } },
};

/* Each byte alone, as a picture and as a frame of an animation. */
static void expect_map(struct screen *screen)
{
	struct fx_chip *chip = screen->chip;
	u8 frames[2 * 3 * PIXELS];

	FX_SET(chip, "animation/delay_ms", "550");
	for (unsigned int i = 0; i < screen->size; i++) {
		u8 *next = frames + screen->size;

		memset(frames, 0, sizeof(frames));
		frames[i] = U8_MAX;
		next[(i + 1) % screen->size] = U8_MAX;

		screen_draw(screen, frames);
		KUNIT_EXPECT_TRUE(screen->test, screen_reads(screen, frames));

		screen_upload(screen, frames, 2 * screen->size);
		FX_SET(chip, "animation/play", "1");
		fx_sleep_ms(800);
		FX_EXPECT_LIGHT(chip, screen_light(screen, next));
		KUNIT_EXPECT_TRUE(screen->test, screen_reads(screen, next));
		FX_SET(chip, "animation/play", "0");
	}
}

/* Bytes of the board's pixels in @holes have no LED; the others count up from the first output. */
static void expect_every_turn(struct kunit *test, unsigned int channels, unsigned long holes)
{
	const struct fx_facts *facts = test->param_value;
	unsigned int size = PIXELS * channels, output = facts->first;
	u32 board[3 * PIXELS];

	for (unsigned int i = 0; i < size; i++)
		board[i] = holes & BIT(i) ? FX_NO_LED : output++;

	for (const struct turn *turn = turns; turn < turns + ARRAY_SIZE(turns); turn++) {
		struct screen *screen = screen_new(test, facts);
		struct fx_node *node = fx_display(screen->chip, COLUMNS, ROWS);

		fx_dts(node, "rotation = <%u>;", turn->degrees);
		if (channels == 3)
			fx_dts(node, "color = <%u>;", LED_COLOR_ID_RGB);
		if (holes)
			fx_cells(node, "led-sources", board, size);
		for (; screen->size < size; screen->size++)
			screen->map[screen->size] = board[turn->seen[screen->size / channels] *
							  channels + screen->size % channels];
		fx_up(test);

		KUNIT_EXPECT_EQ(test, fx_read_long(screen->chip, "display/width"), turn->width);
		KUNIT_EXPECT_EQ(test, fx_read_long(screen->chip, "display/height"),
				PIXELS / turn->width);
		expect_map(screen);
		fx_down(test);
		FX_STOP_IF_FAILED(test, "at %u degrees", turn->degrees);
	}
}

static void rotation_turns_the_default_map(struct kunit *test)
{
	expect_every_turn(test, 1, 0);
}

static void rotation_turns_the_holes_too(struct kunit *test)
{
	expect_every_turn(test, 1, BIT(0) | BIT(4));
}

/* Two whole pixels are missing, one's green, and another's red and blue. */
static void rotation_keeps_the_order_of_colours(struct kunit *test)
{
	expect_every_turn(test, 3, GENMASK(5, 3) | BIT(7) | GENMASK(11, 9) | BIT(12) | BIT(14));
}

static void label_is_that_of_the_node_or_the_device(struct kunit *test)
{
	struct screen *named = screen_row(test, test->param_value, 1);
	struct screen *unnamed = screen_row(test, test->param_value, 1);

	fx_dts(named->node, "label = \"front door:0\";");
	fx_up(test);
	FX_EXPECT_READS(named->chip, "display/label", "front door:0");
	FX_EXPECT_READS(unnamed->chip, "display/label", dev_name(unnamed->chip->dev));
}

static unsigned int count_levels(struct screen *screen)
{
	unsigned int levels = 0, before = UINT_MAX;

	for (unsigned int value = 0; value <= U8_MAX; value++) {
		screen_write(screen, (u8 []){ value });
		levels += fx_duty(screen->chip, screen->map[0]) != before;
		before = fx_duty(screen->chip, screen->map[0]);
	}

	return levels;
}

static void levels_are_those_that_a_pixel_shows(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct screen *screen = screen_new(test, facts);

	/* On the 3189 this output is only on or off. */
	screen->map[screen->size++] = 3;
	screen_describe(screen, 1, 1);
	fx_up(test);

	KUNIT_EXPECT_EQ(test, fx_read_long(screen->chip, "display/levels"), count_levels(screen));
}

static void one_dimmable_pixel_makes_256_levels(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, &fx_facts[FX_3189]);

	fx_dts(fx_display(chip, 3, 1), "led-sources = <3 %u 7>;", FX_NO_LED);
	fx_up(test);
	FX_EXPECT_READS(chip, "display/levels", "256");
}

/* In @board, # is an output and . a gap, and a blank ends a row. */
static const struct digits_case {
	const char *name;
	const char *board;
	const char *dts;
	const char *digits;
} digits_cases[] = {
	{ "plain matrix", "#### ####", "", "" },
	{ "gaps between", "##..## ##..##", "", "0-1,4-5" },
	{ "gaps at the edges too", ".##.##..##...", "", "1-2,4-5,8-9" },
	{ "gaps at the edges only", ".###..", "", "" },
	{ "only gaps", "...", "", "" },
	{ "one column each", "#.#", "", "0-0,2-2" },
	{ "last is narrower", "##.##.#", "", "" },
	{ "last is wider", "##.##.###", "", "" },
	{ "gap within a digit", ".#.## ##.#.", "", "0-1,3-4" },
	{ "one LED in the gap", "##.## #####", "", "" },
	{ "upside down", "##.##... ##.##...", "rotation = <180>;", "3-4,6-7" },
	{ "on its side", "##.## ##.##", "rotation = <90>;", "" },
	{ "rows turned left", "## .. ## ..", "rotation = <90>;", "0-0,2-2" },
	{ "rows turned right", "## .. ## ..", "rotation = <270>;", "1-1,3-3" },
	{ "RGB", "###...### ###...###", "color = <9>;", "0-0,2-2" },
	{ "RGB with blue in the gap", "###...### ###..####", "color = <9>;", "" },
	{ "property", "######", "issi,digit-columns = <2>;", "0-1,2-3,4-5" },
	{ "property for one digit", "###", "issi,digit-columns = <3>;", "0-2" },
	{ "property over gaps", "##.##.", "issi,digit-columns = <3>;", "0-2,3-5" },
	{ "property, turned", "####", "issi,digit-columns = <2>; rotation = <180>;", "0-1,2-3" },
	{ "property on its side", "#### ####", "issi,digit-columns = <2>; rotation = <90>;", "" },
};

KUNIT_ARRAY_PARAM_DESC(digits, digits_cases, name);

static void digits_are_as_the_viewer_sees_them(struct kunit *test)
{
	const struct digits_case *row = test->param_value;
	struct screen *screen = screen_new(test, &fx_facts[FX_3731]);
	unsigned int row_size = strcspn(row->board, " ");
	char line[32] = "";

	for (const char *place = row->board; *place; place++)
		if (*place == '#')
			screen->map[screen->size++] = place - row->board;
		else if (*place == '.')
			screen->map[screen->size++] = FX_NO_LED;
	screen_describe(screen, row_size / (strstr(row->dts, "color") ? 3 : 1),
			screen->size / row_size);
	fx_dts(screen->node, "%s", row->dts);
	fx_up(test);

	KUNIT_EXPECT_EQ(test, fx_read_bin(screen->chip, "display/digits", line, sizeof(line)),
			strlen(row->digits) + 1);
	FX_EXPECT_READS(screen->chip, "display/digits", row->digits);
	KUNIT_EXPECT_EQ(test, fx_complaints(screen->chip, NULL), 0);
}

/* The map is the same on every chip, but the kernel or the chip may play from it. */
FX_THESE_CHIPS(both_engines, BIT(FX_3209) | BIT(FX_3731))

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(rotation_turns_the_default_map, both_engines_chips),
	KUNIT_CASE_PARAM(rotation_turns_the_holes_too, both_engines_chips),
	FX_SLOW_CASE(rotation_keeps_the_order_of_colours),
	KUNIT_CASE_PARAM(label_is_that_of_the_node_or_the_device, both_engines_chips),
	FX_SLOW_CASE(levels_are_those_that_a_pixel_shows),
	KUNIT_CASE(one_dimmable_pixel_makes_256_levels),
	KUNIT_CASE_PARAM(digits_are_as_the_viewer_sees_them, digits_gen_params),
	{}
};

FX_SUITE("issi-display-node", cases);

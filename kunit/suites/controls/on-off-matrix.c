// SPDX-License-Identifier: GPL-2.0-only
/* What only the 3730 has: shapes, two latched matrices, one current, and its audio input. */
#include <linux/module.h>

#include "../screen.h"

#define MATRIX_2	88
#define MOST_COLUMNS	11
/* Rows and columns share the chip's pins. */
#define LINES		16
#define FRAME_BYTES	27
#define CURRENT_BYTES	3
#define STEP_UA		5000
#define HIGHEST_UA	75000
/* At 0 dB this gives the current that the chip has without audio. */
#define FULL_AUDIO_MV	2500

FX_THESE_CHIPS(the_3730, BIT(FX_3730))

/* All three count from 1, as in the datasheet. */
static unsigned int output_at(unsigned int matrix, unsigned int column, unsigned int row)
{
	return MATRIX_2 * (matrix - 1) + 8 * (column - 1) + row - 1;
}

/* In place of the last board, a display on every output of a shape. */
static struct screen *whole_shape(struct kunit *test, unsigned int columns)
{
	struct screen *screen;

	fx_down(test);
	screen = screen_new(test, test->param_value);
	fx_dts(screen->chip->node, "issi,matrix-columns = <%u>;", columns);
	for (unsigned int matrix = 1; matrix <= 2; matrix++)
		for (unsigned int column = 1; column <= columns; column++)
			for (unsigned int row = 1; row <= LINES - columns; row++)
				screen->map[screen->size++] = output_at(matrix, column, row);
	screen_describe(screen, screen->size, 1);
	return screen;
}

/* Likewise, one LED that is lit from the start. */
static struct fx_led *lit_led(struct kunit *test, unsigned int output)
{
	struct fx_led *led;

	fx_down(test);
	led = fx_led(fx_chip(test, test->param_value), output);
	fx_dts(led->node, "default-state = \"on\";");
	return led;
}

static void every_output_of_every_shape_lights_alone(struct kunit *test)
{
	for (unsigned int columns = 8; columns <= MOST_COLUMNS; columns++) {
		struct screen *screen = whole_shape(test, columns);
		u8 picture[SCREEN_MAX_SIZE] = {};

		fx_up(test);
		for (unsigned int i = 0; i < screen->size; i++) {
			picture[i] = 1 + i;
			screen_write(screen, picture);
			FX_EXPECT_DUTY(screen->chip, screen->map[i], screen->chip->facts->duty_max);
			KUNIT_EXPECT_EQ(test, issi_emu_lit_count(screen->chip->emu), 1);
			FX_STOP_IF_FAILED(test, "at output %u of %u columns", screen->map[i],
					  columns);
			picture[i] = 0;
		}
	}
}

static void expect_refusal(struct kunit *test, unsigned int columns, unsigned int output)
{
	struct fx_chip *chip = lit_led(test, output)->chip;

	fx_dts(chip->node, "issi,matrix-columns = <%u>;", columns);
	fx_up_unbound(test);
	fx_log_clear(test);
	KUNIT_EXPECT_EQ(test, fx_bind(chip), -EINVAL);
	KUNIT_EXPECT_EQ(test, fx_complaints(chip, NULL), 1);
	KUNIT_EXPECT_EQ(test, issi_emu_lit_count(chip->emu), 0);
	FX_STOP_IF_FAILED(test, "at output %u of %u columns", output, columns);
}

static void outputs_outside_the_shape_are_refused(struct kunit *test)
{
	for (unsigned int matrix = 1; matrix <= 2; matrix++) {
		for (unsigned int columns = 8; columns < MOST_COLUMNS; columns++)
			expect_refusal(test, columns, output_at(matrix, columns + 1, 1));
		for (unsigned int columns = 9; columns <= MOST_COLUMNS; columns++)
			expect_refusal(test, columns, output_at(matrix, 1, LINES - columns + 1));
	}
}

static void a_matrix_alone_is_twice_as_bright(struct kunit *test)
{
	struct fx_chip *chip = lit_led(test, 0)->chip;
	int shared_ua;

	fx_led(chip, MATRIX_2);
	fx_up(test);
	shared_ua = issi_emu_light(chip->emu, 0).average_ua;
	KUNIT_ASSERT_GT(test, shared_ua, 0);

	for (unsigned int output = 0; output <= MATRIX_2; output += MATRIX_2) {
		int alone_ua;

		chip = lit_led(test, output)->chip;
		fx_up(test);
		alone_ua = issi_emu_light(chip->emu, output).average_ua;
		KUNIT_EXPECT_LE_MSG(test, abs(alone_ua - 2 * shared_ua), 2, "output %u", output);
	}
}

struct changes {
	ktime_t first;
	ktime_t last;
	unsigned int count;
};

static void note_change(void *data, unsigned int output, const struct issi_emu_light *light,
			ktime_t now)
{
	struct changes *changes = data;

	if (!changes->count++)
		changes->first = now;
	changes->last = now;
}

/* Under a limit below 40 mA each frame carries the current, in case power was lost. */
static void largest_frame_shows_at_once_and_meets_its_budget(struct kunit *test)
{
	static struct changes changes;
	u8 picture[SCREEN_MAX_SIZE];

	for (unsigned int limited = 0; limited <= 1; limited++) {
		struct screen *screen = whole_shape(test, MOST_COLUMNS);

		if (limited)
			fx_dts(screen->node, "led-max-microamp = <35000>;");
		fx_up(test);
		issi_emu_watch(screen->chip->emu, note_change, &changes);
		fx_take_bytes(screen->chip);

		for (unsigned int i = 1; i <= 3; i++) {
			changes.count = 0;
			screen_write(screen, memset(picture, i % 2, screen->size));
			KUNIT_EXPECT_EQ(test, changes.count, screen->size);
			KUNIT_EXPECT_EQ(test, changes.last, changes.first);
			KUNIT_EXPECT_LE(test, fx_take_bytes(screen->chip),
					FRAME_BYTES + limited * CURRENT_BYTES);
		}
	}
}

static unsigned int current_under(struct kunit *test, unsigned int limit_ua)
{
	struct fx_led *led = lit_led(test, 0);

	fx_dts(led->node, "led-max-microamp = <%u>;", limit_ua);
	fx_up(test);
	KUNIT_EXPECT_LE(test, fx_highest_peak_ua(led->chip), limit_ua);
	return fx_peak_ua(led->chip, 0);
}

static void every_current_level(struct kunit *test)
{
	for (unsigned int ua = STEP_UA; ua <= HIGHEST_UA; ua += STEP_UA) {
		KUNIT_EXPECT_EQ(test, current_under(test, ua), ua);
		KUNIT_EXPECT_EQ(test, current_under(test, ua + STEP_UA - 1), ua);
	}
}

static void an_output_with_no_limit_gets_no_more_than_the_default(struct kunit *test)
{
	struct fx_led *led = lit_led(test, 0);

	fx_dts(led->node, "led-max-microamp = <%u>;", HIGHEST_UA);
	fx_led(led->chip, 1);
	fx_up(test);
	KUNIT_EXPECT_EQ(test, fx_peak_ua(led->chip, 0), led->chip->facts->full_ua);
}

static void audio_sets_the_current(struct kunit *test)
{
	struct fx_chip *chip = lit_led(test, 0)->chip;
	unsigned int full_ua = chip->facts->full_ua;

	fx_up(test);
	FX_EXPECT_READS(chip, "audio/mode", "off");
	FX_EXPECT_READS(chip, "audio/gain_db", "0");
	FX_SET(chip, "audio/mode", "intensity");

	/* A silence does not send it to sleep. */
	fx_take_bytes(chip);
	for (unsigned int quarters = 0; quarters <= 4; quarters++) {
		issi_emu_set_audio(chip->emu, FULL_AUDIO_MV * quarters / 4);
		fx_sleep_ms(6000);
		KUNIT_EXPECT_EQ(test, fx_peak_ua(chip, 0), full_ua * quarters / 4);
	}
	KUNIT_EXPECT_EQ(test, fx_take_bytes(chip), 0);

	issi_emu_set_audio(chip->emu, FULL_AUDIO_MV / 2);
	issi_emu_power_dip(chip->emu);
	FX_SET(chip, "resync", "1");
	KUNIT_EXPECT_EQ(test, fx_peak_ua(chip, 0), full_ua / 2);

	FX_SET(chip, "audio/mode", "off");
	KUNIT_EXPECT_EQ(test, fx_peak_ua(chip, 0), full_ua);
}

static void every_audio_gain(struct kunit *test)
{
	static const struct {
		int db, percent;
	} gains[] = {
		{ -6, 50 }, { 0, 100 }, { 3, 141 }, { 6, 200 }, { 9, 282 }, { 12, 398 },
		{ 15, 562 }, { 18, 794 },
	};
	struct fx_chip *chip = lit_led(test, 0)->chip;
	int percent_ua = chip->facts->full_ua / 10 / 100;

	fx_up(test);
	FX_SET(chip, "audio/mode", "intensity");
	issi_emu_set_audio(chip->emu, FULL_AUDIO_MV / 10);
	for (unsigned int i = 0; i < ARRAY_SIZE(gains); i++) {
		FX_SET(chip, "audio/gain_db", "%d", gains[i].db);
		KUNIT_EXPECT_EQ(test, fx_read_long(chip, "audio/gain_db"), gains[i].db);
		KUNIT_EXPECT_LE_MSG(test,
				    abs((int)fx_peak_ua(chip, 0) - gains[i].percent * percent_ua),
				    percent_ua, "%d dB", gains[i].db);
	}

	/* The gain shares its register with the current. */
	FX_SET(chip, "audio/mode", "off");
	KUNIT_EXPECT_EQ(test, fx_peak_ua(chip, 0), chip->facts->full_ua);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(every_output_of_every_shape_lights_alone, the_3730_chips),
	KUNIT_CASE_PARAM(outputs_outside_the_shape_are_refused, the_3730_chips),
	KUNIT_CASE_PARAM(a_matrix_alone_is_twice_as_bright, the_3730_chips),
	KUNIT_CASE_PARAM(largest_frame_shows_at_once_and_meets_its_budget, the_3730_chips),
	KUNIT_CASE_PARAM(every_current_level, the_3730_chips),
	KUNIT_CASE_PARAM(an_output_with_no_limit_gets_no_more_than_the_default, the_3730_chips),
	KUNIT_CASE_PARAM(audio_sets_the_current, the_3730_chips),
	KUNIT_CASE_PARAM(every_audio_gain, the_3730_chips),
	{}
};

FX_SUITE("issi-on-off-matrix", cases);

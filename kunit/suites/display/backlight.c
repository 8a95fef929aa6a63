// SPDX-License-Identifier: GPL-2.0-only
/* The display's own LED, and its white balance: one factor for each colour. */
#include "../families.h"
#include "../keyboard.h"
#include "../meter.h"

#define BALANCE_FILE	"display/white_balance"
#define FRAME_MS	110

FX_THESE_CHIPS(scaling, SCALING)

/**
 * struct before - the light that the factors are measured against
 * @key_ua: of each output of the keys
 * @caps_lock_ua: of the LED beside them
 */
struct before {
	unsigned int key_ua;
	unsigned int caps_lock_ua;
};

static struct before look(struct screen *keys)
{
	fx_settle(keys->chip);
	return (struct before){ average_ua(keys->chip, keys->map[0]),
				average_ua(keys->chip, keys->led->output[0]) };
}

static struct screen *white_keys(struct kunit *test)
{
	struct screen *keys = keyboard_as_display(test, test->param_value);

	fx_up(test);
	screen_write(keys, all_at(U8_MAX));
	return keys;
}

/* Each colour gives its share of 255, within one step of the chip, and no less than that step. */
static void expect_shares(struct screen *keys, struct before before, unsigned int red,
			  unsigned int green, unsigned int blue)
{
	static struct issi_emu_light lights[ISSI_EMU_MAX_OUTPUTS];
	const unsigned int shares[] = { red, green, blue };
	unsigned int step_ua = full_average_ua(keys->chip->facts) / U8_MAX + 1;

	fx_settle(keys->chip);
	issi_emu_snapshot(keys->chip->emu, lights);
	KUNIT_EXPECT_EQ(keys->test, lights[keys->led->output[0]].average_ua, before.caps_lock_ua);
	for (unsigned int i = 0; i < keys->size; i++) {
		const struct issi_emu_light *light = &lights[keys->map[i]];
		int expected_ua = before.key_ua * shares[i % COLORS] / U8_MAX;

		KUNIT_ASSERT_LE_MSG(keys->test, abs((int)light->average_ua - expected_ua), step_ua,
				    "byte %u gives %u uA, not %d", i, light->average_ua,
				    expected_ua);
		KUNIT_ASSERT_EQ(keys->test, !light->duty, !shares[i % COLORS]);
	}
}

static void a_function_makes_one_plain_led(struct kunit *test)
{
	struct screen *keys = keyboard_as_display(test, test->param_value);
	struct fx_folder *backlight;

	fx_dts(keys->node, "label = \"keys\";");
	fx_up(test);
	backlight = backlight_of(keys);
	KUNIT_EXPECT_EQ(test, fx_registered_leds(keys->chip), 2);
	KUNIT_EXPECT_EQ(test, fx_complaints(keys->chip, NULL), 0);
	FX_EXPECT_READS(keys->chip, "display/label", "keys");
	FX_EXPECT_READS(backlight, "max_brightness", "255");
	FX_EXPECT_READS(backlight, "brightness", "255");
	KUNIT_EXPECT_FALSE(test, fx_exists(backlight, "multi_intensity"));

	screen_set_led(keys, 1);
	screen_draw(keys, test_frame(keys, 7));
	FX_SET(backlight, "brightness", "0");
	fx_settle(keys->chip);
	FX_EXPECT_LIGHT(keys->chip, screen_light(keys, all_at(0)));
	KUNIT_EXPECT_TRUE(test, screen_reads(keys, test_frame(keys, 7)));

	FX_SET(backlight, "brightness", "255");
	fx_settle(keys->chip);
	FX_EXPECT_LIGHT(keys->chip, screen_light(keys, test_frame(keys, 7)));
}

static void a_plain_grey_display_has_neither(struct kunit *test)
{
	struct fx_chip *chip = screen_row(test, test->param_value, COLORS)->chip;

	fx_up(test);
	KUNIT_EXPECT_EQ(test, fx_registered_leds(chip), 0);
	KUNIT_EXPECT_FALSE(test, fx_exists(chip, BALANCE_FILE));
}

static void brightness_scales_the_display_alone(struct kunit *test)
{
	static const unsigned int levels[] = { 64, 1, 0, 200, U8_MAX };
	struct screen *keys = white_keys(test);
	struct before before = look(keys);

	for (unsigned int i = 0; i < ARRAY_SIZE(levels); i++) {
		FX_SET(backlight_of(keys), "brightness", "%u", levels[i]);
		expect_shares(keys, before, levels[i], levels[i], levels[i]);
	}
}

static void it_scales_a_grey_display_too(struct kunit *test)
{
	struct screen *keys = keyboard_new(test, test->param_value);
	struct before before;

	screen_describe(keys, keys->size, 1);
	fx_dts(keys->node, "function = \"kbd_backlight\";");
	fx_up(test);
	screen_write(keys, all_at(U8_MAX));
	before = look(keys);
	FX_SET(backlight_of(keys), "brightness", "64");
	expect_shares(keys, before, 64, 64, 64);
}

static void triggers_work_on_it(struct kunit *test)
{
	static const char * const triggers[] = { "timer", "heartbeat" };
	struct screen *keys = white_keys(test);
	struct fx_chip *chip = keys->chip;

	for (unsigned int i = 0; i < ARRAY_SIZE(triggers); i++) {
		unsigned int flashes = 0, lit, was_lit = 0;

		FX_SET(backlight_of(keys), "trigger", "%s", triggers[i]);
		for (unsigned int ms = 0; ms < 2500; ms += 40) {
			fx_sleep_ms(40);
			fx_settle(chip);
			lit = issi_emu_lit_count(chip->emu) - 1;
			KUNIT_ASSERT_TRUE_MSG(test, !lit || lit == keys->size, "%u are lit", lit);
			KUNIT_ASSERT_GT(test, fx_duty(chip, keys->led->output[0]), 0);
			flashes += lit > was_lit;
			was_lit = lit;
		}
		KUNIT_EXPECT_GE_MSG(test, flashes, 3, "%s", triggers[i]);
	}
}

static void the_trees_balance_gives_4_to_2_to_1(struct kunit *test)
{
	struct screen *keys = keyboard_as_display(test, test->param_value);

	fx_dts(keys->node, "/delete-property/ function; issi,white-balance = <255 128 64>;");
	fx_up(test);
	KUNIT_EXPECT_EQ(test, fx_complaints(keys->chip, NULL), 0);
	FX_EXPECT_READS(keys->chip, BALANCE_FILE, "255 128 64");

	screen_write(keys, all_at(U8_MAX));
	expect_shares(keys, look(keys), 255, 128, 64);
	KUNIT_EXPECT_TRUE(test, screen_reads(keys, all_at(U8_MAX)));

	/* They are shares of the light, so gamma does not bend them. */
	FX_SET(keys->chip, "gamma_correction", "1");
	screen_write(keys, all_at(200));
	expect_shares(keys, look(keys), 255, 128, 64);
}

static void balance_and_brightness_multiply(struct kunit *test)
{
	struct screen *keys = white_keys(test);
	struct before before = look(keys);

	FX_EXPECT_READS(keys->chip, BALANCE_FILE, "255 255 255");
	FX_SET(keys->chip, BALANCE_FILE, " 1  0100 255\n");
	FX_EXPECT_READS(keys->chip, BALANCE_FILE, "1 100 255");
	expect_shares(keys, before, 1, 100, 255);

	FX_SET(backlight_of(keys), "brightness", "51");
	expect_shares(keys, before, 1, 20, 51);

	KUNIT_ASSERT_EQ(test, fx_suspend(test), 0);
	issi_emu_power_dip(keys->chip->emu);
	fx_resume(test);
	expect_shares(keys, before, 1, 20, 51);

	if (keys->chip->facts->features & FX_FAULT_SCAN) {
		FX_SET(keys->chip, "faults/scan", "1");
		expect_shares(keys, before, 1, 20, 51);
	}
}

/* The 3731 and 3732 play this one themselves. */
static void both_reach_an_animation(struct kunit *test)
{
	struct screen *keys = white_keys(test);
	struct before before = look(keys);
	u8 *frames = test_frames(keys, 0, 2);

	memset(frames + keys->size, U8_MAX, keys->size);
	screen_upload(keys, frames, 2 * keys->size);
	screen_start(keys, FRAME_MS, 0);
	FX_SET(keys->chip, BALANCE_FILE, "255 100 50");
	fx_sleep_until(keys->start, 3 * FRAME_MS + FRAME_MS / 2);
	expect_shares(keys, before, 255, 100, 50);

	FX_SET(backlight_of(keys), "brightness", "51");
	fx_sleep_until(keys->start, 5 * FRAME_MS + FRAME_MS / 2);
	expect_shares(keys, before, 51, 20, 10);
	FX_EXPECT_READS(keys->chip, "animation/engine",
			keys->chip->facts->features & FX_PLAYER ? "chip" : "kernel");
}

static void scaling_registers_lose_no_shade_and_keep_the_limit(struct kunit *test)
{
	struct screen *keys = keyboard_as_display(test, test->param_value);
	const unsigned int limit_ua = 20000;
	struct fx_chip *chip = keys->chip;

	fx_dts(keys->node, "issi,white-balance = <255 128 64>;");
	fx_dts(chip->node, "led-max-microamp = <%u>;", limit_ua);
	fx_up(test);
	screen_set_led(keys, 1);
	FX_SET(backlight_of(keys), "brightness", "128");
	screen_draw(keys, test_frame(keys, 0));
	for (unsigned int color = 0; color < COLORS; color++)
		KUNIT_EXPECT_LE(test, abs((int)(fx_peak_ua(chip, color) - (limit_ua / 2 >> color))),
				chip->facts->full_ua / U8_MAX);

	FX_SET(backlight_of(keys), "brightness", "255");
	fx_settle(chip);
	KUNIT_EXPECT_LE(test, fx_highest_peak_ua(chip), limit_ua);
}

static void a_bad_balance_changes_nothing(struct kunit *test)
{
	static const char * const texts[] = {
		"\n", "9", "9 9", "9 9 9 9", "9 9 0", "9 9 256", "9 -9 9", "9,9,9", "9 9 9x",
		"0x9 9 9", "9 9 4294967305",
	};
	struct fx_chip *chip = white_keys(test)->chip;

	FX_SET(chip, BALANCE_FILE, "255 128 64");
	fx_take_bytes(chip);
	for (unsigned int i = 0; i < ARRAY_SIZE(texts); i++)
		KUNIT_EXPECT_EQ_MSG(test, fx_write(chip, BALANCE_FILE, "%s", texts[i]), -EINVAL,
				    "%s", texts[i]);
	KUNIT_EXPECT_EQ(test, fx_write_bin(chip, BALANCE_FILE, "9 9 9\0 9", 8), -EINVAL);

	FX_EXPECT_READS(chip, BALANCE_FILE, "255 128 64");
	KUNIT_EXPECT_EQ(test, fx_take_bytes(chip), 0);
}

static struct kunit_case cases[] = {
	FX_EVERY_CHIP(a_function_makes_one_plain_led),
	FX_SLOW_CASE(a_plain_grey_display_has_neither),
	KUNIT_CASE_PARAM(brightness_scales_the_display_alone, fx_dimmable_chips),
	KUNIT_CASE_PARAM(it_scales_a_grey_display_too, fx_dimmable_chips),
	FX_SLOW_CASE(triggers_work_on_it),
	KUNIT_CASE_PARAM(the_trees_balance_gives_4_to_2_to_1, fx_dimmable_chips),
	KUNIT_CASE_PARAM(balance_and_brightness_multiply, fx_dimmable_chips),
	KUNIT_CASE_PARAM(both_reach_an_animation, fx_dimmable_chips),
	KUNIT_CASE_PARAM(scaling_registers_lose_no_shade_and_keep_the_limit, scaling_chips),
	FX_SLOW_CASE(a_bad_balance_changes_nothing),
	{}
};

FX_SUITE("issi-backlight", cases);

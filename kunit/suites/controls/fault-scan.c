// SPDX-License-Identifier: GPL-2.0-only
/* faults/: finding open and shorted LEDs. */
#include <linux/bitmap.h>
#include <linux/module.h>

#include "../screen.h"
#include "../waveform.h"

static struct screen *full_screen(struct kunit *test)
{
	struct screen *screen = screen_row(test, test->param_value, SCREEN_MAX_SIZE);

	fx_up(test);
	return screen;
}

static void expect_scan(struct fx_chip *chip, const char *open, const char *shorted)
{
	FX_SET(chip, "faults/scan", "1");
	FX_EXPECT_READS(chip, "faults/open", open);
	FX_EXPECT_READS(chip, "faults/short", shorted);
}

static void no_data_before_the_first_scan(struct kunit *test)
{
	struct fx_chip *chip = full_screen(test)->chip;
	char text[8];

	KUNIT_EXPECT_EQ(test, fx_read_bin(chip, "faults/open", text, sizeof(text)), -ENODATA);
	KUNIT_EXPECT_EQ(test, fx_read_bin(chip, "faults/short", text, sizeof(text)), -ENODATA);

	expect_scan(chip, "", "");
	KUNIT_EXPECT_EQ(test, fx_read_bin(chip, "faults/open", text, sizeof(text)), 1);
	FX_EXPECT_DARK(chip);
}

static void expect_list(struct fx_chip *chip, const char *file, const unsigned long *outputs)
{
	DECLARE_BITMAP(listed, ISSI_EMU_MAX_OUTPUTS);
	const char *text = fx_read(chip, file);

	KUNIT_ASSERT_EQ(chip->test, bitmap_parselist(text, listed, ISSI_EMU_MAX_OUTPUTS), 0);
	KUNIT_ASSERT_TRUE_MSG(chip->test, bitmap_equal(listed, outputs, ISSI_EMU_MAX_OUTPUTS),
			      "%s reads %s, not %*pbl", file, text, ISSI_EMU_MAX_OUTPUTS, outputs);
}

/*
 * A digit of each output's number, in base 3, gives its state. So every output is tried in
 * every state, and any two are told apart by some scan.
 */
static void open_and_short_at_every_position(struct kunit *test)
{
	struct screen *screen = full_screen(test);
	struct fx_chip *chip = screen->chip;

	for (unsigned int place = 1; place < screen->size; place *= 3) {
		for (unsigned int turn = 0; turn < 3; turn++) {
			unsigned long in_state[3][BITS_TO_LONGS(ISSI_EMU_MAX_OUTPUTS)] = {};

			fx_for_each_output(output, chip->facts) {
				enum issi_emu_led state = (output / place + turn) % 3;

				issi_emu_set_led(chip->emu, output, state);
				__set_bit(output, in_state[state]);
			}

			FX_SET(chip, "faults/scan", "1");
			expect_list(chip, "faults/open", in_state[ISSI_EMU_LED_OPEN]);
			expect_list(chip, "faults/short", in_state[ISSI_EMU_LED_SHORT]);
		}
	}
}

static void lists_are_ranges(struct kunit *test)
{
	struct screen *screen = full_screen(test);
	struct fx_chip *chip = screen->chip;
	char all[16];

	issi_emu_set_led(chip->emu, 3, ISSI_EMU_LED_OPEN);
	issi_emu_set_led(chip->emu, 17, ISSI_EMU_LED_OPEN);
	issi_emu_set_led(chip->emu, 18, ISSI_EMU_LED_OPEN);
	expect_scan(chip, "3,17-18", "");

	fx_for_each_output(output, chip->facts)
		issi_emu_set_led(chip->emu, output, ISSI_EMU_LED_SHORT);
	FX_EXPECT_READS(chip, "faults/open", "3,17-18");
	snprintf(all, sizeof(all), "0-%u", screen->size - 1);
	expect_scan(chip, "", all);
}

/* A position with no LED fitted is open, and no fault. */
static void only_owned_outputs_are_tested(struct kunit *test)
{
	struct screen *screen = screen_row(test, test->param_value, 2);
	struct fx_chip *chip = screen->chip;

	fx_led(chip, 5);
	fx_rgb_led(chip, 40);
	fx_up(test);
	fx_for_each_output(output, chip->facts)
		issi_emu_set_led(chip->emu, output, ISSI_EMU_LED_OPEN);

	expect_scan(chip, "0-1,5,40-42", "");
	for (unsigned int output = 6; output < 40; output++)
		KUNIT_EXPECT_EQ(test, issi_emu_history(chip->emu, output).max_duty, 0);
}

static void puts_back_what_was_showing(struct kunit *test)
{
	struct screen *screen = screen_beside_led(test, test->param_value);
	struct fx_chip *chip = screen->chip;
	unsigned int peak_ua;

	fx_dts(screen->node, "led-max-microamp = <9000>;");
	fx_dts(chip->node, "issi,sw-pull-ohms = <500>; issi,cs-pull-ohms = <500>;");
	fx_up(test);
	screen_set_led(screen, 42);
	screen_draw(screen, test_frame(screen, 4));
	FX_SET(chip, "global_brightness", "100");
	peak_ua = fx_peak_ua(chip, 0);

	expect_scan(chip, "", "");
	KUNIT_EXPECT_EQ(test, screen_frame(screen), 4);
	KUNIT_EXPECT_EQ(test, fx_peak_ua(chip, 0), peak_ua);
	KUNIT_EXPECT_EQ(test, fx_settings(chip)->sw_pull_ohms, 500);
	KUNIT_EXPECT_EQ(test, fx_settings(chip)->cs_pull_ohms, 500);
	KUNIT_EXPECT_LE(test, issi_emu_history(chip->emu, 0).max_peak_ua, 9000);
}

/* The test lights every LED, and must do so faintly from the first byte to the last. */
static void does_not_flash(struct kunit *test)
{
	struct fx_chip *chip = full_screen(test)->chip;

	expect_scan(chip, "", "");
	KUNIT_EXPECT_LE(test, fx_highest_peak_ua(chip), chip->facts->full_ua / 16);
}

static void works_under_the_lowest_current_limit(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	unsigned int limit_ua = facts->full_ua / U8_MAX + 2;
	struct fx_chip *chip = fx_chip(test, facts);

	fx_dts(fx_led(chip, 9)->node, "led-max-microamp = <%u>;", limit_ua);
	fx_up(test);
	issi_emu_set_led(chip->emu, 9, ISSI_EMU_LED_SHORT);
	expect_scan(chip, "", "9");
	KUNIT_EXPECT_LE(test, fx_highest_peak_ua(chip), limit_ua);
}

static void works_while_dark_for_any_reason(struct kunit *test)
{
	struct screen *screen = full_screen(test);
	struct fx_chip *chip = screen->chip;

	issi_emu_set_led(chip->emu, 1, ISSI_EMU_LED_OPEN);
	fx_sleep_ms(6000);
	expect_scan(chip, "1", "");
	fx_sleep_ms(6000);
	KUNIT_EXPECT_NE(test, fx_settings(chip)->power, ISSI_EMU_RUNNING);

	screen_draw(screen, test_frame(screen, 0));
	issi_emu_set_led(chip->emu, 2, ISSI_EMU_LED_OPEN);
	FX_SET(chip, "blank", "1");
	expect_scan(chip, "1-2", "");
	FX_EXPECT_DARK(chip);
	FX_SET(chip, "blank", "0");

	issi_emu_set_led(chip->emu, 3, ISSI_EMU_LED_OPEN);
	FX_SET(chip, "global_brightness", "0");
	expect_scan(chip, "1-3", "");
	FX_EXPECT_DARK(chip);
	FX_SET(chip, "global_brightness", "255");
	KUNIT_EXPECT_EQ(test, screen_frame(screen), 0);
}

/* The chip finds nothing in an LED that is dim, dark or on a breath engine. */
static void works_whatever_the_leds_show(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);

	for (unsigned int output = 0; output < 4; output++)
		fx_led(chip, output);
	fx_up(test);
	FX_SET(chip->led[1], "brightness", "1");
	FX_SET(chip->led[2], "brightness", "%u", chip->facts->max_brightness);
	FX_SET(chip->led[3], "trigger", "breath");
	fx_settle(chip);

	for (unsigned int output = 0; output < 4; output++)
		issi_emu_set_led(chip->emu, output, ISSI_EMU_LED_OPEN);
	expect_scan(chip, "0-3", "");
	for (unsigned int output = 0; output < 4; output++)
		issi_emu_set_led(chip->emu, output, ISSI_EMU_LED_SHORT);
	expect_scan(chip, "", "0-3");

	FX_EXPECT_DUTY(chip, 0, 0);
	FX_EXPECT_BRIGHTNESS(chip, 1, 1);
	FX_EXPECT_READS(chip->led[3], "engine", best_engine(chip->facts));
}

static void animation_and_breath_go_on(struct kunit *test)
{
	struct screen *screen = screen_beside_led(test, test->param_value);
	struct fx_chip *chip = screen->chip;
	struct breather breather;

	if (chip->facts->features & FX_INTB)
		fx_wire_intb(chip);
	fx_up(test);
	screen->light[screen->led->output[0]] = FX_ANY_DUTY;
	screen_play(screen, 20, 200, 0);
	breather = breathe(screen->led, plain_breath(chip->facts));
	follow(&breather, 1, 300);

	issi_emu_set_led(chip->emu, 4, ISSI_EMU_LED_SHORT);
	expect_scan(chip, "", "4");
	/* A dip could have stopped the chip's engine, so that begins its phase again. */
	if (chip->facts->features & FX_BREATH)
		breather.start = ktime_get();
	follow_period(&breather, 1);
	KUNIT_EXPECT_EQ(test, screen_frame_at(screen, 3100), 15);
	KUNIT_EXPECT_FALSE(test, fx_settings(chip)->intb_low);
}

static void failed_scan_keeps_the_old_results(struct kunit *test)
{
	const struct issi_emu_fault fault = {
		.kind = ISSI_EMU_FAULT_TIMEOUT, .skip = 4, .count = 1,
	};
	struct screen *screen = full_screen(test);
	struct fx_chip *chip = screen->chip;

	screen_draw(screen, test_frame(screen, 0));
	issi_emu_set_led(chip->emu, 8, ISSI_EMU_LED_OPEN);
	expect_scan(chip, "8", "");

	issi_emu_set_led(chip->emu, 8, ISSI_EMU_LED_GOOD);
	issi_emu_inject(chip->emu, &fault);
	KUNIT_EXPECT_EQ(test, fx_write(chip, "faults/scan", "1"), -ETIMEDOUT);
	FX_EXPECT_READS(chip, "faults/open", "8");
	fx_sleep_ms(100);
	KUNIT_EXPECT_EQ(test, screen_frame(screen), 0);
}

/* On SPI no transfer fails, and without the pull-up the silence reads as a sound board. */
static void an_absent_chip_gives_no_result(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_led *led = fx_led(chip, 8);

	fx_dts(chip->bus->node, "issi,miso-pull-up;");
	fx_up(test);
	expect_scan(chip, "", "");

	issi_emu_set_absent(chip->emu, true);
	KUNIT_EXPECT_EQ(test, fx_write(chip, "faults/scan", "1"), -ENXIO);
	FX_EXPECT_READS(chip, "faults/open", "");
	FX_EXPECT_READS(led, "fault", "none");

	issi_emu_set_absent(chip->emu, false);
	issi_emu_set_led(chip->emu, 8, ISSI_EMU_LED_OPEN);
	expect_scan(chip, "8", "");
}

static void a_board_without_miso_can_say_so(struct kunit *test)
{
	struct screen *screen = screen_row(test, &fx_facts[FX_3743B], SCREEN_MAX_SIZE);
	struct fx_chip *chip = screen->chip;

	fx_dts(chip->node, "spi-rx-bus-width = <0>;");
	fx_up(test);
	KUNIT_EXPECT_EQ(test, fx_complaints(chip, NULL), 0);
	screen_draw(screen, test_frame(screen, 0));

	KUNIT_EXPECT_EQ(test, fx_write(chip, "faults/scan", "1"), -EINVAL);
	FX_EXPECT_READS(chip, "faults/open", "<-ENODATA>");
	KUNIT_EXPECT_EQ(test, screen_frame(screen), 0);
}

static void each_led_tells_its_own_fault(struct kunit *test)
{
	static const char * const words[] = { "none", "open", "short", "open short" };
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_led *mono = fx_led(chip, 3), *rgb = fx_rgb_led(chip, 4);

	fx_up(test);
	if (!(chip->facts->features & FX_FAULT_SCAN)) {
		KUNIT_EXPECT_FALSE(test, fx_exists(mono, "fault") || fx_exists(rgb, "fault"));
		return;
	}

	KUNIT_EXPECT_EQ(test, fx_mode(mono, "fault"), 0444);
	FX_EXPECT_READS(mono, "fault", "unknown");
	FX_EXPECT_READS(rgb, "fault", "unknown");

	/* Each digit in base 3 is the state of one output. */
	for (unsigned int states = 0; states < 3 * 3 * 3 * 3; states += 4) {
		unsigned int rest = states, of_rgb = 0;

		for (unsigned int output = 3; output <= 6; output++, rest /= 3) {
			issi_emu_set_led(chip->emu, output, rest % 3);
			of_rgb |= output == 3 ? 0 : rest % 3;
		}

		FX_SET(chip, "faults/scan", "1");
		FX_EXPECT_READS(mono, "fault", words[states % 3]);
		FX_EXPECT_READS(rgb, "fault", words[of_rgb]);
	}
}

enum watched { OPENS = BIT(0), SHORTS = BIT(1), MONO = BIT(2), RGB = BIT(3) };

static void poll_wakes_for_what_a_scan_changes(struct kunit *test)
{
	static const struct {
		unsigned int output;
		enum issi_emu_led state;
		unsigned int woken;
	} steps[] = {
		{ 3, ISSI_EMU_LED_GOOD, OPENS | SHORTS | MONO | RGB },
		{ 3, ISSI_EMU_LED_GOOD, 0 },
		{ 3, ISSI_EMU_LED_OPEN, OPENS | MONO },
		{ 4, ISSI_EMU_LED_SHORT, SHORTS | RGB },
		{ 5, ISSI_EMU_LED_SHORT, SHORTS },
		{ 3, ISSI_EMU_LED_SHORT, OPENS | SHORTS | MONO },
		{ 3, ISSI_EMU_LED_GOOD, SHORTS | MONO },
	};
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_led *mono = fx_led(chip, 3), *rgb = fx_rgb_led(chip, 4);
	struct fx_file *files[4];

	fx_up(test);
	files[0] = fx_watch(chip, "faults/open");
	files[1] = fx_watch(chip, "faults/short");
	files[2] = fx_watch(mono, "fault");
	files[3] = fx_watch(rgb, "fault");

	for (unsigned int step = 0; step < ARRAY_SIZE(steps); step++) {
		unsigned int woken = 0;

		issi_emu_set_led(chip->emu, steps[step].output, steps[step].state);
		FX_SET(chip, "faults/scan", "1");
		for (unsigned int i = 0; i < ARRAY_SIZE(files); i++)
			woken |= fx_woken(files[i]) << i;
		KUNIT_EXPECT_EQ_MSG(test, woken, steps[step].woken, "at step %u", step);
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(no_data_before_the_first_scan, fx_fault_scan_chips),
	KUNIT_CASE_PARAM(open_and_short_at_every_position, fx_fault_scan_chips),
	KUNIT_CASE_PARAM(lists_are_ranges, fx_fault_scan_chips),
	KUNIT_CASE_PARAM(only_owned_outputs_are_tested, fx_fault_scan_chips),
	KUNIT_CASE_PARAM(puts_back_what_was_showing, fx_fault_scan_chips),
	KUNIT_CASE_PARAM(does_not_flash, fx_fault_scan_chips),
	KUNIT_CASE_PARAM(works_under_the_lowest_current_limit, fx_fault_scan_chips),
	KUNIT_CASE_PARAM(works_while_dark_for_any_reason, fx_fault_scan_chips),
	KUNIT_CASE_PARAM(works_whatever_the_leds_show, fx_fault_scan_chips),
	KUNIT_CASE_PARAM(animation_and_breath_go_on, fx_fault_scan_chips),
	KUNIT_CASE_PARAM(failed_scan_keeps_the_old_results, fx_fault_scan_chips),
	KUNIT_CASE_PARAM(an_absent_chip_gives_no_result, fx_fault_scan_chips),
	KUNIT_CASE(a_board_without_miso_can_say_so),
	FX_EVERY_CHIP(each_led_tells_its_own_fault),
	KUNIT_CASE_PARAM(poll_wakes_for_what_a_scan_changes, fx_fault_scan_chips),
	{}
};

FX_SUITE("issi-fault-scan", cases);

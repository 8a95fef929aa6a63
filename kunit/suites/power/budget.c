// SPDX-License-Identifier: GPL-2.0-only
/* issi,max-total-microamp and its files, with pictures that stand still. */
#include "../families.h"
#include "../keyboard.h"
#include "../meter.h"
#include "../../fixture/scene.h"

#define BUDGET_FILE	"max_total_microamp"
#define TOTAL_FILE	"total_microamp"

FX_THESE_CHIPS(with_resistor, ALL & ~ON(3189) & ~ON(3730))
FX_THESE_CHIPS(scaling, SCALING)
FX_THESE_CHIPS(dark_at_power_up, ALL & ~CHARLIEPLEX)

/* White needs more than this on every chip. */
static unsigned int usual_budget_ua(const struct fx_facts *facts)
{
	return facts->model == FX_3189 ? 50000 : 200000;
}

/* A display on the whole chip, up. A budget of 0 is none. */
static struct screen *panel(struct kunit *test, unsigned int budget_ua)
{
	struct screen *screen = screen_row(test, test->param_value, SCREEN_MAX_SIZE);

	if (budget_ua)
		fx_dts(screen->chip->node, "issi,max-total-microamp = <%u>;", budget_ua);
	fx_up(test);
	return screen;
}

static unsigned int white_ua(const struct screen *screen)
{
	return screen->size * full_average_ua(screen->chip->facts);
}

static void expect_true_total(struct fx_chip *chip)
{
	EXPECT_ABOUT(chip, fx_read_long(chip, TOTAL_FILE), total_ua(chip));
}

/* The chip shows white within the budget, and one step brighter would be beyond it. */
static void expect_white_at(struct screen *screen, unsigned int budget_ua)
{
	struct fx_chip *chip = screen->chip;
	unsigned int step_ua = white_ua(screen) / min(chip->facts->duty_max, U8_MAX);

	KUNIT_EXPECT_LE(screen->test, total_ua(chip), budget_ua);
	KUNIT_EXPECT_GT(screen->test, total_ua(chip) + step_ua + slack_ua(chip, budget_ua),
			budget_ua);
	KUNIT_EXPECT_EQ(screen->test, issi_emu_lit_count(chip->emu), screen->size);
	expect_true_total(chip);
}

static void white_takes_the_whole_budget(struct kunit *test)
{
	unsigned int budget_ua = usual_budget_ua(test->param_value);
	struct screen *screen = panel(test, budget_ua);
	struct fx_chip *chip = screen->chip;

	KUNIT_EXPECT_EQ(test, fx_read_long(chip, BUDGET_FILE), budget_ua);
	screen_write(screen, all_at(U8_MAX));
	expect_white_at(screen, budget_ua);
	KUNIT_EXPECT_GE(test, total_ua(chip), budget_ua / 100 * 90);

	FX_SET(chip, BUDGET_FILE, "%u", budget_ua / 2);
	KUNIT_EXPECT_EQ(test, fx_read_long(chip, BUDGET_FILE), budget_ua / 2);
	expect_white_at(screen, budget_ua / 2);
	KUNIT_EXPECT_GE(test, total_ua(chip), budget_ua / 200 * 88);

	FX_SET(chip, BUDGET_FILE, "%u", budget_ua);
	expect_white_at(screen, budget_ua);
	FX_EXPECT_READS(chip, "global_brightness", "255");
	KUNIT_EXPECT_TRUE(test, screen_reads(screen, all_at(U8_MAX)));
}

static void one_pixel_is_as_bright_as_ever(struct kunit *test)
{
	struct screen *screen = panel(test, usual_budget_ua(test->param_value));

	screen_write(screen, all_at(U8_MAX));
	screen_draw(screen, stripe(0, 1, U8_MAX));
	KUNIT_EXPECT_EQ(test, fx_peak_ua(screen->chip, screen->map[0]),
			screen->chip->facts->full_ua);
}

static void it_is_a_ceiling_on_global_brightness(struct kunit *test)
{
	unsigned int budget_ua = usual_budget_ua(test->param_value), dim_ua;
	struct screen *screen = panel(test, 0);
	struct fx_chip *chip = screen->chip;

	screen_write(screen, all_at(U8_MAX));
	FX_SET(chip, "global_brightness", "20");
	dim_ua = total_ua(chip);
	FX_SET(chip, BUDGET_FILE, "%u", budget_ua);
	KUNIT_EXPECT_EQ(test, total_ua(chip), dim_ua);

	FX_SET(chip, "global_brightness", "200");
	expect_white_at(screen, budget_ua);
	FX_EXPECT_READS(chip, "global_brightness", "200");
}

static void without_one_in_the_tree_any_that_can_be_kept_is_taken(struct kunit *test)
{
	struct screen *screen = panel(test, 0);
	struct fx_chip *chip = screen->chip;
	unsigned int least_ua;

	FX_EXPECT_READS(chip, BUDGET_FILE, "0");
	screen_write(screen, all_at(U8_MAX));
	FX_SET(chip, "global_brightness", "1");
	least_ua = total_ua(chip);
	FX_SET(chip, "global_brightness", "255");

	/* Whatever shows now, white may come. */
	screen_write(screen, all_at(0));
	KUNIT_EXPECT_EQ(test, fx_write(chip, BUDGET_FILE, "%u", least_ua - 1), -EINVAL);
	FX_EXPECT_READS(chip, BUDGET_FILE, "0");

	least_ua += slack_ua(chip, least_ua);
	FX_SET(chip, BUDGET_FILE, "%u", least_ua);
	screen_write(screen, all_at(U8_MAX));
	expect_white_at(screen, least_ua);

	FX_SET(chip, BUDGET_FILE, "%u", INT_MAX);
	FX_EXPECT_LIGHT(chip, screen_light(screen, all_at(U8_MAX)));
	FX_SET(chip, BUDGET_FILE, "%u", least_ua);
	FX_SET(chip, BUDGET_FILE, "0");
	EXPECT_ABOUT(chip, total_ua(chip), white_ua(screen));
}

static void a_bad_value_changes_nothing(struct kunit *test)
{
	static const char * const texts[] = { "0", "1", "-1", "100mA", "0x10000", "4295067296" };
	unsigned int budget_ua = usual_budget_ua(test->param_value);
	struct screen *screen = panel(test, budget_ua);
	struct fx_chip *chip = screen->chip;

	screen_write(screen, all_at(U8_MAX));
	fx_take_bytes(chip);
	KUNIT_EXPECT_EQ(test, fx_write(chip, BUDGET_FILE, "%u", budget_ua + 1), -EINVAL);
	for (unsigned int i = 0; i < ARRAY_SIZE(texts); i++)
		KUNIT_EXPECT_EQ_MSG(test, fx_write(chip, BUDGET_FILE, "%s", texts[i]), -EINVAL,
				    "%s", texts[i]);

	KUNIT_EXPECT_EQ(test, fx_read_long(chip, BUDGET_FILE), budget_ua);
	KUNIT_EXPECT_EQ(test, fx_take_bytes(chip), 0);
}

static void the_files_need_the_resistor(struct kunit *test)
{
	struct fx_chip *chip = screen_row(test, test->param_value, 1)->chip;

	fx_dts(chip->node, "/delete-property/ issi,rext-ohms;");
	fx_up(test);
	KUNIT_EXPECT_FALSE(test, fx_exists(chip, BUDGET_FILE));
	KUNIT_EXPECT_FALSE(test, fx_exists(chip, TOTAL_FILE));
}

static void the_total_is_the_datasheets(struct kunit *test)
{
	struct screen *screen = panel(test, 0);
	struct fx_chip *chip = screen->chip;

	FX_EXPECT_READS(chip, TOTAL_FILE, "0");
	screen_write(screen, all_at(U8_MAX));
	EXPECT_ABOUT(chip, total_ua(chip), white_ua(screen));
	expect_true_total(chip);

	FX_SET(chip, "blank", "1");
	FX_EXPECT_READS(chip, TOTAL_FILE, "0");
}

/* Checks and returns the total of @count white outputs from @first, under this @property. */
static unsigned int white_with(struct kunit *test, const struct fx_facts *facts, unsigned int first,
			       unsigned int count, const char *property, unsigned int value)
{
	struct screen *screen = screen_new(test, facts);
	unsigned int ua;

	for (; screen->size < count; screen->size++)
		screen->map[screen->size] = first + screen->size;
	screen_describe(screen, count, 1);
	fx_dts(screen->chip->node, "%s = <%u>;", property, value);
	fx_up(test);

	screen_write(screen, all_at(U8_MAX));
	expect_true_total(screen->chip);
	ua = total_ua(screen->chip);
	fx_down(test);
	return ua;
}

static void the_total_follows_the_current_limit(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	unsigned int limit_ua = facts->model == FX_3189 ? 40000 : fx_usual_limit_ua(facts);

	white_with(test, facts, facts->first, 10, "led-max-microamp", limit_ua);
}

static void fewer_scan_lines_draw_more(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	unsigned int sinks = facts->cs_lines, most = facts->outputs / sinks;

	for (unsigned int lines = 0; lines <= most; lines += lines ? 3 : 2) {
		int expected_ua = lines ? full_average_ua(facts) * most / lines :
					  facts->full_ua * 255 / 256;
		int ua = white_with(test, facts, 0, sinks, "issi,scan-lines", lines) / sinks;

		KUNIT_EXPECT_LE_MSG(test, abs(ua - expected_ua), expected_ua / 1000,
				    "%d uA with %u lines", ua, lines);
	}
}

/* Matrix 1 is scanned by its columns, and matrix 2 by its rows. */
static void the_3730_counts_by_its_shape(struct kunit *test)
{
	static const char shape[] = "issi,matrix-columns";
	const struct fx_facts *facts = &fx_facts[FX_3730];

	for (unsigned int columns = 8; columns <= 11; columns++) {
		KUNIT_EXPECT_EQ(test, white_with(test, facts, 0, 1, shape, columns) / 10,
				facts->full_ua / columns / 10);
		KUNIT_EXPECT_EQ(test, white_with(test, facts, 88, 1, shape, columns) / 10,
				facts->full_ua / (16 - columns) / 10);
	}
}

static void what_cannot_be_dimmed_counts_in_full(struct kunit *test)
{
	const unsigned int on_off_ua = 11000, budget_ua = 30000;
	struct screen *screen = keyboard_as_display(test, &fx_facts[FX_3189]);
	struct fx_chip *chip = screen->chip;

	fx_up(test);
	KUNIT_EXPECT_EQ(test, fx_write(chip, BUDGET_FILE, "%u", on_off_ua), -EINVAL);

	FX_SET(chip, BUDGET_FILE, "%u", budget_ua);
	screen_write(screen, all_at(U8_MAX));
	KUNIT_EXPECT_EQ(test, average_ua(chip, screen->led->output[0]), on_off_ua);
	KUNIT_EXPECT_LE(test, total_ua(chip), budget_ua);
	expect_true_total(chip);

	FX_SET(screen->led, "brightness", "0");
	fx_settle(chip);
	expect_white_at(screen, budget_ua);
}

/* Returns whether the update had as many transfers as @fault skips. */
static bool draw_with_fault(struct screen *screen, const u8 *picture,
			    const struct issi_emu_fault *fault)
{
	struct fx_chip *chip = screen->chip;
	bool failed;

	issi_emu_inject(chip->emu, fault);
	screen_try(screen, picture);
	failed = issi_emu_inject(chip->emu, NULL);
	fx_sleep_ms(FX_RECOVERY_MS);
	return failed;
}

/* White includes the one pixel, so their parts never add up to more than the brighter one. */
static void it_dims_first_and_brightens_last(struct kunit *test)
{
	unsigned int budget_ua = usual_budget_ua(test->param_value) / 2;
	struct issi_emu_fault fault = { .count = 1 };
	struct screen *screen = panel(test, budget_ua);
	struct meter *meter = meter_on(screen->chip);

	for (fault.kind = ISSI_EMU_FAULT_NAK; fault.kind <= ISSI_EMU_FAULT_LANDED; fault.kind++) {
		bool failed = true;

		for (fault.skip = 0; failed; fault.skip++) {
			failed = draw_with_fault(screen, all_at(U8_MAX), &fault);
			expect_white_at(screen, budget_ua);
			failed |= draw_with_fault(screen, stripe(0, 1, 100), &fault);
			FX_EXPECT_LIGHT(screen->chip, screen_light(screen, stripe(0, 1, 100)));

			KUNIT_EXPECT_LE(test, meter_take(meter),
					budget_ua + full_average_ua(screen->chip->facts));
			FX_STOP_IF_FAILED(test, "with fault %d after %u", fault.kind, fault.skip);
		}
	}
}

/*
 * The chip may be left dark until a resync, but never beyond the budget. A 3731
 * or 3732 may be: the rest of the update wakes it with random frame memory.
 */
static void it_holds_after_a_dip_that_gives_no_error(struct kunit *test)
{
	unsigned int budget_ua = usual_budget_ua(test->param_value) / 2;
	struct screen *screen = panel(test, budget_ua);
	struct fx_chip *chip = screen->chip;
	bool dipped = true;

	issi_emu_tolerate_violations(chip->emu, true);
	for (unsigned int nth = 1; dipped; nth++) {
		screen_write(screen, all_at(U8_MAX));
		issi_emu_dip_after(chip->emu, nth, 0);
		FX_SET(chip, "resync", "1");
		dipped = issi_emu_dip_after(chip->emu, 0, 0);
		KUNIT_EXPECT_LE(test, total_ua(chip), budget_ua);

		screen_write(screen, stripe(0, 1, U8_MAX));
		screen_write(screen, all_at(U8_MAX));
		KUNIT_EXPECT_LE(test, total_ua(chip), budget_ua);

		FX_SET(chip, "resync", "1");
		expect_white_at(screen, budget_ua);
		FX_STOP_IF_FAILED(test, "with a dip after transfer %u", nth);
	}
	issi_emu_take_violations(chip->emu, NULL);
}

static void it_holds_from_the_first_transfer(struct kunit *test)
{
	struct screen *keys = keyboard_new(test, test->param_value);
	unsigned int budget_ua = usual_budget_ua(keys->chip->facts) / 2;
	struct fx_chip *chip = keys->chip;
	struct meter *meter;

	fx_dts(keyboard_as_led(keys)->node, "default-state = \"on\";");
	fx_dts(chip->node, "issi,max-total-microamp = <%u>;", budget_ua);
	fx_up_unbound(test);
	meter = meter_on(chip);
	KUNIT_ASSERT_EQ(test, fx_bind(chip), 0);
	fx_settle(chip);

	KUNIT_EXPECT_LE(test, meter_take(meter), budget_ua);
	KUNIT_EXPECT_GE(test, total_ua(chip), budget_ua / 100 * 88);
	KUNIT_EXPECT_EQ(test, fx_complaints(chip, NULL), 0);
}

/* The bootloader's picture is white and dim. The tree's is one LED at full current. */
static void it_holds_while_a_lit_chip_is_taken_over(struct kunit *test)
{
	struct screen *keys = keyboard_as_display(test, &fx_facts[FX_3733]);
	const unsigned int budget_ua = 100000, outputs = keys->chip->facts->outputs;
	struct fx_chip *chip = keys->chip;
	struct meter *meter;

	fx_dts(chip->node, "issi,max-total-microamp = <%u>;", budget_ua);
	fx_up_unbound(test);
	fx_boot_fill(chip, 0, 0, U8_MAX, outputs / BITS_PER_BYTE);
	fx_boot_fill(chip, 1, 0, U8_MAX, outputs);
	FX_BOOT_WRITE(chip, 3, 0, 1, 20);
	KUNIT_ASSERT_EQ(test, issi_emu_lit_count(chip->emu), outputs);

	meter = meter_on(chip);
	KUNIT_ASSERT_EQ(test, fx_bind(chip), 0);
	fx_settle(chip);
	KUNIT_EXPECT_LE(test, meter_take(meter), 2 * budget_ua);
	KUNIT_EXPECT_EQ(test, fx_peak_ua(chip, keys->led->output[0]), chip->facts->full_ua);
}

static void a_scan_keeps_it(struct kunit *test)
{
	unsigned int budget_ua = usual_budget_ua(test->param_value);
	struct screen *screen = panel(test, budget_ua);
	struct meter *meter = meter_on(screen->chip);
	struct fx_chip *chip = screen->chip;

	screen_write(screen, stripe(0, 1, U8_MAX));
	issi_emu_set_led(chip->emu, 5, ISSI_EMU_LED_OPEN);

	for (; !fx_write(chip, BUDGET_FILE, "%u", budget_ua); budget_ua /= 2) {
		unsigned int before_ua = total_ua(chip);

		meter_take(meter);
		FX_SET(chip, "faults/scan", "1");
		KUNIT_EXPECT_LE(test, meter_take(meter), budget_ua);
		KUNIT_EXPECT_EQ(test, total_ua(chip), before_ua);
		FX_EXPECT_READS(chip, "faults/open", "5");
	}
	KUNIT_EXPECT_LT(test, budget_ua, 10000);
}

static unsigned int bytes_of_a_day(struct kunit *test, unsigned int budget_ua)
{
	struct fx_scene *scene = fx_scene(fx_chip(test, test->param_value));
	struct fx_chip *chip = scene->chip;
	unsigned int bytes;

	if (budget_ua)
		fx_dts(chip->node, "issi,max-total-microamp = <%u>;", budget_ua);
	fx_up(test);

	/* The kernel's breaths step with the clock, so each run begins on a whole second. */
	fx_sleep_until(0, roundup(ktime_to_ms(ktime_get()) + 1, MSEC_PER_SEC));
	fx_scene_fill(scene);
	for (unsigned int picture = 0; picture < 3; picture++) {
		KUNIT_EXPECT_EQ(test, fx_scene_draw(scene, picture), 0);
		KUNIT_EXPECT_EQ(test, fx_scene_change(scene), 0);
		fx_settle(chip);
	}
	fx_scene_fill_moving(scene);
	FX_EXPECT_SCENE(scene);

	bytes = fx_take_bytes(chip);
	fx_down(test);
	return bytes;
}

/* The scene's pictures are half lit, so white would be beyond this budget. */
static void what_fits_costs_no_byte_more(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	u32 limited_ua = mult_frac((u64)full_average_ua(facts), fx_usual_limit_ua(facts),
				   facts->full_ua);

	KUNIT_EXPECT_EQ(test, bytes_of_a_day(test, facts->outputs * limited_ua * 3 / 4),
			bytes_of_a_day(test, 0));
}

static struct kunit_case cases[] = {
	FX_EVERY_CHIP(white_takes_the_whole_budget),
	FX_EVERY_CHIP(one_pixel_is_as_bright_as_ever),
	FX_EVERY_CHIP(it_is_a_ceiling_on_global_brightness),
	FX_EVERY_CHIP(without_one_in_the_tree_any_that_can_be_kept_is_taken),
	FX_EVERY_CHIP(a_bad_value_changes_nothing),
	KUNIT_CASE_PARAM(the_files_need_the_resistor, with_resistor_chips),
	FX_EVERY_CHIP(the_total_is_the_datasheets),
	FX_EVERY_CHIP(the_total_follows_the_current_limit),
	KUNIT_CASE_PARAM(fewer_scan_lines_draw_more, scaling_chips),
	KUNIT_CASE(the_3730_counts_by_its_shape),
	KUNIT_CASE(what_cannot_be_dimmed_counts_in_full),
	FX_SLOW_CASE(it_dims_first_and_brightens_last),
	KUNIT_CASE_PARAM(it_holds_after_a_dip_that_gives_no_error, dark_at_power_up_chips),
	FX_EVERY_CHIP(it_holds_from_the_first_transfer),
	KUNIT_CASE(it_holds_while_a_lit_chip_is_taken_over),
	KUNIT_CASE_PARAM(a_scan_keeps_it, fx_fault_scan_chips),
	FX_EVERY_CHIP(what_fits_costs_no_byte_more),
	{}
};

FX_SUITE("issi-budget", cases);

// SPDX-License-Identifier: GPL-2.0-only
/* The standard properties that say how an LED starts: each works, or gets a warning. */
#include "../waveform.h"

#define OUTPUT	1

/* All chips read these nodes with the same code. */
FX_THESE_CHIPS(one, BIT(FX_3738))

static struct fx_led *triggered_led(struct fx_chip *chip, unsigned int output, const char *trigger)
{
	struct fx_led *led = fx_led(chip, output);

	fx_dts(led->node, "linux,default-trigger = \"%s\";", trigger);
	return led;
}

/* Binding takes next to no time, so that a trigger starts when this returns. */
static void boot(struct fx_chip *chip)
{
	const char *line;

	fx_dts(chip->bus->node, "issi,instant;");
	fx_up(chip->test);
	KUNIT_EXPECT_EQ_MSG(chip->test, fx_complaints(chip, &line), 0, "%s", line);
}

static struct breather breather_up_to(struct fx_led *led, struct breath breath,
				      unsigned int brightness)
{
	struct breather breather = breather_of(led, breath);

	breather.peak[0] = fx_brightness_duty(led->chip->facts, led->output[0], brightness);
	return breather;
}

static void default_intensity_gives_amber(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_led *led = fx_rgb_led(chip, 7);
	unsigned int max = chip->facts->max_brightness, green = min(80U, max);
	char intensities[16];

	fx_dts(led->node, "default-state = \"on\";");
	fx_dts(led->color_node[1], "default-intensity = <80>;");
	fx_dts(led->color_node[2], "default-intensity = <0>;");
	boot(chip);
	fx_settle(chip);

	snprintf(intensities, sizeof(intensities), "%u %u 0", max, green);
	FX_EXPECT_READS(led, "multi_intensity", intensities);
	FX_EXPECT_BRIGHTNESS(chip, 7, max);
	FX_EXPECT_BRIGHTNESS(chip, 8, green);
	KUNIT_EXPECT_EQ(test, issi_emu_history(chip->emu, 9).max_duty, 0);
}

static void default_intensity_stays_with_its_colour_and_within_full(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_led *led = fx_rgb_led(chip, 0);

	fx_dts(led->node, "max-brightness = <100>;");
	fx_dts(led->color_node[0], "color = <%u>; default-intensity = <7>;", LED_COLOR_ID_BLUE);
	fx_dts(led->color_node[1], "default-intensity = <101>;");
	fx_dts(led->color_node[2], "color = <%u>; default-intensity = <0xffff0000>;",
	       LED_COLOR_ID_RED);
	boot(chip);

	FX_EXPECT_READS(led, "multi_intensity", "100 100 7");
	KUNIT_EXPECT_EQ(test, fx_first_ever_lit(chip), -1);
	FX_SET(led, "brightness", "100");
	fx_settle(chip);
	FX_EXPECT_BRIGHTNESS(chip, 0, 7);
	FX_EXPECT_BRIGHTNESS(chip, 2, 100);
}

static void breathe_from_boot(struct kunit *test, struct breath breath, unsigned int peak,
			      const char *engine)
{
	struct fx_led *led = triggered_led(fx_chip(test, test->param_value), OUTPUT, "breath");
	struct breather breather;
	u32 pattern[2 * PHASES];

	for (unsigned int i = 0; i < PHASES; i++) {
		enum phase phase = (breath.start_phase + i) % PHASES;

		pattern[2 * i] = phase == HOLD || phase == FALL ? peak : 0;
		pattern[2 * i + 1] = breath.ms[phase];
	}
	fx_cells(led->node, "led-pattern", pattern, ARRAY_SIZE(pattern));
	fx_dts(led->node, "default-brightness = <9>;");
	boot(led->chip);

	breather = breather_up_to(led, breath, min(peak, led->chip->facts->max_brightness));
	follow_period(&breather, 1);
	if (engine)
		FX_EXPECT_READS(led, "engine", engine);
	KUNIT_EXPECT_EQ(test, fx_read_long(led, "fall_ms"), breath.ms[FALL]);
	fx_down(test);
}

static void led_pattern_shapes_the_breath(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct breath breath = plain_breath(facts);

	breathe_from_boot(test, breath, facts->max_brightness, best_engine(facts));
	breath.start_phase = FALL;
	breathe_from_boot(test, breath, 100, "kernel");
}

/* 511 is more than most chips have, and then means full. */
static void led_pattern_may_be_another_chips(struct kunit *test)
{
	breathe_from_boot(test, (struct breath){ .ms = { 420, 210, 1680, 840 } }, 511, NULL);
}

static void led_pattern_may_begin_with_any_phase(struct kunit *test)
{
	struct breath breath = plain_breath(test->param_value);

	for (breath.start_phase = RISE; breath.start_phase < PHASES; breath.start_phase++)
		breathe_from_boot(test, breath, 511, "chip");
}

static void default_brightness_is_the_peak_of_a_breath(struct kunit *test)
{
	struct fx_led *led = triggered_led(fx_chip(test, test->param_value), OUTPUT, "breath");
	struct breather breather;

	fx_dts(led->node, "default-brightness = <60>;");
	boot(led->chip);
	breather = breather_up_to(led, (struct breath){}, 60);
	breather.breath.ms[RISE] = fx_read_long(led, "rise_ms");
	breather.breath.ms[FALL] = fx_read_long(led, "fall_ms");
	breather.breath.ms[OFF] = fx_read_long(led, "off_ms");

	follow_period(&breather, 1);
	KUNIT_EXPECT_LE(test, issi_emu_history(led->chip->emu, OUTPUT).max_duty, breather.peak[0]);
}

static void default_brightness_is_that_of_a_blink(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_led *plain = triggered_led(chip, OUTPUT, "timer");
	struct fx_led *timed = triggered_led(chip, OUTPUT + 1, "timer");
	ktime_t start;

	fx_dts(plain->node, "default-brightness = <60>;");
	fx_dts(timed->node, "default-brightness = <30>; led-pattern = <200 700>;");
	boot(chip);
	start = ktime_get();

	fx_sleep_until(start, 100);
	FX_EXPECT_BRIGHTNESS(chip, OUTPUT, 60);
	FX_EXPECT_BRIGHTNESS(chip, OUTPUT + 1, 30);
	fx_sleep_until(start, 750);
	FX_EXPECT_DARK(chip);
	fx_sleep_until(start, 1050);
	FX_EXPECT_BRIGHTNESS(chip, OUTPUT + 1, 30);
	KUNIT_EXPECT_EQ(test, issi_emu_history(chip->emu, OUTPUT).max_duty,
			fx_brightness_duty(chip->facts, OUTPUT, 60));
}

#define TRIGGER(name)	"linux,default-trigger = \"" name "\"; "

/**
 * struct doubt - properties that are, or look as if they might be, of no use
 * @source: for a multi-led's node
 * @warning: a word of the one warning; NULL if there must be none
 */
struct doubt {
	const char *source;
	const char *warning;
};

static const struct doubt doubts[] = {
	{ TRIGGER("panic"), "panic" },
	{ "reg = <4 7 10>;", "reg" },
	{ "led-pattern = <90 90>;", "led-pattern" },
	{ TRIGGER("heartbeat") "led-pattern = <90 90>;", "led-pattern" },
	{ TRIGGER("breath") "led-pattern = <90 90>;", "led-pattern" },
	{ TRIGGER("breath") "led-pattern = <0 90 9 90 8 90 0 90>;", "led-pattern" },
	{ TRIGGER("breath") "led-pattern = <0 90 9 90 0 90 9 90>;", "led-pattern" },
	{ TRIGGER("breath") "led-pattern = <0 0xffffffff 9 90 9 90 0 90>;", "led-pattern" },
	{ TRIGGER("timer") "led-pattern = <90 90>;" },
	{ TRIGGER("oneshot") "led-pattern = <90 90>;" },
	{ TRIGGER("pattern") "led-pattern = <0 90 9 90>;" },
	{ TRIGGER("heartbeat") "trigger-sources = <0>;", "trigger-sources" },
	{ TRIGGER("usbport") "trigger-sources = <0>;" },
	{ TRIGGER("gpio") "trigger-sources = <0>;" },
	{ "function = \"lan\"; function-enumerator = <2>;", "function-enumerator" },
	{ "/delete-property/ label; function-enumerator = <2>;", "function-enumerator" },
	{ "/delete-property/ label; function = \"lan\"; function-enumerator = <2>;" },
};

KUNIT_ARRAY_PARAM_DESC(doubt, doubts, source);

static void what_nothing_reads_gets_a_warning(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, &fx_facts[FX_3209]);
	const struct doubt *doubt = test->param_value;
	struct fx_led *led = fx_rgb_led(chip, 4);
	const char *line;

	fx_dts(led->node, "%s", doubt->source);
	fx_up(test);
	KUNIT_EXPECT_EQ_MSG(test, fx_complaints(chip, &line), !!doubt->warning, "%s", line);
	if (doubt->warning)
		KUNIT_EXPECT_TRUE_MSG(test, strstr(line, "/multi-led@4") &&
				      strstr(line, doubt->warning), "%s", line);

	FX_SET(led, "trigger", "none");
	FX_SET(led, "brightness", "9");
	fx_settle(chip);
	FX_EXPECT_DUTY(chip, 6, 9);
	KUNIT_EXPECT_EQ(test, issi_emu_lit_count(chip->emu), 3);
}

static struct kunit_case cases[] = {
	FX_SLOW_CASE(default_intensity_gives_amber),
	KUNIT_CASE_PARAM(default_intensity_stays_with_its_colour_and_within_full, one_chips),
	KUNIT_CASE_PARAM(led_pattern_shapes_the_breath, fx_dimmable_chips),
	KUNIT_CASE_PARAM(led_pattern_may_be_another_chips, fx_slow_dimmable_chips),
	KUNIT_CASE_PARAM(led_pattern_may_begin_with_any_phase, one_chips),
	KUNIT_CASE_PARAM(default_brightness_is_the_peak_of_a_breath, fx_slow_dimmable_chips),
	KUNIT_CASE_PARAM(default_brightness_is_that_of_a_blink, fx_slow_dimmable_chips),
	KUNIT_CASE_PARAM(what_nothing_reads_gets_a_warning, doubt_gen_params),
	{}
};

FX_SUITE("issi-first-light", cases);

// SPDX-License-Identifier: GPL-2.0-only
/* Bytes on the bus for changes to LEDs, once the page is selected. */
#include "../../fixture/fixture.h"

/* What an event that changes every LED may cost beyond a frame. */
#define EVENT_EXTRA_BYTES	12
/* The key, then the page's number. */
#define SELECT_BYTES		6

/* The 3741 has two: SW1 to SW6 of CS1 to CS30, and the rest. */
static unsigned int pwm_page(const struct fx_facts *facts, unsigned int output)
{
	return (facts->model == FX_3741 || facts->model == FX_3741A) &&
	       (output / facts->cs_lines >= 6 || output % facts->cs_lines >= 30);
}

static unsigned int cost_of(struct fx_led *led, unsigned int brightness)
{
	fx_take_bytes(led->chip);
	FX_SET(led, "brightness", "%u", brightness);
	return fx_take_bytes(led->chip);
}

static void one_led_meets_its_budget(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	unsigned int page = 0;

	fx_all_leds(chip);
	fx_up(test);
	cost_of(chip->led[1], 9);

	fx_for_each_output(output, chip->facts) {
		unsigned int full = fx_max_brightness(chip->facts, output);
		unsigned int budget = chip->facts->led_bytes;

		if (page != pwm_page(chip->facts, output))
			budget += SELECT_BYTES;
		page = pwm_page(chip->facts, output);

		KUNIT_EXPECT_LE(test, cost_of(chip->led[output], full), budget);
		FX_EXPECT_BRIGHTNESS(chip, output, full);
		KUNIT_EXPECT_EQ(test, cost_of(chip->led[output], full), 0);
		FX_STOP_IF_FAILED(test, "at output %u", output);
	}
}

static void blinking_in_the_dark_meets_the_budget(struct kunit *test)
{
	struct fx_led *led = fx_led(fx_chip(test, test->param_value), 1);

	fx_up(test);
	cost_of(led, 9);
	for (unsigned int i = 0; i < 6; i++) {
		fx_sleep_ms(2000);
		KUNIT_EXPECT_LE(test, cost_of(led, i % 2 * 200), led->chip->facts->led_bytes);
		FX_EXPECT_BRIGHTNESS(led->chip, 1, i % 2 * 200);
	}
}

static void one_rgb_led_meets_its_budget(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_led *led = fx_rgb_led(chip, chip->facts->first);

	fx_up(test);
	cost_of(led, 9);
	cost_of(led, 0);
	KUNIT_EXPECT_LE(test, cost_of(led, 200), chip->facts->rgb_bytes);
	for (unsigned int i = 0; i < led->colors; i++)
		FX_EXPECT_BRIGHTNESS(chip, led->output[i], 200);
	KUNIT_EXPECT_EQ(test, cost_of(led, 200), 0);
}

static void a_change_undone_at_once_is_free(struct kunit *test)
{
	struct fx_led *led = fx_led(fx_chip(test, test->param_value), 1);

	fx_up(test);
	cost_of(led, 9);
	preempt_disable();
	led_set_brightness(led->cdev, 0);
	led_set_brightness(led->cdev, 9);
	preempt_enable();
	KUNIT_EXPECT_EQ(test, fx_take_bytes(led->chip), 0);
}

static void steady_light_is_free(struct kunit *test)
{
	struct fx_led *led = fx_led(fx_chip(test, test->param_value), 1);

	fx_up(test);
	cost_of(led, 9);
	fx_sleep_ms(60000);
	KUNIT_EXPECT_EQ(test, fx_take_bytes(led->chip), 0);
	FX_EXPECT_BRIGHTNESS(led->chip, 1, 9);
}

KUNIT_DEFINE_ACTION_WRAPPER(remove_trigger, led_trigger_unregister_simple, struct led_trigger *);

static void one_event_for_every_led_costs_a_frame(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	static const unsigned int levels[] = { 200, 0, 50, 100 };
	struct led_trigger *trigger;

	led_trigger_register_simple("issi-event", &trigger);
	KUNIT_ASSERT_NOT_NULL(test, trigger);
	KUNIT_ASSERT_EQ(test, kunit_add_action(test, remove_trigger, trigger), 0);
	fx_all_leds(chip);
	fx_for_each_output(output, chip->facts)
		fx_dts(chip->led[output]->node, "linux,default-trigger = \"issi-event\";");
	fx_up(test);
	led_trigger_event(trigger, 9);
	fx_take_bytes(chip);

	for (unsigned int i = 0; i < ARRAY_SIZE(levels); i++) {
		led_trigger_event(trigger, levels[i]);
		KUNIT_EXPECT_LE(test, fx_take_bytes(chip),
				chip->facts->frame_bytes + EVENT_EXTRA_BYTES);
		fx_for_each_output(output, chip->facts)
			FX_EXPECT_BRIGHTNESS(chip, output, levels[i]);
		FX_STOP_IF_FAILED(test, "at brightness %u", levels[i]);
	}
}

static struct kunit_case led_cost_cases[] = {
	FX_SLOW_CASE(one_led_meets_its_budget),
	FX_EVERY_CHIP(blinking_in_the_dark_meets_the_budget),
	FX_EVERY_CHIP(one_rgb_led_meets_its_budget),
	FX_EVERY_CHIP(a_change_undone_at_once_is_free),
	FX_EVERY_CHIP(steady_light_is_free),
	FX_SLOW_CASE(one_event_for_every_led_costs_a_frame),
	{}
};

FX_SUITE("issi-led-cost", led_cost_cases);

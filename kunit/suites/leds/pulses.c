// SPDX-License-Identifier: GPL-2.0-only
/* Triggers that change an LED again before the bus has carried their last change. */
#include <linux/prandom.h>

#include "../../fixture/fixture.h"

#define OUTPUT		1
#define PULSES		20
#define PULSE_US	100

/**
 * struct source - a trigger like a disk's or a charger's, and its LED
 * @trigger: the trigger
 * @led: the LED
 * @lit: whether it gives light
 * @flashes: how often it has come on
 */
struct source {
	struct led_trigger trigger;
	struct fx_led *led;
	bool lit;
	unsigned int flashes;
};

KUNIT_DEFINE_ACTION_WRAPPER(remove_trigger, led_trigger_unregister, struct led_trigger *);

static void count_flashes(void *data, unsigned int output, const struct issi_emu_light *light,
			  ktime_t now)
{
	struct source *source = data;

	if (output != OUTPUT)
		return;

	source->flashes += light->duty && !source->lit;
	source->lit = light->duty;
}

static struct source *source_for(struct fx_led *led)
{
	struct kunit *test = led->chip->test;
	struct source *source = kunit_kzalloc(test, sizeof(*source), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, source);
	source->trigger.name = "issi-test";
	source->led = led;
	KUNIT_ASSERT_EQ(test, led_trigger_register(&source->trigger), 0);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, remove_trigger, &source->trigger), 0);

	fx_up(test);
	FX_SET(led, "trigger", "%s", source->trigger.name);
	fx_settle(led->chip);
	issi_emu_watch(led->chip->emu, count_flashes, source);
	return source;
}

static struct source *lone_source(struct kunit *test)
{
	return source_for(fx_led(fx_chip(test, test->param_value), OUTPUT));
}

static void pulse(struct source *source, unsigned int us)
{
	led_trigger_event(&source->trigger, LED_FULL);
	if (us)
		fx_sleep_us(us);
	led_trigger_event(&source->trigger, LED_OFF);
}

static void expect_every_pulse(struct source *source, unsigned int us)
{
	struct fx_chip *chip = source->led->chip;

	source->flashes = 0;
	for (unsigned int i = 1; i <= PULSES; i++) {
		pulse(source, us);
		fx_sleep_ms(30);
		KUNIT_ASSERT_EQ(chip->test, source->flashes, i);
		KUNIT_ASSERT_FALSE(chip->test, source->lit);
	}
}

static void every_short_pulse_shows(struct kunit *test)
{
	struct source *source = lone_source(test);

	expect_every_pulse(source, PULSE_US);
	expect_every_pulse(source, 0);

	/* By now a chip that can sleep does. */
	fx_sleep_ms(60000);
	expect_every_pulse(source, PULSE_US);
}

static void a_pulse_has_its_brightness_and_colour(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	unsigned int first = chip->facts->first, max = chip->facts->max_brightness;
	struct source *source = source_for(fx_rgb_led(chip, first));

	FX_SET(source->led, "multi_intensity", "0 %u 0", max);
	led_trigger_event(&source->trigger, 40);
	led_trigger_event(&source->trigger, LED_OFF);
	fx_sleep_ms(30);

	KUNIT_EXPECT_EQ(test, fx_first_ever_lit(chip), first + 1);
	KUNIT_EXPECT_EQ(test, issi_emu_history(chip->emu, first + 1).max_duty,
			fx_brightness_duty(chip->facts, first + 1, 40));
	FX_EXPECT_DARK(chip);
}

static void fast_pulses_merge_and_end_as_last_set(struct kunit *test)
{
	struct source *source = lone_source(test);
	struct rnd_state random;

	prandom_seed_state(&random, 1);
	for (unsigned int burst = 0; burst < 16; burst++) {
		bool ends_lit = burst % 2;

		led_trigger_event(&source->trigger, LED_OFF);
		fx_sleep_ms(30);
		source->flashes = 0;
		for (unsigned int i = 0; i <= 4 * burst; i++) {
			pulse(source, prandom_u32_state(&random) % PULSE_US);
			fx_sleep_us(prandom_u32_state(&random) % PULSE_US);
		}
		if (ends_lit)
			led_trigger_event(&source->trigger, LED_FULL);

		/* Pulses that had queued up would still be going out. */
		fx_sleep_ms(30);
		KUNIT_EXPECT_GE(test, source->flashes, 1);
		KUNIT_EXPECT_EQ(test, source->lit, ends_lit);
		source->flashes = 0;
		fx_sleep_ms(100);
		KUNIT_EXPECT_EQ(test, source->flashes, 0);
		KUNIT_EXPECT_EQ(test, source->lit, ends_lit);
		FX_STOP_IF_FAILED(test, "in burst %u", burst);
	}
}

static void a_pulse_shows_while_the_bus_is_busy(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_led *neighbour = fx_led(chip, OUTPUT + 1);
	struct source *source = source_for(fx_led(chip, OUTPUT));

	issi_emu_bus_stall(chip->emu, true);
	FX_SET(neighbour, "brightness", "1");
	fx_sleep_ms(10);
	pulse(source, PULSE_US);
	fx_sleep_ms(10);
	issi_emu_bus_stall(chip->emu, false);

	fx_sleep_ms(30);
	KUNIT_EXPECT_EQ(test, source->flashes, 1);
	KUNIT_EXPECT_FALSE(test, source->lit);
}

/* The calls of the power supplies' trigger charging-blink-full-solid, in both halves of a blink */
static void off_then_full_ends_a_blink_lit(struct kunit *test)
{
	struct source *source = lone_source(test);
	struct fx_chip *chip = source->led->chip;
	unsigned int full = min_t(unsigned int, LED_FULL, chip->facts->max_brightness);

	for (unsigned int charging_ms = 0; charging_ms < 1500; charging_ms += 250) {
		led_trigger_blink(&source->trigger, 0, 0);
		fx_sleep_ms(charging_ms);
		led_trigger_event(&source->trigger, LED_OFF);
		led_trigger_event(&source->trigger, LED_FULL);

		for (unsigned int i = 0; i < 5; i++) {
			fx_sleep_ms(250);
			FX_EXPECT_BRIGHTNESS(chip, OUTPUT, full);
		}
		KUNIT_EXPECT_EQ(test, fx_read_long(source->led, "brightness"), full);
		FX_STOP_IF_FAILED(test, "after a blink of %u ms", charging_ms);
	}
}

static struct kunit_case cases[] = {
	FX_SLOW_CASE(every_short_pulse_shows),
	FX_SLOW_CASE(a_pulse_has_its_brightness_and_colour),
	FX_SLOW_CASE(fast_pulses_merge_and_end_as_last_set),
	FX_SLOW_CASE(a_pulse_shows_while_the_bus_is_busy),
	FX_SLOW_CASE(off_then_full_ends_a_blink_lit),
	{}
};

FX_SUITE("issi-pulses", cases);

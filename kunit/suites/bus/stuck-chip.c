// SPDX-License-Identifier: GPL-2.0-only
/* A chip whose bus hangs holds up nothing but itself. files.c kills the users of every file. */
#include "../users.h"
#include "../waveform.h"

/* A change of trigger waits for RCU, but not for the bus. */
#define TRIGGER_MS	50
/* The promised 200 ms, and a timer's slack. */
#define BOUNDED_MS	250

/* With @in_transfer the driver is stuck already; without, it gets stuck on the next change. */
static struct fx_led *led_on_a_hung_bus(struct kunit *test, bool in_transfer)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_led *led = fx_led(chip, 1), *neighbour = fx_led(chip, 8);

	fx_up(test);
	if (in_transfer)
		get_stuck(neighbour);
	else
		issi_emu_bus_stall(chip->emu, true);
	return led;
}

static void set_trigger(struct fx_led *led, const char *trigger)
{
	struct file_user *user = user_writes(led, "trigger", trigger);

	KUNIT_ASSERT_GT_MSG(led->chip->test, user_result(user, TRIGGER_MS), 0, "%s", trigger);
}

static void release(struct fx_chip *chip)
{
	issi_emu_bus_stall(chip->emu, false);
	fx_sleep_ms(2 * SLACK_MS);
}

/* The LED core holds its list of triggers meanwhile, which the whole machine shares. */
static void triggers_come_and_go_at_once(struct kunit *test)
{
	static const char * const triggers[] = {
		"breath", "pattern", "timer", "breath", "heartbeat", "breath", "none", "default-on",
	};

	for (unsigned int in_transfer = 0; in_transfer <= 1; in_transfer++) {
		struct fx_led *led = led_on_a_hung_bus(test, in_transfer);

		for (unsigned int i = 0; i < ARRAY_SIZE(triggers); i++) {
			if (strcmp(triggers[i], "breath") || fx_dimmable(led->chip->facts, 1))
				set_trigger(led, triggers[i]);
		}

		release(led->chip);
		FX_EXPECT_DUTY(led->chip, 1, led->chip->facts->duty_max);
		fx_down(test);
	}
}

static void breath_set_meanwhile_plays_afterwards(struct kunit *test)
{
	struct fx_led *led = led_on_a_hung_bus(test, true);
	struct fx_chip *chip = led->chip;

	set_trigger(led, "breath");
	release(chip);
	EXPECT_ENGINE(breather_of(led, plain_breath(chip->facts)), best_engine(chip->facts));

	for (unsigned int i = 0; i < 100; i++) {
		fx_sleep_ms(SAMPLE_MS);
		fx_duty(chip, 1);
	}
	KUNIT_EXPECT_GT(test, issi_emu_history(chip->emu, 1).max_duty,
			chip->facts->duty_max * 9 / 10);
}

/* Removing a trigger waits, under the same list's lock, for the users of its files. */
static void expect_bounded(struct fx_led *led, const char *trigger, const char *file,
			   const char *text)
{
	struct kunit *test = led->chip->test;
	struct file_user *user, *remover;

	set_trigger(led, trigger);
	user = user_writes(led, file, text);
	remover = user_writes(led, "trigger", "none");
	KUNIT_EXPECT_GT(test, user_result(remover, BOUNDED_MS), 0);
	user_result(user, 1);
}

static void breath_files_wait_a_short_time(struct kunit *test)
{
	static const char * const uses[][2] = {
		{ "rise_ms", "420" }, { "loops", "2" }, { "start_phase", "fall" },
		{ "end_state", "on" }, { "rise_ms" }, { "start_phase" }, { "end_state" },
		{ "engine" }, { "state" },
	};

	for (unsigned int in_transfer = 0; in_transfer <= 1; in_transfer++) {
		struct fx_led *led = led_on_a_hung_bus(test, in_transfer);

		for (unsigned int i = 0; i < ARRAY_SIZE(uses); i++)
			expect_bounded(led, "breath", uses[i][0], uses[i][1]);
		release(led->chip);
		FX_EXPECT_DUTY(led->chip, 1, 0);
		fx_down(test);
	}
}

static void hw_pattern_waits_a_short_time(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	unsigned int ms = unit_ms(facts), max = facts->max_brightness;
	static char pattern[64];

	snprintf(pattern, sizeof(pattern), "0 %u %u %u %u %u 0 %u", ms, max, ms, max, ms, ms);
	for (unsigned int in_transfer = 0; in_transfer <= 1; in_transfer++) {
		struct fx_led *led = led_on_a_hung_bus(test, in_transfer);

		expect_bounded(led, "pattern", "hw_pattern", pattern);
		release(led->chip);
		FX_EXPECT_DUTY(led->chip, 1, 0);
		fx_down(test);
	}
}

static void playing_hw_pattern_is_removed_at_once(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	unsigned int ms = unit_ms(facts), max = facts->max_brightness;
	struct fx_chip *chip = fx_chip(test, facts);
	struct fx_led *led = fx_led(chip, 1), *neighbour = fx_led(chip, 8);

	fx_up(test);
	FX_SET(led, "trigger", "pattern");
	FX_SET(led, "hw_pattern", "0 %u %u %u %u %u 0 %u", ms, max, ms, max, ms, ms);
	get_stuck(neighbour);

	set_trigger(led, "none");
	release(chip);
	KUNIT_EXPECT_FALSE(test, chip_drives(led));
	FX_EXPECT_DUTY(chip, 1, 0);
}

KUNIT_DEFINE_ACTION_WRAPPER(remove_trigger, led_trigger_unregister_simple, struct led_trigger *);

static void other_chips_and_new_triggers_carry_on(struct kunit *test)
{
	struct fx_led *other = fx_led(fx_chip(test, test->param_value), 1);
	struct fx_led *led = led_on_a_hung_bus(test, true);
	struct file_user *blanker = user_writes(led->chip, "blank", "1");
	struct led_trigger *trigger;

	user_result(user_writes(led, "trigger", "breath"), TRIGGER_MS);
	led_trigger_register_simple("issi-new", &trigger);
	KUNIT_ASSERT_NOT_NULL(test, trigger);
	KUNIT_ASSERT_EQ(test, kunit_add_action(test, remove_trigger, trigger), 0);

	FX_SET(other, "trigger", "issi-new");
	led_trigger_event(trigger, other->cdev->max_brightness);
	FX_SET(other->chip, "resync", "1");
	FX_EXPECT_DUTY(other->chip, 1, other->chip->facts->duty_max);

	/* Whoever is not killed is served in the end. */
	release(led->chip);
	KUNIT_EXPECT_EQ(test, user_result(blanker, 1), 1);
	FX_EXPECT_DARK(led->chip);
}

static struct kunit_case cases[] = {
	FX_SLOW_CASE(triggers_come_and_go_at_once),
	KUNIT_CASE_PARAM(breath_set_meanwhile_plays_afterwards, fx_dimmable_chips),
	KUNIT_CASE_PARAM(breath_files_wait_a_short_time, fx_dimmable_chips),
	KUNIT_CASE_PARAM(hw_pattern_waits_a_short_time, fx_breath_chips),
	KUNIT_CASE_PARAM(playing_hw_pattern_is_removed_at_once, fx_breath_chips),
	FX_SLOW_CASE(other_chips_and_new_triggers_carry_on),
	{}
};

FX_SUITE("issi-stuck-chip", cases);

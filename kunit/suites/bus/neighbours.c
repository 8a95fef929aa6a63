// SPDX-License-Identifier: GPL-2.0-only
/* Whatever is done to the other chips on a bus, a chip's own steps stay on time. */
#include <linux/kthread.h>
#include <linux/prandom.h>

#include "../users.h"

#define MOST_NEIGHBOURS	4
#define PIXELS		40
#define FRAMES		61
#define STEPS		255
#define MIXES		12
#define MIX_MS		2000
/* For the worker to wake, and to gather what a trigger asks */
#define SLACK_US	500

enum activity { PLAYS, RESYNCS, BLINKS, WRITES_FRAMES, WRITES_LED, WRITES_PATTERN, ACTIVITIES };

/**
 * struct neighbour - another chip on the bus
 * @chip: with a display
 * @led: beside that
 * @activities: a mask of enum activity
 * @writer: the task that writes its files again and again
 * @patterns: how many of its writes to hw_pattern were accepted
 * @noise: frames for it
 */
struct neighbour {
	struct fx_chip *chip;
	struct fx_led *led;
	unsigned long activities;
	struct task_struct *writer;
	unsigned int patterns;
	u8 noise[FRAMES * PIXELS];
};

/**
 * struct counter - a 3209 whose one pixel counts the steps of an animation
 * @chip: the chip
 * @step_ms: the time for each
 * @start: when the first began
 * @step: the last one that has shown
 * @latest_us: the longest that a step has waited to show, or to be overtaken by a later one
 */
struct counter {
	struct fx_chip *chip;
	unsigned int step_ms;
	ktime_t start;
	unsigned int step;
	s64 latest_us;
};

static void note_lateness(struct counter *counter, ktime_t now)
{
	ktime_t due = ktime_add_ms(counter->start, (counter->step + 1) * counter->step_ms);

	counter->latest_us = max(counter->latest_us, ktime_us_delta(now, due));
}

static void see_step(void *data, unsigned int output, const struct issi_emu_light *light,
		     ktime_t now)
{
	struct counter *counter = data;

	note_lateness(counter, now);
	counter->step += (light->duty - 1 + STEPS - counter->step % STEPS) % STEPS;
}

static void start_counting(struct counter *counter)
{
	u8 frames[STEPS];

	for (unsigned int i = 0; i < STEPS; i++)
		frames[i] = i + 1;
	fx_write_bin(counter->chip, "animation/frames", frames, STEPS);
	FX_SET(counter->chip, "animation/delay_ms", "%u", counter->step_ms);
	counter->start = ktime_get();
	FX_SET(counter->chip, "animation/play", "1");
	issi_emu_watch(counter->chip->emu, see_step, counter);
}

static s64 lateness_during(struct counter *counter, unsigned int ms)
{
	counter->latest_us = 0;
	fx_sleep_ms(ms);
	note_lateness(counter, ktime_get());
	return counter->latest_us;
}

/* A write may be refused, as a frame is while an animation plays. */
static int keep_writing(void *data)
{
	struct neighbour *other = data;
	unsigned int ms = other->chip->facts->breath_step_ms;
	unsigned int max = other->chip->facts->max_brightness;

	for (unsigned int i = 0; !kthread_should_stop(); i++) {
		ktime_t start = ktime_get();

		if (other->activities & BIT(WRITES_FRAMES))
			fx_write_bin(other->chip, "display/frame",
				     other->noise + i % FRAMES * PIXELS, PIXELS);
		if (other->activities & BIT(WRITES_LED))
			fx_write(other->led, "brightness", "%u", i % 2);
		if (other->activities & BIT(WRITES_PATTERN))
			other->patterns += !fx_write(other->led, "hw_pattern",
						     "0 %u %u %u %u %u 0 %u",
						     ms << i % 2, max, ms, max, ms, ms);

		/* No pause, unless none of the writes had to wait */
		fx_sleep_until(start, 1);
	}
	return 0;
}

static void start_activities(struct neighbour *other)
{
	struct fx_chip *chip = other->chip;

	if (other->activities & BIT(PLAYS)) {
		fx_write_bin(chip, "animation/frames", other->noise, sizeof(other->noise));
		FX_SET(chip, "animation/delay_ms", "5");
		FX_SET(chip, "animation/play", "1");
	}
	if (other->activities & BIT(RESYNCS))
		FX_SET(chip, "resync_interval_ms", "20");
	if (other->activities & BIT(WRITES_PATTERN)) {
		FX_SET(other->led, "trigger", "pattern");
	} else if (other->activities & BIT(BLINKS)) {
		FX_SET(other->led, "trigger", "timer");
		FX_SET(other->led, "delay_on", "3");
		FX_SET(other->led, "delay_off", "3");
	}
}

/* No update is longer than the one that writes every register. */
static s64 longest_update_us(struct fx_chip *chip)
{
	fx_take_bytes(chip);
	FX_SET(chip, "resync", "1");
	return issi_emu_traffic(chip->emu).bus_ns / NSEC_PER_USEC;
}

static void run_mix(struct kunit *test, struct neighbour *others, unsigned int count,
		    struct fx_bus *bus, unsigned int hz, unsigned int step_ms)
{
	struct counter *counter = kunit_kzalloc(test, sizeof(*counter), GFP_KERNEL);
	s64 own_us = fx_facts[FX_3209].led_bytes * 9 * USEC_PER_SEC / hz + SLACK_US;
	s64 bound_us = own_us;
	struct neighbour *other;
	struct rnd_state random;

	KUNIT_ASSERT_NOT_NULL(test, counter);
	*counter = (struct counter){ fx_chip_on(bus, &fx_facts[FX_3209]), step_ms };
	fx_display(counter->chip, 1, 1);
	prandom_seed_state(&random, step_ms);
	for (other = others; other < others + count; other++) {
		fx_display(other->chip, PIXELS, 1);
		other->led = fx_led(other->chip, fx_last_output(other->chip->facts));
		prandom_bytes_state(&random, other->noise, sizeof(other->noise));
	}
	fx_up(test);

	issi_emu_bus_set_clock(counter->chip->emu, hz);
	for (other = others; other < others + count; other++)
		bound_us += longest_update_us(other->chip);
	bound_us = bound_us * 11 / 8;

	start_counting(counter);
	for (other = others; other < others + count; other++)
		start_activities(other);
	for (other = others; other < others + count; other++)
		other->writer = kthread_run(keep_writing, other, "issi-writer");
	KUNIT_EXPECT_LE(test, lateness_during(counter, MIX_MS), bound_us);

	/* Once the others stand still, nothing of what they did is left to wait for. */
	for (other = others; other < others + count; other++) {
		kthread_stop(other->writer);
		fx_unbind(other->chip);
	}
	fx_sleep_us(bound_us);
	KUNIT_EXPECT_LE(test, lateness_during(counter, 500), own_us);
	KUNIT_EXPECT_GE(test, counter->step, MIX_MS / step_ms);

	issi_emu_watch(counter->chip->emu, NULL, NULL);
	fx_down(test);
}

static struct neighbour *new_neighbours(struct kunit *test)
{
	struct neighbour *others = kunit_kcalloc(test, MOST_NEIGHBOURS, sizeof(*others),
						 GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, others);
	return others;
}

static void pattern_rewritten_beside_an_animation_delays_no_other_chip(struct kunit *test)
{
	struct fx_bus *bus = fx_bus(test, &fx_facts[FX_3733]);
	struct neighbour *other = new_neighbours(test);

	other->chip = fx_chip_on(bus, &fx_facts[FX_3733]);
	other->activities = BIT(PLAYS) | BIT(WRITES_PATTERN);
	run_mix(test, other, 1, bus, 100000, 100);
	KUNIT_EXPECT_GT(test, other->patterns, 100);
}

static void step_is_late_by_at_most_an_update_and_rest_of_each_chip(struct kunit *test)
{
	static const enum fx_model models[] = { FX_3730, FX_3731, FX_3733, FX_3741, FX_3743A };
	static const unsigned int steps_ms[] = { 5, 30, 100 };
	struct neighbour *others = new_neighbours(test);
	struct rnd_state random;

	for (unsigned int seed = 1; seed <= MIXES; seed++) {
		struct fx_bus *bus = fx_bus(test, &fx_facts[FX_3209]);
		unsigned int count = 1 + seed % MOST_NEIGHBOURS;

		prandom_seed_state(&random, seed);
		for (unsigned int i = 0; i < count; i++) {
			u32 dice = prandom_u32_state(&random) % ARRAY_SIZE(models);

			others[i].chip = fx_chip_on(bus, &fx_facts[models[dice]]);
			others[i].activities = prandom_u32_state(&random) % BIT(ACTIVITIES);
		}

		run_mix(test, others, count, bus, seed % 5 ? 100000 : 400000,
			steps_ms[seed % ARRAY_SIZE(steps_ms)]);
		FX_STOP_IF_FAILED(test, "with seed %u", seed);
	}
}

static void writer_that_waits_for_its_turn_can_be_killed(struct kunit *test)
{
	struct fx_bus *bus = fx_bus(test, &fx_facts[FX_3209]);
	struct fx_led *stuck = fx_led(fx_chip_on(bus, &fx_facts[FX_3209]), 1);
	struct fx_chip *chip = fx_chip_on(bus, &fx_facts[FX_3209]);

	fx_display(chip, 1, 1);
	fx_up(test);
	get_stuck(stuck);
	KUNIT_EXPECT_EQ(test, user_kill(user_writes(chip, "display/frame", "\x09")), -EINTR);

	issi_emu_bus_stall(chip->emu, false);
	fx_settle(chip);
	FX_EXPECT_DUTY(chip, 1, 9);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(pattern_rewritten_beside_an_animation_delays_no_other_chip),
	KUNIT_CASE(step_is_late_by_at_most_an_update_and_rest_of_each_chip),
	KUNIT_CASE(writer_that_waits_for_its_turn_can_be_killed),
	{}
};

FX_SUITE("issi-neighbours", cases);

// SPDX-License-Identifier: GPL-2.0-only
/* The turns and rests of one bus, with tasks that only sleep in place of chips. */
#include <linux/kthread.h>
#include <linux/prandom.h>

#include "../../../drivers/bus/pace.c"
#include "../../fixture/fixture.h"

#define MOST_USERS	5
#define MIXES		40
#define MIX_MS		3000
/* Virtual time also passes while the kernel reads its clock. */
#define SLACK_US	100

KUNIT_DEFINE_ACTION_WRAPPER(put_pace, issi_pace_put, struct issi_pace *);

static struct issi_pace *pace_of(struct kunit *test, unsigned int number)
{
	static const struct device buses[2];
	struct issi_pace *pace = issi_pace_get(&buses[number]);

	KUNIT_ASSERT_NOT_NULL(test, pace);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, put_pace, pace), 0);
	return pace;
}

/* Returns the microseconds of its rest, which are negative if there is none. */
static s64 take_turn(struct issi_pace *pace, u64 us, bool repeats)
{
	ktime_t rested_at = 0;

	issi_pace_begin(pace, repeats);
	fx_sleep_us(us);
	issi_pace_end(pace, &rested_at);
	return ktime_us_delta(rested_at, ktime_get());
}

#define EXPECT_REST(test, pace, turn_ms, rest_ms) ({				\
	s64 rest_us = take_turn(pace, (turn_ms) * USEC_PER_MSEC, true);		\
										\
	KUNIT_EXPECT_EQ(test, DIV_ROUND_CLOSEST(rest_us, 1000), rest_ms);	\
})

static void rest_is_three_eighths_up_to_a_second(struct kunit *test)
{
	static const int turns_and_rests_ms[][2] = {
		{ 8, 3 }, { 800, 300 }, { 1200, 450 }, { 2400, 900 }, { 60000, 1000 },
	};
	struct issi_pace *pace = pace_of(test, 0);

	for (int i = 0; i < ARRAY_SIZE(turns_and_rests_ms); i++) {
		EXPECT_REST(test, pace, turns_and_rests_ms[i][0], turns_and_rests_ms[i][1]);
		fx_sleep_ms(turns_and_rests_ms[i][1]);
	}
}

static void rests_add_up_on_one_bus_only(struct kunit *test)
{
	EXPECT_REST(test, pace_of(test, 0), 80, 30);
	EXPECT_REST(test, pace_of(test, 0), 16, 30 + 6);
	EXPECT_REST(test, pace_of(test, 1), 8, 3);
}

static void turns_of_processes_use_up_a_rest_and_add_none(struct kunit *test)
{
	struct issi_pace *pace = pace_of(test, 0);

	EXPECT_REST(test, pace, 80, 30);
	for (int i = 0; i < 100; i++)
		take_turn(pace, 10 * USEC_PER_MSEC, false);
	EXPECT_REST(test, pace, 8, 3);
}

/**
 * struct bus_user - a player that is always due, or a process that always writes
 * @pace: its bus
 * @turn_us: how long its turns take at most
 * @repeats: it is a player
 * @random: chooses the length of each turn
 * @used_us: all its turns together
 * @longest_wait_us: for a turn
 * @longest_rest_us: after one
 */
struct bus_user {
	struct issi_pace *pace;
	unsigned int turn_us;
	bool repeats;
	struct rnd_state random;
	s64 used_us;
	s64 longest_wait_us;
	s64 longest_rest_us;
};

static int use_bus(void *data)
{
	struct bus_user *user = data;

	while (!kthread_should_stop()) {
		unsigned int us = user->turn_us >> prandom_u32_state(&user->random) % 3;
		ktime_t asked = ktime_get();
		s64 rest_us = take_turn(user->pace, us, user->repeats);

		user->used_us += us;
		user->longest_wait_us = max(user->longest_wait_us,
					    ktime_us_delta(ktime_get(), asked) - us);
		user->longest_rest_us = max(user->longest_rest_us, rest_us);
		if (rest_us > 0)
			fx_sleep_us(rest_us);
	}
	return 0;
}

static void run_mix(struct kunit *test, struct rnd_state *random)
{
	unsigned int count = 2 + prandom_u32_state(random) % (MOST_USERS - 1);
	s64 turns_us = 0, repeats_us = 0, repeated_us = 0;
	struct issi_pace *pace = pace_of(test, 0);
	struct task_struct *tasks[MOST_USERS];
	struct bus_user users[MOST_USERS];
	ktime_t start = ktime_get();

	for (int i = 0; i < count; i++) {
		users[i] = (struct bus_user){
			.pace = pace,
			.turn_us = 2000 << prandom_u32_state(random) % 6,
			.repeats = prandom_u32_state(random) % 3,
		};
		turns_us += users[i].turn_us + SLACK_US;
		repeats_us += users[i].repeats ? users[i].turn_us + SLACK_US : 0;
		prandom_seed_state(&users[i].random, prandom_u32_state(random));
		tasks[i] = kthread_run(use_bus, &users[i], "issi-bus-user");
		KUNIT_ASSERT_NOT_ERR_OR_NULL(test, tasks[i]);
		fx_sleep_us(1 + prandom_u32_state(random) % 30000);
	}

	fx_sleep_ms(MIX_MS);
	for (int i = 0; i < count; i++)
		kthread_stop(tasks[i]);

	for (int i = 0; i < count; i++) {
		KUNIT_EXPECT_GT(test, users[i].used_us, users[i].turn_us);
		KUNIT_EXPECT_LE(test, users[i].longest_wait_us, turns_us - users[i].turn_us);
		KUNIT_EXPECT_LE(test, users[i].longest_rest_us, repeats_us * 11 / 8 + SLACK_US);
		repeated_us += users[i].repeats ? users[i].used_us : 0;
	}
	KUNIT_EXPECT_LE(test, repeated_us, ktime_us_delta(ktime_get(), start) * 3 / 4);

	/* Each has had its rest before it stopped, so none is left over. */
	EXPECT_REST(test, pace, 8, 3);
	fx_sleep_ms(3);
}

static void waits_and_rests_are_bounded_in_any_mix(struct kunit *test)
{
	struct rnd_state random;

	for (int seed = 1; seed <= MIXES; seed++) {
		prandom_seed_state(&random, seed);
		run_mix(test, &random);
		FX_STOP_IF_FAILED(test, "with seed %d", seed);
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE(rest_is_three_eighths_up_to_a_second),
	KUNIT_CASE(rests_add_up_on_one_bus_only),
	KUNIT_CASE(turns_of_processes_use_up_a_rest_and_add_none),
	KUNIT_CASE(waits_and_rests_are_bounded_in_any_mix),
	{}
};

FX_SUITE("issi-turns-and-rests", cases);

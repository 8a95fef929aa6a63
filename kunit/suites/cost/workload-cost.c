// SPDX-License-Identifier: GPL-2.0-only
/* The benchmark's workloads, held to their targets. */
#include <linux/math64.h>

#include "../../bench/bench.h"

#define BUDGET_PERCENT		102
#define BUS_BUSY_PERCENT	90
/* The 3743B's set-up, hold and idle times around a pulse. The 3189's are longer. */
#define CHIP_SELECT_NS		(34 + 34 + 167)
#define DOT_SAVING		10
#define EVERY_LED_SAVING	4
/* Linux's leds-is31fl32xx writes a PWM register and then the latch for each LED. */
#define PEER_BYTES_AN_LED	6

/* On the others a whole frame is hardly more than a dot. */
FX_THESE_CHIPS(large, ~(BIT(FX_3189) | BIT(FX_3209) | BIT(FX_3730)))

static unsigned int budget(const struct bench_cost *cost)
{
	return cost->floor_bytes + cost->flip_bytes;
}

static void expect_on_budget(struct kunit *test, const struct bench_cost *cost)
{
	KUNIT_EXPECT_LE_MSG(test, 100 * cost->traffic.bytes, BUDGET_PERCENT * budget(cost),
			    "%s", cost->name);
	KUNIT_EXPECT_GE_MSG(test, cost->traffic.bytes, budget(cost),
			    "%s: the floor is no floor", cost->name);
}

/* The least time in which the fastest bus could carry the budget. */
static u64 bus_limit_ns(const struct bench_subject *subject, const struct bench_cost *cost)
{
	u64 bytes = budget(cost);

	if (subject->facts->features & FX_I2C)
		return div_u64(9 * bytes * NSEC_PER_SEC, subject->max_hz);

	return div_u64(8 * bytes * NSEC_PER_SEC, subject->max_hz) +
	       cost->traffic.transactions * CHIP_SELECT_NS;
}

/* On the fastest bus, where a pause between frames would weigh the most. */
static void frames_add_only_flips_to_the_floor_and_fill_the_bus(struct kunit *test)
{
	const struct bench_subject *subject = bench_subject(test);

	for (unsigned int workload = BENCH_FULL_FRAME; workload <= BENCH_VIDEO; workload++) {
		struct bench_cost cost = bench_run(test, subject, workload, subject->max_hz);

		KUNIT_EXPECT_GT(test, cost.floor_bytes, 0);
		expect_on_budget(test, &cost);
		KUNIT_EXPECT_GE_MSG(test, 100 * bus_limit_ns(subject, &cost),
				    BUS_BUSY_PERCENT * cost.elapsed_ns, "%s", cost.name);
	}
}

/* On the slowest bus, where a step that came late would be dropped. */
static void players_cost_the_floor(struct kunit *test)
{
	const struct bench_subject *subject = bench_subject(test);

	for (unsigned int workload = BENCH_BREATH; workload <= BENCH_ANIMATION; workload++) {
		struct bench_cost cost;

		if (!bench_can_run(subject, workload))
			continue;

		cost = bench_run(test, subject, workload, BENCH_SLOWEST_HZ);
		expect_on_budget(test, &cost);
	}
}

/* This holds the floor and the flips to figures that were worked out without them. */
static void a_full_frame_costs_its_budget(struct kunit *test)
{
	const struct bench_subject *subject = bench_subject(test);
	struct bench_cost cost = bench_run(test, subject, BENCH_FULL_FRAME, BENCH_USUAL_HZ);

	KUNIT_EXPECT_EQ(test, budget(&cost), cost.steps * subject->facts->frame_bytes);
	KUNIT_EXPECT_EQ(test, cost.floor_bytes, cost.whole_frame_bytes);
}

static void a_dot_costs_a_tenth_of_whole_frames(struct kunit *test)
{
	const struct bench_subject *subject = bench_subject(test);
	struct bench_cost cost = bench_run(test, subject, BENCH_DOT, BENCH_SLOWEST_HZ);

	KUNIT_EXPECT_LE(test, DOT_SAVING * cost.traffic.bytes, cost.whole_frame_bytes);
}

static void eighteen_leds_cost_a_quarter_of_the_peer(struct kunit *test)
{
	const struct bench_subject *subject = &bench_subjects[FX_3209];

	for (u32 hz = BENCH_SLOWEST_HZ; hz <= subject->max_hz; hz *= 4) {
		struct bench_cost cost = bench_run(test, subject, BENCH_EVERY_LED, hz);

		KUNIT_EXPECT_LE(test, EVERY_LED_SAVING * cost.traffic.bytes,
				cost.steps * subject->facts->outputs * PEER_BYTES_AN_LED);
	}
}

static struct kunit_case cases[] = {
	FX_SLOW_CASE(frames_add_only_flips_to_the_floor_and_fill_the_bus),
	FX_SLOW_CASE(players_cost_the_floor),
	FX_EVERY_CHIP(a_full_frame_costs_its_budget),
	KUNIT_CASE_PARAM(a_dot_costs_a_tenth_of_whole_frames, large_chips),
	KUNIT_CASE(eighteen_leds_cost_a_quarter_of_the_peer),
	{}
};

FX_SUITE("issi-workload-cost", cases);

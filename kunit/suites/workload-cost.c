// SPDX-License-Identifier: GPL-2.0-only
/* The benchmark's workloads, held to their targets. */
#include <linux/math64.h>

#include "../bench/bench.h"

#define FLOOR_PERCENT		102
#define BUS_BUSY_PERCENT	90
#define DOT_SAVING		10
#define EVERY_LED_SAVING	4
/* Linux's leds-is31fl32xx writes a PWM register and then the latch for each LED. */
#define PEER_BYTES_AN_LED	6

static const struct bench_subject *subject_of(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;

	return &bench_subjects[facts->model];
}

static void expect_at_the_floor(struct kunit *test, const struct bench_cost *cost)
{
	KUNIT_EXPECT_LE_MSG(test, 100 * cost->traffic.bytes, FLOOR_PERCENT * cost->floor_bytes,
			    "%s", cost->name);
	KUNIT_EXPECT_GE_MSG(test, cost->traffic.bytes, cost->floor_bytes,
			    "%s: the floor is no floor", cost->name);
}

static u64 clock_out_ns(const struct bench_subject *subject, u64 bytes, u32 hz)
{
	return div_u64(bytes * (subject->facts->features & FX_I2C ? 9 : 8) * NSEC_PER_SEC, hz);
}

/* On the fastest bus, where a pause between frames would weigh the most. */
static void frames_cost_the_floor_and_fill_the_bus(struct kunit *test)
{
	const struct bench_subject *subject = subject_of(test);

	for (unsigned int workload = BENCH_FULL_FRAME; workload <= BENCH_VIDEO; workload++) {
		struct bench_cost cost = bench_run(test, subject, workload, subject->max_hz);

		KUNIT_EXPECT_GT(test, cost.floor_bytes, 0);
		expect_at_the_floor(test, &cost);
		KUNIT_EXPECT_GE_MSG(test,
				    100 * clock_out_ns(subject, cost.floor_bytes, subject->max_hz),
				    BUS_BUSY_PERCENT * cost.elapsed_ns, "%s", cost.name);
	}
}

/* On the slowest bus, where a step that came late would be dropped. */
static void players_cost_the_floor(struct kunit *test)
{
	for (unsigned int workload = BENCH_BREATH; workload <= BENCH_ANIMATION; workload++) {
		struct bench_cost cost = bench_run(test, subject_of(test), workload,
						   BENCH_SLOWEST_HZ);

		expect_at_the_floor(test, &cost);
	}
}

static void a_dot_costs_a_tenth_of_whole_frames(struct kunit *test)
{
	for (unsigned int model = FX_3731; model <= FX_3743A; model++) {
		struct bench_cost cost = bench_run(test, &bench_subjects[model], BENCH_DOT,
						   BENCH_SLOWEST_HZ);

		KUNIT_EXPECT_LE_MSG(test, DOT_SAVING * cost.traffic.bytes, cost.whole_frame_bytes,
				    "on the %s", fx_facts[model].name);
	}
}

static void eighteen_leds_cost_a_quarter_of_the_peer(struct kunit *test)
{
	const struct bench_subject *subject = &bench_subjects[FX_3209];

	for (u32 hz = BENCH_SLOWEST_HZ; hz; hz = bench_next_hz(subject, hz)) {
		struct bench_cost cost = bench_run(test, subject, BENCH_EVERY_LED, hz);

		KUNIT_EXPECT_LE(test, EVERY_LED_SAVING * cost.traffic.bytes,
				cost.steps * subject->facts->outputs * PEER_BYTES_AN_LED);
	}
}

static struct kunit_case cases[] = {
	FX_EVERY_CHIP(frames_cost_the_floor_and_fill_the_bus),
	FX_EVERY_CHIP(players_cost_the_floor),
	KUNIT_CASE(a_dot_costs_a_tenth_of_whole_frames),
	KUNIT_CASE(eighteen_leds_cost_a_quarter_of_the_peer),
	{}
};

FX_SUITE("issi-workload-cost", cases);

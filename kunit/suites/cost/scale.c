// SPDX-License-Identifier: GPL-2.0-only
/* What a chip costs in memory, and what many chips cost each other in time. */
#include <linux/sizes.h>

#include "../../bench/bench.h"

/* The steps in which bench_latency_ns() looks, twice. */
#define JITTER_NS	(10 * NSEC_PER_USEC)
#define JITTER_PERCENT	5
#define BYTE_NS		(9 * NSEC_PER_SEC / BENCH_USUAL_HZ)

static void a_chip_fits_in_16_kib_and_a_3741_in_20(struct kunit *test)
{
	const struct bench_subject *subject = bench_subject(test);
	size_t bytes = bench_chip_bytes(test, subject);

	KUNIT_EXPECT_LE(test, bytes, (subject->facts->outputs > 198 ? 20 : 16) * SZ_1K);
	KUNIT_EXPECT_GT(test, bytes, subject->facts->outputs);
}

static void stalled_buses_delay_no_other_chip(struct kunit *test)
{
	u64 alone = bench_latency_ns(test, bench_subject(test), 0);

	KUNIT_ASSERT_LT(test, alone, NSEC_PER_MSEC);
	KUNIT_EXPECT_LE(test, bench_latency_ns(test, bench_subject(test), 15), alone + JITTER_NS);
}

/* The processor's work takes no time here; the benchmark counts that. */
static void an_led_adds_one_byte_to_what_probe_waits_for(struct kunit *test)
{
	u64 one_chip = bench_probe_ns(test, 1, 20) * (100 + JITTER_PERCENT) / 100;

	KUNIT_EXPECT_LE(test, bench_probe_ns(test, 16, 20), 16 * one_chip);
	KUNIT_EXPECT_LE(test, bench_probe_ns(test, 1, 198), one_chip + (198 - 20) * BYTE_NS);
}

static struct kunit_case cases[] = {
	FX_EVERY_CHIP(a_chip_fits_in_16_kib_and_a_3741_in_20),
	FX_SLOW_CASE(stalled_buses_delay_no_other_chip),
	KUNIT_CASE(an_led_adds_one_byte_to_what_probe_waits_for),
	{}
};

FX_SUITE("issi-scale", cases);

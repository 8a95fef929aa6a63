// SPDX-License-Identifier: GPL-2.0-only
/* What a chip costs in memory, and what many chips cost each other in time. */
#include <linux/sizes.h>

#include "../bench/bench.h"

#define CHIP_BYTES	SZ_16K
/* The steps in which bench_latency_ns() looks, twice. */
#define JITTER_NS	(10 * NSEC_PER_USEC)
#define JITTER_PERCENT	5

static void a_chip_fits_in_16_kib(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	size_t bytes = bench_chip_bytes(test, &bench_subjects[facts->model]);

	KUNIT_EXPECT_LE(test, bytes, CHIP_BYTES);
	KUNIT_EXPECT_GT(test, bytes, facts->outputs);
}

static void stalled_buses_delay_no_other_chip(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	u64 alone = bench_latency_ns(test, &bench_subjects[facts->model], 0);

	KUNIT_ASSERT_LT(test, alone, NSEC_PER_MSEC);
	KUNIT_EXPECT_LE(test, bench_latency_ns(test, &bench_subjects[facts->model], 15),
			alone + JITTER_NS);
}

static void probe_time_grows_no_faster_than_the_board(struct kunit *test)
{
	u64 small = bench_probe_ns(test, 1, 20) * (100 + JITTER_PERCENT) / 100;

	KUNIT_EXPECT_LE(test, bench_probe_ns(test, 16, 20), 16 * small);
	KUNIT_EXPECT_LE(test, 20 * bench_probe_ns(test, 1, 198), 198 * small);
}

static struct kunit_case cases[] = {
	FX_EVERY_CHIP(a_chip_fits_in_16_kib),
	FX_EVERY_CHIP(stalled_buses_delay_no_other_chip),
	KUNIT_CASE(probe_time_grows_no_faster_than_the_board),
	{}
};

FX_SUITE("issi-scale", cases);

// SPDX-License-Identifier: GPL-2.0-only
/* What pictures and animations cost in memory. Leaks are left to the runner's kmemleak scan. */
#include <linux/module.h>
#include <linux/sched/signal.h>
#include <linux/sizes.h>

#include "../screen.h"

#define WRITES		100
#define FAR_OFF		1000000
/* The checkers now and then take and return memory of their own. */
#define TRIES		3

/* Sets each task's countdown of allocations; returns how far all had counted from FAR_OFF. */
static unsigned int swap_countdowns(unsigned int count)
{
	struct task_struct *process, *thread;
	unsigned int counted = 0;

	guard(rcu)();
	for_each_process_thread(process, thread) {
		if (thread->fail_nth)
			counted += FAR_OFF - thread->fail_nth;
		thread->fail_nth = count;
	}

	return counted;
}

static int allocations_for_writes(struct screen *screen, size_t size, ssize_t result)
{
	struct fx_file *file = fx_open(screen->chip, "display/frame", O_WRONLY);

	swap_countdowns(FAR_OFF);
	for (unsigned int i = 0; i < WRITES; i++)
		KUNIT_EXPECT_EQ(screen->test, fx_file_write(file, test_frame(screen, i), size),
				result);
	return swap_countdowns(0);
}

/* sysfs allocates once for any write, so a refused one is the measure of an allocation. */
static void frame_write_allocates_only_for_its_copy_and_transfers(struct kunit *test)
{
	struct screen *screen = screen_beside_led(test, test->param_value);
	int refused, taken, transfers;

	fx_up(test);
	screen_draw(screen, test_frame(screen, WRITES));

	issi_emu_reset_traffic(screen->chip->emu);
	refused = allocations_for_writes(screen, screen->size - 1, -EINVAL);
	taken = allocations_for_writes(screen, screen->size, screen->size);
	KUNIT_EXPECT_GE(test, refused, WRITES);
	transfers = issi_emu_traffic(screen->chip->emu).transfers;
	KUNIT_EXPECT_LT(test, taken - refused,
			(WRITES + transfers) * refused / WRITES + WRITES / 4);
}

static void upload_without_memory_keeps_the_animation(struct kunit *test)
{
	struct screen *screen = screen_row(test, &fx_facts[FX_3209], 8);
	const u8 *more = test_frames(screen, 2, 200);
	unsigned int refusals = 0;

	fx_up(test);
	for (unsigned int nth = 1; nth < 10; nth++) {
		struct fx_file *file;
		ssize_t ret;

		screen_play(screen, 2, 100, 0);
		file = fx_open(screen->chip, "animation/frames", O_WRONLY | O_APPEND);
		current->fail_nth = nth;
		ret = fx_file_write(file, more, 200 * screen->size);
		current->fail_nth = 0;

		refusals += ret == -ENOMEM;
		FX_EXPECT_READS(screen->chip, "animation/frame_count",
				ret == -ENOMEM ? "2" : "202");
		KUNIT_EXPECT_EQ(test, screen_frame_at(screen, 150), 1);
	}

	/* One is for sysfs's own buffer. */
	KUNIT_EXPECT_GE(test, refusals, 2);
}

static long bytes_in_use(struct kunit *test)
{
	static const char * const lines[] = { "SUnreclaim:", "VmallocUsed:" };
	const char *meminfo = fx_read(fx_folder(test, "/proc"), "meminfo");
	long total = 0, kib = 0;

	for (unsigned int i = 0; i < ARRAY_SIZE(lines); i++) {
		const char *line = strstr(meminfo, lines[i]);

		if (!line || sscanf(line, "%*s %ld", &kib) != 1)
			KUNIT_FAIL_AND_ABORT(test, "meminfo lacks %s", lines[i]);
		total += kib * SZ_1K;
	}

	return total;
}

/* Memory is measured as it is given back, since uploading fills KASAN's quarantine. */
static void memory_follows_the_animation(struct kunit *test)
{
	struct screen *screen = screen_row(test, &fx_facts[FX_3209], 16);
	const u8 *frames = test_frames(screen, 0, SZ_1M / screen->size);

	fx_up(test);
	for (long size = SZ_64K; size <= SZ_1M; size *= 4) {
		long least = LONG_MAX, most = 0;

		for (unsigned int i = 0; i < TRIES; i++) {
			long freed;

			screen_upload(screen, frames, size);
			freed = bytes_in_use(test);
			screen_upload(screen, frames, screen->size);
			freed -= bytes_in_use(test);
			least = min(least, freed);
			most = max(most, freed);
		}

		KUNIT_EXPECT_LE(test, least, 2 * size);
		KUNIT_EXPECT_GE(test, most, size - SZ_64K);
	}
}

static struct kunit_case cases[] = {
	FX_EVERY_CHIP(frame_write_allocates_only_for_its_copy_and_transfers),
	KUNIT_CASE(upload_without_memory_keeps_the_animation),
	KUNIT_CASE(memory_follows_the_animation),
	{}
};

FX_SUITE("issi-display-memory", cases);

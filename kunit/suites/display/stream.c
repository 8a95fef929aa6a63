// SPDX-License-Identifier: GPL-2.0-only
/* display/stream: frames, however they are cut. Only whole frames of one writer ever show. */
#include <linux/module.h>
#include <linux/prandom.h>
#include <linux/sched/signal.h>

#include "../../fixture/scene.h"
#include "../screen.h"

#define STREAM		"display/stream"
#define FRAMES		40
#define MOST_WRITERS	16

static unsigned int seed = 1;
module_param(seed, uint, 0444);

/**
 * struct writer - an open file and what it is to write
 * @screen: where to
 * @file: display/stream
 * @frames: FRAMES of them
 * @done: bytes taken so far
 */
struct writer {
	struct screen *screen;
	struct fx_file *file;
	u8 *frames;
	size_t done;
};

static struct screen *screen_up(struct kunit *test, unsigned int pixels)
{
	struct screen *screen = screen_row(test, test->param_value, pixels);

	fx_up(test);
	return screen;
}

/* Random frames, half dark. The first pixel is lit in every other one, beginning with the first. */
static struct writer new_writer(struct screen *screen, unsigned int number, int flags)
{
	struct writer writer = { screen, fx_open(screen->chip, STREAM, O_WRONLY | flags) };
	size_t size = FRAMES * screen->size;
	struct rnd_state random;

	writer.frames = kunit_kmalloc(screen->test, size, GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(screen->test, writer.frames);
	prandom_seed_state(&random, (u64)seed << 8 | number);
	prandom_bytes_state(&random, writer.frames, size);
	for (size_t i = 0; i < size; i++) {
		if (i % screen->size)
			writer.frames[i] *= writer.frames[i] & 1;
		else
			writer.frames[i] = i / screen->size % 2 ? 0 : writer.frames[i] | 1;
	}

	return writer;
}

static ssize_t try_piece(struct writer *writer, size_t size)
{
	return fx_file_write(writer->file, writer->frames + writer->done, size);
}

static void expect_frame(struct screen *screen, const u8 *frame)
{
	FX_EXPECT_LIGHT(screen->chip, screen_light(screen, frame));
	KUNIT_EXPECT_TRUE(screen->test, screen_reads(screen, frame));
}

/* When the write returns, its last whole frame is on show; if it ends none, nothing was sent. */
static void write_piece(struct writer *writer, size_t size)
{
	struct screen *screen = writer->screen;
	size_t before = writer->done / screen->size, after;

	issi_emu_reset_traffic(screen->chip->emu);
	KUNIT_ASSERT_EQ_MSG(screen->test, try_piece(writer, size), size, "at %zu", writer->done);
	writer->done += size;
	after = writer->done / screen->size;

	if (after > before) {
		expect_frame(screen, writer->frames + (after - 1) * screen->size);
	} else {
		KUNIT_EXPECT_EQ(screen->test, issi_emu_traffic(screen->chip->emu).bytes, 0);
		FX_EXPECT_LIGHT(screen->chip, screen->light);
	}
	FX_STOP_IF_FAILED(screen->test, "after %zu bytes at %zu", size, writer->done - size);
}

static size_t left(const struct writer *writer)
{
	return FRAMES * writer->screen->size - writer->done;
}

/* Up to four frames, but mostly less than one. */
static void write_random_piece(struct writer *writer, struct rnd_state *random)
{
	size_t most = writer->screen->size * (prandom_u32_state(random) % 4 ? 1 : 4);
	size_t size = 1 + prandom_u32_state(random) % most;

	write_piece(writer, min(size, left(writer)));
}

struct flips {
	unsigned int output;
	unsigned int count;
	bool lit;
};

static void count_flip(void *data, unsigned int output, const struct issi_emu_light *light,
		       ktime_t now)
{
	struct flips *flips = data;

	if (output == flips->output && flips->lit != !!light->duty) {
		flips->lit = light->duty;
		flips->count++;
	}
}

static void every_frame_shows_however_it_is_cut(struct kunit *test)
{
	static const unsigned int widths[] = { 1, 5, 23 };
	static struct flips flips;
	struct rnd_state random;

	prandom_seed_state(&random, seed);
	for (unsigned int i = 0; i < ARRAY_SIZE(widths); i++) {
		struct screen *screen = screen_up(test, widths[i]);
		struct writer writer = new_writer(screen, i, i % 2 ? O_APPEND : 0);

		flips = (struct flips){ .output = screen->map[0] };
		issi_emu_watch(screen->chip->emu, count_flip, &flips);
		while (left(&writer))
			write_random_piece(&writer, &random);

		KUNIT_EXPECT_EQ(test, flips.count, FRAMES);
		fx_close(writer.file);
		fx_down(test);
	}
}

/* As cat writes a long file: sysfs takes a page at a time, which ends in mid-frame. */
static void long_write_ends_on_its_last_frame(struct kunit *test)
{
	struct screen *screen = screen_row(test, test->param_value, 6);
	size_t count = 2 * PAGE_SIZE / screen->size + 1, size = count * screen->size;
	u8 *frames = kunit_kzalloc(test, size, GFP_KERNEL);
	static const u8 last[] = { 2, '\n', 0, 255, 0, 7 };

	KUNIT_ASSERT_NOT_NULL(test, frames);
	memcpy(frames + size - sizeof(last), last, sizeof(last));
	fx_up(test);

	KUNIT_ASSERT_EQ(test, fx_write_bin(screen->chip, STREAM, frames, size), size);
	expect_frame(screen, last);
}

static void unfinished_frame_never_shows(struct kunit *test)
{
	struct screen *screen = screen_up(test, 5);

	for (unsigned int i = 0; i < 2 * MOST_WRITERS; i++) {
		struct writer writer = new_writer(screen, i, 0);

		write_piece(&writer, screen->size + 1 + i % (screen->size - 1));
		fx_close(writer.file);
	}

	fx_sleep_ms(1000);
	FX_EXPECT_LIGHT(screen->chip, screen->light);
}

static void writers_never_mix(struct kunit *test)
{
	struct screen *screen = screen_up(test, 6);
	struct writer writers[MOST_WRITERS];
	struct rnd_state random;

	prandom_seed_state(&random, seed);
	for (unsigned int i = 0; i < MOST_WRITERS; i++) {
		writers[i] = new_writer(screen, i, 0);
		write_piece(&writers[i], 2);
	}

	for (unsigned int i = 0; i < 8 * MOST_WRITERS; i++) {
		struct writer *writer = &writers[prandom_u32_state(&random) % MOST_WRITERS];

		if (left(writer))
			write_random_piece(writer, &random);
	}
}

static void one_writer_too_many_pushes_out_the_idlest(struct kunit *test)
{
	struct screen *screen = screen_up(test, 6);
	struct writer writers[MOST_WRITERS + 1];

	for (unsigned int i = 0; i <= MOST_WRITERS; i++) {
		writers[i] = new_writer(screen, i, 0);
		write_piece(&writers[i], 2);
		if (i == MOST_WRITERS - 1)
			write_piece(&writers[0], 1);
	}

	KUNIT_EXPECT_EQ(test, try_piece(&writers[1], 4), -EINVAL);
	FX_EXPECT_DARK(screen->chip);
	for (unsigned int i = 0; i <= MOST_WRITERS; i++)
		if (i != 1)
			write_piece(&writers[i], screen->size - writers[i].done);
}

static void finished_and_refused_writers_push_out_no_one(struct kunit *test)
{
	struct screen *screen = screen_up(test, 6);
	struct writer patient = new_writer(screen, 0, 0);

	write_piece(&patient, 2);
	for (unsigned int i = 1; i <= MOST_WRITERS; i++) {
		struct writer finished = new_writer(screen, i, 0);
		struct writer refused = new_writer(screen, i, 0);

		write_piece(&finished, 2);
		write_piece(&finished, 4);
		fx_file_seek(refused.file, 2);
		KUNIT_EXPECT_EQ(test, try_piece(&refused, 1), -EINVAL);
	}
	write_piece(&patient, 4);
}

static void seeking_into_a_frame_is_refused(struct kunit *test)
{
	struct screen *screen = screen_up(test, 6);
	struct writer writer = new_writer(screen, 0, 0), other = new_writer(screen, 1, 0);
	static const loff_t offsets[] = { 1, 3, 5, 6 + 3 };

	write_piece(&writer, 2);
	fx_file_seek(other.file, 2);
	KUNIT_EXPECT_EQ(test, try_piece(&other, 4), -EINVAL);
	for (unsigned int i = 0; i < ARRAY_SIZE(offsets); i++) {
		fx_file_seek(writer.file, offsets[i]);
		KUNIT_EXPECT_EQ_MSG(test, try_piece(&writer, 6), -EINVAL, "at %lld", offsets[i]);
	}
	FX_EXPECT_DARK(screen->chip);

	/* A frame may begin wherever one would, also after days of streaming. */
	fx_file_seek(writer.file, 6 * (1LL << 33));
	writer.done = 2 * screen->size;
	write_piece(&writer, 4);
	write_piece(&writer, 2);
}

static void expect_busy(struct writer *writer)
{
	KUNIT_EXPECT_EQ(writer->screen->test, try_piece(writer, 1), -EBUSY);
	KUNIT_EXPECT_EQ(writer->screen->test, try_piece(writer, 2 * writer->screen->size), -EBUSY);
}

static void busy_while_an_animation_plays(struct kunit *test)
{
	struct screen *screen = screen_up(test, 6);
	struct writer begun = new_writer(screen, 0, 0), fresh = new_writer(screen, 1, 0);
	struct fx_chip *chip = screen->chip;

	write_piece(&begun, 2);
	screen_play(screen, CHIP_FRAMES, 110, 0);
	expect_busy(&begun);
	expect_busy(&fresh);
	FX_EXPECT_READS(chip, "animation/state", "playing");

	if (chip->facts->features & FX_PLAYER) {
		FX_SET(chip, "audio/mode", "frames");
		expect_busy(&begun);
		FX_SET(chip, "audio/mode", "off");
	}

	FX_SET(chip, "animation/play", "0");
	write_piece(&begun, 4);
	write_piece(&fresh, 6);
}

/* As with display/frame, the frame is kept. The writer may try the same bytes again. */
static void bus_error_is_returned_and_loses_nothing(struct kunit *test)
{
	static const struct issi_emu_fault outage = { .kind = ISSI_EMU_FAULT_TIMEOUT };
	struct screen *screen = screen_up(test, 6);
	struct writer writer = new_writer(screen, 0, 0);

	for (size_t begun = 0; begun <= 2; begun += 2) {
		const u8 *frame = writer.frames + writer.done;

		if (begun)
			write_piece(&writer, begun);
		issi_emu_inject(screen->chip->emu, &outage);
		KUNIT_EXPECT_EQ(test, try_piece(&writer, screen->size - begun), -ETIMEDOUT);
		issi_emu_inject(screen->chip->emu, NULL);
		fx_sleep_ms(FX_RECOVERY_MS);
		expect_frame(screen, frame);

		write_piece(&writer, screen->size - begun);
	}

	write_piece(&writer, screen->size);
}

static void kill_when_lit(void *task, unsigned int output, const struct issi_emu_light *light,
			  ktime_t now)
{
	if (light->duty)
		send_sig(SIGKILL, task, 1);
}

static void killed_writer_ends_with_the_frame_under_way(struct kunit *test)
{
	struct screen *screen = screen_up(test, 1);
	struct writer writer = new_writer(screen, 0, 0);
	ssize_t first, second;

	allow_signal(SIGKILL);
	issi_emu_watch(screen->chip->emu, kill_when_lit, current);
	first = try_piece(&writer, FRAMES);
	second = try_piece(&writer, FRAMES);
	issi_emu_watch(screen->chip->emu, NULL, NULL);
	disallow_signal(SIGKILL);

	/* It does not wait for that frame, so it is counted only if it was there already. */
	KUNIT_EXPECT_TRUE(test, first == 1 || first == -EINTR);
	KUNIT_EXPECT_EQ(test, second, -EINTR);
	fx_settle(screen->chip);
	expect_frame(screen, writer.frames);
}

static void unbind_in_mid_frame(struct kunit *test)
{
	struct screen *screen = screen_up(test, 6);
	struct writer writer = new_writer(screen, 0, 0);

	write_piece(&writer, 8);
	fx_unbind(screen->chip);
	KUNIT_ASSERT_EQ(test, fx_bind(screen->chip), 0);
	KUNIT_EXPECT_EQ(test, try_piece(&writer, 4), -ENODEV);
	FX_EXPECT_DARK(screen->chip);
}

static struct kunit_case cases[] = {
	FX_SLOW_CASE(every_frame_shows_however_it_is_cut),
	FX_SLOW_CASE(long_write_ends_on_its_last_frame),
	FX_SLOW_CASE(unfinished_frame_never_shows),
	FX_SLOW_CASE(writers_never_mix),
	FX_SLOW_CASE(one_writer_too_many_pushes_out_the_idlest),
	FX_SLOW_CASE(finished_and_refused_writers_push_out_no_one),
	FX_SLOW_CASE(seeking_into_a_frame_is_refused),
	FX_SLOW_CASE(busy_while_an_animation_plays),
	FX_SLOW_CASE(bus_error_is_returned_and_loses_nothing),
	FX_SLOW_CASE(killed_writer_ends_with_the_frame_under_way),
	FX_SLOW_CASE(unbind_in_mid_frame),
	{}
};

FX_SUITE("issi-stream", cases);

// SPDX-License-Identifier: GPL-2.0-only
/* Writing pictures and animations, well and badly. A refusal leaves a whole picture on show. */
#include <linux/module.h>
#include <linux/prandom.h>
#include <linux/sizes.h>
#include <linux/workqueue.h>

#include "../players.h"

#define PICTURE		90
#define FRAMES_FILE	"animation/frames"
#define UPLOADERS	4
#define UPLOAD_STEPS	400

static unsigned int seed = 1;
module_param(seed, uint, 0444);

static struct screen *screen_with_picture(struct kunit *test)
{
	struct screen *screen = screen_beside_led(test, test->param_value);

	fx_up(test);
	screen_draw(screen, test_frame(screen, PICTURE));
	fx_take_bytes(screen->chip);
	return screen;
}

static void expect_untouched(struct screen *screen)
{
	KUNIT_EXPECT_EQ(screen->test, fx_take_bytes(screen->chip), 0);
	KUNIT_EXPECT_EQ(screen->test, screen_frame(screen), PICTURE);
	KUNIT_EXPECT_TRUE(screen->test, screen_reads(screen, test_frame(screen, PICTURE)));
	FX_EXPECT_READS(screen->chip, "animation/state", "stopped");
}

static void expect_animation(struct screen *screen, unsigned int first, unsigned int count)
{
	size_t size = count * screen->size;
	u8 *read = test_frames(screen, 0, count + 1);

	KUNIT_EXPECT_EQ(screen->test, fx_read_long(screen->chip, "animation/frame_count"), count);
	KUNIT_ASSERT_EQ(screen->test, fx_read_bin(screen->chip, FRAMES_FILE, read, size + 1), size);
	KUNIT_EXPECT_EQ(screen->test, memcmp(read, test_frames(screen, first, count), size), 0);

	FX_SET(screen->chip, "animation/current_frame", "%u", count - 1);
	KUNIT_EXPECT_EQ(screen->test, screen_frame(screen), first + count - 1);
}

static void frame_of_the_wrong_length(struct kunit *test)
{
	struct screen *screen = screen_with_picture(test);
	const size_t sizes[] = {
		1, screen->size - 1, screen->size + 1, 2 * screen->size, PAGE_SIZE,
		PAGE_SIZE + screen->size,
	};
	const u8 *frames = test_frames(screen, 0, PAGE_SIZE);

	for (unsigned int i = 0; i < ARRAY_SIZE(sizes); i++)
		KUNIT_EXPECT_EQ_MSG(test,
				    fx_write_bin(screen->chip, "display/frame", frames, sizes[i]),
				    -EINVAL, "%zu bytes", sizes[i]);
	expect_untouched(screen);
}

static void png_written_by_mistake(struct kunit *test)
{
	static const u8 png[67] = "\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\1\0\0\0\1\b";
	struct screen *screen = screen_with_picture(test);

	KUNIT_EXPECT_EQ(test, fx_write_bin(screen->chip, "display/frame", png, sizeof(png)),
			-EINVAL);
	screen_upload(screen, png, sizeof(png));
	KUNIT_EXPECT_EQ(test, fx_write(screen->chip, "animation/play", "1"), -EINVAL);
	expect_untouched(screen);
}

static void no_frames_or_a_partial_one(struct kunit *test)
{
	struct screen *screen = screen_with_picture(test);
	struct fx_chip *chip = screen->chip;
	const u8 *frames = test_frames(screen, 0, 3);
	size_t size = 3 * screen->size;

	KUNIT_EXPECT_EQ(test, fx_write(chip, "animation/play", "1"), -EINVAL);
	screen_upload(screen, frames, 1);
	KUNIT_EXPECT_EQ(test, fx_write(chip, "animation/play", "1"), -EINVAL);
	screen_upload(screen, frames, size - 1);
	FX_EXPECT_READS(chip, "animation/frame_count", "2");
	KUNIT_EXPECT_EQ(test, fx_write(chip, "animation/play", "1"), -EINVAL);
	KUNIT_EXPECT_EQ(test, fx_write(chip, "animation/current_frame", "2"), -EINVAL);
	expect_untouched(screen);

	KUNIT_EXPECT_EQ(test, fx_file_write(fx_open(chip, FRAMES_FILE, O_WRONLY | O_APPEND),
					    frames + size - 1, 1), 1);
	expect_animation(screen, 0, 3);
	FX_SET(chip, "animation/play", "1");
}

static void writes_of_up_to_a_page(struct kunit *test)
{
	struct screen *screen = screen_with_picture(test);
	struct fx_file *file = fx_open(screen->chip, FRAMES_FILE, O_WRONLY);
	const unsigned int count = 3000;
	const u8 *frames = test_frames(screen, 0, count);
	size_t size = count * screen->size, done = PAGE_SIZE;

	KUNIT_ASSERT_EQ(test, fx_file_write(file, frames, size), PAGE_SIZE);
	for (size_t piece = 1; done < size; piece = piece * 3 % PAGE_SIZE + 1) {
		piece = min(piece, size - done);
		KUNIT_ASSERT_EQ(test, fx_file_write(file, frames + done, piece), piece);
		done += piece;
	}

	expect_untouched(screen);
	expect_animation(screen, 0, count);
}

static void appending_adds_to_the_animation(struct kunit *test)
{
	struct screen *screen = screen_with_picture(test);

	for (unsigned int i = 0; i < 3; i++) {
		struct fx_file *file = fx_open(screen->chip, FRAMES_FILE, O_WRONLY | O_APPEND);

		KUNIT_ASSERT_EQ(test, fx_file_write(file, test_frame(screen, i), screen->size),
				screen->size);
		fx_close(file);
		expect_animation(screen, 0, i + 1);
	}
}

static void more_than_a_mebibyte(struct kunit *test)
{
	struct screen *screen = screen_row(test, test->param_value, 16);
	struct fx_chip *chip = screen->chip;
	unsigned int count = SZ_1M / screen->size;
	const u8 *frames = test_frames(screen, 0, count + 1);
	struct fx_file *file;

	fx_up(test);
	screen_draw(screen, test_frame(screen, PICTURE));
	fx_take_bytes(chip);
	KUNIT_EXPECT_EQ(test, fx_write_bin(chip, FRAMES_FILE, frames, SZ_1M + 1), -EFBIG);

	file = fx_open(chip, FRAMES_FILE, O_WRONLY | O_APPEND);
	KUNIT_EXPECT_EQ(test, fx_file_write(file, frames, 1), -EFBIG);
	expect_untouched(screen);
	KUNIT_EXPECT_EQ(test, fx_read_long(chip, "animation/frame_count"), count);
	FX_SET(chip, "animation/current_frame", "%u", count - 1);
	FX_EXPECT_LIGHT(chip, screen_light(screen, test_frame(screen, count - 1)));
}

static void gap_or_overlap_in_the_offsets(struct kunit *test)
{
	struct screen *screen = screen_with_picture(test);
	struct fx_file *file = fx_open(screen->chip, FRAMES_FILE, O_WRONLY);
	const loff_t size = screen->size;
	const loff_t offsets[] = { 1, size - 1, size + 1, 2 * size, SZ_1M - size, SZ_4G + size };

	fx_file_seek(file, size);
	KUNIT_EXPECT_LT(test, fx_file_write(file, test_frame(screen, 0), size), 0);
	FX_EXPECT_READS(screen->chip, "animation/frame_count", "0");

	fx_file_seek(file, 0);
	KUNIT_ASSERT_EQ(test, fx_file_write(file, test_frame(screen, 0), size), size);
	for (unsigned int i = 0; i < ARRAY_SIZE(offsets); i++) {
		fx_file_seek(file, offsets[i]);
		KUNIT_EXPECT_EQ_MSG(test, fx_file_write(file, test_frame(screen, 9), size), -EINVAL,
				    "at %lld", offsets[i]);
	}

	expect_untouched(screen);
	fx_file_seek(file, size);
	KUNIT_ASSERT_EQ(test, fx_file_write(file, test_frame(screen, 1), size), size);
	expect_animation(screen, 0, 2);
}

static ssize_t upload_frame(struct screen *screen, struct fx_file *file, unsigned int number)
{
	return fx_file_write(file, test_frame(screen, number), screen->size);
}

/* They go in step, so that each loser's next offset is the animation's end. */
static void animations_at_once_never_mix(struct kunit *test)
{
	struct screen *screen = screen_with_picture(test);
	struct fx_file *files[UPLOADERS], *winner;
	ssize_t size = screen->size;

	for (unsigned int i = 0; i < UPLOADERS; i++) {
		files[i] = fx_open(screen->chip, FRAMES_FILE, O_WRONLY);
		winner = files[i];
		KUNIT_ASSERT_EQ(test, upload_frame(screen, winner, i), size);
	}

	for (unsigned int round = 0; round < 2; round++) {
		for (unsigned int i = 0; i < UPLOADERS - 1; i++)
			KUNIT_EXPECT_EQ(test, upload_frame(screen, files[i], 0), -EBUSY);
		KUNIT_EXPECT_EQ(test, upload_frame(screen, winner, UPLOADERS + round), size);
	}

	expect_untouched(screen);
	expect_animation(screen, UPLOADERS - 1, 3);
}

/* With 3-byte frames, an appender writes @mine bytes, and another begins anew with @theirs. */
static void append_around_a_new_animation(struct fx_chip *chip, size_t mine, size_t theirs)
{
	struct fx_file *appender = fx_open(chip, FRAMES_FILE, O_WRONLY | O_APPEND);
	char wanted[16] = "";
	bool whole = !(mine % 3);

	FX_SET(chip, "animation/frame_count", "0");
	KUNIT_ASSERT_EQ(chip->test, fx_file_write(appender, "AAAAAA", mine), mine);
	memset(wanted, 'B', theirs);
	KUNIT_ASSERT_EQ(chip->test, fx_write_bin(chip, FRAMES_FILE, wanted, theirs), theirs);

	if (whole) {
		KUNIT_EXPECT_EQ(chip->test, fx_file_write(appender, "A", 1), 1);
		KUNIT_EXPECT_EQ(chip->test, fx_file_write(appender, "AA", 2), 2);
		strlcat(wanted, "AAA", sizeof(wanted));
	} else {
		KUNIT_EXPECT_EQ(chip->test, fx_file_write(appender, "AA", 3 - mine % 3), -EBUSY);
	}
	FX_EXPECT_READS(chip, FRAMES_FILE, wanted);
	fx_close(appender);
}

static void appender_adds_only_whole_frames_to_a_new_animation(struct kunit *test)
{
	struct fx_chip *chip = screen_row(test, &fx_facts[FX_3209], 3)->chip;

	fx_up(test);
	for (size_t mine = 1; mine <= 6; mine++) {
		for (size_t theirs = 3; theirs <= 6; theirs += 3) {
			append_around_a_new_animation(chip, mine, theirs);
			FX_STOP_IF_FAILED(test, "after %zu and %zu bytes", mine, theirs);
		}
	}
}

/**
 * struct uploader - an open file
 * @file: animation/frames
 * @appends: it has O_APPEND
 * @end: where its last write ended
 * @replaced: a new animation has begun since then
 */
struct uploader {
	struct fx_file *file;
	bool appends;
	unsigned int end;
	bool replaced;
};

static void random_uploaders_keep_the_rules(struct kunit *test)
{
	struct fx_chip *chip = screen_row(test, &fx_facts[FX_3209], 1)->chip;
	struct uploader uploaders[UPLOADERS] = { };
	u8 wanted[UPLOAD_STEPS], read[UPLOAD_STEPS];
	struct rnd_state random;
	unsigned int size = 0;

	fx_up(test);
	prandom_seed_state(&random, seed);
	for (unsigned int step = 0; step < UPLOAD_STEPS; step++) {
		struct uploader *who = &uploaders[prandom_u32_state(&random) % UPLOADERS];
		unsigned int dice = prandom_u32_state(&random), offset;
		u8 byte = step;
		int result = 1;

		if (!who->file || dice % 7 == 0) {
			*who = (struct uploader){ .appends = dice % 3 == 0 };
			who->file = fx_open(chip, FRAMES_FILE,
					    O_WRONLY | (who->appends ? O_APPEND : 0));
		}
		if (dice % 11 == 0) {
			FX_SET(chip, "animation/frame_count", "0");
			size = 0;
		}

		if (who->appends || dice % 4 == 0)
			offset = size;
		else
			offset = dice % 4 == 1 ? 0 : who->end;

		if (!who->appends && offset && offset == who->end && who->replaced)
			result = -EBUSY;
		else if (offset && offset != size)
			result = -EINVAL;

		fx_file_seek(who->file, who->appends ? who->end : offset);
		KUNIT_ASSERT_EQ_MSG(test, fx_file_write(who->file, &byte, 1), result, "step %u",
				    step);
		if (result > 0) {
			for (unsigned int i = 0; i < UPLOADERS; i++)
				uploaders[i].replaced |= !offset;
			wanted[offset] = byte;
			size = offset + 1;
			who->end = size;
			who->replaced = false;
		}

		KUNIT_ASSERT_EQ(test, fx_read_bin(chip, FRAMES_FILE, read, sizeof(read)), size);
		KUNIT_ASSERT_MEMEQ(test, read, wanted, size);
	}
}

struct painter {
	struct work_struct work;
	struct screen *screen;
	const u8 *frames;
	unsigned int count;
	unsigned int painted;
	ssize_t error;
};

static void paint(struct work_struct *work)
{
	struct painter *painter = container_of(work, struct painter, work);
	struct screen *screen = painter->screen;

	for (; painter->painted < painter->count; painter->painted++) {
		ssize_t ret = fx_write_bin(screen->chip, "display/frame",
					   painter->frames + painter->painted * screen->size,
					   screen->size);

		if (ret < 0) {
			painter->error = ret;
			return;
		}
	}
}

static struct painter *start_painter(struct screen *screen, unsigned int first, unsigned int count)
{
	struct painter *painter = kunit_kzalloc(screen->test, sizeof(*painter), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(screen->test, painter);
	painter->screen = screen;
	painter->frames = test_frames(screen, first, count);
	painter->count = count;
	INIT_WORK(&painter->work, paint);
	queue_work(system_unbound_wq, &painter->work);
	return painter;
}

static void two_painters_at_once_leave_a_whole_picture(struct kunit *test)
{
	struct screen *screen = screen_with_picture(test);
	struct painter *first, *second;
	int frame;

	issi_emu_reset_history(screen->chip->emu);
	first = start_painter(screen, 0, 20);
	second = start_painter(screen, 100, 20);
	flush_work(&first->work);
	flush_work(&second->work);

	KUNIT_EXPECT_EQ(test, first->error ?: second->error, 0);
	frame = screen_frame(screen);
	KUNIT_ASSERT_TRUE_MSG(test, frame == 19 || frame == 119, "frame %d", frame);
	KUNIT_EXPECT_TRUE(test, screen_reads(screen, test_frame(screen, frame)));
	KUNIT_EXPECT_EQ(test, issi_emu_tearing(screen->chip->emu).total, 0);
}

static void unbind_during_a_frame_write(struct kunit *test)
{
	struct screen *screen = screen_with_picture(test);
	struct painter *painter = start_painter(screen, 0, 1000);

	fx_sleep_ms(2);
	fx_unbind(screen->chip);
	flush_work(&painter->work);

	KUNIT_EXPECT_GT(test, painter->painted, 0);
	KUNIT_EXPECT_TRUE(test, painter->error == -ENODEV || painter->error == -ENOENT);
	FX_EXPECT_DARK(screen->chip);
}

static void unbind_while_playing_with_files_open(struct kunit *test)
{
	struct screen *screen = player_playing(test, 2);
	struct fx_chip *chip = screen->chip;
	struct fx_file *frame = fx_open(chip, "display/frame", O_RDWR);
	struct fx_file *frames = fx_open(chip, FRAMES_FILE, O_WRONLY | O_APPEND);
	struct fx_file *state = fx_watch(chip, "animation/state");
	u8 byte;

	KUNIT_ASSERT_EQ(test, nth_frame(screen, 1), 1);
	fx_unbind(chip);
	FX_EXPECT_DARK(chip);
	KUNIT_EXPECT_TRUE(test, fx_woken(state));
	KUNIT_EXPECT_EQ(test, fx_file_write(frame, test_frame(screen, 0), screen->size), -ENODEV);
	KUNIT_EXPECT_EQ(test, fx_file_read(frame, &byte, 1), -ENODEV);
	KUNIT_EXPECT_EQ(test, fx_file_write(frames, test_frame(screen, 0), screen->size), -ENODEV);

	fx_take_bytes(chip);
	issi_emu_reset_history(chip->emu);
	fx_sleep_ms(10000);
	KUNIT_EXPECT_EQ(test, fx_take_bytes(chip), 0);

	KUNIT_ASSERT_EQ(test, fx_bind(chip), 0);
	fx_sleep_ms(2 * DELAY_MS);
	KUNIT_EXPECT_EQ(test, fx_first_ever_lit(chip), -1);
	FX_EXPECT_READS(chip, "animation/frame_count", "0");
	KUNIT_EXPECT_EQ(test, fx_file_write(frame, test_frame(screen, 0), screen->size), -ENODEV);
	screen_draw(screen, test_frame(screen, PICTURE));
}

static void replaced_writer_may_append_and_begin_again(struct kunit *test)
{
	struct screen *screen = screen_row(test, &fx_facts[FX_3732], 16);
	struct fx_file *file;

	fx_up(test);
	file = fx_open(screen->chip, FRAMES_FILE, O_WRONLY);
	KUNIT_ASSERT_EQ(test, upload_frame(screen, file, 9), 16);
	screen_load(screen, 2);

	fx_file_seek(file, 2 * 16);
	KUNIT_ASSERT_EQ(test, upload_frame(screen, file, 2), 16);
	expect_animation(screen, 0, 3);

	fx_file_seek(file, 0);
	for (unsigned int i = 0; i < 3; i++)
		KUNIT_ASSERT_EQ(test, upload_frame(screen, file, 20 + i), 16);
	expect_animation(screen, 20, 3);
}

static struct kunit_case cases[] = {
	FX_EVERY_CHIP(frame_of_the_wrong_length),
	FX_EVERY_CHIP(png_written_by_mistake),
	FX_EVERY_CHIP(no_frames_or_a_partial_one),
	FX_EVERY_CHIP(writes_of_up_to_a_page),
	FX_EVERY_CHIP(appending_adds_to_the_animation),
	FX_EVERY_CHIP(more_than_a_mebibyte),
	FX_EVERY_CHIP(gap_or_overlap_in_the_offsets),
	FX_EVERY_CHIP(animations_at_once_never_mix),
	KUNIT_CASE(appender_adds_only_whole_frames_to_a_new_animation),
	KUNIT_CASE(random_uploaders_keep_the_rules),
	FX_EVERY_CHIP(two_painters_at_once_leave_a_whole_picture),
	FX_EVERY_CHIP(unbind_during_a_frame_write),
	KUNIT_CASE_PARAM(unbind_while_playing_with_files_open, all_players),
	KUNIT_CASE(replaced_writer_may_append_and_begin_again),
	{}
};

FX_SUITE("issi-uploads", cases);

// SPDX-License-Identifier: GPL-2.0-only
/* The rules for every sysfs file: where it exists, what text it takes, and how it waits. */
#include <linux/ctype.h>
#include <linux/module.h>
#include <linux/string_helpers.h>

#include "../families.h"
#include "../screen.h"
#include "../users.h"

#define DIMMABLE	(ALL & ~ON(3730))
#define SCAN		(BREATHING | SCALING)
#define EFFECT		ON(3189)

#define RO		0444
#define RW		0644
#define WO		0200

enum place { CHIP, DISPLAY, BREATH };

/**
 * struct known_file - a file of the interface
 * @name: below its owner's folder
 * @place: on any chip, on a chip with a display, or on a breathing LED
 * @models: which chips have it
 * @mode: its permissions
 * @good: values that it takes, the last of which leaves the bus quiet, or NULL
 * @bad: values close to those that it must refuse
 */
struct known_file {
	const char *name;
	enum place place;
	unsigned long models;
	int mode;
	const char *good;
	const char *bad;
};

static const struct known_file known_files[] = {
	{ "blank", CHIP, ALL, RW, "1 0", "2 y on" },
	{ "global_brightness", CHIP, ALL, RW, "0 10 255", "256" },
	{ "gamma_correction", CHIP, ALL, RW, "1 0", "2 y on" },
	{ "resync", CHIP, ALL, WO, "1", "0 2 y" },
	{ "resync_interval_ms", CHIP, ALL, RW, "86400000 100000 0", "86400001" },
	{ "bus_errors", CHIP, ALL, RO },
	{ "display/width", DISPLAY, ALL, RO },
	{ "display/height", DISPLAY, ALL, RO },
	{ "display/format", DISPLAY, ALL, RO },
	{ "display/frame_size", DISPLAY, ALL, RO },
	{ "display/levels", DISPLAY, ALL, RO },
	{ "display/digits", DISPLAY, ALL, RO },
	{ "display/label", DISPLAY, ALL, RO },
	{ "display/frame", DISPLAY, ALL, RW },
	{ "display/stream", DISPLAY, ALL, WO },
	{ "animation/frames", DISPLAY, ALL, RW },
	{ "animation/frame_count", DISPLAY, ALL, RW, "8", "9" },
	{ "animation/delay_ms", DISPLAY, ALL, RW, "1 10 600000", "0 600001" },
	{ "animation/loops", DISPLAY, ALL, RW, "2147483647 10 0", "2147483648" },
	{ "animation/play", DISPLAY, ALL, RW, "1 0", "2 y on" },
	{ "animation/state", DISPLAY, ALL, RO },
	{ "animation/current_frame", DISPLAY, ALL, RW, "0 7", "8" },
	{ "animation/engine", DISPLAY, ALL, RO },
	{ "animation/fade_in_ms", DISPLAY, CHARLIEPLEX, RW, "3328 26 0", "4992" },
	{ "animation/fade_out_ms", DISPLAY, CHARLIEPLEX, RW, "3328 26 0", "4992" },
	{ "animation/gap_ms", DISPLAY, CHARLIEPLEX, RW, "4 14 448", "672" },
	{ "faults/scan", CHIP, SCAN, WO, "1", "0 2 y" },
	{ "faults/open", CHIP, SCAN, RO },
	{ "faults/short", CHIP, SCAN, RO },
	{ "audio/gain_db", CHIP, CHARLIEPLEX, RW, "21 12 0", "1 16 24 -3" },
	{ "audio/gain_db", CHIP, EFFECT, RW, "24 12 0", "1 15 27 -3" },
	{ "audio/mode", CHIP, CHARLIEPLEX, RW, "off intensity frames", "0 of frame offf" },
	{ "audio/mode", CHIP, ON(3730), RW, "off intensity", "0 frames" },
	{ "audio/gain_db", CHIP, ON(3730), RW, "-6 18 3 0", "1 -3 21" },
	{ "audio/agc", CHIP, CHARLIEPLEX, RW, "off slow fast", "1 on slo" },
	{ "audio/sample_period_us", CHIP, CHARLIEPLEX, RW, "46 11776", "0 11799" },
	{ "audio/group1_gain_db", CHIP, EFFECT, RW, "-3 0 3 6", "1 9 -6 --3" },
	{ "audio/group2_gain_db", CHIP, EFFECT, RW, "-3 0 3 6", "1 9 -6 --3" },
	{ "effect/mode", CHIP, EFFECT, RW, "constant audio scan scan-audio", "0 scan- scan_audio" },
	{ "effect/scan_step_us", CHIP, EFFECT, RW, "5500 88000", "0 5501 176000" },
	{ "effect/group1_mode", CHIP, EFFECT, RW, "pwm pwm-audio effect", "0 pwm- audio" },
	{ "effect/group2_mode", CHIP, EFFECT, RW, "pwm pwm-audio effect", "0 pwm- audio" },
	{ "rise_ms", BREATH, DIMMABLE, RW, "0 10 600000", "600001" },
	{ "hold_ms", BREATH, DIMMABLE, RW, "0 10 600000", "600001" },
	{ "fall_ms", BREATH, DIMMABLE, RW, "0 10 600000", "600001" },
	{ "off_ms", BREATH, DIMMABLE, RW, "0 10 600000", "600001" },
	{ "delay_ms", BREATH, DIMMABLE, RW, "0 10 600000", "600001" },
	{ "loops", BREATH, DIMMABLE, RW, "2147483647 10 0", "2147483648" },
	{ "start_phase", BREATH, DIMMABLE, RW, "rise hold fall off", "0 on ris" },
	{ "end_state", BREATH, DIMMABLE, RW, "off on", "1 o rise" },
	{ "engine", BREATH, DIMMABLE, RO },
	{ "state", BREATH, DIMMABLE, RO },
};

#define WORD_SIZE	24

/* Copies the next word of *@list, if there is one. */
static bool next_word(const char **list, char word[WORD_SIZE])
{
	int length;

	if (sscanf(*list, "%23s%n", word, &length) != 1)
		return false;

	*list += length;
	return true;
}

static bool takes_a_word(const struct known_file *file)
{
	return file->good && isalpha(file->good[0]);
}

static bool has_file(const struct fx_chip *chip, const char *name, bool display)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(known_files); i++)
		if (!strcmp(known_files[i].name, name) &&
		    known_files[i].models & BIT(chip->facts->model))
			return display || known_files[i].place != DISPLAY;

	return false;
}

static struct fx_folder *owner_of(const struct known_file *file, struct fx_led *led)
{
	return fx_folder(led->chip->test, "%s",
			 file->place == BREATH ? led->dir.path : led->chip->dir.path);
}

static void expect_files(struct fx_led *led, bool display)
{
	struct kunit *test = led->chip->test;

	KUNIT_EXPECT_EQ(test, fx_write(led, "trigger", "breath"),
			BIT(led->chip->facts->model) & DIMMABLE ? 0 : -EINVAL);
	for (unsigned int i = 0; i < ARRAY_SIZE(known_files); i++) {
		const struct known_file *file = &known_files[i];
		bool exists = has_file(led->chip, file->name, display);
		struct fx_folder *owner = owner_of(file, led);
		char sibling[48];

		KUNIT_EXPECT_EQ_MSG(test, fx_mode(owner, file->name), exists ? file->mode : -ENOENT,
				    "%s", file->name);
		if (!takes_a_word(file))
			continue;

		snprintf(sibling, sizeof(sibling), "%s_available", file->name);
		KUNIT_EXPECT_EQ_MSG(test, fx_mode(owner, sibling), exists ? RO : -ENOENT,
				    "%s", sibling);
		if (file->models & BIT(led->chip->facts->model) && display)
			FX_EXPECT_READS(owner, sibling, file->good);
	}
}

static void files_exist_only_where_they_work(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct fx_led *beside = screen_beside_led(test, facts)->led;
	struct fx_led *alone = fx_rgb_led(fx_chip(test, facts), facts->first);

	fx_up(test);
	expect_files(beside, true);
	expect_files(alone, false);

	KUNIT_EXPECT_FALSE(test, fx_exists(alone->chip, "display"));
	KUNIT_EXPECT_FALSE(test, fx_exists(alone->chip, "animation"));
	KUNIT_EXPECT_EQ(test, fx_exists(alone->chip, "faults"), !!(BIT(facts->model) & SCAN));
	KUNIT_EXPECT_EQ(test, fx_exists(alone->chip, "effect"), !!(BIT(facts->model) & EFFECT));
	KUNIT_EXPECT_EQ(test, fx_exists(alone->chip, "audio"),
			!!(BIT(facts->model) & (CHARLIEPLEX | EFFECT | ON(3730))));
}

/* Calls @check for each of the chip's files that takes text. */
static void check_text_files(struct kunit *test,
			     void (*check)(struct fx_chip *chip, struct fx_folder *owner,
					   const struct known_file *file))
{
	struct screen *screen = screen_beside_led(test, test->param_value);

	fx_up(test);
	issi_emu_bus_set_clock(screen->chip->emu, 0);
	screen_load(screen, CHIP_FRAMES);

	for (unsigned int i = 0; i < ARRAY_SIZE(known_files); i++) {
		const struct known_file *file = &known_files[i];

		if (!file->good || !(file->models & BIT(screen->chip->facts->model)))
			continue;

		/* Long and flat, so that the bus stays quiet. */
		if (file->place == BREATH) {
			FX_SET(screen->led, "trigger", "breath");
			FX_SET(screen->led, "delay_ms", "600000");
		}
		check(screen->chip, owner_of(file, screen->led), file);
	}
}

static const char *last_good(const struct known_file *file)
{
	const char *blank = strrchr(file->good, ' ');

	return blank ? blank + 1 : file->good;
}

static void expect_refused(struct fx_folder *owner, const struct known_file *file,
			   const char *text, const char *tail)
{
	KUNIT_EXPECT_EQ_MSG(owner->dir.test,
			    fx_write(owner, file->name, "%s%s", text, tail), -EINVAL,
			    "%s takes \"%.40s%s\"", file->name, text, tail);
}

static void check_bad_text(struct fx_chip *chip, struct fx_folder *owner,
			   const struct known_file *file)
{
	static const char * const nonsense[] = {
		"\n", " \r\n", "-1", "-", "banana", "\xff\xfe", "0x1", "1e0", "4294967296",
		"4294967297", "18446744073709551617",
	};
	static const char * const tails[] = { "x", ".0", " 1", "\n1" };
	const char *list = file->bad, *good = last_good(file);
	static char huge[PAGE_SIZE];
	char word[WORD_SIZE];

	FX_SET(owner, file->name, "%s", good);
	fx_take_bytes(chip);

	for (unsigned int i = 0; i < ARRAY_SIZE(nonsense); i++)
		expect_refused(owner, file, nonsense[i], "");
	for (unsigned int i = 0; i < ARRAY_SIZE(tails); i++)
		expect_refused(owner, file, good, tails[i]);
	while (next_word(&list, word))
		expect_refused(owner, file, word, "\n");
	memset(huge, '9', sizeof(huge) - 1);
	expect_refused(owner, file, huge, "");

	if (file->mode == RW)
		KUNIT_EXPECT_STREQ_MSG(chip->test, fx_read(owner, file->name), good, "%s",
				       file->name);
	KUNIT_EXPECT_EQ_MSG(chip->test, fx_take_bytes(chip), 0, "%s", file->name);
}

static void bad_text_is_refused_and_changes_nothing(struct kunit *test)
{
	check_text_files(test, check_bad_text);
}

static void expect_taken(struct fx_folder *owner, const struct known_file *file, const char *clean,
			 const char *untidy)
{
	struct kunit *test = owner->dir.test;

	FX_SET(owner, file->name, "%s", last_good(file));
	KUNIT_EXPECT_EQ_MSG(test, fx_write(owner, file->name, "%s", untidy), 0, "%s refuses \"%s\"",
			    file->name, untidy);
	if (file->mode == RW)
		KUNIT_EXPECT_STREQ_MSG(test, fx_read(owner, file->name), clean, "%s after \"%s\"",
				       file->name, untidy);
}

static void check_untidy_text(struct fx_chip *chip, struct fx_folder *owner,
			      const struct known_file *file)
{
	static const char * const around[][2] = {
		{ "", "" }, { "", "\n" }, { "", "\r\n" }, { "  ", "  " }, { "\r\n\t", " \t\r\n\n" },
	};
	const char *list = file->good;
	char word[WORD_SIZE], text[160];

	for (bool first = true; next_word(&list, word); first = false) {
		bool negative = word[0] == '-';

		for (unsigned int i = 0; i < (first ? ARRAY_SIZE(around) : 1); i++) {
			snprintf(text, sizeof(text), "%s%s%s", around[i][0], word, around[i][1]);
			expect_taken(owner, file, word, text);
		}

		if (takes_a_word(file))
			string_upper(text, word);
		else
			snprintf(text, sizeof(text), "%s0%s", negative ? "-" : "", word + negative);
		expect_taken(owner, file, word, text);
	}

	/* Longer than any buffer that a parser might copy it to. */
	snprintf(text, sizeof(text), "%70s%-70s", "", word);
	expect_taken(owner, file, word, text);
	if (!takes_a_word(file)) {
		snprintf(text, sizeof(text), "%070d%s", 0, word);
		expect_taken(owner, file, word, text);
	}
}

static void untidy_text_means_the_same(struct kunit *test)
{
	check_text_files(test, check_untidy_text);
}

/* The table has no text for binary files, which get a frame. */
static void expect_killable(struct screen *screen, const struct known_file *file)
{
	static char frame[SCREEN_MAX_SIZE];
	struct fx_chip *chip = screen->chip;

	memset(frame, 0, sizeof(frame));
	memset(frame, 'x', screen->size);

	if (file->mode != WO)
		user_kill(user_reads(chip, file->name));
	if (file->mode != RO)
		KUNIT_EXPECT_EQ_MSG(screen->test,
				    user_kill(user_writes(chip, file->name,
							  file->good ? last_good(file) : frame)),
				    -EINTR, "%s", file->name);
}

static void users_of_a_stuck_chip_can_be_killed(struct kunit *test)
{
	struct screen *screen = screen_beside_led(test, test->param_value);
	struct fx_chip *chip = screen->chip;

	fx_up(test);
	screen_load(screen, CHIP_FRAMES);
	get_stuck(screen->led);

	for (unsigned int i = 0; i < ARRAY_SIZE(known_files); i++)
		if (known_files[i].place != BREATH &&
		    known_files[i].models & BIT(chip->facts->model))
			expect_killable(screen, &known_files[i]);

	issi_emu_bus_stall(chip->emu, false);
	fx_settle(chip);
	KUNIT_EXPECT_EQ(test, issi_emu_lit_count(chip->emu), 1);
	KUNIT_EXPECT_EQ(test, fx_read_long(chip, "animation/frame_count"), CHIP_FRAMES);
	FX_EXPECT_READS(chip, "animation/delay_ms", "100");
}

static struct kunit_case cases[] = {
	FX_EVERY_CHIP(files_exist_only_where_they_work),
	FX_EVERY_CHIP(bad_text_is_refused_and_changes_nothing),
	FX_EVERY_CHIP(untidy_text_means_the_same),
	FX_EVERY_CHIP(users_of_a_stuck_chip_can_be_killed),
	{}
};

FX_SUITE("issi-files", cases);

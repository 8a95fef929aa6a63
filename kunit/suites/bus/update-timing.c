// SPDX-License-Identifier: GPL-2.0-only
/* When the bus is used: at once for a user, and never without rest for what the driver repeats. */
#include <linux/prandom.h>

#include "../players.h"

#define SLOW_HZ		25000
#define WINDOW_MS	3000
#define NOISE_FRAMES	61
#define CROWD		3
/* Three quarters, and the transfers that the window's edges cut. */
#define MOST_PERCENT	77
/* Resting must not become starving. */
#define LEAST_PERCENT	40
/* Far less than the pause in which a trigger's changes are gathered. */
#define AT_ONCE_US	25

FX_THESE_CHIPS(each_bus, BIT(FX_3743A) | BIT(FX_3743B))

struct window {
	struct fx_chip *chip;
	ktime_t start;
};

static struct window open_window(struct fx_chip *chip)
{
	issi_emu_bus_reset_traffic(chip->emu);
	return (struct window){ chip, ktime_get() };
}

static unsigned int busy_percent(struct window window)
{
	return div64_u64(100 * issi_emu_bus_traffic(window.chip->emu).bus_ns,
			 ktime_get() - window.start);
}

static void expect_rest(struct fx_chip *chip, unsigned int ms)
{
	struct window window = open_window(chip);
	unsigned int percent;

	fx_sleep_ms(ms);
	percent = busy_percent(window);
	KUNIT_EXPECT_LE(chip->test, percent, MOST_PERCENT);
	KUNIT_EXPECT_GE(chip->test, percent, LEAST_PERCENT);
}

static struct fx_chip *display_on(struct fx_bus *bus, const struct fx_facts *facts)
{
	struct fx_chip *chip = fx_chip_on(bus, facts);

	fx_display(chip, min(facts->outputs, 48U), 1);
	return chip;
}

/* Half of its pixels are dark, so that it changes on a display of two levels too. */
static u8 *noise(struct fx_chip *chip, size_t size)
{
	u8 *bytes = kunit_kmalloc(chip->test, size, GFP_KERNEL);
	struct rnd_state random;

	KUNIT_ASSERT_NOT_NULL(chip->test, bytes);
	prandom_seed_state(&random, 1);
	prandom_bytes_state(&random, bytes, size);
	for (size_t i = 0; i < size; i++)
		bytes[i] *= bytes[i] & 1;
	return bytes;
}

static void play_noise(struct fx_chip *chip, unsigned int frames, unsigned int delay_ms)
{
	size_t size = frames * fx_read_long(chip, "display/frame_size");

	KUNIT_ASSERT_EQ(chip->test,
			fx_write_bin(chip, "animation/frames", noise(chip, size), size), size);
	FX_SET(chip, "animation/delay_ms", "%u", delay_ms);
	FX_SET(chip, "animation/play", "1");
}

static struct fx_chip *slow_display(struct kunit *test)
{
	struct fx_chip *chip = display_on(fx_bus(test, test->param_value), test->param_value);

	fx_up(test);
	issi_emu_bus_set_clock(chip->emu, SLOW_HZ);
	return chip;
}

static void fast_animation_rests(struct kunit *test)
{
	struct fx_chip *chip = slow_display(test);

	play_noise(chip, NOISE_FRAMES, 1);
	expect_rest(chip, WINDOW_MS);
}

static void frequent_resync_rests(struct kunit *test)
{
	struct fx_chip *chip = slow_display(test);

	FX_SET(chip, "resync_interval_ms", "1");
	expect_rest(chip, 4 * WINDOW_MS);
}

static void breath_on_a_slow_bus_rests(struct kunit *test)
{
	struct fx_led *led = fx_led(fx_chip(test, test->param_value), 1);

	fx_up(test);
	FX_SET(led, "brightness", "200");
	FX_SET(led, "trigger", "breath");
	FX_SET(led, "off_ms", "0");
	issi_emu_bus_set_clock(led->chip->emu, 500);
	expect_rest(led->chip, 4 * WINDOW_MS);
}

static void chips_on_one_bus_rest_together(struct kunit *test)
{
	struct fx_bus *bus = fx_bus(test, test->param_value);
	struct fx_chip *chips[CROWD];

	for (unsigned int i = 0; i < CROWD; i++)
		chips[i] = display_on(bus, test->param_value);
	fx_up(test);
	issi_emu_bus_set_clock(chips[0]->emu, SLOW_HZ);

	for (unsigned int i = 0; i < CROWD; i++)
		play_noise(chips[i], NOISE_FRAMES, 1);
	for (unsigned int i = 0; i < CROWD; i++)
		issi_emu_reset_traffic(chips[i]->emu);
	expect_rest(chips[0], WINDOW_MS);

	for (unsigned int i = 0; i < CROWD; i++)
		KUNIT_EXPECT_GE_MSG(test, issi_emu_traffic(chips[i]->emu).bytes,
				    issi_emu_bus_traffic(chips[i]->emu).bytes / CROWD / 2,
				    "chip %u is starved", i);
}

static void updates_of_over_a_second_rest(struct kunit *test)
{
	struct fx_chip *chip = slow_display(test);

	issi_emu_bus_set_clock(chip->emu, 800);
	FX_SET(chip, "resync_interval_ms", "1");
	KUNIT_EXPECT_GT(test, issi_emu_traffic(chip->emu).bus_ns, NSEC_PER_SEC);
	expect_rest(chip, 40 * WINDOW_MS);
}

static void chips_on_other_buses_do_not_share_a_rest(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct fx_chip *chips[CROWD];

	for (unsigned int i = 0; i < CROWD; i++)
		chips[i] = display_on(fx_bus(test, facts), facts);
	fx_up(test);

	for (unsigned int i = 0; i < CROWD; i++) {
		issi_emu_bus_set_clock(chips[i]->emu, SLOW_HZ);
		play_noise(chips[i], NOISE_FRAMES, 1);
	}
	expect_rest(chips[0], WINDOW_MS / 3);
}

/* While the chip plays, these reads ask it for its frame, and anyone may make them. */
static void readers_rest(struct kunit *test)
{
	static const char * const files[] = { "animation/current_frame", "display/frame" };
	struct fx_bus *bus = fx_bus(test, test->param_value);
	struct fx_chip *chips[2];
	u8 byte;

	for (unsigned int i = 0; i < ARRAY_SIZE(chips); i++)
		chips[i] = display_on(bus, test->param_value);
	fx_up(test);
	for (unsigned int i = 0; i < ARRAY_SIZE(chips); i++) {
		play_noise(chips[i], 3, DELAY_MS);
		FX_EXPECT_READS(chips[i], "animation/engine", "chip");
	}
	issi_emu_bus_set_clock(chips[0]->emu, SLOW_HZ);

	for (unsigned int file = 0; file < ARRAY_SIZE(files); file++) {
		struct window window = open_window(chips[0]);

		for (unsigned int i = 0; i < 200; i++) {
			KUNIT_ASSERT_EQ(test, fx_read_bin(chips[i % 2], files[file], &byte, 1), 1);
			fx_sleep_us(100);
		}
		KUNIT_EXPECT_LE_MSG(test, busy_percent(window), MOST_PERCENT, "%s", files[file]);
	}
}

/* The last answer stands meanwhile: a sleep would hold up a suspend. */
static void reader_does_not_wait_for_a_rest(struct kunit *test)
{
	struct fx_chip *chip = slow_display(test);
	ktime_t start;

	play_noise(chip, 3, 6 * DELAY_MS);
	fx_sleep_ms(7 * DELAY_MS);
	FX_EXPECT_READS(chip, "animation/current_frame", "1");

	issi_emu_reset_traffic(chip->emu);
	start = ktime_get();
	FX_EXPECT_READS(chip, "animation/current_frame", "1");
	KUNIT_EXPECT_LT(test, ktime_us_delta(ktime_get(), start), AT_ONCE_US);
	KUNIT_EXPECT_EQ(test, fx_take_bytes(chip), 0);
}

/* A process that writes frames can be stopped, so it may have the whole bus. */
static void writer_of_frames_is_not_held_back(struct kunit *test)
{
	struct fx_chip *chip = slow_display(test);
	size_t size = fx_read_long(chip, "display/frame_size");
	const u8 *frames = noise(chip, 20 * size);
	struct window window = open_window(chip);

	for (unsigned int i = 0; i < 20; i++)
		KUNIT_ASSERT_EQ(test, fx_write_bin(chip, "display/frame", frames + i * size, size),
				size);
	KUNIT_EXPECT_GE(test, busy_percent(window), 95);
}

static void expect_at_once(struct fx_led *led, const char *file, const char *text)
{
	struct issi_emu_chip *emu = led->chip->emu;

	fx_take_bytes(led->chip);
	FX_SET(led, file, "%s", text);
	fx_sleep_us(AT_ONCE_US);
	KUNIT_EXPECT_TRUE_MSG(led->chip->test,
			      issi_emu_bus_busy(emu) || issi_emu_traffic(emu).transfers,
			      "%s of %s", file, text);
}

static void lone_change_starts_at_once(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_led *led = fx_led(chip, 1), *rgb = fx_rgb_led(chip, 7);

	fx_up(test);
	expect_at_once(led, "brightness", "9");
	expect_at_once(led, "brightness", "0");
	expect_at_once(rgb, "brightness", "255");
	expect_at_once(rgb, "multi_intensity", "255 0 255");

	FX_SET(led, "trigger", "default-on");
	expect_at_once(rgb, "brightness", "0");
	FX_SET(led, "trigger", "none");
	expect_at_once(led, "brightness", "9");

	/* Out of the idle shutdown, too. */
	FX_SET(led, "brightness", "0");
	fx_sleep_ms(10000);
	expect_at_once(led, "brightness", "9");
}

static struct kunit_case cases[] = {
	FX_SLOW_CASE(lone_change_starts_at_once),
	FX_SLOW_CASE(writer_of_frames_is_not_held_back),
	FX_SLOW_CASE(fast_animation_rests),
	FX_SLOW_CASE(frequent_resync_rests),
	KUNIT_CASE_PARAM(breath_on_a_slow_bus_rests, fx_dimmable_chips),
	KUNIT_CASE_PARAM(chips_on_one_bus_rest_together, each_bus_chips),
	KUNIT_CASE_PARAM(updates_of_over_a_second_rest, each_bus_chips),
	KUNIT_CASE_PARAM(chips_on_other_buses_do_not_share_a_rest, each_bus_chips),
	KUNIT_CASE_PARAM(readers_rest, fx_player_chips),
	KUNIT_CASE_PARAM(reader_does_not_wait_for_a_rest, fx_player_chips),
	{}
};

FX_SUITE("issi-update-timing", cases);

// SPDX-License-Identifier: GPL-2.0-only
/* The workloads: sequences of pictures, and the ways by which they reach a chip. */
#include <linux/module.h>
#include <linux/string.h>

#include "bench.h"

#define MINUTE_MS	60000
/* After these the page is selected, and no frame is still dark from probe. */
#define WARM_UP_STEPS	2
#define BREATH_STEP_MS	20
#define BREATH_WARM_UP_STEPS	10
#define ANIMATION_FRAMES	8
/* A step of the chips' frame delay, so that both engines keep the same time. */
#define FRAME_DELAY_MS	110
/* A frame is complete this long after it was due, on the slowest bus too. */
#define FRAME_DRAWN_MS	50
#define ASLEEP_MS	6000
#define TRIGGER		"issi-bench"

struct run;

/**
 * struct workload - one line of the benchmark
 * @name: as printed
 * @describe: gives the chip its LEDs or display
 * @play: does the work, between start_measuring() and stop_measuring()
 * @paint: the pictures
 * @show: how play_pictures() hands one to the driver
 * @steps: see struct bench_cost
 */
struct workload {
	const char *name;
	void (*describe)(struct run *run);
	void (*play)(struct run *run);
	bench_painter *paint;
	void (*show)(struct run *run);
	unsigned int steps;
};

/**
 * struct run - a workload under way
 * @test: its test
 * @subject: what it runs on
 * @workload: what runs
 * @chip: the subject's instance
 * @trigger: for LEDs that follow one
 * @size: the number of pixels
 * @map: the output of each
 * @pixels: the present picture
 * @floor: after the pictures so far
 * @flips: likewise
 * @budget_ua: for the supply, or 0
 * @wakeups: while measuring
 * @start: of the measurement
 * @cost: the result
 */
struct run {
	struct kunit *test;
	const struct bench_subject *subject;
	const struct workload *workload;
	struct fx_chip *chip;
	struct led_trigger *trigger;
	unsigned int size;
	u32 map[ISSI_EMU_MAX_OUTPUTS];
	u8 pixels[ISSI_EMU_MAX_OUTPUTS];
	struct bench_floor floor;
	struct bench_flips flips;
	unsigned int budget_ua;
	struct bench_wakeups *wakeups;
	ktime_t start;
	struct bench_cost cost;
};

static void describe_leds(struct run *run, unsigned int count)
{
	for (unsigned int i = 0; i < count; i++)
		fx_led(run->chip, run->map[i]);
}

static void with_three_leds(struct run *run)
{
	describe_leds(run, 3);
}

static void with_rgb_led(struct run *run)
{
	if (run->subject->peer)
		with_three_leds(run);
	else
		fx_rgb_led(run->chip, run->map[0]);
}

KUNIT_DEFINE_ACTION_WRAPPER(remove_trigger, led_trigger_unregister_simple, struct led_trigger *);

static void with_triggered_leds(struct run *run)
{
	led_trigger_register_simple(TRIGGER, &run->trigger);
	KUNIT_ASSERT_NOT_NULL(run->test, run->trigger);
	KUNIT_ASSERT_EQ(run->test, kunit_add_action(run->test, remove_trigger, run->trigger), 0);

	describe_leds(run, run->size);
	for (unsigned int i = 0; i < run->size; i++)
		fx_dts(run->chip->led[run->map[i]]->node, "linux,default-trigger = \"%s\";",
		       TRIGGER);
}

static void with_display(struct run *run)
{
	if (run->subject->peer)
		describe_leds(run, run->size);
	else
		bench_display(run->chip, run->subject);
}

static unsigned int brightness_of(struct run *run, u8 pixel)
{
	return DIV_ROUND_CLOSEST(pixel * run->chip->facts->max_brightness, U8_MAX);
}

/* Not through sysfs, where leds-aw200xx has a lock inversion that lockdep reports. */
static void show_by_brightness(struct run *run)
{
	for (unsigned int i = 0; i < run->size; i++) {
		struct fx_led *led = run->chip->led[run->map[i]];

		if (led && led->output[0] == run->map[i] &&
		    (run->pixels[i] || led->cdev->brightness))
			led_set_brightness(led->cdev, brightness_of(run, run->pixels[i]));
	}
	fx_settle(run->chip);
}

static void show_by_trigger(struct run *run)
{
	led_trigger_event(run->trigger, brightness_of(run, run->pixels[0]));
	fx_settle(run->chip);
}

/* A peer has no frames, so it gets the best that a program can do: the LEDs that differ. */
static void show_by_frame(struct run *run)
{
	if (!run->subject->peer) {
		KUNIT_ASSERT_EQ(run->test,
				fx_write_bin(run->chip, "display/frame", run->pixels, run->size),
				run->size);
		return;
	}

	for (unsigned int i = 0; i < run->size; i++) {
		struct led_classdev *cdev = run->chip->led[run->map[i]]->cdev;

		if (cdev->brightness != run->pixels[i])
			KUNIT_ASSERT_EQ(run->test,
					led_set_brightness_sync(cdev, run->pixels[i]), 0);
	}
}

static void paint(struct run *run, unsigned int step)
{
	memset(run->pixels, 0, sizeof(run->pixels));
	if (run->workload->paint)
		run->workload->paint(run->subject, step, run->pixels);

	/* On an on/off chip, the video's background would light everything. */
	if (!(run->chip->facts->features & FX_DIMMABLE))
		for (unsigned int i = 0; i < run->size; i++)
			run->pixels[i] = run->pixels[i] > S8_MAX ? U8_MAX : 0;
}

/* Adds what the present picture costs at least, without tearing, and as a whole frame. */
static void account(struct run *run)
{
	const struct fx_facts *facts = run->chip->facts;
	u8 picture[ISSI_EMU_MAX_OUTPUTS] = {};
	unsigned int bytes;

	for (unsigned int i = 0; i < run->size; i++)
		picture[run->map[i]] = run->pixels[i];

	run->cost.flip_bytes += bench_flips_step(&run->flips, facts, run->floor.shown, picture);
	bytes = bench_floor_step(&run->floor, facts, picture);
	run->cost.floor_bytes += bytes;
	if (bytes)
		run->cost.whole_frame_bytes += bench_whole_frame_bytes(facts);
}

static void expect_dimmed(struct run *run, const u16 *duties)
{
	unsigned int lit = 0;

	fx_for_each_output(output, run->chip->facts)
		lit += !!duties[output];
	KUNIT_EXPECT_EQ(run->test, issi_emu_lit_count(run->chip->emu), lit);
	KUNIT_EXPECT_LE(run->test, issi_emu_total_ua(run->chip->emu), run->budget_ua);
}

/* Bytes that were saved by showing the wrong light would be no saving. */
static void judge(struct run *run)
{
	const struct fx_facts *facts = run->chip->facts;
	u16 duties[ISSI_EMU_MAX_OUTPUTS] = {};

	if (run->subject->peer)
		return;

	for (unsigned int i = 0; i < run->size; i++) {
		unsigned int output = run->map[i];

		if (run->chip->led[output])
			duties[output] = fx_brightness_duty(facts, output,
							    brightness_of(run, run->pixels[i]));
		else
			duties[output] = fx_pixel_duty(facts, output, run->pixels[i]);
	}

	if (run->budget_ua)
		expect_dimmed(run, duties);
	else
		FX_EXPECT_LIGHT(run->chip, duties);
	FX_STOP_IF_FAILED(run->test, "%s on the %s", run->workload->name, facts->name);
	account(run);
}

static void start_measuring(struct run *run)
{
	run->cost = (struct bench_cost){ run->workload->name, run->workload->steps };
	run->wakeups = bench_watch_wakeups(run->test);
	issi_emu_reset_traffic(run->chip->emu);
	run->start = ktime_get();
}

static void stop_measuring(struct run *run)
{
	run->cost.elapsed_ns = ktime_get() - run->start;
	run->cost.traffic = issi_emu_traffic(run->chip->emu);
	run->cost.wakeups = bench_count_wakeups(run->wakeups);
}

static void play_pictures(struct run *run)
{
	for (unsigned int step = 0; step < WARM_UP_STEPS + run->workload->steps; step++) {
		if (step == WARM_UP_STEPS)
			start_measuring(run);
		paint(run, step);
		run->workload->show(run);
		judge(run);
	}
}

/* The supply gives half of what the first picture asks. The floor is that of the undimmed ones. */
static void play_over_budget(struct run *run)
{
	paint(run, 0);
	show_by_frame(run);
	run->budget_ua = issi_emu_total_ua(run->chip->emu) / 2;
	FX_SET(run->chip, "max_total_microamp", "%u", run->budget_ua);
	play_pictures(run);
}

/* The trigger's defaults. Without an engine, the floor is that of the steps seen in the light. */
static void play_breath(struct run *run)
{
	const struct fx_facts *facts = run->chip->facts;
	unsigned int output = run->map[0], changes = 0;
	u64 step = div_u64(ktime_to_ms(ktime_get()), BREATH_STEP_MS) + 1;

	/* Start and look halfway between the kernel's steps, so that every run is alike. */
	fx_sleep_until(0, step * BREATH_STEP_MS + BREATH_STEP_MS / 2);
	FX_SET(run->chip->led[output], "trigger", "breath");
	fx_sleep_until(0, (step + BREATH_WARM_UP_STEPS) * BREATH_STEP_MS + BREATH_STEP_MS / 2);

	for (unsigned int ms = 0; ms <= MINUTE_MS; ms += BREATH_STEP_MS) {
		u8 before = run->pixels[0];

		if (ms)
			fx_sleep_until(run->start, ms);
		run->pixels[0] = fx_duty(run->chip, output) * U8_MAX / facts->duty_max;
		changes += run->pixels[0] != before;
		account(run);
		if (!ms)
			start_measuring(run);
	}

	KUNIT_EXPECT_GT(run->test, changes, MINUTE_MS / BREATH_STEP_MS / 4);
	if (facts->features & FX_BREATH)
		run->cost.floor_bytes = 0;
}

static void play_animation(struct run *run)
{
	u8 *frames = kunit_kmalloc_array(run->test, ANIMATION_FRAMES, run->size, GFP_KERNEL);
	size_t size = ANIMATION_FRAMES * run->size;
	ktime_t began;

	KUNIT_ASSERT_NOT_NULL(run->test, frames);
	for (unsigned int i = 0; i < ANIMATION_FRAMES; i++) {
		paint(run, i);
		memcpy(frames + i * run->size, run->pixels, run->size);
	}

	KUNIT_ASSERT_EQ(run->test, fx_write_bin(run->chip, "animation/frames", frames, size), size);
	FX_SET(run->chip, "animation/delay_ms", "%u", FRAME_DELAY_MS);
	FX_SET(run->chip, "animation/play", "1");
	began = ktime_get();

	for (unsigned int step = 0; step <= WARM_UP_STEPS + MINUTE_MS / FRAME_DELAY_MS; step++) {
		fx_sleep_until(began, step * FRAME_DELAY_MS + FRAME_DRAWN_MS);
		paint(run, step % ANIMATION_FRAMES);
		judge(run);
		if (step == WARM_UP_STEPS)
			start_measuring(run);
	}

	fx_sleep_until(run->start, MINUTE_MS);
	if (run->chip->facts->features & FX_PLAYER) {
		run->cost.floor_bytes = 0;
		run->cost.flip_bytes = 0;
	}
}

static void play_nothing(struct run *run)
{
	fx_sleep_ms(ASLEEP_MS);
	start_measuring(run);
	fx_sleep_ms(MINUTE_MS);
	judge(run);
}

static const struct workload workloads[BENCH_WORKLOADS] = {
	[BENCH_SAME_VALUE] = { "same value", with_three_leds, play_pictures,
			       bench_paint_steady, show_by_brightness, 4 },
	[BENCH_ONE_LED] = { "one LED", with_three_leds, play_pictures,
			    bench_paint_one, show_by_brightness, 4 },
	[BENCH_RGB_LED] = { "one RGB LED", with_rgb_led, play_pictures,
			    bench_paint_three, show_by_brightness, 4 },
	[BENCH_EVERY_LED] = { "every LED", with_triggered_leds, play_pictures,
			      bench_paint_all, show_by_trigger, 4 },
	[BENCH_FULL_FRAME] = { "full frame", with_display, play_pictures,
			       bench_paint_all, show_by_frame, 10 },
	[BENCH_DOT] = { "moving dot", with_display, play_pictures,
			bench_paint_dot, show_by_frame, 100 },
	[BENCH_CLOCK] = { "clock", with_display, play_pictures,
			  bench_paint_clock, show_by_frame, 60 },
	[BENCH_TEXT] = { "scrolling text", with_display, play_pictures,
			 bench_paint_text, show_by_frame, 100 },
	[BENCH_VIDEO] = { "video", with_display, play_pictures,
			  bench_paint_video, show_by_frame, 100 },
	[BENCH_OVER_BUDGET] = { "video over budget", with_display, play_over_budget,
				bench_paint_video, show_by_frame, 100 },
	[BENCH_BREATH] = { "breathing, 1 min", with_three_leds, play_breath, .steps = 1 },
	[BENCH_ANIMATION] = { "animation, 1 min", with_display, play_animation,
			      bench_paint_video, .steps = 1 },
	[BENCH_IDLE] = { "idle, 1 min", with_three_leds, play_nothing, .steps = 1 },
};

bool bench_can_run(const struct bench_subject *subject, enum bench_workload workload)
{
	if (workload == BENCH_BREATH)
		return !subject->peer && subject->facts->features & FX_DIMMABLE;

	return !subject->peer || (workload != BENCH_ANIMATION && workload != BENCH_OVER_BUDGET);
}
EXPORT_SYMBOL_GPL(bench_can_run);

struct bench_cost bench_run(struct kunit *test, const struct bench_subject *subject,
			    enum bench_workload workload, u32 hz)
{
	struct run *run = kunit_kzalloc(test, sizeof(*run), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, run);
	run->test = test;
	run->subject = subject;
	run->workload = &workloads[workload];
	run->chip = bench_chip(test, subject, hz);
	run->size = bench_map_pixels(subject->facts, run->map);
	KUNIT_ASSERT_EQ(test, run->size, subject->columns * subject->rows);

	run->workload->describe(run);
	fx_up(test);
	run->workload->play(run);
	stop_measuring(run);
	fx_down(test);

	if (run->trigger)
		kunit_release_action(test, remove_trigger, run->trigger);
	return run->cost;
}
EXPORT_SYMBOL_GPL(bench_run);

MODULE_DESCRIPTION("Workloads and measurements for the ISSI LED drivers");
MODULE_LICENSE("GPL");

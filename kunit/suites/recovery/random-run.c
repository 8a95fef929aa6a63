// SPDX-License-Identifier: GPL-2.0-only
/* Seeded random operations on a random board, against a plain record of what should show. */
#include <linux/moduleparam.h>
#include <linux/prandom.h>

#include "../../fixture/scene.h"

static unsigned int random_seed = 1;
module_param(random_seed, uint, 0444);
MODULE_PARM_DESC(random_seed, "Seed of the random runs");

static unsigned int random_operations = 10000;
module_param(random_operations, uint, 0444);
MODULE_PARM_DESC(random_operations, "Operations a chip in the random run with faults");

#define SOUND_OPERATIONS	400
#define MAX_LEDS		8
#define MAX_FRAMES		10

/**
 * struct wish - what was asked of an LED
 * @led: the LED
 * @brightness: as last written
 * @intensity: of each colour; full on a mono LED
 * @triggered: a trigger has it, so its light is not known
 */
struct wish {
	struct fx_led *led;
	unsigned int brightness;
	unsigned int intensity[3];
	bool triggered;
};

struct run {
	struct kunit *test;
	struct fx_chip *chip;
	struct rnd_state random;
	bool faulty;
	unsigned int limit_ua;
	struct wish wishes[MAX_LEDS];
	unsigned int leds;
	u32 sources[ISSI_EMU_MAX_OUTPUTS];
	unsigned int pixels;
	u8 picture[ISSI_EMU_MAX_OUTPUTS];
	u8 frames[MAX_FRAMES * ISSI_EMU_MAX_OUTPUTS];
	bool playing;
	bool blank;
};

static unsigned int below(struct run *run, unsigned int limit)
{
	return prandom_u32_state(&run->random) % limit;
}

/* The ends of a range are where the special cases are. */
static unsigned int level(struct run *run, unsigned int full)
{
	return below(run, 3) ? below(run, full + 1) : below(run, 2) * full;
}

static unsigned int full_brightness(const struct wish *wish)
{
	return fx_max_brightness(wish->led->chip->facts, wish->led->output[0]);
}

static void add_led(struct run *run, struct fx_led *led)
{
	struct wish *wish = &run->wishes[run->leds++];

	wish->led = led;
	memset32(wish->intensity, full_brightness(wish), ARRAY_SIZE(wish->intensity));
	fx_dts(led->node, "led-max-microamp = <%u>;", run->limit_ua);
}

/* An RGB LED, mono LEDs, pixels and outputs with no owner, scattered over the chip. */
static void describe_board(struct run *run)
{
	const struct fx_facts *facts = run->chip->facts;
	unsigned int outputs[ISSI_EMU_MAX_OUTPUTS], rgb[3], colors = 0;
	struct fx_node *display;

	for (unsigned int i = 0; i < facts->outputs; i++) {
		unsigned int j = below(run, i + 1);

		outputs[i] = fx_output(facts, i);
		swap(outputs[i], outputs[j]);
	}

	run->limit_ua = fx_usual_limit_ua(facts);
	for (unsigned int i = 0; i < facts->outputs; i++) {
		if (colors < ARRAY_SIZE(rgb) &&
		    fx_max_brightness(facts, outputs[i]) == facts->max_brightness)
			rgb[colors++] = outputs[i];
		else if (run->pixels > run->leds && run->leds < MAX_LEDS - 1)
			add_led(run, fx_led(run->chip, outputs[i]));
		else if (!run->pixels || below(run, 8))
			run->sources[run->pixels++] = outputs[i];
	}

	add_led(run, fx_multi_led(run->chip, rgb, colors));
	display = fx_display(run->chip, run->pixels, 1);
	fx_cells(display, "led-sources", run->sources, run->pixels);
	fx_dts(display, "led-max-microamp = <%u>;", run->limit_ua);
}

static void expect_light(struct run *run)
{
	const struct fx_facts *facts = run->chip->facts;
	u16 duty[ISSI_EMU_MAX_OUTPUTS] = {};

	for (const struct wish *wish = run->wishes; wish < run->wishes + run->leds; wish++) {
		for (unsigned int i = 0; i < wish->led->colors; i++) {
			unsigned int output = wish->led->output[i];
			unsigned int product = wish->brightness * wish->intensity[i];
			unsigned int share = DIV_ROUND_CLOSEST(product, full_brightness(wish));

			duty[output] = wish->triggered ? FX_ANY_DUTY :
				       fx_brightness_duty(facts, output, share);
		}
	}

	for (unsigned int i = 0; i < run->pixels; i++)
		duty[run->sources[i]] = run->playing ? FX_ANY_DUTY :
					fx_pixel_duty(facts, run->sources[i], run->picture[i]);

	FX_EXPECT_LIGHT(run->chip, run->blank ? NULL : duty);
	KUNIT_EXPECT_LE(run->test, fx_highest_peak_ua(run->chip), run->limit_ua);
	fx_expect_no_violation(run->chip);
}

/* For the writes that pass on an error from the bus. */
static void expect_success_or_bus_error(struct run *run, ssize_t ret)
{
	if (ret < 0 && !(run->faulty && (ret == -ENXIO || ret == -EIO || ret == -ETIMEDOUT)))
		KUNIT_FAIL(run->test, "a write returned %zd", ret);
}

static struct wish *any_led(struct run *run)
{
	return &run->wishes[below(run, run->leds)];
}

static void set_brightness(struct run *run)
{
	struct wish *wish = any_led(run);

	wish->brightness = level(run, full_brightness(wish));
	if (!wish->triggered) {
		led_set_brightness(wish->led->cdev, wish->brightness);
		return;
	}

	FX_SET(wish->led, "brightness", "0");
	FX_SET(wish->led, "brightness", "%u", wish->brightness);
	wish->triggered = false;
}

static void set_color(struct run *run)
{
	struct wish *wish = &run->wishes[run->leds - 1];

	for (unsigned int i = 0; i < ARRAY_SIZE(wish->intensity); i++)
		wish->intensity[i] = level(run, full_brightness(wish));
	FX_SET(wish->led, "multi_intensity", "%u %u %u", wish->intensity[0], wish->intensity[1],
	       wish->intensity[2]);
}

static void set_trigger(struct run *run)
{
	static const char * const triggers[] = { "timer", "heartbeat", "breath" };
	struct wish *wish = any_led(run);
	unsigned int choices = ARRAY_SIZE(triggers) - (full_brightness(wish) == 1);

	FX_SET(wish->led, "trigger", "%s", triggers[below(run, choices)]);
	wish->triggered = true;
}

static void stop_animation(struct run *run)
{
	unsigned int frame;

	if (!run->playing)
		return;

	FX_SET(run->chip, "animation/play", "0");
	frame = fx_read_long(run->chip, "animation/current_frame");
	KUNIT_ASSERT_LT(run->test, frame, MAX_FRAMES);
	memcpy(run->picture, run->frames + frame * run->pixels, run->pixels);
	run->playing = false;
}

static void play_animation(struct run *run)
{
	size_t size = (1 + below(run, MAX_FRAMES)) * run->pixels;

	prandom_bytes_state(&run->random, run->frames, size);
	KUNIT_ASSERT_EQ(run->test, fx_write_bin(run->chip, "animation/frames", run->frames, size),
			size);
	FX_SET(run->chip, "animation/loops", "%u", below(run, 3));
	FX_SET(run->chip, "animation/play", "1");
	run->playing = true;
}

/* A few pixels, all of them, or darkness. */
static void draw(struct run *run)
{
	unsigned int kind = below(run, 8);

	stop_animation(run);
	if (kind == 0)
		memset(run->picture, 0, run->pixels);
	else if (kind < 3)
		prandom_bytes_state(&run->random, run->picture, run->pixels);
	else
		for (unsigned int i = below(run, 8); i; i--)
			run->picture[below(run, run->pixels)] = level(run, U8_MAX);

	expect_success_or_bus_error(run, fx_write_bin(run->chip, "display/frame", run->picture,
						      run->pixels));
}

static void set_blank(struct run *run)
{
	run->blank = !run->blank && !below(run, 3);
	FX_SET(run->chip, "blank", "%d", run->blank);
}

static void find_faults(struct run *run)
{
	if (run->chip->facts->features & FX_FAULT_SCAN)
		expect_success_or_bus_error(run, fx_write(run->chip, "faults/scan", "1"));
}

static void lose_power_and_resync(struct run *run)
{
	fx_settle(run->chip);
	issi_emu_power_dip(run->chip->emu);
	expect_success_or_bus_error(run, fx_write(run->chip, "resync", "1"));
}

static void suspend_and_resume(struct run *run)
{
	KUNIT_ASSERT_EQ(run->test, fx_suspend(run->test), 0);
	if (below(run, 2))
		issi_emu_power_dip(run->chip->emu);
	fx_resume(run->test);
}

static void pause(struct run *run)
{
	fx_sleep_us(below(run, 30000));
}

static void go_dark_until_idle(struct run *run)
{
	for (struct wish *wish = run->wishes; wish < run->wishes + run->leds; wish++) {
		FX_SET(wish->led, "brightness", "0");
		wish->brightness = 0;
		wish->triggered = false;
	}

	stop_animation(run);
	memset(run->picture, 0, run->pixels);
	expect_success_or_bus_error(run, fx_write_bin(run->chip, "display/frame", run->picture,
						      run->pixels));
	fx_sleep_ms(6000);
}

static void operate(struct run *run)
{
	static const struct {
		void (*act)(struct run *run);
		unsigned int per_mille;
	} operations[] = {
		{ set_brightness, 520 }, { pause, 180 }, { draw, 130 }, { set_color, 70 },
		{ set_blank, 25 }, { set_trigger, 25 }, { play_animation, 15 },
		{ stop_animation, 10 }, { find_faults, 10 }, { lose_power_and_resync, 6 },
		{ go_dark_until_idle, 6 }, { suspend_and_resume, 3 },
	};
	unsigned int choice = below(run, 1000);
	unsigned int i;

	for (i = 0; choice >= operations[i].per_mille; i++)
		choice -= operations[i].per_mille;
	operations[i].act(run);
}

static struct run *start_run(struct kunit *test, bool faulty)
{
	struct run *run = kunit_kzalloc(test, sizeof(*run), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, run);
	run->test = test;
	run->faulty = faulty;
	run->chip = fx_chip(test, test->param_value);
	prandom_seed_state(&run->random, (u64)random_seed * 2 + faulty);
	describe_board(run);
	if (below(run, 2))
		fx_wire_sdb(run->chip);
	if (below(run, 2) && run->chip->facts->features & FX_INTB)
		fx_wire_intb(run->chip);
	fx_up(test);
	return run;
}

static void light_follows_every_operation(struct kunit *test)
{
	struct run *run = start_run(test, false);

	for (unsigned int done = 1; done <= SOUND_OPERATIONS; done++) {
		operate(run);
		fx_settle(run->chip);
		expect_light(run);
		FX_STOP_IF_FAILED(test, "at operation %u of seed %u", done, random_seed);
	}
}

/* Spells of operations on a failing bus; after each the bus mends, and so must the light. */
static void light_survives_faults(struct kunit *test)
{
	static const unsigned int per_mille[] = { 10, 50, 200, 600 };
	struct run *run = start_run(test, true);
	unsigned int done = 0, faults = 0;

	while (done < random_operations) {
		struct issi_emu_fault fault = { .kind = ISSI_EMU_FAULT_ANY };
		unsigned int spell = min(1 + below(run, 60), random_operations - done);

		fault.per_mille = per_mille[below(run, ARRAY_SIZE(per_mille))];
		fault.seed = below(run, U32_MAX);
		/* On a slow bus a change can arrive in the middle of a transfer. */
		issi_emu_bus_set_clock(run->chip->emu, below(run, 4) ? 0 : 400000);
		issi_emu_inject(run->chip->emu, &fault);
		for (done += spell; spell; spell--)
			operate(run);
		faults += issi_emu_inject(run->chip->emu, NULL);

		issi_emu_bus_set_clock(run->chip->emu, 0);
		fx_sleep_ms(FX_RECOVERY_MS);
		expect_light(run);
		FX_STOP_IF_FAILED(test, "by operation %u of seed %u", done, random_seed);
	}

	KUNIT_EXPECT_EQ(test, fx_read_long(run->chip, "bus_errors"), faults);
	kunit_info(test, "%s: %u operations met %u faults\n", run->chip->facts->name, done, faults);
}

static struct kunit_case random_run_cases[] = {
	FX_EVERY_CHIP(light_follows_every_operation),
	FX_SLOW_CASE(light_survives_faults),
	{}
};

FX_SUITE("issi-random-run", random_run_cases);

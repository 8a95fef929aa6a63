// SPDX-License-Identifier: GPL-2.0-only
/* What one trigger leaves to the next does not depend on whether a chip's engine played it. */
#include <linux/netdevice.h>
#include <linux/rtnetlink.h>

#include "../waveform.h"

#define OUTPUT		1
/* Longer than any of these takes to reach its peak. */
#define PEAK_MS		1200
/* The LED core needs two cycles of a blink to take in a new brightness. */
#define SINK_IN_MS	2300

static void set_breath_pattern(struct fx_led *led, const char *file)
{
	unsigned int ms = unit_ms(led->chip->facts), max = led->cdev->max_brightness;

	FX_SET(led, file, "0 %u %u %u %u %u 0 %u", ms, max, 2 * ms, max, ms, 32 * ms);
}

static void start_pattern(struct fx_led *led)
{
	set_breath_pattern(led, "pattern");
}

static void start_hw_pattern(struct fx_led *led)
{
	set_breath_pattern(led, fx_exists(led, "hw_pattern") ? "hw_pattern" : "pattern");
}

static void start_breath(struct fx_led *led)
{
	unsigned int ms = unit_ms(led->chip->facts);

	FX_SET(led, "rise_ms", "%u", ms);
	FX_SET(led, "hold_ms", "%u", 32 * ms);
}

static void start_uneven_blink(struct fx_led *led)
{
	FX_SET(led, "delay_on", "200");
}

static void start_oneshot(struct fx_led *led)
{
	FX_SET(led, "shot", "1");
}

static void start_transient(struct fx_led *led)
{
	FX_SET(led, "duration", "300");
	FX_SET(led, "state", "1");
	FX_SET(led, "activate", "1");
}

static void start_netdev(struct fx_led *led)
{
	FX_SET(led, "device_name", "lo");
	FX_SET(led, "link", "1");
}

static const struct use {
	const char *trigger;
	void (*start)(struct fx_led *led);
} uses[] = {
	{ "none" },
	{ "default-on" },
	{ "heartbeat" },
	{ "timer" },
	{ "timer", start_uneven_blink },
	{ "oneshot", start_oneshot },
	{ "transient", start_transient },
	{ "netdev", start_netdev },
	{ "pattern", start_pattern },
	{ "pattern", start_hw_pattern },
	{ "breath", start_breath },
};

static void start(struct fx_led *led, const struct use *use)
{
	FX_SET(led, "trigger", "%s", use->trigger);
	if (use->start)
		use->start(led);
}

/* The highest duty of the LED from now on, which on these chips is its brightness. */
static unsigned int peak_of(struct fx_led *led)
{
	unsigned int duty;

	fx_sleep_ms(1);
	issi_emu_reset_history(led->chip->emu);
	for (unsigned int ms = 0; ms < PEAK_MS; ms += 200) {
		fx_sleep_ms(200);
		duty = issi_emu_history(led->chip->emu, OUTPUT).max_duty;
	}

	return duty;
}

/* On an LED with no past. A brightness is written before the first trigger, or @during it. */
static unsigned int peak_after(struct fx_led *led, const struct use *first,
			       const struct use *second, bool during)
{
	fx_unbind(led->chip);
	KUNIT_ASSERT_EQ(led->chip->test, fx_bind(led->chip), 0);

	if (!during)
		FX_SET(led, "brightness", "40");
	start(led, first);
	fx_sleep_ms(20);
	if (during) {
		FX_SET(led, "brightness", "70");
		fx_sleep_ms(SINK_IN_MS);
	}

	start(led, second);
	return peak_of(led);
}

static void close_loopback(void *unused)
{
	rtnl_lock();
	dev_close(init_net.loopback_dev);
	rtnl_unlock();
}

static void open_loopback(struct kunit *test)
{
	rtnl_lock();
	KUNIT_EXPECT_EQ(test, dev_open(init_net.loopback_dev, NULL), 0);
	rtnl_unlock();
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, close_loopback, NULL), 0);
}

/* One chip for each kind of engine, against the 3209, which has none. */
static void every_pair_is_as_without_an_engine(struct kunit *test)
{
	static const enum fx_model models[] = { FX_3731, FX_3189, FX_3733 };
	struct fx_led *plain = fx_led(fx_chip(test, &fx_facts[FX_3209]), OUTPUT);
	const struct use *first = test->param_value;
	struct fx_led *leds[ARRAY_SIZE(models)];

	fx_dts(plain->chip->bus->node, "issi,instant;");
	for (unsigned int i = 0; i < ARRAY_SIZE(models); i++) {
		leds[i] = fx_led(fx_chip(test, &fx_facts[models[i]]), OUTPUT);
		fx_dts(leds[i]->chip->bus->node, "issi,instant;");
	}
	fx_up(test);
	open_loopback(test);

	for (unsigned int pair = 0; pair < 2 * ARRAY_SIZE(uses); pair++) {
		const struct use *second = &uses[pair / 2];
		bool during = pair % 2;
		unsigned int expected = peak_after(plain, first, second, during);

		FX_SET(plain, "trigger", "none");
		for (unsigned int i = 0; i < ARRAY_SIZE(models); i++) {
			KUNIT_EXPECT_EQ_MSG(test, peak_after(leds[i], first, second, during),
					    expected, "the %s, then %s (%u), brightness %s",
					    leds[i]->chip->facts->name, second->trigger, pair / 2,
					    during ? "during" : "before");
			FX_SET(leds[i], "trigger", "none");
		}
	}
}

KUNIT_ARRAY_PARAM_DESC(use, uses, trigger);

static void heartbeat_is_as_bright_as_the_blink_before_it(struct kunit *test)
{
	struct fx_led *led = fx_led(fx_chip(test, test->param_value), OUTPUT);

	fx_up(test);
	FX_SET(led, "brightness", "40");
	FX_SET(led, "trigger", "timer");
	FX_SET(led, "trigger", "heartbeat");
	fx_settle(led->chip);
	KUNIT_EXPECT_EQ(test, peak_of(led), 40);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(heartbeat_is_as_bright_as_the_blink_before_it, fx_player_chips),
	KUNIT_CASE_PARAM(every_pair_is_as_without_an_engine, use_gen_params),
	{}
};

FX_SUITE("issi-handover", cases);

// SPDX-License-Identifier: GPL-2.0-only
/* The kernel's standard triggers, and callers that may not sleep. */
#include <linux/hrtimer.h>
#include <linux/netdevice.h>
#include <linux/rtnetlink.h>
#include <linux/spinlock.h>

#include "../../fixture/fixture.h"

#define OUTPUT		1
#define SAMPLE_MS	5

static struct fx_led *led_on_trigger(struct kunit *test, const char *trigger)
{
	struct fx_led *led = fx_led(fx_chip(test, test->param_value), OUTPUT);

	fx_up(test);
	FX_SET(led, "trigger", "%s", trigger);
	return led;
}

struct flashes {
	unsigned int count;
	unsigned int lit_ms;
};

/* Counts the flashes that end in the time given. */
static struct flashes watch_flashes(struct fx_led *led, unsigned int ms)
{
	struct flashes flashes = {};
	bool was_lit = false;

	for (; ms; ms -= SAMPLE_MS) {
		bool lit = fx_duty(led->chip, OUTPUT);

		flashes.count += was_lit && !lit;
		flashes.lit_ms += lit * SAMPLE_MS;
		was_lit = lit;
		fx_sleep_ms(SAMPLE_MS);
	}

	return flashes;
}

/* The margin is for sampling, and for the slack in the timers of the LED core. */
static void expect_flashes(struct fx_led *led, unsigned int ms, unsigned int count,
			   unsigned int each_ms)
{
	struct flashes flashes = watch_flashes(led, ms);

	KUNIT_EXPECT_EQ(led->chip->test, flashes.count, count);
	KUNIT_EXPECT_LE_MSG(led->chip->test, abs((int)(flashes.lit_ms - count * each_ms)),
			    count * 2 * SAMPLE_MS, "lit for %u ms", flashes.lit_ms);
}

static void timer_blinks_until_removed(struct kunit *test)
{
	struct fx_led *led = led_on_trigger(test, "timer");

	FX_SET(led, "delay_on", "100");
	FX_SET(led, "delay_off", "300");
	fx_sleep_ms(200);
	expect_flashes(led, 1200, 3, 100);

	FX_SET(led, "brightness", "0");
	fx_settle(led->chip);
	expect_flashes(led, 500, 0, 0);
}

static void heartbeat_beats_twice(struct kunit *test)
{
	struct fx_led *led = led_on_trigger(test, "heartbeat");

	/* The pause after the second beat depends on the load, but is never this short. */
	expect_flashes(led, 420, 2, 70);
	KUNIT_EXPECT_GE(test, watch_flashes(led, 1400).count, 2);
}

static void oneshot_flashes_once(struct kunit *test)
{
	struct fx_led *led = led_on_trigger(test, "oneshot");

	/* Times that a chip's blink engine has, although it could not stop after one. */
	FX_SET(led, "delay_on", "270");
	FX_SET(led, "delay_off", "270");
	expect_flashes(led, 300, 0, 0);
	FX_SET(led, "shot", "1");
	expect_flashes(led, 1200, 1, 270);
}

static void transient_lights_for_a_while(struct kunit *test)
{
	struct fx_led *led = led_on_trigger(test, "transient");

	FX_SET(led, "duration", "200");
	FX_SET(led, "state", "1");
	FX_SET(led, "activate", "1");
	expect_flashes(led, 500, 1, 200);
}

static void pattern_steps_through_its_levels(struct kunit *test)
{
	static const unsigned int levels[] = { 10, 200, 0, 10 };
	struct fx_led *led = led_on_trigger(test, "pattern");
	ktime_t start = ktime_get();

	FX_SET(led, "pattern", "10 200 10 0 200 200 200 0 0 200 0 0");
	for (unsigned int i = 0; i < ARRAY_SIZE(levels); i++) {
		fx_sleep_until(start, 100 + 200 * i);
		FX_EXPECT_BRIGHTNESS(led->chip, OUTPUT, levels[i]);
	}
}

static void set_up_interface(struct net_device *netdev)
{
	static const struct net_device_ops no_operations;

	netdev->netdev_ops = &no_operations;
	netdev->needs_free_netdev = true;
}

KUNIT_DEFINE_ACTION_WRAPPER(remove_interface, unregister_netdev, struct net_device *);

static void netdev_shows_link_and_traffic(struct kunit *test)
{
	struct fx_led *led = led_on_trigger(test, "netdev");
	struct net_device *netdev;

	netdev = alloc_netdev(0, "issi%d", NET_NAME_ENUM, set_up_interface);
	KUNIT_ASSERT_NOT_NULL(test, netdev);
	KUNIT_ASSERT_EQ(test, register_netdev(netdev), 0);
	KUNIT_ASSERT_EQ(test, kunit_add_action(test, remove_interface, netdev), 0);
	netif_carrier_off(netdev);
	rtnl_lock();
	KUNIT_EXPECT_EQ(test, dev_open(netdev, NULL), 0);
	rtnl_unlock();

	FX_SET(led, "device_name", "%s", netdev->name);
	FX_SET(led, "link", "1");
	FX_SET(led, "rx", "1");
	fx_sleep_ms(1500);
	FX_EXPECT_DARK(led->chip);

	netif_carrier_on(netdev);
	fx_sleep_ms(1500);
	FX_EXPECT_DUTY(led->chip, OUTPUT, led->chip->facts->duty_max);

	netdev->stats.rx_packets++;
	KUNIT_EXPECT_EQ(test, watch_flashes(led, 400).count, 1);
	FX_EXPECT_DUTY(led->chip, OUTPUT, led->chip->facts->duty_max);
}

struct interrupt {
	struct hrtimer timer;
	struct led_classdev *cdev;
};

static enum hrtimer_restart light_from_interrupt(struct hrtimer *timer)
{
	led_set_brightness(container_of(timer, struct interrupt, timer)->cdev, 33);
	return HRTIMER_NORESTART;
}

static void atomic_callers_never_sleep(struct kunit *test)
{
	struct fx_led *led = led_on_trigger(test, "none");
	struct interrupt interrupt = { .cdev = led->cdev };
	static DEFINE_SPINLOCK(lock);

	hrtimer_init_on_stack(&interrupt.timer, CLOCK_MONOTONIC, HRTIMER_MODE_REL_HARD);
	interrupt.timer.function = light_from_interrupt;
	hrtimer_start(&interrupt.timer, NSEC_PER_USEC, HRTIMER_MODE_REL_HARD);
	fx_sleep_ms(1);
	hrtimer_cancel(&interrupt.timer);
	destroy_hrtimer_on_stack(&interrupt.timer);
	fx_settle(led->chip);
	FX_EXPECT_BRIGHTNESS(led->chip, OUTPUT, 33);

	scoped_guard(spinlock_irqsave, &lock)
		led_blink_set_nosleep(led->cdev, 540, 540);
	KUNIT_EXPECT_GE(test, watch_flashes(led, 2300).count, 2);

	scoped_guard(spinlock_irqsave, &lock)
		led_set_brightness(led->cdev, 0);
	fx_settle(led->chip);
	expect_flashes(led, 1200, 0, 0);
}

static void a_stalled_bus_blocks_no_one(struct kunit *test)
{
	struct fx_led *stalled = fx_led(fx_chip(test, test->param_value), OUTPUT);
	struct fx_led *other = fx_led(fx_chip(test, test->param_value), OUTPUT);

	fx_up(test);
	issi_emu_bus_stall(stalled->chip->emu, true);
	for (unsigned int brightness = 1; brightness <= 5; brightness++) {
		FX_SET(stalled, "brightness", "%u", brightness);
		FX_SET(other, "brightness", "%u", brightness);
		fx_settle(other->chip);
		FX_EXPECT_BRIGHTNESS(other->chip, OUTPUT, brightness);
	}
	FX_EXPECT_DARK(stalled->chip);

	issi_emu_bus_stall(stalled->chip->emu, false);
	fx_settle(stalled->chip);
	FX_EXPECT_BRIGHTNESS(stalled->chip, OUTPUT, 5);
}

static struct kunit_case triggers_cases[] = {
	FX_EVERY_CHIP(timer_blinks_until_removed),
	FX_EVERY_CHIP(heartbeat_beats_twice),
	FX_EVERY_CHIP(oneshot_flashes_once),
	FX_EVERY_CHIP(transient_lights_for_a_while),
	KUNIT_CASE_PARAM(pattern_steps_through_its_levels, fx_dimmable_chips),
	FX_EVERY_CHIP(netdev_shows_link_and_traffic),
	FX_EVERY_CHIP(atomic_callers_never_sleep),
	FX_EVERY_CHIP(a_stalled_bus_blocks_no_one),
	{}
};

FX_SUITE("issi-triggers", triggers_cases);

// SPDX-License-Identifier: GPL-2.0-only
/* Counts the times that LED code is woken, whether or not it then uses the bus. */
#include <linux/export.h>
#include <linux/hrtimer.h>
#include <linux/interrupt.h>
#include <linux/irqflags.h>
#include <linux/kallsyms.h>
#include <linux/sizes.h>
#include <linux/string.h>
#include <linux/timer.h>
#include <linux/workqueue.h>

#include "bench.h"
#include "trace.h"

#define MAX_CALLBACKS	64
#define TIMER_LIST_SIZE	SZ_16K
/* How a symbol in an LED driver's module ends. */
#define DRIVER_TAG	"[leds_"

/* Looking a name up is slow, so every callback in the kernel is counted first. */
struct bench_wakeups {
	struct kunit *test;
	struct bench_listener *listener;
	void *callback[MAX_CALLBACKS];
	unsigned int runs[MAX_CALLBACKS];
};

static void note(struct bench_wakeups *wakeups, void *callback)
{
	unsigned int i = 0;

	guard(irqsave)();
	while (i < MAX_CALLBACKS - 1 && wakeups->runs[i] && wakeups->callback[i] != callback)
		i++;
	wakeups->callback[i] = callback;
	wakeups->runs[i]++;
}

static void on_hrtimer(void *wakeups, struct hrtimer *timer, ktime_t *now)
{
	note(wakeups, timer->function);
}

static void on_timer(void *wakeups, struct timer_list *timer, unsigned long now)
{
	note(wakeups, timer->function);
}

static void on_work(void *wakeups, struct work_struct *work)
{
	note(wakeups, work->func);
}

static void on_interrupt(void *wakeups, int irq, struct irqaction *action)
{
	note(wakeups, action->thread_fn ?: action->handler);
}

struct bench_wakeups *bench_watch_wakeups(struct kunit *test)
{
	static const struct bench_probe probes[] = {
		{ "hrtimer_expire_entry", on_hrtimer },
		{ "timer_expire_entry", on_timer },
		{ "workqueue_execute_start", on_work },
		{ "irq_handler_entry", on_interrupt },
		{}
	};
	struct bench_wakeups *wakeups = kunit_kzalloc(test, sizeof(*wakeups), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, wakeups);
	wakeups->test = test;
	wakeups->listener = bench_listen(test, probes, wakeups);
	return wakeups;
}
EXPORT_SYMBOL_GPL(bench_watch_wakeups);

static bool is_led_code(void *callback)
{
	char name[KSYM_SYMBOL_LEN];

	sprint_symbol_no_offset(name, (unsigned long)callback);
	return strstr(name, DRIVER_TAG) || strstarts(name, "led_") ||
	       strstarts(name, "pattern_trig_") || strstarts(name, "set_brightness_");
}

unsigned int bench_count_wakeups(struct bench_wakeups *wakeups)
{
	unsigned int count = 0;

	bench_stop_listening(wakeups->listener);
	KUNIT_ASSERT_EQ_MSG(wakeups->test, wakeups->runs[MAX_CALLBACKS - 1], 0,
			    "too many callbacks to tell apart");
	for (unsigned int i = 0; wakeups->runs[i]; i++)
		if (is_led_code(wakeups->callback[i]))
			count += wakeups->runs[i];

	return count;
}
EXPORT_SYMBOL_GPL(bench_count_wakeups);

bool bench_timer_pending(struct kunit *test)
{
	char *list = kunit_kzalloc(test, TIMER_LIST_SIZE, GFP_KERNEL);
	ssize_t length;

	KUNIT_ASSERT_NOT_NULL(test, list);
	length = fx_read_bin(fx_folder(test, "/proc"), "timer_list", list, TIMER_LIST_SIZE);
	KUNIT_ASSERT_GT(test, length, 0);
	KUNIT_ASSERT_LT(test, length, TIMER_LIST_SIZE);
	return strstr(list, DRIVER_TAG);
}
EXPORT_SYMBOL_GPL(bench_timer_pending);

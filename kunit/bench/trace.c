// SPDX-License-Identifier: GPL-2.0-only
/* Listening to the kernel's tracepoints. */
#include <linux/string.h>
#include <linux/tracepoint.h>

#include "trace.h"

struct bench_listener {
	struct kunit *test;
	const struct bench_probe *probes;
	void *data;
	int (*change)(struct tracepoint *tracepoint, void *function, void *data);
	unsigned int changed;
};

static void change_if_listed(struct tracepoint *tracepoint, void *data)
{
	struct bench_listener *listener = data;

	for (const struct bench_probe *probe = listener->probes; probe->name; probe++)
		if (!strcmp(probe->name, tracepoint->name) &&
		    !listener->change(tracepoint, probe->function, listener->data))
			listener->changed++;
}

static void detach(void *data)
{
	struct bench_listener *listener = data;

	listener->change = tracepoint_probe_unregister;
	for_each_kernel_tracepoint(change_if_listed, listener);
	tracepoint_synchronize_unregister();
}

struct bench_listener *bench_listen(struct kunit *test, const struct bench_probe *probes,
				    void *data)
{
	struct bench_listener *listener = kunit_kzalloc(test, sizeof(*listener), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, listener);
	*listener = (struct bench_listener){ test, probes, data, tracepoint_probe_register };
	KUNIT_ASSERT_EQ(test, kunit_add_action(test, detach, listener), 0);
	for_each_kernel_tracepoint(change_if_listed, listener);
	KUNIT_ASSERT_NULL_MSG(test, probes[listener->changed].name, "a tracepoint is missing");
	return listener;
}

void bench_stop_listening(struct bench_listener *listener)
{
	kunit_release_action(listener->test, detach, listener);
}

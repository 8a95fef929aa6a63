/* SPDX-License-Identifier: GPL-2.0-only */
/* Listening to the kernel's tracepoints, most of which are not exported. */
#ifndef ISSI_BENCH_TRACE_H
#define ISSI_BENCH_TRACE_H

#include <kunit/test.h>

/**
 * struct bench_probe - an entry in a list that ends with an empty one
 * @name: of the tracepoint
 * @function: takes the listener's data, then the tracepoint's arguments
 */
struct bench_probe {
	const char *name;
	void *function;
};

struct bench_listener;

/* It stops at the end of the test at the latest. */
struct bench_listener *bench_listen(struct kunit *test, const struct bench_probe *probes,
				    void *data);
void bench_stop_listening(struct bench_listener *listener);

#endif

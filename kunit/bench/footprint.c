// SPDX-License-Identifier: GPL-2.0-only
/* The heap that a chip holds: all that is allocated while it binds, and not freed. */
#include <linux/export.h>
#include <linux/irqflags.h>
#include <linux/slab.h>

#include "bench.h"
#include "trace.h"

#define MAX_BLOCKS	1024

struct ledger {
	const void *block[MAX_BLOCKS];
	size_t size[MAX_BLOCKS];
	unsigned int count;
	bool overflowed;
};

static void enter(struct ledger *ledger, const void *block, size_t size)
{
	guard(irqsave)();
	if (ledger->count == MAX_BLOCKS) {
		ledger->overflowed = true;
	} else if (!ZERO_OR_NULL_PTR(block)) {
		ledger->block[ledger->count] = block;
		ledger->size[ledger->count++] = size;
	}
}

/* The size taken includes KASAN's red zones, so the size asked for is rounded instead. */
static void on_kmalloc(void *ledger, unsigned long caller, const void *block, size_t asked,
		       size_t taken, gfp_t flags, int node)
{
	enter(ledger, block, kmalloc_size_roundup(asked));
}

/* kmemleak and the object debugger keep books of their own, which may fail quietly. */
static void on_cache_alloc(void *ledger, unsigned long caller, const void *block,
			   struct kmem_cache *cache, gfp_t flags, int node)
{
	if (!(flags & __GFP_NOWARN))
		enter(ledger, block, kmem_cache_size(cache));
}

static void on_kfree(void *data, unsigned long caller, const void *block)
{
	struct ledger *ledger = data;

	guard(irqsave)();
	for (unsigned int i = 0; i < ledger->count; i++) {
		if (ledger->block[i] == block) {
			ledger->block[i] = ledger->block[--ledger->count];
			ledger->size[i] = ledger->size[ledger->count];
			return;
		}
	}
}

static void on_cache_free(void *ledger, unsigned long caller, const void *block,
			  const struct kmem_cache *cache)
{
	on_kfree(ledger, caller, block);
}

size_t bench_chip_bytes(struct kunit *test, const struct bench_subject *subject)
{
	static const struct bench_probe probes[] = {
		{ "kmalloc", on_kmalloc },
		{ "kmem_cache_alloc", on_cache_alloc },
		{ "kfree", on_kfree },
		{ "kmem_cache_free", on_cache_free },
		{}
	};
	struct ledger *ledger = kunit_kzalloc(test, sizeof(*ledger), GFP_KERNEL);
	struct fx_chip *chip = bench_chip(test, subject, subject->max_hz);
	struct bench_listener *listener;
	size_t bytes = 0;

	KUNIT_ASSERT_NOT_NULL(test, ledger);
	fx_dts(bench_display(chip, subject), "led-max-microamp = <40000>;");
	fx_up(test);
	fx_unbind(chip);

	listener = bench_listen(test, probes, ledger);
	KUNIT_ASSERT_EQ(test, fx_bind(chip), 0);
	fx_settle(chip);
	rcu_barrier();
	bench_stop_listening(listener);
	fx_down(test);

	KUNIT_ASSERT_FALSE(test, ledger->overflowed);
	for (unsigned int i = 0; i < ledger->count; i++)
		bytes += ledger->size[i];
	return bytes;
}
EXPORT_SYMBOL_GPL(bench_chip_bytes);

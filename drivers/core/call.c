// SPDX-License-Identifier: GPL-2.0-only
/*
 * Running a process's read or write in the chip's worker. A process may go
 * without the processor for seconds, so it must hold nothing that an update
 * needs: not the chip's lock, not the bus's turn, and not the adapter.
 */

#include <linux/completion.h>
#include <linux/kref.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>

#include "core.h"

/* A read or write, which outlives a caller that is killed */
struct issi_call {
	struct list_head link;	/* its place among those that have not begun */
	struct kref users;	/* the caller and the worker */
	ssize_t (*run)(struct issi_chip *chip, struct issi_io *io);
	struct completion done;	/* @result is there */
	ssize_t result;		/* what @run returned */
	struct issi_io io;	/* a copy of the caller's */
	u8 buf[] __aligned(sizeof(long));	/* the same for its bytes */
};

static void issi_call_free(struct kref *users)
{
	kvfree(container_of(users, struct issi_call, users));
}

/* One call at a time, so that the chip's own steps can come between two. */
static void issi_calls_work(struct work_struct *work)
{
	struct issi_chip *chip = container_of(work, struct issi_chip, calls.work);
	struct issi_calls *calls = &chip->calls;
	struct issi_call *call;

	guard(mutex)(&chip->lock);

	spin_lock(&calls->lock);
	call = list_first_entry_or_null(&calls->waiting, struct issi_call, link);
	if (call) {
		list_del_init(&call->link);
		kref_get(&call->users);
	}
	if (!list_empty(&calls->waiting))
		queue_work(issi_workqueue, work);
	spin_unlock(&calls->lock);

	if (call) {
		call->result = call->run(chip, &call->io);
		complete(&call->done);
		kref_put(&call->users, issi_call_free);
	}
}

/**
 * issi_call() - have the worker do a read or write, and wait for it
 * @chip: the chip
 * @run: is called with the chip's lock held, and with a copy of @io
 * @io: what is asked. If it reads, a positive result is the number of bytes read
 *
 * Return: what @run returns, -ENOMEM, or -EINTR if the caller is killed. The
 * call is then dropped, unless it has begun.
 */
ssize_t issi_call(struct issi_chip *chip, ssize_t (*run)(struct issi_chip *, struct issi_io *),
		  const struct issi_io *io)
{
	struct issi_calls *calls = &chip->calls;
	struct issi_call *call;
	ssize_t ret = -EINTR;

	if (fatal_signal_pending(current))
		return ret;

	call = kvmalloc(struct_size(call, buf, io->count), GFP_KERNEL);
	if (!call)
		return -ENOMEM;

	kref_init(&call->users);
	init_completion(&call->done);
	call->run = run;
	call->io = *io;
	call->io.buf = call->buf;
	if (io->count && !io->reads)
		memcpy(call->buf, io->buf, io->count);

	spin_lock(&calls->lock);
	list_add_tail(&call->link, &calls->waiting);
	spin_unlock(&calls->lock);
	queue_work(issi_workqueue, &calls->work);

	if (wait_for_completion_killable(&call->done)) {
		spin_lock(&calls->lock);
		list_del_init(&call->link);
		spin_unlock(&calls->lock);
	} else {
		ret = call->result;
		if (io->reads && ret > 0)
			memcpy(io->buf, call->buf, ret);
	}

	kref_put(&call->users, issi_call_free);

	return ret;
}

void issi_calls_init(struct issi_calls *calls)
{
	spin_lock_init(&calls->lock);
	INIT_LIST_HEAD(&calls->waiting);
	INIT_WORK(&calls->work, issi_calls_work);
}

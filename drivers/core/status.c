// SPDX-License-Identifier: GPL-2.0-only
/* Noticing that a chip's engine has finished, by INTB or by the clock */

#include <linux/delay.h>
#include <linux/export.h>
#include <linux/interrupt.h>

#include "core.h"

#define ISSI_STATUS_POLL_NS	(10 * NSEC_PER_MSEC)
#define ISSI_STATUS_RETRY_MS	20

/* The bits of status.flags */
enum {
	ISSI_IRQ_RAISED,
	ISSI_IRQ_WAS_OURS,
};

/* Reading clears the chip's report, so every read goes through here. */
int issi_read_status(struct issi_chip *chip)
{
	int finished = chip->info->ops->read_status(chip);

	if (finished <= 0)
		return finished;

	set_bit(ISSI_IRQ_WAS_OURS, &chip->status.flags);
	chip->status.finished |= finished;

	return 0;
}
EXPORT_SYMBOL_NS_GPL(issi_read_status, ISSI_NS);

/* Reads the status if that is due. After a failure the next poll asks again. */
int issi_status_refresh(struct issi_chip *chip)
{
	struct issi_status *status = &chip->status;
	bool due = status->due_at && chip->scene.now >= status->due_at;

	status->due_at = 0;
	if (test_and_clear_bit(ISSI_IRQ_RAISED, &status->flags) ||
	    (due && chip->mode == ISSI_ACTIVE))
		return issi_read_status(chip);

	return 0;
}

/**
 * issi_engine_finished() - tell whether an engine has finished
 * @chip: the chip, whose scene is being composed or has just been sent
 * @engine: the engine's bit in the chip's status
 * @start: when the engine started
 * @end: when it should finish, by the datasheet's typical timing
 *
 * The chip's oscillator is not the kernel's clock, so the chip has the last
 * word. It is asked from @end on even if it has an interrupt, whose line may be
 * dead. A failed read can swallow its report, so an engine that is an eighth
 * late is taken to have finished.
 *
 * Return: true if it has. Otherwise another update is arranged.
 */
bool issi_engine_finished(struct issi_chip *chip, unsigned int engine, ktime_t start, ktime_t end)
{
	ktime_t margin = ((end - start) >> 3) + 2 * ISSI_STATUS_POLL_NS;
	ktime_t poll = max_t(ktime_t, margin >> 4, ISSI_STATUS_POLL_NS);
	ktime_t now = chip->scene.now;

	if (test_bit(engine, &chip->status.finished) || now >= end + margin)
		return true;

	chip->status.due_at = min_not_zero(chip->status.due_at, end);
	issi_wake_at(chip, now < end ? end : now + poll);

	return false;
}
EXPORT_SYMBOL_NS_GPL(issi_engine_finished, ISSI_NS);

/* The worker does the reading, so that a bus that hangs does not keep a shared line masked. */
static irqreturn_t issi_status_thread(int irq, void *data)
{
	struct issi_chip *chip = data;
	unsigned long errors = READ_ONCE(chip->shadow.errors);
	bool hangs;

	set_bit(ISSI_IRQ_RAISED, &chip->status.flags);
	hangs = issi_request_await(chip) == -ETIMEDOUT;

	/* Only the read releases INTB, so a dead bus would keep a level interrupt firing. */
	if (READ_ONCE(chip->shadow.errors) != errors) {
		msleep(ISSI_STATUS_RETRY_MS);
		return IRQ_HANDLED;
	}

	return IRQ_RETVAL(hangs || test_and_clear_bit(ISSI_IRQ_WAS_OURS, &chip->status.flags));
}

int issi_status_listen(struct issi_chip *chip)
{
	int ret;

	if (!chip->status.irq)
		return 0;

	/* INTB is open drain, so the chips of one panel often share a line. */
	ret = request_threaded_irq(chip->status.irq, NULL, issi_status_thread,
				   IRQF_ONESHOT | IRQF_SHARED, dev_name(chip->dev), chip);
	if (ret)
		return dev_err_probe(chip->dev, ret, "cannot get the interrupt\n");

	chip->status.listening = true;

	return 0;
}

/* Gives the interrupt up, since disable_irq() would silence the line's other devices too. */
void issi_status_ignore(void *data)
{
	struct issi_chip *chip = data;

	if (chip->status.listening)
		free_irq(chip->status.irq, chip);

	chip->status.listening = false;
	clear_bit(ISSI_IRQ_RAISED, &chip->status.flags);
}

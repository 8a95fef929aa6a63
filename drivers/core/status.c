// SPDX-License-Identifier: GPL-2.0-only
/* Noticing that a chip's engine has finished, by INTB or by the clock */

#include <linux/delay.h>
#include <linux/interrupt.h>
#include <linux/minmax.h>

#include "core.h"

#define ISSI_STATUS_POLL_NS	(10 * NSEC_PER_MSEC)
#define ISSI_STATUS_RETRY_MS	20

/* Reads the status, once at most for each scene. After a failure the next poll asks again. */
static void issi_status_poll(struct issi_chip *chip)
{
	if (chip->status_read_at != chip->now && !chip->info->ops->read_status(chip))
		chip->status_read_at = chip->now;
}

/**
 * issi_engine_finished() - tell whether an engine has finished
 * @chip: the chip, whose scene is being composed
 * @engine: the engine's bit in the chip's @finished
 * @start: when the engine started
 * @end: when it should finish, by the datasheet's typical timing
 *
 * The chip's oscillator is not the kernel's clock, so the chip has the last
 * word. But a failed read can swallow its report, so an engine that is an
 * eighth late is taken to have finished.
 *
 * Return: true if it has. Otherwise another update is arranged.
 */
bool issi_engine_finished(struct issi_chip *chip, unsigned int engine, ktime_t start, ktime_t end)
{
	ktime_t margin = ((end - start) >> 3) + 2 * ISSI_STATUS_POLL_NS;
	ktime_t next = end + margin;

	if (chip->now >= next)
		return true;

	if (!chip->irq && chip->now < end) {
		next = end;
	} else if (!chip->irq) {
		issi_status_poll(chip);
		next = chip->now + max_t(ktime_t, margin >> 4, ISSI_STATUS_POLL_NS);
	}

	if (test_bit(engine, &chip->finished))
		return true;

	issi_wake_at(chip, next);

	return false;
}

static irqreturn_t issi_status_thread(int irq, void *data)
{
	struct issi_chip *chip = data;
	unsigned long earlier;
	bool reported;
	int ret;

	mutex_lock(&chip->lock);

	earlier = chip->finished;
	chip->finished = 0;
	ret = chip->info->ops->read_status(chip);
	reported = chip->finished;
	chip->finished |= earlier;
	issi_update(chip);

	mutex_unlock(&chip->lock);

	/* Only the read releases INTB, so a dead bus would keep a level interrupt firing. */
	if (ret)
		msleep(ISSI_STATUS_RETRY_MS);

	return IRQ_RETVAL(reported || ret);
}

int issi_status_init(struct issi_chip *chip)
{
	int ret;

	if (!chip->irq)
		return 0;

	/* INTB is open drain, so the chips of one panel often share a line. */
	ret = devm_request_threaded_irq(chip->dev, chip->irq, NULL, issi_status_thread,
					IRQF_ONESHOT | IRQF_SHARED, dev_name(chip->dev), chip);
	if (ret)
		return dev_err_probe(chip->dev, ret, "cannot get the interrupt\n");

	return 0;
}

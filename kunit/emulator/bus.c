// SPDX-License-Identifier: GPL-2.0-only
/* What I2C and SPI share: their chips, bus time, stalls and the traffic count. */

#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/of.h>
#include <linux/sched.h>

#include "board.h"

#define EMU_TIMEOUT_NS	(10 * NSEC_PER_MSEC)

static DEFINE_MUTEX(emu_buses_lock);
static LIST_HEAD(emu_buses);

static int emu_bus_populate(struct emu_bus *bus)
{
	struct device_node *child;
	int ret;

	for_each_available_child_of_node(bus->dev->of_node, child) {
		ret = emu_chip_create(bus, child);
		if (ret) {
			of_node_put(child);
			return dev_err_probe(bus->dev, ret, "cannot make a chip\n");
		}
	}
	return 0;
}

/*
 * The driver core calls this before it probes a new device and after it has
 * unbound one that goes, so a chip is there for all of its driver's life.
 */
int emu_bus_device_event(struct notifier_block *block, unsigned long event, void *data)
{
	struct device *dev = data;
	struct emu_bus *bus;

	if (!dev->of_node || (event != BUS_NOTIFY_ADD_DEVICE && event != BUS_NOTIFY_REMOVED_DEVICE))
		return NOTIFY_DONE;

	mutex_lock(&emu_buses_lock);
	list_for_each_entry(bus, &emu_buses, entry) {
		if (bus->controller != dev->parent)
			continue;
		if (event == BUS_NOTIFY_ADD_DEVICE)
			emu_bus_populate(bus);
		else
			emu_chips_remove(bus, dev->of_node);
	}
	mutex_unlock(&emu_buses_lock);
	return NOTIFY_OK;
}

static void emu_bus_unregister(void *data)
{
	struct emu_bus *bus = data;

	mutex_lock(&emu_buses_lock);
	list_del(&bus->entry);
	emu_chips_remove(bus, NULL);
	mutex_unlock(&emu_buses_lock);
}

/* Before the controller is added. */
int emu_bus_register(struct emu_bus *bus, struct device *dev, struct device *controller)
{
	bus->dev = dev;
	bus->controller = controller;
	bus->instant = of_property_read_bool(dev->of_node, "issi,instant");
	init_waitqueue_head(&bus->released);
	device_set_node(controller, dev_fwnode(dev));

	mutex_lock(&emu_buses_lock);
	list_add(&bus->entry, &emu_buses);
	mutex_unlock(&emu_buses_lock);
	return devm_add_action_or_reset(dev, emu_bus_unregister, bus);
}

static void emu_bus_release(void *data)
{
	struct emu_bus *bus = data;

	WRITE_ONCE(bus->stalled, false);
	wake_up_all(&bus->released);
}

/* After the controller is added. */
int emu_bus_start(struct emu_bus *bus)
{
	int ret;

	mutex_lock(&emu_buses_lock);
	ret = emu_bus_populate(bus);
	mutex_unlock(&emu_buses_lock);
	if (ret)
		return ret;

	/* Drivers talk to their chips as they are removed. */
	return devm_add_action_or_reset(bus->dev, emu_bus_release, bus);
}

/* The drivers have been shut down by now, and the log is all that outlives the machine. */
void emu_bus_shutdown(struct platform_device *pdev)
{
	DECLARE_BITMAP(lit, ISSI_EMU_MAX_OUTPUTS);
	struct issi_emu_chip *chip;

	/* Chips come and go under this lock too. */
	mutex_lock(&emu_buses_lock);
	list_for_each_entry(chip, &emu_chips, entry) {
		if (chip->bus->dev != &pdev->dev)
			continue;
		emu_lit_outputs(chip, lit);
		pr_info("issi-emulator: %s: lit at shutdown: [%*pbl]\n", chip->name,
			ISSI_EMU_MAX_OUTPUTS, lit);
	}
	mutex_unlock(&emu_buses_lock);
}

void emu_bus_sleep_until(struct emu_bus *bus, ktime_t end)
{
	if (READ_ONCE(bus->instant))
		return;

	do
		set_current_state(TASK_UNINTERRUPTIBLE);
	while (schedule_hrtimeout(&end, HRTIMER_MODE_ABS));
}

static void emu_traffic_add(struct issi_emu_traffic *sum, const struct issi_emu_traffic *more)
{
	sum->transfers += more->transfers;
	sum->transactions += more->transactions;
	sum->bytes += more->bytes;
	sum->bus_ns += more->bus_ns;
	sum->failed += more->failed;
}

void emu_bus_count(struct emu_bus *bus, struct issi_emu_chip *chip,
		   const struct issi_emu_traffic *traffic)
{
	unsigned long flags;

	spin_lock_irqsave(&emu_lock, flags);
	emu_traffic_add(&bus->traffic, traffic);
	if (chip)
		emu_traffic_add(&chip->traffic, traffic);
	spin_unlock_irqrestore(&emu_lock, flags);
}

void emu_bus_begin(struct emu_bus *bus)
{
	WRITE_ONCE(bus->busy, true);
	wait_event_idle(bus->released, !READ_ONCE(bus->stalled));
}

ktime_t emu_bus_time(const struct emu_bus *bus, unsigned int bytes, u32 hz)
{
	return div_u64((u64)bytes * (bus->spi ? 8 : 9) * NSEC_PER_SEC, hz);
}

void emu_bus_clock_out(struct emu_bus *bus, struct issi_emu_chip *chip, unsigned int transactions,
		       unsigned int bytes, u32 hz)
{
	struct issi_emu_traffic traffic = {
		.transactions = transactions,
		.bytes = bytes,
		.bus_ns = emu_bus_time(bus, bytes, hz),
	};

	if (bytes)
		emu_bus_sleep_until(bus, ktime_get() + traffic.bus_ns);
	emu_bus_count(bus, chip, &traffic);
}

void emu_bus_time_out(struct emu_bus *bus)
{
	emu_bus_sleep_until(bus, ktime_get() + EMU_TIMEOUT_NS);
}

static void emu_transfer_done(struct issi_emu_chip *chip)
{
	unsigned long flags;
	issi_emu_hook hook;
	void *data;

	spin_lock_irqsave(&emu_lock, flags);
	hook = chip->after_transfer;
	data = chip->after_transfer_data;
	spin_unlock_irqrestore(&emu_lock, flags);

	if (hook)
		hook(chip, data);
	emu_dip_count_transfer(chip);
}

void emu_bus_end(struct emu_bus *bus, struct issi_emu_chip *chip, int error)
{
	emu_bus_count(bus, chip, &(struct issi_emu_traffic){ .transfers = 1, .failed = !!error });
	if (chip)
		emu_transfer_done(chip);
	WRITE_ONCE(bus->busy, false);
}

void issi_emu_after_transfer(struct issi_emu_chip *chip, issi_emu_hook hook, void *data)
{
	unsigned long flags = emu_enter(chip);

	chip->after_transfer = hook;
	chip->after_transfer_data = data;
	emu_leave(chip, flags);
}
EXPORT_SYMBOL_GPL(issi_emu_after_transfer);

void issi_emu_boot_write(struct issi_emu_chip *chip, const u8 *bytes, unsigned int length)
{
	unsigned long flags = emu_enter(chip);

	if (!chip->powered)
		emu_violation(&chip->env, ISSI_EMU_NO_ACCESS, "written before it is switched on");
	else if (chip->model->spi)
		emu_spi_receive(chip, bytes, length);
	else
		emu_i2c_receive(chip, bytes, length);
	emu_leave(chip, flags);
}
EXPORT_SYMBOL_GPL(issi_emu_boot_write);

struct issi_emu_traffic issi_emu_traffic(struct issi_emu_chip *chip)
{
	unsigned long flags = emu_enter(chip);
	struct issi_emu_traffic traffic = chip->traffic;

	emu_leave(chip, flags);
	return traffic;
}
EXPORT_SYMBOL_GPL(issi_emu_traffic);

void issi_emu_reset_traffic(struct issi_emu_chip *chip)
{
	unsigned long flags = emu_enter(chip);

	chip->traffic = (struct issi_emu_traffic){ };
	emu_leave(chip, flags);
}
EXPORT_SYMBOL_GPL(issi_emu_reset_traffic);

struct issi_emu_traffic issi_emu_bus_traffic(struct issi_emu_chip *chip)
{
	struct issi_emu_traffic traffic = { };
	unsigned long flags = emu_enter(chip);

	if (chip->bus)
		traffic = chip->bus->traffic;
	emu_leave(chip, flags);
	return traffic;
}
EXPORT_SYMBOL_GPL(issi_emu_bus_traffic);

void issi_emu_bus_reset_traffic(struct issi_emu_chip *chip)
{
	unsigned long flags = emu_enter(chip);

	if (chip->bus)
		chip->bus->traffic = (struct issi_emu_traffic){ };
	emu_leave(chip, flags);
}
EXPORT_SYMBOL_GPL(issi_emu_bus_reset_traffic);

void issi_emu_bus_set_clock(struct issi_emu_chip *chip, u32 hz)
{
	unsigned long flags = emu_enter(chip);

	if (chip->bus)
		WRITE_ONCE(chip->bus->instant, !hz);
	if (chip->bus && hz)
		WRITE_ONCE(chip->bus->clock_hz, hz);
	emu_leave(chip, flags);
}
EXPORT_SYMBOL_GPL(issi_emu_bus_set_clock);

void issi_emu_bus_stall(struct issi_emu_chip *chip, bool stalled)
{
	unsigned long flags = emu_enter(chip);

	if (chip->bus && stalled)
		WRITE_ONCE(chip->bus->stalled, true);
	else if (chip->bus)
		emu_bus_release(chip->bus);
	emu_leave(chip, flags);
}
EXPORT_SYMBOL_GPL(issi_emu_bus_stall);

bool issi_emu_bus_busy(struct issi_emu_chip *chip)
{
	unsigned long flags = emu_enter(chip);
	bool busy = chip->bus && READ_ONCE(chip->bus->busy);

	emu_leave(chip, flags);
	return busy;
}
EXPORT_SYMBOL_GPL(issi_emu_bus_busy);

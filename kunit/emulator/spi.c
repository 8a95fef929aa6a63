// SPDX-License-Identifier: GPL-2.0-only
/* The virtual SPI controller. */

#include <linux/delay.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/spi/spi.h>

#include "board.h"

#define EMU_SPI_MAX_HZ		50000000
#define EMU_SPI_CHIP_SELECTS	16
#define EMU_SPI_MODES		(SPI_CPOL | SPI_CPHA | SPI_CS_HIGH | SPI_LSB_FIRST)
/* As on a Raspberry Pi, a shorter transfer is polled: sleeping would take longer. */
#define EMU_SPI_POLL_LIMIT_NS	(30 * NSEC_PER_USEC)

/**
 * struct emu_spi_kind - what sets a maker's controller apart
 * @name: in issi,controller
 * @set_cs_timing: refuses delays in units that it cannot program
 * @min_hz: its slowest clock, which only spi_setup() tells
 * @ignores_cs_change: its own CS stays low to the end of a message
 * @cs_per_word: its own CS rises after every word
 */
struct emu_spi_kind {
	const char *name;
	int (*set_cs_timing)(struct spi_device *spi);
	u32 min_hz;
	bool ignores_cs_change;
	bool cs_per_word;
};

static int emu_spi_delays_in(struct spi_device *spi, bool cycles)
{
	const struct spi_delay delays[] = { spi->cs_setup, spi->cs_hold, spi->cs_inactive };

	for (int i = 0; i < ARRAY_SIZE(delays); i++) {
		bool in_cycles = delays[i].unit == SPI_DELAY_UNIT_SCK;

		if (delays[i].value && in_cycles != cycles)
			return -EINVAL;
	}
	return 0;
}

static int emu_spi_delays_in_cycles(struct spi_device *spi)
{
	return emu_spi_delays_in(spi, true);
}

static int emu_spi_delays_in_time(struct spi_device *spi)
{
	return emu_spi_delays_in(spi, false);
}

static const struct emu_spi_kind emu_spi_kinds[] = {
	{ "spi" },
	{ "tegra114", emu_spi_delays_in_cycles },
	{ "mt65xx", emu_spi_delays_in_time },
	{ "fsl-espi", .ignores_cs_change = true },
	{ "ar934x", .ignores_cs_change = true, .min_hz = 200000000 / 128 },
	{ "pl022", .cs_per_word = true },
};

/* The traits of a controller's own CS do not apply to a GPIO. */
static const struct emu_spi_kind *emu_spi_cs(struct spi_message *msg)
{
	struct spi_controller *controller = msg->spi->controller;
	struct emu_bus *bus = spi_controller_get_devdata(controller);

	return controller->cs_gpiods ? emu_spi_kinds : bus->spi_kind;
}

static bool emu_spi_changes_cs(struct spi_message *msg, struct spi_transfer *xfer)
{
	return xfer->cs_change && !emu_spi_cs(msg)->ignores_cs_change;
}

/* How long the SPI core keeps CS inactive between @xfer and the next; 0 if it does not. */
static int emu_spi_cs_high_ns(struct spi_message *msg, struct spi_transfer *xfer)
{
	struct spi_delay *delay = &xfer->cs_change_delay;

	if (!emu_spi_changes_cs(msg, xfer) || list_is_last(&xfer->transfer_list, &msg->transfers))
		return 0;
	if (!delay->value && delay->unit == SPI_DELAY_UNIT_USECS)
		return 10 * NSEC_PER_USEC;
	return spi_delay_to_ns(delay, xfer) + spi_delay_to_ns(&msg->spi->cs_inactive, xfer);
}

static void emu_spi_check(struct issi_emu_chip *chip, struct spi_message *msg,
			  struct spi_transfer *xfer)
{
	const struct emu_model *model = chip->model;
	struct emu_env *env = &chip->env;

	if (msg->spi->mode & EMU_SPI_MODES)
		emu_violation(env, ISSI_EMU_SPI_FORMAT, "SPI mode 0x%x, not 0", msg->spi->mode);
	if (xfer->effective_speed_hz > model->max_bus_hz)
		emu_violation(env, ISSI_EMU_CLOCK, "SCK at %u Hz, above %u Hz",
			      xfer->effective_speed_hz, model->max_bus_hz);
	if (xfer->rx_buf && model->write_only)
		emu_violation(env, ISSI_EMU_WRITE_ONLY, "read of a write-only chip");
	if (emu_spi_changes_cs(msg, xfer) && !list_is_last(&xfer->transfer_list, &msg->transfers) &&
	    emu_spi_cs_high_ns(msg, xfer) < model->min_cs_high_ns)
		emu_violation(env, ISSI_EMU_SPI_FORMAT, "CS high for less than %u ns",
			      model->min_cs_high_ns);
}

/* Returns what the chip puts on MISO meanwhile, which floats high unless it answers. */
static u8 emu_spi_shift(struct issi_emu_chip *chip, u8 byte)
{
	unsigned int position = chip->spi_bytes++;

	if (!chip->model->command)
		chip->spi_word = chip->spi_word << 8 | byte;
	else if (position == 0)
		chip->spi_command = chip->model->command(&chip->env, byte);
	else if (position == 1)
		chip->pointer = byte;
	else if (chip->spi_command == EMU_SPI_WRITE)
		emu_chip_write(chip, chip->pointer++, byte);
	else if (chip->spi_command == EMU_SPI_READ)
		return emu_chip_read(chip, chip->pointer++);
	return 0xff;
}

static void emu_spi_deselect(struct issi_emu_chip *chip, bool cut_short)
{
	unsigned int bytes = chip->spi_bytes;

	chip->spi_bytes = 0;
	if (chip->model->command)
		return;

	if (bytes == 2)
		emu_chip_write(chip, chip->spi_word >> 8, chip->spi_word);
	else if (bytes && !cut_short)
		emu_violation(&chip->env, ISSI_EMU_SPI_FORMAT, "%u bits in one pulse of CS, not 16",
			      8 * bytes);
}

static void emu_spi_exchange(struct issi_emu_chip *chip, struct spi_transfer *xfer,
			     unsigned int length, bool cs_per_word)
{
	/* A 16-bit word goes out high byte first, whatever the processor's order. */
	unsigned int swap = xfer->bits_per_word == 16 && !IS_ENABLED(CONFIG_CPU_BIG_ENDIAN);
	const u8 *out = xfer->tx_buf;
	u8 *in = xfer->rx_buf;

	for (unsigned int i = 0; i < length; i++) {
		u8 answer = emu_spi_shift(chip, out ? out[i ^ swap] : 0);

		if (in)
			in[i ^ swap] = answer;
		if (cs_per_word && (i + 1) * BITS_PER_BYTE % xfer->bits_per_word == 0)
			emu_spi_deselect(chip, false);
	}
}

void emu_spi_receive(struct issi_emu_chip *chip, const u8 *bytes, unsigned int length)
{
	for (unsigned int i = 0; i < length; i++)
		emu_spi_shift(chip, bytes[i]);
	emu_spi_deselect(chip, false);
}

static void emu_spi_land(struct issi_emu_chip *chip, struct spi_message *msg,
			 struct spi_transfer *xfer, unsigned int length, bool deselect)
{
	struct emu_bus *bus = spi_controller_get_devdata(msg->spi->controller);
	bool answered = false;

	if (chip && chip->model != &emu_sink) {
		unsigned long flags = emu_enter(chip);

		answered = chip->powered;
		if (answered) {
			emu_spi_check(chip, msg, xfer);
			emu_spi_exchange(chip, xfer, length, emu_spi_cs(msg)->cs_per_word);
			if (deselect)
				emu_spi_deselect(chip, length < xfer->len);
		}
		emu_leave(chip, flags);
	}
	if (xfer->rx_buf && !answered)
		memset(xfer->rx_buf, bus->miso_pull_up ? 0xff : 0, xfer->len);
}

static void emu_spi_wait_until(struct emu_bus *bus, ktime_t end)
{
	s64 left = READ_ONCE(bus->instant) ? 0 : end - ktime_get();

	if (left > EMU_SPI_POLL_LIMIT_NS)
		emu_bus_sleep_until(bus, end);
	else if (left > 0)
		ndelay((u32)left);
}

/*
 * Clocks out the message's first @landing bytes. Each wait ends at a time reckoned
 * from the message's start, so the emulator's own work does not slow the bus.
 */
static void emu_spi_clock_out(struct emu_bus *bus, struct issi_emu_chip *chip,
			      struct spi_message *msg, unsigned int landing)
{
	struct issi_emu_traffic traffic = { };
	struct spi_transfer *xfer;
	ktime_t end = ktime_get();

	list_for_each_entry(xfer, &msg->transfers, transfer_list) {
		bool last = list_is_last(&xfer->transfer_list, &msg->transfers);
		unsigned int length = min(xfer->len, landing - msg->actual_length);
		/* On the last transfer cs_change means the opposite: stay selected. */
		bool deselect = length < xfer->len || emu_spi_changes_cs(msg, xfer) != last ||
				bus->cs_per_transfer;
		ktime_t duration;

		xfer->effective_speed_hz = min(xfer->speed_hz, READ_ONCE(bus->clock_hz));
		duration = emu_bus_time(bus, length, xfer->effective_speed_hz);
		end += duration + spi_delay_to_ns(&xfer->delay, xfer);

		/* Writes land as they end and reads as they begin: the strict way for waits. */
		if (xfer->rx_buf)
			emu_spi_land(chip, msg, xfer, length, deselect);
		emu_spi_wait_until(bus, end);
		if (!xfer->rx_buf)
			emu_spi_land(chip, msg, xfer, length, deselect);

		traffic.transactions += deselect;
		traffic.bus_ns += duration;
		msg->actual_length += length;
		if (length < xfer->len)
			break;
		end += emu_spi_cs_high_ns(msg, xfer);
	}

	traffic.bytes = msg->actual_length;
	emu_bus_count(bus, chip, &traffic);
}

static int emu_spi_run(struct emu_bus *bus, struct issi_emu_chip *chip, struct spi_message *msg)
{
	struct emu_fate fate = { .landing = msg->frame_length };

	if (chip) {
		unsigned long flags = emu_enter(chip);

		fate = emu_fate(chip, msg->frame_length);
		emu_leave(chip, flags);
	}

	if (fate.kind == ISSI_EMU_FAULT_NAK)
		return -EIO;
	if (fate.kind == ISSI_EMU_FAULT_TIMEOUT) {
		emu_bus_time_out(bus);
		return -ETIMEDOUT;
	}

	emu_spi_clock_out(bus, chip, msg, fate.landing);
	return fate.kind == ISSI_EMU_FAULT_NONE ? 0 : -EIO;
}

static int emu_spi_transfer(struct spi_controller *controller, struct spi_message *msg)
{
	struct issi_emu_chip *chip = issi_emu_find(dev_name(&msg->spi->dev));
	struct emu_bus *bus = spi_controller_get_devdata(controller);

	emu_bus_begin(bus);
	msg->status = emu_spi_run(bus, chip, msg);
	emu_bus_end(bus, chip, msg->status);
	issi_emu_put(chip);

	/* The status reports a failure; returning it too would only add a log line. */
	spi_finalize_current_message(controller);
	return 0;
}

static int emu_spi_setup(struct spi_device *spi)
{
	struct emu_bus *bus = spi_controller_get_devdata(spi->controller);

	return spi->max_speed_hz < bus->spi_kind->min_hz ? -EINVAL : 0;
}

static int emu_spi_configure(struct spi_controller *controller, struct device *dev)
{
	struct emu_bus *bus = spi_controller_get_devdata(controller);
	const char *kind = "spi";

	of_property_read_string(dev->of_node, "issi,controller", &kind);
	for (int i = 0; i < ARRAY_SIZE(emu_spi_kinds); i++)
		if (!strcmp(kind, emu_spi_kinds[i].name))
			bus->spi_kind = &emu_spi_kinds[i];
	if (!bus->spi_kind)
		return dev_err_probe(dev, -EINVAL, "no controller kind \"%s\"\n", kind);

	controller->set_cs_timing = bus->spi_kind->set_cs_timing;
	controller->bits_per_word_mask = SPI_BPW_MASK(8);
	if (!of_property_read_bool(dev->of_node, "issi,8-bit-words"))
		controller->bits_per_word_mask |= SPI_BPW_MASK(16);
	bus->cs_per_transfer = of_property_read_bool(dev->of_node, "issi,cs-per-transfer");
	bus->miso_pull_up = of_property_read_bool(dev->of_node, "issi,miso-pull-up");
	return 0;
}

static int emu_spi_probe(struct platform_device *pdev)
{
	struct spi_controller *controller;
	struct device *dev = &pdev->dev;
	struct emu_bus *bus;
	int ret;

	controller = __devm_spi_alloc_controller(dev, sizeof(*bus), false);
	if (!controller)
		return -ENOMEM;

	controller->num_chipselect = EMU_SPI_CHIP_SELECTS;
	controller->mode_bits = EMU_SPI_MODES;
	controller->max_speed_hz = EMU_SPI_MAX_HZ;
	controller->transfer_one_message = emu_spi_transfer;
	controller->setup = emu_spi_setup;
	controller->use_gpio_descriptors = true;

	bus = spi_controller_get_devdata(controller);
	bus->spi = true;
	bus->clock_hz = EMU_SPI_MAX_HZ;
	ret = emu_spi_configure(controller, dev) ?: emu_bus_register(bus, dev, &controller->dev);
	if (ret)
		return ret;

	return devm_spi_register_controller(dev, controller) ?: emu_bus_start(bus);
}

static const struct of_device_id emu_spi_ids[] = {
	{ .compatible = "issi,emulated-spi" },
	{ }
};
MODULE_DEVICE_TABLE(of, emu_spi_ids);

struct platform_driver emu_spi_driver = {
	.driver = { .name = "issi-emulated-spi", .of_match_table = emu_spi_ids },
	.probe = emu_spi_probe,
	.shutdown = emu_bus_shutdown,
};

// SPDX-License-Identifier: GPL-2.0-only
/* The virtual SPI controller. A chip takes one 16-bit word a chip-select pulse. */

#include <linux/module.h>
#include <linux/of.h>
#include <linux/spi/spi.h>

#include "board.h"

#define EMU_SPI_MAX_HZ		50000000
#define EMU_SPI_CHIP_SELECTS	16
#define EMU_SPI_MODES		(SPI_CPOL | SPI_CPHA | SPI_CS_HIGH | SPI_LSB_FIRST)
#define EMU_SPI_MIN_CS_HIGH_NS	300

static bool emu_spi_listens(struct issi_emu_chip *chip)
{
	return chip->powered && chip->model != &emu_sink;
}

/* How long the SPI core keeps CS inactive after a transfer with cs_change. */
static int emu_spi_cs_high_ns(struct spi_device *spi, struct spi_transfer *xfer)
{
	struct spi_delay *delay = &xfer->cs_change_delay;

	if (!delay->value && delay->unit == SPI_DELAY_UNIT_USECS)
		return 10 * NSEC_PER_USEC;
	return spi_delay_to_ns(delay, xfer) + spi_delay_to_ns(&spi->cs_inactive, xfer);
}

static void emu_spi_check(struct issi_emu_chip *chip, struct spi_message *msg,
			  struct spi_transfer *xfer)
{
	struct emu_env *env = &chip->env;

	if (msg->spi->mode & EMU_SPI_MODES)
		emu_violation(env, ISSI_EMU_SPI_FORMAT, "SPI mode 0x%x, not 0", msg->spi->mode);
	if (xfer->effective_speed_hz > chip->model->max_bus_hz)
		emu_violation(env, ISSI_EMU_CLOCK, "SCK at %u Hz, above %u Hz",
			      xfer->effective_speed_hz, chip->model->max_bus_hz);
	if (xfer->rx_buf)
		emu_violation(env, ISSI_EMU_WRITE_ONLY, "read of a write-only chip");
	if (xfer->cs_change && !list_is_last(&xfer->transfer_list, &msg->transfers) &&
	    emu_spi_cs_high_ns(msg->spi, xfer) < EMU_SPI_MIN_CS_HIGH_NS)
		emu_violation(env, ISSI_EMU_SPI_FORMAT, "CS high for less than %u ns",
			      EMU_SPI_MIN_CS_HIGH_NS);
}

static void emu_spi_shift_in(struct issi_emu_chip *chip, struct spi_transfer *xfer,
			     unsigned int length)
{
	unsigned int bits = xfer->bits_per_word;
	const u16 *words = xfer->tx_buf;
	const u8 *bytes = xfer->tx_buf;

	for (unsigned int i = 0; i < length * 8 / bits; i++) {
		chip->spi_word <<= bits;
		if (xfer->tx_buf)
			chip->spi_word |= bits == 8 ? bytes[i] : words[i];
		chip->spi_bits += bits;
	}
}

static void emu_spi_deselect(struct issi_emu_chip *chip, bool cut_short)
{
	if (chip->spi_bits == 16)
		emu_chip_write(chip, chip->spi_word >> 8, chip->spi_word);
	else if (chip->spi_bits && !cut_short)
		emu_violation(&chip->env, ISSI_EMU_SPI_FORMAT, "%u bits in one pulse of CS, not 16",
			      chip->spi_bits);
	chip->spi_bits = 0;
}

static void emu_spi_land(struct issi_emu_chip *chip, struct spi_message *msg,
			 struct spi_transfer *xfer, unsigned int length, bool deselect)
{
	unsigned long flags = emu_enter(chip);

	if (emu_spi_listens(chip)) {
		emu_spi_check(chip, msg, xfer);
		emu_spi_shift_in(chip, xfer, length);
		if (deselect)
			emu_spi_deselect(chip, length < xfer->len);
	}
	emu_leave(chip, flags);
}

static int emu_spi_run(struct emu_bus *bus, struct issi_emu_chip *chip, struct spi_message *msg)
{
	struct emu_fate fate = { .landing = msg->frame_length };
	struct spi_transfer *xfer;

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

	list_for_each_entry(xfer, &msg->transfers, transfer_list) {
		bool last = list_is_last(&xfer->transfer_list, &msg->transfers);
		unsigned int length = min(xfer->len, fate.landing);
		/* On the last transfer cs_change means the opposite: stay selected. */
		bool deselect = length < xfer->len || xfer->cs_change != last;

		xfer->effective_speed_hz = min(xfer->speed_hz, READ_ONCE(bus->clock_hz));
		emu_bus_clock_out(bus, chip, deselect, length, xfer->effective_speed_hz);
		if (xfer->rx_buf)
			memset(xfer->rx_buf, 0, xfer->len);
		if (chip)
			emu_spi_land(chip, msg, xfer, length, deselect);

		msg->actual_length += length;
		if (length < xfer->len)
			break;
		fate.landing -= length;
	}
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
	controller->bits_per_word_mask = SPI_BPW_MASK(8);
	if (!of_property_read_bool(dev->of_node, "issi,8-bit-words"))
		controller->bits_per_word_mask |= SPI_BPW_MASK(16);

	bus = spi_controller_get_devdata(controller);
	bus->spi = true;
	bus->clock_hz = EMU_SPI_MAX_HZ;
	ret = emu_bus_register(bus, dev, &controller->dev);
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

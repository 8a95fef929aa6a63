// SPDX-License-Identifier: GPL-2.0-only
/* A regmap for a chip on SPI */

#include <linux/minmax.h>
#include <linux/regmap.h>
#include <linux/spi/spi.h>

#include "paging.h"
#include "regmap.h"

/* The command and the first register */
#define ISSI_SPI_HEADER_SIZE	2

/* For a chip without commands; regmap cuts a longer run of registers into several messages. */
#define ISSI_SPI_MAX_WORDS	6

struct issi_spi {
	struct spi_device *spi;
	struct spi_transfer transfers[ISSI_SPI_MAX_WORDS];
	u8 message[ISSI_SPI_HEADER_SIZE + ISSI_PAGE_SIZE] ____cacheline_aligned;
};

/* regmap-spi would send header and data apart, and some controllers release CS between them. */
static int issi_spi_write_run(void *context, const void *header, size_t header_size,
			      const void *values, size_t count)
{
	struct issi_spi *bus = context;

	memcpy(bus->message, header, header_size);
	memcpy(bus->message + header_size, values, count);

	return spi_write(bus->spi, bus->message, header_size + count);
}

/* One message for all the words, since a message takes longer to set up than a word to send */
static int issi_spi_write_words(void *context, const void *reg, size_t reg_size,
				const void *values, size_t count)
{
	struct issi_spi *bus = context;
	unsigned int i;

	for (i = 0; i < count; i++) {
		u8 *word = &bus->message[2 * i];

		word[0] = *(const u8 *)reg + i;
		word[1] = ((const u8 *)values)[i];
		bus->transfers[i].tx_buf = word;
		bus->transfers[i].len = 2;
		bus->transfers[i].cs_change = i + 1 < count;
		bus->transfers[i].cs_change_delay = bus->spi->cs_inactive;
	}

	return spi_sync_transfer(bus->spi, bus->transfers, count);
}

/* regmap comes here with a single register, which either kind of chip takes as it is. */
static int issi_spi_write(void *context, const void *data, size_t size)
{
	return issi_spi_write_run(context, data, size - 1, data + size - 1, 1);
}

static int issi_spi_read(void *context, const void *header, size_t header_size, void *values,
			 size_t count)
{
	struct issi_spi *bus = context;

	return spi_write_then_read(bus->spi, header, header_size, values, count);
}

static void issi_spi_delay_at_least(struct spi_delay *delay, u16 ns)
{
	if (spi_delay_to_ns(delay, NULL) < ns)
		*delay = (struct spi_delay){ .value = ns, .unit = SPI_DELAY_UNIT_NSECS };
}

struct regmap *issi_spi_regmap(struct spi_device *spi, const struct issi_spi_format *format)
{
	size_t max_run = min_t(size_t, spi_max_transfer_size(spi) - ISSI_SPI_HEADER_SIZE,
			       ISSI_PAGE_SIZE);
	const struct regmap_bus *ops, template = {
		.write = issi_spi_write,
		.gather_write = format->write_command ? issi_spi_write_run : issi_spi_write_words,
		.read = issi_spi_read,
		.max_raw_write = format->write_command ? max_run : ISSI_SPI_MAX_WORDS,
		.max_raw_read = max_run,
	};
	const struct regmap_config config = {
		.reg_bits = format->write_command ? 16 : 8,
		.val_bits = 8,
		.write_flag_mask = format->write_command,
		.read_flag_mask = format->read_command,
		/* The chip's lock covers the bus, and debugfs must not try to read it. */
		.disable_locking = true,
		.can_sleep = true,
	};
	struct issi_spi *bus;
	int ret;

	/* Many controllers lack 16-bit words, and two bytes look the same to the chip. */
	spi->bits_per_word = 8;
	spi->max_speed_hz = min_not_zero(spi->max_speed_hz, format->max_speed_hz);
	issi_spi_delay_at_least(&spi->cs_setup, format->cs_setup_ns);
	issi_spi_delay_at_least(&spi->cs_inactive, format->cs_high_ns);

	ret = spi_setup(spi);
	if (ret)
		return ERR_PTR(ret);

	ops = devm_kmemdup(&spi->dev, &template, sizeof(template), GFP_KERNEL);
	bus = devm_kzalloc(&spi->dev, sizeof(*bus), GFP_KERNEL);
	if (!ops || !bus)
		return ERR_PTR(-ENOMEM);

	bus->spi = spi;

	return devm_regmap_init(&spi->dev, ops, bus, &config);
}

// SPDX-License-Identifier: GPL-2.0-only
/* The virtual I2C adapter. */

#include <linux/i2c.h>
#include <linux/mm.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/sched/task_stack.h>

#include "board.h"

#define EMU_SMBUS_BYTES	(I2C_FUNC_SMBUS_QUICK | I2C_FUNC_SMBUS_BYTE | I2C_FUNC_SMBUS_BYTE_DATA)
#define EMU_FULL_I2C	(I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL)

struct emu_adapter_kind {
	const char *name;
	u32 functionality;
	struct i2c_adapter_quirks quirks;
	bool read_must_be_last;
	bool reports_eremoteio;
	u16 dma_from_length;	/* it maps such a message without asking I2C_M_DMA_SAFE */
};

static const struct emu_adapter_kind emu_adapter_kinds[] = {
	{ "i2c", EMU_FULL_I2C },
	{ "smbus-block", EMU_SMBUS_BYTES | I2C_FUNC_SMBUS_I2C_BLOCK },
	{ "smbus-byte", EMU_SMBUS_BYTES },
	{ "pi4", EMU_FULL_I2C, .read_must_be_last = true, .reports_eremoteio = true },
	{ "pi5", EMU_FULL_I2C, { .flags = I2C_AQ_NO_ZERO_LEN }, .reports_eremoteio = true },
	{ "stm32f7", EMU_FULL_I2C, .dma_from_length = 22 },
	{ "mt6577", EMU_FULL_I2C, {
		.flags = I2C_AQ_COMB_WRITE_THEN_READ,
		.max_num_msgs = 1,
		.max_write_len = 255,
		.max_read_len = 255,
		.max_comb_1st_msg_len = 255,
		.max_comb_2nd_msg_len = 31,
	} },
};

struct emu_i2c {
	struct emu_bus bus;
	struct i2c_adapter adapter;
	struct i2c_adapter_quirks quirks;
	const struct emu_adapter_kind *kind;
};

static bool emu_i2c_acks(struct issi_emu_chip *chip, bool read)
{
	const struct emu_model *model = chip->model;
	unsigned int strap = chip->env.address - model->first_address;
	bool possible = !model->addresses || (strap < 16 && model->addresses & BIT(strap));

	if (!chip->powered || !possible)
		return false;

	if (model->deaf_while_sdb_low && chip->env.power == ISSI_EMU_SDB_LOW)
		emu_violation(&chip->env, ISSI_EMU_NO_ACCESS, "addressed while SDB is low");
	else if (model->write_only && read)
		emu_violation(&chip->env, ISSI_EMU_WRITE_ONLY, "read of a write-only chip");
	else
		return true;

	return false;
}

static struct emu_fate emu_i2c_start(struct issi_emu_chip *chip, const struct i2c_msg *msgs,
				     int count, u32 hz)
{
	struct emu_fate fate = { ISSI_EMU_FAULT_NAK };
	unsigned int length = 0;
	unsigned long flags;

	if (!chip)
		return fate;

	for (int i = 0; i < count; i++)
		length += msgs[i].len;

	flags = emu_enter(chip);
	chip->torn_in_transfer = 0;
	if (emu_i2c_acks(chip, msgs[0].flags & I2C_M_RD)) {
		fate = emu_fate(chip, length);
		if (hz > chip->model->max_bus_hz)
			emu_violation(&chip->env, ISSI_EMU_CLOCK, "SCL at %u Hz, above %u Hz", hz,
				      chip->model->max_bus_hz);
	}
	emu_leave(chip, flags);
	return fate;
}

void emu_i2c_receive(struct issi_emu_chip *chip, const u8 *bytes, unsigned int length)
{
	if (length)
		chip->pointer = bytes[0];
	for (unsigned int i = 1; i < length; i++)
		emu_chip_write(chip, chip->pointer++, bytes[i]);
}

/* Passes a message's first @length bytes; false if the chip does not acknowledge. */
static bool emu_i2c_land(struct issi_emu_chip *chip, struct i2c_msg *msg, unsigned int length)
{
	unsigned long flags = emu_enter(chip);
	bool read = msg->flags & I2C_M_RD;
	bool acked = emu_i2c_acks(chip, read);

	if (acked && !read)
		emu_i2c_receive(chip, msg->buf, length);
	for (unsigned int i = 0; acked && read && i < length; i++)
		msg->buf[i] = emu_chip_read(chip, chip->pointer++);
	emu_leave(chip, flags);
	return acked;
}

static void emu_i2c_map_for_dma(struct issi_emu_chip *chip, const struct i2c_msg *msg)
{
	unsigned long flags = emu_enter(chip);

	if (object_is_on_stack(msg->buf) || !virt_addr_valid(msg->buf))
		emu_violation(&chip->env, ISSI_EMU_DMA, "a buffer of %u bytes is not fit for DMA",
			      msg->len);
	emu_leave(chip, flags);
}

static int emu_i2c_run(struct emu_i2c *i2c, struct issi_emu_chip *chip, struct i2c_msg *msgs,
		       int count)
{
	int address_nak = i2c->kind->reports_eremoteio ? -EREMOTEIO : -ENXIO;
	int data_nak = i2c->kind->reports_eremoteio ? -EREMOTEIO : -EIO;
	struct emu_bus *bus = &i2c->bus;
	u32 hz = READ_ONCE(bus->clock_hz);
	struct emu_fate fate = emu_i2c_start(chip, msgs, count, hz);

	if (fate.kind == ISSI_EMU_FAULT_NAK || fate.kind == ISSI_EMU_FAULT_TIMEOUT) {
		emu_bus_clock_out(bus, chip, 1, 1, hz);
		if (fate.kind == ISSI_EMU_FAULT_NAK)
			return address_nak;
		emu_bus_time_out(bus);
		return -ETIMEDOUT;
	}

	for (int i = 0; i < count; i++) {
		unsigned int length = min_t(unsigned int, msgs[i].len, fate.landing);
		unsigned int incoming = msgs[i].flags & I2C_M_RD ? length : 0;

		if (i2c->kind->dma_from_length && msgs[i].len >= i2c->kind->dma_from_length)
			emu_i2c_map_for_dma(chip, &msgs[i]);

		/* Writes land as they end and reads as they begin: the strict way for waits. */
		emu_bus_clock_out(bus, chip, i == 0, 1 + length - incoming, hz);
		if (!emu_i2c_land(chip, &msgs[i], length))
			return address_nak;
		emu_bus_clock_out(bus, chip, 0, incoming, hz);

		if (length < msgs[i].len)
			break;
		fate.landing -= length;
	}
	return fate.kind == ISSI_EMU_FAULT_NONE ? 0 : data_nak;
}

static int emu_i2c_transfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	struct emu_i2c *i2c = i2c_get_adapdata(adapter);
	struct issi_emu_chip *chip;
	int ret;

	for (int i = 0; i < count; i++) {
		if (msgs[i].addr != msgs[0].addr || msgs[i].flags & ~(I2C_M_RD | I2C_M_DMA_SAFE))
			return -EOPNOTSUPP;
		if (i2c->kind->read_must_be_last && msgs[i].flags & I2C_M_RD && i < count - 1)
			return -EOPNOTSUPP;
	}

	chip = emu_chip_at(&i2c->bus, msgs[0].addr);
	emu_bus_begin(&i2c->bus);
	ret = emu_i2c_run(i2c, chip, msgs, count);
	emu_bus_end(&i2c->bus, chip, ret);
	issi_emu_put(chip);
	return ret ?: count;
}

static int emu_smbus_transfer(struct i2c_adapter *adapter, u16 address, unsigned short flags,
			      char direction, u8 command, int size, union i2c_smbus_data *data)
{
	struct emu_i2c *i2c = i2c_get_adapdata(adapter);
	u8 out[1 + I2C_SMBUS_BLOCK_MAX] = { command };
	bool read = direction == I2C_SMBUS_READ;
	struct i2c_msg msgs[] = {
		{ .addr = address, .buf = out, .len = size != I2C_SMBUS_QUICK },
		{ .addr = address, .flags = I2C_M_RD },
	};
	struct i2c_msg *payload = &msgs[1];
	bool bare = size == I2C_SMBUS_QUICK || size == I2C_SMBUS_BYTE;
	int ret;

	if (size == I2C_SMBUS_BYTE_DATA || (size == I2C_SMBUS_BYTE && read)) {
		payload->buf = &data->byte;
		payload->len = 1;
	} else if (size == I2C_SMBUS_I2C_BLOCK_DATA &&
		   i2c->kind->functionality & I2C_FUNC_SMBUS_I2C_BLOCK) {
		if (data->block[0] > I2C_SMBUS_BLOCK_MAX)
			return -EINVAL;
		payload->buf = &data->block[1];
		payload->len = data->block[0];
	} else if (!bare) {
		return -EOPNOTSUPP;
	}

	if (!read && payload->len) {
		memcpy(&out[1], payload->buf, payload->len);
		msgs[0].len += payload->len;
	}

	if (read && bare)
		ret = emu_i2c_transfer(adapter, payload, 1);
	else
		ret = emu_i2c_transfer(adapter, msgs, read ? 2 : 1);
	return min(ret, 0);
}

static u32 emu_i2c_functionality(struct i2c_adapter *adapter)
{
	struct emu_i2c *i2c = i2c_get_adapdata(adapter);

	return i2c->kind->functionality;
}

static const struct i2c_algorithm emu_i2c_algorithm = {
	.master_xfer = emu_i2c_transfer,
	.functionality = emu_i2c_functionality,
};

static const struct i2c_algorithm emu_smbus_algorithm = {
	.smbus_xfer = emu_smbus_transfer,
	.functionality = emu_i2c_functionality,
};

static int emu_i2c_configure(struct emu_i2c *i2c, struct device *dev)
{
	const char *kind = "i2c";
	u32 length;

	of_property_read_string(dev->of_node, "issi,adapter", &kind);
	for (int i = 0; i < ARRAY_SIZE(emu_adapter_kinds); i++)
		if (!strcmp(kind, emu_adapter_kinds[i].name))
			i2c->kind = &emu_adapter_kinds[i];
	if (!i2c->kind)
		return dev_err_probe(dev, -EINVAL, "no adapter kind \"%s\"\n", kind);

	i2c->bus.clock_hz = I2C_MAX_STANDARD_MODE_FREQ;
	of_property_read_u32(dev->of_node, "clock-frequency", &i2c->bus.clock_hz);
	if (!i2c->bus.clock_hz)
		return dev_err_probe(dev, -EINVAL, "clock-frequency is 0; use issi,instant\n");

	of_property_read_u32(dev->of_node, "issi,address-xor", &i2c->bus.address_xor);
	i2c->quirks = i2c->kind->quirks;
	if (!of_property_read_u32(dev->of_node, "issi,max-write-length", &length))
		i2c->quirks.max_write_len = length;
	if (!of_property_read_u32(dev->of_node, "issi,max-read-length", &length))
		i2c->quirks.max_read_len = length;
	if (memchr_inv(&i2c->quirks, 0, sizeof(i2c->quirks)))
		i2c->adapter.quirks = &i2c->quirks;
	return 0;
}

static int emu_i2c_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct i2c_adapter *adapter;
	struct emu_i2c *i2c;
	int ret;

	i2c = devm_kzalloc(dev, sizeof(*i2c), GFP_KERNEL);
	if (!i2c)
		return -ENOMEM;

	ret = emu_i2c_configure(i2c, dev);
	if (ret)
		return ret;

	adapter = &i2c->adapter;
	adapter->owner = THIS_MODULE;
	adapter->dev.parent = dev;
	adapter->algo = i2c->kind->functionality & I2C_FUNC_I2C ? &emu_i2c_algorithm :
								  &emu_smbus_algorithm;
	strscpy(adapter->name, "issi-emulator", sizeof(adapter->name));
	i2c_set_adapdata(adapter, i2c);

	ret = emu_bus_register(&i2c->bus, dev, &adapter->dev);
	if (ret)
		return ret;

	return devm_i2c_add_adapter(dev, adapter) ?: emu_bus_start(&i2c->bus);
}

static const struct of_device_id emu_i2c_ids[] = {
	{ .compatible = "issi,emulated-i2c" },
	{ }
};
MODULE_DEVICE_TABLE(of, emu_i2c_ids);

struct platform_driver emu_i2c_driver = {
	.driver = { .name = "issi-emulated-i2c", .of_match_table = emu_i2c_ids },
	.probe = emu_i2c_probe,
	.shutdown = emu_bus_shutdown,
};

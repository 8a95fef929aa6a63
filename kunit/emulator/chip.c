// SPDX-License-Identifier: GPL-2.0-only
/* Makes a chip from its device-tree node, and keeps the list of chips. */

#include <linux/debugfs.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/of.h>
#include <linux/of_irq.h>
#include <linux/slab.h>

#include "board.h"
#include "compat.h"

DEFINE_SPINLOCK(emu_lock);
LIST_HEAD(emu_chips);

static DEFINE_MUTEX(emu_hook_lock);
static void (*emu_hook)(struct issi_emu_chip *chip, void *data);
static void *emu_hook_data;

static const struct emu_model *const emu_families[] = {
	emu_3189_family, emu_3209_family, emu_3730_family,
	emu_3732_family, emu_breathing_family, emu_scaling_family,
};

static const struct emu_model *emu_model_named(const char *name)
{
	for (int i = 0; i < ARRAY_SIZE(emu_families); i++)
		for (const struct emu_model *model = emu_families[i]; model->name; model++)
			if (!strcmp(name, model->name) ||
			    (model->other_name && !strcmp(name, model->other_name)))
				return model;
	return NULL;
}

static const struct emu_model *emu_model_for(struct emu_bus *bus, struct device_node *node)
{
	const char *compatible;
	struct property *list;

	if (of_property_read_bool(bus->dev->of_node, "issi,sinks"))
		return &emu_sink;

	of_property_for_each_string(node, "compatible", list, compatible) {
		size_t prefix = str_has_prefix(compatible, "issi,");
		const struct emu_model *model = emu_model_named(compatible + prefix);

		if (prefix && model && model->spi == bus->spi)
			return model;
	}
	return &emu_sink;
}

/* Wires @pin if @target leads to a part of the emulator. Drops the target's node. */
static int emu_wire(struct emu_pin *pin, struct of_phandle_args *target, const char *compatible)
{
	unsigned int line = target->args_count ? target->args[0] : 0;
	int ret = 0;

	if (of_device_is_compatible(target->np, compatible) && line < EMU_PORT_LINES) {
		pin->line = line;
		pin->port = emu_port_get(target->np);
		if (!pin->port)
			ret = -ENOMEM;
	}
	of_node_put(target->np);
	return ret;
}

static int emu_wire_pins(struct issi_emu_chip *chip, struct device_node *node)
{
	struct of_phandle_args target;
	int ret = 0;

	if (!of_parse_phandle_with_args(node, "powerdown-gpios", "#gpio-cells", 0, &target))
		ret = emu_wire(&chip->sdb, &target, EMU_GPIO_COMPATIBLE);
	if (!ret && !of_parse_phandle_with_fixed_args(node, "vcc-supply", 0, 0, &target))
		ret = emu_wire(&chip->vcc, &target, EMU_SUPPLY_COMPATIBLE);
	if (!ret && chip->model->intb && !of_irq_parse_one(node, 0, &target))
		ret = emu_wire(&chip->intb, &target, EMU_GPIO_COMPATIBLE);

	chip->env.intb_wired = chip->intb.port;
	if (chip->model->sync_role)
		emu_sync_wire(chip);
	return ret;
}

static void emu_unwire_pins(struct issi_emu_chip *chip)
{
	struct emu_port *ports[] = { chip->sdb.port, chip->vcc.port, chip->intb.port };
	unsigned long flags;

	spin_lock_irqsave(&emu_lock, flags);
	if (chip->intb_low)
		emu_pin_pull_low(chip->intb, false);
	chip->sdb.port = NULL;
	chip->vcc.port = NULL;
	chip->intb.port = NULL;
	spin_unlock_irqrestore(&emu_lock, flags);

	hrtimer_cancel(&chip->dip.timer);
	hrtimer_cancel(&chip->intb_timer);
	for (int i = 0; i < ARRAY_SIZE(ports); i++)
		emu_port_put(ports[i]);
}

static void emu_preload_sink(struct issi_emu_chip *chip, struct device_node *node)
{
	int length = 0;
	const u8 *pairs = of_get_property(node, "issi,read-values", &length);

	for (int i = 0; i + 1 < length; i += 2)
		emu_sink_preload(&chip->env, pairs[i], pairs[i + 1]);
}

static struct issi_emu_chip *emu_chip_alloc(struct emu_bus *bus, struct device_node *node,
					    u16 address)
{
	const struct emu_model *model = emu_model_for(bus, node);
	struct issi_emu_chip *chip;

	chip = kzalloc(sizeof(*chip) + model->state_size, GFP_KERNEL);
	if (!chip)
		return NULL;

	kref_init(&chip->ref);
	emu_timer_setup(&chip->intb_timer, emu_intb_timer);
	emu_timer_setup(&chip->dip.timer, emu_dip_timer);
	chip->model = model;
	chip->node = node;
	chip->bus = bus;
	if (bus->spi)
		snprintf(chip->name, sizeof(chip->name), "%s.%u", dev_name(bus->controller),
			 address);
	else
		snprintf(chip->name, sizeof(chip->name), "%d-%04x",
			 to_i2c_adapter(bus->controller)->nr, address);

	chip->env.state = chip + 1;
	chip->env.variant = model->variant;
	chip->env.address = address ^ bus->address_xor;
	chip->env.celsius = 25;
	chip->env.engine_peak_percent = 100;
	of_property_read_u32(node, "issi,rext-ohms", &chip->env.rext_ohms);
	if (!chip->env.rext_ohms)
		chip->env.rext_ohms = model->default_rext_ohms;
	return chip;
}

/* Does nothing for a node that has no address, or one that is taken. */
int emu_chip_create(struct emu_bus *bus, struct device_node *node)
{
	struct issi_emu_chip *chip;
	u32 address, seed = 1;
	unsigned long flags;
	int ret;

	if (of_property_read_u32(node, "reg", &address) || address > U16_MAX)
		return 0;

	chip = emu_chip_at(bus, address);
	if (chip) {
		issi_emu_put(chip);
		return 0;
	}

	chip = emu_chip_alloc(bus, node, address);
	if (!chip)
		return -ENOMEM;

	ret = emu_wire_pins(chip, node);
	if (ret) {
		emu_unwire_pins(chip);
		issi_emu_put(chip);
		return ret;
	}

	of_property_read_u32(bus->dev->of_node, "issi,seed", &seed);
	prandom_seed_state(&chip->env.random, (u64)seed << 16 | address);

	spin_lock_irqsave(&emu_lock, flags);
	list_add_tail(&chip->entry, &emu_chips);
	emu_pins_changed(chip);
	if (chip->model == &emu_sink)
		emu_preload_sink(chip, node);
	spin_unlock_irqrestore(&emu_lock, flags);

	if (of_property_read_bool(bus->dev->of_node, "issi,warm-reboot"))
		issi_emu_warm_reboot(chip, seed + address);
	issi_emu_reset_history(chip);
	emu_debugfs_add(chip);

	mutex_lock(&emu_hook_lock);
	if (emu_hook)
		emu_hook(chip, emu_hook_data);
	mutex_unlock(&emu_hook_lock);
	return 0;
}

void emu_chips_remove(struct emu_bus *bus, const struct device_node *node)
{
	struct issi_emu_chip *chip, *next;
	unsigned long flags;
	LIST_HEAD(gone);

	spin_lock_irqsave(&emu_lock, flags);
	list_for_each_entry_safe(chip, next, &emu_chips, entry) {
		if (chip->bus == bus && (!node || chip->node == node)) {
			list_move(&chip->entry, &gone);
			chip->bus = NULL;
		}
	}
	spin_unlock_irqrestore(&emu_lock, flags);

	list_for_each_entry_safe(chip, next, &gone, entry) {
		debugfs_remove(chip->debugfs);
		emu_unwire_pins(chip);
		issi_emu_put(chip);
	}
}

struct emu_chip_key {
	const char *name;
	const struct device_node *node;
	const struct emu_bus *bus;
	u16 address;
};

static struct issi_emu_chip *emu_chip_get(struct emu_chip_key key)
{
	struct issi_emu_chip *chip, *found = NULL;
	unsigned long flags;

	spin_lock_irqsave(&emu_lock, flags);
	list_for_each_entry(chip, &emu_chips, entry) {
		if (chip->node == key.node || (key.name && !strcmp(chip->name, key.name)) ||
		    (chip->bus == key.bus && chip->env.address == key.address)) {
			kref_get(&chip->ref);
			found = chip;
			break;
		}
	}
	spin_unlock_irqrestore(&emu_lock, flags);
	return found;
}

struct issi_emu_chip *emu_chip_at(struct emu_bus *bus, u16 address)
{
	return emu_chip_get((struct emu_chip_key){
		.bus = bus,
		.address = address ^ bus->address_xor,
	});
}

struct issi_emu_chip *issi_emu_find(const char *name)
{
	return emu_chip_get((struct emu_chip_key){ .name = name });
}
EXPORT_SYMBOL_GPL(issi_emu_find);

struct issi_emu_chip *issi_emu_find_node(const struct device_node *node)
{
	return emu_chip_get((struct emu_chip_key){ .node = node });
}
EXPORT_SYMBOL_GPL(issi_emu_find_node);

static void emu_chip_release(struct kref *ref)
{
	kfree(container_of(ref, struct issi_emu_chip, ref));
}

void issi_emu_put(struct issi_emu_chip *chip)
{
	if (chip)
		kref_put(&chip->ref, emu_chip_release);
}
EXPORT_SYMBOL_GPL(issi_emu_put);

const char *issi_emu_name(const struct issi_emu_chip *chip)
{
	return chip->name;
}
EXPORT_SYMBOL_GPL(issi_emu_name);

unsigned int issi_emu_first_output(const struct issi_emu_chip *chip)
{
	return chip->model->first_output;
}
EXPORT_SYMBOL_GPL(issi_emu_first_output);

unsigned int issi_emu_output_count(const struct issi_emu_chip *chip)
{
	return chip->model->output_count;
}
EXPORT_SYMBOL_GPL(issi_emu_output_count);

void issi_emu_on_create(void (*hook)(struct issi_emu_chip *chip, void *data), void *data)
{
	mutex_lock(&emu_hook_lock);
	emu_hook = hook;
	emu_hook_data = data;
	mutex_unlock(&emu_hook_lock);
}
EXPORT_SYMBOL_GPL(issi_emu_on_create);

/* SPDX-License-Identifier: GPL-2.0-only */
/* What the buses, pins and supplies around the models share. */
#ifndef EMU_BOARD_H
#define EMU_BOARD_H

#include <linux/hrtimer.h>
#include <linux/kref.h>
#include <linux/list.h>
#include <linux/platform_device.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

#include "model.h"

#define EMU_PORT_LINES	64

/* One lock for the whole board: a pin joins chips on different buses. */
extern spinlock_t emu_lock;
extern struct list_head emu_chips;

/*
 * The lines of a GPIO chip, or a supply as line 0. Whichever side comes first
 * makes the port, so the order in which nodes are probed does not matter.
 */
struct emu_port {
	struct list_head entry;
	const struct device_node *node;
	unsigned int users;
	DECLARE_BITMAP(driven, EMU_PORT_LINES);
	DECLARE_BITMAP(high, EMU_PORT_LINES);
	u8 pulling_low[EMU_PORT_LINES];
	void (*input_changed)(void *owner, unsigned int line, bool high);
	void *owner;
};

/* With no port, a pin is tied high. */
struct emu_pin {
	struct emu_port *port;
	unsigned int line;
};

struct emu_bus {
	struct list_head entry;
	struct device *dev;
	struct device *controller;	/* the parent of its devices */
	bool spi;
	const struct emu_spi_kind *spi_kind;
	bool cs_per_transfer;
	bool miso_pull_up;		/* without it, MISO is low if no chip is there */
	u32 address_xor;		/* of an address translator before the chips */
	bool instant;
	bool stalled;
	bool busy;
	u32 clock_hz;
	wait_queue_head_t released;
	struct issi_emu_traffic traffic;
};

struct emu_injector {
	struct issi_emu_fault plan;
	struct rnd_state random;
	unsigned int caused;
};

/* A dip of the supply that is yet to come. */
struct emu_dip {
	unsigned int transfers_left;
	unsigned int delay_us;
	struct hrtimer timer;
	bool done;
};

/* What becomes of one transfer. */
struct emu_fate {
	enum issi_emu_fault_kind kind;
	unsigned int landing;	/* data bytes that reach the chip */
};

struct issi_emu_chip {
	struct emu_env env;
	const struct emu_model *model;
	struct kref ref;
	struct list_head entry;
	char name[24];
	const struct device_node *node;	/* only ever compared */
	struct emu_bus *bus;
	struct dentry *debugfs;

	struct emu_pin sdb, vcc, intb;
	struct hrtimer intb_timer;
	bool intb_low;
	bool absent;
	bool powered;
	bool was_powered;	/* ever, so that its supply may not have fallen to 0 */
	enum issi_emu_sync sync_role;
	ktime_t sync_role_since, running_since;
	const struct device_node *leader;	/* whose clock it follows; only ever compared */
	bool clock_loss_noted;

	u8 pointer;		/* the register address */
	unsigned int spi_bytes;	/* shifted in since CS fell */
	u16 spi_word;		/* the last two of them */
	enum emu_spi_command spi_command;

	struct issi_emu_light light[ISSI_EMU_MAX_OUTPUTS];
	struct issi_emu_history history[ISSI_EMU_MAX_OUTPUTS];
	struct issi_emu_tearing tearing;
	unsigned int torn_in_transfer;
	issi_emu_watcher watcher;
	void *watcher_data;

	struct issi_emu_violations violations;
	unsigned int violations_logged;
	bool tolerant;
	struct issi_emu_traffic traffic;
	struct emu_injector injector;
	struct emu_dip dip;
	issi_emu_hook after_transfer;
	void *after_transfer_data;
};

static inline struct issi_emu_chip *emu_chip_of(struct emu_env *env)
{
	return container_of(env, struct issi_emu_chip, env);
}

/* One past the last output's number. */
static inline unsigned int emu_output_end(const struct issi_emu_chip *chip)
{
	return chip->model->first_output + chip->model->output_count;
}

/* chip.c */
int emu_chip_create(struct emu_bus *bus, struct device_node *node);
/* Those of @bus, or only the one of @node. */
void emu_chips_remove(struct emu_bus *bus, const struct device_node *node);
struct issi_emu_chip *emu_chip_at(struct emu_bus *bus, u16 address);

/* power.c. Every look at a chip lies between emu_enter() and emu_leave(). */
unsigned long emu_enter(struct issi_emu_chip *chip) __acquires(&emu_lock);
void emu_leave(struct issi_emu_chip *chip, unsigned long flags) __releases(&emu_lock);
void emu_pins_changed(struct issi_emu_chip *chip);
void emu_update_intb(struct issi_emu_chip *chip);
void emu_chip_write(struct issi_emu_chip *chip, u8 reg, u8 value);
u8 emu_chip_read(struct issi_emu_chip *chip, u8 reg);
enum hrtimer_restart emu_intb_timer(struct hrtimer *timer);

/* light.c */
void emu_light_update(struct issi_emu_chip *chip, unsigned int output);
void emu_light_update_all(struct issi_emu_chip *chip);
void emu_lit_outputs(struct issi_emu_chip *chip, unsigned long *lit);
/* Under emu_lock: whether any output is lit, or will be by an engine. */
bool emu_gives_light(struct issi_emu_chip *chip);

/* sync.c. All but the first run under emu_lock. */
void emu_sync_wire(struct issi_emu_chip *chip);
void emu_sync_check(void);
void emu_sync_excuse(void);

/* fault.c. The first runs under emu_lock. */
struct emu_fate emu_fate(struct issi_emu_chip *chip, unsigned int length);
void emu_dip_count_transfer(struct issi_emu_chip *chip);
enum hrtimer_restart emu_dip_timer(struct hrtimer *timer);

/* i2c.c and spi.c, under emu_lock: a whole write reaches a powered chip. */
void emu_i2c_receive(struct issi_emu_chip *chip, const u8 *bytes, unsigned int length);
void emu_spi_receive(struct issi_emu_chip *chip, const u8 *bytes, unsigned int length);

/* port.c. The emu_pin_ functions run under emu_lock. */
struct emu_port *emu_port_get(const struct device_node *node);
void emu_port_put(struct emu_port *port);
struct emu_port *emu_port_devm_get(struct device *dev);
void emu_pin_drive(struct emu_pin pin, bool high);
void emu_pin_pull_low(struct emu_pin pin, bool low);
bool emu_pin_high(struct emu_pin pin);
void emu_port_drive(struct emu_port *port, unsigned int line, bool high);

/* bus.c */
int emu_bus_register(struct emu_bus *bus, struct device *dev, struct device *controller);
int emu_bus_start(struct emu_bus *bus);
void emu_bus_shutdown(struct platform_device *pdev);
int emu_bus_device_event(struct notifier_block *block, unsigned long event, void *data);
/* In these, @chip is NULL for an address with nothing at it. */
void emu_bus_begin(struct emu_bus *bus);
/* Sleeps for the bytes' time, then counts them. */
void emu_bus_clock_out(struct emu_bus *bus, struct issi_emu_chip *chip, unsigned int transactions,
		       unsigned int bytes, u32 hz);
void emu_bus_count(struct emu_bus *bus, struct issi_emu_chip *chip,
		   const struct issi_emu_traffic *traffic);
ktime_t emu_bus_time(const struct emu_bus *bus, unsigned int bytes, u32 hz);
void emu_bus_sleep_until(struct emu_bus *bus, ktime_t end);
void emu_bus_time_out(struct emu_bus *bus);
void emu_bus_end(struct emu_bus *bus, struct issi_emu_chip *chip, int error);

/* debugfs.c */
extern struct dentry *emu_debugfs_root;
void emu_debugfs_add(struct issi_emu_chip *chip);

#define EMU_GPIO_COMPATIBLE	"issi,emulated-gpio"
#define EMU_SUPPLY_COMPATIBLE	"issi,emulated-supply"

extern struct platform_driver emu_gpio_driver, emu_supply_driver, emu_i2c_driver, emu_spi_driver;

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The emulator as tests see it: bytes go in over a virtual bus, light comes
 * out here. Documentation/emulator.md describes the device-tree nodes.
 *
 * Outputs have the numbers that the device tree uses. Times are ktime_get().
 * Every function may be called from any context, except from a watcher;
 * issi_emu_put(), issi_emu_on_create() and issi_emu_dip_after() may sleep.
 */
#ifndef ISSI_EMULATOR_H
#define ISSI_EMULATOR_H

#include <linux/bitmap.h>
#include <linux/ktime.h>
#include <linux/types.h>

#define ISSI_EMU_MAX_OUTPUTS	351

struct device_node;
struct issi_emu_chip;

/*
 * Finding a chip, by its device's name ("1-0050", "spi0.0") or its node. Both
 * return a reference, or NULL. A chip stays readable after its bus has gone.
 */
struct issi_emu_chip *issi_emu_find(const char *name);
struct issi_emu_chip *issi_emu_find_node(const struct device_node *node);
void issi_emu_put(struct issi_emu_chip *chip);
const char *issi_emu_name(const struct issi_emu_chip *chip);
unsigned int issi_emu_first_output(const struct issi_emu_chip *chip);
unsigned int issi_emu_output_count(const struct issi_emu_chip *chip);

/*
 * Have @hook called, in process context, for each new chip before a driver
 * can probe it: the place to arm a fault for a first probe. NULL removes it.
 */
void issi_emu_on_create(void (*hook)(struct issi_emu_chip *chip, void *data), void *data);

/**
 * struct issi_emu_light - what an output gives; all but @duty_max is 0 when dark
 * @peak_ua: current while the output conducts
 * @average_ua: current averaged over PWM and multiplexing
 * @duty_ppm: share of the time that it conducts, multiplexing included
 * @duty: duty in the chip's own PWM steps, after blink, fade, breath and audio
 * @duty_max: 255; 1020 on the 3738 (its four bytes); 128 on the 3730; 1 on the 3189's OUT3..6
 */
struct issi_emu_light {
	u32 peak_ua;
	u32 average_ua;
	u32 duty_ppm;
	u16 duty;
	u16 duty_max;
};

struct issi_emu_light issi_emu_light(struct issi_emu_chip *chip, unsigned int output);
/* Every output at one instant. @lights has ISSI_EMU_MAX_OUTPUTS entries, by output number. */
void issi_emu_snapshot(struct issi_emu_chip *chip, struct issi_emu_light *lights);
unsigned int issi_emu_lit_count(struct issi_emu_chip *chip);
/* The average current of all outputs together, rounded once. */
u32 issi_emu_total_ua(struct issi_emu_chip *chip);

/*
 * A watcher hears of each change that a byte, a pin or an input causes. Engines
 * have no timers, so sample them with issi_emu_light(). It runs under a
 * spinlock and must not call the emulator. One a chip; NULL removes it.
 */
typedef void (*issi_emu_watcher)(void *data, unsigned int output,
				 const struct issi_emu_light *light, ktime_t now);
void issi_emu_watch(struct issi_emu_chip *chip, issi_emu_watcher watcher, void *data);

/**
 * struct issi_emu_history - an output's extremes since the last reset
 * @max_peak_ua: highest peak while it gave light or an engine drove it
 * @min_duty: least duty, in PWM steps
 * @max_duty: greatest duty, in PWM steps
 */
struct issi_emu_history {
	u32 max_peak_ua;
	u16 min_duty;
	u16 max_duty;
};

/**
 * struct issi_emu_tearing - PWM bytes changed in the frame on show (3731, 3732)
 * @max_in_transfer: the most in one transfer
 * @total: all of them since the last reset
 */
struct issi_emu_tearing {
	unsigned int max_in_transfer;
	unsigned int total;
};

/* Start history and tearing afresh from the present light. */
void issi_emu_reset_history(struct issi_emu_chip *chip);
struct issi_emu_history issi_emu_history(struct issi_emu_chip *chip, unsigned int output);
struct issi_emu_tearing issi_emu_tearing(struct issi_emu_chip *chip);

enum issi_emu_power {
	ISSI_EMU_UNPOWERED,
	ISSI_EMU_SDB_LOW,
	ISSI_EMU_DEEP_SHUTDOWN,
	ISSI_EMU_SOFTWARE_SHUTDOWN,
	ISSI_EMU_RUNNING,
};

enum issi_emu_sync { ISSI_EMU_SYNC_NONE, ISSI_EMU_SYNC_LEADER, ISSI_EMU_SYNC_FOLLOWER };
enum issi_emu_play { ISSI_EMU_PLAY_PICTURE, ISSI_EMU_PLAY_ANIMATION, ISSI_EMU_PLAY_AUDIO };
enum issi_emu_agc { ISSI_EMU_AGC_OFF, ISSI_EMU_AGC_SLOW, ISSI_EMU_AGC_FAST };

/* Decoded state. What a chip lacks is 0. */
struct issi_emu_settings {
	enum issi_emu_power power;
	/* On/off bit (of the frame on show); a scaling above 0 on chips that have one. */
	DECLARE_BITMAP(enabled, ISSI_EMU_MAX_OUTPUTS);
	/* Outputs that a blink, animation, breath or scan engine is driving. */
	DECLARE_BITMAP(animated, ISSI_EMU_MAX_OUTPUTS);
	bool intb_low;

	/* Stamps are 0 while untrue. Those of different events always differ, across chips too. */
	enum issi_emu_sync sync_role;
	ktime_t sync_role_since;
	ktime_t running_since;
	ktime_t clock_since;		/* a leader, and running */

	u32 pwm_frequency_hz;		/* 3209, 3733B, 3741, 3741A */

	u32 sw_pull_ohms;		/* the families of the 3738 and 3743A */
	u32 cs_pull_ohms;
	bool sw_pull_always_on;		/* 3733B, 3743A, 3743B */
	bool cs_pull_always_on;
	u32 scan_lines;			/* 3741, 3743A, 3743B; 0: no scan */

	bool phase_delay;		/* 3743A, 3743B */
	bool high_logic_levels;		/* also the 3741 */
	u32 spread_percent;		/* 0: off */
	u32 spread_period_us;
	u32 rolloff_celsius;
	u32 rolloff_percent;		/* of the current that remains */

	enum issi_emu_play play;	/* 3731, 3732 */
	u32 frame_on_show;
	u32 blink_period_ms;		/* 0: off */
	bool deghost;			/* 3731 */
	bool audio_intensity;		/* also the 3730 */
	enum issi_emu_agc agc;
	u32 sample_period_us;
	s32 audio_gain_db;		/* also the 3189 and 3730 */

	u32 scan_step_us;		/* 3189 */
	s32 group_gain_db[2];

	u32 matrix_columns;		/* 3730: 8 to 11 */
	u32 matrices;			/* those scanned: 1, 2, or 3 for both */
};

void issi_emu_settings(struct issi_emu_chip *chip, struct issi_emu_settings *settings);

enum issi_emu_violation {
	ISSI_EMU_RESERVED_REGISTER,
	ISSI_EMU_RESERVED_BIT,
	ISSI_EMU_READ_ONLY,		/* a write to such a register */
	ISSI_EMU_WRITE_ONLY,		/* a read of such a register or chip */
	ISSI_EMU_FORBIDDEN_VALUE,
	ISSI_EMU_NO_ACCESS,		/* not in this power state */
	ISSI_EMU_SAG,			/* SDB rises on registers that a sag has left undefined */
	ISSI_EMU_LOCKED,
	ISSI_EMU_DETECTION,		/* open/short test set up wrongly or read early */
	ISSI_EMU_SPI_FORMAT,
	ISSI_EMU_CLOCK,
	ISSI_EMU_DMA,			/* the adapter maps a buffer that is not on the heap */
	ISSI_EMU_NO_SYNC_CLOCK,		/* a follower is lit while its leader gives no clock */
};

struct issi_emu_violations {
	unsigned int count;
	unsigned long kinds;		/* BIT(enum issi_emu_violation) */
	char first[96];
};

/* Read and clear. Returns the count; @violations may be NULL. */
unsigned int issi_emu_take_violations(struct issi_emu_chip *chip,
				      struct issi_emu_violations *violations);
/* While set, violations are counted but not logged, so that runners do not fail on them. */
void issi_emu_tolerate_violations(struct issi_emu_chip *chip, bool tolerate);

/**
 * struct issi_emu_traffic - what went over the wire, failed attempts included
 * @transfers: I2C transfers or SPI messages: what fault injection counts
 * @transactions: START to STOP on I2C, chip-select pulses on SPI
 * @bytes: with address and register bytes
 * @bus_ns: 9 clocks a byte on I2C, 8 on SPI; counted on an instant bus too
 * @failed: transfers that returned an error
 */
struct issi_emu_traffic {
	u64 transfers;
	u64 transactions;
	u64 bytes;
	u64 bus_ns;
	u64 failed;
};

struct issi_emu_traffic issi_emu_traffic(struct issi_emu_chip *chip);
void issi_emu_reset_traffic(struct issi_emu_chip *chip);

/*
 * Have @hook called after each of the chip's transfers, failed ones too, before
 * the driver learns the result. It runs in the driver's task and may call the
 * emulator, but must not use the bus. One a chip; NULL removes it.
 */
typedef void (*issi_emu_hook)(struct issi_emu_chip *chip, void *data);
void issi_emu_after_transfer(struct issi_emu_chip *chip, issi_emu_hook hook, void *data);

/* These act on the whole bus that @chip is on. */
struct issi_emu_traffic issi_emu_bus_traffic(struct issi_emu_chip *chip);
void issi_emu_bus_reset_traffic(struct issi_emu_chip *chip);
/* 0 makes transfers instant. On SPI any other value is a ceiling on the device's own speed. */
void issi_emu_bus_set_clock(struct issi_emu_chip *chip, u32 hz);
/* Transfers block, before their first byte, until the bus is released. */
void issi_emu_bus_stall(struct issi_emu_chip *chip, bool stalled);
/* Whether a transfer is under way or blocked. */
bool issi_emu_bus_busy(struct issi_emu_chip *chip);

enum issi_emu_fault_kind {
	ISSI_EMU_FAULT_NONE,
	ISSI_EMU_FAULT_NAK,		/* nothing lands: ENXIO or EREMOTEIO; EIO on SPI */
	ISSI_EMU_FAULT_TIMEOUT,		/* nothing lands: ETIMEDOUT, after 10 ms unless instant */
	ISSI_EMU_FAULT_CUT_SHORT,	/* a prefix lands: EIO or EREMOTEIO */
	ISSI_EMU_FAULT_LANDED,		/* all lands, a read's side effects too: the same errors */
	ISSI_EMU_FAULT_ANY,		/* one of the four each time, by the seed */
};

/**
 * struct issi_emu_fault - which of a chip's transfers fail, and how
 * @kind: how
 * @skip: transfers that pass first; 0 starts with the next one
 * @count: failures in all; 0 goes on until cleared
 * @per_mille: chance that a transfer after @skip fails; 0 means always
 * @prefix: bytes that land when cut short, the register byte included, and
 *          never all; 0 means half, or a seeded number with @per_mille
 * @seed: for the random choices
 */
struct issi_emu_fault {
	enum issi_emu_fault_kind kind;
	unsigned int skip;
	unsigned int count;
	unsigned int per_mille;
	unsigned int prefix;
	u32 seed;
};

/* Replaces the plan; NULL clears it. Returns the failures that the old plan caused. */
unsigned int issi_emu_inject(struct issi_emu_chip *chip, const struct issi_emu_fault *fault);
/* Failures that the present plan has caused so far. */
unsigned int issi_emu_injected(struct issi_emu_chip *chip);

/* An absent chip is unplugged: dark, NAKs (SPI cannot tell), and returns as from power-up. */
void issi_emu_set_absent(struct issi_emu_chip *chip, bool absent);
/* The supply drops and returns, unannounced: all state is lost. */
void issi_emu_power_dip(struct issi_emu_chip *chip);
/*
 * A dip @delay_us after the chip's @nth transfer from now, counting from 1. An @nth
 * of 0 calls it off. Returns whether the dip of the previous call has come.
 */
bool issi_emu_dip_after(struct issi_emu_chip *chip, unsigned int nth, unsigned int delay_us);
/* What a bootloader does first: it turns the supply on, and raises SDB. */
void issi_emu_switch_on(struct issi_emu_chip *chip);
/*
 * A bootloader's write: the bytes that follow the address on I2C, or one pulse
 * of CS on SPI. It can be a violation, but takes no time and is no traffic.
 */
void issi_emu_boot_write(struct issi_emu_chip *chip, const u8 *bytes, unsigned int length);
/* Random legal state: supply on, SDB high, lit, engines running, any page. */
void issi_emu_warm_reboot(struct issi_emu_chip *chip, u32 seed);

enum issi_emu_led { ISSI_EMU_LED_GOOD, ISSI_EMU_LED_OPEN, ISSI_EMU_LED_SHORT };

/* Seen by the fault scan alone: the light reported is still what the chip drives. */
void issi_emu_set_led(struct issi_emu_chip *chip, unsigned int output, enum issi_emu_led state);

/* Peak-to-peak level at the audio pin; this much, after gain, is full scale. Starts at 0. */
#define ISSI_EMU_AUDIO_FULL_MV	1000
void issi_emu_set_audio(struct issi_emu_chip *chip, unsigned int millivolts);
/* Starts at 25. */
void issi_emu_set_temperature(struct issi_emu_chip *chip, int celsius);

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What a chip model implements, and the little that it may use. A model knows
 * nothing of buses, locks or history, and always runs under emu_lock.
 */
#ifndef EMU_MODEL_H
#define EMU_MODEL_H

#include <linux/bitfield.h>
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/prandom.h>

#include "emulator.h"

#define EMU_PPM		1000000

/* What a write may have changed: an output's number, or one of these. */
#define EMU_NOTHING	(-1)
#define EMU_EVERYTHING	(-2)

/**
 * struct emu_env - the world as a model sees it
 * @state: the model's own, zeroed at power-up
 * @variant: the model's table of what sets this chip apart from its siblings
 * @address: on the I2C bus, behind any translator
 * @rext_ohms: the resistor that sets the current
 * @power: as of the last byte or pin change
 * @now: the present
 * @run_ms: @run_ns in milliseconds
 * @run_ns: the chip's own clock, which stands still unless the chip runs
 * @audio_mv: level at the audio pin
 * @audio_since_ns: @run_ns at which that level began
 * @celsius: temperature of the die
 * @engine_peak_percent: of full scale, on the 3738's family; 100 is what is inferred
 * @intb_wired: whether anything listens to INTB
 * @unwritten: of the model's @unsure_after_sag, those that it has yet to be given
 * @open: LEDs that are open
 * @shorted: LEDs that are shorted
 * @random: for whatever the datasheet leaves to chance
 */
struct emu_env {
	void *state;
	const void *variant;
	u16 address;
	u32 rext_ohms;
	enum issi_emu_power power;
	ktime_t now;
	u64 run_ms;
	u64 run_ns;
	u32 audio_mv;
	u64 audio_since_ns;
	int celsius;
	u8 engine_peak_percent;
	bool intb_wired;
	u16 unwritten;
	DECLARE_BITMAP(open, ISSI_EMU_MAX_OUTPUTS);
	DECLARE_BITMAP(shorted, ISSI_EMU_MAX_OUTPUTS);
	struct rnd_state random;
};

/**
 * struct emu_drive - what a running chip does with an output
 * @peak_ua: current while it conducts
 * @full_ppm: share of the time that it conducts at @duty_max
 * @duty: present duty
 * @duty_max: greatest duty
 * @enabled: its on/off switch
 * @animated: an engine lights it, now or later
 */
struct emu_drive {
	u32 peak_ua;
	u32 full_ppm;
	u16 duty;
	u16 duty_max;
	bool enabled;
	bool animated;
};

enum emu_spi_command { EMU_SPI_IGNORE, EMU_SPI_WRITE, EMU_SPI_READ };

struct emu_model {
	/* Compatibles, without "issi,". */
	const char *name;
	const char *other_name;
	const void *variant;
	size_t state_size;
	unsigned int first_output;
	unsigned int output_count;
	u32 default_rext_ohms;
	u32 max_bus_hz;
	/* Bit n allows the I2C address first_address + n. None allows all. */
	u16 first_address;
	u16 addresses;
	bool spi;
	u16 min_cs_high_ns;
	bool write_only;
	bool deaf_while_sdb_low;
	/* Bit n: function register n must be written before SDB rises, if the supply has sagged. */
	u16 unsure_after_sag;

	/* Optional: set what is not 0 after power-up. */
	void (*power_up)(struct emu_env *env);
	/* After power-up: become a lit chip that some earlier software left running. */
	void (*scramble)(struct emu_env *env);
	int (*write)(struct emu_env *env, u8 reg, u8 value);
	u8 (*read)(struct emu_env *env, u8 reg);
	/*
	 * Optional, on SPI: takes the first byte after CS falls, which a register's
	 * address and a burst follow. Without it a pulse of CS is one 16-bit word.
	 */
	enum emu_spi_command (*command)(struct emu_env *env, u8 byte);
	/* Optional: bring engines up to the present; true if the light may have moved. */
	bool (*advance)(struct emu_env *env);
	/* Optional: whether INTB is low, and in how many ns to ask again (0: never). */
	bool (*intb)(struct emu_env *env, u64 *next_ns);
	enum issi_emu_power (*shutdown_state)(struct emu_env *env);
	enum issi_emu_sync (*sync_role)(struct emu_env *env);
	struct emu_drive (*drive)(struct emu_env *env, unsigned int output);
	void (*settings)(struct emu_env *env, struct issi_emu_settings *settings);
};

/* Each ends with an empty entry. */
extern const struct emu_model emu_3189_family[], emu_3209_family[], emu_3730_family[],
	emu_3732_family[], emu_breathing_family[], emu_scaling_family[];
extern const struct emu_model emu_sink;

void emu_sink_preload(struct emu_env *env, u8 reg, u8 value);

/* A PWM byte of the frame on show has changed. */
void emu_count_tear(struct emu_env *env);

static inline u32 emu_random_below(struct emu_env *env, u32 limit)
{
	return prandom_u32_state(&env->random) % limit;
}

/* The rest of a division by a 32-bit number. */
static inline u32 emu_rem(u64 dividend, u32 divisor)
{
	return do_div(dividend, divisor);
}

struct emu_gain {
	s8 db;
	u16 thousandths;
};

/* A de-ghost resistor. */
struct emu_pull {
	u32 ohms;
	bool always_on;
};

static inline void emu_set_pulls(struct issi_emu_settings *settings, struct emu_pull sw,
				 struct emu_pull cs)
{
	settings->sw_pull_ohms = sw.ohms;
	settings->sw_pull_always_on = sw.always_on;
	settings->cs_pull_ohms = cs.ohms;
	settings->cs_pull_always_on = cs.always_on;
}

/* The audio pin's level after a gain in thousandths, clipped at full scale. */
static inline u32 emu_audio_level(struct emu_env *env, u32 gain)
{
	return min_t(u64, div_u64((u64)env->audio_mv * gain, 1000), ISSI_EMU_AUDIO_FULL_MV);
}

/* The 3732's and the 3738's SYNC field. */
static inline enum issi_emu_sync emu_sync_from_field(u8 field)
{
	if (field == 1)
		return ISSI_EMU_SYNC_LEADER;
	return field == 2 ? ISSI_EMU_SYNC_FOLLOWER : ISSI_EMU_SYNC_NONE;
}

/* Hold and pause times of the breath engines: none, then doubling from @unit_ms. */
static inline u32 emu_pause_ms(u32 unit_ms, u8 code)
{
	return code ? unit_ms << (code - 1) : 0;
}

/* violation.c */

#define EMU_R		BIT(0)
#define EMU_W		BIT(1)
#define EMU_RW		(EMU_R | EMU_W)

/**
 * struct emu_regs - a run of alike registers; a table ends with an entry without @access
 * @first: first address
 * @last: last address
 * @access: EMU_R, EMU_W or both
 * @bits: those that a write may set
 * @field: optional: a field whose upper values are undefined
 * @field_max: its last defined value
 * @more: optional, in the last entry: a table that continues this one
 */
struct emu_regs {
	u8 first;
	u8 last;
	u8 access;
	u8 bits;
	u8 field;
	u8 field_max;
	const struct emu_regs *more;
};

__printf(3, 4)
void emu_violation(struct emu_env *env, enum issi_emu_violation kind, const char *format, ...);
/* Both record the violation when they refuse. @page is for its text. */
bool emu_may_write(struct emu_env *env, const struct emu_regs *table, u8 page, u8 reg, u8 value);
bool emu_may_read(struct emu_env *env, const struct emu_regs *table, u8 page, u8 reg);
/* Give every register that holds a setting a random legal value. */
void emu_scramble_regs(struct emu_env *env, const struct emu_regs *table, u8 *regs);

/* pages.c: the page register FDh behind the lock FEh */

struct emu_pages {
	u8 page;
	bool unlocked;
};

/* Both return false if @reg is neither of the two. */
bool emu_pages_write(struct emu_env *env, struct emu_pages *pages, u8 count, u8 reg, u8 value);
bool emu_pages_read(struct emu_env *env, struct emu_pages *pages, u8 reg, u8 *value);
void emu_pages_scramble(struct emu_env *env, struct emu_pages *pages, u8 count);
/* For chips that keep only their function page awake while SDB is low. Records the violation. */
bool emu_page_awake(struct emu_env *env, u8 page, u8 function_page);

/* detection.c: the timing and preconditions of an open/short test */

struct emu_detection {
	u64 done_ns;
	bool measuring;
	bool abandoned;
};

void emu_detection_start(struct emu_env *env, struct emu_detection *detection, u32 duration_ns,
			 bool set_up);
/* True at the moment that the results are due. @set_up: the preconditions still hold. */
bool emu_detection_due(struct emu_env *env, struct emu_detection *detection, bool set_up);
/* An LED's register has changed. */
void emu_detection_disturb(struct emu_detection *detection);
void emu_detection_check_read(struct emu_env *env, const struct emu_detection *detection);

/* interrupt.c: the mask F0h and the status F1h */

#define EMU_REG_MASK	0xf0
#define EMU_REG_STATUS	0xf1
/* These two are the same bits in both. */
#define EMU_EVENT_SHORT	BIT(1)
#define EMU_EVENT_OPEN	BIT(0)

struct emu_interrupt {
	u8 status;
	u8 unmasked;		/* the bits of the status that pull INTB low */
	bool auto_clear;
	bool latches_masked_events;
	ktime_t low_since;
};

void emu_interrupt_power_up(struct emu_env *env, struct emu_interrupt *interrupt);
void emu_interrupt_raise(struct emu_env *env, struct emu_interrupt *interrupt, u8 event);
void emu_interrupt_advance(struct emu_env *env, struct emu_interrupt *interrupt);
bool emu_interrupt_low(struct emu_env *env, const struct emu_interrupt *interrupt, u64 *next_ns);

/* breath.c: an engine of the 3738's family */

#define EMU_BREATH_REGS		4
/* In the first two registers */
#define EMU_BREATH_RAMP		GENMASK(7, 5)
#define EMU_BREATH_PAUSE	GENMASK(4, 1)
/* In the third */
#define EMU_BREATH_END		GENMASK(7, 6)
#define EMU_BREATH_BEGIN	GENMASK(5, 4)
#define EMU_BREATH_LOOPS_HIGH	GENMASK(3, 0)

/* Positions count from the start of a rise. */
struct emu_breath {
	u32 rise_ms, hold_ms, fall_ms, off_ms;
	u32 begin_ms;
	u64 end_ms;		/* 0: never */
};

struct emu_breath emu_breath_decode(const u8 *regs, u32 unit_ms);
u8 emu_breath_duty(const struct emu_breath *breath, u64 position_ms);

#endif

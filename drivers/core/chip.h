/* SPDX-License-Identifier: GPL-2.0-only */
/* What a chip driver tells the core, and what it gets from it */

#ifndef ISSI_CHIP_H
#define ISSI_CHIP_H

#include <linux/bitmap.h>
#include <linux/device.h>
#include <linux/ktime.h>
#include <linux/minmax.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/pm.h>

#include "../bus/regmap.h"
#include "../bus/shadow.h"
#include "../compat.h"
#include "state.h"

/* Those of the largest chip */
#define ISSI_MAX_OUTPUTS	351

struct issi_animation_engine;
struct issi_breath_engines;
struct issi_chip;

/**
 * struct issi_current_scale - the current of an output
 * @microvolts: the full current times the resistor
 * @steps: the register value that would give the full current
 * @min: the lowest setting that gives light
 * @max: the highest setting
 * @step_microamp: instead of all those, for a chip that needs no resistor
 * @duty_ppm: the share of the time for which an output at full level conducts
 *
 * At setting n the peak current is @microvolts / REXT * n / @steps, or n * @step_microamp.
 */
struct issi_current_scale {
	u32 microvolts;
	u16 steps;
	u16 min;
	u16 max;
	u16 step_microamp;
	u32 duty_ppm;
};

#define ISSI_PPM(numerator, denominator)	DIV_ROUND_UP(1000000ULL * (numerator), denominator)

/* A led-max-microamp */
struct issi_limit {
	u32 microamp;	/* its value, or 0 if there is none */
	const struct fwnode_handle *node;	/* where it stands */
};

/* What the device tree wants of an output */
struct issi_claim {
	const struct fwnode_handle *node;	/* the LED, colour or display that wants it */
	const char *property;		/* the property that names it */
	u32 output;
	struct issi_limit limit;	/* its highest current */
	u32 max_brightness;		/* its highest level, or U32_MAX */
};

/**
 * struct issi_chip_ops - what is special about a chip
 * @claim: optional; takes an output's limits, and returns the highest level that
 *	it has, or issi_refuse(), or 0 to leave the limits to the current scale
 * @configure: optional; reads the chip's own properties and settles its
 *	currents, after the claims and without touching the bus
 * @load: optional; returns the @level of an output times its steps of current
 * @identify: optional; returns -ENODEV if the chip is of another kind
 * @read_level: optional; returns the level that an output shows, or an error
 * @reset: takes a powered chip from any state to darkness; optional if
 *	software shutdown does that
 * @draw: stages the outputs that have changed, and makes every register fit
 *	the scene. It must be right whatever the shadow knows: no false light
 *	on a chip in shutdown, and no flicker on one that shows the scene. It
 *	lowers a current before the levels change, and raises one after
 * @set_running: leaves or enters the lowest software shutdown
 * @read_status: optional; releases INTB, and returns a mask of the engines
 *	that have finished, or an error
 * @scan_faults: optional; tests the used outputs of a chip that may have lost its
 *	registers. It may leave those in any state that keeps the current limits
 *
 * Those that touch the bus are called with the chip's lock held.
 */
struct issi_chip_ops {
	int (*claim)(struct issi_chip *chip, const struct issi_claim *claim);
	int (*configure)(struct issi_chip *chip);
	unsigned int (*load)(const struct issi_chip *chip, unsigned int output, unsigned int level);
	int (*identify)(struct issi_chip *chip);
	int (*read_level)(struct issi_chip *chip, unsigned int output);
	int (*reset)(struct issi_chip *chip);
	int (*draw)(struct issi_chip *chip);
	int (*set_running)(struct issi_chip *chip, bool running);
	int (*read_status)(struct issi_chip *chip);
	int (*scan_faults)(struct issi_chip *chip, unsigned long *open, unsigned long *shorted);
};

enum issi_sdb_low {
	ISSI_MAY_LISTEN,
	ISSI_DEAF,
	ISSI_NEEDS_RESET,	/* before SDB may rise */
};

/**
 * struct issi_chip_info - the description of a kind of chip
 * @ops: its operations
 * @variant: for operations that serve several kinds, what is special about this one
 * @priv_size: the bytes that the core sets aside for its driver
 * @properties: its own device tree properties, by ISSI_PROPERTIES(); optional.
 *	Those that are not listed read as absent, and are warned of
 * @spi: its format, if it is on SPI
 * @registers: their layout
 * @first_output: its lowest output number
 * @last_output: its highest
 * @max_level: full brightness
 * @current_scale: how its current is set
 * @blink_step_ms: it can blink on and off for a multiple of this, if not 0
 * @blink_steps: the highest such multiple
 * @breath: its breathing engines, if any
 * @animation: its frame player, if any
 * @has_global_dimming: it has a register that dims all outputs at once
 * @has_output_dimming: it has one for the current of each output
 * @has_sync: it can share its clock with other chips
 * @latches_awake: it takes a new picture only while it runs
 * @sdb_low: what it does while SDB is low
 */
struct issi_chip_info {
	const struct issi_chip_ops *ops;
	const void *variant;
	size_t priv_size;
	const char *const *properties;
	const struct issi_spi_format *spi;
	struct issi_register_map registers;
	unsigned int first_output;
	unsigned int last_output;
	unsigned int max_level;
	struct issi_current_scale current_scale;
	unsigned int blink_step_ms;
	unsigned int blink_steps;
	const struct issi_breath_engines *breath;
	const struct issi_animation_engine *animation;
	bool has_global_dimming;
	bool has_output_dimming;
	bool has_sync;
	bool latches_awake;
	enum issi_sdb_low sdb_low;
};

#define ISSI_PROPERTIES(...)	((const char *const []){ __VA_ARGS__, NULL })

/* What the chip should show */
struct issi_scene {
	ktime_t now;			/* the moment that it is for */
	u16 *level;			/* of each output, 0 to max_level; not yet dimmed */
	u16 *peak;			/* the same at the top of its blink or breath */
	u8 *current_setting;		/* the chip's, less any white balance */
	DECLARE_BITMAP(changed, ISSI_MAX_OUTPUTS);	/* what the next draw must stage */
	DECLARE_BITMAP(blinking, ISSI_MAX_OUTPUTS);	/* the outputs that the chip should blink */
	unsigned int blink_step;	/* their time on and off, in the chip's steps, or 0 */
	u8 brightness;			/* global_brightness, as far as the budget allows it */
	u8 brightness_meanwhile;	/* the same for while the levels are being sent */
	bool rescaled;			/* the next draw must stage @current_setting too */
	bool inherited;			/* the chip may be lit in any way, and must stay lit */
	bool blank;			/* no light at all, whatever the levels */
	bool running;			/* the chip should be out of software shutdown */

	/* private: the core's and the layers' */
	bool playing;			/* something moves, so darkness is not idleness */
	bool unclocked;			/* a follower's clock stands still */
	bool outdated;			/* a setting has changed that bears on every level */
	ktime_t wake_at;		/* of the next update that it needs, or KTIME_MAX */
	ktime_t idle_at;		/* of the shutdown, or KTIME_MAX while there is light */
};

enum issi_sync_role {
	ISSI_SYNC_NONE,
	ISSI_SYNC_LEADER,
	ISSI_SYNC_FOLLOWER,
};

/* One chip */
struct issi_chip {
	struct device *dev;		/* its I2C or SPI device */
	const struct issi_chip_info *info;
	void *priv;			/* its driver's own data */
	unsigned int outputs;		/* one more than its highest output number */
	DECLARE_BITMAP(owned, ISSI_MAX_OUTPUTS);	/* by an LED or the display */
	u8 current_setting[ISSI_MAX_OUTPUTS];	/* within each output's limit */
	u8 full_dimmer;			/* its register for global dimming at full brightness */
	u32 duty_ppm;			/* its current scale's, unless configure() changes it */
	enum issi_sync_role sync_role;	/* what it does with its SYNC pin */
	struct issi_shadow shadow;	/* its registers */
	struct issi_scene scene;	/* what it should show */

	/* private: the core's and the layers'. First, what probe settles */
	struct issi_pace *pace;
	u32 rext_ohms;
	u16 full_brightness;		/* what LEDs call the highest level */
	struct issi_limit limit;	/* of the outputs that have none of their own */

	struct mutex lock;		/* for the bus, the shadow, the scene and these three */
	enum issi_mode mode;
	u32 settings[ISSI_SETTINGS];
	bool asleep;			/* in software shutdown, with every register right */

	/* Each belongs to the part that it is named after. */
	struct issi_budget budget;
	struct issi_calls calls;
	struct issi_leds leds;
	struct issi_power power;
	struct issi_requests requests;
	struct issi_status status;
	struct issi_sync sync;
	struct issi_updates updates;
	struct issi_breaths *breaths;
	struct issi_display *display;
	struct issi_faults *faults;
};

/* A chip's engine is used if its step is within a tenth of the time asked for. */
static inline bool issi_close_enough(unsigned long asked, unsigned long step)
{
	return max(asked, step) - min(asked, step) <= step / 10;
}

/* outputs.c */
int issi_check_limit(struct issi_chip *chip, const struct issi_limit *limit, u32 min_microamp);
void issi_use_common_current(struct issi_chip *chip);

/* budget.c */
unsigned int issi_budget_ceiling(const struct issi_chip *chip, unsigned int highest, bool white);
int issi_budget_admit(struct issi_chip *chip, bool by_sound);

/* Returns @value times @share of @whole. What is lit stays lit, unless the share is 0. */
static inline unsigned int issi_scale(unsigned int value, unsigned int share, unsigned int whole)
{
	return value && share ? max(DIV_ROUND_CLOSEST(value * share, whole), 1U) : 0;
}

/* Applies the scene's brightness to a level, unless the chip has a register for that. */
static inline unsigned int issi_dimmed_level(const struct issi_chip *chip, unsigned int level)
{
	if (chip->scene.brightness == U8_MAX || chip->info->has_global_dimming)
		return level;

	return issi_scale(level, chip->scene.brightness, U8_MAX);
}

/* Returns what such a register should hold. */
static inline u8 issi_dimmer(const struct issi_chip *chip)
{
	return issi_scale(chip->scene.blank ? 0 : chip->full_dimmer, chip->scene.brightness,
			  U8_MAX);
}

/* Returns the lower of @value and what a register for a current was last given. */
static inline u8 issi_lower_current(const struct issi_chip *chip, unsigned int reg, u8 value)
{
	if (chip->scene.inherited && !issi_shadow_knows(&chip->shadow, reg))
		return value;

	return min(value, issi_shadow_value(&chip->shadow, reg));
}

/* Returns what the dimmer, at @reg, should hold while the levels are being sent. */
static inline u8 issi_dimmer_meanwhile(const struct issi_chip *chip, unsigned int reg)
{
	u8 most = issi_scale(chip->full_dimmer, chip->scene.brightness_meanwhile, U8_MAX);

	return issi_lower_current(chip, reg, min(most, issi_dimmer(chip)));
}

/* status.c */
int issi_read_status(struct issi_chip *chip);
bool issi_engine_finished(struct issi_chip *chip, unsigned int engine, ktime_t start, ktime_t end);

/* Asks, while the scene is composed, for another update at @time. */
static inline void issi_wake_at(struct issi_chip *chip, ktime_t time)
{
	chip->scene.wake_at = min(chip->scene.wake_at, time);
}

/* Returns whether the scene has reached @time, and if not, asks for an update then. */
static inline bool issi_time_has_come(struct issi_chip *chip, ktime_t time)
{
	if (chip->scene.now >= time)
		return true;

	issi_wake_at(chip, time);

	return false;
}

/* properties.c */

/* The values that a property can have */
struct issi_choices {
	const u32 *values;	/* by the chip's codes; ISSI_NO_CHOICE for one not to use */
	unsigned int count;	/* how many there are */
	u32 fallback;		/* the value if the property is absent */
};

#define ISSI_NO_CHOICE	U32_MAX
#define ISSI_CHOICES(default_value, ...) {					\
	.values = (const u32[]){ __VA_ARGS__ },					\
	.count = sizeof((const u32[]){ __VA_ARGS__ }) / sizeof(u32),		\
	.fallback = (default_value),						\
}

/* The bits of a register that get a property's code; without @choices, the chip lacks them. */
struct issi_field {
	const char *property;
	const struct issi_choices *choices;
	u8 *reg;
	u8 mask;
};

int issi_read_fields(struct issi_chip *chip, const struct issi_field *field, unsigned int count);
bool issi_has_property(const struct issi_chip *chip, const char *property);
int issi_read_choice(struct issi_chip *chip, const char *property,
		     const struct issi_choices *choices);
__printf(3, 4)
int issi_refuse(struct issi_chip *chip, const struct fwnode_handle *node, const char *format, ...);

/* driver.c, pm.c: for drivers whose match data is a struct issi_chip_info */
int issi_i2c_probe(struct i2c_client *client);
int issi_spi_probe(struct spi_device *spi);
void issi_shutdown(struct device *dev);
extern const struct dev_pm_ops issi_pm_ops;

#define ISSI_DRIVER(driver_name, matches, groups) {	\
	.name = (driver_name),				\
	.of_match_table = (matches),			\
	.dev_groups = (groups),				\
	.pm = pm_sleep_ptr(&issi_pm_ops),		\
}

#define module_issi_i2c_driver(driver_name, matches, groups)		\
	static void issi_i2c_shutdown(struct i2c_client *client)	\
	{ issi_shutdown(&client->dev); }				\
	static struct i2c_driver issi_i2c_driver = {			\
		.driver = ISSI_DRIVER(driver_name, matches, groups),	\
		.ISSI_I2C_PROBE = issi_i2c_probe,			\
		.shutdown = issi_i2c_shutdown,				\
	};								\
	module_i2c_driver(issi_i2c_driver)

#define module_issi_spi_driver(driver_name, matches, ids, groups)	\
	static void issi_spi_shutdown(struct spi_device *spi)		\
	{ issi_shutdown(&spi->dev); }					\
	static struct spi_driver issi_spi_driver = {			\
		.driver = ISSI_DRIVER(driver_name, matches, groups),	\
		.id_table = (ids),					\
		.probe = issi_spi_probe,				\
		.shutdown = issi_spi_shutdown,				\
	};								\
	module_spi_driver(issi_spi_driver)

#endif

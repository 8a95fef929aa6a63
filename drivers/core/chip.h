/* SPDX-License-Identifier: GPL-2.0-only */
/* What a chip driver tells the core, and what it gets from it */

#ifndef ISSI_CHIP_H
#define ISSI_CHIP_H

#include <linux/bitmap.h>
#include <linux/device.h>
#include <linux/hrtimer.h>
#include <linux/ktime.h>
#include <linux/list.h>
#include <linux/mutex.h>
#include <linux/pm.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include "compat.h"
#include "shadow.h"

/* One more than the highest output number of any chip */
#define ISSI_MAX_OUTPUTS	198

struct issi_breath_engines;
struct issi_chip;
struct issi_display;
struct issi_movie_engine;

/**
 * struct issi_current_scale - a peak current that a resistor and a register set
 * @microvolts: the full current times the resistor
 * @steps: the register value that would give the full current
 * @min: the lowest setting that gives light
 * @max: the highest setting
 *
 * At setting n the peak current is @microvolts / REXT * n / @steps.
 */
struct issi_current_scale {
	u32 microvolts;
	u16 steps;
	u16 min;
	u16 max;
};

/**
 * struct issi_faults - the result of a fault scan
 * @valid: there has been one
 * @open: the outputs with no LED in their circuit
 * @shorted: the outputs whose LED is bridged
 */
struct issi_faults {
	bool valid;
	DECLARE_BITMAP(open, ISSI_MAX_OUTPUTS);
	DECLARE_BITMAP(shorted, ISSI_MAX_OUTPUTS);
};

/**
 * struct issi_chip_ops - what is special about a chip
 * @configure: optional; reads the chip's own properties and settles its
 *	currents, without touching the bus
 * @reset: takes a powered chip from any state to darkness; optional if
 *	software shutdown does that
 * @draw: makes every register fit the scene, by way of the shadow. It must be
 *	right whatever the shadow knows: no false light on a chip in shutdown,
 *	and no flicker on one that already shows the scene
 * @set_running: leaves or enters the lowest software shutdown
 * @read_status: optional; adds the engines that have finished to the chip's
 *	@finished, and releases INTB
 * @scan_faults: optional; tests the owned outputs. It may leave the registers
 *	in any state that keeps the current limits, since @draw follows
 * @min_microamp: for a chip without a current scale, an output's lowest current
 * @set_limit: for such a chip, takes an output's limit, or 0 for none
 *
 * Those that touch the bus are called with the chip's lock held.
 */
struct issi_chip_ops {
	int (*configure)(struct issi_chip *chip);
	int (*reset)(struct issi_chip *chip);
	int (*draw)(struct issi_chip *chip);
	int (*set_running)(struct issi_chip *chip, bool running);
	int (*read_status)(struct issi_chip *chip);
	int (*scan_faults)(struct issi_chip *chip, struct issi_faults *faults);
	u32 (*min_microamp)(unsigned int output);
	void (*set_limit)(struct issi_chip *chip, unsigned int output, u32 microamp);
};

/**
 * struct issi_chip_info - the description of a kind of chip
 * @ops: its operations
 * @priv_size: the bytes that the core sets aside for its driver
 * @paging: how it selects a register page
 * @num_regs: one more than its highest register in the flat address space
 * @first_output: its lowest output number
 * @last_output: its highest
 * @on_off_outputs: a mask of the outputs that cannot be dimmed
 * @max_level: full brightness
 * @current_scale: how its peak current is set
 * @blink_step_ms: it can blink on and off for a multiple of this, if not 0
 * @blink_steps: the highest such multiple
 * @breath: its breathing engines, if any
 * @movie: its frame player, if any
 * @single_writes: it takes one register a transfer
 * @has_global_current: it can dim all outputs at once
 * @has_sync: it can share its clock with other chips
 * @deaf_in_shutdown: it is known not to answer while SDB is low
 */
struct issi_chip_info {
	const struct issi_chip_ops *ops;
	size_t priv_size;
	enum issi_paging paging;
	unsigned int num_regs;
	unsigned int first_output;
	unsigned int last_output;
	u32 on_off_outputs;
	unsigned int max_level;
	struct issi_current_scale current_scale;
	unsigned int blink_step_ms;
	unsigned int blink_steps;
	const struct issi_breath_engines *breath;
	const struct issi_movie_engine *movie;
	bool single_writes;
	bool has_global_current;
	bool has_sync;
	bool deaf_in_shutdown;
};

/**
 * struct issi_movie - what a chip with frame memory should do about an animation
 * @count: the frames that it should hold and play by itself; 0 for a still picture
 * @played: how many of them make a round
 * @loops: the rounds to play; 0 is endless
 * @delay_steps: the time a frame, in the chip's steps
 * @by_audio: the audio input chooses the frame instead
 * @restart: it must start from the first frame
 * @fading: it should fade between frames, whoever changes them
 * @fade_in: the chip's code for the time to fade in
 * @fade_out: the same, to fade out
 * @gap: the same, for the darkness in between
 * @new_frame: the picture is the next frame of an animation that the kernel plays
 * @on_show: the frame that the chip last reported
 */
struct issi_movie {
	unsigned int count;
	unsigned int played;
	unsigned int loops;
	unsigned int delay_steps;
	bool by_audio;
	bool restart;
	bool fading;
	u8 fade_in;
	u8 fade_out;
	u8 gap;
	bool new_frame;
	unsigned int on_show;
};

/**
 * struct issi_scene - what the chip should show at this moment
 * @level: for each output, 0 to the chip's @max_level
 * @blinking: the outputs that the chip should blink
 * @blink_step: their time on and off, in the chip's steps; 0 if there are none
 * @breathing: the outputs that the chip's breathing engines should drive
 * @restart_breaths: the breathing engines must be loaded and started
 * @movie: the animation
 * @playing: a breath or an animation is under way, so darkness is not idleness
 */
struct issi_scene {
	u16 level[ISSI_MAX_OUTPUTS];
	DECLARE_BITMAP(blinking, ISSI_MAX_OUTPUTS);
	unsigned int blink_step;
	DECLARE_BITMAP(breathing, ISSI_MAX_OUTPUTS);
	bool restart_breaths;
	struct issi_movie movie;
	bool playing;
};

enum issi_sync_role {
	ISSI_SYNC_NONE,
	ISSI_SYNC_LEADER,
	ISSI_SYNC_FOLLOWER,
};

/**
 * enum issi_mode - where a chip is in its life
 * @ISSI_STOPPED: before the end of probe, or unbound; nothing shows
 * @ISSI_ACTIVE: in use; the only mode in which the worker touches the bus
 * @ISSI_SUSPENDED: only LEDs with retain-state-suspended show
 * @ISSI_HALTED: only LEDs with retain-state-shutdown show
 */
enum issi_mode {
	ISSI_STOPPED,
	ISSI_ACTIVE,
	ISSI_SUSPENDED,
	ISSI_HALTED,
};

/**
 * struct issi_chip - one chip
 * @dev: its I2C or SPI device
 * @info: its kind
 * @priv: its driver's own data
 * @powerdown: the SDB line, if described
 * @supply: VCC, if described
 * @irq: INTB, or 0
 * @rext_ohms: the resistor that sets the current, or 0 if not described
 * @owned: the outputs that belong to an LED or the display
 * @current_setting: for each owned output, the highest setting of the chip's
 *	current scale that keeps its limit
 * @leds: the LEDs
 * @display: the display, if any
 * @sync_role: what it does with its SYNC pin
 * @clock_modes: a mask of the modes in which followers need its clock
 * @follower_node: its place among the followers that are set up
 * @request_lock: protects what the LED core sets from atomic context:
 *	@requested, @requests and the LEDs' blinking
 * @requested: the level of each output that belongs to an LED
 * @requests: counts the changes, so that the worker can tell when they pause
 * @work: the worker
 * @requests_seen: the worker's copy of @requests
 * @timer: starts the worker at @wake_at
 * @lock: protects the bus, all that follows, the display and the breaths
 * @mode: where it is in its life
 * @shadow: its registers
 * @scene: what it should show
 * @now: the moment that @scene is for
 * @wake_at: when @scene next needs attention, or KTIME_MAX
 * @idle_at: when it may go into shutdown, or KTIME_MAX while it is busy
 * @resynced_at: when the periodic resync last ran
 * @failed_updates: how many updates in a row have failed
 * @finished: a mask of the engines that have reported their end
 * @status_read_at: the last value of @now at which the status was read
 * @powered: its supply is on
 * @needs_reset: it has been powered, but not yet brought to a known state
 * @running: it is, or was last told to be, out of software shutdown
 * @asleep: it is in software shutdown with every register right
 * @faults: the result of the last fault scan
 * @blank: all light is off
 * @gamma_correction: levels go through the gamma curve
 * @global_brightness: 0 to 255
 * @resync_interval_ms: the time between resyncs, or 0 for none
 */
struct issi_chip {
	struct device *dev;
	const struct issi_chip_info *info;
	void *priv;

	struct gpio_desc *powerdown;
	struct regulator *supply;
	int irq;
	u32 rext_ohms;
	DECLARE_BITMAP(owned, ISSI_MAX_OUTPUTS);
	u8 current_setting[ISSI_MAX_OUTPUTS];
	struct list_head leds;
	struct issi_display *display;
	enum issi_sync_role sync_role;
	unsigned int clock_modes;
	struct list_head follower_node;

	spinlock_t request_lock;	/* innermost; taken from any context */
	u16 requested[ISSI_MAX_OUTPUTS];
	unsigned int requests;

	struct work_struct work;
	unsigned int requests_seen;
	struct hrtimer timer;

	struct mutex lock;		/* held across bus transfers */
	enum issi_mode mode;
	struct issi_shadow shadow;
	struct issi_scene scene;
	ktime_t now;
	ktime_t wake_at;
	ktime_t idle_at;
	ktime_t resynced_at;
	unsigned int failed_updates;
	unsigned long finished;
	ktime_t status_read_at;
	bool powered;
	bool needs_reset;
	bool running;
	bool asleep;
	struct issi_faults faults;

	u32 blank;
	u32 gamma_correction;
	u32 global_brightness;
	u32 resync_interval_ms;
};

#define issi_for_each_owned(output, chip) \
	for_each_set_bit(output, (chip)->owned, ISSI_MAX_OUTPUTS)

/* probe.c */
int issi_probe(struct device *dev, const struct issi_chip_info *info, struct regmap *regmap,
	       int irq);

/* power.c */
extern const struct dev_pm_ops issi_pm_ops;
void issi_shutdown(struct device *dev);

/* update.c */
int issi_update(struct issi_chip *chip);

/* i2c.c */
struct i2c_client;
int issi_i2c_probe(struct i2c_client *client);
void issi_i2c_shutdown(struct i2c_client *client);

/* outputs.c */
unsigned int issi_common_current(const struct issi_chip *chip);
unsigned int issi_dimmed_current(const struct issi_chip *chip, unsigned int setting);

/* properties.c */
int issi_read_choice(struct issi_chip *chip, const char *property, const u32 *choices,
		     unsigned int count, u32 fallback);
__printf(3, 4)
int issi_refuse(struct issi_chip *chip, const struct fwnode_handle *node, const char *format, ...);

#endif

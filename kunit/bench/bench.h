/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Workloads and measurements. The benchmark prints them, and the suites hold
 * them to their targets. Documentation/performance.md gives the method.
 */
#ifndef ISSI_BENCH_H
#define ISSI_BENCH_H

#include "../fixture/fixture.h"

/**
 * struct bench_subject - a chip and its driver
 * @facts: the chip
 * @columns: its pixels as a matrix, row by row
 * @rows: the other side of that matrix
 * @max_hz: its fastest bus clock
 * @peer: another project's driver, which has LEDs only, on a chip that has no model
 * @dts: what else its node needs, if anything
 */
struct bench_subject {
	const struct fx_facts *facts;
	unsigned int columns;
	unsigned int rows;
	u32 max_hz;
	bool peer;
	const char *dts;
};

/* subjects.c */
extern const struct bench_subject bench_subjects[FX_MODELS];

#define BENCH_SLOWEST_HZ	100000
#define BENCH_USUAL_HZ		400000

/* The subject of a case that runs on several chips. */
static inline const struct bench_subject *bench_subject(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;

	return &bench_subjects[facts->model];
}

/* Every output but the on/off ones of a chip that can dim the others. */
static inline bool bench_is_pixel(const struct fx_facts *facts, unsigned int output)
{
	return fx_dimmable(facts, output) || !(facts->features & FX_DIMMABLE);
}

/* Lists the pixels' outputs, and returns how many there are. */
unsigned int bench_map_pixels(const struct fx_facts *facts, u32 *map);
/* The chip alone on a new bus. */
struct fx_chip *bench_chip(struct kunit *test, const struct bench_subject *subject, u32 hz);
/* Gives every pixel to the display. */
struct fx_node *bench_display(struct fx_chip *chip, const struct bench_subject *subject);

/* Pictures: pictures.c. Each paints one step of a sequence, row by row, on black. */

typedef void bench_painter(const struct bench_subject *subject, unsigned int step, u8 *pixels);

bench_painter bench_paint_steady, bench_paint_one, bench_paint_three, bench_paint_all;
bench_painter bench_paint_dot, bench_paint_clock, bench_paint_text, bench_paint_video;

/* The fewest bytes, from the register maps alone: floor.c. Pictures are by output number. */

/* The cheapest set of bursts, with the latch if there is one, and with no page select. */
unsigned int bench_burst_bytes(const struct fx_facts *facts, const u8 *from, const u8 *to);
/* Every PWM register, changed or not, in as few bursts as the chip allows. */
unsigned int bench_whole_frame_bytes(const struct fx_facts *facts);

/**
 * struct bench_floor - a chip as the pictures so far have left it; zeroed, it is dark
 * @shown: the picture
 * @page: the selected one of the 3741's PWM pages
 */
struct bench_floor {
	u8 shown[ISSI_EMU_MAX_OUTPUTS];
	unsigned int page;
};

/* Moves on to @picture, and returns the bytes that it takes. */
unsigned int bench_floor_step(struct bench_floor *floor, const struct fx_facts *facts,
			      const u8 *picture);

/* What the driver of the 3731 and 3732 spends on not tearing: flips.c */

#define BENCH_IN_PLACE_BYTES	16

/**
 * struct bench_flips - the state that this depends on
 * @hidden: the picture in the frame that was on show before
 * @on_function_page: where the last change left the chip
 */
struct bench_flips {
	u8 hidden[ISSI_EMU_MAX_OUTPUTS];
	bool on_function_page;
};

/* The bytes beyond the floor; negative if the hidden frame is nearer to @picture than @shown. */
int bench_flips_step(struct bench_flips *flips, const struct fx_facts *facts, const u8 *shown,
		     const u8 *picture);

/* Workloads: workloads.c */

enum bench_workload {
	BENCH_SAME_VALUE,
	BENCH_ONE_LED,
	BENCH_RGB_LED,
	BENCH_EVERY_LED,
	BENCH_FULL_FRAME,
	BENCH_DOT,
	BENCH_CLOCK,
	BENCH_TEXT,
	BENCH_VIDEO,
	BENCH_OVER_BUDGET,
	BENCH_BREATH,
	BENCH_ANIMATION,
	BENCH_IDLE,
	BENCH_WORKLOADS
};

/**
 * struct bench_cost - what a workload took, after warming up
 * @name: the workload's
 * @steps: the updates that it made; 1 for the workloads that last a minute
 * @traffic: on the bus
 * @elapsed_ns: from the first update to the end of the last
 * @floor_bytes: the least that writes the pictures over each other; 0 for a peer
 * @flip_bytes: what not tearing should add to that
 * @whole_frame_bytes: for sending each picture that differs in full; 0 for a peer
 * @wakeups: see bench_count_wakeups()
 */
struct bench_cost {
	const char *name;
	unsigned int steps;
	struct issi_emu_traffic traffic;
	u64 elapsed_ns;
	unsigned int floor_bytes;
	int flip_bytes;
	unsigned int whole_frame_bytes;
	unsigned int wakeups;
};

/* A peer has no players and no budget, and an on/off chip no breath. */
bool bench_can_run(const struct bench_subject *subject, enum bench_workload workload);
/* Brings a board up and down for it. The light is checked at every step, except on a peer. */
struct bench_cost bench_run(struct kunit *test, const struct bench_subject *subject,
			    enum bench_workload workload, u32 hz);

/* Wake-ups: wakeups.c */

struct bench_wakeups;

/* The timers, work items and interrupts of LED drivers and the LED core that ran in between. */
struct bench_wakeups *bench_watch_wakeups(struct kunit *test);
unsigned int bench_count_wakeups(struct bench_wakeups *wakeups);
/* Whether a driver has a high-resolution timer pending. */
bool bench_timer_pending(struct kunit *test);

/* Memory: footprint.c. Heap bytes that a bound chip holds. */

/* With a display on every pixel; its sysfs nodes are included. */
size_t bench_chip_bytes(struct kunit *test, const struct bench_subject *subject);

/* Several chips: scale.c. Times are virtual, so the processor's work takes none. */

/* Until @chips 3743As on one 400 kHz bus, with @leds LEDs each, are bound. */
u64 bench_probe_ns(struct kunit *test, unsigned int chips, unsigned int leds);

#define BENCH_NEVER	U64_MAX

/*
 * From setting an LED until its chip has the value, or BENCH_NEVER if a second
 * passes, while @stalled other chips of the kind wait for buses that are stuck.
 */
u64 bench_latency_ns(struct kunit *test, const struct bench_subject *subject,
		     unsigned int stalled);

#endif

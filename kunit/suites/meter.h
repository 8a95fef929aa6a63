/* SPDX-License-Identifier: GPL-2.0-only */
/* An ammeter in the supply of a chip's LEDs, and what the datasheets say that it should show. */
#ifndef ISSI_METER_H
#define ISSI_METER_H

#include <linux/minmax.h>
#include <linux/slab.h>

#include "../fixture/fixture.h"

/* The average current of a dimmable output, or any of a 3730, at full, with every line scanned */
static inline unsigned int full_average_ua(const struct fx_facts *facts)
{
	static const struct {
		u32 lit, of;
	} duties[FX_MODELS] = {
		[FX_3209 ... FX_3189] = { 255, 256 },
		[FX_3731 ... FX_3732] = { 10, 105 },
		[FX_3738] = { 1020 * 100, 512 * 1275 },
		[FX_3743A ... FX_3743B] = { 255 * 3300, 256 * 3413 * 11 },
		[FX_3741 ... FX_3741A] = { 255 * 32, 256 * 36 * 9 },
		[FX_3733 ... FX_3736] = { 255 * 100, 256 * 1275 },
		[FX_3730] = { 1, 16 },
	};

	return mul_u64_u32_div(facts->full_ua, duties[facts->model].lit, duties[facts->model].of);
}

/* How far the driver's sum may be from the model's: each rounds in its own way. */
static inline unsigned int slack_ua(const struct fx_chip *chip, unsigned int ua)
{
	return ua / 200 + chip->facts->outputs;
}

static inline unsigned int total_ua(struct fx_chip *chip)
{
	return issi_emu_total_ua(chip->emu);
}

#define EXPECT_ABOUT(chip, seen, expected) ({						\
	long __seen = (seen), __expected = (expected);					\
	struct fx_chip *__chip = (chip);						\
											\
	KUNIT_EXPECT_LE_MSG(__chip->test, abs(__seen - __expected),			\
			    slack_ua(__chip, __expected), "%ld uA, not %ld", __seen, __expected); \
})

struct meter {
	struct fx_chip *chip;
	unsigned int highest_ua;
};

static inline void meter_note(struct issi_emu_chip *emu, void *data)
{
	struct meter *meter = data;

	meter->highest_ua = max(meter->highest_ua, issi_emu_total_ua(emu));
}

/* From now on it looks after each transfer. */
static inline struct meter *meter_on(struct fx_chip *chip)
{
	struct meter *meter = kunit_kzalloc(chip->test, sizeof(*meter), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(chip->test, meter);
	meter->chip = chip;
	issi_emu_after_transfer(chip->emu, meter_note, meter);
	return meter;
}

/* The most that it has seen since the last call, this moment included */
static inline unsigned int meter_take(struct meter *meter)
{
	unsigned int highest_ua = max(meter->highest_ua, total_ua(meter->chip));

	meter->highest_ua = 0;
	return highest_ua;
}

#endif

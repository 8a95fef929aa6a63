/* SPDX-License-Identifier: GPL-2.0-only */
/* Judges the light and the current after each transfer, while a driver takes a chip over. */
#ifndef ISSI_WITNESS_H
#define ISSI_WITNESS_H

#include <linux/bitmap.h>

#include "../fixture/fixture.h"

struct sight {
	struct issi_emu_light light[ISSI_EMU_MAX_OUTPUTS];
	struct issi_emu_settings settings;
	ktime_t time;
};

/**
 * struct witness - what should become of a chip's light, and what did
 * @chip: the chip
 * @wanted: the duty that each output should end with
 * @limit_ua: the current that the tree allows every output
 * @first: the chip as it was left
 * @before: after the previous transfer
 * @now: after this one
 * @transfers: so far
 * @fault: the first thing that went wrong
 */
struct witness {
	struct fx_chip *chip;
	u16 wanted[ISSI_EMU_MAX_OUTPUTS];
	unsigned int limit_ua;
	struct sight first;
	struct sight before;
	struct sight now;
	unsigned int transfers;
	char fault[128];
};

static inline struct witness *witness_new(struct fx_chip *chip)
{
	struct witness *witness = kunit_kzalloc(chip->test, sizeof(*witness), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(chip->test, witness);
	witness->chip = chip;
	witness->limit_ua = chip->facts->full_ua;
	return witness;
}

static inline void look(struct issi_emu_chip *emu, struct sight *sight)
{
	issi_emu_snapshot(emu, sight->light);
	issi_emu_settings(emu, &sight->settings);
	sight->time = ktime_get();
}

static inline const char *fault_of(const struct witness *witness, unsigned int output)
{
	const struct issi_emu_light *before = &witness->before.light[output];
	const struct issi_emu_light *now = &witness->now.light[output];

	if (now->duty && !witness->wanted[output] && !witness->first.light[output].duty &&
	    !test_bit(output, witness->first.settings.animated))
		return "gives a false light";

	/* While no time passes, as on an instant bus, not even an engine is an excuse. */
	if (witness->now.time != witness->before.time &&
	    test_bit(output, witness->before.settings.animated))
		return NULL;

	if (witness->wanted[output] && before->duty && !now->duty)
		return "goes dark";
	if (now->peak_ua > witness->limit_ua &&
	    (now->peak_ua > before->peak_ua || now->duty > before->duty))
		return "gets brighter above its limit";
	return NULL;
}

static inline void witness_transfer(struct issi_emu_chip *emu, void *data)
{
	struct witness *witness = data;

	if (witness->fault[0])
		return;

	witness->transfers++;
	witness->before = witness->now;
	look(emu, &witness->now);

	fx_for_each_output(output, witness->chip->facts) {
		const struct issi_emu_light *light = &witness->now.light[output];
		const char *fault = fault_of(witness, output);

		if (fault) {
			snprintf(witness->fault, sizeof(witness->fault),
				 "output %u %s, with duty %u at %u uA,", output, fault,
				 light->duty, light->peak_ua);
			return;
		}
	}
}

/* Binds the chip, which must go from the light that it has to the wanted one without a fault. */
static inline void witness_bind(struct witness *witness)
{
	struct fx_chip *chip = witness->chip;

	witness->transfers = 0;
	look(chip->emu, &witness->first);
	witness->now = witness->first;

	issi_emu_after_transfer(chip->emu, witness_transfer, witness);
	KUNIT_ASSERT_EQ(chip->test, fx_bind(chip), 0);
	fx_settle(chip);
	issi_emu_after_transfer(chip->emu, NULL, NULL);

	KUNIT_EXPECT_GT(chip->test, witness->transfers, 0);
	if (witness->fault[0])
		KUNIT_FAIL(chip->test, "%s in transfer %u", witness->fault, witness->transfers);
	FX_EXPECT_LIGHT(chip, witness->wanted);
	fx_for_each_output(output, chip->facts)
		KUNIT_EXPECT_LE(chip->test, fx_peak_ua(chip, output), witness->limit_ua);
	fx_expect_no_violation(chip);
}

/* The same for a chip that must never stop, not even between two transfers. */
static inline void witness_takeover(struct witness *witness)
{
	ktime_t running_since = fx_settings(witness->chip)->running_since;

	witness_bind(witness);
	if (running_since)
		KUNIT_EXPECT_EQ(witness->chip->test, fx_settings(witness->chip)->running_since,
				running_since);
}

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
/* What a bootloader may leave in a chip, with the supply and SDB up. */
#ifndef ISSI_LEFTOVERS_H
#define ISSI_LEFTOVERS_H

#include <linux/jhash.h>
#include <linux/prandom.h>

#include "families.h"

static inline bool is_one_of(const struct fx_chip *chip, unsigned long models)
{
	return models & BIT(chip->facts->model);
}

static inline void wire_as_left_on(struct fx_chip *chip)
{
	fx_wire_sdb(chip);
	fx_dts(fx_wire_supply(chip), "regulator-boot-on;");
}

/* On the 3741 and 3743, whose pages of PWM and of scaling come before the function page */
static inline unsigned int pages_in_bank(const struct fx_chip *chip)
{
	return is_one_of(chip, ANY_3741) ? 2 : 1;
}

static inline void leave_shut_down(struct fx_chip *chip, bool deeply)
{
	if (is_one_of(chip, CHARLIEPLEX))
		FX_BOOT_WRITE(chip, 0x0b, 0x0a, deeply && is_one_of(chip, ON(3732)) ? 0x02 : 0x00);
	else if (is_one_of(chip, BREATHING))
		FX_BOOT_WRITE(chip, 3, 0x00, 0x02);
	else if (is_one_of(chip, SCALING))
		FX_BOOT_WRITE(chip, 2 * pages_in_bank(chip), 0x00, 0x08);
	else if (is_one_of(chip, ON(3730)))
		FX_BOOT_WRITE(chip, 0, 0x00, 0x98);
	else if (is_one_of(chip, ON(3189)))
		FX_BOOT_WRITE(chip, 0, 0x00, 0xb1);
	else
		FX_BOOT_WRITE(chip, 0, 0x00, 0x00);
}

/*
 * Random bytes are seldom 0, so hardly any output is dark. This puts some of the
 * first ones out, by their duty or their current, and leaves the other as it is.
 */
static inline void leave_some_dark(struct fx_chip *chip, struct rnd_state *random)
{
	for (unsigned int nth = 0; nth < 10; nth++) {
		u32 choice = prandom_u32_state(random);
		bool by_current = choice & BIT(0);

		if (choice & BIT(1))
			continue;

		if (is_one_of(chip, SCALING))
			FX_BOOT_WRITE(chip, by_current * pages_in_bank(chip),
				      nth + is_one_of(chip, ANY_3743), 0);
		else if (is_one_of(chip, ON(3209)))
			FX_BOOT_WRITE(chip, 0, (by_current ? 0x14 : 0x01) + nth, 0);
	}
}

/* The 3209 latches what it has, and then gets another picture, which waits behind the latch. */
static inline void leave_unlatched(struct fx_chip *chip, struct rnd_state *random)
{
	u8 duties[18];

	prandom_bytes_state(random, duties, sizeof(duties));
	FX_BOOT_WRITE(chip, 0, 0x13, 0x00);
	fx_boot_write(chip, 0, 0x01, duties, sizeof(duties));
	fx_boot_fill(chip, 0, 0x14, 0x30, sizeof(duties));
	FX_BOOT_WRITE(chip, 0, 0x26, duties[0] % 4 == 0);
}

/* Anything in every register: any page, frame, current and engine, and now and then shutdown. */
static inline void leave_anything(struct fx_chip *chip, u32 seed)
{
	struct rnd_state random;

	/* Seeds that are neighbours would begin with much the same numbers. */
	prandom_seed_state(&random, jhash_1word(seed, 0));
	issi_emu_warm_reboot(chip->emu, jhash_1word(seed, 1));
	if (seed % 2)
		leave_some_dark(chip, &random);
	if (is_one_of(chip, ON(3209)))
		leave_unlatched(chip, &random);

	/* The engines run for a while. What they break meanwhile is not the driver's fault. */
	issi_emu_tolerate_violations(chip->emu, true);
	fx_sleep_ms(prandom_u32_state(&random) % 3000);
	if (seed % 3 == 0)
		leave_shut_down(chip, seed % 2);
	issi_emu_take_violations(chip->emu, NULL);
	issi_emu_tolerate_violations(chip->emu, false);
}

/* Any state of a running chip in which @output gives a steady light. */
static inline void leave_lit(struct fx_chip *chip, unsigned int output)
{
	for (u32 seed = 1; seed < 1000; seed++) {
		issi_emu_warm_reboot(chip->emu, jhash_1word(seed, 1));
		if (fx_duty(chip, output) && !test_bit(output, fx_settings(chip)->animated))
			return;
	}

	KUNIT_FAIL_AND_ABORT(chip->test, "no seed lights output %u", output);
}

#endif

// SPDX-License-Identifier: GPL-2.0-only
/* What is the same for every model: power, history and the watcher. */

#include <linux/of.h>
#include <linux/prandom.h>
#include <linux/regulator/consumer.h>

#include "rig.h"

static const struct rig_chip chips[] = {
	RIG_CHIP(3189), RIG_CHIP(3209), RIG_CHIP(3730), RIG_CHIP(3731), RIG_CHIP(3732),
	RIG_CHIP(3733), RIG_CHIP(3733B), RIG_CHIP(3736), RIG_CHIP(3738), RIG_CHIP(3741),
	RIG_CHIP(3741A), RIG_CHIP(3743A), RIG_CHIP(3743B),
};

KUNIT_ARRAY_PARAM_DESC(chip, chips, name);

static void warm_reboot_leaves_it_running(struct kunit *test)
{
	struct rig *rig = rig_open_param(test);

	for (u32 seed = 0; seed < 50; seed++) {
		unsigned int lit = 0;

		rig_sdb(rig, false);
		KUNIT_EXPECT_EQ(test, rig_settings(rig)->power, ISSI_EMU_SDB_LOW);
		KUNIT_EXPECT_EQ(test, issi_emu_lit_count(rig->chip), 0);

		issi_emu_set_audio(rig->chip, 500);
		issi_emu_warm_reboot(rig->chip, seed);
		rig_mark(rig);
		for (u32 ms = 0; ms < 5000 && !lit; ms += 20) {
			rig_at(rig, ms);
			lit = issi_emu_lit_count(rig->chip);
		}
		KUNIT_EXPECT_GT_MSG(test, lit, 0, "seed %u", seed);
	}
}

static void losing_power_loses_state(struct kunit *test)
{
	struct rig *rig = rig_open_param(test);
	enum issi_emu_power fresh = rig_settings(rig)->power;

	issi_emu_warm_reboot(rig->chip, 1);
	issi_emu_power_dip(rig->chip);
	KUNIT_EXPECT_EQ(test, rig_settings(rig)->power, fresh);
	KUNIT_EXPECT_EQ(test, issi_emu_lit_count(rig->chip), 0);

	issi_emu_warm_reboot(rig->chip, 2);
	issi_emu_set_absent(rig->chip, true);
	KUNIT_EXPECT_EQ(test, issi_emu_lit_count(rig->chip), 0);
	KUNIT_EXPECT_EQ(test, RIG_TRY(rig, 0x01, 0), rig->spi ? 0 : -ENXIO);
	issi_emu_set_absent(rig->chip, false);
	KUNIT_EXPECT_EQ(test, rig_settings(rig)->power, fresh);
}

/* A broken driver must get violations, not a broken emulator. */
static void random_bytes_keep_light_in_range(struct kunit *test)
{
	static const u8 special[] = { 0xf0, 0xfd, 0xfe };
	struct rig *rig = rig_open_param(test);
	unsigned int first = issi_emu_first_output(rig->chip);
	bool bursts = rig->spi &&
		      of_device_is_compatible(rig->spi->dev.of_node, "issi,is31fl3743b");
	struct rnd_state random;

	prandom_seed_state(&random, 1);
	for (int i = 0; i < 3000; i++) {
		u32 roll = prandom_u32_state(&random);
		u8 reg = roll % 8 ? (roll >> 8) % (roll & 8 ? 0x12 : 0x100) : special[roll / 8 % 3];
		struct issi_emu_light light;

		if (i % 100 == 0)
			issi_emu_warm_reboot(rig->chip, i);
		if (bursts)
			rig_page(rig, roll % 3);
		if ((rig->i2c || bursts) && roll >> 28 == 0)
			rig_read(rig, reg);
		else
			RIG_WRITE(rig, reg, roll >> 16 & (roll & 16 ? 0xff : 0x0f));
		rig_mark(rig);
		rig_at(rig, roll >> 27);

		light = issi_emu_light(rig->chip, first + i % issi_emu_output_count(rig->chip));
		KUNIT_ASSERT_LE(test, light.duty, light.duty_max);
		KUNIT_ASSERT_LE(test, light.average_ua, light.peak_ua);
	}
	KUNIT_EXPECT_NE(test, rig_violations(rig), 0);
}

static void the_supply_switches_the_chip(struct kunit *test)
{
	struct rig *rig = rig_open(test, RIG_3732);
	struct regulator *vcc = regulator_get(&rig->i2c->dev, "vcc");

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, vcc);
	KUNIT_EXPECT_EQ(test, regulator_enable(vcc), 0);
	issi_emu_warm_reboot(rig->chip, 1);
	KUNIT_EXPECT_EQ(test, regulator_disable(vcc), 0);
	KUNIT_EXPECT_EQ(test, rig_settings(rig)->power, ISSI_EMU_UNPOWERED);
	KUNIT_EXPECT_EQ(test, rig_read(rig, 0), -ENXIO);

	KUNIT_EXPECT_EQ(test, regulator_enable(vcc), 0);
	KUNIT_EXPECT_EQ(test, rig_settings(rig)->power, ISSI_EMU_SOFTWARE_SHUTDOWN);
	KUNIT_EXPECT_EQ(test, regulator_disable(vcc), 0);
	regulator_put(vcc);
}

static void count_change(void *data, unsigned int output, const struct issi_emu_light *light,
			 ktime_t now)
{
	unsigned int *changes = data;

	++*changes;
}

static void history_sees_inside_a_burst(struct kunit *test)
{
	struct rig *rig = rig_open(test, RIG_3209);
	struct issi_emu_history history;
	unsigned int changes = 0;

	RIG_WRITE(rig, 0x14, 0x30);
	RIG_WRITE(rig, 0x00, 1, 50);
	RIG_WRITE(rig, 0x13, 0);
	RIG_WRITE(rig, 0x00, 0);
	issi_emu_reset_history(rig->chip);
	issi_emu_watch(rig->chip, count_change, &changes);

	/* Running, with the old duty, until the update at the burst's end. */
	RIG_WRITE(rig, 0x00, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
	issi_emu_watch(rig->chip, NULL, NULL);
	history = issi_emu_history(rig->chip, 1);
	KUNIT_EXPECT_EQ(test, rig_duty(rig, 1), 0);
	KUNIT_EXPECT_EQ(test, history.max_duty, 50);
	EXPECT_NEAR(test, history.max_peak_ua, 46000);
	KUNIT_EXPECT_EQ(test, changes, 2);

	RIG_WRITE(rig, 0x01, 20);
	RIG_WRITE(rig, 0x13, 0);
	issi_emu_reset_history(rig->chip);
	KUNIT_EXPECT_EQ(test, issi_emu_history(rig->chip, 1).min_duty, 20);
	rig_sdb(rig, false);
	rig_sdb(rig, true);
	KUNIT_EXPECT_EQ(test, issi_emu_history(rig->chip, 1).min_duty, 0);
	KUNIT_EXPECT_EQ(test, issi_emu_history(rig->chip, 1).max_duty, 20);
}

/* Two outputs of a 3209 at half their duty. */
static void a_bootloader_lights_it_without_traffic(struct kunit *test)
{
	struct rig *rig = rig_open(test, RIG_3209);

	rig_sdb(rig, false);
	issi_emu_switch_on(rig->chip);
	issi_emu_boot_write(rig->chip, (const u8[]){ 0x00, 1, 128, 128 }, 4);
	issi_emu_boot_write(rig->chip, (const u8[]){ 0x14, 0x30, 0x30 }, 3);
	issi_emu_boot_write(rig->chip, (const u8[]){ 0x13, 0 }, 2);
	KUNIT_EXPECT_EQ(test, issi_emu_lit_count(rig->chip), 2);
	EXPECT_NEAR(test, issi_emu_total_ua(rig->chip), 46000);
	KUNIT_EXPECT_EQ(test, issi_emu_traffic(rig->chip).bytes, 0);
}

static void count_if_lit(struct issi_emu_chip *chip, void *data)
{
	unsigned int *transfers = data;

	*transfers += !!issi_emu_lit_count(chip);
}

static void the_supply_dips_after_a_chosen_transfer(struct kunit *test)
{
	struct rig *rig = rig_open(test, RIG_3743A);
	unsigned int lit_transfers = 0;

	issi_emu_warm_reboot(rig->chip, 1);
	issi_emu_after_transfer(rig->chip, count_if_lit, &lit_transfers);
	issi_emu_dip_after(rig->chip, 3, 0);
	for (int i = 0; i < 5; i++)
		rig_read(rig, 0xfc);
	issi_emu_after_transfer(rig->chip, NULL, NULL);
	KUNIT_EXPECT_EQ(test, lit_transfers, 3);

	issi_emu_warm_reboot(rig->chip, 1);
	KUNIT_EXPECT_TRUE(test, issi_emu_dip_after(rig->chip, 1, 2000));
	rig_read(rig, 0xfc);
	rig_mark(rig);
	rig_at(rig, 1);
	KUNIT_EXPECT_GT(test, issi_emu_lit_count(rig->chip), 0);
	rig_at(rig, 3);
	KUNIT_EXPECT_EQ(test, issi_emu_lit_count(rig->chip), 0);
	KUNIT_EXPECT_TRUE(test, issi_emu_dip_after(rig->chip, 1, 0));
	KUNIT_EXPECT_FALSE(test, issi_emu_dip_after(rig->chip, 0, 0));
}

static struct kunit_case board_cases[] = {
	KUNIT_CASE_PARAM(warm_reboot_leaves_it_running, chip_gen_params),
	KUNIT_CASE_PARAM(losing_power_loses_state, chip_gen_params),
	KUNIT_CASE_PARAM(random_bytes_keep_light_in_range, chip_gen_params),
	KUNIT_CASE(the_supply_switches_the_chip),
	KUNIT_CASE(history_sees_inside_a_burst),
	KUNIT_CASE(a_bootloader_lights_it_without_traffic),
	KUNIT_CASE(the_supply_dips_after_a_chosen_transfer),
	{ }
};

RIG_SUITE("issi-model-board", board_cases);

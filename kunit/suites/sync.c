// SPDX-License-Identifier: GPL-2.0-only
/* Eight chips on one bus and one clock: the followers are set up before the leader starts it. */
#include <linux/device.h>
#include <linux/module.h>

#include "screen.h"

#define CHIPS	8

struct wall {
	struct fx_chip *chips[CHIPS];
	struct fx_chip *leader;
};

/* The 3738 has four addresses, so 3743As make up the number. */
static struct wall describe_wall(struct kunit *test, unsigned int leader)
{
	const struct fx_facts *facts = test->param_value;
	struct fx_bus *bus = fx_bus(test, facts);
	unsigned int count = 0;
	u32 followers[CHIPS];
	struct wall wall;

	for (unsigned int i = 0; i < CHIPS; i++) {
		bool own_kind = (i + CHIPS - leader) % CHIPS < facts->addresses;
		struct fx_chip *chip = fx_chip_on(bus, own_kind ? facts : &fx_facts[FX_3743A]);

		fx_dts(chip->node, "issi,sync-role = \"%s\";", i == leader ? "leader" : "follower");
		fx_dts(fx_led(chip, i)->node, "default-state = \"on\";");
		if (i != leader)
			followers[count++] = fx_phandle(chip->node);
		wall.chips[i] = chip;
	}

	wall.leader = wall.chips[leader];
	fx_cells(wall.leader->node, "issi,sync-followers", followers, count);
	return wall;
}

static void expect_leader_came_last(struct kunit *test, const struct wall *wall)
{
	ktime_t clock_since;

	fx_settle(wall->leader);
	clock_since = fx_settings(wall->leader)->clock_since;
	KUNIT_ASSERT_NE(test, clock_since, 0);

	for (unsigned int i = 0; i < CHIPS; i++) {
		struct fx_chip *chip = wall->chips[i];

		FX_EXPECT_DUTY(chip, i, chip->facts->duty_max);
		if (chip == wall->leader)
			continue;

		KUNIT_EXPECT_EQ(test, fx_settings(chip)->sync_role, ISSI_EMU_SYNC_FOLLOWER);
		KUNIT_EXPECT_LT_MSG(test, fx_settings(chip)->sync_role_since, clock_since,
				    "follower %u", i);
	}
}

static void at_probe_in_any_order(struct kunit *test)
{
	static const unsigned int places[] = { 0, CHIPS - 1 };

	for (unsigned int i = 0; i < ARRAY_SIZE(places); i++) {
		struct wall wall = describe_wall(test, places[i]);

		fx_up(test);
		expect_leader_came_last(test, &wall);
		fx_down(test);
	}
}

static void at_resume(struct kunit *test)
{
	static const unsigned int places[] = { 0, CHIPS - 1 };

	for (unsigned int i = 0; i < ARRAY_SIZE(places); i++) {
		struct wall wall = describe_wall(test, places[i]);

		for (unsigned int n = 0; n < CHIPS; n++)
			fx_wire_supply(wall.chips[n]);
		fx_up(test);

		KUNIT_ASSERT_EQ(test, fx_suspend(test), 0);
		KUNIT_EXPECT_EQ(test, fx_settings(wall.chips[1])->power, ISSI_EMU_UNPOWERED);
		fx_resume(test);
		expect_leader_came_last(test, &wall);
		fx_down(test);
	}
}

static void bind_one_follower_late(struct kunit *test, unsigned int late)
{
	struct wall wall = describe_wall(test, 0);

	fx_up_unbound(test);
	for (unsigned int i = 1; i < CHIPS; i++)
		if (i != late)
			KUNIT_ASSERT_EQ(test, fx_bind(wall.chips[i]), 0);
	FX_SET(fx_folder(test, "/sys/bus/i2c"), "drivers_probe", "%s", dev_name(wall.leader->dev));
	KUNIT_EXPECT_FALSE(test, fx_bound(wall.leader));
	KUNIT_EXPECT_EQ(test, fx_settings(wall.leader)->clock_since, 0);

	KUNIT_ASSERT_EQ(test, fx_bind(wall.chips[late]), 0);
	wait_for_device_probe();
	KUNIT_ASSERT_TRUE(test, fx_bound(wall.leader));
	expect_leader_came_last(test, &wall);
	fx_down(test);
}

static void leader_waits_for_every_follower(struct kunit *test)
{
	bind_one_follower_late(test, 1);
	bind_one_follower_late(test, CHIPS - 1);
}

static void leader_does_not_wait_for_a_disabled_follower(struct kunit *test)
{
	struct fx_chip *leader = fx_chip(test, test->param_value);
	struct fx_node *follower = fx_child(leader->bus->node, "led-controller@2f");

	fx_dts(follower, "compatible = \"issi,is31fl3743a\"; reg = <0x2f>; status = \"disabled\";");
	fx_dts(leader->node, "issi,sync-role = \"leader\"; issi,sync-followers = <%u>;",
	       fx_phandle(follower));
	fx_led(leader, 0);
	fx_up(test);
	KUNIT_EXPECT_NE(test, fx_settings(leader)->clock_since, 0);
}

/* Its followers would stop with it. */
static void clock_never_pauses(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct screen *screen = screen_beside_led(test, facts);
	struct fx_chip *chip = screen->chip;
	ktime_t clock_since;

	fx_dts(chip->node, "issi,sync-role = \"leader\";");
	fx_up(test);
	clock_since = fx_settings(chip)->clock_since;
	KUNIT_ASSERT_NE(test, clock_since, 0);

	fx_sleep_ms(6000);
	screen_play(screen, 3, 110, 1);
	FX_SET(screen->led, "trigger", "breath");
	fx_sleep_ms(1000);
	if (facts->features & FX_FAULT_SCAN)
		FX_SET(chip, "faults/scan", "1");
	FX_SET(chip, "blank", "1");
	FX_EXPECT_DARK(chip);
	FX_SET(screen->led, "trigger", "none");
	fx_sleep_ms(6000);
	FX_SET(chip, "blank", "0");

	KUNIT_EXPECT_EQ(test, screen_frame(screen), 2);
	KUNIT_EXPECT_EQ(test, fx_settings(chip)->clock_since, clock_since);
}

static void no_role_by_default(struct kunit *test)
{
	struct fx_chip *chip = fx_led(fx_chip(test, test->param_value), 0)->chip;

	fx_up(test);
	KUNIT_EXPECT_EQ(test, fx_settings(chip)->sync_role, ISSI_EMU_SYNC_NONE);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(at_probe_in_any_order, fx_sync_chips),
	KUNIT_CASE_PARAM(at_resume, fx_sync_chips),
	KUNIT_CASE_PARAM(leader_waits_for_every_follower, fx_sync_chips),
	KUNIT_CASE_PARAM(leader_does_not_wait_for_a_disabled_follower, fx_sync_chips),
	KUNIT_CASE_PARAM(clock_never_pauses, fx_sync_chips),
	KUNIT_CASE_PARAM(no_role_by_default, fx_sync_chips),
	{}
};

FX_SUITE("issi-sync", cases);

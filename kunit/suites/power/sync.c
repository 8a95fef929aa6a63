// SPDX-License-Identifier: GPL-2.0-only
/* Chips on one clock: the followers are set up before it starts, and lit only while it runs. */
#include <linux/device.h>
#include <linux/module.h>

#include "../../fixture/scene.h"
#include "../screen.h"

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

/* That the followers went dark first is for their models to say, as a violation. */
static void expect_no_clock(const struct wall *wall)
{
	KUNIT_EXPECT_EQ(wall->leader->test, fx_settings(wall->leader)->clock_since, 0);
	for (unsigned int i = 0; i < CHIPS; i++) {
		FX_EXPECT_DARK(wall->chips[i]);
		fx_expect_no_violation(wall->chips[i]);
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
		expect_no_clock(&wall);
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
	FX_SET(fx_folder(test, "/sys/bus/%s", wall.leader->dev->bus->name), "drivers_probe", "%s",
	       dev_name(wall.leader->dev));
	KUNIT_EXPECT_FALSE(test, fx_bound(wall.leader));
	expect_no_clock(&wall);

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

static void followers_go_dark_before_their_leader_shuts_down(struct kunit *test)
{
	struct wall wall = describe_wall(test, 0);

	fx_up(test);
	fx_shutdown(wall.chips[1]);
	fx_shutdown(wall.leader);
	expect_no_clock(&wall);
}

/* Returns the follower's scene. The leader has one dark LED. */
static struct fx_scene *describe_pair(struct kunit *test, struct fx_chip **leader)
{
	struct fx_scene *scene = fx_scene(fx_chip(test, test->param_value));

	*leader = fx_chip_on(scene->chip->bus, test->param_value);
	fx_led(*leader, 0);
	fx_dts(scene->chip->node, "issi,sync-role = \"follower\";");
	fx_dts((*leader)->node, "issi,sync-role = \"leader\"; issi,sync-followers = <%u>;",
	       fx_phandle(scene->chip->node));
	return scene;
}

static void follower_is_dark_while_its_leader_is_unbound(struct kunit *test)
{
	struct fx_chip *leader;
	struct fx_scene *scene = describe_pair(test, &leader);
	struct fx_chip *follower = scene->chip;

	fx_up(test);
	fx_scene_fill_moving(scene);
	fx_unbind(leader);
	FX_EXPECT_DARK(follower);

	issi_emu_reset_history(follower->emu);
	KUNIT_EXPECT_EQ(test, fx_scene_light(scene, 200), 0);
	FX_SET(follower, "resync", "1");
	/* A scan lights the LEDs and needs the clock. */
	if (follower->facts->features & FX_FAULT_SCAN)
		KUNIT_EXPECT_LT(test, fx_write(follower, "faults/scan", "1"), 0);
	KUNIT_ASSERT_EQ(test, fx_suspend(test), 0);
	fx_resume(test);
	fx_sleep_ms(1000);
	KUNIT_EXPECT_EQ(test, fx_first_ever_lit(follower), -1);

	KUNIT_ASSERT_EQ(test, fx_bind(leader), 0);
	fx_settle(follower);
	FX_EXPECT_SCENE(scene);
}

static void follower_rebinds_with_or_without_a_clock(struct kunit *test)
{
	struct fx_chip *leader;
	struct fx_scene *scene = describe_pair(test, &leader);

	fx_up(test);
	fx_unbind(scene->chip);
	KUNIT_ASSERT_EQ(test, fx_bind(scene->chip), 0);
	fx_scene_fill(scene);
	FX_EXPECT_SCENE(scene);

	fx_unbind(leader);
	FX_EXPECT_DARK(scene->chip);
	fx_unbind(scene->chip);
	KUNIT_ASSERT_EQ(test, fx_bind(scene->chip), 0);
	fx_scene_fill(scene);
	FX_EXPECT_DARK(scene->chip);

	KUNIT_ASSERT_EQ(test, fx_bind(leader), 0);
	fx_settle(scene->chip);
	FX_EXPECT_SCENE(scene);
}

static void follower_of_an_absent_leader_stays_dark(struct kunit *test)
{
	static const struct issi_emu_fault outage = { .kind = ISSI_EMU_FAULT_NAK };
	struct fx_chip *leader;
	struct fx_scene *scene = describe_pair(test, &leader);

	fx_up_unbound(test);
	KUNIT_ASSERT_EQ(test, fx_bind(scene->chip), 0);
	fx_scene_fill(scene);
	issi_emu_inject(leader->emu, &outage);
	KUNIT_ASSERT_LT(test, fx_bind(leader), 0);
	fx_settle(scene->chip);
	KUNIT_EXPECT_EQ(test, fx_first_ever_lit(scene->chip), -1);
}

static void follower_waits_for_a_leader_that_resumes_late(struct kunit *test)
{
	static const struct issi_emu_fault outage = { .kind = ISSI_EMU_FAULT_NAK };
	struct fx_chip *leader;
	struct fx_scene *scene = describe_pair(test, &leader);

	fx_up(test);
	fx_scene_fill(scene);
	KUNIT_ASSERT_EQ(test, fx_suspend(test), 0);
	issi_emu_inject(leader->emu, &outage);
	fx_resume(test);
	fx_sleep_ms(100);
	FX_EXPECT_DARK(scene->chip);

	issi_emu_inject(leader->emu, NULL);
	fx_sleep_ms(FX_RECOVERY_MS);
	FX_EXPECT_SCENE(scene);
}

static void follower_is_dark_while_its_leader_keeps_failing(struct kunit *test)
{
	static const struct issi_emu_fault outage = { .kind = ISSI_EMU_FAULT_NAK };
	struct fx_chip *leader;
	struct fx_scene *scene = describe_pair(test, &leader);
	struct fx_chip *follower = scene->chip;

	fx_up(test);
	fx_scene_fill_moving(scene);
	/* An SPI controller cannot miss a chip, so there it is the bus that fails. */
	issi_emu_inject(leader->emu, &outage);
	issi_emu_set_absent(leader->emu, true);
	FX_SET(leader->led[0], "brightness", "9");
	fx_sleep_ms(FX_RECOVERY_MS);

	issi_emu_reset_history(follower->emu);
	KUNIT_EXPECT_EQ(test, fx_scene_light(scene, 200), 0);
	fx_sleep_ms(30000);
	if (follower->facts->features & FX_FAULT_SCAN)
		KUNIT_EXPECT_EQ(test, fx_write(follower, "faults/scan", "1"), -EBUSY);
	KUNIT_EXPECT_EQ(test, fx_first_ever_lit(follower), -1);

	issi_emu_set_absent(leader->emu, false);
	issi_emu_inject(leader->emu, NULL);
	fx_sleep_ms(FX_RECOVERY_MS);
	FX_EXPECT_SCENE(scene);
}

static void follower_does_not_flicker_at_one_error_of_its_leader(struct kunit *test)
{
	static const struct issi_emu_fault glitch = { .kind = ISSI_EMU_FAULT_NAK, .count = 1 };
	struct fx_chip *leader;
	struct fx_scene *scene = describe_pair(test, &leader);

	fx_up(test);
	fx_scene_fill(scene);
	issi_emu_reset_history(scene->chip->emu);
	issi_emu_inject(leader->emu, &glitch);
	FX_SET(leader->led[0], "brightness", "9");
	fx_sleep_ms(FX_RECOVERY_MS);

	FX_EXPECT_READS(leader, "bus_errors", "1");
	KUNIT_EXPECT_EQ(test, fx_first_ever_changed(scene->chip), -1);
}

static void follower_goes_dark_first_despite_a_bus_error(struct kunit *test)
{
	static const struct issi_emu_fault glitch = { .kind = ISSI_EMU_FAULT_NAK, .count = 1 };
	struct fx_chip *leader;
	struct fx_scene *scene = describe_pair(test, &leader);

	fx_up(test);
	fx_scene_fill(scene);
	issi_emu_inject(scene->chip->emu, &glitch);
	fx_unbind(leader);
	FX_EXPECT_DARK(scene->chip);
}

static void retained_led_of_a_follower_keeps_the_clock(struct kunit *test)
{
	struct fx_chip *leader;
	struct fx_scene *scene = describe_pair(test, &leader);
	struct fx_chip *follower = scene->chip;
	struct issi_emu_history history;
	ktime_t clock_since;

	fx_dts(scene->led->node, "retain-state-suspended; retain-state-shutdown;");
	fx_up(test);
	fx_scene_fill(scene);
	clock_since = fx_settings(leader)->clock_since;
	issi_emu_reset_history(follower->emu);

	KUNIT_ASSERT_EQ(test, fx_suspend(test), 0);
	fx_resume(test);
	fx_shutdown(leader);
	fx_shutdown(follower);

	history = issi_emu_history(follower->emu, scene->led->output[0]);
	KUNIT_EXPECT_EQ(test, history.min_duty, scene->duty[scene->led->output[0]]);
	KUNIT_EXPECT_EQ(test, issi_emu_lit_count(follower->emu), 1);
	KUNIT_EXPECT_EQ(test, fx_settings(leader)->clock_since, clock_since);
}

static void follower_that_no_leader_names_has_a_clock_from_outside(struct kunit *test)
{
	struct fx_scene *scene = fx_scene(fx_chip(test, test->param_value));

	fx_dts(scene->chip->node, "issi,sync-role = \"follower\";");
	fx_dts(fx_child(scene->chip->bus->node, "led-controller@2f"),
	       "status = \"disabled\"; issi,sync-role = \"leader\"; issi,sync-followers = <%u>;",
	       fx_phandle(scene->chip->node));
	fx_up(test);
	fx_scene_fill(scene);
	FX_EXPECT_SCENE(scene);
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
	KUNIT_CASE_PARAM(followers_go_dark_before_their_leader_shuts_down, fx_sync_chips),
	KUNIT_CASE_PARAM(follower_is_dark_while_its_leader_is_unbound, fx_sync_chips),
	KUNIT_CASE_PARAM(follower_rebinds_with_or_without_a_clock, fx_sync_chips),
	KUNIT_CASE_PARAM(follower_of_an_absent_leader_stays_dark, fx_sync_chips),
	KUNIT_CASE_PARAM(follower_waits_for_a_leader_that_resumes_late, fx_sync_chips),
	KUNIT_CASE_PARAM(follower_is_dark_while_its_leader_keeps_failing, fx_sync_chips),
	KUNIT_CASE_PARAM(follower_does_not_flicker_at_one_error_of_its_leader, fx_sync_chips),
	KUNIT_CASE_PARAM(follower_goes_dark_first_despite_a_bus_error, fx_sync_chips),
	KUNIT_CASE_PARAM(retained_led_of_a_follower_keeps_the_clock, fx_sync_chips),
	KUNIT_CASE_PARAM(follower_that_no_leader_names_has_a_clock_from_outside, fx_sync_chips),
	KUNIT_CASE_PARAM(no_role_by_default, fx_sync_chips),
	{}
};

FX_SUITE("issi-sync", cases);

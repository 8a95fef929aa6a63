// SPDX-License-Identifier: GPL-2.0-only
/* From probe to unbind: SDB, the supply, and what a chip holds when the driver meets it. */
#include <linux/device.h>
#include <linux/irq.h>
#include <linux/of.h>

#include "../../fixture/scene.h"

#define WARM_REBOOTS	8

static void starts_without_a_flash(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);

	fx_scene(chip);
	fx_up(test);
	KUNIT_EXPECT_EQ(test, fx_first_ever_lit(chip), -1);
	KUNIT_EXPECT_EQ(test, fx_complaints(chip, NULL), 0);
}

static void sdb_and_supply_follow_the_binding(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_scene *scene = fx_scene(chip);

	fx_wire_sdb(chip);
	fx_wire_supply(chip);
	fx_up_unbound(test);
	KUNIT_EXPECT_EQ(test, fx_settings(chip)->power, ISSI_EMU_UNPOWERED);

	KUNIT_ASSERT_EQ(test, fx_bind(chip), 0);
	fx_settle(chip);
	KUNIT_EXPECT_EQ(test, fx_first_ever_lit(chip), -1);
	fx_scene_fill(scene);
	FX_EXPECT_SCENE(scene);

	fx_unbind(chip);
	KUNIT_EXPECT_EQ(test, fx_settings(chip)->power, ISSI_EMU_UNPOWERED);
}

static void sdb_may_be_on_an_expander(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_scene *scene = fx_scene(chip);

	fx_dts(fx_wire_sdb(chip), "issi,can-sleep;");
	fx_up(test);
	fx_scene_fill(scene);
	KUNIT_ASSERT_EQ(test, fx_suspend(test), 0);
	fx_resume(test);
	fx_settle(chip);
	FX_EXPECT_SCENE(scene);

	fx_unbind(chip);
	KUNIT_EXPECT_EQ(test, fx_settings(chip)->power, ISSI_EMU_SDB_LOW);
}

static void unbind_leaves_the_chip_dark_and_alone(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_scene *scene = fx_scene(chip);

	fx_up(test);
	fx_scene_fill_moving(scene);
	FX_SET(scene->led, "trigger", "timer");
	FX_SET(chip, "resync_interval_ms", "1000");

	fx_unbind(chip);
	KUNIT_EXPECT_EQ(test, fx_registered_leds(chip), 0);
	KUNIT_EXPECT_FALSE(test, fx_exists(chip, "blank"));
	KUNIT_EXPECT_NE(test, fx_settings(chip)->power, ISSI_EMU_RUNNING);
	FX_EXPECT_DARK(chip);
	issi_emu_reset_traffic(chip->emu);
	fx_sleep_ms(10000);
	KUNIT_EXPECT_EQ(test, fx_take_bytes(chip), 0);

	issi_emu_reset_history(chip->emu);
	KUNIT_ASSERT_EQ(test, fx_bind(chip), 0);
	fx_sleep_ms(1000);
	KUNIT_EXPECT_EQ(test, fx_first_ever_lit(chip), -1);
	fx_scene_forget(scene);
	fx_scene_fill(scene);
	FX_EXPECT_SCENE(scene);
}

static void removing_the_node_leaves_the_chip_dark(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_scene *scene = fx_scene(chip);

	fx_up(test);
	fx_scene_fill_moving(scene);
	fx_down(test);
	FX_EXPECT_DARK(chip);
}

struct relighting {
	DECLARE_BITMAP(gone_dark, ISSI_EMU_MAX_OUTPUTS);
	unsigned int count;
};

static void count_relighting(void *data, unsigned int output, const struct issi_emu_light *light,
			     ktime_t now)
{
	struct relighting *relighting = data;

	if (!light->duty)
		__set_bit(output, relighting->gone_dark);
	else if (test_bit(output, relighting->gone_dark))
		relighting->count++;
}

static void warm_reboot_leaves_no_trace(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_scene *scene = fx_scene(chip);
	static struct relighting relighting;

	fx_up_unbound(test);
	for (unsigned int seed = 1; seed <= WARM_REBOOTS; seed++) {
		issi_emu_warm_reboot(chip->emu, seed);
		memset(&relighting, 0, sizeof(relighting));
		issi_emu_watch(chip->emu, count_relighting, &relighting);
		KUNIT_ASSERT_EQ(test, fx_bind(chip), 0);
		fx_settle(chip);
		issi_emu_watch(chip->emu, NULL, NULL);
		KUNIT_EXPECT_EQ(test, relighting.count, 0);
		FX_EXPECT_DARK(chip);

		issi_emu_reset_history(chip->emu);
		fx_scene_forget(scene);
		fx_scene_fill(scene);
		FX_EXPECT_SCENE(scene);
		KUNIT_EXPECT_TRUE(test, bitmap_empty(fx_settings(chip)->animated,
						     ISSI_EMU_MAX_OUTPUTS));
		KUNIT_EXPECT_EQ(test, fx_settings(chip)->sync_role, ISSI_EMU_SYNC_NONE);
		fx_scene_fill_moving(scene);
		FX_EXPECT_SCENE(scene);

		fx_unbind(chip);
		FX_STOP_IF_FAILED(test, "with seed %u", seed);
	}
}

/* After a crash a pull-down holds SDB low, while the registers still hold a picture. */
static void raising_sdb_shows_no_old_picture(struct kunit *test)
{
	static const struct issi_emu_fault outage = { .kind = ISSI_EMU_FAULT_NAK };
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_scene *scene = fx_scene(chip);

	fx_wire_sdb(chip);
	fx_up(test);
	fx_scene_fill(scene);
	issi_emu_inject(chip->emu, &outage);
	fx_unbind(chip);
	issi_emu_inject(chip->emu, NULL);
	issi_emu_reset_history(chip->emu);

	KUNIT_ASSERT_EQ(test, fx_bind(chip), 0);
	fx_settle(chip);
	FX_EXPECT_DARK(chip);
	/* The 3731 alone cannot be written while SDB is low. */
	if (chip->facts->model != FX_3731)
		KUNIT_EXPECT_EQ(test, fx_first_ever_lit(chip), -1);
}

static void chips_may_share_an_interrupt_line(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct fx_bus *bus = fx_bus(test, facts);
	struct fx_scene *first = fx_scene(fx_chip_on(bus, facts));
	struct fx_scene *second = fx_scene(fx_chip_on(bus, facts));
	struct fx_scene *scenes[] = { first, second };

	fx_dts(second->chip->node, "interrupts-extended = <%u 0 %u>;",
	       fx_phandle(fx_wire_intb(first->chip)), IRQ_TYPE_EDGE_FALLING);
	fx_up(test);
	KUNIT_ASSERT_EQ(test, fx_suspend(test), 0);
	fx_resume(test);

	for (unsigned int i = 0; i < ARRAY_SIZE(scenes); i++) {
		FX_SET(scenes[i]->chip, "animation/loops", "1");
		fx_scene_fill_moving(scenes[i]);
		FX_SET(scenes[i]->breather, "loops", "1");
	}

	fx_sleep_ms(2000);
	for (unsigned int i = 0; i < ARRAY_SIZE(scenes); i++) {
		FX_EXPECT_READS(scenes[i]->chip, "animation/state", "finished");
		FX_EXPECT_READS(scenes[i]->breather, "state", "finished");
		KUNIT_EXPECT_FALSE(test, fx_settings(scenes[i]->chip)->intb_low);
	}
}

static void absent_chip_is_one_clear_line(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	const char *line;
	ktime_t start;

	fx_scene(chip);
	fx_wire_supply(chip);
	fx_up_unbound(test);
	issi_emu_set_absent(chip->emu, true);

	start = ktime_get();
	KUNIT_EXPECT_EQ(test, fx_bind(chip), -ENXIO);
	KUNIT_EXPECT_LE(test, ktime_ms_delta(ktime_get(), start), 200);
	issi_emu_reset_traffic(chip->emu);
	fx_sleep_ms(FX_RECOVERY_MS);
	KUNIT_EXPECT_EQ(test, fx_take_bytes(chip), 0);
	KUNIT_EXPECT_EQ_MSG(test, fx_complaints(chip, &line), 1, "%s", line);
	KUNIT_EXPECT_EQ(test, fx_registered_leds(chip), 0);

	issi_emu_set_absent(chip->emu, false);
	KUNIT_EXPECT_EQ(test, fx_settings(chip)->power, ISSI_EMU_UNPOWERED);
	KUNIT_EXPECT_EQ(test, fx_bind(chip), 0);
}

/* Wherever the set-up is cut off, the next three tries fail too; the last one succeeds. */
static void probe_outlasts_a_poor_contact(struct kunit *test)
{
	struct issi_emu_fault fault = { .kind = ISSI_EMU_FAULT_ANY, .count = 4 };
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_scene *scene = fx_scene(chip);

	fx_up_unbound(test);
	for (fault.skip = 0; fault.skip < 3; fault.skip++) {
		fault.seed = fault.skip;
		issi_emu_inject(chip->emu, &fault);
		KUNIT_ASSERT_EQ(test, fx_bind(chip), 0);
		KUNIT_EXPECT_EQ(test, issi_emu_inject(chip->emu, NULL), fault.count);
		KUNIT_EXPECT_EQ(test, fx_complaints(chip, NULL), 0);

		fx_scene_forget(scene);
		fx_scene_fill(scene);
		FX_EXPECT_SCENE(scene);
		fx_unbind(chip);
	}
}

static void another_chip_is_told_by_its_id(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct property *compatible;

	fx_led(chip, 1);
	fx_dts(chip->node, "compatible = \"a-chip-with-another-id\";");
	fx_up_unbound(test);
	/* The emulator has made its model by now, so only the driver is misled. */
	compatible = of_find_property(chip->dev->of_node, "compatible", NULL);
	strscpy_pad(compatible->value, chip->facts->compatible, compatible->length);

	KUNIT_EXPECT_EQ(test, fx_bind(chip), -ENODEV);
	KUNIT_EXPECT_EQ(test, fx_complaints(chip, NULL), 1);
	KUNIT_EXPECT_EQ(test, fx_registered_leds(chip), 0);
}

static void a_device_without_a_node_is_refused(struct kunit *test)
{
	struct fx_chip *neighbour = fx_lit_scene(test)->chip;
	struct fx_folder *bus = fx_folder(test, "/sys/bus/i2c/devices/%s",
					  dev_name(neighbour->dev->parent));

	FX_SET(bus, "new_device", "%s 0x10", strchr(neighbour->facts->compatible, ',') + 1);
	KUNIT_EXPECT_EQ(test, fx_log_count(test, "device tree"), 1);
	FX_SET(bus, "delete_device", "0x10");
}

static void expect_probe_to_wait_for(struct kunit *test, struct fx_node *(*wire)(struct fx_chip *))
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_scene *scene = fx_scene(chip);
	struct fx_node *node = wire(chip);
	struct device *provider;

	fx_up_unbound(test);
	provider = fx_provider(node);
	device_release_driver(provider);

	KUNIT_EXPECT_EQ(test, fx_bind(chip), -EAGAIN);
	KUNIT_EXPECT_EQ(test, fx_registered_leds(chip), 0);
	KUNIT_EXPECT_EQ(test, fx_complaints(chip, NULL), 0);
	KUNIT_EXPECT_EQ(test, fx_take_bytes(chip), 0);

	KUNIT_ASSERT_EQ(test, device_attach(provider), 1);
	wait_for_device_probe();
	if (!fx_bound(chip))
		KUNIT_ASSERT_EQ(test, fx_bind(chip), 0);
	fx_scene_fill(scene);
	FX_EXPECT_SCENE(scene);
}

static void probe_waits_for_the_gpio(struct kunit *test)
{
	expect_probe_to_wait_for(test, fx_wire_sdb);
}

static void probe_waits_for_the_supply(struct kunit *test)
{
	expect_probe_to_wait_for(test, fx_wire_supply);
}

static void probe_waits_for_the_interrupt(struct kunit *test)
{
	expect_probe_to_wait_for(test, fx_wire_intb);
}

static struct kunit_case lifecycle_cases[] = {
	FX_EVERY_CHIP(starts_without_a_flash),
	FX_EVERY_CHIP(sdb_and_supply_follow_the_binding),
	FX_EVERY_CHIP(sdb_may_be_on_an_expander),
	FX_EVERY_CHIP(unbind_leaves_the_chip_dark_and_alone),
	FX_EVERY_CHIP(removing_the_node_leaves_the_chip_dark),
	FX_EVERY_CHIP(warm_reboot_leaves_no_trace),
	FX_EVERY_CHIP(raising_sdb_shows_no_old_picture),
	KUNIT_CASE_PARAM(chips_may_share_an_interrupt_line, fx_intb_chips),
	KUNIT_CASE_PARAM(absent_chip_is_one_clear_line, fx_i2c_chips),
	FX_EVERY_CHIP(probe_outlasts_a_poor_contact),
	KUNIT_CASE_PARAM(another_chip_is_told_by_its_id, fx_id_chips),
	KUNIT_CASE_PARAM(a_device_without_a_node_is_refused, fx_i2c_chips),
	FX_EVERY_CHIP(probe_waits_for_the_gpio),
	FX_EVERY_CHIP(probe_waits_for_the_supply),
	KUNIT_CASE_PARAM(probe_waits_for_the_interrupt, fx_intb_chips),
	{}
};

FX_SUITE("issi-lifecycle", lifecycle_cases);

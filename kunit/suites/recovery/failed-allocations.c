// SPDX-License-Identifier: GPL-2.0-only
/* Every allocation of a probe fails in turn. The runner's leak scan judges what is left. */
#include <linux/sched.h>

#include "../../fixture/scene.h"

/* Returns whether the probe made as many allocations. */
static bool probe_without(struct fx_scene *scene, unsigned int allocation)
{
	struct fx_chip *chip = scene->chip;
	bool failed;
	int ret;

	current->fail_nth = allocation;
	ret = fx_bind(chip);
	failed = !current->fail_nth;
	current->fail_nth = 0;

	/* The kernel does without some, such as the text of a uevent. */
	if (!ret) {
		KUNIT_EXPECT_EQ(chip->test, fx_registered_leds(chip), 3);
		fx_unbind(chip);
	} else {
		KUNIT_EXPECT_TRUE(chip->test, failed);
		KUNIT_EXPECT_EQ(chip->test, fx_first_ever_lit(chip), -1);
	}

	KUNIT_EXPECT_EQ(chip->test, fx_registered_leds(chip), 0);
	KUNIT_EXPECT_NE(chip->test, fx_settings(chip)->power, ISSI_EMU_RUNNING);
	issi_emu_reset_history(chip->emu);
	return failed;
}

static void probe_fails_cleanly(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_scene *scene = fx_scene(chip);
	unsigned int spare = fx_last_output(chip->facts) - 2;
	struct fx_led *unnamed = fx_multi_led(chip, &spare, 1);
	unsigned int allocation;

	fx_dts(unnamed->node, "/delete-property/ label; led-max-microamp = <%u>;",
	       scene->limit_ua);
	fx_dts(chip->bus->node, "issi,instant;");
	fx_wire_sdb(chip);
	if (chip->facts->features & FX_INTB)
		fx_wire_intb(chip);
	fx_up_unbound(test);

	for (allocation = 1; probe_without(scene, allocation); allocation++)
		FX_STOP_IF_FAILED(test, "without allocation %u", allocation);
	KUNIT_EXPECT_GT(test, allocation, 10);
	kunit_info(test, "%u allocations failed\n", allocation - 1);

	KUNIT_ASSERT_EQ(test, fx_bind(chip), 0);
	fx_scene_fill(scene);
	FX_EXPECT_SCENE(scene);
}

static struct kunit_case cases[] = {
	FX_SLOW_CASE(probe_fails_cleanly),
	{}
};

FX_SUITE("issi-failed-allocations", cases);

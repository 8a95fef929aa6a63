// SPDX-License-Identifier: GPL-2.0-only
/* After a loss of power no use of a chip breaks a limit, and any error brings the light back. */
#include "../../fixture/scene.h"
#include "../players.h"

#define IDLE_MS		6000
#define OWNED		4

enum owner { CHIP, LED, LAST_LED };

struct step {
	enum owner owner;
	const char *file;
	const char *text;
};

/**
 * struct route - a way to make the driver talk to the chip again
 * @before: the loss of power; both LEDs are lit until then unless this says otherwise
 * @after: the loss
 * @idle: the chip is left dark for long enough to be shut down
 */
struct route {
	struct step before;
	struct step after[2];
	bool idle;
};

static const struct route routes[] = {
	{ .after = { { LED, "brightness", "255" } }, true },
	{ .after = { { LAST_LED, "brightness", "1" } }, true },
	{ .after = { { LED, "trigger", "timer" } }, true },
	{ .after = { { LED, "trigger", "breath" } }, true },
	{ .after = { { LED, "trigger", "pattern" },
		     { LED, "hw_pattern", "0 130 255 130 255 130 0 130" } }, true },
	{ .after = { { CHIP, "display/frame", "\xff\xff" } }, true },
	{ .after = { { CHIP, "animation/frames", "abcd" },
		     { CHIP, "animation/play", "1" } }, true },
	{ .after = { { CHIP, "effect/mode", "scan" }, { LAST_LED, "brightness", "1" } }, true },
	{ { CHIP, "blank", "1" }, { { CHIP, "blank", "0" } }, true },
	{ { CHIP, "global_brightness", "0" }, { { CHIP, "global_brightness", "255" } }, true },

	{ .after = { { LED, "brightness", "0" }, { LED, "brightness", "255" } } },
	{ .after = { { CHIP, "display/frame", "\xff\xff" } } },
	{ .after = { { CHIP, "resync", "1" } } },
	{ .after = { { CHIP, "resync_interval_ms", "100" } } },
	{ .after = { { CHIP, "effect/mode", "scan" } } },
	{ .after = { { CHIP, "effect/scan_step_us", "5500" } } },
	{ .after = { { CHIP, "effect/group1_mode", "effect" } } },
	{ .after = { { CHIP, "effect/group2_mode", "effect" } } },
	{ .after = { { CHIP, "audio/gain_db", "6" } } },
	{ { CHIP, "effect/group1_mode", "effect" }, { { CHIP, "effect/group1_mode", "pwm" } } },
	{ { CHIP, "blank", "1" }, { { CHIP, "blank", "0" } } },
};

static unsigned int limit_ua(const struct fx_facts *facts, unsigned int output)
{
	if (facts->model == FX_3189)
		return fx_dimmable(facts, output) ? 18000 : 5000;

	return fx_usual_limit_ua(facts);
}

/* An LED, two pixels and another LED, which on the 3189 is only on or off. */
static struct fx_chip *limited_chip(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct fx_chip *chip = fx_chip(test, facts);
	unsigned int first = facts->first, last = first + OWNED - 1;

	fx_dts(chip->bus->node, "issi,instant;");
	fx_dts(fx_led(chip, first)->node, "led-max-microamp = <%u>;", limit_ua(facts, first));
	fx_dts(fx_display(chip, 2, 1), "led-sources = <%u %u>; led-max-microamp = <%u>;",
	       first + 1, first + 2, limit_ua(facts, first + 1));
	fx_dts(fx_led(chip, last)->node, "led-max-microamp = <%u>;", limit_ua(facts, last));
	fx_up(test);

	/* The 3189 powers up in a mode that follows the sound. */
	issi_emu_set_audio(chip->emu, 5 * ISSI_EMU_AUDIO_FULL_MV);
	return chip;
}

static struct fx_led *led_of(struct fx_chip *chip, enum owner owner)
{
	return chip->led[chip->facts->first + (owner == LAST_LED ? OWNED - 1 : 0)];
}

/* Returns false if this chip has no such file, or refuses the text. */
static bool take_step(struct fx_chip *chip, const struct step *step)
{
	struct fx_dir *dir = step->owner == CHIP ? &chip->dir : &led_of(chip, step->owner)->dir;
	int ret = step->file ? __fx_write(dir, step->file, "%s", step->text) : 0;

	fx_sleep_ms(1);
	return !ret;
}

/* Returns whether anything lit after the loss. */
static bool follow_route(struct fx_chip *chip, const struct route *route)
{
	bool lit = !route->idle || route->before.file;

	FX_SET(led_of(chip, LED), "brightness", "%u", lit * U8_MAX);
	FX_SET(led_of(chip, LAST_LED), "brightness", "%u", lit);
	if (!take_step(chip, &route->before))
		return false;

	fx_sleep_ms(route->idle ? IDLE_MS : 1);
	if (route->idle)
		KUNIT_ASSERT_NE(chip->test, fx_settings(chip)->power, ISSI_EMU_RUNNING);
	issi_emu_power_dip(chip->emu);
	issi_emu_reset_history(chip->emu);

	if (!take_step(chip, &route->after[0]) || !take_step(chip, &route->after[1]))
		return false;

	for (unsigned int i = 0; i < 10; i++) {
		fx_sleep_ms(30);
		issi_emu_lit_count(chip->emu);
	}
	return fx_first_ever_lit(chip) >= 0;
}

static void expect_limits_kept(struct fx_chip *chip)
{
	const struct fx_facts *facts = chip->facts;

	fx_for_each_output(output, facts) {
		unsigned int peak_ua = issi_emu_history(chip->emu, output).max_peak_ua;

		KUNIT_EXPECT_LE_MSG(chip->test, peak_ua,
				    output < facts->first + OWNED ? limit_ua(facts, output) : 0,
				    "output %u", output);
	}
}

static void every_route_keeps_the_limits(struct kunit *test)
{
	struct fx_chip *chip = limited_chip(test);
	unsigned int lit = 0;

	/* The driver cannot know that a paged chip is back on its first page. */
	issi_emu_tolerate_violations(chip->emu, true);

	for (unsigned int i = 0; i < ARRAY_SIZE(routes); i++) {
		lit += follow_route(chip, &routes[i]);
		expect_limits_kept(chip);
		FX_STOP_IF_FAILED(test, "on route %u, through %s", i, routes[i].after[0].file);

		fx_unbind(chip);
		KUNIT_ASSERT_EQ(test, fx_bind(chip), 0);
	}

	KUNIT_EXPECT_GE(test, lit, 2);
	issi_emu_take_violations(chip->emu, NULL);
}

/* Its power-up values are the dangerous ones, so it is set up afresh whenever it wakes. */
static void the_3189_wakes_with_the_right_light(struct kunit *test)
{
	struct fx_scene *scene = fx_scene(fx_chip(test, &fx_facts[FX_3189]));

	fx_up(test);
	fx_sleep_ms(IDLE_MS);
	issi_emu_power_dip(scene->chip->emu);
	fx_scene_fill(scene);
	FX_EXPECT_SCENE(scene);
}

/* It stays on for a retained LED, and parking it writes the register that starts it. */
static void parking_keeps_the_limits(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	struct fx_scene *scene = fx_scene(fx_chip(test, facts));
	struct fx_chip *chip = scene->chip;

	fx_dts(scene->led->node, "retain-state-suspended; retain-state-shutdown;");
	fx_up(test);
	issi_emu_tolerate_violations(chip->emu, true);
	fx_scene_fill(scene);

	issi_emu_power_dip(chip->emu);
	KUNIT_ASSERT_EQ(test, fx_suspend(test), 0);
	fx_resume(test);
	fx_settle(chip);
	FX_EXPECT_SCENE(scene);

	issi_emu_power_dip(chip->emu);
	fx_shutdown(chip);
	KUNIT_EXPECT_LE(test, fx_highest_peak_ua(chip), scene->limit_ua);
	issi_emu_take_violations(chip->emu, NULL);
}

/*
 * The guard against such a loss rewrites every register, among them
 * the one that starts an animation.
 */
static void resync_leaves_an_animation_its_time(struct kunit *test)
{
	const struct player *player = test->param_value;
	struct screen *screen = player_up(test);
	unsigned int steps = 2 * player->frames;

	issi_emu_bus_set_clock(screen->chip->emu, 0);
	FX_SET(screen->chip, "resync_interval_ms", "%u", DELAY_MS * 3 / 2);
	screen_play(screen, player->frames, DELAY_MS, 2);
	FX_EXPECT_READS(screen->chip, "animation/engine", player->engine);

	for (unsigned int step = 0; step < steps + 4; step++)
		KUNIT_ASSERT_EQ_MSG(test, nth_frame(screen, step),
				    min(step, steps - 1) % player->frames, "step %u", step);
	FX_EXPECT_READS(screen->chip, "animation/state", "finished");
}

static void dip_and_fail_the_next_transfer(struct fx_chip *chip)
{
	issi_emu_power_dip(chip->emu);
	issi_emu_inject(chip->emu, &(struct issi_emu_fault){ ISSI_EMU_FAULT_NAK, .count = 1 });
}

static void failed_read_of_the_current_frame_brings_the_light_back(struct kunit *test)
{
	static const char * const files[] = { "animation/current_frame", "display/frame" };
	struct fx_scene *scene = fx_lit_scene(test);
	struct fx_chip *chip = scene->chip;

	fx_scene_load(scene, 3);
	KUNIT_ASSERT_EQ(test, fx_scene_play(scene), 0);
	for (unsigned int i = 0; i < ARRAY_SIZE(files); i++) {
		fx_sleep_ms(DELAY_MS);
		dip_and_fail_the_next_transfer(chip);
		fx_read(chip, files[i]);
		KUNIT_ASSERT_EQ(test, issi_emu_injected(chip->emu), 1);

		fx_sleep_ms(FX_RECOVERY_MS);
		FX_EXPECT_SCENE(scene);
	}
}

static void failed_read_of_the_status_brings_the_light_back(struct kunit *test)
{
	struct fx_scene *scene = fx_lit_scene(test);
	struct fx_chip *chip = scene->chip;

	FX_SET(scene->breather, "trigger", "breath");
	FX_SET(scene->breather, "loops", "1");
	fx_sleep_ms(DELAY_MS);
	FX_EXPECT_READS(scene->breather, "engine", "chip");
	dip_and_fail_the_next_transfer(chip);

	fx_sleep_ms(IDLE_MS);
	KUNIT_EXPECT_EQ(test, issi_emu_injected(chip->emu), 1);
	FX_EXPECT_READS(scene->breather, "state", "finished");
	FX_EXPECT_SCENE(scene);
}

static struct kunit_case cases[] = {
	FX_EVERY_CHIP(every_route_keeps_the_limits),
	FX_EVERY_CHIP(parking_keeps_the_limits),
	KUNIT_CASE(the_3189_wakes_with_the_right_light),
	KUNIT_CASE_PARAM(resync_leaves_an_animation_its_time, chip_players),
	KUNIT_CASE_PARAM(failed_read_of_the_current_frame_brings_the_light_back, fx_player_chips),
	KUNIT_CASE_PARAM(failed_read_of_the_status_brings_the_light_back, fx_shared_engines_chips),
	{}
};

FX_SUITE("issi-power-loss", cases);

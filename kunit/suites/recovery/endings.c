// SPDX-License-Identifier: GPL-2.0-only
/* Whatever is finite ends, although errors keep making the driver set the chip up again. */
#include "../players.h"
#include "../waveform.h"

#define TROUBLE_EVERY_MS	2000
/* A step of the chips' frame delay; one pass takes longer than there is between two errors. */
#define FRAME_MS		(6 * DELAY_MS)

static const struct trouble {
	const char *name;
	unsigned int failures;
	bool dip;
} troubles[] = {
	{ "one error", 1 },
	{ "three errors in a row", 3 },
	{ "a dip and an error", 1, true },
};

/* For at least @ms. @led changes each time, so that there is a transfer to fail. */
static void make_trouble(struct fx_led *led, const struct trouble *trouble, unsigned int ms)
{
	struct issi_emu_fault fault = { .kind = ISSI_EMU_FAULT_NAK, .count = trouble->failures };
	struct fx_chip *chip = led->chip;

	for (unsigned int done = 0; done < ms; done += TROUBLE_EVERY_MS) {
		fx_settle(chip);
		if (trouble->dip)
			issi_emu_power_dip(chip->emu);
		issi_emu_inject(chip->emu, &fault);
		FX_SET(led, "brightness", "%d", !led->cdev->brightness);
		fx_sleep_ms(TROUBLE_EVERY_MS);
		KUNIT_ASSERT_EQ(chip->test, issi_emu_inject(chip->emu, NULL), trouble->failures);
	}
}

static void expect_breath_to_end(struct fx_led *led, struct fx_led *other, struct breath breath,
				 const struct trouble *trouble)
{
	struct fx_chip *chip = led->chip;
	unsigned int duty = breath.ends_on ? chip->facts->duty_max : 0;
	struct issi_emu_history history;

	EXPECT_ENGINE(breathe(led, breath), best_engine(chip->facts));
	make_trouble(other, trouble, 1);
	FX_EXPECT_READS(led, "state", "running");
	make_trouble(other, trouble, length_ms(&breath) * 3 / 2);
	FX_EXPECT_READS(led, "state", "finished");

	/* Nor does it begin again. */
	issi_emu_reset_history(chip->emu);
	make_trouble(other, trouble, 1);
	FX_EXPECT_DUTY(chip, led->output[0], duty);
	history = issi_emu_history(chip->emu, led->output[0]);
	KUNIT_EXPECT_EQ(chip->test, history.max_duty, duty);
}

static void breath_ends(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	unsigned int unit = unit_ms(facts);
	const struct breath breaths[] = {
		{ { 16 * unit, 4 * unit, 8 * unit, unit }, .loops = 1 },
		{ { 16 * unit, 0, 4 * unit, 16 * unit }, .loops = 2, .ends_on = true },
	};
	struct fx_chip *chip = fx_chip(test, facts);
	struct fx_led *led = fx_led(chip, facts->first);
	struct fx_led *other = fx_led(chip, fx_last_output(facts));
	const struct trouble *trouble;

	fx_dts(chip->bus->node, "issi,instant;");
	fx_up(test);
	for (trouble = troubles; trouble < troubles + ARRAY_SIZE(troubles); trouble++) {
		for (unsigned int i = 0; i < ARRAY_SIZE(breaths); i++) {
			expect_breath_to_end(led, other, breaths[i], trouble);
			FX_STOP_IF_FAILED(test, "breath %u, with %s", i, trouble->name);
		}
	}
}

/* Each scan makes a chip begin the breath's present phase again. */
static void frequent_scans_do_not_keep_a_breath_in_its_rise(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	unsigned int unit = unit_ms(chip->facts), highest = 0;
	struct fx_led *led = fx_led(chip, 0);

	fx_dts(chip->bus->node, "issi,instant;");
	fx_up(test);
	breathe(led, (struct breath){ { 8 * unit, 8 * unit, unit, unit } });
	for (unsigned int scan = 0; scan < 12; scan++) {
		FX_SET(chip, "faults/scan", "1");
		fx_sleep_ms(2 * unit);
		highest = max(highest, fx_duty(chip, 0));
	}
	KUNIT_EXPECT_EQ(test, highest, chip->facts->duty_max);
}

static void animation_ends(struct kunit *test)
{
	const struct player *player = test->param_value;
	struct screen *screen = player_up(test);
	struct fx_chip *chip = screen->chip;
	const struct trouble *trouble;

	issi_emu_bus_set_clock(chip->emu, 0);
	screen->light[screen->led->output[0]] = FX_ANY_DUTY;
	for (trouble = troubles; trouble < troubles + ARRAY_SIZE(troubles); trouble++) {
		for (unsigned int loops = 1; loops <= 2; loops++) {
			screen_play(screen, player->frames, FRAME_MS, loops);
			FX_EXPECT_READS(chip, "animation/engine", player->engine);
			make_trouble(screen->led, trouble, 1);
			FX_EXPECT_READS(chip, "animation/state", "playing");

			make_trouble(screen->led, trouble,
				     loops * player->frames * FRAME_MS * 3 / 2);
			FX_EXPECT_READS(chip, "animation/state", "finished");
			KUNIT_EXPECT_EQ(test, screen_frame(screen), player->frames - 1);
			FX_STOP_IF_FAILED(test, "%u loops, with %s", loops, trouble->name);
		}
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(breath_ends, fx_slow_dimmable_chips),
	KUNIT_CASE_PARAM(frequent_scans_do_not_keep_a_breath_in_its_rise, fx_shared_engines_chips),
	KUNIT_CASE_PARAM(animation_ends, all_players),
	{}
};

FX_SUITE("issi-endings", cases);

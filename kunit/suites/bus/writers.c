// SPDX-License-Identifier: GPL-2.0-only
/* A process that uses a chip gets its own result, and never holds the bus. */
#include "../../fixture/scene.h"
#include "../users.h"

#define BLINK_MS	100
#define LONGEST_MS	160
#define STARVED_MS	3000

FX_CHIPS_WITH(i2c, FX_SLOW | FX_I2C)

/**
 * struct blink - an LED's changes
 * @changed_at: the last one
 * @longest_ms: between two
 */
struct blink {
	ktime_t changed_at;
	s64 longest_ms;
};

static void see_change(void *data, unsigned int output, const struct issi_emu_light *light,
		       ktime_t now)
{
	struct blink *blink = data;

	blink->longest_ms = max(blink->longest_ms, ktime_ms_delta(now, blink->changed_at));
	blink->changed_at = now;
}

/* A task of low priority that has waited for a transfer is slow to get the processor back. */
static void starve(struct issi_emu_chip *chip, void *task)
{
	if (current == task)
		fx_sleep_ms(STARVED_MS);
}

static void use_every_way_to_the_chip(struct fx_scene *scene)
{
	struct fx_chip *chip = scene->chip;
	u8 frame[ISSI_EMU_MAX_OUTPUTS] = { };

	KUNIT_EXPECT_EQ(chip->test, fx_write_bin(chip, "display/stream", frame, scene->pixels),
			scene->pixels);
	fx_scene_fill_moving(scene);
	fx_sleep_ms(BLINK_MS);
	KUNIT_EXPECT_LT(chip->test, fx_read_long(chip, "animation/current_frame"), scene->frames);
	FX_SET(chip, "blank", "1");
	FX_SET(chip, "blank", "0");
	FX_SET(chip, "resync", "1");
	if (chip->facts->features & FX_FAULT_SCAN)
		FX_SET(chip, "faults/scan", "1");
}

static void starved_process_holds_up_no_other_chip(struct kunit *test)
{
	struct blink *blink = kunit_kzalloc(test, sizeof(*blink), GFP_KERNEL);
	struct fx_scene *scene = fx_scene(fx_chip(test, test->param_value));
	struct fx_led *led = fx_led(fx_chip_on(scene->chip->bus, &fx_facts[FX_3209]), 1);

	KUNIT_ASSERT_NOT_NULL(test, blink);
	fx_up(test);
	FX_SET(led, "trigger", "timer");
	FX_SET(led, "delay_on", "%u", BLINK_MS);
	FX_SET(led, "delay_off", "%u", BLINK_MS);
	fx_sleep_ms(2 * BLINK_MS);
	blink->changed_at = ktime_get();
	issi_emu_watch(led->chip->emu, see_change, blink);

	issi_emu_after_transfer(scene->chip->emu, starve, current);
	use_every_way_to_the_chip(scene);
	FX_EXPECT_SCENE(scene);

	see_change(blink, 0, NULL, ktime_get());
	KUNIT_EXPECT_LE(test, blink->longest_ms, LONGEST_MS);
}

/* A display of one pixel, on a bus that hangs from the next transfer on. */
static struct fx_chip *pixel_on_a_hung_bus(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);

	fx_display(chip, 1, 1);
	fx_up(test);
	issi_emu_bus_stall(chip->emu, true);
	return chip;
}

static void error_goes_to_the_first_writer_alone(struct kunit *test)
{
	static const struct issi_emu_fault once = { .kind = ISSI_EMU_FAULT_TIMEOUT, .count = 1 };
	struct fx_chip *chip = pixel_on_a_hung_bus(test);
	struct file_user *first = user_writes(chip, "display/frame", "\xff");
	struct file_user *second = user_writes(chip, "resync", "1");

	issi_emu_inject(chip->emu, &once);
	issi_emu_bus_stall(chip->emu, false);
	KUNIT_EXPECT_EQ(test, user_result(first, 100), -ETIMEDOUT);
	KUNIT_EXPECT_EQ(test, user_result(second, 100), 1);
	FX_EXPECT_DUTY(chip, chip->facts->first, chip->facts->duty_max);
}

static void fail_once_it_is_lit(struct issi_emu_chip *chip, void *data)
{
	static const struct issi_emu_fault outage = { .kind = ISSI_EMU_FAULT_TIMEOUT };
	struct issi_emu_light light = issi_emu_light(chip, issi_emu_first_output(chip));

	if (light.duty == light.duty_max)
		issi_emu_inject(chip, &outage);
}

static void error_goes_to_the_second_writer_alone(struct kunit *test)
{
	struct fx_chip *chip = pixel_on_a_hung_bus(test);
	struct file_user *first = user_writes(chip, "display/frame", "\xff");
	struct file_user *second = user_writes(chip, "resync", "1");

	issi_emu_after_transfer(chip->emu, fail_once_it_is_lit, NULL);
	issi_emu_bus_stall(chip->emu, false);
	KUNIT_EXPECT_EQ(test, user_result(first, 100), 1);
	KUNIT_EXPECT_EQ(test, user_result(second, 100), -ETIMEDOUT);

	issi_emu_after_transfer(chip->emu, NULL, NULL);
	issi_emu_inject(chip->emu, NULL);
}

static void writer_whose_own_transfer_hangs_can_be_killed(struct kunit *test)
{
	struct fx_chip *chip = pixel_on_a_hung_bus(test);

	KUNIT_EXPECT_EQ(test, user_kill(user_writes(chip, "display/frame", "\xff")), -EINTR);

	issi_emu_bus_stall(chip->emu, false);
	fx_settle(chip);
	FX_EXPECT_DUTY(chip, chip->facts->first, chip->facts->duty_max);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(starved_process_holds_up_no_other_chip, i2c_chips),
	FX_SLOW_CASE(error_goes_to_the_first_writer_alone),
	FX_SLOW_CASE(error_goes_to_the_second_writer_alone),
	FX_SLOW_CASE(writer_whose_own_transfer_hangs_can_be_killed),
	{}
};

FX_SUITE("issi-writers", cases);

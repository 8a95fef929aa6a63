// SPDX-License-Identifier: GPL-2.0-only
/* INTB on a line that another device shares, and on a line that never fires. */
#include <linux/i2c.h>
#include <linux/interrupt.h>
#include <linux/irqdesc.h>
#include <linux/pm.h>

#include "../players.h"
#include "../users.h"
#include "../waveform.h"

/* Longer than the driver's handler may keep the line masked. */
#define HANDLER_MS	300

/* The other device on the line. */
struct sharer {
	int irq;
	unsigned int heard;
};

static int irq_of(struct fx_chip *chip)
{
	return to_i2c_client(chip->dev)->irq;
}

static irqreturn_t hear(int irq, void *data)
{
	struct sharer *sharer = data;

	sharer->heard++;
	return IRQ_HANDLED;
}

static void leave_line(void *data)
{
	struct sharer *sharer = data;

	free_irq(sharer->irq, sharer);
}

static struct sharer *share_line(struct fx_chip *chip)
{
	struct sharer *sharer = kunit_kzalloc(chip->test, sizeof(*sharer), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(chip->test, sharer);
	sharer->irq = irq_of(chip);
	KUNIT_ASSERT_EQ(chip->test, request_irq(sharer->irq, hear, IRQF_SHARED | IRQF_ONESHOT,
						"sharer", sharer), 0);
	/* So that it leaves before the line's controller does, however the test ends. */
	KUNIT_ASSERT_EQ(chip->test, devm_add_action_or_reset(fx_provider(chip->bus->node),
							     leave_line, sharer), 0);
	return sharer;
}

static void expect_heard(struct kunit *test, struct sharer *sharer, const char *when)
{
	for (unsigned int i = 0; i < 3; i++) {
		sharer->heard = 0;
		/* A masked line would not fire. */
		if (!irqd_irq_masked(irq_get_irq_data(sharer->irq)))
			generic_handle_irq_safe(sharer->irq);
		fx_sleep_ms(HANDLER_MS);
		KUNIT_ASSERT_GT_MSG(test, sharer->heard, 0, "interrupt %u %s", i, when);
	}
}

static struct fx_led *led_with_intb(struct kunit *test)
{
	struct fx_led *led = fx_led(fx_chip(test, test->param_value), 1);

	fx_wire_intb(led->chip);
	fx_up(test);
	return led;
}

/* Only this device is put to sleep: the other may be later in the order, or wake the system. */
static void sleeping_chip_leaves_the_line_to_others(struct kunit *test)
{
	struct fx_chip *chip = led_with_intb(test)->chip;
	const struct dev_pm_ops *pm = chip->dev->driver->pm;
	struct sharer *sharer = share_line(chip);

	KUNIT_ASSERT_EQ(test, pm->suspend(chip->dev), 0);
	fx_take_bytes(chip);
	expect_heard(test, sharer, "in suspend");
	KUNIT_EXPECT_EQ(test, fx_take_bytes(chip), 0);

	KUNIT_ASSERT_EQ(test, pm->resume(chip->dev), 0);
	expect_heard(test, sharer, "after resume");

	fx_shutdown(chip);
	fx_take_bytes(chip);
	expect_heard(test, sharer, "after shutdown");
	KUNIT_EXPECT_EQ(test, fx_take_bytes(chip), 0);

	fx_unbind(chip);
	expect_heard(test, sharer, "after unbind");
}

static void stuck_chip_leaves_the_line_to_others(struct kunit *test)
{
	struct fx_led *led = led_with_intb(test);
	struct sharer *sharer = share_line(led->chip);

	get_stuck(led);
	expect_heard(test, sharer, "during a transfer that hangs");
	issi_emu_bus_stall(led->chip->emu, false);
	fx_settle(led->chip);

	issi_emu_bus_stall(led->chip->emu, true);
	expect_heard(test, sharer, "before a transfer that would hang");
}

enum line { NO_LINE, DEAD_LINE, LIVE_LINE, RESUMED_LINE, LINES };

static void bring_up(struct fx_chip *chip, enum line line)
{
	if (line != NO_LINE)
		fx_wire_intb(chip);
	fx_up(chip->test);

	if (line == DEAD_LINE)
		disable_irq(irq_of(chip));
	if (line == RESUMED_LINE) {
		KUNIT_ASSERT_EQ(chip->test, fx_suspend(chip->test), 0);
		fx_resume(chip->test);
	}
}

/* Takes the board down afterwards. */
static unsigned int ms_until_woken(struct fx_chip *chip, struct fx_file *state, unsigned int due_ms)
{
	unsigned int ms = due_ms * 9 / 10;

	fx_sleep_ms(ms);
	KUNIT_ASSERT_FALSE(chip->test, fx_woken(state));
	for (; !fx_woken(state); ms += 2) {
		KUNIT_ASSERT_LT(chip->test, ms, 2 * due_ms);
		fx_sleep_ms(2);
	}

	fx_close(state);
	fx_down(chip->test);
	return ms;
}

static void expect_none_later(struct kunit *test, const unsigned int ms[LINES])
{
	for (enum line line = DEAD_LINE; line < LINES; line++)
		KUNIT_EXPECT_LE_MSG(test, ms[line], ms[NO_LINE] + 2, "line %d", line);
}

/* With a frame to spare the chip plays in one go; with none, in several. */
static void animation_ends_no_later_than_without_a_line(struct kunit *test)
{
	for (unsigned int frames = CHIP_FRAMES - 1; frames <= CHIP_FRAMES; frames++) {
		unsigned int ms[LINES];

		for (enum line line = NO_LINE; line < LINES; line++) {
			struct screen *screen = screen_beside_led(test, test->param_value);

			bring_up(screen->chip, line);
			screen_play(screen, frames, DELAY_MS, 3);
			FX_EXPECT_READS(screen->chip, "animation/engine", "chip");
			ms[line] = ms_until_woken(screen->chip,
						  fx_watch(screen->chip, "animation/state"),
						  3 * frames * DELAY_MS);
		}
		expect_none_later(test, ms);
	}
}

static void breath_ends_no_later_than_without_a_line(struct kunit *test)
{
	struct breath breath = plain_breath(test->param_value);
	unsigned int ms[LINES];

	breath.loops = 2;
	for (enum line line = NO_LINE; line < LINES; line++) {
		struct fx_led *led = fx_led(fx_chip(test, test->param_value), 1);

		bring_up(led->chip, line);
		EXPECT_ENGINE(breathe(led, breath), "chip");
		ms[line] = ms_until_woken(led->chip, fx_watch(led, "state"), length_ms(&breath));
	}
	expect_none_later(test, ms);
}

FX_CHIPS_WITH(breath_intb, FX_BREATH | FX_INTB)

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(sleeping_chip_leaves_the_line_to_others, fx_intb_chips),
	KUNIT_CASE_PARAM(stuck_chip_leaves_the_line_to_others, fx_intb_chips),
	KUNIT_CASE_PARAM(animation_ends_no_later_than_without_a_line, fx_player_chips),
	KUNIT_CASE_PARAM(breath_ends_no_later_than_without_a_line, breath_intb_chips),
	{}
};

FX_SUITE("issi-interrupts", cases);

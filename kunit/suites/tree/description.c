// SPDX-License-Identifier: GPL-2.0-only
/* What a node means: by its name, by its colour, and by what the chip's own node says. */
#include "../../fixture/scene.h"

/* The LED core gives the colour to users such as leds-group-multicolor. */
static void colour_is_known_however_an_led_is_named(struct kunit *test)
{
	static const char * const namings[] = {
		"", "/delete-property/ label; function = \"status\";", "/delete-property/ label;",
	};
	static const u32 colours[] = { LED_COLOR_ID_RED, LED_COLOR_ID_BLUE, LED_COLOR_ID_AMBER };

	for (unsigned int n = 0; n < ARRAY_SIZE(namings); n++) {
		struct fx_chip *chip = fx_chip(test, test->param_value);
		struct fx_led *rgb = fx_rgb_led(chip, 7);

		fx_dts(rgb->node, "%s", namings[n]);
		for (unsigned int i = 0; i < ARRAY_SIZE(colours); i++)
			fx_dts(fx_led(chip, 1 + i)->node, "color = <%u>; %s", colours[i],
			       namings[n]);
		fx_up(test);

		for (unsigned int i = 0; i < ARRAY_SIZE(colours); i++)
			KUNIT_EXPECT_EQ(test, chip->led[1 + i]->cdev->color, colours[i]);
		KUNIT_EXPECT_EQ(test, rgb->cdev->color, LED_COLOR_ID_RGB);
		fx_down(test);
		FX_STOP_IF_FAILED(test, "with \"%s\"", namings[n]);
	}
}

static void leds_may_have_display_in_their_names(struct kunit *test)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);

	fx_dts(chip->node, "display-backlight@1 { reg = <1>; default-state = \"on\"; };");
	fx_dts(chip->node, "displays@2 { reg = <2>; default-state = \"on\"; };");
	fx_dts(chip->node, "display-frame@7 { reg = <7>; color = <%u>; default-state = \"on\"; };",
	       LED_COLOR_ID_MULTI);
	fx_dts(chip->node, "display-frame@7 { led@7 { reg = <7>; color = <%u>; }; };",
	       LED_COLOR_ID_RED);
	fx_dts(fx_display(chip, 1, 1), "led-sources = <8>;");
	fx_up(test);

	KUNIT_EXPECT_EQ(test, fx_registered_leds(chip), 3);
	KUNIT_EXPECT_EQ(test, issi_emu_lit_count(chip->emu), 3);
	FX_EXPECT_READS(chip, "display/frame_size", "1");
}

static void display_may_have_a_longer_name(struct kunit *test)
{
	static const char * const names[] = { "display@0", "display-main", "display0@1" };
	struct fx_chip *chips[ARRAY_SIZE(names)];

	for (unsigned int i = 0; i < ARRAY_SIZE(names); i++) {
		chips[i] = fx_chip(test, test->param_value);
		fx_dts(chips[i]->node, "%s { issi,columns = <2>; issi,rows = <1>; };", names[i]);
	}
	fx_up(test);

	for (unsigned int i = 0; i < ARRAY_SIZE(names); i++) {
		FX_EXPECT_READS(chips[i], "display/width", "2");
		KUNIT_EXPECT_EQ(test, fx_registered_leds(chips[i]), 0);
	}
}

/* Has an LED on output 1, a pixel on 2 and colours on 7 to 9. */
static struct fx_chip *chip_with_every_child(struct kunit *test, struct fx_node **display)
{
	struct fx_chip *chip = fx_chip(test, test->param_value);

	fx_dts(fx_led(chip, 1)->node, "default-state = \"on\";");
	fx_dts(fx_rgb_led(chip, 7)->node, "default-state = \"on\";");
	*display = fx_display(chip, 1, 1);
	fx_dts(*display, "led-sources = <2>;");
	return chip;
}

static void chip_limit_is_that_of_every_child(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	unsigned int limit_ua = facts->model == FX_3189 ? 30000 : fx_usual_limit_ua(facts);
	struct fx_node *display;
	struct fx_chip *once = chip_with_every_child(test, &display);
	struct fx_chip *each = chip_with_every_child(test, &display);

	fx_dts(once->node, "led-max-microamp = <%u>;", limit_ua);
	fx_dts(each->led[1]->node, "led-max-microamp = <%u>;", limit_ua);
	fx_dts(each->led[7]->node, "led-max-microamp = <%u>;", limit_ua);
	fx_dts(display, "led-max-microamp = <%u>;", limit_ua);
	fx_up(test);
	FX_SET(once, "display/frame", "\xff");
	FX_SET(each, "display/frame", "\xff");

	KUNIT_EXPECT_EQ(test, issi_emu_lit_count(once->emu), 5);
	KUNIT_EXPECT_LE(test, fx_highest_peak_ua(once), limit_ua);
	fx_for_each_output(output, facts)
		KUNIT_EXPECT_EQ(test, fx_peak_ua(once, output), fx_peak_ua(each, output));
}

static void own_limit_replaces_that_of_the_chip(struct kunit *test)
{
	struct fx_node *display;
	struct fx_chip *chip = chip_with_every_child(test, &display);

	fx_dts(chip->node, "led-max-microamp = <22000>;");
	fx_dts(chip->led[1]->node, "led-max-microamp = <30000>;");
	fx_dts(chip->led[7]->color_node[1], "led-max-microamp = <15000>;");
	fx_up(test);

	KUNIT_EXPECT_GT(test, fx_peak_ua(chip, 1), 22000);
	KUNIT_EXPECT_LE(test, fx_peak_ua(chip, 1), 30000);
	KUNIT_EXPECT_GT(test, fx_peak_ua(chip, 7), 15000);
	KUNIT_EXPECT_LE(test, fx_peak_ua(chip, 7), 22000);
	KUNIT_EXPECT_LE(test, fx_peak_ua(chip, 8), 15000);
}

static void de_ghost_of_the_3731_is_as_described(struct kunit *test)
{
	for (unsigned int wanted = 0; wanted <= 1; wanted++) {
		struct fx_chip *chip = fx_chip(test, &fx_facts[FX_3731]);

		fx_dts(fx_led(chip, 0)->node, "default-state = \"on\";");
		if (wanted)
			fx_dts(chip->node, "issi,deghost;");
		fx_up(test);
		KUNIT_EXPECT_EQ(test, fx_settings(chip)->deghost, wanted);

		issi_emu_power_dip(chip->emu);
		FX_SET(chip, "resync", "1");
		KUNIT_EXPECT_EQ(test, fx_settings(chip)->deghost, wanted);
		FX_EXPECT_DUTY(chip, 0, U8_MAX);
		KUNIT_EXPECT_EQ(test, fx_complaints(chip, NULL), 0);
		fx_down(test);
	}
}

static struct kunit_case cases[] = {
	FX_EVERY_CHIP(colour_is_known_however_an_led_is_named),
	FX_EVERY_CHIP(leds_may_have_display_in_their_names),
	FX_EVERY_CHIP(display_may_have_a_longer_name),
	FX_EVERY_CHIP(chip_limit_is_that_of_every_child),
	KUNIT_CASE_PARAM(own_limit_replaces_that_of_the_chip, fx_output_current_chips),
	KUNIT_CASE(de_ghost_of_the_3731_is_as_described),
	{}
};

FX_SUITE("issi-description", cases);

// SPDX-License-Identifier: GPL-2.0-only
/* A property that the driver does not use gets one warning, and the chip still binds. */
#include "../families.h"

enum place { CHIP, LED, MULTI_LED, COLOUR, DISPLAY, PLACES };

/**
 * struct stray - a property where it means nothing
 * @place: the kind of node
 * @name: the property
 * @value: with its "="; NULL for a flag
 * @advice: what the line must go on to say, if anything
 * @except: the chips that do use it there
 */
struct stray {
	enum place place;
	const char *name;
	const char *value;
	const char *advice;
	unsigned long except;
};

static const struct stray strays[] = {
	{ CHIP, "shutdown-gpios", "= <0>", "; use powerdown-gpios" },
	{ CHIP, "sdb-gpios", "= <0>", "; use powerdown-gpios" },
	{ CHIP, "enable-gpios", "= <0>", "; use powerdown-gpios" },
	{ CHIP, "vled-supply", "= <0>", "; use vcc-supply" },
	{ CHIP, "vdd-supply", "= <0>", "; use vcc-supply" },
	{ CHIP, "current-limit", "= <20>", "; use led-max-microamp" },
	{ CHIP, "issi,rext-ohm", "= <10000>" },
	{ CHIP, "max-brightness", "= <9>" },
	{ CHIP, "rotation", "= <90>" },
	{ CHIP, "issi,deghost", .except = ON(3731) },
	{ CHIP, "issi,pwm-frequency-hz", "= <3450>", .except = ON(3209) | ON(3733B) | ON(3741A) },
	{ CHIP, "issi,sw-pull-ohms", "= <0>", .except = BREATHING | SCALING },
	{ CHIP, "issi,sw-pull-always-on", .except = ANY_3743 | ON(3733B) },
	{ CHIP, "issi,scan-lines", "= <2>", .except = SCALING },
	{ CHIP, "issi,phase-delay", .except = ANY_3743 },
	{ CHIP, "issi,high-logic-levels", .except = ON(3743A) | ANY_3741 },
	{ CHIP, "issi,thermal-rolloff-percent", "= <75>", .except = ANY_3743 },
	{ CHIP, "issi,matrix-columns", "= <9>", .except = ON(3730) },
	{ LED, "panic-indicator" },
	{ LED, "led-max-microamps", "= <5000>" },
	{ MULTI_LED, "led-sources", "= <7 3>" },
	{ MULTI_LED, "default-brightness", "= <1>", "; it needs default-state" },
	{ LED, "issi,rext-ohms", "= <10000>" },
	{ MULTI_LED, "panic-indicator" },
	{ MULTI_LED, "issi,columns", "= <1>" },
	{ COLOUR, "max-brightness", "= <9>" },
	{ COLOUR, "default-state", "= \"on\"" },
	{ COLOUR, "linux,default-trigger", "= \"timer\"" },
	{ COLOUR, "retain-state-suspended" },
	{ DISPLAY, "max-brightness", "= <9>" },
	{ DISPLAY, "default-state", "= \"on\"" },
	{ DISPLAY, "retain-state-shutdown" },
	{ DISPLAY, "rotate", "= <90>" },
};

static const char * const node_names[PLACES] = {
	[LED] = "/led@1", [MULTI_LED] = "/multi-led@7", [COLOUR] = "/led@8", [DISPLAY] = "/display",
};

static struct fx_chip *describe(struct kunit *test, struct fx_node *nodes[PLACES])
{
	struct fx_chip *chip = fx_chip(test, test->param_value);
	struct fx_led *rgb = fx_rgb_led(chip, 7);

	nodes[CHIP] = chip->node;
	nodes[LED] = fx_led(chip, 1)->node;
	nodes[MULTI_LED] = rgb->node;
	nodes[COLOUR] = rgb->color_node[1];
	nodes[DISPLAY] = fx_display(chip, 1, 1);
	fx_dts(nodes[LED], "default-state = \"on\";");
	fx_dts(nodes[DISPLAY], "led-sources = <2>;");
	return chip;
}

static bool is_stray_on(const struct stray *stray, const struct fx_chip *chip)
{
	return !(stray->except & BIT(chip->facts->model));
}

static void each_gets_one_warning(struct kunit *test)
{
	struct fx_node *nodes[PLACES];
	struct fx_chip *chip = describe(test, nodes);
	char chip_name[32], line[128];
	unsigned int count = 0;

	for (const struct stray *stray = strays; stray < strays + ARRAY_SIZE(strays); stray++)
		if (is_stray_on(stray, chip))
			fx_dts(nodes[stray->place], "%s %s;", stray->name, stray->value ?: "");
	fx_up(test);

	snprintf(chip_name, sizeof(chip_name), "/led-controller@%x", chip->facts->address);
	for (const struct stray *stray = strays; stray < strays + ARRAY_SIZE(strays); stray++) {
		if (!is_stray_on(stray, chip))
			continue;

		snprintf(line, sizeof(line), "%s: %s is not used%s",
			 node_names[stray->place] ?: chip_name, stray->name, stray->advice ?: "\n");
		KUNIT_EXPECT_EQ_MSG(test, fx_log_count(test, line), 1, "%s", line);
		count++;
	}

	KUNIT_EXPECT_EQ(test, fx_complaints(chip, NULL), count);
	KUNIT_EXPECT_EQ_MSG(test, fx_log_count(test, "GPIO_ACTIVE_LOW"), 3, "SDB's polarity");
	KUNIT_EXPECT_EQ(test, issi_emu_lit_count(chip->emu), 1);
}

static void used_ones_get_none(struct kunit *test)
{
	struct fx_node *nodes[PLACES];
	struct fx_chip *chip = describe(test, nodes);
	const char *line;

	fx_wire_sdb(chip);
	fx_wire_supply(chip);
	if (chip->facts->features & FX_INTB)
		fx_wire_intb(chip);
	if (chip->facts->features & FX_SYNC)
		fx_dts(chip->node, "issi,sync-role = \"leader\";");
	if (!(chip->facts->features & FX_I2C))
		fx_dts(chip->node, "spi-cs-setup-delay-ns = <500>; spi-rx-bus-width = <1>;");
	fx_dts(chip->node, "pinctrl-names = \"default\"; pinctrl-0;");

	for (enum place place = CHIP; place < PLACES; place++) {
		fx_phandle(nodes[place]);
		fx_dts(nodes[place], "status = \"okay\"; led-max-microamp = <200000>;");
	}
	for (enum place place = LED; place <= MULTI_LED; place++) {
		fx_dts(nodes[place], "function = \"status\"; function-enumerator = <%u>;", place);
		fx_dts(nodes[place], "default-state = \"on\"; default-brightness = <1>;");
		fx_dts(nodes[place], "linux,default-trigger = \"timer\"; led-pattern = <90 90>;");
		fx_dts(nodes[place], "retain-state-suspended; retain-state-shutdown;");
		fx_dts(nodes[place], "max-brightness = <1>; /delete-property/ label;");
	}
	fx_dts(nodes[LED], "color = <%u>;", LED_COLOR_ID_RED);
	fx_dts(nodes[DISPLAY], "label = \"sign\"; rotation = <180>; color = <%u>;",
	       LED_COLOR_ID_RED);
	fx_dts(chip->node, "led@3 { reg = <3>; status = \"disabled\"; panic-indicator; };");
	fx_up(test);

	KUNIT_EXPECT_EQ_MSG(test, fx_complaints(chip, &line), 0, "%s", line);
}

static void only_a_probe_that_succeeds_warns(struct kunit *test)
{
	static const struct issi_emu_fault outage = { .kind = ISSI_EMU_FAULT_NAK };
	struct fx_node *nodes[PLACES];
	struct fx_chip *chip = describe(test, nodes);

	fx_dts(nodes[LED], "panic-indicator;");
	fx_up_unbound(test);
	issi_emu_inject(chip->emu, &outage);
	KUNIT_ASSERT_LT(test, fx_bind(chip), 0);
	KUNIT_EXPECT_EQ(test, fx_log_count(test, "is not used"), 0);

	issi_emu_inject(chip->emu, NULL);
	KUNIT_ASSERT_EQ(test, fx_bind(chip), 0);
	KUNIT_EXPECT_EQ(test, fx_log_count(test, "is not used"), 1);
}

static struct kunit_case cases[] = {
	FX_EVERY_CHIP(each_gets_one_warning),
	FX_EVERY_CHIP(used_ones_get_none),
	FX_EVERY_CHIP(only_a_probe_that_succeeds_warns),
	{}
};

FX_SUITE("issi-unused-properties", cases);

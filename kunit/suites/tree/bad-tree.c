// SPDX-License-Identifier: GPL-2.0-only
/* A wrong description fails the probe, with one line that says what to mend. */
#include "../families.h"

#define NEEDS_REXT	(ALL & ~ON(3189) & ~ON(3730))
#define SYNC		(ON(3732) | BREATHING | ANY_3743)
#define MULTI_LED(body)	"multi-led@7 { reg = <7>; color = <9>; " body " };"
#define DISPLAY(body)	"display { issi,columns = <2>; issi,rows = <1>; " body " };"
#define RGB_DISPLAY(body) DISPLAY("color = <9>; led-sources = <2 3 4 5 6 7>; " body)
#define THE_CHIP	"led-controller@"

/**
 * struct mistake - added to a chip whose output 1 is a good LED, lit by default
 * @name: for the test's result
 * @models: the chips on which it is one
 * @dts: in the chip's node
 * @node: what the line must say: the node,
 * @value: what it holds,
 * @allowed: and what it may hold
 */
struct mistake {
	const char *name;
	unsigned long models;
	const char *dts;
	const char *node;
	const char *value;
	const char *allowed;
};

static const struct mistake mistakes[] = {
	{ "output below the first", ON(3209), "led@0 { reg = <0>; };", "led@0", "is 0", "1 to 18" },
	{ "output 19", ON(3209), "led@13 { reg = <19>; };", "led@13", "19", "1 to 18" },
	{ "output 10", ON(3189), "led@a { reg = <10>; };", "led@a", "10", "0 to 9" },
	{ "output 144", CHARLIEPLEX, "led@90 { reg = <144>; };",
	  "led@90", "144", "0 to 143" },
	{ "output 48", ON(3738), "led@30 { reg = <48>; };", "led@30", "48", "0 to 47" },
	{ "output 198", ANY_3743, "led@c6 { reg = <198>; };", "led@c6", "198", "0 to 197" },
	{ "output 351", ANY_3741, "led@15f { reg = <351>; };", "led@15f", "351", "0 to 350" },
	{ "output 192", ON(3733) | ON(3733B), "led@c0 { reg = <192>; };",
	  "led@c0", "192", "0 to 191" },
	{ "output 96", ON(3736), "led@60 { reg = <96>; };", "led@60", "96", "0 to 95" },
	{ "output 176", ON(3730), "led@b0 { reg = <176>; };", "led@b0", "176", "0 to 175" },
	{ "column outside the shape", ON(3730), "led@40 { reg = <64>; };",
	  "led@40", "64", "C1 to C8" },
	{ "row outside the shape", ON(3730), "issi,matrix-columns = <11>; led@5d { reg = <93>; };",
	  "led@5d", "93", "R1 to R5" },
	{ "output that wraps", ALL, "led@10002 { reg = <65538>; };", "led@10002", "65538", " to " },
	{ "no output", ALL, "led@2 { };", "led@2", "reg", "" },
	{ "output of two LEDs", ALL, "led@2 { reg = <1>; };", "led@2", "1", "" },
	{ "output of an LED and a colour", ALL, MULTI_LED("led@2 { reg = <1>; color = <1>; };"),
	  "multi-led@7/led@2", "1", "" },
	{ "output of an LED and a pixel", ALL, DISPLAY("led-sources = <2 1>;"),
	  "display", "1", "" },
	{ "output of two pixels", ALL, DISPLAY("led-sources = <8 8>;"), "display", "8", "" },
	{ "default map over an LED", ALL, DISPLAY(""), "display", "1", "" },
	{ "colour out of range", ALL, MULTI_LED("led@190 { reg = <400>; color = <1>; };"),
	  "multi-led@7/led@190", "400", " to " },
	{ "colour without a color", ALL, MULTI_LED("led@7 { reg = <7>; };"),
	  "multi-led@7/led@7", "color", "" },
	{ "unknown color of a colour", ALL, MULTI_LED("led@7 { reg = <7>; color = <99>; };"),
	  "multi-led@7/led@7", "99", "" },
	{ "unknown color", ALL, "led@2 { reg = <2>; color = <99>; };", "led@2", "99", "" },
	{ "multicolor LED without colours", ALL, MULTI_LED(""), "multi-led@7", "", "" },
	{ "max-brightness 0", ALL, "led@2 { reg = <2>; max-brightness = <0>; };",
	  "led@2", "is 0", "1 to " },
	{ "default-brightness too high", ALL,
	  "led@2 { reg = <2>; default-state = \"on\"; default-brightness = <512>; };",
	  "led@2", "512", " to " },
	{ "unknown default-state", ALL, "led@2 { reg = <2>; default-state = \"dim\"; };",
	  "led@2", "dim", "keep" },
	{ "number for a word", ALL, "led@2 { reg = <2>; default-state = <0x01010101>; };",
	  "led@2", "default-state", "keep" },

	{ "limit of 0", ALL, "led@2 { reg = <2>; led-max-microamp = <0>; };",
	  "led@2", "is 0", "" },
	{ "limit under 7/24", ON(3209), "led@2 { reg = <2>; led-max-microamp = <13400>; };",
	  "led@2", "13400", "1344" },
	{ "limit under a PWM level", ON(3189), "led@2 { reg = <2>; led-max-microamp = <17499>; };",
	  "led@2", "17499", "17500" },
	{ "limit under an on/off level", ON(3189),
	  "led@3 { reg = <3>; led-max-microamp = <4999>; };", "led@3", "4999", "5000" },
	{ "limit under the fixed current", ON(3731),
	  "led@2 { reg = <2>; led-max-microamp = <33999>; };", "led@2", "33999", "34000" },
	{ "limit under one step", ON(3732) | ANY_3743,
	  "led@2 { reg = <2>; led-max-microamp = <130>; };", "led@2", "130", "134" },
	{ "limit under 5 mA", ON(3730), "led@2 { reg = <2>; led-max-microamp = <4999>; };",
	  "led@2", "4999", "5000" },
	{ "limit of a display", ON(3738), DISPLAY("led-sources = <7 8>; led-max-microamp = <320>;"),
	  "display", "320", "32" },
	{ "limit of a multicolor LED", ALL,
	  MULTI_LED("led-max-microamp = <77>; led@7 { reg = <7>; color = <1>; };"),
	  "multi-led@7", "77", "" },
	{ "limit without a resistor", NEEDS_REXT,
	  "/delete-property/ issi,rext-ohms; led@2 { reg = <2>; led-max-microamp = <40000>; };",
	  "led@2", "led-max-microamp", "issi,rext-ohms" },
	{ "resistor of 0", NEEDS_REXT, "issi,rext-ohms = <0>;", THE_CHIP, "is 0", "" },
	{ "chip's limit without a resistor", NEEDS_REXT,
	  "/delete-property/ issi,rext-ohms; led-max-microamp = <40000>;",
	  THE_CHIP, "led-max-microamp", "issi,rext-ohms" },
	{ "chip's limit of 0", ALL, "led-max-microamp = <0>;", THE_CHIP, "is 0", "" },
	{ "chip's limit that no setting keeps", ALL, "led-max-microamp = <77>;",
	  THE_CHIP, "77", "at least" },
	{ "budget of 0", ALL, "issi,max-total-microamp = <0>;", THE_CHIP, "is 0", "1 to " },
	{ "budget that no setting keeps", ALL, "issi,max-total-microamp = <9>;",
	  THE_CHIP, "is 9", "at least" },
	{ "budget without a resistor", NEEDS_REXT,
	  "/delete-property/ issi,rext-ohms; issi,max-total-microamp = <200000>;",
	  THE_CHIP, "issi,max-total-microamp", "issi,rext-ohms" },
	{ "text for a number", ALL, "led@2 { reg = <2>; led-max-microamp = \"5\"; };",
	  "led@2", "led-max-microamp", "" },

	{ "map too short", ALL, DISPLAY("led-sources = <7>;"), "display", "1", "2" },
	{ "map too long", ALL, DISPLAY("led-sources = <7 8 9>;"), "display", "3", "2" },
	{ "grey map for RGB", ALL, DISPLAY("color = <9>; led-sources = <7 8>;"),
	  "display", "2", "6" },
	{ "pixel out of range", ALL, DISPLAY("led-sources = <7 400>;"), "display", "400", " to " },
	{ "no columns", ALL, "display { issi,rows = <1>; };", "display", "issi,columns", "" },
	{ "no rows", ALL, "display { issi,columns = <1>; issi,rows = <0>; };",
	  "display", "is 0", "1 to " },
	{ "balance of a grey display", ALL,
	  DISPLAY("led-sources = <7 8>; issi,white-balance = <9 9 9>;"),
	  "display", "issi,white-balance", "RGB" },
	{ "balance of two colours", ALL, RGB_DISPLAY("issi,white-balance = <9 9>;"),
	  "display", "issi,white-balance", "R G B" },
	{ "share of 0", ALL, RGB_DISPLAY("issi,white-balance = <9 0 9>;"),
	  "display", " 0", "1 to 255" },
	{ "share of 256", ALL, RGB_DISPLAY("issi,white-balance = <9 9 256>;"),
	  "display", "256", "1 to 255" },
	{ "rotation", ALL, DISPLAY("led-sources = <7 8>; rotation = <45>;"),
	  "display", "45", "270" },
	{ "rotation by a whole turn", ALL, DISPLAY("led-sources = <7 8>; rotation = <360>;"),
	  "display", "360", "270" },
	{ "digits of no width", ALL, DISPLAY("led-sources = <7 8>; issi,digit-columns = <0>;"),
	  "display", "is 0", "1 to 2" },
	{ "digit wider than the display", ALL,
	  DISPLAY("led-sources = <7 8>; issi,digit-columns = <3>;"), "display", "is 3", "1 to 2" },
	{ "part of a digit", ALL, DISPLAY("issi,columns = <5>; issi,digit-columns = <2>;"),
	  "display", "is 2", "divisor of 5" },
	{ "LED named display", ALL, "display@2 { reg = <2>; };", "display@2", "issi,columns", "" },
	{ "second display", ALL,
	  DISPLAY("led-sources = <7 8>;") "display-b { issi,columns = <1>; issi,rows = <1>; };",
	  "display-b", "second", "" },
	{ "size that wraps", ALL, "display { issi,columns = <65536>; issi,rows = <65536>; };",
	  "display", "65536", " to " },
	{ "display larger than the chip", ALL,
	  "led@1 { status = \"disabled\"; }; display { issi,columns = <20>; issi,rows = <20>; };",
	  "display", "", "" },

	{ "PWM frequency", ON(3209), "issi,pwm-frequency-hz = <3000>;", THE_CHIP, "3000", "3450" },
	{ "PWM frequency of the 3741A", ON(3741A), "issi,pwm-frequency-hz = <3000>;",
	  THE_CHIP, "3000", "3600" },
	{ "PWM frequency of the 3733B", ON(3733B), "issi,pwm-frequency-hz = <3000>;",
	  THE_CHIP, "3000", "26700" },
	{ "seven columns", ON(3730), "issi,matrix-columns = <7>;", THE_CHIP, "is 7", "11" },
	{ "twelve columns", ON(3730), "issi,matrix-columns = <12>;", THE_CHIP, "is 12", "11" },
	{ "pull that must be always on", ON(3733B), "issi,sw-pull-ohms = <3000>;",
	  THE_CHIP, "3000", "32000" },
	{ "pull that cannot be always on", ON(3733B),
	  "issi,cs-pull-ohms = <500>; issi,cs-pull-always-on;", THE_CHIP, "500", "16000" },
	{ "SW pull", (BREATHING & ~ON(3733B)) | SCALING, "issi,sw-pull-ohms = <3000>;",
	  THE_CHIP, "3000", "2000" },
	{ "CS pull", (BREATHING & ~ON(3733B)) | SCALING, "issi,cs-pull-ohms = <64000>;",
	  THE_CHIP, "64000", "2000" },
	{ "one scan line", ANY_3743, "issi,scan-lines = <1>;", THE_CHIP, "is 1", "11" },
	{ "twelve scan lines", ANY_3743, "issi,scan-lines = <12>;", THE_CHIP, "12", "11" },
	{ "LED beyond the scan", ANY_3743, "issi,scan-lines = <2>; led@24 { reg = <36>; };",
	  THE_CHIP, "is 2", "3" },
	{ "ten scan lines", ANY_3741, "issi,scan-lines = <10>;", THE_CHIP, "10", "9" },
	{ "LED beyond the 3741's scan", ANY_3741, "issi,scan-lines = <2>; led@4e { reg = <78>; };",
	  THE_CHIP, "is 2", "3" },
	{ "spread range", ANY_3743, "issi,spread-spectrum-percent = <6>;",
	  THE_CHIP, "is 6", "15" },
	{ "spread period", ANY_3743,
	  "issi,spread-spectrum-percent = <5>; issi,spread-spectrum-period-us = <1000>;",
	  THE_CHIP, "1000", "1980" },
	{ "spread period alone", ANY_3743, "issi,spread-spectrum-period-us = <1980>;",
	  THE_CHIP, "1980", "issi,spread-spectrum-percent" },
	{ "roll-off start", ANY_3743, "issi,thermal-rolloff-celsius = <130>;",
	  THE_CHIP, "130", "140" },
	{ "roll-off share", ANY_3743, "issi,thermal-rolloff-percent = <50>;",
	  THE_CHIP, "is 50", "55" },
	{ "unknown sync role", SYNC, "issi,sync-role = \"chief\";",
	  THE_CHIP, "chief", "follower" },
	{ "sync role without sync", ALL & ~SYNC, "issi,sync-role = \"leader\";",
	  THE_CHIP, "issi,sync-role", "" },
	{ "follower that is no node", SYNC,
	  "issi,sync-role = \"leader\"; issi,sync-followers = <99>;",
	  THE_CHIP, "issi,sync-followers", "phandle" },
	{ "followers without a leader", SYNC,
	  "issi,sync-followers = <99>;", THE_CHIP, "issi,sync-followers", "leader" },
	{ "no enabled child", ALL, "led@1 { status = \"disabled\"; };", THE_CHIP, "", "" },
};

KUNIT_ARRAY_PARAM_DESC(mistake, mistakes, name);

static void expect_refusal(struct fx_chip *chip, const struct mistake *mistake)
{
	const char * const parts[] = { mistake->value, mistake->allowed, "allowed" };
	struct kunit *test = chip->test;
	const char *line, *reason;

	fx_log_clear(test);
	KUNIT_EXPECT_EQ(test, fx_bind(chip), -EINVAL);
	fx_settle(chip);
	KUNIT_EXPECT_EQ(test, fx_registered_leds(chip), 0);
	KUNIT_EXPECT_FALSE(test, fx_exists(chip, "blank"));
	KUNIT_EXPECT_EQ(test, fx_first_ever_lit(chip), -1);
	KUNIT_EXPECT_EQ(test, fx_settings(chip)->power, ISSI_EMU_UNPOWERED);

	KUNIT_EXPECT_EQ_MSG(test, fx_complaints(chip, &line), 1, "%s", line);
	reason = strstr(line, mistake->node);
	KUNIT_ASSERT_NOT_NULL_MSG(test, reason, "no \"%s\" in: %s", mistake->node, line);
	/* Digits in the node's path must not pass for the value. */
	reason = strchrnul(reason, ':');
	for (unsigned int i = 0; i < ARRAY_SIZE(parts); i++)
		KUNIT_EXPECT_NOT_NULL_MSG(test, strstr(reason, parts[i]), "no \"%s\" in: %s",
					  parts[i], line);
}

static void mistake_is_refused(struct kunit *test)
{
	const struct mistake *mistake = test->param_value;
	unsigned long models = mistake->models;
	struct fx_chip *chips[FX_MODELS];
	unsigned int model;

	for (model = 0; model < FX_MODELS; model++)
		if (!fx_chosen(&fx_facts[model]))
			__clear_bit(model, &models);

	for_each_set_bit(model, &models, FX_MODELS) {
		chips[model] = fx_chip(test, &fx_facts[model]);
		fx_wire_supply(chips[model]);
		fx_dts(fx_led(chips[model], 1)->node, "default-state = \"on\";");
		fx_dts(chips[model]->node, "%s", mistake->dts);
	}
	fx_up_unbound(test);

	for_each_set_bit(model, &models, FX_MODELS) {
		expect_refusal(chips[model], mistake);
		FX_STOP_IF_FAILED(test, "on the %s", fx_facts[model].name);
	}
}

static void chip_without_children_is_refused(struct kunit *test)
{
	static const struct mistake childless = { .node = THE_CHIP, .value = "", .allowed = "" };
	struct fx_chip *chip = fx_chip(test, test->param_value);

	fx_wire_supply(chip);
	fx_up_unbound(test);
	expect_refusal(chip, &childless);
}

static struct kunit_case bad_tree_cases[] = {
	KUNIT_CASE_PARAM(mistake_is_refused, mistake_gen_params),
	FX_EVERY_CHIP(chip_without_children_is_refused),
	{}
};

FX_SUITE("issi-bad-tree", bad_tree_cases);

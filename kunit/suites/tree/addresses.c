// SPDX-License-Identifier: GPL-2.0-only
/* A chip at an address that it cannot have binds, with a warning that names those that can. */
#include <linux/device.h>
#include <linux/of.h>

#include "../../fixture/fixture.h"

static bool can_have(const struct fx_facts *facts, unsigned int address)
{
	unsigned int offset = address - facts->address;

	return facts->features & FX_I2C && !(offset % facts->address_step) &&
	       offset / facts->address_step < facts->addresses;
}

static bool names(const char *list, const struct fx_facts *facts)
{
	const char *name = strchr(facts->compatible, ',') + 1, *found = strstr(list, name);

	return found && (!found[strlen(name)] || found[strlen(name)] == ' ');
}

static void expect_warning(struct fx_chip *chip, unsigned int address)
{
	unsigned int wrong = !can_have(chip->facts, address);
	const char *line, *list;

	KUNIT_EXPECT_EQ_MSG(chip->test, fx_complaints(chip, &line), wrong, "at 0x%x", address);
	if (!wrong)
		return;

	list = strstr(line, "chips that can:");
	KUNIT_ASSERT_NOT_NULL_MSG(chip->test, list, "%s", line);
	for (const struct fx_facts *other = fx_facts; other < fx_facts + FX_MODELS; other++)
		KUNIT_EXPECT_EQ_MSG(chip->test, names(list, other), can_have(other, address),
				    "%s in: %s", other->name, line);
}

/* The bus answers at any address, as another chip or an address translator would. */
static void wrong_address_gets_one_warning(struct kunit *test)
{
	const struct fx_facts *facts = test->param_value;
	unsigned int last = facts->address + (facts->addresses - 1) * facts->address_step;
	const unsigned int addresses[] = {
		facts->address - 1, facts->address, facts->address + 1, last, last + 1,
		facts->address == 0x74 ? 0x60 : 0x74, facts->address == 0x50 ? 0x6e : 0x5a,
	};
	struct fx_chip *chips[ARRAY_SIZE(addresses)];
	struct fx_bus *bus = fx_bus(test, facts);

	fx_dts(bus->node, "issi,sinks; issi,instant;");
	for (unsigned int i = 0; i < ARRAY_SIZE(addresses); i++) {
		struct fx_facts *moved = kunit_kmalloc(test, sizeof(*moved), GFP_KERNEL);
		/* The ID register, which holds the real address; the cell is read as bytes. */
		u32 id = 0xfc << 24 | facts->address << 16;

		KUNIT_ASSERT_NOT_NULL(test, moved);
		*moved = *facts;
		moved->address = addresses[i];
		chips[i] = fx_chip_on(bus, moved);
		chips[i]->facts = facts;
		fx_cells(chips[i]->node, "issi,read-values", &id, 1);
		fx_led(chips[i], 1);
	}
	fx_up_unbound(test);

	for (unsigned int i = 0; i < ARRAY_SIZE(addresses); i++) {
		struct property *id = of_find_property(chips[i]->dev->of_node, "issi,read-values",
						       NULL);

		/* The emulator has read it by now, and under its own name it gets a warning. */
		strscpy(id->name, "pinctrl-id", strlen(id->name));
		KUNIT_ASSERT_EQ(test, fx_bind(chips[i]), 0);
		expect_warning(chips[i], addresses[i]);
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(wrong_address_gets_one_warning, fx_i2c_chips),
	{}
};

FX_SUITE("issi-addresses", cases);

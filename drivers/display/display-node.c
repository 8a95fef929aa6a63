// SPDX-License-Identifier: GPL-2.0-only
/* Reading the display's node: its size, and which output is where */

#include <linux/slab.h>

#include "display.h"

#define ISSI_DEFAULT_DELAY_MS	100

const char *const issi_display_properties[] = {
	"issi,columns", "issi,rows", "issi,digit-columns", "color", "led-sources",
	"led-max-microamp", "rotation", "label", "issi,white-balance",
	NULL
};

static int issi_display_parse_size(struct issi_chip *chip, const struct fwnode_handle *node,
				   struct issi_display *display)
{
	u32 color = LED_COLOR_ID_WHITE;
	int ret;

	ret = issi_require_u32(chip, node, "issi,columns", 1, ISSI_MAX_FRAME_SIZE,
			       &display->columns);
	if (ret)
		return ret;

	ret = issi_require_u32(chip, node, "issi,rows", 1, ISSI_MAX_FRAME_SIZE, &display->rows);
	if (ret)
		return ret;

	ret = issi_read_u32(chip, node, "issi,digit-columns", 1, display->columns,
			    &display->digit_columns);
	if (ret)
		return ret;
	if (display->digit_columns && display->columns % display->digit_columns)
		return issi_refuse(chip, node, "issi,digit-columns is %u, allowed: a divisor of %u",
				   display->digit_columns, display->columns);

	ret = issi_read_u32(chip, node, "color", 0, LED_COLOR_ID_MAX - 1, &color);
	if (ret)
		return ret;
	if (color == LED_COLOR_ID_MULTI)
		return issi_refuse(chip, node, "color is %u, allowed: one colour, or RGB", color);

	display->rgb = color == LED_COLOR_ID_RGB;
	display->frame_size = display->columns * display->rows * (display->rgb ? 3 : 1);
	if (display->frame_size > ISSI_MAX_FRAME_SIZE)
		return issi_refuse(chip, node, "a frame has %u bytes, allowed: at most %u",
				   display->frame_size, ISSI_MAX_FRAME_SIZE);

	return 0;
}

static int issi_display_read_map(struct issi_chip *chip, const struct fwnode_handle *node,
				 u32 *map, unsigned int size)
{
	unsigned int i;
	int count;

	if (!fwnode_property_present(node, "led-sources")) {
		for (i = 0; i < size; i++)
			map[i] = chip->info->first_output + i;

		return 0;
	}

	count = fwnode_property_count_u32(node, "led-sources");
	if (count != size)
		return issi_refuse(chip, node, "led-sources has %d entries, allowed: %u",
				   max(count, 0), size);

	return fwnode_property_read_u32_array(node, "led-sources", map, size);
}

/* Returns where a byte of the unturned frame goes after @turns quarter turns to the left. */
static unsigned int issi_display_turn(const struct issi_display *display, unsigned int index,
				      unsigned int turns)
{
	unsigned int width = display->columns, height = display->rows;
	unsigned int depth = display->rgb ? 3 : 1;
	unsigned int x = index / depth % width, y = index / depth / width;

	while (turns--) {
		x = width - 1 - x;
		swap(x, y);
		swap(width, height);
	}

	return (y * width + x) * depth + index % depth;
}

static int issi_display_parse_outputs(struct issi_chip *chip, const struct fwnode_handle *node,
				      struct issi_display *display)
{
	struct issi_claim claim = {
		.node = node,
		.property = "led-sources",
		.limit = chip->limit,
		.max_brightness = U32_MAX,
	};
	u32 *map, degrees = 0;
	unsigned int i;
	int ret;

	ret = issi_read_limit(chip, node, &claim.limit);
	if (ret)
		return ret;

	ret = issi_read_u32(chip, node, "rotation", 0, U32_MAX, &degrees);
	if (ret)
		return ret;
	if (degrees % 90 || degrees > 270)
		return issi_refuse(chip, node, "rotation is %u, allowed: 0, 90, 180, 270", degrees);

	map = kcalloc(display->frame_size, sizeof(*map), GFP_KERNEL);
	if (!map)
		return -ENOMEM;

	ret = issi_display_read_map(chip, node, map, display->frame_size);

	for (i = 0; ret >= 0 && i < display->frame_size; i++) {
		display->outputs[issi_display_turn(display, i, degrees / 90)] = map[i];
		claim.output = map[i];
		if (claim.output != ISSI_NO_LED)
			ret = issi_claim_output(chip, &claim);

		display->dimmable |= ret > 1;
	}

	kfree(map);

	if (degrees % 180) {
		swap(display->columns, display->rows);
		display->digit_columns = 0;	/* They are now one above another. */
	}

	return min(ret, 0);
}

static int issi_display_parse_balance(struct issi_chip *chip, const struct fwnode_handle *node,
				      struct issi_display *display)
{
	static const char name[] = "issi,white-balance";
	u32 i, shares[ISSI_COLORS] = { U8_MAX, U8_MAX, U8_MAX };

	if (fwnode_property_present(node, name) && !display->rgb)
		return issi_refuse(chip, node, "%s is present, allowed: only with RGB color", name);
	if (fwnode_property_present(node, name) &&
	    (fwnode_property_count_u32(node, name) != ISSI_COLORS ||
	     fwnode_property_read_u32_array(node, name, shares, ISSI_COLORS)))
		return issi_refuse(chip, node, "%s is not three cells, allowed: <R G B>", name);

	for (i = 0; i < ISSI_COLORS; i++) {
		if (!shares[i] || shares[i] > U8_MAX)
			return issi_refuse(chip, node, "%s has %u, allowed: 1 to 255", name,
					   shares[i]);

		display->balance[i] = shares[i];
	}

	return 0;
}

/* The node's label and colour are the display's, so the LED is named after its function alone. */
static int issi_display_parse_led(struct issi_chip *chip, struct fwnode_handle *node,
				  struct issi_display *display)
{
	const char *function, *name;
	u32 number;

	if (fwnode_property_read_string(node, "function", &function))
		return 0;

	if (fwnode_property_read_u32(node, "function-enumerator", &number))
		name = devm_kasprintf(chip->dev, GFP_KERNEL, ":%s", function);
	else
		name = devm_kasprintf(chip->dev, GFP_KERNEL, ":%s-%u", function, number);

	display->led = issi_led_create(chip, node, 1);
	if (!name || !display->led)
		return -ENOMEM;

	display->led->mc.led_cdev.name = name;
	display->led->mc.num_colors = 1;
	display->led->max_brightness = U8_MAX;

	return 0;
}

static void issi_display_release(void *data)
{
	struct issi_display *display = data;

	issi_writers_forget(&display->streamers);
	issi_writers_forget(&display->uploaders);
	kvfree(display->animation.frames.data);
}

int issi_display_parse(struct issi_chip *chip, struct fwnode_handle *node)
{
	struct device *dev = chip->dev;
	struct issi_display *display, head = { };
	const char *label = "";
	int ret;

	if (chip->display)
		return issi_refuse(chip, node, "is a second display, allowed: one for each chip");

	ret = issi_display_parse_size(chip, node, &head) ?:
	      issi_display_parse_balance(chip, node, &head);
	if (ret)
		return ret;

	if (fwnode_property_present(node, "label") &&
	    fwnode_property_read_string(node, "label", &label))
		return issi_refuse(chip, node, "label is no text, allowed: a string");

	/* The two pictures together are as large as the outputs. */
	head.label = devm_kstrdup(dev, *label ? label : dev_name(dev), GFP_KERNEL);
	display = devm_kzalloc(dev, struct_size(display, outputs, 2 * head.frame_size), GFP_KERNEL);
	if (!head.label || !display)
		return -ENOMEM;

	*display = head;
	display->picture = (u8 *)&display->outputs[head.frame_size];
	display->outgoing = display->picture + head.frame_size;

	ret = issi_display_parse_outputs(chip, node, display) ?:
	      issi_display_parse_led(chip, node, display);
	if (ret)
		return ret;

	INIT_LIST_HEAD(&display->streamers);
	INIT_LIST_HEAD(&display->uploaders);
	display->animation.delay_ms = ISSI_DEFAULT_DELAY_MS;
	chip->display = display;

	return devm_add_action_or_reset(dev, issi_display_release, display);
}

// SPDX-License-Identifier: GPL-2.0-only
/* The "breath" trigger and its files */

#include <linux/leds.h>
#include <linux/stddef.h>

#include "../core/sysfs.h"
#include "breath.h"

#define ISSI_BREATH_DEFAULT_RAMP_MS	1000

static struct led_hw_trigger_type issi_breath_trigger_type;

/* One phase later than enum issi_phase, so that the default comes first */
static const char *const issi_start_phases[] = { "rise", "hold", "fall", "off" };
static const char *const issi_end_states[] = { "off", "on" };

static struct issi_breath *issi_breath_of(struct device *dev)
{
	return to_issi_led(led_trigger_get_led(dev))->breath;
}

static ssize_t issi_shape_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct issi_file *file = to_issi_file(attr);
	struct issi_breath *breath = issi_breath_of(dev);
	u32 value = READ_ONCE(*(u32 *)((void *)&breath->asked + file->which));

	if (file->words == issi_start_phases)
		value = (value + ISSI_PHASES - ISSI_PHASE_RISE) % ISSI_PHASES;

	return issi_file_emit(file, value, buf);
}

static ssize_t issi_shape_store(struct device *dev, struct device_attribute *attr, const char *buf,
				size_t count)
{
	const struct issi_file *file = to_issi_file(attr);
	struct issi_breath *breath = issi_breath_of(dev);
	int value = issi_file_parse(file, buf, count);
	bool active;

	if (value < 0)
		return value;
	if (file->words == issi_start_phases)
		value = (value + ISSI_PHASE_RISE) % ISSI_PHASES;

	/* Older kernels deactivate a trigger before they remove its files. */
	spin_lock(issi_breath_lock(breath));
	active = breath->state != ISSI_BREATH_NONE;
	if (active) {
		*(u32 *)((void *)&breath->asked + file->which) = value;
		issi_breath_start(breath);
	}
	spin_unlock(issi_breath_lock(breath));
	if (!active)
		return -ENODEV;

	issi_request_await(breath->led->chip);

	return count;
}

static ssize_t engine_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct issi_breath *breath = issi_breath_of(dev);
	bool on_chip;

	/* The worker decides that, and may not have seen the breath yet. */
	if (READ_ONCE(breath->offered))
		issi_request_await(breath->led->chip);

	spin_lock(issi_breath_lock(breath));
	on_chip = breath->on_chip || breath->ended_on_chip;
	spin_unlock(issi_breath_lock(breath));

	return sysfs_emit(buf, "%s\n", on_chip ? "chip" : "kernel");
}
static DEVICE_ATTR_RO(engine);

static ssize_t state_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct kernfs_node *file = sysfs_get_dirent(dev->kobj.sd, attr->attr.name);
	struct issi_breath *breath = issi_breath_of(dev);
	enum issi_breath_state state;

	/* The player cannot look the file up under its lock. */
	spin_lock(issi_breath_lock(breath));
	state = breath->state;
	if (state != ISSI_BREATH_NONE)
		swap(file, breath->state_file);
	spin_unlock(issi_breath_lock(breath));

	sysfs_put(file);

	return sysfs_emit(buf, "%s\n", state == ISSI_BREATH_RUNNING ? "running" : "finished");
}
static DEVICE_ATTR_RO(state);

#define ISSI_SHAPE_FILE(name, member, ...)				\
	ISSI_ATTR(name, 0644, issi_shape_show, issi_shape_store,	\
		  .which = offsetof(struct issi_breath_shape, member), __VA_ARGS__)

static struct attribute *issi_breath_attrs[] = {
	ISSI_SHAPE_FILE(rise_ms, ms[ISSI_PHASE_RISE], .max = ISSI_MAX_MS),
	ISSI_SHAPE_FILE(hold_ms, ms[ISSI_PHASE_HOLD], .max = ISSI_MAX_MS),
	ISSI_SHAPE_FILE(fall_ms, ms[ISSI_PHASE_FALL], .max = ISSI_MAX_MS),
	ISSI_SHAPE_FILE(off_ms, ms[ISSI_PHASE_OFF], .max = ISSI_MAX_MS),
	ISSI_SHAPE_FILE(delay_ms, delay_ms, .max = ISSI_MAX_MS),
	ISSI_SHAPE_FILE(loops, loops, .max = INT_MAX),
	ISSI_SHAPE_FILE(start_phase, start, ISSI_WORDS(issi_start_phases)),
	ISSI_AVAILABLE(start_phase, issi_start_phases),
	ISSI_SHAPE_FILE(end_state, end_on, ISSI_WORDS(issi_end_states)),
	ISSI_AVAILABLE(end_state, issi_end_states),
	&dev_attr_engine.attr,
	&dev_attr_state.attr,
	NULL
};
ATTRIBUTE_GROUPS(issi_breath);

/* Reads the breath at boot, and returns its peak, or 0 if the device tree gives none. */
static u32 issi_breath_read_default(const struct issi_led *led, struct issi_breath_shape *shape)
{
	u32 i, cells[2 * ISSI_PHASES] = { }, peak = 0, brightness = 0;
	struct issi_breath_shape parsed = { };
	struct led_pattern pattern[ISSI_PHASES];

	fwnode_property_read_u32(led->node, "default-brightness", &brightness);
	if (!fwnode_property_present(led->node, "led-pattern"))
		return brightness;

	if (fwnode_property_count_u32(led->node, "led-pattern") == ARRAY_SIZE(cells))
		fwnode_property_read_u32_array(led->node, "led-pattern", cells, ARRAY_SIZE(cells));

	for (i = 0; i < ISSI_PHASES; i++) {
		pattern[i].brightness = cells[2 * i];
		pattern[i].delta_t = cells[2 * i + 1];
		peak = max(peak, cells[2 * i]);
	}

	if (!peak || issi_pattern_parse(pattern, ISSI_PHASES, peak, &parsed)) {
		dev_warn(led->chip->dev,
			 "%pfw: led-pattern is not used; write <0 RISE PEAK HOLD PEAK FALL 0 OFF>\n",
			 led->node);
		return brightness;
	}

	*shape = parsed;
	shape->end_on = false;

	return peak;
}

static int issi_breath_activate(struct led_classdev *cdev)
{
	struct issi_led *led = to_issi_led(cdev);
	const struct issi_breath_engines *engines = led->chip->info->breath;
	u32 ramp_ms = engines ? engines->default_ramp_ms(led->chip) : ISSI_BREATH_DEFAULT_RAMP_MS;
	struct issi_breath *breath = led->breath;
	struct issi_breath_shape shape = {
		.ms = {
			[ISSI_PHASE_RISE] = ramp_ms,
			[ISSI_PHASE_FALL] = ramp_ms,
			[ISSI_PHASE_OFF] = ramp_ms / 2,
		},
		.start = ISSI_PHASE_RISE,
	};
	u32 peak = 0;

	if (cdev->flags & LED_INIT_DEFAULT_TRIGGER)
		peak = issi_breath_read_default(led, &shape);
	cdev->flags &= ~LED_INIT_DEFAULT_TRIGGER;
	if (!peak)
		peak = cdev->brightness ?: led->max_brightness;

	/* Under the lock, so that the peak cannot reach the chip before the breath does */
	spin_lock(issi_breath_lock(breath));
	breath->is_pattern = false;
	breath->asked = shape;
	issi_breath_start(breath);
	led_set_brightness(cdev, peak);
	spin_unlock(issi_breath_lock(breath));

	issi_request_now(led->chip);

	return 0;
}

static void issi_breath_deactivate(struct led_classdev *cdev)
{
	issi_breath_stop(to_issi_led(cdev)->breath);
}

static struct led_trigger issi_breath_trigger = {
	.name = "breath",
	.activate = issi_breath_activate,
	.deactivate = issi_breath_deactivate,
	.groups = issi_breath_groups,
	.trigger_type = &issi_breath_trigger_type,
};

void issi_breath_trigger_offer(struct led_classdev *cdev)
{
	cdev->trigger_type = &issi_breath_trigger_type;
}

int issi_breath_trigger_register(void)
{
	return led_trigger_register(&issi_breath_trigger);
}

void issi_breath_trigger_unregister(void)
{
	led_trigger_unregister(&issi_breath_trigger);
}

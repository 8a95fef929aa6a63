// SPDX-License-Identifier: GPL-2.0-only
/* The "breath" trigger and its files */

#include <linux/leds.h>
#include <linux/stddef.h>

#include "core.h"
#include "led.h"
#include "sysfs.h"

#define ISSI_BREATH_DEFAULT_RAMP_MS	1000

struct led_hw_trigger_type issi_breath_trigger_type;

/* One phase later than enum issi_phase, so that the default comes first */
static const char *const issi_start_phases[] = { "rise", "hold", "fall", "off" };
static const char *const issi_end_states[] = { "off", "on" };

static struct issi_led *issi_breath_led(struct device *dev)
{
	return to_issi_led(led_trigger_get_led(dev));
}

static ssize_t issi_breath_restart(struct issi_led *led, size_t count)
{
	/* Older kernels deactivate a trigger before they remove its files. */
	if (led->breath.state == ISSI_BREATH_NONE)
		return -ENODEV;

	issi_breath_start(led);
	issi_update(led->chip);

	return count;
}

static ssize_t issi_breath_number_show(struct device *dev, struct device_attribute *attr,
				       char *buf)
{
	struct issi_led *led = issi_breath_led(dev);

	guard(mutex)(&led->chip->lock);

	return sysfs_emit(buf, "%u\n", *issi_number_in(&led->breath.asked, attr));
}

static ssize_t issi_breath_number_store(struct device *dev, struct device_attribute *attr,
					const char *buf, size_t count)
{
	struct issi_led *led = issi_breath_led(dev);
	int value, ret;

	ret = issi_number_parse(attr, buf, count, &value);
	if (ret)
		return ret;

	guard(mutex)(&led->chip->lock);
	*issi_number_in(&led->breath.asked, attr) = value;

	return issi_breath_restart(led, count);
}

#define ISSI_BREATH_NUMBER(name, member, highest)						\
	struct issi_number issi_breath_##name = {						\
		.attr = __ATTR(name, 0644, issi_breath_number_show, issi_breath_number_store),	\
		.offset = offsetof(struct issi_breath_shape, member),				\
		.max = (highest),								\
	}

static ISSI_BREATH_NUMBER(rise_ms, ms[ISSI_PHASE_RISE], ISSI_MAX_MS);
static ISSI_BREATH_NUMBER(hold_ms, ms[ISSI_PHASE_HOLD], ISSI_MAX_MS);
static ISSI_BREATH_NUMBER(fall_ms, ms[ISSI_PHASE_FALL], ISSI_MAX_MS);
static ISSI_BREATH_NUMBER(off_ms, ms[ISSI_PHASE_OFF], ISSI_MAX_MS);
static ISSI_BREATH_NUMBER(delay_ms, delay_ms, ISSI_MAX_MS);
static ISSI_BREATH_NUMBER(loops, loops, INT_MAX);

static ssize_t start_phase_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct issi_led *led = issi_breath_led(dev);
	unsigned int index;

	guard(mutex)(&led->chip->lock);
	index = (led->breath.asked.start + ISSI_PHASES - ISSI_PHASE_RISE) % ISSI_PHASES;

	return sysfs_emit(buf, "%s\n", issi_start_phases[index]);
}

static ssize_t start_phase_store(struct device *dev, struct device_attribute *attr,
				 const char *buf, size_t count)
{
	int index = issi_sysfs_word(buf, count, issi_start_phases, ARRAY_SIZE(issi_start_phases));
	struct issi_led *led = issi_breath_led(dev);

	if (index < 0)
		return index;

	guard(mutex)(&led->chip->lock);
	led->breath.asked.start = (ISSI_PHASE_RISE + index) % ISSI_PHASES;

	return issi_breath_restart(led, count);
}
static DEVICE_ATTR_RW(start_phase);

static ssize_t end_state_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct issi_led *led = issi_breath_led(dev);

	guard(mutex)(&led->chip->lock);

	return sysfs_emit(buf, "%s\n", issi_end_states[led->breath.asked.end_on]);
}

static ssize_t end_state_store(struct device *dev, struct device_attribute *attr,
			       const char *buf, size_t count)
{
	int index = issi_sysfs_word(buf, count, issi_end_states, ARRAY_SIZE(issi_end_states));
	struct issi_led *led = issi_breath_led(dev);

	if (index < 0)
		return index;

	guard(mutex)(&led->chip->lock);
	led->breath.asked.end_on = index;

	return issi_breath_restart(led, count);
}
static DEVICE_ATTR_RW(end_state);

static ssize_t engine_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct issi_led *led = issi_breath_led(dev);
	const struct issi_breath *breath = &led->breath;

	guard(mutex)(&led->chip->lock);

	return sysfs_emit(buf, "%s\n",
			  breath->on_chip || breath->ended_on_chip ? "chip" : "kernel");
}
static DEVICE_ATTR_RO(engine);

static ssize_t state_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct issi_led *led = issi_breath_led(dev);

	guard(mutex)(&led->chip->lock);

	return sysfs_emit(buf, "%s\n",
			  led->breath.state == ISSI_BREATH_RUNNING ? "running" : "finished");
}
static DEVICE_ATTR_RO(state);

static struct issi_setting issi_start_phase_available = {
	ISSI_AVAILABLE(start_phase),
	.words = issi_start_phases,
	.count = ARRAY_SIZE(issi_start_phases),
};

static struct issi_setting issi_end_state_available = {
	ISSI_AVAILABLE(end_state),
	.words = issi_end_states,
	.count = ARRAY_SIZE(issi_end_states),
};

static struct attribute *issi_breath_attrs[] = {
	&issi_breath_rise_ms.attr.attr,
	&issi_breath_hold_ms.attr.attr,
	&issi_breath_fall_ms.attr.attr,
	&issi_breath_off_ms.attr.attr,
	&issi_breath_delay_ms.attr.attr,
	&issi_breath_loops.attr.attr,
	&dev_attr_start_phase.attr,
	&issi_start_phase_available.attr.attr,
	&dev_attr_end_state.attr,
	&issi_end_state_available.attr.attr,
	&dev_attr_engine.attr,
	&dev_attr_state.attr,
	NULL
};
ATTRIBUTE_GROUPS(issi_breath);

static int issi_breath_activate(struct led_classdev *cdev)
{
	struct issi_led *led = to_issi_led(cdev);
	const struct issi_breath_engines *engines = led->chip->info->breath;
	u32 ramp_ms = engines ? engines->default_ramp_ms : ISSI_BREATH_DEFAULT_RAMP_MS;

	guard(mutex)(&led->chip->lock);

	led->breath.is_pattern = false;
	led->breath.asked = (struct issi_breath_shape) {
		.ms = {
			[ISSI_PHASE_RISE] = ramp_ms,
			[ISSI_PHASE_FALL] = ramp_ms,
			[ISSI_PHASE_OFF] = ramp_ms / 2,
		},
		.start = ISSI_PHASE_RISE,
	};
	issi_breath_start(led);

	/* Under the lock, so that the peak cannot reach the chip before the breath does */
	if (!cdev->brightness)
		led_set_brightness(cdev, led->max_brightness);

	issi_update(led->chip);

	return 0;
}

static void issi_breath_deactivate(struct led_classdev *cdev)
{
	issi_breath_stop(to_issi_led(cdev));
}

static struct led_trigger issi_breath_trigger = {
	.name = "breath",
	.activate = issi_breath_activate,
	.deactivate = issi_breath_deactivate,
	.groups = issi_breath_groups,
	.trigger_type = &issi_breath_trigger_type,
};

int issi_breath_trigger_register(void)
{
	return led_trigger_register(&issi_breath_trigger);
}

void issi_breath_trigger_unregister(void)
{
	led_trigger_unregister(&issi_breath_trigger);
}

// SPDX-License-Identifier: GPL-2.0-only
/* leds-issi-core: the core of the drivers for ISSI/Lumissil LED controllers, with its layers */

#include <linux/module.h>
#include <linux/workqueue.h>

#include "breath/breath.h"
#include "controls/controls.h"
#include "core/core.h"
#include "display/display.h"
#include "version.h"

#ifndef CONFIG_LEDS_ISSI_DISPLAY
static int issi_refuse_display(struct issi_chip *chip, struct fwnode_handle *node)
{
	return issi_refuse(chip, node, "is a display, allowed: only with CONFIG_LEDS_ISSI_DISPLAY");
}

const struct issi_layer issi_display_layer = {
	.owns = issi_display_owns,
	.parse = issi_refuse_display,
};
#endif

/* Breaths last, because whether an engine can be used may depend on the neighbours' light */
const struct issi_layer *const issi_layers[] = {
	&issi_display_layer, &issi_breath_layer, issi_controls_ptr(&issi_faults_layer), NULL
};

struct workqueue_struct *issi_workqueue;

static int __init issi_init(void)
{
	int ret;

	/*
	 * Unbound, so that every chip's worker can wait for its own bus at once.
	 * High priority, because a late step of an animation is seen as a jerk;
	 * a worker computes for microseconds, and then sleeps on the bus.
	 */
	issi_workqueue = alloc_workqueue("leds-issi", WQ_UNBOUND | WQ_HIGHPRI, 0);
	if (!issi_workqueue)
		return -ENOMEM;

	ret = issi_breath_trigger_register();
	if (ret)
		destroy_workqueue(issi_workqueue);

	return ret;
}

/* When built in, this must run before any chip driver registers. */
subsys_initcall(issi_init);

static void __exit issi_exit(void)
{
	issi_breath_trigger_unregister();
	destroy_workqueue(issi_workqueue);
}
module_exit(issi_exit);

MODULE_DESCRIPTION("Core of the ISSI/Lumissil LED controller drivers");
MODULE_VERSION(ISSI_VERSION);
MODULE_LICENSE("GPL");

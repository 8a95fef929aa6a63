// SPDX-License-Identifier: GPL-2.0-only
/* The core of the drivers for ISSI/Lumissil LED controllers: loading and unloading */

#include <linux/module.h>
#include <linux/workqueue.h>

#include "core.h"
#include "led.h"

struct workqueue_struct *issi_workqueue;

static int __init issi_init(void)
{
	int ret;

	/* Unbound: every chip's worker can wait for its own bus at once. */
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
MODULE_LICENSE("GPL");

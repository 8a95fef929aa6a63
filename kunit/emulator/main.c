// SPDX-License-Identifier: GPL-2.0-only
/* Emulated ISSI LED chips, with the buses, pins and supplies around them. */

#include <linux/debugfs.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/spi/spi.h>

#include "board.h"
#include "compat.h"

static struct platform_driver *const emu_drivers[] = {
	&emu_gpio_driver, &emu_supply_driver, &emu_i2c_driver, &emu_spi_driver,
};

static struct notifier_block emu_i2c_devices = { .notifier_call = emu_bus_device_event };
static struct notifier_block emu_spi_devices = { .notifier_call = emu_bus_device_event };

static int __init emu_init(void)
{
	int ret;

	emu_make_room_for_irqs();
	emu_debugfs_root = debugfs_create_dir("issi-emulator", NULL);

	ret = bus_register_notifier(&i2c_bus_type, &emu_i2c_devices);
	if (ret)
		goto remove_debugfs;

	ret = bus_register_notifier(&spi_bus_type, &emu_spi_devices);
	if (ret)
		goto unregister_i2c;

	ret = platform_register_drivers(emu_drivers, ARRAY_SIZE(emu_drivers));
	if (!ret)
		return 0;

	bus_unregister_notifier(&spi_bus_type, &emu_spi_devices);
unregister_i2c:
	bus_unregister_notifier(&i2c_bus_type, &emu_i2c_devices);
remove_debugfs:
	debugfs_remove(emu_debugfs_root);
	return ret;
}
module_init(emu_init);

static void __exit emu_exit(void)
{
	platform_unregister_drivers(emu_drivers, ARRAY_SIZE(emu_drivers));
	bus_unregister_notifier(&spi_bus_type, &emu_spi_devices);
	bus_unregister_notifier(&i2c_bus_type, &emu_i2c_devices);
	debugfs_remove(emu_debugfs_root);
}
module_exit(emu_exit);

MODULE_DESCRIPTION("Emulated ISSI LED controllers");
MODULE_LICENSE("GPL");

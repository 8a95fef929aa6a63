# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Follows the status LED of the manual's router from the bootloader to the end of OpenWrt's boot.
set -eu

# shellcheck source=scripts/tests/system/guest/light.sh
. /lib/light.sh

FULL=1020
model=$emulator/0-0050
led=/sys/class/leds/green:status

# bootloader PAGE REGISTER VALUE...
bootloader() {
	i2cset -y 0 0x50 0xfe 0xc5
	i2cset -y 0 0x50 0xfd "$1"
	shift
	i2cset -y 0 0x50 "$@" i
}

# Its three LEDs are the status LED, the power LED and one that the tree does not have.
modprobe -a issi_emulator i2c_dev
bootloader 0 0x00 0x3f 0 0x3f
bootloader 1 0x00 255 255 255 255 255 255
bootloader 1 0x10 255 255 255 255 255 255
bootloader 3 0x00 1 255
now lit 0-2
forget_history

# Early in the boot, a trigger's module need not be there. Nothing is loaded by its device table.
rmmod ledtrig_default_on
rm /lib/modules/*/ledtrig-default-on.ko
xargs modprobe -a </modules-boot
eventually lit 0-1
for output in 0 1; do
	find_output history $output
	now [ "$column1" = $FULL ]
done

for alias in boot running; do
	now grep -qx "OF_FULLNAME=$(cat /proc/device-tree/aliases/led-$alias)" $led/uevent
done

# led-boot blinks fast while failsafe mode is on offer, and then slower.
for ms in 100 200; do
	echo timer >$led/trigger
	echo $ms >$led/delay_on
	echo $ms >$led/delay_off
	keeps_swinging 0 0 $FULL
done

# It is put out, and led-running is lit.
for brightness in 0 255; do
	echo none >$led/trigger
	echo $brightness >$led/brightness
done
echo 1 >$led/device/resync # Returns once the chip is up to date
now duty 0 $FULL

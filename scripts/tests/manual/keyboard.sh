# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# What keyboard.py does in the virtual machine

# report NAME CHIP: the average current of each output
report() {
	echo 0 >"/sys/bus/i2c/devices/$2/blank" # Returns once the chip is up to date
	echo "keyboard $1 $(cut -d' ' -f5 "/sys/kernel/debug/issi-emulator/$2/light" | xargs)"
}

# restore LED CHIP: as systemd does across a reboot
restore() (
	set -e
	echo 64 >"/sys/class/leds/$1/brightness"
	systemd-backlight save "leds:$1"
	echo "$2" >/sys/bus/i2c/drivers/is31fl3743a/unbind
	echo "$2" >/sys/bus/i2c/drivers/is31fl3743a/bind
	systemd-backlight load "leds:$1"

	cd "/sys/bus/i2c/devices/$2"
	[ ! -d display ] || head -c 195 /dev/zero | tr '\0' '\377' >display/frame
	echo 255 | tee leds/*capslock/brightness >/dev/null
	report "$1" "$2"
)

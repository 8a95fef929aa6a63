#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Runs in a machine that has first-light.dts, the led-shim, is31fl3209 and scroll-phat overlays, and
# no module loaded. Debian's udev must load the installed drivers and open their files to the group.
set -eu

led=/sys/class/leds/rgb:indicator-0
chip=/sys/bus/i2c/devices/1-0075
matrix=/sys/bus/i2c/devices/1-0060
lamps=/sys/bus/i2c/devices/1-0020

fail() {
	echo "$*"
	exit 1
}

# Usage: write USER TEXT FILE
write() {
	# shellcheck disable=SC2016 # That user's shell expands them
	text=$2 path=$3 su "$1" -c 'echo "$text" >"$path"'
}

# Usage: lit DEVICE OUTPUTS
lit() {
	write member 0 "/sys/bus/i2c/devices/$1/blank" # Returns once the chip is up to date
	seen=$(cat "/sys/kernel/debug/issi-emulator/$1/lit")
	[ "$seen" = "$2" ] || fail "$1 has '$seen' lit instead of '$2'"
}

[ ! -e $led ] || fail "the LED exists before udev has started"
mkdir -p /run/udev
systemd-udevd --daemon --resolve-names=never 2>/dev/null
udevadm trigger --action=add --subsystem-match=platform
udevadm settle

write member "255 0 0" $led/multi_intensity
write member 255 $led/brightness
lit 1-0075 118
write member 255 /sys/class/leds/1-006c::out3/brightness
lit 1-006c 3
write member 0 $matrix/animation/frame_count
su member -c "{ printf x; head -c 54 /dev/zero; } >$matrix/display/stream"
lit 1-0060 0

# shellcheck disable=SC2016 # It is text
for name in "Desk lamp" "Anna's" '-x "Küche"!\* ' '$(>ran) `>ran` %k $kernel'; do
	write member 255 "/sys/class/leds/$name/brightness"
done
lit 1-0020 0-3
[ ! -e /ran ] || fail "a name was run as a command"

write member 100000 $lamps/max_total_microamp
write member "255 200 100" $lamps/display/white_balance
write member 128 /sys/class/leds/:kbd_backlight/brightness
[ "$(stat -c %a "$lamps/leds/Desk lamp/fault")" = 444 ] || fail "fault is not read-only"

for folder in $led "$lamps/leds/Desk lamp" $lamps/leds/early $lamps/leds/late; do
	write member breath "$folder/trigger"
	udevadm settle
	write member 500 "$folder/rise_ms"
done
for file in $lamps/leds/early/brightness $lamps/leds/late/brightness; do
	[ "$(stat -c %g:%a "$file")" = 44:664 ] || fail "$file was taken from the owner's group"
done

for file in $led/brightness $led/rise_ms $chip/blank $matrix/display/stream; do
	! write stranger 1 "$file" 2>/dev/null || fail "anyone can write $file"
done
for file in $led/uevent $chip/uevent; do
	! write member change "$file" 2>/dev/null || fail "the group can write $file"
done
open=$(find $chip/ $matrix/ $lamps/ -type f \( -perm -002 -o -perm -020 ! -perm -200 \))
[ -z "$open" ] || fail "too open: $open"
closed=$(find $chip/ $matrix/ $lamps/ -type f -perm -200 ! \( -group leds -perm -020 \) \
	! -group 44 ! -name uevent ! -path '*/power/*')
[ -z "$closed" ] || fail "closed to the group: $closed"

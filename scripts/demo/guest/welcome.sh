# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# What "make shell" says before its prompt.

# shellcheck source=scripts/demo/guest/link.sh
. /lib/link.sh

check_board
tell title "Linux $(uname -r), with emulated chips"
tell legend
# shellcheck disable=SC2119 # Every chip
show

hint() {
	printf '  %-58s %s\n' "$1" "$2"
}

echo
for led in /sys/class/leds/red:power /sys/class/leds/*; do
	[ -e "$led" ] || continue
	hint "echo 255 > $led/brightness" "light an LED"
	break
done
for chip in /sys/bus/i2c/devices/* /sys/bus/spi/devices/*; do
	[ -e "$chip/display" ] || continue
	echo "  head -c $(cat "$chip/display/frame_size") /dev/urandom > $chip/display/frame"
	break
done
hint "leds" "watch the light"
hint "exit" "or Ctrl-]"

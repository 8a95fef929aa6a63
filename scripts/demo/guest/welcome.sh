# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# What "make shell" says before its prompt.

# shellcheck source=scripts/demo/guest/link.sh
. /lib/link.sh

hold_keyboard
check_board
tell title "Linux $(uname -r), with emulated chips"
tell legend
# shellcheck disable=SC2119 # Every chip
show

echo 'Type "leds" to watch the light, "exit" or Ctrl-] to leave. Try:'
for led in /sys/class/leds/red:power /sys/class/leds/*; do
	[ -e "$led" ] || continue
	echo "  echo $(cat "$led/max_brightness") > $led/brightness"
	break
done
for chip in /sys/bus/i2c/devices/* /sys/bus/spi/devices/*; do
	[ -e "$chip/display" ] || continue
	echo "  head -c $(cat "$chip/display/frame_size") /dev/urandom > $chip/display/frame"
	break
done

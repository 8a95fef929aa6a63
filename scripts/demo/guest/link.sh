# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Messages for the host's viewer, which picks them out of the console's text.

emulator=/sys/kernel/debug/issi-emulator
newline='
'

escape=$(printf '\033')

# tell KIND [TEXT]
tell() {
	# shellcheck disable=SC3037 # Unlike printf it makes one write, which no other can split
	echo -n "${escape}_leds $1 ${2-}$escape\\"
}

# Until this script ends, no key can put its echo into a message or cut one short.
hold_keyboard() {
	keyboard=$(stty -g </dev/hvc0)
	trap 'stty "$keyboard" </dev/hvc0' EXIT
	stty -echo -isig </dev/hvc0
}

# The device tree, the chips that have a driver, the LEDs' names, and what went wrong.
describe_board() (
	base64 /sys/firmware/fdt
	echo --
	for chip in "$emulator"/*; do
		for folder in /sys/bus/i2c/devices/"${chip##*/}" /sys/bus/spi/devices/"${chip##*/}"; do
			[ -e "$folder/driver" ] || continue
			read -r first _ <"$chip/light" || continue
			while read -r line; do
				echo "${chip##*/} $first $line"
			done <"$folder/uevent"
		done
	done
	echo --
	cd /sys/class/leds && grep -sH OF_FULLNAME -- */uevent
	echo --
	[ "$1" = brief ] || dmesg | sed -n 's/^\[[ 0-9.]*\] \(\(leds.is3\|is3\|i2c.i2c\|spi\).*\)/\1/p'
)

# Ends the machine with a message if a chip has no driver.
check_board() {
	# A chip that waits for another is probed a little later.
	for _ in $(seq 50); do
		grep -qs . /sys/kernel/debug/devices_deferred || break
		usleep 100000
	done
	tell board "$(describe_board full)"
	tell check
}

# begin_view MODE [CHIP|LED...]
begin_view() {
	view=$1
	shift
	files=
	for name; do
		view=$view$newline$name
		if [ -e "/sys/class/leds/$name/device" ]; then
			name=$(readlink "/sys/class/leds/$name/device")
		fi
		if [ ! -e "$emulator/${name##*/}/light" ]; then
			echo "leds: no chip or LED is named '$name'" >&2
			return 1
		fi
		case "$files " in *" ${name##*/}/light "*) continue ;; esac
		files="$files ${name##*/}/light"
	done
	shown=nothing
	changes=-1
	tell view "$view"
}

send_light() {
	# shellcheck disable=SC2086 # One word for each file, or a pattern
	light=$(cd "$emulator" && exec grep -sHv ' 0 0$' ${files:-*/light}) || light=
	read -r uptime _ </proc/uptime
	if [ "$light" = "$shown" ]; then
		tell unchanged "$uptime"
	else
		tell light "$uptime$newline$light"
		shown=$light
		changes=$((changes + 1))
	fi
}

# show [CHIP|LED...]: draws the light once.
show() {
	begin_view once "$@" || return
	send_light
	tell end
}

# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# shellcheck disable=SC2016 # Commands are shown before they are expanded
# What "make demo" does. The host sets $pauses where someone is watching,
# and $finale for a longer last scene.

# shellcheck source=scripts/demo/guest/link.sh
. /lib/link.sh

PATIENCE=3000 # Hundredths of a second for a change to show on a busy host

pause() {
	! "${pauses?}" || usleep "$(($1 * 1000))"
}

scene() {
	pause 500
	tell title "$1"
}

run() {
	tell command "$1"
	eval "$1" || exit
	pause 60
}

# await CHIP OUTPUTS: a write of brightness returns before the bus has carried it.
await() {
	for _ in $(seq "$PATIENCE"); do
		read -r lit <"$emulator/$1/lit"
		[ "$lit" != "$2" ] || return 0
		usleep 10000
	done
	echo "$1 lights outputs '$lit' instead of '$2'"
	exit 1
}

# Sets $now, in hundredths of a second.
take_shot() {
	send_light
	now=${uptime%.*}${uptime#*.}
}

# follow HUNDREDTHS [CHIP|LED...]: draws for that long, and until the light has moved.
follow() {
	length=$1
	shift
	begin_view timed "$@" || exit
	take_shot
	start=$now
	while [ $((now - start)) -lt "$length" ] || [ "$changes" -lt 2 ]; do
		if [ $((now - start)) -gt "$PATIENCE" ]; then
			echo "The light of $* stands still"
			exit 1
		fi
		usleep 15000
		take_shot
	done
	tell end
}

check_board
tell title "Linux $(uname -r) drives five emulated chips"
echo "Every dot is the light that a chip's model makes from the bytes on its bus."
tell legend

scene "The device tree asks for the power LED to be lit from boot"
await 1-006c 1
show red:power
pause 500

scene "Each LED is a file: one echo for each chip"
run 'cd /sys/class/leds'
run 'echo 255 > amber:lan/brightness'
run 'echo 255 > blue:bluetooth/brightness'
run 'echo 255 > white:backlight/brightness'
run 'echo 511 > blue:standby/brightness'
run 'echo 255 > yellow:alarm/brightness'
await 1-006c 1,3
await spi0.0 7
await 1-0050 128
await 1-0055 40
await 1-0020 180
show
pause 1000

scene "Any colour on an RGB LED"
run 'echo 255 0 160 > rgb:status/multi_intensity'
run 'echo 255 > rgb:status/brightness'
await 1-006c 1,3-4,6
show rgb:status

scene "The kernel's triggers: a heartbeat, and traffic on eth0"
run 'echo heartbeat > green:heartbeat/trigger'
run 'echo netdev > amber:lan/trigger'
run 'echo eth0 > amber:lan/device_name'
run 'echo 1 > amber:lan/rx'
run 'ping -q -i 0.4 -c 300 10.0.2.2 > /dev/null &'
follow 250 green:heartbeat amber:lan

scene "A breath: played by the chip where it can, else by the kernel"
run 'echo 0 255 200 > rgb:indicator/multi_intensity'
run 'echo breath > rgb:indicator/trigger'
run 'echo breath > blue:standby/trigger'
run 'grep . */engine'
follow 250 blue:standby rgb:indicator

scene "A picture in one write"
run 'cd /sys/bus/i2c/devices'
run 'cat ~/heart.raw > 1-0050/display/frame'
show 1-0050
pause 500

scene "An animation that the chip plays with no traffic on the bus"
run 'cat ~/ripple.raw > 1-0050/animation/frames'
run 'echo 1 > 1-0050/animation/play'
run 'cat 1-0050/animation/engine'
follow 160 1-0050

scene "A fault scan finds the two LEDs that we break in the emulator"
run 'echo 10,29 > /sys/kernel/debug/issi-emulator/1-0055/open'
run 'echo 1 > 1-0055/faults/scan'
run 'cat 1-0055/faults/open'
echo >"$emulator/1-0055/open"
pause 1000

scene "Text in one command, which scrolls on with no process"
run 'issi-leds text --display 1-0050 --speed 10 Ready'
follow 300 1-0050

scene "Longer animations on any chip, and everything at once"
run 'cat ~/bars.raw > 1-0055/animation/frames'
run 'cat ~/rainbow.raw > 1-0020/animation/frames'
run 'echo 1 > 1-0055/animation/play'
run 'echo 1 > 1-0020/animation/play'
follow "${finale:-350}"

echo
echo 'Your turn: "make shell" gives you a prompt in this machine.'

# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2154 # use_chip sets the variables
# Runs the users against the upheavals for $duration seconds, and on a slow host
# until each kind of operation has happened often enough.

# shellcheck source=scripts/system_tests/guest/machine.sh
. /lib/machine.sh
# shellcheck source=scripts/stress/guest/users.sh
. /stress/users.sh

USES="brightness trigger breath frame animation scan setting"
UPHEAVALS="rebind rmmod overlay suspend"
LEAST_USES=30
LEAST_UPHEAVALS=2
OVERTIME=600

do_rebind() {
	[ -e "$sysfs/driver" ] && driver=$(readlink -f "$sysfs/driver") &&
		echo "$device" >"$driver/unbind" && echo "$device" >"$driver/bind"
}

load_drivers() {
	modprobe -a leds_is31fl3209 leds_is31fl3189 leds_is31fl3732 leds_is32fl3738 leds_is31fl3743a
}

apply_overlay() {
	modprobe stress-overlay path=/chips.dtbo
}

do_rmmod() {
	unload_drivers
	unloaded=$?
	load_drivers && return "$unloaded"
}

do_overlay() {
	rmmod stress-overlay && [ ! -e "$sysfs" ] && apply_overlay
}

do_suspend() {
	suspend_machine
}

# worker SEED PAUSE KIND...: does each kind in turn, to any chip. Errors are expected.
worker() {
	# shellcheck disable=SC3028 # Busybox has RANDOM
	RANDOM=$1
	pause=$2
	shift 2
	while :; do
		for kind; do
			[ ! -e /tmp/stop ] || return
			# shellcheck disable=SC2086 # One word for each chip
			pick $chips
			use_chip "$picked"
			"do_$kind" && echo >>"/tmp/$kind.done"
			[ "$pause" = 0 ] || sleep "$pause"
		done
	done 2>/dev/null
}

# happened KIND TIMES
happened() {
	seen=$(wc -l <"/tmp/$1.done")
	[ "$seen" -ge "$2" ]
}

each_kind() {
	for kind in $USES; do
		"$@" "$kind" "$LEAST_USES" || return
	done
	for kind in $UPHEAVALS; do
		"$@" "$kind" "$LEAST_UPHEAVALS" || return
	done
}

start_count() {
	: >"/tmp/$1.done"
}

check_count() {
	happened "$1" "$2"
	check "$1 succeeded $seen times, of at least $2" happened "$1" "$2"
}

# The chip is as the race left it, with no reset in between.
shows_what_is_asked() {
	for setting in blank gamma_correction resync_interval_ms; do
		echo 0 >"$sysfs/$setting"
	done
	go_dark
	cat "$data/full" >"$sysfs/display/frame"
	now lit "$all_pixels"
	cat "$data/dot0" >"$sysfs/display/frame"
	echo "0 $max 0" >"$rgb/multi_intensity"
	echo "$max" >"$rgb/brightness"
	echo "$max" >"$mono/brightness"
	eventually lit "$((first + 1)),$mono_output,$pixel0"
	for output in $((first + 1)) "$mono_output" "$pixel0"; do
		eventually duty "$output" "$full"
	done
}

check_light() {
	check "$chip: the light is right at the end" shows_what_is_asked
}

remove_everything() {
	unload_drivers
	all_chips now lit ""
	rmmod stress-overlay
}

each_kind start_count
load_drivers && apply_overlay || exit

worker 1 0 trigger brightness &
worker 2 0 breath brightness setting &
worker 3 0 frame animation &
worker 4 0 scan animation scan breath frame &
worker 5 1 rebind &
worker 6 3 rmmod overlay suspend &

read_seconds
end=$((seconds + duration))
until [ "$seconds" -ge "$end" ] && each_kind happened || [ "$seconds" -ge $((end + OVERTIME)) ]; do
	echo "racing: $(cat /tmp/*.done | wc -l) operations so far"
	sleep 10
	read_seconds
done
touch /tmp/stop
wait

each_kind check_count
all_chips check_light
check "dark after the last rmmod" remove_everything

# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2154 # use_chip sets the variables
# Runs the users against rebinding and $upheavals for $duration seconds, and after that
# until every chip has been rebound $rounds times, and the other counts are reached.

# shellcheck source=scripts/tests/system/guest/machine.sh
. /lib/machine.sh
# shellcheck source=scripts/tests/stress/guest/users.sh
. /stress/users.sh

USES="brightness trigger breath hw_pattern frame stream animation cut audio scan setting dimming"
LEAST_USES=$((rounds * 15))
LEAST_REBINDS=$((rounds * $(echo "$chips" | wc -l)))
LEAST_UPHEAVALS=$((rounds * 2))
OVERTIME=1200 # Seconds; reached only on failure

do_rebind() {
	[ -e "$sysfs/driver" ] && driver=$(readlink -f "$sysfs/driver") &&
		echo "$device" >"$driver/unbind" && echo "$device" >"$driver/bind"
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

# With pm_test, every device suspends and then resumes with no alarm to wait for.
do_suspend() {
	echo devices >/sys/power/pm_test && echo freeze >/sys/power/state
}

# Sleeps without starting a process, which is slow in this kernel.
nap() {
	# shellcheck disable=SC3045 # Busybox's read has this option
	read -r -t "$1" _ <>/tmp/silence
}

running() {
	[ ! -e /tmp/stop ]
}

# attempt KIND: errors are expected, so only successes count.
attempt() {
	"do_$1" 2>/dev/null || return
	printf . >>"/tmp/$1.done"
	printf . >&4
}

# /tmp/turn holds the number of a chip as one hexadecimal digit, which cannot be read half written.
follow_turn() {
	read -r turn </tmp/turn
	# shellcheck disable=SC2086 # One word for each chip
	set -- $chips
	shift $((0x$turn))
	[ "$1" = "${chip-}" ] || use_chip "$1"
}

# user SEED KIND...: does each kind in turn, to the chip that will be unbound next.
user() {
	# shellcheck disable=SC3028 # Busybox has RANDOM
	RANDOM=$1
	shift
	while running; do
		for kind; do
			follow_turn
			attempt "$kind" || [ -e "$mono" ] || nap 0.2
		done
	done
	return 0
}

# Upheavals are paced by the users' progress, or a slow host would leave them no chips to use.
let_users_do() {
	read -r _ <&3
	left=$1
	while running && [ "$left" -gt 0 ]; do
		nap 0.1
		read -r marks <&3
		left=$((left - ${#marks}))
	done
	running
}

rebinder() {
	while running; do
		turn=0
		for name in $chips; do
			use_chip "$name"
			printf '%x\n' "$turn" 1<>/tmp/turn
			turn=$((turn + 1))
			while let_users_do 12; do
				attempt rebind && break
			done
		done
	done
	return 0
}

upheaver() {
	use_chip is31fl3209
	while running; do
		for kind in $upheavals; do
			let_users_do 40 && attempt "$kind"
		done
	done
	return 0
}

# happened KIND TIMES
happened() {
	read -r marks <"/tmp/$1.done"
	seen=${#marks}
	[ "$seen" -ge "$2" ]
}

each_kind() {
	for kind in $USES; do
		"$@" "$kind" "$LEAST_USES" || return
	done
	"$@" rebind "$LEAST_REBINDS" || return
	for kind in $upheavals; do
		"$@" "$kind" "$LEAST_UPHEAVALS" || return
	done
}

start_count() {
	: >"/tmp/$1.done"
}

note_progress() {
	happened "$1" 0
	progress="$progress $seen $1,"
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
	echo 255 >"$sysfs/global_brightness"
	[ ! -e "$sysfs/total_microamp" ] || echo 0 >"$sysfs/max_total_microamp"
	[ ! -e "$sysfs/audio/mode" ] || echo off >"$sysfs/audio/mode"
	[ ! -e "$sysfs/effect" ] || {
		echo constant >"$sysfs/effect/mode"
		echo pwm >"$sysfs/effect/group1_mode"
	}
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
	[ ! -e /chips.dtbo ] || rmmod stress-overlay
}

mkfifo /tmp/silence
each_kind start_count
load_drivers || exit
[ ! -e /chips.dtbo ] || apply_overlay || exit

echo 0 >/tmp/turn
exec 4>>/tmp/successes

seed=0
for kinds in "trigger brightness hw_pattern" "breath brightness setting dimming" \
	"frame animation cut stream" "scan animation audio stream breath"; do
	seed=$((seed + 1))
	# shellcheck disable=SC2086 # One word for each kind
	user "$seed" $kinds &
	renice -n 10 -p $!
	workers="${workers-} $!"
done
for worker in rebinder upheaver; do
	"$worker" 3</tmp/successes &
	workers="$workers $!"
done

read_seconds
end=$((seconds + duration))
until [ "$seconds" -ge "$end" ] && each_kind happened || [ "$seconds" -ge $((end + OVERTIME)) ]; do
	nap 10
	progress=
	each_kind note_progress
	echo "so far:${progress%,}"
	read_seconds
done
touch /tmp/stop
lost=0
for worker in $workers; do
	wait "$worker" || lost=$((lost + 1))
done

check "every worker ran to the end" test "$lost" = 0
each_kind check_count
check "no scan found a fault in healthy LEDs" sh -c "! cat /tmp/false-faults"
all_chips check_light
check "dark after the last rmmod" remove_everything

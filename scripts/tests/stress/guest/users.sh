# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2154 # use_chip sets the variables
# What users do to the chip that use_chip chose. Each succeeds only if it took effect;
# most use only built-in commands, which keeps the drivers busy rather than exec.

# pick WORD...: sets $picked
pick() {
	# shellcheck disable=SC3028 # Busybox has RANDOM
	shift $((RANDOM % $#))
	picked=$1
}

pick_led() {
	pick "$mono" "$rgb"
	led=$picked
}

# put FILE WORD...: writes one of the words
put() {
	file=$1
	shift
	pick "$@"
	echo "$picked" >"$file"
}

# Moves to one of some chips, unless the chip whose turn it is is among them.
use_one_of() {
	case " $1 " in *" $chip "*) return ;; esac
	# shellcheck disable=SC2086 # One word for each chip
	pick $1
	use_chip "$picked"
}

# Sets $frame to one letter, repeated.
pick_frame() {
	pick A a z
	frame=$picked
	while [ ${#frame} -lt "$frame_size" ]; do
		frame=$frame$frame
	done
}

write_frame() {
	pick_frame
	printf "%.${frame_size}s" "$frame"
}

do_brightness() {
	pick_led
	put "$rgb/multi_intensity" "$max 0 0" "9 99 199" "$max $max $max" &&
		put "$led/brightness" 0 1 77 "$max"
}

do_trigger() {
	pick_led
	put "$led/trigger" timer heartbeat oneshot pattern default-on none || return
	case $picked in
	timer) put "$led/delay_on" 5 270 && echo "$picked" >"$led/delay_off" ;;
	oneshot) echo 1 >"$led/shot" ;;
	pattern) echo "0 50 $max 50" >"$led/pattern" ;;
	esac
}

do_breath() {
	pick_led
	echo breath >"$led/trigger" && put "$led/rise_ms" 40 130 210 && put "$led/loops" 0 1
}

do_hw_pattern() {
	use_one_of "$breathing_chips"
	case $chip in
	is31fl3189) pick 130 260 ;;
	*) pick 210 420 ;;
	esac
	echo pattern >"$mono/trigger" && echo "0 $picked $max 0 $max $picked 0 0" >"$mono/hw_pattern" &&
		put "$mono/repeat" -1 1
}

do_frame() {
	echo 0 >"$sysfs/animation/play" && write_frame >"$sysfs/display/frame"
}

# Two frames, in pieces that end within them
do_stream() {
	pick_frame
	echo 0 >"$sysfs/animation/play" && {
		printf AAA && write_frame && printf "%.$((frame_size - 3))s" "$frame"
	} >"$sysfs/display/stream"
}

do_animation() {
	pick "1 2" "1 2 3 4 5 6 7 8" "1 2 3 4 5 6 7 8 9"
	for _ in $picked; do
		write_frame || return
	done >"$sysfs/animation/frames" &&
		put "$sysfs/animation/delay_ms" 11 55 && put "$sysfs/animation/loops" 0 1 2 &&
		echo 1 >"$sysfs/animation/play" && read -r _ <"$sysfs/animation/current_frame"
}

do_cut() {
	put "$sysfs/animation/frame_count" 0 1 2 8
}

do_audio() {
	use_one_of "is31fl3189 is31fl3730 is31fl3731 is31fl3732"
	put "$model/audio_mv" 0 400 1000 && put "$sysfs/audio/gain_db" 0 6 12 || return
	case $chip in
	is31fl3189)
		put "$sysfs/effect/mode" constant audio scan-audio &&
			put "$sysfs/effect/group1_mode" pwm pwm-audio effect
		;;
	is31fl3730) put "$sysfs/audio/mode" off intensity ;;
	*) put "$sysfs/audio/mode" off intensity frames ;;
	esac
}

do_scan() {
	use_one_of "$scanning_chips"
	echo 1 >"$sysfs/faults/scan" || return
	for list in open short; do
		read -r found <"$sysfs/faults/$list" || return
		[ -z "$found" ] || echo "$chip $list: $found" >>/tmp/false-faults
	done
}

do_dimming() {
	put "$sysfs/global_brightness" 0 1 100 255 255 || return
	[ ! -e "$sysfs/total_microamp" ] || {
		put "$sysfs/max_total_microamp" 0 0 0 200000 && read -r _ <"$sysfs/total_microamp"
	}
}

do_setting() {
	put "$sysfs/blank" 0 0 1 && put "$sysfs/gamma_correction" 0 1 &&
		put "$sysfs/resync_interval_ms" 0 0 0 500 && echo 1 >"$sysfs/resync"
}

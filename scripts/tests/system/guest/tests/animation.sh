# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2154 # use_chip sets the variables

# play DELAY_MS LOOPS
play() {
	echo "$1" >"$sysfs/animation/delay_ms"
	echo "$2" >"$sysfs/animation/loops"
	echo 1 >"$sysfs/animation/play"
}

plays_endlessly() {
	echo "$max" >"$mono/brightness"
	cat "$data/3-frames" >"$sysfs/animation/frames"
	forget_history
	play 33 0
	case $chip in
	is31fl373[12]) now reads "$sysfs/animation/engine" chip ;;
	*) now reads "$sysfs/animation/engine" kernel ;;
	esac
	eventually swung "$pixel2" 0 1
	keeps_swinging "$pixel0" 0 "$full"
	now duty "$mono_output" "$full"
	now reads "$sysfs/animation/state" playing
	dd if="$data/dark" of="$sysfs/display/frame" 2>&1 | grep "busy"
}

rests_on_last_frame() {
	for animation in 3-frames 12-frames; do
		cat "$data/dark" >"$sysfs/display/frame"
		dd if="$data/$animation" of="$sysfs/animation/frames" bs=37
		play 11 1
		eventually reads "$sysfs/animation/state" finished
		eventually lit "$pixel2"
	done
	now reads "$sysfs/animation/engine" kernel
}

appends() {
	cat "$data/dot2" >"$sysfs/animation/frames"
	cat "$data/dot0" >>"$sysfs/animation/frames"
	cat "$data/dot1" >>"$sysfs/animation/frames"
	now reads "$sysfs/animation/frame_count" 3
	echo 1 >"$sysfs/animation/current_frame"
	now lit "$pixel0"
	echo 2 >"$sysfs/animation/current_frame"
	now lit "$pixel1"
}

# Each piece comes from another process.
uploads_never_mix() {
	frames=$sysfs/animation/frames
	{
		cat "$data/dot0" >&3
		cat "$data/dot1" >&4
		dd if="$data/dot0" 2>&1 >&3 | grep busy
		cat "$data/dot1" >&4
	} 3>"$frames" 4>"$frames"
	dd if="$data/dot2" of="$frames" bs="$frame_size" seek=2 conv=notrunc
	cat "$data/dot1" "$data/dot1" "$data/dot2" | cmp - "$frames"
}

is_cut_short() {
	cat "$data/12-frames" >"$sysfs/animation/frames"
	echo 2 >"$sysfs/animation/frame_count"
	play 11 1
	eventually reads "$sysfs/animation/state" finished
	eventually lit "$pixel1"

	echo 0 >"$sysfs/animation/frame_count"
	cat "$data/dot2" >>"$sysfs/animation/frames"
	now reads "$sysfs/animation/frame_count" 1
	echo 0 >"$sysfs/animation/current_frame"
	now lit "$pixel2"
}

check_each "an animation plays beside a lit LED" plays_endlessly
check_each "a finite animation rests on its last frame" rests_on_last_frame
check_each ">> adds frames" appends
check_each "two uploads never mix, and dd continues one" uploads_never_mix
check_each "frame_count cuts and empties an animation" is_cut_short

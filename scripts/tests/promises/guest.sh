#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Uses every chip as the released manual says. Each line of output is "DEVICE WHAT WORD...".

# How the names of the models' settings begin that the device tree decides
properties='sync_role |pwm_|sw_|cs_|phase|high|scan_l|spread|roll|deghost|matrix_'

say() {
	echo "$device $*"
}

# light WHEN: OUTPUT=DUTY@PEAK_MICROAMP of all that is lit
light() {
	read -r blank <"$chip/blank"
	echo "$blank" >"$chip/blank" # Returns once the chip is up to date
	awk -v start="$device light/$1" '$2 && $4 { lit = lit $1 "=" $2 "@" $4 "," }
		END { print start, lit ? lit : "dark" }' "$model/light"
}

await_end() {
	for _ in $(seq 600); do
		read -r state <"$1"
		[ "$state" != finished ] || return 0
		usleep 50000
	done
}

# files PREFIX: the modes and defaults of the current folder's files, less the kernel's own
files() {
	find . \( -name leds -o -name power -o -name statistics \) -prune -o -type f \
		! -name uevent ! -name modalias ! -name name ! -name driver_override ! -name trigger \
		! -name '*pattern' ! -name repeat -exec stat -c '%n %a' {} + |
		while read -r file mode; do
			printf '%s read=%03o' "$device $1${file#./}" $((0$mode & 0444))
			[ $((0$mode & 0222)) = 0 ] || printf ' write=%03o' $((0$mode & 0222))
			value=
			read -r value 2>/dev/null <"$file"
			case $file in
			*_available) echo " $value" ;;
			*/frame | */frames) echo ;;
			*/multi_*) echo " default=$(echo "$value" | tr ' ' ,)" ;;
			*) echo "${value:+ default=$value}" ;;
			esac
		done
}

# values PREFIX: the values that the current folder's files take, as WRITTEN>READ
values() {
	while read -r file list; do
		[ -e "$file" ] || continue
		words='' default=''
		read -r words 2>/dev/null <"${file}_available"
		read -r default 2>/dev/null <"$file"
		for value in $list $words $default; do
			echo "$value" 2>/dev/null >"$file" || continue
			now=
			read -r now 2>/dev/null <"$file"
			say "$1$file $value>$now"
		done
	done </root/values
}

use_led_files() {
	echo pattern >trigger
	[ ! -e hw_pattern ] || say "$1/hw_pattern mode=$(stat -c %a hw_pattern)"
	echo breath 2>/dev/null >trigger || echo none >trigger
	files "$1/"
	if [ -e rise_ms ]; then
		values "$1/"
		for file in rise_ms fall_ms off_ms loops; do
			echo 1 >$file
		done
		echo on >end_state
		await_end state
		light "$1-after-breath"
	fi
	echo none >trigger
}

# Each LED gets another brightness, and each colour another share of it.
use_leds() {
	names='' count=0
	for led in leds/*; do
		read -r max <"$led/max_brightness"
		names="$names${led#leds/}<$max"
		if [ -e "$led/multi_index" ]; then
			read -r colours <"$led/multi_index"
			shares='' share=$max
			for colour in $colours; do
				names="$names/$colour" shares="$shares $share" share=$((share * 2 / 3))
			done
			echo "${shares# }" >"$led/multi_intensity"
		fi
		echo $((max - count * 7 % max)) >"$led/brightness"
		names="$names," count=$((count + 1))
	done
	say leds "$names"
	light leds
}

use_display() {
	read -r size <display/frame_size
	say display "$(cat display/width display/height display/format | tr '\n' ,)$size"
	say digits "$(cat display/digits)"
	head -c "$size" /root/frames.raw >/tmp/frame
	cat /tmp/frame >display/frame
	cmp -s /tmp/frame display/frame && say display reads-back
	light frame

	head -c $((2 * size)) /root/frames.raw >animation/frames
	tail -c "$size" /root/frames.raw >>animation/frames
	echo 1 >animation/current_frame
	light second-frame
	echo 11 >animation/delay_ms
	echo 1 >animation/loops
	echo 1 >animation/play
	await_end animation/state
	light last-frame
}

use_white_balance() {
	say white_balance "$(tr ' ' , <display/white_balance)"
	echo 50 100 200 >display/white_balance
	light balanced
}

use_controls() {
	echo 1 >gamma_correction
	light gamma
	echo 0 >gamma_correction
	echo 100 >global_brightness
	light dimmed
	echo 1 >blank
	light blank
	echo 0 >blank
	head -c 32 /root/frames.raw >animation/frames # Eight frames, for audio/mode
	echo 0 >animation/loops # Or it might have ended before play is read back
	values ''
}

use_files() {
	files ''
	for led in leds/*; do
		(cd "$led" && use_led_files "led-${led##*:}")
	done
	head -c 10 /root/frames.raw | dd bs=3 of=display/stream 2>/dev/null # Two frames and a half
	light stream
	head -c 4 /dev/zero >display/frame
}

for model in /sys/kernel/debug/issi-emulator/*; do
	device=${model##*/}
	for chip in /sys/bus/*/devices/"$device"; do
		for _ in $(seq 100); do # A leader's probe waits for its followers
			[ -e "$chip/blank" ] && break
			usleep 100000
		done
		[ -e "$chip/blank" ] || continue
		cd "$chip" || exit
		case $device in
		[1-3]-* | spi[1-3].*)
			say driver "$(basename "$(readlink driver)")"
			say module "$(basename "$(readlink driver/module)")"
			light boot
			;;
		esac
		case $device in 1-* | spi1.*) use_files ;; esac
		[ ! -d leds ] || use_leds
		[ ! -d display ] || use_display
		case $device in
		1-* | spi1.*) use_controls ;;
		2-* | spi2.*)
			say properties "$(awk -v wanted="^($properties)" \
				'$0 ~ wanted && $2 != 0 { printf "%s=%s ", $1, $2 }' "$model/settings")"
			[ ! -d display ] || say label "$(cat display/label)"
			[ ! -e display/white_balance ] || use_white_balance
			;;
		esac
	done
done
echo "kernel modules $(awk '/^leds_is/ { printf "%s ", $1 }' /proc/modules)"

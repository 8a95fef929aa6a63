# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# What "make shell" says before its prompt. The host sets $own_board.

# shellcheck source=scripts/demo/guest/link.sh
. /lib/link.sh

hold_keyboard
check_board
tell title "Linux $(uname -r), with emulated chips"
tell legend
displays=$(issi-leds list | awk -F '  +' '$1 == "display" { print $2 "\t" $3 }')

# Sets $option, which is needed only where there is a choice.
choose() {
	option=
	case $displays in *"$newline"*) option=" --display '$1'" ;; esac
}

# On a user's own board, a test card shows at once whether the colours are right.
"${own_board?}" && echo "$displays" | grep '	.* rgb888' | cut -f 1 | while read -r name; do
	choose "$name"
	tell command "issi-leds show$option colors.ppm"
	issi-leds show --display "$name" colors.ppm
done
# shellcheck disable=SC2119 # Every chip
show

echo 'Type "leds" to watch the light, "exit" or Ctrl-] to leave. Try:'
for led in /sys/class/leds/amber:lan /sys/class/leds/*; do
	[ -e "$led" ] || continue
	echo "  echo $(cat "$led/max_brightness") > $led/brightness"
	break
done
# The widest display that has rows enough for text
name=$(echo "$displays" | awk -F '\t' '{ split($2, size, /[x ]/) }
	size[2] >= 5 && size[1] > widest { widest = size[1]; name = $1 } END { print name }')
choose "$name"
[ -z "$name" ] || echo "  issi-leds text$option Hello; leds"

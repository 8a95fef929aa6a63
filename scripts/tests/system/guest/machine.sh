# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Running checks, and what they do to the whole machine.

# shellcheck source=scripts/tests/system/guest/light.sh
. /lib/light.sh

# chips_that FACT: those for which board.py says that it is true
chips_that() {
	grep -lx "$1=True" /chips/*/facts | cut -d / -f 3 | tr '\n' ' '
}

chips=$(ls /chips)
# shellcheck disable=SC2034 # For the tests
{
	dimming_chips=$(chips_that dims)
	breathing_chips=$(chips_that breathes)
	scanning_chips=$(chips_that finds_faults)
}
drivers=$(find /lib/modules -name 'leds-is*.ko' | sed 's|.*/||; s/.ko$//; s/-/_/g')

# check TITLE COMMAND...: the first command in it that fails is its end.
check() {
	title=$1
	shift
	(
		set -e
		"$@"
	) >/tmp/reason 2>&1
	# shellcheck disable=SC2181 # As a condition, the subshell would ignore set -e
	if [ $? = 0 ]; then
		echo "ok   $title"
	else
		echo "FAIL $title"
		sed 's/^/     /' /tmp/reason
	fi
}

# all_chips COMMAND...
all_chips() {
	for name in $chips; do
		use_chip "$name"
		"$@"
	done
}

from_dark() {
	go_dark
	"$@"
}

# check_each TITLE FUNCTION [CHIPS]: one check for each chip, starting dark.
check_each() {
	subject=$1
	function=$2
	for each in ${3:-$chips}; do
		use_chip "$each"
		check "$each: $subject" from_dark "$function"
	done
}

load_drivers() {
	# shellcheck disable=SC2086 # One word for each module
	modprobe -a $drivers
}

# The kernel lists a module before those that it needs.
unload_drivers() {
	grep -o '^leds_is[^ ]*' /proc/modules | xargs -r rmmod
}

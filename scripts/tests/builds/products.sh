# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Tries the modules of each build system in turn, which saves a boot for each.
set -e

use_modules_of() {
	echo "With the modules of $1:"
	grep -o '^leds_is[^ ]*' /proc/modules | xargs -r rmmod
	rm /lib/modules/*/leds-is*.ko
	cp "/products/$1"/* /lib/modules/*/
}

use_modules_of openwrt
sh /bin/router.sh

for system in yocto buildroot; do
	use_modules_of $system
	coldplug
	sh /bin/light-all.sh
done

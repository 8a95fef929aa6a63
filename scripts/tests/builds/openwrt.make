# SPDX-License-Identifier: GPL-2.0-only
#
# Stands in for OpenWrt's kernel.mk: builds a recipe's package, copies its files to PACKAGE,
# and lists in BOOT_LIST the modules that it wants loaded early.

KERNEL_MAKE = $(MAKE) -C $(LINUX_DIR) KCFLAGS="-g0" CROSS_COMPILE="$(CROSS_COMPILE)" \
	ARCH="$(ARCH)" KBUILD_HAVE_NLS=no CONFIG_SHELL="bash" V='' cmd_syscalls= \
	KBUILD_EXTRA_SYMBOLS="" CC="$(CROSS_COMPILE)gcc" KERNELRELEASE=$(LINUX_VERSION)

AutoProbe = $(if $(2),$(1))

define KernelPackage
$(KernelPackage/$(1))

package:
	$$(Build/Compile)
	cp $$(FILES) $(PACKAGE)
	echo $$(AUTOLOAD) >$(BOOT_LIST)
endef

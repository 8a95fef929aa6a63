# SPDX-License-Identifier: GPL-2.0-only
#
# Out of tree nothing reads Kconfig, so this file answers its questions: every
# driver that the kernel can carry, with every layer. To leave one out, give
# make its symbol, as in CONFIG_LEDS_ISSI_BREATH=n.

issi-hidden = No menu offers it; enable a driver that selects it, such as $(1)=m

# kbuild reads this file several times, and sets this when it is about to compile.
ifdef need-modorder
ifndef CONFIG_LEDS_CLASS_MULTICOLOR
$(error This kernel lacks CONFIG_LEDS_CLASS_MULTICOLOR, which the drivers need)
endif
ifeq ($(CONFIG_REGMAP_I2C)$(filter n,$(CONFIG_LEDS_ISSI_I2C)),)
$(warning warning: the I2C drivers are left out, since this kernel lacks CONFIG_REGMAP_I2C. \
	$(call issi-hidden,CONFIG_LEDS_IS31FL319X))
endif
ifeq ($(CONFIG_SPI_MASTER)$(filter n,$(CONFIG_LEDS_ISSI_SPI)),)
$(warning warning: the SPI drivers are left out, since this kernel lacks CONFIG_SPI_MASTER)
endif
ifeq ($(CONFIG_REGMAP_I2C)$(CONFIG_SPI_MASTER),)
$(error This kernel has neither CONFIG_REGMAP_I2C nor CONFIG_SPI_MASTER; the drivers need one)
endif
ifndef CONFIG_REGMAP
$(error This kernel lacks CONFIG_REGMAP. $(call issi-hidden,CONFIG_GPIO_XRA1403))
endif
endif

export CONFIG_LEDS_ISSI_I2C := $(if $(CONFIG_REGMAP_I2C),y)
export CONFIG_LEDS_ISSI_SPI := $(if $(CONFIG_SPI_MASTER),y)
export CONFIG_LEDS_ISSI_BREATH := $(CONFIG_LEDS_TRIGGERS)
export CONFIG_LEDS_ISSI_CONTROLS := y
export CONFIG_LEDS_ISSI_DISPLAY := y

# Every module, less those that select a bus which this kernel lacks
issi-list = $(shell awk '/config / { symbol = $$2 } $(1) { print symbol }' $(src)/drivers/Kconfig)
issi-lacking := $(foreach bus,I2C SPI, \
	$(if $(filter y,$(CONFIG_LEDS_ISSI_$(bus))),, \
		$(call issi-list,/select LEDS_ISSI_$(bus)$$/)))
$(foreach symbol,$(filter-out $(issi-lacking),$(call issi-list,/^\ttristate/)), \
	$(eval export CONFIG_$(symbol) := m))

subdir-ccflags-y += $(foreach option,I2C SPI BREATH CONTROLS DISPLAY, \
	$(if $(filter y,$(CONFIG_LEDS_ISSI_$(option))),-DCONFIG_LEDS_ISSI_$(option)=1))

ifeq ($(ISSI_SEPARATE),y)
obj-m += drivers/
else
# Most of a small file's time goes into parsing the kernel's headers, so each
# module is compiled as one file that includes its sources. Their static names
# must therefore differ. ISSI_SEPARATE=y compiles them one by one, as in tree.
include $(src)/drivers/Makefile
obj-m := $(addprefix drivers/,$(obj-m))
clean-files := drivers/leds-*.c

# The bus sets the pace, so GCC need not copy code for speed. Not -Os: before
# GCC 14 that also drops the alignment of functions, which arm64's ftrace needs.
ccflags-y += $(call cc-option,-fno-inline-functions -fno-inline-small-functions \
	--param=max-inline-insns-single=10 -freorder-blocks-algorithm=simple -fno-tree-ch \
	-fno-schedule-insns)

filechk_unit = printf '$(pound)include "%s"\n' $($(basename $(@F))-y:.o=.c)

$(addprefix $(obj)/,$(obj-m:.o=.c)): FORCE
	$(call filechk,unit)
endif

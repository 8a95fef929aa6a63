# SPDX-License-Identifier: GPL-2.0-only
#
# Out of tree nothing reads Kconfig, so this file answers its questions: every
# driver that the kernel can carry, with every layer. To leave one out, give
# make its symbol, as in CONFIG_LEDS_ISSI_BREATH=n.

# "make clean" reads no configuration.
ifdef CONFIG_MODULES
ifndef CONFIG_LEDS_CLASS_MULTICOLOR
$(error This kernel lacks CONFIG_LEDS_CLASS_MULTICOLOR, which the drivers need)
endif
ifeq ($(CONFIG_REGMAP_I2C)$(CONFIG_REGMAP_SPI),)
$(error This kernel has neither CONFIG_REGMAP_I2C nor CONFIG_REGMAP_SPI; the drivers need one)
endif
endif

export CONFIG_LEDS_ISSI_CORE := m
export CONFIG_LEDS_ISSI_I2C := $(if $(CONFIG_REGMAP_I2C),y)
export CONFIG_LEDS_ISSI_BREATH := $(CONFIG_LEDS_TRIGGERS)
export CONFIG_LEDS_ISSI_CONTROLS := y
export CONFIG_LEDS_ISSI_DISPLAY := y

export CONFIG_LEDS_IS31FL3189 := $(if $(CONFIG_REGMAP_SPI),m)
export CONFIG_LEDS_IS31FL3209 := $(if $(CONFIG_REGMAP_I2C),m)
export CONFIG_LEDS_IS31FL3732 := $(if $(CONFIG_REGMAP_I2C),m)
export CONFIG_LEDS_IS31FL3743A := $(if $(CONFIG_REGMAP_I2C),m)
export CONFIG_LEDS_IS32FL3738 := $(if $(CONFIG_REGMAP_I2C),m)

subdir-ccflags-y += $(foreach layer,BREATH CONTROLS DISPLAY, \
	$(if $(filter y,$(CONFIG_LEDS_ISSI_$(layer))),-DCONFIG_LEDS_ISSI_$(layer)=1))

obj-m += drivers/

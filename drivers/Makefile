# SPDX-License-Identifier: GPL-2.0-only

obj-$(CONFIG_LEDS_ISSI_CORE)	+= leds-issi-core.o
obj-$(CONFIG_LEDS_IS31FL3189)	+= leds-is31fl3189.o
obj-$(CONFIG_LEDS_IS31FL3209)	+= leds-is31fl3209.o
obj-$(CONFIG_LEDS_IS31FL3732)	+= leds-is31fl3732.o
obj-$(CONFIG_LEDS_IS31FL3743A)	+= leds-is31fl3743a.o
obj-$(CONFIG_LEDS_IS32FL3738)	+= leds-is32fl3738.o

leds-issi-core-y := $(addprefix core/, \
	blink.o breath.o breath-engine.o breath-timeline.o clock.o gamma.o \
	hw-pattern.o led.o module.o outputs.o paging.o power.o probe.o \
	properties.o scene.o shadow.o status.o sysfs.o update.o)
leds-issi-core-$(CONFIG_LEDS_ISSI_I2C)		+= core/i2c.o
leds-issi-core-$(CONFIG_LEDS_ISSI_BREATH)	+= core/breath-trigger.o
leds-issi-core-$(CONFIG_LEDS_ISSI_CONTROLS)	+= core/controls.o core/faults.o
leds-issi-core-$(CONFIG_LEDS_ISSI_DISPLAY)	+= $(addprefix core/, \
	animation.o animation-frames.o animation-sysfs.o display.o \
	display-sysfs.o)

leds-is31fl3189-y := is31fl3189.o is31fl3189-breath.o
leds-is31fl3189-$(CONFIG_LEDS_ISSI_CONTROLS) += is31fl3189-effects.o

leds-is31fl3209-y := is31fl3209.o

leds-is31fl3732-y := is31fl3732.o is31fl3732-frames.o
leds-is31fl3732-$(CONFIG_LEDS_ISSI_CONTROLS) += is31fl3732-audio.o
leds-is31fl3732-$(CONFIG_LEDS_ISSI_DISPLAY) += is31fl3732-movie.o

leds-is31fl3743a-y := is31fl3743a.o is31fl3743a-properties.o
leds-is31fl3743a-$(CONFIG_LEDS_ISSI_CONTROLS) += is31fl3743a-faults.o

leds-is32fl3738-y := is32fl3738.o is32fl3738-breath.o

# SPDX-License-Identifier: GPL-2.0-only
#
# The obj- lines are the one list of modules: the build out of tree, DKMS and
# the installer all read them.

obj-$(CONFIG_LEDS_ISSI_CORE)			+= leds-issi-core.o
obj-$(CONFIG_LEDS_ISSI_BREATHING_MATRIX)	+= leds-issi-breathing-matrix.o
obj-$(CONFIG_LEDS_ISSI_SCALING_MATRIX)		+= leds-issi-scaling-matrix.o

obj-$(CONFIG_LEDS_IS31FL3189)	+= leds-is31fl3189.o
obj-$(CONFIG_LEDS_IS31FL3209)	+= leds-is31fl3209.o
obj-$(CONFIG_LEDS_IS31FL3730)	+= leds-is31fl3730.o
obj-$(CONFIG_LEDS_IS31FL3732)	+= leds-is31fl3732.o
obj-$(CONFIG_LEDS_IS31FL3733)	+= leds-is31fl3733.o
obj-$(CONFIG_LEDS_IS31FL3736)	+= leds-is31fl3736.o
obj-$(CONFIG_LEDS_IS31FL3741)	+= leds-is31fl3741.o
obj-$(CONFIG_LEDS_IS31FL3743A)	+= leds-is31fl3743a.o
obj-$(CONFIG_LEDS_IS31FL3743B)	+= leds-is31fl3743b.o
obj-$(CONFIG_LEDS_IS32FL3738)	+= leds-is32fl3738.o

leds-issi-core-y := module.o
leds-issi-core-y += $(addprefix bus/, pace.o paging.o shadow.o)
leds-issi-core-$(CONFIG_LEDS_ISSI_I2C) += bus/i2c.o
leds-issi-core-$(CONFIG_LEDS_ISSI_SPI) += bus/spi.o
leds-issi-core-y += $(addprefix core/, \
	blink.o budget.o call.o driver.o gamma.o led.o led-node.o outputs.o pm.o power.o \
	probe.o properties.o request.o scene.o send.o status.o sync.o sysfs.o takeover.o \
	unused.o update.o)
leds-issi-core-y += $(addprefix breath/, engine.o hw-pattern.o layer.o player.o timeline.o)
leds-issi-core-$(CONFIG_LEDS_ISSI_BREATH) += breath/trigger.o
leds-issi-core-$(CONFIG_LEDS_ISSI_CONTROLS) += controls/controls.o controls/faults.o
leds-issi-core-$(CONFIG_LEDS_ISSI_DISPLAY) += $(addprefix display/, \
	animation.o animation-frames.o animation-sysfs.o display.o \
	display-node.o display-sysfs.o light.o stream.o writers.o)

leds-is31fl3209-y := chips/is31fl3209.o
leds-is31fl3730-y := chips/is31fl3730.o

leds-is31fl3189-y := $(addprefix chips/is31fl3189/, is31fl3189.o breath.o)
leds-is31fl3189-$(CONFIG_LEDS_ISSI_CONTROLS) += chips/is31fl3189/effects.o

leds-is31fl3732-y := $(addprefix chips/is31fl3732/, is31fl3732.o frames.o)
leds-is31fl3732-$(CONFIG_LEDS_ISSI_CONTROLS) += chips/is31fl3732/audio.o
leds-is31fl3732-$(CONFIG_LEDS_ISSI_DISPLAY) += chips/is31fl3732/animation.o

leds-issi-breathing-matrix-y := $(addprefix chips/breathing-matrix/, matrix.o breath.o)
leds-issi-breathing-matrix-$(CONFIG_LEDS_ISSI_CONTROLS) += chips/breathing-matrix/faults.o
leds-is31fl3733-y := chips/breathing-matrix/is31fl3733.o
leds-is31fl3736-y := chips/breathing-matrix/is31fl3736.o
leds-is32fl3738-y := chips/breathing-matrix/is32fl3738.o

leds-issi-scaling-matrix-y := $(addprefix chips/scaling-matrix/, matrix.o properties.o registers.o)
leds-issi-scaling-matrix-$(CONFIG_LEDS_ISSI_CONTROLS) += chips/scaling-matrix/faults.o
leds-is31fl3741-y := chips/scaling-matrix/is31fl3741.o
leds-is31fl3743a-y := chips/scaling-matrix/is31fl3743a.o
leds-is31fl3743b-y := chips/scaling-matrix/is31fl3743b.o

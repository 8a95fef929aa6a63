# SPDX-License-Identifier: GPL-2.0-only
"""Connects an overlay's chips to the Pi: the bus, SDB and INTB, and their parameters.

Each form that the outputs can take is a fragment with the whole chip in it, and one of them is
active. Fragments that added only the LEDs to a shared chip node would be copied within the blob,
and the dtoverlay command leaves only 4 KiB for that.
"""

from collections.abc import Sequence
from typing import NamedTuple

from .dts import CELLS, Lines, Overlay, lookup, node, sets
from .products import Product

I2C_BUSES = (0, 1, 2, 3, 4, 5, 6, 10, 11)
SPI_BUSES = range(7)

# From the kernel's headers, which the build does not need
GPIO_ACTIVE_LOW = 1
IRQ_TYPE_EDGE_FALLING = 2
BCM2835_FSEL_GPIO_IN = 0
BCM2835_PUD_UP = 2


class Form(NamedTuple):
    name: str
    meaning: str
    contents: list[Lines]  # Of each chip's node

    @property
    def chips(self) -> list[str]:
        """The labels of those nodes."""
        return [f"{self.name}_chip{index}" for index in range(len(self.contents))]


def chips(forms: Sequence[Form]) -> list[str]:
    return [label for form in forms for label in form.chips]


def add_forms(overlay: Overlay, product: Product, forms: Sequence[Form]) -> None:
    """The first form is the default. A parameter named after another swaps them."""
    numbers: list[int] = []
    for form in forms:
        body = [*CELLS, 'status = "okay";']
        for label, address, content in zip(form.chips, product.addresses, form.contents,
                                           strict=True):
            speed = [f"spi-max-frequency = <{product.spi_hz}>;"] if product.spi_hz else []
            body += node(f"{label}: led-controller@{address:x}",
                         [f'compatible = "issi,{product.chip}";', f"reg = <{address:#x}>;",
                          *speed, *content])
        numbers.append(overlay.fragment(form.name, "spi0" if product.spi_hz else "i2c1", body,
                                        active=not numbers))
    for form, number in zip(forms[1:], numbers[1:]):
        others = "".join(f"-{other}" for other in numbers[1:] if other != number)
        overlay.parameter(form.name, form.meaning, [f'<0>, "!{numbers[0]}{others}={number}"'])


def retarget(forms: Sequence[Form], table: str = "") -> Lines:
    """Other buses go by alias, since a label that a Pi lacks would fail the load."""
    fragments = [f"{form.name}_fragment" for form in forms]
    return sets("target?=0", fragments) + sets(f"target-path{table}", fragments)


def connect_i2c(overlay: Overlay, product: Product, forms: Sequence[Form]) -> None:
    if len(product.addresses) == 1:
        overlay.parameter("addr", f"I2C address (default {product.addresses[0]:#x})",
                          sets("reg:0", chips(forms)))
    overlay.parameter("bus", "I2C bus number (default 1)",
                      retarget(forms, lookup({str(bus): f"i2c{bus}" for bus in I2C_BUSES})))
    overlay.parameter("i2c-path", "Alias or path of any other I2C bus", retarget(forms))


def connect_spi(overlay: Overlay, product: Product, forms: Sequence[Form]) -> None:
    # Only SPI0 has spidev nodes of its own to disable.
    number = overlay.fragment("spidev", "spidev0", ['status = "disabled";'], active=True)
    overlay.parameter("cs", "Chip select, 0 (default) or 1", [
        *sets("reg:0", chips(forms)),
        '<&spidev_fragment>, "target:0{0=", <&spidev0>, "1=", <&spidev1>, "}"'])
    overlay.parameter("bus", "SPI bus number (default 0)", [
        f'<0>, "!{number}"',
        *retarget(forms, lookup({str(bus): f"spi{bus}" for bus in SPI_BUSES}))])
    overlay.parameter("speed", f"Clock in Hz, up to the chip's limit (default {product.spi_hz})",
                      sets("spi-max-frequency:0", chips(forms)))


def add_interrupt_pinctrl(overlay: Overlay) -> Lines:
    """Make INTB's pin an input with a pull-up, which on a Pi 5 nothing else does.

    A pin can have one owner, but several chips may share the line. So the owner is a device of its
    own, named after the pin; an empty bus is one that every kernel binds. Setting "reg" renames a
    node that has none.
    """
    pins = overlay.fragment("pinctrl", "gpio", node("int_pins: issi-intb-pins@0", [
        "brcm,pins = <0>;", f"brcm,function = <{BCM2835_FSEL_GPIO_IN}>;",
        f"brcm,pull = <{BCM2835_PUD_UP}>;"]))
    owner = overlay.fragment("root", "/", node("int_owner: issi-intb@0", [
        'compatible = "simple-bus";', 'pinctrl-names = "default";', "pinctrl-0 = <&int_pins>;"]))
    return [f'<0>, "+{pins}+{owner}"', *sets("brcm,pins:0", ["int_pins"]),
            *sets("reg:0", ["int_pins", "int_owner"])]


def add_pin(overlay: Overlay, pin: str, forms: Sequence[Form], body: Lines, cell: str) -> Lines:
    """Properties for the chip; return the overrides that add them, with the GPIO in a cell."""
    numbers = [overlay.fragment(f"{chip}_{pin}", chip, body) for chip in chips(forms)]
    return [f'<0>, "{"".join(f"+{number}" for number in numbers)}"',
            *sets(cell, (f"{chip}_{pin}" for chip in chips(forms)))]


def connect(overlay: Overlay, product: Product, forms: Sequence[Form]) -> None:
    # At run time the chip select must be free, and the pin ready, before the chip comes.
    if product.spi_hz:
        connect_spi(overlay, product, forms)
    else:
        connect_i2c(overlay, product, forms)
    pinctrl = add_interrupt_pinctrl(overlay) if "INTB" in product.pins else []
    add_forms(overlay, product, forms)
    if "SDB" in product.pins:
        overlay.parameter("sdb_pin", "GPIO wired to SDB (default none)", add_pin(
            overlay, "sdb", forms, [f"powerdown-gpios = <&gpio 0 {GPIO_ACTIVE_LOW}>;"],
            "powerdown-gpios:4"))
    if "INTB" in product.pins:
        overlay.parameter("int_pin", "GPIO wired to INTB (default none)", pinctrl + add_pin(
            overlay, "intb", forms,
            ["interrupt-parent = <&gpio>;", f"interrupts = <0 {IRQ_TYPE_EDGE_FALLING}>;"],
            "interrupts:0"))

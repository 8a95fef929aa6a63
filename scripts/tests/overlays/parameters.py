# SPDX-License-Identifier: GPL-2.0-only
"""What every parameter of every overlay does to the tree."""

import shutil
from collections.abc import Sequence
from pathlib import Path

from harness import host
from tests.checks import equals
from tests.chips import ON_SPI

from . import firmware, tree
from .expected import FORMS, MICROAMP, ORDERS, SPI_HZ, Form, Pixel
from .machine import compile_base, pi_like

I2C_BUSES = (0, 1, 2, 3, 4, 5, 6, 10, 11)
SPI_BUSES = range(7)
OTHER_ADDRESS = 0x77
OPTIONAL = {"powerdown-gpios", "interrupts", "issi,max-total-microamp", "issi,8-bit-brightness"}


def base_tree(folder: Path) -> Path:
    # Without the alias "i2c", dtmerge takes the tree for a first-generation Pi's.
    return compile_base(pi_like(I2C_BUSES, SPI_BUSES)
                        + '/ { compatible = "brcm,bcm2711"; aliases { i2c = &i2c1; }; };'
                        + "&i2c2 { mux@70 { i2c@0 { }; }; };",
                        folder / "base.dtb")


def pixels_of(chip: tree.Node) -> list[Pixel]:
    """The RGB pixels of a chip's display or LEDs, in no particular order."""
    if display := chip.find("display"):
        size = 3 * display.cells("issi,columns")[0] * display.cells("issi,rows")[0]
        outputs = display.cells("led-sources") or list(range(size))
        return sorted(outputs[start:start + 3] for start in range(0, size, 3))
    return sorted([colour.cells("reg")[0]
                   for colour in sorted(led.children, key=lambda colour: colour.cells("color"))]
                  for led in chip.children if led.children)


class Trial:
    """Merges one overlay again and again, and remembers which parameters it has used.

    Where the Pi's own dtmerge is on the PATH, it must give the same tree each time.
    """

    def __init__(self, base: Path, blob: Path) -> None:
        self.base, self.blob, self.name = base, blob, blob.stem
        self.plain, self.overlay = tree.read(base), tree.read(blob)
        self.offered = set(self.overlay["__overrides__"].properties)
        self.used: set[str] = set()
        self.forms = [form for form in FORMS if form.overlay == self.name]
        self.default = next(form for form in self.forms if not form.parameters)
        self.kind, self.bus = ("spi", "spi-0") if self.name in ON_SPI else ("i2c", "i2c-1")

    def merge(self, *loads: Sequence[str]) -> tree.Node:
        """Load the overlay once for each list of parameters."""
        merged, base = self.plain.copy(), self.base
        for parameters in loads:
            self.used |= {parameter.partition("=")[0] for parameter in parameters}
            firmware.apply(merged, self.overlay, parameters)
            if shutil.which("dtmerge"):
                host.run("dtmerge", base, base := self.base.with_name("merged.dtb"), self.blob,
                         *parameters)
                equals(f"dtmerge agrees on {parameters}",
                       tree.read(base).source() == merged.source(), True)
        return merged

    def chips(self, merged: tree.Node, bus: str = "") -> list[tree.Node]:
        return [merged[f"{bus or self.bus}/led-controller@{chip.address:x}"]
                for chip in self.default.chips]

    def refuses(self, parameter: str) -> None:
        try:
            self.merge([parameter])
        except firmware.Refused:
            return
        raise host.Error(f"{parameter} should fail the load")

    def buses(self) -> None:
        for number in SPI_BUSES if self.kind == "spi" else I2C_BUSES:
            form = self.forms[number % len(self.forms)]
            merged = self.merge([*form.parameters, f"bus={number}"])
            equals("enabled buses", [bus.name for bus in merged.children
                                     if bus.text("status") == "okay"], [f"{self.kind}-{number}"])
            self.chips(merged, f"{self.kind}-{number}")
            equals("spidev0", merged["spi-0/spidev@0"].text("status"),
                   "disabled" if (self.kind, number) == ("spi", 0) else "")
        self.refuses("bus=99")

    def spi(self, form: Form) -> None:
        for select in 0, 1:
            bus = self.merge([*form.parameters, f"cs={select}"])[self.bus]
            equals("reg", bus[f"led-controller@{select}"].cells("reg"), [select])
            equals("spidev", [bus[f"spidev@{cs}"].text("status") for cs in (select, 1 - select)],
                   ["disabled", ""])
        # A running kernel refuses the chip while spidev still has the chip select.
        first = next(fragment for fragment, _ in firmware.active(self.overlay))
        equals("the first fragment's status", first["__overlay__"].text("status"), "disabled")
        equals("the default clock, and another", [
            chip.cells("spi-max-frequency")
            for parameters in (form.parameters, [*form.parameters, "speed=250000"])
            for chip in self.chips(self.merge(parameters))], [[SPI_HZ[self.name]], [250000]])

    def i2c(self, form: Form) -> None:
        for path, bus_node in ("/i2c-4", "i2c-4"), ("i2c2/mux@70/i2c@0", "i2c-2/mux@70/i2c@0"):
            self.chips(self.merge([*form.parameters, f"i2c-path={path}"]), bus_node)
        if len(form.chips) == 1:
            bus = self.merge([], [*form.parameters, f"addr={OTHER_ADDRESS:#x}"])[self.bus]
            equals("two chips", {chip.name: chip.cells("reg") for chip in bus.children},
                   {f"led-controller@{address:x}": [address]
                    for address in (form.chips[0].address, OTHER_ADDRESS)})

    def pins(self, form: Form) -> None:
        gpio, = self.plain["gpio"].cells("phandle")
        if "sdb_pin" in self.offered:
            chip, = self.chips(self.merge([*form.parameters, "sdb_pin=22"]))
            equals("powerdown-gpios", chip.cells("powerdown-gpios"), [gpio, 22, 1])
        if "int_pin" not in self.offered:
            return
        # Two chips share a line, and a third has its own.
        merged = self.merge([*form.parameters, "int_pin=27"], ["bus=3", "int_pin=27"],
                            ["bus=4", "int_pin=5"])
        chip, = self.chips(merged)
        equals("interrupt", chip.cells("interrupt-parent") + chip.cells("interrupts"),
               [gpio, 27, 2])
        pins = {node.cells("phandle")[0]: node for node in merged["gpio"].children}
        equals("each pin has one owner, and is an input with a pull-up", sorted(
            [cell for name in ("pins", "function", "pull")
             for cell in pins[node.cells("pinctrl-0")[0]].cells(f"brcm,{name}")]
            for node in merged.walk() if node.text("pinctrl-names") == "default"),
            [[5, 0, 2], [27, 0, 2]])

    def has_form(self, merged: tree.Node, form: Form) -> None:
        for node, chip in zip(self.chips(merged), form.chips):
            equals(f"children of {form}", sorted(child.name for child in node.children), sorted(
                ["display"] * bool(chip.display)
                + [f"{'multi-' * (len(led) == 3)}led@{led[0]:x}" for led in chip.leds]))

    def choice(self, form: Form) -> None:
        earlier = self.forms[-1].parameters if form.parameters else []  # The last one given wins
        self.has_form(merged := self.merge([*earlier, *form.parameters]), form)
        for chip in self.chips(merged):
            equals("unasked for", OPTIONAL & set(chip.properties), set())
            equals("default limit", chip.cells("led-max-microamp"),
                   [MICROAMP[self.name]] if self.name in MICROAMP else [])
        if form.parameters:
            self.has_form(self.merge([f"{form.parameters[0]}=off"]), self.default)

    def values(self, form: Form) -> None:
        labels = [name for name in sorted(self.offered) if name.startswith("label")]
        given = {"rext": "20000", "max_microamp": "18000", "trigger": "heartbeat",
                 "function": "status", "rotation": "180", "columns": "3", "rows": "2",
                 "total_microamp": "90000"}
        given |= {name: f"my-{name}" for name in labels}
        chips = self.chips(self.merge([*form.parameters, *(
            f"{name}={value}" for name, value in given.items() if name in self.offered)]))
        leds = [led for chip in chips for led in chip.children if led.name != "display"]
        equals("triggers", [led.text("linux,default-trigger") for led in leds],
               ["heartbeat" if led is leds[0] else "" for led in leds])
        for led in leds:
            equals("function", led.text("function"), "status" * form.is_board)
        for chip, label in zip(chips, labels, strict=True):
            if not form.is_board and self.name != "is31fl3730":
                equals("resistor", chip.cells("issi,rext-ohms"), [20000])
            if not form.is_board or self.name in MICROAMP:
                equals("limit", chip.cells("led-max-microamp"), [18000])
                equals("budget", chip.cells("issi,max-total-microamp"), [90000])
            if display := chip.find("display"):
                equals("display", (display.text("label"), display.cells("rotation")),
                       (f"my-{label}", [180]))
            if display and form.parameters == ["display"] and not form.is_board:
                equals("size", display.cells("issi,columns") + display.cells("issi,rows"), [3, 2])

    def balance(self, form: Form) -> None:
        display = form.chips[0].display
        if not display or len(display.pixels[0]) != 3:
            return
        for given, shares in (("", [255, 255, 255]), ("green=9", [255, 9, 255]),
                              ("blue=1 red=200", [200, 255, 1])):
            chip, = self.chips(self.merge([*form.parameters, *given.split()]))
            equals(f"{form} with {given}", chip["display"].cells("issi,white-balance"), shares)

    def eight_bits(self, form: Form) -> None:
        if self.name != "is32fl3738":
            return
        for given, value in ("8bit", b""), ("8bit=off", None):
            chip, = self.chips(self.merge([*form.parameters, given]))
            equals(given, chip.properties.get("issi,8-bit-brightness"), value)

    def orders(self, form: Form) -> None:
        _, display, leds = form.chips[0]
        pixels = [pixel for pixel in (display.pixels if display else leds) if len(pixel) == 3]
        if not pixels or (form.is_board and self.name != "rgb-matrix-13x9"):
            return
        default = "bgr" if form.is_board else "rgb"
        for order in ORDERS:
            if self.name == "is31fl3741" and order not in ("rgb", "bgr"):
                self.refuses(f"order={order}")
                continue
            # The output that had the default's Nth colour now has this order's.
            moved = [dict(zip(order, (pixel["rgb".index(colour)] for colour in default)))
                     for pixel in pixels]
            chip, = self.chips(self.merge([*form.parameters, f"order={order}"]))
            equals(f"{form},order={order}", pixels_of(chip),
                   sorted([pixel[colour] for colour in "rgb"] for pixel in moved))
        self.refuses("order=red")

    def run(self) -> None:
        self.buses()
        for form in self.forms:
            connect = self.spi if self.kind == "spi" else self.i2c
            for check in (connect, self.pins, self.choice, self.values, self.balance,
                          self.eight_bits, self.orders):
                check(form)
        if len(self.default.chips) > 1:
            self.refuses("rotation=90")
        equals("parameters tried", self.used, self.offered)

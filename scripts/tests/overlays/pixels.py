# SPDX-License-Identifier: GPL-2.0-only
"""Boots every form of every overlay in one machine, a bus each, and finds every pixel.

Each colour of each pixel has a position. One picture for each bit lights the positions that have
it set, so the outputs that the emulator sees lit spell out which position they have.
"""

import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from harness import host, vm
from tests.checks import equals
from tests.chips import ON_SPI

from . import currents, firmware, tree
from .expected import FORMS, GAP, MICROAMP, VARIANTS, Chip, Form, Pixel
from .machine import compile_base, pi_like

# Shows that a warning of an unused property would be seen.
CANARY = """/ { i2c-0 { status = "okay"; led-controller@6c {
    compatible = "issi,is31fl3209"; reg = <0x6c>; canary; display {
        issi,columns = <1>; issi,rows = <1>; }; }; }; };"""


@dataclass
class Device:
    """One chip of a form, as the guest sees it."""

    name: str
    chip: Chip
    led_names: list[str]

    @property
    def pixels(self) -> list[Pixel]:
        return [*(self.chip.display.pixels if self.chip.display else []), *self.chip.leds]

    @property
    def bits(self) -> range:
        return range(sum(map(len, self.pixels)).bit_length())

    def pictures(self) -> Iterator[list[list[int]]]:
        for bit in self.bits:
            positions = itertools.count(1)
            yield [[255 * (next(positions) >> bit & 1) for _ in pixel] for pixel in self.pixels]

    def draw(self, picture: list[list[int]], before: list[list[int]]) -> Iterator[str]:
        split = len(picture) - len(self.led_names)
        if split:
            octal = "".join(f"\\{value:o}" for pixel in picture[:split] for value in pixel)
            yield f"printf '{octal}' >/tmp/frame; cat /tmp/frame >display/frame"
        for name, pixel, old in zip(self.led_names, picture[split:], before[split:]):
            if pixel != old:
                file = "brightness" if len(pixel) == 1 else "multi_intensity"
                yield f"echo {' '.join(map(str, pixel))} >leds/{name}/{file}"
        yield "echo 0 >blank"  # Returns once the chip is up to date

    def script(self, ends_white: bool) -> str:
        """Leaves lines of the form NAME=VALUE in /out."""
        emulator = f"/sys/kernel/debug/issi-emulator/{self.name}"
        lines = [f"cd /sys/bus/*/devices/{self.name} || exit",
                 "echo leds= leds/*",
                 "echo display=$(cd display && cat width height format label digits)",
                 "echo colours=$(cat leds/*/multi_index | sort -u)",
                 *(f"echo 255 >leds/{name}/brightness" for name in self.led_names
                   if "rgb:" in name)]
        before = [[0] for _ in self.pixels]
        for bit, picture in enumerate(self.pictures()):
            lines += [*self.draw(picture, before), f"read lit <{emulator}/lit; echo {bit}=$lit"]
            before = picture
        if ends_white:
            # The LED class reduces 511, the 3738's full brightness, to each LED's maximum.
            white = [[511] if len(pixel) == 1 and pixel in self.chip.leds else [255] * len(pixel)
                     for pixel in self.pixels]
            lines += [*self.draw(white, before),
                      f"cat {emulator}/light >/out/{self.name}.white"]
        lines.append(f"cat {emulator}/history >/out/{self.name}.history")
        return "\n".join(["(", *lines, f") >/out/{self.name} 2>/dev/null\n"])

    def check(self, output: Path) -> None:
        report = output / self.name
        seen = dict(re.findall(r"(\w+)=(.*)", report.read_text() if report.exists() else ""))
        if not seen:
            raise host.Error(f"there is no device {self.name}")
        rgb, display = len(self.pixels[0]) == 3, self.chip.display
        equals("LEDs", sorted(seen["leds"].replace("leds/", "").split()),
               sorted(self.led_names) or ["*"])
        equals("display", seen["display"].split(), [
            str(display.width), str(display.height), "rgb888" if rgb else "gray8",
            display.label or self.name, *display.digits.split()] if display else [])
        equals("colours", seen["colours"], "red green blue" if rgb and not display else "")
        positions: dict[int, int] = {}
        for bit in self.bits:
            for first, last in re.findall(r"(\d+)(?:-(\d+))?", seen[str(bit)]):
                for lit in range(int(first), int(last or first) + 1):
                    positions[lit] = positions.get(lit, 0) | 1 << bit
        outputs = [lit for pixel in self.pixels for lit in pixel]
        equals("the position of each output", sorted(positions.items()),
               sorted((lit, position) for position, lit in enumerate(outputs, 1) if lit != GAP))

    def peak_microamp(self, output: Path) -> int:
        history = (output / f"{self.name}.history").read_text()
        return max(int(line.split()[-1]) for line in history.splitlines())

    def amps_when_white(self, output: Path) -> float:
        light = (output / f"{self.name}.white").read_text()
        return sum(int(line.split()[-1]) for line in light.splitlines()) / 1e6


@dataclass
class Case:
    form: Form
    slot: int  # Its I2C bus, or on SPI twice the bus plus the chip select

    @property
    def on_spi(self) -> bool:
        return self.form.overlay in ON_SPI

    @property
    def function(self) -> str:
        """Boards that share a machine each need their own word in their LEDs' names."""
        return "indicator" if self.form.overlay == "led-shim" else f"bus{self.slot}"

    @property
    def microamp(self) -> int | None:
        if own := re.search(r"max_microamp=(\d+)", str(self.form)):
            return int(own[1])
        if self.form.is_board:
            return MICROAMP.get(self.form.overlay)
        return 20000 if self.form.parameters else None

    def parameters(self, offered: set[str], pins: Iterator[int]) -> list[str]:
        """With one of each kind that adds a property, since the driver must use them all."""
        more = ([f"bus={self.slot // 2}", f"cs={self.slot % 2}"] if self.on_spi
                else [f"i2c-path=i2c{self.slot}"])
        if self.function != "indicator":
            more.append(f"function={self.function}")
        if self.microamp and not self.form.is_board:
            more += ["rext=3300", f"max_microamp={self.microamp}", "trigger=none", "rotation=0",
                     "total_microamp=2000000", "green=200", "8bit"]
        if not self.form.parameters:
            more += [f"{name}={next(pins)}" for name in ("sdb_pin", "int_pin") if name in offered]
        return [*self.form.parameters,
                *(parameter for parameter in more if parameter.partition("=")[0] in offered)]

    def devices(self) -> Iterator[Device]:
        numbers = itertools.count()
        for chip in self.form.chips:
            name = (f"spi{self.slot // 2}.{self.slot % 2}" if self.on_spi
                    else f"{self.slot}-{chip.address:04x}")
            yield Device(name, chip, [
                f"{colour}:{self.function}-{next(numbers)}" if self.form.is_board
                else f"{name}:{colour}:out{min(led)}"
                for led in chip.leds for colour in ["rgb" if len(led) == 3 else ""]])

    def check(self, output: Path) -> None:
        for device in self.devices():
            device.check(output)
            if self.microamp and not 0.5 < device.peak_microamp(output) / self.microamp <= 1:
                raise host.Error(f"{device.peak_microamp(output)} uA under a limit of "
                                 f"{self.microamp}")


def cases() -> list[Case]:
    i2c, spi = itertools.count(1), itertools.count()
    return [Case(form, next(spi if form.overlay in ON_SPI else i2c)) for form in FORMS + VARIANTS]


CASES = cases()


def nodes(built: Path, folder: Path) -> str:
    """The machine's nodes, with every case's overlay applied."""
    base = tree.read(compile_base(pi_like([0, *(case.slot for case in CASES if not case.on_spi)],
                                          {case.slot // 2 for case in CASES if case.on_spi}),
                                  folder / "buses.dtb"))
    pins = itertools.count()
    for case in CASES:
        overlay = tree.read(built / f"{case.form.overlay}.dtbo")
        firmware.apply(base, overlay,
                       case.parameters(set(overlay["__overrides__"].properties), pins))
    return base.source()


def boot(merged: str, output: Path) -> None:
    script = ["#!/bin/sh\n",
              *(device.script(ends_white=str(case.form) in currents.STATED)
                for case in CASES for device in case.devices()),
              "dmesg >/out/dmesg\n"]
    result = vm.Machine(dts=[merged, CANARY], timeout=900).run("".join(script), show=None,
                                                               output=output)
    if not result.ok or result.output:
        raise host.Error(result.output + result.failure())


def amps_when_white(output: Path) -> dict[str, float]:
    """Of the overlays' lines that the manual gives a current for."""
    return {str(case.form): sum(device.amps_when_white(output) for device in case.devices())
            for case in CASES if str(case.form) in currents.STATED}


def check_warnings(output: Path) -> None:
    log = output / "dmesg"
    equals("unused properties",
           re.findall(r"(\S+: \S+) is not used", log.read_text() if log.exists() else ""),
           ["/i2c-0/led-controller@6c: canary"])

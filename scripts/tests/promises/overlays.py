# SPDX-License-Identifier: GPL-2.0-only
"""Sums up each form of the compiled overlays in a few facts, and makes a board of those again.

chip        COMPATIBLE@ADDRESS
form        COLUMNSxROWS for a display, "leds" for unnamed LEDs, or the function of numbered ones
pixels      their outputs, with commas between; RED/GREEN/BLUE; "unmapped" for no led-sources
points      NAME=OUTPUT of the LEDs beside a display
label       the display's
digits      the display's issi,digit-columns
properties  NAME=VALUE of the chip's own settings
"""

import re

from harness import host
from overlays import build
from tests.overlays import firmware, parameters, tree
from tests.overlays.tree import Node

from .record import Facts

FORMS = ("leds", "rgb", "display", "rgb_display")
CELLS = "#address-cells = <1>; #size-cells = <0>;"
RGB = 9  # LED_COLOR_ID_RGB


def _pixel(led: Node) -> list[str]:
    colours = sorted(led.children, key=lambda colour: colour.cells("color"))
    return [str(node.cells("reg")[0]) for node in colours or [led]]


def _summary(chip: Node) -> dict[str, set[str]]:
    more = {"properties": {f"{name}={chip.cells(name)[0]}" for name in chip.properties
                           if name.startswith(("issi,", "led-"))}}
    if display := chip.find("display"):
        form = f"{display.cells('issi,columns')[0]}x{display.cells('issi,rows')[0]}"
        step = 3 if display.cells("color") == [RGB] else 1
        outputs = list(map(str, display.cells("led-sources"))) or ["unmapped"] * step
        pixels = [outputs[start:start + step] for start in range(0, len(outputs), step)]
        more["label"] = set(display.text("label").split())
        more["digits"] = set(map(str, display.cells("issi,digit-columns")))
        more["points"] = {
            f"{led.text('function')}-{led.cells('function-enumerator')[0]}={led.cells('reg')[0]}"
            for led in chip.children if led is not display}
    else:
        form = "+".join(sorted({led.text("function") or "leds" for led in chip.children}))
        pixels = [_pixel(led) for led in sorted(
            chip.children, key=lambda led: led.cells("function-enumerator") or led.cells("reg"))]
    return {"chip": {f"{chip.text('compatible')}@{chip.cells('reg')[0]:x}"}, "form": {form},
            "pixels": {",".join(map("/".join, pixels))}, **more}


def offered() -> Facts:
    host.install("python3-libfdt")
    facts: Facts = {}
    with host.scratch() as folder:
        build(folder)
        base = tree.read(parameters.base_tree(folder))
        for blob in folder.glob("*.dtbo"):
            overlay = tree.read(blob)
            names = facts["parameters", blob.stem] = set(overlay["__overrides__"].properties)
            for form in "", *names.intersection(FORMS):
                firmware.apply(machine := base.copy(), overlay, form.split())
                chips = [node for node in machine.walk() if node.name.startswith("led-controller@")]
                for chip in chips:
                    board = blob.stem + f"@{chip.cells('reg')[0]:x}" * (len(chips) > 1)
                    for what, words in _summary(chip).items():
                        facts[what, f"{board},{form}".rstrip(",")] = words
    return facts


def _led(pixel: list[str], name: str) -> str:
    start = f"led@{int(pixel[0]):x} {{ reg = <{pixel[0]}>; {name}"
    if len(pixel) == 1:
        return f"{start} }};"
    colours = "".join(_led([output], f"color = <{n}>;") for n, output in enumerate(pixel, 1))
    return f"multi-{start} color = <{RGB}>; {CELLS} {colours} }};"


def _children(board: str, form: str, outputs: str) -> str:
    pixels = [pixel.split("/") for pixel in outputs.split(",")]
    if size := re.fullmatch(r"(\d+)x(\d+)", form):
        sources = f"led-sources = <{re.sub('[,/]', ' ', outputs)}>;" * ("unmapped" not in outputs)
        color = f"color = <{RGB}>;" * (len(pixels[0]) == 3)
        return (f"display {{ issi,columns = <{size[1]}>; issi,rows = <{size[2]}>;"
                f" {color} {sources} }};")
    # Boards that share a machine each need their own word in their LEDs' names.
    name = f'function = "{board.partition(",")[0]}-{form}"; function-enumerator = <{{}}>;'
    return "\n".join(_led(pixel, name.format(index) * (form != "leds"))
                     for index, pixel in enumerate(pixels))


def boards(facts: Facts, first_bus: int) -> tuple[str, dict[str, str]]:
    """Return a device tree with each form on a bus of its own, and the forms by device name."""
    source, devices = "", {}
    for number, board in enumerate((where for what, where in facts if what == "chip"), first_bus):
        (chip,), (form,), (outputs,) = (facts[what, board] for what in ("chip", "form", "pixels"))
        compatible, address = chip.split("@")
        bus = "spi" if address == "0" else "i2c"
        properties = [word.replace("=", " = <") + ">;"
                      for word in facts.get(("properties", board), ())]
        points = [_led([word.partition("=")[2]], "") for word in facts.get(("points", board), ())]
        devices[f"spi{number}.{address}" if bus == "spi" else f"{number}-{address:0>4}"] = board
        source += f"""/ {{
            aliases {{ {bus}{number} = &{bus}{number}; }};
            {bus}{number}: {bus}-{number} {{
                compatible = "issi,emulated-{bus}"; issi,instant; {CELLS}
                led-controller@{address} {{
                    compatible = "{compatible}"; reg = <0x{address}>; {CELLS}
                    {"spi-max-frequency = <1000000>;" * (bus == "spi")}
                    {" ".join(properties + points)}
                    {_children(board, form, outputs)}
                }}; }}; }};\n"""
    return source, devices

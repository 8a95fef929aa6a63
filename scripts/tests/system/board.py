# SPDX-License-Identifier: GPL-2.0-only
"""The chips that the system tests and the stress use, and what the guest knows of them."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from tests import chips

GUEST = Path(__file__).parent / "guest"

_CELLS = "#address-cells = <1>; #size-cells = <0>;"
_SDB = "powerdown-gpios = <&gpio {} GPIO_ACTIVE_LOW>;"
_INTB = "interrupts-extended = <&gpio {} IRQ_TYPE_EDGE_FALLING>;"

# Beside the demo's, whose i2c1 these tests use too. The second pair takes no time.
BUSES = f"""/ {{
    aliases {{ spi1 = &spi1; i2c2 = &i2c2; spi2 = &spi2; }};
    spi1: spi-1 {{ compatible = "issi,emulated-spi"; {_CELLS} }};
    i2c2: i2c-2 {{ compatible = "issi,emulated-i2c"; issi,adapter = "pi4"; issi,instant;
        {_CELLS} }};
    spi2: spi-2 {{ compatible = "issi,emulated-spi"; issi,instant; {_CELLS} }};
}};"""

_PINS = {"is31fl3732": _SDB.format(4) + _INTB.format(5), "is31fl3733": _INTB.format(8),
         "is32fl3738": _INTB.format(6), "is31fl3741": _SDB.format(9),
         "is31fl3743a": _SDB.format(7) + "vcc-supply = <&vdd_5v0_reg>;"}
_ONLY_OUTPUTS = {"is31fl3730": range(64)}  # Its first matrix


class Chip(chips.Chip):
    @property
    def mono(self) -> int:
        """An output that every chip can dim, and that is not in the RGB LED's group."""
        return self.outputs[7]

    @property
    def pixels(self) -> list[int]:
        """Two rows of the outputs that the LEDs leave."""
        free = [output for output in reversed(self.outputs[3:]) if output != self.mono]
        return free[:len(free) // 2 * 2]

    def mixed_node(self) -> str:
        """On bus 1: an RGB LED, a mono LED, and a display that is wired backwards."""
        colours = "".join(f"led@{output} {{ reg = <{output}>; color = <LED_COLOR_ID_{colour}>; }};"
                          for output, colour in zip(self.outputs, ("RED", "GREEN", "BLUE")))
        return self.node(1, f"""{_PINS.get(self.name, "")}
            multi-led@{self.outputs[0]} {{ reg = <{self.outputs[0]}>; label = "{self.name}-rgb";
                color = <LED_COLOR_ID_RGB>; {_CELLS} {colours} }};
            led@{self.mono} {{ reg = <{self.mono}>; label = "{self.name}-mono"; }};
            display {{ issi,columns = <{len(self.pixels) // 2}>; issi,rows = <2>;
                led-sources = <{" ".join(map(str, self.pixels))}>; }};""")

    def plain_node(self) -> str:
        """On bus 2: every output an LED, with no pin or supply that could darken it."""
        return self.node(2, "\n".join(
            f'led@{output:x} {{ reg = <{output}>; label = "{self.name}-{output}"; }};'
            for output in self.outputs))

    def files(self) -> dict[str, bytes]:
        size = len(self.pixels)
        dots = [bytes(255 * (index == lit) for index in range(size)) for lit in range(3)]
        facts = {"module": self.module, "device": self.device(1), "plain": self.device(2),
                 "bus": self.bus, "dims": self.max_brightness > 1, "breathes": self.breathes,
                 "finds_faults": self.finds_faults,
                 "first": self.outputs[0], "last": self.outputs[-1], "mono_output": self.mono,
                 "max": self.max_brightness, "full": self.full_duty, "frame_size": size,
                 "all_pixels": _ranges(self.pixels),
                 **{f"pixel{index}": self.pixels[index] for index in range(3)}}
        return {"facts": "".join(f"{name}={value}\n" for name, value in facts.items()).encode(),
                "dark": bytes(size), "full": b"\xff" * size,
                "3-frames": b"".join(dots), "12-frames": b"".join(dots) * 4,
                **{f"dot{index}": dot for index, dot in enumerate(dots)}}


def _ranges(outputs: Iterable[int]) -> str:
    """As the kernel lists bits: 3,17-18."""
    lit = set(outputs)
    starts = sorted(output for output in lit if output - 1 not in lit)
    ends = sorted(output for output in lit if output + 1 not in lit)
    return ",".join(f"{start}-{end}" if end > start else str(start)
                    for start, end in zip(starts, ends))


CHIPS = [replace(Chip(**vars(chip)), outputs=_ONLY_OUTPUTS.get(chip.name, chip.outputs))
         for chip in chips.CHIPS if not chip.is_variant]


def guest_files() -> dict[str, Path | str | bytes]:
    return {"/lib/light.sh": GUEST / "light.sh", "/lib/machine.sh": GUEST / "machine.sh",
            **{f"/chips/{chip.name}/{name}": data
               for chip in CHIPS for name, data in chip.files().items()}}

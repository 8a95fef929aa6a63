# SPDX-License-Identifier: GPL-2.0-only
"""An emulated machine with the labels and aliases of a Raspberry Pi."""

from collections.abc import Iterable
from pathlib import Path

from harness import host
from tests.bindings.descriptions import CELLS


def pi_like(i2c: Iterable[int] = (1,), spi: Iterable[int] = (0,)) -> str:
    """Its nodes. As on a Pi, the buses start disabled and spidev nodes hold SPI0's chip selects."""
    def bus(kind: str, number: int, more: str) -> str:
        return f"""/ {{
            aliases {{ {kind}{number} = &{kind}{number}; }};
            {kind}{number}: {kind}-{number} {{
                compatible = "issi,emulated-{kind}"; status = "disabled"; issi,instant;
                {CELLS} {more}
            }}; }};"""

    spidevs = "".join(f'spidev{cs}: spidev@{cs} {{ compatible = "spidev"; reg = <{cs}>; }};'
                      for cs in (0, 1))
    return "\n".join([
        """/ { gpio: gpio { compatible = "issi,emulated-gpio"; gpio-controller; #gpio-cells = <2>;
                           interrupt-controller; #interrupt-cells = <2>; }; };""",
        *(bus("i2c", number, 'issi,adapter = "pi4";') for number in i2c),
        *(bus("spi", number, "issi,8-bit-words;" + spidevs * (number == 0)) for number in spi)])


def compile_base(nodes: str, blob: Path) -> Path:
    host.run("dtc", "-q", "-@", "-O", "dtb", "-o", blob, input=f"/dts-v1/; {nodes}")
    return blob

# SPDX-License-Identifier: GPL-2.0-only
"""Test the compiled overlays: their size, their parameters and their pixels."""

import re
from functools import partial
from pathlib import Path

from harness import host, kernels
from harness.tally import Tally
from overlays import NAMES, build
from tests.checks import equals
from tests.chips import ON_SPI

from . import currents, parameters, pixels, tree
from .expected import FORMS

# The largest of Raspberry Pi's own overlays. The firmware's limit is not published.
MAX_BYTES = 54642


def check_size(built: Path) -> None:
    equals("too large", {blob.name: blob.stat().st_size for blob in built.glob("*.dtbo")
                         if blob.stat().st_size > MAX_BYTES}, {})


def check_lists(built: Path) -> None:
    equals("overlays with a map to check", sorted({form.overlay for form in FORMS}), NAMES)
    words = {word for name in NAMES
             for word in (name, *tree.read(built / f"{name}.dtbo")["__overrides__"].properties)}
    manual = (host.ROOT / "Documentation/overlays.md").read_text()
    equals("not in the manual", words - set(re.findall(r"`([\w-]+)[`=,]", manual)), set())


def check_pi_4(built: Path, folder: Path) -> None:
    base = next(kernels.package(kernels.get()).rglob("bcm2711-rpi-4-b.dtb"))
    for form in FORMS:
        if form.parameters or form.overlay in ON_SPI:
            continue
        host.run("fdtoverlay", "-i", base, "-o", folder / "pi-4.dtb", built / f"{form}.dtbo")
        bus = tree.read(folder / "pi-4.dtb")["soc/i2c@7e804000"]  # Pins 3 and 5 of the header
        equals(str(form), (bus.text("status"), sorted(chip.cells("reg") for chip in bus.children)),
               ("okay", sorted([chip.address] for chip in form.chips)))


def main() -> int:
    tally = Tally()
    with host.scratch() as folder:
        build(built := folder / "overlays")
        tally.check("none is larger than the Pi's own", partial(check_size, built))
        tally.check("the manual and the maps have them all", partial(check_lists, built))
        tally.check("the I2C overlays apply to a Pi 4", partial(check_pi_4, built, folder))
        base = parameters.base_tree(folder)
        for name in NAMES:
            tally.check(f"every parameter of {name}",
                        parameters.Trial(base, built / f"{name}.dtbo").run)

        merged, output = pixels.nodes(built, folder), folder / "out"
        with host.step(f"Booting {len(pixels.CASES)} forms of the overlays"):
            tally.check("the machine runs cleanly", partial(pixels.boot, merged, output))
        tally.check("the drivers use every property", partial(pixels.check_warnings, output))
        for case in pixels.CASES:
            tally.check(f"every pixel of {case.form}", partial(case.check, output))
        tally.check("the manual's currents are right, and its examples safe",
                    lambda: currents.check(pixels.amps_when_white(output)))
    return tally.close()


if __name__ == "__main__":
    host.main(main)

# SPDX-License-Identifier: GPL-2.0-only
"""The Raspberry Pi overlays, which are generated from the chips and boards of products.py."""

import shutil
from pathlib import Path

from harness import host

from . import layout
from .products import WIRING

NAMES = sorted(WIRING)
DTC = ("dtc", "-O", "dtb", "-Wno-unit_address_vs_reg", "-Wno-label_is_string")
LED_MAX_NAME_SIZE = 64


def build(folder: Path) -> None:
    if not shutil.which("dtc"):
        host.install("device-tree-compiler")
    folder.mkdir(parents=True, exist_ok=True)
    for overlay in map(layout.overlay, NAMES):
        # The dtoverlay command adds only 4 KiB for what parameters write into the blob.
        room = LED_MAX_NAME_SIZE * len(overlay.overrides.get("function", ()))
        if warnings := host.run(*DTC, "--pad", str(room), "-o", folder / f"{overlay.name}.dtbo",
                                input=overlay.source()):
            raise host.Error(f"{overlay.name}: {warnings}")

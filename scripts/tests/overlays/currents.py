# SPDX-License-Identifier: GPL-2.0-only
"""The currents in the manual's page on wiring, against those of the emulator."""

import re
from collections.abc import Mapping

from harness import host
from packaging.overlays import NAMES

from .machine import expect

HEADER_AMPS = 0.5
_PAGE = host.ROOT / "Documentation/wiring.md"

# By an overlay's line, with its parameters
STATED = dict(re.findall(r"(?m)^\| `(\S+)` \| ([\d.]+) A \|", _PAGE.read_text()))


def check(amps: Mapping[str, float]) -> None:
    expect("overlays with no current in the manual", set(NAMES) - set(STATED), set())
    for line, stated in STATED.items():
        expect(f"the current of {line}", stated, f"{amps.get(line, 0):#.2g}")
    # A newcomer copies the README's lines without reading further.
    lines = re.findall(r"(?:dtoverlay=|`(?!dtoverlay))([\w,=-]+)",
                       (host.ROOT / "README.md").read_text())
    expect("the README's lines that are too much for the header",
           {line for line in lines if amps.get(line, 0) > HEADER_AMPS}, set())

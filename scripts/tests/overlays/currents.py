# SPDX-License-Identifier: GPL-2.0-only
"""The currents in the manual's page on wiring, against those of the emulator."""

import re
from collections.abc import Mapping

from harness import host
from overlays import NAMES
from tests.checks import equals

HEADER_AMPS = 0.5
_PAGE = host.ROOT / "Documentation/wiring.md"
# What stands before the lines that a newcomer copies without reading further
_LINES_TO_COPY = {"README.md": r"(?:dtoverlay=|\| `)", "Documentation/overlays.md": "dtoverlay[= ]"}

# By an overlay's line, with its parameters
STATED = dict(re.findall(r"(?m)^\| `(\S+)` \| ([\d.]+) A \|", _PAGE.read_text()))


def check(amps: Mapping[str, float]) -> None:
    equals("overlays with no current in the manual", set(NAMES) - set(STATED), set())
    for line, stated in STATED.items():
        equals(f"the current of {line}", stated, f"{amps.get(line, 0):#.2g}")
    for page, pattern in _LINES_TO_COPY.items():
        lines = re.findall(pattern + r"([\w-]+)([^\s`]*)", (host.ROOT / page).read_text())
        equals(f"too much for the header in {page}",
               [name + more for name, more in lines
                if amps.get(name, 0) > HEADER_AMPS and "_microamp=" not in more], [])

# SPDX-License-Identifier: GPL-2.0-only
"""The chips, as the benchmark needs to know them. Of near-identical ones, only the first."""

from collections.abc import Sequence
from dataclasses import dataclass

from tests import chips


@dataclass(frozen=True)
class Chip:
    name: str
    compatible: str
    address: int
    max_hz: int
    outputs: Sequence[int]  # Those that are like the first
    spi: bool = False
    dimmable: bool = True


_LIKE_THE_FIRST = {"3189": (0, 1, 2, 7, 8, 9), "3730": (*range(64), *range(88, 152))}
CHIPS = {chip.number: Chip(chip.number, f"issi,{chip.name}", chip.address, chip.max_hz,
                           _LIKE_THE_FIRST.get(chip.number, chip.outputs),
                           spi=chip.bus == "spi", dimmable=chip.max_brightness > 1)
         for chip in chips.CHIPS if not chip.is_variant}

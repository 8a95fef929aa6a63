# SPDX-License-Identifier: GPL-2.0-only
"""The modules' text and data on arm64. Run by itself, it checks them against the limit."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from harness import host, kernels, modules
from harness.tally import Tally

from .chips import Chip
from .tables import table

LIMIT = 90 * 1024


def _bytes(loaded: Sequence[Path]) -> int:
    """Code, constants and data, zeroed data included."""
    tool = f"{kernels.ARCHITECTURES['arm64'].triplet}-size"
    return int(host.run(tool, "--totals", *loaded).splitlines()[-1].split()[3])


def _with_what_it_needs(module: Path) -> list[Path]:
    ours = modules.drivers(kernels.get())
    needed = modules.with_dependencies([module], [*modules.stock(kernels.get()), *ours])
    return [module for module in needed if module in ours]


def _drivers(compatible: str = "") -> list[Path]:
    return [module for module in modules.drivers(kernels.get())
            if f"alias=of:N*T*C{compatible}".encode() in modules.contents(module)]


def report(chips: Sequence[Chip], _output: Path) -> str:
    rows = [[chip.name, *(f"{_bytes(loaded) / 1024:.1f}"
                          for loaded in ([module], _with_what_it_needs(module)))]
            for chip in chips for module in _drivers(chip.compatible)]
    return table("Modules, in KiB", ["chip", "its own", "with the core and its family's"], rows)


def expect_within_limit(size: int) -> None:
    if size > LIMIT:
        raise host.Error(f"that is more than {LIMIT} bytes")


def main() -> int:
    tally = Tally()
    for module in _drivers():
        loaded = _with_what_it_needs(module)
        size = _bytes(loaded)
        tally.check(f"{' + '.join(part.stem for part in loaded)}: {size} bytes",
                    partial(expect_within_limit, size))
    return tally.close()


if __name__ == "__main__":
    host.main(main)

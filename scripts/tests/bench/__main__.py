# SPDX-License-Identifier: GPL-2.0-only
"""Measure bus cost, processor time, size and build time; print Markdown."""

import argparse
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from harness import host

from . import build, bus, command, processor, size
from .chips import CHIPS

OUTPUT = host.BUILD / "bench"
PARTS = {"bus": bus.report, "echo": processor.echo, "frames": processor.frames,
         "growth": processor.growth, "command": command.report, "size": size.report,
         "build": build.report}

T = TypeVar("T")


def choose(kind: str, names: str, among: Mapping[str, T]) -> dict[str, T]:
    if unknown := set(names.split()) - among.keys():
        raise host.Error(f"no {kind} is named {', '.join(unknown)}; choose from {' '.join(among)}")
    return {name: among[name] for name in names.split() or among}


def main() -> int:
    parser = argparse.ArgumentParser(prog="bench", description=__doc__)
    parser.add_argument("--parts", default="", help=f"some of: {' '.join(PARTS)}")
    parser.add_argument("--chips", default="", help=f"some of: {' '.join(CHIPS)}")
    options = parser.parse_args()
    parts = choose("part", options.parts, PARTS)
    chips = list(choose("chip", options.chips, CHIPS).values())

    # No machine's clock is the host's, so they cannot disturb each other.
    with host.step("Measuring"), ThreadPoolExecutor(host.JOBS) as pool:
        text = "".join(pool.map(lambda name: parts[name](chips, OUTPUT / name), parts))
    OUTPUT.mkdir(parents=True, exist_ok=True)
    (OUTPUT / "results.md").write_text(text)
    print(text, end="")
    return 0


host.main(main)

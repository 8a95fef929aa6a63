# SPDX-License-Identifier: GPL-2.0-only
"""Reads Documentation/ABI, whose descriptions begin with a paragraph of fixed form."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from harness import host, source

FOLDER = host.ROOT / "Documentation/ABI"

_ENTRY = re.compile(r"((?:What:.*\n)+)(?:\w+:\t.*\n)+Description:\n((?:\t.*\n)+)")
_PATH = re.compile(r"/sys/(?:class/(leds)/<led>|"
                   r"bus/(i2c|spi|<bus>)/(?:devices|drivers/\w+)/<chip>)/(\S+)")
_SUMMARY = re.compile(r"\((RW|RO|WO)\)(?: Chips: ([^.]+)\.)?"
                      r"(?: Values: ([^.]+)\.)?(?: Default: ([^.]+)\.)?")
_MODES = {"RW": "644", "RO": "444", "WO": "200"}


@dataclass(frozen=True)
class Entry:
    name: str
    subsystems: tuple[str, ...]
    mode: str
    chips: str
    values: str
    defaults: str

    def is_for(self, subsystem: str, chip: str) -> bool:
        """The chips are a list, "all", or "all but the" and a list."""
        listed = chip in self.chips
        return subsystem in self.subsystems and listed != self.chips.startswith("all")

    def default(self, chip: str) -> str:
        usual, *others = self.defaults.split("; ")
        return next((other.split()[0] for other in others if chip in other.partition(" ")[2]),
                    usual)

    def accepted(self) -> list[str]:
        """Every choice, or the two ends of a range."""
        return re.split(", | to ", self.values) if self.values else []

    def refused(self) -> list[str]:
        """The numbers next to those."""
        accepted = self.accepted()
        if " to " in self.values:
            return [str(int(accepted[0]) - 1), str(int(accepted[1]) + 1)]
        return [str(int(value) + 1) for value in accepted if value.lstrip("-").isdigit()]


def read() -> Iterator[Entry]:
    for path in sorted(FOLDER.glob("*/*")):
        text = path.read_text()
        found = _ENTRY.findall(text)
        if sum(whats.count("\n") for whats, _ in found) != text.count("What:"):
            raise host.Error(f"{path}: an entry lacks a field, or has no Description last")
        for whats, paragraph in found:
            summary = _SUMMARY.fullmatch(" ".join(paragraph.split()))
            for what in whats.split()[1::2]:
                place = _PATH.fullmatch(what)
                if not place or not summary:
                    raise host.Error(f"{path}: cannot read the path or the summary of {what}")
                subsystem = place[1] or place[2]
                yield Entry(place[3], ("i2c", "spi") if subsystem == "<bus>" else (subsystem,),
                            _MODES[summary[1]], summary[2] or "all", summary[3] or "",
                            summary[4] or "")


def check_format() -> None:
    host.install("perl")
    # Its status is 0 whatever it finds.
    run = host.attempt("perl", source.tree() / "scripts/get_abi.pl", "validate", "--dir", FOLDER)
    if run.returncode or run.stdout:
        raise host.Error(run.stdout)

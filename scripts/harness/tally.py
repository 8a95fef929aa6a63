# SPDX-License-Identifier: GPL-2.0-only
"""The line that closes every run of tests."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from . import host


@dataclass
class Tally:
    passed: int = 0
    failed: int = 0
    skipped: int = 0

    @classmethod
    def parse(cls, line: str) -> "Tally | None":
        found = re.fullmatch(r"(?:\S+: )?(\d+) passed, (\d+) failed(?:, (\d+) skipped)?",
                             line.strip())
        return cls(*map(int, found.groups("0"))) if found else None

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(self.passed + other.passed, self.failed + other.failed,
                     self.skipped + other.skipped)

    def __str__(self) -> str:
        skipped = f", {self.skipped} skipped" if self.skipped else ""
        return f"{self.passed} passed, {self.failed} failed{skipped}"

    def check(self, title: str, function: Callable[[], object]) -> None:
        """Count one check, which fails by raising host.Error."""
        try:
            function()
        except host.Error as error:
            print(f"FAIL {title}\n{error}", flush=True)
            self.failed += 1
        else:
            print(f"ok   {title}", flush=True)
            self.passed += 1

    def close(self) -> int:
        """Print the line and return an exit status. A run of nothing is no success."""
        print(self, flush=True)
        return int(self.failed > 0 or self.passed == 0)

# SPDX-License-Identifier: GPL-2.0-only
"""Reads KUnit's results from a kernel log."""

import re
from dataclasses import dataclass, field

from .kernel_log import without_time

_RESULT = re.compile(r"( *)(ok|not ok) \d+ ?(.*?)( # SKIP.*)?")
_PLAN = re.compile(r"( *)1\.\.(\d+)")
_SUBTEST = re.compile(r"( *)# Subtest: (.*)")
_INDENT = 4


@dataclass
class Case:
    name: str
    outcome: str  # passed, failed or skipped
    log: list[str]


@dataclass
class _Group:
    """A module, a suite or a case with parameters, whose results are still arriving."""

    name: str
    planned: int | None = None
    seen: int = 0
    failures: int = 0


@dataclass
class _Parser:
    cases: list[Case] = field(default_factory=list)
    groups: list[_Group] = field(default_factory=lambda: [_Group("")])
    log: list[str] = field(default_factory=list)

    def record(self, name: str, outcome: str) -> None:
        path = [group.name for group in self.groups[1:]] + [name]
        self.cases.append(Case(".".join(filter(None, path)), outcome, self.log))
        self.log = []
        if outcome == "failed":
            for group in self.groups:
                group.failures += 1

    def close(self, finished: bool) -> _Group:
        group = self.groups[-1]
        if not (finished or group.failures) or group.planned not in (None, group.seen):
            self.record(f"(no result after {group.seen} of {group.planned or 'its cases'})",
                        "failed")
        return self.groups.pop()

    def result(self, depth: int, name: str, outcome: str) -> None:
        while len(self.groups) > depth + 2:
            self.close(finished=False)
        inner = self.close(finished=True) if len(self.groups) > depth + 1 else None
        self.groups[-1].seen += 1
        # A group's own result counts only where it says more than those of its members.
        if not inner or not inner.seen or (outcome == "failed" and not inner.failures):
            self.record(name, outcome)

    def feed(self, line: str) -> None:
        text = without_time(line)
        if found := _SUBTEST.fullmatch(text):
            self.groups.append(_Group(found[2]))
        elif found := _PLAN.fullmatch(text):
            self.groups[-1].planned = (self.groups[-1].planned or 0) + int(found[2])
        elif found := _RESULT.fullmatch(text):
            outcome = "failed" if found[2] != "ok" else "skipped" if found[4] else "passed"
            self.result(len(found[1]) // _INDENT, found[3], outcome)
        elif text.strip().startswith("KTAP version"):
            self.log = []
        else:
            self.log.append(line)


def parse(log: str) -> list[Case]:
    """Every case, and each parameter as a case. A result that is missing is a failure."""
    parser = _Parser()
    for line in log.splitlines():
        parser.feed(line)
    while parser.groups:
        parser.close(finished=len(parser.groups) == 1)
    return parser.cases

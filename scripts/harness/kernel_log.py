# SPDX-License-Identifier: GPL-2.0-only
"""Finds what no test may leave in a kernel's log."""

import re

REPORT_LINES = 70
MAX_REPORTS = 3

_TRACE = re.compile(
    r"\b(WARNING:|BUG[: ]|UBSAN:|ODEBUG:|Oops\b|Kernel panic|Internal error:|Unable to handle"
    r"|INFO: (task|rcu|trying|possible)|detected stall|self-detected|unreferenced object"
    r"|list_(add|del) corruption|nobody cared|Call [Tt]race:)")
_LINE = re.compile(r"issi-emulator: VIOLATION|OF: ERROR: (memory leak|of_node_release)")
_END = re.compile(r"---\[ end |^ *(not )?ok \d+")


def without_time(line: str) -> str:
    return re.sub(r"^\[ *\d+\.\d+\] ?", "", line)


def problems(log: str) -> list[str]:
    """The first few warnings, crashes, leaks and model violations, each with its trace."""
    lines = log.splitlines()
    reports = []
    resume = 0
    for index, line in enumerate(lines):
        if _LINE.search(line):
            reports.append(line)
        elif index >= resume and _TRACE.search(line):
            trace = lines[index:index + REPORT_LINES]
            ends = [n for n, text in enumerate(trace) if n and _END.search(without_time(text))]
            trace = trace[:min(ends, default=REPORT_LINES)]
            reports.append("\n".join(trace))
            resume = index + len(trace)
    if len(reports) > MAX_REPORTS:
        reports[MAX_REPORTS:] = [f"and {len(reports) - MAX_REPORTS} more in the kernel's log"]
    return reports

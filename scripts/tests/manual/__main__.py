# SPDX-License-Identifier: GPL-2.0-only
"""Runs the checks of the documentation."""

from harness import host
from harness.tally import Tally

from . import entries, examples, links, sysfs


def main() -> int:
    tally = Tally()
    tally.check("Documentation/ABI is in the kernel's format", entries.check_format)
    tally.check("every link leads to a file and a heading", links.check)
    sysfs.check(tally)
    examples.check_commands(tally)
    examples.check_nodes(tally)
    return tally.close()


host.main(main)

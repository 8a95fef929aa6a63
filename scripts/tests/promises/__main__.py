# SPDX-License-Identifier: GPL-2.0-only
"""Checks that all that released/ records is still offered. Anything may be added."""

import argparse
from collections.abc import Callable
from functools import partial

from harness import host
from harness.tally import Tally

from . import commands, machine, overlays, program, record
from .record import Facts

PARTS = {"commands": commands.offered, "programs": program.offered, "overlays": overlays.offered,
         "drivers": machine.offered}


def hold(promised: Facts, offered: Callable[[], Facts]) -> None:
    if not promised:
        raise host.Error("the record is empty")
    if lost := record.broken(promised, offered()):
        raise host.Error("\n".join(lost))


def main() -> int:
    parser = argparse.ArgumentParser(prog="promises", description=__doc__)
    parser.add_argument("--print", choices=PARTS, metavar="PART",
                        help=f"print what is new, as a record: {', '.join(PARTS)}")
    if part := parser.parse_args().print:
        print(record.text(record.without(PARTS[part](), record.read(part))), end="")
        return 0

    tally = Tally()
    for part, offered in PARTS.items():
        tally.check(f"the {part} offer all that was released",
                    partial(hold, record.read(part), offered))
    return tally.close()


host.main(main)

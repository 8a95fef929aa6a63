# SPDX-License-Identifier: GPL-2.0-only
"""Checks that all that released/ records is still offered. Anything may be added."""

import argparse
from collections.abc import Callable
from functools import partial

from harness import host, releases
from harness.tally import Tally
from installation import install
from tests.checks import equals, expect

from . import commands, machine, overlays, program, record
from .record import Facts

PARTS = {"commands": commands.offered, "programs": program.offered, "overlays": overlays.offered,
         "drivers": machine.offered}


def hold(promised: Facts, offered: Callable[[], Facts]) -> None:
    if not promised:
        raise host.Error("the record is empty")
    if lost := record.broken(promised, offered()):
        raise host.Error("\n".join(lost))


def check_list() -> None:
    """A release that the list or the record lacks would go untested without a word."""
    commits = releases.listed()
    *earlier, newest = commits
    equals("the newest version in debian/changelog", newest, releases.name(install.version()))
    equals("earlier versions whose entry there names no commit",
           [version for version in earlier if not commits[version]], [])
    equals("releases with no record",
           [version for version, commit in commits.items()
            if commit and not any((record.RELEASED / version).glob("*.txt"))], [])


def news(part: str) -> str:
    return record.text(record.without(PARTS[part](), record.read(part)))


def write_record() -> None:
    check_list()
    version, commit = releases.listed().popitem()
    expect(not commit, f"{version} is released, so its record stays as it is")
    folder = record.RELEASED / version
    folder.mkdir(exist_ok=True)
    for part in PARTS:
        (path := folder / f"{part}.txt").unlink(missing_ok=True)
        path.write_text("# SPDX-License-Identifier: GPL-2.0-only\n"
                        f"# What release {version} added. Nothing may leave it.\n{news(part)}")
    print(f"Read what {folder.relative_to(host.ROOT)} now promises, then commit it.")


def main() -> int:
    parser = argparse.ArgumentParser(prog="promises", description=__doc__)
    parser.add_argument("--print", choices=PARTS, metavar="PART",
                        help=f"print what is new, as a record: {', '.join(PARTS)}")
    parser.add_argument("--record", action="store_true",
                        help="write all that is new into this version's record")
    options = parser.parse_args()
    if options.print:
        print(news(options.print), end="")
        return 0
    if options.record:
        write_record()
        return 0

    tally = Tally()
    tally.check("every release is listed and recorded", check_list)
    for part, offered in PARTS.items():
        tally.check(f"the {part} offer all that was released",
                    partial(hold, record.read(part), offered))
    return tally.close()


host.main(main)

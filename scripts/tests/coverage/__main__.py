# SPDX-License-Identifier: GPL-2.0-only
"""Measure which lines of drivers/ the KUnit suites run."""

import argparse
import json
import shutil
import subprocess
from collections import Counter, defaultdict
from pathlib import Path

from harness import host, kernels, kunit, modules
from harness.tally import Tally

REPORT = host.BUILD / "coverage/uncovered.txt"
Counts = dict[str, Counter[int]]


def add_object(counts: Counts, tree: Path, notes: Path, data: Path | None) -> None:
    """Add one object's lines, with the counts of one run, or with none."""
    with host.scratch() as scratch:
        shutil.copy(notes, scratch)
        if data:
            shutil.copy(data, scratch)
        report = json.loads(host.run("gcov", "--json-format", "--stdout", notes.name, cwd=scratch,
                                     stderr=subprocess.PIPE))
    for file in report["files"]:
        path = Path(file["file"])
        if path.is_relative_to(tree / "drivers") and not path.match("*.mod.c"):
            for line in file["lines"]:
                counts[str(path.relative_to(tree))][line["line_number"]] += line["count"]


def measure() -> Counts:
    tree = modules.folder(kernels.get("uml"))
    counts: Counts = defaultdict(Counter)
    for module in modules.drivers(kernels.get("uml")):
        runs = [kunit.OUTPUT / name / "gcov" / module.relative_to(tree).with_suffix(".gcda")
                for name in kunit.available()]
        for data in None, *filter(Path.exists, runs):
            add_object(counts, tree, module.with_suffix(".gcno"), data)
    units = "".join(path.read_text() for path in tree.glob("drivers/leds-*.c"))
    for source in host.ROOT.glob("drivers/**/*.c"):
        if f'"{source.relative_to(host.ROOT / "drivers")}"' not in units:
            raise host.Error(f"{source} is not part of the build, so it cannot be measured")
    return counts


def report(counts: Counts) -> float:
    """Print the table, list the lines never run, and return the percentage that were."""
    def row(name: str, lines: list[int]) -> float:
        run = sum(map(bool, lines))
        print(f"{name:<44}{run:>6} of {len(lines):<6}{100 * run / len(lines):6.1f}%")
        return 100 * run / len(lines)

    REPORT.parent.mkdir(parents=True, exist_ok=True)
    with REPORT.open("w") as uncovered:
        for name, lines in sorted(counts.items()):
            row(name, list(lines.values()))
            text = (host.ROOT / name).read_text().splitlines()
            uncovered.writelines(f"{name}:{number}:{text[number - 1]}\n"
                                 for number in sorted(lines) if not lines[number])
    return row("total", [count for lines in counts.values() for count in lines.values()])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minimum", type=float, default=95, metavar="PERCENT")
    parser.add_argument("--no-run", action="store_true",
                        help="use the counts that each suite's last run left")
    options = parser.parse_args()

    tally = Tally()
    if not options.no_run and (kunit.full_run() or kunit.run()).failed:
        print("FAIL the run of KUnit that is measured; its logs are in build/kunit/")
        tally.failed = 1
    if not (counts := measure()):
        raise host.Error("gcov found no line of drivers/")
    percent = report(counts)
    print(f"The lines never run are in {REPORT.relative_to(host.ROOT)}")

    def enough() -> None:
        if percent < options.minimum:
            raise host.Error(f"only {percent:.2f}% of the lines ran")

    tally.check(f"line coverage is at least {options.minimum:g}%", enough)
    return tally.close()


if __name__ == "__main__":
    host.main(main)

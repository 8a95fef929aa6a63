# SPDX-License-Identifier: GPL-2.0-only
"""Run the whole-system tests, in one boot for each kernel."""

import argparse
import re

from demo import description
from harness import host, kernels, vm
from harness.tally import Tally
from tests.checks import expect

from . import board, report

TOPICS = sorted(path.stem for path in (board.GUEST / "tests").glob("*.sh"))


def check_power_off(log: str) -> None:
    """run.sh leaves an LED lit on every chip, and the emulator logs what is left of it."""
    lit = dict(re.findall(r"issi-emulator: (\S+): lit at shutdown: \[(.*)\]", log))
    dark = {chip.device(bus): "" for chip in board.CHIPS for bus in (1, 2)}
    expect(lit == dark, f"outputs lit at power-off: {lit}")


def run(kernel: str, topics: list[str]) -> Tally:
    nodes = "".join(chip.mixed_node() + chip.plain_node() for chip in board.CHIPS)
    files = board.guest_files() | {f"/tests/{topic}.sh": board.GUEST / f"tests/{topic}.sh"
                                   for topic in topics}
    machine = vm.Machine(
        kernel=kernel, dts=[description.BUSES, board.BUSES, description.HEADERS + nodes],
        files=files, autoload=False, network=True, timeout=1200)
    result = machine.run(board.GUEST / "run.sh", output=host.BUILD / "system-tests" / kernel)
    tally = report.count(result)
    tally.check("every chip is dark at power-off", lambda: check_power_off(result.log))
    return tally


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kernel", action="append", choices=kernels.BOOTABLE)
    parser.add_argument("topics", nargs="*", metavar="TOPIC", help=", ".join(TOPICS))
    options = parser.parse_args()
    if unknown := set(options.topics) - set(TOPICS):
        raise host.Error(f"no topic is named {', '.join(unknown)}; choose from {', '.join(TOPICS)}")
    return sum((run(kernel, options.topics or TOPICS)
                for kernel in options.kernel or [kernels.DEFAULT]), Tally()).close()


if __name__ == "__main__":
    host.main(main)

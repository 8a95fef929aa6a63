# SPDX-License-Identifier: GPL-2.0-only
"""Use every chip from several processes, while others take the chips away."""

import argparse
from pathlib import Path

from demo import description
from harness import device_tree, host, kernels, modules, vm
from system_tests import board, report

_GUEST = Path(__file__).parent / "guest"
# A kernel that has gone wrong may hang, and its later reports only follow from the first.
_STOP_AT_ONCE = ("kasan.fault=panic", "panic_on_warn=1")
_SPARE_SECONDS = 1200  # For a busy host to boot, reach the least counts and scan for leaks


def main() -> int:
    parser = argparse.ArgumentParser(prog="stress", description=__doc__)
    parser.add_argument("--seconds", type=int, default=60)
    seconds = parser.parse_args().seconds

    kernel = kernels.get("debug")
    nodes = "".join(chip.mixed_node() for chip in board.CHIPS)
    with host.scratch() as scratch:
        overlay = device_tree.compile_overlay(
            kernel, f"/dts-v1/; /plugin/;\n{description.HEADERS}{nodes}", scratch / "chips.dtbo")
        machine = vm.Machine(
            kernel=kernel.name, dts=[description.BUSES],
            modules=modules.build(kernel, "scripts/stress/overlay"),
            files=board.guest_files() | {"/chips.dtbo": overlay, "/stress": _GUEST},
            arguments=_STOP_AT_ONCE, timeout=seconds + _SPARE_SECONDS)
        result = machine.run(f"duration={seconds}\n. /stress/run.sh", output=host.BUILD / "stress")
    return report.count(result).close()


if __name__ == "__main__":
    host.main(main)

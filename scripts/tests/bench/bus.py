# SPDX-License-Identifier: GPL-2.0-only
"""Runs kunit/bench/ in User-mode Linux, with Linux's own drivers beside ours."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from harness import host, kernels, ktap, modules, uml
from harness.kernel_log import without_time

from . import peers
from .chips import Chip
from .tables import NONE, table


@dataclass
class Cost:
    """A struct bench_cost."""

    steps: int
    transactions: int
    bytes: int
    floor_bytes: int
    flip_bytes: int
    whole_frame_bytes: int
    wakeups: int

    def each(self, total: int) -> str:
        return f"{total / self.steps:.1f}".removesuffix(".0")

    def ratio(self) -> str:
        if not self.floor_bytes:
            return "over" if self.bytes else NONE
        price = f" ({self.each(self.flip_bytes)})" if self.flip_bytes else ""
        return f"{self.bytes / self.floor_bytes:.2f}{price}"


def _run(chips: Sequence[Chip], output: Path) -> str:
    kernel = kernels.get("uml")
    built = [*modules.drivers(kernel), *peers.build(kernel),
             *modules.tests(kernel, ["emulator", "fixture", "bench"])]
    load = modules.with_dependencies(sorted(built, key=lambda ko: ko.stem == "issi-bench"), built)
    result = uml.run(load, output,
                     arguments=[f"issi_fixture.chips={','.join(chip.name for chip in chips)}"])
    failures = ["\n".join([case.name, *(line for line in case.log if "bench|" not in line)])
                for case in ktap.parse(result.log) if case.outcome != "passed"]
    if failures or result.problems:
        raise host.Error("\n".join([f"the benchmark failed; see {output}/kernel.log",
                                    *failures, *result.problems]))
    return result.log


def _cost_tables(costs: dict[str, dict[str, Cost]]) -> str:
    workloads = list(dict.fromkeys(name for row in costs.values() for name in row))

    def by_chip(title: str, cell: Callable[[Cost], str], with_peers: bool = True) -> str:
        return table(title, ["chip", *workloads],
                     [[chip, *(cell(row[name]) if name in row else NONE for name in workloads)]
                      for chip, row in sorted(costs.items())
                      if with_peers or chip not in peers.MODULES])

    return "".join([
        by_chip("Bytes for one update, or for one minute", lambda cost: cost.each(cost.bytes)),
        by_chip("Times the minimum (and the bytes for a hidden frame buffer)", Cost.ratio, False),
        by_chip("Bytes if every change sent a whole frame",
                lambda cost: cost.each(cost.whole_frame_bytes), False),
        by_chip("Transactions", lambda cost: cost.each(cost.transactions)),
        by_chip("Wake-ups", lambda cost: cost.each(cost.wakeups))])


def report(chips: Sequence[Chip], output: Path) -> str:
    costs: dict[str, dict[str, Cost]] = defaultdict(dict)
    latencies, heaps = [], []
    for line in _run(chips, output).splitlines():
        match without_time(line).split("|"):
            case "bench", "cost", chip, workload, *numbers:
                costs[chip][workload] = Cost(*map(int, numbers))
            case "bench", "latency", chip, *numbers:
                latencies.append([chip, *("blocked" if ns < 0 else f"{ns / 1e6:.2f}"
                                          for ns in map(int, numbers))])
            case "bench", "heap", chip, number:
                heaps.append([chip, f"{int(number) / 1024:.1f}"])
    if not (costs and latencies and heaps):
        raise host.Error(f"figures are missing from {output}/kernel.log")

    return "".join([
        _cost_tables(costs),
        table("Milliseconds until an LED has its new value, at 400 kHz",
              ["chip", "alone", "1 other bus stalled", "15 stalled"], sorted(latencies)),
        table("Heap, in KiB", ["chip", "with a display"], sorted(heaps))])

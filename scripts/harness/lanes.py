# SPDX-License-Identifier: GPL-2.0-only
"""Runs make targets side by side, going on after a failure, and adds up their results."""

import os
import subprocess
import time
from collections.abc import Collection, Sequence
from pathlib import Path

from .tally import Tally

# More would starve a step into its time-outs.
NICENESS = 5
_POLL_SECONDS = 0.05
_PROGRESS_SECONDS = 60


class Step:
    """One run of make. Its output waits in a file, to be printed in one piece."""

    def __init__(self, target: str, niceness: int) -> None:
        self.target = target
        self.tally = Tally()
        self._start = time.monotonic()
        self._times = ""
        self._log = Path(f"build/steps/{target}.log")
        self._log.parent.mkdir(parents=True, exist_ok=True)
        with self._log.open("w") as log:
            self._make = subprocess.Popen(
                ["nice", f"-n{niceness}", "make", "--no-print-directory", target],
                stdin=subprocess.DEVNULL, stdout=log, stderr=log,
                env=os.environ | {"PYTHONUNBUFFERED": "1"})

    def _lines(self) -> list[str]:
        return self._log.read_text(errors="replace").splitlines()

    def has_ended(self) -> bool:
        pid, status, usage = os.wait4(self._make.pid, os.WNOHANG)
        if pid:
            self._make.returncode = os.waitstatus_to_exitcode(status)
            self._times = (f"{time.monotonic() - self._start:.0f} s, "
                           f"processor {usage.ru_utime + usage.ru_stime:.0f} s")
        return bool(pid)

    def progress(self) -> str:
        latest = "".join(self._lines()[-1:]).strip()
        return f"   make {self.target}, {time.monotonic() - self._start:.0f} s: {latest}"

    def close(self) -> None:
        """Print the output. It counts as its last 'N passed, N failed', or else as one check."""
        print(f"== make {self.target}")
        self.tally = Tally(failed=1) if self._make.returncode else Tally(passed=1)
        for line in self._lines():
            if reported := Tally.parse(line):
                self.tally = reported
            else:
                print(line)
        if self._make.returncode or not self.tally.passed:
            self.tally.failed = max(self.tally.failed, 1)
        print(self, flush=True)

    def stop(self) -> None:
        self._make.terminate()
        self._make.wait()
        print(f"== make {self.target}, which was stopped", *self._lines(), sep="\n", flush=True)

    def __str__(self) -> str:
        verdict = "FAIL" if self.tally.failed else "ok  "
        return f"{verdict} make {self.target} ({self.tally}; {self._times})"


def _side_by_side(lanes: Sequence[Sequence[str]], nice: Collection[str]) -> list[Step]:
    waiting = {target for lane in lanes for target in lane}
    running: dict[int, Step] = {}
    ended = []
    shown = time.monotonic()
    try:
        while running or waiting:
            for lane, targets in enumerate(lanes):
                target = next((target for target in targets if target in waiting), None)
                if target and lane not in running:
                    print(f"-> make {target}", flush=True)
                    waiting.remove(target)
                    running[lane] = Step(target, NICENESS if target in nice else 0)
            time.sleep(_POLL_SECONDS)
            if time.monotonic() - shown > _PROGRESS_SECONDS:
                print(*(step.progress() for step in running.values()), sep="\n", flush=True)
                shown = time.monotonic()
            for lane in [lane for lane, step in running.items() if step.has_ended()]:
                ended.append(running.pop(lane))
                ended[-1].close()
    finally:
        for step in running.values():
            step.stop()
    return ended


def run(*stages: Sequence[Sequence[str]], nice: Collection[str]) -> int:
    """Run the stages in turn, on the current folder's Makefile.

    A stage is a list of lanes, and a lane a list of targets. A target that is in several lanes
    runs in the first to reach it. The nice ones give way to the others.
    """
    start = time.monotonic()
    steps = [step for lanes in stages for step in _side_by_side(lanes, nice)]
    print(f"== Summary, after {(time.monotonic() - start) / 60:.1f} minutes", *steps, sep="\n")
    return sum((step.tally for step in steps), Tally()).close()

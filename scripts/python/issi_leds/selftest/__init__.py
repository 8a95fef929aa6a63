# SPDX-License-Identifier: GPL-2.0-only
"""issi-leds selftest: asks a board's owner what it shows, and prints a report."""

from __future__ import annotations

import os
import select
import signal
import sys
import textwrap
import time
from collections.abc import Sequence
from typing import NoReturn

from .. import __version__, sysfs
from . import settings, steps
from .stage import Stage

_ANSWERS = {"y": "yes", "yes": "yes", "n": "NO", "no": "NO", "s": "skipped", "skip": "skipped"}
_PROMPT = "y, n, or s to skip: "
_PAUSE_SECONDS = 0.8
_INTRODUCTION = """\
Each pattern repeats, after a dark pause, until you answer. Ctrl-C ends the test at any time.
At the end everything is put back as it was. Stop other programs that use these LEDs."""
_WHERE_TO_SEND = """

Whatever the result, please post this report in the issue tracker of the site that you got the
drivers' source from. In a clone of the source, "git remote -v" names that site.
"""


class _Answered(Exception):
    """Ends a pattern, with the answer."""


def _say(text: str, end: str = "\n") -> None:
    print(text, end=end, file=sys.stderr, flush=True)


def _listen(seconds: float) -> None:
    """Let time pass, unless an answer comes."""
    end = time.monotonic() + seconds
    while select.select([0], [], [], max(0, end - time.monotonic()))[0]:
        line = b""
        while not line.endswith(b"\n") and (byte := os.read(0, 1)):  # A buffer would hide the next
            line += byte
        if not line:
            raise EOFError
        if answer := _ANSWERS.get(line.decode(errors="ignore").strip("\ufeff \t\r\n").lower()):
            raise _Answered(answer)
        _say(_PROMPT, end="")


def _ask(stage: Stage, step: steps.Step, title: str) -> str:
    stage.reset()
    _say(f"\n{title} {step.name}\n{textwrap.fill(step.question, 78)}\n{_PROMPT}", end="")
    try:
        while True:
            step.pattern(stage)
            stage.reset()
            stage.wait(_PAUSE_SECONDS)
    except _Answered as answer:
        return str(answer)
    except sysfs.Error as error:
        _say(f"\n{error}")
        return f"FAILED at {str(error).rpartition('/')[2]}"  # The path may have an LED's name


def _machine() -> list[str]:
    """No name that a user chose goes into the report: no host name, label or LED."""
    tree = sysfs.Folder(f"{sysfs.root()}/firmware/devicetree/base")
    system = os.uname()
    driver = sysfs.Folder(f"{sysfs.root()}/module/leds_issi_core").read("version", "unknown")
    return ["issi-leds selftest", f"command: {__version__}", f"driver: {driver}",
            f"kernel: {system.release} {system.machine}",
            "computer: " + tree.read("model", "unknown").rstrip("\0")]


def _test(chip: sysfs.Chip, report: list[str]) -> bool:
    """Add to the report as it goes, so that an interrupted test has one too."""
    errors = chip.number("bus_errors")
    taken = [led.name for led in chip.leds() if led.is_taken()]
    leds = [led for led in chip.leds() if led.name not in taken]
    stage = Stage(chip, leds, _listen)
    report += ["", f"chip: {chip.model} at {chip.name}", f"lights: {stage.describe()}"]
    if taken:
        _say("\n" + textwrap.fill(f"Left out, since another driver has them: {', '.join(taken)}. "
                                  "Ignore their light; the test dims it for a moment.", 78))
        report.append(f"left out: {len(taken)} LEDs that another driver has")
    if not (stage.pixels or stage.leds):
        raise sysfs.Error(f"{chip.name} has no LED to test; describe one that no other driver has")
    answers = []
    try:
        with settings.kept(chip, leds):
            stage.reset()
            todo = list(steps.for_stage(stage))
            for number, step in enumerate(todo, 1):
                answers.append(_ask(stage, step, f"[{chip.name}, {number} of {len(todo)}]"))
                report.append(f"{step.name}: {answers[-1]}{step.note}")
    finally:
        during = chip.number("bus_errors") - errors
        report.append(f"bus errors: {errors} before the test, {during} during it")
    return not during and set(answers) <= {"yes", "skipped"}


def _interrupt(number: int, frame: object) -> NoReturn:
    raise KeyboardInterrupt


def run(chips: Sequence[sysfs.Chip]) -> int:
    for chip in chips:
        chip.write("blank", chip.read("blank"))  # Without permission, stop before any question
        chip.check()
    for number in settings.SIGNALS:
        signal.signal(number, _interrupt)
    _say(_INTRODUCTION)
    report = _machine()
    result = "not finished"
    try:
        passed = all([_test(chip, report) for chip in chips])
        result = "as expected" if passed else "NOT as expected"
        if passed and not any(": yes" in line for line in report):
            result = "every step was skipped"
    except EOFError:
        raise sysfs.Error("the answers ended before the questions; run it in a terminal") from None
    finally:
        _say(_WHERE_TO_SEND)
        print(*report, "", f"result: {result}", sep="\n", flush=True)
    return int(not passed)

# SPDX-License-Identifier: GPL-2.0-only
"""issi-leds detach and attach"""

from __future__ import annotations

import errno
import os
import subprocess
import time
from collections.abc import Callable

from . import sysfs
from .sysfs import Chip, Error, Folder

_DEFERRED_SECONDS = 1


def _run(*command: str) -> str:
    """Returns why the program failed, or nothing."""
    path = f"{os.environ.get('PATH', os.defpath)}:/usr/sbin:/sbin"  # cron's lacks these
    try:
        result = subprocess.run(command, env=os.environ | {"PATH": path}, capture_output=True,
                                text=True, errors="replace")
    except OSError as error:
        return f"{command[0]}: {error.strerror}"
    return (result.stderr.strip() or f"{command[0]} failed") if result.returncode else ""


def _choose(names: str | None, chips: list[Chip]) -> list[Chip]:
    if not chips:
        raise Error(sysfs.NO_CHIP)
    chosen = sysfs.pick(names, sysfs.boards(chips))
    if os.geteuid():
        raise Error("only root can detach and attach a chip; use sudo")
    return chosen


def detach(names: str | None, say: Callable[[str], None]) -> None:
    chips = _choose(names, sysfs.chips() + sysfs.unbound())
    for chip in chips:
        if driver := chip.driver:
            driver.write("unbind", chip.name)
    if any(chip.bus.name == "i2c" for chip in chips) and \
            not Folder(sysfs.root()).has("class/i2c-dev") and (why := _run("modprobe", "i2c-dev")):
        say(f"detached, but programs cannot open the bus until i2c-dev is loaded: {why}")


def _bind(chip: Chip) -> str:
    """Returns why no driver holds the chip, or nothing."""
    if chip.has("driver"):
        return "" if chip.driver else chip.why_unbound()
    why_no_module = _run("modprobe", chip.read("modalias"))
    for driver in sysfs.drivers(chip.bus):
        if chip.driver:
            break
        try:
            driver.write("bind", chip.name)
        except Error as error:
            assert isinstance(cause := error.__cause__, OSError)
            if cause.errno == errno.EAGAIN:
                return "it waits for another device; dmesg may say which"
            if cause.errno != errno.ENODEV:  # Which is the answer of another chip's driver
                return sysfs.cause(cause)
    return "" if chip.driver else why_no_module or "no driver takes it; dmesg may say why"


def attach(names: str | None) -> None:
    unbound = sysfs.unbound()
    chips = _choose(names, unbound if unbound and not names else sysfs.chips() + unbound)
    reasons = {chip: _bind(chip) for chip in chips}
    # A chip that waited for another of these is bound by the kernel a moment later.
    end = time.monotonic() + _DEFERRED_SECONDS
    while (left := [chip for chip in chips if not chip.driver]) and time.monotonic() < end:
        time.sleep(0.02)
    _run("udevadm", "settle")  # Until then, the files are root's alone
    if left:
        raise Error(f"cannot attach {left[0].name}: {reasons[left[0]]}")
    for chip in chips:
        chip.check()  # It may have been attached all along

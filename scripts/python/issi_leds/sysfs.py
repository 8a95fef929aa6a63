# SPDX-License-Identifier: GPL-2.0-only
"""The drivers' folders in sysfs, and what their errors mean to a user."""

from __future__ import annotations

import contextlib
import errno
import math
import os
import re
import time
from collections.abc import Iterable, Sequence

# The name of a chip or of its driver, except for the 319x and 32xx that Linux itself drives
_OURS = re.compile(r"is3[12]fl(?!319|32[1-9])\d{4}[ab]?", re.IGNORECASE)
_UDEV_SECONDS = 3
_QUIET_SECONDS = 2  # After so long with no change, a chip may have gone unnoticed
_RESYNC_TRIES = 3  # A noisy bus is no dead chip
_CHIP_TRIGGERS = ("breath", "pattern", "timer")  # Those that a chip may play by itself

NO_CHIP = ("no display: no chip has a driver; add your board's dtoverlay line to config.txt and "
           "reboot, or see dmesg | grep is3")
_NO_PERMISSION = ("no permission; use sudo, or join the group leds "
                  "(sudo adduser $USER leds) and log in again")
NO_ANSWER = "the chip does not answer; check its wiring and its supply"
_OTHER_PROGRAM = "another program is using the display; stop it and try again"
_CAUSES = {
    errno.EACCES: _NO_PERMISSION,
    errno.EPERM: _NO_PERMISSION,
    errno.EROFS: "sysfs is read-only here; in a container, mount the chip's folder for writing",
    errno.ENOENT: "the loaded driver has no such file; after an upgrade, reboot",
    errno.ENODEV: "the driver has let go of the chip; see issi-leds list",
    errno.EBUSY: _OTHER_PROGRAM,
    errno.EIO: NO_ANSWER,
    errno.ENXIO: NO_ANSWER,
    errno.EREMOTEIO: NO_ANSWER,
    errno.ETIMEDOUT: NO_ANSWER,
}


class Error(Exception):
    """A failure whose message is one line, with the cause and the remedy."""


def cause(error: OSError) -> str:
    return _CAUSES.get(error.errno or 0, f"{error.strerror}; dmesg may say why")


def root() -> str:
    return os.environ.get("SYSFS_PATH") or "/sys"


def natural_order(name: str) -> list[str]:
    """A key that sorts "led9" before "led10"."""
    return [part.zfill(12) if part.isdigit() else part for part in re.split(r"(\d+)", name)]


class Folder:
    """A folder of sysfs. Any failure of its files is an Error."""

    def __init__(self, path: str) -> None:
        self.path = path
        self.name = os.path.basename(path)

    def explain(self, file: str, error: OSError) -> Error:
        return Error(f"{self.path}/{file}: {cause(error)}")

    def has(self, file: str) -> bool:
        return os.path.exists(f"{self.path}/{file}")

    def entries(self, folder: str = ".") -> list[str]:
        try:
            return sorted(os.listdir(f"{self.path}/{folder}"), key=natural_order)
        except (FileNotFoundError, NotADirectoryError):
            return []

    def read_bytes(self, file: str) -> bytes:
        try:
            with open(f"{self.path}/{file}", "rb") as stream:
                return stream.read()
        except OSError as error:
            raise self.explain(file, error) from error

    def read(self, file: str, default: str | None = None) -> str:
        if default is not None and not self.has(file):
            return default
        return self.read_bytes(file).decode(errors="replace").strip()

    def number(self, file: str) -> int:
        return int(self.read(file))

    def write(self, file: str, value: bytes | str | int) -> None:
        data = memoryview(value if isinstance(value, bytes) else f"{value}\n".encode())
        try:
            descriptor = os.open(f"{self.path}/{file}", os.O_WRONLY | os.O_TRUNC)
            try:
                while data:  # sysfs takes a page at a time
                    data = data[os.write(descriptor, data):]
            finally:
                os.close(descriptor)
        except OSError as error:
            raise self.explain(file, error) from error

    def write_when_allowed(self, file: str, value: bytes | str | int) -> None:
        """A trigger's files are root's until udev has given them to the group."""
        end = time.monotonic() + _UDEV_SECONDS
        while self.has(file) and not os.access(f"{self.path}/{file}", os.W_OK) and \
                time.monotonic() < end:
            time.sleep(0.02)
        self.write(file, value)


class Led(Folder):
    @property
    def trigger(self) -> str:
        found = re.search(r"\[(.*)\]", self.read("trigger", ""))
        return found[1] if found else "none"

    @property
    def dims_display(self) -> bool:
        """A container may hide the device tree, but not the name of a node."""
        return self.has("of_node/issi,columns") or \
            "OF_NAME=display" in self.read("uevent", "").splitlines()

    def is_taken(self) -> bool:
        """By a driver such as led-backlight. Any other LED calls an empty line invalid."""
        try:
            self.write("brightness", "")
        except Error as error:
            return getattr(error.__cause__, "errno", 0) == errno.EBUSY
        return False


class Chip(Folder):
    def __init__(self, bus: Folder, name: str) -> None:
        super().__init__(f"{bus.path}/devices/{name}")
        self.bus = bus
        self._known_errors = self.bus_errors()
        self._quiet_at = -math.inf

    def explain(self, file: str, error: OSError) -> Error:
        if error.errno == errno.ENOENT and not self.driver:
            error = OSError(errno.ENODEV, error.strerror)
        return super().explain(file, error)

    @property
    def model(self) -> str:
        found = re.search(r"OF_COMPATIBLE_0=issi,(\S+)", self.read("uevent", ""))
        return (found[1] if found else "unknown").upper()

    @property
    def driver(self) -> Folder | None:
        """The one of ours that holds the chip."""
        return next((driver for driver in drivers(self.bus) if driver.has(self.name)), None)

    @property
    def display_node(self) -> Folder | None:
        """Its display in the device tree, which a container may hide."""
        return next((Folder(f"{self.path}/of_node/{name}") for name in self.entries("of_node")
                     if self.has(f"of_node/{name}/issi,columns")), None)

    @property
    def label(self) -> str | None:
        """The name of its display, if it has one."""
        if self.has("display"):
            return self.read("display/label", self.name)
        node = None if self.driver else self.display_node
        return node.read("label", self.name).rstrip("\0") if node else None

    def leds(self) -> list[Led]:
        return [Led(f"{root()}/class/leds/{name}") for name in self.entries("leds")]

    def bus_errors(self) -> int:
        return int(self.read("bus_errors", "0"))

    def was_quiet(self, changed: bool) -> bool:
        """Whether it is time for a thorough check(). Each use of the chip asks this once."""
        now = time.monotonic()
        quiet = now >= self._quiet_at
        if quiet or changed:
            self._quiet_at = now + _QUIET_SECONDS
        return quiet

    def check(self, thorough: bool = True) -> None:
        """Raise Error if the chip does not answer.

        The driver hides most failures, which it retries, and sends nothing if nothing changes.
        Only a resync tells for sure, but that restarts what the chip plays by itself.
        """
        plays = self.read("audio/mode", "") == "frames" or \
            (self.read("animation/state", ""), self.read("animation/engine", "")) == \
            ("playing", "chip")
        if plays:
            self.read("animation/current_frame")  # The driver asks the chip for that
        if self.bus_errors() == self._known_errors and (
                plays or not thorough or not os.access(f"{self.path}/resync", os.W_OK)
                or any(led.trigger in _CHIP_TRIGGERS for led in self.leds())):
            return
        for _ in range(_RESYNC_TRIES):
            with contextlib.suppress(Error):
                self.write("resync", 1)
                self._known_errors = self.bus_errors()
                return
        raise Error(f"{self.path}: {NO_ANSWER}")

    def why_unbound(self) -> str:
        if self.has("driver"):
            other = os.path.basename(os.path.realpath(f"{self.path}/driver"))
            return f"the driver {other} holds it"
        if not drivers(self.bus):
            return "its module is not loaded; try sudo issi-leds attach"
        if self.read("waiting_for_supplier", "0") == "1":
            return "it waits for the driver of its GPIO, interrupt or supply"
        return "it is detached, or its driver could not start it; try sudo issi-leds attach"


def _buses() -> list[Folder]:
    return [Folder(f"{root()}/bus/{name}") for name in ("i2c", "spi")]


def drivers(bus: Folder) -> list[Folder]:
    return [Folder(f"{bus.path}/drivers/{name}") for name in bus.entries("drivers")
            if _OURS.fullmatch(name)]


def chips() -> list[Chip]:
    """Every chip that one of these drivers holds."""
    found = [Chip(bus, name) for bus in _buses() for driver in drivers(bus)
             for name in driver.entries() if bus.has(f"devices/{name}")]
    return sorted(found, key=lambda chip: natural_order(chip.name))


def unbound() -> list[Chip]:
    """Every chip in the device tree that one of these drivers could hold, but does not."""
    found = [Chip(bus, name) for bus in _buses() for name in bus.entries("devices")]
    return [chip for chip in found if _OURS.fullmatch(chip.model) and not chip.driver]


def canvases(among: Iterable[Chip]) -> dict[str, list[Chip]]:
    """The displays by name. Those labelled NAME:0, NAME:1 ... are one, from the left."""
    labelled = [(label, chip) for chip in among if (label := chip.label) is not None]
    labels = [label for label, _ in labelled]
    found: dict[str, list[Chip]] = {}
    for label, chip in sorted(labelled, key=lambda entry: natural_order(entry[0])):
        # A label that two displays have names neither.
        name = chip.name if labels.count(label) > 1 else re.sub(r"(?<=.):\d+$", "", label)
        found.setdefault(name, []).append(chip)
    return found


def boards(among: Sequence[Chip]) -> dict[str, list[Chip]]:
    """The displays, and the chips that have only LEDs."""
    return canvases(among) | {chip.name: [chip] for chip in among if chip.label is None}


def _named(name: str, choices: dict[str, list[Chip]]) -> list[Chip]:
    matches = [chip for group in choices.values() for chip in group
               if name in (chip.label, chip.name, chip.path)]
    return choices.get(name) or (matches if len(matches) == 1 else [])


def pick(names: str | None, choices: dict[str, list[Chip]]) -> list[Chip]:
    """The chips that labels or devices stand for. With no name there must be no choice."""
    if not names:
        if len(choices) > 1:
            raise Error(f"choose one with --display: {', '.join(choices)}")
        return next(iter(choices.values()))

    chosen: list[Chip] = []
    for name in [names] if _named(names, choices) else map(str.strip, names.split(",")):
        if found := _named(name, choices):
            chosen += found
        elif found := _named(name, boards(unbound())):
            raise Error(f"cannot use {name}: {found[0].why_unbound()}")
        else:
            raise Error(f"no display is named {name!r}; choose from {', '.join(choices)}")
    if len(set(chosen)) < len(chosen):
        raise Error(f"{names!r} names a display twice; give each one once")
    return chosen


def choose(names: str | None, display_needed: bool = True) -> list[Chip]:
    """Pick among the chips that the drivers hold."""
    present = chips()
    choices = canvases(present)
    if not display_needed and (names or not choices):
        choices = boards(present)
    if choices:
        return pick(names, choices)
    for name, group in boards(unbound()).items():
        raise Error(f"cannot use {name}: {group[0].why_unbound()}")
    raise Error("no display: the chips have only LEDs; add ,display to the dtoverlay line, "
                "or a display node to the device tree" if present else NO_CHIP)


def check(among: Iterable[Chip], changed: bool) -> None:
    for chip in among:
        chip.check(chip.was_quiet(changed))


def brightness(among: Sequence[Chip]) -> int:
    """In percent, of which only 0 is dark."""
    level = max(chip.number("global_brightness") for chip in among)
    check(among, changed=False)
    return max(round(level * 100 / 255), min(level, 1))


def set_brightness(among: Sequence[Chip], percentage: float) -> None:
    if not 0 <= percentage <= 100:
        raise Error(f"a brightness of {percentage:g} is out of range; give 0 to 100 percent")
    level = max(round(percentage * 255 / 100), int(percentage > 0))
    changed = any(chip.number("global_brightness") != level for chip in among)
    for chip in among:
        chip.write("global_brightness", level)
    check(among, changed)

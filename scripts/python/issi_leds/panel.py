# SPDX-License-Identifier: GPL-2.0-only
"""The display of one chip, in raw frames."""

from __future__ import annotations

import errno
import fcntl
import itertools
import os
import struct
import time
from collections.abc import Sequence

from . import gamma
from .sysfs import Chip, Folder

ANIMATION_BYTES = 1 << 20  # The most that the driver stores
LONGEST_DELAY_MS = 600_000

_NO_LED = 0xffff
_LOCK_TRIES, _LOCK_PAUSE_SECONDS = 500, 0.002


class OpenFiles:
    """Keeps open the files that each frame needs: opening one costs more than the frame."""

    def __init__(self, folder: Folder) -> None:
        self.folder = folder
        self._descriptors: dict[str, int] = {}

    def close(self) -> None:
        while self._descriptors:
            os.close(self._descriptors.popitem()[1])

    __del__ = close

    def descriptor(self, file: str, flags: int = os.O_RDONLY) -> int:
        if file not in self._descriptors:
            try:
                self._descriptors[file] = os.open(f"{self.folder.path}/{file}", flags)
            except OSError as error:
                raise self.folder.explain(file, error) from error
        return self._descriptors[file]

    def number(self, file: str) -> int:
        try:
            return int(os.pread(self.descriptor(file), 16, 0))
        except OSError as error:
            raise self.folder.explain(file, error) from error


class Panel:
    def __init__(self, chip: Chip) -> None:
        self.chip = chip
        self.files = OpenFiles(chip)
        self.size = self.width, self.height = (chip.number("display/width"),
                                               chip.number("display/height"))
        self.mode = "RGB" if chip.read("display/format") == "rgb888" else "L"
        self.frame_size = self.width * self.height * len(self.mode)
        self.levels = int(chip.read("display/levels", "256"))
        self._has_gamma = self.levels > 2 and chip.has("gamma_correction")

    def _frame_file(self) -> int:
        return self.files.descriptor("display/frame", os.O_WRONLY)

    def lock(self) -> None:
        """Wait for other users of this module, but not for ever: one may be stopped by Ctrl-Z."""
        for _ in range(_LOCK_TRIES):
            try:
                return fcntl.flock(self._frame_file(), fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                time.sleep(_LOCK_PAUSE_SECONDS)

    def unlock(self) -> None:
        fcntl.flock(self._frame_file(), fcntl.LOCK_UN)

    def gamma_table(self) -> bytes:
        """Asked anew each time, since anyone may change gamma_correction."""
        return gamma.table(self._has_gamma and self.files.number("gamma_correction") == 1)

    def rotation(self) -> int:
        node = self.chip.display_node
        if not node or not node.has("rotation"):
            return 0
        return int.from_bytes(node.read_bytes("rotation"), "big")

    def has_led(self) -> list[bool]:
        """For each pixel of a frame, whether the device tree gives it an LED."""
        node = self.chip.display_node
        cells = node.read_bytes("led-sources") if node and node.has("led-sources") else b""
        if len(cells) != 4 * self.frame_size:
            return [True] * (self.width * self.height)
        pixels = [min(outputs) != _NO_LED
                  for outputs in struct.iter_unpack(f">{len(self.mode)}I", cells)]
        degrees = self.rotation()
        width, height = self.size[::-1] if degrees % 180 else self.size
        for _ in range(degrees // 90):
            pixels = [pixel for x in reversed(range(width)) for pixel in pixels[x::width]]
            width, height = height, width
        return pixels

    def digits(self) -> list[range]:
        """The columns of each digit, or else each run of columns that has a gap beside it."""
        if listed := self.chip.read("display/digits", ""):
            ends = [digit.split("-") for digit in listed.split(",")]
            return [range(int(each[0]), int(each[-1]) + 1) for each in ends]
        # The modules of version 1.1 lack that file, and no driver sees that chips are joined.
        has_led = self.has_led()
        runs = [list(run) for lit, run in itertools.groupby(
            range(self.width), lambda x: any(has_led[x::self.width])) if lit]
        return [range(run[0], run[-1] + 1) for run in runs if len(run) < self.width]

    def has_engine(self) -> bool:
        """Whether the chip plays short animations by itself. Only those that do can fade."""
        return self.chip.has("animation/fade_in_ms")

    def is_playing(self) -> bool:
        return self.chip.read("animation/state") == "playing"

    def stop(self) -> None:
        """End whatever chooses the frames. The one on show stays."""
        if self.chip.read("audio/mode", "off") == "frames":
            self.chip.write("audio/mode", "off")
        self.chip.write("animation/play", 0)

    def show(self, frame: bytes) -> None:
        try:
            os.pwrite(self._frame_file(), frame, 0)
        except OSError as error:
            if error.errno != errno.EBUSY:
                raise self.chip.explain("display/frame", error) from error
            self.stop()
            self.chip.write("display/frame", frame)

    def endless_animation(self, delay_ms: int) -> list[bytes]:
        """The frames that are playing, if they do so for ever and at this speed."""
        settings = [self.chip.read(f"animation/{name}") for name in ("state", "loops", "delay_ms")]
        if settings != ["playing", "0", str(delay_ms)]:
            return []
        data = self.chip.read_bytes("animation/frames")
        return [data[start:start + self.frame_size]
                for start in range(0, len(data), self.frame_size)]

    def load(self, frames: Sequence[bytes], delay_ms: int, loops: int, fade_ms: int = 0) -> None:
        chip = self.chip
        chip.write("animation/frames", b"".join(frames))
        chip.write("animation/delay_ms", delay_ms)
        chip.write("animation/loops", loops)
        if self.has_engine():
            chip.write("animation/fade_in_ms", fade_ms)
            chip.write("animation/fade_out_ms", fade_ms)

    def play(self) -> None:
        self.chip.write("animation/play", 1)

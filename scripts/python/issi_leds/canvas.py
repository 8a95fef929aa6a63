# SPDX-License-Identifier: GPL-2.0-only
"""The displays of one or more chips as one picture, with its digits and decimal points."""

from __future__ import annotations

import contextlib
import functools
import itertools
from collections.abc import Collection, Iterator, Sequence

from .panel import OpenFiles, Panel
from .sysfs import Chip, Error, Led

TYPE_CHECKING = False
if TYPE_CHECKING:
    from PIL.Image import Image

ROTATIONS = (0, 90, 180, 270)
FLIPS = ("horizontal", "vertical")

# A process that plays an animation itself leaves a ticket, a number from here up, in
# animation/loops. Whoever shows something else removes it, and so tells that process to end.
FIRST_TICKET = 1 << 30


def _converted(picture: Image, mode: str) -> Image:
    """Beside an RGB display, a one-colour display shows red as brightly as white."""
    from PIL import ImageChops

    if picture.mode == "RGB":
        return functools.reduce(ImageChops.lighter, picture.split())
    return picture.convert(mode)


class Canvas:
    def __init__(self, chips: Sequence[Chip], rotate: int = 0, flip: str | None = None) -> None:
        if rotate not in ROTATIONS:
            raise Error(f"cannot rotate by {rotate!r}; give 0, 90, 180 or 270")
        if flip is not None and flip not in FLIPS:
            raise Error(f"cannot flip {flip!r}; give horizontal or vertical")
        self.panels = [Panel(chip) for chip in chips]
        self._rotate, self._flip = rotate, flip
        *self._lefts, width = itertools.accumulate((panel.width for panel in self.panels),
                                                   initial=0)
        height = max(panel.height for panel in self.panels)
        self.size = (height, width) if rotate % 180 else (width, height)
        self.mode = "RGB" if any(panel.mode == "RGB" for panel in self.panels) else "L"
        self.levels = min(panel.levels for panel in self.panels)

        self._panel_digits = [panel.digits() for panel in self.panels]
        self._points = dict(self._find_points())
        self._point_files = {digit: OpenFiles(led) for digit, led in self._points.items()}
        self._lock_order = sorted(self.panels, key=lambda panel: panel.chip.path)
        self._shown: Sequence[bytes] = ()

    def close(self) -> None:
        for files in *(panel.files for panel in self.panels), *self._point_files.values():
            files.close()

    @functools.cached_property
    def digits(self) -> list[range]:
        """The columns of each digit in a picture; none if the display is a single field."""
        digits = [range(left + digit.start, left + digit.stop)
                  for left, own in zip(self._lefts, self._panel_digits) for digit in own]
        alike = all(self._panel_digits) and len(digits) > 1 and len(set(map(len, digits))) == 1
        if not alike or self._rotate % 180:
            return []
        if (self._rotate == 180) != (self._flip == "horizontal"):
            width = self.size[0]
            return [range(width - digit.stop, width - digit.start) for digit in reversed(digits)]
        return digits

    def _find_points(self) -> Iterator[tuple[int, Led]]:
        """An on/off chip with just one LED for each of its digits has them as decimal points."""
        first = 0
        for panel, digits in zip(self.panels, self._panel_digits):
            if panel.levels == 2 and len(digits) > 1:
                leds = [led for led in panel.chip.leds() if not led.dims_display]
                yield from enumerate(leds if len(leds) == len(digits) else (), first)
            first += len(digits)

    def usable_points(self) -> list[int]:
        """The digits whose decimal point, at their lower left, can stand for a full stop."""
        if not self._points or not self.digits or self._rotate or self._flip:
            return []
        # Where a container hides the device tree, a gap on the left shows a board upside down.
        if any(panel.rotation() or digits[0].start
               for panel, digits in zip(self.panels, self._panel_digits)):
            return []
        return [digit for digit, led in self._points.items() if led.trigger == "none"]

    def light_points(self, lit: Collection[int]) -> None:
        for digit, led in self._points.items():
            wanted = digit in lit
            if bool(self._point_files[digit].number("brightness")) != wanted and \
                    led.trigger == "none":
                led.write("brightness", led.read("max_brightness") if wanted else 0)

    def _turned(self, picture: Image) -> Image:
        from PIL import ImageOps

        if self._flip:
            picture = (ImageOps.mirror if self._flip == "horizontal" else ImageOps.flip)(picture)
        return picture.rotate(-self._rotate, expand=True)

    def frames(self, picture: Image) -> list[bytes]:
        """What each panel needs in order to show a picture of the canvas's size."""
        if self._flip or self._rotate:
            picture = self._turned(picture)
        frames = []
        for left, panel in zip(self._lefts, self.panels):
            part = picture
            if part.size != panel.size:
                part = part.crop((left, 0, left + panel.width, panel.height))
            if part.mode != panel.mode:
                part = _converted(part, panel.mode)
            try:
                frames.append(part.tobytes().translate(panel.gamma_table()))
            except Error:
                self.close()
                raise
        return frames

    @contextlib.contextmanager
    def locked(self) -> Iterator[None]:
        """Keeps two commands from each winning on some chips. It fails early without permission."""
        try:
            for panel in self._lock_order:
                panel.lock()
            yield
            for panel in self.panels:
                panel.unlock()
        except BaseException:
            self.close()  # This unlocks, and the next call may find the chips bound again
            raise

    def show(self, frames: Sequence[bytes], points: Collection[int] = ()) -> None:
        with self.locked():
            self.light_points(points)  # First, since only the write of a frame waits for the chip
            for panel, frame in zip(self.panels, frames):
                if panel.files.number("animation/loops") >= FIRST_TICKET:
                    panel.chip.write("animation/loops", 0)
                panel.show(frame)
        changed, self._shown = frames != self._shown, frames
        for panel in self.panels:
            if panel.chip.was_quiet(changed):  # Otherwise the frame's write has told of an error
                panel.chip.check()

# SPDX-License-Identifier: GPL-2.0-only
"""One picture on the displays of one or more chips."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Sequence

from . import sysfs
from .panel import Panel
from .sysfs import Error

# Importing Pillow is most of a command's time, so only the methods that draw do it.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from PIL.Image import Image

    from .images import Source

ROTATIONS = (0, 90, 180, 270)
FLIPS = ("horizontal", "vertical")
DEFAULT_SPEED = 15
SLOWEST, FASTEST = 0.1, 1000

# Pillow's Image.Transpose
_MIRROR = {"horizontal": 0, "vertical": 1}
_CLOCKWISE = {90: 4, 180: 3, 270: 2}


class Display:
    """A display, by its label or device; "A,B" joins several from left to right.

    With one display no name is needed. The picture is flipped ("horizontal" or "vertical")
    and then turned clockwise. Bad input raises Error and leaves the picture as it was.
    """

    def __init__(self, name: str | None = None, *, rotate: int = 0,
                 flip: str | None = None) -> None:
        if rotate not in ROTATIONS:
            raise Error(f"cannot rotate by {rotate!r}; give 0, 90, 180 or 270")
        if flip is not None and flip not in FLIPS:
            raise Error(f"cannot flip {flip!r}; give horizontal or vertical")
        self.chips = sysfs.choose(name)
        self._panels = [Panel(chip) for chip in self.chips]
        self._rotate, self._flip = rotate, flip
        self._turns = [*([_MIRROR[flip]] if flip else []),
                       *([_CLOCKWISE[rotate]] if rotate else [])]
        *self._lefts, width = itertools.accumulate((panel.width for panel in self._panels),
                                                   initial=0)
        height = max(panel.height for panel in self._panels)

        self.size: tuple[int, int] = (height, width) if rotate % 180 else (width, height)
        self.mode: str = "RGB" if any(panel.mode == "RGB" for panel in self._panels) else "L"
        self.levels: int = min(panel.levels for panel in self._panels)

    @property
    def brightness(self) -> float:
        """In percent. It dims the whole chip, and whatever is playing."""
        return sysfs.brightness(self.chips)

    @brightness.setter
    def brightness(self, percent: float) -> None:
        sysfs.set_brightness(self.chips, percent)

    def clear(self) -> None:
        """Stop any animation, and turn every pixel off."""
        self._show([bytes(panel.frame_size) for panel in self._panels])

    def show(self, image: Image | Source, *, fill: bool = False, once: bool = False) -> None:
        """Show a Pillow image, or an image file by its path or as an open binary file.

        It is scaled to fit, or with fill to cover the display. An animated file plays;
        with once it plays one round, and the call waits for the end.
        """
        from . import images

        if isinstance(image, images.Image.Image):
            self._show(self._frames(images.fit(image, self.size, self.mode, self.levels, fill)))
            return
        pictures, delays_ms, loops = images.load(image, self.size, self.mode, self.levels, fill)
        if len(pictures) == 1:
            self._show(self._frames(pictures[0]))
        else:
            self._play(pictures.__getitem__, delays_ms, 1 if once else loops, wait=once)

    def text(self, words: str | bytes, *, color: str | Sequence[int] = "white",
             speed: float = DEFAULT_SPEED, once: bool = False, font: str | None = None) -> None:
        """Show a line of text, which scrolls if it does not fit, at speed pixels a second.

        With once it scrolls past one time, and the call waits for that.
        """
        from . import lettering, plain_text

        if not SLOWEST <= speed <= FASTEST:
            raise Error(f"a speed of {speed:g} is out of range; "
                        f"give {SLOWEST} to {FASTEST} pixels a second")
        ink = lettering.ink(color, self.mode, self.levels)
        line, _ = lettering.draw(plain_text.one_line(words), self.size, self._digits(), font)
        width, height = self.size
        if line.width <= width:
            left = (line.width - width + 1) // 2
            self._show(self._frames(ink(line.crop((left, 0, left + width, height)))))
        else:
            self._play(lambda step: ink(line.crop((step + 1 - width, 0, step + 1, height))),
                       [round(1000 / speed)] * (line.width + width), int(once), wait=once,
                       scrolls=True)

    def _digits(self) -> list[range]:
        """The runs of columns between gaps, on a display that is made of digits."""
        if self._rotate % 180:
            return []
        columns = []
        for panel in self._panels:
            has_led = panel.has_led()
            columns += [any(has_led[x::panel.width]) for x in range(panel.width)]
        if (self._rotate == 180) != (self._flip == "horizontal"):
            columns.reverse()
        runs = [list(run) for lit, run in itertools.groupby(range(len(columns)),
                                                            columns.__getitem__) if lit]
        alike = len(runs) > 1 and len(set(map(len, runs))) == 1
        return [range(run[0], run[-1] + 1) for run in runs] if alike else []

    def _frames(self, picture: Image) -> list[bytes]:
        """What each panel needs in order to show a picture of the display's size."""
        for turn in self._turns:
            picture = picture.transpose(turn)
        frames = []
        for left, panel in zip(self._lefts, self._panels):
            part = picture
            if part.size != panel.size:
                part = part.crop((left, 0, left + panel.width, panel.height))
            if part.mode != panel.mode:
                part = part.convert(panel.mode)
            frames.append(part.tobytes().translate(panel.gamma_table()))
        return frames

    def _check_access(self) -> None:
        for panel in self._panels:
            panel.check_access()

    def _show(self, frames: list[bytes]) -> None:
        self._check_access()
        for panel, frame in zip(self._panels, frames):
            panel.show(frame)

    def _play(self, picture: Callable[[int], Image], delays_ms: Sequence[int], loops: int,
              wait: bool, scrolls: bool = False) -> None:
        from .animation import Animation

        self._check_access()
        Animation(lambda step: self._frames(picture(step)), delays_ms, loops,
                  scrolls).play(self._panels, wait)

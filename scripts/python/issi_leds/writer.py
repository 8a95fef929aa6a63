# SPDX-License-Identifier: GPL-2.0-only
"""Shows lines of text in one colour, font and speed: still if they fit, and scrolling if not."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from PIL.Image import Image

from . import fonts, lettering, plain_text
from .canvas import Canvas
from .sysfs import Error

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .animation import Animation

SLOWEST, FASTEST = 0.1, 1000


class Writer:
    def __init__(self, canvas: Canvas, color: lettering.Color, speed: float,
                 font: fonts.Path | None, font_size: int | None) -> None:
        if not SLOWEST <= speed <= FASTEST:
            raise Error(f"a speed of {speed:g} is out of range; "
                        f"give {SLOWEST} to {FASTEST} pixels a second")
        self._canvas = canvas
        self._delay_ms = round(1000 / speed)
        self._ink = lettering.ink(color, canvas.mode, canvas.levels)
        self._font, self._font_size = font, font_size

    def render(self, words: str | bytes, width: int | None = None) -> Image:
        return self._ink(lettering.line(plain_text.one_line(words), self._canvas.size,
                                        self._canvas.digits, self._font, self._font_size, width))

    def _window(self, line: Image, left: int) -> Image:
        width, height = self._canvas.size
        return self._ink(line.crop((left, 0, left + width, height)))

    def _animation(self, line: Image, lefts: Sequence[int]) -> Animation:
        from .animation import Animation

        return Animation(self._canvas, lambda step: self._window(line, lefts[step]),
                         [self._delay_ms] * len(lefts))

    def show(self, words: str | bytes, once: bool,
             next_waits: Callable[[], bool] | None = None) -> float:
        """Returns the seconds until all has been seen. next_waits is for one of a run of lines."""
        canvas, width = self._canvas, self._canvas.size[0]
        line, points = lettering.draw(plain_text.one_line(words), canvas.size, canvas.digits,
                                      self._font, self._font_size, canvas.usable_points())
        middle = (line.width - width + 1) // 2
        lefts: Sequence[int]
        if line.width > width:
            lefts = range(1 - width, line.width + 1)
        elif once:
            left, _, right, _ = line.getbbox() or (0, 0, 0, 0)
            lefts = [middle] * (right - left + width) + [line.width]
        else:
            canvas.show(canvas.frames(self._window(line, middle)), points)
            return 0

        if once:
            self._animation(line, lefts).play_once(points)
            return 0
        return self._animation(line, lefts).play(0, resume=True, next_waits=next_waits)

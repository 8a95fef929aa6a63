# SPDX-License-Identifier: GPL-2.0-only
"""What Python programs call."""

from __future__ import annotations

import os
from collections.abc import Collection, Iterable, Sequence

from . import sysfs
from .canvas import Canvas
from .panel import LONGEST_DELAY_MS
from .sysfs import Error

# Importing Pillow is most of a command's time, so only the methods that draw do it.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from PIL.Image import Image

    from .fonts import Path
    from .images import Source
    from .lettering import Color
    from .writer import Writer

DEFAULT_SPEED = 15


def _wrong_type(name: str, wanted: str, value: object) -> TypeError:
    return TypeError(f"{name} must be {wanted}, not {type(value).__name__}")


def _number(name: str, value: object) -> float:
    if not hasattr(value, "__float__"):
        raise _wrong_type(name, "a number", value)
    try:
        return float(value)
    except OverflowError:
        raise Error(f"{name} is out of range; give a smaller number") from None


def _delays(delay_ms: float | Sequence[float], count: int) -> list[int]:
    given = delay_ms if isinstance(delay_ms, Collection) else [delay_ms] * count
    delays = [_number("delay_ms", delay) for delay in given]
    if len(delays) != count:
        raise Error(f"delay_ms has {len(delays)} delays for {count} images; "
                    "give one for each, or a single number")
    if not all(1 <= delay <= LONGEST_DELAY_MS for delay in delays):
        raise Error(f"delay_ms is out of range; give 1 to {LONGEST_DELAY_MS} milliseconds")
    return [round(delay) for delay in delays]


class Display:
    """A display, by its label or device; "A,B" joins several from left to right.

    With one display no name is needed. The picture is flipped ("horizontal" or "vertical")
    and then turned clockwise. Bad input raises Error, or TypeError for a wrong type, and leaves
    the picture as it was. A chip that does not answer raises Error too.
    """

    def __init__(self, name: str | None = None, *, rotate: int = 0,
                 flip: str | None = None) -> None:
        if not isinstance(name, str | None):
            raise _wrong_type("the display's name", "a string", name)
        self.chips = sysfs.choose(name)
        self._canvas = Canvas(self.chips, rotate, flip)
        self.size: tuple[int, int] = self._canvas.size
        self.mode: str = self._canvas.mode
        self.levels: int = self._canvas.levels

    def close(self) -> None:
        """Close the display's files. The picture stays, and an animation plays on."""
        self._canvas.close()

    def __enter__(self) -> Display:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    @property
    def brightness(self) -> float:
        """In percent. It dims the whole chip, and whatever is playing."""
        return sysfs.brightness(self.chips)

    @brightness.setter
    def brightness(self, percent: float) -> None:
        sysfs.set_brightness(self.chips, _number("brightness", percent))

    def clear(self) -> None:
        """Stop any animation. Turn off every pixel, and every decimal point with no trigger."""
        self._canvas.show([bytes(panel.frame_size) for panel in self._canvas.panels])

    def show(self, image: Image | Iterable[Image] | Source, *, fill: bool = False,
             once: bool = False, delay_ms: float | Sequence[float] = 100) -> None:
        """Show a Pillow image, a sequence of them, or an image file by its path or opened.

        It is scaled to fit, or with fill to cover the display. A sequence plays endlessly, with
        delay_ms for all its images or for each; an animated file has its own delays. With once,
        either plays one pass, and the call waits for the end.
        """
        from . import images

        canvas = self._canvas
        fitting = self.size, self.mode, self.levels, fill, canvas.digits
        if isinstance(image, images.Image.Image):
            canvas.show(canvas.frames(images.fit(image, *fitting)))
            return
        source: Any = image  # An open file is iterable too, so its type does not tell
        if isinstance(source, str | os.PathLike) or hasattr(source, "read"):
            pictures, delays, loops = images.load(source, *fitting)
        elif isinstance(source, Iterable) and not isinstance(source, bytes | bytearray):
            pictures, loops = images.fit_all(source, *fitting), 0
            delays = _delays(delay_ms, len(pictures))
        else:
            raise _wrong_type("the image", "a Pillow image, a sequence of them, a path or a file",
                              image)
        if len(pictures) == 1 and not (once and delays):
            canvas.show(canvas.frames(pictures[0]))
            return

        from .animation import Animation

        animation = Animation(canvas, pictures.__getitem__, delays)
        if once:
            animation.play_once()
        else:
            animation.play(loops)

    def text(self, words: str | bytes, *, color: Color = "white", speed: float = DEFAULT_SPEED,
             once: bool = False, font: Path | None = None, font_size: int | None = None) -> None:
        """Show a line of text, which scrolls if it does not fit, at speed pixels a second.

        With once it scrolls past one time, or stands for as long as that would take. The call
        waits for that, and the display ends dark.
        """
        self._writer(color, speed, font, font_size).show(words, once)

    def render(self, words: str | bytes, *, color: Color = "white", font: Path | None = None,
               font_size: int | None = None, width: int | None = None) -> Image:
        """The text as an image of the display's height and mode, as wide as it needs.

        With a width, it has smaller letters if it would be wider than that, and may still be.
        """
        if width is not None and not _number("width", width) >= 0:
            raise Error(f"a width of {width} is out of range; give 0 or more pixels")
        return self._writer(color, DEFAULT_SPEED, font, font_size).render(words, width)

    def _writer(self, color: Color, speed: float, font: Path | None,
                font_size: int | None) -> Writer:
        from .writer import Writer

        if not isinstance(font, str | bytes | os.PathLike | None):
            raise _wrong_type("font", "the path of a font file", font)
        return Writer(self._canvas, color, _number("speed", speed), font, font_size)

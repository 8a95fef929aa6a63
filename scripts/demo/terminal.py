# SPDX-License-Identifier: GPL-2.0-only
"""Turns a layout and its light into text: in colour, or in letters where there is none."""

import colorsys
import os
import sys
from collections.abc import Sequence
from dataclasses import dataclass

from .board import Colour, Lamp, Light
from .layout import Block, Text, block_width, padded

LEGEND = "Without colour a lit LED is the letter of its hue (R Y G C B M, W for white), " \
    "small when dim."

DARK = (58, 58, 58)
STYLES = {"plain": (188, 188, 188), "strong": (255, 255, 255), "faint": (138, 138, 138)}

_BACKGROUND = "\x1b[48;5;233m"
_RESET = "\x1b[0m"
_BARS = "▁▂▃▄▅▆▇"  # Not the full block, which would run into the line above
_CUBE = (0, 95, 135, 175, 215, 255)  # The steps of a terminal with 256 colours
_GAMMA = 2.2


def srgb(colour: Colour) -> tuple[int, ...]:
    """The screen's colour for some light. The faintest is still brighter than a dark LED."""
    if not (peak := max(colour)):
        return DARK
    top = 70 + 185 * peak ** (1 / _GAMMA)
    return tuple(round(top * (part / peak) ** (1 / _GAMMA)) for part in colour)


def _letter(colour: Colour) -> str:
    hue, saturation, value = colorsys.rgb_to_hsv(*colour)
    if not value:
        return "."
    letter = "W" if saturation < 0.4 else "RYGCBM"[round(hue * 6 + 0.1) % 6]
    return letter if value > 0.3 else letter.lower()


@dataclass
class Terminal:
    moving: bool  # A picture can be drawn over the one before
    colours: int  # 0, 256 or 1 << 24

    @classmethod
    def detect(cls) -> "Terminal":
        moving = sys.stdout.isatty() and os.environ.get("TERM", "dumb") != "dumb"
        if not moving or os.environ.get("NO_COLOR"):
            return cls(moving, 0)
        true_colour = os.environ.get("COLORTERM") in ("truecolor", "24bit")
        return cls(moving, 1 << 24 if true_colour else 256)

    def emphasis(self, text: str, code: str) -> str:
        return f"\x1b[{code}m{text}{_RESET}" if self.colours else text

    def _ink(self, text: str, rgb: Sequence[int]) -> str:
        if not self.colours:
            return text
        if self.colours > 256:
            return "\x1b[38;2;{};{};{}m{}".format(*rgb, text)
        if max(rgb) == min(rgb) < 245:
            return f"\x1b[38;5;{232 + (rgb[0] - 8) // 10}m{text}"
        red, green, blue = (min(range(6), key=lambda n: abs(_CUBE[n] - part)) for part in rgb)
        return f"\x1b[38;5;{16 + 36 * red + 6 * green + blue}m{text}"

    def _item(self, item: Text | Lamp, light: Light) -> str:
        if isinstance(item, Text):
            return self._ink(item.text, STYLES[item.style])
        if not item.outputs:
            return "  "
        colour = item.colour(light)
        return self._ink("● ", srgb(colour)) if self.colours else f"{_letter(colour)} "

    def trace(self, lamp: Lamp, lights: Sequence[Light]) -> str:
        """An LED's brightness over time, one bar for each moment."""
        return "".join(self._ink(_BARS[round(lamp.level(light) ** (1 / _GAMMA) * 6)],
                                 srgb(lamp.colour(light))) for light in lights)

    def lines(self, block: Block, light: Light) -> list[str]:
        width = block_width(block)
        return ["".join(self._item(item, light) for item in padded(row, width)) for row in block]

    def panel(self, lines: Sequence[str]) -> list[str]:
        """Put lines on a dark ground, so that white LEDs show in any terminal."""
        if not self.colours:
            return [f"  {line}".rstrip() for line in lines]
        return [f"{_BACKGROUND}  {line} {_RESET}" for line in lines]

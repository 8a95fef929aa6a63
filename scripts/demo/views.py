# SPDX-License-Identifier: GPL-2.0-only
"""What one call of the guest's "leds" shows."""

import bisect
import itertools
import shutil
from dataclasses import dataclass, field

from . import layout
from .board import Board, Chip, Lamp, Light
from .terminal import Terminal

_MARGINS = 4
_TRACE_SECONDS = 0.05  # For one bar
_LONGEST_TRACE = 50
_KEPT_SHOTS = 400


@dataclass
class Recording:
    """The light at each moment when it had changed."""

    times: list[float] = field(default_factory=list)
    lights: list[Light] = field(default_factory=list)
    end: float = 0

    def add(self, time: float, light: Light | None) -> None:
        self.end = time
        if light is not None:
            self.times = [*self.times[-_KEPT_SHOTS:], time]
            self.lights = [*self.lights[-_KEPT_SHOTS:], light]

    def _index(self, time: float) -> int:
        return max(0, bisect.bisect_right(self.times, time) - 1)

    def at(self, time: float) -> Light:
        return self.lights[self._index(time)]

    def trace(self, led: Lamp, bars: int) -> list[Light]:
        """The brightest moment of each of the last bars, so that a short flash is not lost."""
        last = int(self.end / _TRACE_SECONDS)
        first = max(last - bars + 1, int(self.times[0] / _TRACE_SECONDS))
        edges = [self._index(bar * _TRACE_SECONDS) for bar in range(first, last + 2)]
        return [max(self.lights[min(start + 1, stop):stop + 1], key=led.level)
                for start, stop in itertools.pairwise(edges)]


class View:
    """Whole chips, then single LEDs with their brightness over time."""

    def __init__(self, board: Board, mode: str, names: list[str], terminal: Terminal) -> None:
        self.mode = mode  # once, timed or live
        self.chips: list[Chip] = [chip for chip in board.chips if chip.device in names or not names]
        leds = {led.name: led for chip in board.chips for led in chip.leds}
        self.leds: list[Lamp] = [leds[name] for name in names if name in leds]
        self.recording = Recording()
        self._terminal = terminal

    def _led_lines(self, width: int) -> list[str]:
        recording = self.recording
        light = recording.lights[-1]
        block: layout.Block = [[led, layout.Text(f"{led.name} ")] for led in self.leds]
        lines = self._terminal.lines(block, light)
        if self.mode == "once":
            return lines
        length = max(1, min(_LONGEST_TRACE, width - layout.block_width(block)))
        traces = [recording.trace(led, length) for led in self.leds]
        return [line + self._terminal.trace(led, trace) + " " * (length - len(trace))
                for line, led, trace in zip(lines, self.leds, traces)]

    def lines(self, light: Light | None = None) -> list[str]:
        width = max(shutil.get_terminal_size().columns - _MARGINS, 16)
        chips = self._terminal.lines(layout.arrange(self.chips, width),
                                     self.recording.lights[-1] if light is None else light)
        return self._terminal.panel(chips + self._led_lines(width))

    def still_lines(self) -> list[str]:
        """For output that cannot move: an earlier picture too, if one chip is changing."""
        lights = self.recording.lights
        if len(self.chips) != 1 or self.leds or len(lights) < 2:
            return self.lines()
        return [*self.lines(lights[-2]), *self.lines()]

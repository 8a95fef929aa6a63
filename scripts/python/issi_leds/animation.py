# SPDX-License-Identifier: GPL-2.0-only
"""Plays an animation: in the driver where it can, otherwise from this process."""

from __future__ import annotations

import itertools
import math
import os
import select
import time
from collections.abc import Callable, Collection, Sequence

from . import sysfs
from .canvas import FIRST_TICKET, Canvas
from .panel import ANIMATION_BYTES, LONGEST_DELAY_MS, OpenFiles, Panel

TYPE_CHECKING = False
if TYPE_CHECKING:
    from PIL.Image import Image

Step = tuple[bytes, ...]  # A frame for each panel

_SHORTEST_TICK_MS = 10
_TOLERANCE = 0.05
_CHIP_FRAMES = 8  # The most that a chip plays by itself
_LOOK_SECONDS = 0.25  # How soon a waiting process notices that it has been replaced


def tick_ms(delays_ms: Sequence[int], fewest_frames: int = 1) -> int:
    """The driver has one delay for all frames: find one that each of these is a multiple of."""
    delays = set(delays_ms)
    longest = max(1, min(*delays, sum(delays_ms) // fewest_frames))
    exact = math.gcd(*delays)
    for tick in range(min(exact, longest), _SHORTEST_TICK_MS - 1, -1):
        if exact % tick == 0:
            return tick
    return next(tick for tick in range(longest, 0, -1)
                if all(abs(round(delay / tick) * tick - delay) <= delay * _TOLERANCE
                       for delay in delays))


def _entrance(steps: list[Step]) -> int | None:
    """Where in a pass of scrolling the text comes in: after its one stretch of darkness."""
    lit = [any(frame.strip(b"\0") for frame in step) for step in steps]
    found = [index for index in range(len(lit)) if lit[index] and not lit[index - 1]]
    return found[0] if len(found) == 1 else None


def _from(steps: list[Step], start: int) -> list[Step]:
    return steps[start:] + steps[:start]


def _from_same_place(canvas: Canvas, old: list[Step], new: list[Step]) -> list[Step]:
    """Start a scrolling text where the one that it updates has got to, so that nothing jumps."""
    old_start, new_start = _entrance(old), _entrance(new)
    if old_start is None or new_start is None:
        return new
    old, new = _from(old, old_start), _from(new, new_start)
    width = canvas.size[0]
    if len(old) != len(new) and old[:width] != new[:width]:
        return new  # Another text altogether
    for panel in canvas.panels:
        panel.stop()
    place = canvas.panels[0].chip.number("animation/current_frame")
    return _from(new, (place - old_start) % len(old) + 1)


def _is_playing(old: list[Step], new: list[Step]) -> bool:
    return len(old) == len(new) and \
        b"".join(itertools.chain(*new)) in b"".join(itertools.chain(*old)) * 2


class _Watch:
    """Sees the end of one animation, even if another plays before this process has woken."""

    def __init__(self, panel: Panel) -> None:
        self._panel = panel
        self._files = OpenFiles(panel.chip)
        self._change = select.poll()

    def begin(self) -> None:
        state = self._files.descriptor("animation/state")
        os.read(state, 16)  # poll() tells of any change since the last read
        self._change.register(state, select.POLLPRI)

    def has_ended(self) -> bool:
        """It waits a moment for that."""
        return not self._panel.is_playing() or bool(self._change.poll(_LOOK_SECONDS * 1000))

    def was_replaced(self) -> bool:
        return bool(self._change.poll(0)) and self._panel.chip.read("animation/state") != "finished"


class _Player:
    """Shows frames from this process, for as long as nobody shows anything else."""

    def __init__(self, canvas: Canvas, frames: list[bytes]) -> None:
        self._canvas = canvas
        self._ticket = FIRST_TICKET + int.from_bytes(os.urandom(3), "big")
        self._shown = frames
        with canvas.locked():
            for panel, frame in zip(canvas.panels, frames):
                panel.show(frame)
                panel.chip.write("animation/loops", self._ticket)
            canvas.light_points(())

    def _has_ticket(self, panel: Panel) -> bool:
        return panel.files.number("animation/loops") == self._ticket

    def _was_replaced(self) -> bool:
        """A program that writes to sysfs itself knows of no ticket, but changes the picture."""
        return any(not self._has_ticket(panel) or panel.is_playing()
                   or panel.chip.read_bytes("display/frame") != frame
                   for panel, frame in zip(self._canvas.panels, self._shown))

    def show_until(self, frames: list[bytes], end: float) -> bool:
        while True:
            with self._canvas.locked():
                if self._was_replaced():
                    return False
                if frames != self._shown:
                    for panel, frame in zip(self._canvas.panels, frames):
                        panel.show(frame)
                    self._shown = frames
            left = end - time.monotonic()
            time.sleep(max(0, min(left, _LOOK_SECONDS)))
            if left <= _LOOK_SECONDS:
                return True

    def leave(self) -> None:
        with self._canvas.locked():
            for panel in filter(self._has_ticket, self._canvas.panels):
                panel.chip.write("animation/loops", 0)


class Animation:
    def __init__(self, canvas: Canvas, picture: Callable[[int], Image],
                 delays_ms: Sequence[int]) -> None:
        """picture(n) makes the picture that shows for delays_ms[n]."""
        self._canvas = canvas
        self._panels = canvas.panels
        self._chips = [panel.chip for panel in self._panels]
        self._picture = picture
        self._delays_ms = [min(delay, LONGEST_DELAY_MS) for delay in delays_ms]
        # A chip's own oscillator would drift from its neighbours. Given more frames than the
        # chip can play by itself, the kernel plays them, and all have one clock.
        may_drift = len(self._panels) > 1 and any(panel.has_engine() for panel in self._panels)
        self._tick_ms = tick_ms(self._delays_ms, _CHIP_FRAMES + 1 if may_drift else 1)
        self._repeats = [round(delay / self._tick_ms) for delay in self._delays_ms]
        self._fits = sum(self._repeats) * max(panel.frame_size for panel in self._panels) <= \
            ANIMATION_BYTES

    def play(self, loops: int, *, resume: bool = False,
             next_waits: Callable[[], bool] | None = None) -> float:
        """Play so many passes, or with 0 endlessly. Returns the seconds left of the first.

        The same endless animation is left playing, and with resume a similar one is carried on.
        One of a queue, which has next_waits, always starts at its beginning; if this process has
        to play it, it ends with the pass after which another waits.
        """
        if loops >= FIRST_TICKET:  # Years of play, and more than the driver may take
            loops = 0
        if not self._fits:
            self._play_here(loops, next_waits)
            return 0
        steps = self._steps()
        with self._canvas.locked():
            self._canvas.light_points(())
            old = [] if loops or next_waits else list(zip(*(
                panel.endless_animation(self._tick_ms) for panel in self._panels)))
            if changed := not _is_playing(old, steps):
                self._start(_from_same_place(self._canvas, old, steps) if resume else steps, loops)
            else:
                for chip in self._chips:
                    chip.write("animation/loops", 0)  # As it is; a failed update is tried again
        sysfs.check(self._chips, changed)
        return len(steps) * self._tick_ms / 1000

    def play_once(self, points: Collection[int] = ()) -> None:
        """Wait for the end, or until something else is shown. The decimal points last as long."""
        if not self._fits:
            self._play_here(1)
            return
        steps = self._steps()
        watches = [_Watch(panel) for panel in self._panels]
        with self._canvas.locked():
            self._start(steps, 1)
            self._canvas.light_points(points)
            for watch in watches:
                watch.begin()
        try:
            sysfs.check(self._chips, changed=True)
            for watch in watches:
                while not watch.has_ended():
                    sysfs.check(self._chips, changed=True)
            for chip in self._chips:
                chip.check()  # The end is announced before the last frame is sent
        finally:
            if points:
                with self._canvas.locked():
                    if not any(watch.was_replaced() for watch in watches):
                        self._canvas.light_points(())

    def _steps(self) -> list[Step]:
        return [step for number, count in enumerate(self._repeats)
                for step in [tuple(self._canvas.frames(self._picture(number)))] * count]

    def _start(self, steps: list[Step], loops: int) -> None:
        for panel, frames in zip(self._panels, zip(*steps)):
            panel.load(frames, self._tick_ms, loops)
        if len(self._panels) > 1:
            # With the first frames already sent, no chip's start waits for the bus.
            for panel in self._panels:
                panel.chip.write("animation/current_frame", 0)
        for panel in self._panels:
            panel.play()

    def _play_here(self, loops: int, next_waits: Callable[[], bool] | None = None) -> None:
        import logging

        player = _Player(self._canvas, self._canvas.frames(self._picture(0)))
        logging.getLogger("issi_leds").warning(
            "issi-leds: playing from this process, since the driver stores only 1 MiB of frames; "
            "Ctrl-C or showing something else ends it")
        last = len(self._delays_ms) - 1
        due = time.monotonic()
        try:
            for _ in range(loops) if loops else itertools.count():
                for number, delay in enumerate(self._delays_ms):
                    due += delay / 1000
                    # As the driver does, drop frames if the bus is too slow.
                    if time.monotonic() < due or number == last:
                        if not player.show_until(self._canvas.frames(self._picture(number)), due):
                            return
                if next_waits and next_waits():
                    return
        finally:
            player.leave()

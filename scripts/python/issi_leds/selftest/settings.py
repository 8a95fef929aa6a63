# SPDX-License-Identifier: GPL-2.0-only
"""Notes all that a chip and its LEDs are doing, and puts it back."""

from __future__ import annotations

import contextlib
import os
import signal
import stat
import time
from collections.abc import Iterator, Sequence

from ..sysfs import Chip, Error, Folder, Led

SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT)

_ANIMATION = ("delay_ms", "loops", "fade_in_ms", "fade_out_ms", "gap_ms")
# In this order: a mode may depend on the animation, and light comes last.
_CHIP = ("effect/mode", "effect/scan_step_us", "effect/group1_mode", "effect/group2_mode",
         "audio/mode", "gamma_correction", "global_brightness", "resync_interval_ms", "blank")

# With these triggers, brightness is the level of a flash, and reads 0 between flashes.
_FLASHING = ("timer", "heartbeat")
_FLASH_SECONDS, _LOOK_SECONDS = 2, 0.01

Write = tuple[Folder, str, str | bytes]


def _levels(leds: Sequence[Led]) -> dict[str, str]:
    levels = {led.name: led.read("brightness") for led in leds}
    flashing = [led for led in leds if led.trigger in _FLASHING]
    end = time.monotonic() + _FLASH_SECONDS
    while (dark := [led for led in flashing if levels[led.name] == "0"]) and time.monotonic() < end:
        time.sleep(_LOOK_SECONDS)
        levels |= {led.name: led.read("brightness") for led in dark}
    return levels


def _led(led: Led, level: str) -> Iterator[Write]:
    name = led.trigger
    yield led, "brightness", "0"
    if led.has("multi_intensity"):
        yield led, "multi_intensity", led.read("multi_intensity")
    yield led, "brightness", level
    if name == "none":
        return
    yield led, "trigger", name
    for file in led.entries():
        mode = os.lstat(f"{led.path}/{file}").st_mode
        is_setting = stat.S_ISREG(mode) and mode & stat.S_IRUSR and mode & stat.S_IWUSR
        if is_setting and file not in ("brightness", "multi_intensity", "trigger", "uevent"):
            if value := led.read(file):
                yield led, file, value
    if name in (*_FLASHING, "default-on") and level != "0":
        yield led, "brightness", level


def _display(chip: Chip) -> Iterator[Write]:
    frames = chip.read_bytes("animation/frames")
    yield chip, "animation/play", "0"
    yield chip, "animation/frame_count", "0"
    yield chip, "animation/frames", frames
    for name in _ANIMATION:
        if chip.has(file := f"animation/{name}"):
            yield chip, file, chip.read(file)
    if chip.number("animation/frame_count"):
        yield chip, "animation/current_frame", chip.read("animation/current_frame")
    yield chip, "display/frame", chip.read_bytes("display/frame")
    if chip.read("animation/state") == "playing":
        yield chip, "animation/play", "1"


def _writes(chip: Chip, leds: Sequence[Led]) -> Iterator[Write]:
    """What would bring the chip back to its present state."""
    if chip.has("audio/mode") and "off" in chip.read("audio/mode_available").split():
        yield chip, "audio/mode", "off"
    if chip.has("display"):
        yield from _display(chip)
    yield from ((chip, file, chip.read(file)) for file in _CHIP[:-1] if chip.has(file))
    levels = _levels(leds)
    for led in leds:
        yield from _led(led, levels[led.name])
    yield chip, _CHIP[-1], chip.read(_CHIP[-1])


@contextlib.contextmanager
def kept(chip: Chip, leds: Sequence[Led]) -> Iterator[None]:
    writes = list(_writes(chip, leds))
    try:
        yield
    finally:
        # A second Ctrl-C waits, and one failure does not cost the rest.
        before = signal.pthread_sigmask(signal.SIG_BLOCK, SIGNALS)
        failures = []
        for folder, file, value in writes:
            try:
                folder.write_when_allowed(file, value)
            except Error as error:
                failures.append(error)
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
        if failures:
            raise Error(f"could not put back {failures[0]}")

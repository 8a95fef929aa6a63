# SPDX-License-Identifier: GPL-2.0-only
"""A chip's pixels and LEDs, as the self-test's patterns use them."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence

from ..panel import Panel
from ..sysfs import Chip, Folder, Led

Spot = tuple[int, int]

COLORS = ("red", "green", "blue")
MODERATE = 96  # For many LEDs at once, which at 255 would dazzle

_PLAIN = {"audio/mode": "off", "effect/mode": "constant", "effect/group1_mode": "pwm",
          "effect/group2_mode": "pwm", "resync_interval_ms": "0", "gamma_correction": "0",
          "global_brightness": "255", "blank": "0"}


class Stage:
    def __init__(self, chip: Chip, leds: Sequence[Led], wait: Callable[[float], None]) -> None:
        self.chip = chip
        self.wait = wait
        self._backlights = [led for led in leds if led.dims_display]
        self.leds = [led for led in leds if led not in self._backlights]
        self.budget = int(chip.read("max_total_microamp", "0"))
        self.panel = Panel(chip) if chip.has("display") else None
        self.width, self.height = self.panel.size if self.panel else (0, 0)
        has_led = self.panel.has_led() if self.panel else []
        self.pixels: list[Spot] = [(x, y) for x in range(self.width) for y in range(self.height)
                                   if has_led[y * self.width + x]]
        self._full = {led.name: led.number("max_brightness") for led in self.leds}
        self.dimmable = [led for led in self.leds if self._full[led.name] > 1]
        self.multicolor = [led for led in self.leds
                           if set(COLORS) <= set(led.read("multi_index", "").split())]
        self._lit: list[Folder] = list(self.leds)

    def describe(self) -> str:
        shape = f"{self.width}x{self.height} {self.chip.read('display/format', '')} display, "
        budget = f", a budget of {self.budget} microamps"
        return f"{shape * bool(self.panel)}{len(self.leds)} LEDs{budget * bool(self.budget)}"

    def reset(self) -> None:
        """All dark, with nothing playing and every control neutral."""
        while self._lit:
            self._lit.pop().write("brightness", 0)  # Which removes a trigger too
        if self.panel:
            self.draw([])
        for led in self._backlights:
            led.write("brightness", 0)
            led.write("brightness", 255)
        for file, value in _PLAIN.items():
            if self.chip.read(file, value) != value:
                self.chip.write(file, value)

    def tint(self, led: Folder, color: str | None = None) -> None:
        if names := led.read("multi_index", "").split():
            full = self._full[led.name]
            led.write("multi_intensity",
                      " ".join(str(full if color in (None, name) else 0) for name in names))

    def light(self, led: Folder, level: int = 255, color: str | None = None) -> None:
        self.tint(led, color)
        led.write("brightness", -(-level * self._full[led.name] // 255))
        if led not in self._lit:
            self._lit.append(led)

    def trigger(self, led: Folder, name: str, **settings: str | int) -> None:
        self.light(led, 0)
        led.write("trigger", name)
        for file, value in settings.items():
            led.write_when_allowed(file, value)

    def frame(self, spots: Collection[Spot], level: int = MODERATE,
              color: str | None = None) -> bytes:
        assert self.panel
        rgb = self.panel.mode == "RGB"
        lit = bytes(level * (color in (None, name)) for name in (COLORS if rgb else ("white",)))
        chosen = set(spots)
        return b"".join(lit if (x, y) in chosen else bytes(len(lit))
                        for y in range(self.height) for x in range(self.width))

    def draw(self, spots: Collection[Spot], level: int = MODERATE,
             color: str | None = None) -> None:
        if self.panel:
            self.panel.show(self.frame(spots, level, color))

    def fill(self, level: int = MODERATE) -> None:
        self.draw(self.pixels, level)
        for led in self.leds:
            self.light(led, level)

    def shine(self, level: int = MODERATE) -> None:
        """Light for comparing levels. A budget would even out those of many LEDs."""
        self.draw(self.pixels[:1] if self.budget else self.pixels, level)
        for led in self.dimmable[:1] if self.budget else self.dimmable:
            self.light(led, level)

    def filling(self, steps: int) -> Sequence[bytes]:
        """An animation in which the display fills from the left."""
        return [self.frame(self.pixels[:len(self.pixels) * step // steps])
                for step in range(1, steps + 1)]

    def play(self, frames: Sequence[bytes], delay_ms: int, loops: int, fade_ms: int = 0) -> None:
        assert self.panel
        self.panel.load(frames, delay_ms, loops, fade_ms)
        self.panel.play()

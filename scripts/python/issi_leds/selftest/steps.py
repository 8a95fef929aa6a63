# SPDX-License-Identifier: GPL-2.0-only
"""The self-test's patterns and questions. On a chip that is as we think, every answer is yes."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from ..sysfs import Error, Folder
from .stage import COLORS, MODERATE, Stage

_BEAT = 0.7  # Seconds for which a picture stands
_FRAME_MS = 352  # A time that the chips which play animations offer
_BLINK_MS = 540  # And one that those which blink offer
_FADE_MS = 832
_CHIP_FRAMES = 8
_IDLE_SECONDS = 7  # The driver shuts a dark chip down after 5
_HOLD_OF_3189_MS = 16640


class Step(NamedTuple):
    name: str
    question: str
    pattern: Callable[[Stage], None]
    note: str = ""  # For the report


def _all_lit(stage: Stage) -> None:
    stage.fill()
    stage.wait(5)


def _corners(stage: Stage) -> None:
    right, bottom = stage.width - 1, stage.height - 1
    for x, y in (0, 0), (right, 0), (right, bottom), (0, bottom):
        stage.draw([min(stage.pixels, key=lambda spot: abs(spot[0] - x) + abs(spot[1] - y))], 255)
        stage.wait(_BEAT)


def _lines(stage: Stage) -> None:
    for axis, length in enumerate((stage.width, stage.height)):
        for place in range(length if length > 1 else 0):
            stage.draw([spot for spot in stage.pixels if spot[axis] == place])
            stage.wait(2.5 / length)


def _chessboard(stage: Stage) -> None:
    stage.draw([(x, y) for x, y in stage.pixels if (x + y) % 2 == 0], 255)
    stage.wait(5)


def _one_by_one(stage: Stage) -> None:
    for led in stage.leds:
        stage.light(led)
        stage.wait(min(_BEAT, max(0.1, 5 / len(stage.leds))))
        stage.light(led, 0)


def _colors(stage: Stage) -> None:
    for color in COLORS:
        stage.draw(stage.pixels, MODERATE, color)
        for led in stage.multicolor:
            stage.light(led, MODERATE, color)
        stage.wait(1)


def _shades(stage: Stage) -> None:
    for level in 4, 16, 64, 255:
        stage.shine(level)
        stage.wait(_BEAT)


def _dimming(stage: Stage) -> None:
    (stage.shine if stage.budget else stage.fill)()
    for level in 255, 96, 32:
        stage.chip.write("global_brightness", level)
        stage.wait(_BEAT)
    for blank in 1, 0:
        stage.chip.write("blank", blank)
        stage.wait(_BEAT)


def _waking(stage: Stage) -> None:
    stage.fill()
    stage.wait(_BEAT)
    stage.reset()
    stage.wait(_IDLE_SECONDS)
    if stage.pixels:
        stage.draw(stage.pixels[:1], 255)
    else:
        stage.light(stage.leds[0])
    stage.wait(2)


def _pictures(stage: Stage) -> Iterator[Step]:
    yield Step("all", "Is every LED lit, and steady?", _all_lit)
    if min(stage.width, stage.height) > 1:
        yield Step("corners", "Does one dot visit the corners: top left, top right, bottom right, "
                   "bottom left?", _corners)
    if len(stage.pixels) > 1:
        ways = ["from left to right"] * (stage.width > 1) + ["downwards"] * (stage.height > 1)
        yield Step("lines", f"Does a straight line move {', and then one '.join(ways)}?", _lines)
        yield Step("ghosts", "Is every second pixel lit, with no glow in those between?",
                   _chessboard)
    if stage.leds:
        yield Step("leds", f"Do the single LEDs, {len(stage.leds)} in all, light one at a time?",
                   _one_by_one)
    if stage.multicolor or (stage.panel and stage.panel.mode == "RGB"):
        yield Step("colors", "After the dark pause, is the light red, then green, then blue?",
                   _colors)
    if stage.dimmable or (stage.panel and stage.panel.levels > 2):
        yield Step("shades", "Does the light come in four levels, each brighter than the last?",
                   _shades)
    yield Step("dimming", "Does the light get dimmer twice, go out, and come back as dim as it "
               "was?", _dimming)
    yield Step("waking", f"All lights up, and is dark for {_IDLE_SECONDS} seconds. Does a single "
               "dot then come on, with no flash of the others?", _waking)


def _fills(steps: int, loops: int, stage: Stage) -> None:
    stage.play(stage.filling(steps), _FRAME_MS, loops)
    stage.wait(steps * loops * _FRAME_MS / 1000 + 2)


def _restart(stage: Stage) -> None:
    stage.play(stage.filling(4), 2 * _FRAME_MS, 1)
    stage.wait(3 * _FRAME_MS / 1000)
    stage.chip.write("animation/play", 1)
    stage.wait(8 * _FRAME_MS / 1000 + _BEAT)


def _resync(stage: Stage) -> None:
    stage.chip.write("resync_interval_ms", 2 * _FRAME_MS + 200)
    _fills(6, 1, stage)


def _fades(frames: int, loops: int, stage: Stage) -> None:
    # Every second frame is the left half. The kernel plays more frames than the chip can store.
    stage.play((list(stage.filling(2)[::-1]) * frames)[:frames], _FRAME_MS, loops, _FADE_MS)
    stage.wait(3 * (2 * _FADE_MS + _FRAME_MS) / 1000)


def _animations(stage: Stage) -> Iterator[Step]:
    yield Step("last-frame", "Does the display fill in 3 steps and stay full, with no flicker at "
               "the end?", partial(_fills, 3, 1))
    yield Step("resync", "Does it fill in 6 even steps, without flickering or starting over?",
               _resync)
    if not stage.chip.has("animation/fade_in_ms"):
        return
    yield Step("eight-frames", "Does it fill exactly twice, in 8 steps, and then stay full?",
               partial(_fills, _CHIP_FRAMES, 2))
    yield Step("restart", "Does it fill by half, start over, and then fill completely?", _restart)
    in_turn = "Do all of it and its left half take turns, each fading in, staying, and fading out?"
    yield Step("fades", in_turn, partial(_fades, 2, 0))
    yield Step("fades-by-kernel", in_turn, partial(_fades, _CHIP_FRAMES + 2, 0))
    yield Step("fading-frame", "Does the whole display fade in and out, again and again?",
               partial(_fades, 1, 0))


def _blink(stage: Stage) -> None:
    stage.trigger(stage.leds[0], "timer", delay_on=_BLINK_MS, delay_off=_BLINK_MS)
    stage.wait(10 * _BLINK_MS / 1000)


def _breath_peak(led: Folder, rise_ms: int, stage: Stage) -> None:
    stage.trigger(led, "breath", hold_ms=4 * rise_ms)
    stage.wait(2.5 * rise_ms / 1000)
    stage.light(led, 0)
    stage.wait(0.2)
    stage.light(led)
    stage.wait(1.5)


def _breath_dimming(led: Folder, period_ms: int, stage: Stage) -> None:
    stage.trigger(led, "breath")
    for level in 255, 32:
        stage.chip.write("global_brightness", level)
        stage.wait(period_ms / 1000)


def _breath_ends(led: Folder, period_ms: int, stage: Stage) -> None:
    stage.trigger(led, "breath", loops=1, end_state="on", start_phase="fall")
    stage.wait(period_ms / 1000 + 2)


def _two_breaths(rise_ms: int, stage: Stage) -> None:
    first, second = stage.dimmable[:2]
    stage.trigger(first, "breath", rise_ms=4 * rise_ms, hold_ms=4 * rise_ms)
    stage.wait(3 * rise_ms / 1000)
    stage.trigger(second, "breath")
    stage.wait(5 * rise_ms / 1000)


def _long_hold(led: Folder, rise_ms: int, stage: Stage) -> None:
    stage.trigger(led, "breath", hold_ms=_HOLD_OF_3189_MS, loops=1)
    stage.wait((2 * rise_ms + _HOLD_OF_3189_MS) / 1000 + _BEAT)


def _breaths(stage: Stage, led: Folder) -> Iterator[Step]:
    # If the chip can breathe by itself, the trigger's default times are ones that it offers.
    stage.trigger(led, "breath")
    rise, fall, off = (led.number(f"{phase}_ms") for phase in ("rise", "fall", "off"))
    period = rise + fall + off
    engine = led.read("engine")
    led.write_when_allowed("start_phase", "fall")
    starts_anywhere = led.read("engine") == "chip"
    stage.reset()

    yield Step("breath-peak", "Does one LED rise smoothly, blink once, and come back just as "
               "bright?", partial(_breath_peak, led, rise), f" (played by the {engine})")
    if engine != "chip":
        return
    yield Step("breath-dimming", f"Does it take a bright breath and then a dim one, each of about "
               f"{period / 1000:.0f} seconds?", partial(_breath_dimming, led, period))
    if starts_anywhere:
        yield Step("breath-ends", "Does it start bright, fade out, rise again and stay bright?",
                   partial(_breath_ends, led, period))
    if starts_anywhere and len(stage.dimmable) > 1:
        yield Step("two-breaths", "One LED rises slowly. When a second begins to breathe, does "
                   "the first go dark and rise anew?", partial(_two_breaths, rise))
    if stage.chip.has("effect"):
        yield Step("long-hold", f"Does it stay bright for about {_HOLD_OF_3189_MS / 1000:.0f} "
                   "seconds, and then fade out?", partial(_long_hold, led, rise))


def _bar_effect(stage: Stage) -> None:
    for led in stage.leds:
        stage.light(led, 0 if led in stage.dimmable else 255)
    stage.chip.write("effect/scan_step_us", 88000)
    stage.chip.write("effect/mode", "scan")
    stage.wait(5)


def _fault_scan(stage: Stage) -> None:
    stage.fill()
    stage.wait(1.5)
    stage.chip.write("faults/scan", 1)
    stage.wait(1.5)


def _fail(error: Error, stage: Stage) -> None:
    raise error


def _faults(stage: Stage) -> Step:
    try:
        stage.chip.write("faults/scan", 1)
    except Error as error:  # As on SPI without MISO, where the other steps are still of use
        return Step("fault-scan", "The fault scan does not work.", partial(_fail, error))
    found = "; ".join(f"{kind}: {stage.chip.read(f'faults/{kind}') or 'none'}"
                      for kind in ("open", "short"))
    return Step("fault-scan", f"The chip reports these broken outputs ({found}). Are just that "
                "many LEDs dark, before and after the flicker of a fault scan?",
                _fault_scan, f" ({found})")


def _offers(led: Folder, trigger: str) -> bool:
    return trigger in led.read("trigger", "").replace("[", "").replace("]", "").split()


def for_stage(stage: Stage) -> Iterator[Step]:
    yield from _pictures(stage)
    if len(stage.pixels) >= _CHIP_FRAMES:
        yield from _animations(stage)
    if stage.leds and _offers(stage.leds[0], "timer"):
        yield Step("blink", "Does one LED blink about once a second, as long on as off?", _blink)
    if breathing := [led for led in stage.dimmable if _offers(led, "breath")]:
        yield from _breaths(stage, breathing[0])
    if stage.chip.has("effect") and len(stage.leds) - len(stage.dimmable) > 1:
        yield Step("scan", "Do the LEDs on OUT3 to OUT6 come on in turn, and go off in the "
                   "opposite order?", _bar_effect)
    if stage.chip.has("faults"):
        yield _faults(stage)

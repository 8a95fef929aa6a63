# SPDX-License-Identifier: GPL-2.0-only
"""What the drivers cost the processor: for an echo, for a frame, and as boards grow."""

from collections.abc import Sequence
from pathlib import Path

from harness import kernels

from . import peers
from .chips import CHIPS, Chip
from .counter import Plan, display
from .tables import table

BRIGHTNESS = "/sys/class/leds/led0/brightness"
ECHOES = 200
FRAMES = 100
# For the supply, in microamps. On every chip each frame fits the first, and none the second.
BUDGETS = {"within budget": 2_000_000, "over budget": 20_000}
BREATH_SECONDS = 2
BREATH_STEPS = 50 * BREATH_SECONDS
FEW, MANY, MANY_CHIPS = 20, 198, 16


def _leds(outputs: Sequence[int], labelled: bool = False) -> str:
    return "".join(f"led@{output:x} {{ reg = <{output}>;" + f'label = "led{nth}";' * labelled + "};"
                   for nth, output in enumerate(outputs))


def echo(chips: Sequence[Chip], output: Path) -> str:
    """Every output has an LED, so that work which follows the chip's size shows."""
    plan = Plan(modules=peers.build(kernels.get()))
    chips = [peers.IS31FL32XX, *chips]
    for chip in chips:
        plan.bind_only(plan.bus(chip, _leds(chip.outputs, labelled=True)))
        values = f"{ECHOES} {'100 200' if chip.dimmable else '1 0'}"
        plan.script += ["echo 1 >/sys/class/leds/led1/brightness",
                        f"time_to_bus {chip.name} {BRIGHTNESS} {values}"]
        plan.measure(chip.name, f"echoes {BRIGHTNESS} {values}", f"echoes /dev/null {values}")
    readings = plan.run(output)

    peer = readings.instructions(peers.IS31FL32XX.name)
    rows = [[chip.name, f"{readings.value(chip.name) / 1000:.1f}",
             f"{readings.instructions(chip.name) / ECHOES:.0f}",
             f"{readings.instructions(chip.name) / peer:.2f}"] for chip in chips]
    return table("Writing brightness", ["chip", "until the bus starts, us",
                                        "instructions, all tasks", "times Linux's own"], rows)


def _measure_frames(plan: Plan, name: str, devices: Sequence[str], size: int,
                    dimmable: bool = True) -> str:
    """Every pixel changes in every frame, and so does their sum. Returns the command."""
    frames = f"/frames-{len(plan.files)}"
    plan.files[frames] = bytes((64 + (13 * step + pixel) % 64) << step % 2 if dimmable
                               else (step + (pixel % 4 == 0)) % 2
                               for step in range(FRAMES) for pixel in range(size))
    files = [f"/sys/bus/{'spi' if device.startswith('spi') else 'i2c'}/devices/{device}"
             "/display/frame" for device in devices]
    copy = f"copy_frames {frames} {size} "
    plan.bind_only(devices)
    plan.measure(name, copy + " ".join(files), without=copy + "/dev/null " * len(files))
    return copy + " ".join(files)


def frames(chips: Sequence[Chip], output: Path) -> str:
    plan = Plan()
    for chip in chips:
        for name, instant in (chip.name, True), (f"timed {chip.name}", False):
            devices = plan.bus(chip, display(chip.outputs), instant=instant)
            command = _measure_frames(plan, name, devices, len(chip.outputs), chip.dimmable)
        plan.script.append(f"bus_time {chip.name} {devices[0]} {command}")
        for name, microamp in BUDGETS.items():
            budget = ("issi,rext-ohms = <20000>;" * (chip.name != "3730")
                      + f"issi,max-total-microamp = <{microamp}>;")
            _measure_frames(plan, f"{name} {chip.name}",
                            plan.bus(chip, budget + display(chip.outputs)), len(chip.outputs),
                            chip.dimmable)
    readings = plan.run(output)

    rows = [[chip.name, f"{chip.max_hz / 1e6:g} MHz",
             *(f"{readings.instructions(name) / FRAMES:.0f}"
               for name in (chip.name, *(f"{budget} {chip.name}" for budget in BUDGETS))),
             f"{FRAMES * 1e9 / elapsed_ns:.0f}", f"{readings.value(chip.name) / elapsed_ns:.1%}"]
            for chip in chips for elapsed_ns in [readings.elapsed_ns(f"timed {chip.name}")]]
    return table("Full frames", ["chip", "bus", "instructions", *BUDGETS, "frames/s", "bus busy"],
                 rows, words=2)


def _growth_plan(chip: Chip) -> Plan:
    def probe(name: str, devices: Sequence[str]) -> None:
        plan.bind_only(devices)
        plan.measure(f"probe {name}", f"bind {' '.join(devices)}", before="unbind_all")

    plan = Plan()
    displays = plan.bus(chip, display(range(MANY)), MANY_CHIPS)
    _measure_frames(plan, "frame few", plan.bus(chip, display(range(FEW))), FEW)
    _measure_frames(plan, "frame many", displays[:1], MANY)
    _measure_frames(plan, "frame chips", displays, MANY)
    probe("display", displays[:1])
    probe("displays", displays)

    chips = plan.bus(chip, _leds(range(FEW)), MANY_CHIPS)
    for name, devices in (("few", chips[:1]), ("many", plan.bus(chip, _leds(range(MANY)))),
                          ("chips", chips)):
        probe(name, devices)
        plan.script += [f"measure 'without breath {name}' sleep {BREATH_SECONDS}", "breathe",
                        f"measure 'breath {name}' sleep {BREATH_SECONDS}"]
    return plan


def growth(_chips: Sequence[Chip], output: Path) -> str:
    readings = _growth_plan(CHIPS["3743A"]).run(output)

    def row(what: str, between: str, small: str, large: str, times: int = 1) -> list[str]:
        less, more = (readings.instructions(name) / times / 1000 for name in (small, large))
        return [what, between, f"{less:.1f}", f"{more:.1f}", f"{more / less:.1f}"]

    leds, chips = f"{FEW} to {MANY} LEDs", f"1 to {MANY_CHIPS} chips"
    rows = [
        row("a frame", f"{FEW} to {MANY} pixels", "frame few", "frame many", FRAMES),
        row(f"a frame of {MANY} pixels on each", chips, "frame many", "frame chips", FRAMES),
        row("a step, all breathing", leds, "breath few", "breath many", BREATH_STEPS),
        row(f"a step, {FEW} breathing on each", chips, "breath few", "breath chips", BREATH_STEPS),
        row("probe, a display on each", chips, "probe display", "probe displays"),
        row("probe", leds, "probe few", "probe many"),
        row(f"probe, {FEW} LEDs on each", chips, "probe few", "probe chips"),
    ]
    return table("Growth on the 3743A, in thousands of instructions",
                 ["work", "from, to", "small", "large", "times"], rows, words=2)

# SPDX-License-Identifier: GPL-2.0-only
"""Compares the drivers' sysfs files with the ABI: names, modes, defaults and values."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from demo import description
from harness import host, vm
from harness.tally import Tally
from tests.chips import CHIPS, Chip

from . import entries, keyboard
from .entries import Entry

_HERE = Path(__file__).parent
_BUS_NUMBERS = {"i2c": 1, "spi": 0}

# Beside one of each chip: a chip with no display or resistor, and an output that is only on or off
_SPECIAL_NODES = """
    &i2c1 { led-controller@2f { compatible = "issi,is31fl3743a"; reg = <0x2f>;
        #address-cells = <1>; #size-cells = <0>;
        led@0 { reg = <0>; label = "beside-no-display"; }; }; };
    &spi0 { led-controller@0 { led@3 { reg = <3>; label = "on-off"; }; }; };"""

# Linux describes these itself.
_LED_CLASS_FILES = {"uevent", "brightness", "max_brightness", "trigger", "multi_index",
                    "multi_intensity", "pattern", "hr_pattern", "repeat"}


@dataclass
class Folder:
    """A chip's or an LED's folder, and what the ABI says is in it."""

    path: str
    chip: str
    described: list[Entry]

    @property
    def is_led(self) -> bool:
        return self.path.startswith("/sys/class/")


def _node(chip: Chip) -> str:
    """With every kind of child."""
    resistor = "issi,rext-ohms = <20000>;" * (chip.number != "3730")
    return chip.node(_BUS_NUMBERS[chip.bus], f"""{resistor}
        led@1 {{ reg = <1>; label = "{chip.number}"; }};
        multi-led@7 {{ reg = <7>; label = "{chip.number}-multi"; color = <LED_COLOR_ID_MULTI>;
            #address-cells = <1>; #size-cells = <0>;
            led@7 {{ reg = <7>; color = <LED_COLOR_ID_RED>; }};
            led@8 {{ reg = <8>; color = <LED_COLOR_ID_GREEN>; }}; }};
        display {{ issi,columns = <1>; issi,rows = <1>; color = <LED_COLOR_ID_RGB>;
            led-sources = <9 2 0xffff>; }};""")


def _folders(abi: list[Entry]) -> list[Folder]:
    def select(subsystem: str, chip: str) -> list[Entry]:
        return [entry for entry in abi if entry.is_for(subsystem, chip)]

    leds, chips = [Folder("/sys/class/leds/on-off", "3189", [])], []
    for chip in CHIPS:
        number, device = chip.number.rstrip("AB"), chip.device(_BUS_NUMBERS[chip.bus])
        chips.append(Folder(f"/sys/bus/{chip.bus}/devices/{device}", number,
                            select(chip.bus, number)))
        leds += [Folder(f"/sys/class/leds/{name}", number, select("leds", number))
                 for name in (chip.number, f"{chip.number}-multi")]
    chips.append(Folder("/sys/bus/i2c/devices/1-002f", "3743",
                        [entry for entry in select("i2c", "3743")
                         if not entry.name.startswith(("display/", "animation/"))
                         and not entry.name.endswith("total_microamp")]))
    return leds + chips


def _commands(folder: Folder) -> Iterator[str]:
    names = {entry.name for entry in folder.described}
    yield f"cd {folder.path} || exit"
    yield "list_led" if folder.is_led else "list offered"
    if "animation/frames" in names:
        yield f"takes animation/frames {'x' * 23}"  # Eight frames, which audio/mode needs
    for entry in folder.described:
        default = entry.default(folder.chip)
        if default:
            yield f"reads {entry.name} '{default}'"
        if f"{entry.name}_available" in names:
            yield f"reads {entry.name}_available '{' '.join(entry.accepted())}'"
    for entry in folder.described:
        yield from (f"refuses {entry.name} {value}" for value in entry.refused())
        yield from (f"takes {entry.name} {value}" for value in entry.accepted())
        if entry.mode == "644" and entry.defaults:
            yield f"takes {entry.name} '{entry.default(folder.chip)}'"
    if not folder.is_led:
        yield "list_unbound"


def _compare(folder: Folder, report: str) -> None:
    found: dict[str, dict[str, str]] = {"offered": {}, "foreign": {}, "wrong": {}}
    for line in report.splitlines():
        if line.startswith(f"{folder.path} "):
            _, kind, name, rest = line.split(" ", 3)
            found[kind][name.removeprefix("./")] = rest
    if not found["offered"]:
        raise host.Error("the folder was not listed")

    foreign = _LED_CLASS_FILES if folder.is_led else found["foreign"].keys()
    offered = {name: mode for name, mode in found["offered"].items() if name not in foreign}
    described = {entry.name: entry.mode for entry in folder.described}
    problems = [f"{name} exists, but is not described" for name in offered.keys() - described]
    problems += [f"{name} is described, but does not exist" for name in described.keys() - offered]
    problems += [f"{name} has mode {mode}, not {described[name]}"
                 for name, mode in offered.items() if described.get(name, mode) != mode]
    problems += [f"{name} {problem}" for name, problem in found["wrong"].items()]
    if problems:
        raise host.Error("\n".join(sorted(problems)))


def check(tally: Tally) -> None:
    """The keyboard shares this machine, which saves a boot."""
    abi = list(entries.read())
    folders = _folders(abi)
    script = [keyboard.script(), (_HERE / "sysfs.sh").read_text(),
              *(command for folder in folders for command in _commands(folder))]
    nodes = "".join(map(_node, CHIPS)) + _SPECIAL_NODES + keyboard.nodes()
    machine = vm.Machine(dts=[description.BUSES, description.HEADERS + nodes],
                         files=keyboard.files())
    result = machine.run("\n".join(script), show=None)

    def all_were_tried() -> None:
        if not result.ok:
            raise host.Error(result.failure())
        if untried := set(abi).difference(*(folder.described for folder in folders)):
            raise host.Error(f"on no chip: {', '.join(sorted(entry.name for entry in untried))}")

    tally.check("every entry of the ABI was tried", all_were_tried)
    for folder in folders:
        tally.check(f"{folder.path} is as the ABI says", partial(_compare, folder, result.output))
    keyboard.judge(tally, result.output)

# SPDX-License-Identifier: GPL-2.0-only
"""What the drivers offer on the released boards: names, files and light."""

from pathlib import Path

from harness import host, vm

from . import overlays, record
from .record import Facts

HERE = Path(__file__).parent
FIRST_OVERLAY_BUS = 10
LONGEST_LIST = 14


def _short(word: str) -> str:
    """A long list stands as its ends, its length and a digest of the whole."""
    items = word.split(",")
    if len(items) <= LONGEST_LIST:
        return word
    return f"{items[0]}...{items[-1]}({len(items)})#{host.digest(word)}"


def _worth_booting() -> Facts:
    """The overlays' displays. Their single LEDs are slow and use the same outputs again."""
    forms = record.read("overlays")
    booted_before = {board for _, board in record.read("drivers")}
    return {(what, board): words for (what, board), words in forms.items()
            if board in booted_before or forms.get(("form", board)) != {"leds"}}


def offered() -> Facts:
    tree, boards = overlays.boards(_worth_booting(), FIRST_OVERLAY_BUS)
    # Every value occurs, no two pixels of a frame are equal, and the first byte is a newline.
    frames = bytes((10 + 37 * index) % 256 for index in range(850))
    machine = vm.Machine(dts=[record.joined("boards.dts"), tree], timeout=900,
                         files={"/root/frames.raw": frames, "/root/values": HERE / "values.txt"})
    with host.step("Booting the released boards"):
        result = machine.run(HERE / "guest.sh", show=None)
    if not result.ok:
        raise host.Error(result.output[-1000:] + result.failure())

    facts: Facts = {}
    for line in result.output.splitlines():
        device, what, *words = line.split()
        facts.setdefault((what, boards.get(device, device)), set()).update(
            _short(word.replace(device, "DEVICE").rstrip(",")) for word in words)
    return facts

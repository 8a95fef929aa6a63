# SPDX-License-Identifier: GPL-2.0-only
"""The chips as an eye sees them: from the device tree and the emulator, never the driver."""

import os
import struct
import subprocess
import time
import unittest
from pathlib import Path

EMULATOR = Path("/sys/kernel/debug/issi-emulator")
_NO_LED = 0xffff
_LOOK_SECONDS = 0.04


def _cells(path):
    return [cell for cell, in struct.iter_unpack(">I", path.read_bytes())] if path.exists() else []


class Chip:
    def __init__(self, name):
        self.name = name
        [self.path] = Path("/sys/bus").glob(f"*/devices/{name}")
        self.emulator = EMULATOR / name
        (self.emulator / "bus_clock_hz").write_text("0")  # So that no look sees half a frame
        self._light = os.open(self.emulator / "light", os.O_RDONLY)
        self._seen = b"", {}
        self.width = self.height = 0
        self.pixels = {}  # The outputs of each lamp: by (x, y), and by the LED's node
        self.leds = {}
        for node in sorted((self.path / "of_node").glob("*/")):
            if (node / "issi,columns").exists():
                self._add_display(node)
            elif (node / "reg").exists():
                self.leds[node.name] = [_cells(reg)[0]
                                        for reg in sorted(node.glob("*/reg")) or [node / "reg"]]

    def _add_display(self, node):
        [self.width], [self.height] = _cells(node / "issi,columns"), _cells(node / "issi,rows")
        depth = 3 if _cells(node / "color") == [9] else 1
        sources = _cells(node / "led-sources") or range(self.width * self.height * depth)
        for index in range(self.width * self.height):
            if _NO_LED not in (outputs := sources[index * depth:][:depth]):
                self.pixels[index % self.width, index // self.width] = list(outputs)

    def __getitem__(self, file):
        return (self.path / file).read_text().strip()

    def __setitem__(self, file, value):
        (self.path / file).write_bytes(value if isinstance(value, bytes) else str(value).encode())

    def look(self):
        """The light of each lamp that has any, as its outputs' duty times their current."""
        text = os.pread(self._light, 1 << 16, 0)
        while more := os.pread(self._light, 1 << 16, len(text)):
            text += more
        if text != self._seen[0]:
            light = {int(output): int(duty) * int(peak) // int(full) for output, duty, full, peak, _
                     in map(bytes.split, text.splitlines()) if duty != b"0"}
            self._seen = text, {lamp: levels for lamp, outputs in (self.pixels | self.leds).items()
                                if any(levels := tuple(light.get(each, 0) for each in outputs))}
        return self._seen[1]

    def watch(self, seconds):
        start = time.monotonic()
        looks = []
        while len(looks) * _LOOK_SECONDS < seconds:
            looks.append(self.look())
            time.sleep(max(0, start + len(looks) * _LOOK_SECONDS - time.monotonic()))
        return looks

    def rows(self):
        light = self.look()
        return ["".join("#" if (x, y) in light else "." for x in range(self.width))
                for y in range(self.height)]

    def unbind(self):
        (self.path / "driver/unbind").write_text(self.name)


def seconds_of(looks):
    return len(looks) * _LOOK_SECONDS


def issi_leds(*arguments, **options):
    result = subprocess.run(["issi-leds", *arguments], capture_output=True, text=True, **options)
    assert (result.returncode, result.stderr) == (0, ""), result
    return result.stdout


def _rebind(chip, driver):
    (chip.emulator / "inject").write_text("none")
    (chip.emulator / "power").write_text("present")
    if (chip.path / "driver").exists():
        chip.unbind()
    (driver / "bind").write_text(chip.name)


class BoardTest(unittest.TestCase):
    def setUp(self):
        """The chips by device, as they are after a boot."""
        chips = [Chip(path.name) for path in EMULATOR.iterdir()]
        self.board = {chip.name: chip for chip in chips if (chip.path / "driver").exists()}
        for chip in reversed(self.board.values()):
            self.addCleanup(_rebind, chip, (chip.path / "driver").resolve())

# SPDX-License-Identifier: GPL-2.0-only
"""A sysfs of plain files, which keep what the command last wrote."""

import os
import struct
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

COMMAND = Path(__file__).resolve().parents[1] / "issi-leds"
UNTOUCHED = 0x55  # In every byte of a new display
_LEDS = "../../../../class/leds"  # From a chip's folder


def rows(frame, width):
    """A grey frame as text: "." is dark, "#" is full and "+" is anything between."""
    dots = "".join({0: ".", 255: "#"}.get(value, "+") for value in frame)
    return [dots[start:start + width] for start in range(0, len(dots), width)]


class Chip:
    def __init__(self, path, width, frame_size):
        self.path, self.width, self.frame_size = path, width, frame_size

    def __getitem__(self, file):
        return (self.path / file).read_text().strip()

    def __setitem__(self, file, value):
        (self.path / file).parent.mkdir(parents=True, exist_ok=True)
        (self.path / file).write_bytes(value if isinstance(value, bytes) else f"{value}\n".encode())

    @property
    def frame(self):
        return (self.path / "display/frame").read_bytes()

    def as_rows(self, frame):
        """An RGB display's by their red."""
        return rows(frame[::3 if self["display/format"] == "rgb888" else 1], self.width)

    @property
    def rows(self):
        return self.as_rows(self.frame)

    @property
    def frames(self):
        data = (self.path / "animation/frames").read_bytes()
        assert len(data) % self.frame_size == 0
        return [data[at:at + self.frame_size] for at in range(0, len(data), self.frame_size)]

    @property
    def points(self):
        """Its LEDs, as "." if dark and "#" if lit."""
        return "".join(".#"[self[f"{_LEDS}/{led.name}/brightness"] != "0"]
                       for led in sorted(self.path.glob("leds/*")))

    def set_led(self, led, file, value):
        self[f"{_LEDS}/{led}/{file}"] = value

    def add_backlight(self):
        self["leds/:kbd_backlight/uevent"] = ""
        for file, value in {"uevent": "OF_NAME=display", "brightness": 255, "max_brightness": 255,
                            "trigger": "[none] timer"}.items():
            self.set_led(":kbd_backlight", file, value)

    def strip(self):
        """All that scrolls past, put together from the last column of each frame."""
        pictures = [rows(frame, self.width) for frame in self.frames]
        return ["".join(row[-1] for row in same).rstrip(".") for same in zip(*pictures)]


class Sysfs:
    def __init__(self, folder: Path):
        self.folder = folder
        self.root = folder / "sys"
        self.root.mkdir()
        os.environ["SYSFS_PATH"] = str(self.root)
        self._count = 0

    def chip(self, width=0, height=0, *, rgb=False, levels=256, label=None, leds=(),
             driver="is31fl3732", has_led=None, digits=None):
        name = f"1-{0x50 + self._count:04x}"
        self._count += 1
        chip = Chip(self.root / "bus/i2c/devices" / name, width, width * height * (3 if rgb else 1))
        files = {"uevent": f"OF_COMPATIBLE_0=issi,{driver}", "gamma_correction": 0, "blank": 0,
                 "global_brightness": 255, "bus_errors": 0, "resync": ""}
        if width:
            display = {"width": width, "height": height, "levels": levels, "label": label or name,
                       "format": "rgb888" if rgb else "gray8",
                       "frame": bytes([UNTOUCHED]) * chip.frame_size}
            animation = {"frames": b"", "play": 0, "state": "stopped", "loops": 0, "delay_ms": 100,
                         "current_frame": 0, "fade_in_ms": 0, "fade_out_ms": 0}
            files |= {f"display/{file}": value for file, value in display.items()}
            files |= {f"animation/{file}": value for file, value in animation.items()}
        if has_led:
            files |= {"of_node/display/issi,columns": struct.pack(">I", width),
                      "of_node/display/led-sources": b"".join(
                          struct.pack(">I", 0 if has_led(x, y) else 0xffff)
                          for y in range(height) for x in range(width))}
        if digits is not None:
            files["display/digits"] = digits
        for led in leds:
            files |= {f"leds/{led}/uevent": "", f"{_LEDS}/{led}/max_brightness": 255,
                      f"{_LEDS}/{led}/brightness": 0, f"{_LEDS}/{led}/trigger": "[none] timer"}
        for file, value in files.items():
            chip[file] = value
        (self.root / "bus/i2c/drivers" / driver / name).mkdir(parents=True)
        return chip

    def micro_dot_phat(self):
        """Its three chips from the left, with 1.1's modules, which have no display/digits."""
        return [self.chip(width, 7, levels=2, label=f"dots:{place}", has_led=lambda x, y: x % 8 < 5)
                for place, width in ((2, 13), (1, 16), (0, 16))][::-1]

    def led_dot_matrix(self, name="point"):
        return self.chip(10, 7, levels=2, digits="0-4,5-9", leds=[f"{name}-0", f"{name}-1"])

    def contents(self):
        return {path: path.read_bytes() for path in self.root.rglob("*") if path.is_file()}

    def run(self, *arguments, before=(), env=None, **options):
        options = options if "stdin" in options else {"input": b""} | options
        return subprocess.run([*before, sys.executable, COMMAND, *arguments], cwd=self.folder,
                              env=os.environ | (env or {}), capture_output=True, **options)

    def start(self, *arguments):
        return subprocess.Popen([sys.executable, COMMAND, *arguments], bufsize=0,
                                stdin=subprocess.PIPE, stderr=subprocess.PIPE)

    def succeeds(self, *arguments, **options):
        result = self.run(*arguments, **options)
        assert (result.returncode, result.stderr) == (0, b""), result
        return result.stdout.decode()


class SysfsTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.sysfs = Sysfs(Path(folder.name))

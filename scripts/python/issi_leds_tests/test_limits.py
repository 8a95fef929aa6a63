# SPDX-License-Identifier: GPL-2.0-only
"""Small inputs that ask for much, under caps on memory and processor time."""

import io
import re
import struct
import zlib

from PIL import Image

from issi_leds import Display, Error, fonts

from .mock import SysfsTest
from .test_images import png, saved
from .test_text import OUTLINE_FONT

_CAPS = ["prlimit", f"--as={90_000 << 10}", "--cpu=10"]


def _gif(screen, *frames):
    """Each frame is one dot, at the place given."""
    return b"".join([b"GIF89a", struct.pack("<HH", *screen), b"\x80\0\0\0\0\0\xff\xff\xff",
                     *(b"," + struct.pack("<HHHH", *place, 1, 1) + b"\0\2\2\x4c\1\0"
                       for place in frames), b";"])


def _apng(plays):
    dark, lit = (Image.new("L", (17, 7), level) for level in (0, 255))
    data = saved(dark, "PNG", save_all=True, append_images=[lit], duration=50)
    chunk = b"acTL" + struct.pack(">II", 2, plays)
    at = data.index(b"acTL")
    return data[:at] + chunk + struct.pack(">I", zlib.crc32(chunk)) + data[at + 16:]


class LimitsTest(SysfsTest):
    def test_text_needs_little_memory(self):
        chip = self.sysfs.chip(17, 7)
        for arguments in ["Hi"], ["-"], ["--follow"], ["--font", OUTLINE_FONT, "Hi"]:
            Display().clear()
            self.sysfs.succeeds("text", *arguments, input=b"Hi", before=_CAPS)
            self.assertTrue(any(chip.frame), arguments)

    def test_an_image_beyond_a_limit_is_refused_at_once(self):
        self.sysfs.chip(17, 7)
        before = self.sysfs.contents()
        dot = 0, 0
        for message, data in (
                ("300 megapixels in its 20 frames", _gif((4000, 4000), *[dot] * 20)),
                ("300 megapixels in its 10000 frames", _gif((4000, 4000), *[dot] * 10_000)),
                ("300 megapixels in its 99 frames", _gif((1, 1), dot, (1999, 1999), *[dot] * 97)),
                ("a side of more than 65535", png((79_000_000, 1), 1, 0, [])),
                ("a side of more than 65535", png((1, 79_000_000), 1, 0, [])),
                ("a side of more than 65535", b"P4 65536 1\n" + bytes(8192))):
            result = self.sysfs.run("show", "-", input=data, before=_CAPS)
            self.assertTrue(re.fullmatch(f"issi-leds: .*{message}.*\n", result.stderr.decode()),
                            result.stderr)
            self.assertEqual((result.returncode, self.sysfs.contents()), (1, before))
        with self.assertRaisesRegex(Error, "a side of more than"):
            Display().show(Image.open(io.BytesIO(png((79_000_000, 1), 1, 0, []))))

    def test_the_longest_sides_need_little_memory(self):
        chip = self.sysfs.chip(17, 7)
        for size in (65_535, 1), (1, 65_535):
            Display().clear()
            self.sysfs.succeeds("show", "-", input=saved(Image.new("1", size, 1), "PNG"),
                                before=_CAPS)
            self.assertTrue(any(chip.frame), size)

    def test_more_plays_than_the_driver_takes_are_endless(self):
        chip = self.sysfs.chip(17, 7)
        for plays, loops in (70_000, 70_000), (1 << 30, 0), (1 << 31, 0), ((1 << 32) - 1, 0):
            Display().show(io.BytesIO(_apng(plays)))
            self.assertEqual((chip["animation/loops"], len(chip.frames)), (str(loops), 2), plays)

    def test_piles_of_accents_are_shown(self):
        self.sysfs.chip(17, 7)
        serif = OUTLINE_FONT.replace("Sans", "Serif")
        accent = "\N{COMBINING ACUTE ACCENT}"
        for font in OUTLINE_FONT, serif:
            for words in f"x{accent}" * 3500, "W" * 3500 + accent * 3500:
                self.assertGreater(Display().render(words, font=font).width, 3500)
            self.assertNotEqual(Display().render(f"x{accent}", font=font),
                                Display().render("x", font=font))
        with self.assertRaisesRegex(Error, "too large in this font"):
            fonts.from_file(serif, 64, "W", 64).glyph("W" * 10_000)

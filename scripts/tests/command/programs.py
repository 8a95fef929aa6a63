# SPDX-License-Identifier: GPL-2.0-only
"""The Python module as programs use it, and the manual's programs, on a mock sysfs."""

import io
import os
import re
import shlex
import time
from unittest.mock import patch

from PIL import Image

from harness import host
from issi_leds import Display, Error

from .mock import rows
from .text import OUTLINE_FONT

_PAGE = (host.ROOT / "Documentation/issi-leds.md").read_text()


class _Enough(Exception):
    pass


def _run(program, rounds=0):
    """One of the manual's, until it has slept so many times."""
    [source] = [block for block in re.findall(r"(?ms)^```python3\n(.*?)^```", _PAGE)
                if block.startswith(f"# {program}")]
    with patch("time.sleep", side_effect=[None] * rounds + [_Enough]):
        try:
            exec(source, {})
        except _Enough:
            pass


def render_gives_what_text_shows(sysfs):
    chip = sysfs.chip(13, 9, rgb=True)
    with Display() as display:
        image = display.render("Hi", color="red")
        assert (image.mode, image.height, image.getbbox()[::2]) == ("RGB", 9, (0, image.width))
        assert display.render("Hi there").width > 13 and display.render("").width == 0
        display.text("Hi", color="red")
        shown = chip.frame
        picture = Image.new("RGB", display.size)
        picture.paste(image, ((13 - image.width) // 2, 0))
        display.clear()
        display.show(picture)
    assert any(shown) and chip.frame == shown
    assert Display(rotate=90).render("Hi").height == 13


def a_font_size_and_a_grey_reach_the_display(sysfs):
    chip = sysfs.chip(40, 16)
    heights = []
    for size in 8, 14:
        sysfs.succeeds("text", "--font", OUTLINE_FONT, "--font-size", str(size), "H")
        heights.append(sum("#" in row for row in chip.rows))
        _, top, _, bottom = Display().render("H", font=OUTLINE_FONT, font_size=size).getbbox()
        assert bottom - top == heights[-1]
    assert heights[0] < heights[1]
    Display().text("H", color=128)
    assert set(chip.frame) == {0, 55}


def a_sequence_of_images_plays_in_the_driver(sysfs):
    chip = sysfs.chip(3, 1)
    image = Image.new("L", (3, 1))

    def drawn():
        for x in range(3):
            image.putpixel((x, 0), 255)
            yield image

    def played():
        return [rows(frame, 3)[0] for frame in chip.frames], \
            chip["animation/delay_ms"], chip["animation/loops"]

    Display().show(drawn())
    assert played() == (["#..", "##.", "###"], "100", "0")
    Display().show([Image.new("L", (3, 1)), image], delay_ms=(40, 80), once=True)
    assert played() == (["...", "###", "###"], "40", "1")
    Display().show([image])
    assert chip.rows == ["###"]


def closing_frees_the_files_and_keeps_the_picture(sysfs):
    chip = sysfs.led_dot_matrix()
    before = set(os.listdir("/proc/self/fd"))
    with Display() as display:
        display.text("1.2")
        shown = chip.frame
        assert set(os.listdir("/proc/self/fd")) > before
    assert set(os.listdir("/proc/self/fd")) <= before
    assert (chip.frame, chip.points) == (shown, ".#")


def a_wrong_argument_gets_a_sentence_and_changes_nothing(sysfs):
    sysfs.chip(17, 7)
    display, image = Display(), Image.new("L", (17, 7))
    calls = [Display, lambda value: Display(rotate=value), lambda value: Display(flip=value),
             display.show, display.text, display.render,
             lambda value: setattr(display, "brightness", value),
             lambda value: display.show([image, value]),
             lambda value: display.show([image, image], delay_ms=value),
             lambda value: display.text("Hi", font=OUTLINE_FONT, font_size=value),
             *(lambda value, name=name: display.text("Hi", **{name: value})
               for name in ("color", "speed", "font"))]
    refused = 0
    for call in calls:
        for value in (None, -1, 1.5, float("nan"), 1j, "x", b"x", [], ["x"], [1, 2, 3, 4], {"a": 1},
                      object(), io.StringIO("x"), Image, image):
            before = sysfs.contents()
            try:
                call(value)
            except (Error, TypeError) as error:
                # Python's own messages have neither.
                assert re.search("must be .*, not |; ", str(error)), (value, error)
                assert sysfs.contents() == before, (value, error)
                refused += 1
    assert refused > 160


def the_manuals_clock_has_a_bar_for_the_seconds(sysfs):
    chip = sysfs.chip(17, 7)
    with patch("time.localtime", lambda: time.struct_time((2026, 1, 1, 12, 34, 30, 0, 1, 0))):
        _run("A clock")
    shown = chip.rows
    Display().text("12:34")
    assert shown == chip.rows[:-1] + ["#" * 9 + "." * 8], shown


def the_manuals_graph_moves_left(sysfs):
    chip = sysfs.chip(4, 4)
    with patch("os.getloadavg", side_effect=[(load, 0, 0) for load in (0, 1, 2, 9)]), \
            patch("os.cpu_count", lambda: 4):
        _run("A graph", rounds=3)
    assert chip.rows == ["...#", "...#", "..##", ".###"], chip.rows


def the_manuals_ticker_scrolls_above_a_line(sysfs):
    chip = sysfs.chip(17, 7)
    _run("A ticker")
    pictures = [rows(frame, 17) for frame in chip.frames]
    assert all(picture[-1] == "+" * 17 for picture in pictures) and chip["animation/loops"] == "0"
    assert "".join(chip.strip()).count("#") > 100
    assert all([row[1:] for row in before] == [row[:-1] for row in after]
               for before, after in zip(pictures, pictures[1:]))


def the_manuals_unit_shows_text(sysfs):
    chip = sysfs.chip(17, 7)
    [line] = re.findall(r"(?m)^ExecStart=/usr/bin/issi-leds (.*)", _PAGE)
    sysfs.succeeds(*shlex.split(line))
    assert chip["animation/play"] == "1"

# SPDX-License-Identifier: GPL-2.0-only
"""Joined displays, decimal points, --once and --follow, on a mock sysfs."""

import fcntl
import io
import itertools
import random
import struct
import subprocess
import time
from unittest.mock import patch

from PIL import Image

from issi_leds import Display, animation, command, piped

from .mock import UNTOUCHED, SysfsTest, rows

_PATIENCE_SECONDS = 60


def _eventually(condition):
    end = time.monotonic() + _PATIENCE_SECONDS
    while not condition():
        assert time.monotonic() < end, "it never happened"
        time.sleep(0.01)


def _pictures(*chips):
    """The animation of chips that stand side by side."""
    return [list(map("".join, zip(*(rows(frame, chip.width) for frame, chip in zip(step, chips)))))
            for step in zip(*(chip.frames for chip in chips), strict=True)]


def _still(sysfs, words):
    chip = sysfs.chip(17, 7)
    Display(chip.path.name).text(words)
    return chip.frame


class PlayingTest(SysfsTest):
    def test_each_chip_gets_its_part_of_a_scrolling_text(self):
        generator = random.Random(1)
        for _ in range(5):
            widths = [generator.randint(3, 12) for _ in range(generator.randint(2, 4))]
            parts, whole = [self.sysfs.chip(width, 7)
                            for width in widths], self.sysfs.chip(sum(widths), 7)
            for words in "It is 19:59:58, or so", "It is 19:59:59, or so":
                Display(",".join(chip.path.name for chip in parts)).text(words)
                Display(whole.path.name).text(words)
                self.assertEqual(_pictures(*parts), _pictures(whole))
                place = generator.randrange(len(whole.frames))
                for chip in [*parts, whole]:
                    self.assertEqual((chip["animation/play"], chip["animation/delay_ms"]),
                                     ("1", "67"))
                    chip["animation/state"], chip["animation/current_frame"] = "playing", place

    def test_a_short_animation_across_chips_is_too_long_for_their_own_players(self):
        chips = self.sysfs.chip(2, 1), self.sysfs.chip(2, 1)
        display = Display("1-0050,1-0051")
        generator = random.Random(2)
        for _ in range(100):
            count = generator.randint(2, 8)
            delays = generator.choice([[generator.randint(10, 800)] * count,
                                       generator.choices(range(20, 200, 10), k=count)])
            display.show([Image.new("L", (4, 1), 255 * (number % 2)) for number in range(count)],
                         delay_ms=delays)
            self.assertEqual(chips[0].frames, chips[1].frames)
            self.assertGreater(len(chips[0].frames), 8)
            shown = [len(list(same)) * int(chips[1]["animation/delay_ms"])
                     for _, same in itertools.groupby(chips[1].frames)]
            self.assertTrue(
                all(abs(ms - delay) <= delay / 20 for ms, delay in zip(shown, delays, strict=True)))
        self.assertEqual(animation.tick_ms([100, 100], 9), 20)

    def test_digits_come_from_the_driver_where_the_device_tree_is_hidden(self):
        old = self.sysfs.micro_dot_phat()
        new = [self.sysfs.chip(width, 7, levels=2, label=f"new:{place}", digits="0-4,8-12")
               for place, width in enumerate((16, 16, 13))]
        for name in "dots", "new":
            Display(name).text("123456")
        self.assertEqual([chip.frame for chip in new], [chip.frame for chip in old])
        self.assertFalse(any("#" in row[5:8] for chip in new for row in chip.rows))

    def test_decimal_points_belong_to_the_last_command(self):
        left, right = self.sysfs.led_dot_matrix("left"), self.sysfs.led_dot_matrix("right")
        display = Display("1-0050,1-0051")
        display.text("1234")
        plain = left.frame, right.frame
        dark = Image.new("L", display.size)
        for other in (display.clear, lambda: display.text("12"), lambda: display.text("1.2.3.4.5"),
                      lambda: display.show(dark), lambda: display.show([dark, dark]),
                      lambda: display.text("1.2", once=True)):
            display.text("1.23.4")
            self.assertEqual((left.points + right.points, left.frame, right.frame),
                             (".#.#", *plain))
            other()
            self.assertEqual(left.points + right.points, "....")

    def test_decimal_points_are_left_alone_where_they_cannot_serve(self):
        chip = self.sysfs.led_dot_matrix()

        def takes_a_digit(**options):
            chip["animation/frames"] = b""
            Display(**options).text("1.2")
            return chip.points == ".." and chip.frames

        self.assertTrue(takes_a_digit(rotate=180))
        self.assertTrue(takes_a_digit(flip="vertical"))
        chip.set_led("point-1", "trigger", "none [timer]")
        self.assertTrue(takes_a_digit())
        for led in "point-0", "point-1":
            chip.set_led(led, "brightness", 1)
        self.sysfs.succeeds("clear")
        self.assertEqual(chip.points, ".#")
        chip.set_led("point-1", "trigger", "[none] timer")
        self.assertFalse(takes_a_digit())
        chip["of_node/display/issi,columns"] = struct.pack(">I", 10)
        chip["of_node/display/rotation"] = struct.pack(">I", 180)
        self.assertTrue(takes_a_digit())

        other = self.sysfs.chip(11, 5, levels=2, digits="", leds=["power"])
        other.set_led("power", "brightness", 1)
        Display(other.path.name).clear()
        self.assertEqual(other.points, "#")

    def test_once_holds_text_that_fits_as_long_as_scrolling_takes_and_ends_dark(self):
        chip = self.sysfs.chip(17, 7)
        Display().text("OK")
        still, width = chip.frame, Display().render("OK").width
        self.sysfs.succeeds("text", "--once", "--speed", "20", "OK")
        self.assertEqual(chip.frames, [still] * (width + 17) + [bytes(17 * 7)])
        self.assertEqual([chip[f"animation/{file}"] for file in ("delay_ms", "loops", "play")],
                         ["50", "1", "1"])

    def test_once_waits_for_every_chip(self):
        chips = self.sysfs.micro_dot_phat()
        chips[2]["animation/state"] = "playing"
        with self.sysfs.start("text", "--once", "OK") as process:
            try:
                _eventually(lambda: chips[2]["animation/play"] == "1")
                process.wait(0.5)
                self.fail("it returned during the animation")
            except subprocess.TimeoutExpired:
                pass
            finally:
                chips[2]["animation/state"] = "finished"
        self.assertEqual(process.returncode, 0)

    def test_a_command_waits_for_another_but_not_for_ever(self):
        chips = self.sysfs.micro_dot_phat()
        seen = []
        with open(chips[1].path / "display/frame") as other, \
                patch("time.sleep", lambda seconds: seen.append({chip.frame[0] for chip in chips})):
            fcntl.flock(other, fcntl.LOCK_EX)
            Display().clear()
        self.assertTrue(seen)
        self.assertTrue(all(each == {UNTOUCHED} for each in seen))
        self.assertFalse(any(any(chip.frame) for chip in chips))

    def test_follow_shows_each_line_as_it_arrives(self):
        chip = self.sysfs.chip(17, 7)
        for encoding, start in ("utf-8", b""), ("latin-1", b""), ("utf-16-le", b"\xff\xfe"):
            with self.sysfs.start("text", "-d", chip.path.name, "--follow", "-") as process:
                process.stdin.write(start)
                for words, end in ("1°", "\r\n"), ("Ü", "\n\n"):
                    process.stdin.write(f"{words}{end}".encode(encoding))
                    wanted = _still(self.sysfs, words)
                    _eventually(lambda: chip.frame == wanted)
            self.assertEqual(process.returncode, 0)
            self.assertEqual(chip.frame, wanted)
        result = self.sysfs.run("text", "-d", chip.path.name, "--follow",
                                input=b"x" * 10_001 + b"\nend")
        self.assertEqual(result.returncode, 1, result)
        self.assertIn(b"left out a line", result.stderr, result)
        self.assertEqual(chip.frame, _still(self.sysfs, "end"))

    def test_follow_gives_a_scrolling_line_one_pass_and_drops_the_oldest(self):
        chip = self.sysfs.chip(17, 7)
        lines = [f"Line number {number}" for number in range(50)]
        (self.sysfs.folder / "log").write_text("\n".join(lines))
        passes = []

        def sleep(seconds):
            if seconds:
                passes.append((chip.strip(), round(seconds * 1000) // 67 - len(chip.frames)))

        with open(self.sysfs.folder / "log") as log, patch("sys.stdin", log), \
                patch("time.sleep", sleep), patch("time.monotonic", lambda: 0), \
                patch.object(piped._Backlog, "start", piped._Backlog.run):
            self.assertEqual(command.main(["text", "--follow", "-"]), 0)
        self.assertEqual(chip["animation/loops"], "0")
        images = map(Display().render, lines[-piped.BACKLOG_LINES:])
        self.assertEqual(passes + [(chip.strip(), 0)],
                         [([row.rstrip(".") for row in rows(image.tobytes(), image.width)], 0)
                          for image in images])

    def test_a_pipe_that_stays_open_gets_a_hint(self):
        chip = self.sysfs.chip(17, 7)
        with self.sysfs.start("text", "-") as process:
            process.stdin.write(b"Hi\n")
            self.assertIn(b"use --follow", process.stderr.readline())
        self.assertEqual(process.returncode, 0)
        self.assertEqual(chip.frame, _still(self.sysfs, "Hi"))

    def test_an_animation_too_large_for_the_driver_ends_when_it_is_replaced(self):
        chip = self.sysfs.chip(17, 7)
        dark = Image.new("L", (17, 7))
        for other, loops in ((Display().clear, "0"), (lambda: Display().text("Hello, world"), "0"),
                             (lambda: Display().text("Hi", once=True), "1"),
                             (lambda: chip.__setitem__("display/frame", b"\1" * 17 * 7), "0")):
            turns = iter([lambda: None, other])  # A third sleep would raise StopIteration
            with patch("time.sleep", lambda seconds: next(turns)()), \
                    patch("sys.stderr", io.StringIO()) as said:
                Display().show([dark, dark], delay_ms=[600_000, 10])
            self.assertFalse(list(turns))
            self.assertIn("1 MiB", said.getvalue())
            self.assertEqual(chip["animation/loops"], loops)

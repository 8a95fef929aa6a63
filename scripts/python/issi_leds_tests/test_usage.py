# SPDX-License-Identifier: GPL-2.0-only
"""Names, arguments and errors of issi-leds, on a mock sysfs."""

import json
import os
import random
import re
import shutil

from issi_leds import Display, command, fonts

from . import test_images as images
from .mock import COMMAND, UNTOUCHED, SysfsTest


def _refuses(sysfs, message, *arguments, **options):
    before = sysfs.contents()
    result = sysfs.run(*arguments, **options)
    said = result.stderr.decode()
    assert result.returncode in (1, 2) and not result.stdout, result
    assert re.fullmatch(f"issi-leds: .*{message}.*\n", said), (arguments, said)
    assert sysfs.contents() == before, arguments


class UsageTest(SysfsTest):
    def test_list_has_our_chips_with_their_displays_and_leds(self):
        self.sysfs.chip(leds=["red:10", "red:9"], driver="is31fl3209")
        self.sysfs.chip(leds=["theirs"], driver="is31fl32xx")
        dots = self.sysfs.micro_dot_phat()
        found = json.loads(self.sysfs.succeeds("list", "--json"))
        self.assertEqual([chip["model"] for chip in found["chips"]],
                         ["IS31FL3209"] + ["IS31FL3732"] * 3)
        self.assertEqual([(led["name"], led["path"]) for led in found["leds"]], [
            (name, f"{self.sysfs.root}/class/leds/{name}") for name in ("red:9", "red:10")])
        [display] = found["displays"]
        self.assertEqual([display[key] for key in ("name", "width", "height", "levels")],
                         ["dots", 45, 7, 2])
        self.assertEqual([part["path"] for part in display["parts"]],
                         [f"{dot.path}/display" for dot in dots])
        self.assertRegex(self.sysfs.succeeds("list"), r"(?m)^display +dots +45x7 gray8, on/off +/")

    def test_a_chip_that_no_driver_holds_is_listed_and_explained(self):
        chip = self.sysfs.chip(17, 7, has_led=lambda x, y: True)
        self.sysfs.chip(driver="is31fl3236")  # Linux has a driver of its own for it
        shutil.rmtree(self.sysfs.root / "bus/i2c/drivers")
        shutil.rmtree(chip.path / "display")
        chip["of_node/display/label"] = b"door\0"

        def explains(reason):
            [found] = json.loads(self.sysfs.succeeds("list", "--json"))["unbound"]
            self.assertEqual(found["path"], str(chip.path), found)
            self.assertIn(reason, found["reason"], found)
            self.assertRegex(self.sysfs.succeeds("list"),
                             f"(?m)^unbound +1-0050 +IS31FL3732 .*{reason}")
            _refuses(self.sysfs, f"cannot use door: .*{reason}", "text", "-d", "door", "Hi")

        explains("not loaded")
        self.sysfs.chip(5, 5)
        explains("detached")
        chip["waiting_for_supplier"] = 1
        explains("waits for")
        (chip.path / "driver").symlink_to(self.sysfs.root / "bus")
        explains("the driver bus holds it")

    def test_displays_are_named_by_label_or_device_and_joined(self):
        self.sysfs.chip(11, 7, label="left")
        right = self.sysfs.chip(5, 9, rgb=True, label="a,b")
        self.sysfs.micro_dot_phat()
        sizes = {"left": (11, 7), "a,b": (5, 9), right.path.name: (5, 9), "dots": (45, 7),
                 "dots:2": (13, 7), f"left, {right.path.name}": (16, 9), "dots,left": (56, 7)}
        self.assertEqual({name: Display(name).size for name in sizes}, sizes)
        for arguments in ["-d", "a,b", "clear"], ["clear", "--display=a,b"]:
            right["display/frame"] = bytes([UNTOUCHED]) * right.frame_size
            self.sysfs.succeeds(*arguments)
            self.assertFalse(any(right.frame))
        _refuses(self.sysfs, "--display: a,b, dots, left", "clear")
        _refuses(self.sysfs, "no display is named 'lfet'; choose from a,b, dots", "clear", "-d",
                 "lfet")
        _refuses(self.sysfs, "twice", "clear", "-d", "dots,dots:0")

    def test_every_percentage_reads_back(self):
        chips = self.sysfs.micro_dot_phat()
        display = Display()
        for percent in range(101):
            display.brightness = percent
            self.assertEqual(display.brightness, percent)
        self.sysfs.succeeds("brightness", "0,1%")
        self.assertEqual([chip["global_brightness"] for chip in chips], ["1"] * 3)
        self.sysfs.succeeds("brightness", "0")
        self.assertEqual(self.sysfs.succeeds("brightness"), "0\n")
        self.assertIn(b"global_brightness is 0", self.sysfs.run("text", "Hi").stderr)

    def test_a_board_with_no_display_is_explained_and_can_be_dimmed(self):
        _refuses(self.sysfs, "no chip has a driver; add .*dtoverlay", "text", "Hi")
        chip = self.sysfs.chip(leds=["one"])
        _refuses(self.sysfs, "only LEDs; add ,display", "text", "Hi")
        self.sysfs.succeeds("brightness", "20")
        self.assertEqual(chip["global_brightness"], "51")
        self.sysfs.chip(28, 1)
        _refuses(self.sysfs, "needs 5 rows", "text", "Hi")

    def test_bad_input_gets_one_line_and_changes_nothing(self):
        self.sysfs.chip(17, 7)
        image = images.saved(images.picture(), "PNG")
        huge = images.png((9000, 9000), 8, 0, [])
        for message, arguments, data in (
                ("absent.png: No such file", ["show", "absent.png"], b""),
                ("Is a directory", ["show", "."], b""),
                ("not an image.*give a PNG", ["show", "-"], b"<html>"),
                ("cut short; copy", ["show", "-"], image[:-40]),
                ("more than 80 megapixels; scale", ["show", "-"], huge),
                ("not text.*use show", ["text", "-"], image),
                ("has no text.*clear", ["text", "-"], b"\r\n"),
                ("cut short.*UTF-16", ["text", "-"], "Hi".encode("utf-16")[:-1]),
                ("longer than 10000 characters", ["text", "-"], b"x" * 10_001),
                ("'grean' is not a colour", ["text", "--color", "grean", "Hi"], b""),
                ("not a colour", ["text", "--color", "256,0,0", "Hi"], b""),
                ("speed of nan .*0.1 to 1000", ["text", "--speed", "nan", "Hi"], b""),
                ("is not a font", ["text", "--font", COMMAND, "Hi"], b""),
                ("give a smaller font",
                 ["text", "--font", f"{fonts.FOLDER}/10x20.pcf.gz", "Hi"], b""),
                ("-hello; put -- before", ["text", "-hello"], b""),
                ("-x; put -- before", ["text", "a", "-x"], b""),
                ("--x--; put -- before", ["text", "--x--"], b""),
                ("needs WORDS; put -- before", ["text", "-done"], b""),
                ("takes no words", ["text", "--follow", "Hi"], b""),
                ("has no text", ["text", "--follow", "-"], b"\n\n"),
                ("is not a font", ["text", "--follow", "--font", COMMAND, "-"], b""),
                ("needs a font", ["text", "--font-size", "8", "Hi"], b""),
                ("0 to 100", ["brightness", "101"], b""),
                ("invalid choice.*--help", ["text", "--rotate", "45", "Hi"], b"")):
            _refuses(self.sysfs, message, *arguments, input=data)

    def test_text_may_begin_with_a_dash(self):
        chip = self.sysfs.chip(99, 7)
        for arguments, words in ((["--", "-hello", "-5"], "-hello -5"), (["-.5", "-3x"], "-.5 -3x"),
                                 (["--speed", "9", "-1°"], "-1°"), ([" -5"], " -5")):
            Display().text(words)
            wanted = chip.frame
            Display().clear()
            self.sysfs.succeeds("text", *arguments)
            self.assertEqual(chip.frame, wanted, arguments)

    def test_one_chip_without_permission_leaves_all_as_they_were(self):
        (self.sysfs.micro_dot_phat()[2].path / "display/frame").chmod(0o444)
        as_user = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
        _refuses(self.sysfs, "no permission.*group leds", "text", "Hi", before=as_user)

    def test_options_may_stand_anywhere_among_the_words(self):
        generator = random.Random(1)
        for _ in range(100):
            words = generator.choices(["Hello", "text", "-5°C", "a b", "-a b", "-", ""], k=4)
            last = generator.choice([[], ["-x"], ["--once", "--"]])
            parts = [[word] for word in words]
            for option in ["--color", "red"], ["--once"], ["-d", "show"], ["--speed=9"]:
                parts.insert(generator.randint(0, len(parts)), option)
            arguments = ["text", *sum(parts, []), *["--"] * bool(last), *last]
            options = command._parse(arguments)
            self.assertEqual(
                (options.words, options.color, options.display, options.speed, options.once),
                (words + last, "red", "show", 9, True), arguments)
        self.assertEqual(command._parse(["-d", "text", "show", "--", "-text"]).file, "-text")

    def test_list_shows_the_current_where_the_driver_knows_it(self):
        self.sysfs.chip(17, 7)["total_microamp"] = 123_456
        self.sysfs.chip(11, 7)
        chips = json.loads(self.sysfs.succeeds("list", "--json"))["chips"]
        self.assertEqual([chip.get("total_microamp") for chip in chips], [123_456, None])
        self.assertEqual(re.findall(r"(?m)^chip +\S+ +(.*?) +/", self.sysfs.succeeds("list")),
                         ["IS31FL3732, 123.5 mA", "IS31FL3732"])

    def test_a_displays_own_led_is_listed_and_is_no_decimal_point(self):
        chip = self.sysfs.led_dot_matrix()
        chip.add_backlight()
        self.assertRegex(self.sysfs.succeeds("list"), r"(?m)^led +:kbd_backlight +dims 1-0050 ")
        self.sysfs.succeeds("text", "1.2")
        self.assertEqual(chip.points, "#.#")  # Its own LED comes first
        chip.set_led(":kbd_backlight", "brightness", 0)
        self.assertIn(b":kbd_backlight/brightness is 0", self.sysfs.run("text", "1").stderr)

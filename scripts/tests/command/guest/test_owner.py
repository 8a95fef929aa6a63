# SPDX-License-Identifier: GPL-2.0-only
"""An owner goes through issi-leds selftest, with chips that work and chips that do not."""

import re
import threading

from . import eye
from .board import BoardTest

IS31FL3731, IS32FL3738, IS31FL3741 = "1-0074", "1-0055", "1-0030"


def _report(chip, only=None, meanwhile=None):
    """Answer every question, or only some. Return the exit status and the report."""
    with eye.Selftest(chip) as test:
        for name in test.questions():
            if only and name not in only:
                test.answer("s")
                continue
            if meanwhile:
                threading.Timer(*meanwhile).start()
            test.answer("y" if eye.sees(chip, name, test.question) else "n")
    return test.process.returncode, test.report


def _noticed(chip, only, meanwhile=None):
    status, report = _report(chip, only, meanwhile)
    assert status == 1 and "result: NOT as expected" in report, report
    return re.findall(r"(?m)^(\S+): NO", report.partition("result")[0]), report


class OwnerTest(BoardTest):
    def test_every_family_of_chips_gives_yes_throughout(self):
        asked, wrong = set(), []
        self.board[IS31FL3741]["leds/:kbd_backlight/brightness"] = 0
        for chip in self.board.values():
            status, report = _report(chip)
            asked |= set(re.findall(r"(?m)^(\S+): yes", report))
            if status or "result: as expected" not in report:
                wrong.append(report)
        self.assertFalse(wrong, "\n".join(wrong))
        self.assertEqual(asked, eye.QUESTIONS, asked ^ eye.QUESTIONS)

    def test_a_board_that_is_wired_otherwise_is_noticed(self):
        chip = self.board[IS31FL3741]
        chip.pixels = {(chip.width - 1 - x, y): outputs[::-1]
                       for (x, y), outputs in chip.pixels.items()}
        self.assertEqual(_noticed(chip, {"all", "corners", "colors"})[0], ["corners", "colors"])

    def test_a_scan_that_blames_a_working_led_is_noticed(self):
        chip = self.board[IS32FL3738]
        (chip.emulator / "open").write_text("9")  # It goes on giving light
        try:
            failed, report = _noticed(chip, {"all", "fault-scan"})
        finally:
            (chip.emulator / "open").write_text("\n")
        self.assertEqual(failed, ["fault-scan"], report)
        self.assertIn("fault-scan: NO (open: 9; short: none)", report)

    def test_an_engine_that_peaks_at_half_is_noticed(self):
        chip = self.board[IS32FL3738]
        (chip.emulator / "engine_peak_percent").write_text("50")
        try:
            self.assertEqual(_noticed(chip, {"blink", "breath-peak"})[0], ["breath-peak"])
        finally:
            (chip.emulator / "engine_peak_percent").write_text("100")

    def test_a_chip_that_forgets_things_is_noticed(self):
        chip = self.board[IS31FL3731]
        (chip.emulator / "tolerate_violations").write_text("1")
        dip = (chip.emulator / "power").write_text, ["dip"]
        # In the middle of an animation, and in the middle of a blink
        self.assertEqual(_noticed(chip, {"eight-frames"}, (2, *dip))[0], ["eight-frames"])
        chip["resync"] = 1
        self.assertEqual(_noticed(chip, {"blink"}, (1, *dip))[0], ["blink"])

    def test_errors_of_the_bus_are_reported(self):
        chip = self.board[IS31FL3731]
        nak = 0.5, (chip.emulator / "inject").write_text, ["nak 0 1"]
        self.assertIn("bus errors: 0 before the test, 1 during it",
                      _noticed(chip, {"corners"}, nak)[1])

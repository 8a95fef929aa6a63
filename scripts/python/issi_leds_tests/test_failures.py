# SPDX-License-Identifier: GPL-2.0-only
"""No false success, on a mock sysfs. The tests on the drivers unplug a chip's model."""

import errno
import os
from unittest.mock import patch

from PIL import Image

from issi_leds import Display, Error

from .mock import SysfsTest


class _Resyncs:
    """Counts them, and fails the first so many."""

    def __init__(self, test, failures=0):
        self.count, self._failures, self._open = 0, failures, os.open
        patcher = patch("os.open", self._opened)
        patcher.start()
        test.addCleanup(patcher.stop)

    def _opened(self, path, *arguments, **options):
        if str(path).endswith("/resync"):
            self.count += 1
            if self.count <= self._failures:
                raise OSError(errno.EREMOTEIO, "Remote I/O error")
        return self._open(path, *arguments, **options)


class FailuresTest(SysfsTest):
    def test_every_call_tells_of_a_chip_that_does_not_answer(self):
        self.sysfs.chip(17, 7)
        _Resyncs(self, failures=1000)
        image = Image.new("L", (17, 7))
        for call in (Display.clear, lambda display: display.text("Hi"),
                     lambda display: display.text("Hello, world"),
                     lambda display: display.text("Hi", once=True),
                     lambda display: display.show(image), lambda display: display.show([image] * 2),
                     lambda display: display.brightness,
                     lambda display: setattr(display, "brightness", 100)):
            with self.assertRaisesRegex(Error, "1-0050: the chip does not answer"):
                call(Display())

    def test_a_selftest_that_was_skipped_claims_nothing(self):
        self.sysfs.chip(leds=["one"]).set_led("one", "trigger", "[none]")
        for first, result in (b"s\n", "every step was skipped"), (b"y\n", "as expected"):
            report = self.sysfs.run("selftest", input=first + b"s\n" * 9).stdout.decode()
            self.assertIn(f"\nresult: {result}\n", report)
            self.assertIn("\ndriver: unknown\n", report)  # As on OpenWrt

    def test_a_fault_scan_that_fails_is_one_failed_step_of_the_selftest(self):
        chip = self.sysfs.chip(leds=["one"])
        chip.set_led("one", "trigger", "[none]")
        (chip.path / "faults/scan").mkdir(parents=True)  # So that it cannot be written
        result = self.sysfs.run("selftest", input=b"y\n" * 9)
        self.assertEqual(result.returncode, 1)
        self.assertRegex(result.stdout.decode(), "(?s): yes\nfault-scan: FAILED.*NOT as expected")

    def test_a_noisy_bus_is_no_failure(self):
        self.sysfs.chip(17, 7)
        resyncs = _Resyncs(self, failures=2)
        Display().text("Hello, world")
        self.assertEqual(resyncs.count, 3)

    def test_only_a_display_that_stands_still_is_asked_again(self):
        self.sysfs.chip(17, 7)
        resyncs, display = _Resyncs(self), Display()
        with patch("time.monotonic", lambda: step / 10):
            for step in range(100):
                display.show(Image.new("L", (17, 7), 255 * (step % 2)))
            for step in range(100, 200):
                display.brightness = step - 100
            self.assertEqual(resyncs.count, 1)
            for step in range(205, 305, 5):
                display.clear()
            self.assertEqual(resyncs.count, 1 + 4)

    def test_what_the_chip_plays_is_not_restarted_unless_a_transfer_has_failed(self):
        animated, breathing = self.sysfs.chip(17, 7), self.sysfs.chip(17, 7, leds=["status"])
        animated["animation/state"], animated["animation/engine"] = "playing", "chip"
        breathing.set_led("status", "trigger", "none [breath]")
        resyncs = _Resyncs(self, failures=1000)
        for chip in animated, breathing:
            display, resyncs.count = Display(chip.path.name), 0
            display.brightness = 50
            self.assertEqual(resyncs.count, 0)
            chip["bus_errors"] = 1
            for _ in range(2):
                with self.assertRaisesRegex(Error, "does not answer"):
                    display.brightness = 50

# SPDX-License-Identifier: GPL-2.0-only
"""issi-leds on the drivers, judged by the light."""

import contextlib
import fcntl
import io
import itertools
import os
import re
import signal
import subprocess
import threading
import time
from pathlib import Path

from PIL import Image

from issi_leds import Display, Error, __version__, command

from .board import BoardTest, issi_leds
from .eye import Selftest

SCROLL_PHAT_HD, RGB_MATRIX, MIXED = "1-0074", "1-0030", "1-0050"
MICRO_DOT_PHAT = "1-0063", "1-0062", "1-0061"

_I2C_SLAVE = 0x0703

H = ["#..#", "#..#", "####", "#..#", "#..#", "#..#", "...."]


def _only(board, *names):
    for name in board.keys() - set(names):
        board[name].unbind()
    return board[names[0]]


def _lit(chip):
    return set(chip.look())


def _scrolls(pictures, width):
    """Each picture is the one before, moved left by a column or, at most, two."""
    def moved(before, after, by):
        return {(x - by, y) for x, y in before if x >= by} == \
            {(x, y) for x, y in after if x < width - by}

    return all(any(moved(before, after, by) for by in (0, 1, 2))
               for before, after in itertools.pairwise(pictures))


def _command(*arguments):
    """Its status and what it printed, without the time that starting Python takes here."""
    with contextlib.redirect_stderr(io.StringIO()) as said, contextlib.redirect_stdout(said):
        return command.main(arguments), said.getvalue()


def _in_background(call, until):
    thread = threading.Thread(target=call, daemon=True)
    thread.start()
    while not until():
        assert thread.is_alive()
        time.sleep(0.02)
    return thread


def _ends(thread):
    thread.join(30)
    return not thread.is_alive()


def _points(board):
    """The decimal points of the Micro Dot pHAT, by the outputs of Pimoroni's library."""
    return "".join(".#"[[output] in (board[name].leds.get(lamp) for lamp in board[name].look())]
                   for name in MICRO_DOT_PHAT for output in (150, 55))


def _settings(chip):
    changing = ("current_frame", "frame", "bus_errors", "uevent")
    files = [*chip.path.glob("*"), *chip.path.glob("[ad]*/*"), *chip.path.glob("leds/*/*")]
    return {str(path): path.read_bytes() for path in files
            if path.is_file() and path.stat().st_mode & 0o400 and path.name not in changing
            and "driver" not in path.parts and (path.name != "brightness" or "steady" in str(path))}


def _peaks(chip):
    looks = chip.watch(2.5)
    return {lamp: max(look.get(lamp, ()) for look in looks) for lamp in set().union(*looks)}


class LightTest(BoardTest):
    def test_hello_needs_no_option_and_scrolls_on_with_no_process(self):
        chip = _only(self.board, SCROLL_PHAT_HD)
        issi_leds("text", "Hello")
        pictures = list(map(set, chip.watch(3)))
        self.assertTrue(_scrolls(pictures, chip.width))
        self.assertGreater(len(set(map(frozenset, pictures))), 30)
        self.assertIn({(x, y) for x in range(4) for y in range(7) if H[y][x] == "#"},
                      [{(x, y) for x, y in picture if x < 4} for picture in pictures])

    def test_hello_lands_on_the_digits_of_the_micro_dot_phat(self):
        _only(self.board, *MICRO_DOT_PHAT)
        issi_leds("text", "HHHHHH")
        rows = list(map("".join, zip(*(self.board[name].rows() for name in MICRO_DOT_PHAT))))
        self.assertEqual(
            rows, ["...".join([row] * 6) for row in ["#...#"] * 3 + ["#####"] + ["#...#"] * 3])

    def test_decimal_points_follow_the_text_unless_they_have_a_trigger(self):
        # As in Docker, which hides the device tree
        subprocess.run(["mount", "-t", "tmpfs", "none", "/sys/firmware"], check=True)
        try:
            display = Display("micro-dot-phat")
        finally:
            subprocess.run(["umount", "/sys/firmware"], check=True)
        display.text("12.34.5.6")
        self.assertEqual(_points(self.board), "..#.##")
        display.text("1.2")
        self.assertEqual(_points(self.board), ".#....")
        [last] = self.board["1-0061"].path.glob("leds/*5")
        (last / "trigger").write_text("default-on")
        display.clear()
        self.assertEqual(_points(self.board), ".....#")

    def test_joined_displays_play_in_step_with_no_process(self):
        dots = [self.board[name] for name in MICRO_DOT_PHAT]
        self.assertEqual(_command("text", "-d", "micro-dot-phat", "--speed", "5", "12:34:56"),
                         (0, ""))
        time.sleep(1)
        places = [int(chip["animation/current_frame"]) for chip in dots + dots[:1]]
        self.assertLessEqual(4, places[0], places)
        self.assertEqual(places, sorted(places))
        self.assertEqual(_command("clear", "-d", "micro-dot-phat"), (0, ""))
        self.assertFalse(any(any(chip.watch(0.3)) for chip in dots))

        # Each of these two could play its part by itself, at the pace of its own oscillator.
        pair = self.board[SCROLL_PHAT_HD], self.board[MIXED]
        display = Display(f"{SCROLL_PHAT_HD},{MIXED}")
        blink = [Image.new("L", display.size, level) for level in (255, 0)]
        display.show(blink, delay_ms=330)
        self.assertEqual([chip["animation/engine"] for chip in pair], ["kernel"] * 2)
        looks = [
            time.sleep(0.03) or [bool(chip.look()) for chip in pair + pair[:1]] for _ in range(30)]
        self.assertEqual({first for first, _, _ in looks}, {False, True})
        # A look may fall between the updates of the two chips.
        self.assertLessEqual(sum(first == again != second for first, second, again in looks), 1,
                             looks)
        display.show(blink, delay_ms=55, once=True)
        self.assertEqual([(chip["animation/state"], chip["animation/engine"]) for chip in pair],
                         [("finished", "kernel")] * 2)

    def test_a_call_that_waits_ends_when_something_else_is_shown(self):
        chip, display = self.board[RGB_MATRIX], Display(RGB_MATRIX)
        dark = Image.new("RGB", display.size)

        def once():
            Display(RGB_MATRIX).text("OK", once=True, speed=0.1)

        def too_large():
            Display(RGB_MATRIX).show([dark, dark], delay_ms=[600_000, 10])

        def raw():
            chip["display/frame"] = b"\xff" * 3 * 13 * 9

        def scroll():
            display.text("Hello, world")

        for first, started, second, state in ((once, "play", scroll,
                                               "playing"), (once, "play", display.clear, "stopped"),
                                              (too_large, "loops", display.clear,
                                               "stopped"), (too_large, "loops", raw, "stopped"),
                                              (too_large, "loops", scroll, "playing")):
            display.clear()
            chip["animation/loops"] = 0
            with contextlib.redirect_stderr(io.StringIO()):
                thread = _in_background(first, lambda: chip[f"animation/{started}"] != "0")
                second()
                self.assertTrue(_ends(thread), (first, second))
                self.assertEqual(chip["animation/state"], state, (first, second))
            self.assertTrue(first is once or chip["animation/loops"] == "0")
            self.assertTrue(second is not raw or len(chip.look()) == 13 * 9)

    def test_detach_frees_the_address_and_attach_takes_it_back(self):
        def is_free(name):
            with open("/dev/i2c-1", "rb", buffering=0) as bus, contextlib.suppress(OSError):
                return fcntl.ioctl(bus, _I2C_SLAVE, int(name[2:], 16)) == 0

        display = Display("micro-dot-phat")
        display.text("8.8")
        self.assertIn("choose one", _command("detach")[1])
        result = subprocess.run(["issi-leds", "detach", "-d", "micro-dot-phat"], user=1000,
                                capture_output=True, text=True)
        self.assertEqual(result.returncode, 1, result)
        self.assertIn("sudo", result.stderr, result)
        for _ in range(2):
            self.assertEqual(_command("detach", "-d", "micro-dot-phat"), (0, ""))
        self.assertTrue(all(map(is_free, MICRO_DOT_PHAT)))
        self.assertFalse(is_free(SCROLL_PHAT_HD))
        self.assertFalse(any(self.board[name].look() for name in MICRO_DOT_PHAT))
        self.assertEqual(_command("list")[1].count("detached"), 3)
        self.assertIn("sudo issi-leds attach", _command("clear", "-d", "micro-dot-phat")[1])

        (self.board["1-0062"].emulator / "inject").write_text("nak")
        status, said = _command("attach", "-d", "micro-dot-phat")
        self.assertEqual(status, 1, said)
        self.assertIn("1-0062: the chip does not answer", said)
        (self.board["1-0062"].emulator / "inject").write_text("none")
        self.assertEqual(_command("attach"), (0, ""))
        self.assertFalse(any(map(is_free, MICRO_DOT_PHAT)))
        with contextlib.suppress(Error):  # Its open files are from before the chips were detached
            display.clear()
        display.text("8.8")
        self.assertEqual(_points(self.board), ".#....")

    def test_attach_loads_the_module(self):
        subprocess.run(["rmmod", "leds-is31fl3741"], check=True)
        self.assertEqual(_command("attach"), (0, ""))
        Display(RGB_MATRIX).text("H")
        self.assertTrue(self.board[RGB_MATRIX].look())

    def test_a_still_clock_never_goes_dark(self):
        chip, display = self.board[SCROLL_PHAT_HD], Display(SCROLL_PHAT_HD)
        display.text("Something that scrolls")
        display.text("12:00")
        steady = _lit(chip)
        (chip.emulator / "history").write_text("reset")
        for minute in range(1, 12):
            (display if minute % 2 else Display(SCROLL_PHAT_HD)).text(f"12:{minute:02}")
            steady &= _lit(chip)
        lowest = dict(map(int, line.split()[:2])
                      for line in (chip.emulator / "history").read_text().splitlines())
        self.assertGreater(len(steady), 15)
        self.assertTrue(all(lowest[chip.pixels[spot][0]] == 255 for spot in steady))

    def test_a_scrolling_clock_never_jumps(self):
        chip, display = self.board[SCROLL_PHAT_HD], Display(SCROLL_PHAT_HD)
        pictures = []
        for second in range(4):  # Its last digit is still to come in.
            display.text(f"23:59:5{second}", speed=5)
            pictures += map(set, chip.watch(1))
        self.assertTrue(_scrolls(pictures, chip.width), [min(picture) for picture in pictures])
        self.assertLess(min(pictures[-1])[0], 3)

    def test_list_has_the_current_and_the_led_that_dims_a_display(self):
        chip = self.board[MIXED]
        Display(MIXED).show(Image.new("L", (8, 5), 255))
        said = _command("list")[1]
        self.assertRegex(said, r"(?m)^led +:kbd_backlight +dims private ")
        drawn = sum(int(line.split()[4])
                    for line in (chip.emulator / "light").read_text().splitlines())
        [listed] = re.findall(r"IS31FL3732, (\S+) mA", said)
        self.assertAlmostEqual(float(listed) * 1000 / drawn, 1, delta=0.02)

    def test_once_returns_at_the_end(self):
        chip = self.board[SCROLL_PHAT_HD]
        Display(SCROLL_PHAT_HD).text("Hello", once=True, speed=100)
        self.assertEqual(chip["animation/state"], "finished")
        self.assertFalse(chip.look())

    def test_an_image_gives_the_same_light_with_and_without_gamma_correction(self):
        chip, display = self.board[RGB_MATRIX], Display(RGB_MATRIX)
        image = Image.new("RGB", display.size, (255, 128, 0))
        lights = []
        for setting in 0, 1:
            chip["gamma_correction"] = setting
            display.show(image)
            lights.append(chip.look())
        [(red, green, blue)] = set(lights[0].values())
        self.assertEqual(lights[0], lights[1])
        self.assertEqual(len(lights[0]), 13 * 9)
        self.assertEqual((round(green / red, 2), blue), (0.22, 0))

    def test_brightness_dims_and_clear_stops_everything(self):
        chip, display = self.board[SCROLL_PHAT_HD], Display(SCROLL_PHAT_HD)
        display.text("H")
        [(full,)] = set(chip.look().values())
        issi_leds("brightness", "20", "-d", SCROLL_PHAT_HD)
        self.assertEqual({round(level / full, 2) for level, in chip.look().values()}, {0.2})
        chip["animation/frames"] = b"\xff" * 8 * 17 * 7
        chip["audio/mode"] = "frames"
        display.clear()
        self.assertFalse(any(chip.watch(0.5)))

    def test_errors_of_the_bus_and_of_permission_are_explained(self):
        chip, display = self.board[SCROLL_PHAT_HD], Display(SCROLL_PHAT_HD)
        display.text("H")
        before = chip.rows()
        result = subprocess.run(["issi-leds", "clear", "-d", chip.name], user=1000,
                                capture_output=True, text=True)
        self.assertEqual(result.returncode, 1)
        self.assertIn("group leds", result.stderr)
        self.assertEqual(chip.rows(), before)
        (chip.emulator / "inject").write_text("nak")
        with self.assertRaisesRegex(Error, "does not answer"):
            display.clear()

    def test_every_command_tells_of_an_unplugged_chip(self):
        lit, dark = (Image.new("L", (17, 7), level) for level in (255, 0))
        lit.save("/tmp/blink.gif", save_all=True, append_images=[dark], duration=330, loop=0)
        commands = (["text", "1"], ["text", "Hello, world"], ["text", "--once", "--speed=999", "1"],
                    ["show", "/tmp/blink.gif"], ["show", "--once", "/tmp/blink.gif"], ["clear"],
                    ["brightness", "50"], ["brightness"], ["attach"])
        # The chip that plays by itself, and a board's last chip
        for name, display in (SCROLL_PHAT_HD, SCROLL_PHAT_HD), ("1-0061", "micro-dot-phat"):
            power = self.board[name].emulator / "power"
            for arguments in commands:
                # It has just done the same, so the driver has nothing new to send.
                self.assertEqual(_command("-d", display, *arguments)[0], 0, arguments)
                power.write_text("absent")
                status, said = _command("-d", display, *arguments)
                self.assertEqual(status, 1, (arguments, said))
                self.assertTrue(re.fullmatch(f".*{name}.*does not answer.*\n", said),
                                (arguments, said))
                power.write_text("present")
                _command("-d", display, "clear")

    def test_list_and_selftest_tell_of_an_unplugged_chip(self):
        def failing(said):
            return re.findall(r"(?m)^failing +(\S+) .*does not answer", said)

        power = self.board[RGB_MATRIX].emulator / "power"
        power.write_text("absent")
        self.assertEqual(failing(_command("list")[1]), [RGB_MATRIX])
        self.assertEqual(failing(issi_leds("list", user=1000)), [RGB_MATRIX])
        status, said = _command("selftest", "-d", RGB_MATRIX)
        self.assertEqual(status, 1, said)
        self.assertTrue(re.fullmatch(".*does not answer.*\n", said), said)
        power.write_text("present")
        self.assertEqual(failing(_command("list")[1]), [])

    def test_once_ends_with_an_error_if_the_chip_goes_meanwhile(self):
        chip, engines = self.board[SCROLL_PHAT_HD], []

        def unplug():
            while chip["animation/state"] != "playing":
                time.sleep(0.1)
            time.sleep(1)
            engines.append(chip["animation/engine"])
            (chip.emulator / "power").write_text("absent")

        blink = [Image.new("L", (17, 7), level) for level in (255, 0)]
        for images in blink * 4, blink * 20:
            Display(chip.name).clear()
            threading.Thread(target=unplug, daemon=True).start()
            with self.assertRaisesRegex(Error, "does not answer"):
                Display(chip.name).show(images, delay_ms=693, once=True)
            self.assertEqual(chip["animation/state"], "playing")
            (chip.emulator / "power").write_text("present")
        self.assertEqual(engines, ["chip", "kernel"])

    def test_a_command_revives_a_chip_that_has_lost_power(self):
        for name in SCROLL_PHAT_HD, RGB_MATRIX:
            chip = self.board[name]
            Display(name).text("H")
            before = chip.look()
            (chip.emulator / "power").write_text("dip")
            self.assertFalse(chip.look())
            Display(name).text("H")
            self.assertEqual(chip.look(), before)

    def test_asking_a_chip_does_not_restart_its_animation(self):
        chip = self.board[SCROLL_PHAT_HD]
        Display(chip.name).show([Image.new("L", (17, 7), 255 - step) for step in range(8)],
                                delay_ms=693)
        time.sleep(0.8)
        self.assertEqual((_command("list")[0], _command("brightness", "-d", chip.name)[0]), (0, 0))
        self.assertEqual(chip["animation/engine"], "chip")
        self.assertNotEqual(chip["animation/current_frame"], "0")

    def test_selftest_puts_everything_back_however_it_ends(self):
        chip = self.board[MIXED]
        for file, value in {
                "animation/frames": bytes(range(120)), "animation/delay_ms": 150,
                "animation/gap_ms": 14, "animation/play": 1, "global_brightness": 99,
                "gamma_correction": 1, "resync_interval_ms": 60000,
                "leds/private:steady/brightness": 7, "leds/private:timer/brightness": 40,
                "leds/private:timer/trigger": "timer", "leds/private:timer/delay_off": 900,
                "leds/private:breath/brightness": 200, "leds/private:breath/trigger": "breath",
                "leds/private:breath/hold_ms": 300, "leds/private:rgb/multi_intensity": "255 9 0",
                "leds/private:rgb/trigger": "heartbeat",
                "leds/:kbd_backlight/brightness": 90}.items():
            chip[file] = value
        before = _settings(chip), _peaks(chip)

        for last_step, ending, status in (("dimming", signal.SIGINT, 130),
                                          ("fades", signal.SIGHUP, 130), (None, None, 0)):
            with Selftest(chip) as test:
                for name in test.questions():
                    time.sleep(0.8)
                    if name == last_step:
                        for _ in range(2):
                            test.process.send_signal(ending)
                            time.sleep(0.02)
                        break
                    test.answer("s")
            self.assertEqual(test.process.returncode, status, test.said)
            after = _settings(chip), _peaks(chip)
            self.assertEqual(after, before, [
                set(one.items()) ^ set(other.items()) for one, other in zip(before, after)])
            for fact in ("IS31FL3732", os.uname().release, "bus errors: 0", "corners: skipped",
                         f"command: {__version__}\ndriver: {__version__}"):
                self.assertIn(fact, test.report, test.report)
            self.assertNotIn("private", test.report)
            self.assertNotIn(Path("/proc/sys/kernel/hostname").read_text().strip(), test.report)

    def test_selftest_leaves_out_leds_that_another_driver_has(self):
        chip = self.board[MIXED]
        for module in "led_bl", "leds-group-multicolor":
            subprocess.run(["modprobe", module], check=True)
            self.addCleanup(subprocess.run, ["rmmod", module], check=True)
        Path("/sys/class/backlight/backlight/brightness").write_text("77")
        time.sleep(0.2)
        before = chip.look()
        with Selftest(chip) as test:
            for name in test.questions():
                time.sleep(0.3)
                test.answer("s")
        self.assertEqual(test.process.returncode, 0, test.said)
        self.assertIn("private:breath, private:steady, private:timer.", " ".join(test.said.split()))
        self.assertIn("1 LEDs\nleft out: 3 LEDs", test.report)
        self.assertNotIn("private", test.report)
        self.assertTrue(before)
        self.assertEqual(chip.look(), before)

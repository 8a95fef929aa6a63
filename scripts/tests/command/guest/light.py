# SPDX-License-Identifier: GPL-2.0-only
"""issi-leds on the drivers, judged by the light."""

import contextlib
import fcntl
import io
import itertools
import os
import signal
import subprocess
import threading
import time
from pathlib import Path

from PIL import Image

from issi_leds import Display, Error, command

from .board import issi_leds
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


def hello_needs_no_option_and_scrolls_on_with_no_process(board):
    chip = _only(board, SCROLL_PHAT_HD)
    issi_leds("text", "Hello")
    pictures = list(map(set, chip.watch(3)))
    assert _scrolls(pictures, chip.width) and len(set(map(frozenset, pictures))) > 30
    assert {(x, y) for x in range(4) for y in range(7) if H[y][x] == "#"} in \
        [{(x, y) for x, y in picture if x < 4} for picture in pictures]


def hello_lands_on_the_digits_of_the_micro_dot_phat(board):
    _only(board, *MICRO_DOT_PHAT)
    issi_leds("text", "HHHHHH")
    rows = list(map("".join, zip(*(board[name].rows() for name in MICRO_DOT_PHAT))))
    assert rows == ["...".join([row] * 6) for row in ["#...#"] * 3 + ["#####"] + ["#...#"] * 3]


def decimal_points_follow_the_text_unless_they_have_a_trigger(board):
    # As in Docker, which hides the device tree
    subprocess.run(["mount", "-t", "tmpfs", "none", "/sys/firmware"], check=True)
    try:
        display = Display("micro-dot-phat")
    finally:
        subprocess.run(["umount", "/sys/firmware"], check=True)
    display.text("12.34.5.6")
    assert _points(board) == "..#.##"
    display.text("1.2")
    assert _points(board) == ".#...."
    [last] = board["1-0061"].path.glob("leds/*5")
    (last / "trigger").write_text("default-on")
    display.clear()
    assert _points(board) == ".....#"


def joined_displays_play_in_step_with_no_process(board):
    dots = [board[name] for name in MICRO_DOT_PHAT]
    assert _command("text", "-d", "micro-dot-phat", "--speed", "5", "12:34:56") == (0, "")
    time.sleep(1)
    places = [int(chip["animation/current_frame"]) for chip in dots + dots[:1]]
    assert 4 <= places[0] and places == sorted(places), places
    assert _command("clear", "-d", "micro-dot-phat") == (0, "")
    assert not any(any(chip.watch(0.3)) for chip in dots)

    # Each of these two could play its part by itself, at the pace of its own oscillator.
    pair = board[SCROLL_PHAT_HD], board[MIXED]
    display = Display(f"{SCROLL_PHAT_HD},{MIXED}")
    blink = [Image.new("L", display.size, level) for level in (255, 0)]
    display.show(blink, delay_ms=330)
    assert [chip["animation/engine"] for chip in pair] == ["kernel"] * 2
    looks = [time.sleep(0.03) or [bool(chip.look()) for chip in pair + pair[:1]] for _ in range(30)]
    assert {first for first, _, _ in looks} == {False, True}
    # A look may fall between the updates of the two chips.
    assert sum(first == again != second for first, second, again in looks) <= 1, looks
    display.show(blink, delay_ms=55, once=True)
    assert [(chip["animation/state"], chip["animation/engine"]) for chip in pair] == \
        [("finished", "kernel")] * 2


def a_call_that_waits_ends_when_something_else_is_shown(board):
    chip, display = board[RGB_MATRIX], Display(RGB_MATRIX)
    dark = Image.new("RGB", display.size)

    def once():
        Display(RGB_MATRIX).text("OK", once=True, speed=0.1)

    def too_large():
        Display(RGB_MATRIX).show([dark, dark], delay_ms=[600_000, 10])

    def raw():
        chip["display/frame"] = b"\xff" * 3 * 13 * 9

    def scroll():
        display.text("Hello, world")

    for first, started, second, state in (
            (once, "play", scroll, "playing"), (once, "play", display.clear, "stopped"),
            (too_large, "loops", display.clear, "stopped"), (too_large, "loops", raw, "stopped"),
            (too_large, "loops", scroll, "playing")):
        display.clear()
        chip["animation/loops"] = 0
        with contextlib.redirect_stderr(io.StringIO()):
            thread = _in_background(first, lambda: chip[f"animation/{started}"] != "0")
            second()
            assert _ends(thread) and chip["animation/state"] == state, (first, second)
        assert first is once or chip["animation/loops"] == "0"
        assert second is not raw or len(chip.look()) == 13 * 9


def detach_frees_the_address_and_attach_takes_it_back(board):
    def is_free(name):
        with open("/dev/i2c-1", "rb", buffering=0) as bus, contextlib.suppress(OSError):
            return fcntl.ioctl(bus, _I2C_SLAVE, int(name[2:], 16)) == 0

    display = Display("micro-dot-phat")
    display.text("8.8")
    assert "choose one" in _command("detach")[1]
    result = subprocess.run(["issi-leds", "detach", "-d", "micro-dot-phat"], user=1000,
                            capture_output=True, text=True)
    assert result.returncode == 1 and "sudo" in result.stderr, result
    for _ in range(2):
        assert _command("detach", "-d", "micro-dot-phat") == (0, "")
    assert all(map(is_free, MICRO_DOT_PHAT)) and not is_free(SCROLL_PHAT_HD)
    assert not any(board[name].look() for name in MICRO_DOT_PHAT)
    assert _command("list")[1].count("detached") == 3
    assert "sudo issi-leds attach" in _command("clear", "-d", "micro-dot-phat")[1]

    (board["1-0062"].emulator / "inject").write_text("nak")
    status, said = _command("attach", "-d", "micro-dot-phat")
    assert status == 1 and "1-0062: the chip does not answer" in said, said
    (board["1-0062"].emulator / "inject").write_text("none")
    assert _command("attach") == (0, "")
    assert not any(map(is_free, MICRO_DOT_PHAT))
    with contextlib.suppress(Error):  # Its open files are from before the chips were detached
        display.clear()
    display.text("8.8")
    assert _points(board) == ".#...."


def attach_loads_the_module(board):
    subprocess.run(["rmmod", "leds-is31fl3741"], check=True)
    assert _command("attach") == (0, "")
    Display(RGB_MATRIX).text("H")
    assert board[RGB_MATRIX].look()


def a_still_clock_never_goes_dark(board):
    chip, display = board[SCROLL_PHAT_HD], Display(SCROLL_PHAT_HD)
    display.text("Something that scrolls")
    display.text("12:00")
    steady = _lit(chip)
    (chip.emulator / "history").write_text("reset")
    for minute in range(1, 12):
        display.text(f"12:{minute:02}")
        steady &= _lit(chip)
    lowest = dict(map(int, line.split()[:2])
                  for line in (chip.emulator / "history").read_text().splitlines())
    assert len(steady) > 15 and all(lowest[chip.pixels[spot][0]] == 255 for spot in steady)


def a_scrolling_clock_never_jumps(board):
    chip, display = board[SCROLL_PHAT_HD], Display(SCROLL_PHAT_HD)
    pictures = []
    for second in range(4):  # Its last digit is still to come in.
        display.text(f"23:59:5{second}", speed=5)
        pictures += map(set, chip.watch(1))
    assert _scrolls(pictures, chip.width), [min(picture) for picture in pictures]
    assert min(pictures[-1])[0] < 3


def once_returns_at_the_end(board):
    chip = board[SCROLL_PHAT_HD]
    Display(SCROLL_PHAT_HD).text("Hello", once=True, speed=100)
    assert chip["animation/state"] == "finished" and not chip.look()


def an_image_gives_the_same_light_with_and_without_gamma_correction(board):
    chip, display = board[RGB_MATRIX], Display(RGB_MATRIX)
    image = Image.new("RGB", display.size, (255, 128, 0))
    lights = []
    for setting in 0, 1:
        chip["gamma_correction"] = setting
        display.show(image)
        lights.append(chip.look())
    [(red, green, blue)] = set(lights[0].values())
    assert lights[0] == lights[1] and len(lights[0]) == 13 * 9
    assert (round(green / red, 2), blue) == (0.22, 0)


def brightness_dims_and_clear_stops_everything(board):
    chip, display = board[SCROLL_PHAT_HD], Display(SCROLL_PHAT_HD)
    display.text("H")
    [(full,)] = set(chip.look().values())
    issi_leds("brightness", "20", "-d", SCROLL_PHAT_HD)
    assert {round(level / full, 2) for level, in chip.look().values()} == {0.2}
    chip["animation/frames"] = b"\xff" * 8 * 17 * 7
    chip["audio/mode"] = "frames"
    display.clear()
    assert not any(chip.watch(0.5))


def errors_of_the_bus_and_of_permission_are_explained(board):
    chip, display = board[SCROLL_PHAT_HD], Display(SCROLL_PHAT_HD)
    display.text("H")
    before = chip.rows()
    result = subprocess.run(["issi-leds", "clear", "-d", chip.name], user=1000,
                            capture_output=True, text=True)
    assert result.returncode == 1 and "group leds" in result.stderr and chip.rows() == before
    (chip.emulator / "inject").write_text("nak")
    try:
        display.clear()
    except Error as error:
        assert "does not answer" in str(error)
    else:
        assert False, "no error"


def _settings(chip):
    changing = ("current_frame", "frame", "bus_errors", "uevent")
    files = [*chip.path.glob("*"), *chip.path.glob("[ad]*/*"), *chip.path.glob("leds/*/*")]
    return {str(path): path.read_bytes() for path in files
            if path.is_file() and path.stat().st_mode & 0o400 and path.name not in changing
            and "driver" not in path.parts and (path.name != "brightness" or "steady" in str(path))}


def _peaks(chip):
    looks = chip.watch(2.5)
    return {lamp: max(look.get(lamp, ()) for look in looks) for lamp in set().union(*looks)}


def selftest_puts_everything_back_however_it_ends(board):
    chip = board[MIXED]
    for file, value in {
            "animation/frames": bytes(range(120)), "animation/delay_ms": 150,
            "animation/gap_ms": 14, "animation/play": 1, "global_brightness": 99,
            "gamma_correction": 1, "resync_interval_ms": 60000,
            "leds/private:steady/brightness": 7, "leds/private:timer/brightness": 40,
            "leds/private:timer/trigger": "timer", "leds/private:timer/delay_off": 900,
            "leds/private:breath/brightness": 200, "leds/private:breath/trigger": "breath",
            "leds/private:breath/hold_ms": 300, "leds/private:rgb/multi_intensity": "255 9 0",
            "leds/private:rgb/trigger": "heartbeat"}.items():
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
        assert test.process.returncode == status, test.said
        after = _settings(chip), _peaks(chip)
        assert after == before, [set(one.items()) ^ set(other.items())
                                 for one, other in zip(before, after)]
        for fact in "IS31FL3732", os.uname().release, "bus errors: 0", "corners: skipped":
            assert fact in test.report, test.report
        assert "private" not in test.report
        assert Path("/proc/sys/kernel/hostname").read_text().strip() not in test.report

# SPDX-License-Identifier: GPL-2.0-only
"""The manual's programs on a mock of each board, the manual page, and the completion."""

import contextlib
import re
import shlex
import time
from unittest.mock import patch

from harness import host
from issi_leds import Display, Error
from issi_leds_tests.mock import COMMAND, Sysfs, SysfsTest, rows
from overlays import products

_PAGE = (host.ROOT / "Documentation/issi-leds.md").read_text()
_INSTALLED = host.ROOT / "scripts/installed"
_COMMANDS = ("list", "text", "show", "brightness", "clear", "selftest", "detach", "attach")
_BOARDS = {name: board for name, board in products.WIRING.items()
           if isinstance(board, products.Board)}
_ONE_ROW = "led-shim"


class _Enough(Exception):
    pass


def _run(program, sleep=None):
    [source] = [block for block in re.findall(r"(?ms)^```python3\n(.*?)^```", _PAGE)
                if block.startswith(f"# {program}")]
    with patch("time.sleep", sleep), contextlib.suppress(_Enough):
        exec(source, {})


def _watch(program, chips, count):
    """What the display shows each time that the program sleeps."""
    def sleep(seconds):
        pictures.append(_joined(chip.rows for chip in chips))
        if len(pictures) == count:
            raise _Enough

    pictures = []
    _run(program, sleep)
    return pictures


def _joined(parts):
    return list(map("".join, zip(*parts)))


@contextlib.contextmanager
def _only(name):
    """The chips of a board, as its overlay describes them."""
    board = _BOARDS[name]
    with host.scratch() as folder:
        sysfs = Sysfs(folder)
        yield [sysfs.chip(len(picture[0]), len(picture), rgb=len(picture[0][0]) == 3,
                          levels=2 if board.chip == "is31fl3730" else 256, label=f"{name}:{place}",
                          digits="0-4,5-9" if board.digit_columns else None,
                          has_led=lambda x, y: picture[y][x] != products.GAP)
               for place, picture in enumerate(board.pictures)]


def _rendered(words, **options):
    image = Display().render(words, **options).convert("L")
    return rows(image.tobytes(), image.width)


def _passed_by(pictures):
    """All that has scrolled in from the right."""
    return ["".join(row[-1] for row in same) for same in zip(*pictures)]


class ManualTest(SysfsTest):
    def test_the_clock_shows_the_whole_time_on_each_board(self):
        evening = time.struct_time((2026, 1, 1, 20, 48, 30, 0, 1, 0))
        still = set()
        for name in sorted(_BOARDS.keys() - {_ONE_ROW}):
            with self.subTest(name), _only(name) as chips, patch("time.localtime", lambda: evening):
                pictures, width = _watch("A clock", chips, 50), Display().size[0]
                wanted = _rendered("20:48", width=width)
                if "#" not in wanted[-1]:
                    self.assertEqual({picture.pop().count("#") for picture in pictures},
                                     {1 + width // 2})
                    wanted.pop()
                if len(wanted[0]) <= width:
                    still.add(name)
                    self.assertEqual(pictures, [[row.ljust(width, ".") for row in wanted]] * 50)
                else:
                    seen = _passed_by(pictures)
                    self.assertIn(wanted, [[row[left:left + len(wanted[0])] for row in seen]
                                           for left in range(50)])
        self.assertEqual(still, {"scroll-phat-hd", "micro-dot-phat"})

    def test_the_graph_moves_left_on_each_board(self):
        for name in _BOARDS:
            with self.subTest(name), _only(name) as chips, patch("os.cpu_count", lambda: 4), \
                    patch("os.getloadavg", side_effect=[(load, 0, 0) for load in (4, 0, 1.3, 9)]):
                last = _watch("A graph", chips, 4)[-1]
                width, height = Display().size
                bars = [0] * (width - 4) + [height, 0, round(height * 1.3 / 4), height]
                self.assertEqual(list(map("".join, zip(*last))),
                                 [("#" * bar).rjust(height, ".") for bar in bars])

    def test_the_ticker_scrolls_whole_on_each_board(self):
        for name in sorted(_BOARDS.keys() - {_ONE_ROW}):
            with self.subTest(name), _only(name) as chips:
                _run("A ticker")
                steps = zip(*(map(chip.as_rows, chip.frames) for chip in chips))
                seen = _passed_by(map(_joined, steps))
                wanted = _rendered("NEXT TRAIN 12:34")
                if "#" not in wanted[-1]:
                    self.assertNotIn(".", seen.pop())
                    wanted.pop()
                self.assertEqual([row[1:1 + len(wanted[0])] for row in seen], wanted)
                self.assertEqual(
                    {(chip["animation/play"], chip["animation/loops"]) for chip in chips},
                    {("1", "0")})

    def test_the_unit_shows_text_on_each_board(self):
        [line] = re.findall(r"(?m)^ExecStart=/usr/bin/issi-leds (.*)", _PAGE)
        for name in sorted(_BOARDS.keys() - {_ONE_ROW}):
            with self.subTest(name), _only(name) as chips:
                self.sysfs.succeeds(*shlex.split(line))
                self.assertEqual({chip["animation/play"] for chip in chips}, {"1"})

    def test_programs_with_text_say_that_one_row_is_too_few(self):
        for program in "A clock", "A ticker":
            with _only(_ONE_ROW), self.assertRaisesRegex(Error, "text needs 5 rows"):
                _run(program)

    def test_the_manual_page_has_every_command_and_option(self):
        page = (_INSTALLED / "issi-leds.1").read_text().replace("\\-", "-")
        summary = self.sysfs.succeeds("--help")
        self.assertEqual(tuple(re.findall(r"(?m)^    (\w+)", summary)), _COMMANDS)
        options = {
            option
            for text in [summary, *(self.sysfs.succeeds(name, "--help") for name in _COMMANDS)]
            for option in re.findall(r"--\w[\w-]+", text)}
        self.assertEqual(options - {"--colour"}, set(re.findall(r"--\w[\w-]+", page)))
        self.assertTrue(all(f"\n.B issi-leds {name}\n" in page for name in _COMMANDS))
        self.assertFalse(host.run("groff", "-man", "-ww", "-z", _INSTALLED / "issi-leds.1"))

    def test_bash_completes_commands_options_and_displays(self):
        self.sysfs.chip(11, 7, label="my sign")
        self.sysfs.chip(11, 7, label="red:panel")
        script = (
            '. "$1"; compopt() { COMPREPLY=(files); }; COMP_LINE="issi-leds $3"; '
            'COMP_POINT=${#COMP_LINE}; _issi_leds "$2" "${3##*[ :=]}"; echo "${COMPREPLY[*]}"')
        for typed, offered in {
                "": " ".join(_COMMANDS), "-d x s": "show selftest", "show a": "files",
                "text --f": "--flip --follow --font --font-size", "text --rotate=1": "180",
                "text He": "", "text --font-size ": "", "clear -d m": r"my\ sign",
                "clear -d red:p": "panel", "clear -d 1-0050,r": "1-0050,red:panel"}.items():
            self.assertEqual(
                host.run("bash", "-c", script, "bash", _INSTALLED / "issi-leds.bash", COMMAND,
                         typed).strip(), offered, typed)

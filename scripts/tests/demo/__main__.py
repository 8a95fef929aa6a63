# SPDX-License-Identifier: GPL-2.0-only
"""Test "make demo" and "make shell" as a user meets them."""

import codecs
import contextlib
import os
import pty
import random
import re
import select
import subprocess
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from xml.etree import ElementTree

from demo import description, picture, sessions
from demo.terminal import Terminal
from demo.viewer import Viewer
from harness import host
from harness.tally import Tally
from tests.checks import expect

_PATIENCE_SECONDS = 300
_EXAMPLE = re.findall(r"(?ms)^```dts\n(.*?)^```",
                      (host.ROOT / "Documentation/demo.md").read_text())[0]


class RecordedTour(Viewer):
    """The demo with no terminal."""

    def __init__(self) -> None:
        self.console = ""
        self.printed: list[str] = []
        super().__init__(Terminal(moving=False, colours=0), self.printed.append)

    def feed(self, text: str) -> None:
        self.console += text
        super().feed(text)


def _contains(text: str, *patterns: str) -> None:
    for pattern in patterns:
        expect(re.search(pattern, text), f"no match for {pattern!r} in:\n{text}")


def shows_everything(tour: RecordedTour) -> None:
    sessions.tour(tour)
    text = "".join(tour.printed)
    expect("\x1b" not in text, "escape sequences without a terminal")
    before_any_command, _, rest = text.partition("$ ")
    _contains(before_any_command, "R red:power")
    _contains(rest, r"\$ echo 255 > amber:lan/brightness", "Y amber:lan", "B blue:bluetooth",
              "W white:backlight", "B blue:standby", "Y yellow:alarm", r"\. green:charging",
              "M rgb:status", r"\. \. \. \. R R R \. \. R R R \. \. \. \.\n",
              "blue:standby/engine:chip", "rgb:indicator/engine:kernel", "engine\nchip\n",
              "faults/open\n10,29\n", r"\$ issi-leds text", "Your turn")
    moved = {led.name for view in tour.views for led in view.leds
             if len({led.level(light) for light in view.recording.lights}) > 1}
    expect(moved >= {"green:heartbeat", "amber:lan"}, f"only these changed: {moved}")

    # The ripple that played there before has shades.
    shots = {tuple(lamp.level(light) for row in tour.views[-2].chips[0].display for lamp in row)
             for light in tour.views[-2].recording.lights}
    expect(len(shots) > 1 and set().union(*shots) == {0, 1}, "no crisp text moves")


def reads_any_pieces(tour: RecordedTour) -> None:
    generator = random.Random(1)
    again = RecordedTour()
    position = 0
    while position < len(tour.console):
        size = generator.choice((1, 2, 3, 7, 500))
        again.feed(tour.console[position:position + size])
        position += size
    expect("".join(again.printed) == "".join(tour.printed), "the output differs")


def draws_the_picture(tour: RecordedTour) -> None:
    expect(tour.views, "the demo showed nothing")
    dots = ElementTree.fromstring(picture.svg(tour.views[-1])).findall("{*}circle")
    expect(len(dots) == 16 * 8 + 8 * 5 + 10 * 6 + 10, f"{len(dots)} dots")
    expect(any(len(dot) for dot in dots), "no dot is animated")


def _make_shell(dts: Path) -> list[str | Path]:
    return ["make", "-s", "-C", host.ROOT, "shell", f"DTS={dts}"]


class Keyboard:
    """The user's side of a terminal."""

    def __init__(self, descriptor: int) -> None:
        self._descriptor = descriptor

    def type(self, keys: str, until: str) -> None:
        os.write(self._descriptor, keys.encode())
        seen = b""
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while not re.search(until.encode(), seen):
            left = deadline - time.monotonic()
            expect(left > 0 and select.select([self._descriptor], [], [], left)[0],
                   f"no {until!r} after {keys!r}, but {seen[-2000:]!r}")
            try:
                seen += os.read(self._descriptor, 4096)
            except OSError:
                raise host.Error(f"it ended after {keys!r}: {seen!r}") from None


@contextlib.contextmanager
def _on_terminal(command: list[str | Path]) -> Iterator[Keyboard]:
    ours, theirs = pty.openpty()
    settings = {"TERM": "xterm", "COLORTERM": "", "NO_COLOR": "", "COLUMNS": "80", "LINES": "24"}
    with subprocess.Popen(command, stdin=theirs, stdout=theirs, stderr=theirs,
                          env=host.environment() | settings) as process:
        os.close(theirs)
        try:
            yield Keyboard(ours)
            expect(process.wait(_PATIENCE_SECONDS) == 0, "it ended with an error")
        finally:
            process.terminate()
            os.close(ours)


def shell_is_live(folder: Path) -> None:
    """With the manual's example, as Windows would save it."""
    dts = folder / "my board.dts"
    dts.write_text(_EXAMPLE, encoding="utf-8-sig", newline="\r\n")
    green, dark = r"\x1b\[38;5;47m● \S*green:status", r"\x1b\[38;5;237m● \S*green:status"
    with _on_terminal(_make_shell(dts)) as keyboard:
        keyboard.type("", until=r"(?s)IS31FL3731.*green:status.*# ")
        keyboard.type("echo timer > /sys/class/leds/green:status/trigger; leds\n", until=green)
        keyboard.type("", until=dark)
        keyboard.type("", until=green)
        keyboard.type("\x03", until="# ")
        keyboard.type("leds nothing\n", until="(?s)no chip or LED is named 'nothing'.*# ")
        keyboard.type("exit\n", until="exit")


def rgb_matrix_shows_its_colours() -> None:
    result = host.attempt(*_make_shell(Path("build/overlays/rgb-matrix-13x9.dtbo")))
    expect(not result.returncode, result.stdout)
    _contains(result.stdout, r"issi-leds show colors.ppm", "issi-leds text Hello",
              r"IS31FL3741.*\s+((R ){4}(G ){5}(B ){3}B\s+){6}(\. (w )+(W )+W\s+){3}")


def refuses(folder: Path, text: str | None, message: str) -> None:
    dts = folder / ("absent.dts" if text is None else "wrong.dts")
    if text is not None:
        dts.write_text(text, errors="surrogateescape")
    result = host.attempt(*_make_shell(dts))
    expect(result.returncode and "Traceback" not in result.stdout, result.stdout)
    _contains(result.stdout, message)


def reads_any_encoding(folder: Path) -> None:
    dts = folder / "saved.dts"
    text = f"/* 5 µA */\n{_EXAMPLE}"
    sources = set()
    for data in (text.encode(), text.encode("utf-8-sig"), text.encode("utf-16"),
                 codecs.BOM_UTF16_BE + text.encode("utf-16-be"), text.encode("cp1252"),
                 text.replace("\n", "\r\n").encode(), text.replace("\n", "\r").encode(),
                 text.replace(" ", "\N{NO-BREAK SPACE}").encode()):
        dts.write_bytes(data)
        sources.add(re.sub(r"/\*.*\*/", "", description.source(dts)))
    expect(len(sources) == 1 and _EXAMPLE in sources.pop(), "the text depends on its encoding")


_WRONG = {
    "a file that is not there": (None, "absent.dts: no such file"),
    "a syntax error": (_EXAMPLE.replace("reg = <0x74>;", "reg = 0x74;"), r"wrong.dts:4\b"),
    "curly quotes": (_EXAMPLE.replace('"on"', "“on”"), r"wrong.dts:10: '“'"),
    "a name in another encoding": (_EXAMPLE.replace('"on"', '"\udcb5"'), "dts:10: .* not UTF-8"),
    "an output out of range": (_EXAMPLE.replace("reg = <0>", "reg = <144>"),
                               "(?s)no driver took /i2c/led-controller@74.*reg is 144"),
}


def main() -> int:
    tally = Tally()
    tour = RecordedTour()
    tally.check("the demo shows every scene with no terminal", partial(shows_everything, tour))
    tally.check("the viewer takes its input in any pieces", partial(reads_any_pieces, tour))
    tally.check("the picture has every LED, and moves", partial(draws_the_picture, tour))
    tally.check("the 13x9 matrix shows a picture in its colours", rgb_matrix_shows_its_colours)
    with host.scratch() as folder:
        tally.check("the shell shows a user's board live", partial(shell_is_live, folder))
        tally.check("a description may be in any encoding", partial(reads_any_encoding, folder))
        for title, (text, message) in _WRONG.items():
            tally.check(f"the shell explains {title}", partial(refuses, folder, text, message))
    return tally.close()


if __name__ == "__main__":
    host.main(main)

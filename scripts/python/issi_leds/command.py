# SPDX-License-Identifier: GPL-2.0-only
"""The issi-leds command."""

from __future__ import annotations

import argparse
import os
import re
import sys
from collections.abc import Iterable, Sequence

from . import __version__, sysfs
from .canvas import FLIPS, ROTATIONS, Canvas
from .display import DEFAULT_SPEED, Display
from .sysfs import Error

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import BinaryIO, NoReturn

_INTERRUPTED, _BROKEN_PIPE = 130, 141
_COMMANDS = {"list": "list the chips, displays and LEDs",
             "text": "show text, which scrolls if it does not fit",
             "show": "show an image, or play an animated one",
             "brightness": "print or set the brightness",
             "clear": "stop any animation, and turn every pixel off",
             "selftest": "ask what the board shows, and print a report",
             "detach": "let go of a board, so that its maker's library can use it",
             "attach": "take a detached board again"}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"issi-leds: {message}; see {self.prog} --help\n")


def _number(text: str) -> float:
    try:
        return float(text.strip().removesuffix("%").replace(",", "."))
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number") from None


def _add_options(parser: argparse.ArgumentParser, command: str | None) -> None:
    add = parser.add_argument
    if command == "list":
        add("--json", action="store_true", help="for programs")
        return
    if command == "text":
        add("words", nargs="*", metavar="WORDS", help="- reads standard input")
        add("--color", "--colour", default="white", help="such as orange, ff8000 or 255,128,0")
        add("--speed", type=_number, default=DEFAULT_SPEED,
            help="pixels a second (default: %(default)s)")
        add("--once", action="store_true", help="show it once, wait for the end, and go dark")
        add("--follow", action="store_true", help="show each line of standard input as it arrives")
        add("--font", metavar="FILE", help="a PCF, BDF, TrueType or OpenType font")
        add("--font-size", type=int, metavar="PIXELS",
            help="the size that a pixel font in a TrueType or OpenType file was drawn for")
    elif command == "show":
        add("file", metavar="FILE", help="- reads standard input")
        add("--fill", action="store_true", help="cover the display, and cut off what sticks out")
        add("--once", action="store_true", help="play once, and wait for the end")
    elif command == "brightness":
        add("percent", nargs="?", type=_number, metavar="PERCENT", help="0 to 100")

    # These may stand before or after the command's name.
    add("-d", "--display", metavar="NAME", default=argparse.SUPPRESS,
        help="a label or device, if there are several; A,B joins two")
    if command in (None, "text", "show"):
        add("--rotate", type=int, choices=ROTATIONS, default=argparse.SUPPRESS,
            help="turn the picture clockwise")
        add("--flip", choices=FLIPS, default=argparse.SUPPRESS, help="mirror the picture")


def parser(commands: Iterable[str] = _COMMANDS) -> argparse.ArgumentParser:
    main = _Parser(prog="issi-leds", epilog='Try: issi-leds text "Hello"',
                   description="Show text and pictures on the displays of ISSI LED controllers.")
    main.set_defaults(display=None, rotate=0, flip=None)
    main.add_argument("--version", action="version", version=f"issi-leds {__version__}")
    _add_options(main, None)
    each = main.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name in commands:
        summary = _COMMANDS[name]
        _add_options(each.add_parser(name, help=summary,
                                     description=f"{summary[0].upper()}{summary[1:]}."), name)
    return main


def _parse(arguments: list[str]) -> argparse.Namespace:
    # Building the parsers of the other commands would only cost time.
    main = parser(arguments[:1] if _COMMANDS.keys() & arguments[:1] else _COMMANDS)
    end = arguments.index("--") if "--" in arguments else len(arguments)
    command = next((each for before, each in zip(["", *arguments], arguments[:end])
                    if each in _COMMANDS and not re.fullmatch("-d|--d[a-z]*", before)), None)
    if command != "text":
        return main.parse_args(arguments)

    # With a space in front, -5°C is not taken for an option, nor -hello for -h.
    hidden = {f" {each}": each for each in arguments[:end]
              if each[:1] == "-" and (each[1:].removeprefix(".")[:1].isdigit()
                                      or each[:2] == "-h" != each)}
    options, rest = main.parse_known_args(
        [f" {each}" if f" {each}" in hidden else each for each in arguments[:end]])
    # The words that follow an option are left over too.
    unknown = [each for each in rest if re.fullmatch("-[^ ]+", each)]
    unknown += [each for each in hidden.values() if each[1] == "h"]
    hint = "put -- before text that begins with -"
    if unknown:
        main.error(f"unrecognized arguments: {' '.join(unknown)}; {hint}")
    options.words = [hidden.get(word, word) for word in options.words + rest] + arguments[end + 1:]
    if options.follow and options.words not in ([], ["-"]):
        main.error("--follow reads standard input, and takes no words")
    if not options.follow and not options.words:
        main.error(f"text needs WORDS; {hint}")
    return options


def _input() -> BinaryIO:
    if sys.stdin is None:
        raise Error("standard input is closed; give it a file or a pipe")
    return sys.stdin.buffer


def _warn_if_dark(chips: Sequence[sysfs.Chip]) -> None:
    for chip in chips:
        for file, dark in ("blank", "1"), ("global_brightness", "0"):
            if chip.read(file, "") == dark:
                _say(f"nothing will show while {chip.path}/{file} is {dark}")
        for led in chip.leds():
            if led.dims_display and led.read("brightness") == "0" and led.trigger == "none":
                _say(f"nothing will show while {led.path}/brightness is 0")


def _text(options: argparse.Namespace) -> int:
    from .writer import Writer

    chips = sysfs.choose(options.display)
    _warn_if_dark(chips)
    writer = Writer(Canvas(chips, options.rotate, options.flip), options.color, options.speed,
                    options.font, options.font_size)
    if options.words in ([], ["-"]):
        from . import piped

        if options.follow:
            return piped.follow(_input(), writer, options.once, _say)
        writer.show(piped.whole(_input(), _say), options.once)
    else:
        writer.show(os.fsencode(" ".join(options.words)), options.once)
    return 0


def _run(options: argparse.Namespace) -> int:
    if options.command == "text":
        return _text(options)
    if options.command == "show":
        display = Display(options.display, rotate=options.rotate, flip=options.flip)
        _warn_if_dark(display.chips)
        display.show(_input() if options.file == "-" else options.file, fill=options.fill,
                     once=options.once)
    elif options.command == "clear":
        Display(options.display).clear()
    elif options.command == "brightness":
        chips = sysfs.choose(options.display, display_needed=False)
        if options.percent is None:
            print(sysfs.brightness(chips))
        else:
            sysfs.set_brightness(chips, options.percent)
    elif options.command == "list":
        from . import listing

        print(listing.as_json() if options.json else listing.as_table())
    elif options.command == "selftest":
        from . import selftest

        return selftest.run(sysfs.choose(options.display, display_needed=False))
    else:
        from . import binding

        if options.command == "detach":
            binding.detach(options.display, _say)
        else:
            binding.attach(options.display)
    sys.stdout.flush()
    return 0


def _say(message: str) -> None:
    print("issi-leds:", " ".join(message.splitlines()), file=sys.stderr)


def main(arguments: Sequence[str] | None = None) -> int:
    try:
        return _run(_parse(list(sys.argv[1:] if arguments is None else arguments)))
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # Python would complain as it exits
        return _BROKEN_PIPE
    except (Error, OSError) as error:
        _say(str(error))
    except MemoryError:
        _say("there is not enough memory")
    except ModuleNotFoundError as error:
        if error.name != "PIL":
            raise
        _say("Pillow is missing; sudo apt install python3-pil")
    except KeyboardInterrupt:
        return _INTERRUPTED
    return 1

# SPDX-License-Identifier: GPL-2.0-only
"""Names, errors, help and completion of issi-leds, on a mock sysfs."""

import json
import os
import re
import shutil

from harness import host
from issi_leds import Display, fonts

from . import images
from .mock import COMMAND, UNTOUCHED

_INSTALLED = host.ROOT / "scripts/installed"
_COMMANDS = ("list", "text", "show", "brightness", "clear", "selftest", "detach", "attach")


def _refuses(sysfs, message, *arguments, **options):
    before = sysfs.contents()
    result = sysfs.run(*arguments, **options)
    said = result.stderr.decode()
    assert result.returncode in (1, 2) and not result.stdout, result
    assert re.fullmatch(f"issi-leds: .*{message}.*\n", said), (arguments, said)
    assert sysfs.contents() == before, arguments


def list_has_our_chips_with_their_displays_and_leds(sysfs):
    sysfs.chip(leds=["red:10", "red:9"], driver="is31fl3209")
    sysfs.chip(leds=["theirs"], driver="is31fl32xx")
    dots = sysfs.micro_dot_phat()
    found = json.loads(sysfs.succeeds("list", "--json"))
    assert [chip["model"] for chip in found["chips"]] == ["IS31FL3209"] + ["IS31FL3732"] * 3
    assert [(led["name"], led["path"]) for led in found["leds"]] == \
        [(name, f"{sysfs.root}/class/leds/{name}") for name in ("red:9", "red:10")]
    [display] = found["displays"]
    assert [display[key] for key in ("name", "width", "height", "levels")] == ["dots", 45, 7, 2]
    assert [part["path"] for part in display["parts"]] == [f"{dot.path}/display" for dot in dots]
    assert re.search(r"(?m)^display +dots +45x7 gray8, on/off +/", sysfs.succeeds("list"))


def a_chip_that_no_driver_holds_is_listed_and_explained(sysfs):
    chip = sysfs.chip(17, 7, has_led=lambda x, y: True)
    sysfs.chip(driver="is31fl3236")  # Linux has a driver of its own for it
    shutil.rmtree(sysfs.root / "bus/i2c/drivers")
    shutil.rmtree(chip.path / "display")
    chip["of_node/display/label"] = b"door\0"

    def explains(reason):
        [found] = json.loads(sysfs.succeeds("list", "--json"))["unbound"]
        assert found["path"] == str(chip.path) and reason in found["reason"], found
        assert re.search(f"(?m)^unbound +1-0050 +IS31FL3732 .*{reason}", sysfs.succeeds("list"))
        _refuses(sysfs, f"cannot use door: .*{reason}", "text", "-d", "door", "Hi")

    explains("not loaded")
    sysfs.chip(5, 5)
    explains("detached")
    chip["waiting_for_supplier"] = 1
    explains("waits for")
    (chip.path / "driver").symlink_to(sysfs.root / "bus")
    explains("the driver bus holds it")


def displays_are_named_by_label_or_device_and_joined(sysfs):
    sysfs.chip(11, 7, label="left")
    right = sysfs.chip(5, 9, rgb=True, label="a,b")
    sysfs.micro_dot_phat()
    sizes = {"left": (11, 7), "a,b": (5, 9), right.path.name: (5, 9), "dots": (45, 7),
             "dots:2": (13, 7), f"left, {right.path.name}": (16, 9), "dots,left": (56, 7)}
    assert {name: Display(name).size for name in sizes} == sizes
    for arguments in ["-d", "a,b", "clear"], ["clear", "--display=a,b"]:
        right["display/frame"] = bytes([UNTOUCHED]) * right.frame_size
        sysfs.succeeds(*arguments)
        assert not any(right.frame)
    _refuses(sysfs, "--display: a,b, dots, left", "clear")
    _refuses(sysfs, "no display is named 'lfet'; choose from a,b, dots", "clear", "-d", "lfet")
    _refuses(sysfs, "twice", "clear", "-d", "dots,dots:0")


def every_percentage_reads_back(sysfs):
    chips = sysfs.micro_dot_phat()
    display = Display()
    for percent in range(101):
        display.brightness = percent
        assert display.brightness == percent
    sysfs.succeeds("brightness", "0,1%")
    assert [chip["global_brightness"] for chip in chips] == ["1"] * 3
    sysfs.succeeds("brightness", "0")
    assert sysfs.succeeds("brightness") == "0\n"
    assert b"global_brightness is 0" in sysfs.run("text", "Hi").stderr


def a_board_with_no_display_is_explained_and_can_be_dimmed(sysfs):
    _refuses(sysfs, "no chip has a driver; add .*dtoverlay", "text", "Hi")
    chip = sysfs.chip(leds=["one"])
    _refuses(sysfs, "only LEDs; add ,display", "text", "Hi")
    sysfs.succeeds("brightness", "20")
    assert chip["global_brightness"] == "51"
    sysfs.chip(28, 1)
    _refuses(sysfs, "needs 5 rows", "text", "Hi")


def bad_input_gets_one_line_and_changes_nothing(sysfs):
    sysfs.chip(17, 7)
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
            ("give a smaller font", ["text", "--font", f"{fonts.FOLDER}/10x20.pcf.gz", "Hi"], b""),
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
        _refuses(sysfs, message, *arguments, input=data)


def text_may_begin_with_a_dash(sysfs):
    chip = sysfs.chip(99, 7)
    for arguments, words in ((["--", "-hello", "-5"], "-hello -5"), (["-.5", "-3x"], "-.5 -3x"),
                             (["--speed", "9", "-1°"], "-1°"), ([" -5"], " -5")):
        Display().text(words)
        wanted = chip.frame
        Display().clear()
        sysfs.succeeds("text", *arguments)
        assert chip.frame == wanted, arguments


def one_chip_without_permission_leaves_all_as_they_were(sysfs):
    (sysfs.micro_dot_phat()[2].path / "display/frame").chmod(0o444)
    as_user = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
    _refuses(sysfs, "no permission.*group leds", "text", "Hi", before=as_user)


def the_manual_page_has_every_command_and_option(sysfs):
    page = (_INSTALLED / "issi-leds.1").read_text().replace("\\-", "-")
    summary = sysfs.succeeds("--help")
    assert tuple(re.findall(r"(?m)^    (\w+)", summary)) == _COMMANDS
    options = {option for name in _COMMANDS
               for option in re.findall(r"--\w[\w-]+", sysfs.succeeds(name, "--help"))}
    assert options - {"--colour"} == set(re.findall(r"--\w[\w-]+", page))
    assert all(f"\n.B issi-leds {name}\n" in page for name in _COMMANDS)
    assert not host.run("groff", "-man", "-ww", "-z", _INSTALLED / "issi-leds.1")


def bash_completes_commands_options_and_displays(sysfs):
    sysfs.chip(11, 7, label="my sign")
    sysfs.chip(11, 7, label="red:panel")
    script = ('. "$1"; compopt() { COMPREPLY=(files); }; COMP_LINE="issi-leds $3"; '
              'COMP_POINT=${#COMP_LINE}; _issi_leds "$2" "${3##*[ :=]}"; echo "${COMPREPLY[*]}"')
    for typed, offered in {"": " ".join(_COMMANDS), "-d x s": "show selftest", "show a": "files",
                           "text --f": "--flip --follow --font --font-size",
                           "text --rotate=1": "180", "text He": "", "text --font-size ": "",
                           "clear -d m": r"my\ sign", "clear -d red:p": "panel",
                           "clear -d 1-0050,r": "1-0050,red:panel"}.items():
        assert host.run("bash", "-c", script, "bash", _INSTALLED / "issi-leds.bash",
                        COMMAND, typed).strip() == offered, typed

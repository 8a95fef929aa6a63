# SPDX-License-Identifier: GPL-2.0-only
"""Both forms of the manual's keyboard, with its commands and with Debian's systemd-backlight."""

import re
import shutil
from functools import partial
from pathlib import Path

from demo import userland
from harness import debian, host, manual
from harness.tally import Tally
from tests.checks import equals, expect

_PAGE = "Documentation/your-product.md"
_PROGRAM = "systemd-backlight"
_KEYS = 65
_FULL_MICROAMP = 2980  # One output's average: 343 V / 10 kOhm x (255/256)^3 / 11.377
# By LED: its chip, and the share of 255 that red, green and blue give
_FORMS = {":kbd_backlight": ("1-002c", (255, 200, 160)),
          "rgb:kbd_backlight": ("1-002d", (255, 255, 255))}


def nodes() -> str:
    """The page's chip, and a second with the multicolor LED in the display's place."""
    blocks = re.findall(r"(?ms)^```dts\n(.*?)^```", (host.ROOT / _PAGE).read_text())
    chip, led = (block for block in blocks if "KBD_BACKLIGHT" in block)
    second = re.sub(r"2c\b", "2d", chip).replace("LED_FUNCTION_CAPSLOCK", '"second-capslock"')
    return str(chip + re.sub(r"(?s)display \{.*?\};", lambda _: f"\n{led}", second))


def _fill(root: Path) -> None:
    with host.scratch() as unpacked:
        debian.Archive("arm64").unpack(unpacked, "systemd", with_dependencies=True)
        program = shutil.copy(next(unpacked.glob(f"**/systemd/{_PROGRAM}")), root)
        userland.copy_libraries(unpacked, root, Path(program))


def files() -> dict[str, Path | str | bytes]:
    root = host.cached(f"{_PROGRAM}-arm64", f"Fetching {_PROGRAM} for arm64", _fill)
    return {f"/bin/{_PROGRAM}": root / _PROGRAM, "/lib": root / "lib"}


def script() -> str:
    return "\n".join([Path(__file__).with_suffix(".sh").read_text(),
                      f"(set -e\n{manual.block(_PAGE, 'kbd_backlight')}report commands 1-002c)",
                      *(f"restore {name} {chip}" for name, (chip, _) in _FORMS.items())])


def _microamps(output: str, name: str) -> list[int]:
    found = re.search(rf"(?m)^keyboard {name} ([\d ]+)", output)
    if not found:
        raise host.Error(f"{name} gave no report:\n{output[:2000]}")
    return list(map(int, found[1].split()))


def _check_commands(output: str) -> None:
    total = sum(_microamps(output, "commands"))
    expect(88000 <= total <= 100000, f"the keys draw {total} uA")


def _check_restored(output: str, name: str) -> None:
    """The keys have a quarter of their light, and caps lock all of its."""
    shares = [share * 64 / 255 for share in _FORMS[name][1]] * _KEYS + [255, 0, 0]
    seen = _microamps(output, name)
    equals("outputs with the wrong current",
           {number: microamp for number, (microamp, share) in
            enumerate(zip(seen, shares, strict=True))
            if abs(microamp * 255 / _FULL_MICROAMP - share) > 1}, {})


def judge(tally: Tally, output: str) -> None:
    tally.check("the keyboard's commands work", partial(_check_commands, output))
    for name in _FORMS:
        tally.check(f"{_PROGRAM} restores {name}", partial(_check_restored, output, name))

# SPDX-License-Identifier: GPL-2.0-only
"""Run each recipe of the manual, repeat its writes on the emulator, and check the light."""

import itertools
from collections.abc import Callable
from functools import partial
from pathlib import Path

from demo import description
from demo.board import Lamp, Light
from demo.terminal import Terminal
from demo.viewer import Viewer
from harness import host
from tests.checks import expect
from tests.system import report

from . import capture, cases
from .capture import Display, Write
from .cases import CASES, Case

_DISPLAYS = (Display("1-0050", 16, 8, "gray8"), Display("1-0020", 10, 6, "rgb888"))
_LIT = 0.2  # Half as bright, to the eye
_ANIMATION = "An animation that plays on"
_NEXT = "next recipe\n"


def _replay(display: Display, writes: list[Write], files: dict[str, Path | str | bytes]) -> str:
    lines = [f"device={display.device}", "cd /sys/bus/i2c/devices/$device", "darken",
             *(f'[ "$(cat display/{name})" = {value} ]'
               for name, value in display.attributes().items())]
    for file, group in itertools.groupby(writes, lambda write: write[0]):
        first = len(files)
        files |= {f"/writes/{number}": data for number, (_, data) in enumerate(group, first)}
        lines.append(f"replay {file} $(seq {first} {len(files) - 1})")
    return "\n".join([f"printf '{_NEXT}'", "(set -e", *lines, "show_animation; echo replayed)", ":",
                      ""])


def _dot(lamp: Lamp, light: Light) -> str:
    lit = [level > _LIT for level in lamp.levels(light)]
    return "#" if all(lit) else "R" if lit == [True, False, False] else "?" if any(lit) else "."


def _check(case: Case, display: Display, writes: list[Write], viewer: Viewer, output: str) -> None:
    expect(output.endswith("replayed\n") and "refused" not in output,
           output.rpartition("\x1b\\")[2])
    wanted = case.frames(display)
    if case.plays_at_ms:
        expect(f"playing at {case.plays_at_ms} ms" in output, "it does not play")
    else:
        sizes = [len(data) for file, data in writes if file == "display/stream"]
        expect(sum(sizes) == len(wanted) * display.frame_size, f"wrote {sum(sizes)} bytes")
        expect(not case.uneven or set(sizes) != {display.frame_size}, "wrote whole frames")
        # After each write, the last frame that is complete
        dark = ["." * display.width] * display.height
        wanted = [[dark, *wanted][total // display.frame_size]
                  for total in itertools.accumulate(sizes)]
    viewer.views.clear()
    viewer.feed(output)
    seen = [["".join(_dot(lamp, view.recording.lights[0]) for lamp in row)
             for row in view.chips[0].display] for view in viewer.views]
    expect(len(seen) == len(wanted), f"{len(seen)} pictures instead of {len(wanted)}")
    for number, (picture, reference) in enumerate(zip(seen, wanted)):
        expect(picture == reference, "\n".join(
            [f"picture {number}, and the right one:", *map("   ".join, zip(picture, reference))]))


def _plays_nothing(output: str) -> None:
    expect("animation/play was refused" in output and "playing at" not in output, output)


def main() -> int:
    host.install("imagemagick", "ffmpeg", "strace")
    recipes = capture.recipes()
    first = recipes.pop("First")
    in_manual = [heading for heading, case in CASES.items() if not case.script]
    expect(list(recipes) == in_manual,
           f"{capture.PAGE.name} has {list(recipes)}, the tests {in_manual}")
    script = Path(__file__).with_name("replay.sh").read_text()
    files: dict[str, Path | str | bytes] = {}
    viewer = Viewer(Terminal(moving=False, colours=0), write=len)
    checks: dict[str, Callable[[str], None]] = {}
    with host.step("Running the recipes"):
        for display in _DISPLAYS:
            with host.scratch() as folder:
                cases.make_inputs(display, folder)
                for heading, case in CASES.items():
                    writes = capture.run(first + (case.script or recipes[heading]), display, folder)
                    script += _replay(display, writes, files)
                    checks[f"{heading}, {display.format}"] = partial(_check, case, display, writes,
                                                                     viewer)
                # The display still holds the animation that this recipe loaded above.
                (folder / "video.mp4").unlink()
                script += _replay(display, capture.run(
                    f"exec 2>complaints\n{first}{recipes[_ANIMATION]}", display, folder), files)
                checks[f"a failed converter plays nothing, {display.format}"] = _plays_nothing

    result = description.machine(files=files, timeout=900).run(
        script, show=None, output=host.BUILD / "recipes")
    tally = report.count(result)
    start, *outputs = result.output.split(_NEXT)
    viewer.feed(start)
    for (title, check), output in zip(checks.items(), outputs):
        tally.check(title, partial(check, output))
    return tally.close()


if __name__ == "__main__":
    host.main(main)

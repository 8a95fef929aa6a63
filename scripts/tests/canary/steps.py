# SPDX-License-Identifier: GPL-2.0-only
"""Checks of the runner behind .ci/run, with stand-ins for the real steps."""

import os
import re
import subprocess
import sys
from functools import partial
from pathlib import Path

from harness import host, lanes
from harness.commands.steps import ALONE, EITHER, SECOND
from harness.tally import Tally
from tests.checks import equals, expect

RUNNER = (sys.executable, "-Bm", "harness.commands.steps")
AWAIT = "timeout 120 sh -c 'until test -e {}; do sleep 0.05; done'"

# A step's recipe, and what it counts as
VERDICTS = {
    "succeeds": ("true", Tally(passed=1)),
    "fails": ("false", Tally(failed=1)),
    "is killed": ("kill -9 $$PPID", Tally(failed=1)),
    "counts its checks": ("echo 3 passed, 0 failed, 2 skipped", Tally(3, 0, 2)),
    "counts twice": ("echo 1 passed, 0 failed; echo 4 passed, 0 failed", Tally(passed=4)),
    "counts failures but succeeds": ("echo 3 passed, 2 failed", Tally(3, 2)),
    "counts no failure but fails": ("echo 3 passed, 0 failed; false", Tally(3, 1)),
    "counts nothing": ("echo 0 passed, 0 failed", Tally(failed=1)),
}


def prepare(folder: Path, recipes: dict[str, str]) -> dict[str, str]:
    """Write a Makefile, and return the runner's environment."""
    (folder / "Makefile").write_text(
        "".join(f"{target}:\n\t@{recipe}\n" for target, recipe in recipes.items()))
    return host.environment() | {"PYTHONPATH": str(host.ROOT / "scripts")}


def run(recipes: dict[str, str], total: Tally) -> str:
    with host.scratch() as folder:
        result = host.attempt(*RUNNER, *recipes, cwd=folder, env=prepare(folder, recipes))
    lines = result.stdout.splitlines()
    expect(list(filter(Tally.parse, lines)) == [lines[-1]] == [str(total)]
           and result.returncode == (total.failed > 0 or not total.passed),
           f"expected {total}, but got status {result.returncode} and:\n{result.stdout}")
    return result.stdout


def counts(recipe: str, tally: Tally) -> None:
    """In either lane, and the lanes go on after it."""
    run({"first": recipe, "second": "true", SECOND[0]: recipe, SECOND[1]: "true"},
        tally + tally + Tally(passed=2))


def lanes_overlap() -> None:
    """Each of two steps waits for the other, in the middle of its output."""
    back = SECOND[0]
    output = run({"front": f"echo a; touch a; {AWAIT.format('c')} && echo b >&2",
                  back: f"{AWAIT.format('a')} && echo c && touch c && nice"}, Tally(passed=2))
    niceness = min(os.nice(0) + lanes.NICENESS, 19)
    for target, text in ("front", "a\nb"), (back, f"c\n{niceness}"):
        times = r"\d+ s, processor \d+ s"
        expect(re.search(rf"== make {target}\n{text}\nok   make {target} \(.*; {times}\)", output),
               output)


def order_is_kept() -> None:
    slowly = "sleep 0.3 && touch $@.done"
    run({ALONE[0]: f"test -e second.done -a -e coverage.done && {slowly}",
         ALONE[1]: f"test -e {ALONE[0]}.done",
         "kunit-variants": "test -e coverage.done",
         "coverage": f"test -e kunit.done && {slowly}", "kunit": slowly,
         "first": slowly, "second": f"test -e first.done && {slowly}"}, Tally(passed=7))


def the_free_lane_takes_over(busy: str) -> None:
    run({busy: AWAIT.format("taken"), EITHER[0]: "mkdir taken"}, Tally(passed=2))


def it_can_be_stopped() -> None:
    hang = "echo $$$$ >$@.new; echo begun; mv $@.new $@.pid; exec sleep 600"
    recipes = {"front": hang, SECOND[0]: hang, "later": "touch later"}
    with host.scratch() as folder, \
            subprocess.Popen([*RUNNER, *recipes], cwd=folder, env=prepare(folder, recipes),
                             text=True, stdout=subprocess.PIPE) as runner:
        files = [folder / f"{target}.pid" for target in ("front", SECOND[0])]
        for file in files:
            host.attempt("sh", "-c", AWAIT.format(file))
        runner.terminate()
        output = runner.communicate()[0]
        expect(runner.returncode and output.count("stopped\nbegun\n") == 2, output)
        equals("what goes on", [path for path in (
            folder / "later", *(Path("/proc", file.read_text().strip()) for file in files))
            if path.exists()], [])


def ci_runs_every_step() -> None:
    def words(*arguments: str) -> set[str]:
        return set(host.run("make", "-s", *arguments, cwd=host.ROOT).split())

    wanted = words("RUN_PACKAGE=echo", "test", "lint", "test-all") - {RUNNER[-1]}
    wanted.update(SECOND, EITHER, ALONE)
    equals("steps that .ci/run lacks", wanted - words("list-steps"), set())


def check(tally: Tally) -> None:
    for title, (recipe, verdict) in VERDICTS.items():
        tally.check(f"the count of a step that {title}", partial(counts, recipe, verdict))
    tally.check("a run of no steps fails", partial(run, {}, Tally()))
    tally.check("two lanes run at once, and their output stays apart", lanes_overlap)
    tally.check("a lane keeps its order, and the stress has the machine to itself", order_is_kept)
    for busy in "front", SECOND[0]:
        tally.check(f"a step for either lane does not wait for '{busy}'",
                    partial(the_free_lane_takes_over, busy))
    tally.check("stopping the runner stops its steps", it_can_be_stopped)
    tally.check(".ci/run has every step", ci_runs_every_step)

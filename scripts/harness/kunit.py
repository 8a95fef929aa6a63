# SPDX-License-Identifier: GPL-2.0-only
"""Runs the KUnit modules, each in a User-mode Linux of its own."""

import hashlib
import re
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

from . import host, kernels, ktap, modules, uml
from .tally import Tally

OUTPUT = host.BUILD / "kunit"
MODELS = "models"
MODELS_FOLDER = "emulator-tests"
SHOWN_FAILURES = 10
SHOWN_LINES = 40
TIMEOUT = 1800  # Seconds. Beside other steps, a module may get only a part of a core.

_FULL_RUN = OUTPUT / "full-run"


def sources() -> dict[str, Path]:
    """Each suite's file, by the suite's name."""
    return {path.stem: path for path in sorted(host.ROOT.glob("kunit/suites/*/*.c"))
            if not path.name.endswith(".mod.c")}


def available() -> list[str]:
    return [MODELS, *sources()]


def slow() -> list[str]:
    """The suites with slow cases, which leave out the variants of a chip unless asked."""
    return [name for name, path in sources().items() if "fx_slow" in path.read_text().lower()]


def _build(names: Sequence[str]) -> dict[str, list[Path]]:
    """For each name, the modules to load, with its tests last."""
    if unknown := set(names) - set(available()):
        raise host.Error(f"no suite is named {', '.join(sorted(unknown))}; "
                         f"choose from {', '.join(available())}")
    kernel = kernels.get("uml")
    suites = [name for name in names if name != MODELS]
    parts = [MODELS_FOLDER] * (MODELS in names) + ["suites"] * bool(suites)
    built = modules.tests(kernel, parts, suites)
    drivers = modules.drivers(kernel) if suites else []
    support = [module for module in built if module.parent.name in ("emulator", "fixture")]
    loads = {}
    for name in names:
        if name == MODELS:
            wanted = [module for module in built if module.parent.name == MODELS_FOLDER]
        else:
            wanted = [*drivers, *support, *(module for module in built if module.stem == name)]
        loads[name] = modules.with_dependencies(wanted, drivers + built)
    return loads


def _fingerprint(loads: dict[str, list[Path]]) -> str:
    files = sorted({module for load in loads.values() for module in load})
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()


def full_run() -> Tally | None:
    """The result of the run in OUTPUT, if that was a full one of today's code."""
    if not _FULL_RUN.exists():
        return None
    fingerprint, _, result = _FULL_RUN.read_text().partition(" ")
    return Tally.parse(result) if fingerprint == _fingerprint(_build(available())) else None


def _route(parameters: Sequence[str], loads: dict[str, list[Path]]) -> list[str]:
    """Address each bare NAME=VALUE to the modules that have such a parameter."""
    loaded = {module for load in loads.values() for module in load}
    routed = []
    for parameter in parameters:
        name = parameter.partition("=")[0]
        declaration = re.compile(rb"parmtype=%b:" % re.escape(name.encode()))
        owners = [module for module in loaded if declaration.search(module.read_bytes())]
        if not owners and "." not in name:
            raise host.Error(f"no module of these suites has a parameter named '{name}'")
        routed += [f"{modules.name(module)}.{parameter}" for module in owners] or [parameter]
    return routed


def _report(name: str, result: uml.Result, seconds: float, filtered: bool) -> Tally:
    cases = ktap.parse(result.log)
    problems = result.problems + ["the module ran no test"] * (not cases and not filtered)
    failures = [case for case in cases if case.outcome == "failed"]
    for number, case in enumerate(failures):
        print(f"FAIL {case.name}")
        if number < SHOWN_FAILURES:
            print("".join(f"     {line}\n" for line in case.log[-SHOWN_LINES:]), end="")
    for problem in problems:
        print(f"FAIL {name}: {problem}")
    outcomes = [case.outcome for case in cases]
    tally = Tally(outcomes.count("passed"), len(failures) + bool(problems),
                  outcomes.count("skipped"))
    log = f", see {(OUTPUT / name).relative_to(host.ROOT)}/kernel.log" if tally.failed else ""
    print(f"{'FAIL' if tally.failed else 'ok  '} {name} ({tally}; {seconds:.0f} s{log})",
          flush=True)
    return tally


def run(names: Sequence[str] = (), glob: str = "", parameters: Sequence[str] = (),
        timeout: float = TIMEOUT, verbose: bool = False) -> Tally:
    """Run some modules, or all; a glob picks cases by SUITE or SUITE.CASE."""
    loads = _build(names or available())
    arguments = _route(parameters, loads) + [f"kunit.filter_glob={glob}"] * bool(glob)
    _FULL_RUN.unlink(missing_ok=True)

    def boot(name: str) -> tuple[str, uml.Result, float]:
        start = time.monotonic()
        result = uml.run(loads[name], OUTPUT / name, arguments, timeout)
        return name, result, time.monotonic() - start

    total = Tally()
    pool = ThreadPoolExecutor(host.JOBS)
    try:
        with host.step("Running KUnit"):
            # The slow ones first, so that no core is idle while the last one ends
            order = sorted(loads, key=slow().__contains__, reverse=True)
            for future in as_completed([pool.submit(boot, name) for name in order]):
                name, result, seconds = future.result()
                if verbose:
                    print(result.log)
                total += _report(name, result, seconds, bool(glob))
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        uml.stop_all()
    if total.passed and not (names or arguments):
        _FULL_RUN.write_text(f"{_fingerprint(loads)} {total}")
    return total

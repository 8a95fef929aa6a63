# SPDX-License-Identifier: GPL-2.0-only
"""Check the layers, and run checkpatch, sparse, shellcheck, flake8 and mypy."""

import argparse
import re
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from harness import debian, host, kernels, modules, source
from harness.tally import Tally

from .layers import layers

UNTRACKED = ("build", ".git", ".mypy_cache", "__pycache__")


def files_under(path: Path) -> list[Path]:
    if path.is_dir():
        return [file for child in sorted(path.iterdir()) if child.name not in UNTRACKED
                for file in files_under(child)]
    return [] if path.is_symlink() else [path.relative_to(host.ROOT)]


def language(file: Path) -> str:
    with (host.ROOT / file).open("rb") as stream:
        first = stream.readline()
    if file.suffix in (".c", ".h", ".dts", ".dtsi", ".dtso") and not file.match("*.mod.c"):
        return "c"
    if file.suffix == ".py" or re.match(rb"#!.*python", first):
        return "python"
    if file.suffix == ".sh" or re.match(rb"#!.*\b(ba)?sh\b", first):
        return "shell"
    return "other"


def tool(*command: str | Path) -> None:
    result = host.attempt(*command, cwd=host.ROOT)
    if result.returncode:
        raise host.Error(result.stdout.rstrip())


def checkpatch(files: list[Path]) -> None:
    host.install("perl")
    # With no tree it does not look for our compatibles among Linux's own bindings.
    command: list[str | Path] = [source.tree() / "scripts/checkpatch.pl", "--strict", "--no-tree",
                                 "--terse", "--no-summary", "--show-types", "--file"]
    with ThreadPoolExecutor(host.JOBS) as pool:
        results = list(pool.map(lambda file: host.attempt(*command, file, cwd=host.ROOT), files))
    if any(result.returncode for result in results):
        raise host.Error("".join(result.stdout for result in results).rstrip())


def sparse(_files: list[Path]) -> None:
    host.install("sparse")
    kernel = kernels.get()
    modules.build(kernel, ".", "C=2")
    log = (modules.folder(kernel) / "build.log").read_text()
    if re.search(r"\b(warning|error):", log):
        raise host.Error("see the warnings above")


def shellcheck(files: list[Path]) -> None:
    host.install("shellcheck")
    tool("shellcheck", "--external-sources", "--format=gcc", *files)


def flake8(files: list[Path]) -> None:
    host.install("flake8")
    tool("/usr/bin/flake8", *files)


def annotated_pillow() -> Path:
    """Debian 13's, since Debian 12's has no annotations. It is only read, never run."""
    archive = debian.Archive(debian.native_architecture(), ("trixie",))
    root = host.cached("pillow-trixie", "Fetching Debian 13's Pillow",
                       lambda root: archive.unpack(root, "python3-pil"))
    return root / "usr/lib/python3/dist-packages"


def mypy(files: list[Path]) -> None:
    host.install("mypy")
    # With no site packages, the verdict does not depend on what the machine has installed.
    tool("env", f"MYPYPATH={annotated_pillow()}", "/usr/bin/mypy", "--no-site-packages",
         f"--cache-dir={host.BUILD}/mypy", *files)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, default=[host.ROOT], metavar="PATH")
    paths = [path.resolve() for path in parser.parse_args().paths]
    for path in paths:
        if not (path.exists() and path.is_relative_to(host.ROOT)):
            raise host.Error(f"{path} is no file or folder of the project")
    files = [file for path in paths for file in files_under(path)]
    c, shell, python = ([file for file in files if language(file) == name]
                        for name in ("c", "shell", "python"))
    drivers = [file for file in c if file.parts[0] == "drivers"]

    tally = Tally()
    for check, chosen in ((layers, drivers), (checkpatch, c), (sparse, drivers),
                          (shellcheck, shell), (flake8, python), (mypy, python)):
        if chosen:
            tally.check(f"{check.__name__} ({len(chosen)} files)", partial(check, chosen))
    return tally.close()


if __name__ == "__main__":
    host.main(main)

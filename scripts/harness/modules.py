# SPDX-License-Identifier: GPL-2.0-only
"""Builds the project's kernel modules, with all output under build/."""

import functools
import lzma
import re
import threading
from collections.abc import Iterable, Sequence
from pathlib import Path

from . import host, kernels
from .kernels import Kernel

# Debian's cross-compilers call themselves otherwise than the native ones of the same version.
_TOOL_NOTICE = re.compile(r"warning: .* differs from the one used to build the kernel\n(  .*\n)*")

_USES = {
    "emulator-tests": ("emulator",),
    "fixture": ("emulator",),
    "bench": ("emulator", "fixture"),
    "suites": ("emulator", "fixture", "bench"),
}

_building = threading.Lock()


def folder(kernel: Kernel, variant: str = "") -> Path:
    return host.BUILD / "modules" / f"{kernel.name}{variant}"


def build(kernel: Kernel, path: str, *variables: str, variant: str = "") -> list[Path]:
    """Build the Kbuild in a folder of the project at W=1, and return its modules.

    Compiler warnings are errors. A variant keeps its objects apart from the usual ones.
    """
    with _building:
        return list(_build_once(kernel, path, variables, variant))


def _last_linked(module: Path) -> int:
    symbols = module / "Module.symvers"
    return symbols.stat().st_mtime_ns if symbols.exists() else 0


@functools.cache
def _build_once(kernel: Kernel, path: str, variables: tuple[str, ...], variant: str) -> list[Path]:
    tree = folder(kernel, variant)
    module = (tree / path).resolve()
    if not (host.ROOT / path / "Kbuild").exists():
        raise host.Error(f"{Path(path, 'Kbuild')} does not exist")
    with host.lock(tree), host.step(f"Building {'drivers' if path == '.' else path} "
                                    f"for {kernel.name} ({kernel.release})"):
        host.run(host.ROOT / "scripts/harness/link-sources", tree, *[path] * (path != "."))
        before = _last_linked(module)
        result = host.attempt(*kernel.make(), f"M={module}", "W=1", "KCFLAGS=-Werror -g0",
                              *variables, "modules")
        output = _TOOL_NOTICE.sub("", result.stdout).replace(f"{tree}/", "")
        # A build with nothing to do must not hide the warnings of the one that did the work.
        if output or _last_linked(module) != before:
            (module / "build.log").write_text(output)
        if result.returncode:
            raise host.Error(f"the build for {kernel.name} failed:\n{output}")
        if output:
            host.say(output.rstrip())
        return [(module / line).with_suffix(".ko")
                for line in (module / "modules.order").read_text().splitlines()]


def drivers(kernel: Kernel) -> list[Path]:
    """The drivers. In User-mode Linux they always count the lines they run."""
    return build(kernel, ".", *["GCOV_PROFILE=y"] * (kernel.name == "uml"))


def tests(kernel: Kernel, parts: Sequence[str] = ("emulator",),
          suites: Sequence[str] = ()) -> list[Path]:
    """The modules of some folders of kunit/ and files of kunit/suites/, and what they use."""
    folders = dict.fromkeys(used for part in parts for used in (*_USES.get(part, ()), part))
    return build(kernel, "kunit", f"ISSI_PARTS={' '.join(folders)}",
                 f"ISSI_SUITES={' '.join(suites)}")


def name(module: Path) -> str:
    return module.name.partition(".ko")[0].replace("-", "_")


@functools.cache
def contents(module: Path) -> bytes:
    data = module.read_bytes()
    return lzma.decompress(data) if module.suffix == ".xz" else data


def with_dependencies(wanted: Iterable[Path], available: Iterable[Path]) -> list[Path]:
    """The wanted modules and all that they need, in an order in which they load."""
    by_name = {name(module): module for module in available}
    ordered: list[Path] = []

    def add(module: Path) -> None:
        if module in ordered:
            return
        found = re.search(rb"(?<![\w.])depends=([\w,-]*)\0", contents(module))
        for needed in filter(None, found[1].decode().replace("-", "_").split(",") if found else []):
            if needed not in by_name:
                raise host.Error(f"{module.name} needs the module {needed}, which is missing")
            add(by_name[needed])
        ordered.append(module)

    for module in wanted:
        add(module)
    return ordered


@functools.cache
def stock(kernel: Kernel) -> list[Path]:
    """The modules that come with a kernel."""
    return list(kernels.package(kernel).rglob("*.ko*")) if kernel.archive else []

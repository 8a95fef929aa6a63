# SPDX-License-Identifier: GPL-2.0-only
"""Holds drivers/ to the layers of Documentation/architecture.md."""

import graphlib
import os
import re
from pathlib import Path

from harness import host

# What each folder may include besides its own files: folders, and single headers.
# The files at the top of drivers/ may include anything, except for compat.h.
_BELOW = {
    "compat.h": (),
    "bus": ("compat.h",),
    "core": ("compat.h", "bus"),
    "breath": ("compat.h", "bus", "core"),
    "display": ("compat.h", "bus", "core"),
    "controls": ("compat.h", "bus", "core"),
    "chips": ("core/chip.h", "breath/engine.h", "display/engine.h", "controls/controls.h"),
}
_INCLUDE = re.compile(r'\s*#\s*include\s*"(.*)"')
_ACCESS = re.compile(r"(\w+)(?:->|\.)(?=(\w+))")


def _objection(drivers: Path, file: Path, name: str) -> str:
    header = Path(os.path.normpath(file.parent / name))
    if not (header.is_relative_to(drivers) and header.is_file()):
        return "is no relative path to a file of drivers/"
    layer = file.relative_to(drivers).parts[0]
    if layer not in _BELOW:
        return "" if file.parent == drivers else f"is in {layer}/, which is no layer"
    if any(header.is_relative_to(drivers / allowed) for allowed in (layer, *_BELOW[layer])):
        return ""
    return f"is not among what {layer} may include: {', '.join(_BELOW[layer]) or 'nothing'}"


def _private_members(drivers: Path) -> set[tuple[str, str]]:
    """As ("chip", "lock"), for what follows "private:" in the structures that chips see."""
    text = "".join((drivers / header).read_text() for header in _BELOW["chips"])
    members = set()
    for name, body in re.findall(r"(?ms)^struct issi_(\w+) {(.*?)^};", text):
        if "/* private:" in body:
            code = re.sub(r"(?s)/\*.*?\*/", "", body[body.index("/* private:"):])
            members |= {(name, member) for member in re.findall(r"(\w+)(?:\[.*\])?[;,]", code)}
    return members


def objections(drivers: Path, files: list[Path]) -> list[str]:
    private = _private_members(drivers)
    found = []
    for file in files:
        for number, line in enumerate(file.read_text().splitlines(), 1):
            place = f"{file.relative_to(drivers.parent)}:{number}"
            if include := _INCLUDE.match(line):
                if reason := _objection(drivers, file, include[1]):
                    found.append(f"{place}: {include[1]} {reason}")
            elif file.is_relative_to(drivers / "chips"):
                found += [f"{place}: {member} is private in struct issi_{name}"
                          for name, member in _ACCESS.findall(line) if (name, member) in private]
    return found


def circle(folder: Path) -> list[str]:
    """Files below a folder that call each other, or nothing."""
    code = {str(file.relative_to(folder)): re.sub(r"(?s)/\*.*?\*/", "", file.read_text())
            for file in folder.rglob("*.c")}
    home = {function: name for name, text in code.items()
            for function in re.findall(r"(?m)^(?!static)\w[\w *]*[ *](\w+)\(", text)}
    calls = {name: {home[word] for word in re.findall(r"\w+", text) if word in home} - {name}
             for name, text in code.items()}
    try:
        graphlib.TopologicalSorter(calls).prepare()
    except graphlib.CycleError as error:
        return error.args[1]
    return []


def layers(files: list[Path]) -> None:
    if found := objections(host.ROOT / "drivers", [host.ROOT / file for file in files]):
        raise host.Error("\n".join(found))
    if found := circle(host.ROOT / "drivers"):
        raise host.Error(f"in drivers/, {' is called by '.join(found)}")

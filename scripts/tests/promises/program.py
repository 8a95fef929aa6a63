# SPDX-License-Identifier: GPL-2.0-only
"""What issi-leds offers: its commands and options, the JSON of "list", and the Python calls."""

import inspect
import json
import re
from collections.abc import Iterator

import issi_leds
from harness import host
from issi_leds_tests.mock import Sysfs

from .record import Facts


def _options(sysfs: Sysfs) -> Facts:
    """The words of each --help: options, and the choices of those that have some."""
    helps = {"issi-leds": sysfs.succeeds("--help")}
    for command in re.findall(r"(?m)^    (\w+)", helps["issi-leds"]):
        helps[command] = sysfs.succeeds(command, "--help")
    return {("options", command): {
        *re.findall(r"(?<![\w-])--?[a-z][\w-]*", text),
        *(f"{option}={choice}" for option, choices in re.findall(r"(--\w+) {(.*?)}", text)
          for choice in choices.split(","))} for command, text in helps.items()}


def _leaves(value: object, path: str = "") -> Iterator[str]:
    """Each as .KEY.INDEX=VALUE."""
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _leaves(item, f"{path}.{key}")
    else:
        yield f"{path}={json.dumps(value)}"


def _ways_to_call(signature: inspect.Signature) -> Iterator[str]:
    needed = 0
    for place, parameter in enumerate(signature.parameters.values()):
        if parameter.kind <= parameter.POSITIONAL_OR_KEYWORD:
            yield f"{place}:{parameter.name}"
        if parameter.kind != parameter.POSITIONAL_ONLY:
            yield parameter.name
        if parameter.default is parameter.empty:
            needed += 1
        else:
            yield f"{parameter.name}={parameter.default!r}"
    yield f"needs:{needed}"


def _python() -> Facts:
    display = issi_leds.Display("door")
    facts: Facts = {
        ("names", "issi_leds"): {name for name in issi_leds.__all__ if hasattr(issi_leds, name)},
        ("call", "Display"): set(_ways_to_call(inspect.signature(issi_leds.Display)))}
    for name, member in inspect.getmembers(display):
        if name.startswith("_"):
            continue
        if callable(member):
            facts["call", f"Display.{name}"] = set(_ways_to_call(inspect.signature(member)))
        elif isinstance(member, int | float | str | tuple):
            facts["value", f"Display.{name}"] = {repr(member).replace(" ", "")}
            if getattr(getattr(issi_leds.Display, name, None), "fset", None):
                facts["value", f"Display.{name}"].add("settable")
    return facts


def offered() -> Facts:
    with host.scratch() as folder:
        sysfs = Sysfs(folder)
        sysfs.chip(13, 9, rgb=True, label="door", leds=["red:power"])
        sysfs.micro_dot_phat()
        listed = json.loads(sysfs.succeeds("list", "--json").replace(str(sysfs.root), "/sys"))
        return (_options(sysfs) | _python()
                | {("json", key): set(_leaves(value)) for key, value in listed.items()})

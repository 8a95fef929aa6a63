# SPDX-License-Identifier: GPL-2.0-only
"""Applies an overlay with parameters as a Pi's firmware does, which no tool in Debian can.

It knows only the kinds of override that our overlays use.
"""

import re
from collections.abc import Iterable, Iterator

from harness import host

from .tree import Node

# A phandle; then a property, its type and a literal or a table, in which cells may stand
OVERRIDE = re.compile(rb"(?s)(.{4})([^\0]*\{(?:[^\0}]|(?<==)\0.{4})*\}|[^\0]*)\0")
TARGET = re.compile(rb"(?s)([\w,#-]+)(\?|:\d+)?(?:=(\d+)|\{(.*)\})?")
ENTRY = re.compile(rb"(?s)(\w*)=(?:\0(.{4})|([^,]*),?)")
TRUTH = {"": 1, "on": 1, "off": 0}


class Refused(host.Error):
    """The firmware would not load the overlay."""


def phandles(tree: Node) -> dict[int, Node]:
    return {number: node for node in tree.walk() for number in node.cells("phandle")}


def relocate(node: Node, fixups: Node, shift: int) -> None:
    for name in fixups.properties:
        for offset in fixups.cells(name):
            old = int.from_bytes(node.properties[name][offset:offset + 4], "big")
            node.put_cell(name, offset, old + shift)
    for child in fixups.children:
        relocate(node[child.name], child, shift)


def link(overlay: Node, base: Node) -> None:
    """Move the overlay's phandles past the base's, and fill in the base's labels."""
    shift = max(phandles(base))
    for number, node in phandles(overlay).items():
        node.put_cell("phandle", 0, number + shift)
    relocate(overlay, overlay["__local_fixups__"], shift)
    for label in overlay["__fixups__"].properties:
        number, = base[base["__symbols__"].text(label)].cells("phandle")
        for place in overlay["__fixups__"].text(label).split("\0"):
            path, name, offset = place.split(":")
            overlay[path].put_cell(name, int(offset), number)


def look_up(table: bytes, value: str) -> str:
    entries = {key.decode(): str(int.from_bytes(cell, "big")) if cell else text.decode()
               for key, cell, text in ENTRY.findall(table)}
    if value not in entries and "" not in entries:
        raise Refused(f"{value} is not one of {list(entries)}")
    return entries.get(value, entries.get("", ""))


def is_true(value: str) -> bool:
    return bool(TRUTH[value] if value in TRUTH else int(value, 0))


def switch_fragments(overlay: Node, codes: str, value: str) -> None:
    true = is_true(value)
    for sign, number in re.findall(r"([-+=!])(\d+)", codes):
        active = {"+": True, "-": False, "=": true, "!": not true}[sign]
        overlay[f"fragment@{number}"].children[0].name = "__overlay__" if active else "__dormant__"


def override(node: Node, target: bytes, value: str) -> None:
    parts = TARGET.fullmatch(target)
    if not parts:
        raise host.Error(f"unknown kind of override: {target!r}")
    name, kind, literal, table = parts[1].decode(), parts[2], parts[3], parts[4]
    value = look_up(table, value) if table else literal.decode() if literal else value
    if kind == b"?" and is_true(value):
        node.properties[name] = b""
    elif kind == b"?":
        node.properties.pop(name, None)
    elif kind:
        if name == "reg":
            node.name = f"{node.name.partition('@')[0]}@{int(value, 0):x}"
        if name != "reg" or name in node.properties:
            node.put_cell(name, int(kind[1:]), int(value, 0))
    elif name == "name":
        node.name = value
    else:
        node.properties[name] = value.encode() + b"\0"


def merge(target: Node, content: Node, top: bool = True) -> None:
    target.properties |= {name: value for name, value in content.properties.items()
                          if not (top and name == "phandle")}
    for child in content.children:
        if same := target.find(child.name):
            merge(same, child, top=False)
        else:
            target.children.append(child)


def active(overlay: Node) -> Iterator[tuple[Node, Node]]:
    for fragment in overlay.children:
        if content := fragment.find("__overlay__"):
            yield fragment, content


def apply(base: Node, original: Node, parameters: Iterable[str]) -> None:
    """Change the base. Parameters are as in config.txt: NAME, or NAME=VALUE."""
    overlay = original.copy()
    link(overlay, base)
    own = phandles(overlay)
    for parameter in parameters:
        name, _, value = parameter.partition("=")
        if name not in overlay["__overrides__"].properties:
            raise Refused(f"there is no parameter {name}")
        for number, target in OVERRIDE.findall(overlay["__overrides__"].properties[name]):
            if any(number):
                override(own[int.from_bytes(number, "big")], target, value)
            else:
                switch_fragments(overlay, target.decode(), value)

    outward = []
    for fragment, content in active(overlay):
        if (target := fragment.cells("target")) and target[0] in own:
            merge(own[target[0]], content)
        else:
            outward.append((target, fragment.text("target-path"), content))
    for target, path, content in outward:
        alias, _, below = path.partition("/")
        path = f"{base['aliases'].text(alias) or alias}/{below}"
        merge(phandles(base)[target[0]] if target else base[path], content)

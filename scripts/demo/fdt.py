# SPDX-License-Identifier: GPL-2.0-only
"""Reads a compiled device tree."""

import struct
from collections.abc import Iterator
from dataclasses import dataclass, field

_BEGIN_NODE, _END_NODE, _PROPERTY, _END = 1, 2, 3, 9


@dataclass
class Node:
    path: str
    properties: dict[str, bytes] = field(default_factory=dict)
    children: list["Node"] = field(default_factory=list)

    @property
    def name(self) -> str:
        return self.path.rpartition("/")[2]

    def text(self, name: str) -> str:
        return self.properties.get(name, b"").split(b"\0")[0].decode(errors="replace")

    def cells(self, name: str) -> list[int]:
        value = self.properties.get(name, b"")
        return list(struct.unpack_from(f">{len(value) // 4}I", value))

    def number(self, name: str) -> int:
        return next(iter(self.cells(name)), 0)

    def enabled_children(self) -> list["Node"]:
        return [child for child in self.children if child.text("status") in ("", "ok", "okay")]

    def walk(self) -> Iterator["Node"]:
        """This node and all the enabled ones under it."""
        yield self
        for child in self.enabled_children():
            yield from child.walk()


def parse(blob: bytes) -> Node:
    position, strings = struct.unpack_from(">II", blob, 8)

    def take(size: int) -> bytes:
        nonlocal position
        data = blob[position:position + size]
        position += size + -size % 4
        return data

    def string(start: int) -> bytes:
        return blob[start:blob.index(0, start)]

    parents = [Node("")]
    while (token := int.from_bytes(take(4))) != _END:
        if token == _BEGIN_NODE:
            name = take(len(string(position)) + 1)[:-1].decode()
            node = Node(f"{parents[-1].path}/{name}" if name else "")
            parents[-1].children.append(node)
            parents.append(node)
        elif token == _END_NODE:
            parents.pop()
        elif token == _PROPERTY:
            size, offset = struct.unpack(">II", take(8))
            parents[-1].properties[string(strings + offset).decode()] = take(size)
    return parents[0].children[0]

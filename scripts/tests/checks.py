# SPDX-License-Identifier: GPL-2.0-only
"""The two ways in which a check of Tally.check() states what must hold."""

from harness import host


def expect(condition: object, message: str) -> None:
    if not condition:
        raise host.Error(message)


def equals(what: str, actual: object, wanted: object) -> None:
    expect(actual == wanted, f"{what}: {actual!r}, but expected {wanted!r}")

# SPDX-License-Identifier: GPL-2.0-only
"""The project's releases. debian/changelog is the list of them."""

import re
from pathlib import Path

from . import host


def name(version: str) -> str:
    """As the manual writes it: 1.2 for 1.2.0."""
    return version.removesuffix(".0")


def listed() -> dict[str, str]:
    """Each version's commit, the oldest first. One that is not yet released has none."""
    entries = re.findall(r"(?ms)^\S+ \((.*?)\)(.*?)^ -- ",
                         (host.ROOT / "debian/changelog").read_text())
    return {name(version): "".join(re.findall(r"Released as commit (\w+)", text))
            for version, text in reversed(entries)}


def unpack(version: str, folder: Path) -> Path:
    commit = listed()[version]
    if host.attempt("git", "-C", host.ROOT, "cat-file", "-e", f"{commit}^{{commit}}").returncode:
        raise host.Error(f"version {version} is commit {commit}, which this copy lacks; "
                         "use a clone with the whole history (git fetch --unshallow)")
    folder.mkdir(parents=True)
    with host.scratch() as scratch:
        host.run("git", "-C", host.ROOT, "archive", "-o", scratch / "source.tar", commit)
        host.run("tar", "-C", folder, "-xf", scratch / "source.tar")
    return folder

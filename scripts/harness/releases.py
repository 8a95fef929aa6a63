# SPDX-License-Identifier: GPL-2.0-only
"""The project's earlier releases, taken from its history."""

from pathlib import Path

from . import host

COMMITS = {"1.0": "bb8308f", "1.1": "0444214"}


def unpack(version: str, folder: Path) -> Path:
    commit = COMMITS[version]
    if host.attempt("git", "-C", host.ROOT, "cat-file", "-e", f"{commit}^{{commit}}").returncode:
        raise host.Error(f"version {version} is commit {commit}, which this copy lacks; "
                         "use a clone with the whole history (git fetch --unshallow)")
    folder.mkdir(parents=True)
    with host.scratch() as scratch:
        host.run("git", "-C", host.ROOT, "archive", "-o", scratch / "source.tar", commit)
        host.run("tar", "-C", folder, "-xf", scratch / "source.tar")
    return folder

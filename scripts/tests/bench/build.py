# SPDX-License-Identifier: GPL-2.0-only
"""The processor time of the build that DKMS runs, beside that of version 1.1."""

import os
import subprocess
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from harness import host, kernels, releases
from installation import install

from .chips import Chip
from .tables import table

MOST = 0.6


def _seconds(source: Path) -> float:
    """Those of make and all that it starts, and not of what other threads run."""
    with (source / "make.log").open("w+") as log:
        make = subprocess.Popen([*kernels.get().make(), f"M={source}"], stdout=log, stderr=log,
                                env=host.environment())
        _, make.returncode, usage = os.wait4(make.pid, 0)
    if make.returncode:
        raise host.Error((source / "make.log").read_text())
    return usage.ru_utime + usage.ru_stime


def report(_chips: Sequence[Chip], _output: Path) -> str:
    with host.scratch() as scratch:
        install.stage_source(scratch)
        sources = install.source_folder(scratch), releases.unpack("1.1", scratch / "released")
        # Side by side, so that whatever else slows the machine slows both.
        with ThreadPoolExecutor() as pool:
            ours, released = pool.map(_seconds, sources)
    text = table("Building all modules for one arm64 kernel",
                 ["version", "processor seconds", "share"],
                 [[version, f"{seconds:.0f}", f"{seconds / released:.0%}"]
                  for version, seconds in (("1.1.0", released), (install.version(), ours))])
    if ours > MOST * released:
        raise host.Error(f"{text}The build may take at most {MOST:.0%} of the time of 1.1's.")
    return text

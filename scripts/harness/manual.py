# SPDX-License-Identifier: GPL-2.0-only
"""Commands from the manual, for the tests that run them as they are written."""

import re

from . import host


def block(page: str, containing: str) -> str:
    """The first block of shell commands in a page that has these words."""
    for commands in re.findall(r"(?ms)^```sh\n(.*?)^```", (host.ROOT / page).read_text()):
        if containing in commands:
            return str(commands)
    raise host.Error(f"{page} has no commands with '{containing}'")

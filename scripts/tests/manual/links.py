# SPDX-License-Identifier: GPL-2.0-only
"""Follows the links between the Markdown pages."""

import re
from pathlib import Path

from harness import host


def _prose(page: Path) -> str:
    return re.sub(r"(?ms)^ *```.*?^ *```", "", page.read_text())


def _anchors(page: Path) -> set[str]:
    """A heading's anchor is its text in lower case, without punctuation, with - for a blank."""
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-")
            for heading in re.findall(r"(?m)^#+ (.*)", _prose(page))}


def check() -> None:
    broken = []
    for pattern in "README.md", "scripts/README.md", "Documentation/**/*.md":
        for page in sorted(host.ROOT.glob(pattern)):
            for link in re.findall(r"\]\(([^:)]+)\)", _prose(page)):
                path, _, anchor = link.partition("#")
                target = page.parent / path if path else page
                if not target.exists() or (anchor and anchor not in _anchors(target)):
                    broken.append(f"{page.relative_to(host.ROOT)}: {link}")
    if broken:
        raise host.Error("\n".join(broken))

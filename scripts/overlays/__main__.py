# SPDX-License-Identifier: GPL-2.0-only
"""Compile the overlays into build/overlays, with their sources and a README."""

from pathlib import Path

from harness import host

from . import NAMES, build, layout


def describe(folder: Path) -> None:
    overlays = [layout.overlay(name) for name in NAMES]
    for overlay in overlays:
        (folder / f"{overlay.name}-overlay.dts").write_text(overlay.source())
    (folder / "README").write_text("\n\n".join(overlay.readme() for overlay in overlays))


def main() -> int:
    build(folder := host.BUILD / "overlays")
    describe(folder)
    print(f"{len(NAMES)} overlays are in build/overlays")
    return 0


if __name__ == "__main__":
    host.main(main)

# SPDX-License-Identifier: GPL-2.0-only
"""Build the Debian package into build/, and check it with lintian."""

import shutil
from pathlib import Path

from harness import host

from .install import PACKAGE, version

TOOLS = ("build-essential", "debhelper", "dh-python", "device-tree-compiler", "lintian", "python3")


def copy_project(copy: Path) -> None:
    shutil.copytree(host.ROOT, copy, ignore=shutil.ignore_patterns(".git", "build", "*.o", "*.ko"))


def build(destination: Path) -> Path:
    host.install(*TOOLS)
    # In a copy, because the tools write into debian/ and beside the source.
    with host.scratch() as folder:
        copy_project(folder / "source")
        with host.step("Building the package"):
            host.run("dpkg-buildpackage", "--no-sign", "--build=binary", cwd=folder / "source")
        with host.step("Checking it with lintian"):
            host.run("lintian", "--fail-on", "error,warning,info", "--display-info",
                     *folder.glob("*.changes"))
        destination.mkdir(parents=True, exist_ok=True)
        return Path(shutil.copy(folder / f"{PACKAGE}_{version()}_all.deb", destination))


def main() -> int:
    print(f"Install it with: sudo apt install ./{build(host.BUILD).relative_to(host.ROOT)}")
    return 0


if __name__ == "__main__":
    host.main(main)

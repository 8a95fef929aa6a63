# SPDX-License-Identifier: GPL-2.0-only
"""pip installs the package in a plain virtual environment, with no network."""

import re
import shutil
from pathlib import Path

from harness import host
from issi_leds_tests.mock import SysfsTest

_DEBIAN = Path("/usr/lib/python3/dist-packages")
_VERSION = "98.7.6"


def _project(folder):
    """A copy with another version, which only drivers/version.h has."""
    shutil.copytree(host.ROOT / "scripts/python", folder / "scripts/python", symlinks=True,
                    ignore=shutil.ignore_patterns("build", "*.egg-info", "__pycache__"))
    shutil.copytree(host.ROOT / "drivers", folder / "drivers")
    for name in "dkms.conf", "Kbuild":
        shutil.copy(host.ROOT / name, folder)
    header = folder / "drivers/version.h"
    header.write_text(re.sub('".*"', f'"{_VERSION}"', header.read_text()))
    return folder


def _install(sysfs, project, requirement):
    """Show text from the installed copy. Returns its command's, module's and pip's version."""
    venv = sysfs.folder / "venv"
    host.run("/usr/bin/python3", "-m", "venv", "--without-pip", venv)
    # In place of a registry: Debian's Pillow, and its wheels for the isolated build
    [packages] = venv.glob("lib/*/site-packages")
    for path in [_DEBIAN / "PIL", *_DEBIAN.glob("[Pp]illow-*-info")]:
        (packages / path.name).symlink_to(path)
    host.run("/usr/bin/python3", "-m", "pip", "--isolated", "--python", venv / "bin/python3",
             "install", "--no-cache-dir", "--no-index", "--find-links=/usr/share/python-wheels",
             requirement)
    shutil.rmtree(project)

    def run(program, *arguments):
        return host.run(venv / "bin" / program, *arguments, cwd=venv).strip()

    run("issi-leds", "text", "Hi")
    files = {path.relative_to(packages) for path in packages.glob("issi_leds*/**/*.py")}
    source = host.ROOT / "scripts/python"
    assert files == {path.relative_to(source) for path in source.glob("issi_leds/**/*.py")}
    return [run("issi-leds", "--version").removeprefix("issi-leds "),
            run("python3", "-c", "import issi_leds; print(issi_leds.__version__)"),
            run("python3", "-c", "from importlib.metadata import *; print(version('issi-leds'))")]


class PipTest(SysfsTest):
    def test_from_its_folder(self):
        chip, project = self.sysfs.chip(17, 7), _project(self.sysfs.folder / "project")
        self.assertEqual(_install(self.sysfs, project, project / "scripts/python"), [_VERSION] * 3)
        self.assertEqual(set(chip.frame), {0, 255})

    def test_from_a_git_url(self):
        chip, project = self.sysfs.chip(17, 7), _project(self.sysfs.folder / "project")
        host.run("sh", "-ec", "git init -q; git add -A; "
                 "git -c user.name=test -c user.email= commit -qm Test", cwd=project)
        url = f"git+file://{project}#subdirectory=scripts/python"
        self.assertEqual(_install(self.sysfs, project, url), [_VERSION] * 3)
        self.assertEqual(set(chip.frame), {0, 255})

    def test_dkms_has_the_same_version(self):
        conf = _project(self.sysfs.folder / "project") / "dkms.conf"
        self.assertEqual(host.run("bash", "-c", '. "$1"; echo $PACKAGE_VERSION', "bash", conf),
                         f"{_VERSION}\n")

# SPDX-License-Identifier: GPL-2.0-only
"""What a guest needs for issi-leds: Debian's Python, Pillow and fonts, and the command."""

import functools
import importlib.util
import marshal
import re
import shutil
import sys
from pathlib import Path

from harness import debian, host

_SOURCE = host.ROOT / "scripts/python"
_PACKAGES = "usr/lib/python3/dist-packages"
_FONTS = "usr/share/fonts/X11/misc"

# The guest has the host's release of Debian, so our Python compiles for its Python.
_PYTHON = "python{}.{}".format(*sys.version_info)
_UNUSED = ("test", "lib2to3", "pydoc_data", "distutils", "venv", "config-*", "sitecustomize.py",
           "_ssl.*", "_hashlib.*", "_sqlite3.*", "_dbm.*", "nis.*", "_crypt.*", "_test*")
_LIBRARY = re.compile(rb"(?<=\0)(?:lib|ld-)[\w+.-]+\.so[.\d]*(?=\0)")


def copy_libraries(unpacked: Path, root: Path, *programs: Path) -> None:
    """Those that the programs name, and those that these name in turn."""
    available = {path.name: path for path in unpacked.glob("**/lib/*-linux-*/**/*.so*")}
    (root / "lib").mkdir()
    pending = list(programs)
    while pending:
        for name in map(bytes.decode, _LIBRARY.findall(pending.pop().read_bytes())):
            if name in available:
                pending.append(Path(shutil.copy(available.pop(name), root / "lib" / name)))


def _fill(architecture: str, root: Path) -> None:
    with host.scratch() as unpacked:
        archive = debian.Archive(architecture)
        archive.unpack(unpacked, "python3-pil", with_dependencies=True)
        archive.unpack(unpacked, "xfonts-base")
        for folder in f"usr/lib/{_PYTHON}", f"{_PACKAGES}/PIL":
            shutil.copytree(unpacked / folder, root / folder, ignore_dangling_symlinks=True,
                            ignore=shutil.ignore_patterns(*_UNUSED))
        for folder in "usr/bin", _FONTS:
            (root / folder).mkdir(parents=True)
        shutil.copy(unpacked / "usr/bin" / _PYTHON, root / "usr/bin/python3")
        for font in (unpacked / _FONTS).glob("[4-6]x*[0-9].pcf.gz"):
            if "-" not in font.name:
                shutil.copy(font, root / _FONTS)
        copy_libraries(unpacked, root, root / "usr/bin/python3", *root.rglob("*.so"))
    # Bytecode alone, which halves what each boot has to unpack
    host.run(sys.executable, "-m", "compileall", "-qb", "-s", root, "-p", "/", root)
    for source in root.rglob("*.py"):
        source.unlink()


def _bytecode(source: Path, name: str) -> bytes:
    """A .pyc file with no source to check."""
    code = compile(source.read_bytes(), name, "exec", dont_inherit=True)
    return importlib.util.MAGIC_NUMBER + bytes(12) + marshal.dumps(code)


@functools.cache
def files(architecture: str = "arm64") -> dict[str, Path | str | bytes]:
    """For a Machine's files. It gives the guest issi-leds and python3."""
    root = host.cached(f"python-{architecture}-{host.digest(_PYTHON, _FONTS, *_UNUSED)}",
                       f"Fetching Python and Pillow for {architecture}",
                       functools.partial(_fill, architecture))
    guest: dict[str, Path | str | bytes] = {
        "/usr": root / "usr", "/lib": root / "lib", "/bin/issi-leds": _SOURCE / "issi-leds",
        f"/{_PACKAGES}/issi_leds/version.h": (_SOURCE / "issi_leds/version.h").read_text(),
        "/bin/python3": '#!/bin/sh\nexec /usr/bin/python3 "$@"\n'}
    for source in (_SOURCE / "issi_leds").rglob("*.py"):
        name = f"/{_PACKAGES}/{source.relative_to(_SOURCE)}"
        guest[f"{name}c"] = _bytecode(source, name)
    return guest

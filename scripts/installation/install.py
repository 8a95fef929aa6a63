# SPDX-License-Identifier: GPL-2.0-only
"""Install or remove the drivers (through DKMS), the overlays, the udev rule and issi-leds."""

import argparse
import compileall
import os
import re
import shutil
import site
import sysconfig
from pathlib import Path

import overlays
from harness import host

NAME = "leds-issi"
PACKAGE = f"{NAME}-dkms"
DKMS_CONF = host.ROOT / "dkms.conf"
TARGET = host.ROOT / "scripts/installed"
PYTHON_PACKAGE = host.ROOT / "scripts/python/issi_leds"

# Below the root that they are installed in
LIBRARY = f"usr/lib/{NAME}"
# With this file DKMS replaces modules of an earlier version that it finds in a kernel.
FORCE_INSTALL = f"usr/share/dkms/modules_to_force_install/{NAME}"
FILES = {
    f"{LIBRARY}/setup": ("setup", 0o755),
    f"{LIBRARY}/modules": ("modules", 0o755),
    f"{LIBRARY}/check-kernel": ("check-kernel", 0o755),
    "usr/lib/udev/leds-issi-access": ("leds-issi-access", 0o755),
    "usr/lib/udev/rules.d/60-leds-issi.rules": ("60-leds-issi.rules", 0o644),
    "usr/bin/issi-leds": ("../python/issi-leds", 0o755),
    "usr/share/man/man1/issi-leds.1": ("issi-leds.1", 0o644),
    "usr/share/bash-completion/completions/issi-leds": ("issi-leds.bash", 0o644),
}
COMMAND_NEEDS = ("python3-pil", "xfonts-base")  # Also in debian/control
DEBIAN_PYTHON = "/usr/lib/python3/dist-packages"
NO_BOOT_PARTITION = 3  # A status of setup


def version() -> str:
    return (host.ROOT / "drivers/version.h").read_text().split('"')[1]


def modules() -> list[str]:
    return re.findall(r"(?m)^obj-\S+\s*\+= (\S+)\.o$", (host.ROOT / "drivers/Makefile").read_text())


def drivers() -> list[str]:
    """Each chip's module has one, named after the chip. The shared modules have none."""
    return [module.removeprefix("leds-") for module in modules() if not module.startswith(NAME)]


def python_folder() -> str:
    """Where this machine's Python looks for modules."""
    return (DEBIAN_PYTHON if DEBIAN_PYTHON in site.getsitepackages()
            else sysconfig.get_path("purelib"))


def require(tool: str, package: str, may_install: bool) -> None:
    if not shutil.which(tool, path=host.environment()["PATH"]):
        if not may_install:
            raise host.Error(f"{tool} is missing; install it first (Debian calls it {package})")
        host.install(package)


def put(content: bytes, path: Path, mode: int = 0o644) -> None:
    """Whenever this is stopped, the file is whole."""
    path.parent.mkdir(parents=True, exist_ok=True)
    new = path.with_name(f".{path.name}.new")
    new.write_bytes(content)
    new.chmod(mode)
    new.replace(path)


def source_folder(root: Path) -> Path:
    return root / f"usr/src/{NAME}-{version()}"


def stage_source(root: Path) -> None:
    """Put what DKMS builds from below a root."""
    shutil.rmtree(source_folder(root), ignore_errors=True)
    for pattern in ("dkms.conf", "Kbuild", "dt-bindings/leds/*.h", "drivers/**/*.[ch]",
                    "drivers/Kconfig", "drivers/Makefile"):
        for path in host.ROOT.glob(pattern):
            if not path.match("drivers/leds-*"):  # Left by a build in the checkout
                put(path.read_bytes(), source_folder(root) / path.relative_to(host.ROOT))


def stage_rest(root: Path, python: Path) -> None:
    """Put the other files below a root, and the Python module in a folder of its own."""
    for copy, (name, mode) in FILES.items():
        content = (TARGET / name).read_bytes().replace(b"@DRIVERS@", "|".join(drivers()).encode())
        put(content, root / copy, mode)
    put(f"{NAME}\n".encode(), root / FORCE_INSTALL)
    shutil.rmtree(python, ignore_errors=True)
    for path in *PYTHON_PACKAGE.rglob("*.py"), PYTHON_PACKAGE / "version.h":
        put(path.read_bytes(), python / path.relative_to(PYTHON_PACKAGE))
    with host.scratch() as built:
        overlays.build(built)
        for path in built.iterdir():
            put(path.read_bytes(), root / LIBRARY / "overlays" / path.name)


def installed_sources() -> list[Path]:
    return sorted(conf.parent for conf in Path("/usr/src").glob(f"{NAME}-[0-9]*/dkms.conf"))


def check_rights(action: str) -> None:
    if os.geteuid():
        raise host.Error(f"this needs root: sudo make {action}")
    if shutil.which("dpkg") and not host.attempt("dpkg", "-S", f"/{LIBRARY}").returncode:
        raise host.Error(f"the Debian package is installed; remove it with: apt remove {PACKAGE}")


def run_modules(action: str, source: Path, release: str = "") -> None:
    """The package runs the same script. It tells the user of its progress and its errors."""
    if host.attempt(TARGET / "modules", action, source, release,
                    stdout=None, stderr=None).returncode:
        raise host.Error("stopped, for the reason above")


def has_overlays() -> bool:
    return any(Path("/", LIBRARY).glob("overlays/*.dtbo"))


def uninstall(python: Path) -> None:
    if has_overlays():
        host.run(TARGET / "setup", "remove")
    for source in installed_sources():
        run_modules("remove", source)
        shutil.rmtree(source)
    for name in *FILES, FORCE_INSTALL:
        Path("/", name).unlink(missing_ok=True)
    for folder in Path("/", LIBRARY), python:
        shutil.rmtree(folder, ignore_errors=True)


def replace_drivers(release: str) -> None:
    """Build and install them for one kernel, or else leave the source as it was."""
    source = source_folder(Path("/"))
    with host.scratch() as scratch:
        previous = shutil.copytree(source, scratch / "source") if source.exists() else None
        try:
            stage_source(Path("/"))
            run_modules("first", source, release)
        except BaseException:
            # Source that DKMS cannot build would make every kernel upgrade fail.
            shutil.rmtree(source, ignore_errors=True)
            if previous:
                shutil.copytree(previous, source)
            else:
                run_modules("forget", source)
            raise
    for old in installed_sources():
        if old != source:
            run_modules("forget", old)
            shutil.rmtree(old)


def set_up() -> bool:
    """Add the group and place the overlays; return whether there was a place for them."""
    result = host.attempt(Path("/", LIBRARY, "setup"), "add")
    if result.returncode not in (0, NO_BOOT_PARTITION):
        raise host.Error(f"not all overlays are in place:\n{result.stdout}"
                         "Make room on the boot partition, then install again.")
    print(result.stdout, end="", flush=True)
    return not result.returncode


def install(release: str, python: Path) -> None:
    if reason := host.attempt(TARGET / "check-kernel", DKMS_CONF, release).stdout.rstrip():
        raise host.Error(reason.removeprefix(f"{NAME}: "))
    has_apt = bool(shutil.which("apt-get") and shutil.which("dpkg"))
    require("dkms", "dkms", has_apt)
    require("dtc", "device-tree-compiler", has_apt)
    if has_apt:
        host.install(*COMMAND_NEEDS)

    # Old overlays suit new drivers, so the drivers go first.
    replace_drivers(release)
    if has_overlays():
        host.run(TARGET / "setup", "remember")
    stage_rest(Path("/"), python)
    # Users cannot write there, and would compile it at every start.
    compileall.compile_dir(python, quiet=1)
    placed = set_up()
    run_modules("others", source_folder(Path("/")), release)

    print("Installed. Add a dtoverlay= line to config.txt and reboot." if placed
          else "The drivers and issi-leds are in place, but not the overlays.")
    if not has_apt:
        print("issi-leds also needs Pillow, and X11's misc-fixed fonts for text.")
    print("To use the LEDs without root: sudo usermod -aG leds $USER")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("action", choices=("install", "uninstall"))
    parser.add_argument("--kernel", help="the release to build for first; default: the running one")
    parser.add_argument("--destdir", help="only put the files there, for a package")
    parser.add_argument("--python-dir", help="the folder of Python's modules")
    args = parser.parse_args()
    os.umask(0o022)
    root = Path(args.destdir or "/")
    python = root / (args.python_dir or python_folder()).lstrip("/") / "issi_leds"
    if args.destdir and args.action == "uninstall":
        raise host.Error("DESTDIR is only for building packages; remove that folder instead")
    if args.destdir:
        require("dtc", "device-tree-compiler", may_install=False)
        stage_source(root)
        stage_rest(root, python)
        return 0
    check_rights(args.action)
    if args.action == "install":
        install(args.kernel or os.uname().release, python)
    else:
        uninstall(python)
        print("Removed. Modules that are loaded stay so until the next boot.")
    return 0


if __name__ == "__main__":
    host.main(main)

# SPDX-License-Identifier: GPL-2.0-only
"""Install or remove the drivers (through DKMS), the overlays, the udev rule and issi-leds."""

import argparse
import compileall
import os
import re
import shutil
from pathlib import Path

from harness import host

from . import overlays

NAME = "leds-issi"
PACKAGE = f"{NAME}-dkms"
DKMS_CONF = host.ROOT / "dkms.conf"
TARGET = host.ROOT / "scripts/installed"
MODULES = Path("/lib/modules")

# Below the root that they are installed in
LIBRARY = f"usr/lib/{NAME}"
PYTHON_MODULE = "usr/lib/python3/dist-packages/issi_leds"
RULE = "usr/lib/udev/rules.d/60-leds-issi.rules"
FILES = {
    f"{LIBRARY}/setup": ("setup", 0o755),
    f"{LIBRARY}/check-kernel": ("check-kernel", 0o755),
    "usr/lib/udev/leds-issi-access": ("leds-issi-access", 0o755),
    RULE: ("60-leds-issi.rules", 0o644),
    "usr/bin/issi-leds": ("issi-leds", 0o755),
    "usr/share/man/man1/issi-leds.1": ("issi-leds.1", 0o644),
    "usr/share/bash-completion/completions/issi-leds": ("issi-leds.bash", 0o644),
}
COMMAND_NEEDS = ("python3-pil", "xfonts-base")  # Also in debian/control
NO_BOOT_PARTITION = 3  # A status of setup


def version() -> str:
    return str(re.findall(r'^PACKAGE_VERSION="(.*)"', DKMS_CONF.read_text(), re.M)[0])


def modules() -> list[str]:
    return re.findall(r"(?m)^obj-\S+\s*\+= (\S+)\.o$", (host.ROOT / "drivers/Makefile").read_text())


def drivers() -> list[str]:
    """Each chip's module has one, named after the chip. The shared modules have none."""
    return [module.removeprefix("leds-") for module in modules() if not module.startswith(NAME)]


def put(source: Path, copy: Path, mode: int = 0o644) -> None:
    copy.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(source, copy)
    copy.chmod(mode)


def stage(root: Path) -> Path:
    """Put the files below a root; return the folder of the modules' source."""
    source = root / f"usr/src/{NAME}-{version()}"
    for pattern in ("dkms.conf", "Kbuild", "dt-bindings/leds/*.h", "drivers/**/*.[ch]",
                    "drivers/Kconfig", "drivers/Makefile"):
        for path in host.ROOT.glob(pattern):
            if not path.match("drivers/leds-*"):  # Left by a build in the checkout
                put(path, source / path.relative_to(host.ROOT))
    for copy, (name, mode) in FILES.items():
        put(TARGET / name, root / copy, mode)
    (root / RULE).write_text((root / RULE).read_text().replace("@DRIVERS@", "|".join(drivers())))
    for path in (TARGET / "issi_leds").rglob("*.py"):
        put(path, root / PYTHON_MODULE / path.relative_to(TARGET / "issi_leds"))
    overlays.build(root / LIBRARY / "overlays")
    return source


def unfit(release: str) -> str:
    """Why the drivers cannot be built for a kernel; empty if they can."""
    return host.attempt(TARGET / "check-kernel", DKMS_CONF, release).stdout.rstrip()


def installed_sources() -> list[Path]:
    return sorted(conf.parent for conf in Path("/usr/src").glob(f"{NAME}-[0-9]*/dkms.conf"))


def check_rights(action: str) -> None:
    if os.geteuid():
        raise host.Error(f"this needs root: sudo make {action}")
    if shutil.which("dpkg") and not host.attempt("dpkg", "-S", f"/{LIBRARY}").returncode:
        raise host.Error(f"the Debian package is installed; remove it with: apt remove {PACKAGE}")


def uninstall() -> None:
    if (setup := Path("/", LIBRARY, "setup")).exists():
        host.run(setup, "remove")
    for source in installed_sources():
        module = f"{NAME}/{source.name.removeprefix(NAME + '-')}"
        if Path("/var/lib/dkms", module).exists():
            host.run("dkms", "remove", module, "--all")
        shutil.rmtree(source)
    for name in FILES:
        Path("/", name).unlink(missing_ok=True)
    for folder in LIBRARY, PYTHON_MODULE:
        shutil.rmtree(Path("/", folder), ignore_errors=True)


def try_build(release: str) -> None:
    with host.scratch() as root, host.step("Trying the new drivers before replacing the old"):
        source = stage(root)
        output = host.run("make", f"-j{host.JOBS}", "-C", MODULES / release / "build",
                          f"M={source}", "modules")
        if missing := [name for name in modules() if not (source / f"drivers/{name}.ko").exists()]:
            raise host.Error(f"the build did not make {', '.join(missing)}:\n{output}")


def build_for(release: str) -> None:
    with host.step(f"Building the drivers for Linux {release}"):
        result = host.attempt("dkms", "install", f"{NAME}/{version()}", "-k", release)
    if result.returncode:
        log = Path("/var/lib/dkms", NAME, version(), "build/make.log")
        text = log.read_text(errors="replace") if log.exists() else result.stdout
        raise host.Error("\n".join([f"DKMS failed for Linux {release}:",
                                    *text.splitlines()[-host.ERROR_LINES:]]))


def set_up() -> bool:
    """Add the group and place the overlays; return whether there was a place for them."""
    result = host.attempt(Path("/", LIBRARY, "setup"), "add")
    if result.returncode not in (0, NO_BOOT_PARTITION):
        raise host.Error(f"the drivers are in place, but not all overlays:\n{result.stdout}"
                         f"Make room on the boot partition, then run: sudo /{LIBRARY}/setup add")
    print(result.stdout, end="")
    return not result.returncode


def install(release: str) -> None:
    if reason := unfit(release):
        raise host.Error(reason.removeprefix(f"{NAME}: "))
    if not shutil.which("dkms", path=host.environment()["PATH"]):
        host.install("dkms")
    if shutil.which("dpkg"):
        host.install(*COMMAND_NEEDS)
    if installed_sources():
        try_build(release)
        uninstall()
    try:
        stage(Path("/"))
        build_for(release)
    except BaseException:
        uninstall()  # Source that DKMS cannot build would make every kernel upgrade fail.
        raise
    # Users cannot write there, and would compile it at every start.
    compileall.compile_dir(Path("/", PYTHON_MODULE), quiet=1)
    # The next boot may start a kernel that was installed since the last.
    for other in sorted(path.name for path in MODULES.iterdir()):
        if other != release and not unfit(other):
            try:
                build_for(other)
            except host.Error as error:
                host.say(f"warning: {error}")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("action", choices=("install", "uninstall"))
    parser.add_argument("--kernel", help="the release to build for; default: the running one")
    parser.add_argument("--destdir", help="only put the files there, for a package")
    args = parser.parse_args()
    os.umask(0o022)
    if args.destdir and args.action == "uninstall":
        raise host.Error("DESTDIR is only for building packages; remove that folder instead")
    if args.destdir:
        stage(Path(args.destdir))
        return 0
    check_rights(args.action)
    if args.action == "install":
        install(args.kernel or os.uname().release)
        print("Installed. Add a dtoverlay= line to config.txt and reboot." if set_up()
              else "The drivers and issi-leds are in place, but not the overlays.")
        print("To use the LEDs without root: sudo usermod -aG leds $USER")
    else:
        uninstall()
        print("Removed. Modules that are loaded stay so until the next boot.")
    return 0


if __name__ == "__main__":
    host.main(main)

# SPDX-License-Identifier: GPL-2.0-only
"""Boots what an installation left in a root, with Debian's udev to start it."""

from pathlib import Path

from harness import debian, host, vm
from tests.overlays.machine import pi_like

from .root import Root

USERS = "root:x:0:0::/:/bin/sh\nmember:x:1000:1000::/:/bin/sh\nstranger:x:1001:1001::/:/bin/sh\n"

HERE = Path(__file__).parent


def owners_rule(led: str) -> str:
    """Gives one LED's brightness to the group 44, as the rules of programs that dim LEDs do."""
    file = "%S%p/brightness"
    return (f'ACTION=="add", SUBSYSTEM=="leds", KERNEL=="{led}", '
            f'RUN+="/bin/chgrp 44 {file}", RUN+="/bin/chmod g+w {file}"\n')


def udev_files() -> dict[str, Path | str | bytes]:
    archive = debian.Archive("arm64")
    folder = host.cached("udev-arm64", "Fetching udev for arm64",
                         lambda root: archive.unpack(root, "udev", with_dependencies=True))
    udevadm = next(folder.glob("**/bin/udevadm"))
    files: dict[str, Path | str | bytes] = {
        "/bin/udevadm": udevadm, "/bin/systemd-udevd": udevadm,
        "/etc/udev/rules.d/80-drivers.rules": next(folder.glob("**/80-drivers.rules")),
        "/etc/udev/rules.d/50-mine.rules": owners_rule("early"),
        "/etc/udev/rules.d/90-mine.rules": owners_rule("late")}
    for library in folder.glob("**/aarch64-linux-gnu/*.so.?"):
        if library.exists():
            files[f"/lib/{library.name}"] = library
    return files


def check(root: Root) -> None:
    installed = ("usr/lib/udev/leds-issi-access", "usr/lib/udev/rules.d/60-leds-issi.rules")
    machine = vm.Machine(
        dts=[pi_like(), HERE / "first-light.dts"], autoload=False,
        overlays=[root.path / f"boot/firmware/overlays/{name}.dtbo"
                  for name in ("led-shim", "is31fl3209", "scroll-phat")],
        drivers=list(root.path.glob(f"usr/lib/modules/{root.release}/updates/dkms/*.ko*")),
        files=udev_files() | {f"/{name}": root.path / name for name in installed}
        | {"/etc/passwd": USERS, "/etc/group": root.run("getent group leds")}, timeout=600)
    result = machine.run(HERE / "first-light.sh", show=None)
    if not result.ok:
        raise host.Error(result.output + result.failure())

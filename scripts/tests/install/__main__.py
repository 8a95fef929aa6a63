# SPDX-License-Identifier: GPL-2.0-only
"""Install and upgrade from a clone and by package, in throw-away roots, and light LEDs."""

import os
import re
import shutil
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import overlays
from harness import chroot, host, manual, releases
from harness.tally import Tally
from installation import deb, install
from tests.checks import equals

from . import first_light
from .root import OTHER_FLAVOUR, Root

BOOT = "/boot/firmware"
# One overlay has a name that version 1.0 had too, and the other a newer name.
OWN_OVERLAYS = [f"{BOOT}/overlays/matrix-11x7.dtbo", f"{BOOT}/overlays/micro-dot-phat.dtbo"]
OWN_FILES = [*OWN_OVERLAYS, f"{BOOT}/config.txt", "/etc/udev/rules.d/99-mine.rules"]
EARLIER = [version for version in releases.listed() if version != releases.name(install.version())]

Step = Callable[[], None]


def says(output: str, *messages: str) -> None:
    if missing := [message for message in messages if message not in output]:
        raise host.Error(f"no word of {missing} in:\n{output}")


class Installation:
    """The steps that both ways share. The user has files of their own."""

    def __init__(self, path: Path) -> None:
        self.root = Root(path)
        self.root.run(f"""
            useradd member
            mkdir -p /etc/udev/rules.d
            echo '# mine' | tee {' '.join(OWN_FILES)}""")
        self.make_install = f"make -C /leds-issi install KVER={self.root.release}"

    def steps(self) -> list[Step]:
        raise NotImplementedError

    def has_overlays(self, folder: str, but: Sequence[str] = ()) -> None:
        """All are there as we build them."""
        different = self.root.run(f"""for name in {' '.join(overlays.NAMES)}; do
            cmp -s /usr/lib/leds-issi/overlays/$name.dtbo {folder}/$name.dtbo ||
                echo {folder}/$name.dtbo; done""")
        equals("overlays that are missing or not ours", different.split(), list(but))

    def own_files_are_kept(self) -> None:
        equals("the user's files", self.root.run(f"cat {' '.join(OWN_FILES)}"),
               "# mine\n" * len(OWN_FILES))

    def has_modules(self, release: str, names: Sequence[str]) -> None:
        """DKMS adds a warning to its status if a module is not the one that it built."""
        equals(f"modules of {release}",
               self.root.run(f"ls /lib/modules/{release}/updates/dkms | sed 's/[.].*//'").split(),
               sorted(names, key=lambda name: f"{name}."))
        equals("DKMS's status", self.root.run(f"dkms status -k {release} 2>/dev/null"),
               f"leds-issi/{install.version()}, {release}, {os.uname().machine}: installed\n")

    def everything_is_in_place(self) -> None:
        for release in self.root.release, OTHER_FLAVOUR:
            self.has_modules(release, install.modules())
        files = self.root.our_files()
        equals("versions", set(re.findall(r"leds-issi[-/](\d[\d.]*)", " ".join(files))),
               {install.version()})
        self.has_overlays(f"{BOOT}/overlays", but=OWN_OVERLAYS)
        self.own_files_are_kept()
        self.root.run(f"""
            modprobe -S {self.root.release} -R 'of:NxT(null)Cissi,is31fl3731'
            id -nG member | grep -w leds""")
        equals("world-writable", self.root.run(
            f"find {' '.join(files)} -maxdepth 0 ! -type l -perm -002"), "")

    def the_command_has_all_that_it_needs(self) -> None:
        self.root.run("""
            su member -c 'issi-leds --help'
            python3 -c 'from issi_leds import Display, fonts; import os; os.listdir(fonts.FOLDER)'
            ls /usr/lib/python3/dist-packages/issi_leds/__pycache__/command.*.pyc
            ls /usr/share/man/man1/issi-leds.1*
            bash -c '. /usr/share/bash-completion/completions/issi-leds; complete -p issi-leds'""")

    def an_led_lights(self) -> None:
        first_light.check(self.root)

    def nothing_is_left(self) -> None:
        equals("files", self.root.our_files(), OWN_OVERLAYS)
        self.own_files_are_kept()


class FromClone(Installation):
    def the_readme_installs(self) -> None:
        deb.copy_project(project := self.root.path / "srv/project")
        host.install("git")
        host.run("sh", "-ec", "git init -q; git add -A; "
                 "git -c user.name=test -c user.email= commit -qm Test", cwd=project)
        commands = manual.block("README.md", "make install").replace("ADDRESS", "/srv/project")
        output = self.root.run(f"""
            sudo() {{ "$@"; }}
            reboot() {{ exit; }}
            uname() {{ echo $KVER; }}
            export USER=member KVER={self.root.release}
            {commands}""")
        says(output, f"{self.root.release} (kernel 1 of 2)", f"{OTHER_FLAVOUR} (kernel 2 of 2)")
        self.root.run(f"cd {BOOT}; grep ^dtoverlay= config.txt; sed -i /^dtoverlay=/d config.txt")

    def a_new_kernel_with_one_bus_gets_its_drivers(self) -> None:
        self.root.add_kernel(release := "6.12.1-spi", without="REGMAP_I2C")
        spi = ["leds-is31fl3189", "leds-is31fl3743b"]
        names = [*spi, *(name for name in install.modules() if name.startswith(install.NAME))]
        self.root.run(f"/etc/kernel/postinst.d/dkms {release}")
        self.has_modules(release, names)
        says(self.root.run(f"/usr/lib/leds-issi/modules first /usr/src/leds-issi-* {release}"),
             "the I2C drivers are left out", "CONFIG_LEDS_IS31FL319X")
        self.root.run(f"/etc/kernel/prerm.d/dkms {release}; rm /lib/modules/{release}/build")
        equals("modules left", self.root.run(f"find /lib/modules/{release} -name '*.ko*'"), "")
        self.root.run(f"rm -r /lib/modules/{release}")

    def unfit_kernels_are_explained(self) -> None:
        unfit = (("6.6.0-plain", "LEDS_CLASS_MULTICOLOR", "without CONFIG_LEDS_CLASS_MULTICOLOR."),
                 ("6.6.0-busless", "REGMAP_I2C|SPI_MASTER", "without CONFIG_REGMAP_I2C."),
                 ("7.4.0-future", "", "newer than these drivers"))
        for release, without, message in unfit:
            self.root.add_kernel(release, without)
            self.root.refuses(f"make -C /leds-issi install KVER={release}", message)
            equals("DKMS's status for a kernel that it passes over", self.root.attempt(
                f"dkms build leds-issi/{install.version()} -k {release}").returncode, 77)
        self.root.run(f"""
            echo BUILD_EXCLUSIVE_KERNEL=. >/etc/dkms/leds-issi.conf
            /usr/lib/leds-issi/check-kernel /leds-issi/dkms.conf 7.4.0-future
            cd /lib/modules
            rm -r /etc/dkms/leds-issi.conf {' '.join(release for release, _, _ in unfit)}""")
        for release, message in (("6.18.0-rpi-v8", "apt install linux-headers-6.18.0-rpi-v8"),
                                 ("5.15.0", "need 6.1 or later")):
            self.root.refuses(f"make -C /leds-issi install KVER={release}", message)
        as_32_bit = self.root.pretend("getconf", "echo 32")
        for release, message in (("6.18.0+rpt-rpi-v8", "Install the 64-bit Raspberry Pi OS"),
                                 ("6.18.0+rpt-rpi-2712", "Install the 64-bit Raspberry Pi OS"),
                                 ("6.18.0+rpt-rpi-v7", "apt install linux-headers")):
            self.root.refuses(f"{as_32_bit} make -C /leds-issi install KVER={release}", message)
        self.root.refuses(f"setpriv --reuid=1000 {self.make_install}", "sudo make install")

    def install_release(self, version: str) -> None:
        self.root.add_release(version)
        self.root.run(f"make -C /srv/{version}/source install KVER={self.root.release}")
        self.root.run(f"rm -r /srv/{version}")

    def it_upgrades(self, version: str) -> None:
        self.install_release(version)
        with self.root.old_or_new() as watched:
            says(self.root.run(f"{watched} umask 0; {self.make_install}"),
                 "Installed.", "kept your own")
        equals("left in the clone", self.root.run("git -C /leds-issi status -s --ignored"), "")

    def every_kernel_has_drivers_after_a_killed_upgrade_of(self, version: str) -> None:
        self.install_release(version)
        before = self.root.bootable()
        killer = self.root.pretend(
            "dkms", f'case $* in *{OTHER_FLAVOUR}) kill -9 0; esac; exec /usr/sbin/dkms "$@"')
        with self.root.old_or_new() as watched:
            self.root.refuses(f"{watched} {killer} setsid -w {self.make_install}", "kernel 2 of 2")
        self.has_modules(self.root.release, install.modules())
        self.has_overlays(f"{BOOT}/overlays", but=OWN_OVERLAYS)
        other = f"/lib/modules/{OTHER_FLAVOUR}"
        equals("the other kernel's modules", self.root.bootable()[other], before[other])

    def installing_again_completes_it(self) -> None:
        with self.root.old_or_new() as watched:
            self.root.run(f"{watched} {self.make_install}")

    def a_stray_list_of_symbols_is_removed(self) -> None:
        """1.2 left it under DKMS 3.2. That of the empty drivers needs a line of the real one."""
        self.root.use_newer_dkms()
        for action in "uninstall", "install":
            self.install_release("1.2")
            self.root.run(f"""
                echo 0x0 issi_probe drivers/leds-issi-core |
                    tee /lib/modules/*/updates/dkms/Module.symvers
                make -C /leds-issi {action} KVER={self.root.release}""")
            equals(f"left after make {action}",
                   self.root.run("find /lib/modules/ -name Module.symvers"), "")

    def a_broken_update_keeps_the_old_drivers(self) -> None:
        before = self.root.bootable()
        self.root.run("find /leds-issi/drivers -name '*.c' | xargs sed -i '1i #error broken'")
        self.root.refuses(self.make_install, "#error broken")
        equals("modules and overlays", self.root.bootable(), before)
        self.root.run("! grep -r '#error broken' /usr/src/leds-issi-*/drivers")
        self.has_modules(OTHER_FLAVOUR, install.modules())

    def it_uninstalls_twice(self) -> None:
        self.root.run("make -C /leds-issi uninstall; make -C /leds-issi uninstall")
        self.nothing_is_left()

    def a_failed_build_leaves_nothing(self) -> None:
        self.root.refuses(self.make_install, "DKMS failed", "#error broken")
        self.nothing_is_left()

    def overlays_that_are_not_placed_are_reported(self) -> None:
        output = self.root.run(f"""
            git -C /leds-issi checkout .
            mv {BOOT} /srv/unmounted; {self.make_install}; mv /srv/unmounted {BOOT}""")
        says(output, "no Raspberry Pi boot partition", "but not the overlays")
        equals("a claim of success", "Installed" in output, False)
        full = self.root.pretend("cp", 'echo half >"$2"; exit 1')
        self.root.refuses(f"{full} /usr/lib/leds-issi/setup add")
        self.root.run("make -C /leds-issi uninstall")
        self.nothing_is_left()

    def steps(self) -> list[Step]:
        steps: list[Step] = [
            self.the_readme_installs, self.everything_is_in_place,
            self.the_command_has_all_that_it_needs,
            self.a_new_kernel_with_one_bus_gets_its_drivers, self.unfit_kernels_are_explained]
        for version in EARLIER:
            steps += [self.it_uninstalls_twice, partial(self.it_upgrades, version),
                      self.everything_is_in_place]
        for version in EARLIER[1:]:
            steps += [self.it_uninstalls_twice,
                      partial(self.every_kernel_has_drivers_after_a_killed_upgrade_of, version),
                      self.installing_again_completes_it, self.everything_is_in_place]
        return [*steps, self.an_led_lights, self.a_broken_update_keeps_the_old_drivers,
                self.it_uninstalls_twice,
                self.a_failed_build_leaves_nothing, self.overlays_that_are_not_placed_are_reported,
                self.a_stray_list_of_symbols_is_removed, self.everything_is_in_place,
                self.it_uninstalls_twice]


class FromPackage(Installation):
    APT = "apt-get -q"

    def it_builds_and_passes_lintian(self) -> None:
        deb.copy_project(self.root.path / "leds-issi")
        deb.build(self.root.path / "srv")

    def it_upgrades(self, version: str) -> None:
        host.install("dh-dkms")
        host.run("dpkg-buildpackage", "--no-sign", "--build=binary",
                 cwd=self.root.add_release(version))
        self.root.run(f"{self.APT} install /srv/{version}/*.deb; usermod -aG leds member")
        says(self.root.run(f"{self.APT} install /srv/*.deb"), "(kernel 2 of 2)",
             f"the headers of Linux {os.uname().release} are missing")

    def its_own_upgrade_never_lacks_drivers_or_overlays(self) -> None:
        with self.root.old_or_new() as watched:
            self.root.run(f"{watched} dpkg -i /srv/*.deb")

    def make_leaves_the_package_alone(self) -> None:
        for command in self.make_install, "make -C /leds-issi uninstall":
            self.root.refuses(command, f"apt remove {install.PACKAGE}")

    def it_is_purged(self) -> None:
        self.root.run(f"{self.APT} purge {install.PACKAGE}")
        self.nothing_is_left()

    def ubuntu_gets_overlays_for_this_kernel_and_the_next(self) -> None:
        """Without headers, which saves the build."""
        slots = [f"{BOOT}/current/overlays", f"{BOOT}/new/overlays"]
        self.root.run(f"""
            rm /lib/modules/*/build
            mkdir -p /etc/flash-kernel {' '.join(slots)}
            {self.APT} install /srv/*.deb""")
        for folder in *slots, "/etc/flash-kernel/dtbs/overlays":
            self.has_overlays(folder)
        self.root.run(f"mv {BOOT}/current {BOOT}/old; mv {BOOT}/new {BOOT}/current")
        self.it_is_purged()

    def it_installs_where_there_is_no_boot_partition(self) -> None:
        says(self.root.run(f"rm -r {BOOT}; {self.APT} install /srv/*.deb"),
             "the overlays are not in place")
        says(self.root.run("dkms status"), f"leds-issi/{install.version()}: added")

    def steps(self) -> list[Step]:
        steps: list[Step] = [self.it_builds_and_passes_lintian]
        for version in EARLIER:
            steps += [self.it_is_purged] * (version != EARLIER[0])
            steps += [partial(self.it_upgrades, version), self.everything_is_in_place,
                      self.the_command_has_all_that_it_needs]
        return [*steps, self.an_led_lights,
                self.its_own_upgrade_never_lacks_drivers_or_overlays, self.everything_is_in_place,
                self.make_leaves_the_package_alone, self.it_is_purged,
                self.ubuntu_gets_overlays_for_this_kernel_and_the_next,
                self.it_installs_where_there_is_no_boot_partition]


def title_of(step: Step) -> str:
    if isinstance(step, partial):
        return " ".join([title_of(step.func), *step.args])
    return step.__name__.replace("_", " ")


def main() -> int:
    chroot.become_root()
    tally = Tally()
    with host.scratch() as compiled:
        for title, way in ("clone", FromClone), ("package", FromPackage):
            with host.scratch() as folder, host.step(f"Installing from a {title}"):
                installation = way(folder / "root")
                shutil.copytree(compiled, folder / "root/srv/compiled", dirs_exist_ok=True)
                failures = tally.failed
                for step in installation.steps():
                    if tally.failed > failures:  # Each step builds on those before it.
                        tally.skipped += 1
                    else:
                        tally.check(f"{title}: {title_of(step)}", step)
                shutil.copytree(folder / "root/srv/compiled", compiled, dirs_exist_ok=True)
    return tally.close()


if __name__ == "__main__":
    host.main(main)

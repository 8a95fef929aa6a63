# SPDX-License-Identifier: GPL-2.0-only
"""A throw-away Debian system with a Pi's boot folder, in which DKMS builds for arm64."""

import contextlib
import shutil
from collections.abc import Iterator
from pathlib import Path

from harness import debian, host, kernels, releases
from harness.chroot import Chroot

HERE = Path(__file__).parent
# Only what is slow to install
PACKAGES = ("dkms", "gcc-aarch64-linux-gnu", "libelf1", "make")
# As on a Pi, a second flavour of the kernel is installed.
OTHER_FLAVOUR = "6.12.0+rpt-rpi-2712"
# It needs no header, and so compiles in no time. Each release's modules still differ.
EMPTY_DRIVER = """
asm(".pushsection .modinfo, \\"a\\"; .asciz \\"license=GPL\\", \\"description={}\\"; .popsection");
"""


class Root(Chroot):
    def __init__(self, path: Path) -> None:
        super().__init__(path, debian.release(), *PACKAGES)
        self.release = kernels.get().release
        for folder in "boot/firmware/overlays", "srv/compiled", "srv/watch.d":
            (path / folder).mkdir(parents=True)
        shutil.copy(HERE / "make-once", path / "usr/local/bin/make")
        (path / "usr/local/bin/sync").symlink_to("/bin/true")  # It would flush the host's disk.
        shutil.copy(HERE / "watch", path / "srv")
        for command in "cp", "depmod", "dkms", "mv", "rm":
            (path / "srv/watch.d" / command).symlink_to("../watch")
        (path / "etc/apt/apt.conf.d/test").write_text(
            'APT::Get::Assume-Yes "true"; APT::Install-Recommends "false"; DPkg::Path "";\n')
        self._add_headers(kernels.get())
        self.add_kernel(OTHER_FLAVOUR)

    def _add_headers(self, kernel: kernels.Kernel) -> None:
        """Headers that name their own compiler, so that DKMS needs no telling."""
        unpacked = kernel.kdir.parents[2]
        for folder in "usr/src", "usr/lib":
            host.run("cp", "-a", f"{unpacked / folder}/.", self.path / folder)
        headers = self.path / "usr/src" / kernel.kdir.name
        makefile = headers / "Makefile"
        makefile.write_text(makefile.read_text().replace(str(unpacked), ""))
        with (headers / ".kernelvariables").open("a") as file:
            file.writelines(f"override {variable}\n" for variable in kernel.variables)
            file.write("KCFLAGS = -g0\n")
        with (self.path / "var/lib/dpkg/status").open("a") as file:
            file.write(f"Package: {headers.name}\nStatus: install ok installed\nVersion: 1\n"
                       "Architecture: all\nMaintainer: none\nDescription: headers\n\n")
        self.run(f"""
            touch /var/lib/dpkg/info/{headers.name}.list
            mkdir -p /lib/modules/{self.release}
            ln -sfn /usr/src/{headers.name} /lib/modules/{self.release}/build
            cp /usr/src/{headers.name}/.config /boot/config-{self.release}
            sed -i /DEBUG_INFO_BTF_MODULES/d /usr/src/{headers.name}/include/config/auto.conf
            ln -s /usr/bin/aarch64-linux-gnu-strip /usr/local/bin/strip
            apt-get -q update""")

    def add_kernel(self, release: str, without: str = "") -> None:
        """One with the same headers, or with those options off that match a pattern."""
        self.run(f"""
            mkdir /lib/modules/{release}
            cd /lib/modules/{release}
            cp -al "$(readlink ../{self.release}/build)" /usr/src/linux-headers-{release}
            ln -s /usr/src/linux-headers-{release} build
            sed -Ei '/^CONFIG_({without})=/d' build/.config build/include/config/auto.conf
            sed -Ei '/ CONFIG_({without})(_MODULE)? /d' build/include/generated/autoconf.h
            sed -i 's/^KERNELRELEASE.*/KERNELRELEASE = {release}/' build/.kernelvariables""")

    def add_release(self, version: str) -> Path:
        """An earlier release, with empty drivers: its installer runs here, but they never do."""
        source = releases.unpack(version, self.path / "srv" / version / "source")
        for file in source.glob("drivers/**/*.c"):
            file.write_text(EMPTY_DRIVER.format(version))
        return source

    def use_newer_dkms(self) -> None:
        """Debian 13's, which keeps more than the modules of a build."""
        archive = debian.Archive(debian.native_architecture(), ("trixie",))
        folder = host.cached("dkms-trixie", "Fetching Debian 13's DKMS",
                             lambda root: archive.unpack(root, "dkms"))
        shutil.copy(folder / "usr/sbin/dkms", self.path / "usr/sbin")

    def bootable(self) -> dict[str, str]:
        """A checksum of each kernel's set of modules, and of each overlay."""
        self.run("/srv/watch")
        return self._watched()[-1]

    def _watched(self) -> list[dict[str, str]]:
        notes = (self.path / "srv/watched").read_text()
        (self.path / "srv/watched").unlink()
        return [{line.split()[2]: line.split()[0] for line in note.splitlines()}
                for note in notes.strip().split("\n\n")]

    @contextlib.contextmanager
    def old_or_new(self) -> Iterator[str]:
        """Give the shell's words to watch a command with. At no time may it leave a mixture."""
        before = self.bootable()
        yield "export PATH=/srv/watch.d:$PATH;"
        meanwhile, after = self._watched(), self.bootable()
        for state in meanwhile:
            for name in before | after:
                if state.get(name) not in (before.get(name), after.get(name)):
                    raise host.Error(f"for a while {name} was neither the old nor the new")

    def refuses(self, script: str, *messages: str) -> None:
        result = self.attempt(script)
        if not result.returncode or not all(text in result.stdout for text in messages):
            raise host.Error(f"{script} should fail with {messages}:\n{result.stdout}")

    def pretend(self, command: str, script: str) -> str:
        """A stand-in for a command; return the shell's words that put it first on the PATH."""
        self.run(f"mkdir -p /srv/{command} && printf '#!/bin/sh\\n{script}\\n' "
                 f">/srv/{command}/{command} && chmod +x /srv/{command}/{command}")
        return f"PATH=/srv/{command}:$PATH"

    def our_files(self) -> list[str]:
        """All that an installation can have put there."""
        return sorted(self.run(r"""
            find /boot /etc /usr /var/lib/dkms \( -path '*leds-issi*' -o -path '*issi[-_]leds*' \
                -o -name '*.dtbo' -o -name 'leds-is3*.ko*' -o -path '*/updates/dkms/*' \
                \) -print""").splitlines())

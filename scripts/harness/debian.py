# SPDX-License-Identifier: GPL-2.0-only
"""Debian packages of any architecture or release, unpacked instead of installed."""

import functools
import re
from dataclasses import dataclass
from pathlib import Path

from . import host

KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"


@functools.cache
def native_architecture() -> str:
    return host.run("dpkg", "--print-architecture").strip()


@functools.cache
def release() -> str:
    """The machine's release of Debian, if it is one that the harness works on."""
    check = host.attempt(host.ROOT / "scripts/harness/check-host", "make test")
    if check.returncode:
        raise host.Error(check.stdout.strip())
    return {"12": "bookworm", "13": "trixie"}[Path("/etc/debian_version").read_text()[:2]]


def _machine_sources() -> list[list[str]]:
    """The label, address and suite of each of Debian's own sources in the machine's set-up."""
    def read() -> list[list[str]]:
        lines = host.run("apt-get", "indextargets", "--format", "$(LABEL) $(REPO_URI) $(RELEASE)",
                         "Origin: Debian", "Identifier: Packages", "Component: main")
        return [line.rsplit(maxsplit=2) for line in sorted(set(lines.splitlines()))]

    with host.lock(host.CACHE / "install"):  # Two updates cannot run at once.
        if not read():
            host.attempt(*host.as_root("apt-get", "update"))
        return read()


def mirror() -> str:
    """Where the machine gets Debian's main archive from."""
    for label, address, _ in _machine_sources():
        if label == "Debian":
            return address
    raise host.Error("apt has no source for Debian's main archive")


@dataclass(frozen=True)
class Archive:
    """Package lists for one architecture, kept in the cache apart from the machine's own."""

    architecture: str
    suites: tuple[str, ...] = ()  # None given: those that the machine uses

    @property
    def _name(self) -> str:
        return "-".join(("apt", *self.suites[-1:], self.architecture))

    def _apt(self, tool: str, *arguments: str, cwd: Path | None = None) -> str:
        folder = host.CACHE / self._name
        options = {
            "APT::Architecture": self.architecture,
            "APT::Architectures": self.architecture,
            "APT::Sandbox::User": "root",
            "Acquire::Languages": "none",
            "Acquire::Retries": "3",
            "Debug::NoLocking": "true",
            "Dir::Cache": folder,
            "Dir::Cache::pkgcache": "pkgcache.bin",
            "Dir::Etc::PreferencesParts": folder / "none",
            "Dir::Etc::SourceList": folder / "sources.list",
            "Dir::Etc::SourceParts": folder / "none",
            "Dir::State::Lists": folder / "lists",
            "Dir::State::status": "/dev/null",
        }
        if self.suites:
            options["APT::Default-Release"] = self.suites[-1]
        flags = [f"-o{name}={value}" for name, value in options.items()]
        return host.run(tool, "-q", *flags, *arguments, cwd=cwd)

    def _update(self, folder: Path) -> None:
        host.install("debian-archive-keyring")
        sources = ([(mirror(), suite) for suite in self.suites]
                   or [(address, suite) for _, address, suite in _machine_sources()])
        (folder / "sources.list").write_text("".join(
            f"deb [arch={self.architecture} signed-by={KEYRING}] {address} {suite} main\n"
            for address, suite in sources))
        for name in "lists/partial", "archives/partial", "none":
            (folder / name).mkdir(parents=True, exist_ok=True)
        self._apt("apt-get", "update", "--error-on=any")

    def _lists(self) -> Path:
        return host.cached(self._name, f"Reading package lists ({self._name})", self._update)

    def field(self, package: str, name: str) -> str:
        """A control field of the version of a package that apt would choose."""
        self._lists()
        control = self._apt("apt-cache", "show", "--no-all-versions", package)
        found = re.search(rf"^{name}: (.*)$", control, re.M)
        return found[1] if found else ""

    def dependency(self, package: str, pattern: str) -> str:
        """The name of the first dependency of a package that matches a pattern."""
        for entry in re.split(r"[,|]", self.field(package, "Depends")):
            if re.fullmatch(pattern, name := entry.split()[0]):
                return name
        raise host.Error(f"{package} depends on no package like {pattern}")

    def unpack(self, root: Path, *packages: str, with_dependencies: bool = False) -> None:
        lists = self._lists()
        if with_dependencies:
            plan = self._apt("apt-get", "install", "-s", "--no-install-recommends", *packages)
            packages = tuple(map("=".join, re.findall(r"^Inst (\S+) \((\S+)", plan, re.M)))
        root.mkdir(parents=True, exist_ok=True)
        with host.scratch() as downloads:
            try:
                self._apt("apt-get", "download", *packages, cwd=downloads)
            except host.Error as error:
                (lists / ".complete").unlink(missing_ok=True)
                raise host.Error(f"{error}\nThe package lists may be out of date; "
                                 "the next run reads them again.") from error
            for package in downloads.glob("*.deb"):
                host.run("dpkg-deb", "-x", package, root)


def busybox(architecture: str) -> Path:
    folder = host.cached(f"busybox-{architecture}", f"Fetching busybox for {architecture}",
                         lambda root: Archive(architecture).unpack(root, "busybox-static"))
    return next(folder.glob("**/bin/busybox"))

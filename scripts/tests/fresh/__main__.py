# SPDX-License-Identifier: GPL-2.0-only
"""Run "make demo" in a Debian 13 that has only git, make and sudo."""

from pathlib import Path

from harness import chroot, host
from harness.tally import Tally
from installation import deb
from tests.checks import expect


def demo_runs(path: Path) -> None:
    root = chroot.Chroot(path, "trixie", "git", "make", "passwd", "sudo")
    deb.copy_project(path / "srv/project")
    root.run("""
        useradd --create-home newcomer
        chown -R newcomer /srv/project
        printf '%s\\n' 'Defaults !fqdn, !use_pty, env_keep += "*_proxy"' \\
            'newcomer ALL = NOPASSWD: ALL' >/etc/sudoers.d/newcomer""")
    with host.step("Running the demo there"):
        output = root.run("cd /srv/project; runuser -u newcomer make demo")
    expect("R red:power" in output and "Your turn" in output, output)


def main() -> int:
    chroot.become_root()
    tally = Tally()
    with host.scratch() as scratch:
        tally.check("the demo runs on a fresh Debian 13", lambda: demo_runs(scratch / "root"))
    return tally.close()


if __name__ == "__main__":
    host.main(main)

# SPDX-License-Identifier: GPL-2.0-only
"""Show the drivers at work on emulated chips, in QEMU."""

import argparse
from pathlib import Path

from harness import host, kernels

from . import description, sessions
from .terminal import Terminal
from .viewer import Viewer


def main() -> int:
    parser = argparse.ArgumentParser(prog="demo", description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    commands.add_parser("tour", help="run the demo")
    shell = commands.add_parser("shell", help="give a prompt")
    shell.add_argument("--dts", type=lambda text: Path(text).expanduser(),
                       default=description.DEMO_BOARD)
    shell.add_argument("--kernel", default=kernels.DEFAULT, choices=kernels.BOOTABLE)
    commands.add_parser("picture", help="record an SVG").add_argument("path", type=Path)
    options = parser.parse_args()

    if options.command == "tour":
        screen = Terminal.detect()
        sessions.tour(Viewer(screen), pauses=screen.moving)
    elif options.command == "shell":
        sessions.shell(options.dts, options.kernel)
    else:
        sessions.record(options.path)
    return 0


if __name__ == "__main__":
    host.main(main)

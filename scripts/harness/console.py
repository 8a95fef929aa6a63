# SPDX-License-Identifier: GPL-2.0-only
"""Connects a virtual machine's console to our own."""

import codecs
import contextlib
import os
import select
import sys
import termios
import tty
from collections.abc import Callable, Iterator
from pathlib import Path

_POLL_SECONDS = 0.02
_QUIT = b"\x1d"  # Ctrl-]
_END_OF_FILE = b"\nexit\n"


def echo(text: str) -> None:
    print(text, end="", flush=True)


@contextlib.contextmanager
def _raw_terminal() -> Iterator[None]:
    saved = termios.tcgetattr(sys.stdin)
    tty.setraw(sys.stdin)
    try:
        yield
    finally:
        termios.tcsetattr(sys.stdin, termios.TCSAFLUSH, saved)


class Console(contextlib.ExitStack):
    """Our end of QEMU's pipe device.

    Output goes through a plain file, because QEMU drops what a full pipe refuses.
    """

    def __init__(self, path: Path, show: Callable[[str], object] | None, keyboard: bool) -> None:
        super().__init__()
        self.text = ""
        self.quit = False
        self._show = show
        self._keyboard = keyboard
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")
        os.mkfifo(path.with_suffix(".in"))
        self._to_guest = self.enter_context(path.with_suffix(".in").open("r+b", buffering=0))
        self._from_guest = self.enter_context(path.with_suffix(".out").open("w+b", buffering=0))
        if keyboard and sys.stdin.isatty():
            self.enter_context(_raw_terminal())

    def relay(self) -> None:
        """Wait a moment, and pass on what either side has to say."""
        # The guest discards input until it has opened its console.
        listening = [sys.stdin] if self._keyboard and self.text else []
        if select.select(listening, [], [], _POLL_SECONDS)[0]:
            keys = os.read(sys.stdin.fileno(), 1024)
            self.quit = _QUIT in keys
            self._keyboard = bool(keys)
            self._to_guest.write(keys or _END_OF_FILE)
        if text := self._decoder.decode(self._from_guest.read()):
            self.text += text
            if self._show:
                self._show(text)

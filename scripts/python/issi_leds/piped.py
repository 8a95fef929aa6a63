# SPDX-License-Identifier: GPL-2.0-only
"""Text from standard input: all of it as one line, or each line as it arrives."""

from __future__ import annotations

import codecs
import collections
import io
import select
import sys
import threading
import time
from collections.abc import Callable, Iterator
from typing import BinaryIO

from . import plain_text
from .sysfs import Error
from .writer import Writer

BACKLOG_LINES = 20

_HINT_SECONDS = 2
_NO_TEXT = "standard input has no text; to empty the display, use issi-leds clear"


def whole(stream: BinaryIO, say: Callable[[str], None]) -> str:
    if not sys.stderr.isatty():  # A program that is only slow to start must not fill a log
        select.select([stream], [], [])
    hint = threading.Timer(_HINT_SECONDS, say, [
        "waiting for the end of standard input; to show each line as it arrives, use --follow"])
    hint.start()
    try:
        data = stream.read(plain_text.MOST_BYTES + 1)
    finally:
        hint.cancel()
    # What comes from a program that failed must not wipe the display.
    if not (line := plain_text.one_line(data)):
        raise Error(_NO_TEXT)
    return line


def _lines(descriptor: int) -> Iterator[str | bytes]:
    """As bytes, whose encoding is still to be guessed, unless a byte-order mark says UTF-16."""
    # Not sys.stdin, which Python cannot close at its exit while a thread is reading it
    stream = io.BufferedReader(io.FileIO(descriptor, closefd=False))
    wide = stream.peek(2).startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = io.TextIOWrapper(stream, "utf-16" if wide else "latin-1", "replace")
    while line := text.readline(plain_text.MOST_BYTES):
        yield line if wide else line.encode("latin-1")


class _Backlog(threading.Thread):
    """Reads on while a line scrolls, so that the program that writes is never held up."""

    def __init__(self, descriptor: int, say: Callable[[str], None]) -> None:
        super().__init__(daemon=True)
        self._descriptor, self._say = descriptor, say
        self._change = threading.Condition()
        self._ended = False
        self.lines: collections.deque[str] = collections.deque(maxlen=BACKLOG_LINES)
        self.failed = False

    def _add(self, data: str | bytes) -> None:
        try:
            line = plain_text.one_line(data)
        except Error as error:
            self._say(f"left out a line: {error}")
            self.failed = True
            return
        if line:
            with self._change:
                self.lines.append(line)
                self._change.notify()

    def run(self) -> None:
        try:
            for data in _lines(self._descriptor):
                self._add(data)
        except OSError as error:
            self._say(f"standard input: {error.strerror}")
            self.failed = True
        finally:
            with self._change:
                self._ended = True
                self._change.notify()

    def wait(self) -> bool:
        """For a line. False if none is left to come."""
        with self._change:
            self._change.wait_for(lambda: self.lines or self._ended)
            return bool(self.lines)


def follow(stream: BinaryIO, writer: Writer, once: bool, say: Callable[[str], None]) -> int:
    """Returns the command's status. A line that is refused does not end it."""
    writer.render("")  # A bad font is refused now, and not when the first line comes
    backlog = _Backlog(stream.fileno(), say)
    backlog.start()
    if not backlog.wait() and not backlog.failed:
        raise Error(_NO_TEXT)
    seen_at = 0.0
    while backlog.wait():
        time.sleep(max(0, seen_at - time.monotonic()))
        seconds = writer.show(backlog.lines.popleft(), once, lambda: bool(backlog.lines))
        seen_at = time.monotonic() + seconds
    return int(backlog.failed)

# SPDX-License-Identifier: GPL-2.0-only
"""Test issi-leds: on a mock sysfs, on the drivers in QEMU, or its whole self-test there."""

import argparse
import contextlib
import importlib

from harness import host
from harness.tally import Tally

from . import mock, runner

_ON_HOST = ("text", "images", "fitting", "playing", "programs", "usage")
_USUAL = (*_ON_HOST, "light")


@contextlib.contextmanager
def _mock_sysfs():
    with host.scratch() as folder:
        yield mock.Sysfs(folder)


def _run(topic: str, pattern: str) -> Tally:
    if topic not in _ON_HOST:
        return importlib.import_module(".machine", __package__).run(topic, pattern)
    host.install("python3-pil", "xfonts-base", "fonts-dejavu-core", "groff-base")
    importlib.invalidate_caches()
    module = importlib.import_module(f".{topic}", __package__)  # Only now is Pillow there
    return Tally(*runner.run(module, "sysfs", _mock_sysfs, pattern))


def main() -> int:
    topics = (*_USUAL, "owner")
    parser = argparse.ArgumentParser(prog="tests.command", description=__doc__)
    parser.add_argument("topics", nargs="*", metavar="TOPIC", help=", ".join(topics))
    parser.add_argument("--filter", default="", help="a part of the names of the tests to run")
    options = parser.parse_args()
    if unknown := set(options.topics) - set(topics):
        raise host.Error(f"no topic is named {', '.join(unknown)}; choose from {', '.join(topics)}")
    return sum((_run(topic, options.filter) for topic in options.topics or _USUAL), Tally()).close()


if __name__ == "__main__":
    host.main(main)

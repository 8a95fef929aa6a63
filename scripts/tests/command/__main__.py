# SPDX-License-Identifier: GPL-2.0-only
"""Test issi-leds: on a mock sysfs, on the drivers in QEMU, or its whole self-test there."""

import argparse
import importlib
import sys
import unittest

from harness import host
from harness.tally import Tally

from . import machine

# The module of each topic that runs on the host
_ON_HOST = {path.stem.removeprefix("test_"): f"{package}.{path.stem}"
            for folder, package in (("python/issi_leds_tests", "issi_leds_tests"),
                                    ("tests/command", "tests.command"))
            for path in sorted((host.ROOT / "scripts" / folder).glob("test_*.py"))}
_USUAL = (*_ON_HOST, "light")
_PACKAGES = ("python3-pil", "xfonts-base", "fonts-dejavu-core", "groff-base", "git", "python3-venv",
             "python3-pip", "python3-setuptools-whl", "python3-wheel-whl")


def _run(topic: str, word: str) -> Tally:
    pattern = f"*Test.test_*{word}*"
    if topic not in _ON_HOST:
        return machine.run(topic, pattern)
    host.install(*_PACKAGES)
    importlib.invalidate_caches()  # Pillow may have come only now
    loader = unittest.TestLoader()
    loader.testNamePatterns = [pattern]
    result = unittest.TextTestRunner(sys.stdout, verbosity=2).run(
        loader.loadTestsFromName(_ON_HOST[topic]))
    if not (word or result.testsRun):
        raise host.Error(f"{_ON_HOST[topic]} has no tests")
    failed = len(result.failures + result.errors)
    return Tally(max(0, result.testsRun - failed), failed)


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

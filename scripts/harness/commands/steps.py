# SPDX-License-Identifier: GPL-2.0-only
"""Run make targets in two lanes, and add up their results."""

import argparse

from harness import host, lanes

# The first lane takes the steps that are not named here. Most boot QEMU, follow the host's clock
# and use one core. The second lane fills the time that they leave. It has every user of User-mode
# Linux, since those share build/kunit/, where "coverage" must find what "kunit" left.
SECOND = ("kunit", "coverage", "kunit-variants", "bench", "harness-test")
# These go to the lane that is free first. The short ones are last, so that both end together.
EITHER = ("test-install", "kernel-matrix", "stress-kernel", "test-debian-13", "lint-code",
          "lint-bindings")
# Races need both cores.
ALONE = ("stress", "stress-stock")
# These would take every core from the steps that follow the clock.
NICE = (*SECOND, "kernel-matrix", "stress-kernel", "lint-code")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("targets", nargs="*", metavar="TARGET")
    targets = parser.parse_args().targets
    first = [target for target in targets if target not in SECOND + EITHER + ALONE]
    second, either, alone = ([target for target in group if target in targets]
                             for group in (SECOND, EITHER, ALONE))
    return lanes.run([first + either, second + either], [alone], nice=NICE)


if __name__ == "__main__":
    host.main(main)

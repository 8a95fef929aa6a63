# SPDX-License-Identifier: GPL-2.0-only
"""Run KUnit suites in User-mode Linux, under KASAN, lockdep and kmemleak."""

import argparse

from harness import host, kunit


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suites", nargs="*", metavar="NAME",
                        help=f"what to run (default: all): {', '.join(kunit.available())}")
    parser.add_argument("--filter", default="", metavar="GLOB", help="SUITE or SUITE.CASE")
    parser.add_argument("--params", default="", help="module parameters: [MODULE.]NAME=VALUE ...")
    parser.add_argument("--timeout", type=float, default=kunit.TIMEOUT,
                        help="seconds for each module")
    parser.add_argument("--verbose", action="store_true", help="print the kernel's whole log")
    parser.add_argument("--variants", action="store_true",
                        help="run just what the slow cases leave out")
    options = parser.parse_args()
    if options.variants:
        options.suites = kunit.slow()
        options.params += " chips=variants"
    return kunit.run(options.suites, options.filter, options.params.split(), options.timeout,
                     options.verbose).close()


if __name__ == "__main__":
    host.main(main)

# SPDX-License-Identifier: GPL-2.0-only
"""Build modules against one of the test kernels, at W=1, and print their paths."""

import argparse

from harness import host, kernels, kunit, modules


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["drivers"], metavar="PART",
                        help="drivers (default), a folder of kunit/, or suites/NAME")
    parser.add_argument("--kernel", default=kernels.DEFAULT, choices=kernels.NAMES)
    options = parser.parse_args()
    for part in options.parts:
        folder, _, suite = part.partition("/")
        exists = suite in kunit.sources() if suite else (host.ROOT / "kunit" / folder).is_dir()
        if part != "drivers" and not exists:
            raise host.Error(f"kunit/{part} does not exist")

    kernel = kernels.get(options.kernel)
    built = modules.drivers(kernel) if "drivers" in options.parts else []
    if parts := [part.partition("/") for part in options.parts if part != "drivers"]:
        built += modules.tests(kernel, [folder for folder, _, _ in parts],
                               [suite for _, _, suite in parts if suite])
    print(*built, sep="\n")
    return 0


if __name__ == "__main__":
    host.main(main)

# SPDX-License-Identifier: GPL-2.0-only
"""Build the drivers at W=1 for each kernel and architecture, and inside a kernel tree."""

import argparse
from functools import partial

from harness import host, in_tree, kernels, modules
from harness.tally import Tally

IN_TREE = "in-tree"


def build_quietly(name: str) -> None:
    """Even a warning that is not the compiler's fails."""
    kernel = kernels.get(name)
    # Each file must also compile by itself. The kernels that no test boots check that.
    if not (modules.drivers(kernel) if name in kernels.BOOTABLE
            else modules.build(kernel, ".", "ISSI_SEPARATE=y")):
        raise host.Error("no module was built")
    if log := (modules.folder(kernel) / "build.log").read_text():
        raise host.Error(log)


def main() -> int:
    choices = [*kernels.STOCK, IN_TREE]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=choices, metavar="KERNEL",
                        help=f"default: all of {', '.join(choices)}")
    tally = Tally()
    for name in parser.parse_args().names:
        if name == IN_TREE:
            tree = in_tree.Tree()
            for title, options in in_tree.variants().items():
                tally.check(f"in a kernel tree, {title}", partial(tree.build, options))
        else:
            tally.check(f"against Linux {kernels.get(name).release}", partial(build_quietly, name))
    return tally.close()


if __name__ == "__main__":
    host.main(main)

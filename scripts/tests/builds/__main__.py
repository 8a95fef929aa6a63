# SPDX-License-Identifier: GPL-2.0-only
"""Build the drivers for each kernel and architecture, in a kernel tree and as products do."""

import argparse
from functools import partial

from harness import host, in_tree, kernels, modules
from harness.tally import Tally

from . import products

IN_TREE = "in-tree"
PRODUCTS = "products"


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
    choices = [*kernels.STOCK, IN_TREE, PRODUCTS]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=choices, metavar="KERNEL",
                        help=f"default: all of {', '.join(choices)}")
    tally = Tally()
    for name in parser.parse_args().names:
        if name == IN_TREE:
            tree = in_tree.Tree()
            for title, options in in_tree.variants().items():
                tally.check(f"in a kernel tree, {title}", partial(tree.build, options))
        elif name == PRODUCTS:
            tally.check("what Yocto, Buildroot and OpenWrt install gives light",
                        products.what_they_install_gives_light)
            tally.check("the Python module goes where Python looks",
                        products.the_python_module_goes_where_python_looks)
            tally.check("DESTDIR installs nothing on the host",
                        products.destdir_installs_nothing_on_the_host)
        else:
            tally.check(f"against Linux {kernels.get(name).release}", partial(build_quietly, name))
    return tally.close()


if __name__ == "__main__":
    host.main(main)

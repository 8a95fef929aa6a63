# SPDX-License-Identifier: GPL-2.0-only
"""Builds drivers/ as drivers/leds/issi/ of a kernel tree, through Kconfig."""

import re
import shutil
from pathlib import Path

from . import host, kernels, manual, source

_FOLDER = "drivers/leds/issi"
_HEADERS = "include/dt-bindings/leds"
_TREE = host.BUILD / "in-tree/linux"
_OUTPUT = host.BUILD / "in-tree/output"
_NEEDED = ("MODULES", "NEW_LEDS", "LEDS_CLASS", "LEDS_CLASS_MULTICOLOR", "LEDS_TRIGGERS", "I2C",
           "SPI", "SYSFS", "PRINTK")


def _options(kind: str) -> list[str]:
    """The drivers' options of one type that a user can choose."""
    text = (host.ROOT / "drivers/Kconfig").read_text()
    return re.findall(rf'^(?:menu)?config (\w+)\n\s+{kind} "', text, re.M)


def variants() -> dict[str, dict[str, str]]:
    """Configurations by title. The first has everything."""
    layers = _options("bool")
    modular = (dict.fromkeys([*_NEEDED, *layers], "y") | dict.fromkeys(_options("tristate"), "m"))
    return {
        "as modules": modular,
        **{f"without {layer}": modular | {layer: "n"} for layer in layers},
        "without I2C": modular | {"I2C": "n"},
        "with no optional layer, trigger or SPI":
            modular | dict.fromkeys([*layers, "LEDS_TRIGGERS", "SPI"], "n"),
        "built in": dict.fromkeys(modular, "y"),
    }


def _graft() -> None:
    """Make a tree of links to Linux's source, and add the drivers as the manual says."""
    shutil.rmtree(_TREE, ignore_errors=True)
    # No link for what the manual writes to, nor for the Makefile, by which kbuild finds the tree
    for folder in ".", "drivers", "drivers/leds", "include", "include/dt-bindings", _HEADERS:
        (_TREE / folder).unlink(missing_ok=True)
        (_TREE / folder).mkdir(parents=True)
        for original in (source.tree() / folder).iterdir():
            if original.name in ("Kconfig", "Makefile"):
                shutil.copy2(original, _TREE / folder)
            else:
                (_TREE / folder / original.name).symlink_to(original)
    host.run("sh", "-ec", manual.block("Documentation/your-product.md", _FOLDER), cwd=host.ROOT,
             env=host.environment() | {"LINUX": str(_TREE)})
    for header in host.ROOT.glob("dt-bindings/leds/*.h"):
        if not (_TREE / _HEADERS / header.name).exists():
            raise host.Error(f"the manual's commands leave out {header.name}")


def _symbols(objects: list[Path], which: str) -> set[str]:
    return set(host.run("aarch64-linux-gnu-nm", "--extern-only", "--just-symbols", which,
                        *objects).split())


class Tree:
    def __init__(self) -> None:
        host.install(*source.TOOLS)
        _graft()
        self._make = ["make", "-s", f"-j{host.JOBS}", "-C", str(_TREE), f"O={_OUTPUT}",
                      *kernels.host_compiler("arm64")]
        host.run(*self._make, "tinyconfig")
        self._tiny = (_OUTPUT / ".config").read_text()
        self._own_symbols: set[str] = set()

    def build(self, options: dict[str, str]) -> None:
        wanted = {f"CONFIG_{name}": value for name, value in options.items()}
        (_OUTPUT / ".config").write_text(
            self._tiny + "".join(f"{name}={value}\n" for name, value in wanted.items()))
        # What is switched off takes its dependents with it, so only that must take effect.
        off = {name: value for name, value in wanted.items() if value == "n"}
        source.configure(_OUTPUT, self._make, off or wanted)
        if warnings := host.run(*self._make, "W=1", f"{_FOLDER}/"):
            raise host.Error(warnings)

        # Nothing links against the kernel here, so look for calls into a layer that is off.
        folder = _OUTPUT / _FOLDER
        listed = [_OUTPUT / line for line in (folder / "modules.order").read_text().split()]
        objects = listed or [folder / "built-in.a"]
        defined = _symbols(objects, "--defined-only")
        if not defined:
            raise host.Error("nothing was built")
        self._own_symbols |= defined
        if missing := (_symbols(objects, "--undefined-only") & self._own_symbols) - defined:
            raise host.Error(f"undefined symbols: {' '.join(sorted(missing))}")

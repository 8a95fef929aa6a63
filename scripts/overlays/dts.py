# SPDX-License-Identifier: GPL-2.0-only
"""The source of a Raspberry Pi overlay: fragments, and parameters that change them."""

import textwrap
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

Lines = list[str]

CELLS = ["#address-cells = <1>;", "#size-cells = <0>;"]


def node(name: str, body: Lines) -> Lines:
    return [f"{name} {{", *(f"\t{line}" for line in body), "};"]


def sets(target: str, labels: Iterable[str]) -> Lines:
    """The overrides that copy a parameter's value to a property of each node."""
    return [f'<&{label}>, "{target}"' for label in labels]


def lookup(table: Mapping[str, object]) -> str:
    """Translates a parameter's value. One that is not in the table fails the load."""
    return "{" + ",".join(f"{key}={value}" for key, value in table.items()) + "}"


def short_lookup(table: Mapping[str, object]) -> str:
    """Saves space, but takes any unknown value for the commonest."""
    usual = Counter(table.values()).most_common(1)[0][0]
    return lookup({key: value for key, value in table.items() if value != usual} | {"": usual})


@dataclass
class Overlay:
    name: str
    info: str
    fragments: list[Lines] = field(default_factory=list)
    overrides: dict[str, Lines] = field(default_factory=dict)
    meanings: dict[str, str] = field(default_factory=dict)

    def fragment(self, label: str, target: str, body: Lines, active: bool = False) -> int:
        """Add LABEL_fragment, whose content is LABEL, for a label or path; return its number."""
        number = len(self.fragments)
        where = f'target-path = "{target}";' if "/" in target else f"target = <&{target}>;"
        content = node(f"{label}: {'__overlay__' if active else '__dormant__'}", body)
        self.fragments.append(node(f"{label}_fragment: fragment@{number}", [where, *content]))
        return number

    def parameter(self, name: str, meaning: str, overrides: Lines) -> None:
        """Add a parameter, or more overrides to one. With none to apply it is not offered."""
        if overrides:
            self.meanings.setdefault(name, meaning)
            self.overrides.setdefault(name, []).extend(overrides)

    def source(self) -> str:
        overrides = [line for name, targets in self.overrides.items()
                     for line in (f"{name} = " + ",\n\t".join(targets) + ";").splitlines()]
        body = ['compatible = "brcm,bcm2835";',
                *(line for fragment in self.fragments for line in fragment),
                *node("__overrides__", overrides)]
        return "\n".join(["// SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)",
                          f"/* {self.info} */", "/dts-v1/;", "/plugin/;", *node("/", body), ""])

    def readme(self) -> str:
        """Its entry, in the form of the firmware's overlays/README."""
        def wrap(start: str, text: str) -> str:
            return textwrap.fill(text, 80, initial_indent=start, subsequent_indent=" " * len(start))

        parameters = [wrap(f"{'' if index else 'Params:':8}{name:24}", meaning)
                      for index, (name, meaning) in enumerate(self.meanings.items())]
        return "\n".join([f"Name:   {self.name}", wrap("Info:   ", self.info),
                          f"Load:   dtoverlay={self.name},<param>=<val>", *parameters, ""])

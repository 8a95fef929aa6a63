# SPDX-License-Identifier: GPL-2.0-only
"""Check the schemas against their examples, the overlays, and right and wrong descriptions."""

from pathlib import Path

import overlays
from harness import host, source
from tests.overlays import pixels

from . import schemas
from .descriptions import RIGHT, WRONG, tree


def style_faults(folder: Path) -> list[str]:
    host.install("yamllint")
    ours = schemas.gather(folder)
    rules = source.tree() / "Documentation/devicetree/bindings/.yamllint"
    return [host.attempt("yamllint", "--strict", "-f", "parsable", "-c", rules, *ours).stdout,
            host.attempt("dt-doc-validate", "-u", folder, *ours).stdout]


def overlay_faults(folder: Path) -> list[str]:
    """Of a tree with every form of every overlay."""
    overlays.build(folder)
    schemas.compile_tree(f"/dts-v1/; {pixels.nodes(folder, folder)}", folder / "all.dtb")
    return list(schemas.complaints([folder / "all.dtb"], only="/leds/").values())


def check(folder: Path) -> list[str]:
    faults = style_faults(folder / "schemas") + overlay_faults(folder / "overlays")
    right = []
    for schema in sorted(schemas.BINDINGS.glob("issi,is*.yaml")):
        right.append(folder / f"{schema.stem}.example.dtb")
        faults.append(schemas.compile_tree(host.run("dt-extract-example", schema), right[-1],
                                           "-Wno-interrupt_provider",
                                           "-Wno-avoid_unnecessary_addr_size"))
    for number, (chip, body) in enumerate(RIGHT):
        right.append(folder / f"right-{number}-{chip}.dtb")
        schemas.compile_tree(tree(chip, body), right[-1])
    wrong = {folder / f"wrong-{number}.dtb": case for number, case in enumerate(WRONG)}
    for blob, (chip, body, _) in wrong.items():
        schemas.compile_tree(tree(chip, body), blob)

    found = schemas.complaints([*right, *wrong])
    faults += [found[blob] for blob in right]
    faults += [f"{chip} {{ {body} }} should be refused with \"{reason}\"\n{found[blob]}"
               for blob, (chip, body, reason) in wrong.items() if reason not in found[blob]]
    return [fault for fault in faults if fault]


def main() -> int:
    with host.scratch() as folder:
        if faults := check(folder):
            raise host.Error("\n".join(["the bindings have faults", *faults]))
    print(f"bindings: the examples, the overlays and {len(RIGHT)} right descriptions pass, "
          f"{len(WRONG)} wrong ones are refused")
    return 0


if __name__ == "__main__":
    host.main(main)

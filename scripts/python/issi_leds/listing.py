# SPDX-License-Identifier: GPL-2.0-only
"""issi-leds list"""

from __future__ import annotations

import json
from typing import Any

from . import sysfs
from .panel import Panel


def _display(name: str, chips: list[sysfs.Chip]) -> dict[str, Any]:
    panels = list(map(Panel, chips))
    return {"name": name,
            "width": sum(panel.width for panel in panels),
            "height": max(panel.height for panel in panels),
            "format": max(chip.read("display/format") for chip in chips),
            "levels": min(panel.levels for panel in panels),
            "parts": [{"label": chip.label, "chip": chip.name, "path": f"{chip.path}/display"}
                      for chip in chips]}


def _everything() -> dict[str, list[dict[str, Any]]]:
    chips = sysfs.chips()
    return {"chips": [{"name": chip.name, "model": chip.model, "path": chip.path}
                      for chip in chips],
            "displays": [_display(*entry) for entry in sysfs.canvases(chips).items()],
            "leds": [{"name": led.name, "chip": chip.name, "path": led.path,
                      "max_brightness": led.number("max_brightness")}
                     for chip in chips for led in chip.leds()],
            "unbound": [{"name": chip.name, "model": chip.model, "path": chip.path,
                         "reason": chip.why_unbound()} for chip in sysfs.unbound()]}


def as_json() -> str:
    return json.dumps(_everything(), indent=2)


def as_table() -> str:
    found = _everything()
    if not found["chips"] and not found["unbound"]:
        raise sysfs.Error(sysfs.NO_CHIP)
    rows = [("chip", chip["name"], chip["model"], chip["path"]) for chip in found["chips"]]
    for display in found["displays"]:
        shape = "{width}x{height} {format}".format_map(display)
        rows.append(("display", display["name"], shape + ", on/off" * (display["levels"] == 2),
                     " ".join(part["path"] for part in display["parts"])))
    rows += [("led", led["name"], f"on {led['chip']}", led["path"]) for led in found["leds"]]
    rows += [("unbound", chip["name"], chip["model"], chip["reason"]) for chip in found["unbound"]]
    widths = [max(map(len, column)) for column in zip(*rows)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)

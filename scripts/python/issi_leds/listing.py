# SPDX-License-Identifier: GPL-2.0-only
"""issi-leds list"""

from __future__ import annotations

import json
import time
from typing import Any

from . import sysfs
from .panel import Panel

_RETRY_SECONDS = 0.7  # Within this time the driver tries again, if a chip is failing


def _chip(chip: sysfs.Chip) -> dict[str, Any]:
    facts: dict[str, Any] = {"name": chip.name, "model": chip.model, "path": chip.path}
    if chip.has("total_microamp"):
        facts["total_microamp"] = chip.number("total_microamp")
    try:
        chip.check()
    except sysfs.Error:
        facts["error"] = sysfs.NO_ANSWER
    return facts


def _led(led: sysfs.Led, chip: sysfs.Chip) -> dict[str, Any]:
    return {"name": led.name, "chip": chip.name, "path": led.path,
            "max_brightness": led.number("max_brightness"),
            **({"dims": chip.label} if led.dims_display else {})}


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
    if any(chip.bus_errors() for chip in chips):
        time.sleep(_RETRY_SECONDS)  # So that a user who may not write sees it too
    return {"chips": list(map(_chip, chips)),
            "displays": [_display(*entry) for entry in sysfs.canvases(chips).items()],
            "leds": [_led(led, chip) for chip in chips for led in chip.leds()],
            "unbound": [{"name": chip.name, "model": chip.model, "path": chip.path,
                         "reason": chip.why_unbound()} for chip in sysfs.unbound()]}


def as_json() -> str:
    return json.dumps(_everything(), indent=2)


def as_table() -> str:
    found = _everything()
    if not found["chips"] and not found["unbound"]:
        raise sysfs.Error(sysfs.NO_CHIP)
    rows = []
    for chip in found["chips"]:
        current = f", {chip['total_microamp'] / 1000:.1f} mA" if "total_microamp" in chip else ""
        rows.append(("chip", chip["name"], chip["model"] + current, chip["path"]))
    for display in found["displays"]:
        shape = "{width}x{height} {format}".format_map(display)
        rows.append(("display", display["name"], shape + ", on/off" * (display["levels"] == 2),
                     " ".join(part["path"] for part in display["parts"])))
    rows += [("led", led["name"], f"dims {led['dims']}" if "dims" in led else f"on {led['chip']}",
              led["path"]) for led in found["leds"]]
    rows += [("failing", chip["name"], chip["model"], chip["error"])
             for chip in found["chips"] if "error" in chip]
    rows += [("unbound", chip["name"], chip["model"], chip["reason"]) for chip in found["unbound"]]
    widths = [max(map(len, column)) for column in zip(*rows)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)

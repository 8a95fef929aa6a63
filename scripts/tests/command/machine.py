# SPDX-License-Identifier: GPL-2.0-only
"""Runs the tests of guest/ on the drivers, with the emulator's light as their witness."""

import re
import shlex
from pathlib import Path

from demo import description, userland
from harness import host, vm
from harness.tally import Tally
from tests.checks import expect

_HERE = Path(__file__).parent
_OVERLAYS = {"light": ("scroll-phat-hd", "micro-dot-phat", "rgb-matrix-13x9"), "owner": ()}
_TAKERS = ("led_bl", "leds_group_multicolor")  # Drivers that take LEDs for themselves


def run(topic: str, pattern: str) -> Tally:
    host.run("make", "-s", "-C", host.ROOT, "overlays")
    board = description.HEADERS + (_HERE / f"guest/{topic}.dts").read_text()
    machine = vm.Machine(
        dts=[description.BUSES, board], qemu=description.OWN_CLOCK, timeout=3600,
        modules=_TAKERS,
        overlays=[host.BUILD / f"overlays/{name}.dtbo" for name in _OVERLAYS[topic]],
        files=userland.files() | {"/tests/guest": _HERE / "guest"})
    script = (f"rmmod {' '.join(_TAKERS)}\n" * (topic == "light")
              + f"cd /tests && python3 -m unittest -v -k {shlex.quote(pattern)} guest.test_{topic}")
    result = machine.run(script, output=host.BUILD / "command-tests" / topic)
    ran = sum(map(int, re.findall(r"(?m)^Ran (\d+) test", result.output)))
    failed = len(re.findall(r"(?m)^(?:FAIL|ERROR): ", result.output))
    tally = Tally(ran - failed, failed)
    tally.check("the machine ends well, with no kernel warning, leak or model violation",
                lambda: expect(result.ok, result.failure()))
    return tally

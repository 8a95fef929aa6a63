# SPDX-License-Identifier: GPL-2.0-only
"""Checks of the guards that need no kernel: the layers of drivers/, and the kind of host."""

from functools import partial

from harness import host
from harness.tally import Tally
from tests.lint import layers
from tests.checks import expect

# A file of drivers/, what it includes, and whether it may
INCLUDES = (
    ("bus/i2c.c", "../compat.h", True),
    ("bus/i2c.c", "../core/chip.h", False),
    ("core/led.c", "../bus/bus.h", True),
    ("core/led.c", "../breath/engine.h", False),
    ("core/led.c", "../core/../chips/family.h", False),
    ("core/led.c", "breath/engine.h", False),
    ("display/frames.c", "../core/led.h", True),
    ("display/frames.c", "../controls/controls.h", False),
    ("chips/one.c", "family.h", True),
    ("chips/family/one.c", "../../display/engine.h", True),
    ("chips/one.c", "../core/led.h", False),
    ("chips/one.c", "../bus/bus.h", False),
    ("compat.h", "core/chip.h", False),
    ("module.c", "breath/engine.h", True),
    ("extras/one.c", "../core/chip.h", False),
)
# What a chip's driver reads, and whether it may
MEMBERS = (("chip->scene.blank", True), ("chip->scene.lit", False), ("scene->lit", False),
           ("chip->lock", False), ("priv->lock", True))
CHIP_H = """
struct issi_scene {
\tbool blank;
\t/* private: the core's */
\tint lit;\t/* not blank; */
};

struct issi_chip {
\tstruct issi_scene scene;
\t/* private: the core's */
\tstruct mutex lock;
};
"""
HEADERS = ("compat.h", "bus/bus.h", "core/chip.h", "core/led.h", "breath/engine.h",
           "display/engine.h", "controls/controls.h", "chips/family.h")
CIRCLES = (("core/up.c", "core/down.c"), ("chips/family/up.c", "chips/family/down.c"),
           ("display/one.c", "core/one.c"))

# What /etc/debian_version and dpkg say there, and whether the harness works on it
HOSTS = {
    "Debian 13": ("13.1", "amd64", True),
    "Raspberry Pi OS, 64-bit": ("12.11", "arm64", True),
    "Raspberry Pi OS, 32-bit": ("13.1", "armhf", False),
    "Debian 11": ("11.11", "amd64", False),
    "Ubuntu": ("trixie/sid", "amd64", False),
    "a system without dpkg": ("", "", False),
}


def check_line(name: str, line: str, allowed: bool) -> None:
    with host.scratch() as drivers:
        for path in (drivers / each for each in (*HEADERS, name)):
            path.parent.mkdir(parents=True, exist_ok=True)
            path.touch()
        (drivers / "core/chip.h").write_text(CHIP_H)
        (drivers / name).write_text(f"#include <linux/leds.h>\n{line}\n")
        found = layers.objections(drivers, [drivers / name])
    expect(len(found) == (0 if allowed else 1), f"the objections were {found}")


def check_circle(up: str, down: str) -> None:
    with host.scratch() as drivers:
        for name in up, down:
            (drivers / name).parent.mkdir(parents=True, exist_ok=True)
        (drivers / up).write_text("int up(void)\n{\n\treturn down();\n}\n")
        (drivers / down).write_text("int down(void)\n{\n\treturn 0; /* for up() */\n}\n")
        expect(not layers.circle(drivers), "a call downwards was refused")
        (drivers / down).write_text("int down(void)\n{\n\treturn up();\n}\n")
        expect(set(layers.circle(drivers)) == {up, down}, "the circle was missed")


def check_host(version: str, architecture: str, fit: bool) -> None:
    with host.scratch() as stand_ins:
        for program, answer in ("cat", version), ("dpkg", architecture):
            (stand_ins / program).write_text(f"#!/bin/sh\necho {answer}\n")
            (stand_ins / program).chmod(0o755)
        env = host.environment()
        result = host.attempt("make", "--dry-run", "demo", cwd=host.ROOT,
                              env=env | {"PATH": f"{stand_ins}:{env['PATH']}"})
    lines = result.stdout.splitlines()
    refused = result.returncode and len(lines) == 1 and "&& make demo'" in lines[0]
    expect(not result.returncode if fit else refused, result.stdout)


def check(tally: Tally) -> None:
    for name, header, allowed in INCLUDES:
        tally.check(f"{name} may {'' if allowed else 'not '}include {header}",
                    partial(check_line, name, f'#include "{header}"', allowed))
    for member, allowed in MEMBERS:
        tally.check(f"a chip's driver may {'' if allowed else 'not '}read {member}",
                    partial(check_line, "chips/one.c", f"return {member};", allowed))
    for up, down in CIRCLES:
        tally.check(f"{up} and {down} may not call each other", partial(check_circle, up, down))
    for title, (version, architecture, fit) in HOSTS.items():
        tally.check(f"make demo {'starts' if fit else 'stops with one line'} on {title}",
                    partial(check_host, version, architecture, fit))

# SPDX-License-Identifier: GPL-2.0-only
"""Descriptions of chips that the schemas must accept or refuse."""

from tests import chips
from tests.chips import ON_SPI

CHIPS = {chip.name: chip for chip in chips.CHIPS}
CHIPS["is31fl3738"] = CHIPS["is32fl3738"]
ENDS = [(name, chip.outputs[0], chip.outputs[-1]) for name, chip in CHIPS.items()]
NEED_NO_RESISTOR = ("is31fl3189", "is31fl3730")
CELLS = "#address-cells = <1>; #size-cells = <0>;"
LIMIT = "led-max-microamp = <20000>;"
BUDGET = "issi,max-total-microamp = <200000>;"
RGB = "color = <9>;"
BALANCE = "issi,white-balance = <255 128 1>;"
LIGHT = ("function-enumerator = <2>;", 'linux,default-trigger = "pattern";',
         "trigger-sources = <&other>;", "led-pattern = <0 100 9 100>;", 'default-state = "on";',
         "default-brightness = <9>;")
SPI_CONTROLLERS = ("controller-data { samsung,spi-feedback-delay = <1>; };",
                   "rx-sample-delay-ns = <7>;", "pl022,com-mode = <1>;",
                   "nvidia,tx-clk-tap-delay = <1>;")
REXT = "issi,rext-ohms = <20000>;"
FOLLOWERS = "issi,sync-followers = <&other &chip>;"


def tree(chip: str, body: str) -> str:
    """A whole tree. The body comes second, so it can replace reg."""
    address, bus = CHIPS[chip].address, CHIPS[chip].bus
    return f"""/dts-v1/;
        #include <dt-bindings/leds/issi-leds.h>
        / {{ compatible = "foo"; model = "foo"; #address-cells = <1>; #size-cells = <1>;
            other: other {{ }};
            {bus} {{ {CELLS}
                chip: led-controller@{address:x} {{
                    compatible = "issi,{chip}"; reg = <{address}>; {CELLS}
        }}; }}; }};
        &chip {{ {body} }};"""


def led(output: int, more: str = "") -> str:
    return f"led@{output:x} {{ reg = <{output}>; {more} }};"


def multi(output: int, more: str = "color = <9>;", colour: str = "color = <1>;") -> str:
    return f"multi-led@10 {{ reg = <1>; {CELLS} {more} {led(output, colour)} }};"


def display(more: str = "", name: str = "display") -> str:
    return f"{name} {{ issi,columns = <2>; issi,rows = <1>; {more} }};"


def parallel(*outputs: int) -> list[str]:
    """An LED, and a colour, on all these outputs."""
    sources = f"led-sources = <{' '.join(map(str, outputs))}>;"
    return [led(outputs[0], sources), multi(outputs[0], colour=f"color = <1>; {sources}")]


def limited() -> list[str]:
    """A current limit in each place where one can stand."""
    return [LIMIT + led(1), led(1, LIMIT), display(LIMIT), display(LIMIT, "display@0"),
            multi(1, f"color = <9>; {LIMIT}"), multi(1, colour=f"color = <1>; {LIMIT}")]


RIGHT: list[tuple[str, str]] = [
    *((name, led(first) + led(last)) for name, first, last in ENDS),
    *((name, multi(last)) for name, _, last in ENDS),
    *((name, display(f"led-sources = <{last} ISSI_NO_LED>;")) for name, _, last in ENDS),
    *((name, child) for name in NEED_NO_RESISTOR for child in limited()),
    *(("is31fl3209", REXT + child) for child in limited()),
    *((name, child) for name, first, last in ENDS for child in parallel(first, 2, last)),
    *((name, REXT * (name not in NEED_NO_RESISTOR) + BUDGET + led(1)) for name in CHIPS),
    *((name, more + led(1)) for name in ON_SPI for more in SPI_CONTROLLERS),
    ("is31fl3209", display(f'{RGB} {BALANCE} function = "kbd_backlight"; {"".join(LIGHT)}')),
    ("is31fl3209", multi(1, colour="color = <1>; default-intensity = <80>;")),
    ("is31fl3209", led(1, 'linux,default-trigger = "breath"; default-brightness = <9>;'
                          "led-pattern = <0 420 99 210 99 1680 0 840>;")),
    ("is31fl3743a", led(1, 'default-state = "keep";')),
    ("is32fl3738", "issi,8-bit-brightness;" + led(0)),
    ("is31fl3209", led(1, 'label = "a"; max-brightness = <9>; retain-state-shutdown;'
                          'linux,default-trigger = "pattern"; led-pattern = <0 100 9 100>;'
                          'function-enumerator = <2>; status = "disabled";')),
    ("is31fl3743a", "issi,scan-lines = <0>; issi,high-logic-levels; issi,sw-pull-ohms = <0>;"
                    "issi,cs-pull-always-on; issi,spread-spectrum-percent = <5>;" + led(0)),
    ("is32fl3738", 'issi,sync-role = "leader";' + FOLLOWERS + led(0)),
    ("is31fl3209", display('label = "door"; rotation = <270>; reg = <0>;', "display@0")),
    ("is31fl3209", display("issi,digit-columns = <1>;")),
    ("is31fl3731", "issi,deghost;" + led(0)),
    ("is31fl3730", "issi,matrix-columns = <11>;" + led(0)),
    ("is31fl3733", "issi,sw-pull-ohms = <1000>; interrupts = <1>;" + led(0)),
    ("is31fl3733b", "issi,sw-pull-ohms = <3000>; issi,sw-pull-always-on; issi,cs-pull-ohms = <500>;"
                    "issi,pwm-frequency-hz = <1050>;" + led(0)),
    ("is31fl3736", 'issi,sync-role = "follower"; issi,cs-pull-ohms = <0>;' + led(0)),
    ("is31fl3741", "issi,scan-lines = <9>; issi,sw-pull-ohms = <32000>; interrupts = <1>;"
                   "issi,high-logic-levels;" + led(0)),
    ("is31fl3741a", "issi,pwm-frequency-hz = <900>;" + led(0)),
    ("is31fl3743b", "spi-max-frequency = <12000000>; issi,phase-delay;" + led(0)),
]

# The chip, what is wrong with it, and what the complaint must contain.
WRONG: list[tuple[str, str, str]] = [
    *((name, child, f"{last + 1} is greater than the maximum of {last}")
      for name, _, last in ENDS
      for child in (led(last + 1), multi(last + 1), display(f"led-sources = <1 {last + 1}>;"),
                    *parallel(1, last + 1))),
    *((name, "reg = <0x40>;", "reg:0:0: 64 is") for name in CHIPS if name not in ON_SPI),
    *((name, child, "led-max-microamp: False schema") for name in CHIPS
      if name not in NEED_NO_RESISTOR for child in limited()),
    *((name, BUDGET, "issi,max-total-microamp: False schema") for name in CHIPS
      if name not in NEED_NO_RESISTOR),
    ("is31fl3730", "issi,max-total-microamp = <0>;", "0 is less than the minimum of 1"),
    *(("is31fl3209", display(f"{RGB} issi,white-balance = <{shares}>;"), reason)
      for shares, reason in (("255 0 9", "0 is less"), ("9 9 256", "256 is greater"),
                             ("9 9", "is too short"), ("9 9 9 9", "is too long"))),
    ("is31fl3209", display('function = "a"; retain-state-suspended;'), "'retain-state-suspended'"),
    ("is31fl3209", display(BALANCE), "'color' is a required property"),
    ("is31fl3209", display(f"color = <1>; {BALANCE}"), "9 was expected"),
    *(("is31fl3209", display(more), "'function' is a dependency of") for more in LIGHT),
    *(("is31fl3209", child, "0 is less than the minimum of 1") for child in parallel(1, 0)),
    ("is31fl3209", multi(1, f"{RGB} led-sources = <1 2>;"), "'led-sources' was unexpected"),
    ("is31fl3209", led(1, "default-intensity = <80>;"), "'default-intensity'"),
    ("is31fl3733", "issi,8-bit-brightness;", "'issi,8-bit-brightness' was unexpected"),
    ("is31fl3743a", SPI_CONTROLLERS[0], "'controller-data' was unexpected"),
    *((name, "issi,typo;", "'issi,typo' was unexpected") for name in CHIPS),
    *((name, "interrupts = <1>;", "'interrupts' was unexpected")
      for name in ("is31fl3209", "is31fl3189", "is31fl3730", "is31fl3743a", "is31fl3743b")),
    ("is31fl3209", led(0), "0 is less than the minimum of 1"),
    ("is31fl3209", "led@1 { };", "'reg' is a required property"),
    ("is31fl3209", led(1, "colour = <1>;"), "'colour'"),
    ("is31fl3209", led(1, "color = <99>;"), "99 is greater"),
    ("is31fl3209", led(1, 'default-state = "dim";'), "'dim' is not one of"),
    ("is31fl3209", led(1, 'linux,default-trigger = "breathe";'), "'breathe' is not one of"),
    ("is31fl3209", multi(1, "color = <1>;"), "1 is not one of [8, 9]"),
    ("is31fl3209", multi(1, "color = <9>; colour = <1>;"), "'colour'"),
    ("is31fl3209", multi(1, colour=""), "'color' is a required property"),
    ("is31fl3209", "display { issi,rows = <1>; };", "'issi,columns' is a required property"),
    ("is31fl3209", "display { issi,rows = <0>; issi,columns = <1>; };", "0 is less"),
    ("is31fl3209", display("width = <2>;"), "'width'"),
    ("is31fl3209", display("rotation = <45>;"), "45 is not one of"),
    ("is31fl3209", display("issi,digit-columns = <0>;"), "0 is less than the minimum"),
    ("is31fl3209", display("led-sources = <1 19>;", "display@0"), "19 is greater"),
    ("is31fl3209", display(name="display-backlight"), "'display-backlight' was unexpected"),
    ("is31fl3209", "issi,rext-ohms = <0>;", "0 is less"),
    ("is31fl3209", "issi,pwm-frequency-hz = <3000>;", "3000 is not one of"),
    ("is31fl3209", 'issi,sync-role = "leader";', "'issi,sync-role' was unexpected"),
    ("is31fl3189", "spi-max-frequency = <2000000>;", "2000000 is greater"),
    ("is31fl3731", 'issi,sync-role = "leader";', "issi,sync-role: False schema"),
    ("is31fl3732", 'issi,sync-role = "master";', "'master' is not one of"),
    ("is31fl3732", FOLLOWERS, "'issi,sync-role' is a required property"),
    ("is31fl3732", FOLLOWERS + 'issi,sync-role = "follower";', "'leader' was expected"),
    ("is32fl3738", "issi,sw-pull-ohms = <3000>;", "3000 is not one of"),
    ("is32fl3738", "issi,cs-pull-always-on;", "'issi,cs-pull-always-on' was unexpected"),
    *(("is31fl3743a", body, reason) for line in ("sw", "cs") for body, reason in (
        (f"issi,{line}-pull-ohms = <4000>;", "4000 is greater"),
        (f"issi,{line}-pull-ohms = <500>; issi,{line}-pull-always-on;", "500 is less"))),
    ("is31fl3743a", "issi,scan-lines = <1>;", "1 is not one of"),
    ("is31fl3743a", "issi,spread-spectrum-percent = <10>;", "10 is not one of"),
    ("is31fl3743a", "issi,spread-spectrum-period-us = <660>;", "is a dependency of"),
    ("is31fl3743a", "issi,thermal-rolloff-celsius = <110>;", "110 is not one of"),
    ("is31fl3743a", "issi,thermal-rolloff-percent = <50>;", "50 is not one of"),
    ("is31fl3743b", "issi,high-logic-levels;", "issi,high-logic-levels: False schema"),
    ("is31fl3743b", "spi-max-frequency = <13000000>;", "13000000 is greater"),
    ("is31fl3732", "issi,deghost;", "issi,deghost: False schema"),
    ("is31fl3730", "issi,matrix-columns = <7>;", "7 is less"),
    ("is31fl3730", "issi,matrix-columns = <12>;", "12 is greater"),
    ("is31fl3730", REXT, "'issi,rext-ohms' was unexpected"),
    *((name, "issi,cs-pull-ohms = <3000>;", "3000 is not one of")
      for name in ("is31fl3733", "is31fl3733b", "is31fl3736", "is31fl3741")),
    ("is31fl3733", "issi,sw-pull-always-on;", "issi,sw-pull-always-on: False schema"),
    ("is31fl3733", "issi,pwm-frequency-hz = <8400>;", "issi,pwm-frequency-hz: False schema"),
    ("is31fl3733b", "issi,sw-pull-always-on; issi,sw-pull-ohms = <500>;", "500 is not one of"),
    ("is31fl3733b", "issi,pwm-frequency-hz = <29000>;", "29000 is not one of"),
    ("is31fl3741", "issi,pwm-frequency-hz = <900>;", "issi,pwm-frequency-hz: False schema"),
    ("is31fl3741", "issi,scan-lines = <10>;", "10 is not one of"),
    ("is31fl3741", 'issi,sync-role = "leader";', "'issi,sync-role' was unexpected"),
    ("is31fl3741a", "issi,pwm-frequency-hz = <8400>;", "8400 is not one of"),
]

# SPDX-License-Identifier: GPL-2.0-only
"""What the tests know of each chip, from its datasheet. It shares nothing with the product."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Chip:
    name: str  # Its compatible, without "issi,"
    bus: str
    max_hz: int
    address: int  # One that no other chip here has; on SPI, the chip select
    outputs: range
    breathes: bool = False
    finds_faults: bool = False
    max_brightness: int = 255
    full_duty: int = 255
    driver: str = ""  # The chip after which its driver is named, if that is another
    is_variant: bool = False  # So like that chip that the slower tests leave it out

    @property
    def number(self) -> str:
        """As the manual calls it, such as 3743A."""
        return self.name.partition("fl")[2].upper()

    @property
    def module(self) -> str:
        return f"leds_{self.driver or self.name}"

    def device(self, bus: int) -> str:
        return f"spi{bus}.{self.address}" if self.bus == "spi" else f"{bus}-{self.address:04x}"

    def node(self, bus: int, body: str) -> str:
        speed = f"spi-max-frequency = <{self.max_hz}>;" * (self.bus == "spi")
        return f"""&{self.bus}{bus} {{ led-controller@{self.address:x} {{
            compatible = "issi,{self.name}"; reg = <{self.address}>; {speed}
            #address-cells = <1>; #size-cells = <0>;
            {body} }}; }};\n"""


CHIPS = (
    Chip("is31fl3189", "spi", 1_000_000, 0, range(10), breathes=True),
    Chip("is31fl3209", "i2c", 400_000, 0x6c, range(1, 19)),
    Chip("is31fl3730", "i2c", 400_000, 0x60, range(176), max_brightness=1, full_duty=128),
    Chip("is31fl3731", "i2c", 400_000, 0x74, range(144), driver="is31fl3732"),
    Chip("is31fl3732", "i2c", 1_000_000, 0x50, range(144)),
    Chip("is31fl3733", "i2c", 1_000_000, 0x5a, range(192), breathes=True, finds_faults=True),
    Chip("is31fl3733b", "i2c", 1_000_000, 0x52, range(192), breathes=True, finds_faults=True,
         driver="is31fl3733", is_variant=True),
    Chip("is31fl3736", "i2c", 1_000_000, 0x5f, range(96), breathes=True, finds_faults=True),
    Chip("is32fl3738", "i2c", 1_000_000, 0x55, range(48), breathes=True, finds_faults=True,
         max_brightness=511, full_duty=1020),
    Chip("is31fl3741", "i2c", 1_000_000, 0x30, range(351), finds_faults=True),
    Chip("is31fl3741a", "i2c", 1_000_000, 0x31, range(351), finds_faults=True,
         driver="is31fl3741", is_variant=True),
    Chip("is31fl3743a", "i2c", 1_000_000, 0x20, range(198), finds_faults=True),
    Chip("is31fl3743b", "spi", 12_000_000, 1, range(198), finds_faults=True),
)
ON_SPI = [chip.name for chip in CHIPS if chip.bus == "spi"]

# SPDX-License-Identifier: GPL-2.0-only
"""Each chip and board with an overlay: how it connects, and which output drives which pixel."""

from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, field

Pixel = tuple[int, ...]  # One output, or three whose colours an order gives
Picture = list[list[Pixel]]  # Rows from the top, each from the left

GAP: Pixel = (0xffff,)  # ISSI_NO_LED
ALL_ORDERS = ("rgb", "rbg", "grb", "gbr", "brg", "bgr")


@dataclass
class Product:
    info: str
    chip: str
    addresses: list[int]  # One for each of its chips; on SPI, the chip select
    _: KW_ONLY
    spi_hz: int = 0  # The default clock of a chip on SPI
    pins: Sequence[str] = ()  # Those of SDB and INTB that its owner can wire
    orders: Sequence[str] = ("rgb",)  # The first is the default


@dataclass(kw_only=True)
class Chip(Product):
    """A bare chip: all its outputs, and how they group into RGB LEDs."""

    mono: Picture
    grey: tuple[int, int] | None = None  # The grey display's size, if it is less than mono's
    rgb: Picture = field(default_factory=list)
    rgb_needs_map: bool = True  # In the default order; without one, the outputs count up
    beside_rgb: Sequence[int] = ()
    has_resistor: bool = True
    has_nine_bits: bool = False  # Of brightness
    pins: Sequence[str] = ("SDB",)
    orders: Sequence[str] = ALL_ORDERS


@dataclass
class Board(Product):
    pictures: list[Picture]  # One for each chip
    _: KW_ONLY
    points: Sequence[Pixel] = ()  # The decimal points beside each picture
    digit_columns: int = 0  # Of each digit, where no gaps show that the picture is made of digits
    forms: Sequence[str] = ("display", "leds")  # The first is the default
    max_microamp: int = 0
    properties: Sequence[str] = ()  # Of each chip's node


def cut(pixels: Iterable[Pixel], width: int) -> Picture:
    row = list(pixels)
    return [row[start:start + width] for start in range(0, len(row), width)]


def mono(outputs: Iterable[int], width: int) -> Picture:
    return cut(zip(outputs), width)


def rgb(firsts: Iterable[int], width: int, step: int = 1) -> Picture:
    return cut(((first, first + step, first + 2 * step) for first in firsts), width)


def from_columns(columns: Iterable[Iterable[Pixel]]) -> Picture:
    return [list(row) for row in zip(*columns, strict=True)]


def ca(pin: int, first: int, last: int) -> list[Pixel]:
    """The LEDs from first to last, either way, on a pin of the IS31FL3731's matrix A."""
    step = 1 if first < last else -1
    return [(16 * (pin - 1) + led - 1,) for led in range(first, last + step, step)]


def cb(pin: int, first: int, last: int) -> list[Pixel]:
    return ca(pin, first + 8, last + 8)


def across_sw(sw_lines: int, cs_lines: int) -> Picture:
    """RGB LEDs that each take one CS line and three SW lines."""
    return rgb((sw * cs_lines + cs for sw in range(0, sw_lines, 3) for cs in range(cs_lines)),
               cs_lines, step=cs_lines)


def adafruit_13x9() -> Picture:
    """Every second column, and the last, has its three CS lines rotated by one."""
    places = [(0, 1, 2), (2, 0, 1)] * 6 + [(2, 0, 1)]
    return [[tuple(39 * (sw - 1) + 3 * x + place for place in places[x]) for x in range(13)]
            for sw in (9, 6, 5, 4, 3, 2, 1, 8, 7)]


def digits(between: int = 0, after: int = 0) -> Picture:
    """Pimoroni's two 5x7 digits on an IS31FL3730, with columns of gaps."""
    left = from_columns(zip(range(first, first + 7)) for first in range(88, 128, 8))
    right = [row[:5] for row in mono(range(56), 8)]
    return [[*one, *[GAP] * between, *other, *[GAP] * after] for one, other in zip(left, right)]


POINTS: list[Pixel] = [(150,), (55,)]
DIGITS_MICROAMP = 35000  # What Pimoroni's libraries set

SHIM: list[Pixel] = [
    (118, 69, 85), (117, 68, 101), (116, 84, 100), (115, 83, 99), (114, 82, 98),
    (113, 81, 97), (112, 80, 96), (134, 21, 37), (133, 20, 36), (132, 19, 35),
    (131, 18, 34), (130, 17, 50), (129, 33, 49), (128, 32, 48), (127, 47, 63),
    (121, 41, 57), (122, 25, 58), (123, 26, 42), (124, 27, 43), (125, 28, 44),
    (126, 29, 45), (15, 95, 111), (8, 89, 105), (9, 90, 106), (10, 91, 107),
    (11, 92, 108), (12, 76, 109), (13, 77, 93),
]

BOTH_PINS = ("SDB", "INTB")

WIRING: dict[str, Chip | Board] = {
    "is31fl3189": Chip(
        "An IS31FL3189 on SPI, as 10 LEDs", "is31fl3189", [0], spi_hz=1_000_000,
        mono=mono(range(10), 10), rgb=rgb([0, 7], 2), beside_rgb=range(3, 7)),
    "is31fl3209": Chip(
        "An IS31FL3209, as 18 LEDs", "is31fl3209", [0x6c],
        mono=mono(range(1, 19), 18), rgb=rgb(range(1, 19, 3), 6)),
    "is31fl3730": Chip(
        "An IS31FL3730 with two 8x8 matrices, as 128 LEDs", "is31fl3730", [0x60],
        mono=mono([*range(64), *range(88, 152)], 8), grey=(8, 8), has_resistor=False),
    # Real RGB boards are wired otherwise (see overlays.md), but users' settings rely on this.
    "is31fl3732": Chip(
        "An IS31FL3732, as 144 LEDs", "is31fl3732", [0x50], pins=BOTH_PINS,
        mono=mono(range(144), 16),
        rgb=rgb((pin + led for pin in range(0, 128, 8) for led in (0, 3)), 4)),
    "is31fl3733": Chip(
        "An IS31FL3733 or IS31FL3733B, as 192 LEDs", "is31fl3733", [0x50], pins=BOTH_PINS,
        mono=mono(range(192), 16), rgb=across_sw(12, 16)),
    "is31fl3736": Chip(
        "An IS31FL3736, as 96 LEDs", "is31fl3736", [0x50], pins=BOTH_PINS,
        mono=mono(range(96), 8), rgb=across_sw(12, 8)),
    "is32fl3738": Chip(
        "An IS32FL3738 or IS31FL3738, as 48 LEDs", "is32fl3738", [0x50], pins=BOTH_PINS,
        mono=mono(range(48), 8), rgb=across_sw(6, 8), has_nine_bits=True),
    # With a map or more orders it would be larger than any that the firmware is known to load.
    "is31fl3741": Chip(
        "An IS31FL3741 or IS31FL3741A, as 351 LEDs", "is31fl3741", [0x30],
        mono=mono(range(351), 39), rgb=rgb(range(0, 351, 3), 13), rgb_needs_map=False,
        orders=("rgb", "bgr")),
    "is31fl3743a": Chip(
        "An IS31FL3743A, as 198 LEDs", "is31fl3743a", [0x20],
        mono=mono(range(198), 18), rgb=rgb(range(0, 198, 3), 6)),
    # At its limit of 12 MHz, MISO is valid only 3 ns before the Pi reads it.
    "is31fl3743b": Chip(
        "An IS31FL3743B on SPI, as 198 LEDs", "is31fl3743b", [0], spi_hz=4_000_000,
        mono=mono(range(198), 18), rgb=rgb(range(0, 198, 3), 6)),

    "scroll-phat-hd": Board(
        "Pimoroni Scroll pHAT HD or Scroll HAT Mini, as a 17x7 display", "is31fl3731", [0x74],
        [from_columns([ca(pin, 7, 1) for pin in range(9, 0, -1)]
                      + [cb(pin, 1, 7) for pin in range(1, 9)])]),
    "matrix-11x7": Board(
        "Pimoroni 11x7 LED matrix breakout, as a display", "is31fl3731", [0x75],
        [from_columns([ca(pin, 7, 1) for pin in range(1, 7)]
                      + [cb(pin, 7, 1) for pin in range(1, 6)])]),
    "led-shim": Board(
        "Pimoroni LED SHIM, as 28 multicolor LEDs", "is31fl3731", [0x75],
        [[SHIM]], forms=("leds", "display")),
    # The SHIM's row, folded down and up.
    "rgb-matrix-5x5": Board(
        "Pimoroni 5x5 RGB matrix breakout, as an RGB display", "is31fl3731", [0x74],
        [from_columns(column[::-1] if x % 2 else column
                      for x, column in enumerate(cut(SHIM[:25], 5)))]),
    "charlieplex-16x9": Board(
        "Adafruit 16x9 charlieplexed matrix driver, as a display", "is31fl3731", [0x74],
        [mono(range(144), 16)], pins=BOTH_PINS),
    "charlieplex-bonnet": Board(
        "Adafruit CharliePlex Bonnet, as a 16x8 display", "is31fl3731", [0x74],
        [from_columns(matrix(pin, 8, 1) for matrix in (ca, cb) for pin in range(2, 10))]),
    "charlieplex-featherwing": Board(
        "Adafruit CharliePlex FeatherWing, as a 15x7 display", "is31fl3731", [0x74],
        [from_columns([ca(pin, 8, 2) for pin in range(1, 9)]
                      + [cb(pin, 1, 7) for pin in range(8, 1, -1)])]),
    # Its resistor would allow 173 mA; the chip is specified for 38.
    "rgb-matrix-13x9": Board(
        "Adafruit 13x9 RGB matrix, as an RGB display limited to 38 mA", "is31fl3741", [0x30],
        [adafruit_13x9()], pins=["SDB"], orders=ALL_ORDERS[::-1], forms=["display"],
        max_microamp=38000, properties=["issi,rext-ohms = <2200>;"]),
    "scroll-phat": Board(
        "Pimoroni Scroll pHAT, as an 11x5 display", "is31fl3730", [0x60],
        [from_columns(column[:5] for column in mono(range(88), 8))],
        properties=["issi,matrix-columns = <11>;"]),
    "led-dot-matrix": Board(
        "Pimoroni LED Dot Matrix Breakout, as a 10x7 display and 2 LEDs", "is31fl3730", [0x61],
        [digits()], digit_columns=5,
        points=POINTS, forms=["display"], max_microamp=DIGITS_MICROAMP),
    "micro-dot-phat": Board(
        "Pimoroni Micro Dot pHAT, as three displays that make 45x7, and 6 LEDs", "is31fl3730",
        [0x63, 0x62, 0x61], [digits(3, 3), digits(3, 3), digits(3)],
        points=POINTS, forms=["display"], max_microamp=DIGITS_MICROAMP),
}

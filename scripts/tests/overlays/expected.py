# SPDX-License-Identifier: GPL-2.0-only
"""What each form of each overlay must give: formulas of x and y that owe products.py nothing."""

from collections.abc import Callable
from typing import NamedTuple

Pixel = list[int]  # One output, or those of red, green and blue
Formula = Callable[[int, int], Pixel]

GAP = 0xffff
SPI_HZ = {"is31fl3189": 1_000_000, "is31fl3743b": 4_000_000}  # By default
ORDERS = ("rgb", "rbg", "grb", "gbr", "brg", "bgr")


class Display(NamedTuple):
    width: int
    height: int
    outputs: Formula
    label: str = ""
    digits: str = ""

    @property
    def pixels(self) -> list[Pixel]:
        return [self.outputs(x, y) for y in range(self.height) for x in range(self.width)]


class Chip(NamedTuple):
    address: int
    display: Display | None
    leds: list[Pixel]


class Form(NamedTuple):
    overlay: str
    parameters: list[str]  # None for the default form
    chips: list[Chip]

    @property
    def is_board(self) -> bool:
        return not self.overlay.startswith("is3")

    def __str__(self) -> str:
        return ",".join([self.overlay, *self.parameters])


SHIM = [[int(output) for output in colour.split()] for colour in (
    "118 117 116 115 114 113 112 134 133 132 131 130 129 128 "
    "127 121 122 123 124 125 126 15 8 9 10 11 12 13",
    "69 68 84 83 82 81 80 21 20 19 18 17 33 32 47 41 25 26 27 28 29 95 89 90 91 92 76 77",
    "85 101 100 99 98 97 96 37 36 35 34 50 49 48 63 57 58 42 43 44 45 111 105 106 107 108 109 93")]


def shim(pixel: int) -> Pixel:
    return [colour[pixel] for colour in SHIM]


def three(red: int, step: int = 1) -> Pixel:
    return list(range(red, red + 3 * step, step))


def adafruit(even: Pixel, odd: Pixel) -> Display:
    """The 13x9 matrix, from the k in CS = 3x + k of red, green and blue."""
    def outputs(x: int, y: int) -> Pixel:
        sw = 9 if y == 0 else 7 - y if y <= 6 else 15 - y
        return [39 * (sw - 1) + 3 * x + k - 1 for k in (odd if x % 2 or x == 12 else even)]

    return Display(13, 9, outputs)


def bit_3730(register: int, bit: int) -> Pixel:
    """Pimoroni's libraries name the IS31FL3730's LEDs by their data registers."""
    return [8 * (register - 1) + bit if register < 0x0e else 88 + 8 * (register - 0x0e) + bit]


def dot_matrix(x: int, y: int) -> Pixel:
    return bit_3730(0x0e + x, y) if x < 5 else bit_3730(1 + y, x - 5)


POINTS = [bit_3730(0x15, 6), bit_3730(0x07, 7)]


def micro_dot(upside_down: bool) -> list[Chip]:
    """A canvas of 45x7 with digit d at x = 8d, cut into three at 16 and 32."""
    def part(index: int, address: int) -> Chip:
        def outputs(x: int, y: int) -> Pixel:
            x, y = (width - 1 - x, 6 - y) if upside_down else (x, y)
            return dot_matrix(5 * (x // 8) + x % 8, y) if x % 8 < 5 else [GAP]

        width = min(16, 45 - 16 * index)
        label = f"micro-dot-phat:{2 - index if upside_down else index}"
        digits = "3-7,11-15" if upside_down and width == 16 else "0-4,8-12"
        return Chip(address, Display(width, 7, outputs, label, digits), POINTS)

    return [part(index, address) for index, address in enumerate((0x63, 0x62, 0x61))]


def board(name: str, address: int, width: int, height: int, outputs: Formula) -> list[Form]:
    display = Display(width, height, outputs)
    as_display, as_leds = (["display"], []) if name == "led-shim" else ([], ["leds"])
    return [Form(name, as_display, [Chip(address, display, [])]),
            Form(name, as_leds, [Chip(address, None, display.pixels)])]


def chip(name: str, address: int, size: tuple[int, int], rgb: Display) -> list[Form]:
    first = 1 if name == "is31fl3209" else 0
    grey = Display(*size, lambda x, y: [first + size[0] * y + x])
    on_off = [[3], [4], [5], [6]] if name == "is31fl3189" else []
    return [Form(name, [], [Chip(address, None, grey.pixels)]),
            Form(name, ["display"], [Chip(address, grey, [])]),
            Form(name, ["rgb"], [Chip(address, None, rgb.pixels + on_off)]),
            Form(name, ["rgb_display"], [Chip(address, rgb, [])])]


ROWS_OF_18 = Display(6, 11, lambda x, y: three(18 * y + 3 * x))

# Each is chosen by at most one parameter.
FORMS = [
    *chip("is31fl3189", 0, (10, 1), Display(2, 1, lambda x, y: three(7 * x))),
    *chip("is31fl3209", 0x6c, (18, 1), Display(6, 1, lambda x, y: three(1 + 3 * x))),
    Form("is31fl3730", [], [Chip(0x60, None, [
        bit_3730(first + column, row) for first in (1, 0x0e) for column in range(8)
        for row in range(8)])]),
    Form("is31fl3730", ["display"],
         [Chip(0x60, Display(8, 8, lambda x, y: bit_3730(1 + y, x)), [])]),
    *chip("is31fl3732", 0x50, (16, 9),
          Display(4, 8, lambda x, y: three(16 * y + (0, 3, 8, 11)[x]))),
    *chip("is31fl3733", 0x50, (16, 12), Display(16, 4, lambda x, y: three(48 * y + x, 16))),
    *chip("is31fl3736", 0x50, (8, 12), Display(8, 4, lambda x, y: three(24 * y + x, 8))),
    *chip("is32fl3738", 0x50, (8, 6), Display(8, 2, lambda x, y: three(24 * y + x, 8))),
    *chip("is31fl3741", 0x30, (39, 9), Display(13, 9, lambda x, y: three(39 * y + 3 * x))),
    *chip("is31fl3743a", 0x20, (18, 11), ROWS_OF_18),
    *chip("is31fl3743b", 0, (18, 11), ROWS_OF_18),
    *board("scroll-phat-hd", 0x74, 17, 7,
           lambda x, y: [16 * (8 - x) + 6 - y if x <= 8 else 16 * (x - 9) + 8 + y]),
    *board("matrix-11x7", 0x75, 11, 7,
           lambda x, y: [16 * x + 6 - y if x <= 5 else 16 * (x - 6) + 14 - y]),
    *board("led-shim", 0x75, 28, 1, lambda x, y: shim(x)),
    *board("rgb-matrix-5x5", 0x74, 5, 5, lambda x, y: shim(5 * x + (4 - y if x % 2 else y))),
    *board("charlieplex-16x9", 0x74, 16, 9, lambda x, y: [16 * y + x]),
    *board("charlieplex-bonnet", 0x74, 16, 8,
           lambda x, y: [16 * (x + 1) + 7 - y if x < 8 else 16 * (x - 7) + 15 - y]),
    *board("charlieplex-featherwing", 0x74, 15, 7,
           lambda x, y: [16 * x + 7 - y if x <= 7 else 16 * (15 - x) + 8 + y]),
    *board("scroll-phat", 0x60, 11, 5, lambda x, y: bit_3730(1 + x, y)),
    Form("rgb-matrix-13x9", [], [Chip(0x30, adafruit([3, 2, 1], [2, 1, 3]), [])]),
    Form("led-dot-matrix", [], [Chip(0x61, Display(10, 7, dot_matrix, digits="0-4,5-9"), POINTS)]),
    Form("micro-dot-phat", [], micro_dot(upside_down=False)),
]

# Further parameters whose effect only the light can show
VARIANTS = [
    Form("rgb-matrix-13x9", ["order=rbg"], [Chip(0x30, adafruit([1, 3, 2], [3, 2, 1]), [])]),
    Form("rgb-matrix-13x9", ["max_microamp=12000"],
         [Chip(0x30, adafruit([3, 2, 1], [2, 1, 3]), [])]),
    Form("rgb-matrix-13x9", ["total_microamp=400000"],
         [Chip(0x30, adafruit([3, 2, 1], [2, 1, 3]), [])]),
    Form("micro-dot-phat", ["rotation=180"], micro_dot(upside_down=True)),
    Form("scroll-phat", ["rotation=90", "label=door"],
         [Chip(0x60, Display(5, 11, lambda x, y: bit_3730(11 - y, x), "door"), [])]),
    Form("is31fl3209", ["rgb", "order=gbr"],
         [Chip(0x6c, None, [[first + 2, first, first + 1] for first in range(1, 19, 3)])]),
]

# Boards whose outputs are limited unless the user says otherwise
MICROAMP = {"rgb-matrix-13x9": 38000, "led-dot-matrix": 35000, "micro-dot-phat": 35000}

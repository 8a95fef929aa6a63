# SPDX-License-Identifier: GPL-2.0-only
"""Turns a product's wiring into an overlay: its LED and display nodes, and their parameters."""

from collections.abc import Sequence

from . import connections
from .connections import Form
from .dts import CELLS, Lines, Overlay, lookup, node, sets, short_lookup
from .products import WIRING, Board, Chip, Picture, Pixel, Product

# LED_COLOR_ID_*, so that no kernel header is needed
COLORS = {"r": 1, "g": 2, "b": 3}
RGB = 9


def pixels(picture: Picture) -> list[Pixel]:
    return [pixel for row in picture for pixel in row]


def sources(picture: Picture, order: str) -> str:
    outputs = [pixel[order.index(color)] if len(pixel) == 3 else pixel[0]
               for pixel in pixels(picture) for color in "rgb"[:len(pixel)]]
    return f"led-sources = <{' '.join(map(str, outputs))}>;"


class Layout:
    """Makes nodes, and adds what each needs to the overlay's parameters."""

    def __init__(self, name: str, product: Product) -> None:
        self.product = product
        self.overlay = Overlay(name, product.info)
        self.order = product.orders[0]
        self.rgb_displays: dict[str, Picture] = {}

    def offer_order(self, overrides: Lines) -> None:
        default, *others = self.product.orders
        self.overlay.parameter("order", f"The colours' order: {default} (default), "
                               + ", ".join(others), overrides)

    def color(self, label: str, output: int, place: int) -> Lines:
        colors = {order: COLORS[order[place]] for order in self.product.orders}
        if len(set(colors.values())) > 1:
            self.offer_order(sets(f"color:0{short_lookup(colors)}", [label]))
        return node(f"{label}: led@{output:x}",
                    [f"reg = <{output}>;", f"color = <{colors[self.order]}>;"])

    def led(self, label: str, pixel: Pixel, properties: Lines) -> Lines:
        body = [f"reg = <{pixel[0]}>;", *properties]
        if len(pixel) == 1:
            return node(f"{label}: led@{pixel[0]:x}", body)
        body += [f"color = <{RGB}>;", *CELLS]
        for place, output in enumerate(pixel):
            body += self.color(f"{label}_{place}", output, place)
        return node(f"{label}: multi-led@{pixel[0]:x}", body)

    def leds(self, form: str, row: Sequence[Pixel], first: int = 0) -> Lines:
        lines = list(CELLS) if row else []
        for index, pixel in enumerate(row, first):
            label = f"{form}_led{index}"
            name = []
            if isinstance(self.product, Board):
                name = ['function = "indicator";', f"function-enumerator = <{index}>;"]
                self.overlay.parameter("function", 'Word in the LEDs\' names (default "indicator")',
                                       sets("function", [label]))
            if index == 0:
                self.overlay.parameter("trigger", "Default trigger of the first LED",
                                       sets("linux,default-trigger", [label]))
            lines += self.led(label, pixel, name)
        return lines

    def display(self, label: str, picture: Picture, properties: Lines,
                parameter: str = "label") -> Lines:
        body = [f"issi,columns = <{len(picture[0])}>;", f"issi,rows = <{len(picture)}>;"]
        if len(picture[0][0]) == 3:
            # All three cells, since a parameter changes only its own
            body += [f"color = <{RGB}>;", "issi,white-balance = <255 255 255>;"]
            self.rgb_displays[label] = picture
            for cell, color in enumerate(("red", "green", "blue")):
                self.overlay.parameter(color, f"The RGB display's share of {color}, 1 to 255 "
                                       "(default 255)",
                                       sets(f"issi,white-balance:{4 * cell}", [label]))
        self.overlay.parameter(parameter, "The display's name", sets("label", [label]))
        self.overlay.parameter("rotation", "Degrees that it is turned counter-clockwise",
                               sets("rotation:0", [label]))
        return node(f"{label}: display", body + properties)

    def add_other_orders(self) -> None:
        """Each is a fragment with another map. A parameter's value can wake one only by name."""
        for label, picture in self.rgb_displays.items():
            for order in self.product.orders[1:]:
                self.overlay.fragment(f"{label}_{order}", label, [sources(picture, order)])
                names = dict.fromkeys(self.product.orders, "__dormant__") | {order: "__overlay__"}
                self.offer_order(sets(f"name{lookup(names)}", [f"{label}_{order}"]))

    def chip_forms(self, chip: Chip) -> list[Form]:
        width, height = chip.grey or (len(chip.mono[0]), len(chip.mono))
        # With no map it counts up from the first output, so any size will do.
        grey = self.display("grey", [row[:width] for row in chip.mono[:height]], [])
        self.overlay.parameter("columns", f"The grey display's width (default {width})",
                               sets("issi,columns:0", ["grey"]))
        self.overlay.parameter("rows", f"Its height (default {height})",
                               sets("issi,rows:0", ["grey"]))
        forms = [Form("leds", "", [self.leds("leds", pixels(chip.mono))]),
                 Form("display", "Make a grey display", [grey])]
        if rgb := pixels(chip.rgb):
            beside: list[Pixel] = [(output,) for output in chip.beside_rgb]
            mapping = [sources(chip.rgb, self.order)] if chip.rgb_needs_map else []
            forms += [Form("rgb", f"Make {len(rgb)} RGB LEDs", [self.leds("rgb", rgb + beside)]),
                      Form("rgb_display", "Make an RGB display",
                           [self.display("colored", chip.rgb, mapping)])]
        if chip.has_resistor:
            self.overlay.parameter("rext", "Current-setting resistor in ohms",
                                   sets("issi,rext-ohms:0", connections.chips(forms)))
        if chip.has_nine_bits:
            self.overlay.parameter("8bit", "Make 255, not 511, the LEDs' full brightness",
                                   sets("issi,8-bit-brightness?", connections.chips(forms)))
        return forms

    def joined_display(self, index: int, picture: Picture) -> Lines:
        """One of several that make a canvas. Upside down they count from the other end."""
        label, name, last = f"part{index}", self.overlay.name, len(self.product.addresses) - 1
        names = {"0": f"{name}:{index}", "180": f"{name}:{last - index}"}
        self.overlay.parameter("rotation", "0 or 180 degrees",
                               sets(f"label{lookup(names)}", [label]))
        return self.display(label, picture, [sources(picture, self.order),
                                             f'label = "{names["0"]}";'], f"label{index}")

    def board_forms(self, board: Board) -> list[Form]:
        pictures = board.pictures
        own = list(board.properties)
        if board.max_microamp:
            own.append(f"led-max-microamp = <{board.max_microamp}>;")
        digits = [f"issi,digit-columns = <{board.digit_columns}>;"] if board.digit_columns else []
        displays = [self.display("picture", picture, [sources(picture, self.order), *digits])
                    if len(pictures) == 1 else self.joined_display(index, picture)
                    for index, picture in enumerate(pictures)]
        forms = {"display": Form("display", "Make a display of the LEDs", [
            own + self.leds("points", board.points, index * len(board.points)) + display
            for index, display in enumerate(displays)])}
        if "leds" in board.forms:
            forms["leds"] = Form("leds", "Make an LED of each pixel",
                                 [own + self.leds("leds", pixels(pictures[0]))])
        return [forms[name] for name in board.forms]


def overlay(name: str) -> Overlay:
    product = WIRING[name]
    layout = Layout(name, product)
    forms = layout.chip_forms(product) if isinstance(product, Chip) else layout.board_forms(product)
    connections.connect(layout.overlay, product, forms)
    layout.add_other_orders()
    if isinstance(product, Chip) or product.max_microamp:
        layout.overlay.parameter("max_microamp", "Peak current limit in microamps",
                                 sets("led-max-microamp:0", connections.chips(forms)))
        layout.overlay.parameter("total_microamp", "Limit of each chip's total, in microamps",
                                 sets("issi,max-total-microamp:0", connections.chips(forms)))
    return layout.overlay

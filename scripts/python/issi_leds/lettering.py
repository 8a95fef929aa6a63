# SPDX-License-Identifier: GPL-2.0-only
"""Sets a line of text in pixels that are either on or off."""

from __future__ import annotations

import itertools
import re
import unicodedata
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence

from PIL import Image, ImageColor

from . import fonts, plain_text
from .fonts import Face
from .sysfs import Error

_NUMERALS = "0123456789"
_MOST_ACCENTS = 6  # On one letter. A font piles them up, and draws the whole line that high.

Color = str | int | Sequence[int]


def _color_parts(color: Color) -> Sequence[int]:
    if isinstance(color, int):
        return [color] * 3
    if not isinstance(color, str):
        return list(color)
    name = color.strip()
    if name.isdecimal() and len(name) <= 3:
        return [int(name)] * 3
    if "," in name and "(" not in name:
        return list(map(int, name.split(",")))
    if len(name) == 6 and set(name.lower()) <= set(_NUMERALS + "abcdef"):
        name = f"#{name}"  # A shell takes # for a comment
    return ImageColor.getrgb(name.replace(" ", ""))[:3]


def ink(color: Color, mode: str, levels: int) -> Callable[[Image.Image], Image.Image]:
    """A function that colours what draw() made. With one colour, blue is as bright as white."""
    try:
        red, green, blue = bytes(_color_parts(color))
    except (TypeError, ValueError):
        raise Error(f"{color!r} is not a colour; give one like orange, ff8000 or 255,128,0, "
                    "or a grey from 0 to 255") from None
    parts = [red, green, blue]
    if levels == 2:
        parts = [255 if part and 2 * part >= max(parts) else 0 for part in parts]
    value: int | tuple[int, ...] = tuple(parts) if mode == "RGB" else int(max(parts))

    def paint(mask: Image.Image) -> Image.Image:
        picture = Image.new(mode, mask.size)
        picture.paste(value, mask=mask)
        return picture

    return paint


def _widened(image: Image.Image, width: int) -> Image.Image:
    left = (image.width - width + 1) // 2
    return image.crop((left, 0, left + width, image.height))


def _character(character: str, face: Face) -> Image.Image:
    if character == " ":
        return Image.new("L", (max(1, face.box.width // 2), face.rows))
    return face.glyph(character) or face.box


def _glyphs(text: str, face: Face) -> Iterator[Image.Image]:
    """Each is as narrow as its ink, but numerals are all alike, so that a clock stands still."""
    glyphs = {each: _character(each, face) for each in set(text)}
    if numerals := glyphs.keys() & set(_NUMERALS):
        width = max(_character(each, face).width for each in _NUMERALS)
        glyphs |= {each: _widened(glyphs[each], width) for each in numerals}
    return (glyphs[each] for each in plain_text.left_to_right(text))


def _with_few_accents(text: str) -> Iterator[str]:
    for kind, run in itertools.groupby(text, lambda each: unicodedata.category(each)[0]):
        yield from itertools.islice(run, _MOST_ACCENTS if kind == "M" else None)


def _runs(text: str, face: Face) -> Iterator[Image.Image]:
    """A scalable font has its own spacing, and may join its letters."""
    for present, run in itertools.groupby(_with_few_accents(text),
                                          lambda each: each == " " or bool(face.glyph(each))):
        for part in filter(None, re.split(r"(^ +| +$)", "".join(run))):
            if part.isspace() or not present:
                yield from (_character(each, face) for each in part)
            else:
                yield face.glyph(part) or face.box


def _placed(images: Iterable[Image.Image], lefts: Iterable[int], width: int,
            rows: int) -> Image.Image:
    line = Image.new("L", (width, rows))
    for image, left in zip(images, lefts):
        line.paste(image, (left, 0))
    return line


def _in_a_row(text: str, face: Face) -> Image.Image:
    images = list((_runs if face.whole_words else _glyphs)(text, face))
    *lefts, end = itertools.accumulate((image.width + 1 for image in images), initial=0)
    return _placed(images, lefts, max(end - 1, 0), face.rows)


def _on_digits(characters: str, face: Face, digits: Sequence[range]) -> Image.Image | None:
    """A character on each digit from the left, if there are enough digits."""
    used = digits[:len(characters)]
    if len(used) < len(characters) or len(digits[0]) < fonts.FEWEST_COLUMNS:
        return None
    images = (_widened(fonts.narrowed(_character(each, face), len(digit)), len(digit))
              for each, digit in zip(characters, used))
    return _placed(images, (digit.start for digit in used), used[-1].stop if used else 0, face.rows)


def _without_full_stops(text: str, points: Collection[int]) -> tuple[str, set[int]]:
    """The characters that need a digit, and the decimal points that stand for the others."""
    first, *others = re.split(r"(?<=[^.])\.(?=[^.])", text)
    characters, lit = first, set()
    for part in others:
        if len(characters) in points:
            lit.add(len(characters))
        else:
            characters += "."
        characters += part
    return characters, lit


def _face(text: str, rows: int, digits: Sequence[range], font: fonts.Path | None,
          font_size: int | None) -> Face:
    if font is not None:
        return fonts.from_file(font, rows, text, font_size)
    if font_size is not None:
        raise Error("a font size needs a font; give the path of a font file too")
    return fonts.for_digits(rows, len(digits[0])) if digits else fonts.largest(rows)


def line(text: str, size: tuple[int, int], digits: Sequence[range], font: fonts.Path | None,
         font_size: int | None = None, room: int | None = None) -> Image.Image:
    """The text as high as a display of this size, and as wide as it needs.

    It has small letters if large ones exceed the room. With no room given, only if they then fit.
    """
    width, rows = size
    face = _face(text, rows, digits, font, font_size)
    image = _on_digits(plain_text.left_to_right(text), face, digits) if digits else None
    image = image or _in_a_row(text, face)
    if room is None:
        # Smaller letters that stand still are easier to read: 12:34 fits 17 columns.
        wanted = image.width > width and not digits and 2 * len(text) <= width + 1
    else:
        wanted = image.width > room
    if wanted and font is None:
        small = fonts.largest(rows, fonts.FEWEST_COLUMNS)
        if all(small.glyph(each) or not face.glyph(each) for each in set(text)):
            smaller = _in_a_row(text, small)
            if room is not None or smaller.width <= width:
                return smaller
    return image


def draw(text: str, size: tuple[int, int], digits: Sequence[range], font: fonts.Path | None,
         font_size: int | None = None,
         points: Collection[int] = ()) -> tuple[Image.Image, set[int]]:
    """The line, which has to scroll if it is wider than the display, and the points to light.

    A decimal point has the number of the digit that it stands before.
    """
    if not digits:
        return line(text, size, digits, font, font_size), set()
    width, rows = size
    face = _face(text, rows, digits, font, font_size)
    characters, lit = _without_full_stops(plain_text.left_to_right(text), points)
    if still := _on_digits(characters, face, digits):
        return still.crop((0, 0, width, rows)), lit
    # However narrow, it must scroll: standing still, it would fall between the digits.
    image = _in_a_row(text, face)
    return image.crop((0, 0, max(image.width, width + 1), rows)), set()

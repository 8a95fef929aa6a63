# SPDX-License-Identifier: GPL-2.0-only
"""Chooses fonts for a number of rows, and takes glyphs out of them."""

from __future__ import annotations

import functools
import io
import os
import stat
import unicodedata
import zlib
from collections.abc import Sequence

from PIL import Image, ImageDraw, ImageFont

from .glyphs import DOTS, FIVE_ROWS, SYMBOLS
from .sysfs import Error

FOLDER = "/usr/share/fonts/X11/misc"
FEWEST_ROWS = 5
FEWEST_COLUMNS = 3

Path = str | os.PathLike[str]

# The rows needed, those above the baseline, the fonts of xfonts-base, and the sheets of glyphs
# that replace theirs. The second font is for letters whose accent has no room in the first.
_Size = tuple[int, int, Sequence[str], Sequence[str]]
_SIZES: Sequence[_Size] = (
    (13, 11, ["6x13"], [DOTS]),
    (10, 8, ["6x10", "6x9"], [DOTS, SYMBOLS]),
    (9, 7, ["6x10", "6x9"], [DOTS, SYMBOLS]),
    (8, 7, ["5x8"], [DOTS, SYMBOLS]),
    (7, 6, ["5x7", "5x8"], [DOTS, SYMBOLS]),
    (6, 5, ["4x6"], []),
    (5, 5, ["4x6"], [FIVE_ROWS]))
_DIGIT_OF_5X7: _Size = (7, 7, ["6x10", "5x8"], [DOTS, SYMBOLS])

_NO_CHARACTER = "\U0010ffff"
_LARGEST_SIZE = 64
_LARGEST_FILE = 64 << 20
_MOST_PIXELS = 20_000_000  # The longest text needs half of that on 16 rows
_GZIP = b"\x1f\x8b"


class Glyph:
    def __init__(self, image: Image.Image, top: int) -> None:
        """Keeps the ink alone, of an image that begins at a row counted from the baseline."""
        box = image.getbbox() or (0, 0, 0, 0)
        self.image = image.crop(box)
        self.top = top + box[1]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Glyph) and (self.top, self.image) == (other.top, other.image)


class Font:
    def __init__(self, data: bytes, size: int, scalable: bool = False) -> None:
        self._font = ImageFont.truetype(io.BytesIO(data), size,
                                        layout_engine=None if scalable else ImageFont.Layout.BASIC)
        self._missing = self.draw(_NO_CHARACTER)

    def draw(self, text: str) -> Glyph:
        left, top, right, bottom = map(int, self._font.getbbox(text, "1", anchor="ls"))
        if (right - left) * (bottom - top) > _MOST_PIXELS:
            raise Error("the text is too large in this font; shorten it, or give another font")
        image = Image.new("L", (right - left, bottom - top))
        draw = ImageDraw.Draw(image)
        draw.fontmode = "1"
        draw.text((-left, -top), text, 255, self._font, "ls")
        return Glyph(image, top)

    def glyph(self, text: str) -> Glyph | None:
        """None if the font lacks it."""
        glyph = self.draw(text)
        return None if glyph == self._missing else glyph


def _from_sheet(sheet: str, character: str) -> Glyph | None:
    characters, *rows = map(str.split, sheet.strip().splitlines())
    if character not in characters:
        return None
    rows_of_glyph = [row[characters.index(character)] for row in rows]
    pixels = bytes(255 if pixel == "#" else 0 for pixel in "".join(rows_of_glyph))
    return Glyph(Image.frombytes("L", (len(rows_of_glyph[0]), len(rows)), pixels), 1 - len(rows))


def _shortened(image: Image.Image, height: int) -> Image.Image:
    """Merges the neighbouring rows that are most alike, until the image is no higher."""
    if image.height <= height:
        return image
    rows = [int.from_bytes(image.crop((0, y, image.width, y + 1)).tobytes(), "big")
            for y in range(image.height)]
    while len(rows) > height:
        y = min(range(1, len(rows)), key=lambda y: (rows[y - 1] ^ rows[y]).bit_count())
        rows[y - 1:y + 1] = [rows[y - 1] | rows[y]]
    return Image.frombytes("L", (image.width, height),
                           b"".join(row.to_bytes(image.width, "big") for row in rows))


def narrowed(image: Image.Image, width: int) -> Image.Image:
    turn = Image.Transpose.TRANSPOSE
    return _shortened(image.transpose(turn), width).transpose(turn)


class Face:
    """A font, set on a baseline in so many rows. With whole_words it does its own spacing."""

    def __init__(self, font: Font, rows: int, baseline: int, other_fonts: Sequence[str] = (),
                 sheets: Sequence[str] = (), whole_words: bool = False) -> None:
        self.rows = rows
        self.whole_words = whole_words
        self._font = font
        self._baseline = baseline
        self._other_fonts = other_fonts
        self._sheets = sheets
        self._images: dict[str, Image.Image | None] = {}

    def _choose(self, text: str) -> Glyph | None:
        for sheet in self._sheets:
            if own := _from_sheet(sheet, text):
                return own
        glyph = self._font.glyph(text)
        for name in self._other_fonts:
            plain = unicodedata.normalize("NFD", text)[0]
            if (not glyph or not 0 <= self._baseline + glyph.top <= self.rows - glyph.image.height
                    or plain != text and glyph == self._font.glyph(plain)):
                glyph = _packaged(name).glyph(text) or glyph
        return glyph

    def _place(self, glyph: Glyph) -> Image.Image:
        # Rather than lose its tail, a g or a comma moves up.
        image = _shortened(glyph.image, self.rows)
        top = max(0, min(self._baseline + glyph.top, self.rows - image.height))
        return image.crop((0, -top, image.width, self.rows - top))

    def glyph(self, text: str) -> Image.Image | None:
        """As high as the rows, and as wide as its ink. None if no font has it."""
        if text not in self._images:
            glyph = self._choose(text)
            self._images[text] = self._place(glyph) if glyph else None
        return self._images[text]

    @functools.cached_property
    def box(self) -> Image.Image:
        """Stands for a character that no font has."""
        height = max(3, min(-self._font.draw("H").top, self._baseline))
        image = Image.new("L", (max(3, height * 2 // 3), self.rows))
        ImageDraw.Draw(image).rectangle(
            (0, self._baseline - height, image.width - 1, self._baseline - 1), outline=255)
        return image


def _read(path: Path) -> bytes:
    with open(path, "rb") as file:
        # read() sets aside as much memory as it is asked for.
        data = file.read(min(os.fstat(file.fileno()).st_size, _LARGEST_FILE))
    # FreeType would unpack the file again from its start for each glyph.
    if data.startswith(_GZIP):
        data = zlib.decompressobj(wbits=31).decompress(data, _LARGEST_FILE)
    # It refuses a BDF file whose last line has no end.
    return data + b"\n" if data.endswith(b"ENDFONT") else data


@functools.cache
def _packaged(name: str) -> Font:
    try:
        return Font(_read(f"{FOLDER}/{name}.pcf.gz"), int(name.partition("x")[2]))
    except (OSError, zlib.error) as error:
        raise Error(f"cannot read the font {FOLDER}/{name}.pcf.gz; "
                    "sudo apt install xfonts-base, or use --font") from error


def _face(rows: int, columns: int, sizes: Sequence[_Size]) -> Face:
    """The first size whose letters have room."""
    for needed, baseline, (name, *others), sheets in sizes:
        if needed <= rows and int(name.partition("x")[0]) - 1 <= columns:
            return Face(_packaged(name), rows, baseline + (rows - needed + 1) // 2, others, sheets)
    raise Error(f"text needs {FEWEST_ROWS} rows, and the display has {rows}; "
                "use show, or --rotate 90 if it is wide enough")


@functools.cache
def largest(rows: int, columns: int = _LARGEST_SIZE) -> Face:
    return _face(rows, columns, _SIZES)


@functools.cache
def for_digits(rows: int, columns: int) -> Face:
    return _face(rows, max(columns, FEWEST_COLUMNS),
                 [_DIGIT_OF_5X7, *_SIZES] if rows == 7 else _SIZES)


def _at_size(data: bytes, size: int, scalable: bool) -> Font | None:
    try:
        return Font(data, size, scalable)
    except OSError:
        return None


def from_file(path: Path, rows: int, text: str, size: int | None) -> Face:
    """A user's font at a size in pixels, or else at the largest one at which the text fits."""
    if size is not None and not (isinstance(size, int) and 1 <= size <= _LARGEST_SIZE):
        raise Error(f"{size!r} is not a font size; give 1 to {_LARGEST_SIZE} whole pixels")
    try:
        data = _read(path) if stat.S_ISREG(os.stat(os.fspath(path)).st_mode) else b""
    except OSError as error:
        raise Error(f"{path}: {error.strerror}; give the path of a font file") from error
    except zlib.error:
        data = b""
    scalable = bool(_at_size(data, _LARGEST_SIZE + 1, True))
    sizes = range(min(2 * rows, _LARGEST_SIZE) if scalable else _LARGEST_SIZE, 0, -1)
    # Each size holds a copy of the file, so only one at a time is kept.
    offered = [each for each in ([size] if size and scalable else sizes)
               if _at_size(data, each, scalable)]
    if not offered:
        raise Error(f"{path} is not a font; give a PCF, BDF, TrueType or OpenType file")
    if size and size not in offered:
        raise Error(f"{path} is a bitmap font with no size of {size} pixels; "
                    f"give {' or '.join(map(str, offered))}, or no size")
    whole = " ".join(sorted({"H", *text}))
    for sample in whole, "H":  # Failing all else, each letter that sticks out is fitted singly
        for each in [size] if size else offered:
            font = Font(data, each, scalable)
            ink = font.draw(sample)
            if (spare := rows - ink.image.height) >= 0:
                return Face(font, rows, spare // 2 - ink.top,
                            whole_words=scalable and sample == whole)
    raise Error(f"{path} needs {ink.image.height} rows, and the display has {rows}; "
                f"give a smaller {'size' if size and scalable else 'font'}")

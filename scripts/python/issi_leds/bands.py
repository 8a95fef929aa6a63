# SPDX-License-Identifier: GPL-2.0-only
"""Hands over an image of any mode in bands of rows, so that a large one is never copied whole.

The bands are in RGBa: with their colours multiplied by alpha, which puts them over black.
"""

from __future__ import annotations

import struct
import zlib
from collections.abc import Iterator

from PIL import Image, ImageFile

_PIXELS = 1 << 19  # In a band
_READ_BYTES = 1 << 16

# For the PNGs that Pillow would hold in four bytes a pixel: the bytes of a pixel in the file
_PNG_PIXEL_BYTES = {"LA": 2, "RGB": 3, "RGBA": 4,
                    "I;16B": 2, "LA;16B": 4, "RGB;16B": 6, "RGBA;16B": 8}


def _rows(image: Image.Image) -> int:
    return max(1, _PIXELS // image.width)


def rgba(band: Image.Image) -> Image.Image:
    if band.mode.startswith("I"):  # 16 bits, which convert() would clip instead of scaling
        band = band.convert("I").point(lambda value: value * (1 / 256)).convert("L")
    elif band.mode == "F":
        band = band.point(lambda value: value * 255 + 0.5).convert("L")
    elif band.mode in ("CMYK", "YCbCr", "HSV", "LAB"):
        band = band.convert("RGB")
    elif band.mode == "La":
        band = band.convert("LA")
    return band if band.mode == "RGBa" else band.convert("RGBA").convert("RGBa")


def of_image(image: Image.Image) -> Iterator[Image.Image]:
    for top in range(0, image.height, _rows(image)):
        yield rgba(image.crop((0, top, image.width, min(top + _rows(image), image.height))))


def _png_layout(image: ImageFile.ImageFile) -> str:
    """Pillow's name for the channels and the depth in the file. Empty for other formats."""
    return str(image.tile[0][3]) if image.format == "PNG" else ""


def mend_transparency(image: ImageFile.ImageFile) -> None:
    """Pillow brings a PNG's pixels to 8 bits, but not the colour that it names as transparent."""
    layout, colour = _png_layout(image), image.info.get("transparency")
    if colour is None:
        return
    if white := {"1": 1, "L;2": 3, "L;4": 15}.get(layout):
        image.info["transparency"] = (colour & white) * 255 // white
    elif layout == "I;16B":
        image.info["transparency"] = colour >> 8
    elif layout == "RGB;16B":
        image.info["transparency"] = tuple(part >> 8 for part in colour)


def _png_data(image: ImageFile.ImageFile) -> Iterator[bytes]:
    file = image.fp
    file.seek(image.tile[0][2] - 8)
    while True:
        length, kind = struct.unpack(">I4s", file.read(8))
        if kind != b"IDAT":
            return
        for start in range(0, length, _READ_BYTES):
            if not (data := file.read(min(_READ_BYTES, length - start))):
                raise EOFError
            yield data
        file.read(4)


def _of_png(image: ImageFile.ImageFile, layout: str) -> Iterator[Image.Image]:
    """Give Pillow's decoder a band at a time, after the row above, which its rows refer to."""
    row_bytes = 1 + image.width * _PNG_PIXEL_BYTES[layout]  # The first names the row's filter
    above = bytearray(row_bytes)
    mode, raw_mode = ("L", "L;16B") if layout == "I;16B" else (image.mode, layout)
    data = _png_data(image)
    inflater = zlib.decompressobj()
    for top in range(0, image.height, _rows(image)):
        rows = 1 + min(_rows(image), image.height - top)
        raw = bytearray(above)
        while missing := rows * row_bytes - len(raw):
            raw += (inflater.decompress(inflater.unconsumed_tail, missing)
                    or inflater.decompress(next(data), missing))
        band = Image.frombytes(mode, (image.width, rows), zlib.compress(raw, 0), "zip", raw_mode)
        # Of 16 bits Pillow keeps the high byte, which depends on high bytes alone.
        last = band.crop((0, rows - 1, image.width, rows)).convert(raw_mode.partition(";")[0])
        above[1::2 if "16" in layout else 1] = last.tobytes()
        band.info = image.info
        yield rgba(band.crop((0, 1, image.width, rows)))


def of_file(image: ImageFile.ImageFile) -> Iterator[Image.Image]:
    """For an image that has just been opened."""
    if (layout := _png_layout(image)) in _PNG_PIXEL_BYTES and \
            image.width * image.height > _PIXELS and not image.info.get("interlace"):
        return _of_png(image, layout)
    image.load()  # A TIFF turns itself upright, and only then knows its size
    return of_image(image)

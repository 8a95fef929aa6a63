# SPDX-License-Identifier: GPL-2.0-only
"""Fits pictures to a display: their size, their place and their tones.

The frames of an animation are judged together, so that none jumps or flickers.
"""

from __future__ import annotations

import functools
import itertools
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, cast

from PIL import Image, ImageChops

Size = tuple[int, int]

_BOX, _NEAREST = Image.Resampling.BOX, Image.Resampling.NEAREST

_EXIF_ORIENTATION = 0x112
_UPRIGHT = {2: Image.Transpose.FLIP_LEFT_RIGHT, 3: Image.Transpose.ROTATE_180,
            4: Image.Transpose.FLIP_TOP_BOTTOM, 5: Image.Transpose.TRANSPOSE,
            6: Image.Transpose.ROTATE_270, 7: Image.Transpose.TRANSVERSE,
            8: Image.Transpose.ROTATE_90}
_SIDEWAYS = range(5, 9)

_LARGEST_ART = 2  # Times the display's width and height
_DRAWING_COLOURS, _DRAWING_SHARE = 8, 0.6  # So few colours cover so much of a drawing
_SAMPLE = 32  # Pixels each way whose colours are counted
_WITHOUT_NOISE = bytes(value & ~7 for value in range(256))
_NEARLY_BLACK = 32
_FROM_HALF = [0] * 128 + [255] * 128
_LUMINANCE, _STRONGEST, _ALPHA = 0, 1, 3  # The channels that _both_greys() makes


class Target(NamedTuple):
    size: Size
    mode: str
    levels: int
    fill: bool
    digits: Sequence[range]


class Frame(NamedTuple):
    """All that is kept of an image. The pictures are upright, and in RGBa."""

    scaled: Image.Image
    art: Image.Image | None  # Of pixel art: one pixel for each of its squares
    is_drawing: bool


def _fits(size: Size, room: Size) -> bool:
    return size[0] <= room[0] and size[1] <= room[1]


def _size_within(source: Size, room: Size) -> Size:
    """The largest size of the same shape. Enlarging by a fraction would double some rows."""
    scale = min(room[0] / source[0], room[1] / source[1])
    scale = int(scale) or scale
    return max(1, round(source[0] * scale)), max(1, round(source[1] * scale))


def _digit(target: Target) -> range:
    return target.digits[(len(target.digits) - 1) // 2]


def _room(source: Size, target: Target) -> Size:
    """The size of the display, or of a digit if the picture belongs on one."""
    width, height = target.size
    if target.digits and not target.fill:
        digit = len(_digit(target)), height
        wanted = _size_within(source, target.size)[0]
        left = (width - wanted) // 2
        lit = sum(left <= x < left + wanted for x in itertools.chain(*target.digits))
        # Across a gap, a slightly wider picture would lose its middle and gain no columns.
        if _fits(source, digit) or lit <= digit[0]:
            return digit
    return target.size


def _edges(band: Image.Image, above: Image.Image, top: int) -> Iterator[int]:
    """The columns and rows at which the colour changes."""
    columns, _ = ImageChops.difference(band, ImageChops.offset(band, 1, 0)).getprojection()
    lowered = ImageChops.offset(band, 0, 1)
    lowered.paste(above, (0, 1 - above.height))
    _, rows = ImageChops.difference(band, lowered).getprojection()
    yield from itertools.compress(itertools.count(), columns)
    yield from itertools.compress(itertools.count(top), rows)


def _both_greys(band: Image.Image) -> Image.Image:
    """For one colour: the luminance in place of red, and the strongest channel in the others."""
    *colours, alpha = band.split()
    strongest = functools.reduce(ImageChops.lighter, colours)
    luminance = Image.merge("RGB", colours).convert("L")
    return Image.merge("RGBa", (luminance, strongest, strongest, alpha))


def _is_drawing(sample: Image.Image) -> bool:
    size = min(sample.width, _SAMPLE), min(sample.height, _SAMPLE)
    pixels = sample.resize(size, _NEAREST).tobytes().translate(_WITHOUT_NOISE)
    colours = Counter(memoryview(pixels).cast("I"))
    commonest = sum(count for _, count in colours.most_common(_DRAWING_COLOURS))
    return commonest >= _DRAWING_SHARE * colours.total()


def orientation(image: Image.Image) -> int:
    # Without the test, Pillow would decode a PNG to look behind its pixels.
    return image.getexif().get(_EXIF_ORIENTATION, 1) if "exif" in image.info else 1


def read(image: Image.Image, bands: Iterable[Image.Image], target: Target) -> Frame:
    """In one pass over the bands: scale an image, look for pixel art, and sample its colours."""
    stored = orientation(image)
    width, height = image.size
    room = _room((height, width), target)[::-1] if stored in _SIDEWAYS \
        else _room(image.size, target)
    size, left, top = _size_within(image.size, room), 0.0, 0.0
    if target.fill:
        size, scale = room, max(room[0] / width, room[1] / height)
        left, top = (max(0, side - wanted / scale) / 2 for side, wanted in zip(image.size, room))

    # The side of pixel art's squares divides the place of every edge.
    smallest_square = math.inf if target.fill else \
        max(width / room[0], height / room[1]) / _LARGEST_ART
    square = 1 if _fits(image.size, room) else math.gcd(width, height)
    scaled = Image.new("RGBa", (size[0], height))
    # Wide enough to have pixels from within each square
    sample = Image.new("RGBa", (min(width, _SAMPLE + 2 * _LARGEST_ART * room[0]), height))
    y, above = 0, None
    for band in bands:
        if square > 1 and square >= smallest_square:
            square = math.gcd(square, *_edges(band, above or band, y))
        sample.paste(band.resize((sample.width, band.height), _NEAREST), (0, y))
        tones = _both_greys(band) if target.mode == "L" else band
        # BOX averages when it shrinks, and keeps hard edges when it enlarges.
        scaled.paste(tones.resize((size[0], band.height), _BOX,
                                  (left, 0, width - left, band.height)), (0, y))
        y, above = y + band.height, band

    scaled = scaled.resize(size, _BOX, (0, top, size[0], height - top))
    art = None
    if square >= smallest_square:
        art = sample.resize((width // square, height // square), _NEAREST)
        art = _both_greys(art) if target.mode == "L" else art
    if (turn := _UPRIGHT.get(stored)) is not None:
        scaled, art = scaled.transpose(turn), art and art.transpose(turn)
    return Frame(scaled, art, _is_drawing(sample))


def _extrema(band: Image.Image) -> tuple[int, int]:
    return cast(tuple[int, int], band.getextrema())


def _spread(darkest: Image.Image, lightest: Image.Image, channel: int) -> int:
    return _extrema(lightest.getchannel(channel))[1] - _extrema(darkest.getchannel(channel))[0]


def _is_dark_icon(darkest: Image.Image, lightest: Image.Image) -> bool:
    """It has a transparent ground, and nothing on that is half as bright as white."""
    *colours, alpha = lightest.split()
    half = alpha.point([value // 2 + (value < 255) for value in range(256)])  # 1 for rounding
    return _spread(darkest, lightest, _ALPHA) > 0 and \
        not any(ImageChops.subtract(colour, half).getbbox() for colour in colours)


def _needs_luminance(darkest: Image.Image, lightest: Image.Image) -> bool:
    """Whether a drawing would vanish into its ground: red on white, say, or yellow on blue."""
    corners = [cast(int, end.getchannel(_LUMINANCE).getpixel(corner)) for end in (darkest, lightest)
               for corner in ((0, 0), (0, -1), (-1, 0), (-1, -1))]
    return max(corners) - min(corners) < _NEARLY_BLACK and \
        2 * _spread(darkest, lightest, _STRONGEST) < _spread(darkest, lightest, _LUMINANCE)


def _toned(smalls: list[Image.Image], mode: str, is_drawing: bool) -> list[Image.Image]:
    """The pictures of a file, from RGBa to the display's mode, or to grey."""
    ends = [functools.reduce(end, smalls) for end in (ImageChops.darker, ImageChops.lighter)]
    if _is_dark_icon(*ends):
        channel = _ALPHA
    elif mode == "L":
        channel = _STRONGEST if is_drawing and not _needs_luminance(*ends) else _LUMINANCE
    else:
        return [Image.merge("RGB", small.split()[:_ALPHA]) for small in smalls]
    return [small.getchannel(channel) for small in smalls]


def pixel_by_pixel(image: Image.Image, target: Target) -> Image.Image:
    """A program's image, from RGBa. Judging it as a whole would make its next one flicker."""
    colours = image.split()[:_ALPHA]
    picture = Image.merge("RGB", colours) if target.mode == "RGB" \
        else functools.reduce(ImageChops.lighter, colours)
    return picture.point(_FROM_HALF * len(picture.mode)) if target.levels == 2 else picture


def _without_margins(pictures: list[Image.Image], room: Size) -> list[Image.Image]:
    """Cut dark margins if that makes pixel art fit, as it does many icons of 8x8 on 7 rows."""
    left, top, right, bottom = functools.reduce(ImageChops.lighter, pictures).getbbox() or [0] * 4
    if not _fits((right - left, bottom - top), room):
        return pictures
    width, height = min(pictures[0].width, room[0]), min(pictures[0].height, room[1])
    x = min(left, max(right - width, (pictures[0].width - width) // 2))
    y = min(top, max(bottom - height, (pictures[0].height - height) // 2))
    return [picture.crop((x, y, x + width, y + height)) for picture in pictures]


def _two_levels(band: Image.Image) -> Image.Image:
    """A drawing is cut between its two tones. Only what is mostly shades is dithered."""
    darkest, lightest = _extrema(band)
    quarter = (lightest - darkest) // 4
    shades = sum(band.histogram()[darkest + quarter + 1:lightest - quarter])
    if lightest - darkest >= _NEARLY_BLACK * 3 // 4 and shades < 0.4 * band.width * band.height:
        return band.point([255 * (2 * value > darkest + lightest) for value in range(256)])
    # Noise in a black or white ground must not gather into stray dots.
    clean = band.point([0 if value < _NEARLY_BLACK else 255 if value > 255 - _NEARLY_BLACK
                        else value for value in range(256)])
    return clean.convert("1").convert("L")


def _placed(small: Image.Image, target: Target) -> Image.Image:
    columns = range(target.size[0])
    if target.digits and small.width <= len(_digit(target)):
        columns = _digit(target)
    picture = Image.new(target.mode, target.size)
    picture.paste(small, (columns.start + (len(columns) - small.width) // 2,
                          (picture.height - small.height) // 2))
    return picture


def pictures(frames: Sequence[Frame], target: Target, whole_file: bool) -> list[Image.Image]:
    """Only a whole file is judged by what it shows: a program's next image may differ."""
    arts = [frame.art for frame in frames if frame.art]
    grid = math.lcm(*(art.width for art in arts)), math.lcm(*(art.height for art in arts))
    width, height = target.size
    is_art = len(arts) == len(frames) and _fits(grid, (_LARGEST_ART * width, _LARGEST_ART * height))
    smalls = ([art.resize(grid, _NEAREST) for art in arts] if is_art
              else [frame.scaled for frame in frames])
    room = _room(grid, target)
    if whole_file:
        is_drawing = 2 * sum(frame.is_drawing for frame in frames) > len(frames)
        smalls = _toned(smalls, target.mode, is_drawing)
        smalls = _without_margins(smalls, room) if is_art else smalls
    if is_art:
        smalls = [small.resize(_size_within(small.size, room), _BOX) for small in smalls]
    if not whole_file:
        smalls = [pixel_by_pixel(small, target) for small in smalls]
    elif target.levels == 2:
        smalls = [Image.merge(small.mode, list(map(_two_levels, small.split())))
                  for small in smalls]
    return [_placed(small, target) for small in smalls]

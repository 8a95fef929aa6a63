# SPDX-License-Identifier: GPL-2.0-only
"""Reads image files and the images of programs, and explains those that cannot be shown."""

from __future__ import annotations

import contextlib
import io
import itertools
import os
import re
import shlex
import warnings
from collections.abc import Iterable, Iterator, Sequence
from typing import BinaryIO

from PIL import Image, ImageFile

from . import bands, fitting
from .fitting import Size, Target
from .sysfs import Error

Source = str | os.PathLike[str] | BinaryIO

MOST_MEGAPIXELS = 80
MOST_MEGAPIXELS_IN_ALL = 300  # In the frames of an animated file
MOST_SIDE = 65_535
MOST_FRAMES = 10_000
MOST_PIPED_MIB = 128

# The further pictures of other formats are pages, layers or previews.
_ANIMATED = ("GIF", "PNG", "WEBP", "AVIF", "FLI")
# Like web browsers, take a delay this short to mean none.
_NO_DELAY_MS, _DEFAULT_DELAY_MS = 10, 100

# What people take for images and Pillow cannot read: how it begins, its name, and a converter
_FOREIGN = (
    (rb"(\xef\xbb\xbf)?\s*(<[?!](?!(?i:doctype html)).*)?<svg\b", "an SVG drawing",
     "rsvg-convert -o picture.png {}"),
    (rb"....ftyp(hei|hev|mif1|msf1)", "a HEIC image", "heif-convert {} picture.png"),
    (rb"....ftypavi", "an AVIF image", "heif-convert {} picture.png"),
    (rb"....(ftyp|moov|mdat|wide)|\x1a\x45\xdf\xa3|RIFF....AVI |OggS|FLV|\0\0\x01[\xb3\xba]",
     "a video", "ffmpeg -i {} -t 60 -vf fps=15,scale=-1:64 picture.gif"),
)
_HEAD_BYTES = 4096
_WEBP_PIXEL_BYTES = 16  # What decoding takes
_DRAFT_DETAIL = 16  # Pixels that a JPEG keeps, each way, for one of the display


def _exact(image: Image.Image, target: Target) -> Image.Image:
    """The picture from an image of the display's size. Each pixel depends on itself alone."""
    if "transparency" not in image.info and \
            (image.mode == "1" or (image.mode in ("L", target.mode) and target.levels > 2)):
        return image
    return fitting.pixel_by_pixel(bands.rgba(image), target)


def _is_exact(image: Image.Image, target: Target) -> bool:
    return image.size == target.size and fitting.orientation(image) == 1


def _loaded(image: object) -> Image.Image:
    if not isinstance(image, Image.Image):
        raise TypeError(f"a frame must be a Pillow image, not {type(image).__name__}")
    _check_sides(image, "the image")
    try:
        image.load()
    except OSError as error:
        raise Error("the image is damaged or cut short; copy or save it again") from error
    except (AssertionError, AttributeError, ValueError) as error:
        raise Error("the image has been closed; show it before that, or show a copy()") from error
    if 0 in image.size:
        raise Error("the image has no pixels; give it a width and a height")
    return image


def _read(image: Image.Image, target: Target) -> fitting.Frame:
    return fitting.read(image, bands.of_image(image), target)


def fit(image: Image.Image, size: Size, mode: str, levels: int, fill: bool,
        digits: Sequence[range] = ()) -> Image.Image:
    """A picture for the display from a program's image, which stays as it is."""
    target = Target(size, mode, levels, fill, digits)
    if _is_exact(_loaded(image), target):
        return _exact(image, target)
    whole_file = image.format is not None and not getattr(image, "is_animated", False)
    return fitting.pictures([_read(image, target)], target, whole_file)[0]


def fit_all(images: Iterable[Image.Image], size: Size, mode: str, levels: int, fill: bool,
            digits: Sequence[range] = ()) -> list[Image.Image]:
    """The same for an animation. The program may draw each frame over the one before."""
    target = Target(size, mode, levels, fill, digits)
    pictures: list[Image.Image] = []
    for (exact, _), alike in itertools.groupby(
            map(_loaded, itertools.islice(images, MOST_FRAMES + 1)),
            lambda image: (_is_exact(image, target), image.size)):
        if exact:
            pictures += [_exact(image, target).copy() for image in alike]
        else:
            pictures += fitting.pictures([_read(image, target) for image in alike], target, False)
    if not pictures:
        raise Error("the animation has no frames; give at least one image")
    _check_frames(len(pictures), "the animation")
    return pictures


def _rest(file: BinaryIO, name: str) -> BinaryIO:
    copy = io.BytesIO()
    while data := file.read(1 << 20):
        if copy.tell() + len(data) > MOST_PIPED_MIB << 20:
            raise Error(f"{name} has more than {MOST_PIPED_MIB} MiB; give the image as a file")
        copy.write(data)
    copy.seek(0)
    return copy


@contextlib.contextmanager
def _seekable(source: Source, name: str) -> Iterator[BinaryIO]:
    opened: contextlib.AbstractContextManager[BinaryIO]
    try:
        if isinstance(source, (str, os.PathLike)):
            opened = open(source, "rb")
        else:
            opened = contextlib.nullcontext(source)
    except OSError as error:
        if re.match("(?i)(https?|ftp|file):/", name):
            raise Error(f"{name} is a URL; fetch it with: "
                        f"curl -L {shlex.quote(name)} | issi-leds show -") from error
        raise Error(f"{name}: {error.strerror}; give an image file that you may read") from error
    with opened as file:
        if getattr(file, "closed", False):
            raise Error(f"{name} has been closed; show it before that")
        if not isinstance(file.read(0), bytes):
            raise TypeError(f"{name} is open as text; open it with mode 'rb'")
        if not (hasattr(file, "seekable") and file.seekable()):
            yield _rest(file, name)
            return
        start = file.tell()
        try:
            at_end = not file.read(1)  # As when a program has just saved an image in it
            yield _rest(file, name) if file.seek(0 if at_end else start) else file
        finally:
            file.seek(start)  # So that it can be shown again


def _loops(image: Image.Image) -> int:
    """A GIF counts the rounds after the first, and has none unless it says so."""
    loops = image.info.get("loop")
    return 1 if loops is None else loops + (image.format == "GIF" and loops > 0)


def _check_frames(count: int, name: str) -> None:
    if count > MOST_FRAMES:
        raise Error(f"{name} has more than {MOST_FRAMES} frames; shorten it")


def _check_pixels(count: int) -> None:
    if count > MOST_MEGAPIXELS * 1_000_000:
        raise Image.DecompressionBombError


def _check_sides(image: Image.Image, name: str) -> None:
    if max(image.size) > MOST_SIDE:
        raise Error(f"{name} has a side of more than {MOST_SIDE} pixels; scale it down")


def _check_size(image: Image.Image, name: str, frames: int = 1) -> None:
    _check_sides(image, name)
    _check_pixels(image.width * image.height)
    if image.width * image.height * frames > MOST_MEGAPIXELS_IN_ALL * 1_000_000:
        raise Error(f"{name} has more than {MOST_MEGAPIXELS_IN_ALL} megapixels in its {frames} "
                    "frames; scale it down, or shorten it")


def _webp_pixels(head: bytes) -> int:
    """How many a file has, if it is a WebP, by each of the three kinds of header."""
    def side(bit: int, bits: int) -> int:
        return (int.from_bytes(head[20:30], "little") >> bit) % (1 << bits)

    return {b"WEBPVP8 ": side(48, 14) * side(64, 14),
            b"WEBPVP8L": (side(8, 14) + 1) * (side(22, 14) + 1),
            b"WEBPVP8X": (side(32, 24) + 1) * (side(56, 24) + 1)}.get(head[8:16], 0)


def _check_memory(size: int) -> None:
    """Raise MemoryError where the WebP and JPEG libraries would report damage instead."""
    bytes(size)


def _read_still(image: ImageFile.ImageFile, target: Target) -> fitting.Frame:
    samples = image.width * image.height * len(image.getbands())
    image.draft(None, (max(target.size) * _DRAFT_DETAIL,) * 2)
    try:
        return fitting.read(image, bands.of_file(image), target)
    except OSError:
        if image.info.get("progressive"):  # It keeps up to two bytes for each sample
            _check_memory(2 * samples)
        raise


def _decode(file: BinaryIO, name: str, target: Target) -> tuple[list[Image.Image], list[int], int]:
    image = Image.open(file)
    _check_size(image, name)
    bands.mend_transparency(image)
    if image.format not in _ANIMATED or (count := getattr(image, "n_frames", 1)) == 1:
        return fitting.pictures([_read_still(image, target)], target, True), [], 1

    # An APNG may begin with a picture for programs that cannot play it.
    numbers = range(int(image.info.get("default_image", False)), count)
    _check_frames(len(numbers), name)
    _check_size(image, name, len(numbers))
    frames, delays_ms, loops = [], [], _loops(image)
    for number in numbers:
        image.seek(number)
        _check_size(image, name, len(numbers))  # A GIF may grow with any frame
        image.load()
        frames.append(_read(image, target))
        delay = round(image.info.get("duration", 0))
        delays_ms.append(delay if delay > _NO_DELAY_MS else _DEFAULT_DELAY_MS)
    return fitting.pictures(frames, target, True), delays_ms, loops


def load(source: Source, size: Size, mode: str, levels: int, fill: bool,
         digits: Sequence[range] = ()) -> tuple[list[Image.Image], list[int], int]:
    """A file's pictures, fitted to the display; their delays in ms; and how often they play."""
    path = source if isinstance(source, (str, os.PathLike)) else getattr(source, "name", "<stdin>")
    name = "the input" if path == "<stdin>" else str(path)
    with _seekable(source, name) as file, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        head = file.read(_HEAD_BYTES)
        file.seek(0)
        try:
            _check_pixels(pixels := _webp_pixels(head))
            _check_memory(pixels * _WEBP_PIXEL_BYTES)
            return _decode(file, name, Target(size, mode, levels, fill, digits))
        except Error:
            raise
        except Image.DecompressionBombError as error:
            raise Error(f"{name} has more than {MOST_MEGAPIXELS} megapixels; "
                        "scale it down") from error
        except MemoryError as error:
            raise Error(f"{name} needs more memory than there is; scale it down") from error
        except Exception as error:  # Pillow's readers fail on damage in a dozen ways
            for start, kind, command in _FOREIGN:
                if re.match(start, head, re.DOTALL):
                    argument = "FILE" if path == "<stdin>" else shlex.quote(name)
                    raise Error(f"{name} is {kind}; convert it with: "
                                f"{command.format(argument)}") from error
            if isinstance(error, Image.UnidentifiedImageError):
                raise Error(f"{name} is not an image, or is cut short; "
                            "give a PNG, JPEG, GIF, WebP or PNM file") from error
            raise Error(f"{name} is damaged or cut short; copy or save it again") from error

# SPDX-License-Identifier: GPL-2.0-only
"""Makes one line of characters out of text as people have it."""

from __future__ import annotations

import codecs
import re
import sys
import unicodedata

from .sysfs import Error

MOST_CHARACTERS = 10_000
MOST_BYTES = 1 << 20

_TOO_LONG = f"the text is longer than {MOST_CHARACTERS} characters; shorten it"
_MARKS = ((codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"),
          (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"),
          (codecs.BOM_UTF8, "utf-8-sig"))

# The forms of ECMA-48, with those that the Linux console and screen add
_ESCAPE_SEQUENCE = r"""(?x)
      \x1b\] (?: P[0-9a-fA-F]{7} | R )                       # The console's palette
    | (?: \x1b[]PX^_k] | [\x90\x98\x9d-\x9f] )               # A string, such as a title or a link,
      [^\a\x1b\x90\x98\x9c-\x9f]* (?: \a | \x1b\\ | \x9c )   # up to its terminator
    | \x1b[]PX^_k] [^\x1b\r\n]*                              # One that was cut short
    | (?: \x1b\[\[? | \x9b ) [0-?]* [ -/]* [@-~]?            # Colours, movements and keys
    | \x1b [NO]? [ -/]* [0-~]?                               # Character sets, and all the rest
"""

# Unicode's bidirectional classes: letters of either direction, numerals, what stands inside a
# number and what stands beside one
_DIRECTIONS = {"L": "L", "R": "R", "AL": "R", "EN": "9", "AN": "9", "CS": ":", "ES": ":", "ET": "%"}
_MIRRORED = str.maketrans("()[]{}<>«»‹›≤≥", ")(][}{><»«›‹≥≤")


def _encodings(data: bytes) -> list[str]:
    """What the bytes may be in, the likeliest first."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return [encoding]
    # In UTF-16 the alphabets up to Arabic have a high byte that is no character of other text.
    even, odd = (sum(byte <= 6 for byte in data[start::2]) for start in (0, 1))
    if len(data) % 2 == 0 and max(even, odd) * 4 > len(data):
        return ["utf-16-be" if even > odd else "utf-16-le"]
    return ["utf-8", sys.getfilesystemencoding(), "cp1252", "latin-1"]


def _decode(data: bytes) -> str:
    if len(data) > MOST_BYTES:
        raise Error(_TOO_LONG)
    # A stray byte must not turn all the rest of UTF-8 into Latin-1.
    lenient = data.decode(errors="replace")
    if 0 < 2 * lenient.count("\ufffd") <= len(lenient) - len(lenient.encode("ascii", "ignore")) \
            and _encodings(data)[0].startswith("utf-8"):
        data = lenient.encode()
    for encoding in _encodings(data):
        try:
            text = data.decode(encoding).rstrip("\0")
        except UnicodeDecodeError:
            continue
        if "\0" in text:
            raise Error("the input is not text; save it as UTF-8, or use show for an image")
        return text
    raise Error(f"the text is cut short or is not all {encoding.removesuffix('-sig').upper()}; "
                "save it again as UTF-8")


def _shown(character: str) -> str:
    category = unicodedata.category(character)
    if character == "\t" or category == "Zs":
        return " "
    if character in "℃℉":  # The small fonts have them only as two characters
        return unicodedata.normalize("NFKC", character)
    invisible = category in ("Cc", "Cf") or "\ufe00" <= character <= "\ufe0f"
    return "" if invisible else character


def _as_text(words: object) -> str:
    if isinstance(words, bytes | bytearray):
        return _decode(bytes(words))
    # A date or an exception says how it reads; None, a list or an image is a mistake.
    if not isinstance(words, int | float) and type(words).__str__ is object.__str__:
        raise TypeError(f"text must be a string, bytes or a number, not {type(words).__name__}")
    return str(words)


def one_line(words: object) -> str:
    """Lines are joined by a space. A single line keeps its spaces, which can place it."""
    text = _as_text(words)
    if not text.rstrip().isprintable():  # Compiling the pattern costs more than drawing a word
        text = re.sub(_ESCAPE_SEQUENCE, "", text)
    lines = ["".join(map(_shown, line)) for line in text.splitlines()]
    lines = [line for line in lines if line.strip()]
    text = unicodedata.normalize("NFC", " ".join(lines if len(lines) == 1
                                                 else map(str.strip, lines)))
    if len(text) > MOST_CHARACTERS:
        raise Error(_TOO_LONG)
    return text


def _brackets(text: str) -> list[tuple[int, int]]:
    opened, pairs = [], []
    for place, character in enumerate(text):
        if character in "([{":
            opened.append(place)
        elif character in ")]}" and opened:
            pairs.append((opened.pop(), place))
    return sorted(pairs)


def _directions(text: str, kinds: str, base: str) -> str:
    """For each character L, R, or 9 if it is part of a number among right-to-left words."""
    kinds = re.sub("%*9(:?9)*%*", lambda number: "9" * len(number[0]), kinds)
    kinds = re.sub("L[^R]*", lambda run: run[0].replace("9", "L"), base + kinds)[1:]
    strong = re.sub("[:%]", " ", kinds).replace("9", "R")
    other = "R" if base == "L" else "L"

    # A pair of brackets reads like the line, unless the other direction is both in and before it.
    for start, end in _brackets(text):
        before, inside = strong[:start], strong[start + 1:end]
        if inside.strip():
            way = other if base not in inside and before.rstrip().endswith(other) else base
            strong = before + way + inside + way + strong[end + 1:]

    strong = re.sub(f"{other}[ {other}]*{other}", lambda run: other * len(run[0]), strong)
    return "".join("9" if kind == "9" else way
                   for kind, way in zip(kinds, strong.replace(" ", base)))


def left_to_right(text: str) -> str:
    """The characters in the order in which they stand, by the core of Unicode's algorithm.

    Hebrew is reversed and its brackets are mirrored. The first letter decides from which side
    the whole line reads.
    """
    kinds = "".join(_DIRECTIONS.get(unicodedata.bidirectional(each), " ") for each in text)
    if "R" not in kinds:
        return text
    base = kinds.lstrip(" 9:%")[0]
    directions = _directions(text, kinds, base)
    for run in re.finditer(".+" if base == "R" else "[R9]+", directions):
        pieces = [text[piece.start():piece.end()].translate(_MIRRORED if piece[0] == "R" else {})
                  for piece in re.compile("R|[L9]+").finditer(directions, *run.span())]
        text = text[:run.start()] + "".join(reversed(pieces)) + text[run.end():]
    return text

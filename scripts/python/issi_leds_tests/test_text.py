# SPDX-License-Identifier: GPL-2.0-only
"""issi-leds text, on a mock sysfs."""

import codecs
import collections
import datetime
import itertools
import random

from issi_leds import Display, Error, fonts, lettering, plain_text
from PIL import Image, ImageDraw, ImageFont

from .mock import UNTOUCHED, SysfsTest, rows

WIDE = 200
OUTLINE_FONT = "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf"
LATIN_1 = [each for each in map(chr, range(256)) if each.isprintable() and each != " "]
SIX_DIGITS = [range(left, left + 5) for left in range(0, 45, 8)]  # The Micro Dot pHAT's
TWO_DIGITS = [range(0, 5), range(5, 10)]  # The LED Dot Matrix's


def _trimmed(picture):
    lit = [x for x, column in enumerate(zip(*picture)) if set(column) != {"."}]
    return [row[lit[0]:lit[-1] + 1] for row in picture]


def _still(chip, words, **options):
    Display(chip.path.name).text(words, **options)
    return _trimmed(chip.rows)


def _rows(mask):
    return rows(mask.tobytes(), mask.width)


def _ink(mask):
    return _rows(mask.crop(mask.getbbox()))


def _line(words, size, digits=(), font=None, font_size=None):
    return lettering.line(words, size, digits, font, font_size)


def _refusal(call, *arguments, **options):
    try:
        call(*arguments, **options)
    except (Error, TypeError) as error:
        return str(error)
    assert False, f"{arguments} {options} was accepted"


class TextTest(SysfsTest):
    def test_text_that_fits_stands_in_the_middle(self):
        chip = self.sysfs.chip(12, 7)
        self.sysfs.succeeds("text", "Hi")
        self.assertEqual(chip.rows, ["..#..#..#...",
                                     "..#..#......",
                                     "..####.##...",
                                     "..#..#..#...",
                                     "..#..#..#...",
                                     "..#..#.###..",
                                     "............"])
        self.assertEqual(chip["animation/play"], "0")

    def test_a_clock_fits_17_columns_and_keeps_its_place(self):
        chip = self.sysfs.chip(17, 7)
        colons = set()
        for time_of_day in "11:11", "20:48", "09:57":
            Display().text(time_of_day)
            colons.add(tuple(row[7:10] for row in chip.rows))
        self.assertEqual(chip.frames, [])
        self.assertEqual(len(colons), 1)
        self.assertIn(".#.", colons.pop())

    def test_every_script_is_crisp_and_whole_at_each_height(self):
        for height in 5, 6, 7, 8, 9, 11, 16:
            chip = self.sysfs.chip(WIDE, height)
            box = _still(chip, "\N{GRINNING FACE}")
            outline = [row for row in box if "#" in row]
            self.assertTrue(outline[0] == outline[-1] == "#" * len(box[0]), box)
            self.assertEqual(set(outline[1:-1]), {"#" + "." * (len(box[0]) - 2) + "#"}, box)
            self.assertEqual(_still(chip, "漢"), box)

            seen = {each: tuple(_still(chip, each)) for each in "Grüße°CuПривтЖΩgjpqy,_21"}
            self.assertNotIn(tuple(box), seen.values())
            self.assertNotEqual(seen["ü"], seen["u"])
            self.assertFalse(any("+" in "".join(glyph) for glyph in seen.values()))
            if height == 5:  # The font has six rows, and no tail is lost.
                six = self.sysfs.chip(WIDE, 6)
                for each in "gy,_":
                    self.assertEqual("".join(seen[each]).count("#"),
                                     "".join(_still(six, each)).count("#"))

    def test_no_two_characters_of_latin_1_look_alike(self):
        # On three columns, the smaller letters take over.
        layouts = [((width, height), ()) for width in (3, WIDE) for height in range(5, 14)]
        for size, digits in [*layouts, ((45, 7), SIX_DIGITS)]:
            alike = collections.defaultdict(str)
            for each in [*LATIN_1, "漢"]:
                alike[tuple(_trimmed(_rows(_line(each, size, digits))))] += each
            self.assertFalse([group for group in alike.values() if len(group) > 1],
                             (size, alike.values()))

    def test_accents_beyond_latin_1_show_on_seven_rows(self):
        for accented, plain in zip("ČĚŐŘŚŠŮŻŽЁ", "CEORSSUZZЕ"):
            self.assertNotEqual(_ink(_line(accented, (WIDE, 7))), _ink(_line(plain, (WIDE, 7))),
                                accented)

    def test_dots_are_square(self):
        layouts = [((WIDE, height), ()) for height in range(5, 14)]
        for size, digits in [*layouts, ((45, 7), SIX_DIGITS)]:
            dot = _ink(_line(".", size, digits))
            self.assertIn(dot, (["#"], ["##", "##"]), (size, dot))
            self.assertEqual([row for row in _ink(_line(":", size, digits)) if "#" in row], 2 * dot)
            self.assertEqual(_ink(_line(";", size, digits))[0].strip("."), dot[0])

    def test_five_rows_cut_nothing_off(self):
        for each in "(){}©":
            glyph = _ink(_line(each, (WIDE, 5)))
            self.assertEqual(glyph, glyph[::-1])
        self.assertEqual(_ink(_line("j", (WIDE, 5))), ["..#", "...", "..#", "..#", "##."])

    def test_hebrew_reads_from_the_right(self):
        # A, B and C stand for Hebrew letters, which an editor would put in its own order.
        hebrew = str.maketrans("ABC", "אבג")
        for written, shown in {
                "a AB 21.5 C!": "a C 21.5 BA!", "AB!": "!BA", "AB (C)": "(C) BA",
                "[AB] C": "C [BA]",
                "a AB (C) z": "a (C) BA z", "a (AB) z": "a (BA) z", "AB (pi 4) C": "C (pi 4) BA",
                "A (B [12:30])": "([12:30] B) A", "A 50% < B": "B > 50% A", "A «B»": "«B» A",
                "A pi (x) B": "B pi (x) A", "A) B": "B (A"}.items():
            ordered = plain_text.left_to_right(written.translate(hebrew))
            self.assertEqual(ordered, shown.translate(hebrew), written)

    def test_terminal_escape_sequences_are_dropped(self):
        sequences = ("\x1b(B\x1b[m", "\x1b[m\x0f", "\x1b[38:2::255:0:0m", "\x1b[?25l", "\x1b[2 q",
                     "\x1b7", "\x1bc", "\x1b=", "\x1b#8", "\x1b%G", "\x1bOP", "\x1b[[A", "\x9b1m",
                     "\x1b]0;Grüße\a", "\x1b]8;;file:///a\x1b\\", "\x1bPq#0~~\n-~\x1b\\", "\x1b]R",
                     "\x1b]P1ff0000", "\x1b_Ga=T;AAAA\x1b\\", "\x1bktitle\x1b\\", "\x9d0;title\x9c")
        for one, other in itertools.product(sequences, repeat=2):
            text = f"{one}O{other}K{one}{other} (B)"
            self.assertTrue(
                plain_text.one_line(text) == plain_text.one_line(text.encode()) == "OK (B)", text)
        for cut_short in "\x1b", "\x1b[3", "\x1b(", "\x1b]0;tit":
            self.assertEqual(plain_text.one_line(f"OK{cut_short}\ngo"), "OK go")

    def test_text_may_be_anything_that_reads_as_text(self):
        for words, shown in ((21, "21"), (-0.5, "-0.5"), (bytearray(b"Hi"), "Hi"),
                             (datetime.time(12, 34), "12:34:00")):
            self.assertEqual(plain_text.one_line(words), shown)
        for words in None, ["Hi"], Image.new("L", (1, 1)):
            self.assertIn("must be a string", _refusal(plain_text.one_line, words))

    def test_longer_text_scrolls_through_from_dark_to_dark(self):
        generator = random.Random(1)
        for _ in range(20):
            width, height = generator.randint(5, 20), generator.randint(5, 9)
            words = "".join(generator.choices("HelloWürd2!Я", k=generator.randint(12, 20)))
            chip, speed = self.sysfs.chip(width, height), generator.randint(1, 100)
            Display(chip.path.name).text(words, speed=speed)
            self.assertEqual(chip.strip(), [
                row.rstrip(".") for row in _still(self.sysfs.chip(WIDE, height), words)])
            pictures = [rows(frame, width) for frame in chip.frames]
            for before, after in itertools.pairwise(pictures):
                self.assertEqual([row[1:] for row in before], [row[:-1] for row in after])
            self.assertTrue(any(chip.frames[0]))
            self.assertFalse(any(chip.frames[-1]))
            self.assertEqual((chip["animation/play"], chip["animation/loops"]), ("1", "0"))
            self.assertEqual(chip["animation/delay_ms"], str(round(1000 / speed)))
            self.assertEqual(set(chip.frame), {UNTOUCHED})

    def test_fades_left_by_someone_else_are_turned_off(self):
        chip = self.sysfs.chip(17, 7)
        chip["animation/fade_in_ms"] = 832
        Display().text("Hello, world")
        self.assertEqual(chip["animation/fade_in_ms"], "0")

    def test_the_same_text_again_changes_nothing(self):
        chip = self.sysfs.chip(17, 7)
        Display().text("Hello, world")
        chip["animation/state"], chip["animation/play"] = "playing", "unwritten"
        Display().text("Hello, world")
        self.assertEqual(chip["animation/play"], "unwritten")

    def test_a_scrolling_clock_goes_on_from_where_it_is(self):
        chip, fresh = self.sysfs.chip(17, 7), self.sysfs.chip(17, 7)
        generator = random.Random(2)
        Display(chip.path.name).text("19:59:57")
        place = 0
        for words in "19:59:58", "19:59:59", "10:00:00", "10:00:01":
            steps = generator.randrange(len(chip.frames))
            chip["animation/state"], chip["animation/current_frame"] = "playing", steps
            for each in chip, fresh:
                Display(each.path.name).text(words)
            place = (place + steps + 1) % len(fresh.frames)
            self.assertEqual(chip.frames, fresh.frames[place:] + fresh.frames[:place])
        for each in chip, fresh:
            Display(each.path.name).text("Something else")
        self.assertEqual(chip.frames, fresh.frames)

    def test_still_text_lands_on_the_digits(self):
        chips = self.sysfs.micro_dot_phat()

        def digits(words, *options):
            self.sysfs.succeeds("text", *options, words)
            picture = list(map("".join, zip(*(chip.rows for chip in chips))))
            self.assertFalse(any("#" in row[x] for row in picture for x in range(45) if x % 8 >= 5))
            return [[row[x:x + 5] for row in picture] for x in range(0, 45, 8)]

        dark = ["....."] * 7
        h = ["#...#"] * 3 + ["#####"] + ["#...#"] * 3
        self.assertEqual(digits("H H  H"), [h, dark, h, dark, dark, h])
        self.assertEqual(digits("H", "--rotate", "180"), [dark] * 5 + [h])
        self.assertNotIn(dark, digits("Grüße!"))

    def test_every_character_fits_a_digit(self):
        for each in LATIN_1:
            mask, _ = lettering.draw(6 * each, (45, 7), SIX_DIGITS, None)
            cells = {mask.crop((left, 0, left + 8, 7)).tobytes() for left in range(0, 45, 8)}
            self.assertEqual(mask.width, 45, each)
            self.assertEqual(len(cells), 1, each)
            self.assertTrue(mask.getbbox(), each)
        self.assertEqual(_ink(_line("Æ", (45, 7), SIX_DIGITS)),
                         ["..###", ".#.#.", "#..#.", "#..##", "####.", "#..#.", "#..##"])
        self.assertEqual(_line("WM", (10, 7), TWO_DIGITS, OUTLINE_FONT).width, 10)
        narrow = [range(0, 3), range(4, 7)]
        self.assertEqual(_line("42", (7, 8), narrow), _line("42", (7, 8)))

    def test_digits_that_touch_get_a_character_each(self):
        mask, _ = lettering.draw("7", (10, 7), TWO_DIGITS, None)
        self.assertEqual(mask.size, (10, 7))
        self.assertEqual(mask.getbbox(), (0, 0, 5, 7))
        self.assertGreater(lettering.draw("!!!", (10, 7), TWO_DIGITS, None)[0].width, 10)

    def test_a_full_stop_between_characters_is_a_decimal_point(self):
        def drawn(words, points):
            return lettering.draw(words, (45, 7), SIX_DIGITS, None, points=points)

        for words, characters, lit in (
                ("12.34.56", "123456", {2, 4}), ("-3.5°C", "-35°C", {2}), ("3.5.", "35.", {1}),
                (".5", ".5", set()), ("a...b", "a...b", set()), ("1.234567", "1.234567", set()),
                ("123456.", "123456.", set()), ("א 1.5", "א 15", {1})):
            self.assertEqual(drawn(words, range(6)), (drawn(characters, ())[0], lit), words)
        self.assertEqual(drawn("1.2.3", {3}), (drawn("1.23", ())[0], {3}))

    def test_a_line_is_as_wide_as_it_needs(self):
        self.assertEqual([_line(words, (17, 7)).width for words in ("", "Hi", "12:34")], [0, 8, 17])
        self.assertEqual(_line("Hello, world", (17, 7)), _line("Hello, world", (WIDE, 7)))
        self.assertEqual(_line("HH", (45, 7), SIX_DIGITS).width, 13)
        self.assertEqual(_line("!!!!!!!", (45, 7), SIX_DIGITS).width, 13)

    def test_colours_are_given_in_several_ways(self):
        rgb, grey = self.sysfs.chip(13, 9, rgb=True), self.sysfs.chip(13, 9)
        for color in "#ff8000", "FF8000", "255, 128, 0", "rgb(255,128,0)", (255, 128, 0):
            Display(rgb.path.name).text("Hi", color=color)
            self.assertEqual(set(zip(*[iter(rgb.frame)] * 3)), {(0, 0, 0), (255, 55, 0)}, color)
        self.assertEqual(_still(grey, "Hi", color="Blue"), _still(grey, "Hi"))
        for color, chip in itertools.product((128, "128"), (rgb, grey)):
            Display(chip.path.name).text("Hi", color=color)
            self.assertEqual(set(chip.frame), {0, 55}, color)
        for color in 256, -1, 0.5, None, "", "1,2", "1000", (1, 2), ("a", "b", "c"), object():
            self.assertIn("is not a colour", _refusal(lettering.ink, color, "L", 256))

    def test_a_font_of_ones_own_is_crisp_too(self):
        chip = self.sysfs.chip(WIDE, 9)
        usual = _still(chip, "Grüße")
        for font in OUTLINE_FONT, f"{fonts.FOLDER}/5x7.pcf.gz":
            picture = _still(chip, "Grüße", font=font)
            self.assertNotEqual(picture, usual)
            self.assertEqual(set("".join(picture)), {"#", "."})
            self.assertEqual(_still(chip, "漢", font=font), _still(chip, "字", font=font))

    def test_a_bdf_font_may_end_its_lines_in_any_way(self):
        lines = ["STARTFONT 2.1", "FONT own", "SIZE 3 72 72", "FONTBOUNDINGBOX 3 3 0 0",
                 "STARTPROPERTIES 3", "PIXEL_SIZE 3", 'CHARSET_REGISTRY "ISO10646"',
                 'CHARSET_ENCODING "1"', "ENDPROPERTIES", "CHARS 2"]
        for code, bitmap in (32, ["00"] * 3), (72, ["A0", "E0", "A0"]):
            lines += [f"STARTCHAR c{code}", f"ENCODING {code}", "SWIDTH 999 0", "DWIDTH 4 0",
                      "BBX 3 3 0 0", "BITMAP", *bitmap, "ENDCHAR"]
        font = self.sysfs.folder / "own.bdf"
        for between, last in ("\n", "\n"), ("\r\n", "\r\n"), ("\n", ""):
            font.write_bytes((between.join([*lines, "ENDFONT"]) + last).encode())
            self.assertEqual(_ink(_line("H", (WIDE, 5), (), font)), ["#.#", "###", "#.#"])

    def test_a_font_size_is_kept_to(self):
        for size in 8, 11:
            wanted = Image.new("1", (WIDE, 20))
            ImageDraw.Draw(wanted).text((5, 0), "Hi 42", 1, ImageFont.truetype(OUTLINE_FONT, size))
            self.assertEqual(_ink(_line("Hi 42", (WIDE, 16), (), OUTLINE_FONT, size)),
                             _ink(wanted.convert("L")))
        # With no room for its tail, the g alone gives way.
        h = _ink(_line("H", (WIDE, 16), (), OUTLINE_FONT, 11))
        both = _rows(_line("Hg", (WIDE, len(h)), (), OUTLINE_FONT, 11))
        self.assertEqual([row[:len(h[0])] for row in both], h)

        bitmap = f"{fonts.FOLDER}/5x7.pcf.gz"
        self.assertEqual(_line("Hi", (WIDE, 9), (), bitmap, 7), _line("Hi", (WIDE, 9), (), bitmap))
        for font, size, advice in (
                (None, 8, "needs a font"), (bitmap, 8, "give 7"),
                (OUTLINE_FONT, 30, "a smaller size"),
                *((OUTLINE_FONT, size, "give 1 to 64") for size in (0, 65, 8.5, "8"))):
            self.assertIn(advice, _refusal(_line, "Hi", (WIDE, 9), (), font, size))

    def test_input_may_be_in_any_encoding_and_locale(self):
        chip = self.sysfs.chip(WIDE, 7)
        wanted = _still(chip, "Grüße 21 °C")
        text = "Grüße\r\n\r\n21 °C\r\n"
        saved = [text.encode(name) for name in ("utf-8", "utf-8-sig", "latin-1", "utf-16", "utf-32",
                                                "utf-16-le", "utf-16-be")]
        saved += [
            codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
            text.replace("\r\n", "\r").encode(),
            "\x1b[1mGru\N{COMBINING DIAERESIS}ße\x1b[0m\t21\N{NO-BREAK SPACE}°C".encode()]
        for data in saved:
            self.assertEqual(_still(chip, data), wanted, data)
        self.assertEqual(plain_text.one_line("Привет\n".encode("utf-16-le")), "Привет")
        self.assertEqual(_still(chip, "Grüße 21 \N{DEGREE CELSIUS}"), wanted)
        self.assertEqual(plain_text.one_line("5 €".encode("cp1252")), "5 €")
        self.assertEqual(plain_text.one_line("Grüße".encode() + b"\xff"),
                         "Grüße\N{REPLACEMENT CHARACTER}")

        ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
        for arguments, data in ((["-"], saved[3]), (["Grüße", "21 °C"], b""),
                                (["Grüße 21 °C".encode("latin-1")], b"")):
            Display().clear()
            self.sysfs.succeeds("text", *arguments, input=data, env=ascii_only)
            self.assertEqual(_trimmed(chip.rows), wanted, arguments)

    def test_a_negative_number_is_no_option(self):
        chip = self.sysfs.chip(WIDE, 7)
        self.sysfs.succeeds("text", "-5°C")
        self.assertEqual(_trimmed(chip.rows), _still(chip, "-5°C"))

    def test_any_bytes_are_shown_or_refused(self):
        chip = self.sysfs.chip(11, 5)
        generator = random.Random(3)
        shown = 0
        for _ in range(150):
            mark = generator.choice([b"", codecs.BOM_UTF8, codecs.BOM_UTF16_LE])
            data = mark + generator.choice([
                generator.randbytes(generator.randrange(8)),
                "".join(chr(generator.randrange(0x3000)) for _ in range(4)).encode()])
            try:
                Display().text(data)
                shown += 1
            except Error as error:
                self.assertNotIn("\n", str(error))
            self.assertEqual(len(chip.frame), chip.frame_size)
        self.assertGreater(shown, 50)

# SPDX-License-Identifier: GPL-2.0-only
"""How pictures are fitted to the display of each board."""

import io
import itertools
import random
from unittest.mock import patch

from PIL import Image, ImageDraw

from issi_leds import Error, bands, images
from issi_leds.fitting import Target

from .mock import SysfsTest, rows
from .test_images import picture, saved


def _board(width, height, mode="L", levels=256, digits_at=()):
    return Target((width, height), mode, levels, False, [range(x, x + 5) for x in digits_at])


SCROLL_PHAT_HD, CHARLIEPLEX, RGB_MATRIX = _board(17, 7), _board(16, 9), _board(13, 9, "RGB")
DOT_MATRIX = _board(10, 7, levels=2, digits_at=(0, 5))
MICRO_DOT = _board(45, 7, levels=2, digits_at=range(0, 45, 8))
FIELDS = [SCROLL_PHAT_HD, CHARLIEPLEX, RGB_MATRIX, _board(11, 7), _board(16, 8), _board(15, 7),
          _board(11, 5, levels=2), _board(5, 5, "RGB"), _board(16, 12)]
BOARDS = [*FIELDS, DOT_MATRIX, MICRO_DOT]

CHECKERBOARD = ["#." * 4, ".#" * 4] * 4
ARROW = ["..#..",
         ".###.",
         "#.#.#",
         "..#..",
         "..##."]
CLEAR = 0, 0, 0, 0


def _drawn(shape, ink, ground, scale=1):
    mask = picture(shape, scale)
    return Image.composite(Image.new("RGBA", mask.size, ink), Image.new("RGBA", mask.size, ground),
                           mask)


def _file(board, first, *rest, kind="PNG"):
    data = saved(first, kind, save_all=True, append_images=rest) if rest else saved(first, kind)
    return images.load(io.BytesIO(data), *board)[0]


def _rows(*pictures):
    return [rows(each.convert("L").tobytes(), each.width) for each in pictures]


def _expected(board, shape, factor=1, left=None):
    """The rows of a display with the shape in its middle, or from the column given."""
    width, height = board.size
    lines = ["".join(dot * factor for dot in row) for row in shape for _ in range(factor)]
    left = (width - len(lines[0])) // 2 if left is None else left
    lines = [""] * ((height - len(lines)) // 2) + lines + [""] * height
    return [("." * left + line).ljust(width, ".") for line in lines[:height]]


def _arrow(board):
    if board.digits:
        return _expected(board, ARROW, left=16 if board is MICRO_DOT else 0)
    return _expected(board, ARROW, min(board.size) // 5)


class FittingTest(SysfsTest):
    def test_a_checkerboard_keeps_its_squares_however_it_was_saved(self):
        for board, scale, kind in itertools.product((CHARLIEPLEX, RGB_MATRIX, _board(16, 8)),
                                                    (1, 10, 100), ("PNG", "GIF")):
            self.assertEqual(_rows(*_file(board, picture(CHECKERBOARD, scale), kind=kind)),
                             [_expected(board, CHECKERBOARD)], (board, scale, kind))

    def test_any_pixel_art_is_enlarged_by_a_whole_factor_and_centred(self):
        generator = random.Random(5)
        for board in FIELDS * 12:
            width, height = (generator.randint(2, side) for side in board.size)
            shape = ["".join(generator.choices("#.", k=width)) for _ in range(height)]
            shape[0] = "#." + shape[0][2:]  # So that it is not itself an enlargement
            image = picture(shape, generator.choice([1, 9, 16, 25]))
            expected = _expected(board, shape, min(board.size[0] // width, board.size[1] // height))
            with patch.object(bands, "_PIXELS", generator.randint(1, 20_000)):
                self.assertEqual(_rows(*_file(board, image), images.fit(image, *board)),
                                 [expected] * 2, shape)

    def test_one_pixel_out_of_line_makes_it_an_ordinary_picture(self):
        for box in (9, 0, 10, 10), (0, 9, 10, 10):
            image = picture(CHECKERBOARD, 10)
            image.paste(0, box)
            for pixels in 80, 80 * 9, 80 * 80:  # In a band
                with patch.object(bands, "_PIXELS", pixels):
                    self.assertEqual(
                        _file(CHARLIEPLEX, image)[0].getbbox(), (3, 0, 12, 9), (box, pixels))

    def test_fill_covers_the_display_with_pixel_art_too(self):
        for board in BOARDS:
            [shown] = _file(board._replace(fill=True), picture(["#" * 4] * 4, 1))
            self.assertEqual(shown.convert("L").getextrema(), (255, 255), board)

    def test_an_icon_that_is_too_high_only_by_its_margin_stays_whole(self):
        heart = [".##..##.", "########", "########", "########", ".######.", "..####..", "...##..."]
        for board, above, scale in itertools.product((SCROLL_PHAT_HD, DOT_MATRIX), (0, 1), (1, 12)):
            icon = picture(["." * 8] * above + heart + ["." * 8] * (1 - above), scale)
            self.assertEqual(_rows(*_file(board, icon)), [_expected(board, heart)],
                             (board, above, scale))

    def test_a_small_picture_sits_on_one_digit(self):
        ring = Image.new("L", (99, 99))
        ImageDraw.Draw(ring).ellipse((0, 0, 98, 98), outline=255, width=22)
        for board, left in (MICRO_DOT, 16), (DOT_MATRIX, 0):
            for shape, factor in (ARROW, 1), (ARROW + ARROW[:2], 1), (["#.", ".#", "#."], 2):
                for scale in 1, 10:
                    self.assertEqual(_rows(*_file(board, picture(shape, scale))),
                                     [_expected(board, shape, factor, left)], (board, shape, scale))
            wide = [(row * 9)[:board.size[0] - 2] for row in ARROW]
            self.assertEqual(_rows(*_file(board, picture(wide, 1))), [_expected(board, wide)])
        self.assertEqual(_rows(*_file(MICRO_DOT, ring)), [
            _expected(MICRO_DOT, [".###.", "##.##", "#...#", "##.##", ".###."], left=16)])

    def test_the_command_puts_a_picture_on_the_micro_dots_third_digit(self):
        chips = self.sysfs.micro_dot_phat()
        self.sysfs.succeeds("show", "-", input=saved(_drawn(ARROW, "red", CLEAR, 10), "PNG"))
        self.assertEqual(list(map("".join, zip(*(chip.rows for chip in chips)))), _arrow(MICRO_DOT))

    def test_a_drawing_in_red_or_blue_is_as_bright_as_white(self):
        for board, colour in itertools.product(BOARDS, ("red", "blue", "magenta")):
            if board.mode == "L":
                for ground, scale in ("black", 1), (CLEAR, 20):
                    arrow = _drawn(ARROW, colour, ground, scale)
                    arrow.paste("white", (2 * scale, 0, 3 * scale, scale))
                    self.assertEqual(_rows(*_file(board, arrow), images.fit(arrow, *board)),
                                     [_arrow(board)] * 2, (board, colour))
                for size in board.size, (board.size[0] * 10 + 1, board.size[1] * 10):
                    stripes = Image.new("RGB", size, "red")
                    stripes.paste(colour, (size[0] // 3, 0, *size))
                    stripes.paste("white", (size[0] * 2 // 3, 0, *size))
                    self.assertEqual(
                        images.fit(stripes, *board).getextrema(), (255, 255), (board, colour))

    def test_a_drawing_does_not_vanish_into_a_ground_as_bright_as_itself(self):
        board = _board(5, 5, levels=2)
        self.assertEqual(_rows(*_file(board, _drawn(ARROW, "yellow", "blue"))), [ARROW])
        self.assertEqual(_rows(*_file(board, _drawn(ARROW, "red", "white"))),
                         [[row.translate(str.maketrans("#.", ".#")) for row in ARROW]])

    def test_a_photo_keeps_its_luminance(self):
        generator = random.Random(6)
        for board in SCROLL_PHAT_HD, CHARLIEPLEX:
            small = Image.merge("RGB", [
                Image.frombytes("L", board.size, bytes(generator.choices(values, k=16 * 9)))
                for values in (range(180, 256), range(80), range(80))])
            for photo in small, small.resize((small.width * 9, small.height * 9)):
                expected = photo.convert("L").resize(board.size, Image.Resampling.BOX)
                self.assertEqual(
                    _file(board, photo)[0].tobytes(), expected.tobytes(), (board, photo.size))

    def test_a_dark_icon_on_a_transparent_ground_is_white(self):
        for board, ink in itertools.product(BOARDS, ("black", "#333333", "#757575", "#2c3e50")):
            icon = _drawn(ARROW, ink, CLEAR, 5)
            opened = Image.open(io.BytesIO(saved(icon, "PNG")))
            self.assertEqual(_rows(*_file(board, icon), images.fit(opened, *board)),
                             [_arrow(board)] * 2)
            smooth, white = (_drawn(ARROW, each, CLEAR, 20).reduce(3) for each in (ink, "white"))
            self.assertEqual(_rows(*_file(board, smooth)), _rows(*_file(board, white)),
                             (board, ink))

    def test_other_dark_or_faint_pictures_keep_their_colours(self):
        for shown, brightest in (
                (_file(RGB_MATRIX, _drawn(ARROW, "#333333", "black"))[0], (51, 51, 51)),
                (_file(RGB_MATRIX, _drawn(ARROW, "#808080", CLEAR))[0], (128, 128, 128)),
                (_file(RGB_MATRIX, _drawn(ARROW, (255, 0, 0, 20), CLEAR))[0], (20, 0, 0)),
                (images.fit(_drawn(ARROW, "#333333", CLEAR), *RGB_MATRIX), (51, 51, 51))):
            self.assertEqual(max(shown.getdata()), brightest)

    def test_the_frames_of_an_animation_are_fitted_alike(self):
        shapes = [CHECKERBOARD, ["#" * 8] * 8, ["####...."] * 8]
        expected = [_expected(CHARLIEPLEX, shape) for shape in shapes]
        self.assertEqual(
            _rows(*_file(CHARLIEPLEX, *(_drawn(each, "#333", CLEAR, 10) for each in shapes))),
            expected)
        self.assertEqual(
            _rows(*images.fit_all((picture(each, 10) for each in shapes), *CHARLIEPLEX)), expected)
        fade = _file(CHARLIEPLEX, *(_drawn(ARROW, (level,) * 3, CLEAR) for level in (255, 40)))
        self.assertEqual([frame.getextrema()[1] for frame in fade], [255, 40])

    def test_a_program_may_draw_each_frame_over_the_last(self):
        def frames(canvas):
            for level in itertools.count(1):
                canvas.paste("#%02x%02x%02x" % ((level,) * 3), (0, 0, *canvas.size))
                yield canvas

        for canvas in Image.new("L", (16, 9)), Image.new("RGBA", (4, 4)):
            pictures = images.fit_all(itertools.islice(frames(canvas), 3), *CHARLIEPLEX)
            self.assertEqual([each.getextrema()[1] for each in pictures], [1, 2, 3])
        closed = picture()
        closed.close()
        for bad, message in (([], "no frames"), (["a.png"], "not str"), ([closed], "closed"),
                             (itertools.repeat(Image.new("L", (16, 9))), "more than 10000 frames")):
            try:
                images.fit_all(bad, *CHARLIEPLEX)
                raise AssertionError(message)
            except (Error, TypeError) as error:
                self.assertIn(message, str(error), error)

# SPDX-License-Identifier: GPL-2.0-only
"""The Python module as programs use it, on a mock sysfs."""

import io
import os
import random

from PIL import Image

from issi_leds import Display, Error

from .mock import SysfsTest, rows
from .test_images import saved
from .test_text import OUTLINE_FONT


class ProgramsTest(SysfsTest):
    def test_render_gives_what_text_shows(self):
        chip = self.sysfs.chip(13, 9, rgb=True)
        with Display() as display:
            image = display.render("Hi", color="red")
            self.assertEqual((image.mode, image.height, image.getbbox()[::2]),
                             ("RGB", 9, (0, image.width)))
            self.assertGreater(display.render("Hi there").width, 13)
            self.assertEqual(display.render("").width, 0)
            display.text("Hi", color="red")
            shown = chip.frame
            picture = Image.new("RGB", display.size)
            picture.paste(image, ((13 - image.width) // 2, 0))
            display.clear()
            display.show(picture)
        self.assertTrue(any(shown))
        self.assertEqual(chip.frame, shown)
        self.assertEqual(Display(rotate=90).render("Hi").height, 13)

    def test_a_font_size_and_a_grey_reach_the_display(self):
        chip = self.sysfs.chip(40, 16)
        heights = []
        for size in 8, 14:
            self.sysfs.succeeds("text", "--font", OUTLINE_FONT, "--font-size", str(size), "H")
            heights.append(sum("#" in row for row in chip.rows))
            _, top, _, bottom = Display().render("H", font=OUTLINE_FONT, font_size=size).getbbox()
            self.assertEqual(bottom - top, heights[-1])
        self.assertLess(heights[0], heights[1])
        Display().text("H", color=128)
        self.assertEqual(set(chip.frame), {0, 55})

    def test_a_sequence_of_images_plays_in_the_driver(self):
        chip = self.sysfs.chip(3, 1)
        image = Image.new("L", (3, 1))

        def drawn():
            for x in range(3):
                image.putpixel((x, 0), 255)
                yield image

        def played():
            return [rows(frame, 3)[0] for frame in chip.frames], \
                chip["animation/delay_ms"], chip["animation/loops"]

        Display().show(drawn())
        self.assertEqual(played(), (["#..", "##.", "###"], "100", "0"))
        Display().show([Image.new("L", (3, 1)), image], delay_ms=(40, 80), once=True)
        self.assertEqual(played(), (["...", "###", "###"], "40", "1"))
        Display().show([image])
        self.assertEqual(chip.rows, ["###"])

    def test_closing_frees_the_files_and_keeps_the_picture(self):
        chip = self.sysfs.led_dot_matrix()
        before = set(os.listdir("/proc/self/fd"))
        with Display() as display:
            display.text("1.2")
            shown = chip.frame
            self.assertGreater(set(os.listdir("/proc/self/fd")), before)
        self.assertLessEqual(set(os.listdir("/proc/self/fd")), before)
        self.assertEqual((chip.frame, chip.points), (shown, ".#"))

    def test_a_wrong_argument_gets_a_sentence_and_changes_nothing(self):
        self.sysfs.chip(17, 7)
        display, image = Display(), Image.new("L", (17, 7))
        calls = [Display, lambda value: Display(rotate=value), lambda value: Display(flip=value),
                 display.show, display.text, display.render,
                 lambda value: setattr(display, "brightness", value),
                 lambda value: display.show([image, value]),
                 lambda value: display.render("Hi", width=value),
                 lambda value: display.show([image, image], delay_ms=value),
                 lambda value: display.text("Hi", font=OUTLINE_FONT, font_size=value),
                 *(lambda value, name=name: display.text("Hi", **{name: value})
                   for name in ("color", "speed", "font"))]
        refused = 0
        for call in calls:
            for value in (None, -1, 1.5, float("nan"), 1j, "x", b"x", [], ["x"], [1, 2, 3, 4],
                          {"a": 1}, object(), io.StringIO("x"), Image, image):
                before = self.sysfs.contents()
                try:
                    call(value)
                except (Error, TypeError) as error:
                    # Python's own messages have neither.
                    self.assertRegex(str(error), "must be .*, not |; ", (value, error))
                    self.assertEqual(self.sysfs.contents(), before, (value, error))
                    refused += 1
        self.assertGreater(refused, 170)

    def test_render_with_a_width_takes_smaller_letters_only_if_it_must(self):
        for height, digits in (7, None), (9, None), (16, None), (7, "0-4,8-12,16-20,24-28,32-36"):
            display = Display(self.sysfs.chip(99, height, digits=digits).path.name)
            large = display.render("12:34")
            self.assertEqual(display.render("12:34", width=large.width), large)
            for width in large.width - 1, 17, 16, 0:
                self.assertEqual(
                    display.render("12:34", width=width).size, (17, height), (digits, width))
        narrow = Display(self.sysfs.chip(17, 7).path.name)
        self.assertEqual(narrow.render("12:34", width=17), narrow.render("12:34"))
        self.assertGreater(narrow.render("12:34", width=99).width, 17)

    def test_an_open_file_can_be_shown_again_and_again(self):
        chip = self.sysfs.chip(2, 1)
        data = saved(Image.frombytes("L", (2, 1), b"\xff\0"), "PNG")
        (self.sysfs.folder / "dot").write_bytes(data)
        written, after_a_header = io.BytesIO(), io.BytesIO(b"head" + data)
        written.write(data)
        after_a_header.read(4)
        with open(self.sysfs.folder / "dot", "rb") as opened:
            for file in [io.BytesIO(data), opened, written, after_a_header] * 2:
                Display().clear()
                Display().show(file)
                self.assertEqual(chip.rows, ["#."], file)
        with self.assertRaisesRegex(Error, "has been closed"):
            Display().show(opened)

    def test_each_pixel_of_a_programs_image_depends_on_itself_alone(self):
        generator = random.Random(1)
        for options in {}, {"rgb": True}, {"levels": 2}, {"levels": 2, "digits": "0-4,5-9"}:
            chip = self.sysfs.chip(10, 7, **options)
            display, depth = Display(chip.path.name), chip.frame_size // 70
            for mode in "RGB", "RGBA", "L", "LA":
                lights = {}
                palette = [generator.randbytes(len(mode)) for _ in range(60)]
                for count in 1, 2, 3, 9, 60, 60, 60:
                    pixels = generator.choices(generator.sample(palette, count), k=70)
                    image = Image.frombytes(mode, (10, 7), b"".join(pixels))
                    display.show(image)
                    frame = chip.frame
                    for place, pixel in enumerate(pixels):
                        light = frame[place * depth:][:depth]
                        self.assertEqual(lights.setdefault(pixel, light), light,
                                         (options, mode, pixel))
                    display.show(Image.open(io.BytesIO(saved(image, "PNG"))))
                    display.show([image, image])
                    self.assertEqual((chip.frame, chip.frames), (frame, [frame] * 2),
                                     (options, mode))

    def test_a_programs_blue_is_as_bright_as_white_and_on_from_half(self):
        grey, on_off = self.sysfs.chip(40, 1), self.sysfs.chip(40, 1, levels=2)
        pixels = b"\0\0\xff\0\x80\0\x7f\x7f\0" + random.Random(2).randbytes(3 * 37)
        image = Image.frombytes("RGB", (40, 1), pixels)
        for scale in 1, 3:
            for chip, light in (grey, [255, 55, 54]), (on_off, [255, 255, 0]):
                large = image.resize((40 * scale, scale), Image.Resampling.BOX)
                Display(chip.path.name).show(large)
                self.assertEqual(list(chip.frame[:3]), light, scale)

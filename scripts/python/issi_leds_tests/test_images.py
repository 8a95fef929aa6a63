# SPDX-License-Identifier: GPL-2.0-only
"""issi-leds show, on a mock sysfs."""

import io
import itertools
import random
import struct
import sys
import zlib
from unittest.mock import patch

from PIL import Image, ImageFile

from issi_leds import Display, Error, animation, bands, gamma, images

from .mock import UNTOUCHED, SysfsTest, rows

SIZE = 6, 4
SHAPE = ["####..",
         "#.....",
         "###...",
         "#....#"]
HALF = 55  # The duty cycle that looks half as bright


def picture(shape=SHAPE, scale=16):
    image = Image.frombytes("L", (len(shape[0]), len(shape)),
                            bytes(255 * (dot == "#") for dot in "".join(shape)))
    return image.resize((image.width * scale, image.height * scale), Image.Resampling.NEAREST)


def saved(image, kind, **options):
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def png(size, depth, color_type, pieces, transparent=b""):
    """A PNG from its filtered rows, for what Pillow cannot write."""
    def chunk(kind, data):
        return len(data).to_bytes(4) + kind + data + zlib.crc32(kind + data).to_bytes(4)

    packer = zlib.compressobj(1)
    data = b"".join(map(packer.compress, pieces)) + packer.flush()
    return b"".join([b"\x89PNG\r\n\x1a\n",
                     chunk(b"IHDR", struct.pack(">IIBBBBB", *size, depth, color_type, 0, 0, 0)),
                     chunk(b"tRNS", transparent) if transparent else b"",
                     *(chunk(b"IDAT", data[at:at + 999]) for at in range(0, len(data), 999)),
                     chunk(b"IEND", b"")])


def _show(data, **options):
    Display().show(io.BytesIO(data), **options)


def _roughly(frame, width=SIZE[0]):
    return rows(bytes(0 if value < 8 else 255 if value > 230 else 1 for value in frame), width)


def _stills():
    grey = picture()
    white = Image.new("L", grey.size, 255)
    palette = grey.point(lambda value: value // 255).convert("P")
    palette.putpalette([255, 0, 0, 255, 255, 255])
    sixteen = b"".join(bytes([value, 0x80]) for value in grey.tobytes())
    return {
        "PNG of 1 bit": saved(grey.convert("1"), "PNG"),
        "PNG with a transparent index": saved(palette, "PNG", transparency=0),
        "PNG with alpha": saved(Image.merge("RGBA", [white] * 3 + [grey]), "PNG"),
        "grey PNG with alpha": saved(Image.merge("LA", [white, grey]), "PNG"),
        "a black icon": saved(Image.merge("LA", [Image.new("L", grey.size), grey]), "PNG"),
        "JPEG": saved(grey.convert("RGB"), "JPEG"),
        "progressive JPEG": saved(grey, "JPEG", progressive=True),
        "CMYK JPEG": saved(grey.convert("CMYK"), "JPEG"),
        "PGM of 16 bits": b"P5 %d %d 65535\n" % grey.size + sixteen,
        "PGM as text": b"P2\r\n# note\r\n6 4 15\r\n" + b" ".join(
            b"15" if dot == "#" else b"0" for dot in "".join(SHAPE)),
        "PBM": saved(grey.convert("1"), "PPM"),
        "TIFF with two pages": saved(grey, "TIFF", save_all=True, append_images=[white]),
        "smaller than the display": saved(picture(scale=1), "PNG"),
    } | {kind: saved(grey.convert("RGB"), kind) for kind in ("GIF", "WEBP", "BMP", "PPM")}


def _walk():
    """A dot that moves under a line that stays."""
    return [["######", "......", "." * x + "#" + "." * (5 - x), "......"] for x in range(4)]


def _animated(kind, delays, shapes=None, **options):
    """With a disposal, what is dark is transparent, so that only the disposal clears it."""
    def frame(mask):
        if not options.get("disposal"):
            return mask.convert("RGB")
        return mask.convert("P") if kind == "GIF" else Image.merge("RGBA", [mask] * 4)

    first, *rest = map(frame, map(picture, shapes or _walk()))
    return saved(first, kind, save_all=True, append_images=rest, duration=delays, **options)


def _played(chip):
    return [(_roughly(frame), len(list(same)) * int(chip["animation/delay_ms"]))
            for frame, same in itertools.groupby(chip.frames)]


def _refusal(source):
    try:
        images.load(source, SIZE, "L", 256, False)
    except (Error, TypeError) as error:
        return str(error)
    raise AssertionError("it was accepted")


class ImagesTest(SysfsTest):
    def test_each_kind_of_still_image_shows_the_same(self):
        chip = self.sysfs.chip(*SIZE)
        for name, data in _stills().items():
            Display().clear()
            _show(data)
            self.assertEqual(_roughly(chip.frame), SHAPE, (name, chip.rows))
            self.assertFalse(chip.frames, (name, chip.rows))

    def test_an_image_may_come_from_a_file_a_pipe_or_a_program(self):
        chip = self.sysfs.chip(*SIZE)
        picture().save(self.sysfs.folder / "my picture", "PNG")
        for show in (lambda: self.sysfs.succeeds("show", "my picture"),
                     lambda: self.sysfs.succeeds("show", "-", input=saved(picture(), "PNG")),
                     lambda: Display().show(self.sysfs.folder / "my picture"),
                     lambda: Display().show(Image.open(self.sysfs.folder / "my picture")),
                     *(lambda mode=mode: Display().show(picture(scale=1).convert(mode))
                       for mode in ("1", "L", "P", "RGB", "RGBA")),
                     lambda: Display().show(picture(scale=1).convert("LA").convert("La"))):
            Display().clear()
            show()
            self.assertEqual(chip.rows, SHAPE)

    def test_sixteen_bits_are_scaled_and_not_clipped(self):
        chip = self.sysfs.chip(1, 1)
        for color_type, samples in (0, 1), (2, 3):
            _show(png((1, 1), 16, color_type, [b"\0" + b"\x80\x80" * samples]))
            self.assertEqual(chip.frame, bytes([HALF]))

    def test_a_png_of_any_depth_may_name_a_transparent_colour(self):
        chip = self.sysfs.chip(2, 1)
        for depth, color_type, row, ground, shown in (
                (1, 0, "80", "0001", ".#"),  # What is left is a black icon
                (2, 0, "b0", "0002", ".#"), (4, 0, "f8", "000f", ".+"),
                (8, 0, "ff88", "00ff", ".+"), (16, 0, "c123ffff", "c123", ".#"),
                (16, 2, "c123" * 3 + "ffff" * 3, "c123" * 3, ".#")):
            _show(png((2, 1), depth, color_type, [b"\0" + bytes.fromhex(row)],
                      bytes.fromhex(ground)))
            self.assertEqual(chip.rows, [shown], (depth, color_type, chip.frame))

    def test_a_photo_is_turned_as_its_exif_says(self):
        chip = self.sysfs.chip(*SIZE)
        # What a camera stores of an upright scene, for each value of the tag
        stored = {1: [], 2: ["FLIP_LEFT_RIGHT"], 3: ["ROTATE_180"], 4: ["FLIP_TOP_BOTTOM"],
                  5: ["ROTATE_90", "FLIP_TOP_BOTTOM"], 6: ["ROTATE_90"],
                  7: ["ROTATE_270", "FLIP_TOP_BOTTOM"], 8: ["ROTATE_270"]}
        for (tag, turns), kind in itertools.product(stored.items(), ("JPEG", "PNG", "WEBP")):
            image, exif = picture(), Image.Exif()
            exif[0x112] = tag
            for turn in turns:
                image = image.transpose(Image.Transpose[turn])
            _show(saved(image, kind, exif=exif.tobytes()))
            self.assertEqual(_roughly(chip.frame), SHAPE, (tag, kind))

    def test_an_image_keeps_its_shape(self):
        chip = self.sysfs.chip(8, 2)
        _show(saved(picture(["####", "#...", "##..", "####"]), "PNG"))
        self.assertEqual(chip.rows, ["...++...", "...#+..."])
        _show(saved(picture(["####", "#..#", "####"]), "PNG"), fill=True)
        self.assertEqual(chip.rows, ["##....##"] * 2)

    def test_rotation_and_flips_move_every_pixel(self):
        generator = random.Random(1)
        left, right = self.sysfs.chip(3, 4), self.sysfs.chip(2, 4)
        for rotate, flip in itertools.product((0, 90, 180, 270), (None, "horizontal", "vertical")):
            display = Display(f"{left.path.name},{right.path.name}", rotate=rotate, flip=flip)
            width, height = display.size
            shape = ["".join(generator.choices("#.", k=width)) for _ in range(height)]
            display.show(picture(shape, scale=1))
            shape = {None: shape, "horizontal": [row[::-1] for row in shape],
                     "vertical": shape[::-1]}[flip]
            for _ in range(rotate // 90):
                shape = list(map("".join, zip(*shape[::-1])))
            self.assertEqual(list(map(str.__add__, left.rows, right.rows)), shape, (rotate, flip))

    def test_gamma_correction_is_heeded_and_left_alone(self):
        chip = self.sysfs.chip(1, 1, rgb=True)
        display = Display()
        for setting, half in ("0", HALF), ("1", 107):
            chip["gamma_correction"] = setting
            display.show(Image.new("RGB", (1, 1), (255, 128, 0)))
            self.assertEqual((chip.frame, chip["gamma_correction"]),
                             (bytes([255, half, 0]), setting))
            self.assertEqual(sorted(table := gamma.table(setting == "1")), list(table))

    def test_two_levels_cut_a_drawing_and_dither_shades(self):
        chip = self.sysfs.chip(*SIZE, levels=2)
        for colours in ("red", "black"), ("blue", "black"), ("yellow", "navy"), ("white", "gray"):
            ink, ground = (Image.new("RGB", picture().size, colour) for colour in colours)
            _show(saved(Image.composite(ink, ground, picture()), "JPEG"))
            self.assertEqual(chip.rows, SHAPE, colours)
        for level, lit in (12, {0}), (128, range(10, 15)), (245, {24}):
            _show(saved(Image.new("L", SIZE, level), "PNG"))
            self.assertLessEqual(set(chip.frame), {0, 255}, (level, chip.rows))
            self.assertIn(chip.frame.count(255), lit, (level, chip.rows))

    def test_animations_keep_their_frames_and_uneven_delays(self):
        chip = self.sysfs.chip(*SIZE)
        delays = [100, 250, 50, 1000]
        for kind, options in (("GIF", {}), ("PNG", {}),
                              ("GIF", {"disposal": 2, "transparency": 0, "optimize": False}),
                              ("PNG", {"disposal": 1, "blend": 1}), ("WEBP", {"lossless": True})):
            chip["animation/frames"] = b""
            _show(_animated(kind, delays, loop=0, **options))
            self.assertEqual(_played(chip), list(zip(_walk(), delays)),
                             (kind, options, _played(chip)))
            self.assertEqual((chip["animation/play"], chip["animation/loops"]), ("1", "0"))

    def test_animations_follow_the_habits_of_browsers(self):
        chip = self.sysfs.chip(*SIZE)
        for kind, options, loops in (("GIF", {}, 1), ("GIF", {"loop": 2}, 3),
                                     ("PNG", {"loop": 2}, 2)):
            _show(_animated(kind, 0, **options))
            self.assertEqual((chip["animation/loops"], chip["animation/delay_ms"]),
                             (str(loops), "100"))
        _show(_animated("PNG", 40, [SHAPE, *_walk()], default_image=True))
        self.assertEqual([shape for shape, _ in _played(chip)], _walk())

    def test_any_delays_are_kept_within_a_twentieth(self):
        generator = random.Random(2)
        self.assertEqual(animation.tick_ms([33, 34, 33]), 33)
        for _ in range(300):
            delays = [generator.randint(11, generator.choice([40, 5000])) for _ in range(5)]
            tick = animation.tick_ms(delays)
            self.assertTrue(
                all(abs(round(delay / tick) * tick - delay) <= delay / 20 for delay in delays))

    def test_an_animation_past_1_mib_is_played_by_the_command(self):
        chip = self.sysfs.chip(*SIZE)
        data = _animated("GIF", [20, 20_000, 20_000, 20], loop=0)
        slept = []
        clock = [0]

        def sleep(seconds):
            clock[0] += seconds
            if _roughly(chip.frame) not in slept:
                slept.append(_roughly(chip.frame))

        with patch("time.sleep", sleep), patch("time.monotonic", lambda: clock[0]), \
                patch.object(animation, "ANIMATION_BYTES", 1000), \
                patch("sys.stderr", io.StringIO()) as said:
            _show(data, once=True)
        self.assertEqual(slept, _walk())
        self.assertFalse(chip.frames)
        self.assertIn("1 MiB", said.getvalue())
        self.assertEqual(round(clock[0], 2), 40.04)

    def test_a_png_in_bands_is_what_pillow_reads_whole(self):
        generator = random.Random(3)
        for depth, color_type, samples in ((8, 2, 3), (8, 4, 2), (8, 6, 4),
                                           (16, 0, 1), (16, 2, 3), (16, 4, 2), (16, 6, 4)):
            size = generator.randint(9, 30), generator.randint(20, 50)
            data = png(size, depth, color_type,
                       [bytes([generator.randrange(5)])
                        + generator.randbytes(size[0] * samples * depth // 8)
                        for _ in range(size[1])])
            with patch.object(bands, "_PIXELS", 100):
                image = Image.open(io.BytesIO(data))
                parts = list(bands.of_file(image))
            self.assertTrue(image.tile, "it was loaded whole")
            whole = Image.open(io.BytesIO(data))
            if samples == 1:
                whole = Image.frombytes("L", size, bytes(value >> 8 for value in whole.getdata()))
            self.assertEqual(b"".join(part.tobytes() for part in parts),
                             whole.convert("RGBA").convert("RGBa").tobytes(), (depth, color_type))

    def test_fifty_megapixels_need_less_than_200_mb(self):
        chip = self.sysfs.chip(*SIZE)
        scale = 1444
        # Grey and alpha of 16 bits. The other kinds of PNG are shown to come in bands above.
        lines = (b"\0" + b"".join(bytes([255 * (dot == "#")]) * 4 * scale for dot in row)
                 for row in SHAPE)
        (self.sysfs.folder / "photo.png").write_bytes(
            png((6 * scale, 4 * scale), 16, 4, (line for line in lines for _ in range(scale))))
        picture(scale=scale).convert("RGB").save(self.sysfs.folder / "photo.jpg")
        # A child starts with its parent's peak, so a small process goes between.
        peak = ("import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True); "
                "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)")
        for name in "photo.png", "photo.jpg":
            Display().clear()
            kib = int(self.sysfs.succeeds("show", name, before=[sys.executable, "-c", peak]))
            self.assertLess(kib * 1024, 200e6, (name, kib))
            self.assertEqual(_roughly(chip.frame), SHAPE, (name, kib))

    def test_too_many_frames_are_refused_before_any_is_decoded(self):
        head = b"GIF89a\1\0\1\0\x80\0\0\0\0\0\xff\xff\xff"
        frame = b",\0\0\0\0\1\0\1\0\0\2\2\x4c\1\0"
        with patch.object(ImageFile.ImageFile, "load", side_effect=AssertionError):
            self.assertIn("more than 10000 frames",
                          _refusal(io.BytesIO(head + frame * 10_001 + b";")))
        with patch.object(images, "MOST_FRAMES", 3):
            self.assertEqual(
                len(images.load(io.BytesIO(head + frame * 3 + b";"), SIZE, "L", 256, False)[0]), 3)

    def test_a_sound_file_that_exceeds_the_memory_is_not_called_damaged(self):
        self.sysfs.chip(*SIZE)
        for mode, options in ("RGB", {}), ("RGB", {"lossless": True}), ("RGBA", {}):
            data = saved(Image.new(mode, (301, 203)), "WEBP", **options)
            self.assertEqual(images._webp_pixels(data), 301 * 203, data[:16])
        large = Image.new("RGB", (4000, 3000))
        for data in (saved(large, "WEBP", lossless=True, method=0, quality=0),
                     saved(large, "JPEG", progressive=True, subsampling=0)):
            result = self.sysfs.run("show", "-", input=data, before=["prlimit", f"--as={80 << 20}"])
            self.assertIn(b"needs more memory than there is", result.stderr, result)

    def test_what_is_no_image_is_named_with_a_command_that_converts_it(self):
        svg = "an SVG drawing; convert it with: rsvg-convert -o picture.png '.*/my file'$"
        video = "a video; convert it with: ffmpeg -i '.*/my file' .* picture.gif$"
        for data, message in (
                (b"<svg/>", svg),
                (b'\xef\xbb\xbf<?xml version="1.0"?>\r\n<!-- An icon -->\r\n<svg\r\n>', svg),
                (b"<!DOCTYPE html><body><svg/>", "not an image"),
                (b"\0\0\0\x18ftypheic\0\0\0\0mif1heic", "a HEIC image; .* heif-convert '"),
                (b"\0\0\0\x18ftypavif\0\0\0\0mif1avif", "an AVIF image; .* heif-convert '"),
                (b"\0\0\0\x14ftypisom\0\0\2\0mp41", video),
                (b"\x1a\x45\xdf\xa3\x9f\x42\x86\x81", video),
                (b"RIFF\n\0\0\0AVI LIST", video),
                (b"\0\0\1\xb3\x14\0\xf0\x13", video)):  # MPEG, which Pillow opens and cannot read
            (self.sysfs.folder / "my file").write_bytes(data)
            self.assertRegex(_refusal(self.sysfs.folder / "my file"), f"my file is {message}")
        url = "https://example.invalid/a?b&c"
        self.assertEqual(_refusal(url),
                         f"{url} is a URL; fetch it with: curl -L '{url}' | issi-leds show -")
        with open(self.sysfs.folder / "my file") as text:
            self.assertIn("mode 'rb'", _refusal(text))

    def test_a_damaged_file_is_shown_or_refused_and_harms_nothing(self):
        chip = self.sysfs.chip(*SIZE)
        generator = random.Random(4)
        samples = [*_stills().values(), *(_animated(kind, 50) for kind in ("GIF", "PNG", "WEBP"))]
        samples = [data for data in samples if not data.startswith(b"II*")]  # libtiff prints
        refused = 0
        for data in map(bytearray, generator.choices(samples, k=300)):
            place = generator.randrange(len(data))
            data[place:place + generator.choice([1, len(data)])] = generator.randbytes(1)
            chip["display/frame"], chip["animation/frames"] = bytes([UNTOUCHED]) * 24, b""
            try:
                _show(data)
            except Error as error:
                self.assertNotIn("\n", str(error))
                self.assertEqual(set(chip.frame), {UNTOUCHED})
                self.assertFalse(chip.frames)
                refused += 1
        self.assertGreater(refused, 100)

# SPDX-License-Identifier: GPL-2.0-only
"""From the values in an image file to the values that give that light."""

import bisect
import functools

# The curve of gamma_correction: duty cycles at 64 evenly spaced values
_DRIVER_CURVE = (
    0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 18, 20, 22,
    24, 26, 29, 32, 35, 38, 41, 44, 47, 50, 53, 57, 61, 65, 69, 73,
    77, 81, 85, 89, 94, 99, 104, 109, 114, 119, 124, 129, 134, 140, 146, 152,
    158, 164, 170, 176, 182, 188, 195, 202, 209, 216, 223, 230, 237, 244, 251, 255,
)


def _duty(srgb: int) -> int:
    level = srgb / 255
    return round(255 * (level / 12.92 if level <= 0.04045 else ((level + 0.055) / 1.055) ** 2.4))


def _before_driver_curve(duty: int) -> int:
    step = bisect.bisect_left(_DRIVER_CURVE, duty, 1)
    low, high = _DRIVER_CURVE[step - 1:step + 1]
    return round((step - 1 + (duty - low) / (high - low)) * 255 / 63)


@functools.cache
def table(driver_corrects: bool) -> bytes:
    """For bytes.translate(). Either table gives the same light."""
    duties = map(_duty, range(256))
    return bytes(map(_before_driver_curve, duties) if driver_corrects else duties)

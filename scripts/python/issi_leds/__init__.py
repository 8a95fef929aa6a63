# SPDX-License-Identifier: GPL-2.0-only
"""Text and pictures on the displays of ISSI LED controllers.

    from issi_leds import Display

    Display().text("Hello")
"""

from .display import Display
from .sysfs import Error

__all__ = ["Display", "Error"]

# In the source this is a link to the drivers' header, and once installed a copy of it.
with open(f"{__path__[0]}/version.h", encoding="ascii") as _header:
    __version__ = _header.read().split('"')[1]

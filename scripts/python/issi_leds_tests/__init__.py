# SPDX-License-Identifier: GPL-2.0-only
"""The package's tests, on a mock sysfs. Run them from the folder above: python3 -m unittest

They need Pillow, xfonts-base and fonts-dejavu-core.
"""

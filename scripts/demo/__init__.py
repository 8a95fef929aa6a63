# SPDX-License-Identifier: GPL-2.0-only
"""The demo, the shell and the README's picture: the emulator's light, drawn on the host."""

# SPDX-License-Identifier: GPL-2.0-only
"""Checks of the bindings, the overlays and the ways to install."""

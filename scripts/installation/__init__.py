# SPDX-License-Identifier: GPL-2.0-only
"""Installation from a checkout, and the Debian package."""

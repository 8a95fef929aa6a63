# SPDX-License-Identifier: GPL-2.0-only
"""Fetches, builds and boots the kernels in which the drivers are tested."""

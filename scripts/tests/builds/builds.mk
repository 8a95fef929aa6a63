# SPDX-License-Identifier: GPL-2.0-only

TEST_ALL_STEPS += kernel-matrix

.PHONY: kernel-matrix

kernel-matrix: python ## Build for every kernel, in tree, and as Yocto, Buildroot and OpenWrt do
	@$(RUN_PACKAGE) tests.builds $(KERNEL)

# SPDX-License-Identifier: GPL-2.0-only

TEST_ALL_STEPS += kernel-matrix

.PHONY: kernel-matrix

kernel-matrix: python ## Build for every kernel, in a kernel tree, and as Yocto and Buildroot do
	@$(RUN_PACKAGE) tests.builds $(KERNEL)

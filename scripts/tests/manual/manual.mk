# SPDX-License-Identifier: GPL-2.0-only

TEST_STEPS += test-manual

.PHONY: test-manual

test-manual: python ## Check the manual's links, and its examples and ABI against the drivers
	@$(RUN_PACKAGE) tests.manual

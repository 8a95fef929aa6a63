# SPDX-License-Identifier: GPL-2.0-only

TEST_STEPS += test-promises

.PHONY: test-promises record-release

test-promises: python ## Check that all that was released still works
	@$(RUN_PACKAGE) tests.promises

record-release: python ## Add what this version offers to the record that test-promises holds
	@$(RUN_PACKAGE) tests.promises --record

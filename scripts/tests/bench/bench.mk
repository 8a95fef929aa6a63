# SPDX-License-Identifier: GPL-2.0-only

TEST_STEPS += test-size
TEST_ALL_STEPS += bench

.PHONY: bench test-size

bench: python ## Measure bus cost, processor time and size [PARTS="echo frames"] [CHIPS="3209 3741"]
	@$(RUN_PACKAGE) tests.bench --parts '$(PARTS)' --chips '$(CHIPS)'

test-size: python ## Check that any one driver and the modules it needs fit in 90 KiB on arm64
	@$(RUN_PACKAGE) tests.bench.size

# SPDX-License-Identifier: GPL-2.0-only

TEST_ALL_STEPS += stress

.PHONY: stress

stress: python ## Race users of the drivers against unbind, rmmod and suspend [DURATION=60]
	@$(RUN_PACKAGE) stress $(if $(DURATION),--seconds $(DURATION))

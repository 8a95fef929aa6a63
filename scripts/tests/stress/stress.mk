# SPDX-License-Identifier: GPL-2.0-only

TEST_ALL_STEPS += stress-kernel stress stress-stock

.PHONY: stress stress-kernel stress-stock

stress: python ## Race users against unbind, rmmod and suspend [DURATION=60] [KERNEL=debug]
	@$(RUN_PACKAGE) tests.stress $(if $(DURATION),--seconds $(DURATION)) $(if $(KERNEL),--kernel $(KERNEL))

# A step of its own, so that it can run beside others
stress-kernel: python
	@$(RUN_PACKAGE) harness.commands.cross --kernel debug drivers emulator

# Without the checkers, the same time holds many more operations.
stress-stock: python
	@$(RUN_PACKAGE) tests.stress --seconds 20 --rounds 5 --kernel 6.12

# SPDX-License-Identifier: GPL-2.0-only

TEST_STEPS += command-tests
TEST_ALL_STEPS += selftest-tests

.PHONY: command-tests selftest-tests

command-tests: python ## Test issi-leds [TOPICS="text images pip light ..."] [FILTER=word]
	@$(RUN_PACKAGE) tests.command $(TOPICS) --filter '$(FILTER)'

selftest-tests: python ## Answer issi-leds selftest from the emulator's light [FILTER=word]
	@$(RUN_PACKAGE) tests.command owner --filter '$(FILTER)'

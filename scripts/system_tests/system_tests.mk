# SPDX-License-Identifier: GPL-2.0-only

TEST_STEPS += system-tests demo-tests
TEST_ALL_STEPS += system-tests-other-kernels

.PHONY: system-tests system-tests-other-kernels demo-tests

system-tests: python ## Test from a shell in QEMU [KERNEL=6.12] [TOPICS="frames breath"]
	@$(RUN_PACKAGE) system_tests $(if $(KERNEL),--kernel $(KERNEL)) $(TOPICS)

system-tests-other-kernels: python
	@$(RUN_PACKAGE) system_tests --kernel 6.1 --kernel newest

demo-tests: python ## Test "make demo" and "make shell"
	@$(RUN_PACKAGE) system_tests.demo_tests

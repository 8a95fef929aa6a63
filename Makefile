# SPDX-License-Identifier: GPL-2.0-only
#
# The project's commands; "make help" lists them. kbuild reads Kbuild instead.

KDIR ?= /lib/modules/$(shell uname -r)/build

# The targets behind lint, test and test-all. scripts/*/*.mk add theirs.
LINT_STEPS := lint-code
TEST_STEPS := kunit
TEST_ALL_STEPS := harness-test kernel-matrix

.PHONY: all help clean python cross kunit coverage lint lint-code harness-test kernel-matrix \
	test test-all

all: ## Build the drivers for the running kernel, or for KDIR
	@test -f "$(KDIR)/Makefile" || { \
		echo "No kernel headers in $(KDIR)."; \
		echo "Install them (sudo apt install linux-headers-$$(uname -r)) or set KDIR."; \
		exit 1; } >&2
	@scripts/link-sources build/modules/local
	$(MAKE) -C "$(KDIR)" M="$(CURDIR)/build/modules/local" modules

include $(sort $(wildcard scripts/*/*.mk))

python:
	@test -x /usr/bin/python3 || { \
		test "$$(id -u)" = 0 || sudo=sudo; \
		$$sudo apt-get -q update; \
		$$sudo apt-get -qy install --no-install-recommends python3; }

cross: python ## Build for a test kernel [KERNEL=6.12] [PARTS="drivers emulator"]
	@scripts/modules $(if $(KERNEL),--kernel $(KERNEL)) $(PARTS)

kunit: python ## Run KUnit [SUITES="a b"] [FILTER=suite.case] [PARAMS="name=value"] [V=1]
	@scripts/kunit $(SUITES) --filter '$(FILTER)' --params '$(PARAMS)' \
		$(if $(TIMEOUT),--timeout $(TIMEOUT)) $(if $(V),--verbose)

coverage: python ## Measure the line coverage of drivers/; fail under 95%
	@scripts/coverage

lint-code: python ## Run checkpatch, sparse, shellcheck, flake8 and mypy [FILES="a b"]
	@scripts/lint $(FILES)

harness-test: python ## Check that the runners notice each kind of fault
	@scripts/harness-test

kernel-matrix: python ## Build at W=1 for every kernel and architecture, and in a kernel tree
	@scripts/kernel-matrix

lint: python ## Run every static check
	@scripts/steps $(LINT_STEPS)

test: python ## Run KUnit, then the whole-system tests
	@scripts/steps $(TEST_STEPS)

test-all: python ## Run the slower checks: other kernels, the package, stress
	@scripts/steps $(TEST_ALL_STEPS)

clean: ## Remove build/; the cached kernels stay
	rm -rf build

help: ## List the targets
	@sed -n 's/^\([a-z][a-z0-9.-]*\):.*## */\1 /p' $(MAKEFILE_LIST) | sort | \
		while read -r target text; do printf '  %-20s %s\n' "$$target" "$$text"; done

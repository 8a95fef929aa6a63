# SPDX-License-Identifier: GPL-2.0-only
#
# The project's commands; "make help" lists them. kbuild reads Kbuild instead.

# Yocto gives KERNEL_SRC, and looks for the results beside the sources.
ifdef KERNEL_SRC
KDIR ?= $(KERNEL_SRC)
MODULES_DIR := $(CURDIR)
else
KDIR ?= /lib/modules/$(shell uname -r)/build
MODULES_DIR := $(CURDIR)/build/modules/local
endif

# -B, so that "sudo make install" leaves nothing of root's in the checkout
RUN_PACKAGE := PYTHONPATH=scripts:scripts/python /usr/bin/python3 -B -m

# The targets behind lint, test and test-all. The .mk files of scripts/tests/ add theirs.
LINT_STEPS :=
TEST_STEPS := kunit
TEST_ALL_STEPS := kunit-variants

.PHONY: all modules modules_install help clean python cross kunit kunit-variants lint test test-all
.PHONY: list-steps

all: ## Build the drivers for the running kernel, or for KDIR or KERNEL_SRC
	@test -f "$(KDIR)/Makefile" || { \
		echo "No kernel headers in $(KDIR)."; \
		echo "Install them (sudo apt install linux-headers-$$(uname -r)) or set KDIR."; \
		exit 1; } >&2
	@$(if $(KERNEL_SRC),,scripts/harness/link-sources "$(MODULES_DIR)")
	$(MAKE) -C "$(KDIR)" M="$(MODULES_DIR)" modules

modules: all

modules_install: ## Install those modules alone, without DKMS [INSTALL_MOD_PATH=root]
	@test -f "$(MODULES_DIR)/modules.order" || { \
		echo "The modules are not built. Run make first, with the same variables."; \
		exit 1; } >&2
	$(MAKE) -C "$(KDIR)" M="$(MODULES_DIR)" modules_install

# These boot Debian's kernels. On another system they stop before installing anything.
ifneq ($(filter demo shell test test-all,$(MAKECMDGOALS)),)
UNFIT := $(shell scripts/harness/check-host 'make $(MAKECMDGOALS)')
$(if $(UNFIT),$(error $(UNFIT)))
endif

include $(sort $(wildcard scripts/*/*.mk scripts/tests/*/*.mk))

# With DESTDIR the machine is someone's build host, which must stay as it is.
python:
	@test -x /usr/bin/python3 || { \
		test -z "$(DESTDIR)" && command -v apt-get >/dev/null || { \
			echo "This needs /usr/bin/python3. Install it first." >&2; exit 1; }; \
		test "$$(id -u)" = 0 || sudo=sudo; \
		$$sudo apt-get -q update; \
		$$sudo env DEBIAN_FRONTEND=noninteractive \
			apt-get -qy install --no-install-recommends python3; }

cross: python ## Build for a test kernel [KERNEL=6.12] [PARTS="drivers emulator"]
	@$(RUN_PACKAGE) harness.commands.cross $(if $(KERNEL),--kernel $(KERNEL)) $(PARTS)

kunit: python ## Run KUnit [SUITES="a b"] [FILTER=suite.case] [PARAMS="name=value"] [V=1]
	@$(RUN_PACKAGE) harness.commands.kunit $(SUITES) --filter '$(FILTER)' --params '$(PARAMS)' \
		$(if $(TIMEOUT),--timeout $(TIMEOUT)) $(if $(V),--verbose)

kunit-variants: python ## Run the slow KUnit cases on the chips that "make kunit" spares
	@$(RUN_PACKAGE) harness.commands.kunit --variants

lint: python ## Run every static check
	@$(RUN_PACKAGE) harness.commands.steps $(LINT_STEPS)

test: python ## Run KUnit, then the whole-system tests
	@$(RUN_PACKAGE) harness.commands.steps $(TEST_STEPS)

test-all: python ## Run the slower checks: other kernels, the package, stress
	@$(RUN_PACKAGE) harness.commands.steps $(TEST_ALL_STEPS)

# For .ci/run
list-steps:
	@echo $(TEST_STEPS) $(LINT_STEPS) coverage $(TEST_ALL_STEPS)

clean: ## Remove build/; the cached kernels stay
	rm -rf build

help: ## List the targets
	@sed -n 's/^\([a-z][a-z0-9._-]*\):.*## */\1 /p' $(MAKEFILE_LIST) | sort | \
		while read -r target text; do printf '  %-20s %s\n' "$$target" "$$text"; done

# SPDX-License-Identifier: GPL-2.0-only

.PHONY: overlays

overlays: python ## Compile the Raspberry Pi overlays into build/overlays
	@$(RUN_PACKAGE) overlays

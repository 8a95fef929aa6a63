# SPDX-License-Identifier: GPL-2.0-only

.PHONY: overlays install uninstall deb

overlays: python ## Compile the Raspberry Pi overlays into build/overlays
	@$(RUN_PACKAGE) packaging.overlays

install: python ## Install the drivers through DKMS, the overlays and issi-leds [KVER=release]
	@$(RUN_PACKAGE) packaging.install install --kernel "$(KVER)" --destdir "$(DESTDIR)" \
		--python-dir "$(PYTHON_DIR)"

uninstall: python ## Undo "make install"
	@$(RUN_PACKAGE) packaging.install uninstall --destdir "$(DESTDIR)" --python-dir "$(PYTHON_DIR)"

deb: python ## Build the Debian package and check it with lintian
	@$(RUN_PACKAGE) packaging.deb

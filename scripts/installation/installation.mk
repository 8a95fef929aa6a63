# SPDX-License-Identifier: GPL-2.0-only

.PHONY: install uninstall deb

install: python ## Install the drivers through DKMS, the overlays and issi-leds [KVER=release]
	@$(RUN_PACKAGE) installation.install install --kernel "$(KVER)" --destdir "$(DESTDIR)" \
		--python-dir "$(PYTHON_DIR)"

uninstall: python ## Undo "make install"
	@$(RUN_PACKAGE) installation.install uninstall --destdir "$(DESTDIR)" --python-dir "$(PYTHON_DIR)"

deb: python ## Build the Debian package and check it with lintian
	@$(RUN_PACKAGE) installation.deb

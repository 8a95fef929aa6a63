# SPDX-License-Identifier: GPL-2.0-only

# -B, so that "sudo make install" leaves nothing of root's in the checkout
PI := PYTHONPATH=scripts /usr/bin/python3 -B -m pi

LINT_STEPS += lint-bindings
TEST_STEPS += test-overlays
TEST_ALL_STEPS += test-install

.PHONY: overlays install uninstall deb lint-bindings test-overlays test-install

overlays: python ## Compile the Raspberry Pi overlays into build/overlays
	@$(PI).overlays

install: python ## Install the drivers through DKMS, the overlays and the udev rule [KVER=release]
	@$(PI).install install --kernel "$(KVER)" --destdir "$(DESTDIR)"

uninstall: python ## Undo "make install"
	@$(PI).install uninstall --destdir "$(DESTDIR)"

deb: python ## Build the Debian package and check it with lintian
	@$(PI).deb

lint-bindings: python ## Check the device-tree schemas against right and wrong descriptions
	@$(PI).tests.bindings

test-overlays: python ## Boot every overlay on the emulator and check every pixel
	@$(PI).tests.overlays

test-install: python ## Install from the package and from a clone, in throw-away roots
	@$(PI).tests.installation

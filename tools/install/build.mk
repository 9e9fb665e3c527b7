# SPDX-License-Identifier: GPL-2.0-only
#
# make install is install-module plus install-tools. With DESTDIR they only
# copy files; without, they also tell DKMS, the linker, udev, systemd and
# pcscd.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
UDEVDIR ?= $(PREFIX)/lib/udev/rules.d
UNITDIR ?= $(PREFIX)/lib/systemd/system
PYTHON ?= python3
# Empty if there is no Python, and then its module is left out.
PYTHONDIR ?= $(shell $(PYTHON) tools/install/python-dir '$(PREFIX)' 2>/dev/null)
# pcscd looks nowhere else, whatever the prefix.
PCSCCONFDIR ?= /etc/reader.conf.d
# DKMS looks nowhere else, whatever the prefix.
DKMSDIR ?= /usr/src
# The group that may use readers: the one that owns serial ports. Arch has uucp.
SERIAL_GROUP ?= $(shell getent group dialout uucp | cut -d: -f1 | grep -m 1 . || \
	echo dialout)

INSTALLER = $(foreach v,DESTDIR BINDIR LIBDIR INCLUDEDIR DATADIR UDEVDIR \
	UNITDIR PYTHONDIR PCSC PCSCCONFDIR DKMSDIR SERIAL_GROUP VERSION O MAN_PAGES \
	LIBPUK_SONAME,$(v)='$($(v))') tools/install/run

.PHONY: install install-module install-tools uninstall
install: tools man
	@$(INSTALLER) install module tools

install-module:
	@$(INSTALLER) install module

install-tools: tools man
	@$(INSTALLER) install tools

uninstall:
	@$(INSTALLER) uninstall tools module

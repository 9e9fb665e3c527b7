# SPDX-License-Identifier: GPL-2.0-only

PUKCTL_OBJECTS := $(call objects,tools/pukctl)
PUKCTL_PACKAGES := bluez json-c libevdev libudev xkbcommon

TOOLS += $(O)/bin/pukctl

$(PUKCTL_OBJECTS): OWN_CFLAGS = $(LIBPUK_CFLAGS) -Iinclude -iquote tools/pukctl \
	$(shell $(PKG_CONFIG) --cflags $(PUKCTL_PACKAGES))

$(O)/bin/pukctl: private OWN_LIBS = $(LIBPUK_LIBS) \
	$(shell $(PKG_CONFIG) --libs $(PUKCTL_PACKAGES)) -lunistring
$(O)/bin/pukctl: $(PUKCTL_OBJECTS) $(O)/lib/libpuk.so
	$(link)

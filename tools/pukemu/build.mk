# SPDX-License-Identifier: GPL-2.0-only

TOOLS += $(O)/bin/pukemu

$(O)/obj/tools/pukemu/%.o: OWN_CFLAGS = -iquote tools/pukemu \
	$(shell $(PKG_CONFIG) --cflags json-c bluez)
$(O)/bin/pukemu: OWN_LIBS = $(shell $(PKG_CONFIG) --libs json-c bluez)
$(O)/bin/pukemu: $(call objects,tools/pukemu)
	$(link)

# SPDX-License-Identifier: LGPL-2.1-or-later

LIBPUK_SONAME := libpuk.so.1
LIBPUK := $(O)/lib/libpuk.so
LIBPUK_OBJECTS := $(call objects,tools/libpuk)
LIBPUK_PACKAGES := libudev json-c
# What the library's objects link with. libunistring and libcsv have no
# pkg-config files.
LIBPUK_LDLIBS = $(shell $(PKG_CONFIG) --libs $(LIBPUK_PACKAGES)) \
	-lunistring -lcsv

# For programs in the tree: depend on $(LIBPUK), and use these.
LIBPUK_CFLAGS := -Itools/libpuk/include
LIBPUK_LIBS := -L$(O)/lib -lpuk

TOOLS += $(LIBPUK)
PUBLIC_HEADERS += tools/libpuk/include/libpuk.h \
	$(wildcard tools/libpuk/include/libpuk/*.h)

$(LIBPUK_OBJECTS): OWN_CFLAGS = -fPIC $(LIBPUK_CFLAGS) -iquote tools/libpuk \
	$(shell $(PKG_CONFIG) --cflags $(LIBPUK_PACKAGES))

$(O)/lib/$(LIBPUK_SONAME): private OWN_LIBS = -shared -Wl,-z,defs \
	-Wl,-soname,$(LIBPUK_SONAME) \
	-Wl,--version-script,tools/libpuk/libpuk.map $(LIBPUK_LDLIBS)
$(O)/lib/$(LIBPUK_SONAME): $(LIBPUK_OBJECTS) tools/libpuk/libpuk.map
	$(link)

$(LIBPUK): $(O)/lib/$(LIBPUK_SONAME)
	ln -sf $(LIBPUK_SONAME) $@

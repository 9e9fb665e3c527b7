# SPDX-License-Identifier: GPL-2.0-only

HOST_TESTS += selftests/abi/uapi.sh selftests/abi/libpuk.sh

# The library's ABI. These copies are only described, never run, so the i386 one
# needs no 32-bit libudev or json-c.
ABI_ARCHES := x86-64 i386
ABI_FLAGS.x86-64 := -m64
ABI_FLAGS.i386 := -m32 -idirafter /usr/include/x86_64-linux-gnu
ABI_FILES := $(ABI_ARCHES:%=$(O)/abi/libpuk-%.abi) $(O)/abi/libpuk.constants
LIBPUK_SOURCES := $(wildcard tools/libpuk/*/*.c)

selftests/abi/libpuk.sh: | $(ABI_FILES)

.PRECIOUS: $(O)/abi/libpuk-%.so
$(O)/abi/libpuk-%.so: $(LIBPUK_SOURCES) $(wildcard tools/libpuk/*/*.h) \
		$(PUBLIC_HEADERS) uapi/linux/puk.h tools/libpuk/libpuk.map
	@mkdir -p $(@D)
	$(CC) $(ABI_FLAGS.$*) $(PUK_CPPFLAGS) $(PUK_CFLAGS) $(LIBPUK_CFLAGS) \
		-iquote tools/libpuk \
		$(shell $(PKG_CONFIG) --cflags $(LIBPUK_PACKAGES)) -g -fPIC \
		-shared -Wl,-soname,$(LIBPUK_SONAME) \
		-Wl,--version-script,tools/libpuk/libpuk.map \
		-o $@ $(LIBPUK_SOURCES)

$(O)/abi/%.abi: $(O)/abi/%.so
	abidw --headers-dir tools/libpuk/include --headers-dir uapi \
		--drop-private-types --exported-interfaces-only \
		--drop-undefined-syms --no-corpus-path --no-comp-dir-path \
		--no-show-locs --no-elf-needed --no-parameter-names \
		--type-id-style hash --out-file $@ $<

# abidiff sees neither macros nor the enums that no function's type names.
$(O)/abi/libpuk.constants: $(PUBLIC_HEADERS)
	@mkdir -p $(@D)
	{ $(CC) -E -dM -Iuapi $(LIBPUK_CFLAGS) tools/libpuk/include/libpuk.h | \
		grep '^#define LIBPUK_[A-Z0-9_]* .' | LC_ALL=C sort && \
	  sed -n '/^enum libpuk_.* {/,/^}/p' $(sort $^); } >$@

# Each version has its own pins, so that those of a release are never replaced.
.PHONY: update-libpuk-abi
update-libpuk-abi: $(ABI_FILES)
	mkdir -p selftests/abi/libpuk-$(VERSION)
	cp $^ selftests/abi/libpuk-$(VERSION)

# SPDX-License-Identifier: GPL-2.0-only

COUNT_VISITS := $(O)/selftests/cli/count-visits
LIBRARY_TEST := $(O)/selftests/cli/library

HOST_TESTS += selftests/cli/usage.sh selftests/cli/abi.sh
STOCK_TESTS += $(addprefix selftests/cli/,tags.sh changes.sh commands.sh \
	terminal.sh)
GUEST_TESTS += selftests/cli/firmware.sh selftests/cli/watch.sh $(LIBRARY_TEST)
SLOW_STOCK_TESTS += selftests/cli/mqtt.sh
TEST_FILES += selftests/cli/lib.sh
OTHER_PROGRAMS += $(COUNT_VISITS)

NEEDS.selftests/cli/watch.sh := $(COUNT_VISITS)
NEEDS.selftests/cli/mqtt.sh := mosquitto mosquitto_pub mosquitto_sub \
	Documentation/examples/publish-events.sh

$(O)/obj/Documentation/examples/count-visits.o: OWN_CFLAGS = $(LIBPUK_CFLAGS)
$(COUNT_VISITS): private OWN_LIBS = $(LIBPUK_LIBS)
$(COUNT_VISITS): $(O)/obj/Documentation/examples/count-visits.o $(LIBPUK)
	$(link)

$(O)/obj/selftests/cli/library.o: OWN_CFLAGS = $(LIBPUK_CFLAGS)
$(LIBRARY_TEST): private OWN_LIBS = $(LIBPUK_LIBS) -pthread
$(LIBRARY_TEST): $(O)/obj/selftests/cli/library.o \
		$(call objects,selftests/lib) $(LIBPUK)
	$(link)

# The library's ABI. These copies are only described, never run, so the i386 one
# needs no 32-bit libudev or json-c.
ABI_ARCHES := x86-64 i386
ABI_FLAGS.x86-64 := -m64
ABI_FLAGS.i386 := -m32 -idirafter /usr/include/x86_64-linux-gnu
ABI_FILES := $(ABI_ARCHES:%=$(O)/abi/libpuk-%.abi) $(O)/abi/libpuk.constants
LIBPUK_SOURCES := $(wildcard tools/libpuk/*.c)

selftests/cli/abi.sh: | $(ABI_FILES)

.PRECIOUS: $(O)/abi/libpuk-%.so
$(O)/abi/libpuk-%.so: $(LIBPUK_SOURCES) $(wildcard tools/libpuk/*.h) \
		$(PUBLIC_HEADERS) uapi/linux/puk.h tools/libpuk/libpuk.map
	@mkdir -p $(@D)
	$(CC) $(ABI_FLAGS.$*) $(PUK_CPPFLAGS) $(PUK_CFLAGS) $(LIBPUK_CFLAGS) \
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

.PHONY: update-libpuk-abi
update-libpuk-abi: $(ABI_FILES)
	cp $^ selftests/cli/

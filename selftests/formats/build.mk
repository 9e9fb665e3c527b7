# SPDX-License-Identifier: GPL-2.0-only
#
# Ids, chips, text, dump files and NDEF records. Only typed.sh needs a kernel.

FORMATS := $(O)/selftests/formats
FORMATS_HOST := $(addprefix $(FORMATS)/,ids files ndef records \
	properties text)
FORMATS_FUZZERS := $(addprefix $(FORMATS)/,fuzz-file fuzz-ndef)
formats_objects = $(patsubst %,$(O)/obj/selftests/formats/%.o,$(1))

HOST_TESTS += $(FORMATS_HOST) selftests/formats/show.sh \
	selftests/formats/samples.sh
STOCK_TESTS += selftests/formats/typed.sh
SOAK_HOST_TESTS += selftests/formats/fuzz.sh
OTHER_PROGRAMS += $(FORMATS_FUZZERS)

$(O)/obj/selftests/formats/%.o: OWN_CFLAGS = $(LIBPUK_CFLAGS) -Itools/libpuk

# With the library's objects, since the plan of an NDEF write is not exported.
$(FORMATS_HOST): private OWN_LIBS = $(LIBPUK_LDLIBS)
$(FORMATS_HOST): $(O)/%: $(O)/obj/%.o $(call formats_objects,checks) \
		$(LIBPUK_OBJECTS)
	$(link)
$(FORMATS)/properties: $(O)/obj/selftests/lib/util.o

FORMATS_PARSERS := selftests/formats/checks.c $(wildcard $(addprefix \
	tools/libpuk/,core/*.c dump/*.c id/*.c ndef/*.c text/*.c))
FORMATS_SANITIZE := -fsanitize=fuzzer,address,undefined \
	-fno-sanitize-recover=all

$(FORMATS_FUZZERS): private CC = clang
$(FORMATS_FUZZERS): private OWN_LIBS = $(FORMATS_SANITIZE) \
	$(shell $(PKG_CONFIG) --libs json-c) -lunistring
$(FORMATS_FUZZERS): $(O)/%: $(O)/obj/fuzz-formats/%.o \
		$(FORMATS_PARSERS:%.c=$(O)/obj/fuzz-formats/%.o)
	$(link)

$(O)/obj/fuzz-formats/%.o: CC = clang
$(O)/obj/fuzz-formats/%.o: OWN_CFLAGS = $(FORMATS_SANITIZE) $(LIBPUK_CFLAGS) \
	-Itools/libpuk $(shell $(PKG_CONFIG) --cflags json-c)
$(O)/obj/fuzz-formats/%.o: %.c
	$(compile)

selftests/formats/fuzz.sh: | $(FORMATS_FUZZERS)

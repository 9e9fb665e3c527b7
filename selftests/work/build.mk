# SPDX-License-Identifier: GPL-2.0-only
#
# Library tags, lists, stock-taking and programming a run of tags.

WORK := $(O)/selftests/work
WORK_HOST := $(addprefix $(WORK)/,item-codecs item-vectors)
WORK_FUZZERS := $(WORK)/fuzz-item
work_objects = $(patsubst %,$(O)/obj/selftests/work/%.o,$(1))

HOST_TESTS += $(WORK_HOST)
SOAK_HOST_TESTS += selftests/work/fuzz.sh
OTHER_PROGRAMS += $(WORK_FUZZERS)

$(O)/obj/selftests/work/%.o: OWN_CFLAGS = $(LIBPUK_CFLAGS) -iquote tools/libpuk \
	$(shell $(PKG_CONFIG) --cflags json-c)

# With the library's objects, since the compaction schemes are not exported.
$(WORK_HOST): private OWN_LIBS = $(LIBPUK_LDLIBS)
$(WORK_HOST): $(O)/%: $(O)/obj/%.o $(O)/obj/selftests/lib/util.o \
		$(LIBPUK_OBJECTS)
	$(link)

WORK_SANITIZE := -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all

$(WORK_FUZZERS): private CC = clang
$(WORK_FUZZERS): private OWN_LIBS = $(WORK_SANITIZE) $(LIBPUK_LDLIBS)
$(WORK_FUZZERS): $(O)/%: $(O)/obj/fuzz-work/%.o \
		$(LIBPUK_OBJECTS:$(O)/obj/%=$(O)/obj/fuzz-work/%)
	$(link)

$(O)/obj/fuzz-work/%.o: CC = clang
$(O)/obj/fuzz-work/%.o: OWN_CFLAGS = $(WORK_SANITIZE) $(LIBPUK_CFLAGS) \
	-iquote tools/libpuk $(shell $(PKG_CONFIG) --cflags $(LIBPUK_PACKAGES))
$(O)/obj/fuzz-work/%.o: %.c
	$(compile)

selftests/work/fuzz.sh: | $(WORK_FUZZERS)

# SPDX-License-Identifier: GPL-2.0-only
#
# Library tags, lists, stock-taking and programming a run of tags.

WORK := $(O)/selftests/work
WORK_HOST := $(addprefix $(WORK)/,item-codecs item-vectors lists)
WORK_FUZZERS := $(WORK)/fuzz-item $(WORK)/fuzz-list
work_objects = $(patsubst %,$(O)/obj/selftests/work/%.o,$(1))
WORK_RUN_TEST := $(call work_objects,program files) \
	$(O)/obj/selftests/jobs/field.o $(call objects,selftests/lib)
WORK_MUTANTS := $(patsubst selftests/work/mutants/%.sed,$(WORK)/mutant-%, \
	$(wildcard selftests/work/mutants/*.sed))

HOST_TESTS += $(WORK_HOST)
STOCK_TESTS += $(WORK)/program selftests/work/verbs.sh
SLOW_HOST_TESTS += selftests/work/spreadsheet.sh selftests/work/scale.py
SLOW_STOCK_TESTS += selftests/work/program-thorough.sh selftests/work/mutants.sh
SOAK_HOST_TESTS += selftests/work/fuzz.sh
OTHER_PROGRAMS += $(WORK_FUZZERS) $(WORK)/stock-feed

NEEDS.selftests/work/program-thorough.sh := $(WORK)/program
NEEDS.selftests/work/mutants.sh := $(WORK_MUTANTS)

$(O)/obj/selftests/work/%.o: OWN_CFLAGS = $(LIBPUK_CFLAGS) -iquote tools/libpuk \
	$(shell $(PKG_CONFIG) --cflags json-c)

# With the library's objects, since the compaction schemes are not exported.
$(WORK_HOST): private OWN_LIBS = $(LIBPUK_LDLIBS)
$(WORK_HOST): $(O)/%: $(O)/obj/%.o $(O)/obj/selftests/lib/util.o \
		$(call work_objects,files) $(LIBPUK_OBJECTS)
	$(link)

$(WORK)/program: private OWN_LIBS = $(LIBPUK_LIBS)
$(WORK)/program: $(WORK_RUN_TEST) $(LIBPUK)
	$(link)

$(WORK)/stock-feed: private OWN_LIBS = $(LIBPUK_LIBS)
$(WORK)/stock-feed: $(call work_objects,stock-feed) $(LIBPUK)
	$(link)

selftests/work/spreadsheet.sh selftests/work/scale.py: | $(WORK)/stock-feed

# The test of a run of tags, linked with a library that breaks one promise.
# mutants/NAME.sed edits the files of the library's program/ folder, joined.
WORK_RUN_SOURCES := $(wildcard tools/libpuk/program/*.c)

$(WORK_MUTANTS:=.c): $(WORK)/mutant-%.c: selftests/work/mutants/%.sed \
		$(WORK_RUN_SOURCES)
	@mkdir -p $(@D)
	sed -f $< $(WORK_RUN_SOURCES) >$@
$(WORK_MUTANTS:=.o): OWN_CFLAGS = $(LIBPUK_CFLAGS) -iquote tools/libpuk -w
$(WORK_MUTANTS:=.o): %.o: %.c
	$(compile)
$(WORK_MUTANTS): private OWN_LIBS = $(LIBPUK_LDLIBS)
$(WORK_MUTANTS): %: %.o $(WORK_RUN_TEST) $(filter-out \
		$(WORK_RUN_SOURCES:%.c=$(O)/obj/%.o),$(LIBPUK_OBJECTS))
	$(link)

WORK_SANITIZE := -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all

$(WORK_FUZZERS): private CC = clang
$(WORK_FUZZERS): private OWN_LIBS = $(WORK_SANITIZE) $(LIBPUK_LDLIBS)
$(WORK_FUZZERS): $(O)/%: $(O)/obj/fuzz-work/%.o \
		$(call work_objects,files) $(O)/obj/selftests/lib/util.o \
		$(LIBPUK_OBJECTS:$(O)/obj/%=$(O)/obj/fuzz-work/%)
	$(link)

$(O)/obj/fuzz-work/%.o: CC = clang
$(O)/obj/fuzz-work/%.o: OWN_CFLAGS = $(WORK_SANITIZE) $(LIBPUK_CFLAGS) \
	-iquote tools/libpuk $(shell $(PKG_CONFIG) --cflags $(LIBPUK_PACKAGES))
$(O)/obj/fuzz-work/%.o: %.c
	$(compile)

selftests/work/fuzz.sh: | $(WORK_FUZZERS)

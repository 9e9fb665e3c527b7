# SPDX-License-Identifier: GPL-2.0-only
#
# The jobs on a tag: reading, writing, dump, restore, wipe and NDEF.

JOB_TESTS := $(addprefix $(O)/selftests/jobs/,blocks dump ndef-tag restore \
	sweep wipe wire-bytes)
JOB_HOST_TESTS := $(O)/selftests/jobs/type5

HOST_TESTS += $(JOB_HOST_TESTS)
STOCK_TESTS += $(JOB_TESTS) selftests/jobs/verbs.sh

$(O)/obj/selftests/jobs/%.o: OWN_CFLAGS = $(LIBPUK_CFLAGS)

$(JOB_TESTS) $(JOB_HOST_TESTS): private OWN_LIBS = $(LIBPUK_LIBS)
$(JOB_TESTS): $(O)/%: $(O)/obj/%.o $(O)/obj/selftests/jobs/field.o \
		$(call objects,selftests/lib) $(LIBPUK)
	$(link)
$(JOB_HOST_TESTS): $(O)/%: $(O)/obj/%.o $(LIBPUK)
	$(link)

SLOW_STOCK_TESTS += selftests/jobs/sweep-all.sh selftests/jobs/dump-all.sh
NEEDS.selftests/jobs/sweep-all.sh := $(O)/selftests/jobs/sweep
NEEDS.selftests/jobs/dump-all.sh := $(O)/selftests/jobs/dump

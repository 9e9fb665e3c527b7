# SPDX-License-Identifier: GPL-2.0-only
#
# The jobs on a tag: reading, writing, dump, restore, wipe and NDEF.

JOB_TESTS := $(addprefix $(O)/selftests/jobs/,dump restore ndef-tag)

STOCK_TESTS += $(JOB_TESTS) selftests/jobs/verbs.sh

$(O)/obj/selftests/jobs/%.o: OWN_CFLAGS = $(LIBPUK_CFLAGS)

$(JOB_TESTS): private OWN_LIBS = $(LIBPUK_LIBS)
$(JOB_TESTS): $(O)/%: $(O)/obj/%.o $(O)/obj/selftests/jobs/field.o \
		$(call objects,selftests/lib) $(LIBPUK)
	$(link)

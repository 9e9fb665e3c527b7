# SPDX-License-Identifier: GPL-2.0-only

FIRST_DAY := $(O)/selftests/firmware/first-day

OTHER_PROGRAMS += $(FIRST_DAY)

$(O)/obj/selftests/firmware/%.o: OWN_CFLAGS = $(LIBPUK_CFLAGS)
$(FIRST_DAY): private OWN_LIBS = $(LIBPUK_LIBS) -pthread
$(FIRST_DAY): $(call objects,selftests/firmware) \
		$(call objects,selftests/lib) $(LIBPUK)
	$(link)

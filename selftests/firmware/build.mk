# SPDX-License-Identifier: GPL-2.0-only

FIRST_DAY := $(O)/selftests/firmware/first-day

STOCK_TESTS += $(FIRST_DAY)
SOAK_STOCK_TESTS += selftests/firmware/mixes.sh

NEEDS.selftests/firmware/mixes.sh := $(FIRST_DAY)
TIMEOUT.$(FIRST_DAY) := 600
TIMEOUT.selftests/firmware/mixes.sh := 2400

$(O)/obj/selftests/firmware/%.o: OWN_CFLAGS = $(LIBPUK_CFLAGS)
$(FIRST_DAY): private OWN_LIBS = $(LIBPUK_LIBS) -pthread
$(FIRST_DAY): $(call objects,selftests/firmware) \
		$(call objects,selftests/lib) $(LIBPUK)
	$(link)

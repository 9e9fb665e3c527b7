# SPDX-License-Identifier: GPL-2.0-only

SOAK := $(O)/selftests/soak
SOAK_OBJ := $(O)/obj/selftests/soak

STOCK_TESTS += $(SOAK)/library
DEBUG_TESTS += $(SOAK)/exchanges $(SOAK)/teardown
SOAK_DEBUG_TESTS += $(addprefix selftests/soak/,exchanges.sh teardown.sh)
SOAK_STOCK_TESTS += selftests/soak/library.sh
TIMEOUT.selftests/soak/teardown.sh = 14400
NEEDS.selftests/soak/library.sh = $(SOAK)/library
NEEDS.selftests/soak/exchanges.sh = $(SOAK)/exchanges
NEEDS.selftests/soak/teardown.sh = $(SOAK)/teardown

$(SOAK_OBJ)/library/%.o: OWN_CFLAGS = $(LIBPUK_CFLAGS)
$(SOAK)/library: private OWN_LIBS = -pthread $(LIBPUK_LIBS)
$(SOAK)/library: $(call objects,selftests/soak/library) \
		$(call objects,selftests/lib) $(LIBPUK)
	$(link)

$(SOAK)/exchanges: OWN_LIBS = -pthread
$(SOAK)/teardown: OWN_LIBS = -pthread $(shell $(PKG_CONFIG) --libs bluez)
$(SOAK)/exchanges: $(SOAK_OBJ)/exchanges.o $(SOAK_OBJ)/caller.o \
		$(call objects,selftests/lib)
	$(link)
$(SOAK)/teardown: $(SOAK_OBJ)/teardown.o $(SOAK_OBJ)/disconnect.o \
		$(call objects,selftests/lib)
	$(link)

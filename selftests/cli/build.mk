# SPDX-License-Identifier: GPL-2.0-only

COUNT_VISITS := $(O)/selftests/cli/count-visits
LIBRARY_TESTS := $(addprefix $(O)/selftests/cli/,library events)

HOST_TESTS += selftests/cli/usage.sh selftests/cli/completion.sh
STOCK_TESTS += $(addprefix selftests/cli/,tags.sh changes.sh commands.sh \
	terminal.sh targets.sh readers.sh)
GUEST_TESTS += selftests/cli/firmware.sh selftests/cli/watch.sh $(LIBRARY_TESTS)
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

$(LIBRARY_TESTS:$(O)/%=$(O)/obj/%.o): OWN_CFLAGS = $(LIBPUK_CFLAGS)
$(LIBRARY_TESTS): private OWN_LIBS = $(LIBPUK_LIBS) -pthread
$(LIBRARY_TESTS): $(O)/%: $(O)/obj/%.o \
		$(call objects,selftests/lib) $(LIBPUK)
	$(link)

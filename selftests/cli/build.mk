# SPDX-License-Identifier: GPL-2.0-only

COUNT_VISITS := $(O)/selftests/cli/count-visits

HOST_TESTS += selftests/cli/usage.sh
GUEST_TESTS += $(addprefix selftests/cli/,tags.sh changes.sh commands.sh \
	firmware.sh watch.sh)
SLOW_GUEST_TESTS += selftests/cli/mqtt.sh
TEST_FILES += selftests/cli/lib.sh
OTHER_PROGRAMS += $(COUNT_VISITS)

NEEDS.selftests/cli/watch.sh := $(COUNT_VISITS)
NEEDS.selftests/cli/mqtt.sh := mosquitto mosquitto_pub mosquitto_sub \
	Documentation/examples/publish-events.sh

$(O)/obj/Documentation/examples/count-visits.o: OWN_CFLAGS = $(LIBPUK_CFLAGS)
$(COUNT_VISITS): private OWN_LIBS = $(LIBPUK_LIBS)
$(COUNT_VISITS): $(O)/obj/Documentation/examples/count-visits.o $(LIBPUK)
	$(link)

# SPDX-License-Identifier: GPL-2.0-only

attach_tests = $(patsubst %,selftests/attach/%.sh,$(1))

HOST_TESTS += $(call attach_tests,usage)
GUEST_TESTS += $(call attach_tests,ldattach reconnect monitor)
STOCK_TESTS += $(call attach_tests,attach wedge)
SLOW_HOST_TESTS += $(call attach_tests,secure-boot)
SLOW_GUEST_TESTS += $(call attach_tests,reconnect-20)
SLOW_STOCK_TESTS += $(call attach_tests,models waiting udev doctor report \
	host overrides)
TEST_FILES += $(call attach_tests,lib reconnect) \
	tools/system/examples/90-puk-log.rules

BLUETOOTH_ERRORS := $(O)/selftests/attach/bluetooth-errors
HOST_TESTS += $(BLUETOOTH_ERRORS)

$(O)/obj/selftests/attach/%.o: OWN_CFLAGS = -iquote tools/pukctl
$(BLUETOOTH_ERRORS): $(O)/obj/selftests/attach/bluetooth-errors.o \
		$(addprefix $(O)/obj/tools/pukctl/host/,bluetooth-errors.o problem.o)
	$(link)

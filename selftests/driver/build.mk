# SPDX-License-Identifier: GPL-2.0-only
#
# Tests of the driver through its device node. A name that ends in -32 is the
# same program built for i386.

driver_tests = $(addprefix $(O)/selftests/driver/,$(1))

DRIVER_TESTS := $(call driver_tests,abi/errors abi/random abi/replay \
	abi/replies device/disconnect device/firmware device/identify \
	device/overrides link/line-faults link/mega \
	link/uart sharing/claim tags/button tags/scan tags/watch)
DRIVER_TESTS_32 := $(call driver_tests,abi/errors-32 abi/random-32 \
	abi/replay-32)
DRIVER_DEBUG_TESTS := $(call driver_tests,device/fault-injection)
DRIVER_SLOW_TESTS := $(call driver_tests,sharing/claim-timeout)
DRIVER_OTHERS := $(call driver_tests,link/breaks)

GUEST_TESTS += $(DRIVER_TESTS)
STOCK_TESTS += $(DRIVER_TESTS_32)
SLOW_DEBUG_TESTS += $(DRIVER_TESTS_32)
SOAK_DEBUG_TESTS += selftests/driver/abi/random.sh
NEEDS.selftests/driver/abi/random.sh = $(call driver_tests,abi/random)
DEBUG_TESTS += $(DRIVER_DEBUG_TESTS)
SLOW_GUEST_TESTS += $(DRIVER_SLOW_TESTS)
SLOW_HOST_TESTS += selftests/driver/link/breaks.sh
OTHER_PROGRAMS += $(DRIVER_OTHERS)
TEST_FILES += $(wildcard selftests/data/*-exchanges.tsv)

DRIVER_SHARED := $(wildcard selftests/lib/*.c selftests/driver/common/*.c)

# struct argument has union puk_arg as an unnamed member.
DRIVER_CFLAGS := -fms-extensions -Wno-microsoft-anon-tag
$(O)/obj/selftests/driver/%.o: OWN_CFLAGS = $(DRIVER_CFLAGS)

$(DRIVER_TESTS) $(DRIVER_DEBUG_TESTS) $(DRIVER_SLOW_TESTS) $(DRIVER_OTHERS): \
		$(O)/%: $(O)/obj/%.o $(DRIVER_SHARED:%.c=$(O)/obj/%.o)
	$(link)

$(DRIVER_TESTS_32): OWN_LIBS = -m32 -static
$(DRIVER_TESTS_32): $(O)/%-32: $(O)/obj/i386/%.o \
		$(DRIVER_SHARED:%.c=$(O)/obj/i386/%.o)
	$(link)

# gcc-multilib would supply <asm/*.h>, but it conflicts with cross compilers.
$(O)/obj/i386/%.o: OWN_CFLAGS = $(DRIVER_CFLAGS) -m32 \
	-idirafter /usr/include/x86_64-linux-gnu
$(O)/obj/i386/%.o: %.c $(KSELFTEST)
	$(compile)

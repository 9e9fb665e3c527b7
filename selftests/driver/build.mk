# SPDX-License-Identifier: GPL-2.0-only
#
# Tests of the driver through its device node. A name that ends in -32 is the
# same program built for i386.

driver_tests = $(addprefix $(O)/selftests/driver/,$(1))

DRIVER_TESTS := $(call driver_tests,identify replay rules replies mega link \
	claim scan watch button lifetime uart random)
DRIVER_TESTS_32 := $(call driver_tests,replay-32 rules-32 random-32)
DRIVER_DEBUG_TESTS := $(call driver_tests,hazards)
DRIVER_SLOW_TESTS := $(call driver_tests,lapse)
DRIVER_OTHERS := $(call driver_tests,breaks)

GUEST_TESTS += $(DRIVER_TESTS)
STOCK_TESTS += $(DRIVER_TESTS_32)
SLOW_DEBUG_TESTS += $(DRIVER_TESTS_32)
SOAK_DEBUG_TESTS += selftests/driver/random.sh
NEEDS.selftests/driver/random.sh = $(call driver_tests,random)
DEBUG_TESTS += $(DRIVER_DEBUG_TESTS)
SLOW_GUEST_TESTS += $(DRIVER_SLOW_TESTS)
SLOW_HOST_TESTS += selftests/driver/breaks.sh
OTHER_PROGRAMS += $(DRIVER_OTHERS)
TEST_FILES += $(wildcard selftests/data/*-exchanges.tsv)

DRIVER_SHARED := $(wildcard selftests/lib/*.c) \
	$(addprefix selftests/driver/,rows.c shapes.c steps.c)

$(DRIVER_TESTS) $(DRIVER_DEBUG_TESTS) $(DRIVER_SLOW_TESTS) $(DRIVER_OTHERS): \
		$(O)/%: $(O)/obj/%.o $(DRIVER_SHARED:%.c=$(O)/obj/%.o)
	$(link)

$(DRIVER_TESTS_32): OWN_LIBS = -m32 -static
$(DRIVER_TESTS_32): $(O)/%-32: $(O)/obj/i386/%.o \
		$(DRIVER_SHARED:%.c=$(O)/obj/i386/%.o)
	$(link)

# gcc-multilib would supply <asm/*.h>, but it conflicts with cross compilers.
$(O)/obj/i386/%.o: OWN_CFLAGS = -m32 -idirafter /usr/include/x86_64-linux-gnu
$(O)/obj/i386/%.o: %.c $(KSELFTEST)
	$(compile)

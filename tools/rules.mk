# SPDX-License-Identifier: GPL-2.0-only
#
# The rules that every build.mk uses. Each adds its products to these lists:
#
#   TOOLS        built by plain make
#   HOST_TESTS   TAP programs that need no kernel
#   GUEST_TESTS  TAP programs for every test kernel
#   DEBUG_TESTS  TAP programs for the debug kernel alone
#   STOCK_TESTS  TAP programs for every kernel but the debug one, which is slow
#                to start a process: mostly scripts that test user space
#   TEST_FILES   files that every guest gets
#   OTHER_PROGRAMS  programs that no test list names, so that lint builds them
#
# The four lists of tests also exist with SLOW_ and SOAK_ in front, for
# make test-slow and make soak. A test starts at the top of the tree (/puk in a
# guest), and may have these settings, where TEST is its path:
#
#   TIMEOUT.TEST  its time limit in seconds
#   NEEDS.TEST    what its guest needs, as for tools/vm/run --add

O ?= build
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g

PUK_CPPFLAGS := -D_GNU_SOURCE -DPUK_VERSION='"$(VERSION)"' -Iuapi
PUK_CFLAGS := -std=gnu11 -Wall -Wextra $(if $(WERROR),-Werror)

# $(call objects,DIR): the objects for the C files in DIR and its folders
objects = $(patsubst %.c,$(O)/obj/%.o,$(wildcard $(1)/*.c $(1)/*/*.c))

# A build.mk sets OWN_CFLAGS and OWN_LIBS for its own targets.
define link
@mkdir -p $(@D)
$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $(filter %.o,$^) $(OWN_LIBS)
endef

define compile
@mkdir -p $(@D)
$(CC) $(PUK_CPPFLAGS) $(CPPFLAGS) $(PUK_CFLAGS) $(OWN_CFLAGS) $(CFLAGS) \
	-MMD -MP -c -o $@ $<
endef

$(O)/obj/%.o: %.c | $(O)/.libraries
	$(compile)

# The version comes from dkms.conf, through the command line.
$(patsubst %.c,$(O)/obj/%.o,$(shell grep -rlw --include='*.c' PUK_VERSION tools)): \
	dkms.conf

# Name a missing library once, before the compiler fails on it in many files.
# libevdev and xkbcommon are optional, since only pukctl wedge needs them.
$(O)/.libraries:
	@$(PKG_CONFIG) --exists --print-errors --short-errors \
		bluez json-c libtracefs libudev && \
	$(CC) $(CPPFLAGS) -E -include csv.h -include unistr.h - \
		</dev/null >/dev/null || { \
		echo "The tools need pkg-config and the headers of BlueZ, json-c," \
		"libcsv, libtraceevent, libtracefs, libudev and libunistring." \
		"With apt, 'tools/vm/setup build' installs them." >&2; exit 1; }
	@mkdir -p $(@D) && touch $@

# Objects below selftests/ can include the kernel's kselftest headers. A rule
# of another shape depends on $(KSELFTEST).
KSELFTEST := $(O)/kselftest/kselftest_harness.h
PUK_CPPFLAGS += -isystem $(O)/kselftest

$(O)/obj/selftests/%.o: selftests/%.c $(KSELFTEST)
	$(compile)

$(KSELFTEST):
	@mkdir -p $(@D)
	dir=$$(tools/vm/fetch source)/tools/testing/selftests && \
		cp "$$dir/kselftest.h" "$$dir/kselftest_harness.h" $(@D)

.DELETE_ON_ERROR:

-include $(shell find $(O)/obj -name '*.d' 2>/dev/null)

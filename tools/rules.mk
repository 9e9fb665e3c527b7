# SPDX-License-Identifier: GPL-2.0-only
#
# What every build.mk shares. A build.mk adds its products to these lists:
#
#   TOOLS        built by plain make
#   HOST_TESTS   TAP programs that need no kernel
#   GUEST_TESTS  TAP programs for every test kernel
#   DEBUG_TESTS  TAP programs for the debug kernel alone
#   TEST_FILES   whatever else those tests need beside them

O ?= build
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g

PUK_CPPFLAGS := -D_GNU_SOURCE -DPUK_VERSION='"$(VERSION)"' -Iuapi
PUK_CFLAGS := -std=gnu11 -Wall -Wextra $(if $(WERROR),-Werror)

# $(call objects,DIR): the objects for the C files in DIR
objects = $(patsubst %.c,$(O)/obj/%.o,$(wildcard $(1)/*.c))

# A build.mk sets OWN_CFLAGS and OWN_LIBS for its own targets.
define link
@mkdir -p $(@D)
$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $(filter %.o,$^) $(OWN_LIBS)
endef

$(O)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(PUK_CPPFLAGS) $(CPPFLAGS) $(PUK_CFLAGS) $(OWN_CFLAGS) $(CFLAGS) \
		-MMD -MP -c -o $@ $<

-include $(shell find $(O)/obj -name '*.d' 2>/dev/null)

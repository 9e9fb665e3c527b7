# SPDX-License-Identifier: LGPL-2.1-or-later

# PCSC=no leaves out the PC/SC driver, which needs the headers of pcsc-lite.
ifndef PCSC
PCSC := $(shell $(PKG_CONFIG) --exists libpcsclite 2>/dev/null && \
	echo yes || echo no)
endif

IFDPUK := $(O)/lib/libifdpuk.so
IFDPUK_OBJECTS := $(call objects,tools/pcsc)
IFDPUK_CFLAGS = -fPIC -pthread $(LIBPUK_CFLAGS) -iquote tools/pcsc \
	$(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags libpcsclite))
# There is no -z defs, because log_msg() is in pcscd.
IFDPUK_LIBS := -shared -pthread -Wl,--version-script,tools/pcsc/libifdpuk.map \
	$(LIBPUK_LIBS)

ifeq ($(PCSC),yes)
TOOLS += $(IFDPUK)
else ifneq ($(PCSC),no)
$(error PCSC must be yes or no, not '$(PCSC)')
endif

$(IFDPUK_OBJECTS): OWN_CFLAGS = $(IFDPUK_CFLAGS)
$(IFDPUK): private OWN_LIBS = $(IFDPUK_LIBS)
$(IFDPUK): $(IFDPUK_OBJECTS) $(O)/lib/libpuk.so tools/pcsc/libifdpuk.map
	$(link)

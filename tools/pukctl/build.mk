# SPDX-License-Identifier: GPL-2.0-only

# WEDGE=no builds pukctl without the libraries that only "pukctl wedge" needs.
WEDGE_PACKAGES := libevdev xkbcommon
ifndef WEDGE
WEDGE := $(shell $(PKG_CONFIG) --exists $(WEDGE_PACKAGES) 2>/dev/null && \
	echo yes || echo no)
endif

PUKCTL_PACKAGES := bluez json-c libtracefs libudev
ifeq ($(WEDGE),yes)
PUKCTL_PACKAGES += $(WEDGE_PACKAGES)
PUKCTL_LEFT_OUT := disabled
else ifeq ($(WEDGE),no)
PUKCTL_LEFT_OUT := keyboard keymap layout typing
else
$(error WEDGE must be yes or no, not '$(WEDGE)')
endif
PUKCTL_OBJECTS := $(filter-out $(PUKCTL_LEFT_OUT:%=$(O)/obj/tools/pukctl/wedge/%.o), \
	$(call objects,tools/pukctl))

TOOLS += $(O)/bin/pukctl

# The headers of libtraceevent do not compile cleanly with our warnings.
$(call objects,tools/pukctl): OWN_CFLAGS = $(LIBPUK_CFLAGS) -Iinclude \
	-iquote tools/pukctl $(patsubst -I%,-isystem %, \
	$(shell $(PKG_CONFIG) --cflags $(PUKCTL_PACKAGES)))

$(O)/bin/pukctl: private OWN_LIBS = $(LIBPUK_LIBS) \
	$(shell $(PKG_CONFIG) --libs $(PUKCTL_PACKAGES)) -lunistring
$(O)/bin/pukctl: $(PUKCTL_OBJECTS) $(O)/lib/libpuk.so $(O)/.wedge-$(WEDGE)
	$(link)

# Link again when the setting changes.
$(O)/.wedge-$(WEDGE):
	@mkdir -p $(@D) && rm -f $(O)/.wedge-* && touch $@

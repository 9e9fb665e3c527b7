# SPDX-License-Identifier: GPL-2.0-only
#
# make docs builds the manual and the man pages, make man only the latter.

RST2MAN ?= rst2man

man_section = $(shell sed -n 's/^:Manual section: *//p' $(1))
MAN_PAGES := $(foreach f,$(wildcard Documentation/man/*.rst), \
	$(O)/man/$(basename $(notdir $(f))).$(call man_section,$(f)))

.PHONY: docs man
man: $(MAN_PAGES)

# So that sudo make install leaves nothing of root's in the tree
all: $(if $(shell command -v $(RST2MAN)),man)

docs:
	@tools/vm/setup docs
	+@$(MAKE) --no-print-directory man
	source=$$(tools/vm/fetch source) && KERNEL_SOURCE=$$source \
		sphinx-build -qEW --keep-going -D version=$(VERSION) \
		-d $(O)/doctrees Documentation $(O)/html
	@echo "The manual is in $(O)/html/index.html"

$(MAN_PAGES): $(wildcard Documentation/man/*.rst Documentation/man/*/*.rst)
	@mkdir -p $(@D)
	$(RST2MAN) --halt=warning Documentation/man/$(basename $(@F)).rst $@

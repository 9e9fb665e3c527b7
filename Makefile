# SPDX-License-Identifier: GPL-2.0-only

VERSION := 1.0.0
KDIR ?= /lib/modules/$(shell uname -r)/build

.PHONY: all tools module clean FORCE
all: tools

include tools/rules.mk
include $(wildcard tools/*/build.mk selftests/*/build.mk)
include selftests/run.mk

tools: $(TOOLS)

module:
	+tools/vm/kbuild $(KDIR) $(O)/module/host

clean:
	rm -rf $(O)

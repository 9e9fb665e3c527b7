# SPDX-License-Identifier: GPL-2.0-only

VERSION := 1.0.0

.PHONY: all tools
all: tools

include tools/rules.mk
include $(wildcard tools/*/build.mk selftests/*/build.mk)

tools: $(TOOLS)

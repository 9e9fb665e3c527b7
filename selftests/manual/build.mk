# SPDX-License-Identifier: GPL-2.0-only
#
# The manual's table of ioctls is true, and its examples and commands run as printed.

MANUAL := $(O)/selftests/manual
MANUAL_OBJ := $(O)/obj/selftests/manual
MANUAL_EXAMPLES := $(MANUAL)/first-block $(MANUAL)/write-block

HOST_TESTS += selftests/manual/ioctl-table.sh selftests/manual/from-tree.sh
GUEST_TESTS += selftests/manual/examples.sh
STOCK_TESTS += selftests/manual/commands.py
OTHER_PROGRAMS += $(MANUAL)/ioctl-table $(MANUAL_EXAMPLES)

NEEDS.selftests/manual/examples.sh := $(MANUAL_EXAMPLES) python3 \
	Documentation/examples/watch-tags.py
NEEDS.selftests/manual/commands.py := ./README.md tools/vm/packages \
	Documentation/getting-started.rst $(wildcard Documentation/recipes/*.rst)

selftests/manual/ioctl-table.sh: | $(MANUAL)/ioctl-table

$(MANUAL_OBJ)/ioctl-table.o: OWN_CFLAGS = $(FUZZ_CFLAGS)
$(MANUAL_OBJ)/ioctl-table.o: $(FUZZ_EMPTY)
$(MANUAL)/ioctl-table: $(MANUAL_OBJ)/ioctl-table.o $(FUZZ_PLAIN_DRIVER)
	$(link)

$(MANUAL_EXAMPLES): $(MANUAL)/%: $(O)/obj/Documentation/examples/%.o
	$(link)

# SPDX-License-Identifier: GPL-2.0-only

VERSION := $(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' dkms.conf)
KDIR ?= /lib/modules/$(shell uname -r)/build
JOBS ?= $(shell nproc)

.PHONY: all tools module clean help FORCE
all: tools module

include tools/rules.mk
include $(wildcard tools/*/build.mk selftests/*/build.mk Documentation/build.mk)
include selftests/run.mk

tools: $(TOOLS)

module:
	+@tools/vm/kbuild $(KDIR) $(O)/module/host

clean:
	rm -rf $(O)

define HELP
make             the tools, and the module for the running kernel or KDIR
make tools       only libpuk, pukctl and pukemu
make install     install everything (PREFIX, DESTDIR); make uninstall undoes it
make demo        write and read an emulated tag in a QEMU guest
make test        the tests, in QEMU guests (T=WORD and K=KERNEL select some)
make test-slow   installation, packages and the other slow tests
make soak        the long reliability runs; make test-mutants checks the tests
make bench       the benchmarks; also bench-profile and bench-noise
make lint        the static checks (F=PATH selects some files)
make docs        the manual and the man pages
make clean       remove $(O)/
endef

help:
	@:$(info $(HELP))

# SPDX-License-Identifier: GPL-2.0-only
#
# make lint checks the whole tree; make lint F="PATH..." only these files and
# directories.

.PHONY: lint run-lint
lint:
	@tools/vm/setup build vm lint $(if $(F),,test soak)
	+@$(MAKE) --no-print-directory run-lint

run-lint:
	+@$(MAKE) -s -j$(JOBS) $(KSELFTEST) $(if $(F),,programs)
	@MAKEFLAGS= tools/lint/run --jobs $(JOBS) --output $(O) $(F) \
		--flags='$(subst ',,$(PUK_CPPFLAGS) $(PUK_CFLAGS))'

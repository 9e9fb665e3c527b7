# SPDX-License-Identifier: GPL-2.0-only
#
# make coverage: the driver's line coverage under the tests that make test runs
# on the debug kernel. Kbuild takes GCOV_PROFILE from the environment.

.PHONY: coverage
coverage:
	+@GCOV_PROFILE=y PUK_LAST_TEST=selftests/coverage/collect.sh \
		$(MAKE) --no-print-directory O=$(O)/coverage K=debug test
	@selftests/coverage/report $(O)/coverage

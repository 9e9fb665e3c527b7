# SPDX-License-Identifier: GPL-2.0-only

HOST_TESTS += selftests/mutants/apply.sh

.PHONY: test-mutants
test-mutants:
	@tools/vm/setup build vm test
	@O=$(O) selftests/mutants/run $(T)

# SPDX-License-Identifier: GPL-2.0-only
#
# make test, test-slow, soak and bench. Each installs what is missing and then
# starts make again, because the build.mk files ask pkg-config as they are read.
# selftests/run selects the tests, builds them and runs them.
#
#   T=WORD...    only the tests with one of these in their path
#   K=PLACE...   only in these places: host, 6.1, 6.12, debug, newest, arm64
#   V=1          show the tests' output as it comes (the default with T)
#   JOBS=N       compile, and run places, N at a time

V ?= $(if $(T),1)

# PUK_LAST_TEST runs last in the debug guest, to collect coverage for example.
DEBUG_TESTS += selftests/kunit.sh $(PUK_LAST_TEST)

# What make test-slow runs on the newest kernel and on arm64: the tests of make
# test whose path starts with one of these.
PORTABILITY_TESTS += selftests/driver/ selftests/manual/ selftests/cli/tags.sh \
	selftests/cli/changes.sh selftests/cli/watch.sh \
	selftests/jobs/verbs.sh

# Tests of libpuk's and pukctl's own logic, chosen in the same way. To keep make
# test within 15 minutes, it runs them on 6.1 alone, and make test-slow runs them
# on 6.12.
USER_SPACE_TESTS += $(addprefix selftests/,cli/commands.sh cli/readers.sh \
	cli/targets.sh cli/terminal.sh firmware/ formats/ jobs/ pcsc/ python/ \
	soak/library work/)

TEST_VARIABLES = $(filter %_TESTS TEST_FILES TIMEOUT.% NEEDS.%,$(.VARIABLES))

.PHONY: test-catalogue
test-catalogue:
	@:$(foreach name,O $(TEST_VARIABLES),$(info $(name) $($(name))))

# Everything that is compiled for user space
.PHONY: programs
programs: tools $(filter $(O)/%,$(OTHER_PROGRAMS) \
	$(foreach name,$(TEST_VARIABLES),$($(name))))

.PHONY: test test-slow soak bench run-test run-test-slow run-soak run-bench
test test-slow soak bench:
	@tools/vm/setup build vm test debug-kernel $(patsubst test-%,%,$@)
	+@$(MAKE) --no-print-directory run-$@

run-test: SUITE = quick
run-test-slow: SUITE = slow
run-soak: SUITE = soak
run-soak: V = 1
run-test run-test-slow run-soak:
	@O=$(O) selftests/run --suite $(SUITE) --jobs $(JOBS) \
		$(addprefix --place=,$(K)) $(if $(filter 1,$(V)),--verbose) -- $(T)

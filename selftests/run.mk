# SPDX-License-Identifier: GPL-2.0-only
#
# make test, test-slow, soak and bench. Each installs what is missing and then
# starts make again, because the build.mk files ask pkg-config as they are read.
#
#   T=WORD...    only the tests with one of these in their path
#   K=PLACE...   only in these places: host, 6.1, 6.12, debug
#   V=1          show the tests' output as it comes (the default with T)
#   JOBS=N       compile, and run places, N at a time

K ?= debug 6.1 6.12 host
V ?= $(if $(T),1)

DEBUG_TESTS += selftests/kunit.sh

selected = $(if $(T),$(foreach t,$(1),$(if $(strip \
	$(foreach word,$(T),$(findstring $(word),$(t)))),$(t))),$(1))

# $(call tests_in,PREFIX,PLACE): for example SLOW_ and 6.1
tests_in = $(call selected,$(if $(filter host,$(2)),$($(1)HOST_TESTS), \
	$($(1)GUEST_TESTS) $($(1)$(if $(filter debug,$(2)),DEBUG,STOCK)_TESTS)))
tests = $(sort $(foreach k,$(K),$(call tests_in,$(1),$(k))))
needs = $(sort $(foreach t,$(call tests,$(1)),$(NEEDS.$(t))))
in_tree = $(foreach f,$(filter-out /%,$(1)),$(if $(findstring /,$(f)),$(f)))

# $(call run_tests,PREFIX,DEFAULT TIME LIMIT)
define run_tests
+@$(MAKE) -s -j$(JOBS) tools $(call tests,$(1)) \
	$(call in_tree,$(TEST_FILES) $(call needs,$(1)))
@O=$(O) PATH=$(abspath $(O))/bin:$$PATH LD_LIBRARY_PATH=$(abspath $(O))/lib \
	selftests/run --jobs $(JOBS) --logs $(O)/logs \
	$(if $(filter 1,$(V)),--verbose) \
	$(addprefix --add=,$(foreach f,$(TEST_FILES), \
		$(if $(findstring /,$(f)),$(f),./$(f))) $(call needs,$(1))) \
	$(foreach k,$(K),$(foreach t,$(call tests_in,$(1),$(k)), \
		$(k):$(or $(TIMEOUT.$(t)),$(2)):$(t)))
endef

# Everything that is compiled for user space
.PHONY: programs
programs: tools $(filter $(O)/%,$(TEST_FILES) $(OTHER_PROGRAMS) \
	$(foreach p,- SLOW_ SOAK_,$(call tests,$(p:-=)) $(call needs,$(p:-=))))

.PHONY: test test-slow soak bench run-test run-test-slow run-soak run-bench
test test-slow soak bench:
	@tools/vm/setup build vm test debug-kernel $(patsubst test-%,%,$@)
	+@$(MAKE) --no-print-directory run-$@

run-test:
	$(call run_tests,,600)

run-test-slow:
	$(call run_tests,SLOW_,1800)

run-soak: V = 1
run-soak:
	$(call run_tests,SOAK_,7200)

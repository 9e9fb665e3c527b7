# SPDX-License-Identifier: GPL-2.0-only
#
# make bench takes samples in a guest, and reports on them on the host.
#
#   T=MEASURE...  these, out of the table in main.c, in place of the usual ones
#   K=KERNEL      6.1 unless given
#   ROUNDS=N      in place of each measure's own number of rounds
#   PLOT=FILE     where the plot goes
#   UPDATE=1      also put the figures and the plot into the manual
#
# make bench-profile says where the time goes in some of the measures.

BENCH := $(O)/bench
BENCH_OBJECTS := $(call objects,tools/bench)
BENCH_KERNEL = $(if $(filter 1,$(words $(K))),$(K),6.1)
BENCH_PAGE = $(if $(filter 1,$(UPDATE)),Documentation/performance.rst)
PLOT ?= $(BENCH)/performance.svg

OTHER_PROGRAMS += $(BENCH)/measure

$(BENCH_OBJECTS): OWN_CFLAGS = $(LIBPUK_CFLAGS) -Iselftests/lib

# tools/libpuk/build.mk is read after this file, so $(LIBPUK) is not set yet.
$(BENCH)/measure: private OWN_LIBS = $(LIBPUK_LIBS) -pthread
$(BENCH)/measure: $(BENCH_OBJECTS) $(call objects,selftests/lib) \
		$(O)/lib/libpuk.so
	$(link)

run-bench:
	@mkdir -p $(BENCH)
	@O=$(O) tools/vm/run --kernel $(BENCH_KERNEL) --timeout 1800 \
		--add $(BENCH)/measure --add tools/bench/baseline.py -- \
		$(BENCH)/measure $(addprefix -r,$(ROUNDS)) $(T) \
		>$(BENCH)/samples || { grep '^#' $(BENCH)/samples >&2; exit 1; }
	@tools/bench/report --kernel $(BENCH_KERNEL) \
		$(addprefix --page=,$(BENCH_PAGE)) $(BENCH)/samples $(PLOT)

# $(call record,KIND,MEASURES)
record = O=$(O) tools/vm/run --kernel $(BENCH_KERNEL) --add perf \
	--add $(BENCH)/measure --add tools/bench/baseline.py \
	--add tools/bench/record -- tools/bench/record $(BENCH)/measure $(1) \
	$(addprefix -r,$(ROUNDS)) $(2) >$(BENCH)/$(1)

.PHONY: bench-profile
bench-profile:
	@tools/vm/setup build vm profile
	@mkdir -p $(BENCH)
	@$(call record,steps,mega sharing)
	@$(call record,cpu,exchange readers)
	@tools/bench/profile $(BENCH)/steps $(BENCH)/cpu

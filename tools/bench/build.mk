# SPDX-License-Identifier: GPL-2.0-only
#
# make bench takes samples in a guest, and reports on them on the host.
#
#   T=MEASURE...  only these, out of the table in main.c
#   K=KERNEL      6.1 unless given
#   ROUNDS=N      in place of each measure's own number of rounds
#   PLOT=FILE     where the plot goes

BENCH := $(O)/bench
BENCH_OBJECTS := $(call objects,tools/bench)
BENCH_KERNEL = $(if $(filter 1,$(words $(K))),$(K),6.1)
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
	@tools/bench/report $(BENCH)/samples $(PLOT)

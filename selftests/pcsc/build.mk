# SPDX-License-Identifier: GPL-2.0-only

PCSC_MUTANTS := $(patsubst selftests/pcsc/mutants/%.sed, \
	$(O)/selftests/pcsc/mutant-%.so,$(wildcard selftests/pcsc/mutants/*.sed))

HOST_TESTS += selftests/pcsc/optional.sh
STOCK_TESTS += selftests/pcsc/quick.py
SLOW_STOCK_TESTS += $(addprefix selftests/pcsc/,commands.py presence.py \
	recipe.py mutants.py)

# pyscard loads libpcsclite by name, and so does that load its second half.
PCSC_NEEDS := python3 pcscd /usr/lib/python3/dist-packages/smartcard \
	$(wildcard /usr/lib/x86_64-linux-gnu/libpcsclite*.so.1) \
	selftests/pcsc/rig.py tools/pcsc/libifdpuk.conf.in
# scriptor and the ATR analysis of pcsc_scan are written in Perl.
PCSC_TOOLS_NEEDS := pcsc_scan scriptor ATR_analysis perl /usr/share/pcsc \
	$(wildcard $(addprefix /usr/lib/x86_64-linux-gnu/,perl-base \
	perl/5.??/DynaLoader.pm perl5/5.??/Chipcard perl5/5.??/auto/Chipcard) \
	$(addprefix /usr/share/perl/5.??/,Class File/stat.pm Getopt/Std.pm))

NEEDS.selftests/pcsc/commands.py := $(PCSC_NEEDS)
NEEDS.selftests/pcsc/presence.py := $(PCSC_NEEDS)
NEEDS.selftests/pcsc/quick.py := $(PCSC_NEEDS) selftests/pcsc/commands.py \
	selftests/pcsc/presence.py
NEEDS.selftests/pcsc/mutants.py := $(PCSC_NEEDS) selftests/pcsc/presence.py \
	$(if $(filter yes,$(PCSC)),$(PCSC_MUTANTS))
NEEDS.selftests/pcsc/recipe.py := $(PCSC_NEEDS) $(PCSC_TOOLS_NEEDS) \
	Documentation/recipes/pcsc.rst

# A driver that breaks one promise: mutants/NAME.sed edits slot.c.
$(PCSC_MUTANTS:.so=.c): $(O)/selftests/pcsc/mutant-%.c: \
		selftests/pcsc/mutants/%.sed tools/pcsc/slot.c
	@mkdir -p $(@D)
	sed -f $^ >$@
$(PCSC_MUTANTS:.so=.o): OWN_CFLAGS = $(IFDPUK_CFLAGS) -w
$(PCSC_MUTANTS:.so=.o): %.o: %.c
	$(compile)
$(PCSC_MUTANTS): private OWN_LIBS = $(IFDPUK_LIBS)
$(PCSC_MUTANTS): %.so: %.o $(filter-out %/slot.o,$(IFDPUK_OBJECTS)) $(LIBPUK)
	$(link)

# SPDX-License-Identifier: GPL-2.0-only
#
# The driver's own framing and commands, built for user space: seeded property
# tests, libFuzzer, and make bench-noise.

FUZZ := $(O)/selftests/fuzz
FUZZ_OBJ := $(O)/obj/selftests/fuzz
FUZZ_EMPTY := $(patsubst %,$(FUZZ)/include/%.h,asm/unaligned linux/bits \
	linux/ctype linux/minmax linux/unaligned)
FUZZ_CFLAGS := -include selftests/fuzz/kernel.h -Iinclude -I$(FUZZ)/include
FUZZ_SANITIZE := -fsanitize=address,undefined -fno-sanitize-recover=all
# As in the kernel's own build
FUZZ_KERNEL_CFLAGS := -Wno-sign-compare -Wno-unused-parameter \
	-Wno-missing-field-initializers

HOST_TESTS += $(FUZZ)/properties
SOAK_HOST_TESTS += selftests/fuzz/fuzz.sh
OTHER_PROGRAMS += $(FUZZ)/libfuzzer $(FUZZ)/bench-noise

$(FUZZ_EMPTY):
	@mkdir -p $(@D)
	@touch $@

# $(call fuzz_program,NAME,COMPILER,SANITIZERS,OTHER FILES)
define fuzz_program
$(FUZZ)/$(1) $(FUZZ_OBJ)/$(1)/%.o: CC = $(2)
$(FUZZ)/$(1): private OWN_LIBS = $(3)
$(FUZZ)/$(1): $(patsubst %,$(FUZZ_OBJ)/$(1)/%.o,$(1) pure $(4))
	$$(link)

$(FUZZ_OBJ)/$(1)/%.o: OWN_CFLAGS = $(FUZZ_CFLAGS) $(3)
$(FUZZ_OBJ)/$(1)/%.o: selftests/fuzz/%.c $(FUZZ_EMPTY) $(KSELFTEST)
	$$(compile)

$(FUZZ_OBJ)/$(1)/pure.o: OWN_CFLAGS = $(FUZZ_CFLAGS) $(3) $(FUZZ_KERNEL_CFLAGS)
$(FUZZ_OBJ)/$(1)/pure.o: drivers/puk/tests/pure.c $(FUZZ_EMPTY)
	$$(compile)
endef

FUZZ_LIBFUZZER := $(FUZZ_SANITIZE) -fsanitize=fuzzer
$(eval $(call fuzz_program,properties,$(CC),$$(FUZZ_SANITIZE),framing commands noise))
$(eval $(call fuzz_program,libfuzzer,clang,$$(FUZZ_LIBFUZZER),framing commands))
$(eval $(call fuzz_program,bench-noise,$(CC),,noise))

$(FUZZ)/properties: $(O)/obj/selftests/lib/util.o
selftests/fuzz/fuzz.sh: | $(FUZZ)/libfuzzer

.PHONY: bench-noise
bench-noise: $(FUZZ)/bench-noise
	@$<

# Framing and commands without sanitizers, for other programs on the host
FUZZ_PLAIN_DRIVER := $(FUZZ_OBJ)/bench-noise/pure.o

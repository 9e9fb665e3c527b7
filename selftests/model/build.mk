# SPDX-License-Identifier: GPL-2.0-only
#
# The exhaustive search of the driver's retries and fences, and its mutants.

MODEL := $(O)/selftests/model
MODEL_OBJ := $(O)/obj/selftests/model
MODEL_OBJECTS := $(call objects,selftests/model)
MODEL_EMPTY := $(patsubst %,$(MODEL)/include/linux/%.h,bits ctype ktime list \
	minmax mutex spinlock unaligned wait workqueue) \
	$(MODEL)/include/asm/unaligned.h
MODEL_CFLAGS := -include selftests/model/kernel.h -Iinclude -I$(MODEL)/include

# Each takes one rule out of the driver; mutants.sh says what must then break.
MODEL_MUTANT.repeat := s/link->fence.repeated = true;//
MODEL_MUTANT.kind := s/state->next = PUK_FENCE_SECOND;/;/
MODEL_MUTANT.quiet := s/quiet_ms = PUK_FENCE_QUIET_MS;/;/
MODEL_MUTANT.nonce := s/nonce += state->stride/nonce/
MODEL_MUTANT.once := s/xfer->once && xfer->sent/false/
MODEL_MUTANT.list := s/PUK_DROPPED_BYTES) == dropped/PUK_DROPPED_BYTES) >= dropped/
MODEL_MUTANTS := $(addprefix $(MODEL)/mutant-,repeat kind quiet nonce once list)

HOST_TESTS += $(MODEL)/search selftests/model/mutants.sh
selftests/model/mutants.sh: | $(MODEL_MUTANTS)

$(MODEL_EMPTY):
	@mkdir -p $(@D)
	@touch $@

$(MODEL_OBJ)/%.o: OWN_CFLAGS = $(MODEL_CFLAGS)
$(MODEL_OBJECTS): $(MODEL_EMPTY)

# Only the includes are expanded, so that the mutants can match the source.
$(MODEL)/driver.i: $(wildcard drivers/puk/link/* drivers/puk/proto/* \
		include/puk/*) $(MODEL_EMPTY)
	$(CC) $(PUK_CPPFLAGS) $(MODEL_CFLAGS) -E -fdirectives-only -o $@ \
		drivers/puk/tests/link.c

$(MODEL)/search $(MODEL_MUTANTS): $(MODEL)/driver.i $(MODEL_OBJECTS)
	sed '$(MODEL_MUTANT.$(@F:mutant-%=%))' $< | \
		$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $(MODEL_OBJECTS) \
		-fpreprocessed -fdirectives-only -xc -

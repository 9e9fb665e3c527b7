// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>

#include "crowd.h"
#include "util.h"

#define SLOT_BITS 4

struct crowd crowd_add(struct emu *emu, const char *chip, size_t count)
{
	struct crowd crowd = { .count = count };
	char *text;

	if (count > CROWD_MAX)
		fail("a crowd has at most %d tags", CROWD_MAX);
	text = (char *)emu_ask(emu, "add %s,count=%zu", chip, count);
	for (size_t i = 0; i < count; i++)
		crowd.id[i] = strtoull(text, &text, 16);
	return crowd;
}

/* A slot collides if two ids share its low bits; each ending counts once. */
long crowd_rounds(const struct crowd *crowd)
{
	long rounds = 1;

	for (int bits = SLOT_BITS; bits < 64; bits += SLOT_BITS) {
		uint64_t mask = (1ULL << bits) - 1;

		for (size_t i = 0; i < crowd->count; i++) {
			size_t same = 0;

			for (size_t j = 0; j < i; j++)
				same += !((crowd->id[i] ^ crowd->id[j]) & mask);
			rounds += same == 1;
		}
	}
	return rounds;
}

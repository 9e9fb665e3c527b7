// SPDX-License-Identifier: GPL-2.0-only
/* Timing a whole job by each contender, and counting its traffic. */
#include <string.h>

#include "bench.h"

#define BAUD		57600
#define BITS_PER_BYTE	10

void measure_job(struct station *s, const char *name, job_fn run, long least,
		 int rounds)
{
	static const enum contender rivals[RIVALS] = { PUK, SCRIPT, LEAN };

	for (int turn = 0; turn < rounds * RIVALS; turn++) {
		enum contender who = take_turn(s, rivals, turn);
		const char *rival = contender_names[who];
		long bytes;

		/* A retry on a busy machine would spoil the exact counts. */
		if (who == PUK)
			check(libpuk_reader_set_timeout(s->reader,
							PATIENCE_MS));
		emu_ask(&s->emu, "clear");
		sample(run(s, who) / 1000.0, "%s.%s", name, rival);
		bytes = emu_stat(&s->emu, "rx_bytes") +
			emu_stat(&s->emu, "tx_bytes");
		sample(bytes, "%s.bytes.%s", name, rival);
		sample(emu_stat(&s->emu, "requests"), "%s.requests.%s", name,
		       rival);
		if (who != LEAN)
			continue;
		if (bytes != least)
			fail("%s: the lean script took %ld bytes, but the least is said to be %ld",
			     name, bytes, least);
		sample(least * BITS_PER_BYTE * 1000.0 / BAUD, "%s.wire", name);
	}
}

void check_memory(struct station *s, uint64_t id, const uint8_t *memory)
{
	const char *truth = emu_ask(&s->emu, "peek %016llX 0 %d",
				    (unsigned long long)id, TAG_BLOCKS);

	for (size_t i = 0; i < TAG_BYTES; i++) {
		char hex[3];

		snprintf(hex, sizeof(hex), "%02X", memory[i]);
		if (strncmp(truth + 2 * i, hex, 2))
			fail("byte %zu of the tag was written wrongly", i);
	}
}

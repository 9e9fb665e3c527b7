// SPDX-License-Identifier: GPL-2.0-only
#include <limits.h>
#include <sys/param.h>

#include "bench.h"
#include "least.h"

/* The head and the checksum of a frame */
#define FRAME		9
#define UID		8
/* The flags, the id, the DSFID, the AFI, the size and the IC reference */
#define SYSTEM_INFO	(1 + UID + 1 + 1 + 2 + 1)
#define SLOTS		16
#define SLOT_BITS	4
/* The DSFID and the id */
#define SLOT_TAG	(1 + UID)

static long addressed(long request, long reply)
{
	return FRAME + UID + request + FRAME + reply;
}

static long read_run(long blocks, bool with_locks)
{
	return addressed(2, blocks * (TAG_BLOCK_SIZE + with_locks));
}

static long write_and_verify(long writes, long blocks)
{
	return writes * addressed(1 + TAG_BLOCK_SIZE, 0) +
	       read_run(blocks, false);
}

static long inventory(unsigned int mask_bits, long tags)
{
	return FRAME + 1 + howmany(mask_bits, CHAR_BIT) +
	       FRAME + SLOTS + tags * SLOT_TAG;
}

long least_dump(void)
{
	return addressed(0, SYSTEM_INFO) + read_run(TAG_BLOCKS, true);
}

long least_restore(void)
{
	return least_dump() + write_and_verify(TAG_BLOCKS, TAG_BLOCKS);
}

/*
 * Two scans must find the tag alone, and all of it must be blank. The block
 * with the length is written twice, so that a cut leaves an empty message.
 */
long least_program(unsigned int blocks)
{
	return 2 * inventory(0, 1) + least_dump() +
	       write_and_verify(blocks + 1, blocks);
}

/* One round for the ids that end in @mask, and more where a slot collides */
static long search(const uint64_t *ids, size_t count, uint64_t mask,
		   unsigned int mask_bits)
{
	uint64_t slot_mask = UINT64_MAX >> (64 - mask_bits - SLOT_BITS);
	long bytes = 0, alone = 0;

	for (uint64_t slot = 0; slot < SLOTS; slot++) {
		uint64_t ending = mask | slot << mask_bits;
		size_t answers = 0;

		for (size_t i = 0; i < count; i++)
			answers += (ids[i] & slot_mask) == ending;
		alone += answers == 1;
		if (answers > 1)
			bytes += search(ids, count, ending,
					mask_bits + SLOT_BITS);
	}
	return bytes + inventory(mask_bits, alone);
}

long least_scan(const uint64_t *ids, size_t count)
{
	return search(ids, count, 0, 0);
}

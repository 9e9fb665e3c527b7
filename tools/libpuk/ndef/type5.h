/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The memory layout of an NFC Forum Type 5 tag */
#ifndef LIBPUK_TYPE5_H
#define LIBPUK_TYPE5_H

#include "dump/internal.h"

/*
 * How much memory must be read to get the message, and to replace it if @next
 * is given, as far as the part in @dump can tell. 0 once that part is enough.
 */
size_t type5_needs(const struct libpuk_dump *dump,
		   const struct libpuk_ndef *next);

/* Whether the container describes more than the 256 blocks that @dump holds */
bool type5_exceeds_reach(const struct libpuk_dump *dump);

/*
 * Block writes that are safe to cut off after any one. Those that are @in_body
 * change bytes that no reader looks at yet, so they can be verified together.
 * Each of the others must be verified before the next is sent.
 */
struct type5_plan {
	unsigned int count;
	struct type5_write {
		unsigned int block;
		bool in_body;
		uint8_t data[PUK_BLOCK_SIZE_MAX];
	} writes[PUK_BLOCKS_MAX + 5];	/* 3 to format, 2 to clear */
};

/*
 * @dump has what type5_needs() asks for, or with @reformat the whole memory.
 * @multi_read goes into a new container.
 */
int type5_plan(const struct libpuk_dump *dump,
	       const struct libpuk_ndef *message, bool reformat,
	       bool multi_read, struct type5_plan *plan);

/*
 * Copies the memory of @dump to @memory, with the container marked read-only.
 * Returns the number of bytes up to the end of the message, or an error if
 * there is no message worth locking.
 */
int type5_make_read_only(const struct libpuk_dump *dump, uint8_t *memory);

/* Whether items of another type, such as a maker's own, precede the message */
bool type5_has_other_items(const struct libpuk_dump *dump);

#endif /* LIBPUK_TYPE5_H */

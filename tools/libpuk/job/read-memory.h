/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reading as much of a tag's memory as a job needs. The caller holds a claim. */
#ifndef LIBPUK_READ_MEMORY_H
#define LIBPUK_READ_MEMORY_H

#include "dump/internal.h"
#include "tag/internal.h"

/**
 * struct reading - a tag's memory, as far as it has been read
 * @tag: the tag. The caller sets this and the next six, and zeroes the rest
 * @progress: told of the blocks read, or NULL
 * @context: passed to @progress
 * @read_ahead: ask for at least this many bytes at once, where the tag allows
 * @skip_locks: the job does not need lock status
 * @skip_start: the job does not need the tag's description of itself
 * @allow_gaps: mark a block that the tag withholds as a gap, and go on
 * @dump: the blocks that have been read
 * @stated_end: the number after the tag's last block, or 0 if it did not say
 * @proven_end: the blocks below this number exist, since a later one was read
 * @ended: @dump holds all the memory that can be reached
 * @chunk: the most blocks to ask for at once
 * @multi_read_works: the tag has answered a multi-block read
 * @multi_read_refused: the tag has answered one with an error
 * @in_sync: reading_run() has found the link in sync, even if it has failed
 */
struct reading {
	struct libpuk_tag *tag;
	libpuk_progress_fn progress;
	void *context;
	size_t read_ahead;
	bool skip_locks;
	bool skip_start;
	bool allow_gaps;

	struct libpuk_dump dump;
	unsigned int stated_end;
	unsigned int proven_end;
	bool ended;
	unsigned int chunk;
	bool multi_read_works;
	bool multi_read_refused;
	bool in_sync;
};

/* The number of the first block that has not been read yet */
static inline unsigned int reading_next(const struct reading *r)
{
	return libpuk_dump_first_block(&r->dump) + r->dump.blocks;
}

/* Where @block lies in @r->dump.memory */
static inline size_t reading_offset(const struct reading *r, unsigned int block)
{
	return (size_t)(block - libpuk_dump_first_block(&r->dump)) *
	       r->dump.block_size;
}

/* read-memory.c */

/* Refuses a block size that the reader cannot carry. */
int check_block_size(struct libpuk_tag *tag, unsigned int size);

/*
 * Asks the tag what it is, calls @read, and checks that the link has stayed in
 * sync. If it has not, it starts again. If the check cannot tell, it reads until
 * a pass meets no fault or two passes agree, so @read must leave what it has read
 * in @r->dump.
 */
int reading_run(struct reading *r, int (*read)(struct reading *r, void *arg),
		void *arg);

/* Reads on until the dump has @size bytes or the memory ends. */
int reading_fetch(struct reading *r, size_t size);

/*
 * Reads up to @count blocks from @block on with one multi-block read. @locks may
 * be NULL. Returns the number read; 0 if the tag takes no such read there; or an
 * error.
 */
int reading_multi(struct reading *r, unsigned int block, unsigned int count,
		  uint8_t *data, uint8_t *locks);

/* Reads blocks of the dump again, and replaces their data. */
int reading_refresh(struct reading *r, unsigned int block, unsigned int count);

/* The first block of user memory, and the one after the last that was read */
unsigned int reading_user_first(const struct reading *r);
unsigned int reading_user_end(const struct reading *r);

/* ranges.c */

/* reading_run() for all of user memory */
int reading_user_memory(struct reading *r);

/* next-block.c */

/* Adds one block or a gap to the dump, or finds that the memory has ended. */
int reading_next_block(struct reading *r);

#endif /* LIBPUK_READ_MEMORY_H */

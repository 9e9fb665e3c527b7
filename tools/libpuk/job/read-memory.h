/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reading a tag's memory from its start, as far as a job needs. */
#ifndef LIBPUK_READING_H
#define LIBPUK_READING_H

#include "dump/internal.h"

struct reading {
	struct libpuk_tag *tag;
	libpuk_progress_fn progress;
	void *context;
	struct libpuk_dump dump;	/* what has been read */
	unsigned int told;		/* blocks, if the tag has said */
	bool ended;			/* the dump is the whole memory */
	unsigned int chunk;		/* the most blocks to ask for at once */
	bool multi_read_works;
};

/* Set @tag, and @progress if wanted, and zero the rest. Hold a claim. */
int reading_start(struct reading *r);

/* Read until the dump has @size bytes or the memory ends. */
int reading_fetch(struct reading *r, size_t size);

/* Refuses a block size that the reader cannot carry. */
int check_block_size(struct libpuk_tag *tag, unsigned int size);

#endif /* LIBPUK_READING_H */

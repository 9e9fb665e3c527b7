/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Writing and verifying the blocks of a job. The caller holds a claim. */
#ifndef LIBPUK_WRITE_MEMORY_H
#define LIBPUK_WRITE_MEMORY_H

#include "job/read-memory.h"
#include "job/saved-error.h"

/* The most blocks that are written before they are read back */
#define BATCH_MAX 16

/**
 * struct writer - the writes of one job
 * @now: the tag's memory, kept up to date. The caller sets the first six fields
 * @steps: an &enum libpuk_step for each block, kept true at all times
 * @want: the memory as it should become, laid out like that of @now
 * @total: the number of changes, for the progress function
 * @batch_min: the size of the first batches; they grow as writes succeed
 * @skip_refused: go on past a block that the tag does not take
 * @done: the number of changes that have been verified
 * @first: the first block of the batch that is sent but not yet read back
 * @end: the block after its last; equal to @first if there is no such batch
 */
struct writer {
	struct reading now;
	uint8_t *steps;
	uint8_t want[MEMORY_MAX];
	size_t total;
	unsigned int batch_min;
	bool skip_refused;

	size_t done;
	unsigned int first, end;
};

/* Whether @block differs from what it should become */
bool writer_differs(const struct writer *w, unsigned int block);

/* Counts one more change as done, and tells the progress function. */
void writer_count(struct writer *w);

/* Writes @block from @w->want. It may be verified only by a later call. */
int writer_write(struct writer *w, unsigned int block);

/* Verifies all that has been written. */
int writer_flush(struct writer *w);

/*
 * Ends a job whose writes ended with @err: verifies the rest, and checks that
 * the link has stayed in sync. Returns the job's result.
 */
int writer_finish(struct writer *w, int err);

/* Writes the blocks whose step is LIBPUK_STEP_PENDING, and finishes. */
int writer_write_pending(struct writer *w);

/* Locks the blocks whose step in @locks is LIBPUK_STEP_PENDING. */
int writer_lock_pending(struct writer *w, uint8_t *locks, unsigned int flags);

/* Sets *@step from the result @err of a change through the tag; returns @err. */
int writer_record(struct writer *w, uint8_t *step, int err);

/* Makes libpuk_tag_confirmed() describe the whole job. */
void writer_set_confirmed(struct writer *w,
			  const struct libpuk_restore_report *report);

/* Whether a write failed because the tag would not take it */
static inline bool is_refusal(int err)
{
	return err == -EIO || err == -EROFS || err == -EREMOTEIO;
}

/* Whether a block may hold something other than @w->now says */
bool writer_is_in_doubt(const struct writer *w);

/* The number of the @count @steps that equal @step */
size_t count_steps(const void *steps, size_t count, enum libpuk_step step);

/* ranges.c */

/* Writes and verifies the start of user memory, which @w->now has read. */
int writer_write_bytes(struct writer *w, const void *data, size_t size);

/* ndef.c */

/*
 * libpuk_tag_write_ndef() for a tag whose user memory is @known from this claim.
 * A tag that holds other data or a damaged container is formatted anew.
 */
int overwrite_with_ndef(const struct reading *known,
			const struct libpuk_ndef *message);

#endif /* LIBPUK_WRITE_MEMORY_H */

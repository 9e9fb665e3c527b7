// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * Writing the blocks of a job. The job has read them already, so no block is
 * read again before it is written. Where the tag has a multi-block read, several
 * writes are verified by one read. Until then they count as unconfirmed.
 */
#include <string.h>
#include <sys/param.h>

#include "job/write-memory.h"

size_t count_steps(const void *steps, size_t count, enum libpuk_step step)
{
	size_t found = 0;

	for (size_t i = 0; i < count; i++)
		found += ((const uint8_t *)steps)[i] == step;
	return found;
}

bool writer_is_in_doubt(const struct writer *w)
{
	return count_steps(w->steps, PUK_BLOCKS_MAX, LIBPUK_STEP_UNCONFIRMED);
}

bool writer_differs(const struct writer *w, unsigned int block)
{
	size_t at = reading_offset(&w->now, block);

	return memcmp(w->want + at, w->now.dump.memory + at,
		      w->now.dump.block_size) != 0;
}

void writer_count(struct writer *w)
{
	w->done++;
	if (w->now.progress)
		w->now.progress(w->now.context, MIN(w->done, w->total), w->total);
}

static bool failed_with(const char *cause)
{
	return !strcmp(libpuk_error_cause(), cause);
}

int writer_record(struct writer *w, uint8_t *step, int err)
{
	if (!err) {
		*step = w->now.tag->unverified ? LIBPUK_STEP_UNVERIFIED :
						 LIBPUK_STEP_DONE;
		writer_count(w);
	} else if (libpuk_error_unconfirmed() || failed_with(CAUSE_CORRUPTED)) {
		*step = LIBPUK_STEP_UNCONFIRMED;
	}
	return err;
}

/* Judges a block that has been read back, and that held @old before. */
static int judge(struct writer *w, unsigned int block, const uint8_t *old)
{
	if (!writer_differs(w, block)) {
		w->steps[block] = LIBPUK_STEP_DONE;
		writer_count(w);
		return 0;
	}
	if (memcmp(libpuk_dump_block(&w->now.dump, block), old,
		   w->now.dump.block_size) != 0)
		return fail_in(fail_corrupted(), "writing block %u", block);
	w->steps[block] = LIBPUK_STEP_PENDING;
	if (w->skip_refused)
		return 0;
	return fail_in(fail_not_written("hold it closer and try again"),
		       "writing block %u", block);
}

int writer_flush(struct writer *w)
{
	unsigned int first = w->first, count = w->end - w->first;
	uint8_t old[BATCH_MAX * PUK_BLOCK_SIZE_MAX];
	size_t size = w->now.dump.block_size;
	int err;

	if (!count)
		return 0;
	w->end = first;
	memcpy(old, libpuk_dump_block(&w->now.dump, first), count * size);
	err = reading_refresh(&w->now, first, count);
	if (err) {
		set_unconfirmed(true);
		return fail_in(err, "verifying block %u", first);
	}
	/* Backwards, so that the error is that of the first block that failed. */
	while (count--) {
		int result = 0;

		if (w->steps[first + count] == LIBPUK_STEP_UNCONFIRMED)
			result = judge(w, first + count, old + count * size);
		if (result)
			err = result;
	}
	return err;
}

/* The first write finds the option flag, and is verified by itself. */
static bool can_batch(const struct writer *w)
{
	return w->now.chunk > 1 && w->now.tag->proven_option;
}

static int write_and_verify(struct writer *w, unsigned int block)
{
	struct libpuk_dump *dump = &w->now.dump;
	size_t at = reading_offset(&w->now, block);
	struct known_block known = {
		.data = dump->memory + at,
		.lock = libpuk_dump_get_lock(dump, block),
	};
	int err = tag_write_block(w->now.tag, block, w->want + at,
				  dump->block_size, 0, &known);

	if (!err)
		memcpy(dump->memory + at, w->want + at, dump->block_size);
	return writer_record(w, &w->steps[block], err);
}

/* Returns 0, an error, or 1 if the batch must be verified at once. */
static int write_into_batch(struct writer *w, unsigned int block)
{
	bool option = w->now.tag->proven_option == LIBPUK_CHIP_OPTION_SET;
	struct puk_block write = {
		.hdr.flags = option ? PUK_ISO15693_F_OPTION : 0,
		.block = block,
		.size = w->now.dump.block_size,
	};
	int err;

	memcpy(write.data, w->want + reading_offset(&w->now, block), write.size);
	err = tag_send(w->now.tag, PUK_ISO15693_WRITE_BLOCK, &write);
	if (write.hdr.tag_error == PUK_ISO15693_ERR_LOCKED) {
		set_cause("locked");
		return -EROFS;
	}
	if (err && !(write.hdr.status & PUK_STATUS_MAYBE_CHANGED) &&
	    !may_answer_a_fence(&write.hdr))
		return err;

	w->steps[block] = LIBPUK_STEP_UNCONFIRMED;
	if (w->end == w->first)
		w->first = block;
	w->end = block + 1;
	/* Without the option flag, the reader answers every write like this. */
	if (!option && write.hdr.reader_error == PUK_READER_ERR_NOT_VERIFIED)
		return 0;
	/* Any other failure is a reason to read the tag before going on. */
	return err ? 1 : 0;
}

static bool tag_refused_write(int err)
{
	return !libpuk_error_unconfirmed() &&
	       (err == -EROFS || err == -EREMOTEIO ||
		failed_with(CAUSE_NOT_WRITTEN));
}

int writer_write(struct writer *w, unsigned int block)
{
	/* A tag that takes no writes is noticed early, because batches grow. */
	size_t batch = MIN(MAX(w->done, w->batch_min), BATCH_MAX);
	int ret = check_interrupt(w->now.tag->reader);

	if (!ret && (!can_batch(w) || block < w->end ||
		     block >= w->first + BATCH_MAX))
		ret = writer_flush(w);
	if (ret)
		return ret;

	w->steps[block] = LIBPUK_STEP_PENDING;
	ret = can_batch(w) ? write_into_batch(w, block) :
			     write_and_verify(w, block);
	if (ret < 0 && w->skip_refused && tag_refused_write(ret))
		return 0;
	if (ret < 0)
		return fail_in(ret, "writing block %u", block);
	if (ret || w->end - w->first >= batch)
		return writer_flush(w);
	return 0;
}

static void replace_steps(struct writer *w, enum libpuk_step from,
			  enum libpuk_step to)
{
	for (unsigned int block = 0; block < PUK_BLOCKS_MAX; block++)
		if (w->steps[block] == from)
			w->steps[block] = to;
}

/* The replies that verified the writes may belong to other requests. */
static int verify_again(struct writer *w)
{
	for (unsigned int block = 0; block < PUK_BLOCKS_MAX; block++) {
		int err;

		if (w->steps[block] != LIBPUK_STEP_DONE)
			continue;
		err = reading_refresh(&w->now, block, 1);
		if (err)
			return err;
		if (writer_differs(w, block))
			return fail_as("out-of-sync", EIO,
				       "block %u does not hold what was written, and the link was out of sync; check the link and try again",
				       block);
	}
	return tag_check_sync(w->now.tag);
}

int writer_finish(struct writer *w, int err)
{
	struct saved_error cause;
	int check;

	save_error(&cause);
	check = writer_flush(w);
	if (check) {
		err = check;
		save_error(&cause);
	} else if (err) {
		restore_error(&cause);
	}
	if (!count_steps(w->steps, PUK_BLOCKS_MAX, LIBPUK_STEP_DONE))
		return err;

	check = tag_check_sync(w->now.tag);
	if (check == -EBADMSG)
		check = verify_again(w);
	/* If the link has gone, there is no sign that it was out of sync. */
	if (check && (!err || (check != -ENODEV && check != -ETIMEDOUT))) {
		replace_steps(w, LIBPUK_STEP_DONE, LIBPUK_STEP_UNCONFIRMED);
		set_unconfirmed(true);
		return check;
	}
	if (err)
		restore_error(&cause);
	return err;
}

int writer_write_pending(struct writer *w)
{
	unsigned int first = libpuk_dump_first_block(&w->now.dump);
	unsigned int count = w->now.dump.blocks;
	/* Page 1 of a TIRIS tag is its id, which a second run looks for. */
	unsigned int skip = w->now.dump.tag.family == PUK_FAMILY_TIRIS;
	int err = 0;

	for (unsigned int i = 0; !err && i < count; i++) {
		unsigned int block = first + (i + skip) % count;

		if (w->steps[block] == LIBPUK_STEP_PENDING)
			err = writer_write(w, block);
	}
	return writer_finish(w, err);
}

/*
 * The Pico Mega cannot read locks, and answers the lock of a block that is
 * locked already with "no tag". If the tag is still there, the job goes on, or
 * else a job that was cut off could never be finished.
 */
static int lock_block(struct libpuk_tag *tag, unsigned int block,
		      unsigned int flags)
{
	int err = libpuk_tag_lock(tag, block, flags);

	if (err != -EIO || !on_mega(tag))
		return err;
	err = tag_probe(tag);
	if (err)
		set_unconfirmed(true);
	tag->unverified = true;
	return err;
}

int writer_lock_pending(struct writer *w, uint8_t *locks, unsigned int flags)
{
	for (unsigned int block = 0; block < PUK_BLOCKS_MAX; block++) {
		int err;

		if (locks[block] != LIBPUK_STEP_PENDING)
			continue;
		err = check_interrupt(w->now.tag->reader);
		if (err)
			return err;
		err = lock_block(w->now.tag, block, flags);
		if (writer_record(w, &locks[block], err))
			return fail_in(err, "locking block %u", block);
	}
	return 0;
}

void writer_set_confirmed(struct writer *w,
			  const struct libpuk_restore_report *report)
{
	w->now.tag->unverified =
		count_steps(report, sizeof(*report), LIBPUK_STEP_UNVERIFIED) ||
		count_steps(report, sizeof(*report), LIBPUK_STEP_UNCONFIRMED);
}

// SPDX-License-Identifier: LGPL-2.1-or-later
/* Reading, writing and locking the NDEF message of a tag in the field */
#include <string.h>

#include "job/write-memory.h"
#include "ndef/type5.h"

/* Enough for the container and a short link, and no dearer than a second read */
#define NDEF_READ_AHEAD 32

struct ndef_write {
	struct writer writer;
	const struct libpuk_ndef *message;
	bool reformat;
	struct type5_plan plan;
	uint8_t steps[PUK_BLOCKS_MAX];
	uint8_t old[MEMORY_MAX];
};

static int claim_for_ndef(struct libpuk_tag *tag)
{
	enum puk_family family = tag->identity.family;

	if (family != PUK_FAMILY_ISO15693)
		return fail_as("wrong-family", EMEDIUMTYPE,
			       "NDEF needs an ISO 15693 tag, not %s",
			       libpuk_family_title(family));
	return libpuk_reader_claim(tag->reader);
}

/* Reads no further than the message goes, as later blocks are often protected. */
static int fetch_message(struct reading *r, void *next)
{
	while (!r->ended && type5_needs(&r->dump, next)) {
		int err = reading_fetch(r, type5_needs(&r->dump, next));

		if (err)
			return err;
	}
	return 0;
}

int libpuk_tag_read_ndef(struct libpuk_tag *tag, struct libpuk_ndef **message)
{
	struct reading r = {
		.tag = tag, .read_ahead = NDEF_READ_AHEAD, .skip_locks = true,
	};
	int err = claim_for_ndef(tag);

	if (err)
		return err;
	err = reading_run(&r, fetch_message, NULL);
	libpuk_reader_release(tag->reader);
	if (err)
		return err;
	return libpuk_ndef_from_dump(&r.dump, message);
}

static int fetch_for_write(struct reading *r, void *arg)
{
	const struct ndef_write *job = arg;

	if (job->reformat)
		return reading_fetch(r, MEMORY_MAX);
	return fetch_message(r, (void *)job->message);
}

static bool has_multi_read(const struct reading *r)
{
	const struct libpuk_chip *chip = dump_chip(&r->dump);

	if (r->multi_read_works || r->multi_read_refused)
		return r->multi_read_works;
	/* It was not tried, or the tag missed it. */
	return chip->name && chip->block_size && !chip->read_max;
}

/* With @alone, the write is verified apart from those before and after it. */
static int write_block(struct writer *w, unsigned int block, const uint8_t *data,
		       bool alone)
{
	int err = alone ? writer_flush(w) : 0;

	if (err)
		return err;
	memcpy(w->want + reading_offset(&w->now, block), data,
	       w->now.dump.block_size);
	if (!writer_differs(w, block))
		return 0;
	err = writer_write(w, block);
	if (err || !alone)
		return err;
	return writer_flush(w);
}

/* What the block of write number @index held before that write */
static const uint8_t *data_before(const struct ndef_write *job,
				  unsigned int index)
{
	unsigned int block = job->plan.writes[index].block;

	while (index--)
		if (job->plan.writes[index].block == block)
			return job->plan.writes[index].data;
	return job->old + reading_offset(&job->writer.now, block);
}

/*
 * Takes back the first @count writes, last first. The tag passes through the
 * same states as on the way there, so this too is safe to cut off.
 */
static int undo(struct ndef_write *job, unsigned int count)
{
	int err = 0;

	while (!err && count--)
		err = write_block(&job->writer, job->plan.writes[count].block,
				  data_before(job, count), true);
	return writer_finish(&job->writer, err);
}

/*
 * Where locks cannot be read, as on the Pico Mega, a locked block is found only
 * by failing to write it. The old message is put back then.
 */
static int explain_and_undo(struct ndef_write *job, unsigned int count, int err)
{
	struct writer *w = &job->writer;
	struct saved_error cause;
	bool undone = true;

	save_error(&cause);
	if (is_refusal(err) && !writer_is_in_doubt(w))
		undone = !undo(job, count);
	restore_error(&cause);
	if (undone && !writer_is_in_doubt(w) &&
	    !memcmp(w->now.dump.memory, job->old, MEMORY_MAX))
		return fail_in(err,
			       "the message is not written, and the tag still has its old contents");
	w->now.tag->unverified = true;
	if (writer_is_in_doubt(w))
		set_unconfirmed(true);
	return fail_in(err,
		       "the write is not finished, so the tag has the old message, an empty one or the new one");
}

static int carry_out(struct ndef_write *job)
{
	struct writer *w = &job->writer;
	unsigned int count = 0;
	int err = 0;

	memcpy(job->old, w->now.dump.memory, MEMORY_MAX);
	w->total = job->plan.count;
	while (!err && count < job->plan.count) {
		const struct type5_write *write = &job->plan.writes[count++];

		err = write_block(w, write->block, write->data, !write->in_body);
	}
	err = writer_finish(w, err);
	if (err)
		return explain_and_undo(job, count, err);
	return 0;
}

static int write_message(struct ndef_write *job)
{
	struct reading *r = &job->writer.now;
	int err = reading_run(r, fetch_for_write, job);

	if (err)
		return err;
	err = type5_plan(&r->dump, job->message, job->reformat,
			 has_multi_read(r), &job->plan);
	if (err)
		return err;
	return carry_out(job);
}

int libpuk_tag_write_ndef(struct libpuk_tag *tag,
			  const struct libpuk_ndef *message, unsigned int flags,
			  libpuk_progress_fn progress, void *context)
{
	struct ndef_write job = {
		.writer.now = {
			.tag = tag, .progress = progress, .context = context,
			/* All of a tag must be read to know that it is blank. */
			.read_ahead = MEMORY_MAX,
		},
		.writer.steps = job.steps,
		.writer.batch_min = BATCH_MAX,
		.message = message,
		.reformat = flags & LIBPUK_NDEF_REFORMAT,
	};
	int err;

	if (flags & ~LIBPUK_NDEF_REFORMAT)
		return fail(EINVAL, "unknown flags for an NDEF write");
	tag->unverified = false;
	err = claim_for_ndef(tag);
	if (err)
		return err;
	err = write_message(&job);
	libpuk_reader_release(tag->reader);
	return err;
}

int overwrite_with_ndef(const struct reading *known,
			const struct libpuk_ndef *message)
{
	struct ndef_write job = {
		.writer.now = *known,
		.writer.steps = job.steps,
		.writer.batch_min = BATCH_MAX,
	};
	bool multi_read = has_multi_read(known);
	int err = type5_plan(&known->dump, message, false, multi_read, &job.plan);

	if (err == -ENOTEMPTY || err == -EILSEQ)
		err = type5_plan(&known->dump, message, true, multi_read,
				 &job.plan);
	if (err)
		return err;
	return carry_out(&job);
}

static int plan_lock(struct writer *w, struct libpuk_restore_report *report)
{
	const struct libpuk_dump *dump = &w->now.dump;
	int size = type5_make_read_only(dump, w->want);

	if (size < 0)
		return size;
	for (unsigned int block = 0; block < reading_user_end(&w->now) &&
	     reading_offset(&w->now, block) < (size_t)size; block++) {
		bool locked = dump->locks[block] & PUK_LOCK_LOCKED;

		report->locks[block] = locked ? LIBPUK_STEP_SAME :
						LIBPUK_STEP_PENDING;
		if (writer_differs(w, block))
			report->blocks[block] = locked ? LIBPUK_STEP_SKIPPED :
							 LIBPUK_STEP_PENDING;
	}
	w->total = count_steps(report, sizeof(*report), LIBPUK_STEP_PENDING);
	return 0;
}

static int lock_message(struct writer *w, unsigned int flags,
			struct libpuk_restore_report *report)
{
	int err = reading_run(&w->now, fetch_message, NULL);

	if (err)
		return err;
	err = plan_lock(w, report);
	if (err || flags & LIBPUK_RESTORE_DRY_RUN)
		return err;
	err = writer_write_pending(w);
	if (err)
		return err;
	return writer_lock_pending(w, report->locks, 0);
}

int libpuk_tag_lock_ndef(struct libpuk_tag *tag, unsigned int flags,
			 libpuk_progress_fn progress, void *context,
			 struct libpuk_restore_report *report)
{
	struct writer w = {
		.now = {
			.tag = tag, .progress = progress, .context = context,
			.read_ahead = NDEF_READ_AHEAD,
		},
		.steps = report->blocks,
	};
	int err;

	memset(report, 0, sizeof(*report));
	if (flags & ~LIBPUK_RESTORE_DRY_RUN)
		return fail(EINVAL, "unknown flags for an NDEF lock");
	err = claim_for_ndef(tag);
	if (err)
		return err;
	err = lock_message(&w, flags, report);
	writer_set_confirmed(&w, report);
	libpuk_reader_release(tag->reader);
	return err;
}

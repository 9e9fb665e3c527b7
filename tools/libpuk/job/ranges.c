// SPDX-License-Identifier: LGPL-2.1-or-later
/* Reading and writing a run of blocks or bytes */
#include <string.h>
#include <sys/param.h>

#include "job/write-memory.h"

/* Fewer blocks cost less to read singly than after asking for the tag's size. */
#define MULTI_READ_MIN 3

/* The reading's dump serves as the buffer, with block @first at its start. */
struct block_run {
	unsigned int first, count, done;
	size_t size;
};

static int read_single(struct reading *r, struct block_run *run)
{
	int size = libpuk_tag_read(r->tag, run->first + run->done,
				   r->dump.memory + run->done * run->size,
				   &r->dump.locks[run->done]);

	if (size < 0)
		return size;
	run->size = size;
	return 1;
}

static int read_run(struct reading *r, void *arg)
{
	struct block_run *run = arg;

	run->size = r->dump.block_size;
	r->tag->block_size = MAX(r->tag->block_size, r->dump.block_size);
	for (run->done = 0; run->done < run->count;) {
		int ret = check_interrupt(r->tag->reader);

		if (ret)
			return ret;
		ret = reading_multi(r, run->first + run->done,
				    run->count - run->done,
				    r->dump.memory + run->done * run->size,
				    r->dump.locks + run->done);
		if (!ret)
			ret = read_single(r, run);
		if (ret < 0)
			return ret;
		run->done += ret;
	}
	return 0;
}

int libpuk_tag_read_blocks(struct libpuk_tag *tag, unsigned int first,
			   unsigned int count, libpuk_block_fn deliver,
			   void *context)
{
	struct block_run run = { .first = first, .count = count };
	struct reading r = {
		.tag = tag,
		.skip_start = count < MULTI_READ_MIN || !is_iso15693_on_tsl(tag),
	};
	int err;

	if (first >= PUK_BLOCKS_MAX || count > PUK_BLOCKS_MAX - first)
		return fail_as("no-block", ERANGE,
			       "block numbers run from 0 to %d",
			       PUK_BLOCKS_MAX - 1);
	err = libpuk_reader_claim(tag->reader);
	if (err)
		return err;
	err = reading_run(&r, read_run, &run);
	libpuk_reader_release(tag->reader);

	for (unsigned int i = 0; r.in_sync && i < run.done; i++)
		deliver(context, first + i, r.dump.memory + i * run.size,
			run.size, r.dump.locks[i]);
	return err;
}

/* A run of bytes in user memory, and where it lies once it has been read */
struct byte_run {
	size_t offset, size;
	size_t start;		/* in the dump */
	size_t available;	/* at most @size */
};

static int fetch_bytes(struct reading *r, void *arg)
{
	unsigned int user_end = dump_chip(&r->dump)->user_end;
	struct byte_run *run = arg;
	size_t end;
	int err;

	if (r->dump.tag.family == PUK_FAMILY_EM4102)
		return no_memory(r->tag);
	/* The first block shows the block size. */
	err = reading_fetch(r, !r->dump.block_size);
	if (err)
		return err;
	run->start = reading_offset(r, reading_user_first(r)) +
		     MIN(run->offset, MEMORY_MAX);
	end = run->start + MIN(run->size, MEMORY_MAX);
	if (user_end)
		end = MIN(end, reading_offset(r, user_end));
	err = reading_fetch(r, end);
	if (err)
		return err;
	end = reading_offset(r, reading_user_end(r));
	run->available = end > run->start ? MIN(end - run->start, run->size) : 0;
	return 0;
}

int reading_user_memory(struct reading *r)
{
	return reading_run(r, fetch_bytes,
			   &(struct byte_run){ .size = MEMORY_MAX });
}

int libpuk_tag_read_bytes(struct libpuk_tag *tag, size_t offset, void *data,
			  size_t size)
{
	struct byte_run run = { .offset = offset, .size = size };
	struct reading r = { .tag = tag, .skip_locks = true };
	int err = libpuk_reader_claim(tag->reader);

	if (err)
		return err;
	err = reading_run(&r, fetch_bytes, &run);
	libpuk_reader_release(tag->reader);
	if (err)
		return err;
	if (run.available)
		memcpy(data, r.dump.memory + run.start, run.available);
	return (int)run.available;
}

static int plan_bytes(struct writer *w, const struct byte_run *run,
		      const void *data)
{
	const struct libpuk_dump *dump = &w->now.dump;
	unsigned int first = libpuk_dump_first_block(dump);

	if (run->available < run->size)
		return fail_as("no-room", ENOSPC,
			       "the data has %zu bytes, but the tag has room for %zu",
			       run->size, run->available);
	if (!run->size)
		return 0;
	memcpy(w->want, dump->memory, MEMORY_MAX);
	memcpy(w->want + run->start, data, run->size);
	for (unsigned int block = first + run->start / dump->block_size;
	     reading_offset(&w->now, block) < run->start + run->size; block++) {
		w->steps[block] = LIBPUK_STEP_SAME;
		if (!writer_differs(w, block))
			continue;
		if (libpuk_dump_get_lock(dump, block) & PUK_LOCK_LOCKED)
			return fail_as("locked", EROFS,
				       "block %u differs, but the tag has it locked",
				       block);
		w->steps[block] = LIBPUK_STEP_PENDING;
		w->total++;
	}
	return 0;
}

int writer_write_bytes(struct writer *w, const void *data, size_t size)
{
	struct byte_run run = { .size = size };
	int err = fetch_bytes(&w->now, &run);

	if (err)
		return err;
	err = plan_bytes(w, &run, data);
	if (err)
		return err;
	return writer_write_pending(w);
}

int libpuk_tag_write_bytes(struct libpuk_tag *tag, size_t offset,
			   const void *data, size_t size,
			   libpuk_progress_fn progress, void *context,
			   struct libpuk_restore_report *report)
{
	struct byte_run run = { .offset = offset, .size = size };
	struct libpuk_restore_report unwanted;
	struct writer w = {
		.now = { .tag = tag, .progress = progress, .context = context },
	};
	int err;

	if (!report)
		report = &unwanted;
	memset(report, 0, sizeof(*report));
	w.steps = report->blocks;
	err = libpuk_reader_claim(tag->reader);
	if (err)
		return err;
	err = reading_run(&w.now, fetch_bytes, &run);
	if (!err)
		err = plan_bytes(&w, &run, data);
	if (err)
		memset(report, 0, sizeof(*report));
	else
		err = writer_write_pending(&w);
	writer_set_confirmed(&w, report);
	libpuk_reader_release(tag->reader);
	return err;
}

// SPDX-License-Identifier: LGPL-2.1-or-later
/* Reading a tag's memory with as few requests as the tag allows */
#include <string.h>
#include <sys/param.h>

#include "job/read-memory.h"
#include "ndef/type5.h"

/* Bytes in one reply; how many the readers can send is not published. */
#define CHUNK_BYTES	640

int check_block_size(struct libpuk_tag *tag, unsigned int size)
{
	if (on_mega(tag) && size && size != PUK_MEGA_BLOCK_SIZE)
		return fail(EOPNOTSUPP,
			    "the Pico Mega takes 4-byte blocks only, and these have %u bytes; use a TSL reader",
			    size);
	return 0;
}

/* The chip table may say that memory starts later; a block 0 overrules it. */
static int find_first_block(struct reading *r)
{
	unsigned int first = libpuk_chip_first_block(dump_chip(&r->dump));
	int err;

	if (!first)
		return 0;
	err = tag_read_block(r->tag, &(struct puk_block){});
	if (err != -ERANGE && err != -EREMOTEIO)
		return err;
	r->dump.first_block = first;
	return 0;
}

static void use_stated_size(struct reading *r,
			    const struct puk_iso15693_info *info)
{
	const struct libpuk_chip *chip = dump_chip(&r->dump);
	unsigned int first = r->dump.first_block;

	/* A tag whose memory starts later may count from either block. */
	r->stated_end = info->blocks;
	if (first && info->blocks <= chip->blocks)
		r->stated_end += first;
	r->dump.block_size = info->block_size;
	/* A power of two stays one when halved, and so stays within a sector. */
	r->chunk = chip->read_max ? chip->read_max : PUK_BLOCKS_MAX;
	while (r->chunk / 2 >= r->stated_end ||
	       r->chunk * (info->block_size + 1) > CHUNK_BYTES)
		r->chunk /= 2;
}

static int start_iso15693(struct reading *r)
{
	const struct libpuk_chip *chip = dump_chip(&r->dump);
	struct puk_iso15693_info info = {};
	int *fields = r->dump.fields;
	int err;

	if (on_mega(r->tag))
		return check_block_size(r->tag, chip->block_size);
	err = find_first_block(r);
	if (err || chip->flags & LIBPUK_CHIP_NO_SYSTEM_INFO)
		return err;
	err = tag_query(r->tag, PUK_ISO15693_GET_SYSTEM_INFO, &info);
	if (err)
		return is_tag_failure(err) ? 0 : err;
	if (info.valid & PUK_ISO15693_HAS_DSFID)
		fields[LIBPUK_DUMP_DSFID] = info.dsfid;
	if (info.valid & PUK_ISO15693_HAS_AFI)
		fields[LIBPUK_DUMP_AFI] = info.afi;
	if (info.valid & PUK_ISO15693_HAS_IC)
		fields[LIBPUK_DUMP_IC] = info.ic;
	if (info.valid & PUK_ISO15693_HAS_SIZE)
		use_stated_size(r, &info);
	return 0;
}

static int start_tagit(struct reading *r)
{
	struct puk_tagit_version version = {};
	int err = tag_query(r->tag, PUK_TAGIT_GET_VERSION, &version);

	if (err)
		return err;
	r->dump.fields[LIBPUK_DUMP_TAGIT_VERSION] = version.version;
	r->dump.fields[LIBPUK_DUMP_TAGIT_MANUFACTURER] = version.manufacturer;
	r->stated_end = version.blocks;
	return 0;
}

static int start_tiris(struct reading *r)
{
	struct puk_tiris tiris = {};
	int err = tag_query(r->tag, PUK_TIRIS_READ, &tiris);

	if (err)
		return err;
	r->dump.fields[LIBPUK_DUMP_TIRIS_TYPE] = tiris.type;
	/* The other types have page 1 only. */
	if (tiris.type != PUK_TIRIS_TYPE_MULTIPAGE)
		r->stated_end = 2;
	return 0;
}

static int start(struct reading *r)
{
	dump_init(&r->dump, &r->tag->identity);
	r->stated_end = 0;
	r->proven_end = 0;
	r->ended = r->dump.tag.family == PUK_FAMILY_EM4102;
	r->chunk = 1;
	if (r->skip_start)
		return 0;
	switch (r->dump.tag.family) {
	case PUK_FAMILY_ISO15693:
		return start_iso15693(r);
	case PUK_FAMILY_TAGIT:
		return start_tagit(r);
	case PUK_FAMILY_TIRIS:
		return start_tiris(r);
	default:
		return 0;
	}
}

static bool same_blocks(const struct libpuk_dump *a, const struct libpuk_dump *b)
{
	return a->blocks == b->blocks && a->block_size == b->block_size &&
	       !memcmp(a->memory, b->memory, sizeof(a->memory)) &&
	       !memcmp(a->locks, b->locks, sizeof(a->locks)) &&
	       !memcmp(a->gaps, b->gaps, sizeof(a->gaps));
}

int reading_run(struct reading *r, int (*read)(struct reading *r, void *arg),
		void *arg)
{
	struct libpuk_dump unproven;
	bool have_unproven = false;

	/* One pass more than usual, since the first may only be for comparison */
	for (int i = 0; i <= READ_TRIES; i++) {
		int err = start(r), sync;

		if (!err)
			err = read(r, arg);
		if (err == -EINTR || err == -ETIMEDOUT || err == -ENODEV)
			return err;
		sync = tag_check_sync(r->tag);
		if (sync == -EBADMSG)
			continue;
		if (sync)
			return sync;
		r->in_sync = !r->tag->sync_unproven ||
			     (have_unproven && same_blocks(&r->dump, &unproven));
		if (r->in_sync)
			return err;
		unproven = r->dump;
		have_unproven = true;
	}
	return fail_as("out-of-sync", EBADMSG,
		       "the reader's replies did not keep in step with the requests, so they cannot be trusted; check the link and try again");
}

/* Changes how the next read asks, after @run has failed with @err. */
static int ask_for_less(struct reading *r,
			const struct puk_iso15693_blocks *run, int err)
{
	if (run->locks && run->hdr.tag_error == PUK_ISO15693_ERR_OPTION)
		r->tag->plain_reads = true;
	else if (err == -ETIMEDOUT || err == -EBADMSG ||
		 run->hdr.tag_error == PUK_ISO15693_ERR_UNSUPPORTED ||
		 run->hdr.tag_error == PUK_ISO15693_ERR_NOT_RECOGNISED)
		r->chunk = 1;
	else if (is_tag_failure(err))
		r->chunk /= 2;
	else
		return err;
	return 0;
}

int reading_multi(struct reading *r, unsigned int block, unsigned int count,
		  uint8_t *data, uint8_t *locks)
{
	while (r->chunk > 1 && block < r->stated_end) {
		bool option = locks && !r->tag->plain_reads;
		unsigned int most = MIN(r->chunk - block % r->chunk,
					r->stated_end - block);
		struct puk_iso15693_blocks run = {
			.hdr.flags = option ? PUK_ISO15693_F_OPTION : 0,
			.data = (uintptr_t)data,
			.locks = option ? (uintptr_t)locks : 0,
			.block = block,
			.count = MIN(count, most),
			.block_size = r->dump.block_size,
		};
		int err = tag_send(r->tag, PUK_ISO15693_READ_BLOCKS, &run);

		if (err == -EREMOTEIO && run.hdr.status & PUK_STATUS_PAST_END &&
		    run.total) {
			/* Single reads will show why it sent fewer. */
			r->chunk = 1;
			err = 0;
		}
		if (!err) {
			r->multi_read_works = true;
			r->tag->readable_block = block;
			return (int)run.total;
		}
		if (run.hdr.tag_error)
			r->multi_read_refused = true;
		err = ask_for_less(r, &run, err);
		if (err)
			return err;
	}
	return 0;
}

int reading_refresh(struct reading *r, unsigned int block, unsigned int count)
{
	unsigned int end = block + count;

	while (block < end) {
		uint8_t *data = r->dump.memory + reading_offset(r, block);
		int done = reading_multi(r, block, end - block, data, NULL);
		struct puk_block read = { .block = block };

		if (!done) {
			done = tag_read_block(r->tag, &read);
			if (done)
				return done;
			memcpy(data, read.data, r->dump.block_size);
			done = 1;
		}
		if (done < 0)
			return done;
		block += done;
	}
	return 0;
}

/* For a tag that gave its data without locks. If it refuses, they stay unknown. */
static int fetch_locks(struct reading *r, unsigned int index)
{
	uint8_t locks[PUK_BLOCKS_MAX] = {};
	struct puk_iso15693_blocks run = {
		.locks = (uintptr_t)locks,
		.block = r->dump.first_block + index,
		.count = r->dump.blocks - index,
	};
	int err = tag_query(r->tag, PUK_ISO15693_GET_LOCK_STATUS, &run);

	if (!err)
		memcpy(r->dump.locks + index, locks, run.count);
	return is_tag_failure(err) ? 0 : err;
}

static int fetch_some(struct reading *r, size_t size)
{
	struct libpuk_dump *dump = &r->dump;
	size_t have = dump_size(dump), bytes = MAX(size - have, r->read_ahead);
	int done = 0;

	if (dump->block_size)
		done = reading_multi(r, reading_next(r),
				     howmany(bytes, dump->block_size),
				     dump->memory + have,
				     r->skip_locks ? NULL :
						     dump->locks + dump->blocks);
	if (done < 0)
		return done;
	if (!done)
		return reading_next_block(r);
	dump->blocks += done;
	return 0;
}

/* Block 255 has been read, and no reader can ask for block 256. */
static void end_at_last_address(struct reading *r)
{
	struct libpuk_dump *dump = &r->dump;
	const struct libpuk_chip *chip = dump_chip(dump);

	r->ended = true;
	dump->out_of_reach = chip->flags & LIBPUK_CHIP_OUT_OF_REACH ||
			     type5_exceeds_reach(dump);
	dump->size_inferred = !dump->out_of_reach && !r->stated_end &&
			      chip->blocks != PUK_BLOCKS_MAX;
}

static void report_progress(const struct reading *r)
{
	unsigned int total = dump_chip(&r->dump)->blocks;

	if (r->stated_end)
		total = r->stated_end - libpuk_dump_first_block(&r->dump);
	if (r->progress)
		r->progress(r->context, r->dump.blocks,
			    total < r->dump.blocks ? 0 : total);
}

int reading_fetch(struct reading *r, size_t size)
{
	bool tiris = r->dump.tag.family == PUK_FAMILY_TIRIS;
	unsigned int from = r->dump.blocks;

	size = MIN(size, MEMORY_MAX);
	while (!r->ended && dump_size(&r->dump) < size) {
		int err = check_interrupt(r->tag->reader);

		if (err)
			return err;
		err = fetch_some(r, size);
		if (err)
			return err;
		if (reading_next(r) == PUK_BLOCKS_MAX)
			end_at_last_address(r);
		else if ((r->stated_end && reading_next(r) == r->stated_end) ||
			 (tiris && r->dump.blocks == PUK_TIRIS_PAGES))
			r->ended = true;
		report_progress(r);
	}
	if (is_iso15693_on_tsl(r->tag) && !r->skip_locks &&
	    memchr(r->dump.locks + from, 0, r->dump.blocks - from))
		return fetch_locks(r, from);
	return 0;
}

unsigned int reading_user_first(const struct reading *r)
{
	/* Page 1 of a TIRIS tag is its id. */
	if (r->dump.tag.family == PUK_FAMILY_TIRIS)
		return 2;
	return MAX(r->dump.first_block, dump_chip(&r->dump)->user_first);
}

unsigned int reading_user_end(const struct reading *r)
{
	unsigned int end = dump_chip(&r->dump)->user_end;

	end = end ? MIN(end, reading_next(r)) : reading_next(r);
	return MAX(end, reading_user_first(r));
}

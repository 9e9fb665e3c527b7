// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * Reading memory one block at a time. A read can fail because the tag missed it,
 * because the tag has left, because the block is protected, or because the
 * memory has ended. Many tags are silent in all four cases, and a dump that ends
 * too early looks like a good one, so the end is the last explanation accepted.
 */
#include <stdlib.h>
#include <string.h>

#include "job/read-memory.h"

/* How often a block must fail again before it counts as unreadable */
#define RECHECKS		2
#define RECHECKS_WHEN_WEAK	6
/* How many of the blocks that directly follow a failed one are tried */
#define NEIGHBOURS		3

/* The Pico Mega has one answer for an absent tag and for one it cannot read. */
static int explain_silence_on_mega(struct reading *r)
{
	struct puk_tag *tags;
	bool present = false;
	int count = libpuk_scan(r->tag->reader, 0, LIBPUK_AFI_ANY, &tags);

	if (count < 0)
		return count;
	while (count--)
		present |= tags[count].id == r->dump.tag.id;
	free(tags);
	if (!present)
		return fail_as("no-tag", ENOMEDIUM,
			       "no tag with id %s answered; hold it to the reader and try again",
			       id_text(&r->dump.tag));
	if (check_addressing(dump_chip(&r->dump)))
		return -EOPNOTSUPP;
	return fail(EOPNOTSUPP,
		    "the tag is there but cannot be read; the Pico Mega takes 4-byte blocks only");
}

static int explain_failure(struct reading *r, int err)
{
	if (err == -ENOMEDIUM && r->dump.blocks)
		return fail_as("no-tag", ENOMEDIUM,
			       "the tag left after %u blocks were read; hold it still and try again",
			       r->dump.blocks);
	if (err == -ENOMEDIUM && on_mega(r->tag))
		return explain_silence_on_mega(r);
	if (err == -EREMOTEIO)
		return fail_in(err, "reading block %u", reading_next(r));
	return err;
}

/* Returns -ERANGE for any block that a tag which is present withholds. */
static int read_block(struct reading *r, struct puk_block *read)
{
	int err = tag_read_block(r->tag, read);

	for (int i = 1; i < READ_TRIES && is_tag_failure(err); i++) {
		r->tag->weakly_coupled |= err == -ENOMEDIUM;
		err = tag_read_block(r->tag, read);
	}
	return err == -EREMOTEIO && read->hdr.tag_error ? -ERANGE : err;
}

static int recheck(struct reading *r, struct puk_block *read)
{
	/* An error code is an answer, so the tag did not miss the request. */
	if (read->hdr.tag_error || tag_denied_block(read))
		return read_block(r, read);

	for (int i = 0;
	     i < (r->tag->weakly_coupled ? RECHECKS_WHEN_WEAK : RECHECKS); i++) {
		int err = read_block(r, read);

		if (!err)
			r->tag->weakly_coupled = true;
		if (err != -ERANGE)
			return err;
	}
	return -ERANGE;
}

/*
 * Tries the blocks after @failed, and then those at ever rounder numbers, where
 * a protected area is likely to end.
 */
static int try_later_blocks(struct reading *r, unsigned int failed)
{
	unsigned int block = failed + 1;

	if (r->dump.tag.family != PUK_FAMILY_ISO15693 &&
	    r->dump.tag.family != PUK_FAMILY_PICOTAG)
		return 0;
	while (block < PUK_BLOCKS_MAX && failed >= r->proven_end) {
		int err = tag_try_block(r->tag,
					&(struct puk_block){ .block = block });

		if (!err)
			r->proven_end = block;
		else if (err != -ERANGE && !is_tag_failure(err))
			return err;
		block += block < failed + NEIGHBOURS ? 1 : block & -block;
	}
	return 0;
}

static bool is_chips_end(const struct reading *r, unsigned int block)
{
	const struct libpuk_chip *chip = dump_chip(&r->dump);

	return chip->blocks && block == r->dump.first_block + chip->blocks;
}

/*
 * Where the chip is known to end, one failed read is proof enough if the tag
 * still answers and has never missed a request. That keeps the dump of a small
 * tag on the Pico Mega short.
 */
static bool ends_like_its_chip(struct reading *r, unsigned int block)
{
	int err;

	if (r->stated_end || r->tag->weakly_coupled || block < r->proven_end ||
	    !is_chips_end(r, block))
		return false;
	err = tag_try_block(r->tag, &(struct puk_block){ .block = block });
	if (err != -ERANGE && !is_tag_failure(err))
		return false;
	return !tag_probe(r->tag) && !r->tag->weakly_coupled;
}

static int refuse_gap(struct reading *r, const struct puk_block *read)
{
	/* A partial dump helps only if some block can be read. */
	const char *cause = r->dump.blocks || r->proven_end || r->stated_end ?
			    "unreadable" : "refused";

	if (read->hdr.tag_error)
		return fail_as(cause, EREMOTEIO,
			       "the tag refused to give block %u (tag error %02X), which may be protected by a password",
			       read->block, read->hdr.tag_error);
	return fail_as(cause, EREMOTEIO,
		       "the tag does not give block %u, which may be protected by a password",
		       read->block);
}

/* The tag is present, and has withheld this block every time. */
static int end_or_gap(struct reading *r, const struct puk_block *read)
{
	struct libpuk_dump *dump = &r->dump;
	bool expected = tag_denied_block(read) || is_chips_end(r, read->block);
	bool exists = read->block < r->proven_end ||
		      (read->block < r->stated_end && !expected);

	if (!dump->blocks && check_addressing(dump_chip(dump)))
		return -EOPNOTSUPP;
	if (!exists && dump->blocks) {
		r->ended = true;
		/* Unless the tag and its chip agree, the end is our guess. */
		dump->size_inferred = !expected || r->stated_end;
		return 0;
	}
	if (!exists || !r->allow_gaps)
		return refuse_gap(r, read);
	dump->gaps[dump->blocks++] = true;
	return 0;
}

static int add_block(struct reading *r, const struct puk_block *read)
{
	struct libpuk_dump *dump = &r->dump;
	unsigned int block = read->block;

	if (dump->block_size && read->size != dump->block_size)
		return fail(EREMOTEIO, "block %u has %u bytes instead of %u",
			    block, read->size, dump->block_size);
	if (dump->tag.family == PUK_FAMILY_PICOTAG &&
	    block >= PICOTAG_BLOCKS_MIN && !(block & (block - 1)) &&
	    !memcmp(read->data, dump_at(dump, 0), read->size)) {
		int wraps = picotag_wraps_at(r->tag, block);

		if (wraps < 0 && wraps != -ERANGE)
			return explain_failure(r, wraps);
		if (wraps > 0) {
			r->ended = true;
			dump->size_inferred = true;
			return 0;
		}
	}
	dump->block_size = read->size;
	dump->blocks++;
	return libpuk_dump_set_block(dump, block, read->data, read->lock);
}

int reading_next_block(struct reading *r)
{
	struct puk_block read = { .block = reading_next(r) };
	int err;

	if (ends_like_its_chip(r, read.block)) {
		r->ended = true;
		return 0;
	}
	err = read_block(r, &read);
	if (err == -ERANGE) {
		err = try_later_blocks(r, read.block);
		if (err)
			return err;
		err = recheck(r, &read);
	}
	if (err == -ERANGE)
		return end_or_gap(r, &read);
	if (err)
		return explain_failure(r, err);
	return add_block(r, &read);
}

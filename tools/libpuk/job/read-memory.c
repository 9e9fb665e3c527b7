// SPDX-License-Identifier: LGPL-2.1-or-later
/* Reading a tag's memory, and finding out where it ends. */
#include <stdlib.h>
#include <string.h>

#include "job/read-memory.h"
#include "tag/internal.h"

/* Real tags miss a request now and then. */
#define TRIES		3
/* Bytes in one reply; how many the readers can send is not published. */
#define CHUNK_BYTES	640
/* The least power of two that holds a PicoTag's system blocks */
#define PICOTAG_MIN	8

int check_block_size(struct libpuk_tag *tag, unsigned int size)
{
	if (on_mega(tag) && size && size != PUK_MEGA_BLOCK_SIZE)
		return fail(EOPNOTSUPP,
			    "the Pico Mega takes 4-byte blocks only, and these have %u bytes; use a TSL reader",
			    size);
	return 0;
}

/* The reader and its link work, so asking in another way may help. */
static bool declined(int err)
{
	return err == -ENOMEDIUM || err == -EREMOTEIO;
}

static int ask(struct reading *r, unsigned long request, void *arg)
{
	int err = -ENOMEDIUM;

	for (int i = 0; i < TRIES && err == -ENOMEDIUM; i++)
		err = libpuk_tag_command(r->tag, request, arg, 0);
	return err;
}

static int start_iso15693(struct reading *r)
{
	const struct libpuk_chip *chip = dump_chip(&r->dump);
	struct puk_iso15693_info info = {};
	int *fields = r->dump.fields;
	int err;

	if (on_mega(r->tag))
		return check_block_size(r->tag, chip->block_size);
	if (chip->flags & LIBPUK_CHIP_NO_SYSTEM_INFO)
		return 0;
	err = ask(r, PUK_ISO15693_GET_SYSTEM_INFO, &info);
	if (err)
		return declined(err) ? 0 : err;
	if (info.valid & PUK_ISO15693_HAS_DSFID)
		fields[LIBPUK_DUMP_DSFID] = info.dsfid;
	if (info.valid & PUK_ISO15693_HAS_AFI)
		fields[LIBPUK_DUMP_AFI] = info.afi;
	if (info.valid & PUK_ISO15693_HAS_IC)
		fields[LIBPUK_DUMP_IC] = info.ic;
	if (!(info.valid & PUK_ISO15693_HAS_SIZE))
		return 0;
	r->told = info.blocks;
	r->dump.block_size = info.block_size;
	/* A power of two stays one when halved, and so within a sector. */
	r->chunk = dump_chip(&r->dump)->read_max ?: PUK_BLOCKS_MAX;
	while (r->chunk / 2 >= r->told ||
	       r->chunk * (info.block_size + 1) > CHUNK_BYTES)
		r->chunk /= 2;
	return 0;
}

static int start_tagit(struct reading *r)
{
	struct puk_tagit_version version = {};
	int err = ask(r, PUK_TAGIT_GET_VERSION, &version);

	if (err)
		return err;
	r->dump.fields[LIBPUK_DUMP_TAGIT_VERSION] = version.version;
	r->dump.fields[LIBPUK_DUMP_TAGIT_MANUFACTURER] = version.manufacturer;
	r->told = version.blocks;
	return 0;
}

static int start_tiris(struct reading *r)
{
	struct puk_tiris tiris = {};
	int err = ask(r, PUK_TIRIS_READ, &tiris);

	if (err)
		return err;
	r->dump.fields[LIBPUK_DUMP_TIRIS_TYPE] = tiris.type;
	r->told = tiris.type != PUK_TIRIS_TYPE_MULTIPAGE;
	return 0;
}

int reading_start(struct reading *r)
{
	dump_init(&r->dump, libpuk_tag_identity(r->tag));
	r->chunk = 1;
	switch (r->dump.tag.family) {
	case PUK_FAMILY_ISO15693:
		return start_iso15693(r);
	case PUK_FAMILY_TAGIT:
		return start_tagit(r);
	case PUK_FAMILY_TIRIS:
		return start_tiris(r);
	default:
		r->ended = r->dump.tag.family == PUK_FAMILY_EM4102;
		return 0;
	}
}

/* The Pico Mega has one answer for an absent tag and for one it cannot read. */
static int explain_no_start(struct reading *r, int err)
{
	struct puk_tag *tags;
	bool there = false;
	int count;

	if (err != -ENOMEDIUM || !on_mega(r->tag))
		return err;
	count = libpuk_scan(r->tag->reader, 0, LIBPUK_AFI_ANY, &tags);
	if (count < 0)
		return count;
	while (count--)
		there |= tags[count].id == r->dump.tag.id;
	free(tags);
	if (there)
		return fail(EOPNOTSUPP,
			    "the tag is there but cannot be read; the Pico Mega takes 4-byte blocks only");
	return err;
}

/*
 * Where the chip is known to end, one refusal is proof enough if a known block
 * can be read after it. That keeps a small tag's dump on the Pico Mega short.
 * Where the tag claims more, it must say that there is no such block.
 */
static bool ends_here(struct reading *r)
{
	struct puk_block next = { .block = r->dump.blocks };
	int err;

	if (r->dump.tag.family != PUK_FAMILY_ISO15693)
		return false;
	err = libpuk_tag_command(r->tag, PUK_ISO15693_READ_BLOCK, &next, 0);
	if (r->told ? next.hdr.tag_error != PUK_ISO15693_ERR_NO_BLOCK :
		      err != -ENOMEDIUM && !next.hdr.tag_error)
		return false;
	return !tag_probe(r->tag);
}

static int explain_failure(struct reading *r, int err, unsigned int block)
{
	if (err == -ENOMEDIUM && r->dump.blocks)
		return fail(ENOMEDIUM,
			    "the tag left after %u blocks were read; hold it still and try again",
			    r->dump.blocks);
	if (err == -ERANGE)
		return fail(EREMOTEIO,
			    "the tag does not give block %u, which may be protected by a password",
			    block);
	if (err == -EREMOTEIO)
		return fail_in(err, "reading block %u", block);
	return r->dump.blocks ? err : explain_no_start(r, err);
}

/*
 * A PicoTag may ignore the high bits of a block number. Its id and its
 * configuration then come round again, and a restore must not reach them there.
 */
static bool came_round(const struct libpuk_dump *dump, unsigned int block,
		       const uint8_t *data)
{
	unsigned int size = block - 1;

	return dump->tag.family == PUK_FAMILY_PICOTAG && block > PICOTAG_MIN &&
	       !(size & (size - 1)) &&
	       !memcmp(dump_at(dump, size), dump_at(dump, 0),
		       dump->block_size) &&
	       !memcmp(data, dump_at(dump, 1), dump->block_size);
}

static int next_block(struct reading *r)
{
	struct libpuk_dump *dump = &r->dump;
	unsigned int block = libpuk_dump_first_block(dump) + dump->blocks;
	uint8_t data[PUK_BLOCK_SIZE_MAX], lock = 0;
	int size = -ENOMEDIUM, missing = 0;

	if (!r->told && block && block == dump_chip(dump)->blocks)
		r->ended = ends_here(r);
	/* A dump that is too short looks fine, so the end is proved twice. */
	for (int misses = 0; !r->ended && misses < TRIES && missing < 2;) {
		size = libpuk_tag_read(r->tag, block, data, &lock);
		if (size == -ERANGE)
			missing++;
		else if (declined(size))
			misses++;
		else
			break;
	}
	if (size == -ERANGE && dump->blocks)
		r->ended = !r->told || ends_here(r);
	if (r->ended)
		return 0;
	if (size < 0)
		return explain_failure(r, size, block);
	if (dump->block_size && (unsigned int)size != dump->block_size)
		return fail(EREMOTEIO, "block %u has %d bytes instead of %u",
			    block, size, dump->block_size);
	if (came_round(dump, block, data)) {
		dump->blocks--;
		r->ended = true;
		return 0;
	}
	dump->block_size = size;
	dump->blocks++;
	return libpuk_dump_set_block(dump, block, data, lock);
}

/* Reads some blocks, or else asks for less the next time. */
static int next_chunk(struct reading *r)
{
	size_t index = r->dump.blocks;
	bool option = !r->tag->plain_reads;
	unsigned int count = r->chunk - index % r->chunk;
	struct puk_iso15693_blocks run = {
		.hdr.flags = option ? PUK_ISO15693_F_OPTION : 0,
		.data = (uintptr_t)dump_at(&r->dump, index),
		.locks = option ? (uintptr_t)&r->dump.locks[index] : 0,
		.block = index,
		.count = count < r->told - index ? count : r->told - index,
		.block_size = r->dump.block_size,
	};
	int err = libpuk_tag_command(r->tag, PUK_ISO15693_READ_BLOCKS, &run, 0);

	if (!err) {
		r->dump.blocks += run.count;
		r->multi_read_works = true;
	} else if (err == -EREMOTEIO && run.hdr.status & PUK_STATUS_PAST_END &&
		   run.total) {
		/* Fewer than asked for: the end, or all that it sends. */
		r->dump.blocks += run.total;
		r->told = 0;
		r->chunk = 1;
	} else if (option && run.hdr.tag_error == PUK_ISO15693_ERR_OPTION) {
		r->tag->plain_reads = true;
	} else if (err == -ETIMEDOUT || err == -EBADMSG ||
		   run.hdr.tag_error == PUK_ISO15693_ERR_UNSUPPORTED ||
		   run.hdr.tag_error == PUK_ISO15693_ERR_NOT_RECOGNISED) {
		r->chunk = 1;
	} else if (declined(err)) {
		r->chunk /= 2;
	} else {
		return err;
	}
	return 0;
}

/* For a tag that gave its data without them. If it refuses, they are unknown. */
static int fetch_locks(struct reading *r, unsigned int from)
{
	uint8_t locks[PUK_BLOCKS_MAX] = {};
	struct puk_iso15693_blocks run = {
		.locks = (uintptr_t)locks,
		.block = from,
		.count = r->dump.blocks - from,
	};
	int err = ask(r, PUK_ISO15693_GET_LOCK_STATUS, &run);

	if (!err)
		memcpy(r->dump.locks + from, locks, run.count);
	return declined(err) ? 0 : err;
}

int reading_fetch(struct reading *r, size_t size)
{
	enum puk_family family = r->dump.tag.family;
	unsigned int most = family == PUK_FAMILY_TIRIS ? PUK_TIRIS_PAGES :
							 PUK_BLOCKS_MAX;
	unsigned int from = r->dump.blocks;

	while (!r->ended && dump_size(&r->dump) < size) {
		int err = r->chunk > 1 ? next_chunk(r) : next_block(r);
		unsigned int guess = r->told ?: dump_chip(&r->dump)->blocks;

		if (err)
			return err;
		r->ended |= r->dump.blocks == (r->told ?: most);
		if (r->progress)
			r->progress(r->context, r->dump.blocks,
				    guess < r->dump.blocks ? 0 : guess);
	}
	if (family == PUK_FAMILY_ISO15693 && !on_mega(r->tag) &&
	    memchr(r->dump.locks + from, 0, r->dump.blocks - from))
		return fetch_locks(r, from);
	return 0;
}

int libpuk_tag_dump(struct libpuk_tag *tag, libpuk_progress_fn progress,
		    void *context, struct libpuk_dump **dump)
{
	struct reading r = {
		.tag = tag, .progress = progress, .context = context
	};
	int err = libpuk_reader_claim(tag->reader);

	if (err)
		return err;
	err = reading_start(&r) ?: reading_fetch(&r, MEMORY_MAX);
	libpuk_reader_release(tag->reader);
	return err ?: dump_copy(&r.dump, dump);
}

// SPDX-License-Identifier: LGPL-2.1-or-later
/* Reading one block, and telling a missing block from a missing tag */
#include <endian.h>
#include <string.h>

#include "tag/internal.h"

static int no_block(unsigned int block)
{
	return fail_as("no-block", ERANGE, "the tag has no block %u", block);
}

static int read_tiris(struct libpuk_tag *tag, struct puk_block *read)
{
	struct puk_tiris page = {};
	uint64_t bytes;
	int err = 0;

	if (!read->block || read->block > PUK_TIRIS_PAGES)
		return fail_as("no-block", ERANGE,
			       "the tag has no block %u; TIRIS pages count from 1 to at most %d",
			       read->block, PUK_TIRIS_PAGES);
	if (read->block == 1 ||
	    !(tag->identity.valid & PUK_TAG_HAS_TIRIS_TYPE) ||
	    tag->identity.tiris_type != PUK_TIRIS_TYPE_MULTIPAGE)
		err = tag_send(tag, PUK_TIRIS_READ, &page);
	if (!err && read->block > 1) {
		page = (struct puk_tiris){ .page = read->block };
		if (tag->identity.tiris_type == PUK_TIRIS_TYPE_MULTIPAGE)
			err = tag_send(tag, PUK_TIRIS_READ_PAGE, &page);
		else
			page.hdr.status = PUK_STATUS_PAST_END;
	}
	read->hdr = page.hdr;
	if (err != -ENOMEDIUM && tag_denied_block(read))
		return no_block(read->block);
	if (err)
		return err;

	bytes = htole64(page.value);
	memcpy(read->data, &bytes, sizeof(bytes));
	read->size = sizeof(bytes);
	read->lock = PUK_LOCK_KNOWN;
	if (page.type == PUK_TIRIS_TYPE_READ_ONLY ||
	    (page.type == PUK_TIRIS_TYPE_MULTIPAGE &&
	     page.reply_status == PUK_TIRIS_STATUS_LOCKED))
		read->lock |= PUK_LOCK_LOCKED;
	return 0;
}

static int read_once(struct libpuk_tag *tag, unsigned long request,
		     unsigned int flags, struct puk_block *read)
{
	int err;

	*read = (struct puk_block){
		.hdr.flags = flags,
		.block = read->block,
		.size = tag->block_size,
	};
	err = tag_send(tag, request, read);
	if (err == -EREMOTEIO && read->hdr.tag_error == PUK_ISO15693_ERR_NO_BLOCK)
		return no_block(read->block);
	return err;
}

int tag_try_block(struct libpuk_tag *tag, struct puk_block *read)
{
	if (tag->identity.family == PUK_FAMILY_PICOTAG)
		return read_once(tag, PUK_PICOTAG_READ_BLOCK, 0, read);
	return read_once(tag, PUK_ISO15693_READ_BLOCK, 0, read);
}

/* For a missing block, many chips stay silent or send an unspecified error. */
static bool may_be_missing(int err, const struct puk_block *read)
{
	return err == -ENOMEDIUM ||
	       (err == -EREMOTEIO &&
		read->hdr.tag_error == PUK_ISO15693_ERR_UNSPECIFIED);
}

/* The block is missing if it fails twice, and the tag answers after each time. */
static int read_or_prove_missing(struct libpuk_tag *tag, struct puk_block *read)
{
	for (int i = 0; i < 2; i++) {
		int err = tag_try_block(tag, read);

		if (!err && i)
			tag->weakly_coupled = true;
		if (!may_be_missing(err, read))
			return err;
		err = tag_probe(tag);
		if (err)
			return err;
	}
	return no_block(read->block);
}

static int read_iso15693(struct libpuk_tag *tag, struct puk_block *read)
{
	const unsigned long request = PUK_ISO15693_READ_BLOCK;
	bool refused = false;
	int err;

	if (on_mega(tag)) {
		if (tag->chip->block_size > PUK_MEGA_BLOCK_SIZE)
			return fail(EOPNOTSUPP,
				    "this tag has blocks of %u bytes, and the Pico Mega takes 4-byte blocks only",
				    tag->chip->block_size);
	} else if (!tag->plain_reads) {
		err = read_once(tag, request, PUK_ISO15693_F_OPTION, read);
		if (err == -ENOMEDIUM)
			err = read_once(tag, request, PUK_ISO15693_F_OPTION,
					read);
		if (!is_tag_failure(err))
			return err;
		refused = read->hdr.reader_error == PUK_READER_ERR_TAG;
	}
	err = read_or_prove_missing(tag, read);
	tag->plain_reads |= !err && refused;
	return err;
}

static int read_by_family(struct libpuk_tag *tag, struct puk_block *read)
{
	if (read->block >= PUK_BLOCKS_MAX)
		return no_block(read->block);
	switch (tag->identity.family) {
	case PUK_FAMILY_TAGIT:
		return read_once(tag, PUK_TAGIT_READ_BLOCK, 0, read);
	case PUK_FAMILY_TIRIS:
		return read_tiris(tag, read);
	case PUK_FAMILY_ISO15693:
		return read_iso15693(tag, read);
	case PUK_FAMILY_PICOTAG:
		return read_or_prove_missing(tag, read);
	default:
		return no_memory(tag);
	}
}

int tag_read_block(struct libpuk_tag *tag, struct puk_block *read)
{
	int err = read_by_family(tag, read);

	if (err)
		return err;
	tag->block_size = read->size;
	tag->readable_block = read->block;
	return 0;
}

int check_addressing(const struct libpuk_chip *chip)
{
	if (chip->flags & LIBPUK_CHIP_16_BIT_BLOCKS)
		return fail_as("out-of-reach", EOPNOTSUPP,
			       "this chip (%s) takes only 16-bit block numbers, and these readers can address blocks only with 8 bits",
			       chip->name);
	return 0;
}

int tag_explain_read(struct libpuk_tag *tag, const struct puk_block *read,
		     int err)
{
	const struct libpuk_chip *chip = tag->chip;
	unsigned int block = read->block, code = read->hdr.tag_error, first;
	struct puk_iso15693_info info = {};
	bool exists;

	if (tag->identity.family != PUK_FAMILY_ISO15693 ||
	    block >= PUK_BLOCKS_MAX || (err != -ERANGE && !code))
		return err;
	if (on_mega(tag) || chip->flags & LIBPUK_CHIP_NO_SYSTEM_INFO ||
	    tag_query(tag, PUK_ISO15693_GET_SYSTEM_INFO, &info))
		info.valid = 0;
	if (info.valid & PUK_ISO15693_HAS_IC)
		chip = libpuk_chip_find(PUK_FAMILY_ISO15693, tag->identity.id,
					info.ic);
	if (check_addressing(chip))
		return -EOPNOTSUPP;
	first = libpuk_chip_first_block(chip);
	if (tag_denied_block(read) || block < first)
		return no_block(block);

	/* Some chips state more blocks than they have, so both must agree. */
	exists = block < first + chip->blocks;
	if (info.valid & PUK_ISO15693_HAS_SIZE)
		exists = (exists || !chip->blocks) && block < first + info.blocks;
	if (err == -ERANGE && !exists)
		return no_block(block);
	if (code)
		return fail_as("refused", EREMOTEIO,
			       "the tag refused to give block %u (tag error %02X), which may be protected by a password",
			       block, code);
	return fail_as("refused", ERANGE,
		       "the tag does not give block %u, which its chip should have; it may be protected by a password",
		       block);
}

int libpuk_tag_read(struct libpuk_tag *tag, unsigned int block, void *data,
		    uint8_t *lock)
{
	struct puk_block read = { .block = block };
	int err;

	err = libpuk_reader_claim(tag->reader);
	if (err)
		return err;
	err = tag_explain_read(tag, &read, tag_read_block(tag, &read));
	libpuk_reader_release(tag->reader);
	if (err)
		return err;

	memcpy(data, read.data, read.size);
	if (lock)
		*lock = read.lock;
	return read.size;
}

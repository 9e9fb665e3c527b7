// SPDX-License-Identifier: LGPL-2.1-or-later
/* Reading one block, and telling a missing block from a missing tag */
#include <endian.h>
#include <string.h>

#include "tag/internal.h"

static int no_block(unsigned int block)
{
	return fail(ERANGE,
		    "the tag has no block %u; 'pukctl dump' shows those that it has",
		    block);
}

static int read_tiris(struct libpuk_tag *tag, struct puk_block *read)
{
	struct puk_tiris page = {};
	uint64_t bytes;
	int err = 0;

	if (!read->block || read->block > PUK_TIRIS_PAGES)
		return fail(ERANGE,
			    "the tag has no block %u; TIRIS pages count from 1 to at most %d",
			    read->block, PUK_TIRIS_PAGES);
	if (read->block == 1 ||
	    !(tag->identity.valid & PUK_TAG_HAS_TIRIS_TYPE) ||
	    tag->identity.tiris_type != PUK_TIRIS_TYPE_MULTIPAGE)
		err = tag_send(tag, PUK_TIRIS_READ, &page);
	if (!err && read->block > 1) {
		if (tag->identity.tiris_type != PUK_TIRIS_TYPE_MULTIPAGE)
			return no_block(read->block);
		page = (struct puk_tiris){ .page = read->block };
		err = tag_send(tag, PUK_TIRIS_READ_PAGE, &page);
	}
	if (err == -EREMOTEIO && page.hdr.status & PUK_STATUS_PAST_END)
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

/* Many chips meet a missing block with silence, or with no reason. */
static bool may_be_missing(int err, const struct puk_block *read)
{
	return err == -ENOMEDIUM ||
	       (err == -EREMOTEIO &&
		read->hdr.tag_error == PUK_ISO15693_ERR_UNSPECIFIED);
}

/* The block is missing if it fails twice, with the tag there after each. */
static int read_or_prove_missing(struct libpuk_tag *tag, unsigned long request,
				 struct puk_block *read)
{
	for (int i = 0; i < 2; i++) {
		int err = read_once(tag, request, 0, read);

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
		if (err != -ENOMEDIUM && err != -EREMOTEIO)
			return err;
		refused = read->hdr.reader_error == PUK_READER_ERR_TAG;
	}
	err = read_or_prove_missing(tag, request, read);
	tag->plain_reads |= !err && refused;
	return err;
}

static int read_block(struct libpuk_tag *tag, struct puk_block *read)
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
		return read_or_prove_missing(tag, PUK_PICOTAG_READ_BLOCK, read);
	default:
		return no_memory(tag);
	}
}

int libpuk_tag_read(struct libpuk_tag *tag, unsigned int block, void *data,
		    uint8_t *lock)
{
	struct puk_block read = { .block = block };
	int err;

	err = libpuk_reader_claim(tag->reader);
	if (err)
		return err;
	err = read_block(tag, &read);
	libpuk_reader_release(tag->reader);
	if (err)
		return err;

	tag->block_size = read.size;
	memcpy(data, read.data, read.size);
	if (lock)
		*lock = read.lock;
	return read.size;
}

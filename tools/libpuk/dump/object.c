// SPDX-License-Identifier: LGPL-2.1-or-later
/* The dump object. */
#include <stdlib.h>
#include <string.h>

#include "dump/internal.h"

static const struct {
	enum puk_family family;
	int max;
} field_rules[DUMP_FIELDS] = {
	[LIBPUK_DUMP_DSFID]		= { PUK_FAMILY_ISO15693, UINT8_MAX },
	[LIBPUK_DUMP_AFI]		= { PUK_FAMILY_ISO15693, UINT8_MAX },
	[LIBPUK_DUMP_IC]		= { PUK_FAMILY_ISO15693, UINT8_MAX },
	[LIBPUK_DUMP_DSFID_LOCKED]	= { PUK_FAMILY_ISO15693, 1 },
	[LIBPUK_DUMP_AFI_LOCKED]	= { PUK_FAMILY_ISO15693, 1 },
	[LIBPUK_DUMP_TIRIS_TYPE]  = { PUK_FAMILY_TIRIS,
				      PUK_TIRIS_TYPE_MULTIPAGE },
	[LIBPUK_DUMP_TAGIT_VERSION]	= { PUK_FAMILY_TAGIT, UINT16_MAX },
	[LIBPUK_DUMP_TAGIT_MANUFACTURER] = { PUK_FAMILY_TAGIT, UINT8_MAX },
};

void dump_init(struct libpuk_dump *dump, const struct puk_tag *tag)
{
	memset(dump, 0, sizeof(*dump));
	for (int i = 0; i < DUMP_FIELDS; i++)
		dump->fields[i] = -1;
	if (tag) {
		dump->tag.family = tag->family;
		dump->tag.id = tag->id;
	}
}

int dump_copy(const struct libpuk_dump *dump, struct libpuk_dump **copy)
{
	*copy = malloc(sizeof(**copy));
	if (!*copy)
		return fail_memory();
	**copy = *dump;
	return 0;
}

const struct libpuk_chip *dump_chip(const struct libpuk_dump *dump)
{
	return libpuk_chip_find(dump->tag.family, dump->tag.id,
				dump->fields[LIBPUK_DUMP_IC]);
}

static unsigned int likely_block_size(const struct libpuk_dump *dump,
				      size_t size)
{
	unsigned int guess = dump_chip(dump)->block_size;

	if (guess)
		return guess;
	for (guess = 4; guess < PUK_BLOCK_SIZE_MAX; guess *= 2)
		if (size <= (size_t)guess * PUK_BLOCKS_MAX)
			break;
	return guess;
}

static unsigned int most_blocks(const struct libpuk_dump *dump)
{
	int type = dump->fields[LIBPUK_DUMP_TIRIS_TYPE];

	if (type == PUK_TIRIS_TYPE_READ_ONLY ||
	    type == PUK_TIRIS_TYPE_READ_WRITE)
		return 1;
	if (dump->tag.family == PUK_FAMILY_TIRIS)
		return PUK_TIRIS_PAGES;
	if (dump->tag.family == PUK_FAMILY_EM4102)
		return 0;
	return PUK_BLOCKS_MAX - dump->first_block;
}

int dump_shape(struct libpuk_dump *dump, size_t size, unsigned int block_size)
{
	enum puk_family family = dump->tag.family;

	if (!size)
		return 0;
	if (!block_size)
		block_size = likely_block_size(dump, size);
	if (block_size > PUK_BLOCK_SIZE_MAX)
		return fail(EILSEQ, "a block has at most %d bytes, not %u",
			    PUK_BLOCK_SIZE_MAX, block_size);
	if ((family == PUK_FAMILY_TIRIS || family == PUK_FAMILY_PICOTAG) &&
	    block_size != dump_chip(dump)->block_size)
		return fail(EILSEQ, "a %s block has %u bytes, not %u",
			    libpuk_family_title(family),
			    dump_chip(dump)->block_size, block_size);
	if (size % block_size)
		return fail(EILSEQ,
			    "%zu bytes are not a whole number of %u-byte blocks",
			    size, block_size);
	if (size / block_size > most_blocks(dump))
		return fail(EILSEQ, "%zu blocks, but such a tag has at most %u",
			    size / block_size, most_blocks(dump));
	dump->blocks = size / block_size;
	dump->block_size = block_size;
	return 0;
}

int libpuk_dump_new(const struct puk_tag *tag, const void *memory, size_t size,
		    unsigned int block_size, struct libpuk_dump **dump)
{
	struct libpuk_dump new;
	int bytes = tag ? family_id_bytes(tag->family) : 8;
	int err;

	if (!bytes || (bytes < 8 && tag->id >> 8 * bytes))
		return fail(EINVAL, "the id is not valid for family %u", tag->family);
	dump_init(&new, tag);
	err = dump_shape(&new, size, block_size);
	if (err)
		return err;
	if (size)
		memcpy(new.memory, memory, size);
	return dump_copy(&new, dump);
}

void libpuk_dump_free(struct libpuk_dump *dump)
{
	free(dump);
}

const struct puk_tag *libpuk_dump_identity(const struct libpuk_dump *dump)
{
	return dump->tag.family ? &dump->tag : NULL;
}

unsigned int libpuk_dump_first_block(const struct libpuk_dump *dump)
{
	return dump->tag.family == PUK_FAMILY_TIRIS ? 1 : dump->first_block;
}

unsigned int libpuk_dump_block_count(const struct libpuk_dump *dump)
{
	return dump->blocks;
}

unsigned int libpuk_dump_block_size(const struct libpuk_dump *dump)
{
	return dump->blocks ? dump->block_size : 0;
}

const uint8_t *libpuk_dump_block(const struct libpuk_dump *dump,
				 unsigned int block)
{
	unsigned int index = block - libpuk_dump_first_block(dump);

	if (index >= dump->blocks || dump->gaps[index])
		return NULL;
	return dump_at(dump, index);
}

bool libpuk_dump_is_gap(const struct libpuk_dump *dump, unsigned int block)
{
	unsigned int index = block - libpuk_dump_first_block(dump);

	return index < dump->blocks && dump->gaps[index];
}

size_t dump_size_before_gap(const struct libpuk_dump *dump)
{
	size_t index = 0;

	while (index < dump->blocks && !dump->gaps[index])
		index++;
	return index * dump->block_size;
}

unsigned int libpuk_dump_caveats(const struct libpuk_dump *dump)
{
	unsigned int caveats = 0;

	if (dump_size_before_gap(dump) < dump_size(dump))
		caveats |= LIBPUK_DUMP_HAS_GAPS;
	if (dump->size_inferred)
		caveats |= LIBPUK_DUMP_SIZE_INFERRED;
	if (dump->out_of_reach)
		caveats |= LIBPUK_DUMP_OUT_OF_REACH;
	return caveats;
}

unsigned int libpuk_dump_get_lock(const struct libpuk_dump *dump,
				  unsigned int block)
{
	unsigned int index = block - libpuk_dump_first_block(dump);

	return index < dump->blocks ? dump->locks[index] : 0;
}

int libpuk_dump_set_block(struct libpuk_dump *dump, unsigned int block,
			  const void *data, unsigned int lock)
{
	size_t index = block - libpuk_dump_first_block(dump);

	if (index >= dump->blocks)
		return fail(EINVAL, "the dump has no block %u", block);
	if (data) {
		memmove(dump->memory + index * dump->block_size, data,
			dump->block_size);
		dump->gaps[index] = false;
	}
	dump->locks[index] = lock & PUK_LOCK_KNOWN ?
				     known_lock(lock & PUK_LOCK_LOCKED) : 0;
	return 0;
}

int libpuk_dump_get(const struct libpuk_dump *dump,
		    enum libpuk_dump_field field)
{
	return field < DUMP_FIELDS ? dump->fields[field] : -1;
}

int libpuk_dump_set(struct libpuk_dump *dump, enum libpuk_dump_field field,
		    int value)
{
	if (field >= DUMP_FIELDS ||
	    (value != -1 && field_rules[field].family != dump->tag.family))
		return fail(EINVAL, "this kind of tag has no such field");
	if (value < -1 || value > field_rules[field].max ||
	    (field == LIBPUK_DUMP_TIRIS_TYPE && dump->blocks > 1 &&
	     value != -1 && value != PUK_TIRIS_TYPE_MULTIPAGE))
		return fail(EINVAL, "this tag cannot have the value %d", value);
	dump->fields[field] = value;
	return 0;
}

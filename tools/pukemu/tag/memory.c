// SPDX-License-Identifier: GPL-2.0-only
/* One tag's memory. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "tag/tag.h"

#define UID_SIZE 8

unsigned int tag_blocks(const struct tag *tag)
{
	return tag->chip.blocks + tag->chip.system_blocks;
}

unsigned int tag_first_block(const struct tag *tag)
{
	return families[tag->chip.family].first_block + tag->chip.first_block;
}

size_t tag_size(const struct tag *tag)
{
	return (size_t)tag_blocks(tag) * tag->chip.block_size;
}

u8 *tag_block(const struct tag *tag, unsigned int index)
{
	return tag->memory + (size_t)index * tag->chip.block_size;
}

struct tag *tag_new(const struct chip *chip)
{
	struct tag *tag = xalloc(calloc(1, sizeof(*tag)));

	tag->chip = *chip;
	tag->info = INFO_ALL;
	if (chip->quirks & LARGE_MEMORY)
		tag->info &= ~INFO_SIZE;
	tag->tagit_maker = 0x01;
	tag->tagit_version = 0x0005;
	tag->memory = xalloc(calloc(1, tag_size(tag) + 1));
	return tag;
}

void tag_free(struct tag *tag)
{
	free(tag->memory);
	free(tag);
}

static int check_geometry(const struct chip *chip, unsigned int blocks,
			  unsigned int block_size)
{
	bool fixed_size = chip->family == TIRIS || chip->family == PICOTAG;

	if (!chip->blocks || (chip->family == TIRIS && chip->type != MULTIPAGE))
		return fail("the size of %s cannot be changed", chip->name);
	if (fixed_size && block_size != chip->block_size)
		return fail("%s has blocks of %u bytes", chip->name,
			    chip->block_size);
	if (chip->first_block + blocks > MAX_BLOCKS)
		return fail("block numbers end at %d", MAX_BLOCKS - 1);
	/* Tag-it's block count and a TIRIS page number must fit in a byte. */
	if ((chip->family == TAGIT || chip->family == TIRIS) && blocks > 255)
		return fail("%s has at most 255 blocks", chip->name);
	return 0;
}

int tag_resize(struct tag *tag, unsigned int blocks, unsigned int block_size)
{
	struct chip *chip = &tag->chip;
	size_t old_size = tag_size(tag);

	if (blocks == chip->blocks && block_size == chip->block_size)
		return 0;
	if (check_geometry(chip, blocks, block_size))
		return -1;

	chip->blocks = blocks;
	chip->block_size = block_size;
	chip->system_blocks = 0;
	chip->quirks &= ~(COUNTER | PASSWORD);
	tag->memory = xalloc(realloc(tag->memory, tag_size(tag)));
	if (tag_size(tag) > old_size)
		memset(tag->memory + old_size, 0, tag_size(tag) - old_size);
	return 0;
}

int tag_set_first_block(struct tag *tag, unsigned int number)
{
	if (number + tag_blocks(tag) > MAX_BLOCKS)
		return fail("block numbers end at %d", MAX_BLOCKS - 1);
	tag->chip.first_block = number;
	return 0;
}

void tag_store_id(struct tag *tag)
{
	const struct chip *chip = &tag->chip;
	unsigned int index = chip->system_blocks ? chip->blocks : 0;

	if (!chip->system_blocks && chip->family != TIRIS &&
	    chip->family != PICOTAG)
		return;

	put_le(tag_block(tag, index), tag->id, UID_SIZE);
	if (chip->family == TIRIS && chip->type != READ_ONLY)
		return;
	for (unsigned int i = 0; i < UID_SIZE / chip->block_size; i++)
		tag->locked[index + i] = true;
}

void tag_store(struct tag *tag, unsigned int index, const u8 *data, size_t len)
{
	memcpy(tag_block(tag, index), data, len);
	/* A TIRIS tag has no id but what its first page holds. */
	if (tag->chip.family == TIRIS)
		tag->id = get_le(tag->memory, UID_SIZE);
}

void tag_print_id(const struct tag *tag, FILE *out)
{
	fprintf(out, "%0*" PRIX64, families[tag->chip.family].id_digits,
		tag->id);
}

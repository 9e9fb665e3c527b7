// SPDX-License-Identifier: LGPL-2.1-or-later
/* Keeping changes away from system blocks */
#include <string.h>

#include "tag/internal.h"

/*
 * A PicoTag may ignore the high bits of a block number. Its id and its
 * configuration, blocks 0 and 1, then appear again just past its end.
 */
int picotag_wraps_at(struct libpuk_tag *tag, unsigned int size)
{
	for (unsigned int i = 0; i < 2; i++) {
		struct puk_block low = { .block = i };
		struct puk_block high = { .block = size + i };
		int err = tag_read_block(tag, &high);

		if (err)
			return err;
		err = tag_read_block(tag, &low);
		if (err)
			return err;
		if (memcmp(low.data, high.data, low.size) != 0)
			return 0;
	}
	return 1;
}

static int check_picotag_size(struct libpuk_tag *tag, unsigned int block)
{
	for (unsigned int size = PICOTAG_BLOCKS_MIN; size <= block; size *= 2) {
		int wraps = picotag_wraps_at(tag, size);

		if (wraps == -ERANGE)
			return fail_as("no-block", ERANGE,
				       "the tag has no block %u", block);
		if (wraps < 0)
			return wraps;
		if (wraps)
			return fail_as("no-block", ERANGE,
				       "the tag has no block %u; it has %u blocks, and would change block %u instead",
				       block, size, block % size);
	}
	return 0;
}

int libpuk_tag_check_user_blocks(struct libpuk_tag *tag, unsigned int first,
				 unsigned int count)
{
	int err;

	if (!count || first >= PUK_BLOCKS_MAX || count > PUK_BLOCKS_MAX - first)
		return fail_as("no-block", ERANGE,
			       "block numbers run from 0 to %d",
			       PUK_BLOCKS_MAX - 1);
	for (unsigned int block = first; block < first + count; block++)
		if (libpuk_chip_is_system_block(tag->chip, block))
			return fail_as("system-block", EPERM,
				       "block %u is a system block, and a wrong change can ruin the tag",
				       block);
	if (tag->identity.family != PUK_FAMILY_PICOTAG)
		return 0;

	err = libpuk_reader_claim(tag->reader);
	if (err)
		return err;
	err = check_picotag_size(tag, first + count - 1);
	libpuk_reader_release(tag->reader);
	return err;
}

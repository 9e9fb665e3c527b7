// SPDX-License-Identifier: LGPL-2.1-or-later
/* Writing and locking a block, with the same arguments for every family */
#include <endian.h>
#include <string.h>

#include "tag/internal.h"

static int write_tiris(struct libpuk_tag *tag, unsigned int block,
		       const void *data, size_t size, unsigned int flags,
		       const struct known_block *known)
{
	uint8_t present[PUK_BLOCK_SIZE_MAX];
	struct puk_tiris write = {};
	uint64_t bytes;
	int ret;

	if (size != sizeof(bytes))
		return fail(EMSGSIZE,
			    "TIRIS pages have 8 bytes, not %zu; give 16 hex digits for each",
			    size);
	if (!(tag->identity.valid & PUK_TAG_HAS_TIRIS_TYPE)) {
		ret = libpuk_tag_read(tag, 1, present, NULL);
		if (ret < 0)
			return ret;
	}
	memcpy(&bytes, data, sizeof(bytes));
	write.value = le64toh(bytes);
	if (block == 1 && tag->identity.tiris_type == PUK_TIRIS_TYPE_READ_WRITE)
		return tag_command(tag, PUK_TIRIS_WRITE, &write, flags, known);
	write.page = block;
	return tag_command(tag, PUK_TIRIS_WRITE_PAGE, &write, flags, known);
}

int tag_write_block(struct libpuk_tag *tag, unsigned int block,
		    const void *data, size_t size, unsigned int flags,
		    const struct known_block *known)
{
	struct puk_block write = { .block = block, .size = size };
	unsigned long request;

	switch (tag->identity.family) {
	case PUK_FAMILY_TIRIS:
		return write_tiris(tag, block, data, size, flags, known);
	case PUK_FAMILY_TAGIT:
		request = PUK_TAGIT_WRITE_BLOCK;
		break;
	case PUK_FAMILY_ISO15693:
		request = PUK_ISO15693_WRITE_BLOCK;
		break;
	case PUK_FAMILY_PICOTAG:
		request = PUK_PICOTAG_WRITE_BLOCK;
		break;
	default:
		return no_memory(tag);
	}
	if (!size || size > sizeof(write.data))
		return fail(EMSGSIZE, "a block has 1 to %d bytes, not %zu",
			    PUK_BLOCK_SIZE_MAX, size);
	memcpy(write.data, data, size);
	return tag_command(tag, request, &write, flags, known);
}

int libpuk_tag_write(struct libpuk_tag *tag, unsigned int block,
		     const void *data, size_t size, unsigned int flags)
{
	return tag_write_block(tag, block, data, size, flags, NULL);
}

int libpuk_tag_lock(struct libpuk_tag *tag, unsigned int block,
		    unsigned int flags)
{
	struct puk_block lock = { .block = block };
	struct puk_tiris page = { .page = block };

	switch (tag->identity.family) {
	case PUK_FAMILY_TIRIS:
		return libpuk_tag_command(tag, PUK_TIRIS_LOCK_PAGE, &page, flags);
	case PUK_FAMILY_TAGIT:
		return libpuk_tag_command(tag, PUK_TAGIT_LOCK_BLOCK, &lock, flags);
	case PUK_FAMILY_ISO15693:
		return libpuk_tag_command(tag, PUK_ISO15693_LOCK_BLOCK, &lock,
					  flags);
	case PUK_FAMILY_PICOTAG:
		return fail(EOPNOTSUPP,
			    "the readers have no command that locks a PicoTag block");
	default:
		return no_memory(tag);
	}
}

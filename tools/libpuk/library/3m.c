// SPDX-License-Identifier: LGPL-2.1-or-later
/* 3M's own layout. It is known from one source, so it is never written. */
#include <endian.h>
#include <string.h>

#include "library/internal.h"

#define MAGIC		0x04
#define UNUSED_BYTE	0x55
#define BARCODE_MIN	4
#define LIBRARY_BITS	20

/* Numbers have their high byte first. */
struct layout {
	uint8_t magic;
	uint8_t part_and_parts;
	uint8_t zero;
	uint8_t type;
	uint8_t barcode[16];
	uint32_t branch_and_library;
	uint32_t local;
};

bool model_3m_decode(const uint8_t *memory, size_t size,
		     struct libpuk_item *item)
{
	struct layout tag;
	uint32_t place;
	int length;

	if (size < sizeof(tag))
		return false;
	memcpy(&tag, memory, sizeof(tag));
	length = zero_filled_length(tag.barcode, sizeof(tag.barcode));
	if (tag.magic != MAGIC || tag.zero || length < BARCODE_MIN)
		return false;
	for (int i = 0; i < length; i++)
		if (tag.barcode[i] < ' ' || tag.barcode[i] > '~')
			return false;

	place = be32toh(tag.branch_and_library);
	item_clear(item);
	item_set(item, FIELD_ITEM, tag.barcode, length);
	item_set_parts(item, tag.part_and_parts >> 4,
		       tag.part_and_parts & 0x0f);
	item_set_number(item, FIELD_3M_TYPE, tag.type);
	item_set_number(item, FIELD_BRANCH, place >> LIBRARY_BITS);
	item_set_number(item, FIELD_3M_LIBRARY,
			place & ((1U << LIBRARY_BITS) - 1));
	item_set_number(item, FIELD_LOCAL_A, (int32_t)be32toh(tag.local));
	return true;
}

bool model_3m_is_unused(const uint8_t *memory, size_t size)
{
	size_t marked = offsetof(struct layout, local);

	return size >= marked && is_filled_with(memory, marked, UNUSED_BYTE) &&
	       is_filled_with(memory + marked, size - marked, 0);
}

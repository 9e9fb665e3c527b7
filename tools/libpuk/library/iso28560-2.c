// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * ISO 28560-2: a list of elements, each named by an object identifier (OID).
 * There is no checksum, so the decoder accepts only what is well formed
 * throughout.
 */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "library/compaction.h"
#include "library/internal.h"

/* The precursor, which is an element's first byte */
#define HAS_PADDING		0x80
#define COMPACTION_SHIFT	4
#define COMPACTION_MASK		0x07
#define OID_MASK		0x0f
#define OID_EXTENDED		15	/* the rest is in a byte of its own */

#define LENGTH_CONTINUES	0x80
#define PADDING_BYTE		0x80	/* or zero */
#define VALUE_MAX		1024
#define OID_MAX			127
/*
 * Plain text on a tag can pass for one element, whose length is then a
 * printable character. An id that is shorter than a space rules that out.
 */
#define ID_MAX			30
/* For an id that no other element bears out */
#define LONE_ID_MIN		4

enum oid {
	OID_ITEM = 1,
	OID_INDEX,
	OID_OWNER,
	OID_SET,
	OID_USAGE,
};

#define INDEX_BIT(oid)		(0x80 >> ((oid) - OID_OWNER))

enum value_type { UNKNOWN, TEXT, ISIL, BYTE, LOCAL, INDEX, SET, USAGE };

static const struct {
	enum value_type type;
	enum item_field field;
} oids[OID_MAX + 1] = {
	[OID_ITEM] = { TEXT, FIELD_ITEM },
	[OID_INDEX] = { INDEX, FIELD_NONE },
	[OID_OWNER] = { ISIL, FIELD_OWNER },
	[OID_SET] = { SET, FIELD_NONE },
	[OID_USAGE] = { USAGE, FIELD_NONE },
	[6] = { TEXT, FIELD_SHELF },
	[7] = { TEXT, FIELD_ONIX_FORMAT },
	[8] = { TEXT, FIELD_MARC_FORMAT },
	[9] = { TEXT, FIELD_SUPPLIER },
	[10] = { TEXT, FIELD_ORDER },
	[11] = { ISIL, FIELD_BORROWER },
	[12] = { TEXT, FIELD_LOAN },
	[13] = { TEXT, FIELD_GS1 },
	[15] = { LOCAL, FIELD_LOCAL_A },
	[16] = { LOCAL, FIELD_LOCAL_B },
	[17] = { TEXT, FIELD_TITLE },
	[18] = { TEXT, FIELD_PRODUCT },
	[19] = { BYTE, FIELD_MEDIA_FORMAT },
	[20] = { BYTE, FIELD_SUPPLY_STAGE },
	[21] = { TEXT, FIELD_INVOICE },
	[22] = { TEXT, FIELD_ALTERNATIVE_ITEM },
	[23] = { TEXT, FIELD_ALTERNATIVE_OWNER },
	[24] = { TEXT, FIELD_BRANCH },
	[25] = { TEXT, FIELD_ALTERNATIVE_BORROWER },
	[26] = { LOCAL, FIELD_LOCAL_C },
};

struct element {
	unsigned int oid;
	enum compaction scheme;
	const uint8_t *data;
	size_t size;
};

struct cursor {
	const uint8_t *at, *end;
	/* Sources disagree on the order of the OID byte and the pad count. */
	bool oid_first;
	bool overrun;
};

static uint8_t next_byte(struct cursor *cursor)
{
	if (cursor->at < cursor->end)
		return *cursor->at++;
	cursor->overrun = true;
	return 0;
}

static bool next_element(struct cursor *cursor, struct element *element)
{
	uint8_t precursor = next_byte(cursor);
	bool extended = (precursor & OID_MASK) == OID_EXTENDED;
	size_t padding = 0;

	element->oid = precursor & OID_MASK;
	element->scheme = precursor >> COMPACTION_SHIFT & COMPACTION_MASK;
	if (extended && cursor->oid_first)
		element->oid += next_byte(cursor);
	if (precursor & HAS_PADDING)
		padding = next_byte(cursor);
	if (extended && !cursor->oid_first)
		element->oid += next_byte(cursor);
	element->size = next_byte(cursor);
	if (element->size & LENGTH_CONTINUES)
		element->size = (element->size & ~LENGTH_CONTINUES) << 7 |
				next_byte(cursor);
	/* Padding only fills up a block, so that it can be locked. */
	if (cursor->overrun || !element->oid || element->oid > OID_MAX ||
	    !element->size || element->size > VALUE_MAX ||
	    padding >= PUK_BLOCK_SIZE_MAX ||
	    element->size + padding > (size_t)(cursor->end - cursor->at))
		return false;
	element->data = cursor->at;
	cursor->at += element->size;
	while (padding--)
		if (next_byte(cursor) & ~PADDING_BYTE)
			return false;
	return true;
}

/* The number of parts and then this part, in one to three digits each */
static bool store_set(struct libpuk_item *item, const char *digits, int length)
{
	unsigned long value, scale = 10;

	if (length < 1 || length > 6 ||
	    (int)strspn(digits, "0123456789") != length)
		return false;
	value = strtoul(digits, NULL, 10);
	for (; length > 2; length -= 2)
		scale *= 10;
	item_set_parts(item, value % scale, value / scale);
	return true;
}

static bool store(struct libpuk_item *item, const struct element *element)
{
	enum value_type type = oids[element->oid].type;
	enum item_field field = oids[element->oid].field;
	char text[EXPANDED_SIZE(VALUE_MAX)];
	int length;

	if (type == ISIL && element->scheme == COMPACTION_BY_OID)
		length = isil_expand(element->data, element->size, text);
	else
		length = compaction_expand(element->scheme, element->data,
					   element->size, text);
	if (length > 0 && !is_plain_text(text, length))
		length = -1;

	switch (type) {
	case UNKNOWN:
		return true;
	case INDEX:
		return element->size <= (OID_MAX + 7) / 8 &&
		       (element->scheme == COMPACTION_BY_OID ||
			element->scheme == COMPACTION_LATIN_1);
	case SET:
		return store_set(item, text, length);
	case USAGE:
		item_set_usage(item, element->data[0] >> 4);
		return element->size == 1;
	case BYTE:
		item_set_number(item, field, element->data[0]);
		return element->size == 1;
	case LOCAL:
		if (length <= 0)
			length = (int)strlen(libpuk_hex_format(
				element->data, element->size, text));
		break;
	default:
		if (length <= 0)
			return false;
	}
	item_set(item, field, text, length);
	return true;
}

static bool looks_like_barcode(const char *id)
{
	size_t length = strlen(id);

	for (size_t i = 0; i < length; i++)
		if (!isascii(id[i]) ||
		    !(isalnum(id[i]) || strchr("-./", id[i])))
			return false;
	return length >= LONE_ID_MIN && strpbrk(id, "0123456789");
}

static bool rest_is_blank(const struct cursor *cursor)
{
	for (const uint8_t *at = cursor->at; at < cursor->end; at++)
		if (*at != 0x00 && *at != 0xff)
			return false;
	return true;
}

static bool parse(struct cursor cursor, bool announced,
		  struct libpuk_item *item)
{
	bool seen[OID_MAX + 1] = {};
	struct element element;
	bool doubtful = false;
	const char *id;

	item_clear(item);
	while (cursor.at < cursor.end && *cursor.at) {
		if (!next_element(&cursor, &element) || seen[element.oid])
			return false;
		seen[element.oid] = true;
		if (!seen[OID_ITEM] || !store(item, &element))
			return false;
		/* Such an element can swallow any data, a damaged tag's too. */
		doubtful |= element.size > ID_MAX ||
			    oids[element.oid].type == UNKNOWN ||
			    oids[element.oid].type == LOCAL;
	}
	id = item->fields[FIELD_ITEM];
	if (!id || strlen(id) > ID_MAX)
		return false;
	if (announced)
		return true;
	/* A tag that was rewritten may have older data after the end. */
	if (seen[OID_INDEX] && (seen[OID_OWNER] || seen[OID_SET]))
		return true;
	if ((doubtful && !seen[OID_INDEX]) || !rest_is_blank(&cursor))
		return false;
	return looks_like_barcode(id);
}

bool iso28560_2_decode(const uint8_t *memory, size_t size, bool announced,
		       struct libpuk_item *item)
{
	struct cursor cursor = { .at = memory, .end = memory + size };

	if (parse(cursor, announced, item))
		return true;
	cursor.oid_first = true;
	return parse(cursor, announced, item);
}

bool iso28560_2_may_start(const uint8_t *memory)
{
	return (memory[0] & OID_MASK) == OID_ITEM &&
	       memory[1] < PUK_BLOCK_SIZE_MAX;
}

/* Writes the header of the @size bytes at @at + 2, and returns their end. */
static uint8_t *finish_element(uint8_t *at, enum oid oid,
			       enum compaction scheme, size_t size)
{
	at[0] = scheme << COMPACTION_SHIFT | oid;
	at[1] = size;
	return at + 2 + size;
}

static uint8_t *put_text(uint8_t *at, enum oid oid, const char *text)
{
	enum compaction scheme;
	size_t size = compaction_pack(text, &scheme, at + 2);

	return finish_element(at, oid, scheme, size);
}

int iso28560_2_encode(const struct libpuk_item *item, uint8_t *memory)
{
	const char *id = item->fields[FIELD_ITEM];
	const char *owner = item->fields[FIELD_OWNER];
	char set[sizeof("4294967295") * 2];
	uint8_t *at;

	if (strlen(id) > ID_MAX)
		return fail(EINVAL,
			    "the item id has %zu bytes, but at most %d are written in ISO 28560-2",
			    strlen(id), ID_MAX);
	at = put_text(memory, OID_ITEM, id);

	at[2] = INDEX_BIT(OID_SET) | (owner ? INDEX_BIT(OID_OWNER) : 0);
	at = finish_element(at, OID_INDEX, COMPACTION_BY_OID, 1);
	if (owner)
		at = finish_element(at, OID_OWNER, COMPACTION_BY_OID,
				    isil_pack(owner, at + 2));

	snprintf(set, sizeof(set), "%u%0*u", item->parts,
		 (int)strlen(item->fields[FIELD_PARTS]), item->part);
	return (int)(put_text(at, OID_SET, set) - memory);
}

// SPDX-License-Identifier: LGPL-2.1-or-later
/* ISO 28560-3: fixed fields with a CRC, and then extension blocks. */
#include <stdio.h>
#include <string.h>

#include "library/internal.h"

#define VERSION			1
#define USAGE_CIRCULATION	1
#define SHORT_SIZE 32 /* the basic block of the smallest tags */
#define REVERSED_BLOCK_SIZE	4
/* In place of an id or an owner: it is in the library extension block. */
#define IN_EXTENSION		0x01
/* Before the owner: it is a national or a local code, not an ISIL. */
#define NATIONAL_CODE		0x02
#define LOCAL_CODE		0x03

struct basic_block {
	uint8_t version_and_usage;
	uint8_t parts;
	uint8_t part;
	uint8_t id[16];
	uint8_t crc[2];
	uint8_t owner_prefix[2];
	uint8_t owner[11];
};

_Static_assert(sizeof(struct basic_block) == ISO28560_3_BASIC_SIZE,
	       "the basic block has no padding");

/* An extension block starts with its length, a 16-bit id and a checksum. */
#define EXTENSION_HEADER	4
#define EXTENSION_FILLER	0x01
#define EXTENSION_FIELDS_MAX	6

static const enum item_field extensions[][EXTENSION_FIELDS_MAX + 1] = {
	[1] = { FIELD_MEDIA_FORMAT, FIELD_ALTERNATIVE_ITEM,
		FIELD_ALTERNATIVE_OWNER },
	[2] = { FIELD_SUPPLIER, FIELD_PRODUCT, FIELD_ORDER, FIELD_INVOICE,
		FIELD_GS1, FIELD_SUPPLY_STAGE },
	[3] = { FIELD_SHELF, FIELD_MARC_FORMAT, FIELD_ONIX_FORMAT,
		FIELD_BRANCH },
	[4] = { FIELD_TITLE },
	[5] = { FIELD_BORROWER, FIELD_LOAN, FIELD_ALTERNATIVE_BORROWER },
};

/* CRC-16 with polynomial 1021, of everything but the CRC itself */
static uint16_t basic_crc(const struct basic_block *block)
{
	const uint8_t *bytes = (const uint8_t *)block;
	uint16_t crc = 0xffff;

	for (size_t i = 0; i < sizeof(*block); i++) {
		if (i - offsetof(struct basic_block, crc) < sizeof(block->crc))
			continue;
		crc ^= bytes[i] << 8;
		for (int bit = 0; bit < 8; bit++)
			crc = crc << 1 ^ (crc & 0x8000 ? 0x1021 : 0);
	}
	return crc;
}

static bool crc_matches(const struct basic_block *block)
{
	return basic_crc(block) == (block->crc[1] << 8 | block->crc[0]);
}

static bool store_owner(const struct basic_block *block,
			struct libpuk_item *item)
{
	int length = zero_filled_length(block->owner, sizeof(block->owner));
	int prefix = zero_filled_length(block->owner_prefix,
					sizeof(block->owner_prefix));
	char isil[ISIL_MAX + 1];

	if (length < 0 || prefix < 0)
		return false;
	if (block->owner[0] == IN_EXTENSION)
		return length == 1;
	if (block->owner[0] == NATIONAL_CODE || block->owner[0] == LOCAL_CODE) {
		item_set(item, FIELD_ALTERNATIVE_OWNER, block->owner + 1,
			 length - 1);
		return is_plain_text(block->owner + 1, length - 1);
	}
	/* A prefix of one letter is filled up with a space. */
	while (prefix && block->owner_prefix[prefix - 1] == ' ')
		prefix--;
	length = snprintf(isil, sizeof(isil), "%.*s%s%.*s", prefix,
			  (const char *)block->owner_prefix,
			  prefix && length ? "-" : "", length,
			  (const char *)block->owner);
	item_set(item, FIELD_OWNER, isil, length);
	return is_plain_text(isil, length);
}

static bool store_basic_block(const struct basic_block *block,
			      struct libpuk_item *item)
{
	unsigned int high = block->version_and_usage >> 4;
	unsigned int low = block->version_and_usage & 0x0f;
	int length = zero_filled_length(block->id, sizeof(block->id));

	/* Sources disagree on which nibble is the version. */
	if (high == VERSION || low == VERSION)
		item_set_usage(item, high == VERSION ? low : high);
	else if (!is_filled_with(&block->version_and_usage,
				 offsetof(struct basic_block, crc), 0))
		return false;
	/* One text in 65,536 has a right CRC. No real tag starts like text. */
	if (is_plain_text(block, offsetof(struct basic_block, id)))
		return false;
	item_set_parts(item, block->part, block->parts);

	if (length == 1 && block->id[0] == IN_EXTENSION)
		length = 0;
	if (length < 0 || !is_plain_text(block->id, length))
		return false;
	item_set(item, FIELD_ITEM, block->id, length);
	return store_owner(block, item);
}

static void store_extension(const enum item_field *field, const uint8_t *at,
			    const uint8_t *end, struct libpuk_item *item)
{
	for (; *field && at < end; field++) {
		size_t length = strnlen((const char *)at, end - at);

		if (*field == FIELD_MEDIA_FORMAT ||
		    *field == FIELD_SUPPLY_STAGE) {
			item_set_number(item, *field, *at++);
			continue;
		}
		if (*at == NATIONAL_CODE || *at == LOCAL_CODE) {
			at++;
			length--;
		}
		if (is_plain_text(at, length))
			item_set(item, *field, at, length);
		else
			item->caveats |= LIBPUK_ITEM_DAMAGED_EXTENSION;
		at += length + (at + length < end);
	}
}

static void store_extensions(const uint8_t *at, const uint8_t *end,
			     struct libpuk_item *item)
{
	for (; at < end && *at; at += *at) {
		uint8_t checksum = 0;
		unsigned int id;

		if (*at == EXTENSION_FILLER)
			continue;
		/* Memory that was never written may hold ones. */
		if (is_filled_with(at, end - at, 0xff))
			return;
		for (size_t i = 0; i < *at && at + i < end; i++)
			checksum ^= at[i];
		if (*at < EXTENSION_HEADER || *at > end - at || checksum) {
			item->caveats |= LIBPUK_ITEM_DAMAGED_EXTENSION;
			return;
		}
		id = at[2] << 8 | at[1];
		if (id < ARRAY_SIZE(extensions))
			store_extension(extensions[id], at + EXTENSION_HEADER,
					at + *at, item);
	}
}

static void promote(struct libpuk_item *item, enum item_field alternative,
		    enum item_field field)
{
	item->fields[field] = item->fields[alternative];
	item->fields[alternative] = NULL;
}

static bool decode_in_order(const uint8_t *memory, size_t size,
			    struct libpuk_item *item)
{
	struct basic_block block = {};

	item_clear(item);
	memcpy(&block, memory, size < sizeof(block) ? size : sizeof(block));
	/* Some programs take the last two bytes for zeros on every tag. */
	if (!crc_matches(&block))
		memset((uint8_t *)&block + SHORT_SIZE, 0,
		       sizeof(block) - SHORT_SIZE);
	if (!crc_matches(&block) || !store_basic_block(&block, item))
		return false;
	if (size > sizeof(block))
		store_extensions(memory + sizeof(block), memory + size, item);
	if (block.id[0] == IN_EXTENSION)
		promote(item, FIELD_ALTERNATIVE_ITEM, FIELD_ITEM);
	if (block.owner[0] == IN_EXTENSION)
		promote(item, FIELD_ALTERNATIVE_OWNER, FIELD_OWNER);
	return true;
}

bool iso28560_3_decode(const uint8_t *memory, size_t size,
		       struct libpuk_item *item)
{
	uint8_t reversed[PUK_BLOCKS_MAX * REVERSED_BLOCK_SIZE] = {};

	if (size < SHORT_SIZE)
		return false;
	if (decode_in_order(memory, size, item))
		return true;

	size -= size % REVERSED_BLOCK_SIZE;
	if (size > sizeof(reversed))
		size = sizeof(reversed);
	for (size_t i = 0; i < size; i++)
		reversed[i] = memory[i ^ (REVERSED_BLOCK_SIZE - 1)];
	if (!decode_in_order(reversed, size, item))
		return false;
	item->caveats |= LIBPUK_ITEM_BLOCKS_REVERSED;
	return true;
}

static int put_owner(struct basic_block *block, const char *isil)
{
	size_t prefix = strcspn(isil, "-"), rest = strlen(isil) - prefix - 1;

	if (prefix > sizeof(block->owner_prefix) || rest > sizeof(block->owner))
		return fail(
			EINVAL,
			"the owner %s does not fit ISO 28560-3, which has room for %zu characters before the hyphen and %zu after it; ISO 28560-2 can hold it",
			isil, sizeof(block->owner_prefix),
			sizeof(block->owner));
	memset(block->owner_prefix, ' ', sizeof(block->owner_prefix));
	memcpy(block->owner_prefix, isil, prefix);
	memcpy(block->owner, isil + prefix + 1, rest);
	return 0;
}

int iso28560_3_encode(const struct libpuk_item *item, uint8_t *memory)
{
	struct basic_block block = {
		.version_and_usage = VERSION << 4 | USAGE_CIRCULATION,
		.parts = item->parts,
		.part = item->part,
	};
	size_t length = strlen(item->fields[FIELD_ITEM]);
	uint16_t crc;

	if (length > sizeof(block.id))
		return fail(EINVAL,
			    "the item id has %zu bytes, but ISO 28560-3 has room for %zu; ISO 28560-2 holds more",
			    length, sizeof(block.id));
	memcpy(block.id, item->fields[FIELD_ITEM], length);
	if (item->fields[FIELD_OWNER]) {
		int err = put_owner(&block, item->fields[FIELD_OWNER]);

		if (err)
			return err;
	}
	crc = basic_crc(&block);
	block.crc[0] = crc;
	block.crc[1] = crc >> 8;
	memcpy(memory, &block, sizeof(block));
	return memory[SHORT_SIZE] ? (int)sizeof(block) : SHORT_SIZE;
}

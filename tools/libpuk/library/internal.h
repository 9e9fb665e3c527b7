/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The inside of a library item, and the codecs of the three models. */
#ifndef LIBPUK_LIBRARY_INTERNAL_H
#define LIBPUK_LIBRARY_INTERNAL_H

#include "core/internal.h"

/* No item from libpuk_item_new() takes more bytes on a tag. */
#define ITEM_ENCODED_MAX	80
#define ISIL_MAX		16
#define DSFID_ISO28560_2	0x06
#define DSFID_ISO28560_3	0x3e
#define USAGE_PATRON_CARD	"patron-card"

enum item_field {
	FIELD_NONE,
	FIELD_ITEM,
	FIELD_OWNER,
	FIELD_PART,
	FIELD_PARTS,
	FIELD_USAGE,
	FIELD_TITLE,
	FIELD_SHELF,
	FIELD_BRANCH,
	FIELD_MEDIA_FORMAT,
	FIELD_ONIX_FORMAT,
	FIELD_MARC_FORMAT,
	FIELD_ALTERNATIVE_ITEM,
	FIELD_ALTERNATIVE_OWNER,
	FIELD_SUPPLIER,
	FIELD_PRODUCT,
	FIELD_ORDER,
	FIELD_INVOICE,
	FIELD_GS1,
	FIELD_SUPPLY_STAGE,
	FIELD_BORROWER,
	FIELD_LOAN,
	FIELD_ALTERNATIVE_BORROWER,
	FIELD_LOCAL_A,
	FIELD_LOCAL_B,
	FIELD_LOCAL_C,
	FIELD_3M_TYPE,
	FIELD_3M_LIBRARY,
	FIELD_COUNT,
};

struct libpuk_item {
	enum libpuk_item_model model;
	unsigned int caveats;
	bool decoded;		/* not from libpuk_item_new() */
	bool out_of_memory;	/* a field could not be stored */
	unsigned int part, parts;
	char *fields[FIELD_COUNT];
};

/* item.c. An empty text leaves the field as it is. */
void item_set(struct libpuk_item *item, enum item_field field,
	      const void *text, size_t length);
void item_set_number(struct libpuk_item *item, enum item_field field,
		     long long number);
void item_set_parts(struct libpuk_item *item, unsigned int part,
		    unsigned int parts);
void item_set_usage(struct libpuk_item *item, unsigned int usage);
void item_clear(struct libpuk_item *item);
/* libpuk_item_decode(), with the tag's DSFID or -1 as further evidence */
int item_decode(const uint8_t *memory, size_t size, int dsfid,
		struct libpuk_item **item);
/* Whether the bytes are UTF-8 without control characters */
bool is_plain_text(const void *text, size_t length);
bool is_filled_with(const uint8_t *bytes, size_t size, uint8_t value);
/* The length of the text in a field that is filled up with zeros, or -1 */
int zero_filled_length(const uint8_t *field, size_t size);

/*
 * A decoder returns whether the memory is in its model, and may leave fields
 * behind if it is not. An encoder fills ITEM_ENCODED_MAX zeroed bytes, and
 * returns how many of them a tag must have room for, or an error.
 */
bool iso28560_3_decode(const uint8_t *memory, size_t size,
		       struct libpuk_item *item);
int iso28560_3_encode(const struct libpuk_item *item, uint8_t *memory);
/* Bytes up to the first extension block, which a zero must replace */
#define ISO28560_3_BASIC_SIZE	34

/* @announced: the DSFID names this model, so less evidence will do. */
bool iso28560_2_decode(const uint8_t *memory, size_t size, bool announced,
		       struct libpuk_item *item);
/* Whether the first two bytes could start a tag in this model */
bool iso28560_2_may_start(const uint8_t *memory);
int iso28560_2_encode(const struct libpuk_item *item, uint8_t *memory);

bool model_3m_decode(const uint8_t *memory, size_t size,
		     struct libpuk_item *item);
bool model_3m_is_unused(const uint8_t *memory, size_t size);

#endif

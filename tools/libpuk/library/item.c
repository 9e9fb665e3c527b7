// SPDX-License-Identifier: LGPL-2.1-or-later
/* A library item as named fields, and the choice of a codec for it. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unictype.h>
#include <unistr.h>

#include "dump/internal.h"
#include "library/internal.h"

#define LETTERS		"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
#define ISIL_PREFIX_MAX	4

static const char *const model_names[] = {
	[LIBPUK_ITEM_ISO28560_3] = "28560-3",
	[LIBPUK_ITEM_ISO28560_2] = "28560-2",
	[LIBPUK_ITEM_3M] = "3m",
};

static const struct {
	const char *name;
	bool is_number;
} fields[FIELD_COUNT] = {
	[FIELD_ITEM] = { "item", false },
	[FIELD_OWNER] = { "owner", false },
	[FIELD_PART] = { "part", true },
	[FIELD_PARTS] = { "parts", true },
	[FIELD_USAGE] = { "usage", false },
	[FIELD_TITLE] = { "title", false },
	[FIELD_SHELF] = { "shelf", false },
	[FIELD_BRANCH] = { "branch", false },
	[FIELD_MEDIA_FORMAT] = { "media_format", true },
	[FIELD_ONIX_FORMAT] = { "onix_format", false },
	[FIELD_MARC_FORMAT] = { "marc_format", false },
	[FIELD_ALTERNATIVE_ITEM] = { "alternative_item", false },
	[FIELD_ALTERNATIVE_OWNER] = { "alternative_owner", false },
	[FIELD_SUPPLIER] = { "supplier", false },
	[FIELD_PRODUCT] = { "product", false },
	[FIELD_ORDER] = { "order", false },
	[FIELD_INVOICE] = { "invoice", false },
	[FIELD_GS1] = { "gs1", false },
	[FIELD_SUPPLY_STAGE] = { "supply_stage", true },
	[FIELD_BORROWER] = { "borrowing_library", false },
	[FIELD_LOAN] = { "loan", false },
	[FIELD_ALTERNATIVE_BORROWER] = { "alternative_borrowing_library",
					 false },
	[FIELD_LOCAL_A] = { "local_a", false },
	[FIELD_LOCAL_B] = { "local_b", false },
	[FIELD_LOCAL_C] = { "local_c", false },
	[FIELD_3M_TYPE] = { "item_type", true },
	[FIELD_3M_LIBRARY] = { "library_number", true },
};

bool is_plain_text(const void *text, size_t length)
{
	const uint8_t *at = text;

	while (length) {
		ucs4_t c;
		int size = u8_mbtoucr(&c, at, length);

		if (size < 0 || uc_is_cntrl(c))
			return false;
		at += size;
		length -= size;
	}
	return true;
}

bool is_filled_with(const uint8_t *bytes, size_t size, uint8_t value)
{
	while (size--)
		if (*bytes++ != value)
			return false;
	return true;
}

int zero_filled_length(const uint8_t *field, size_t size)
{
	size_t length = strnlen((const char *)field, size);

	return is_filled_with(field + length, size - length, 0) ? (int)length :
								  -1;
}

void item_set(struct libpuk_item *item, enum item_field field, const void *text,
	      size_t length)
{
	if (!length)
		return;
	free(item->fields[field]);
	item->fields[field] = strndup(text, length);
	if (!item->fields[field])
		item->out_of_memory = true;
}

void item_set_number(struct libpuk_item *item, enum item_field field,
		     long long number)
{
	char text[32];

	item_set(item, field, text,
		 snprintf(text, sizeof(text), "%lld", number));
}

void item_set_parts(struct libpuk_item *item, unsigned int part,
		    unsigned int parts)
{
	item->part = part;
	item->parts = parts;
	item_set_number(item, FIELD_PART, part);
	item_set_number(item, FIELD_PARTS, parts);
}

void item_set_usage(struct libpuk_item *item, unsigned int usage)
{
	static const char *const names[] = {
		"acquisition", "circulation", "not-for-circulation", "local-3",
		"local-4", NULL, "not-stated", "discarded", USAGE_PATRON_CARD,
		"equipment",
	};

	if (usage < ARRAY_SIZE(names) && names[usage])
		item_set(item, FIELD_USAGE, names[usage], strlen(names[usage]));
	else
		item_set_number(item, FIELD_USAGE, usage);
}

void item_clear(struct libpuk_item *item)
{
	for (size_t i = 0; i < FIELD_COUNT; i++)
		free(item->fields[i]);
	*item = (struct libpuk_item){ .out_of_memory = item->out_of_memory };
}

void libpuk_item_free(struct libpuk_item *item)
{
	if (item)
		item_clear(item);
	free(item);
}

const char *libpuk_item_model_name(enum libpuk_item_model model)
{
	return model < ARRAY_SIZE(model_names) ? model_names[model] : NULL;
}

int libpuk_item_model_from_name(const char *name)
{
	const char *number = name;

	if (!strncasecmp(name, "iso", strlen("iso")))
		number += strlen("iso");
	number += strspn(number, " -");
	for (size_t i = 0; i < ARRAY_SIZE(model_names); i++)
		if (!strcasecmp(number, model_names[i]))
			return (int)i;
	return fail(EINVAL,
		    "'%.80s' is not a model of library tag; use 28560-3 or 28560-2",
		    name);
}

enum libpuk_item_model libpuk_item_get_model(const struct libpuk_item *item)
{
	return item->model;
}

unsigned int libpuk_item_caveats(const struct libpuk_item *item)
{
	return item->caveats;
}

const char *libpuk_item_field_name(size_t index, bool *is_number)
{
	if (index >= FIELD_COUNT - FIELD_ITEM)
		return NULL;
	if (is_number)
		*is_number = fields[FIELD_ITEM + index].is_number;
	return fields[FIELD_ITEM + index].name;
}

const char *libpuk_item_get(const struct libpuk_item *item, const char *name)
{
	for (size_t i = FIELD_ITEM; i < FIELD_COUNT; i++)
		if (!strcmp(name, fields[i].name))
			return i == FIELD_ITEM && !item->fields[i] ?
				       "" :
				       item->fields[i];
	return NULL;
}

/* ISO 15511: a country code or another prefix, a hyphen, and the library */
static bool is_isil(const char *text)
{
	size_t length = strlen(text), prefix = strspn(text, LETTERS);

	return prefix && prefix <= ISIL_PREFIX_MAX && text[prefix] == '-' &&
	       length > prefix + 1 && length <= ISIL_MAX &&
	       strspn(text, LETTERS "0123456789-:/") == length;
}

static int check_values(enum libpuk_item_model model, const char *id,
			const char *owner, unsigned int part,
			unsigned int parts)
{
	if (model != LIBPUK_ITEM_ISO28560_3 && model != LIBPUK_ITEM_ISO28560_2)
		return fail(EINVAL,
			    "only ISO 28560-3 and ISO 28560-2 can be written");
	if (!id[0])
		return fail(EINVAL, "the item id is empty");
	if (!is_plain_text(id, strlen(id)))
		return fail(EINVAL,
			    "the item id must be UTF-8 without control characters");
	if (id[0] == ' ' || id[strlen(id) - 1] == ' ')
		return fail(EINVAL, "the item id starts or ends with a space");
	if (owner && !is_isil(owner))
		return fail(EINVAL,
			    "the owner '%.80s' is not an ISIL, which is a prefix, a hyphen and a code, such as DK-718500, in at most %d characters",
			    owner, ISIL_MAX);
	if (!part || part > parts || parts > UINT8_MAX)
		return fail(EINVAL,
			    "there is no part %u of %u; parts count from 1, and a set has at most %d",
			    part, parts, UINT8_MAX);
	return 0;
}

static int encode(const struct libpuk_item *item, uint8_t *memory)
{
	if (item->model == LIBPUK_ITEM_ISO28560_3)
		return iso28560_3_encode(item, memory);
	return iso28560_2_encode(item, memory);
}

int libpuk_item_new(enum libpuk_item_model model, const char *id,
		    const char *owner, unsigned int part, unsigned int parts,
		    struct libpuk_item **item)
{
	uint8_t trial[ITEM_ENCODED_MAX] = {};
	struct libpuk_item *new;
	int ret = check_values(model, id, owner, part, parts);

	if (ret)
		return ret;
	new = calloc(1, sizeof(*new));
	if (!new)
		return fail_memory();
	new->model = model;
	item_set(new, FIELD_ITEM, id, strlen(id));
	if (owner)
		item_set(new, FIELD_OWNER, owner, strlen(owner));
	item_set_parts(new, part, parts);
	ret = new->out_of_memory ? fail_memory() : encode(new, trial);
	if (ret < 0) {
		libpuk_item_free(new);
		return ret;
	}
	*item = new;
	return 0;
}

int libpuk_item_encode(const struct libpuk_item *item, void *memory,
		       size_t capacity)
{
	uint8_t bytes[ITEM_ENCODED_MAX] = {};
	size_t size;
	int needed;

	if (item->decoded)
		return fail(EINVAL,
			    "an item that was read cannot be written; restore a dump to copy a tag");
	needed = encode(item, bytes);
	if (needed < 0)
		return needed;
	if ((size_t)needed > capacity)
		return fail(ENOSPC,
			       "the item takes %d bytes, but the tag has room for %zu",
			       needed, capacity);
	/* Both models end with a zero, unless the memory ends first. */
	size = item->model == LIBPUK_ITEM_ISO28560_3 ? ISO28560_3_BASIC_SIZE :
						       needed;
	size = size < capacity ? size + 1 : capacity;
	memcpy(memory, bytes, size);
	return (int)size;
}

static int not_a_library_tag(void)
{
	return fail_as("not-library", ENOMSG,
		       "the tag holds no library item in ISO 28560-3, ISO 28560-2 or 3M's model");
}

/* The model with a CRC goes first, since both ISO models can start with 11. */
static int detect(const uint8_t *memory, size_t size, int dsfid,
		  struct libpuk_item *item)
{
	if (iso28560_3_decode(memory, size, item))
		return LIBPUK_ITEM_ISO28560_3;
	if (model_3m_decode(memory, size, item))
		return LIBPUK_ITEM_3M;
	if (iso28560_2_decode(memory, size, dsfid == DSFID_ISO28560_2, item))
		return LIBPUK_ITEM_ISO28560_2;
	return not_a_library_tag();
}

int item_decode(const uint8_t *memory, size_t size, int dsfid,
		struct libpuk_item **item)
{
	struct libpuk_item *new = calloc(1, sizeof(*new));
	int ret;

	if (!new)
		return fail_memory();
	ret = detect(memory, size, dsfid, new);
	if (new->out_of_memory)
		ret = fail_memory();
	if (ret < 0) {
		libpuk_item_free(new);
		return ret;
	}
	new->model = ret;
	new->decoded = true;
	*item = new;
	return 0;
}

int libpuk_item_decode(const void *memory, size_t size,
		       struct libpuk_item **item)
{
	return item_decode(memory, size, -1, item);
}

int libpuk_item_from_dump(const struct libpuk_dump *dump,
			  struct libpuk_item **item)
{
	size_t size = dump_size_before_gap(dump);
	size_t user_size = (size_t)dump_chip(dump)->user_end * dump->block_size;

	if (dump->first_block ||
	    (dump->tag.family && dump->tag.family != PUK_FAMILY_ISO15693))
		return not_a_library_tag();
	if (user_size && user_size < size)
		size = user_size;
	return item_decode(dump->memory, size, dump->fields[LIBPUK_DUMP_DSFID],
			   item);
}

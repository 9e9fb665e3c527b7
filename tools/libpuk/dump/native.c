// SPDX-License-Identifier: LGPL-2.1-or-later
/* Our own dump file. Documentation/formats.rst defines it. */
#include <endian.h>
#include <limits.h>
#include <string.h>

#include <json.h>

#include "dump/internal.h"

#define FORMAT_VERSION	1

static const struct field {
	const char *key;
	enum { HEX8 = 1, HEX16 = 2, TRUTH, TIRIS_TYPE } kind;
} fields[DUMP_FIELDS] = {
	[LIBPUK_DUMP_DSFID]			= { "dsfid", HEX8 },
	[LIBPUK_DUMP_AFI]			= { "afi", HEX8 },
	[LIBPUK_DUMP_IC]			= { "ic", HEX8 },
	[LIBPUK_DUMP_DSFID_LOCKED]		= { "dsfid_locked", TRUTH },
	[LIBPUK_DUMP_AFI_LOCKED]		= { "afi_locked", TRUTH },
	[LIBPUK_DUMP_TIRIS_TYPE]		= { "type", TIRIS_TYPE },
	[LIBPUK_DUMP_TAGIT_VERSION]		= { "tagit_version", HEX16 },
	[LIBPUK_DUMP_TAGIT_MANUFACTURER]	= { "manufacturer", HEX8 },
};

static int read_header(struct json_object *root)
{
	const char *format = json_text(root, "format");
	int version;

	if (!format || !same_name(format, "puk-dump"))
		return fail(EILSEQ, "format: it must be \"puk-dump\"");
	version = value_decimal(json_text(root, "version"), 1, INT_MAX);
	if (version < 0)
		return fail_in(version, "version");
	if (version > FORMAT_VERSION)
		return fail(EILSEQ,
			    "version: %d is newer than the %d that this libpuk reads; upgrade it",
			    version, FORMAT_VERSION);
	return 0;
}

static int read_tag(struct json_object *root, struct libpuk_dump *dump)
{
	const char *name = json_text(root, "family");
	const char *text = json_text(root, "id");
	uint64_t id;
	int family, err;

	/* A bare image has neither. */
	if (!name && !text)
		return 0;
	family = libpuk_family_from_name(name ?: "");
	if (family < 0)
		return fail(EILSEQ,
			    "family: it must be tagit, tiris, iso15693, picotag or em4102");
	err = value_hex(text, family_id_bytes(family), &id);
	if (err)
		return fail_in(err, "id");
	dump->tag = (struct puk_tag){ .family = family, .id = id };
	return 0;
}

static int field_value(const struct field *field, const char *text)
{
	uint64_t value;

	if (field->kind == TRUTH)
		return value_bool(text);
	if (field->kind != TIRIS_TYPE)
		return value_hex(text, field->kind, &value) ?: (int)value;
	for (int type = 0; type <= PUK_TIRIS_TYPE_MULTIPAGE; type++)
		if (same_name(text, libpuk_tiris_type_name(type)))
			return type;
	return fail(EILSEQ, "it must be read-only, read-write or multipage");
}

static int read_fields(struct json_object *root, struct libpuk_dump *dump)
{
	for (int i = 0; i < DUMP_FIELDS; i++) {
		const char *text = json_text(root, fields[i].key);
		int value;

		/* Another family's key is an unknown one here. */
		if (!text || libpuk_dump_set(dump, i, 0))
			continue;
		value = field_value(&fields[i], text);
		if (value < 0)
			return fail_in(value, "%s", fields[i].key);
		dump->fields[i] = value;
	}
	return 0;
}

static int read_block(struct json_object *entry, struct libpuk_dump *dump,
		      int block)
{
	const char *text = json_text(entry, "locked");
	uint8_t data[PUK_BLOCK_SIZE_MAX];
	int err, locked;

	err = value_exact(json_text(entry, "data"), data, dump->block_size);
	if (err)
		return fail_in(err, "block %d: data", block);
	locked = text ? value_bool(text) : 0;
	if (locked < 0)
		return fail_in(locked, "block %d: locked", block);
	return libpuk_dump_set_block(dump, block, data,
				     text ? known_lock(locked) : 0);
}

/* The entries may come in any order, but must leave no gap. */
static int read_blocks(struct json_object *list, struct libpuk_dump *dump)
{
	struct json_object *entries[PUK_BLOCKS_MAX] = {};
	int first = (int)libpuk_dump_first_block(dump);

	for (unsigned int i = 0; i < dump->blocks; i++) {
		struct json_object *entry = json_object_array_get_idx(list, i);
		int block = value_decimal(json_text(entry, "block"), first,
					  PUK_BLOCKS_MAX - 1);

		if (block < 0)
			return fail_in(block, "blocks: entry %u: block", i + 1);
		if (entries[block])
			return fail(EILSEQ, "blocks: block %d is given twice",
				    block);
		entries[block] = entry;
	}
	for (int block = first; block < first + (int)dump->blocks; block++) {
		int err;

		if (!entries[block])
			return fail(EILSEQ, "blocks: block %d is missing",
				    block);
		err = read_block(entries[block], dump, block);
		if (err)
			return err;
	}
	return 0;
}

static int read_block_size(const char *text, struct json_object *first)
{
	int size = value_bytes(json_text(first, "data"), NULL, 0);

	return !text && size > 0 ? size :
				   value_decimal(text, 1, PUK_BLOCK_SIZE_MAX);
}

static int read_memory(struct json_object *root, struct libpuk_dump *dump)
{
	struct json_object *list = json_member(root, "blocks");
	const char *text = json_text(root, "block_size");
	int size, err;

	if (!list && !text && dump->tag.family)
		return 0;
	if (!json_object_is_type(list, json_type_array))
		return fail(EILSEQ, "blocks: it must be a list of blocks");
	if (!json_object_array_length(list))
		return 0;
	size = read_block_size(text, json_object_array_get_idx(list, 0));
	if (size < 0)
		return fail_in(size, "block_size");
	err = dump_shape(dump, json_object_array_length(list) * size, size);
	return err ? fail_in(err, "blocks") : read_blocks(list, dump);
}

/* It would be anyone's guess which of the two a restore should write. */
static int check_tiris_id(const struct libpuk_dump *dump)
{
	uint64_t id = htole64(dump->tag.id);

	if (dump->tag.family == PUK_FAMILY_TIRIS && dump->blocks &&
	    memcmp(&id, dump->memory, sizeof(id)) != 0)
		return fail(EILSEQ,
			    "id: a TIRIS id is block 1 with its bytes reversed, but the two differ");
	return 0;
}

int puk_json_read(struct json_object *root, struct libpuk_dump *dump)
{
	return read_header(root) ?: read_tag(root, dump) ?:
	       read_fields(root, dump) ?: read_memory(root, dump) ?:
	       check_tiris_id(dump);
}

static void write_field(const struct field *field, int value, FILE *out)
{
	fprintf(out, "  \"%s\": ", field->key);
	if (field->kind == TRUTH)
		fprintf(out, "%s,\n", value ? "true" : "false");
	else if (field->kind == TIRIS_TYPE)
		fprintf(out, "\"%s\",\n", libpuk_tiris_type_name(value));
	else
		fprintf(out, "\"%0*X\",\n", 2 * (int)field->kind, value);
}

/* Not through json-c, which cannot put each block on one line. */
int puk_json_write(const struct libpuk_dump *dump, FILE *out)
{
	char id[LIBPUK_ID_SIZE];
	int err = check_tiris_id(dump);

	if (err)
		return err;
	fprintf(out, "{\n  \"format\": \"puk-dump\",\n  \"version\": %d,\n",
		FORMAT_VERSION);
	if (libpuk_id_format(dump->tag.family, dump->tag.id, LIBPUK_ID_HEX, id))
		fprintf(out, "  \"family\": \"%s\",\n  \"id\": \"%s\",\n",
			libpuk_family_name(dump->tag.family), id);
	if (dump->blocks)
		fprintf(out, "  \"block_size\": %u,\n", dump->block_size);
	for (int i = 0; i < DUMP_FIELDS; i++)
		if (dump->fields[i] >= 0)
			write_field(&fields[i], dump->fields[i], out);
	fputs("  \"blocks\": [", out);
	for (unsigned int i = 0; i < dump->blocks; i++) {
		fprintf(out, "%s\n    {\"block\": %u, \"data\": \"",
			i ? "," : "", libpuk_dump_first_block(dump) + i);
		put_bytes(out, dump_at(dump, i), dump->block_size, "");
		if (dump->locks[i])
			fprintf(out, "\", \"locked\": %s}",
				dump->locks[i] & PUK_LOCK_LOCKED ? "true" :
								   "false");
		else
			fputs("\"}", out);
	}
	fputs(dump->blocks ? "\n  ]\n}\n" : "]\n}\n", out);
	return 0;
}

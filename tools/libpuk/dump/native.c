// SPDX-License-Identifier: LGPL-2.1-or-later
/* Our own dump file. Documentation/formats.rst defines it. */
#include <endian.h>
#include <limits.h>
#include <string.h>

#include <json.h>

#include "dump/internal.h"

/*
 * Version 2 is only for what a reader of version 1 would take for a whole tag
 * that starts at its family's first block.
 */
#define VERSION_WHOLE	1
#define VERSION_NEWEST	2

static const struct field {
	const char *key;
	enum { HEX8 = 1, HEX16 = 2, BOOLEAN, TIRIS_TYPE } kind;
} fields[DUMP_FIELDS] = {
	[LIBPUK_DUMP_DSFID]			= { "dsfid", HEX8 },
	[LIBPUK_DUMP_AFI]			= { "afi", HEX8 },
	[LIBPUK_DUMP_IC]			= { "ic", HEX8 },
	[LIBPUK_DUMP_DSFID_LOCKED]		= { "dsfid_locked", BOOLEAN },
	[LIBPUK_DUMP_AFI_LOCKED]		= { "afi_locked", BOOLEAN },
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
	if (version > VERSION_NEWEST)
		return fail(EILSEQ,
			    "version: %d is newer than the %d that this libpuk reads; upgrade it",
			    version, VERSION_NEWEST);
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
	family = libpuk_family_from_name(name ? name : "");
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
	int err;

	if (field->kind == BOOLEAN)
		return value_bool(text);
	if (field->kind != TIRIS_TYPE) {
		err = value_hex(text, field->kind, &value);
		return err ? err : (int)value;
	}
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

		/* Skip a key that belongs to another family. */
		if (!text || libpuk_dump_set(dump, i, 0))
			continue;
		value = field_value(&fields[i], text);
		if (value < 0)
			return fail_in(value, "%s", fields[i].key);
		dump->fields[i] = value;
	}
	return 0;
}

/* A missing key is false. */
static int read_flag(struct json_object *object, const char *key, bool *flag)
{
	const char *text = json_text(object, key);
	int value = text ? value_bool(text) : false;

	*flag = value > 0;
	return value < 0 ? fail_in(value, "%s", key) : 0;
}

static int read_extent(struct json_object *root, struct libpuk_dump *dump)
{
	const char *text = json_text(root, "first_block");
	int err, first = 0;

	if (text && dump->tag.family == PUK_FAMILY_ISO15693)
		first = value_decimal(text, 0, PUK_BLOCKS_MAX - 1);
	if (first < 0)
		return fail_in(first, "first_block");
	dump->first_block = first;
	err = read_flag(root, "size_inferred", &dump->size_inferred);
	if (err)
		return err;
	return read_flag(root, "out_of_reach", &dump->out_of_reach);
}

static int read_block(struct json_object *entry, struct libpuk_dump *dump,
		      int block)
{
	size_t index = block - libpuk_dump_first_block(dump);
	const char *data = json_text(entry, "data");
	bool locked;
	int err;

	err = read_flag(entry, "locked", &locked);
	if (!err)
		err = read_flag(entry, "unreadable", &dump->gaps[index]);
	if (err)
		return fail_in(err, "block %d", block);
	if (json_member(entry, "locked"))
		dump->locks[index] = known_lock(locked);
	if (dump->gaps[index] && data)
		return fail(EILSEQ,
			    "block %d: it is marked unreadable, but has data",
			    block);
	if (dump->gaps[index])
		return 0;
	err = value_exact(data, dump->memory + index * dump->block_size,
			  dump->block_size);
	return err ? fail_in(err, "block %d: data", block) : 0;
}

/* The entries may come in any order, but none may be missing. */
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

/* If the two differed, a restore could not tell which one to write. */
static int check_tiris_id(const struct libpuk_dump *dump)
{
	uint64_t id = htole64(dump->tag.id);

	if (dump->tag.family == PUK_FAMILY_TIRIS && dump_size_before_gap(dump) &&
	    memcmp(&id, dump->memory, sizeof(id)) != 0)
		return fail(EILSEQ,
			    "id: a TIRIS id is block 1 with its bytes reversed, but the two differ");
	return 0;
}

int puk_json_read(struct json_object *root, struct libpuk_dump *dump)
{
	int err = read_header(root);

	if (err)
		return err;
	err = read_tag(root, dump);
	if (err)
		return err;
	err = read_fields(root, dump);
	if (err)
		return err;
	err = read_extent(root, dump);
	if (err)
		return err;
	err = read_memory(root, dump);
	if (err)
		return err;
	if (!dump->tag.family && libpuk_dump_caveats(dump))
		return fail(EILSEQ,
			    "id: it is missing, but a dump that may not be whole must name its tag");
	return check_tiris_id(dump);
}

static void write_field(const struct field *field, int value, FILE *out)
{
	fprintf(out, "  \"%s\": ", field->key);
	if (field->kind == BOOLEAN)
		fprintf(out, "%s,\n", value ? "true" : "false");
	else if (field->kind == TIRIS_TYPE)
		fprintf(out, "\"%s\",\n", libpuk_tiris_type_name(value));
	else
		fprintf(out, "\"%0*X\",\n", 2 * (int)field->kind, value);
}

static void write_block(const struct libpuk_dump *dump, unsigned int index,
			FILE *out)
{
	fprintf(out, "    {\"block\": %u, ",
		libpuk_dump_first_block(dump) + index);
	if (dump->gaps[index]) {
		fputs("\"unreadable\": true", out);
	} else {
		fputs("\"data\": \"", out);
		put_bytes(out, dump_at(dump, index), dump->block_size, "");
		fputc('"', out);
	}
	if (dump->locks[index])
		fprintf(out, ", \"locked\": %s",
			dump->locks[index] & PUK_LOCK_LOCKED ? "true" : "false");
	fputc('}', out);
}

/* This does not use json-c, which cannot put each block on one line. */
int puk_json_write(const struct libpuk_dump *dump, FILE *out)
{
	bool whole = !libpuk_dump_caveats(dump) && !dump->first_block;
	char id[LIBPUK_ID_SIZE];
	int err = check_tiris_id(dump);

	if (err)
		return err;
	fprintf(out, "{\n  \"format\": \"puk-dump\",\n  \"version\": %d,\n",
		whole ? VERSION_WHOLE : VERSION_NEWEST);
	if (libpuk_id_format(dump->tag.family, dump->tag.id, LIBPUK_ID_HEX, id))
		fprintf(out, "  \"family\": \"%s\",\n  \"id\": \"%s\",\n",
			libpuk_family_name(dump->tag.family), id);
	if (dump->blocks)
		fprintf(out, "  \"block_size\": %u,\n", dump->block_size);
	if (dump->first_block)
		fprintf(out, "  \"first_block\": %u,\n", dump->first_block);
	if (dump->size_inferred)
		fputs("  \"size_inferred\": true,\n", out);
	if (dump->out_of_reach)
		fputs("  \"out_of_reach\": true,\n", out);
	for (int i = 0; i < DUMP_FIELDS; i++)
		if (dump->fields[i] >= 0)
			write_field(&fields[i], dump->fields[i], out);
	fputs("  \"blocks\": [", out);
	for (unsigned int i = 0; i < dump->blocks; i++) {
		fputs(i ? ",\n" : "\n", out);
		write_block(dump, i, out);
	}
	fputs(dump->blocks ? "\n  ]\n}\n" : "]\n}\n", out);
	return 0;
}

// SPDX-License-Identifier: LGPL-2.1-or-later
/* Proxmark3 files of ISO 15693 tags. UIDs and counts are low byte first. */
#include <endian.h>
#include <string.h>

#include <json.h>

#include "dump/internal.h"

#define PM3_MEMORY_MAX	2048
#define V4_BLOCKS_MAX	160

/* A .bin is the Proxmark's own struct: these fields, the locks, the data. */
#define BIN_FIELDS	8
#define BIN_BLOCK_SIZE	12
#define BIN_COUNT	13

static const struct layout {
	size_t size;
	unsigned int count_bytes;
	unsigned int locks;
} layouts[] = {
	{ 2139, 1, 64 },
	{ 2235, 1, V4_BLOCKS_MAX },
	{ 2332, 2, PUK_BLOCKS_MAX },
};

/* In the order of the struct, where the IC reference follows the count */
static const struct {
	const char *key;
	enum libpuk_dump_field field;
	bool boolean;
} fields[] = {
	{ "dsfid", LIBPUK_DUMP_DSFID, false },
	{ "dsfidlock", LIBPUK_DUMP_DSFID_LOCKED, true },
	{ "afi", LIBPUK_DUMP_AFI, false },
	{ "afilock", LIBPUK_DUMP_AFI_LOCKED, true },
	{ "ic", LIBPUK_DUMP_IC, false },
};

static void set_uid(struct libpuk_dump *dump, const uint8_t *bytes)
{
	uint64_t uid;

	memcpy(&uid, bytes, sizeof(uid));
	dump->tag.family = PUK_FAMILY_ISO15693;
	dump->tag.id = le64toh(uid);
}

static void set_field(struct libpuk_dump *dump, size_t i, uint8_t value)
{
	dump->fields[fields[i].field] = fields[i].boolean ? !!value : value;
}

static int set_shape(struct libpuk_dump *dump, size_t count, unsigned int size)
{
	if (!count || !size)
		return fail(EILSEQ, "%zu blocks of %u bytes hold no data",
			    count, size);
	return dump_shape(dump, count * size, size);
}

static int read_card(struct json_object *card, struct libpuk_dump *dump)
{
	uint8_t uid[8], count[2] = {}, byte;
	int err;

	err = value_exact(json_text(card, "uid"), uid, sizeof(uid));
	if (err)
		return fail_in(err, "Card.uid");
	set_uid(dump, uid);
	for (size_t i = 0; i < ARRAY_SIZE(fields); i++) {
		const char *text = json_text(card, fields[i].key);

		if (!text)
			continue;
		err = value_exact(text, &byte, 1);
		if (err)
			return fail_in(err, "Card.%s", fields[i].key);
		set_field(dump, i, byte);
	}
	err = value_exact(json_text(card, "bytesperpage"), &byte, 1);
	if (err)
		return fail_in(err, "Card.bytesperpage");
	/* Version 5 has two bytes here, and so do some files that say version 4. */
	err = value_bytes(json_text(card, "pagescount"), count, sizeof(count));
	if (err > (int)sizeof(count))
		err = fail(EILSEQ, "it has %d bytes, but needs 1 or 2", err);
	if (err < 0)
		return fail_in(err, "Card.pagescount");
	err = set_shape(dump, count[0] | count[1] << 8, byte);
	return err ? fail_in(err, "Card.pagescount and bytesperpage") : 0;
}

static int read_locks(const char *text, struct libpuk_dump *dump)
{
	uint8_t locks[PUK_BLOCKS_MAX] = {};
	int err;

	if (!text)
		return 0;
	err = value_exact(text, locks, dump->blocks);
	if (err)
		return fail_in(err, "Card.locks");
	for (unsigned int i = 0; i < dump->blocks; i++)
		dump->locks[i] = known_lock(locks[i]);
	return 0;
}

static int read_blocks(struct json_object *blocks, struct libpuk_dump *dump)
{
	for (size_t i = 0; i < PUK_BLOCKS_MAX; i++) {
		const char *text;
		char key[8];
		int err = 0;

		snprintf(key, sizeof(key), "%zu", i);
		text = json_text(blocks, key);
		if (i < dump->blocks)
			err = value_exact(text,
					  dump->memory + i * dump->block_size,
					  dump->block_size);
		else if (text)
			err = fail(EILSEQ, "Card.pagescount says %u blocks",
				   dump->blocks);
		if (err)
			return fail_in(err, "blocks.%s", key);
	}
	return 0;
}

static int read_with_card(struct json_object *root, struct libpuk_dump *dump)
{
	struct json_object *card = json_member(root, "Card");
	int err = read_card(card, dump);

	if (err)
		return err;
	err = read_blocks(json_member(root, "blocks"), dump);
	if (err)
		return err;
	return read_locks(json_text(card, "locks"), dump);
}

/* Version 1 has the memory as one string, and no UID. */
static int read_raw(struct json_object *root, struct libpuk_dump *dump)
{
	int size = value_bytes(json_text(root, "raw"), dump->memory, MEMORY_MAX);
	int err = size;

	if (!size)
		err = fail(EILSEQ, "it is empty");
	else if (size > 0)
		err = dump_shape(dump, size, 0);
	return err ? fail_in(err, "raw") : 0;
}

/* Versions 2 and 3 have blocks of a fixed size, and no UID. */
static int read_bare_blocks(struct json_object *root, unsigned int block_size,
			    struct libpuk_dump *dump)
{
	struct json_object *blocks = json_member(root, "blocks");
	int err;

	if (!json_object_is_type(blocks, json_type_object))
		return fail(EILSEQ, "blocks: it is missing");
	err = set_shape(dump, json_object_object_length(blocks), block_size);
	if (err)
		return fail_in(err, "blocks");
	/* With as many keys as blocks, a stray key shows as a missing block. */
	return read_blocks(blocks, dump);
}

int proxmark_json_read(struct json_object *root, struct libpuk_dump *dump)
{
	const char *type = json_text(root, "FileType");

	if (!type)
		return fail(EILSEQ, "FileType: it is missing");
	if (same_name(type, "15693"))
		return read_raw(root, dump);
	if (same_name(type, "15693 v2"))
		return read_bare_blocks(root, 4, dump);
	if (same_name(type, "15693 v3"))
		return read_bare_blocks(root, 8, dump);
	if (same_name(type, "15693 v4") || same_name(type, "15693 v5"))
		return read_with_card(root, dump);
	return fail(EILSEQ,
		    "FileType: it must be \"15693\", or \"15693 v2\" to \"15693 v5\"; dump the tag with hf 15 dump");
}

static void write_key(FILE *out, const char *key, const void *bytes,
		      size_t size, bool last)
{
	fprintf(out, "    \"%s\": \"", key);
	put_bytes(out, bytes, size, "");
	fputs(last ? "\"\n" : "\",\n", out);
}

/* The Proxmark takes a missing field for zero, so unknown ones are left out. */
int proxmark_json_write(const struct libpuk_dump *dump, FILE *out)
{
	bool v5 = dump->blocks > V4_BLOCKS_MAX, known = false;
	uint8_t locks[PUK_BLOCKS_MAX], size = dump->block_size;
	uint16_t count = htole16(dump->blocks);
	uint64_t uid = htole64(dump->tag.id);

	if (!dump->blocks || dump_size(dump) > PM3_MEMORY_MAX)
		return fail(EOPNOTSUPP,
			    "a Proxmark3 file holds 1 to %d bytes of memory, not %zu; use the puk format",
			    PM3_MEMORY_MAX, dump_size(dump));
	fprintf(out, "{\n  \"Created\": \"puk\",\n");
	fprintf(out, "  \"FileType\": \"15693 v%d\",\n  \"Card\": {\n", 4 + v5);
	write_key(out, "uid", &uid, sizeof(uid), false);
	for (size_t i = 0; i < ARRAY_SIZE(fields); i++) {
		uint8_t byte = dump->fields[fields[i].field];

		if (dump->fields[fields[i].field] >= 0)
			write_key(out, fields[i].key, &byte, 1, false);
	}
	for (unsigned int i = 0; i < dump->blocks; i++) {
		known |= dump->locks[i];
		locks[i] = !!(dump->locks[i] & PUK_LOCK_LOCKED);
	}
	if (known)
		write_key(out, "locks", locks, dump->blocks, false);
	write_key(out, "bytesperpage", &size, 1, false);
	write_key(out, "pagescount", &count, 1 + v5, true);
	fputs("  },\n  \"blocks\": {\n", out);
	for (unsigned int i = 0; i < dump->blocks; i++) {
		char key[12];

		snprintf(key, sizeof(key), "%u", i);
		write_key(out, key, dump_at(dump, i), size,
			  i + 1 == dump->blocks);
	}
	fputs("  }\n}\n", out);
	return 0;
}

static const struct layout *find_layout(size_t size)
{
	for (size_t i = 0; i < ARRAY_SIZE(layouts); i++)
		if (layouts[i].size == size)
			return &layouts[i];
	return NULL;
}

/* This checks the header too, so that a cut file is not taken for an image. */
bool proxmark_bin_detect(const uint8_t *data, size_t size)
{
	const uint8_t *head = data + BIN_FIELDS;

	if (find_layout(size) && size % 4)
		return true;
	if (size <= BIN_COUNT + 2 || data[7] != 0xe0 || head[1] > 1 ||
	    head[3] > 1 || !(data[BIN_COUNT] | data[BIN_COUNT + 1]) ||
	    !data[BIN_BLOCK_SIZE] || data[BIN_BLOCK_SIZE] > PUK_BLOCK_SIZE_MAX)
		return false;
	/* These are lock bytes in every layout. */
	for (size_t i = BIN_COUNT + 3; i < size && i < layouts[0].locks; i++)
		if (data[i] > 1)
			return false;
	return true;
}

int proxmark_bin_read(const uint8_t *data, size_t size,
		      struct libpuk_dump *dump)
{
	const struct layout *layout = find_layout(size);
	const uint8_t *ic, *locks;
	unsigned int count;
	int err;

	if (!layout)
		return fail(EILSEQ,
			    "a Proxmark3 .bin has 2139, 2235 or 2332 bytes, but this one has %zu; was it cut?",
			    size);
	ic = data + BIN_COUNT + layout->count_bytes;
	locks = ic + 1;
	count = data[BIN_COUNT];
	if (layout->count_bytes == 2)
		count |= data[BIN_COUNT + 1] << 8;
	set_uid(dump, data);
	for (size_t i = 0; i < ARRAY_SIZE(fields); i++)
		set_field(dump, i, fields[i].field == LIBPUK_DUMP_IC ?
					   *ic : data[BIN_FIELDS + i]);
	err = set_shape(dump, count, data[BIN_BLOCK_SIZE]);
	if (!err && (count > layout->locks || dump_size(dump) > PM3_MEMORY_MAX))
		err = fail(EILSEQ, "%u blocks of %u bytes do not fit the file",
			   count, dump->block_size);
	if (err)
		return fail_in(err, "Proxmark3 .bin, bytes %d and %d",
			       BIN_BLOCK_SIZE, BIN_COUNT);
	for (unsigned int i = 0; i < count; i++)
		dump->locks[i] = known_lock(locks[i]);
	memcpy(dump->memory, locks + layout->locks, dump_size(dump));
	return 0;
}

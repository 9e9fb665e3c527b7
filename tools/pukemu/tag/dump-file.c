// SPDX-License-Identifier: GPL-2.0-only
/* Tags to and from the JSON of "pukctl dump". */
#include <json.h>
#include <stdlib.h>
#include <string.h>

#include "tag/tag.h"

static const struct {
	const char *name;
	const char *chip;
} tiris_types[] = {
	[READ_ONLY]	= { "read-only", "tiris-ro" },
	[READ_WRITE]	= { "read-write", "tiris-rw" },
	[MULTIPAGE]	= { "multipage", "tiris-multipage" },
	[DST]		= { "dst", "tiris-dst" },
};

/* Any scalar as text; NULL if the key is missing or null. */
static const char *text_of(json_object *object, const char *key)
{
	return json_object_get_string(json_object_object_get(object, key));
}

static bool has(json_object *object, const char *key, const char *value)
{
	return !strcmp(text_of(object, key) ?: "", value);
}

static int optional_byte(json_object *root, const char *key, u8 *value)
{
	const char *text = text_of(root, key);

	return text ? parse_byte(key, text, value) : 0;
}

static const struct chip *find_tiris_chip(json_object *root)
{
	for (size_t i = 0; i < ARRAY_SIZE(tiris_types); i++)
		if (has(root, "type", tiris_types[i].name))
			return chip_by_name(tiris_types[i].chip);
	fail("type must be read-only, read-write or multipage");
	return NULL;
}

static const struct chip *find_chip(json_object *root, u64 *id)
{
	u8 ic = 0;

	for (enum family family = 0; family < FAMILIES; family++) {
		if (!has(root, "family", families[family].name))
			continue;
		if (parse_hex("id", text_of(root, "id"),
			      families[family].id_digits, id) ||
		    optional_byte(root, "ic", &ic))
			return NULL;
		if (family == TIRIS && text_of(root, "type"))
			return find_tiris_chip(root);
		return chip_guess(family, *id, ic);
	}
	fail("unknown family '%s'", text_of(root, "family") ?: "");
	return NULL;
}

static int block_index(const struct tag *tag, json_object *blocks, size_t i)
{
	json_object *block = json_object_array_get_idx(blocks, i);
	unsigned int base = tag_first_block(tag), number;

	if (parse_uint("block", text_of(block, "block"), base, MAX_BLOCKS - 1,
		       &number))
		return -1;
	return number - base;
}

static int load_geometry(struct tag *tag, json_object *root,
			 json_object *blocks)
{
	unsigned int size = tag->chip.block_size;
	int count = 0;

	/* The file's numbering overrules the chip's. */
	if (tag->chip.family == ISO15693 &&
	    parse_uint("first_block", text_of(root, "first_block") ?: "0", 0,
		       MAX_BLOCKS - 1, &tag->chip.first_block))
		return -1;
	if (text_of(root, "block_size") &&
	    parse_uint("block_size", text_of(root, "block_size"), 1,
		       MAX_BLOCK_SIZE, &size))
		return -1;
	for (size_t i = 0; i < json_object_array_length(blocks); i++) {
		int index = block_index(tag, blocks, i);

		if (index < 0)
			return -1;
		if (index >= count)
			count = index + 1;
	}
	if (size == tag->chip.block_size && count == (int)tag_blocks(tag))
		return 0;
	return tag_resize(tag, count, size);
}

static int load_blocks(struct tag *tag, json_object *root)
{
	json_object *blocks = json_object_object_get(root, "blocks");
	struct bytes data = {};
	int ret;

	if (blocks && !json_object_is_type(blocks, json_type_array))
		return fail("blocks must be an array");
	if (!blocks || !json_object_array_length(blocks))
		return 0;

	ret = load_geometry(tag, root, blocks);
	for (size_t i = 0; !ret && i < json_object_array_length(blocks); i++) {
		json_object *block = json_object_array_get_idx(blocks, i);
		int index = block_index(tag, blocks, i);

		data.len = 0;
		tag->locked[index] = has(block, "locked", "true");
		tag->protected[index] = has(block, "unreadable", "true");
		if (!text_of(block, "data"))
			continue;
		if (parse_data("data", text_of(block, "data"), &data) ||
		    data.len != tag->chip.block_size)
			ret = fail("block %s: data must be %u bytes of hex",
				   text_of(block, "block"),
				   tag->chip.block_size);
		else
			memcpy(tag_block(tag, index), data.data, data.len);
	}
	free(data.data);
	return ret;
}

static int load_properties(struct tag *tag, json_object *root)
{
	const char *text = text_of(root, "tagit_version");
	u64 version = tag->tagit_version;

	if (text && parse_hex("tagit_version", text, 4, &version))
		return -1;
	tag->tagit_version = version;
	tag->afi.locked = has(root, "afi_locked", "true");
	tag->dsfid.locked = has(root, "dsfid_locked", "true");
	if (tag->chip.family == TAGIT)
		return optional_byte(root, "manufacturer", &tag->tagit_maker);
	if (optional_byte(root, "afi", &tag->afi.value) ||
	    optional_byte(root, "dsfid", &tag->dsfid.value))
		return -1;
	return optional_byte(root, "ic", &tag->chip.ic);
}

static struct tag *load_tag(json_object *root)
{
	const struct chip *chip;
	struct tag *tag;
	u64 id;

	if (!has(root, "format", "puk-dump") ||
	    !(has(root, "version", "1") || has(root, "version", "2"))) {
		fail("not a puk-dump of version 1 or 2; convert it with pukctl show");
		return NULL;
	}
	chip = find_chip(root, &id);
	if (!chip)
		return NULL;

	tag = tag_new(chip);
	tag->id = id;
	if (load_properties(tag, root) || load_blocks(tag, root)) {
		tag_free(tag);
		return NULL;
	}
	return tag;
}

static json_object *parse_file(const char *path)
{
	char *text = read_text_file(path);
	enum json_tokener_error error;
	json_object *root;

	if (!text)
		return NULL;
	root = json_tokener_parse_verbose(text, &error);
	if (!root)
		fail("not JSON (%s); convert it with pukctl show",
		     json_tokener_error_desc(error));
	free(text);
	return root;
}

struct tag *dump_load(const char *path)
{
	json_object *root = parse_file(path);
	struct tag *tag = root ? load_tag(root) : NULL;

	json_object_put(root);
	if (!tag)
		fail("%s: %s", path, last_error());
	return tag;
}

static const char *boolean(bool value)
{
	return value ? "true" : "false";
}

static void print_properties(const struct tag *tag, FILE *out)
{
	const struct chip *chip = &tag->chip;

	if (chip->family == TIRIS)
		fprintf(out, ",\"type\":\"%s\"", tiris_types[chip->type].name);
	if (chip->family == TAGIT) {
		fprintf(out, ",\"tagit_version\":\"%04X\"", tag->tagit_version);
		fprintf(out, ",\"manufacturer\":\"%02X\"", tag->tagit_maker);
	}
	if (chip->family == ISO15693) {
		fprintf(out, ",\"dsfid\":\"%02X\",\"afi\":\"%02X\"",
			tag->dsfid.value, tag->afi.value);
		fprintf(out, ",\"ic\":\"%02X\"", chip->ic);
		fprintf(out, ",\"dsfid_locked\":%s,\"afi_locked\":%s",
			boolean(tag->dsfid.locked), boolean(tag->afi.locked));
	}
}

void dump_print(const struct tag *tag, FILE *out)
{
	const struct family_info *family = &families[tag->chip.family];

	fprintf(out, "{\"format\":\"puk-dump\",\"version\":%d",
		tag->chip.first_block ? 2 : 1);
	fprintf(out, ",\"family\":\"%s\",\"id\":\"", family->name);
	tag_print_id(tag, out);
	putc('"', out);
	if (tag_blocks(tag))
		fprintf(out, ",\"block_size\":%u", tag->chip.block_size);
	if (tag->chip.first_block)
		fprintf(out, ",\"first_block\":%u", tag->chip.first_block);
	print_properties(tag, out);
	fputs(",\"blocks\":[", out);
	for (unsigned int i = 0; i < tag_blocks(tag); i++) {
		fprintf(out, "%s{\"block\":%u,\"data\":\"", i ? "," : "",
			tag_first_block(tag) + i);
		print_hex(out, tag_block(tag, i), tag->chip.block_size);
		fprintf(out, "\",\"locked\":%s}", boolean(tag->locked[i]));
	}
	fputs("]}\n", out);
}

// SPDX-License-Identifier: GPL-2.0-only
/*
 * Library tags and compacted values from other implementations. Their licences
 * keep them out of this tree, so they are looked for in $PUK_SAMPLES or beside
 * it.
 */
#include <json.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include <libpuk.h>

#include "kselftest.h"
#include "library/compaction.h"

#define MEMORY_MAX	256

/* The table's keys that differ from ours; NULL if we have no such field */
static const char *const renamed[][2] = {
	{ "1", "item" }, { "2", NULL }, { "3", "owner" }, { "6", "shelf" },
	{ "7", "onix_format" }, { "17", "title" }, { "byte0", NULL },
	{ "product_local", "product" }, { "owner_or_alt", "alternative_owner" },
	{ "marc", "marc_format" }, { "onix", "onix_format" },
	{ "subsidiary", "branch" }, { "ill_library", "borrowing_library" },
	{ "ill_transaction", "loan" }, { "type", "item_type" },
	{ "library", "library_number" }, { "custom", "local_a" },
};

static bool has(const struct libpuk_item *item, const char *name,
		const char *expected)
{
	const char *value = libpuk_item_get(item, name);

	if (!strcmp(value ? value : "", expected))
		return true;
	ksft_print_msg("%s is '%s', not '%s'\n", name, value ? value : "",
		       expected);
	return false;
}

static bool field_matches(const struct libpuk_item *item, const char *key,
			  const char *value)
{
	if (!strcmp(key, "blocks_reversed"))
		return libpuk_item_caveats(item) == LIBPUK_ITEM_BLOCKS_REVERSED;
	if (!strcmp(key, "4"))
		return !strcmp(value, "1203") && has(item, "parts", "12") &&
		       has(item, "part", "3");
	if (!strcmp(key, "5"))
		return value[0] == '1' && has(item, "usage", "circulation");
	for (size_t i = 0; i < ARRAY_SIZE(renamed); i++)
		if (!strcmp(key, renamed[i][0]))
			return !renamed[i][1] ||
			       has(item, renamed[i][1], value);
	return has(item, key, value);
}

static bool tag_matches(const uint8_t *memory, size_t size, const char *model,
			struct json_object *fields)
{
	struct json_object_iter field;
	struct libpuk_item *item;
	bool good;

	if (libpuk_item_decode(memory, size, &item))
		return !strcmp(model, "none");
	good = !strcmp(model,
		       libpuk_item_model_name(libpuk_item_get_model(item)));
	json_object_object_foreachC(fields, field) good &= field_matches(
		item, field.key, json_object_get_string(field.val));
	libpuk_item_free(item);
	return good;
}

/* Where we choose the same scheme, we must also write the same bytes. */
static bool value_matches(const uint8_t *data, size_t size,
			  struct json_object *fields)
{
	const char *value =
		json_object_get_string(json_object_object_get(fields, "value"));
	enum compaction scheme = json_object_get_int(
		json_object_object_get(fields, "compaction"));
	enum compaction ours = COMPACTION_BY_OID;
	char text[EXPANDED_SIZE(MEMORY_MAX)];
	uint8_t packed[MEMORY_MAX] = {};
	size_t packed_size;
	int length;

	if (scheme == COMPACTION_BY_OID) {
		length = isil_expand(data, size, text);
		packed_size = isil_pack(value, packed);
	} else {
		length = compaction_expand(scheme, data, size, text);
		packed_size = compaction_pack(value, &ours, packed);
	}
	if (length < 0 || strcmp(text, value) != 0)
		return false;
	return ours != scheme ||
	       (packed_size == size && !memcmp(packed, data, size));
}

static void check_line(char *line)
{
	const char *hex = strsep(&line, "\t"), *model = strsep(&line, "\t");
	struct json_object *fields = json_tokener_parse(strsep(&line, "\t"));
	uint8_t memory[MEMORY_MAX];
	int size = libpuk_hex_parse(hex, memory, sizeof(memory));
	bool good;

	if (size < 0 || !fields)
		good = false;
	else if (!strcmp(model, "15962-value"))
		good = value_matches(memory, size, fields);
	else
		good = tag_matches(memory, size, model, fields);
	ksft_test_result(good, "%s %.24s\n", model, hex);
	json_object_put(fields);
}

int main(void)
{
	const char *samples = getenv("PUK_SAMPLES");
	char path[PATH_MAX], line[4096];
	FILE *file;

	snprintf(path, sizeof(path), "%s/library-tags.tsv",
		 samples ? samples : "../shared/samples");
	ksft_print_header();
	file = fopen(path, "re");
	if (!file)
		ksft_test_result_skip("the vectors decode: there is no %s\n",
				      path);
	for (int number = 0; file && fgets(line, sizeof(line), file); number++)
		if (number)
			check_line(line);
	ksft_set_plan(ksft_test_num());
	ksft_finished();
}

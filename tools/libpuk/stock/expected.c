// SPDX-License-Identifier: LGPL-2.1-or-later
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "csv/cell.h"
#include "stock/expected.h"

/* The first are sure to mean a tag; "id" and "tag" can be any other number. */
#define SURE_ID_NAMES \
	"uid|eid|rfid|tagid|taguid|rfidtag|electronicid|transponder"
#define ID_NAMES	SURE_ID_NAMES "|id|tag"
#define ITEM_NAMES	"item|itemid|barcode|itembarcode"
#define ID_DIGITS_MIN	6

struct expected_key {
	union {
		struct {
			uint64_t id, mask;
		};
		const char *item;
	};
	uint32_t family;	/* 0 for an item */
	uint32_t row;
};

static int id_candidates(const char *cell,
			 struct libpuk_id_candidate *candidates)
{
	const char *text = cell_unguard(cell);
	size_t length = cell_without_decimals(text);
	char digits[LIBPUK_ID_SIZE];

	if (!text[length] || length >= sizeof(digits))
		return libpuk_id_candidates(text, 0, candidates);
	snprintf(digits, sizeof(digits), "%.*s", (int)length, text);
	return libpuk_id_candidates(digits, 0, candidates);
}

static bool is_id(const char *cell)
{
	struct libpuk_id_candidate candidates[LIBPUK_ID_CANDIDATES_MAX];

	return cell_is_rounded(cell) || id_candidates(cell, candidates);
}

/* Dates such as 2026-03-01 and 1.3.2026 have as many digits as some ids. */
static bool is_date(const char *cell)
{
	size_t separators = 0, length = strlen(cell);

	for (size_t i = 0; i < length; i++)
		separators += strchr("-./", cell[i]) != NULL;
	return separators == 2 && length <= strlen("2026-03-01");
}

/* Whether a cell is more likely a mistyped id than a title or a name */
static bool is_nearly_id(const char *cell)
{
	size_t digits = 0, others = 0;

	for (const char *at = cell; *at; at++) {
		digits += isdigit((uint8_t)*at) != 0;
		others += isalpha((uint8_t)*at) && !isxdigit((uint8_t)*at);
	}
	return digits >= ID_DIGITS_MIN && others <= 1 && !is_date(cell);
}

/* Return: the column of the longest id in @row, or NO_COLUMN. */
static int longest_id(const struct table *table, size_t row)
{
	int best = NO_COLUMN;

	for (int i = 0; i < (int)table->rows[row].cell_count; i++) {
		const char *cell = table_cell(table, row, i);

		if (is_id(cell) && !is_date(cell) &&
		    strlen(cell) > strlen(table_cell(table, row, best)))
			best = i;
	}
	return best;
}

static unsigned int score_header(const struct table *table, size_t row)
{
	return (table_column(table, row, ID_NAMES) != NO_COLUMN ||
		table_column(table, row, ITEM_NAMES) != NO_COLUMN) &&
	       longest_id(table, row) == NO_COLUMN;
}

static unsigned int score_data(const struct table *table, size_t row)
{
	return longest_id(table, row) != NO_COLUMN;
}

static size_t count_ids(const struct expected *list, int column)
{
	size_t count = 0;

	for (size_t row = list->first_row; row < list->table.row_count; row++)
		count += is_id(table_cell(&list->table, row, column));
	return count;
}

/* Of the columns that are named like ids, the one that holds the most wins. */
static void use_header(struct expected *list, size_t header)
{
	const struct table *table = &list->table;
	int item = table_column(table, header, ITEM_NAMES);
	size_t best = 0;

	list->has_header = true;
	list->first_row = header + 1;
	list->columns = table->rows[header].cell_count;
	list->key_column = table_column(table, header, ID_NAMES);
	for (int i = 0; i < (int)list->columns; i++) {
		const char *name = table_cell(table, header, i);
		size_t points = cell_is_named(name, ID_NAMES) ?
					2 * count_ids(list, i) :
					0;

		points += points && cell_is_named(name, SURE_ID_NAMES);
		if (points > best) {
			best = points;
			list->key_column = i;
		}
	}
	list->by_item = !best && item != NO_COLUMN;
	if (list->by_item)
		list->key_column = item;
}

/* No column has a name that we know, and @first is the first row with an id. */
static void use_data(struct expected *list, size_t first)
{
	const struct table *table = &list->table;

	list->key_column = longest_id(table, first);
	/* A mistyped id at the top must be refused, not taken for a title. */
	for (size_t row = first; row--;)
		if (is_nearly_id(table_cell(table, row, list->key_column)))
			first = row;
	list->first_row = first;
	for (size_t row = first; row < table->row_count; row++)
		if (table->rows[row].cell_count > list->columns)
			list->columns = table->rows[row].cell_count;
	list->has_header = first &&
			   table->rows[first - 1].cell_count >= list->columns;
}

static int find_layout(struct expected *list)
{
	size_t row;
	int ret = table_parse(&list->table, score_header, &row);

	if (ret > 0)
		use_header(list, row);
	if (ret)
		return ret < 0 ? ret : 0;
	ret = table_parse(&list->table, score_data, &row);
	if (ret > 0)
		use_data(list, row);
	if (ret)
		return ret < 0 ? ret : 0;
	return bad_list(
		"%s has no tag ids in its first rows; name their column id, or a column of library barcodes item",
		list->table.path);
}

const char *expected_key_text(const struct expected *list, size_t row)
{
	return cell_unguard(table_cell(&list->table, row, list->key_column));
}

static int add_key(struct expected *list, size_t *room, struct expected_key key)
{
	if (list->key_count == *room) {
		struct expected_key *keys =
			reallocarray(list->keys, 2 * *room + 64, sizeof(key));

		if (!keys)
			return fail_memory();
		list->keys = keys;
		*room = 2 * *room + 64;
	}
	list->keys[list->key_count++] = key;
	return 0;
}

static void note_mask(struct expected *list, uint64_t mask)
{
	for (size_t i = 0; i < list->mask_count; i++)
		if (list->masks[i] == mask)
			return;
	if (list->mask_count < EXPECTED_MASKS_MAX)
		list->masks[list->mask_count++] = mask;
}

static int index_row(struct expected *list, size_t *room, size_t row)
{
	struct libpuk_id_candidate candidates[LIBPUK_ID_CANDIDATES_MAX];
	const char *cell = table_cell(&list->table, row, list->key_column);
	const char *text = cell_unguard(cell);
	const char *what = list->by_item ? "item id" : "id";
	int count, err;

	err = table_check_width(&list->table, row, list->columns);
	if (err)
		return err;
	if (!*text)
		return bad_list("it has no %s; fill that in or delete the row",
				what);
	err = list->by_item ? cell_check_item(cell) :
			      cell_check_rounding(text, what);
	if (err)
		return err;
	if (list->by_item)
		return add_key(list, room,
			       (struct expected_key){ .item = text,
						      .row = row });

	count = id_candidates(cell, candidates);
	if (!count)
		return bad_list("'%.80s' is not the id of a tag", text);
	for (int i = 0; i < count && !err; i++) {
		note_mask(list, candidates[i].mask);
		err = add_key(list, room, (struct expected_key){
			.id = candidates[i].id,
			.mask = candidates[i].mask,
			.family = candidates[i].family,
			.row = row,
		});
	}
	return err;
}

#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

static int compare_keys(const void *first, const void *second)
{
	const struct expected_key *a = first, *b = second;

	if (!a->family)
		return strcmp(a->item, b->item);
	if (a->id != b->id)
		return COMPARE(a->id, b->id);
	if (a->mask != b->mask)
		return COMPARE(a->mask, b->mask);
	return COMPARE(a->family, b->family);
}

int expected_load(struct expected *list, const char *path)
{
	size_t room = 0;
	int err = table_load(&list->table, path);

	if (err)
		return err;
	err = find_layout(list);
	if (err)
		return err;
	for (size_t row = list->first_row; row < list->table.row_count; row++) {
		err = index_row(list, &room, row);
		if (err)
			return fail_in_row(err, &list->table, row);
	}
	if (!list->key_count)
		return bad_list("%s has a header, but no rows", path);
	qsort(list->keys, list->key_count, sizeof(*list->keys), compare_keys);
	list->missing = list->table.row_count - list->first_row;
	list->found = calloc(list->table.row_count, sizeof(*list->found));
	return list->found ? 0 : fail_memory();
}

void expected_free(struct expected *list)
{
	table_free(&list->table);
	free(list->keys);
	free(list->found);
}

static void mark(struct expected *list, const struct expected_key *wanted,
		 long *first)
{
	const struct expected_key *end = list->keys + list->key_count;
	const struct expected_key *key = bsearch(wanted, list->keys,
						 list->key_count, sizeof(*key),
						 compare_keys);

	if (!key)
		return;
	while (key > list->keys && !compare_keys(wanted, key - 1))
		key--;
	for (; key < end && !compare_keys(wanted, key); key++) {
		list->missing -= !list->found[key->row];
		list->found[key->row] = true;
		if (*first < 0 || (long)key->row < *first)
			*first = key->row;
	}
}

long expected_mark(struct expected *list, const struct puk_tag *tag,
		   const char *item)
{
	long first = -1;

	if (list->by_item && item)
		mark(list, &(struct expected_key){ .item = item }, &first);
	for (size_t i = 0; i < list->mask_count; i++) {
		struct expected_key wanted = {
			.id = tag->id & list->masks[i],
			.mask = list->masks[i],
			.family = tag->family,
		};

		mark(list, &wanted, &first);
	}
	return first;
}

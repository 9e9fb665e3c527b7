// SPDX-License-Identifier: LGPL-2.1-or-later
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "csv/cell.h"
#include "program/rows.h"

#define FNV_OFFSET	2166136261U
#define FNV_PRIME	16777619U

static const struct {
	const char *name, *headers;
} values[VALUE_COUNT] = {
	[VALUE_URI] = { "uri", "uri|url|link" },
	[VALUE_TEXT] = { "text", "text" },
	[VALUE_ITEM] = { "item", "item|itemid|barcode|itembarcode" },
	[VALUE_OWNER] = { "owner", "owner|isil" },
	[VALUE_PART] = { "part", "part" },
	[VALUE_PARTS] = { "parts", "parts" },
	[VALUE_AFI] = { "afi", "afi" },
};

const char *libpuk_program_column(size_t column)
{
	return column < VALUE_COUNT ? values[column].name : NULL;
}

static bool is_link(const char *text)
{
	size_t scheme = 0;

	while (isalnum((uint8_t)text[scheme]) ||
	       (text[scheme] && strchr("+.-", text[scheme])))
		scheme++;
	return isalpha((uint8_t)text[0]) && text[scheme] == ':' &&
	       text[scheme + 1] && text[scheme + 1] != ' ';
}

static unsigned int score_header(const struct table *table, size_t row)
{
	unsigned int known = 0;
	bool writes = false;

	for (int i = 0; i < VALUE_COUNT; i++) {
		if (table_column(table, row, values[i].headers) == NO_COLUMN)
			continue;
		known++;
		writes |= i <= VALUE_ITEM || i == VALUE_AFI;
	}
	return writes ? known : 0;
}

static unsigned int score_link(const struct table *table, size_t row)
{
	return is_link(table_cell(table, row, 0));
}

static unsigned int score_any(const struct table *table, size_t row)
{
	return *table_cell(table, row, 0) != '\0';
}

static int use_header(struct rows *rows, size_t header)
{
	const struct table *table = &rows->table;

	rows->first = header + 1;
	for (int column = 0; column < (int)table->rows[header].cell_count;
	     column++) {
		for (int i = 0; i < VALUE_COUNT; i++) {
			if (!cell_is_named(table_cell(table, header, column),
					   values[i].headers))
				continue;
			if (rows->columns[i] != NO_COLUMN)
				return fail_in_row(
					bad_list(
						"two columns give the %s; rename one",
						values[i].name),
					table, header);
			rows->columns[i] = column;
		}
	}
	return (int)table->rows[header].cell_count;
}

static int use_one_column(struct rows *rows, const char *name)
{
	size_t row;
	int ret;

	for (int i = VALUE_URI; i <= VALUE_ITEM; i++) {
		if (!cell_is_named(name, values[i].headers))
			continue;
		rows->columns[i] = 0;
		ret = table_parse(&rows->table, score_any, &row);
		if (ret > 0)
			rows->first =
				cell_is_named(table_cell(&rows->table, 0, 0),
					      values[i].headers);
		return ret < 0 ? ret : 1;
	}
	return fail(
		EINVAL,
		"a list without a header can be uri, text or item, not '%.80s'",
		name);
}

/* Return: the number of columns, or a negative errno. */
static int find_layout(struct rows *rows)
{
	size_t row;
	int ret = table_parse(&rows->table, score_header, &row);

	if (ret)
		return ret < 0 ? ret : use_header(rows, row);
	ret = table_parse(&rows->table, score_link, &row);
	if (ret < 0)
		return ret;
	if (!ret)
		return fail_as("no-header", EILSEQ,
			       "%s has no header with a column named uri, text, item or afi, and is not a list of links",
			       rows->table.path);
	rows->columns[VALUE_URI] = 0;
	rows->first = row;
	/* A link without a scheme must be refused, not taken for a title. */
	while (row--) {
		const char *cell = table_cell(&rows->table, row, 0);

		if (strpbrk(cell, "./") && !strchr(cell, ' '))
			rows->first = row;
	}
	return 1;
}

uint32_t rows_number(const struct rows *rows, size_t index)
{
	return rows->table.rows[rows->first + index].number;
}

static int compare_numbers(const void *number, const void *row)
{
	uint32_t a = *(const uint32_t *)number,
		 b = ((const struct table_row *)row)->number;

	return (a > b) - (a < b);
}

long rows_find(const struct rows *rows, uint32_t number)
{
	const struct table_row *first = rows->table.rows + rows->first;
	const struct table_row *row = bsearch(&number, first, rows->count,
					      sizeof(*row), compare_numbers);

	return row ? row - first : -1;
}

const char *rows_value(const struct rows *rows, size_t index, enum value value)
{
	const char *cell = table_cell(&rows->table, rows->first + index,
				      rows->columns[value]);
	bool has_item = *table_cell(&rows->table, rows->first + index,
				    rows->columns[VALUE_ITEM]);

	/* Beside a link or a text, an owner is just another column. */
	if (value >= VALUE_OWNER && value <= VALUE_PARTS && !has_item)
		return "";
	if (value == VALUE_OWNER && !*cell && rows->owner)
		return rows->owner;
	return cell_unguard(cell);
}

uint32_t rows_checksum(const struct rows *rows, size_t index)
{
	uint32_t hash = FNV_OFFSET;

	for (int i = 0; i < VALUE_COUNT; i++) {
		const char *text = rows_value(rows, index, i);

		/* A spreadsheet saves the AFI 07 as 7. */
		if (i == VALUE_AFI && text[0] == '0' && text[1])
			text++;
		do
			hash = (hash ^ (uint8_t)*text) * FNV_PRIME;
		while (*text++);
	}
	return hash;
}

static int parse_afi(const char *text, int *afi)
{
	const char *digits = text + (strncasecmp(text, "0x", 2) ? 0 : 2);
	size_t length = strspn(digits, "0123456789ABCDEFabcdef");

	if (!length || length > 2 || digits[length])
		return bad_list(
			"the AFI '%.40s' is not one byte of hex, such as 07 or C2",
			text);
	*afi = (int)strtol(digits, NULL, 16);
	return 0;
}

/* Return: the number, which is 1 for an empty cell, or a negative errno. */
static int parse_count(const struct rows *rows, size_t index, enum value value)
{
	const char *text = rows_value(rows, index, value);
	int count = *text ? cell_whole_number(text, UINT8_MAX) : 1;

	if (count < 0)
		return bad_list("'%.40s' in the column %s is not a number up to 255",
				text, values[value].name);
	return count;
}

static int build_item(const struct rows *rows, size_t index,
		      struct libpuk_item **item)
{
	const char *id = rows_value(rows, index, VALUE_ITEM);
	const char *owner = rows_value(rows, index, VALUE_OWNER);
	int part, parts, err;

	err = cell_check_item(table_cell(&rows->table, rows->first + index,
					 rows->columns[VALUE_ITEM]));
	if (err)
		return err;
	part = parse_count(rows, index, VALUE_PART);
	if (part < 0)
		return part;
	parts = parse_count(rows, index, VALUE_PARTS);
	if (parts < 0)
		return parts;
	return libpuk_item_new(rows->model, id, *owner ? owner : NULL, part,
			       parts, item);
}

static int build_message(const struct rows *rows, const char *uri,
			 const char *text, struct libpuk_ndef **message)
{
	int err;

	if (*uri && !is_link(uri))
		return bad_list(
			"'%.80s' is not a link; start it with https:// or another scheme",
			uri);
	err = libpuk_ndef_new(message);
	if (!err && *uri)
		err = libpuk_ndef_add_uri(*message, uri);
	if (!err && *text)
		err = libpuk_ndef_add_text(*message, rows->language, text);
	return err;
}

int payload_build(const struct rows *rows, size_t index,
		  struct payload *payload)
{
	const char *uri = rows_value(rows, index, VALUE_URI);
	const char *text = rows_value(rows, index, VALUE_TEXT);
	const char *afi = rows_value(rows, index, VALUE_AFI);
	bool has_item = *rows_value(rows, index, VALUE_ITEM);
	bool only_afi = true;

	*payload = (struct payload){ .afi = NO_AFI };
	if (*afi) {
		int err = parse_afi(afi, &payload->afi);

		if (err)
			return err;
	}
	if (has_item && (*uri || *text))
		return bad_list(
			"a tag holds either a library item or a link and a text, not both");
	if (has_item)
		return build_item(rows, index, &payload->item);
	if (*uri || *text)
		return build_message(rows, uri, text, &payload->message);
	for (int i = VALUE_URI; i <= VALUE_ITEM; i++)
		only_afi &= rows->columns[i] == NO_COLUMN;
	if (*afi && only_afi)
		return 0;
	return bad_list(
		"it has nothing to write; fill it in or delete the row");
}

void payload_free(struct payload *payload)
{
	libpuk_ndef_free(payload->message);
	libpuk_item_free(payload->item);
}

static int check_rows(const struct rows *rows, size_t columns)
{
	if (!rows->count)
		return bad_list("%s has no rows", rows->table.path);
	for (size_t i = 0; i < rows->count; i++) {
		struct payload payload = {};
		int err = table_check_width(&rows->table, rows->first + i,
					    columns);

		if (!err)
			err = payload_build(rows, i, &payload);
		payload_free(&payload);
		if (err)
			return fail_in_row(err, &rows->table, rows->first + i);
	}
	return 0;
}

int rows_load(struct rows *rows, const char *path,
	      const struct libpuk_program_options *options)
{
	int ret;

	for (int i = 0; i < VALUE_COUNT; i++)
		rows->columns[i] = NO_COLUMN;
	rows->model = options->model;
	rows->language = strdup(options->language ? options->language : "en");
	rows->owner = options->owner ? strdup(options->owner) : NULL;
	if (!rows->language || (options->owner && !rows->owner))
		return fail_memory();
	ret = table_load(&rows->table, path);
	if (ret)
		return ret;
	ret = options->column ? use_one_column(rows, options->column) :
				find_layout(rows);
	if (ret < 0)
		return ret;
	rows->count = rows->table.row_count - rows->first;
	return check_rows(rows, ret);
}

void rows_free(struct rows *rows)
{
	table_free(&rows->table);
	free(rows->owner);
	free(rows->language);
}

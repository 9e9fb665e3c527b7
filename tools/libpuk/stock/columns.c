// SPDX-License-Identifier: LGPL-2.1-or-later
/* The result of a stocktake as columns and cells. */
#include <stdlib.h>
#include <string.h>

#include "csv/cell.h"
#include "stock/internal.h"

const char *const column_names[COLUMN_FROM_LIST] = {
	"id", "family", "status", "hex", "content", "item", "text", "reader", "time",
};

const char *const content_names[CONTENT_NDEF + 1] = {
	"unread", "none", "library", "ndef",
};

const char *const status_names[LIBPUK_STOCK_UNEXPECTED + 1] = {
	"seen", "found", "missing", "unexpected",
};

/* Our own names are taken even if unused, so that a file can be read back. */
static bool name_is_taken(const struct libpuk_stock *stock, const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(column_names); i++)
		if (cell_is_named(name, column_names[i]))
			return true;
	for (size_t i = 0; i < stock->column_count; i++)
		if (!strcmp(name, stock->columns[i].name))
			return true;
	return false;
}

static char *name_list_column(const struct libpuk_stock *stock, int column)
{
	const struct expected *list = &stock->list;
	const char *given =
		list->has_header ?
			table_cell(&list->table, list->first_row - 1, column) :
			"";
	char *name, *longer;

	if (*given)
		name = cell_escape(given, strlen(given));
	else if (asprintf(&name, "column_%d", column + 1) < 0)
		name = NULL;
	while (name && name_is_taken(stock, name)) {
		if (asprintf(&longer, "list_%s", name) < 0)
			longer = NULL;
		free(name);
		name = longer;
	}
	return name;
}

static int add_column(struct libpuk_stock *stock, enum column kind,
		      int list_column, char *name)
{
	if (!name)
		return fail_memory();
	stock->columns[stock->column_count++] =
		(struct stock_column){ kind, list_column, name };
	return 0;
}

int columns_choose(struct libpuk_stock *stock, bool with_hex)
{
	int err = 0;

	for (int kind = 0; kind < COLUMN_FROM_LIST && !err; kind++) {
		if ((kind == COLUMN_STATUS && !stock->has_list) ||
		    (kind == COLUMN_HEX && !with_hex) ||
		    (kind >= COLUMN_CONTENT && kind <= COLUMN_TEXT &&
		     !stock->wants_content))
			continue;
		err = add_column(stock, kind, NO_COLUMN,
				 strdup(column_names[kind]));
	}
	for (int i = 0; i < (int)stock->list.columns && !err; i++)
		if (i != stock->list.key_column)
			err = add_column(stock, COLUMN_FROM_LIST, i,
					 name_list_column(stock, i));
	return err;
}

const char *libpuk_stock_column(const struct libpuk_stock *stock, size_t column)
{
	return column < stock->column_count ? stock->columns[column].name :
					      NULL;
}

static const char *identity_cell(const struct libpuk_stock *stock,
				 enum puk_family family, uint64_t id,
				 enum column kind, char *buffer)
{
	if (kind == COLUMN_FAMILY)
		return libpuk_family_name(family);
	if (kind == COLUMN_ID &&
	    libpuk_id_format(family, id, stock->form, buffer))
		return buffer;
	return libpuk_id_format(family, id, LIBPUK_ID_HEX, buffer);
}

static const char *seen_cell(const struct libpuk_stock *stock,
			     const struct sighting *tag,
			     const struct stock_column *column, char *buffer)
{
	switch (column->kind) {
	case COLUMN_STATUS:
		if (tag->list_row < 0)
			return status_names[LIBPUK_STOCK_UNEXPECTED];
		return status_names[LIBPUK_STOCK_FOUND];
	case COLUMN_CONTENT:
		return content_names[tag->content];
	case COLUMN_ITEM:
		return tag->content == CONTENT_LIBRARY ? tag->text : NULL;
	case COLUMN_TEXT:
		return tag->content == CONTENT_NDEF ? tag->text : NULL;
	case COLUMN_READER:
		return tag->reader;
	case COLUMN_TIME:
		return tag->time;
	case COLUMN_FROM_LIST:
		if (tag->list_row < 0)
			return NULL;
		return table_cell(&stock->list.table, tag->list_row,
				  column->list_column);
	default:
		return identity_cell(stock, tag->family, tag->id, column->kind,
				     buffer);
	}
}

static const char *missing_cell(const struct libpuk_stock *stock, size_t row,
				const struct stock_column *column, char *buffer)
{
	const struct expected *list = &stock->list;
	const char *key = expected_key_text(list, row);
	struct puk_tag tag;

	switch (column->kind) {
	case COLUMN_ID:
	case COLUMN_FAMILY:
	case COLUMN_HEX:
		if (list->by_item)
			return NULL;
		/* An id with several readings stays as it was typed. */
		if (libpuk_id_parse(key, 0, &tag))
			return column->kind == COLUMN_ID ? key : NULL;
		return identity_cell(stock, tag.family, tag.id, column->kind,
				     buffer);
	case COLUMN_STATUS:
		return status_names[LIBPUK_STOCK_MISSING];
	case COLUMN_ITEM:
		return list->by_item ? key : NULL;
	case COLUMN_FROM_LIST:
		return table_cell(&list->table, row, column->list_column);
	default:
		return NULL;
	}
}

const char *libpuk_stock_cell(const struct libpuk_stock *stock, size_t row,
			      size_t column, char *buffer)
{
	const char *text;

	if (column >= stock->column_count || row >= libpuk_stock_rows(stock))
		return "";
	if (row < stock->seen_count)
		text = seen_cell(stock, stock->seen[row],
				 &stock->columns[column], buffer);
	else
		text = missing_cell(stock,
				    stock->missing[row - stock->seen_count],
				    &stock->columns[column], buffer);
	return text ? text : "";
}

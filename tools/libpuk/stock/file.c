// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * The CSV file of a stocktake. A line is added for each tag as it is seen. The
 * rows of what is missing are added at the end, and removed on continuing.
 */
#include <stdlib.h>
#include <string.h>

#include "csv/cell.h"
#include "stock/internal.h"

struct one_row {
	const struct libpuk_stock *stock;
	size_t row;
};

static enum cell_kind kind_of(const struct libpuk_stock *stock, size_t row,
			      size_t column, const char *text)
{
	enum column kind = stock->columns[column].kind;
	const struct sighting *tag;
	char hex[LIBPUK_ID_SIZE];

	if (kind == COLUMN_HEX)
		return CELL_HEX;
	if (kind == COLUMN_ITEM || kind == COLUMN_READER)
		return CELL_CODE;
	if (kind != COLUMN_ID)
		return CELL_TEXT;
	if (row >= stock->seen_count)
		return CELL_CODE;
	tag = stock->seen[row];
	libpuk_id_format(tag->family, tag->id, LIBPUK_ID_HEX, hex);
	return strcmp(text, hex) ? CELL_CODE : CELL_HEX;
}

static char cell_end(const struct libpuk_stock *stock, size_t column)
{
	return column + 1 < stock->column_count ? ',' : '\n';
}

static void print_row(FILE *out, const void *context)
{
	const struct one_row *one = context;
	const struct libpuk_stock *stock = one->stock;
	char buffer[LIBPUK_ID_SIZE];

	for (size_t i = 0; i < stock->column_count; i++) {
		const char *text =
			libpuk_stock_cell(stock, one->row, i, buffer);

		cell_write(out, text, kind_of(stock, one->row, i, text),
			   cell_end(stock, i));
	}
}

static void print_all(FILE *out, const void *context)
{
	const struct libpuk_stock *stock = context;

	for (size_t i = 0; i < stock->column_count; i++)
		cell_write(out, stock->columns[i].name, CELL_TEXT,
			   cell_end(stock, i));
	for (size_t row = 0; row < libpuk_stock_rows(stock); row++)
		print_row(out, &(struct one_row){ stock, row });
}

int stock_file_append(struct libpuk_stock *stock, size_t row)
{
	if (stock->file_is_as_found)
		return stock_file_rewrite(stock);
	return journal_append(&stock->journal, print_row,
			      &(struct one_row){ stock, row });
}

int stock_file_rewrite(struct libpuk_stock *stock)
{
	int err = journal_replace(&stock->journal, print_all, stock);

	if (!err)
		stock->file_is_as_found = false;
	return err;
}

static int replace_text(char **field, const char *cell)
{
	free(*field);
	*field = strdup(cell_unguard(cell));
	return *field ? 0 : fail_memory();
}

static int parse_identity(const char *const *cells, struct puk_tag *tag)
{
	const char *id = cell_unguard(*cells[COLUMN_HEX] ? cells[COLUMN_HEX] :
							   cells[COLUMN_ID]);
	int family = libpuk_family_from_name(cells[COLUMN_FAMILY]);
	struct libpuk_id_candidate candidates[LIBPUK_ID_CANDIDATES_MAX];
	int err = cell_check_rounding(id, "id");

	if (err)
		return err;
	if (family < 0)
		return family;
	/* We wrote it in hex, which is the likeliest reading of any id. */
	if (!libpuk_id_candidates(id, PUK_FAMILY_BIT(family), candidates) ||
	    candidates[0].mask != UINT64_MAX)
		return bad_list("'%.80s' is not the whole id of a tag", id);
	*tag = (struct puk_tag){ .id = candidates[0].id, .family = family };
	return 0;
}

/* A tag has a second row if its content was read at a second sighting. */
static int take_up_row(struct libpuk_stock *stock, const char *const *cells)
{
	enum content content = CONTENT_UNREAD;
	struct sighting *sighting;
	struct puk_tag tag;
	int err;

	if (!strcasecmp(cells[COLUMN_STATUS],
			status_names[LIBPUK_STOCK_MISSING]))
		return 0;
	err = parse_identity(cells, &tag);
	if (err)
		return err;
	sighting = stock_sighting(stock, &tag);
	if (!sighting)
		return fail_memory();
	for (size_t i = 0; i < ARRAY_SIZE(content_names); i++)
		if (!strcasecmp(cells[COLUMN_CONTENT], content_names[i]))
			content = i;
	if (content != CONTENT_UNREAD) {
		sighting->content = content;
		err = replace_text(
			&sighting->text,
			cells[content == CONTENT_LIBRARY ? COLUMN_ITEM :
							   COLUMN_TEXT]);
		if (err)
			return err;
	}
	stock_match(stock, sighting);
	err = replace_text(&sighting->reader, cells[COLUMN_READER]);
	if (err)
		return err;
	return replace_text(&sighting->time, cells[COLUMN_TIME]);
}

static bool has_column(const struct libpuk_stock *stock, const char *name)
{
	for (size_t i = 0; i < stock->column_count; i++)
		if (!strcasecmp(stock->columns[i].name, name))
			return true;
	return false;
}

static int take_up(struct libpuk_stock *stock, const struct table *old)
{
	int columns[COLUMN_FROM_LIST], err;

	for (size_t i = 0; i < ARRAY_SIZE(columns); i++)
		columns[i] = old->row_count ?
				     table_column(old, 0, column_names[i]) :
				     NO_COLUMN;
	stock->wants_content |= columns[COLUMN_CONTENT] != NO_COLUMN;
	err = columns_choose(stock, stock->form != LIBPUK_ID_HEX ||
					    columns[COLUMN_HEX] != NO_COLUMN);
	if (err || old->row_count < 2)
		return err;

	for (int i = 0; i < (int)old->rows[0].cell_count; i++)
		if (!has_column(stock, cell_unguard(table_cell(old, 0, i))))
			return bad_list(
				"%s has the column '%.80s', which this stocktake would drop; continue with the list that it began with, or choose another file",
				old->path, table_cell(old, 0, i));
	for (size_t row = 1; row < old->row_count; row++) {
		const char *cells[COLUMN_FROM_LIST];

		for (size_t i = 0; i < ARRAY_SIZE(cells); i++)
			cells[i] = table_cell(old, row, columns[i]);
		err = table_check_width(old, row, old->rows[0].cell_count);
		if (!err)
			err = take_up_row(stock, cells);
		if (err)
			return fail_in_row(err, old, row);
	}
	return 0;
}

int stock_file_open(struct libpuk_stock *stock, const char *path)
{
	static const char *const required[] = { "id", "family", "time", NULL };
	struct table old = {};
	int err = journal_open(&stock->journal, path, required, &old);

	if (!err)
		err = take_up(stock, &old);
	/* A run that finds no reader must not cost a result its missing rows. */
	stock->file_is_as_found = old.row_count > 1;
	table_free(&old);
	if (err || stock->file_is_as_found)
		return err;
	return stock_file_rewrite(stock);
}

// SPDX-License-Identifier: LGPL-2.1-or-later
/* Reading CSV with libcsv, and finding its delimiter and its header. */
#include <csv.h>
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "csv/table.h"
#include "dump/internal.h"
#include "text/decode.h"

/* The header must be among this many rows that are not empty. */
#define HEAD_ROWS	50
#define NO_DELIMITER	'\0'
#define NO_BREAK_SPACE	"\xc2\xa0"
/* libcsv's buffer grows by up to this much; a small step makes long cells slow. */
#define BUFFER_STEP	(1 << 20)

/* A list of one column goes first, since an id or a link can hold a comma. */
static const char delimiters[] = { NO_DELIMITER, '\t', ';', ',' };

struct builder {
	struct table *table;
	size_t row_limit;
	size_t text_used, cells_used, cells_room, rows_room;
	uint32_t number;	/* of the row that is being read */
	size_t row_cells;	/* so far, empty ones included */
	size_t row_kept;	/* up to the last that is not empty */
	int last_line_end;
	int err;
};

static bool is_done(const struct builder *b)
{
	return b->err || b->table->row_count >= b->row_limit;
}

/* Return: @array with room for the element @index, or NULL. */
static void *grow(void *array, size_t *room, size_t index, size_t size)
{
	if (index < *room)
		return array;
	*room = 2 * index + 64;
	return reallocarray(array, *room, size);
}

static void trim(const char **text, size_t *length)
{
	size_t wide = strlen(NO_BREAK_SPACE);

	while (*length) {
		if (strchr(" \t", (*text)[*length - 1])) {
			--*length;
		} else if (strchr(" \t", **text)) {
			++*text;
			--*length;
		} else if (*length >= wide && !memcmp(*text + *length - wide,
						      NO_BREAK_SPACE, wide)) {
			*length -= wide;
		} else if (*length >= wide &&
			   !memcmp(*text, NO_BREAK_SPACE, wide)) {
			*text += wide;
			*length -= wide;
		} else {
			return;
		}
	}
}

static void add_cell(void *data, size_t length, void *context)
{
	struct builder *b = context;
	struct table *table = b->table;
	size_t column = b->row_cells++;
	const char *text = data;
	uint32_t *cells;

	trim(&text, &length);
	if (is_done(b) || !length)
		return;
	if (column >= TABLE_COLUMNS_MAX) {
		b->err = fail(EFBIG,
			      "%s, row %u: a list can have at most %d columns",
			      table->path, b->number, TABLE_COLUMNS_MAX);
		return;
	}
	cells = grow(table->cells, &b->cells_room, b->cells_used + column,
		     sizeof(*cells));
	if (!cells) {
		b->err = fail_memory();
		return;
	}
	table->cells = cells;
	/* The text starts with an empty cell, for all of them to share. */
	while (b->row_kept < column)
		cells[b->cells_used + b->row_kept++] = 0;
	cells[b->cells_used + b->row_kept++] = b->text_used;
	memcpy(table->text + b->text_used, text, length);
	b->text_used += length;
	table->text[b->text_used++] = '\0';
}

static int keep_row(struct builder *b)
{
	struct table *table = b->table;
	struct table_row *rows;

	if (table->row_count >= TABLE_ROWS_MAX + HEAD_ROWS)
		return fail(EFBIG, "%s has more than %d rows; split it",
			    table->path, TABLE_ROWS_MAX);
	rows = grow(table->rows, &b->rows_room, table->row_count,
		    sizeof(*rows));
	if (!rows)
		return fail_memory();
	table->rows = rows;
	rows[table->row_count++] = (struct table_row){
		.number = b->number,
		.first_cell = b->cells_used,
		.cell_count = b->row_kept,
	};
	b->cells_used += b->row_kept;
	return 0;
}

/* A list that was copied from a web page can still have Markdown's fences. */
static bool is_code_fence(const struct builder *b)
{
	const char *first = b->table->text + b->table->cells[b->cells_used];

	return b->row_kept == 1 && !strncmp(first, "```", strlen("```"));
}

static void end_row(int line_end, void *context)
{
	struct builder *b = context;
	bool second_half = line_end == '\n' && b->last_line_end == '\r' &&
			   !b->row_cells;

	if (is_done(b))
		return;
	b->last_line_end = line_end;
	if (b->row_kept && !is_code_fence(b))
		b->err = keep_row(b);
	b->number += !second_half;
	b->row_cells = 0;
	b->row_kept = 0;
}

/*
 * A quote within a bare cell, as in 5" disk, is only a character. Text after a
 * closing quote is an error, since libcsv would let that cell swallow the rows
 * below. So the parser is strict only while it is in a quoted cell.
 */
static bool feed(struct csv_parser *parser, struct builder *b)
{
	for (const char *at = b->table->source; *at && !is_done(b);) {
		size_t length = *at == '"' ? 1 : strcspn(at + 1, "\"\r\n") + 1;

		csv_set_opts(parser,
			     CSV_REPALL_NL | (parser->quoted ? CSV_STRICT : 0));
		if (csv_parse(parser, at, length, add_cell, end_row, b) !=
		    length)
			return false;
		at += length;
	}
	csv_set_opts(parser, CSV_STRICT | CSV_STRICT_FINI);
	return !csv_fini(parser, add_cell, end_row, b);
}

static int parse_with(struct table *table, char delimiter, size_t row_limit)
{
	struct builder b = { .table = table,
			     .row_limit = row_limit,
			     .text_used = 1,
			     .number = 1 };
	struct csv_parser parser;

	table->row_count = 0;
	if (csv_init(&parser, 0))
		return fail_memory();
	csv_set_delim(&parser, delimiter);
	csv_set_blk_size(&parser, strnlen(table->source, BUFFER_STEP) + 1);
	if (!feed(&parser, &b) && !is_done(&b))
		b.err = csv_error(&parser) == CSV_EPARSE ?
				bad_list(
					"%s, row %u: a cell starts with a quote but does not end with one; write a quote within a quoted cell twice",
					table->path, b.number) :
				fail_memory();
	csv_free(&parser);
	return b.err;
}

/*
 * Whether each row is one cell that ends with a delimiter other than @used, as
 * when a spreadsheet has saved an empty second column
 */
static bool has_stray_delimiter(const struct table *table, char used)
{
	char stray = NO_DELIMITER;

	for (size_t row = 0; row < table->row_count; row++) {
		const char *end = strpbrk(table_cell(table, row, 0), ",;");

		if (table->rows[row].cell_count > 1 || !end || *end == used ||
		    (row && *end != stray))
			return false;
		stray = *end;
		while (*end == stray)
			end++;
		if (*end)
			return false;
	}
	return true;
}

int table_parse(struct table *table, table_score_fn score, size_t *row)
{
	unsigned int best_score = 0;
	uint32_t best_number = 0;
	char best = NO_DELIMITER;
	int err;

	for (size_t i = 0; i < ARRAY_SIZE(delimiters); i++) {
		/* If the parse fails, the rows before that still count. */
		err = parse_with(table, delimiters[i], HEAD_ROWS);
		if (err == -ENOMEM)
			return err;
		if (has_stray_delimiter(table, delimiters[i]))
			continue;
		for (size_t r = 0; r < table->row_count; r++) {
			unsigned int points = score(table, r);

			if (points < best_score ||
			    (points == best_score &&
			     table->rows[r].number >= best_number))
				continue;
			best_score = points;
			best_number = table->rows[r].number;
			best = delimiters[i];
			*row = r;
		}
	}
	if (!best_score)
		return 0;
	err = parse_with(table, best, SIZE_MAX);
	if (err)
		return err;
	free(table->source);
	table->source = NULL;
	return 1;
}

int table_decode(struct table *table, const char *path, const void *data,
		 size_t size)
{
	int length;

	table->path = strdup(path);
	if (!table->path)
		return fail_memory();
	if (size > TABLE_FILE_MAX)
		return fail(
			EFBIG,
			"%s is larger than %d MiB, the limit for a list; split it",
			path, TABLE_FILE_MAX >> 20);
	length = text_decode(data, size, &table->source);
	if (length < 0)
		return fail_in(length, "%s", path);
	if (strlen(table->source) != (size_t)length)
		return bad_list(
			"%s is not text; if it is a spreadsheet, save it as CSV",
			path);
	/* No cell is longer than its source, where a delimiter follows it. */
	table->text = malloc((size_t)length + 2);
	if (!table->text)
		return fail_memory();
	table->text[0] = '\0';
	return 0;
}

int table_load(struct table *table, const char *path)
{
	uint8_t *data;
	int ret = file_read(path, TABLE_FILE_MAX, &data);

	if (ret < 0)
		return ret;
	ret = table_decode(table, path, data, ret);
	free(data);
	return ret;
}

void table_free(struct table *table)
{
	free(table->path);
	free(table->source);
	free(table->text);
	free(table->cells);
	free(table->rows);
	*table = (struct table){};
}

const char *table_cell(const struct table *table, size_t row, int column)
{
	if (column < 0 || (uint32_t)column >= table->rows[row].cell_count)
		return "";
	return table->text + table->cells[table->rows[row].first_cell + column];
}

static bool has_name(const char *cell, const char *name, size_t length)
{
	for (; *cell; cell++) {
		/* A delimiter shows that the row was split in the wrong way. */
		if (isascii(*cell) && !isalnum(*cell) && !strchr(",;\t", *cell))
			continue;
		if (!length-- || (*cell | 0x20) != *name++)
			return false;
	}
	return !length;
}

bool cell_is_named(const char *cell, const char *names)
{
	while (*names) {
		size_t length = strcspn(names, "|");

		if (has_name(cell, names, length))
			return true;
		names += length + (names[length] == '|');
	}
	return false;
}

int table_column(const struct table *table, size_t row, const char *names)
{
	for (int i = 0; i < (int)table->rows[row].cell_count; i++)
		if (cell_is_named(table_cell(table, row, i), names))
			return i;
	return NO_COLUMN;
}

int table_check_width(const struct table *table, size_t row, size_t columns)
{
	if (table->rows[row].cell_count <= columns)
		return 0;
	return bad_list(
		"it has %u cells, but the header has %zu; name every column, and put quotes around a cell that holds the delimiter",
		table->rows[row].cell_count, columns);
}

int fail_in_row(int err, const struct table *table, size_t row)
{
	/* A value in a list is not an argument, whoever found it wrong. */
	if (err == -EINVAL || err == -EMSGSIZE)
		err = bad_list("%s", libpuk_error_message());
	return fail_in(err, "%s, row %u", table->path, table->rows[row].number);
}

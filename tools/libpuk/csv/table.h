/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A CSV file as rows of cells, however a spreadsheet or a person saved it. */
#ifndef LIBPUK_CSV_TABLE_H
#define LIBPUK_CSV_TABLE_H

#include "core/internal.h"

#define TABLE_FILE_MAX		(64 << 20)
#define TABLE_ROWS_MAX		1000000
#define TABLE_COLUMNS_MAX	256
#define NO_COLUMN		(-1)

/* Empty rows are left out, and so are the empty cells at the end of a row. */
struct table {
	char *path;
	char *source;		/* the file as UTF-8, until it is parsed */
	char *text;		/* every cell, each with a NUL after it */
	uint32_t *cells;	/* offsets into @text */
	struct table_row {
		uint32_t number;	/* as a spreadsheet shows it, from 1 */
		uint32_t first_cell;
		uint32_t cell_count;
	} *rows;
	size_t row_count;
};

/* Both start a zeroed table, which needs table_free() on failure too. */
int table_load(struct table *table, const char *path);
int table_decode(struct table *table, const char *path, const void *data,
		 size_t size);
void table_free(struct table *table);

/* How much a row looks like the one that is sought; 0 if not at all */
typedef unsigned int (*table_score_fn)(const struct table *table, size_t row);

/*
 * Finds the delimiter under which one of the first rows scores highest, and
 * parses the table with it. The earliest of equal rows wins.
 *
 * Return: 1 with that row in *@row; 0 if no row scores, in which case another
 * @score can be tried; or a negative errno.
 */
int table_parse(struct table *table, table_score_fn score, size_t *row);

/* Return: the text, which is empty past the end of the row or for NO_COLUMN. */
const char *table_cell(const struct table *table, size_t row, int column);

/*
 * Whether a cell is one of @names, such as "uri|url". Case, spaces and ASCII
 * punctuation in the cell do not count.
 */
bool cell_is_named(const char *cell, const char *names);
/* Return: the first column with one of @names in @row, or NO_COLUMN. */
int table_column(const struct table *table, size_t row, const char *names);

/* Refuses a row with more cells than @columns, which would be lost. */
int table_check_width(const struct table *table, size_t row, size_t columns);

/* Puts the file and the row before the message of @err, and returns that. */
int fail_in_row(int err, const struct table *table, size_t row);

/* Sets the message for a list that cannot be used. */
#define bad_list(...) fail_as("bad-list", EILSEQ, __VA_ARGS__)

#endif

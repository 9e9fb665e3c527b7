/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The list of a run, and what each of its rows puts on a tag. */
#ifndef LIBPUK_PROGRAM_ROWS_H
#define LIBPUK_PROGRAM_ROWS_H

#include "csv/table.h"

enum value {
	VALUE_URI,
	VALUE_TEXT,
	VALUE_ITEM,
	VALUE_OWNER,
	VALUE_PART,
	VALUE_PARTS,
	VALUE_AFI,
	VALUE_COUNT
};

#define NO_AFI (-1)

/* Rows are indexed from 0, not counting the title and the header. */
struct rows {
	struct table table;
	size_t first, count;
	int columns[VALUE_COUNT];
	enum libpuk_item_model model;
	char *owner, *language;
};

/* A message, an item or neither, and perhaps an AFI */
struct payload {
	struct libpuk_ndef *message;
	struct libpuk_item *item;
	int afi;
};

/* @rows is zeroed, and needs rows_free() on failure too. */
int rows_load(struct rows *rows, const char *path,
	      const struct libpuk_program_options *options);
void rows_free(struct rows *rows);

/* The row's number in a spreadsheet, and back; -1 if no row has that number */
uint32_t rows_number(const struct rows *rows, size_t index);
long rows_find(const struct rows *rows, uint32_t number);

const char *rows_value(const struct rows *rows, size_t index, enum value value);
/* Tells whether a row has changed since it was logged. */
uint32_t rows_checksum(const struct rows *rows, size_t index);

/* @payload needs payload_free() on failure too. */
int payload_build(const struct rows *rows, size_t index,
		  struct payload *payload);
void payload_free(struct payload *payload);

#endif

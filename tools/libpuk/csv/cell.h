/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cells that mean the same after a spreadsheet has opened and saved them. */
#ifndef LIBPUK_CSV_CELL_H
#define LIBPUK_CSV_CELL_H

#include <stdio.h>

#include "core/internal.h"

/* Such as 2026-03-01 14:05:09, with its NUL */
#define LOCAL_TIME_SIZE	20

enum cell_kind {
	CELL_TEXT,	/* must not become a formula */
	CELL_CODE,	/* nor a number that loses digits, nor a date */
	CELL_HEX,	/* likewise, but marked with 0x where needed */
};

/*
 * Writes a cell and then @end, which is a comma or a newline. A row is always
 * one line, since control characters are written as by cell_escape().
 */
void cell_write(FILE *out, const char *text, enum cell_kind kind, char end);

/* @text with \xNN for control characters and broken UTF-8, to free() */
char *cell_escape(const char *text, size_t length);

/* @cell without the apostrophe that keeps a spreadsheet from changing it */
const char *cell_unguard(const char *cell);

/* Whether @cell is a number with an exponent, such as 9.82E+14 */
bool cell_is_rounded(const char *cell);
/* Refuses such a cell. @what is "id" or "item id". */
int cell_check_rounding(const char *cell, const char *what);

/* The length of @cell without the .0 or .00 that a whole number may have got */
size_t cell_without_decimals(const char *cell);

/*
 * Refuses an item id that was rounded or formatted as a number, and the word
 * under a column that was added up. @cell still has its apostrophe, if any.
 */
int cell_check_item(const char *cell);

/* Return: a number from 0 to @max, also as 2.0 or 2E+00, or else -1. */
int cell_whole_number(const char *cell, int max);

void format_local_time(int64_t seconds, char text[LOCAL_TIME_SIZE]);

#endif

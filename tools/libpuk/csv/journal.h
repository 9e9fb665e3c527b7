/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A CSV file that grows by a line at a time, and survives a crash. */
#ifndef LIBPUK_CSV_JOURNAL_H
#define LIBPUK_CSV_JOURNAL_H

#include <stdio.h>

#include "csv/table.h"

/* A zeroed journal has no file, and writing to it does nothing. */
struct journal {
	char *path;
	int fd;
};

/* Prints whole lines. */
typedef void (*journal_print_fn)(FILE *out, const void *context);

/*
 * Opens or creates the file, and locks it against other programs. @old gets
 * what it holds, with the header in row 0, or no rows if it is empty.
 *
 * The header must have every name in @required, which ends with NULL. One of
 * them is "time", which is to follow every cell that is read back: a last line
 * without its newline is dropped as torn unless it has the whole time.
 *
 * Call journal_replace() before the first journal_append().
 */
int journal_open(struct journal *journal, const char *path,
		 const char *const *required, struct table *old);

/* Both return once the lines are on the disk. A failure changes nothing. */
int journal_replace(struct journal *journal, journal_print_fn print,
		    const void *context);
int journal_append(struct journal *journal, journal_print_fn print,
		   const void *context);

void journal_close(struct journal *journal);

#endif

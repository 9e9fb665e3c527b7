/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Giving one tag its row. */
#ifndef LIBPUK_PROGRAM_WRITE_H
#define LIBPUK_PROGRAM_WRITE_H

#include "program/ledger.h"

struct attempt {
	struct ledger *ledger;
	struct libpuk_tag *tag;
	bool overwrite;
	/* Results */
	long index;		/* of the tag's row, or -1 */
	bool confirmed;
	int err;		/* why the tag failed */
};

/*
 * The caller holds a claim.
 *
 * Return: LIBPUK_PROGRAM_DONE, LIBPUK_PROGRAM_REFUSED,
 * LIBPUK_PROGRAM_UNFINISHED, or a negative errno from the log.
 */
int give_row(struct attempt *attempt);

#endif

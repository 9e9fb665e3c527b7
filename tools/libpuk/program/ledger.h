/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Which row of a run belongs to which tag, in memory and in the log. */
#ifndef LIBPUK_PROGRAM_LEDGER_H
#define LIBPUK_PROGRAM_LEDGER_H

#include "csv/journal.h"
#include "program/rows.h"

enum row_state { ROW_FREE, ROW_STARTED, ROW_DONE };

struct binding {
	uint64_t uid;		/* unless the row is free */
	enum row_state state;
};

struct ledger {
	const struct rows *rows;
	struct journal journal;
	struct binding *bindings;	/* by row */
	void *by_uid;		/* a tree of those that are not free */
	size_t done;
	size_t free_from;	/* no earlier row is free */
};

/* @ledger is zeroed, and needs ledger_close() on failure too. */
int ledger_open(struct ledger *ledger, const struct rows *rows,
		const char *log);
void ledger_close(struct ledger *ledger);

/* These return a row's index, or -1. */
long ledger_row_of(const struct ledger *ledger, uint64_t uid);
long ledger_next_free(struct ledger *ledger);

/* Changes the state of a row, once the log has that on the disk. */
int ledger_record(struct ledger *ledger, size_t index, uint64_t uid,
		  enum row_state state);

#endif

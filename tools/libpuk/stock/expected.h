/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The list of what a stocktake expects, indexed by tag id or by item id. */
#ifndef LIBPUK_STOCK_EXPECTED_H
#define LIBPUK_STOCK_EXPECTED_H

#include "csv/table.h"

#define EXPECTED_MASKS_MAX	LIBPUK_ID_CANDIDATES_MAX

struct expected {
	struct table table;
	bool has_header;
	size_t first_row;	/* of data; the header is the row before it */
	size_t columns;
	int key_column;
	bool by_item;		/* the keys are library items, not tags */

	struct expected_key *keys;	/* sorted */
	size_t key_count;
	uint64_t masks[EXPECTED_MASKS_MAX];
	size_t mask_count;

	bool *found;		/* by row of the table */
	size_t missing;
};

/* @list is zeroed, and needs expected_free() on failure too. */
int expected_load(struct expected *list, const char *path);
void expected_free(struct expected *list);

/* The id or the item as it stands in @row */
const char *expected_key_text(const struct expected *list, size_t row);

/*
 * Marks every row that names this tag or its @item, which may be NULL.
 *
 * Return: the first of those rows, or -1.
 */
long expected_mark(struct expected *list, const struct puk_tag *tag,
		   const char *item);

#endif

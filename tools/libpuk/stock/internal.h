/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The inside of a stocktake */
#ifndef LIBPUK_STOCK_INTERNAL_H
#define LIBPUK_STOCK_INTERNAL_H

#include "csv/journal.h"
#include "stock/expected.h"

/* In the order of the file. See journal_open() for why the time is last. */
enum column {
	COLUMN_ID,
	COLUMN_FAMILY,
	COLUMN_STATUS,
	COLUMN_HEX,
	COLUMN_CONTENT,
	COLUMN_ITEM,
	COLUMN_TEXT,
	COLUMN_READER,
	COLUMN_TIME,
	COLUMN_FROM_LIST,
};

enum content {
	CONTENT_UNREAD,
	CONTENT_NONE,
	CONTENT_LIBRARY,	/* the text is the item id */
	CONTENT_NDEF,
};

/* A tag that was seen. Its strings may be NULL. */
struct sighting {
	uint64_t id;
	enum puk_family family;
	enum content content;
	size_t row;		/* in the result */
	long list_row;		/* or -1 */
	char *text;
	char *reader;
	char *time;
};

struct stock_column {
	enum column kind;
	int list_column;
	char *name;
};

struct libpuk_stock {
	enum libpuk_id_form form;
	bool has_list, wants_content, finished;
	struct expected list;
	struct journal journal;
	/* Rows cannot be appended until it has been written in our own form. */
	bool file_is_as_found;

	struct stock_column columns[COLUMN_FROM_LIST + TABLE_COLUMNS_MAX];
	size_t column_count;

	struct sighting **seen;
	size_t seen_count, seen_room, found_count;
	void *index;		/* a tree of the same, for tsearch() */
	size_t *missing;	/* rows of the list, once finished */
	size_t missing_count;
};

/* stock.c */
/* Return: the tag's sighting, which is made if it is new, or NULL. */
struct sighting *stock_sighting(struct libpuk_stock *stock,
				const struct puk_tag *tag);
/* Looks the tag up in the list, unless it has been found there already. */
void stock_match(struct libpuk_stock *stock, struct sighting *sighting);

/* columns.c */
extern const char *const column_names[COLUMN_FROM_LIST];
extern const char *const content_names[CONTENT_NDEF + 1];
extern const char *const status_names[LIBPUK_STOCK_UNEXPECTED + 1];
/* @with_hex adds a column of whole ids, since some forms leave bits out. */
int columns_choose(struct libpuk_stock *stock, bool with_hex);

/* content.c: a failure leaves the content unread. */
void content_read(struct libpuk_reader *reader, const struct puk_tag *identity,
		  struct sighting *sighting);

/* file.c */
/* Takes up the tags that the file holds, and chooses the columns. */
int stock_file_open(struct libpuk_stock *stock, const char *path);
int stock_file_rewrite(struct libpuk_stock *stock);
int stock_file_append(struct libpuk_stock *stock, size_t row);

#endif

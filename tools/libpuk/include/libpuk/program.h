/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Programming a run of ISO 15693 tags, each with the next row of a list. */
#ifndef LIBPUK_PROGRAM_H
#define LIBPUK_PROGRAM_H

#include <libpuk/library.h>

#ifdef __cplusplus
extern "C" {
#endif

/*
 * A row is bound to a tag in the log before the first write. It is freed again
 * only if the tag is then seen to be unchanged. So no row reaches two tags and
 * no tag gets two rows, wherever the run is cut off.
 */
struct libpuk_program;

/* Write to tags that hold other data too */
#define LIBPUK_PROGRAM_OVERWRITE	(1U << 0)

/**
 * struct libpuk_program_options - what a list leaves open; zero is the default
 * @flags: %LIBPUK_PROGRAM_OVERWRITE or 0
 * @model: &enum libpuk_item_model of the rows that have an item
 * @owner: the ISIL of the items that have none, or NULL
 * @language: the language of the texts, or NULL for "en"
 * @column: "uri", "text" or "item" if the list is that column without a header;
 *	otherwise NULL
 * @reserved: must be NULL
 */
struct libpuk_program_options {
	uint32_t flags;
	uint32_t model;
	const char *owner;
	const char *language;
	const char *column;
	const void *reserved[4];
};

/**
 * libpuk_program_new() - check a whole list, and start or continue a run
 * @list: a CSV file with columns among uri, text, item, owner, part, parts and
 *	afi. Others are ignored
 * @log: the CSV file that records the run, or NULL to keep it only in memory
 * @options: may be NULL
 * @program: gets the run
 *
 * Return: 0; -EILSEQ if a file cannot be used, or the log is of another list,
 * with the row in the message; -EFBIG past 64 MiB or 1,000,000 rows; or an
 * error from opening a file.
 */
int libpuk_program_new(const char *list, const char *log,
		       const struct libpuk_program_options *options,
		       struct libpuk_program **program);

/**
 * enum libpuk_program_result - what a step did; skip those that you do not know
 * @LIBPUK_PROGRAM_IDLE: nothing new is in the field
 * @LIBPUK_PROGRAM_DONE: the tag holds its row, and can be taken away
 * @LIBPUK_PROGRAM_ALREADY: the tag got its row earlier, and was left alone
 * @LIBPUK_PROGRAM_SEVERAL: several new tags are there, so none is written
 * @LIBPUK_PROGRAM_REFUSED: the tag got no row; libpuk_error_message() says why
 * @LIBPUK_PROGRAM_UNFINISHED: the tag may hold part of its row, which stays
 *	bound to it; libpuk_error_message() says why
 */
enum libpuk_program_result {
	LIBPUK_PROGRAM_IDLE,
	LIBPUK_PROGRAM_DONE,
	LIBPUK_PROGRAM_ALREADY,
	LIBPUK_PROGRAM_SEVERAL,
	LIBPUK_PROGRAM_REFUSED,
	LIBPUK_PROGRAM_UNFINISHED,
};

/**
 * struct libpuk_program_event - the tag and the row that a result is about
 * @tag: its family and id; zero for %LIBPUK_PROGRAM_SEVERAL
 * @row: the row of the list as a spreadsheet numbers it, or 0 for none
 * @confirmed: false if the row's AFI was accepted but could not be read back
 *
 * The library owns this struct, and may add fields at the end.
 */
struct libpuk_program_event {
	struct puk_tag tag;
	uint32_t row;
	bool confirmed;
};

/**
 * libpuk_program_step() - look at the field once, and deal with at most one tag
 * @program: from libpuk_program_new()
 * @reader: an open reader, which is claimed during the call
 * @event: gets the details, which last until the next call
 *
 * Call it several times a second. A tag is written once two calls in a row have
 * found it to be the only new one. A tag that stays in the field is reported
 * only once, unless it is tried again after a failure.
 *
 * Return: &enum libpuk_program_result, or a negative errno for a failure of the
 * reader or of the log. The run can go on after either.
 */
int libpuk_program_step(struct libpuk_program *program,
			struct libpuk_reader *reader,
			const struct libpuk_program_event **event);

/**
 * libpuk_program_rows() - count the rows of a run's list
 * @program: from libpuk_program_new()
 * @done: gets how many of them are on a tag
 *
 * Return: how many there are in all.
 */
size_t libpuk_program_rows(const struct libpuk_program *program, size_t *done);

/**
 * libpuk_program_unfinished() - list the rows that wait for their tag's return
 * @program: from libpuk_program_new()
 * @after: 0 for the first, and then the last result
 * @tag: gets the tag
 *
 * Return: the number of the next such row, or 0 if there is none.
 */
uint32_t libpuk_program_unfinished(const struct libpuk_program *program,
				   uint32_t after, struct puk_tag *tag);

/**
 * libpuk_program_column() - name the columns that a list can have
 * @column: from 0
 *
 * Return: a name such as "uri", or NULL past the last.
 */
const char *libpuk_program_column(size_t column);

/**
 * libpuk_program_cell() - get a value of a row
 * @program: from libpuk_program_new()
 * @row: as in &struct libpuk_program_event
 * @column: as for libpuk_program_column()
 *
 * Return: UTF-8 that lasts as long as @program; empty if the row lacks it.
 */
const char *libpuk_program_cell(const struct libpuk_program *program,
				uint32_t row, size_t column);

/**
 * libpuk_program_free() - end a run, which its log can continue
 * @program: may be NULL
 */
void libpuk_program_free(struct libpuk_program *program);

#ifdef __cplusplus
}
#endif

#endif /* LIBPUK_PROGRAM_H */

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Stock-taking: every tag that was seen, once each, compared with a list. */
#ifndef LIBPUK_STOCK_H
#define LIBPUK_STOCK_H

#include <libpuk/id.h>
#include <libpuk/reader.h>

#ifdef __cplusplus
extern "C" {
#endif

struct libpuk_stock;

/**
 * enum libpuk_stock_status - how a row compares with the list
 * @LIBPUK_STOCK_SEEN: "seen": there is no list
 * @LIBPUK_STOCK_FOUND: "found": the tag was seen, and is on the list
 * @LIBPUK_STOCK_MISSING: "missing": it is on the list, and has not been seen
 * @LIBPUK_STOCK_UNEXPECTED: "unexpected": it was seen, and is not on the list
 */
enum libpuk_stock_status {
	LIBPUK_STOCK_SEEN,
	LIBPUK_STOCK_FOUND,
	LIBPUK_STOCK_MISSING,
	LIBPUK_STOCK_UNEXPECTED,
};

/* Read each tag's library item or NDEF text */
#define LIBPUK_STOCK_CONTENT	(1U << 0)

/**
 * libpuk_stock_new() - start a stocktake, or continue one
 * @list: a CSV file of the tags that are expected, or NULL. If it names library
 *	items and no tags, %LIBPUK_STOCK_CONTENT is implied
 * @output: the CSV file to write, or NULL. The tags that it already holds count
 *	as seen
 * @form: how to write ids; one that has no such form is written in hex
 * @flags: %LIBPUK_STOCK_CONTENT or 0
 * @stock: gets the stocktake
 *
 * Return: 0; -EILSEQ if a file cannot be used, with the row in the message;
 * -EFBIG past 64 MiB or 1,000,000 rows; or an error from opening a file.
 */
int libpuk_stock_new(const char *list, const char *output,
		     enum libpuk_id_form form, unsigned int flags,
		     struct libpuk_stock **stock);

/**
 * libpuk_stock_add() - count a tag that a watch or a scan has reported
 * @stock: from libpuk_stock_new()
 * @reader: the reader that saw it. If NULL, no content is read
 * @tag: its family and id
 * @row: gets its row, on which libpuk_stock_cell() can be called
 *
 * The row is on the disk when this returns. If the tag's content cannot be
 * read, it counts all the same, and is read when it is added again.
 *
 * Return: 1 if the row is new or has changed, 0 if not, or a negative errno.
 */
int libpuk_stock_add(struct libpuk_stock *stock, struct libpuk_reader *reader,
		     const struct puk_tag *tag, size_t *row);

/**
 * libpuk_stock_finish() - add the rows of what is missing, and rewrite the file
 * @stock: a stocktake, to which no tag can be added afterwards
 *
 * Return: 0 or a negative errno. The rows are added in either case.
 */
int libpuk_stock_finish(struct libpuk_stock *stock);

/**
 * libpuk_stock_count() - count the tags, or the list's rows, with one status
 * @stock: from libpuk_stock_new()
 * @status: %LIBPUK_STOCK_SEEN counts every tag that was seen
 *
 * Return: the number so far.
 */
size_t libpuk_stock_count(const struct libpuk_stock *stock,
			  enum libpuk_stock_status status);

/**
 * libpuk_stock_rows() - count the rows of the result
 * @stock: from libpuk_stock_new()
 *
 * Return: one for each tag, in the order in which they were seen, and after
 * libpuk_stock_finish() one for each that is missing.
 */
size_t libpuk_stock_rows(const struct libpuk_stock *stock);

/**
 * libpuk_stock_row_is_final() - whether a row will stay as it is
 * @stock: from libpuk_stock_new()
 * @row: less than libpuk_stock_rows()
 *
 * Return: false while the tag's content is still to be read.
 */
bool libpuk_stock_row_is_final(const struct libpuk_stock *stock, size_t row);

/**
 * libpuk_stock_column() - name a column of the result
 * @stock: from libpuk_stock_new()
 * @column: from 0. The first is "id", and the list's other columns come last
 *
 * Return: a name that no other column has, or NULL past the last.
 */
const char *libpuk_stock_column(const struct libpuk_stock *stock,
				size_t column);

/**
 * libpuk_stock_cell() - get a cell of the result
 * @stock: from libpuk_stock_new()
 * @row: less than libpuk_stock_rows()
 * @column: as for libpuk_stock_column()
 * @buffer: room for %LIBPUK_ID_SIZE bytes, which is used for ids
 *
 * Return: UTF-8, which may be empty. It lasts until the next tag is added.
 */
const char *libpuk_stock_cell(const struct libpuk_stock *stock, size_t row,
			      size_t column, char *buffer);

/**
 * libpuk_stock_free() - end a stocktake, which its file can continue
 * @stock: may be NULL
 */
void libpuk_stock_free(struct libpuk_stock *stock);

#ifdef __cplusplus
}
#endif

#endif /* LIBPUK_STOCK_H */

// SPDX-License-Identifier: LGPL-2.1-or-later
/* The tags that a stocktake has seen. */
#include <search.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>

#include "csv/cell.h"
#include "stock/internal.h"

static int compare_sightings(const void *first, const void *second)
{
	const struct sighting *a = first, *b = second;

	if (a->id != b->id)
		return a->id < b->id ? -1 : 1;
	return (int)a->family - (int)b->family;
}

struct sighting *stock_sighting(struct libpuk_stock *stock,
				const struct puk_tag *tag)
{
	struct sighting wanted = {
		.id = tag->id,
		.family = tag->family,
		.row = stock->seen_count,
		.list_row = -1,
	};
	struct sighting **node =
		tfind(&wanted, &stock->index, compare_sightings);
	struct sighting *new;

	if (node)
		return *node;
	if (stock->seen_count == stock->seen_room) {
		size_t room = 2 * stock->seen_room + 64;
		struct sighting **seen = reallocarray(
			stock->seen, room, sizeof(struct sighting *));

		if (!seen)
			return NULL;
		stock->seen = seen;
		stock->seen_room = room;
	}
	new = malloc(sizeof(*new));
	if (!new)
		return NULL;
	*new = wanted;
	if (!tsearch(new, &stock->index, compare_sightings)) {
		free(new);
		return NULL;
	}
	stock->seen[stock->seen_count++] = new;
	return new;
}

static void free_sighting(void *node)
{
	struct sighting *sighting = node;

	free(sighting->text);
	free(sighting->reader);
	free(sighting->time);
	free(sighting);
}

void stock_match(struct libpuk_stock *stock, struct sighting *sighting)
{
	struct puk_tag tag = { .id = sighting->id, .family = sighting->family };

	if (!stock->has_list || sighting->list_row >= 0)
		return;
	sighting->list_row = expected_mark(
		&stock->list, &tag,
		sighting->content == CONTENT_LIBRARY ? sighting->text : NULL);
	stock->found_count += sighting->list_row >= 0;
}

static bool same_file(const char *first, const char *second)
{
	struct stat a, b;

	return !stat(first, &a) && !stat(second, &b) && a.st_dev == b.st_dev &&
	       a.st_ino == b.st_ino;
}

static int start(struct libpuk_stock *stock, const char *list,
		 const char *output)
{
	if (list && output && same_file(list, output))
		return fail(
			EINVAL,
			"%s is the list; choose another file for the result",
			output);
	if (list) {
		int err = expected_load(&stock->list, list);

		if (err)
			return err;
		stock->has_list = true;
		stock->wants_content |= stock->list.by_item;
	}
	if (output)
		return stock_file_open(stock, output);
	return columns_choose(stock, stock->form != LIBPUK_ID_HEX);
}

int libpuk_stock_new(const char *list, const char *output,
		     enum libpuk_id_form form, unsigned int flags,
		     struct libpuk_stock **stock)
{
	struct libpuk_stock *new;
	int err;

	if (flags & ~LIBPUK_STOCK_CONTENT || !libpuk_id_form_name(form))
		return fail(EINVAL, "unknown flags or form for a stocktake");
	new = calloc(1, sizeof(*new));
	if (!new)
		return fail_memory();
	new->form = form;
	new->wants_content = flags & LIBPUK_STOCK_CONTENT;
	err = start(new, list, output);
	if (err) {
		libpuk_stock_free(new);
		return err;
	}
	*stock = new;
	return 0;
}

static int note_time_and_place(struct sighting *sighting,
			       struct libpuk_reader *reader)
{
	char now[LOCAL_TIME_SIZE];

	format_local_time(time(NULL), now);
	sighting->time = strdup(now);
	if (reader) {
		const struct puk_info *info = libpuk_reader_info(reader);

		/* The node's number can change when the reader comes back. */
		if (info->serial_length)
			sighting->reader =
				cell_escape(info->serial, info->serial_length);
		else
			sighting->reader = strdup(libpuk_reader_device(reader));
	}
	return sighting->time ? 0 : fail_memory();
}

int libpuk_stock_add(struct libpuk_stock *stock, struct libpuk_reader *reader,
		     const struct puk_tag *tag, size_t *row)
{
	size_t count = stock->seen_count;
	struct sighting *sighting;
	bool changed;
	int err;

	if (stock->finished)
		return fail(EINVAL, "the stocktake is finished");
	if (!libpuk_family_name(tag->family))
		return fail(EINVAL, "there is no family %u", tag->family);
	sighting = stock_sighting(stock, tag);
	if (!sighting)
		return fail_memory();
	*row = sighting->row;
	changed = stock->seen_count > count;
	if (changed) {
		err = note_time_and_place(sighting, reader);
		if (err)
			return err;
	}
	if (reader && !libpuk_stock_row_is_final(stock, *row)) {
		content_read(reader, tag, sighting);
		changed |= sighting->content != CONTENT_UNREAD;
	}
	if (!changed)
		return 0;
	stock_match(stock, sighting);
	err = stock_file_append(stock, *row);
	return err ? err : 1;
}

int libpuk_stock_finish(struct libpuk_stock *stock)
{
	const struct expected *list = &stock->list;

	if (!stock->finished && list->missing) {
		stock->missing = calloc(list->missing, sizeof(*stock->missing));
		if (!stock->missing)
			return fail_memory();
		for (size_t row = list->first_row; row < list->table.row_count;
		     row++)
			if (!list->found[row])
				stock->missing[stock->missing_count++] = row;
	}
	stock->finished = true;
	return stock_file_rewrite(stock);
}

size_t libpuk_stock_count(const struct libpuk_stock *stock,
			  enum libpuk_stock_status status)
{
	switch (status) {
	case LIBPUK_STOCK_SEEN:
		return stock->seen_count;
	case LIBPUK_STOCK_FOUND:
		return stock->found_count;
	case LIBPUK_STOCK_MISSING:
		return stock->list.missing;
	case LIBPUK_STOCK_UNEXPECTED:
		return stock->has_list ?
			       stock->seen_count - stock->found_count :
			       0;
	}
	return 0;
}

size_t libpuk_stock_rows(const struct libpuk_stock *stock)
{
	return stock->seen_count + stock->missing_count;
}

bool libpuk_stock_row_is_final(const struct libpuk_stock *stock, size_t row)
{
	return stock->finished || !stock->wants_content ||
	       row >= stock->seen_count ||
	       stock->seen[row]->content != CONTENT_UNREAD;
}

void libpuk_stock_free(struct libpuk_stock *stock)
{
	if (!stock)
		return;
	journal_close(&stock->journal);
	expected_free(&stock->list);
	tdestroy(stock->index, free_sighting);
	for (size_t i = 0; i < stock->column_count; i++)
		free(stock->columns[i].name);
	free(stock->seen);
	free(stock->missing);
	free(stock);
}

// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * The log has a line for each change of a row's state. A line is written before
 * the tag is, so a torn one was never acted on and can be dropped.
 */
#include <limits.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "csv/cell.h"
#include "program/ledger.h"

/* With a letter in front, a spreadsheet leaves the checksum alone. */
#define CHECKSUM_FORMAT	"c%08X"
#define CHECKSUM_SIZE	10

/* The row's values come before the time, for people to read. */
enum { LOG_ROW, LOG_ID, LOG_STATUS, LOG_CHECK, LOG_TIME, LOG_COLUMNS };

static const char *const log_columns[LOG_COLUMNS + 1] = {
	"row", "id", "status", "check", "time",
};

static const char *const state_names[] = {
	[ROW_FREE] = "released", [ROW_STARTED] = "started", [ROW_DONE] = "done",
};

struct log_entry {
	const struct rows *rows;
	size_t index;
	struct binding binding;
	const char *time;
};

static int compare_uids(const void *first, const void *second)
{
	const struct binding *a = first, *b = second;

	return (a->uid > b->uid) - (a->uid < b->uid);
}

long ledger_row_of(const struct ledger *ledger, uint64_t uid)
{
	struct binding **node = tfind(&(struct binding){ .uid = uid },
				      &ledger->by_uid, compare_uids);

	return node ? *node - ledger->bindings : -1;
}

long ledger_next_free(struct ledger *ledger)
{
	for (; ledger->free_from < ledger->rows->count; ledger->free_from++)
		if (ledger->bindings[ledger->free_from].state == ROW_FREE)
			return (long)ledger->free_from;
	return -1;
}

static int apply(struct ledger *ledger, const struct log_entry *entry)
{
	struct binding *binding = &ledger->bindings[entry->index];

	if (binding->state != ROW_FREE)
		tdelete(binding, &ledger->by_uid, compare_uids);
	ledger->done -= binding->state == ROW_DONE;
	*binding = entry->binding;
	ledger->done += binding->state == ROW_DONE;
	if (binding->state != ROW_FREE)
		return tsearch(binding, &ledger->by_uid, compare_uids) ?
			       0 :
			       fail_memory();
	if (entry->index < ledger->free_from)
		ledger->free_from = entry->index;
	return 0;
}

static void print_entry(FILE *out, const void *context)
{
	const struct log_entry *entry = context;
	char id[LIBPUK_ID_SIZE];

	fprintf(out, "%u,", rows_number(entry->rows, entry->index));
	cell_write(out,
		   libpuk_id_format(PUK_FAMILY_ISO15693, entry->binding.uid,
				    LIBPUK_ID_HEX, id),
		   CELL_HEX, ',');
	fprintf(out, "%s," CHECKSUM_FORMAT ",",
		state_names[entry->binding.state],
		rows_checksum(entry->rows, entry->index));
	for (int i = 0; i < VALUE_COUNT; i++)
		cell_write(out, rows_value(entry->rows, entry->index, i),
			   i == VALUE_ITEM ? CELL_CODE : CELL_TEXT, ',');
	cell_write(out, entry->time, CELL_TEXT, '\n');
}

int ledger_record(struct ledger *ledger, size_t index, uint64_t uid,
		  enum row_state state)
{
	char now[LOCAL_TIME_SIZE];
	struct log_entry entry = { ledger->rows, index, { uid, state }, now };
	int err;

	format_local_time(time(NULL), now);
	err = journal_append(&ledger->journal, print_entry, &entry);
	if (err)
		return err;
	return apply(ledger, &entry);
}

/* The log as it was found */
struct history {
	struct table table;
	struct log_entry *entries;	/* by row of the table */
};

static int parse_row_number(const struct rows *rows, const char *const *cells,
			    size_t *index)
{
	int number = cell_whole_number(cells[LOG_ROW], INT_MAX);
	char checksum[CHECKSUM_SIZE] = "";
	long found;

	if (number <= 0)
		return bad_list("'%.40s' is not the number of a row",
				cells[LOG_ROW]);
	found = rows_find(rows, number);
	if (found >= 0)
		snprintf(checksum, sizeof(checksum), CHECKSUM_FORMAT,
			 rows_checksum(rows, found));
	if (found < 0 || strcasecmp(checksum, cells[LOG_CHECK]) != 0)
		return fail_as("wrong-log", EILSEQ,
			       "row %d of %s is not what was logged; a run must keep its list and its owner, and rows can only be added at the end",
			       number, rows->table.path);
	*index = found;
	return 0;
}

static int parse_entry(const struct ledger *ledger, const char *const *cells,
		       struct log_entry *entry)
{
	size_t state = 0;
	struct puk_tag tag;
	long row;
	int err;

	*entry = (struct log_entry){
		.rows = ledger->rows,
		.time = cells[LOG_TIME],
	};
	err = parse_row_number(ledger->rows, cells, &entry->index);
	if (err)
		return err;
	if (libpuk_id_parse(cells[LOG_ID], PUK_FAMILY_BIT(PUK_FAMILY_ISO15693),
			    &tag) < 0)
		return bad_list("'%.80s' is not the id of an ISO 15693 tag",
				cells[LOG_ID]);
	while (strcasecmp(cells[LOG_STATUS], state_names[state]) != 0)
		if (++state == ARRAY_SIZE(state_names))
			return bad_list(
				"the status '%.40s' is not started, done or released",
				cells[LOG_STATUS]);
	entry->binding = (struct binding){ tag.id, state };

	row = ledger_row_of(ledger, tag.id);
	if (row >= 0 ? (size_t)row != entry->index :
		       ledger->bindings[entry->index].state != ROW_FREE)
		return bad_list(
			"an earlier line gives this row to another tag, or this tag another row; keep the lines in their order");
	return 0;
}

static int replay(struct ledger *ledger, struct history *history)
{
	const struct table *table = &history->table;
	int columns[LOG_COLUMNS];

	if (!table->row_count)
		return 0;
	if (table->rows[0].cell_count > LOG_COLUMNS + VALUE_COUNT)
		return bad_list("%s has a column that was added later, and would be dropped; keep notes in a copy of the log",
				table->path);
	history->entries = calloc(table->row_count, sizeof(*history->entries));
	if (!history->entries)
		return fail_memory();
	for (int i = 0; i < LOG_COLUMNS; i++)
		columns[i] = table_column(table, 0, log_columns[i]);
	for (size_t row = 1; row < table->row_count; row++) {
		struct log_entry *entry = &history->entries[row];
		const char *cells[LOG_COLUMNS];
		int err;

		for (int i = 0; i < LOG_COLUMNS; i++)
			cells[i] = table_cell(table, row, columns[i]);
		err = table_check_width(table, row, LOG_COLUMNS + VALUE_COUNT);
		if (!err)
			err = parse_entry(ledger, cells, entry);
		if (err)
			return fail_in_row(err, table, row);
		/* Sorting the log must not undo a finished row. */
		if (entry->binding.state == ROW_STARTED &&
		    ledger->bindings[entry->index].state == ROW_DONE)
			continue;
		err = apply(ledger, entry);
		if (err)
			return err;
	}
	return 0;
}

static void print_history(FILE *out, const void *context)
{
	const struct history *history = context;

	for (int i = 0; i < LOG_TIME; i++)
		fprintf(out, "%s,", log_columns[i]);
	for (int i = 0; i < VALUE_COUNT; i++)
		fprintf(out, "%s,", libpuk_program_column(i));
	fprintf(out, "%s\n", log_columns[LOG_TIME]);
	for (size_t row = 1; row < history->table.row_count; row++)
		print_entry(out, &history->entries[row]);
}

int ledger_open(struct ledger *ledger, const struct rows *rows, const char *log)
{
	struct history history = {};
	int err;

	ledger->rows = rows;
	ledger->bindings = calloc(rows->count, sizeof(*ledger->bindings));
	if (!ledger->bindings)
		return fail_memory();
	if (!log)
		return 0;
	err = journal_open(&ledger->journal, log, log_columns, &history.table);
	if (!err)
		err = replay(ledger, &history);
	/* This drops a torn line, and undoes a spreadsheet's dialect. */
	if (!err)
		err = journal_replace(&ledger->journal, print_history,
				      &history);
	table_free(&history.table);
	free(history.entries);
	return err;
}

static void keep_binding(void *binding)
{
	(void)binding;
}

void ledger_close(struct ledger *ledger)
{
	journal_close(&ledger->journal);
	tdestroy(ledger->by_uid, keep_binding);
	free(ledger->bindings);
}

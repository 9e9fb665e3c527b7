// SPDX-License-Identifier: GPL-2.0-only
/* program: give each new tag the next row of a list */
#include <errno.h>
#include <limits.h>
#include <string.h>

#include "host/system.h"
#include "verbs.h"
#include "work/item-view.h"

#define NO_TIMEOUT	UINT_MAX
#define PAUSE_MS	100

struct run {
	struct call *call;
	struct libpuk_program *program;
	/* Only for waiting out a reconnect: each step scans for itself. */
	struct libpuk_watch *watch;
	bool away, silent;
};

static bool is_finished(const struct run *run)
{
	size_t done, rows = libpuk_program_rows(run->program, &done);

	return done == rows;
}

static void note_unfinished(const struct run *run)
{
	char id[LIBPUK_ID_SIZE];
	struct puk_tag tag;
	uint32_t row = 0;

	while ((row = libpuk_program_unfinished(run->program, row, &tag)))
		note("row %u is unfinished; put tag %s back to finish it", row,
		     format_id(&tag, id));
}

static void print_done_row(const struct run *run,
			   const struct libpuk_program_event *event)
{
	struct json_object *record = record_new();
	size_t done, rows = libpuk_program_rows(run->program, &done);
	const char *name;

	add_tag(record, &event->tag);
	add_number(record, "row", event->row);
	for (size_t i = 0; (name = libpuk_program_column(i)); i++)
		if (*libpuk_program_cell(run->program, event->row, i))
			add_text(record, name,
				 libpuk_program_cell(run->program, event->row,
						     i));
	if (run->call->json || !event->confirmed)
		add_bool(record, "confirmed", event->confirmed);
	print_row(run->call, record, 2);
	note("%zu of %zu done; take the tag away%s", done, rows,
	     done < rows ? ", and put down the next" : "");
	note_unfinished(run);
}

static void report(const struct run *run, int result,
		   const struct libpuk_program_event *event)
{
	char id[LIBPUK_ID_SIZE];

	switch (result) {
	case LIBPUK_PROGRAM_DONE:
		print_done_row(run, event);
		break;
	case LIBPUK_PROGRAM_ALREADY:
		note("tag %s already has row %u; take it away",
		     format_id(&event->tag, id), event->row);
		break;
	case LIBPUK_PROGRAM_SEVERAL:
		note("several new tags are in the field; leave only one");
		break;
	case LIBPUK_PROGRAM_REFUSED:
		note("tag %s got no row: %s%s", format_id(&event->tag, id),
		     libpuk_error_message(),
		     strcmp(libpuk_error_cause(), "other-data") ?
			     "" :
			     "; take it away, or use --overwrite");
		break;
	case LIBPUK_PROGRAM_UNFINISHED:
		note("row %u is unfinished, and is kept for tag %s; put that back to finish it: %s",
		     event->row, format_id(&event->tag, id),
		     libpuk_error_message());
		break;
	default:
		break;
	}
}

static int step(struct run *run)
{
	const struct libpuk_program_event *event;
	int ret = libpuk_program_step(run->program, run->call->reader, &event);
	bool silent = ret == -ETIMEDOUT || ret == -EBADMSG;

	if (silent && !run->silent)
		note("%s; still trying", libpuk_error_message());
	run->silent = silent;
	if (silent || ret == -ENODEV || ret == -EINTR || ret == -ECANCELED)
		return STATUS_DONE;
	report(run, ret, event);
	return check(ret);
}

static int pause_between_steps(struct run *run)
{
	const struct libpuk_event *event;
	int ret = libpuk_watch_next(run->watch, PAUSE_MS, &event);

	if (ret <= 0)
		return ret == -EINTR ? STATUS_DONE : check(ret);
	if (event->type == LIBPUK_EVENT_DISCONNECTED) {
		run->away = true;
		note("the reader has gone; waiting for it to come back");
	} else if (event->type == LIBPUK_EVENT_RECONNECTED) {
		run->away = false;
		note("the reader is back");
	}
	return STATUS_DONE;
}

static int stop_early(const struct run *run)
{
	size_t done, rows = libpuk_program_rows(run->program, &done);
	const char *advice =
		option(run->call, "log") ?
			"the same command continues" :
			"without --log, another run would start again at the first row";

	note_unfinished(run);
	if (interrupted())
		return fail_as("interrupted", STATUS_FAILED,
			       "stopped after %zu of %zu rows; %s", done, rows,
			       advice);
	return fail(run->away || run->silent ? STATUS_NO_READER : STATUS_NO_TAG,
		    "the time is up after %zu of %zu rows; %s", done, rows, advice);
}

static int program_tags(struct run *run, unsigned int timeout_ms)
{
	size_t done, rows = libpuk_program_rows(run->program, &done);
	int status = open_reader(run->call, 0);
	int64_t end;

	if (status)
		return status;
	status =
		check(libpuk_watch_new(run->call->reader, PUK_WATCH_F_TAGS,
				       PUK_FAMILY_BIT(PUK_FAMILY_ISO15693),
				       PUK_WATCH_INTERVAL_MAX_MS, &run->watch));
	if (status)
		return status;
	catch_interrupt(run->call);
	note("%zu of %zu done; put down one tag at a time", done, rows);
	note_unfinished(run);
	end = timeout_ms == NO_TIMEOUT ? INT64_MAX : now_ms() + timeout_ms;
	while (!status && !is_finished(run)) {
		if (interrupted() || now_ms() >= end)
			return stop_early(run);
		if (!run->away)
			status = step(run);
		if (!status && !is_finished(run))
			status = pause_between_steps(run);
	}
	return status;
}

static int run_program(struct call *call)
{
	struct libpuk_program_options options = {
		.flags = option(call, "overwrite") ? LIBPUK_PROGRAM_OVERWRITE :
						     0,
		.owner = option(call, "owner"),
		.language = option(call, "language"),
		.column = option(call, "column"),
	};
	unsigned int timeout_ms = NO_TIMEOUT;
	struct run run = { .call = call };
	enum libpuk_item_model model;
	int status;

	if (parse_item_model(call, &model) ||
	    parse_seconds("--timeout", option(call, "timeout"), &timeout_ms))
		return STATUS_USAGE;
	options.model = model;
	status = check(libpuk_program_new(call->args[0], option(call, "log"),
					  &options, &run.program));
	if (status)
		return status;
	if (is_finished(&run))
		note("the log shows that every row is on a tag already");
	else
		status = program_tags(&run, timeout_ms);
	libpuk_watch_free(run.watch);
	libpuk_program_free(run.program);
	return status;
}

const struct verb program_verbs[] = {
	{
		.name = "program",
		.args = "LIST",
		.summary = "give each new tag the next row of a CSV list",
		.details = "The columns are uri and text for an NDEF message, or item, owner, part and parts for a library tag, and afi. No row goes to two tags, and no tag gets two rows. With --log that also holds when the command is stopped and run again.",
		.options = OPTIONS(
			OPTION("log", "FILE", "record which tag has which row, or continue that run"),
			OPTION_OVERWRITE,
			OPTION("column", "uri|text|item", "what a list without a header holds"),
			OPTION("owner", "ISIL", "of items that name none"),
			OPTION_ITEM_MODEL,
			OPTION("language", "TAG", "of the texts (en)"),
			OPTION("timeout", "SECONDS", "stop after this long")),
		.run = run_program,
	},
	{}
};

// SPDX-License-Identifier: GPL-2.0-only
/* stocktake: a row for each tag that is seen, and for each that is missing */
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "host/system.h"
#include "verbs.h"

#define NO_TIMEOUT	UINT_MAX
/* A signal that comes just before a wait is noticed after this long. */
#define WAIT_MS		500

struct stocktake {
	struct call *call;
	struct libpuk_stock *stock;
	struct libpuk_watch *watch;
	bool has_list;
	bool away;		/* the only reader has gone */
	/* Rows whose content is unread are printed later. */
	size_t *held, held_count;
};

static void print_stock_row(const struct stocktake *run, size_t row)
{
	struct json_object *record = record_new();
	char buffer[LIBPUK_ID_SIZE];
	const char *name;
	int bare = 0;

	for (size_t i = 0; (name = libpuk_stock_column(run->stock, i)); i++) {
		const char *text =
			libpuk_stock_cell(run->stock, row, i, buffer);

		if (!*text && (i || !run->call->json))
			continue;
		add_text(record, name, text);
		/* The id, the family and the status need no label. */
		bare += i < (run->has_list ? 3 : 2);
	}
	print_row(run->call, record, bare);
}

static int print_or_hold(struct stocktake *run, size_t row)
{
	size_t *held;

	for (size_t i = 0;
	     libpuk_stock_row_is_final(run->stock, row) && i < run->held_count;
	     i++)
		if (run->held[i] == row)
			run->held[i] = run->held[--run->held_count];
	if (libpuk_stock_row_is_final(run->stock, row)) {
		print_stock_row(run, row);
		return STATUS_DONE;
	}
	held = reallocarray(run->held, run->held_count + 1, sizeof(*held));
	if (!held)
		return fail(STATUS_FAILED, "out of memory");
	run->held = held;
	held[run->held_count++] = row;
	return STATUS_DONE;
}

static const char *summary(const struct stocktake *run)
{
	size_t seen = libpuk_stock_count(run->stock, LIBPUK_STOCK_SEEN);
	static char text[128];

	if (run->has_list)
		snprintf(text, sizeof(text),
			 "%zu found, %zu missing, %zu unexpected",
			 libpuk_stock_count(run->stock, LIBPUK_STOCK_FOUND),
			 libpuk_stock_count(run->stock, LIBPUK_STOCK_MISSING),
			 libpuk_stock_count(run->stock,
					    LIBPUK_STOCK_UNEXPECTED));
	else
		snprintf(text, sizeof(text), "%zu tag%s", seen,
			 seen == 1 ? "" : "s");
	return text;
}

static void show_count(const struct stocktake *run)
{
	char label[160];

	snprintf(label, sizeof(label),
		 "Ctrl-C ends the stocktake. %s%sTags seen:",
		 run->has_list ? summary(run) : "", run->has_list ? ". " : "");
	progress(label, libpuk_stock_count(run->stock, LIBPUK_STOCK_SEEN), 0);
}

static int count_tag(struct stocktake *run, const struct puk_tag *tag)
{
	size_t row;
	int ret = libpuk_stock_add(run->stock, libpuk_watch_reader(run->watch),
				   tag, &row);

	return ret > 0 ? print_or_hold(run, row) : check(ret);
}

static int handle(struct stocktake *run, const struct libpuk_event *event)
{
	switch (event->type) {
	case LIBPUK_EVENT_ARRIVED:
		return count_tag(run, &event->tag);
	case LIBPUK_EVENT_BUTTON:
		if (event->tag.family && !(event->flags & PUK_EVENT_F_CUT))
			return count_tag(run, &event->tag);
		note("the button sent '%s', which names no tag", event->text);
		break;
	case LIBPUK_EVENT_LOST:
		note("%u events were lost; go over the last tags again",
		     event->lost);
		break;
	case LIBPUK_EVENT_DISCONNECTED:
		run->away = !option(run->call, "all");
		note("the reader has gone; waiting for it to come back");
		break;
	case LIBPUK_EVENT_RECONNECTED:
		run->away = false;
		note("the reader is back");
		break;
	default:
		break;
	}
	return STATUS_DONE;
}

static int collect(struct stocktake *run, unsigned int timeout_ms)
{
	int64_t end = timeout_ms == NO_TIMEOUT ? INT64_MAX :
						 now_ms() + timeout_ms;
	int status = STATUS_DONE;

	for (size_t row = 0; !status && row < libpuk_stock_rows(run->stock);
	     row++)
		status = print_or_hold(run, row);
	while (!status && !fflush(stdout)) {
		/* Events that are queued at the end are tags that were seen. */
		int64_t left = interrupted() ? 0 : end - now_ms();
		const struct libpuk_event *event;
		int ret;

		show_count(run);
		if (left < 0)
			left = 0;
		ret = libpuk_watch_next(run->watch,
					left < WAIT_MS ? (int)left : WAIT_MS,
					&event);
		if (ret > 0)
			status = handle(run, event);
		else if (ret != -EINTR)
			status = check(ret);
		if (!ret && !left)
			break;
	}
	return status;
}

static int finish(struct stocktake *run)
{
	size_t seen = libpuk_stock_rows(run->stock);
	int status = check(libpuk_stock_finish(run->stock));

	for (size_t i = 0; i < run->held_count; i++)
		print_stock_row(run, run->held[i]);
	for (size_t row = seen; row < libpuk_stock_rows(run->stock); row++)
		print_stock_row(run, row);
	if (run->held_count)
		note("the content of %zu of the tags could not be read",
		     run->held_count);
	note("%s", summary(run));
	if (!status && run->away && !interrupted())
		return fail(STATUS_NO_READER,
			    "the time is up, and the reader has not come back");
	forget_interrupt();
	return status;
}

static int take_stock(struct stocktake *run, const struct watch_options *want,
		      unsigned int timeout_ms)
{
	size_t earlier = libpuk_stock_rows(run->stock);
	int status = start_watch(run->call, want, &run->watch);

	if (status)
		return status;
	catch_interrupt(run->call);
	if (earlier)
		note("continuing %s, which holds %zu of the tags",
		     option(run->call, "output"), earlier);
	status = collect(run, timeout_ms);
	if (status)
		return status;
	return finish(run);
}

static int run_stocktake(struct call *call)
{
	struct stocktake run = { .call = call,
				 .has_list = option(call, "expect") };
	const char *form = option(call, "form"),
		   *output = option(call, "output");
	unsigned int timeout_ms = NO_TIMEOUT;
	struct watch_options want;
	int status;

	if (parse_watch(call, &want) ||
	    parse_seconds("--timeout", option(call, "timeout"), &timeout_ms))
		return STATUS_USAGE;
	if (output && !strcmp(output, "-"))
		return fail(
			STATUS_USAGE,
			"-o needs a file, which a later run can continue; --json is for pipes");
	status = check(libpuk_stock_new(
		option(call, "expect"), output,
		libpuk_id_form_from_name(form ? form : "hex"),
		option(call, "content") ? LIBPUK_STOCK_CONTENT : 0,
		&run.stock));
	if (!status)
		status = take_stock(&run, &want, timeout_ms);
	libpuk_watch_free(run.watch);
	libpuk_stock_free(run.stock);
	free(run.held);
	return status;
}

const struct verb stocktake_verbs[] = {
	{
		.name = "stocktake",
		.summary =
			"list every tag seen, once each, and compare with a list",
		.details =
			"It runs until Ctrl-C or the timeout, and carries on when the reader comes back after a drop. Each tag is in the -o file as soon as it is seen, and the same command continues that file.",
		.options = OPTIONS(
			OPTION("expect", "LIST",
			       "a CSV file of the tags or library items that should be there"),
			OPTION("content", NULL,
			       "read each tag's library item or NDEF text"),
			{ "output", "FILE",
			  "write CSV to this file, or continue it", 'o' },
			OPTION("timeout", "SECONDS", "stop after this long"),
			OPTIONS_WATCH, OPTION_ALL_READERS),
		.run = run_stocktake,
	},
	{}
};

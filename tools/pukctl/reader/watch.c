// SPDX-License-Identifier: GPL-2.0-only
/* watch: a line for each event */
#include <errno.h>
#include <limits.h>
#include <time.h>
#include <unistd.h>

#include "cli/describe.h"
#include "host/system.h"
#include "verbs.h"

#define NS_PER_S 1000000000
#define NS_PER_MS 1000000
#define NO_TIMEOUT UINT_MAX

static const char *const names[] = {
	[LIBPUK_EVENT_ARRIVED] = "arrived",
	[LIBPUK_EVENT_LEFT] = "left",
	[LIBPUK_EVENT_BUTTON] = "button",
	[LIBPUK_EVENT_LOST] = "lost",
};

static void add_time(struct json_object *record, int64_t ns)
{
	time_t seconds = ns / NS_PER_S;
	char text[32] = "";
	struct tm utc;

	if (gmtime_r(&seconds, &utc))
		strftime(text, sizeof(text), "%FT%T", &utc);
	add_format(record, "time", "%s.%03dZ", text,
		   (int)(ns % NS_PER_S / NS_PER_MS));
}

static void add_source(struct json_object *record, const struct call *call)
{
	struct json_object *reader = record_new();
	char host[HOST_NAME_MAX + 1] = "";

	gethostname(host, HOST_NAME_MAX);
	add_text(reader, "host", host);
	add_reader(reader, call->reader);
	json_object_object_add(record, "reader", reader);
}

static void print_event(const struct call *call,
			const struct libpuk_event *event)
{
	const struct puk_tag *tag = &event->tag;
	struct json_object *record = record_new();

	add_time(record, event->time_ns);
	add_text(record, "event", names[event->type]);
	if (tag->family && call->json)
		describe_tag(record, tag,
			     libpuk_chip_find(tag->family, tag->id, -1));
	else if (tag->family)
		add_tag(record, tag);
	if (event->type == LIBPUK_EVENT_BUTTON)
		add_chars(record, "text", event->text, event->text_length);
	if (event->flags & PUK_EVENT_F_CUT)
		add_bool(record, "cut", true);
	if (event->type == LIBPUK_EVENT_LOST)
		add_number(record, "count", event->lost);
	if (call->json)
		add_source(record, call);
	print_row(call, record, tag->family ? 4 : 2);
}

/* Returns whether the event counts for --count. */
static bool report(const struct call *call, const struct libpuk_event *event)
{
	switch (event->type) {
	case LIBPUK_EVENT_ARRIVED:
	case LIBPUK_EVENT_LEFT:
	case LIBPUK_EVENT_BUTTON:
	case LIBPUK_EVENT_LOST:
		print_event(call, event);
		return event->type != LIBPUK_EVENT_LOST;
	case LIBPUK_EVENT_DISCONNECTED:
		note("the reader has gone; waiting for it to come back");
		return false;
	case LIBPUK_EVENT_RECONNECTED:
		note("the reader is back as %s",
		     libpuk_reader_device(call->reader));
		return false;
	default:
		return false;
	}
}

static int follow(const struct call *call, struct libpuk_watch *watch,
		  unsigned int count, unsigned int timeout_ms)
{
	int64_t end = now_ms() + timeout_ms;
	bool connected = true;
	unsigned int seen = 0;

	while (!count || seen < count) {
		int64_t left = timeout_ms == NO_TIMEOUT ? -1 : end - now_ms();
		const struct libpuk_event *event;
		int ret;

		if (timeout_ms != NO_TIMEOUT && left <= 0)
			break;
		ret = libpuk_watch_next(watch, (int)left, &event);
		if (!ret || ret == -EINTR)
			continue;
		if (ret < 0)
			return check(ret);
		connected = event->type != LIBPUK_EVENT_DISCONNECTED;
		seen += report(call, event);
		if (fflush(stdout))
			return STATUS_DONE;	/* main() reports it */
	}
	if (!connected)
		return fail(STATUS_NO_READER,
			    "the time is up, and the reader has not come back");
	if (seen < count)
		return fail(STATUS_NO_TAG, "the time is up after %u of %u events",
			    seen, count);
	return STATUS_DONE;
}

static int run_watch(struct call *call)
{
	unsigned int timeout_ms = NO_TIMEOUT;
	struct libpuk_watch *watch = NULL;
	struct watch_options want;
	int status;

	if (parse_watch(call, &want) ||
	    parse_seconds("--timeout", option(call, "timeout"), &timeout_ms))
		return STATUS_USAGE;
	if (want.flags == PUK_WATCH_F_BUTTON &&
	    (want.families || want.interval_ms))
		return fail(STATUS_USAGE,
			    "--family and --interval do not apply to the button");

	status = open_reader(call, LIBPUK_OPEN_READ_ONLY) ?:
		 check(libpuk_watch_new(call->reader, want.flags, want.families,
					want.interval_ms, &watch)) ?:
		 follow(call, watch, want.count, timeout_ms);
	libpuk_watch_free(watch);
	return status;
}

const struct verb watch_verbs[] = {
	{
		.name = "watch",
		.summary = "show tags as they come and go, and the button",
		.details = "It carries on when the reader comes back after a drop. If the time is up before --count events have come, the exit status is 3.",
		.options = OPTIONS(
			OPTION("count", "N", "stop after this many events"),
			OPTION("timeout", "SECONDS", "stop after this long"),
			OPTIONS_WATCH),
		.run = run_watch,
	},
	{}
};

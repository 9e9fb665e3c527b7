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

struct tally {
	unsigned int events;	/* that count for --count */
	unsigned int readers, disconnected;
};

static const char *const names[] = {
	[LIBPUK_EVENT_ARRIVED] = "arrived",
	[LIBPUK_EVENT_LEFT] = "left",
	[LIBPUK_EVENT_BUTTON] = "button",
	[LIBPUK_EVENT_LOST] = "lost",
	[LIBPUK_EVENT_DISCONNECTED] = "disconnected",
	[LIBPUK_EVENT_RECONNECTED] = "connected",
	[LIBPUK_EVENT_CONNECTED] = "connected",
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

static void add_source(struct json_object *record,
		       const struct libpuk_reader *reader)
{
	struct json_object *source = record_new();
	char host[HOST_NAME_MAX + 1] = "";

	gethostname(host, HOST_NAME_MAX);
	add_text(source, "host", host);
	add_reader(source, reader);
	json_object_object_add(record, "reader", source);
}

static void print_event(const struct call *call,
			const struct libpuk_reader *reader,
			const struct libpuk_event *event)
{
	const struct puk_tag *tag = &event->tag;
	struct json_object *record = record_new();

	add_time(record, event->time_ns);
	add_text(record, "event", names[event->type]);
	if (tag->family && call->json) {
		describe_tag(record, tag,
			     libpuk_chip_find(tag->family, tag->id, -1));
	} else if (tag->family) {
		add_tag(record, tag);
		add_form(record, tag, LIBPUK_ID_ANIMAL);
	}
	if (!call->json && option(call, "all"))
		add_text(record, "reader", libpuk_reader_device(reader));
	if (event->type == LIBPUK_EVENT_BUTTON)
		add_chars(record, "text", event->text, event->text_length);
	if (event->flags & PUK_EVENT_F_CUT)
		add_bool(record, "cut", true);
	if (event->type == LIBPUK_EVENT_LOST)
		add_number(record, "count", event->lost);
	if (call->json)
		add_source(record, reader);
	print_row(call, record, tag->family ? 4 : 2);
}

static void report_connection(const struct call *call,
			      const struct libpuk_reader *reader,
			      const struct libpuk_event *event)
{
	if (option(call, "connections"))
		print_event(call, reader, event);
	else if (event->type == LIBPUK_EVENT_DISCONNECTED)
		note("the reader has gone from %s; waiting for it to come back",
		     libpuk_reader_info(reader)->port);
	else if (event->type == LIBPUK_EVENT_RECONNECTED)
		note("the reader is back as %s", libpuk_reader_device(reader));
}

static void report(const struct call *call, const struct libpuk_reader *reader,
		   const struct libpuk_event *event, struct tally *tally)
{
	switch (event->type) {
	case LIBPUK_EVENT_ARRIVED:
	case LIBPUK_EVENT_LEFT:
	case LIBPUK_EVENT_BUTTON:
	case LIBPUK_EVENT_LOST:
		tally->events += event->type != LIBPUK_EVENT_LOST;
		print_event(call, reader, event);
		return;
	case LIBPUK_EVENT_CONNECTED:
		tally->readers++;
		break;
	case LIBPUK_EVENT_DISCONNECTED:
		tally->disconnected++;
		break;
	case LIBPUK_EVENT_RECONNECTED:
		tally->disconnected--;
		break;
	default:
		return;
	}
	report_connection(call, reader, event);
}

/* Returns false if nobody reads the output any more, as after "| head -1". */
static bool wait_for_event(const struct libpuk_watch *watch, int64_t deadline)
{
	struct pollfd fds[] = {
		{ .fd = libpuk_watch_fd(watch), .events = POLLIN },
		{ .fd = STDOUT_FILENO },
	};

	wait_until(fds, ARRAY_SIZE(fds), deadline);
	return !fds[1].revents;
}

static int follow(const struct call *call, struct libpuk_watch *watch,
		  unsigned int count, int64_t deadline)
{
	struct tally tally = {};

	while ((!count || tally.events < count) && now_ms() < deadline) {
		const struct libpuk_event *event;
		int ret = libpuk_watch_next(watch, 0, &event);

		if (ret < 0 && ret != -EINTR)
			return check(ret);
		if (ret > 0)
			report(call, libpuk_watch_reader(watch), event, &tally);
		if (fflush(stdout))
			return STATUS_DONE;	/* main() reports it */
		if (!ret && !wait_for_event(watch, deadline))
			return STATUS_DONE;
	}
	if (tally.readers && tally.disconnected == tally.readers)
		return fail(STATUS_NO_READER,
			    "the time is up, and the reader has not come back; check its power and link");
	if (tally.events < count)
		return fail(STATUS_NO_TAG, "the time is up after %u of %u events",
			    tally.events, count);
	return STATUS_DONE;
}

static int run_watch(struct call *call)
{
	const char *timeout = option(call, "timeout");
	struct watch_options want;
	struct libpuk_watch *watch;
	unsigned int timeout_ms = 0;
	int status;

	if (parse_watch(call, &want) ||
	    parse_seconds("--timeout", timeout, &timeout_ms))
		return STATUS_USAGE;
	if (want.flags == PUK_WATCH_F_BUTTON &&
	    (want.families || want.interval_ms))
		return fail(STATUS_USAGE,
			    "--family and --interval do not apply to the button");

	want.flags |= LIBPUK_WATCH_F_CONNECTIONS;
	status = start_watch(call, &want, &watch);
	if (status)
		return status;
	status = follow(call, watch, want.count,
			timeout ? now_ms() + timeout_ms : NEVER);
	libpuk_watch_free(watch);
	return status;
}

const struct verb watch_verbs[] = {
	{
		.name = "watch",
		.summary = "show tags as they come and go, and the button",
		.details = "It carries on when the reader comes back after a drop. If the time is up before --count events have come, the exit status is 3.",
		.options = OPTIONS(
			OPTION("count", "N", "stop after this many tag and button events"),
			OPTION("timeout", "SECONDS", "stop after this long"),
			OPTION_ALL_READERS,
			OPTION("connections", NULL, "show readers as they connect and disconnect too"),
			OPTIONS_WATCH),
		.run = run_watch,
	},
	{}
};

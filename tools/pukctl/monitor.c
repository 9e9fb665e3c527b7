// SPDX-License-Identifier: GPL-2.0-only
/* monitor: the traffic of every program, from the driver's tracepoints */
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "connect.h"
#include "host/system.h"
#include "traffic.h"
#include "verbs.h"

#define MINORS	1024

/* The last request to each reader */
static struct request {
	int64_t time_us;
	uint8_t options;
} requests[MINORS];

static int64_t clock_us(clockid_t clock)
{
	struct timespec now;

	clock_gettime(clock, &now);
	return (int64_t)now.tv_sec * 1000000 + now.tv_nsec / 1000;
}

static void add_wall_time(const struct call *call, struct json_object *record,
			  int64_t monotonic_us)
{
	static int64_t offset_us;
	int64_t us = clock_us(CLOCK_REALTIME) - clock_us(CLOCK_MONOTONIC);
	time_t seconds;
	char text[32];
	struct tm tm;

	/* Follow a clock that is set, but not the jitter of reading two. */
	if (llabs(us - offset_us) > 1000000)
		offset_us = us;
	us = monotonic_us + offset_us;
	seconds = (time_t)(us / 1000000);
	if (call->json)
		strftime(text, sizeof(text), "%FT%T", gmtime_r(&seconds, &tm));
	else
		strftime(text, sizeof(text), "%T", localtime_r(&seconds, &tm));
	add_format(record, "time", "%s.%06d%s", text, (int)(us % 1000000),
		   call->json ? "Z" : "");
}

static void add_contents(struct json_object *record,
			 const struct trace_event *event)
{
	struct request *request = &requests[event->minor % MINORS];

	switch (event->type) {
	case TRACE_REQUEST:
	case TRACE_REPLY:
		add_decoded(record, event, &request->options);
		if (event->type == TRACE_REQUEST)
			request->time_us = event->time_us;
		else if (request->time_us)
			add_number(record, "after_us",
				   event->time_us - request->time_us);
		add_hex(record, "frame", event->data, event->size);
		break;
	case TRACE_TEXT:
		json_object_object_add(record, "text",
				       json_text((const char *)event->data,
						 event->size));
		break;
	case TRACE_DROPPED:
		add_hex(record, "data", event->data, event->size);
		break;
	case TRACE_RESULT:
		add_text(record, "error", strerror(event->number));
		break;
	case TRACE_LOST:
		add_number(record, "count", event->number);
		break;
	}
}

bool print_traffic(const struct call *call, const struct trace_event *event)
{
	static const char *const names[] = {
		[TRACE_REQUEST] = "request",
		[TRACE_REPLY] = "reply",
		[TRACE_TEXT] = "button",
		[TRACE_DROPPED] = "dropped",
		[TRACE_RESULT] = "failed",
		[TRACE_LOST] = "lost",
	};
	struct json_object *record;

	if (event->type == TRACE_RESULT && !event->number)
		return false;
	record = record_new();
	add_wall_time(call, record, event->time_us);
	if (event->type != TRACE_LOST)
		add_format(record, "device", "/dev/puk%u", event->minor);
	add_text(record, "event", names[event->type]);
	add_contents(record, event);
	print_row(call, record, 4);
	return true;
}

static void follow(const struct call *call, int fd, unsigned int count,
		   int64_t deadline)
{
	struct pollfd ready = { .fd = fd, .events = POLLIN };
	struct trace_event event;
	unsigned int shown = 0;

	while (!stop_requested() && now_ms() < deadline &&
	       (!count || shown < count)) {
		if (trace_next(&event))
			shown += print_traffic(call, &event);
		else if (fflush(stdout) == 0)
			wait_until(&ready, 1, deadline);
		else
			break;
	}
}

static int run_monitor(struct call *call)
{
	unsigned int count = 0, timeout_ms = UINT_MAX;
	const char *device = NULL;
	struct problem problem;
	int status, fd;

	if (parse_number("--count", option(call, "count"), 1, UINT_MAX, &count) ||
	    parse_seconds("--timeout", option(call, "timeout"), &timeout_ms))
		return STATUS_USAGE;
	if (call->device) {
		status = open_reader(call, LIBPUK_OPEN_READ_ONLY);
		if (status)
			return status;
		device = libpuk_reader_device(call->reader);
	}
	catch_stop_signals();
	fd = trace_start(device, &problem);
	if (fd < 0)
		return complain(&problem);
	note("monitoring %s; Ctrl-C stops", device ?: "every reader");
	follow(call, fd, count,
	       timeout_ms == UINT_MAX ? NEVER : now_ms() + timeout_ms);
	trace_stop();
	return STATUS_DONE;
}

const struct verb monitor_verbs[] = {
	{
		.name = "monitor",
		.summary = "show the traffic of all programs, decoded, with times",
		.details = "Sends nothing. Without -d it shows every reader, and the search for one. Needs root.",
		.options = OPTIONS(
			OPTION("count", "N", "stop after N lines"),
			OPTION("timeout", "SECONDS", "stop after this long")),
		.run = run_monitor,
	},
	{}
};

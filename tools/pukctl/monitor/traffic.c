// SPDX-License-Identifier: GPL-2.0-only
/* A line for each of the driver's trace events */
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "monitor/traffic.h"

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

	/* Follow a step of the wall clock, but ignore the jitter between reads. */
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
		add_chars(record, "text", (const char *)event->data,
			  event->size);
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

// SPDX-License-Identifier: GPL-2.0-only
/* monitor: the traffic of every program, from the driver's tracepoints */
#include <limits.h>

#include "attach/connect.h"
#include "host/system.h"
#include "monitor/traffic.h"
#include "verbs.h"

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
	note("monitoring %s; Ctrl-C stops", device ? device : "every reader");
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

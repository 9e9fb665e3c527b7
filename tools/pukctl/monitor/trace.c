// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <libpuk.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "host/module.h"
#include "host/system.h"
#include "monitor/trace.h"

#define TRACEFS		"/sys/kernel/tracing"
#define INSTANCE	TRACEFS "/instances/pukctl-"

static char instance[sizeof(INSTANCE) + 16];
static int pipe_fd = -1;
static char pending[8192];
static size_t pending_size;

/* A monitor that was killed leaves its instance recording. */
static void remove_orphans(void)
{
	glob_t found;

	if (glob(INSTANCE "*", 0, NULL, &found) == 0)
		for (size_t i = 0; i < found.gl_pathc; i++) {
			const char *path = found.gl_pathv[i];
			long pid = strtol(path + strlen(INSTANCE), NULL, 10);

			if (pid == getpid() ||
			    (kill((pid_t)pid, 0) < 0 && errno == ESRCH))
				rmdir(path);
		}
	globfree(&found);
}

static int explain(struct problem *problem)
{
	if (errno == EACCES || errno == EPERM)
		return diagnose(problem, PROBLEM_NO_PERMISSION,
				"the frames come from the kernel's tracing, which this user may not use");
	diagnose(problem, PROBLEM_OTHER, "cannot set up tracing: %m");
	return advise(problem, "run 'sudo mount -t tracefs tracefs " TRACEFS "'; the kernel needs CONFIG_EVENT_TRACING");
}

static int configure(const char *device)
{
	char text[sizeof(instance) + 16];

	if (device) {
		snprintf(text, sizeof(text), "minor == %s",
			 device + strcspn(device, "0123456789"));
		if (write_file(text, "%s/events/puk/filter", instance))
			return -1;
	}
	/* Without this, poll() sleeps until the buffer is half full. */
	if (write_file("0", "%s/buffer_percent", instance) ||
	    write_file("mono", "%s/trace_clock", instance))
		return -1;
	/* An instance inherits the options that shape a line. */
	write_file("1", "%s/options/context-info", instance);
	write_file("0", "%s/options/latency-format", instance);

	snprintf(text, sizeof(text), "%s/trace_pipe", instance);
	pipe_fd = open(text, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	if (pipe_fd < 0)
		return -1;
	return write_file("1", "%s/events/puk/enable", instance);
}

int trace_start(const char *device, struct problem *problem)
{
	remove_orphans();
	snprintf(instance, sizeof(instance), INSTANCE "%d", getpid());
	if (mkdir(instance, 0700) < 0)
		return explain(problem);
	if (module_load(problem) >= 0) {
		if (!configure(device))
			return pipe_fd;
		explain(problem);
	}
	trace_stop();
	return -1;
}

void trace_stop(void)
{
	if (pipe_fd >= 0)
		close(pipe_fd);
	pipe_fd = -1;
	rmdir(instance);
}

static int64_t parse_time(const char *line, const char *end)
{
	char *fraction;
	int64_t seconds;

	while (end > line && end[-1] != ' ')
		end--;
	seconds = strtoll(end, &fraction, 10);
	return seconds * 1000000 + strtol(fraction + 1, NULL, 10);
}

/* "TASK-PID [CPU] FLAGS SECONDS.MICROSECONDS: puk_tx: puk0: 02 00 01" */
static bool parse_line(char *line, struct trace_event *event)
{
	static const char *const marks[] = {
		[TRACE_REQUEST] = ": puk_tx: puk",
		[TRACE_REPLY] = ": puk_rx: puk",
		[TRACE_TEXT] = ": puk_text: puk",
		[TRACE_DROPPED] = ": puk_drop: puk",
		[TRACE_RESULT] = ": puk_result: puk",
	};
	char *at = NULL;
	int size;

	*event = (struct trace_event){};
	while (event->type < TRACE_LOST &&
	       !(at = strstr(line, marks[event->type])))
		event->type++;
	if (!at) {
		at = strstr(line, " [LOST ");
		event->time_us = now_ms() * 1000;
		event->number = at ? (int)strtol(at + 7, NULL, 10) : 0;
		return at;
	}
	event->time_us = parse_time(line, at);
	event->minor = strtoul(at + strlen(marks[event->type]), &at, 10);
	if (*at++ != ':')
		return false;
	if (event->type == TRACE_RESULT) {
		event->number = (int)strtol(at + strcspn(at, "0123456789"),
					    NULL, 10);
		return true;
	}
	size = libpuk_hex_parse(at + strspn(at, " "), event->data,
				sizeof(event->data));
	event->size = size < 0 ? 0 : size;
	return size >= 0;
}

bool trace_next(struct trace_event *event)
{
	for (;;) {
		char *end = memchr(pending, '\n', pending_size);
		ssize_t got;
		bool known;

		if (!end) {
			got = read(pipe_fd, pending + pending_size,
				   sizeof(pending) - pending_size);
			if (got <= 0)
				return false;
			pending_size += got;
			continue;
		}
		*end++ = '\0';
		known = parse_line(pending, event);
		pending_size -= end - pending;
		memmove(pending, end, pending_size);
		if (known)
			return true;
	}
}

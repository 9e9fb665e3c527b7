// SPDX-License-Identifier: GPL-2.0-only
/*
 * The kernel keeps a ring buffer for each CPU. This reads their binary records,
 * merges them by time, and lets libtraceevent find the fields in each.
 */
#include <errno.h>
#include <event-parse.h>
#include <fcntl.h>
#include <kbuffer.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <tracefs.h>
#include <unistd.h>

#include "host/module.h"
#include "host/system.h"
#include "monitor/trace.h"

#define SYSTEM		"puk"
#define INSTANCE_PREFIX	"pukctl-"

static const char *const tracepoints[TRACE_LOST] = {
	[TRACE_REQUEST] = "puk_tx",
	[TRACE_REPLY] = "puk_rx",
	[TRACE_TEXT] = "puk_text",
	[TRACE_DROPPED] = "puk_drop",
	[TRACE_RESULT] = "puk_result",
};

struct cpu {
	int fd;
	void *page;
	struct kbuffer *records;	/* walks through @page */
	void *next;			/* its next record, or NULL */
	unsigned long long time_ns;	/* of @next */
	int missed;			/* before @next; -1 if not counted */
};

static struct tracefs_instance *instance;
static struct tep_handle *formats;
static struct cpu *cpus;
static int cpu_count;
/* trace_pipe is only polled: it is ready when any CPU has a record. */
static int poll_fd = -1;

/* A monitor that was killed leaves its instance recording. */
static int remove_if_orphan(const char *name, void *unused)
{
	struct tracefs_instance *orphan;
	pid_t pid;

	(void)unused;
	if (strncmp(name, INSTANCE_PREFIX, strlen(INSTANCE_PREFIX)) != 0)
		return 0;
	pid = (pid_t)strtol(name + strlen(INSTANCE_PREFIX), NULL, 10);
	if (pid != getpid() && (kill(pid, 0) == 0 || errno != ESRCH))
		return 0;
	orphan = tracefs_instance_alloc(NULL, name);
	if (orphan) {
		tracefs_instance_destroy(orphan);
		tracefs_instance_free(orphan);
	}
	return 0;
}

static int explain(struct problem *problem)
{
	if (errno == EACCES || errno == EPERM)
		return diagnose(problem, PROBLEM_NO_PERMISSION,
				"the frames come from the kernel's tracing, which this user may not use");
	diagnose(problem, PROBLEM_OTHER, "cannot set up tracing: %m");
	return advise(problem, "run 'sudo mount -t tracefs tracefs /sys/kernel/tracing'; the kernel needs CONFIG_EVENT_TRACING");
}

/* tracefs_local_events() would also load every kernel symbol, which is slow. */
static int load_formats(void)
{
	char *text;
	int size, err;

	formats = tep_alloc();
	text = tracefs_instance_file_read(instance, "events/header_page", &size);
	if (!formats || !text) {
		free(text);
		return -1;
	}
	tep_set_file_bigendian(formats, tep_is_bigendian());
	err = tep_parse_header_page(formats, text, size, sizeof(long));
	free(text);
	for (int type = 0; !err && type < TRACE_LOST; type++) {
		text = tracefs_event_file_read(instance, SYSTEM,
					       tracepoints[type], "format",
					       &size);
		if (!text)
			return -1;
		err = tep_parse_event(formats, text, size, SYSTEM);
		free(text);
	}
	if (err)
		errno = EPROTO;
	return err ? -1 : 0;
}

static int open_for_reading(const char *file)
{
	return tracefs_instance_file_open(instance, file,
					  O_RDONLY | O_NONBLOCK | O_CLOEXEC);
}

static int open_cpus(void)
{
	/* A 32-bit pukctl can run on a 64-bit kernel. */
	bool wide = tep_get_header_page_size(formats) == sizeof(uint64_t);
	long possible = sysconf(_SC_NPROCESSORS_CONF);

	cpus = calloc(possible, sizeof(*cpus));
	for (long number = 0; cpus && number < possible; number++) {
		struct cpu *cpu = &cpus[cpu_count];
		char file[64];

		snprintf(file, sizeof(file), "per_cpu/cpu%ld/trace_pipe_raw",
			 number);
		cpu->fd = open_for_reading(file);
		if (cpu->fd < 0 && (errno == ENOENT || errno == ENODEV))
			continue;
		if (cpu->fd < 0)
			return -1;
		cpu_count++;
		cpu->page = malloc(getpagesize());
		cpu->records = kbuffer_alloc(
			wide ? KBUFFER_LSIZE_8 : KBUFFER_LSIZE_4,
			tep_is_bigendian() ? KBUFFER_ENDIAN_BIG :
					     KBUFFER_ENDIAN_LITTLE);
		if (!cpu->page || !cpu->records)
			return -1;
	}
	return cpu_count ? 0 : -1;
}

static int set(const char *file, const char *value)
{
	return tracefs_instance_file_write(instance, file, value) < 0 ? -1 : 0;
}

static int configure(const char *device)
{
	char filter[64];

	if (device) {
		snprintf(filter, sizeof(filter), "minor == %s",
			 device + strcspn(device, "0123456789"));
		if (set("events/" SYSTEM "/filter", filter))
			return -1;
	}
	/* Without this, poll() sleeps until the buffer is half full. */
	if (set("buffer_percent", "0") || set("trace_clock", "mono"))
		return -1;
	if (load_formats() || open_cpus())
		return -1;
	poll_fd = open_for_reading("trace_pipe");
	if (poll_fd < 0)
		return -1;
	return set("events/" SYSTEM "/enable", "1");
}

int trace_start(const char *device, struct problem *problem)
{
	char name[sizeof(INSTANCE_PREFIX) + 16];

	tracefs_instances_walk(remove_if_orphan, NULL);
	snprintf(name, sizeof(name), INSTANCE_PREFIX "%d", getpid());
	instance = tracefs_instance_create(name);
	if (!instance)
		return explain(problem);
	if (module_load(problem) >= 0) {
		if (!configure(device))
			return poll_fd;
		explain(problem);
	}
	trace_stop();
	return -1;
}

void trace_stop(void)
{
	for (; cpu_count; cpu_count--) {
		struct cpu *cpu = &cpus[cpu_count - 1];

		close(cpu->fd);
		kbuffer_free(cpu->records);
		free(cpu->page);
	}
	free(cpus);
	cpus = NULL;
	if (poll_fd >= 0)
		close(poll_fd);
	poll_fd = -1;
	tep_free(formats);
	formats = NULL;
	if (instance)
		tracefs_instance_destroy(instance);
	tracefs_instance_free(instance);
	instance = NULL;
}

/* Returns whether a CPU that had no record has one now. */
static bool refill(struct cpu *cpu)
{
	while (!cpu->next && read(cpu->fd, cpu->page, getpagesize()) > 0) {
		kbuffer_load_subbuffer(cpu->records, cpu->page);
		cpu->missed = kbuffer_missed_events(cpu->records);
		cpu->next = kbuffer_read_event(cpu->records, &cpu->time_ns);
		if (cpu->next)
			return true;
	}
	return false;
}

static struct cpu *oldest_cpu(void)
{
	struct cpu *oldest = NULL;
	bool again = true;

	/* An older record can reach one CPU while the next is being read. */
	while (again) {
		again = false;
		for (int i = 0; i < cpu_count; i++)
			again |= refill(&cpus[i]);
	}
	for (int i = 0; i < cpu_count; i++)
		if (cpus[i].next && (!oldest || cpus[i].time_ns < oldest->time_ns))
			oldest = &cpus[i];
	return oldest;
}

static int int_field(struct tep_event *format, struct tep_record *record,
		     const char *name)
{
	unsigned long long value = 0;

	tep_get_field_val(NULL, format, name, record, &value, 0);
	return (int)value;
}

/* Returns false for a record that is not one of the driver's. */
static bool decode(struct tep_record *record, struct trace_event *event)
{
	struct tep_event *format = tep_find_event_by_record(formats, record);
	const void *data;
	int size = 0;

	if (!format)
		return false;
	for (int type = 0; type < TRACE_LOST; type++)
		if (!strcmp(format->name, tracepoints[type]))
			event->type = type;
	event->minor = int_field(format, record, "minor");
	if (event->type == TRACE_RESULT) {
		event->number = abs(int_field(format, record, "error"));
		return true;
	}
	data = tep_get_field_raw(NULL, format, "data", record, &size, 0);
	if (!data)
		return false;
	event->size = size < TRACE_DATA_MAX ? size : TRACE_DATA_MAX;
	memcpy(event->data, data, event->size);
	return true;
}

bool trace_next(struct trace_event *event)
{
	struct cpu *cpu;

	while ((cpu = oldest_cpu())) {
		struct tep_record record = {
			.data = cpu->next,
			.size = kbuffer_event_size(cpu->records),
		};

		*event = (struct trace_event){
			.type = TRACE_LOST,
			.time_us = (int64_t)(cpu->time_ns / 1000),
		};
		if (cpu->missed) {
			event->number = cpu->missed > 0 ? cpu->missed : 0;
			cpu->missed = 0;
			return true;
		}
		cpu->next = kbuffer_next_event(cpu->records, &cpu->time_ns);
		if (decode(&record, event))
			return true;
	}
	return false;
}

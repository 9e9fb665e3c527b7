// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <linux/puk.h>

#include "call.h"
#include "util.h"

int call_as_is(int fd, unsigned long request, void *argument)
{
	return ioctl(fd, request, argument) ? errno : 0;
}

int call(int fd, unsigned long request, void *argument)
{
	struct puk_header *header = argument;

	if (!header->timeout_ms)
		header->timeout_ms = PATIENCE_MS;
	return call_as_is(fd, request, argument);
}

int call_plain(int fd, unsigned long request)
{
	struct puk_command command = {};

	return call(fd, request, &command);
}

/* The file names a system call only while the task is asleep in it. */
static bool sleeps_in_ioctl(pid_t task)
{
	const char *text = read_text("/proc/%d/syscall", task);

	return text && strtol(text, NULL, 10) == SYS_ioctl;
}

static void *run(void *argument)
{
	struct pending *pending = argument;

	pending->task = gettid();
	pending->error = call(pending->fd, pending->request, pending->argument);
	pending->done = true;
	return NULL;
}

void call_start(struct pending *pending, int fd, unsigned long request,
		void *argument)
{
	*pending = (struct pending){
		.fd = fd,
		.request = request,
		.argument = argument,
	};
	if (pthread_create(&pending->thread, NULL, run, pending))
		fail("cannot start a thread");
	if (!AWAIT(pending->done || sleeps_in_ioctl(pending->task)))
		fail("ioctl %#lx neither slept nor ended", request);
}

int call_finish(struct pending *pending)
{
	if (!AWAIT(pending->done))
		fail("ioctl %#lx did not end", pending->request);
	pthread_join(pending->thread, NULL);
	return pending->error;
}

pid_t call_in_child(int fd, unsigned long request, void *argument)
{
	pid_t child = MUST(fork());

	if (!child)
		_exit(call(fd, request, argument));
	if (!AWAIT(sleeps_in_ioctl(child)))
		fail("ioctl %#lx did not sleep", request);
	return child;
}

void kill_child(pid_t child)
{
	MUST(kill(child, SIGKILL));
	if (!AWAIT(MUST(waitpid(child, NULL, WNOHANG))))
		fail("process %d survived SIGKILL", child);
}

/* SPDX-License-Identifier: GPL-2.0-only */
/* Making ioctls: at once, in a thread, or in a process that can be killed. */
#ifndef SELFTESTS_CALL_H
#define SELFTESTS_CALL_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <sys/types.h>

struct pending {
	int fd;
	unsigned long request;
	void *argument;
	int error;
	atomic_int task;
	atomic_bool done;
	pthread_t thread;
};

/** call_as_is() - an ioctl; returns 0 or an errno */
int call_as_is(int fd, unsigned long request, void *argument);

/**
 * call() - call_as_is(), except that a timeout of zero becomes PATIENCE_MS
 * @fd: a reader's node
 * @request: the ioctl
 * @argument: its struct
 *
 * An overloaded machine then cannot cause a retry that a test does not expect.
 */
int call(int fd, unsigned long request, void *argument);

/** call_plain() - call() an ioctl that takes &struct puk_command */
int call_plain(int fd, unsigned long request);

/** call_start() - call() in a thread; returns once it sleeps or has ended */
void call_start(struct pending *pending, int fd, unsigned long request,
		void *argument);

/** call_finish() - wait for the end of a started call; returns as call() */
int call_finish(struct pending *pending);

/** call_in_child() - call() in a process; returns once it sleeps there */
pid_t call_in_child(int fd, unsigned long request, void *argument);

/** kill_child() - kill a child process and wait until it has gone */
void kill_child(pid_t child);

#endif

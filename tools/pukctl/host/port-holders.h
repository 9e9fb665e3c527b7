/* SPDX-License-Identifier: GPL-2.0-only */
/* Other users of a port. Seeing all their open files takes full root. */
#ifndef HOST_PORT_HOLDERS_H
#define HOST_PORT_HOLDERS_H

#include <sys/types.h>

#include "host/port-name.h"

/**
 * struct holder - a process with a tty open
 * @pid: its process id
 * @command: its name
 * @tty: the tty's name
 * @ldattach: it is an ldattach for our discipline
 * @gone: the tty's node has been removed
 */
struct holder {
	pid_t pid;
	char command[32];
	char tty[TTY_NAME_SIZE];
	bool ldattach;
	bool gone;
};

/**
 * holder_next() - find the next process that holds a tty
 * @holder: zeroed at first, then the last result
 * @tty: the tty's name, or NULL for every ldattach with our discipline
 *
 * Whatever is at the far end of a pty often keeps the near end open too, so a
 * pty is held only by ldattach and by those whose terminal it is.
 *
 * Return: whether there is one.
 */
bool holder_next(struct holder *holder, const char *tty);

/* Fails if this ldattach has lost its port. */
int holder_check_stale(const struct holder *holder, struct problem *problem);

/* Fails if another program uses the tty with this name. */
int holder_check_free(const char *tty, struct problem *problem);

/* Like tty_name(), but names a program that may have taken a missing adapter. */
int holder_find_tty(const char *path, char tty[TTY_NAME_SIZE],
		    struct problem *problem);

/* Fails if the kernel prints its messages on the tty. That deserves a warning. */
int holder_check_console(const char *tty, struct problem *problem);

#endif

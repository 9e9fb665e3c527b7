/* SPDX-License-Identifier: GPL-2.0-only */
/* Other programs that have a port open. Only root sees those of other users. */
#ifndef HOST_PORT_HOLDERS_H
#define HOST_PORT_HOLDERS_H

#include <sys/types.h>

#include "host/port-name.h"

/**
 * struct holder - a process with a tty open
 * @pid: the process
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

/**
 * holder_check_stale() - find out whether an ldattach has lost its port
 * @holder: the ldattach
 * @problem: set if it has
 *
 * Return: 0 or -1.
 */
int holder_check_stale(const struct holder *holder, struct problem *problem);

/**
 * holder_check_free() - make sure that nobody else uses a tty
 * @tty: its name
 * @problem: set if somebody does
 *
 * Return: 0 or -1.
 */
int holder_check_free(const char *tty, struct problem *problem);

#endif

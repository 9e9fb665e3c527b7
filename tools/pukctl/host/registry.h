/* SPDX-License-Identifier: GPL-2.0-only */
/* The running attach processes, each with a locked file in /run/puk. */
#ifndef HOST_REGISTRY_H
#define HOST_REGISTRY_H

#include <sys/types.h>

#include "host/target.h"

/**
 * struct attachment - what an attach process says of itself
 * @pid: the process
 * @target: what it was given
 * @tty: the tty that it has open, or empty
 * @problem: why it has no reader, or PROBLEM_NONE
 */
struct attachment {
	pid_t pid;
	struct target target;
	char tty[TTY_NAME_SIZE];
	struct problem problem;
};

/**
 * registry_join() - enter this process, unless another has the same target
 * @target: its target
 * @problem: set on failure
 *
 * Return: 0 or -1.
 */
int registry_join(const struct target *target, struct problem *problem);

/**
 * registry_set_tty() - say which tty is in use, and keep ModemManager off it
 * @tty: its name, or NULL. The last one stays marked, since it may come back
 */
void registry_set_tty(const char *tty);

/**
 * registry_set_problem() - say why there is no reader
 * @problem: the diagnosis, or NULL when there is one
 */
void registry_set_problem(const struct problem *problem);

/**
 * registry_leave() - undo registry_join()
 */
void registry_leave(void);

/**
 * registry_list() - list the other attach processes
 * @list: an array, for the caller to free
 *
 * Return: its length.
 */
size_t registry_list(struct attachment **list);

/**
 * attachment_serves() - whether an attach process has a target, by any name
 * @attachment: the process
 * @target: the target
 */
bool attachment_serves(const struct attachment *attachment,
		       const struct target *target);

#endif

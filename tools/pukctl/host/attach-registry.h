/* SPDX-License-Identifier: GPL-2.0-only */
/* The running attach processes, each with a locked file in /run/puk */
#ifndef HOST_ATTACH_REGISTRY_H
#define HOST_ATTACH_REGISTRY_H

#include <sys/types.h>

#include "host/port-name.h"

/**
 * struct attachment - the state that an attach process publishes
 * @pid: its process id
 * @target: the port or address that it was given
 * @tty: the tty that it has open, or empty
 * @problem: why it has no reader, or PROBLEM_NONE
 */
struct attachment {
	pid_t pid;
	struct target target;
	char tty[TTY_NAME_SIZE];
	struct problem problem;
};

/* Registers this process. Fails if another one has the same target. */
int registry_join(const struct target *target, struct problem *problem);
void registry_leave(void);

/* Publishes the tty in use, or NULL for none, and keeps ModemManager off it. */
void registry_set_tty(const char *tty);

/* Publishes why there is no reader, or NULL when there is one. */
void registry_set_problem(const struct problem *problem);

/* Lists the other attach processes in an array to free(). Returns its length. */
size_t registry_list(struct attachment **list);

/* Whether @target names the port of an attach process, under any name */
bool attachment_serves(const struct attachment *attachment,
		       const struct target *target);

#endif

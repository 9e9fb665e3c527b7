/* SPDX-License-Identifier: GPL-2.0-only */
/* Control commands, and the socket that receives them. */
#ifndef PUKEMU_CONTROL_H
#define PUKEMU_CONTROL_H

#include <sys/un.h>

#include "util/util.h"

enum { EXIT_USAGE = 2, EXIT_NO_EMULATOR = 4 };

/* What a "wait" command waits for. */
struct wait {
	const u64 *counter;
	unsigned int target;
	u64 deadline;
};

/* commands.c: modifies @line. @wait is NULL if the caller cannot block. */
int command_run(char *line, FILE *out, struct wait *wait);
void command_list(FILE *out);

/* settings.c */
int setting_set(const char *name, const char *value);
int setting_get(const char *name, FILE *out);

/* server.c */
int control_address(const char *path, struct sockaddr_un *address);
int control_open(const char *path);
void control_close(void);

/* client.c: returns the exit status */
int client_run(const char *path, char **words);

#endif
